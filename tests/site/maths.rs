//! TeX in Markdown.

use crate::harness::*;

fn inline(tex: &str) -> String {
    format!("<span class=\"math inline\">\\({tex}\\)</span>")
}

#[test]
fn neither_markdown_nor_jinja_touches_a_formula() {
    let site = Site::latest("markdown: { math: tex, smart_punctuation: true }");
    let formulas = [
        r"a_1 * b_2 * c",
        r"x^{{10}}",
        r"\{x\}\,y",
        "f'(x) -- 1",
        "{{a}\\over{b}}",
        r"\text{if $y$}",
        "|x|",
        "a==b==c",
    ];
    let bodies = formulas.map(|tex| format!("| {{{{ title }}}} |\n|-|\n| **So:** ${tex}$. |"));
    for (html, tex) in site.contents(bodies.iter().map(String::as_str)).iter().zip(formulas) {
        assert_has(html, &["<th>B</th>", &format!("<strong>So:</strong> {}.", inline(tex))]);
    }
    site.assert_gives(&[
        ("$$\na \\\\ b\n=\nc\n\n- d\n$$", "\\[\na \\\\ b\n=\nc\n\n- d\n\\]</span></p>"),
        ("> - $$\n>   a < b\n>   $$\n> - c", "\\[\n   a &lt; b\n   \\]</span></li>\n<li>c"),
        ("```math\nx_1 * y_1\n```", "display\">\\[\nx_1 * y_1\\]"),
        ("\\begin{align*}\na &= b\n\\end{align*}", "\\[\\begin{align*}\na &amp;= b\n\\end{align*}\\]"),
        ("$`a$b`$", &inline("a$b")),
        ("{% raw %}$x_{{1}}${% endraw %}", &inline("x_{{1}}")),
        ("the $n$th, $ \\alpha $", &format!("{}th, {}", inline("n"), inline(" \\alpha "))),
        ("<div>$x$</div>", &inline("x")),
        ("![a $x<y$](https://example.org/a.png)", "alt=\"a $x&lt;y$\""),
    ]);
}

#[test]
fn money_code_and_addresses_are_not_maths() {
    let site = Site::latest("low: 3\nhigh: 4\nunit: EUR");
    let bodies = [
        "$5-$10, or $5 to $10, or US$3 and CA$4",
        "${{ site.low }}-${{ site.high }} ${{ site.unit }}/${{ site.unit }}",
        "$5-${{ site.high }}",
        "\\$x\\$ and 5 $ or 6 $",
        "$HOME/bin:$PATH and $a->$b",
        "Price ($) and tax ($)",
        "Between $5 and 10$ each, 价格$5，另一个$，",
        "Rated $$ and $$$",
        "$5 for `$x`",
        "    $x$\n\n```\n$$x$$\n```\n<pre>$x$</pre>",
        "[a](https://example.org/$a$) https://example.org/$b$/c <a title=\"$c$\">d</a>",
        "- $5\n- 6$",
        "{{ '$x$' }}",
    ];
    for (html, body) in site.contents(bodies).iter().zip(bodies) {
        assert!(!html.contains("<math") && html.contains('$'), "{body}\n{html}");
    }
    assert_has(&site.read("b1.html"), &["$3-$4 $EUR/$EUR"]);
}

#[test]
fn a_header_overrides_the_site() {
    let site = Site::latest("");
    site.post("off.md", "math: false", "$x$")
        .post("tex.md", "math: tex", "$x$")
        .post("on.md", "math: true", "$x$")
        .build();
    assert_eq!(site.read("off.html"), "<p>$x$</p>\n");
    assert_has(&site.read("tex.html"), &[&inline("x")]);
    assert_eq!(site.read("on.html"), "<p><math alttext=\"x\"><mi>x</mi></math></p>\n");
}

