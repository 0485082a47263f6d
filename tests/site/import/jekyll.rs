//! Jekyll sites.

use super::{ADDRESS, assert_outputs, assert_urls, import};
use crate::harness::{Site, assert_has, assert_lacks};

#[test]
fn each_permalink_style_keeps_its_urls() {
    for (config, post, page) in [
        ("title: T", "blog/news/2020/02/03/Hi-There.html", "about.html"),
        ("permalink: pretty", "blog/news/2020/02/03/Hi-There/index.html", "about/index.html"),
        ("permalink: ordinal", "blog/news/2020/034/Hi-There.html", "about.html"),
        ("permalink: weekdate", "blog/news/2020/W06/Mon/Hi-There.html", "about.html"),
        ("permalink: none", "blog/news/Hi-There.html", "about.html"),
        ("permalink: /:short_year/:i_month/:slug", "20/2/hi-there.html", "about.html"),
        ("collections:\n  posts:\n    permalink: /c/:title/", "c/Hi-There/index.html", "about.html"),
        (
            "defaults:\n- scope: { path: blog, type: posts }\n  values: { permalink: /near/:title/ }\n\
             - scope: { path: '' }\n  values: { permalink: /far/:basename/ }",
            "near/Hi-There/index.html",
            "far/about/index.html",
        ),
    ] {
        let site = Site::scaffold();
        let run = import(
            &site,
            "jekyll",
            &[
                ("_config.yml", &format!("url: https://old.example\n{config}")),
                ("blog/_posts/deep/2020-02-03-Hi There.md", "---\nlayout: post\ncategory: News\ntags: a b\n---\nPost"),
                ("about.md", "---\nlayout: page\ntitle: Us\n---\nPage"),
            ],
        );
        let has_no_route = ["ordinal", "weekdate", "short_year"].iter().any(|part| config.contains(part));
        assert_eq!(run.stderr.lines().count(), usize::from(has_no_route), "{config}");
        assert_has(&site.page(post), &["<p>Post</p>", "<h1>Hi There</h1>", "#a<", "#b<"]);
        assert_has(&site.read(page), &["<p>Page</p>"]);
    }
}

#[test]
fn a_pager_that_only_ends_in_page_keeps_its_urls() {
    let site = Site::scaffold();
    let config = ("_config.yml", "url: https://old.example\npaginate: 1\npaginate_path: /homepage/:num");
    import(&site, "jekyll", &[config, ("_posts/2020-01-01-a.md", ""), ("_posts/2020-01-02-b.md", "")]);
    assert_urls(&site, "/homepage/2/");
}

#[test]
fn liquid_is_translated_or_left_as_text() {
    let site = Site::scaffold();
    let post = "---\ntitle: Tags\n---\n\
        [one]({{ site.baseurl }}{% post_url 2019-01-01-one %}) [doc]({% link files/a b.pdf %})\n\
        ![a]({{ site.baseurl }}/img/a.png) ![b]({{ '/img/a.png' | relative_url }}) {{ site.url }}{{ site.baseurl }}\n\n\
        {% highlight text linenos %}\n{% raw %}{{ in_code }}{% endraw %}\n{% endhighlight %}\n\n\
        {% raw %}{{ shown }} {% if x %}{% endraw %} {% include ad.html %} {{ page.title }}\n\n\
        {% comment %}unseen{% endcomment %}{% post_url 2000-01-01-gone %} `{% raw %}{{ a }}{% endraw %}` {{{ b\n\n\
        <highlight>\n";
    let run = import(
        &site,
        "jekyll",
        &[
            ("_config.yml", "url: https://old.example\nbaseurl: /blog\ntheme: minima\nmarkdown: kramdown"),
            ("_posts/2019-01-01-one.md", "{% include only.html %}"),
            ("_posts/2020-01-01-tags.md", post),
            ("files/a b.pdf", "pdf"),
            ("img/a.png", "png"),
        ],
    );
    assert_has(&run.stderr, &["tags.md:11:45", "tags.md:13:36", "tags.md:15", "one.md:1:1"]);
    let page = site.edit("config.yml", "url:", "images: false\nurl:").page("2020/01/01/tags.html");
    assert_has(
        &page,
        &[
            "<a href=\"/blog/2019/01/01/one.html\">one</a> <a href=\"/blog/files/a%20b.pdf\">doc</a>",
            "<img src=\"/blog/img/a.png\" alt=\"a\" /> <img src=\"/blog/img/a.png\" alt=\"b\" /> <a href=\"https://old.example/blog\">",
            "data-line=\"1\">{{ in_code }}",
            "{{ shown }} {% if x %} <span class=\"old-ad\">",
            "2000-01-01-gone <code>{{ a }}</code> {{{ b",
            "&lt;highlight&gt;",
        ],
    );
    assert_lacks(&page, &["unseen", "endraw"]);
    assert_has(&site.read("2019/01/01/one.html"), &["<div class=\"old-only\">"]);
}

