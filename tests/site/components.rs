//! `::: name` … `:::`.

use crate::harness::{Site, assert_has, assert_lacks};

fn site() -> Site {
    let site = Site::latest("");
    site.src("snippets/box.html", "<div class=\"{{ args.kind | default('box') }}\">{{ title }}|{{ body }}</div>\n");
    site
}

#[test]
fn a_component_is_its_snippet_around_its_markdown() {
    site().assert_gives(&[
        ("::: box\n*a*\n:::", "<div class=\"box\">|<p><em>a</em></p></div>\n"),
        (
            "A\n:::box kind=\"<x y>\" title='T'\n- b\n:::\nC",
            "<p>A</p>\n<div class=\"&lt;x y&gt;\">T|<ul>\n<li>b</li>\n</ul></div>\n<p>C</p>",
        ),
        ("::: box A *title* in C#\n:::", ">A <em>title</em> in C#|</div>"),
        (":::box[In `brackets`]{kind=k}\n:::", "\"k\">In <code>brackets</code>|"),
        ("::: box kind=\"{{ 'a\" b' }}\"\n{{ page.title }}\n:::", "\"a&quot; b\">|<p>B</p>"),
        ("::: box\n<img src=\"https://a.org/b\">\n:::\n*c*", "b\"></div>\n<p><em>c</em></p>"),
        ("::: box\n```\n:::\n```\n:::", ":::"),
        ("::: box\n- a\n  :::\n\nb", "</ul></div>\n<p>b</p>"),
        ("1. a\n   ::: box\n   b\n   :::\n2. c", "<div class=\"box\">|<p>b</p></div>\n</li>"),
        ("> ::: box\n> a\n> :::", "<blockquote>\n<div class=\"box\">|<p>a</p></div>\n</blockquote>"),
        ("- ::: box\n  a\n  :::", "|<p>a</p></div>"),
        ("::: box\n[a][r][^1] $x$\n:::\n\n[r]: https://a.org\n[^1]: N", "<p>N <a href=\"#fnref-"),
        (
            "{% for n in [1, 2] %}\n::: box n={{ n }}\n{{ n }}\n:::\n{% endfor %}",
            "<p>1</p></div>\n<div class=\"box\">|<p>2</p>",
        ),
        ("## A\n\n::: box\n## A\n[up](#a)\n:::", "<h2 id=\"a-1\">A</h2>\n<p><a href=\"#a\">"),
    ]);
}

#[test]
fn they_nest_with_more_colons_outside_or_without() {
    let nested = "<div class=\"box\">|<div class=\"box\">|<p>a</p></div>\n<p>b</p></div>";
    site().assert_gives(&[
        (":::: box\n::: box\na\n:::\nb\n::::", nested),
        ("::: box\n::: box\na\n:::\nb\n:::", nested),
        ("::: box\n:::: box\na\n::::\nb\n:::", nested),
        ("::: box\n  ::: box\n  a\n  :::\nb\n:::", nested),
        (":::: box\n::: box\na\n::::\nb", "<p>a</p></div></div>\n<p>b</p>"),
    ]);
}

#[test]
fn a_parent_has_its_children_and_a_child_its_parent() {
    let site = site();
    site.src("snippets/bar.html", "{% for it in children %}[{{ it.index }} {{ it.name }} {{ it.title }} {{ it.args | tojson }} {{ it.body }}]{% endfor %}")
        .src("snippets/row.md", "---\nsize: 1\n---\n**{{ size }}**\n\n{{ body }}")
        .src("snippets/cell.html", "<i>{{ index }} of {{ parent.name }} {{ parent.size + 1 }}</i>");
    site.assert_gives(&[
        (
            "::: bar\n::: item n=1\na\n:::\n::: item Two\nb\n:::\n:::",
            "[1 item  {\"n\":1} <p>a</p>][2 item Two {} <p>b</p>]",
        ),
        (
            "::: row size=4\n::: cell\n:::\n::: cell\n:::\n:::",
            "<strong>4</strong></p>\n<p><i>1 of row 5</i>\n<i>2 of row 5</i>",
        ),
    ]);
}

