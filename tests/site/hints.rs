//! Habits from other languages get a hint whose example works, and other mistakes get none.

use std::collections::BTreeSet;

use crate::harness::*;

/// What is typed, and a part of its hint.
const TEMPLATE_HABITS: &[(&str, &str)] = &[
    (r#"{{ date | date: "%Y" }}"#, "| strftime("),
    ("{{ text | truncate: 5 }}", "truncate(20)"),
    ("{{ text | upcase }}", "| upper"),
    (r#"{{ "/a.css" | relative_url }}"#, "url_for("),
    (r#"{{ posts | where: "a", "b" }}"#, ".where("),
    ("{{ items.size }}", "| length"),
    ("{% assign n = 1 %}", "{% set name ="),
    ("{% if a %}{% elsif b %}{% endif %}", "{% elif b %}"),
    ("{% unless a %}", "{% if not a %}"),
    ("{% capture n %}", "{% endset %}"),
    ("{% include foo.html %}", r#"include "header.html""#),
    ("{% include foo.html size=2 %}", "{% with"),
    ("{% for n in items %}{{ forloop.index }}{% endfor %}", "{{ loop.index }}"),
    ("{% for post in site.posts %}{% endfor %}", "site.data.all_posts"),
    ("{% for n in items limit:5 %}", "items[2:7]"),
    ("{% for n in (1..5) %}{% endfor %}", "range(1, 6)"),
    ("{% if items contains 1 %}", "in post.tags"),
    ("{{ .Title }}", "{{ title }}"),
    ("{{ range .Pages }}", "{% for post in posts %}"),
    ("{{ end }}", "{% endfor %}"),
    (r#"{{ partial "head.html" . }}"#, "{% include"),
    (r#"{{< figure src="a" >}}"#, "snippet("),
    ("{% if a && b %}", "a and b"),
    ("{% if a\n  || b %}", "a or b"),
    ("{% if !a %}", "not a"),
    ("{% if a === b %}", "a == b"),
    ("It's {{ a ? 1 : 2 }}", "if a else"),
    ("{{ `By ${title}` }}", "~ title"),
    ("{% if a == null %}{% endif %}", "is none"),
    ("{{ nil }}", "is none"),
    ("{{ items.includes(1) }}", "in post.tags"),
    ("{{ posts.slice(0, 5) }}", "[:5]"),
    ("{% posts.each do |post| %}", "{% for post in posts %}"),
    ("<% items.each do |n| %>{{ n }}<% end %>", "plain text"),
];

const SCRIPT_HABITS: &[(&str, &str)] = &[
    ("items.map(n => n);", "|post| post.title"),
    ("function f(n) { n }", "fn double"),
    ("var n = 1;", "let name"),
    ("let m = { key: 1 };", "#{ title:"),
    ("let m = {\n  key: 1 };", "#{ title:"),
    (r#"let m = #{ "key" => 1 };"#, "#{ title:"),
    (r#"site.route(url_pattern: "a");"#, "site.route(#{"),
    ("let s = 'text';", r#""text""#),
    ("a === b;", "a == b"),
    ("let n = null;", "== ()"),
    ("let n = nil;", "== ()"),
    ("for (const n of items) {}", "for post in posts"),
    ("items.forEach(|n| n);", "for post in posts"),
    ("items.length;", "items.len"),
    ("items.includes(1);", ".contains("),
    ("console.log(1);", "print("),
    (r#"require("fs");"#, r#"import ""#),
    ("def f(n)\n  n\nend", "fn double"),
    ("items.each do |n|\nend", "for post in posts"),
    ("posts.select { |post| true }", ".filter("),
    ("posts.group_by(:tags);", r#"group_by("tags")"#),
    (r##"site.route(#{ url_pattern: "#{text}/", data: posts });"##, "`${post.slug}"),
    ("# It's a comment", "// note"),
    ("puts text", "print("),
    ("if a and b {}", "a && b"),
    ("if not a {}", "!a"),
    ("let n = a ? 1 : 2;", "if a {"),
    ("for post in site.posts {}", "site.data.all_posts"),
];

const TEMPLATE_SLIPS: &[&str] = &[
    "{{ titel }}",
    "{{ text | uper }}",
    "{{ site.limit }}",
    "{% if a %}",
    "{% endfor %}",
    "{% if a = b %}{% endif %}",
    "{{ text title }} It contains a && b, or .Title",
    r#"{{ "a && b ? c : d" ^ 1 }}"#,
    r#"{{ {"a": 1} | nope }}"#,
    "{{ items[1:2] 3 }}",
    "{{ title\nThis contains prose",
    "{% include post.missing.name %}",
    "<% ruby %>{{ titel }}",
];

const SCRIPT_SLIPS: &[&str] = &[
    "let n = nope;",
    "nope(1);",
    "items.contains();",
    "fn first(list) { list[0] } first(1, 2);",
    "post.titel.length;",
    r#"let n = 1 let m = "a and b => c"; // function f"#,
    "let m = #{ a: 1 b: 2 };",
    "let m = #{\n  a: 1\n  b: 2 };",
    "post.var;",
    "switch count { 1 => 2 3 => 4 }",
    "switch text {\n  \"a\" => max(1 2),\n}",
    "switch text {\n  \"a\" => { let n = 1 n }\n}",
    "let n = (1;",
];

/// A site with all that the examples name.
fn site() -> Site {
    let site = Site::bare();
    site.post("a.md", "title: A\ndate: 2020-01-02\ntags: [birds]", "Text")
        .src("templates/header.html", "")
        .src("snippets/note.md", "Note")
        .src("assets/style.css", "")
        .src("lib/urls.rhai", "");
    site
}

fn with_template<'a>(site: &'a Site, text: &str) -> &'a Site {
    const VARIABLES: &str = "{% set posts = site.data.all_posts %}{% set post = page %}{% set items = [1, 2] %}\
        {% set text = 'a b' %}{% set a = 1 %}{% set b = 2 %}";
    site.src("templates/post.html", format!("{VARIABLES}\n{text}"))
}

fn with_script<'a>(site: &'a Site, text: &str) -> &'a Site {
    const VARIABLES: &str = "let posts = site.data.all_posts; let post = posts[0]; let items = [1, 2]; \
        let text = \"a b\"; let count = 1; let a = true; let b = false;";
    site.src("routes.rhai", format!("{POST_ROUTE}{VARIABLES}\n{text}"))
}

#[track_caller]
fn help(site: &Site) -> String {
    let said = site.fails(&["build"]);
    let help = said.lines().find_map(|line| line.strip_prefix("  help: "));
    help.unwrap_or_else(|| panic!("no help in {said}")).to_owned()
}

fn assert_hints_work(habits: &[(&str, &str)], write: for<'a> fn(&'a Site, &str) -> &'a Site) {
    let site = site();
    let mut examples = BTreeSet::new();
    for (typed, expected) in habits {
        let help = help(write(&site, typed));
        assert!(help.contains(expected), "{typed}\ngot the help\n{help}");
        examples.insert(help.split_once(": ").unwrap().1.to_owned());
    }
    for example in examples {
        write(&site, &example).build();
    }
}

fn assert_usual_help(slips: &[&str], write: for<'a> fn(&'a Site, &str) -> &'a Site) {
    const USUAL: [&str; 5] = ["did you mean ", "check ", "close each ", "declare it ", "maps are written "];
    let site = site();
    for typed in slips {
        let help = help(write(&site, typed));
        assert!(USUAL.iter().any(|usual| help.starts_with(usual)), "{typed}\ngot the help\n{help}");
    }
}

#[test]
fn a_habit_in_a_template_gets_a_spelling_that_works() {
    assert_hints_work(TEMPLATE_HABITS, with_template);
}

#[test]
fn a_habit_in_a_script_gets_a_spelling_that_works() {
    assert_hints_work(SCRIPT_HABITS, with_script);
}

#[test]
fn an_ordinary_slip_in_a_template_gets_no_hint() {
    assert_usual_help(TEMPLATE_SLIPS, with_template);
}

#[test]
fn an_ordinary_slip_in_a_script_gets_no_hint() {
    assert_usual_help(SCRIPT_SLIPS, with_script);
}

#[test]
fn the_hint_is_for_the_line_at_fault_in_a_post_snippet_or_helper() {
    let site = site();
    assert_has(&help(site.post("b.md", "", "Text\n\n{% assign n = 1 %}")), &["{% set"]);
    site.post("b.md", "", "{{ snippet('note') }}");
    assert_has(&help(site.src("snippets/note.md", "{{ .Title }}")), &["no dot"]);
    site.src("snippets/note.md", "{{ shout('a') }}");
    assert_has(&help(site.src("extensions/a.rhai", "fn shout(text) { text.toUpperCase() }")), &["to_upper()"]);
}

#[test]
fn a_mistyped_filter_in_an_included_template_gets_a_suggestion() {
    let site = Site::bare();
    site.src("data/a.md", "").src("templates/post.html", "{% include 'part.html' %}");
    site.src("templates/part.html", "\n{{ title | slugfy }}");
    assert_has(&site.fails(&["build"]), &["part.html:2", "did you mean `slugify`?"]);
}