#[test]
fn posts_that_share_a_slug_or_a_url_all_survive() {
    let site = Site::scaffold();
    let run = import(
        &site,
        "jekyll",
        &[
            ADDRESS,
            ("_posts/2019-01-01-news.md", "---\nredirect_from: [/old/, /fixed/]\n---\nFirst"),
            ("_posts/2020-01-01-news.md", "---\n---\nSecond, after [the first]({% post_url 2019-01-01-news %})"),
            ("_posts/2021-01-01-a.md", "---\npermalink: /fixed/\n---\nWinner"),
            ("_posts/2021-01-02-b.md", "---\npermalink: /Fixed/\n---\nRunner-up"),
            ("fixed/index.html", "Static"),
        ],
    );
    assert_has(&run.stderr, &["b.md:2", "/Fixed-2/", "redirect from /fixed/", "untranslated/fixed/index.html"]);
    assert_has(&site.page("2020/01/01/news.html"), &["Second, after <a href=\"/2019/01/01/news.html\">"]);
    assert_has(&site.read("old/index.html"), &["/2019/01/01/news.html"]);
    assert_has(&site.read("fixed/index.html"), &["Winner"]);
    assert_has(&site.read("Fixed-2/index.html"), &["Runner-up"]);
    assert_outputs(&site, &["_src/data/2019-01-01-news.md", "_src/data/2020-01-01-news-2.md"]);
}

#[test]
fn what_jekyll_withheld_is_not_published() {
    let site = Site::scaffold();
    import(
        &site,
        "jekyll",
        &[
            (
                "_config.yml",
                "url: https://old.example\nexclude: [notes, '*.psd']\ninclude: [.well-known]\ncollections: { team: {}, docs: { output: true } }",
            ),
            ("a/_drafts/idea.md", "Secret"),
            ("_posts/2020-01-01-off.md", "---\npublished: false\n---\nSecret"),
            ("_posts/2999-01-01-later.md", "Secret"),
            ("_posts/undated.md", "Secret"),
            ("_team/lead.md", "---\n---\nSecret"),
            ("_docs/guide/start.md", "---\n---\nStart"),
            (".well-known/key.txt", "Key"),
            ("notes/todo.txt", "Secret"),
            ("art/logo.psd", "Secret"),
            ("_site/index.html", "Secret"),
            (".env", "Secret"),
        ],
    );
    site.build();
    assert_outputs(&site, &["docs/guide/start.html", ".well-known/key.txt"]);
    site.output().values().for_each(|bytes| assert_lacks(&String::from_utf8_lossy(bytes), &["Secret"]));
    assert_eq!(site.build_with(&["--future"]).written.iter().filter(|path| path.ends_with("/later.html")).count(), 1);
    assert_eq!(site.build_with(&["--drafts"]).warnings, [""; 0]);
    assert_outputs(&site, &["a/idea.html", "2020/01/01/off.html", "undated.html", "team/lead.html"]);
}