#[test]
fn a_formula_that_fails_is_shown_as_typed_with_its_line() {
    let site = Site::latest("markdown: { macros: { loop: '\\loop x' } }");
    site.post("a.md", "title: A", "$$\na\n$$ {{ title }}\n\n$\\nosuch<b$ and\n$\\frac{a$ and\n$\\loop$\n\n$$\nopen");
    assert_has(
        &site.warnings(),
        &["a.md:8:1", "nosuch", "a.md:9:1", "a.md:10:1", "without end", "a.md:12:1", "never closed"],
    );
    assert_has(&site.read("a.html"), &["<code class=\"math-error\">$\\nosuch&lt;b$</code>", "$\\frac{a$"]);
    assert_has(&site.post("a.md", "", "$$\na\n$$\n%%\nb\n%%\n{{ typo }}").fails(&["build"]), &["a.md:10"]);
}

#[test]
fn what_mathjax_and_kramdown_take_is_taken() {
    Site::latest("markdown: { kramdown_dollars: true }").assert_gives(&[
        ("So $$x$$ is.", "<math alttext=\"x\"><mi>"),
        ("$$x$$", "display=\"block\""),
        (r"$L_\text{a_b & c\_d}$", "alttext=\"L_(a_b &amp; c_d)\""),
        (r"$\small{\text{if $x_1$ is}}$", "<msub><mi>x</mi><mn>1</mn></msub>"),
        (r"$$\begin{matrix}\color{red}{a} b & \scriptstyle c \\ \rm d & e\end{matrix}$$", "alttext=\"ab c; d e\""),
        (r"$$\begin{split}a &= b\end{split}$$", "<mtable"),
    ]);
}

#[test]
fn no_depth_of_nesting_stops_the_build() {
    let site = Site::latest("");
    let warnings = |tex: &str| site.post("a.md", "template: false", &format!("$${tex}$$")).warnings();
    let kinds = [("{", "}"), ("\\sqrt ", ""), ("\\frac a", ""), ("\\frac{a}", ""), ("\\left(", "")];
    for (open, close) in kinds {
        let nested = |count: usize| format!("{}x{}", open.repeat(count), close.repeat(count));
        assert_lacks(&warnings(&nested(1_999)), &["limit"]);
        assert_has(&warnings(&nested(2_001)), &["a.md:4", "limit of 2000 commands"]);
    }
    let by_macros = format!("\\def\\a{{{}}}{} x", "\\hat".repeat(100), "\\a".repeat(100));
    assert_has(&warnings(&by_macros), &["limit of 2000 commands"]);
    assert_has(&warnings(&"~".repeat(2_001)), &["limit of 2000 commands"]);
    assert_eq!(warnings(&"{\\alpha^2}".repeat(3_000)), "");
}

#[test]
fn macros_numbers_and_references_work() {
    let site = Site::latest("markdown:\n  macros:\n    RR: '\\mathbb{R}'\n    \\space: ['\\RR^#1', 1]");
    let body = "\\eqref{b} $\\space n$ $\\newcommand{\\twice}[1]{2#1}$ $\\twice\\alpha x$\n\n\
                \\begin{equation}a\\end{equation}\n\n$$b \\label{b}$$\n\n$$c \\tag{*}$$\n\n$$\\boxed{d} \\\\ e$$";
    let [first, second] = &site.contents([body, body])[..] else { panic!() };
    assert_has(
        first,
        &[
            "alttext=\"(2)\"",
            "ℝ^n",
            "alttext=\"2αx\"",
            "<mtext>(1)</mtext>",
            "<mtext>(*)</mtext>",
            "\"d; e\"",
            "border:",
        ],
    );
    let label = first.split_once("href=\"#").unwrap().1.split_once('"').unwrap().0;
    assert_has(first, &[&format!("id=\"{label}\"")]);
    assert_lacks(second, &[label]);

    site.post("plain.md", "", "None.").build();
    assert_eq!(site.edit("config.yml", "{R}", "{Q}").build().rendered, ["b0.html", "b1.html"]);
    assert_has(&site.post("plain.md", "", "$\\eqref{gone}$").warnings(), &["plain.md:4", "not here"]);
}

