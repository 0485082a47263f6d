//! Markdown as on GitHub, and what bloggers add.

use crate::harness::*;

fn link(href: &str, text: &str) -> String {
    format!("<a href=\"{href}\">{text}</a>")
}

#[test]
fn bare_addresses_become_links() {
    let same = |url: &str| link(url, url);
    Site::latest("markdown: { smart_punctuation: true }").assert_gives(&[
        ("See https://a.org/__init__.py today.", &format!("See {} today", same("https://a.org/__init__.py"))),
        ("(https://a.org/x_(y)).", &format!("({}).", same("https://a.org/x_(y)"))),
        ("*https://a.org/a--b*, ok", &format!("<em>{}</em>,", same("https://a.org/a--b"))),
        ("www.a.org/b?c=d&e;", &format!("{}&amp;e;", link("http://www.a.org/b?c=d", "www.a.org/b?c=d"))),
        ("To a_b@c.org.", &format!("To {}.", link("mailto:a_b@c.org", "a_b@c.org"))),
        ("a\\+b@c.org", &link("mailto:a+b@c.org", "a+b@c.org")),
        ("见https://a.org/b，好", &format!("见{}，好", same("https://a.org/b"))),
        ("|a|b|\n|-|-|\n|https://a.org|c|", &format!("{}</td><td>c", same("https://a.org"))),
        ("https://a.org/{{ title }}/:smile:/c", &same("https://a.org/B/:smile:/c")),
        ("[https://a.org](https://b.org)", &format!("<p>{}</p>", link("https://b.org", "https://a.org"))),
        ("<a href=\"x\">www.a.org</a> `www.a.org`", "<p><a href=\"x\">www.a.org</a> <code>www.a.org</code></p>"),
        ("www.a_b.org a@b pkg@1.2 @ann@a.org awww.no", "<p>www.a_b.org a@b pkg@1.2 @ann@a.org awww.no</p>"),
        ("[[https://a.org|text]]", &link("https://a.org", "text")),
        ("https://a.org", &format!("<p>{}</p>", same("https://a.org"))),
    ]);
}

#[test]
fn footnotes_stand_at_the_end_in_the_order_of_use() {
    let site = Site::latest("");
    let body = "## Head[^b]\n\nOne[^B] two[^a].^[In line.]\n\n[^a]: Note A.[^c]\n[^b]: Note B.\n[^c]: Note C.\n[^d]: [Unused](d.txt).\n\nEnd.";
    site.src("data/d.txt", "").post("x/same.md", "", body).post("y/same.md", "", body);
    let html = site.page("x/same.html");
    let places = ["End.", "Note B.", "Note A.", "In line.", "Note C."].map(|text| html.find(text).unwrap());
    assert!(places.is_sorted() && !html.contains("Unused") && !site.has("d.txt"), "{html}");
    assert_eq!(html.matches("footnote-backref").count(), 5);
    let ids = |html: &str| {
        html.split(" id=\"fn").skip(1).map(|rest| rest.split('"').next().unwrap().to_owned()).collect::<Vec<_>>()
    };
    assert!(ids(&site.read("y/same.html")).iter().all(|id| !ids(&html).contains(id)));
    site.ok(&["check"]);
    let shown = "{% set post = site.data['x/same'] %}{{ post.summary }} {{ post.toc[0].title }} {{ post.title }}";
    assert_eq!(site.print(shown), "<p>One two.</p> Head same");
}

#[test]
fn heading_ids_are_githubs() {
    Site::latest("markdown: { smart_punctuation: true }").assert_gives(&[
        ("# E = mc²", "id=\"e--mc\""),
        ("# ½ of ٣‿Ⅳ", "id=\"-of-٣‿ⅳ\""),
        ("# ![badge](https://a.org/b.svg) Status", "id=\"-status\""),
        ("# The --force flag --- it's `on`", "id=\"the---force-flag-----its-on\""),
        ("# :tada: Done", "id=\"tada-done\">🎉 Done"),
        ("# A\n# A\n# A-1", "id=\"a-1-1\""),
        ("# Own *id* {#my_own_id}", "id=\"my_own_id\">Own <em>id</em></h1>"),
    ]);
}

#[test]
fn emoji_definitions_contents_titles_and_diagrams() {
    Site::latest("").assert_gives(&[
        (":+1::white_check_mark: :nosuch: 1:100:2 `:smile:`", "👍✅ :nosuch: 1:100:2 <code>:smile:</code>"),
        ("Foo::new::bar std::x::y", "<p>Foo::new::bar std::x::y</p>"),
        ("Good\n:smile:\n\n:-)", "<p>Good\n😄</p>\n<p>:-)</p>"),
        ("Term\n: One\n: Two", "<dl>\n<dt>Term</dt>\n<dd>One</dd>\n<dd>Two</dd>"),
        ("a | b\n:--|--:\n1 | 2", "<table>"),
        ("[TOC]\n\n## A & b\n### C", "<li><a href=\"#a--b\">A &amp; b</a>\n<ul>\n<li><a href=\"#c\">C</a></li>"),
        ("Write [TOC] or\n[TOC]", "<p>Write [TOC] or\n[TOC]</p>"),
        (
            "```text title=\"a <b>.rs\" linenos\nx\n```",
            "<figcaption>a &lt;b&gt;.rs</figcaption><pre class=\"highlight\">",
        ),
        ("```mermaid\n%% note\nA-->B{{<i>}}\n```", "<pre class=\"mermaid\">A--&gt;B{{&lt;i&gt;}}\n</pre>"),
    ]);
}

