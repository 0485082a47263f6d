//! URLs under a path, links between posts, and `--local`.

use crate::harness::*;

fn under_blog() -> Site {
    let site = Site::bare();
    site.src("config.yml", "url: https://me.github.io/blog/")
        .post("x.md", "title: X", "")
        .post("blog/x.md", "", "")
        .post("d/index.md", "", "");
    site.src("assets/a b.png", "");
    site
}

#[test]
fn every_link_has_the_path_once() {
    let site = under_blog();
    site.src("data/d/_meta.yml", "").edit("config.yml", "url:", "markdown.note_links: false\nurl:");
    for (typed, expected) in [
        ("[a](/x.html#top)", "/blog/x.html#top"),
        ("[a](/blog/x.html)", "/blog/blog/x.html"),
        ("[a]({{ url_for('x') }})", "/blog/x.html"),
        ("<a href=\"{{ site.data['blog/x'].url }}\">a</a>", "/blog/blog/x.html"),
        ("{{ link_to('x') }}", "/blog/x.html"),
        ("[a]({{ url_for(url_for('d')) }})", "/blog/d/"),
        ("[a](/a%20b.png)", "/blog/a%20b.png"),
        ("[a](/elsewhere)", "/elsewhere"),
        ("[a](blog/x.md#top)", "/blog/blog/x.html#top"),
        ("[a](d/)", "/blog/d/"),
        ("[[blog/x|a]]", "/blog/blog/x.html"),
        ("[[https://example.org/?a&b|a]]", "https://example.org/?a&amp;b"),
    ] {
        assert_has(&site.markdown(typed), &[&format!("href=\"{expected}\"")]);
    }
    assert_eq!(
        site.markdown("[[x]] [[bin]] `[[x]]`"),
        "<p><a href=\"/blog/x.html\">X</a> [[bin]] <code>[[x]]</code></p>\n"
    );
    assert_eq!(
        site.post("d/e.md", "", "{{ site.data['body'].content }}").page("d/e.html").trim(),
        site.read("body.html").trim()
    );
}

#[test]
fn local_makes_every_internal_link_name_a_file() {
    let site = under_blog();
    site.src("assets/css/s.css", "/* url(/x) */ a { background: url('/a b.png') }");
    site.src("templates/post.html", "<a href={{ url_for('/') }}><link href=\"{{ permalink }}\">{{ content }}");
    site.post("blog/deep/y.md", "", "[a](/d/) [b](/x?q#h) <video poster='/a b.png'></video> <img srcset=\"/a%20b.png 1x, //cdn/b.png 2x\">\n\n`href=\"/x\"`");
    site.build_with(&["--local"]);
    let links = [
        "href=\"../../index.html\"",
        "\"https://me.github.io/blog/blog/deep/y.html\"",
        "\"../../d/index.html\"",
        "\"../../x.html?q#h\"",
    ];
    assert_has(&site.read("blog/deep/y.html"), &links);
    assert_has(
        &site.read("blog/deep/y.html"),
        &["poster=\"../../a%20b.png\"", "\"../../a%20b.png 1x, //cdn/b.png 2x\"", "<code>href=\"/x\""],
    );
    assert_eq!(site.read("css/s.css"), "/* url(/x) */ a { background: url('../a%20b.png') }");
}

#[test]
fn a_file_beside_a_post_is_published_only_while_linked() {
    let site = Site::latest("images: false");
    site.src("data/a/pic.png", "pic").src("data/a/secret.pdf", "").post(
        "a/x.md",
        "permalink: /far/away/",
        "![](pic.png)",
    );
    site.post("a/2020-01-01-draft/index.md", "draft: true", "![](../secret.pdf)")
        .src("data/a/2020-01-01-draft/own.png", "");
    assert_has(&site.page("far/away/index.html"), &["src=\"/a/pic.png\""]);
    assert_eq!(site.output().keys().filter(|path| path.starts_with("a/")).collect::<Vec<_>>(), ["a/pic.png"]);
    assert_eq!(site.edit("data/a/x.md", "pic.png", "2020-01-01-draft/own.png").build_with(&[]).pruned, ["a/pic.png"]);
    assert!(!site.has("a"));
}

#[test]
fn a_refresh_gets_the_sites_path_in_any_letter_case() {
    let site = Site::bare();
    site.src("config.yml", "url: https://example.org/blog").post("a.html", "", "<meta content=\"0; URL=/a.html\">");
    assert_has(&site.page("a.html"), &["0; URL=/blog/a.html"]);
}

#[test]
fn a_link_to_a_post_without_a_page_gets_a_warning_while_that_lasts() {
    let site = Site::latest("");
    site.post("a b.md", "draft: true", "").post("later.md", "date: 2999-01-01", "");
    site.post("open.md", "", "See later.md:\n\n[a](a%20b.md#top) [b](later.md) [c](new.md) [d](https://a.b/later.md)");
    for _ in 0..2 {
        let warnings = site.build_with(&[]).warnings;
        assert_eq!(warnings.len(), 2, "{warnings:?}");
        assert_has(&warnings.join("\n"), &["`a%20b.md#top` is withheld", "open.md:6:1", "open.md:6:19"]);
    }
    assert_has(&site.post("new.md", "draft: true", "").warnings(), &["`new.md`"]);
    assert!(site.build_with(&["--drafts", "--future"]).warnings.is_empty());
    site.post("new.md", "", "").src("routes.rhai", POST_ROUTE.replace("**", "open"));
    assert_has(&site.warnings(), &["`new.md` is a post that has no page"]);
}

#[test]
fn the_warning_for_a_link_to_a_draft_shows_it_where_and_as_it_was_typed() {
    let site = Site::latest("");
    site.post("café au lait.md", "draft: true", "").post("b.md", "draft: true", "");
    site.post("a.md", "", "`[b](b.md)`\n\n[c](<café au lait.md>) $x$\n\n[b](b.md) {{ 1 }}");
    assert_has(&site.warnings(), &["`café au lait.md` is withheld", "a.md:6:1", "a.md:8:1"]);
}
