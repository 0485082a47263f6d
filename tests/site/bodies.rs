//! Markdown, Jinja in bodies, and highlighting.

use crate::harness::*;

#[test]
fn markdown_has_its_extensions() {
    let html = Site::bare().markdown("# GET /users/{id}\n## Two {#own}\n## GET /users/{id}\n\n~~a~~ b[^1] \"c\"\n\n[^1]: note\n\n> [!NOTE]\n> d\n\n- [x] e\n\n|f|\n|-|\n|g|\n");
    assert_has(
        &html,
        &[
            "<h1 id=\"get-usersid\">GET /users/{id}</h1>",
            "<h2 id=\"own\">Two</h2>",
            "id=\"get-usersid-1\"",
            "<del>",
            "role=\"doc-noteref\"",
            "<section class=\"footnotes\"",
        ],
    );
    assert_has(&html, &["markdown-alert-note", "type=\"checkbox\"", "<td>g</td>", "\"c\""]);
    assert_has(&Site::bare().src("config.yml", "markdown:\n  smart_punctuation: yes").markdown("\"c\""), &["“c”"]);
}

#[test]
fn code_is_never_template_source() {
    let site = Site::bare();
    for code in [
        "`{{a}}`",
        "```\n{{a}} {% endraw %}\n```",
        "    {{a}}",
        "<pre>\n\n{{a}}</pre>",
        "x <code>{{a}}</code>",
        "<script>{{a}}</script>",
        "<style>{{a}}</style>",
        "<highlight>{{a}}</highlight>",
        "{% raw %}\n```\n{{a}}\n```\n{% endraw %}",
    ] {
        assert_has(
            &site.markdown(&format!("{{{{ 1 + 1 }}}} {{# kept\n\n{code}\n\n{{{{ title }}}}")),
            &["2 {# kept", "{{a}}", "<p>Body</p>"],
        );
    }
    assert_has(
        &site.markdown("{{ '`' }} {{ title }} {{ '<code>`' }} <script src=\"{{ url_for('/') }}\">{{a}}</script>"),
        &["` Body &lt;code&gt;`", "src=\"/\">{{a}}"],
    );
    assert_has(&site.markdown("a < {% raw %}<code>{% endraw %} {{ title }} </code>"), &[" Body "]);
    assert_has(
        &site.markdown("{% filter forceescape %}{% raw %}<highlight>{% endraw %}{% endfilter %}"),
        &["&lt;highlight&gt;"],
    );
    assert_eq!(site.post("b.md", "template: false", "{{ a }}").page("b.html"), "<p>{{ a }}</p>\n");
}

#[test]
fn what_an_expression_prints_is_not_markdown() {
    let site = Site::bare();
    assert_eq!(site.markdown("{{ '*a* <b>' }}"), "<p>*a* &lt;b&gt;</p>\n");
    assert_eq!(
        site.markdown("a\n{{ '<div>\n\n    *b*</div>' | safe }}\nc"),
        "<p>a</p>\n<div>\n\n    *b*</div>\n<p>c</p>\n"
    );
    assert_eq!(
        site.markdown("{% for n in [1] %}\n{{ n }}. [{{ 'a]' }}]({{ url }})\n{% endfor %}"),
        "<ol>\n<li><a href=\"/body.html\">a]</a></li>\n</ol>\n"
    );
}

#[test]
fn a_statement_on_its_own_line_leaves_no_blank_one() {
    let site = Site::bare();
    assert_has(
        &site.markdown("| a |\n|-|\n{% for i in [1, 2] %}\n| {{ i }} |\n{% endfor %}\n"),
        &["<td>1</td>", "<td>2</td>"],
    );
    assert_eq!(
        site.markdown("<ul>\n  {% if true %}\n    <li>a</li>\n  {% endif %}\n</ul>"),
        "<ul>\n    <li>a</li>\n</ul>"
    );
    assert_has(&site.post("a.md", "", "{% if true %}\n{% endif %}\n{{ nope }}").fails(&["build"]), &["a.md:6"]);
}

