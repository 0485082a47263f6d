//! What follows from reading each text once: comments, titles, anchors, links, broken HTML and the lines of messages.

use fastrand::Rng;

use crate::harness::*;

fn vault() -> Site {
    let site = Site::bare();
    site.src("data/.obsidian/app.json", "{}");
    site
}

/// Each block of a post. A comment may go at any place that is not between `«` and `»`, which mark code and addresses.
const BLOCKS: [&str; 22] = [
    "# The *title*",
    "## A part {#own}",
    "Underlined\n---",
    "Plain **words**, ==marked== and 字，of 5$ or $x^2 + y$.",
    "«$$»\na = b\n«$$»",
    "- one\n- two ^item\n  1. deep\n- [ ] task",
    "> [!note] Title\n> Quoted",
    "| a | b |\n|---|---|\n| 1 | [[other\\|2]] |",
    "«```rust\nlet a = 1; %% kept\n```»",
    "«`%%code%%`» and <b>HTML</b>",
    "<div class=\"box\">\nRaw\n</div>",
    "[link](«other.md#part») «https://example.org/a» [[other#Part]]",
    "![[other#Part]]",
    "A note[^n] and ^[in line]\n\n[^n]: Text.",
    "[TOC]",
    "<!-- more -->",
    "Term\n: Meaning",
    "«{{ title }}» :smile:",
    "«{% if title %}»\n[[other]]\n«{% endif %}»",
    "«{% filter upper %}»*loud*«{% endfilter %}»",
    "«<highlight text>%%a%%</highlight>» after",
    "***",
];
const COMMENTS: [&str; 9] = [
    "%%secret%%",
    "%% two\n\nparagraphs %%",
    "%%$5 and `tick%%",
    "%%{{ fault%%",
    "%%<script> <!--%%",
    "%%![](secret.txt) [[secret]]%%",
    "%%*_[^n] |%%",
    "%%\n- item\n%%",
    "%%%%",
];

fn with_comments(marked: &str, random: &mut Rng) -> String {
    let (mut text, mut is_in_code) = (String::new(), false);
    for c in marked.chars().chain(['\n']) {
        // Alone on a line a comment takes that line with it, and after a backslash its first sign is text.
        let is_alone =
            c == '\n' && text.rsplit('\n').next().is_some_and(|line| line.trim_matches([' ', '>']).is_empty());
        let closes_fence = text.ends_with("```");
        if !is_in_code && !is_alone && !closes_fence && !text.ends_with('\\') && random.u8(..25) == 0 {
            text += random.choice(COMMENTS).unwrap();
        }
        is_in_code = (is_in_code || c == '«') && c != '»';
        text.extend(Some(c).filter(|c| !"«»".contains(*c)));
    }
    text
}

#[test]
fn adding_a_comment_changes_no_byte() {
    let setting = |name: &str, usual: u64| std::env::var(name).map_or(usual, |value| value.parse().unwrap());
    for seed in (0..setting("PLAINSITE_FUZZ_ROUNDS", 2)).map(|round| setting("PLAINSITE_SEED", 0) + round) {
        let mut random = Rng::with_seed(seed);
        let site = Site::scaffold();
        site.src("data/other.md", "## Part\n\nText").src("data/secret.txt", "").src("data/secret.md", "");
        site.src("data/_meta.yml", format!("vault: {}\ndefaults: {{ template: true }}", seed % 2 == 1));
        let mut body = || random.choose_multiple(BLOCKS, 6).join("\n\n");
        let bodies: Vec<_> = (0..60).map(|_| body()).collect();
        let build = |texts: &[String]| {
            texts.iter().zip(0..).for_each(|(text, n)| _ = site.post(&format!("p{n}.md"), "date: 2020-01-01", text));
            site.build();
            site.output()
        };
        let plain = build(&Vec::from_iter(bodies.iter().map(|body| body.replace(['«', '»'], "") + "\n")));
        let commented: Vec<_> = bodies.iter().map(|body| with_comments(body, &mut random)).collect();
        let after = build(&commented);
        for (text, n) in commented.iter().zip(0..) {
            let path = plain.keys().find(|path| path.ends_with(&format!("p{n}.html"))).unwrap();
            let main = |html: &[u8]| {
                String::from_utf8_lossy(html)
                    .split("<article>")
                    .last()
                    .unwrap()
                    .split("</article>")
                    .next()
                    .unwrap()
                    .to_owned()
            };
            assert_eq!(main(&after[path]), main(&plain[path]), "seed {seed}:\n{text}");
        }
        assert_same_files(&after, &plain, &format!("seed {seed}"));
    }
}

