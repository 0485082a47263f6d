//! The built-in look of a blog.

use crate::book::jpeg;
use crate::harness::*;

/// The scaffold without its samples, with more lines for its config.
pub fn blog(config: &str) -> Site {
    let site = Site::scaffold();
    site.remove("_src/data").src("config.yml", format!("url: https://example.org/blog\nname: Notes\n{config}"));
    site
}

fn listed(site: &Site, path: &str) -> Vec<usize> {
    let page = site.read(path);
    page.split("dir=\"auto\">Post ").skip(1).map(|rest| rest.split('<').next().unwrap().parse().unwrap()).collect()
}

#[test]
fn a_list_shows_each_post_once_and_a_new_post_leaves_its_older_pages_alone() {
    let site = blog("");
    site.numbered("essays", 28).build();
    for count in 29..=31 {
        let before = site.output();
        let built = site.numbered("essays", count).build();
        for path in before.keys().filter(|path| path.contains("page/")) {
            assert!(!built.written.contains(path) && site.has(path), "{path} at {count}");
        }
        let older = ["page/b.html", "page/a.html"].into_iter().filter(|path| site.has(path));
        let all: Vec<_> = ["index.html"].into_iter().chain(older).flat_map(|path| listed(&site, path)).collect();
        assert_eq!(all, (1..=count).rev().collect::<Vec<_>>());
    }
    assert_has(
        &site.read("page/b.html"),
        &["rel=\"prev\" href=\"/blog/page/a.html\"", "rel=\"first\" href=\"/blog/\""],
    );
    assert_has(&site.read("archive.html"), &["id=\"1931\"", "id=\"1901\"", "Post 17"]);
}

#[test]
fn the_config_sets_the_menu_the_social_links_and_the_accent() {
    let site = blog(
        "accent: \"#b4451f\"\nmenu:\n  - essays\n  - { name: A <b>, url: \"https://a.example/?x&y\" }\nsocial:\n  github: https://github.com/me\n  Mail: me@example.org\n",
    );
    site.numbered("essays", 1).src("data/_index.md", "I *walk*.");
    let links = [
        "<a href=\"/blog/essays/\">Essays</a>",
        "?x&amp;y\">A &lt;b&gt;</a>",
        "href=\"https://github.com/me\">GitHub</a>",
        "href=\"mailto:me@example.org\">Mail</a>",
        "I <em>walk</em>.",
    ];
    assert_has(&site.page("index.html"), &links);
    assert_has(&site.read("css/style.css"), &["--accent: #b4451f;"]);
    assert_eq!(site.edit("config.yml", "#b4451f", "teal").build().written, ["css/style.css"]);
}

#[test]
fn a_setting_that_cannot_be_used_gets_a_warning_with_its_line() {
    for (config, said) in [
        ("accent: \"red; } body { display: none\"", "is not a colour"),
        ("accent: b4451f", "is not a colour"),
        ("accent: bleu", "is not a colour"),
        ("image: nope.png", "`nope.png`"),
        ("menu:\n  Essays: esays", "`esays`"),
        ("social:\n  Phone: [1]", "`social`"),
    ] {
        let site = blog(config);
        assert_has(&site.warnings(), &["config.yml:3", said]);
        assert_lacks(&site.read("css/style.css"), &["body { display: none", "b4451f"]);
    }
}

#[test]
fn a_post_has_its_contents_anchors_and_neighbours() {
    let site = blog("");
    let long = format!("## One\n\n{}\n\n#### Two\n\n## Three\n\n- [x] done\n\n|a|\n|-|\n|b|", "word ".repeat(700));
    site.post("2024-01-02-long.md", "title: Long\ntags: [a]", &long)
        .post("2024-01-03-short.md", "title: Short\ntags: [a]", "## One\n\nSee [[long]].")
        .post("2024-01-01-plain.md", "title: Plain\ntoc: false", &long);
    let parts = [
        "4 min read",
        "<nav class=\"contents\"",
        "<a class=\"anchor\" href=\"#one\" aria-label=\"Link to One\">",
        "<h4 id=\"two\" aria-level=\"3\">",
        "aria-label=\"Task\"",
        "<div class=\"scroll\" tabindex=\"0\"><table>",
        "<section class=\"backlinks\">",
        "<section class=\"related\">",
        "rel=\"prev\" href=\"/blog/plain.html\"",
        "rel=\"next\" href=\"/blog/short.html\"",
    ];
    assert_has(&site.page("long.html"), &parts);
    assert_lacks(&(site.read("short.html") + &site.read("plain.html")), &["class=\"contents\"", "giscus", "disqus"]);
    assert_lacks(&site.read("atom.xml"), &["anchor", "tabindex"]);
}

