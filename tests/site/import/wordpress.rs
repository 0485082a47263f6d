//! WordPress exports.

use super::{assert_outputs, import, old_site};
use crate::harness::{Site, assert_has, assert_lacks};

pub fn export(items: &[String]) -> String {
    format!(
        "\n<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <rss xmlns:wp=\"http://wordpress.org/export/1.2/\" xmlns:dc=\"http://purl.org/dc/elements/1.1/\" \
         xmlns:content=\"http://purl.org/rss/1.0/modules/content/\" \
         xmlns:excerpt=\"http://wordpress.org/export/1.2/excerpt/\"><channel>\n\
         <title>Tea &amp;amp; cake</title><link>https://old.example/blog</link><wp:wxr_version>1.2</wp:wxr_version>\
         <wp:category><wp:category_nicename>tea</wp:category_nicename><wp:category_parent>food</wp:category_parent>\
         </wp:category>\n{}</channel></rss>",
        items.join("\n")
    )
}

pub fn export_of(content: &str) -> String {
    export(&[item(1, "post", "publish", "/a/", "", content)])
}

pub fn item(id: u32, kind: &str, status: &str, link: &str, more: &str, content: &str) -> String {
    format!(
        "<item><title>Item {id}</title><link>https://old.example/blog{link}</link><wp:post_id>{id}</wp:post_id>\
         <wp:post_type>{kind}</wp:post_type><wp:status>{status}</wp:status>{more}\
         <excerpt:encoded></excerpt:encoded><content:encoded><![CDATA[{content}]]></content:encoded></item>"
    )
}

#[test]
fn posts_pages_and_drafts_keep_their_places() {
    let site = Site::scaffold();
    let details = "<wp:post_name>%e8%8c%b6</wp:post_name><wp:post_date>2015-06-07 01:30:00</wp:post_date>\
        <wp:post_date_gmt>2015-06-06 17:30:00</wp:post_date_gmt><dc:creator>admin</dc:creator>\
        <category domain=\"category\" nicename=\"tea\">Green tea</category>\
        <category domain=\"post_tag\" nicename=\"hot\">Hot</category>\
        <wp:postmeta><wp:meta_key>_wp_old_slug</wp:meta_key><wp:meta_value>cha</wp:meta_value></wp:postmeta>";
    let xml = export(&[
        item(1, "post", "publish", "/2015/06/%e8%8c%b6/", details, "Leaves\u{b}"),
        item(2, "page", "publish", "/about/team/", "<wp:post_name>team</wp:post_name>", "Team"),
        item(3, "post", "draft", "/?p=3", "<wp:post_date>0000-00-00 00:00:00</wp:post_date>", "Secret"),
        item(4, "post", "publish", "/locked/", "<wp:post_password>x</wp:post_password>", "Secret"),
        item(5, "post", "trash", "/gone/", "", "Secret"),
        item(6, "post", "publish", "/?p=6", "<wp:post_name>..%2f..%2f..%2fout</wp:post_name>", "Plain"),
        item(7, "attachment", "inherit", "/photo/", "", ""),
        item(8, "product", "publish", "/shop/", "", ""),
    ]);
    let run = import(&site, "wordpress", &[("export.xml", &xml)]);
    assert_has(&run.stderr, &["export.xml:8", "password", "export.xml:10", "?p=6", "wp-content/uploads", "`product`"]);
    assert_has(
        &site.page("2015/06/茶/index.html"),
        &["<p>Leaves</p>", "Tea &amp; cake", "June 7, 2015", "#Hot", "Green tea"],
    );
    assert_has(&site.read("_src/data/food/tea/2015-06-07-茶.html"), &["2015-06-07T01:30:00+08:00"]);
    assert_has(&site.read("2015/06/cha/index.html"), &["/blog/2015/06/%E8%8C%B6/"]);
    assert_outputs(
        &site,
        &["about/team/index.html", "out/index.html", "_src/data/item-3.html", "_src/data/item-4.html"],
    );
    site.output().values().for_each(|bytes| assert_lacks(&String::from_utf8_lossy(bytes), &["Secret"]));
}

#[test]
fn implied_paragraphs_and_shortcodes_become_html() {
    let site = Site::bare();
    let classic = "One <em>line</em>\nand {{ two }}\n\nNext [sic]\n<!--more-->\n<ul>\n<li>Item</li>\n</ul>\n\
        <pre>a\n\n[b c=1]</pre>\n<blockquote>Said</blockquote>\n\
        [caption id=\"a\"]<img src=\"/a.png\" /> A cup[/caption]\n\n[gallery]\n\n[code]\nx &lt; y\n\nz\n[/code]\n\n\
        [audio https://old.example/a.mp3]";
    let blocks = "<!-- wp:paragraph -->\n<p>One\nline</p>\n<!-- /wp:paragraph -->";
    let xml = export(&[item(1, "post", "publish", "/a/", "", classic), item(2, "post", "publish", "/b/", "", blocks)]);
    let run = import(&site, "wordpress", &[("export.xml", &xml)]);
    assert_has(&run.stderr, &["export.xml:19:1", "[gallery]"]);
    assert_has(&run.stderr, &["tags that stay as text (1)"]);
    assert_has(
        &site.page("a/index.html"),
        &[
            "<p>One <em>line</em><br>\nand {{ two }}</p>",
            "<p>Next [sic]</p>\n<!-- more -->\n<ul>\n<li>Item</li></ul>",
            "<pre>a\n\n[b c=1]</pre>",
            "<blockquote>\n<p>Said</p>\n</blockquote>",
            "<img src=\"/a.png\" /><figcaption>A cup</figcaption>",
            "<p>[gallery]</p>",
            "<audio controls",
            "x &lt; y\n\nz",
        ],
    );
    assert_eq!(site.read("b/index.html").trim(), "<p>One\nline</p>");
}

