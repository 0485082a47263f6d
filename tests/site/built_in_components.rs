//! Tabs, code groups, steps, cards and boxes, in each tool's spelling.

use crate::harness::*;
use crate::manuals::{blank, main_of};

fn shown(body: &str) -> (String, String) {
    let site = blank();
    let warnings = site.post("a.md", "title: A", body).post("b.md", "", "").warnings();
    (main_of(&site, "a.html"), warnings)
}

#[test]
fn each_spelling_of_tabs_and_boxes_gives_the_same_page() {
    let ours = ":::: tabs\n::: tab *Linux*\n::: warning Hot\nUnplug $x$.\n:::\n:::\n::: tab Windows\n```sh\na\n\n%%b\n```\n:::\n::::";
    let (expected, warnings) = shown(ours);
    assert_has(
        &expected,
        &["<div class=\"tab\"><div class=\"tab-title\"><em>Linux</em></div>", "markdown-alert-warning", "<math"],
    );
    assert_eq!(warnings, "");
    for other in [
        "=== \"*Linux*\"\n\n    !!! warning \"Hot\"\n        Unplug $x$.\n\n=== \"Windows\"\n\t```sh\n\ta\n\n\t%%b\n\t```",
        "//// tab | *Linux*\n/// warning | Hot\nUnplug $x$.\n///\n////\n\n/// tab | Windows\n```sh\na\n\n%%b\n```\n///",
        "::: tabs\n    :::tab[*Linux*]\n        :::{warning} Hot\n        Unplug $x$.\n        :::\n    :::\n    ::: tab Windows\n    ```sh\n    a\n\n    %%b\n    ```\n    :::\n:::",
    ] {
        assert_eq!(shown(other), (expected.clone(), String::new()), "{other}");
    }
}

#[test]
fn code_groups_steps_cards_and_folding_boxes_need_no_snippet() {
    let body = "::: code-group\n```js{2} [a.js]\nx\ny\n```\n```rust hidelines=#\n# fn gone() {}\nz\n```\n:::\n\n::: steps\n1. One\n:::\n\n\
        ::: cards\n::: card Next href=\"b.md\"\nGo.\n:::\n:::\n\n::: details Never set debug=true {open}\nw\n:::\n\n??? recipe\n    v";
    let (html, warnings) = shown(body);
    assert_has(
        &html,
        &[
            "tab-title\">a.js<",
            "tab-title\">rust<",
            "line hl",
            "<div class=\"steps\">",
            "card-title\"><a href=\"/b.html\">Next",
        ],
    );
    assert_has(
        &html,
        &[
            "open>\n<summary class=\"callout-title\">Never set debug=true<",
            "alert-recipe\">\n<summary class=\"callout-title\">Recipe<",
        ],
    );
    assert_lacks(&html, &["gone", "figcaption"]);
    assert_eq!(warnings, "");
}

#[test]
fn a_snippet_takes_the_place_of_one_in_any_spelling() {
    let site = blank();
    site.src("snippets/tabs.html", "<p>{% for tab in children %}{{ tab.title }};{% endfor %}</p>")
        .src("snippets/secret.html", "");
    site.post("a.md", "", "=== \"A\"\n    a\n=== \"B\"\n    b\n\n::: tip\n    ::: secret\n    Moonwort\n    :::\n:::\n\n::: {.secret}\nMoonwort\n:::").build();
    assert_has(&site.read("a.html"), &["<p>A;B;</p>"]);
    assert_lacks(&site.read("a.html"), &["Moonwort", ":::"]);
}

#[test]
fn what_is_not_read_gets_a_message_at_its_line() {
    let (_, warnings) = shown("a\n\n--8<-- \"x.md\"\n\n::: tabs\n== A\n:::\n\n<Badge text=\"b\" />");
    assert_has(
        &warnings,
        &["a.md:6:1: this looks like an include", "a.md:8:1: this `tabs` has no tabs", "a component of MDX"],
    );
    let site = blank();
    assert_eq!(site.post("a.md", "markdown.other_syntax_warnings: false", "--8<-- \"x.md\"").warnings(), "");
    assert_has(&site.src("templates/_markup/render-link.html", "").warnings(), &["no hook", "did you mean `link`"]);
}
