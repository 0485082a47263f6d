//! Errors give file, line, an excerpt and a way out.

use crate::harness::*;

#[test]
fn each_language_names_the_line_in_the_users_file() {
    for (path, text, expected) in [
        ("config.yml", "name: a\nurl: [x\n", &["config.yml:2", "url: [x"][..]),
        ("config.yml", "name: a\ntimezone: Mars\n", &["config.yml:2", "Mars"]),
        ("config.yml", "url: me.github.io\n", &["config.yml:1", "https://"]),
        ("data/_meta.yml", "a: 1\nb: c: d\n", &["_meta.yml:2", "b: \"c: d\""]),
        ("data/a.md", "---\ntitle: A\n---\n\n{{ nope }}", &["a.md:5", "{{ nope }}", "template: false"]),
        ("data/a.md", "---\ntitle: A\n---\n`{{`\n{% if %}", &["a.md:5", "template: false"]),
        ("data/a.md", "---\nslug: a/b\n---", &["a.md:2", "permalink"]),
        ("data/a.md", "---\n\nparent: a\n---", &["a.md:3", "a → a"]),
        ("data/a.md", "---\npermalink: /../x\n---", &["a.md:2", "leaves the destination"]),
        ("data/a.md", "{{ content }}", &["a.md:1", "cycle"]),
        ("data/a.md", "+++\na = \n+++", &["a.md:2", "TOML"]),
        ("data/a.md", "\n```rust linenos=x\n```", &["a.md:2", "linenos=x"]),
        ("data/2020-01-01-a.md", "", &["data/a.md", "data/2020-01-01-a.md", "same slug"]),
        ("routes.rhai", "let a = 1;\nlet = 2;", &["routes.rhai:2", "let = 2;"]),
        ("routes.rhai", "fn f() {\n  site.data.psots\n}\nf();", &["routes.rhai:2", "routes.rhai:4"]),
        (
            "templates/post.html",
            "---\nlayout: base.html\n---\n\n{{ titel }}",
            &["post.html:5", "titel", "while making a.html"],
        ),
        ("templates/post.html", "<highlight>\na\n</highlight>\n{{ 1 | nope }}", &["post.html:4", "nope"]),
        ("templates/post.html", "\n{% include 'gone.html' %}", &["post.html:2", "no template `gone.html`"]),
        ("templates/post.html", "\n{% extends 'gone.html' %}", &["post.html:2", "no template `gone.html`"]),
        ("templates/post.html", "\n{{ site.data['b'].title }}", &["post.html:2", "no post or category is named `b`"]),
    ] {
        let site = Site::bare();
        site.src("data/a.md", "").src("templates/post.html", "{{ content }}{{ breadcrumbs }}").src(path, text);
        let said = site.fails(&["build"]);
        assert_has(&said, expected);
        assert_has(&said, &["help: "]);
        assert!(site.output().is_empty());
    }
}

#[test]
fn a_template_fault_shows_the_include_chain_once_for_all_pages() {
    let site = Site::bare();
    site.numbered("a", 30)
        .src("templates/post.html", "\n{% include 'one.html' %}")
        .src("templates/one.html", "{% include 'two.html' %}")
        .src("templates/two.html", "\n\n{{ nope }}");
    let said = site.fails(&["build"]);
    assert_has(
        &said,
        &[
            "--> _src/templates/two.html:3",
            "from _src/templates/one.html:1",
            "from _src/templates/post.html:2",
            "a/p1.html",
            "29 more",
        ],
    );
    assert_eq!(said.matches("error:").count(), 1);
    site.src("templates/post.html", "{% extends 'one.html' %}").src("templates/one.html", "{% extends 'post.html' %}");
    assert_has(&site.fails(&["build"]), &["post.html → _src/templates/one.html → _src/templates/post.html"]);
}

#[test]
fn faults_in_several_posts_come_together_and_colour_follows_the_environment() {
    let site = Site::bare();
    site.post("a.md", "date: soon", "").post("b.md", "title: [", "");
    assert_has(&site.fails(&["build"]), &["a.md:2", "b.md:2"]);
    assert_has(&run(site.command(&["build"]).env_remove("NO_COLOR").env("CLICOLOR_FORCE", "1")).stderr, &["\u{1b}["]);
    assert_lacks(&run(site.command(&["build"]).env("NO_COLOR", "1")).stderr, &["\u{1b}"]);
}
