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