#[test]
fn titles_summaries_and_contents_stay_readable() {
    let site = Site::latest("");
    site.src("data/a.md", "# The $\\frac{\\alpha}{2}$ rule\n\nSo $x^2 \\le y_{i+1}$.\n\n## On $O(n^2)$");
    site.src(
        "templates/post.html",
        "{{ title }}|{{ summary | striptags }}|{{ toc[0].children[0].title }}|{{ toc[0].children[0].id }}",
    );
    assert_eq!(site.page("a.html"), "The α/2 rule|So x^2 ≤ y_(i+1).|On O(n^2)|on-on2");
    site.src("data/a.md", "$$\n\\hat y\n=\n\\binom{n}{k} \\log n\n$$");
    assert_eq!(
        site.src("templates/post.html", "{{ title }}|{{ summary | striptags }}").page("a.html"),
        "a|yˆ = (n choose k) log n"
    );
}

#[test]
fn formulas_and_comments_work_in_macros_and_filter_blocks() {
    let bodies = [
        "{% filter markdown %}Area $x^2$ %%one\ntwo%% here{% endfilter %}",
        "{% macro area() %}Area $x^2$ here{% endmacro %}{{ area() }}",
        "{% filter upper %}Area $$\nx^2\n$$ %%one\ntwo%% here{% endfilter %}",
    ];
    for html in Site::latest("").contents(bodies) {
        assert_has(&html, &["<msup><mi>x</mi><mn>2</mn></msup>"]);
        assert_lacks(&html.to_lowercase(), &["zq", "\u{2e3a}", "two"]);
    }
}

#[test]
fn a_macros_first_argument_may_be_optional() {
    let with_macro = |usage: &str| format!("$\\newcommand{{\\f}}[2][3]{{#1+#2}} {usage}$");
    Site::latest("").assert_gives(&[
        (&with_macro("\\f{a} b"), "<mn>3</mn><mo>+</mo><mi>a</mi><mi>b</mi>"),
        (&with_macro("\\f[n]{a}"), "<mi>n</mi><mo>+</mo><mi>a</mi>"),
    ]);
}

#[test]
fn latexs_own_brackets_are_maths_only_around_tex() {
    Site::latest("markdown.math: tex").assert_gives(&[
        (r"so \(a_1 * b_2\) and", &inline("a_1 * b_2")),
        ("\\[\nx = y\n\\]", "math display"),
        (r"see \[1\], file\(s\) and `\(x^2\)`", r"see [1], file(s) and <code>\(x^2\)</code>"),
    ]);
    assert_eq!(Site::latest("markdown.math: false").markdown(r"\(x^2\)"), "<p>(x^2)</p>\n");
}

#[test]
fn what_math_core_lacks_is_drawn_with_styles_or_reported() {
    let site = Site::latest("");
    site.assert_gives(&[
        (r"$\cancel{x}$", "background:linear-gradient(to top left"),
        (r"$\boxed{x}$", "border:0.05em solid"),
        (r"$\color{#1f77b4}x$", "color:#1f77b4"),
        (r"$\textcolor{teal}{x}y$", "color:teal"),
        (r"$$\begin{aligned}a\\[4pt]b\end{aligned}$$", "padding-bottom:0.4em"),
        (r"$$\begin{array}{c}a\\\hline\end{array}$$", "border-bottom:0.05em solid"),
        (r"$$x\tag{$\ast$}$$", "(∗)"),
        (r"$\boldsymbol{0}$", "𝟎"),
        (r"$\widetilde{ab}$", "\u{303}"),
    ]);
    // A switch ends with its cell, and swallows no row.
    assert_eq!(site.markdown(r"$$\begin{matrix}\bf a&b\\c&d\end{matrix}$$").matches("<mtd").count(), 4);
    site.post("a.md", "", r"$\color{red;top:0}x$ $\enclose{spiral}{x}$");
    assert_has(&site.warnings(), &["is not a colour", "`spiral`"]);
    assert_has(&Site::scaffold().page("css/style.css"), &["mtd {"]);
}