#[test]
fn a_doubtful_comment_stops_the_build_except_in_a_vault() {
    for (body, shown) in
        [("Open\n\nNote %%to self\n\nMore", "Note</p>"), ("Open\n\n50%% off\n\n# Part\n\n9%% on", "50 on")]
    {
        assert_has(&Site::bare().post("a.md", "", body).fails(&["build"]), &["a.md:6", "%%", "\\%\\%"]);
        let vault = vault();
        vault.post("a.md", "", body).warnings();
        let page = vault.read("a.html");
        assert_has(&page, &[shown]);
        assert_lacks(&page, &["self", "More", "Part"]);
    }
}

#[test]
fn a_first_level_heading_names_the_page_and_is_shown_once() {
    let site = Site::scaffold();
    let cases = [
        ("<!-- lint: off -->\n\n# Watering", "Watering"),
        (
            "<a id=\"top\"></a>\n\n[![Logo](https://a.org/l.png)](https://a.org)\n\nOn [Rust][r]\n===\n\n[r]: https://a.org",
            "On Rust",
        ),
        ("<div align=\"center\">\n<h1>Tools %%old%%</h1>\n</div>", "Tools"),
        ("# {{ mood | upper }} days", "CALM days"),
        ("## Overview", "t4"),
        ("Words\n\n## Late", "t5"),
    ];
    cases
        .iter()
        .zip(0..)
        .for_each(|((body, _), n)| _ = site.post(&format!("t{n}.md"), "mood: calm", &format!("{body}\n\nText.")));
    site.build();
    for ((_, title), n) in cases.iter().zip(0..) {
        let page = site.read(&format!("t{n}.html"));
        assert_has(&page, &[&format!("<title>{title} ·")]);
        assert_eq!(page.matches("<h1").count(), 1, "{page}");
    }
}

#[test]
fn in_a_vault_a_link_reads_as_it_was_typed() {
    for (site, text) in [(vault(), ">old town</a>"), (Site::bare(), ">Lisbon</a>")] {
        assert_has(&site.post("Old Town.md", "", "# Lisbon").markdown("The [[old town]]"), &[text]);
    }
}

#[test]
fn text_that_looks_like_a_header_stays_text() {
    let texts =
        ["Tags:\n- birds\n---\nEnd", "Date: birds\n---\nEnd", "---\nOn birds.\n---\nEnd", "---\n\nOn birds. End"];
    for (site, more) in
        [(Site::bare(), &[][..]), (vault(), &["title: birds\n---\nEnd", "+++\ntitle = 'birds'\n+++\nEnd"])]
    {
        for text in texts.iter().chain(more) {
            site.src("data/a.md", text).warnings();
            assert_has(&site.read("a.html"), &["birds", "End"]);
        }
    }
}

