//! `eval`, `why`, `debug` and `pprint`, and the names that errors suggest.

use crate::book::jpeg;
use crate::harness::{Site, assert_has, assert_lacks};

fn site() -> Site {
    let site = Site::scaffold();
    site.post(
        "log/a.md",
        "title: Alpha\ndate: 2020-01-02\nmood: calm",
        "{{ snippet('s') }} {{ twice(2) }} {{ asset_url('x.css') }}",
    )
    .post("log/later.md", "draft: true", "")
    .src("assets/x.css", "")
    .src("snippets/s.md", "{{ site.load('p.yml').ada }}")
    .src("p.yml", "ada: Ada")
    .src("extensions/e.rhai", "fn twice(n) { 2 * n }");
    site
}

#[test]
fn eval_shows_fields_and_methods_and_writes_nothing() {
    let site = site();
    let eval = |arguments: &[&str]| site.ok(&[&["eval"], arguments].concat()).stdout;
    let post = eval(&["site.data[\"log/a\"]"]);
    assert_has(
        &post,
        &[
            "a post: log/a\nfields\n",
            "title ",
            "\"Alpha\"",
            "mood",
            "\"<p>Ada 4 /",
            "<a category: log>",
            "methods\n  related(count)",
        ],
    );
    assert_eq!(
        [eval(&["--page", "log/a", "page"]), eval(&["--page", "/log/a.html", "--jinja", "page | pprint"])],
        [&*post; 2]
    );
    assert_has(&eval(&["site.data[\"log\"].posts"]), &["a list of 1 post\n  <a post: log/a>", "where(key, value)"]);
    assert_has(&eval(&["site.data"]), &["a category", "all_posts", "get(path)"]);
    assert_eq!(eval(&["let n = twice(4); #{ a: [n, ()] }"]), "{a: [8, none]}\n");
    assert_eq!(eval(&["--page", "log/a", "--jinja", "{{ title }} at {{ url }}"]), "Alpha at /log/a.html\n");
    assert_eq!(eval(&["--drafts", "site.data[\"log\"].posts.len"]), "2\n");
    assert!(!site.has("index.html"));
    assert_has(&site.fails(&["eval", "--page", "log/b", "1"]), &["log/a"]);
}

#[test]
fn debug_shows_the_same_in_a_page_or_a_body_and_publishes_nothing() {
    let site = Site::latest("");
    site.src("data/a.jpg", jpeg(4, 3));
    let html = site.markdown("{{ debug() }}\n\n{{ debug(site.files('data/*.jpg')[0]) }}");
    assert_has(&html, &["<pre>a post: body", "&quot;Body&quot;", "a file: data/a.jpg", "resize("]);
    assert!(!site.has("a.jpg"));
    site.src("templates/post.html", "{% if debug %}on{% else %}off{% endif %}").post("on.md", "debug: true", "");
    assert_eq!([site.page("body.html"), site.read("on.html")], ["off", "on"]);
}

#[test]
fn an_unknown_name_gets_the_near_one_and_a_post_is_called_a_post() {
    let site = site();
    for (flag, code, expected) in [
        ("--drafts", "page.relatd(2)", ["relatd (a post, i64)", "`related`"]),
        ("--drafts", "parse_int(site.data)", ["parse_int (a category)", "expression:1"]),
        ("--drafts", "twise(1)", ["twise", "`twice`"]),
        ("--drafts", "let posts = 1; psots", ["psots", "`posts`"]),
        ("--drafts", "page.titel.len()", ["`titel` is no field", "`title`"]),
        ("--drafts", "site.data.all_psots", ["all_psots", "`all_posts`"]),
        ("--jinja", "page.modo", ["modo", "`mood`"]),
        ("--jinja", "sight.name", ["sight", "expression:1"]),
        ("--jinja", "{% for item in [1] %}{{ itme }}{% endfor %}", ["itme", "`item`"]),
        ("--jinja", "{% for x in page %}{% endfor %}", ["a post", "not iterable"]),
        ("--jinja", "page.relatd(2)", ["a post has no method", "`related`"]),
        ("--jinja", "[1].tkae(2)", ["tkae", "`take`"]),
        ("--jinja", "title.uper()", ["uper", "`upper`"]),
    ] {
        let said = site.fails(&["eval", "--page", "log/a", flag, code]);
        assert_has(&said, &expected);
        assert_lacks(&said, &["plain object"]);
    }
    assert_has(&site.ok(&["eval", "--page", "log/a", "page.titel"]).stderr, &["did you mean `title`?"]);
}

#[test]
fn why_takes_an_output_a_url_or_a_source() {
    let site = site();
    site.src("templates/_site_footer.html", "{{ site.load('foot.yml').a }}").src("foot.yml", "a: 1");
    let why = |path: &str| site.ok(&["why", path]).stdout;
    let page = why("log/a.html");
    assert_has(
        &page,
        &[
            "route      _src/routes.rhai:",
            "source     _src/data/log/a.md",
            "plainsite/post.html",
            "plainsite/base.html",
        ],
    );
    assert_has(
        &page,
        &[
            "_src/snippets/s.md",
            "_src/p.yml[\"ada\"]",
            "the helper twice",
            "_src/templates/_site_footer.html",
            "title, ",
        ],
    );
    site.build();
    for spelling in ["/log/a.html", "http://localhost:1990/log/a#x", "log/a"] {
        assert_eq!(why(spelling), page, "{spelling}");
    }
    assert_has(&why("_src/data/log/a.md"), &["becomes    log/a.html", "read by", " index.html"]);
    for source in ["snippets/s.md", "_src/p.yml", "extensions/e.rhai"] {
        assert_has(&why(source), &["log/a.html"]);
        assert_lacks(&why(source), &["404.html"]);
    }
    assert_has(&why("foot.yml"), &["404.html"]);
    assert_has(&why("log/later.md"), &["withheld   since", "draft"]);
    assert_has(&site.fails(&["why", "log/b.html"]), &["no output and no source", "`log/a.html`"]);
}