#[test]
fn headers_that_plainsite_would_refuse_are_mended() {
    let site = Site::scaffold();
    let header = "---\ntitle: Old\ntitle: Rust: a story\ndate: 01/02/2020\nparent: Guides\ntemplate: wide\n\
                  author: { name: Me }\nlast_modified_at: soon\n---\nBody";
    let run = import(
        &site,
        "jekyll",
        &[
            ("_config.yml", "timezone: Asia/Tokyo\nurl: old.example"),
            ("_posts/2020-02-01-_odd.md", header),
            ("_posts/2020-03-01-late.md", "---\ndate: 2020-03-01 22:00:00 -0500\n---\nLate"),
            ("_posts/2020-04-01-open.md", "---\ntitle: Never closed\n"),
        ],
    );
    assert_has(
        &run.stderr,
        &["odd.md:3", "given twice", "odd.md:4", "odd.md:5", "odd.md:6", "open.md:1", "_config.yml:2"],
    );
    assert_has(&site.warnings(), &["no `url`"]);
    assert_has(&site.read("2020/02/01/_odd.html"), &["<h1>Rust: a story</h1>", "<span>Me</span>"]);
    assert_has(&site.read("2020/03/02/late.html"), &["<p>Late</p>"]);
    assert_has(&site.read("2020/03/01/late.html"), &["/2020/03/02/late.html"]);
    assert_has(&site.read("_src/data/2020-04-01-open.md"), &["Never closed", "draft: true"]);
}

#[test]
fn stylesheets_compile_and_generated_pages_give_way() {
    let site = Site::scaffold();
    let run = import(
        &site,
        "jekyll",
        &[
            ("_config.yml", "baseurl: /b"),
            ("_posts/2020-01-01-one.md", "One"),
            ("_sass/parts/colors.scss", "$ink: red;"),
            (
                "css/style.scss",
                "---\n---\n@import 'parts/colors';\na { color: $ink; background: url({{ site.baseurl }}/a.png) }",
            ),
            ("css/themed.scss", "---\n---\n@import 'minima';"),
            ("index.html", "---\n---\n{% for post in site.posts %}{% endfor %}"),
            ("feed.xml", "---\n---\n{% for post in site.posts %}{% endfor %}"),
            ("robots.txt", "---\n---\nSitemap: {{ '/sitemap.xml' | relative_url }}"),
        ],
    );
    assert_has(
        &run.stderr,
        &["css/themed.scss", "does not compile", "own (1): ../old/index.html", "untranslated/feed.xml"],
    );
    assert_has(&site.warnings(), &["no `url`"]);
    assert_has(&site.read("css/style.css"), &["color: red", "url(/b/a.png)"]);
    assert_has(&site.read("index.html"), &["/b/2020/01/01/one.html"]);
    assert_eq!(site.read("robots.txt"), "Sitemap: /b/sitemap.xml");
}

#[test]
fn the_pages_of_themes_and_plugins_keep_their_urls() {
    let site = Site::scaffold();
    let config = "url: https://old.example\npaginate: 1\npaginate_path: /blog/page:num/\n\
                  jekyll-archives: { enabled: [tags, year] }\nfeed: { categories: [News] }";
    import(
        &site,
        "jekyll",
        &[
            ("_config.yml", config),
            ("_posts/2020-01-02-a.md", "---\ntitle: First\ntags: C++\ncategory: News\n---\nA"),
            ("_posts/2020-01-03-b.md", "---\ndate: Jan 4, 2020\n---\nB"),
            ("index.html", "---\nlayout: home\n---\n"),
            ("archive.md", "---\nlayout: archive\n---\n"),
            ("topics.html", "---\n---\n{% for tag in site.tags %}<b>{{ tag[0] }}</b>{% endfor %}"),
            (
                "all/index.html",
                "---\npagination: { enabled: true, per_page: 1, permalink: /p/:num/ }\n---\n\
             {% for post in paginator.posts %}<b>{{ post.title }}</b>{% endfor %}",
            ),
            ("cv.md", "---\ntitle: CV\nnav: true\n---\nMine"),
            ("gone.md", "---\nredirect_to: https://new.example/\n---\n"),
        ],
    );
    assert_urls(&site, "/all/p/2/ /blog/ /blog/page2/ /tag/c/ /2020/ /feed.xml /feed/News.xml /2020/01/04/b.html");
    assert_has(&site.read("archive.html"), &["First"]);
    assert_has(&site.read("topics.html"), &["/tag/c/", "href=\"/cv.html\">CV"]);
    assert_has(&site.read("gone.html"), &["https://new.example/"]);
}