#[test]
fn a_property_that_cannot_be_used_costs_a_note_only_that_property() {
    let site = vault();
    site.src("templates/post.html", "{{ mood }} {{ breadcrumbs | length }} {{ content }}");
    let properties = [
        "date: someday",
        "date: {{date}}",
        "date: [2020, 2021]",
        "title: [a, b]",
        "tags: [[a], {b: c}]",
        "slug: a/b",
        "lang: Old Norse",
        "template: '[[Book]]'",
        "content_type: video",
        "parent: Grandma",
        "parent: [a, b]",
        "layout: [wide]",
        "layout: wide",
        "summary: [a]",
        "math: algebra",
        "markdown: { flavour: 2 }",
        "permalink: true",
        "permalink: https://elsewhere.org/a?b",
        "permalink: ../../a",
        "aliases: ['../../x', {a: b}]",
        "updated_date: never",
        "a: b: c",
        "course:UTS",
        "author: @ann",
        "x: 1\nx: 2",
        "x: \"open",
        "order: [1]",
        "search: often",
        "image: [[a]]",
    ];
    for (property, n) in properties.iter().zip(0..) {
        site.post(&format!("n{n}.md"), &format!("{property}\nmood: calm"), "Text");
    }
    site.post("2024-13-45.md", "mood: calm", "");
    site.post("held.md", "a: b: c\ndraft: true", "").post("unclear.md", "draft:true\na: b", "");
    assert_has(&site.warnings(), &["n0.md:2", "is passed over", "unclear.md", "left out"]);
    let pages = site.output().into_iter().filter(|(_, html)| html.starts_with(b"calm 1 <p>Text"));
    assert_eq!(pages.count(), properties.len());
    assert!(site.has("2024-13-45.html") && !site.has("held.html") && !site.has("unclear.html"));
}

#[test]
fn a_note_stays_out_if_a_header_that_is_not_read_may_hold_it_back() {
    let site = vault();
    let texts = [
        "---\nstatus: draft\n\nText",
        "---\nexpires: 2001-01-01\nText",
        "+++\nstatus = 'draft'\n+++\nText",
        "---\ndraft：true\n---\nText",
    ];
    texts.iter().zip(0..).for_each(|(text, n)| _ = site.src(&format!("data/n{n}.md"), text));
    assert_eq!(site.warnings().matches("left out").count(), texts.len());
    assert!((0..texts.len()).all(|n| !site.has(&format!("n{n}.html"))));
}

#[test]
fn links_and_embeds_find_every_kind_of_anchor() {
    let site = Site::bare();
    let note = "## Spring\n### Jobs\nSow\n## Autumn\n### Jobs\nReap\n## Setup {#install}\nRun\n## Sidebar\n<div id=\"box\">Boxed</div>\n\n[up](#spring)";
    site.post("n.md", "", note).assert_gives(&[
        ("[[n#Autumn#Jobs]]", "/n.html#jobs-1\""),
        ("[[n#Setup]] [a](n.md#setup)", "#install\">n › Setup</a> <a href=\"/n.html#install\""),
        ("[a](n.md#sidebar)", "/n.html#sidebar-1\""),
        ("[a](#Two%20Words)\n\n## Two words", "href=\"#two-words\""),
        ("![[n#Autumn#Jobs]]", "Jobs</h3>\n<p>Reap</p>\n</div>"),
        ("![[n#install]]", "<p>Run</p>\n</div>"),
        ("![[n#box]]", "<div class=\"embed\">\n<div id=\"box\">Boxed</div>"),
        ("![[n#Sidebar]]", "<a href=\"/n.html#spring\">up"),
        ("<a id=\"a\"></a>\n\n## A", "<h2 id=\"a-1\">"),
    ]);
    site.ok(&["check"]);
}

#[test]
fn no_heading_takes_an_id_of_the_look() {
    let mut ids = Vec::new();
    for (name, text) in files_in(format!("{PROJECT}/templates-default").as_ref(), &[]) {
        // These two show no body.
        if !["archive.html", "tags.html"].contains(&&*name) {
            let text = String::from_utf8_lossy(&text).into_owned();
            ids.extend(text.split(" id=\"").skip(1).map(|rest| rest.split('"').next().unwrap().to_owned()));
        }
    }
    assert!(ids.len() >= 4, "{ids:?}");
    let page = Site::bare().markdown(&String::from_iter(ids.iter().map(|id| format!("## {id}\n"))));
    ids.iter().for_each(|id| assert_lacks(&page, &[&format!("id=\"{id}\"")]));
}

