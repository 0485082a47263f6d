//! The outsized is refused, and highlighting gives up rather than spins.

use crate::harness::*;

#[test]
fn what_passes_a_limit_is_refused() {
    let aliases =
        (1..30).fold("a0: &a0 [x, x]\n".to_owned(), |yaml, n| format!("{yaml}a{n}: &a{n} [*a{0}, *a{0}]\n", n - 1));
    for (path, text) in [
        ("data/a.md", "a".repeat(17 << 20)),
        ("data/a.md", format!("---\na: {}\n---", "a".repeat(2 << 20))),
        ("data/a.md", format!("title: {}\n---", "a".repeat(2 << 20))),
        ("data/a.md", format!("---\n{aliases}---")),
        ("data/a.md", format!("---\na: {}\n---", "[".repeat(500_000))),
        ("data/a.md", format!("---\na: {}{}\n---", "[".repeat(110), "]".repeat(110))),
        (
            "data/a.md",
            "{% for a in range(99999) %}{% for b in range(99999) %}{{ 'x' * 9999 }}{% endfor %}{% endfor %}".into(),
        ),
        (
            "data/a.md",
            "{% set n = namespace(s='x') %}{% for a in range(99) %}{% set n.s = n.s ~ n.s %}{% endfor %}".into(),
        ),
        ("data/a.md", "{% set n = namespace(a=1) %}{% set n.a = n %}{{ n }}".into()),
        ("data/a.md", "{% set n = namespace(a=1) %}{% for i in range(60) %}{% set n.a = [n.a, n.a] %}{% endfor %}{{ n.a | tojson }}".into()),
        ("data/a.md", format!("{{{{ 1{} }}}}", " + 1".repeat(1_000_000))),
        ("data/a.md", "{{ site.files('*a' * 200000) }}".into()),
        ("templates/post.html", "{% include 'other.html' %}".into()),
        ("routes.rhai", "let s = \"x\"; loop { s += s; }".into()),
        ("routes.rhai", "fn f(n) { f(n + 1) } f(0);".into()),
        ("routes.rhai", "let a = []; a.pad(99999999999, 1);".into()),
    ] {
        let site = Site::bare();
        site.src("data/a.md", "").src("templates/other.html", "{% include 'post.html' %}").src(path, text);
        assert_has(&site.fails(&["build"]), &["limit", "_src/"]);
    }
}

#[test]
fn a_namespace_that_would_hold_itself_is_refused_before_anything_can_use_it() {
    let circles = "{% set a = namespace() %}{% set b = namespace() %}\n{% set a.x = [a] %}{% set b.x = [b] %}\n";
    for (path, used) in [
        ("data/a.md", "{{ a == b }}"),
        ("data/a.md", "{{ a ~ '' }}"),
        ("templates/post.html", "{{ [a, b] | unique | sort }}"),
        ("templates/post.html", "{{ {a: 1}[b] }}"),
        ("snippets/s.md", "{{ a | tojson }}{{ t('task', x=a) }}"),
    ] {
        let site = Site::bare();
        site.src("data/a.md", "{{ snippet('s') }}")
            .src("snippets/s.md", "")
            .src("templates/post.html", "{{ content }}");
        site.src(path, [circles, used].concat());
        assert_has(&site.fails(&["build"]), &[&format!("_src/{path}:2"), "holds itself", "dict(ns)"]);
    }
}

#[test]
fn a_script_that_never_ends_is_stopped() {
    assert_has(&Site::bare().src("routes.rhai", "\nloop {}").fails(&["build"]), &["routes.rhai:2", "limit"]);
}

#[test]
fn snippets_cannot_nest_without_end() {
    let site = Site::bare();
    (0..40).for_each(|n| _ = site.src(&format!("snippets/s{n}.md"), format!("{{{{ snippet('s{}') }}}}", n + 1)));
    assert_has(&site.post("a.md", "", "{{ snippet('s0') }}").fails(&["build"]), &["limit of 32"]);
}

#[test]
fn code_that_cannot_be_highlighted_stays_plain() {
    let spinning =
        "$(eval $(shell a $(eval $(shell b $(call c,$(shell d))))))\nx := $(eval X := $(shell echo $$(date)))";
    let site = Site::bare();
    site.post("long.md", "", &format!("```js\n{}\n```", "a+".repeat(500_000))).post(
        "make.md",
        "",
        &format!("```make\n{spinning}\n```"),
    );
    let warnings = site.build_with(&[]).warnings;
    assert_has(&warnings.concat(), &["long.md:4", "plain text"]);
    assert_lacks(&site.read("long.html"), &["<span"]);
    let shown = site.read("make.html");
    assert_eq!(shown.contains("<span"), !warnings.concat().contains("make.md"));
    assert_has(
        &shown.split('<').map(|part| part.split_once('>').map_or(part, |(_, text)| text)).collect::<String>(),
        &[spinning],
    );
}