#[test]
fn highlight_works_anywhere_and_is_literal() {
    let site = Site::bare();
    let block = "<pre class=\"highlight\"><code class=\"language-text\">a `&lt;b&gt;\n\n  *c*\n</code></pre>";
    for source in [
        "<highlight text>\na `<b>\n\n  *c*\n</highlight>",
        "before\n<highlight text>\na `<b>\n\n  *c*\n</highlight>\nafter `",
        "- item\n\n  <highlight text>\n  a `<b>\n\n    *c*\n  </highlight>",
        "> <highlight text>\n> a `<b>\n>\n>   *c*\n> </highlight>",
        "<div><highlight text>\na `<b>\n\n  *c*\n</highlight></div>",
    ] {
        let html = site.markdown(source);
        assert_has(&html, &[block]);
        assert_lacks(&html, &["<p><pre", "</pre></p>"]);
    }
    assert_has(&site.post("h.html", "", "<highlight text>\na `<b>\n\n  *c*\n</highlight>").page("h.html"), &[block]);
    let shown = site.markdown("`<highlight>`\n\n```\n<highlight ruby>\n```\n\n`</highlight>` <highlight>x</highlight>");
    assert_has(
        &shown,
        &["<code>&lt;highlight&gt;</code>", "&lt;highlight ruby&gt;\n", "<code class=\"highlight\">x</code>"],
    );
}

#[test]
fn lines_are_numbered_and_marked() {
    let site = Site::bare();
    for source in [
        "<highlight php linenos=0 hl_lines=2,3-4>\necho 1;\nb\nc\n</highlight>",
        "```PHP linenos=0 hl_lines=2,3-4\necho 1;\nb\nc\n```",
    ] {
        assert_has(
            &site.markdown(source),
            &[
                "<span class=\"line\" data-line=\"0\"><span class=\"nb\">echo</span>",
                "<span class=\"line hl\" data-line=\"2\">",
            ],
        );
    }
}

#[test]
fn languages_have_their_usual_names() {
    let site = Site::bare();
    let names = [
        "rust,ignore",
        "rust=",
        "console",
        "shell",
        "golang",
        "csharp",
        "objc",
        "gas",
        "rhai",
        "toml",
        "typescript",
        "Python3",
        "jinja",
        "cpp",
        "docker",
    ];
    let html = site.markdown(
        &names
            .map(|name| format!("```{name}\nx = \"1\"\n{{% if a %}}\nFROM b\n$ x = \"1\" # {{{{ y }}}}\n```\n"))
            .concat(),
    );
    assert_eq!(html.split("<pre").filter(|block| block.contains("<span")).count(), names.len(), "{html}");
    site.post("a.md", "", "```klingon\na\n```").post("b.md", "", "\n```klingon\nb\n```");
    let warnings = site.build_with(&[]).warnings;
    assert_eq!(warnings.len(), 1);
    assert_has(&warnings[0], &["_src/data/a.md:4", "klingon"]);
}

#[test]
fn the_stylesheet_follows_the_config_and_yields_to_an_asset() {
    let site = Site::bare();
    let usual = site.page("css/highlight.css");
    assert_has(&usual, &["prefers-color-scheme: dark", "attr(data-line)"]);
    site.src("config.yml", "code_highlight:\n  dark_theme: Nord\n  theme: solarized-light");
    // Their backgrounds.
    assert_has(&site.page("css/highlight.css"), &["#fdf6e3", "#2e3440"]);
    assert_eq!(site.src("assets/css/highlight.css", "own").page("css/highlight.css"), "own");
    site.remove("_src/assets");
    assert_has(&site.edit("config.yml", "solarized-light", "nrod").fails(&["build"]), &["config.yml:3", "`Nord`"]);
}

#[test]
fn a_summary_ends_at_the_marker_with_its_elements_closed() {
    let site = Site::bare();
    site.src("templates/post.html", "{{ summary }}");
    assert_eq!(
        site.markdown("One.\n\n*Two [x](#y) <!-- more --> three*"),
        "<p>One.</p>\n<p><em>Two <a href=\"/body.html#y\">x</a></em></p>"
    );
}