#[test]
fn a_readme_stands_for_an_index_that_is_missing() {
    let files = [
        ("tea/README.md", "On *tea*"),
        ("tea/index.js", ""),
        ("cake/readme.md", "Unseen"),
        ("cake/index.md", "On cake"),
    ];
    let site =
        super::imported_with("jekyll", ("_config.yml", "url: https://old.example\nplugins: [github-pages]"), &files);
    assert_has(&site.page("tea/index.html"), &["On <em>tea</em>"]);
    assert_has(&site.read("cake/index.html"), &["On cake"]);
}

#[test]
fn text_that_is_not_utf_8_is_read_only_in_the_encoding_that_the_config_names() {
    let site = Site::scaffold();
    super::old_site(&site, &[ADDRESS]);
    std::fs::write(site.beside("old/a.md"), b"---\n---\n\x84Gru\xdf\x93 \xab\xa0caf\xe9\xa0\xbb").unwrap();
    assert_has(&site.fails(&["import", "jekyll", "../old"]), &["a.md:3", "not valid UTF-8"]);
    super::old_site(&site, &[("_config.yml", "encoding: windows-1252")]);
    site.ok(&["import", "jekyll", "../old"]);
    assert_has(&site.read("_src/data/a.md"), &["„Gruß“ «\u{a0}café\u{a0}»"]);
}

#[test]
fn entries_keep_the_ids_that_the_old_feed_gave_them() {
    let own_feed =
        |path, id: &str| (path, format!("---\n---\n<feed>{{% for post in site.posts %}}{id}{{% endfor %}}</feed>"));
    let no_feed = ("notes.txt", String::new());
    for (config, (path, text), id) in [
        ("plugins: [jekyll-feed]", no_feed.clone(), "/2020/02/03/Th%C3%A9"),
        ("theme: minima\nbaseurl: /b\npermalink: pretty", no_feed.clone(), "/b/2020/02/03/Th%C3%A9"),
        ("gems: [jekyll-feed]\npermalink: /:year/:month/", no_feed.clone(), "/2020/Th%C3%A9"),
        ("permalink: /:title/", own_feed("atom.xml", "{{ post.id }}"), "/Th%C3%A9"),
        ("plugins: [jekyll-feed]\npermalink: /:title/", own_feed("feed.xml", "{{ post.url }}"), "/Th%C3%A9/"),
        ("permalink: /:title/", no_feed, "/Th%C3%A9/"),
    ] {
        let site = Site::scaffold();
        let config = format!("{}\n{config}", ADDRESS.1);
        import(&site, "jekyll", &[(ADDRESS.0, &config), (path, &text), ("_posts/2020-02-03-Thé.md", "---\n---\nText")]);
        assert_has(&site.page("feed.xml"), &[&format!("<id>https://old.example{id}</id>")]);
    }
}

#[test]
fn the_domain_comes_along_though_the_config_excludes_it() {
    let site = Site::scaffold();
    import(&site, "jekyll", &[("_config.yml", "exclude: [CNAME]"), ("CNAME", "old.example\n")]);
    assert_eq!(site.page("CNAME"), "old.example\n");
}