#[test]
fn a_post_can_hold_ten_thousand_highlights() {
    let html = Site::bare().markdown(&"{{ 1 }} <highlight text>\n`a\n</highlight>\n\n".repeat(10_000));
    assert_eq!(html.matches("<pre").count(), 10_000);
}

/// A parser whose time grew as the square of its input would take minutes over these.
#[test]
fn long_runs_of_one_construct_come_through() {
    let site = Site::latest("");
    let many = |piece: &str| piece.repeat(100_000);
    let bodies = [
        many("a ^abc\n\n"),
        many("_www."),
        format!("。\n{}", many("<b>\n")),
        format!("{}<highlight text>{}</highlight>", ">".repeat(900), many("\n")),
        format!("$$\\def\\a#1{{{}}}\\a{{{}}}$$", "#1".repeat(10_000), "x".repeat(25_000)),
        "{{ \"`a`\" }} ".repeat(50_000),
        "## Same\n[a](#same)\n".repeat(10_000),
    ];
    for (number, body) in bodies.iter().enumerate() {
        site.post(&format!("{number}.md"), "title: Long", &format!("{body}\n\nLast"));
    }
    assert_has(&site.warnings(), &["4.md"]);
    for number in 0..bodies.len() {
        assert_has(&site.read(&format!("{number}.html")), &["<p>Last</p>"]);
    }
}

#[cfg(unix)]
#[test]
fn links_may_not_loop_or_leave_the_site() {
    for (target, cause) in [
        ("..", "loop"),
        ("link", "symbolic link"),
        ("../../..", "outside the site"),
        ("../../.git", "outside the site"),
    ] {
        let site = Site::bare();
        site.src("assets/a", "").write(".git/config", "");
        std::os::unix::fs::symlink(target, site.root.join("_src/assets/link")).unwrap();
        assert_has(&site.fails(&["build"]), &["_src/assets/link", cause]);
    }
    let site = Site::bare();
    std::os::unix::fs::symlink("../notes", site.write("notes/a.md", "One").root.join("_src/data")).unwrap();
    assert_has(&site.page("a.html"), &["One"]);
    assert_has(&site.write("notes/a.md", "Two").page("a.html"), &["Two"]);
}

#[test]
fn a_post_cannot_embed_a_large_note_without_end() {
    let site = Site::latest("");
    site.post("a.md", "", &"![[b#part]]\n\n".repeat(1000));
    site.post("b.md", "", &format!("# Part\n\n{}", "x".repeat(4 << 20)));
    assert_has(&site.fails(&["build"]), &["a.md", "limit of 32 MiB"]);
    site.post("a.md", "", &"![[b]]\n\n".repeat(1000));
    assert_has(&site.fails(&["build"]), &["a.md", "limit of 32 MiB"]);
}

/// Were the whole note parsed for each, that would come to 2 GB.
#[test]
fn a_part_of_a_note_costs_only_its_own_size() {
    let entry = |n| format!("## Term {n}\n\n$x_{{{n}}}$ is {}[^{n}]\n\n[^{n}]: Note {n}.\n\n", "long ".repeat(80));
    let embeds: String = (0..2000).map(|n| format!("![[#Term {n}]]\n\n")).collect();
    let page = Site::latest("").markdown(&(embeds + (0..2000).map(entry).collect::<String>().as_str()));
    assert_eq!(["<div class=\"embed\">", "<math", "Note 1999."].map(|it| page.matches(it).count()), [2000, 4000, 2]);
}

#[test]
fn a_circle_of_embeds_through_the_markdown_filter_ends_at_the_limit() {
    let site = Site::latest("");
    for (in_a, in_b) in [("![[a#x]]", "![[a#x]]"), ("![[a#x]] ![[a#x]]", ""), ("![[b]]", "![[a]]")] {
        let body = |embed: &str| format!("# X\n\n{{{{ '{embed}' | markdown }}}}");
        site.post("a.md", "", &body(in_a)).post("b.md", "", &body(in_b));
        assert_has(&site.fails(&["build"]), &["a.md", "embedded notes nest deeper than the limit of 32"]);
    }
}
