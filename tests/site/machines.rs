//! What the built-in templates write for crawlers, feed readers and link previews.

use serde_json::{Value, json};

use crate::book::jpeg;
use crate::harness::*;
use crate::look::blog;

fn linked_data(html: &str) -> Value {
    let script = html.split_once("application/ld+json\">").unwrap().1.split_once("</script>").unwrap().0;
    serde_json::from_str(script).unwrap()
}

#[test]
fn a_page_describes_itself_and_its_words_stay_text() {
    let site = blog("author: Ada\nimage: /site.jpg");
    site.src("assets/site.jpg", jpeg(8, 8)).src("data/a b.jpg", jpeg(8, 8));
    site.post("2024-01-02-named.md", "title: '</script> \"A\" & B'\nimage: a b.jpg", "1 < 2 & \"so\" on")
        .post("first.md", "", "Text.\n\n![](a%20b.jpg)")
        .post("none.md", "", "Text.");
    let html = site.page("named.html");
    let picture = "<meta property=\"og:image\" content=\"https://example.org/blog/a%20b.jpg\">";
    assert_has(&html, &[picture, "summary_large_image", "canonical\" href=\"https://example.org/blog/named.html\""]);
    let data = linked_data(&html);
    assert_eq!(data["@type"], "BlogPosting");
    assert_eq!(data["headline"], "</script> \"A\" & B");
    assert_eq!(data["description"], "1 < 2 & \"so\" on");
    assert_eq!(data["author"], json!([{ "@type": "Person", "name": "Ada" }]));
    assert_has(&site.read("first.html"), &[picture]);
    assert_eq!(linked_data(&site.read("none.html"))["image"], "https://example.org/blog/site.jpg");
    assert_eq!(linked_data(&site.read("index.html"))["@type"], "WebSite");
}

#[test]
fn absolute_url_takes_a_url_a_path_or_a_post() {
    let site = blog("");
    site.post("a.md", "", "");
    let printed = site.print(
        "{% for it in [site.data.a, site.data.a.url, '/a.html', 'a.html#x', 'https://b.example/c'] %}{{ it | absolute_url }} {% endfor %}",
    );
    let page = "https://example.org/blog/a.html";
    assert_eq!(printed, format!("{page} {page} {page} {page}#x https://b.example/c "));
}

#[test]
fn a_feed_has_full_addresses_and_can_be_a_tags_or_a_categorys() {
    let site = blog("");
    let routes = site.read("_src/routes.rhai").replace("// site.route(", "site.route(");
    site.src(
        "routes.rhai",
        routes + "site.route(#{ url_pattern: \"<data_id>/atom.xml\", template: \"atom.xml\", data: site.data.subs });",
    );
    site.src("data/walks/heron.jpg", jpeg(600, 400))
        .post("walks/2024-01-02-a.md", "title: Heron\ntags: [birds]", "![](heron.jpg) [b](../b.md) \u{1}")
        .post("b.md", "title: Other\ndate: 2024-01-03", "");
    site.build();
    for feed in ["atom.xml", "rss.xml", "tags/birds/atom.xml", "walks/atom.xml"] {
        let xml = site.read(feed);
        assert_has(&xml, &["srcset=&quot;https://example.org/blog/derived/", "w, https://example.org/blog/derived/"]);
        assert_lacks(&xml, &["=&quot;/", "\u{1}"]);
        assert_eq!(xml.contains("<title>Other"), !feed.contains('/'), "{feed}");
    }
    assert_has(&site.read("tags/birds/index.html"), &["href=\"/blog/tags/birds/atom.xml\""]);
    assert_has(&site.read("walks/index.html"), &["href=\"/blog/walks/atom.xml\""]);
}

#[test]
fn the_sitemap_leaves_out_what_is_not_for_crawlers() {
    let site = blog("");
    site.post("a.md", "aliases: [/old/]", "").post("thanks.md", "sitemap: false", "").post("404.md", "", "");
    site.post("hidden.md", "sitemap: no", "");
    assert_has(&site.page("sitemap.xml"), &["<loc>https://example.org/blog/a.html</loc>"]);
    assert_lacks(&site.read("sitemap.xml"), &["old", "thanks", "hidden", "404"]);
    assert_has(&site.read("robots.txt"), &["Sitemap: https://example.org/blog/sitemap.xml"]);
}

#[test]
fn a_sitemap_past_the_limit_becomes_an_index_of_its_parts() {
    let site = blog("count: 50001");
    site.src(
        "templates/sitemap.xml",
        "<urlset>{% for n in range(site.count) %}<url><loc>https://example.org/{{ n }}</loc></url>{% endfor %}</urlset>",
    );
    assert_has(&site.page("sitemap.xml"), &["<sitemapindex", "https://example.org/blog/sitemap-2.xml"]);
    assert_eq!(site.read("sitemap-1.xml").matches("<url>").count(), 50_000);
    assert_eq!(site.read("sitemap-2.xml"), "<urlset><url><loc>https://example.org/50000</loc></url></urlset>");
    site.edit("config.yml", "50001", "50002").build();
    assert_has(&site.read("sitemap-2.xml"), &["/50001<"]);
    assert_eq!(site.edit("config.yml", "50002", "50000").build().pruned, ["sitemap-1.xml", "sitemap-2.xml"]);
}

#[test]
fn without_a_url_the_build_says_once_what_is_not_valid() {
    let site = Site::scaffold();
    site.edit("config.yml", "url: https://example.com", "");
    for _ in 0..2 {
        let warnings = site.build_with(&[]).warnings;
        assert_eq!(warnings.len(), 1);
        assert_has(&warnings[0], &["no `url`", "feeds and the sitemap"]);
    }
    assert_lacks(&site.read("about.html"), &["canonical", "og:url"]);
    assert_eq!(site.build_with(&["--base-url", "https://example.org"]).warnings, [""; 0]);
}