#[test]
fn backlinks_and_files_follow_what_a_page_shows() {
    let site = Site::bare();
    site.src("templates/post.html", "{{ content }}from:{{ backlinks | join(',') }};").post("t.md", "", "");
    site.post("code.md", "", "<highlight toml>[[t]]</highlight> $[[t]]$ <!-- [[t]] -->\n\n[^unused]: [[t]]");
    site.post("no.md", "", "{% if false %}[[t]] [a](t.md){% endif %}").post(
        "yes.md",
        "",
        "{% if true %}[a](t.md){% endif %}",
    );
    site.post("html.md", "", "<div><a href=\"t.md\">t</a></div>");
    assert_has(&site.page("t.html"), &["from:html,yes;"]);

    site.src("routes.rhai", POST_ROUTE.replace("**", "*")).post("host.md", "", "![[parts#One]]");
    site.src("data/in/1.png", crate::extending::png(2, 2, 9)).src("data/in/2.png", crate::extending::png(2, 2, 9));
    site.post("in/parts.md", "", "# One\n{{ image_file('1.png').url }}\n# Two\n{{ image_file('2.png').url }}").build();
    assert!(site.has("in/1.png") && !site.has("in/2.png"));
}

#[test]
fn check_names_each_line_that_shows_a_broken_link() {
    let site = Site::bare();
    site.post(
        "a.md",
        "",
        "%%[x](gone.html)%% `[x](gone.html)`\n\n[x](gone.html)\n\n[y](gone.html) [[b#Nothing]]\n\n![[b]]",
    );
    let report = site.post("b.md", "", "Text\n\n<img src=\"/lost.png\">").run(&["check"]).stdout;
    assert_has(&report, &["a.md:6: gone.html", "a.md:8: gone.html", "a.md:8: /b.html#nothing", "b.md:6: /lost.png"]);
    assert_lacks(&report, &["a.md:4"]);
}

#[test]
fn a_dollar_after_a_digit_opens_nothing() {
    Site::bare().assert_gives(&[
        ("0.09$/GB against 0.04$/GB", "<p>0.09$/GB against 0.04$/GB</p>"),
        ("1$, 2$$, 3$$ or 5$+tax$", "<p>1$, 2$$, 3$$ or 5$+tax$</p>"),
        ("5$ for $x$", "5$ for <math"),
        ("add 1$$a=b$$", "add 1<math"),
    ]);
}

#[test]
fn broken_html_is_closed_or_stops_the_build_at_its_line() {
    let site = Site::bare();
    for opener in ["<!-- note", "<script>", "<style>", "<textarea>", "<div>\n<template>", "<video src=\"a\">"] {
        let line = format!("a.md:{}", 5 + opener.lines().count());
        assert_has(
            &site.post("a.md", "", &format!("Text\n\n{opener}\n\nMore")).fails(&["build"]),
            &[&line, "never closed"],
        );
    }
    for (body, mended) in [
        ("The <script> tag and <title> too", "The &lt;script&gt; tag and &lt;title&gt; too"),
        ("<details>\n\nHidden", "</p>\n</details>"),
        ("<table><tr><td>a", "</table>"),
        ("<iframe src=\"https://a.org\" />\n\nAfter", "</iframe>"),
        ("<div class=\"a\n\nAfter", "&lt;div"),
    ] {
        site.post("a.md", "", body).warnings();
        assert_has(&site.read("a.html"), &[mended]);
    }
    site.src("templates/post.html", "{{ content | readable_html }}");
    site.assert_gives(&[
        ("<div>\n\n<b>Bold\n\nPlain", "Bold</b></p>\n<p>Plain</p>\n</div>"),
        ("a</div>b", "<p>ab</p>"),
    ]);
}

#[test]
fn markdown_in_a_block_behaves_as_it_does_outside() {
    let site = Site::bare();
    let text = "## Part\n\n*One*[^a] $x$ [[t]] [r] `{{ b }}` %%no%% {{ '*c*' }}\n\n- two";
    let framed = |open: &str, close: &str| {
        format!(
            "{{% macro box() %}}<aside>{{{{ caller() }}}}</aside>{{% endmacro %}}\n\nFirst[^b]\n\n{open}\n{text}\n{close}\n\n[^a]: A\n[^b]: B\n\n[r]: t.md"
        )
    };
    site.post("t.md", "", "");
    let plain = |html: String| html.replace("<aside>", "").replace("</aside>", "").replace('\n', "");
    let outside = plain(site.markdown(&framed("", "")));
    for (open, close) in [
        ("{% call box() %}", "{% endcall %}"),
        ("{% filter markdown %}", "{% endfilter %}"),
        ("{% filter trim %}", "{% endfilter %}"),
    ] {
        assert_eq!(plain(site.markdown(&framed(open, close))), outside, "{open}");
    }
}

