//! What kramdown and Liquid made of a Jekyll post.

use super::{ADDRESS, import};
use crate::harness::{Site, assert_has, assert_lacks};

/// Each sample is a post of its own.
fn assert_shows(samples: &[(&str, &[&str])], more: &[(&str, &str)]) {
    let site = Site::scaffold();
    let post =
        |(index, (text, _)): (usize, &(&str, _))| (format!("{index}.md"), format!("---\ntitle: T\n---\n{text}\n"));
    let posts: Vec<_> = samples.iter().enumerate().map(post).collect();
    let files: Vec<_> = posts.iter().map(|(path, text)| (&**path, &**text)).collect();
    import(&site, "jekyll", &[&[ADDRESS], &*files, more].concat());
    site.ok(&["build"]);
    for (index, (_, expected)) in samples.iter().enumerate() {
        let page = site.read(&format!("{index}.html"));
        let body = &page[page.find("<article").unwrap()..page.find("</article>").unwrap()];
        assert_has(body, expected);
        assert_lacks(body, &["{%", "unseen"]);
    }
}

#[test]
fn kramdowns_own_syntax_reads_as_it_did() {
    assert_shows(
        &[
            ("* unseen\n{:toc}\n\n## Head\n{: #own}", &["<a href=\"#own\">Head</a>", "<h2 id=\"own\">"]),
            ("[a](https://a.example/b c){:target=\"_blank\"}", &["href=\"https://a.example/b%20c\" target=\"_blank\""]),
            ("![i](https://a.example/i.png){: width=\"20\" .left}", &["width=\"20\" class=\"left\">"]),
            ("[a](https://a.example/f(b, c\\))", &["href=\"https://a.example/f(b,%20c)\">a</a>"]),
            ("[a](https://a.example/b [1].png)", &["href=\"https://a.example/b%20%5B1%5D.png\">a</a>"]),
            ("## Using C#\n{: #own}", &["<h2 id=\"own\">Using C#</h2>"]),
            ("## Closed ##\n{: #shut}", &["<h2 id=\"shut\">Closed</h2>"]),
            ("Words\n{: .lead}", &["<div class=\"lead\">\n<p>Words</p>"]),
            ("> Mind\n{: .prompt-tip }", &["markdown-alert-tip"]),
            ("**Note:**this", &["<strong>Note:</strong>this"]),
            ("<p markdown=\"1\">**Note:**this</p>", &["<strong>Note:</strong>this"]),
            ("<div>{{ '**Note:**this' | markdownify }}</div>", &["<strong>Note:</strong>this"]),
            ("<div markdown=\"1\">\n    **in**\n</div>\n*after*", &["<strong>in</strong>", "<em>after</em>"]),
            ("<div>\n\n    *raw*\n\n</div>\n## Next", &["<div>\n*raw*\n</div>", ">Next</h2>"]),
            ("| a | b |\n| c | d |", &["<td>a</td>", "<td>d</td>"]),
            ("{::comment}unseen{:/comment}\nHTML\n\n*[HTML]: A <b>", &["<abbr title=\"A &lt;b&gt;\">HTML</abbr>"]),
            ("So $$a_b$$ holds", &["So <math alttext=\"a_b\"><msub>"]),
            ("$$\\mit x \\label{eq:a_b}$$\n\nSee (\\ref{eq:a_b}).", &["See <math", "eq:a-b\"><mtext>(1)"]),
            ("$\\left\\[\\LaTeX\\right\\]$", &["alttext=\"[LaTeX]\""]),
            ("`a{: .b}`\n\n```\nc\n{: .d}\n```", &["a{: .b}", "c\n{: .d}"]),
            ("{% highlight text %}\na\n{% endhighlight %}\n*after*", &["</pre>\n<p><em>after</em></p>"]),
        ],
        &[],
    );
}

#[test]
fn includes_and_lookups_are_worked_out() {
    assert_shows(
        &[
            ("{{ site.data.team.lead | upcase }} {{ site.data.team['size'] | plus: 1 }}", &["ONE 4"]),
            ("{% for x in site.data.team.all %}{{ forloop.index }}{{ x }}{% endfor %}", &["1p2q"]),
            ("{% if site.data.team.is_open %}unseen{% else %}shut{% endif %}", &["shut"]),
            ("{% assign w = 'A' %}{% include note.html text=w %}", &["<b>A</b>"]),
            ("{% capture c %}Long{% endcapture %}{% include themes.html caption=c %}", &["old-themes", "Long"]),
            ("{% include again.html %}", &["old-again"]),
        ],
        &[
            ("_data/team.yml", "lead: One\nsize: 3\nall: [p, q]\nis_open: no"),
            ("_includes/note.html", "{% if include.text %}<b>{{ include.text }}</b>{% endif %}"),
            ("_includes/again.html", "{% include again.html %}{% include again.html %}"),
        ],
    );
}

#[test]
fn braces_that_belong_to_no_element_stay_text() {
    assert_shows(
        &[
            ("It gives {:ok, pid} and prints {:.2f}", &["It gives {:ok, pid} and prints {:.2f}"]),
            ("$$a\\text{:}b$$", &["<mtext>:</mtext>"]),
            ("It costs $5 \\*per seat\\* or $6", &["$5 *per seat* or $6"]),
        ],
        &[],
    );
}

#[test]
fn liquid_gives_rubys_values() {
    assert_shows(
        &[
            ("={{ 'a,b,c' | split: ',' | slice: 1, 2 | join: '+' }}={{ 'tea' | slice: -1 }}=", &["=b+c=a="]),
            ("={{ 'abcdefghij' | truncate: 5, '' }}=", &["=abcde="]),
            ("={{ 'a,,b,,' | split: ',' | size }}={{ ' a  b' | split: ' ' | size }}=", &["=3=2="]),
            ("{% if nil == empty %}unseen{% endif %}{% if nil == blank %}blank{% endif %}", &["<p>blank</p>"]),
            ("{% assign n = 7 %}={% for n in (1..2) %}{{ n }}{% endfor %}={{ n }}=", &["=12=7="]),
        ],
        &[],
    );
}

#[test]
fn no_liquid_is_dropped_without_a_word() {
    let post = "---\n---\n{% if site.posts.size > 0 %}Thanks{% endif %}\n{% assign n = site.posts.size %}\n\
        {% for p in site.posts %}* {{ p.title }}{% endfor %}\n{% for p in site.posts %}{{ p.url }}{% endfor %}\n\
        {% tabs %}one{% else %}two{% endtabs %}";
    let site = Site::scaffold();
    let report = import(&site, "jekyll", &[ADDRESS, ("_posts/2020-01-01-a.md", post)]).stderr;
    assert_has(
        &report,
        &["a.md:3:1 (it needs", "a.md:5:1 (`post-list`", "a.md:6:1 (it needs", "a.md:7:1 (Liquid that"],
    );
    assert_lacks(&report, &["a.md:4"]);
    assert_lacks(&site.page("2020/01/01/a.html"), &["{% else %}"]);
}