#[test]
fn text_without_spaces() {
    let site = Site::latest("");
    site.assert_gives(&[
        ("**提示：**请。これは**「重要」**です", "<strong>提示：</strong>请。これは<strong>「重要」</strong>です"),
        ("**\"인용\"**은 ~~旧。~~新 用*`x`*做", "</strong>은 <del>旧。</del>新 用<em><code>x</code></em>做"),
        ("`甲：**乙`\n\n    甲：*乙", "<code>甲：**乙</code>"),
        ("第一行，\n**第二**\n行。\nRust\nand\n한국\n어", "第一行，<strong>第二</strong>行。Rust\nand\n한국\n어"),
    ]);
    assert_lacks(&site.read("b2.html"), &["\u{fdd0}"]);
    let cut = |text: &str| Site::bare().print(&format!("{{{{ '{text}' | truncate(10, end='…') }}}}"));
    assert_eq!(cut("Rust 是一门系统编程语言"), "Rust 是一门系…");
    assert_eq!(cut("是一门系统编Language"), "是一门系统编…");
    assert_eq!(cut("Plain words stay whole"), "Plain…");
}

#[test]
fn tags_of_other_generators_are_named() {
    for (typed, said) in [
        ("{{< figure src=\"a.png\" >}}", ["`figure` is a Hugo shortcode", "![text]"]),
        ("{{% notice tip %}}a{{% /notice %}}", ["`notice` is a Hugo shortcode", "snippet(\"notice\""]),
        ("[a]({{< ref \"b.md\" >}})", ["Hugo shortcode", "other.md"]),
        ("{{ youtube(id=\"a\") }}", ["Zola shortcode", "snippets/youtube.html"]),
        ("{% quote(by=\"a\") %}\nb\n{% end %}", ["`quote` is a Zola shortcode", "snippet("]),
        ("{% highlight ruby %}\na\n{% endhighlight %}", ["Liquid", "fence"]),
        ("{% comment %}a{% endcomment %}", ["Liquid", "%%…%%"]),
        ("{% youtube abc %}", ["Liquid", "snippets/youtube.html"]),
        ("{% post_url 2020-01-01-a %}", ["Liquid", "url_for"]),
        ("{% include note.html %}", ["Liquid", "include \"header.html\""]),
        ("{{ site.baseurl }}/a.png", ["Liquid", "url_for"]),
        ("{{ date | date: \"%Y\" }}", ["Liquid", "strftime"]),
    ] {
        let said_all = Site::latest("").post("a.md", "title: A", &format!("Text.\n\n{typed}")).fails(&["build"]);
        assert_has(&said_all, &[said[0], said[1], "a.md:6"]);
    }
    assert_lacks(&Site::latest("").post("a.md", "", "{{ typo }}").fails(&["build"]), &["Liquid", "shortcode"]);
}

#[test]
fn line_breaks_can_be_kept() {
    assert_eq!(Site::latest("markdown.hard_breaks: true").markdown("一\n二").trim(), "<p>一<br />\n二</p>");
}

#[test]
fn no_text_is_lost_to_a_mark_that_it_only_resembles() {
    Site::latest("").assert_gives(&[
        ("[TOC]  \nStill here", "Still here"),
        ("There are **2**^256", "<strong>2</strong>^256"),
        ("`x`^100", "</code>^100"),
        ("Escaped \\^abc", "Escaped ^abc"),
        ("**Named** ^abc", "id=\"block-abc\""),
        ("## Setup\n\n## Other {#setup}", "<h2 id=\"setup\">Other"),
        ("> [!note] Title ==a long\n> mark== rest\n> Body", "mark</mark> rest</div>"),
    ]);
}

#[test]
fn the_later_paragraphs_of_a_definition_are_no_code() {
    let html = Site::latest("")
        .markdown("Term\n:   First.\n\n    {{ title }} has $x^2$ %%secret%%\n\n:smile:\n\n    {{ code }}");
    assert_has(&html, &["<p>Body has <math", "{{ code }}"]);
    assert_lacks(&html, &["secret"]);
}

#[test]
fn what_is_read_off_a_body_goes_by_what_readers_see() {
    let site = Site::latest("images: false");
    site.post("a.md", "", "a & b < c\n\n<!-- <img src=\"/old.png\"> -->\n<img src=\"/new.png\">");
    assert_eq!(site.print("{{ site.data.a.word_count }} {{ site.data.a.content | first_image_url }}"), "3 /new.png");
}

#[test]
fn only_a_language_that_is_near_a_known_one_is_taken_for_a_slip() {
    let warning = |name: &str| Site::latest("").post("a.md", "", &format!("```{name}\nx\n```")).warnings();
    assert_has(&warning("pyhton"), &["did you mean `python`"]);
    assert_lacks(&warning("wenyanwen"), &["did you mean"]);
}

#[test]
fn a_bare_address_reads_the_same_whether_or_not_another_mark_needs_the_parser() {
    let site = Site::latest("");
    for body in [
        "See http://a.example/b, (www.c.example) or me@d.example. :smile:",
        "# At http://a.example {#own}\n\n- *one http://a.example two*\n- http://b.example",
        "|a|b|\n|-|-|\n| http://a.example | :smile: |",
        "> [!note] http://a.example\n> http://b.example",
    ] {
        let pair = site.contents([body, &format!("{body}\n\n==x==")]);
        assert_has(&pair[0], &["<a href=\"http://a.example"]);
        assert_eq!(pair[1].replace("<p><mark>x</mark></p>", "").trim(), pair[0].trim());
    }
}