#[test]
fn each_message_has_its_true_line() {
    const ABOVE: &str =
        "%%a\nb%%\n$$\nx\n$$\n<highlight text>\nc\n</highlight>\n{% for n in range(3) %}\n{{ n }}\n{% endfor %}\n\n";
    let site = Site::bare();
    for (text, warned) in
        [("[[nothing]]", "nothing"), ("{{ url_for('gone') }}", "gone"), ("$\\nosuch$", "nosuch"), ("![[a]]", "itself")]
    {
        let warnings = site.post("a.md", "", &format!("{ABOVE}{text}\n\n{text}")).warnings();
        assert_has(&warnings, &["a.md:16:", &format!("a.md:{}:", 17 + text.lines().count()), warned]);
    }
    assert_has(
        &site.post("a.md", "", &format!("{ABOVE}$y$ {{{{ 1 < 2 and typo.x }}}}")).fails(&["build"]),
        &["a.md:16:"],
    );
    let template = "---\nx: 1\n---\n<highlight>a\nb</highlight>{% macro m() %}{{ 1 | abs }}{% endmacro %}\n{{ m() ~ url_for('one') }}\n\
                    {% if false %}\n{% elif url_for('two') %}{% endif %}";
    site.post("a.md", "", "").src("templates/post.html", template);
    assert_has(&site.warnings(), &["post.html:6:4: url_for: the site does not produce `one`", "post.html:8:"]);
    assert_has(
        &site.src("templates/post.html", format!("{template}\n{{{{ 1 + }}}}")).fails(&["build"]),
        &["post.html:9:"],
    );
}

#[test]
fn an_embedded_note_is_its_own_page_to_its_jinja() {
    let site = Site::bare();
    site.src("data/host/a.txt", "of_host").src("data/note/a.txt", "of_note").post("host/index.md", "", "![[note]]");
    assert_has(&site.post("note/index.md", "", "{{ code_file('a.txt') }}").page("host.html"), &["of_note"]);
}

#[test]
fn embeds_that_multiply_are_refused_and_nesting_has_a_limit() {
    let site = Site::bare();
    let all: String = (0..14).map(|n| format!("![[n{n}]]\n\n")).collect();
    (0..14).for_each(|n| _ = site.post(&format!("n{n}.md"), "", &all));
    assert_has(&site.fails(&["build"]), &["n0.md:", "limit"]);
    assert_has(&Site::bare().post("a.md", "", &">".repeat(20_000)).fails(&["build"]), &["a.md:4", "limit of 1000"]);
    assert_has(
        &Site::bare().post("a.md", "", &"[TOC]\n\n".repeat(101)).fails(&["build"]),
        &["a.md:204", "limit of 100"],
    );
}

#[test]
fn routes_can_read_a_body_that_calls_asset_url() {
    let site = Site::bare();
    site.src("routes.rhai", POST_ROUTE.replace("\"**\"", "site.data.all_posts.sort_by(\"word_count\")"))
        .src("assets/a.txt", "");
    let page = site.markdown("{{ asset_url('a.txt') }}");
    assert!(page.starts_with("<p>/a.") && !page.contains("/a.txt"), "{page}");
}

#[test]
fn a_note_waits_for_its_day_although_that_line_cannot_be_used() {
    let site = vault();
    let headers =
        ["---\ndate: [DAY\n---\n", "---\ndate: on DAY, early\n---\n", "---\ndate: DAY\n\n", "+++\ndate = DAY\n+++\n"];
    for (number, header) in headers.iter().enumerate() {
        site.src(
            &format!("data/later{number}.md"),
            header.replace("DAY", ["2999-01-01", "01/02/2999"][number % 2]) + "Text",
        );
        site.src(&format!("data/past{number}.md"), header.replace("DAY", "2001-01-01") + "Text");
    }
    site.build_with(&[]);
    let pages: Vec<_> = site.output().into_keys().filter(|path| path.ends_with(".html")).collect();
    assert_eq!(pages, ["past0.html", "past1.html", "past2.html", "past3.html"]);
}

