//! Hexo sites.

use super::{assert_urls, imported_with};
use crate::harness::{Site, assert_has, assert_lacks};

const POST: (&str, &str) = (
    "source/_posts/Green Tea.md",
    "title: 'Café: Time'\ndate: 2020/3/4 5:06\nabbrlink: 7f\ntags: [Node.js, Ünï]\ncategories: [Hot Drinks, Tea]\n---\nText",
);

fn imported(config: &str, files: &[(&str, &str)]) -> Site {
    imported_with("hexo", ("_config.yml", &format!("url: https://old.example\n{config}")), files)
}

#[test]
fn each_setting_keeps_its_urls() {
    for (config, urls) in [
        (
            "",
            "/2020/03/04/Green%20Tea/ /tags/Node-js/ /tags/Uni/ /categories/Hot-Drinks/ /categories/Hot-Drinks/Tea/ \
             /archives/ /archives/2020/ /archives/2020/03/ /atom.xml",
        ),
        ("permalink: :category/:i_month/:post_title.html", "/Hot-Drinks/Tea/3/cafe-time.html"),
        ("permalink: p/:abbrlink/\nfeed: { type: rss2, path: feed.xml }", "/p/7f/ /feed.xml"),
        ("filename_case: 1\ntag_dir: t\ncategory_map: { Tea: cha }", "/t/node-js/ /categories/hot-drinks/cha/"),
        ("index_generator: { path: blog }\narchive_generator: { daily: true }", "/blog/ /archives/2020/03/04/"),
    ] {
        assert_urls(&imported(config, &[POST]), urls);
    }
}

#[test]
fn pages_drafts_and_later_pages_keep_their_places() {
    let site = imported(
        "per_page: 1\nskip_render: README.md",
        &[
            POST,
            ("source/_posts/b.md", "---\ndate: 2020-03-05\npermalink: own/\n---\n"),
            ("source/_posts/locked.md", "---\ndate: 2020-03-05\npassword: x\n---\nSecret"),
            ("source/_drafts/idea.md", "Secret"),
            ("source/about/index.md", "---\ntitle: Me\ndate: 2020-01-01\n---\nMine"),
            ("source/tags/index.md", "---\ntype: tags\n---\n"),
            ("source/README.md", "As it is"),
        ],
    );
    assert_urls(&site, "/own/ /about/ /README.md /page/2/ /archives/page/2/ /archives/2020/03/page/2/");
    assert_has(&site.read("tags/index.html"), &["/tags/Node-js/"]);
    assert_lacks(&site.read("atom.xml"), &["Mine"]);
    site.output().values().for_each(|bytes| assert_lacks(&String::from_utf8_lossy(bytes), &["Secret"]));
}

#[test]
fn tags_become_markdown_or_snippets() {
    let post = "---\ndate: 2021-01-01\n---\none\ntwo {% post_link 'Green Tea' %} {% asset_link a.pdf The map %}\n\n\
        {% blockquote A Poet https://poems.example/ Odes %}\nSaid *so*\n{% endblockquote %}\n\n\
        {% codeblock Sample lang:text first_line:5 mark:6 %}\n{{ a }}\nb\n{% endcodeblock %}\n\n\
        ``` text notes.txt\n{% if %}\n```\n\n{% include_code lang:text from:2 x.txt %}\n\n\
        {% note warning %}\nMind the **step**\n{% endnote %}\n\n{% raw %}{{ shown }}{% endraw %}\n\n\
        <div>{% asset_link a.pdf Inside %} \\(n\\)</div>\n```text\n<b>\n```\n";
    let site = imported(
        "post_asset_folder: true",
        &[
            POST,
            ("source/_posts/a.md", post),
            ("source/_posts/a/a.pdf", ""),
            ("source/downloads/code/x.txt", "1\n22\n"),
        ],
    );
    assert_has(
        &site.page("2021/01/01/a/index.html"),
        &[
            "one<br />\ntwo <a href=\"/2020/03/04/Green%20Tea/\">Café: Time</a>",
            "<a href=\"/2021/01/01/a/a.pdf\">The map</a>",
            "<p>Said <em>so</em></p>\n<p>— A Poet, <a href=\"https://poems.example/\">Odes</a>",
            "data-line=\"5\">{{ a }}\n</span><span class=\"line hl\" data-line=\"6\">b",
            "<figcaption>notes.txt</figcaption>",
            "{% if %}",
            "<code class=\"language-text\">22",
            "<div class=\"old-note\">\n<p>Mind the <strong>step</strong></p>",
            "<p>{{ shown }}</p>",
            "a.pdf\">Inside</a> <math alttext=\"n\">",
            "language-text\">&lt;b&gt;",
        ],
    );
}

