//! Templates in `_markup/`, and a post's `links` and `images`.

use crate::book::jpeg;
use crate::harness::{POST_ROUTE, Site, assert_has, assert_lacks};

const KINDS: [&str; 6] = ["link", "image", "heading", "code", "table", "callout"];

fn with_hook(kind: &str, template: &str) -> Site {
    let site = Site::latest("");
    site.src(&format!("templates/_markup/{kind}.html"), format!("{template}\n"));
    site
}

#[test]
fn hooks_that_print_html_change_nothing() {
    let site = Site::scaffold();
    site.src("data/a.jpg", jpeg(600, 40)).post("other.md", "title: Other", "## Part\n\nSee [own](#part) $x^2$.");
    site.post(
        "all.md",
        "date: 2020-01-01",
        "# The *title*\n\n[TOC]\n\nA [link *with* `code`](other.md#part \"T\"), [[other]], https://a.org[^1] and ![x](a.jpg).\n\n\
         ![Alone](a.jpg)\n\n![Figure](a.jpg \"Caption\")\n\n[![In](a.jpg \"C\")](other.md)\n\n![[a.jpg|50]]\n\n![](f.mp4)\n\n\
         ## Sum $a<b$\n\n| a | |\n|:-|-:|\n| [x](other.md) $y$ | 2 |\n\n> [!tip]- *Mind*\n> - [ ] this\n>\n> $$z$$\n\n\
         ```rust title=\"m.rs\" linenos\nfn a() {}\n```\n\n- ```mermaid\n  graph\n  ```\n\n![[other]]\n\n[^1]: [n](other.md)",
    );
    site.build();
    let usual = site.output();
    for kind in KINDS {
        site.src(&format!("templates/_markup/{kind}.html"), "{{ html }}\n");
    }
    site.build();
    crate::harness::assert_same_files(&site.output(), &usual, "from a site without hooks");
}

#[test]
fn a_link_hook_sees_where_the_link_leads_and_reaches_feeds() {
    let site = with_hook(
        "link",
        "<a href=\"{{ href }}\">{{ text }}|{{ plain_text }}|{{ is_external }}|{{ target.title if target }}|{{ page.title }}</a>",
    );
    site.src("config.yml", "url: https://example.org/blog").post("far.md", "title: Far", "## X");
    site.src("routes.rhai", format!("{POST_ROUTE}site.route(#{{ url_pattern: \"rss.xml\", template: \"rss.xml\", vars: #{{ posts: site.data.posts }} }});"));
    site.assert_gives(&[
        ("[*a* < b](far.md#x).", "<p><a href=\"/blog/far.html#x\"><em>a</em> &lt; b|a &lt; b|false|Far|B</a>.</p>"),
        ("[[far]]", "Far|Far|false|Far|B"),
        ("https://a.org/?a&b", "href=\"https://a.org/?a&amp;b\">https://a.org/?a&amp;b|https://a.org/?a&amp;b|true||B"),
        ("[a](https://example.org/blog/far.html)", "a|a|false|Far|B"),
        ("[a](https://example.org/blogs/)", "a|a|true||B"),
        ("<a href=\"x\">raw</a>", "<a href=\"x\">raw</a>"),
    ]);
    site.post("dated.md", "title: Dated\ndate: 2020-01-01", "[a](far.md)");
    assert_has(&site.page("rss.xml"), &["https://example.org/blog/far.html", "a|a|false|Far|Dated"]);
}

#[test]
fn each_hook_sees_the_values_of_its_node() {
    let site = with_hook("code", "<x-code>{{ lang }} {{ options | tojson }} {{ code }}</x-code>");
    site.src("templates/_markup/code-csv.html", "<p>{{ code.split(',') | length }} cells</p>")
        .src("templates/_markup/table.html", "<dl>{% for row in rows %}<dt>{{ head[1].text }} {{ row[1].text }} {{ row[1].align }}{% endfor %}</dl>")
        .src("templates/_markup/callout.html", "<aside>{{ kind }} {{ title }} {{ folds }} {{ is_open }} {{ body }}</aside>")
        .src("templates/_markup/image.html", "{% if is_block %}<figure>{% endif %}{{ src }} {{ alt }} {{ width }} {{ file.name if file }}{% if is_block %}</figure>{% endif %}")
        .src("data/a.jpg", jpeg(60, 40));
    site.assert_gives(&[
        (
            "```Rust title=\"a b\" wide n=2\n<&>\n```",
            "<x-code>rust {\"title\":\"a b\",\"n\":2,\"wide\":true} &lt;&amp;&gt;\n</x-code>",
        ),
        ("```csv\na,b\n```", "<p>2 cells</p>"),
        ("a | *b*\n--|-:\n1 | `2`", "<dt><em>b</em> <code>2</code> right"),
        ("> [!tip]- *T*\n> B", "<aside>tip <em>T</em> true false <p>B</p></aside>"),
        ("::: note\nB\n:::", "<aside>note Note false true <p>B</p></aside>"),
        ("x ![A|30](a.jpg)", "<p>x /a.jpg A 30 a.jpg</p>"),
        ("x\n\n![[a.jpg]]", "</p>\n<figure>/a.jpg a 60 a.jpg</figure>"),
    ]);
}