#[test]
fn each_post_that_embeds_a_note_follows_its_edit() {
    let site = Site::bare();
    site.post("note.md", "", "## Part\n\nold")
        .post("a.md", "", "![[note#Part]]")
        .post("b.md", "", "![[note#Part]]")
        .build();
    site.edit("data/note.md", "old", "new");
    ["a.html", "b.html"].iter().for_each(|path| assert_has(&site.page(path), &["new"]));
}

#[test]
fn a_switch_or_a_status_in_a_vaults_own_spelling_makes_a_draft() {
    let site = vault();
    let lines =
        ["draft:: true", "publish:: false", "visibility: '[[private]]'", "status: '#draft'", "date:\n  - 2999-01-01"];
    lines.iter().zip(0..).for_each(|(line, n)| _ = site.post(&format!("n{n}.md"), line, "Text"));
    site.post("open.md", "draft:: false", "Text").build_with(&[]);
    assert_eq!(Vec::from_iter(site.output().into_keys().filter(|path| path.ends_with(".html"))), ["open.html"]);
}

#[test]
fn a_tag_that_is_only_mentioned_keeps_no_comment() {
    let site = Site::bare();
    let bodies = [
        "Use the <code> tag.\n\n%%secret%%\n\nLater `<code>x</code>` here.",
        "Use the <code> tag. %%secret%% End it with `</code>`.",
        "Use the <code> tag.\n\n%%secret%%\n\nEnd it with </code>.",
        "Use the <script> tag.\n\n%%secret%%\n\n```html\n<script>x</script>\n```",
        "<div>Use the <pre> tag.</div>\n\n%%secret%%\n\n<pre>x</pre>",
    ];
    for (number, body) in bodies.iter().enumerate() {
        site.post(&format!("p{number}.md"), "", body);
    }
    site.post("kept.md", "", "<code>%%a%%</code>\n\n<div><pre>\n%%b%%\n\n    %%c%%</pre></div>").build_with(&[]);
    let output = site.output();
    let page = |path: &str| str::from_utf8(&output[path]).unwrap();
    (0..bodies.len()).for_each(|number| assert_lacks(page(&format!("p{number}.html")), &["secret"]));
    assert_has(page("kept.html"), &["%%a%%", "%%b%%", "%%c%%"]);
}

#[test]
fn an_embed_takes_only_its_part_from_a_call_block_and_an_item_keeps_its_number() {
    let site = Site::bare();
    let note = "{% macro box() %}<aside>{{ caller() }}</aside>{% endmacro %}\n\n{% call box() %}\nFirst\n\nSecond ^blk\n\n\
                ## One\n\nuno\n\n## Two\n\ndos\n{% endcall %}\n\n4. four\n5. five ^item";
    site.post("note.md", "", note);
    for (part, shown, hidden) in [
        ("^blk", "Second", ["First", "uno"]),
        ("One", "uno", ["Second", "dos"]),
        ("^item", "start=\"5\"", ["four", "dos"]),
    ] {
        let page = site.post("a.md", "", &format!("![[note#{part}]]")).page("a.html");
        assert_has(&page, &[shown]);
        assert_lacks(&page, &hidden);
    }
}

#[test]
fn prices_in_other_currencies_and_ratings_are_no_maths() {
    let prices = [
        "It is $5 (7 C$) each.",
        "Between $10k and $20k. A$ is weaker.",
        "Candy was $.25-$.50 then.",
        "The cafe is rated $$ and the bistro $$.",
    ];
    let site = Site::bare();
    assert_eq!(site.contents(prices).concat().matches("<math").count(), 0);
    assert_eq!(
        site.markdown("So $$ dx dy $$, $2 (a)$, $.5$, $3 * ... * (n)$ and $$ sin x $$.").matches("<math").count(),
        5
    );
}

#[test]
fn dollars_in_an_html_comment_get_no_warning() {
    assert_eq!(Site::bare().post("a.md", "", "<!--\n$$\n-->").warnings(), "");
}