#[test]
fn a_callouts_kind_makes_a_callout_unless_a_snippet_has_its_name() {
    let site = site();
    site.src("snippets/bug.html", "<hr>");
    let same = site.contents(["::: warning *Mind*\nText\n:::", "> [!warning] *Mind*\n> Text"]);
    assert_eq!(same[0], same[1]);
    site.assert_gives(&[
        (":::tip\na\n:::", "markdown-alert-tip\">\n<div class=\"callout-title\">Tip</div>"),
        ("::: NOTE title=\"a < b\"\n:::", "callout-title\">a &lt; b</div>"),
        (
            "::: details More\na\n:::",
            "<details class=\"callout markdown-alert-details\">\n<summary class=\"callout-title\">More",
        ),
        ("::: tip open=true\na\n:::", "markdown-alert-tip\" open>"),
        ("::: bug\n:::", "<hr>"),
    ]);
}

#[test]
fn colons_that_open_nothing_stay_text() {
    let bodies = [
        ":::",
        "a ::: box",
        "::: 3 cheers\n\n:::",
        "::: unknown",
        "::::: The end :::::",
        "\\::: box",
        "<pre>\n::: box\n:::\n</pre>",
        "<!--\n::: box\n:::\n-->",
    ];
    for (html, body) in site().contents(bodies).iter().zip(bodies) {
        assert_has(html, &[body.lines().next().unwrap().trim_start_matches('\\'), ":::"]);
        assert_lacks(html, &["<div"]);
    }
    Site::latest("markdown.components: false").assert_gives(&[("::: tip\na\n:::", "<p>::: tip\na\n:::</p>")]);
}

#[test]
fn a_mistake_is_an_error_at_its_line() {
    let deep = format!("\n{}{}", "::: box\n".repeat(33), ":::\n".repeat(33));
    for (body, expected) in [
        ("\n::: bxo\n:::", ["a.md:2:", "no component `bxo`", "did you mean `box`?"]),
        ("\n::: warnign\n:::", ["a.md:2:", "no component", "did you mean `warning`?"]),
        ("::: box\n::: item\n:::\n:::", ["a.md:2:", "no component `item`", "snippets/item.html"]),
        ("\n::: box\nsecret", ["a.md:2:", "never ended", "a line with :::"]),
        ("\n::: box a=\"b\n:::", ["a.md:2:", "`a`", "never closed"]),
        ("\n- ::: box\n\nb\n\n:::", ["a.md:2:", "same list item", "indent"]),
        (&deep, ["a.md:34:", "limit of 32", "end each"]),
    ] {
        assert_has(&site().src("data/a.md", body).fails(&["build"]), &expected);
    }
}

#[test]
fn a_vault_shows_the_text_of_a_component_that_it_lacks() {
    let site = site();
    site.src("data/.obsidian/app.json", "{}").src("data/a.md", "::: columns\nText\n:::");
    assert_has(&site.warnings(), &["no component `columns`"]);
    assert_eq!(site.read("a.html"), "<p>Text</p>\n");
}

#[test]
fn a_body_that_the_snippet_leaves_out_shows_nowhere() {
    let site = Site::scaffold();
    site.src("snippets/staff.html", "{% if site.env == 'staff' %}{{ body }}{% endif %}")
        .src("data/secret-plan.txt", "x")
        .src("data/secret-list.txt", "x")
        .post("far.md", "title: Far", "Far");
    let inside =
        "## Secret heading\n\nsecret[^1] [a](secret-plan.txt) [[far]] {{ site.files('data/secret-list.txt')[0].url }}";
    site.post(
        "near.md",
        "title: Near\ndate: 2020-01-01",
        &format!("[TOC]\n\n::: staff\n{inside}\n:::\n\nOpen[^2]\n\n[^1]: secret note [[far]]\n[^2]: Open"),
    );
    site.build();
    for (path, bytes) in site.output() {
        assert_lacks(&(path + &String::from_utf8_lossy(&bytes)).to_lowercase(), &["secret"]);
    }
    assert_has(&site.read("near.html"), &["value=\"2\">"]);
    assert_lacks(&site.read("far.html"), &["class=\"backlinks"]);
    site.build_with(&["--env", "staff"]);
    assert_has(&site.read("near.html"), &["secret note", "#secret-heading"]);
    assert_has(&site.read("far.html"), &["class=\"backlinks"]);
    assert!(site.has("secret-plan.txt") && site.has("secret-list.txt"));
}
