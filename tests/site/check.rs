//! `plainsite check`.

use crate::harness::*;

#[test]
fn broken_links_are_blamed_on_the_file_that_holds_them() {
    let site = Site::bare();
    site.src("config.yml", "url: https://me.github.io/blog")
        .src("templates/post.html", "{{ content }}{% include '_foot.html' %}");
    site.src("templates/_foot.html", "\n<a href=\"/b.html\">")
        .src("snippets/s.md", "![](/gone.png)")
        .src("assets/s.css", "\n\na { b: url(no.woff) }");
    site.post("a.md", "", "# Top part\n\n[ok](#top-part) [ok](b.md) [out](https://example.org/x) [m](mailto:a@example.org)\n[bad](b.md#nope)\n[bad](gone.md)\n\n{{ snippet('s') }}");
    site.post("b.md", "", "[ok](a.md#top-part) {{ site.data['a'].summary }}");
    let done = site.run(&["check"]);
    let places: Vec<_> = done.stdout.lines().map(|line| line.split(": ").next().unwrap()).collect();
    assert_eq!(
        places,
        [
            "_src/assets/s.css:3",
            "_src/data/a.md:7",
            "_src/data/a.md:8",
            "_src/snippets/s.md:1",
            "_src/templates/_foot.html:2"
        ],
        "{}",
        done.stdout
    );
    assert_has(&done.stdout, &["b.html has no such anchor", "lacks the site's path"]);
    assert_eq!(done.code, Some(1));
    assert!(site.output().is_empty());
}

#[test]
fn links_are_resolved_as_a_browser_does() {
    let broken = |url: &str, head: &str, links: &[&str]| {
        let site = Site::bare();
        let anchors: String = links.iter().map(|link| format!("<a href=\"{link}\"></a>\n")).collect();
        site.src("config.yml", format!("url: {url}")).src("assets/d/page.html", head.to_owned() + &anchors);
        site.src("assets/f/é x.html", "<p id=\"é x\">").src("assets/f/index.html", "");
        let said = site.run(&["check"]).stdout;
        said.lines().map(|line| line.split(": ").nth(1).unwrap().to_owned()).collect::<Vec<_>>()
    };
    let sound = ["../../../f/", "..\\f\\index.html", "%2e%2e/f", "../f/\n\tindex", "../f/é x.html#é x", "?q", "../f/."];
    assert_eq!(broken("https://example.org", "", &sound), [""; 0]);
    let own_host = ["//example.org/no", "HTTPS://EXAMPLE.org:443/no", "https:no", "http://[", "../f/index.html/"];
    assert_eq!(broken("https://example.org", "", &own_host), own_host);
    let below = ["../../blog/f/", "https://example.org/other", "../../f/", "/blogs/f/"];
    assert_eq!(broken("https://example.org/blog", "", &below), below[2..]);
    assert_eq!(broken("https://example.org", "<base href=\"/f/none\">", &["index.html", "page.html"]), ["page.html"]);
    assert_eq!(broken("https://example.org", "<base href=\"https://example.net/\">", &["no"]), [""; 0]);
}

#[test]
fn a_link_to_a_draft_is_told_from_a_link_to_nothing() {
    let site = Site::scaffold();
    site.post("essays/secret.md", "draft: true", "").post("essays/open.md", "", "[a](secret.md) [b](gone.md)");
    let run = site.run(&["check"]);
    let said = run.stdout + &run.stderr;
    assert_has(&said, &["secret.md: that post has no page, since it is a draft", "gone.md: the site has no such file"]);
}

#[test]
fn a_link_is_blamed_before_a_mention_of_its_target() {
    let site = Site::bare();
    site.post("a.md", "", "The file gone.md is gone, like (lost.png) too.\n\n[a](gone.md)\n\n<img src='lost.png'>");
    assert_has(&site.run(&["check"]).stdout, &["a.md:6: gone.md", "a.md:8: lost.png"]);
}

#[test]
fn a_link_is_blamed_before_a_sample_of_it() {
    let site = Site::bare();
    site.post("b.md", "draft: true", "");
    site.post("a.md", "", "Write `[b](b.md)` or\n\n```\n[b](b.md)\n```\n\n[b](b.md)");
    let checked = site.run(&["check"]);
    assert_has(&checked.stdout, &["a.md:10: b.md"]);
    assert_has(&checked.stderr, &["a.md:10:1"]);
}