#[test]
fn what_a_heading_hook_adds_stays_out_of_the_contents_and_gets_no_second_anchor() {
    let site =
        with_hook("heading", "<h{{ level }} id=\"{{ id }}\">{{ text }} <a href=\"#{{ id }}\">¶</a></h{{ level }}>");
    site.src("templates/post.html", "{{ toc[0].title }}; {{ content | readable_html }}");
    assert_eq!(site.markdown("## A *b*"), "A b; <h2 id=\"a-b\">A <em>b</em> <a href=\"#a-b\">¶</a></h2>\n");
}

#[test]
fn editing_a_hook_renders_only_the_bodies_with_such_a_node() {
    let site = Site::latest("");
    site.post("plain.md", "", "Text").post("rust.md", "", "```rust\na\n```").post("c.md", "", "```c\na\n```").build();
    for (name, rendered) in [("code-rust", &["rust.html"][..]), ("code", &["c.html"]), ("table", &[])] {
        for text in ["<hr>{{ html }}", "<br>{{ html }}"] {
            assert_eq!(site.src(&format!("templates/_markup/{name}.html"), text).build().rendered, rendered);
        }
    }
    site.assert_clean(&[]);
}

#[test]
fn a_hook_does_not_apply_to_itself_and_its_faults_name_both_files() {
    let site = with_hook("link", "({{ ('[in](' ~ href ~ ')') | markdown | trim }})");
    assert_has(&site.markdown("[a](https://b.org)"), &["(<p><a href=\"https://b.org\">in</a></p>)"]);
    site.src("templates/_markup/link.html", "\n{{ page.titel }}");
    assert_has(&site.fails(&["build"]), &["_markup/link.html:2", "body.md:4", "did you mean `title`?"]);
}

#[test]
fn a_file_that_a_hook_does_not_show_is_not_published() {
    let site = with_hook("image", "{{ file.resize(width=20).url }}");
    site.src("data/a.jpg", jpeg(600, 40)).markdown("![](a.jpg)");
    assert_eq!(site.output().keys().filter(|path| path.contains("a.")).count(), 1, "{:?}", site.output().keys());
}

#[test]
fn a_post_lists_its_links_and_images_unless_its_header_has_such_keys() {
    let site = Site::latest("");
    site.src("templates/post.html", "{{ links | tojson }} {{ images | tojson }}").src("data/a.jpg", jpeg(60, 40));
    site.post("own.md", "links: [x]\nimages: y", "[a](b)");
    let html = site
        .markdown("[*O*](own.md)[^1] <a href='https://a.org'>A</a> ![P](a.jpg) {{ links | default('') }}\n\n[^1]: N");
    assert_has(&html, &[r#"[{"href":"/own.html","text":"O","is_external":false,"target":{"data_id":"own""#]);
    assert_has(
        &html,
        &[r#""text":"A","is_external":true,"target":null}] [{"src":"/a.jpg","alt":"P","width":60,"height":40}]"#],
    );
    assert_lacks(&html, &["#fn"]);
    assert_eq!(site.read("own.html"), r#"["x"] "y""#);
}

#[test]
fn a_fence_can_opt_in_to_jinja() {
    Site::latest("version: 1.2<3").assert_gives(&[
        (
            "```text jinja\nget v{{ site.version }} $a$ %%b%%\n{% if false %}\nno\n{% endif %}\n```",
            "get v1.2&lt;3 $a$ %%b%%\n</code>",
        ),
        ("```text jinja\n{% raw %}{{ a }}{% endraw %}\n```", "{{ a }}"),
        ("```jinja\n{{ a }}\n```", "{{"),
        ("```text title=jinja\n{{ a }}\n```", "{{ a }}"),
    ]);
}