#[test]
fn a_control_character_in_a_link_leaves_it_text() {
    let site = imported("", &[("source/a.md", "[a](https://a.example/\u{1})")]);
    assert_has(&site.page("a.html"), &["[a](<a href=\"https://a.example/\">"]);
}

#[test]
fn containers_become_boxes() {
    let post =
        "title: Boxes\ndate: 2020-01-02\n---\nAbove\n:::warning A <b>\n*Mind*\n:::\nBelow\n\n```\n:::info\n```\n";
    let packages = r#"{"dependencies": {"hexo-renderer-markdown-it": "7"}}"#;
    let site = imported("", &[("package.json", packages), ("source/_posts/boxes.md", post)]);
    assert_urls(&site, "/2020/01/02/boxes/");
    let expected = [
        "callout markdown-alert-warning\"><div class=\"callout-title\">A &lt;b&gt;",
        "<em>Mind</em></p>\n</div>\n<p>Below",
        ":::info",
    ];
    assert_has(&site.read("2020/01/02/boxes/index.html"), &expected);
}

#[test]
fn a_post_near_midnight_keeps_its_day_in_utc_too() {
    let site = imported("timezone: Asia/Taipei", &[("source/_posts/late.md", "date: 2020-03-01 02:00:00\n---\n")]);
    assert_has(&site.page("2020/02/29/late/index.html"), &["url=", "/2020/03/01/late/"]);
}

#[test]
fn headings_keep_their_ids() {
    let post = "date: 2020-01-02\n---\n## Using C#\n\n## plain words\n\nNode.js *now*\n---\n\n## Using C# ##\n\n```\n## Code\n```";
    let site = imported("", &[("source/_posts/a.md", post)]);
    assert_has(
        &site.page("2020/01/02/a/index.html"),
        &[
            "id=\"Using-C\">Using C#<",
            "id=\"Using-C-1\">Using C#<",
            "id=\"Node-js-now\">Node.js <em>now</em><",
            "## Code\n",
        ],
    );
    assert_has(&site.read("_src/data/posts/2020-01-02-a.md"), &["## plain words\n"]);
}

#[test]
fn a_new_post_gets_its_own_folder_into_its_url() {
    let post = "date: 2020-01-02\n---\n";
    let paths = ["Tea/a", "Tea/b", "Tea/c", "Cake/d", "e", "f"].map(|name| format!("source/_posts/{name}.md"));
    let site = imported("", &paths.each_ref().map(|path| (path.as_str(), post)));
    site.post("Bread/2021-03-04-g.md", "", "").post("posts/2021-03-04-h.md", "", "");
    assert_urls(&site, "/2020/01/02/Tea/a/ /2020/01/02/Cake/d/ /2020/01/02/e/ /2021/03/04/Bread/g/ /2021/03/04/h/");
}

#[test]
fn a_themes_cover_and_comments_come_along() {
    let post = "date: 2020-01-02\ncoverImage: https://pictures.example/a.png\n---\n";
    let theme = ("_config.next.yml", "disqus: { enable: true, shortname: teapot }");
    let site = imported("theme: next", &[("source/_posts/a.md", post), theme]);
    assert_has(&site.page("2020/01/02/a/index.html"), &["teapot", "src=\"https://pictures.example/a.png\""]);
}

#[test]
fn other_renderers_keep_their_heading_ids_too() {
    for (renderer, ids) in
        [("kramed", ["1-Node-js", "a-b"]), ("markdown-it", ["1-Node-js", "a-b"]), ("pandoc", ["node.js", "a...b"])]
    {
        let packages = format!("{{\"dependencies\": {{\"hexo-renderer-{renderer}\": \"1\"}}}}");
        let post = "date: 2020-01-02\n---\n## 1. Node.js\n\n## a...b";
        let page =
            imported("", &[("source/_posts/a.md", post), ("package.json", &packages)]).page("2020/01/02/a/index.html");
        ids.iter().for_each(|id| assert_has(&page, &[&format!("id=\"{id}\"")]));
    }
}