#[test]
fn other_files_are_refused() {
    let site = Site::scaffold();
    old_site(&site, &[("feed.xml", "<rss><channel/></rss>"), ("cut.xml", "<rss>\n<a></b>")]);
    assert_has(&site.fails(&["import", "wordpress", "../old/feed.xml"]), &["not a WordPress export"]);
    assert_has(&site.fails(&["import", "wordpress", "../old/cut.xml"]), &["invalid XML", "cut.xml:2"]);
    assert!(site.has("_src/data/about.html"));
}

#[test]
fn galleries_notes_and_embeds_are_filled_in() {
    let site = Site::scaffold();
    let meta = |key: &str, value: &str| {
        format!("<wp:postmeta><wp:meta_key>{key}</wp:meta_key><wp:meta_value>{value}</wp:meta_value></wp:postmeta>")
    };
    let more = meta("_thumbnail_id", "2") + &meta("footnotes", r#"[{"id":"n1","content":"A note"}]"#);
    let blocks = "<!-- wp:paragraph -->\n<p>Said<sup data-fn=\"n1\"><a href=\"#n1\" id=\"n1-link\">1</a></sup></p>\n\
        <!-- /wp:paragraph -->\n[gallery ids=\"2\" columns=4]\nhttps://youtu.be/abc\n\
        <div class=\"wp-block-columns\"></div>\n<!-- wp:latest-posts /-->\n<!-- wp:footnotes /-->";
    let picture = "<wp:attachment_url>https://old.example/cup.png</wp:attachment_url>".to_owned()
        + &meta("_wp_attachment_image_alt", "A \"cup\"");
    let xml = export(&[
        item(1, "post", "publish", "/a/", &more, blocks),
        item(2, "attachment", "inherit", "/c/", &picture, ""),
    ]);
    let run = import(&site, "wordpress", &[("export.xml", &xml)]);
    assert_has(&run.stderr, &["blocks that have no HTML, and are left out (1)", "`latest-posts`"]);
    assert_has(
        &site.page("a/index.html"),
        &[
            "<meta property=\"og:image\" content=\"https://old.example/cup.png\">",
            "<img src=\"https://old.example/cup.png\" alt=\"A &quot;cup&quot;\" loading",
            "<div class=\"gallery gallery-columns-4\">",
            "youtube-nocookie.com/embed/abc",
            "<li id=\"n1\">A note <a href=\"#n1-link\">",
        ],
    );
    assert_has(&site.read("css/custom.css"), &[".wp-block-columns", ".alignleft", ".gallery"]);
}

#[test]
fn shortcodes_are_read_as_wordpress_read_them() {
    let site = Site::bare();
    let content = "[[audio src=\"a.mp3\"]] [audio src=\"b.mp3\"]No player[/audio] 绿茶很好 caf¤\n\n[code]t[code] = 1[/code]\n\n[codepen_embed]\n\n\
        https://vimeo.com/12345";
    let xml = export(&[item(1, "post", "publish", "/a/", "", content)]);
    let (before, after) = xml.split_once('¤').unwrap();
    old_site(&site, &[("export.xml", "")]);
    std::fs::write(site.beside("old/export.xml"), [before.as_bytes(), b"\xe9", after.as_bytes()].concat()).unwrap();
    assert_has(&site.fails(&["import", "wordpress", "../old/export.xml"]), &["export.xml:5", "not valid UTF-8"]);
    old_site(&site, &[("export.xml", &xml.replace('¤', "é"))]);
    site.ok(&["import", "wordpress", "../old/export.xml"]);
    let page = site.page("a/index.html");
    assert_has(
        &page,
        &["<p>[audio src=\"a.mp3\"] <audio", "b.mp3\"></audio> 绿茶很好 café", "t[code] = 1", "player.vimeo.com"],
    );
}

#[test]
fn a_post_lies_in_the_category_that_its_url_names() {
    let terms = "<category domain=\"category\" nicename=\"art\">Art</category>\
        <category domain=\"category\" nicename=\"news\">News</category><wp:post_date>2020-01-02 00:00:00</wp:post_date>";
    let items = [1, 2, 3].map(|id| item(id, "post", "publish", &format!("/on/news/2020/item-{id}/"), terms, ""));
    let site = Site::scaffold();
    import(&site, "wordpress", &[("export.xml", &export(&items))]);
    site.post("cake/2021-03-04-new.md", "", "").build();
    assert_outputs(&site, &["on/news/2020/item-1/index.html", "on/cake/2021/new/index.html"]);
}