#[test]
fn a_cover_is_shown_in_the_post_and_in_lists() {
    let site = blog("");
    site.src("data/essays/heron.jpg", jpeg(600, 400)).post(
        "essays/2024-01-02-a.md",
        "title: A\ncover: { path: heron.jpg, alt: 'A \"heron\"' }",
        "Text.",
    );
    assert_has(&site.page("essays/a.html"), &["<figure class=\"cover\"><img", "alt=\"A &quot;heron&quot;\"", "srcset"]);
    assert_has(&site.read("index.html"), &["src=\"/blog/essays/heron.jpg\"", "loading=\"lazy\""]);
    site.edit("data/essays/2024-01-02-a.md", "heron.jpg", "stork.jpg");
    assert_has(&site.warnings(), &["2024-01-02-a.md:3", "no picture `stork.jpg`"]);
}

#[test]
fn comments_come_from_giscus_or_disqus_unless_a_post_declines() {
    let site =
        blog("disqus_id: mine\ngiscus: { repo: me/r, repo_id: 'R\"1', category: C, categoryId: D, data-mapping: url }");
    site.post("a.md", "", "").post("b.md", "comments: off", "");
    assert_has(&site.page("a.html"), &["giscus.app/client.js", "data-repo-id=\"R&quot;1\"", "mine.disqus.com"]);
    assert_has(&site.read("a.html"), &["data-mapping=\"url\"", "data-category-id=\"D\""]);
    assert_lacks(&site.read("b.html"), &["giscus", "disqus"]);
    assert_has(
        &blog("giscus: { repo: me/r }").post("a.md", "", "").fails(&["build"]),
        &["config.yml:3", "has no `repo_id`"],
    );
}

#[test]
fn eject_copies_one_template_which_builds_the_same_pages() {
    for site in [Site::scaffold(), Site::bare()] {
        site.post("a.md", "title: A", "Text.").remove("_src/templates").build();
        let names = site.ok(&["eject"]).stdout;
        assert!(names.lines().count() > 20, "{names}");
        for name in names.lines() {
            assert_has(&site.ok(&["eject", name]).stdout, &[&format!("_src/templates/{name}")]);
        }
        assert_eq!(site.build().written, [""; 0]);
        site.src("templates/post.html", "mine");
        assert_has(&site.fails(&["eject", "post"]), &["exists already"]);
        assert_eq!(site.read("_src/templates/post.html"), "mine");
        assert_has(&site.fails(&["eject", "psot.html"]), &["`post.html`"]);
        site.fails(&["eject", "../config.yml"]);
    }
}

#[test]
fn a_template_that_extends_the_frame_has_its_blocks_and_macros() {
    let site = Site::bare();
    site.post("2024-01-02-a.md", "title: A", "Text.").src(
        "templates/post.html",
        "{% extends 'base.html' %}{% from '_macros.html' import day, names, post_list %}\
             {% block title %}T{% endblock %}{% block description %}D{% endblock %}{% block type %}book{% endblock %}\
             {% block head %}<link rel=mine>{% endblock %}\
             {% block content %}{{ day(date) }}{{ names(['X']) }}{{ post_list([page]) }}{{ super() }}{% endblock %}",
    );
    let parts = ["<title>T</title>", "content=\"D\"", "content=\"book\"", "<link rel=mine>", "<p>Text.</p>"];
    assert_has(&site.page("a.html"), &parts);
    assert_has(&site.read("a.html"), &["<header class=\"site\">", "class=\"site-name\"", "<ul class=\"posts\">"]);
}

#[test]
fn other_taxonomies_show_and_the_look_can_move() {
    let site = Site::scaffold();
    site.edit("config.yml", "lang: en", "taxonomies: [series]\nlook_folder: look");
    site.post("2024-02-01-a.md", "series: Knots & hitches", "")
        .src("assets/css/style.css", "other")
        .src("assets/look/custom.css", "");
    let series =
        "for one in posts.group_by(\"series\") { list(\"s/<group.slug>\", \"list.html\", one.posts); }\n// A feed";
    site.edit("routes.rhai", "// A feed", series).edit("routes.rhai", "\"css/style.css\"", "\"look/style.css\"");
    let page = site.page("a.html");
    assert_has(
        &page,
        &["<a href=\"/s/knots-hitches/\">Knots &amp; hitches</a>", "/look/style.css", "/look/custom.css"],
    );
    assert_lacks(&page, &["css/style.css"]);
    assert_has(&site.read("tags/index.html"), &[">Series</h2>", "/s/knots-hitches/"]);
}

#[test]
fn only_a_page_with_a_diagram_loads_mermaid_and_the_sites_own_copy_comes_first() {
    for site in [Site::scaffold(), crate::manuals::starter()] {
        site.post("tea.md", "", "```mermaid\nflowchart LR\n  a --> b\n```").post(
            "plain.md",
            "",
            "`<pre class=\"mermaid\">`",
        );
        assert_has(&site.page("tea.html"), &["/mermaid@", "a --&gt; b"]);
        let loading =
            site.output().into_iter().filter(|(_, bytes)| String::from_utf8_lossy(bytes).contains("mermaid.min"));
        assert_eq!(loading.map(|(path, _)| path).collect::<Vec<_>>(), ["tea.html"]);
        site.src("assets/js/mermaid.min.js", "");
        assert_has(&site.page("tea.html"), &["src=\"/js/mermaid.min.js\""]);
        assert_lacks(&site.read("tea.html"), &["/mermaid@"]);
    }
}
