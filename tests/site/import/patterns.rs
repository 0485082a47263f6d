//! The URLs that posts get after an import, and those of sections within pages.

use super::{assert_urls, import, imported_with};
use crate::harness::{Site, assert_has, assert_lacks, files_in};

/// Three posts with one header, which a pattern could take for fixed text. Returns the report too.
fn three_alike(kind: &str, config: (&str, &str), folder: &str, header: &str) -> (Site, String) {
    let paths = ["a", "b", "c"].map(|name| format!("{folder}{name}.md"));
    let post = format!("---\ndate: 2020-01-02\n{header}\n---\nText");
    let mut files = vec![config, ("content/posts/tea/_index.md", "---\n---\n")];
    files.truncate(if kind == "hugo" { 2 } else { 1 });
    files.extend(paths.iter().map(|path| (path.as_str(), post.as_str())));
    let site = Site::scaffold();
    let report = import(&site, kind, &files).stderr;
    (site, report)
}

fn jekyll(permalink: &str) -> (Site, String) {
    let config = format!("url: https://old.example\npermalink: {permalink}");
    three_alike("jekyll", ("_config.yml", &config), "_posts/2020-01-02-", "categories: [Hot Drinks, Tea]")
}

fn hexo(permalink: &str) -> (Site, String) {
    let config = format!("url: https://old.example\npermalink: {permalink}\npermalink_defaults: {{ lang: en }}");
    three_alike("hexo", ("_config.yml", &config), "source/_posts/", "categories: [Hot Drinks, Tea]")
}

fn hugo(permalink: &str) -> (Site, String) {
    let config = format!("baseURL = 'https://old.example/'\n[permalinks]\nposts = '{permalink}'");
    three_alike("hugo", ("hugo.toml", &config), "content/posts/tea/", "title: T")
}

#[test]
fn a_new_post_gets_a_url_of_the_old_form_with_its_own_values() {
    for ((site, report), old, new) in [
        (jekyll("date"), "/hot%20drinks/tea/2020/01/02/a.html", "/posts/cake/2021/03/04/new.html"),
        (jekyll("/b/:year/:slugified_categories/:title/"), "/b/2020/hot-drinks/tea/a/", "/b/2021/posts/cake/new/"),
        (jekyll("/:title-:year:month"), "/a-202001.html", "/new-202103.html"),
        (jekyll("/:title/:i_day/"), "/a/2/", "/new/4/"),
        (hexo(":category/:year/:title/"), "/Hot-Drinks/Tea/2020/a/", "/posts/cake/2021/new/"),
        (hexo(":lang/:year-:month-:day-:name.html"), "/en/2020-01-02-a.html", "/en/2021-03-04-new.html"),
        (hugo("/:sections/:year/:filename/"), "/posts/tea/2020/a/", "/posts/cake/2021/new/"),
        (hugo("/Blog/:section/:2006:01/:filename/"), "/blog/posts/202001/a/", "/blog/posts/202103/new/"),
    ] {
        assert_eq!(report, "", "{old}");
        for text in files_in(&site.root.join("_src/data"), &[]).values() {
            assert_lacks(&String::from_utf8_lossy(text), &["permalink: "]);
        }
        site.post("posts/cake/2021-03-04-new.md", "", "");
        assert_urls(&site, &format!("{old} {new}"));
    }
}

#[test]
fn a_pattern_that_no_route_can_follow_is_reported_and_lends_new_posts_no_old_value() {
    for ((site, report), old) in [
        (jekyll("/:short_year/:title/"), "/20/a/"),
        (hexo(":hour/:title/"), "/00/a/"),
        (hugo("/:monthname/:filename/"), "/january/a/"),
        (hugo("/:sections[last]/:filename/"), "/tea/a/"),
    ] {
        assert_has(&report, &["URL patterns that a route cannot follow (1)"]);
        site.post("posts/cake/2021-03-04-new.md", "", "");
        assert_urls(&site, &format!("{old} /posts/cake/new/"));
    }
}

#[test]
fn headings_keep_the_ids_of_hugo_and_of_kramdown() {
    let post = "---\n---\n## 1. Café & tea_time\n\n## a -- b\n\n## c `--d`";
    let hugo =
        |kind: &str| format!("baseURL = 'https://old.example/'\nmarkup.goldmark.parser.autoHeadingIDType = '{kind}'");
    let jekyll = |input: &str| format!("url: https://old.example\npermalink: pretty\nkramdown: {{ input: {input} }}");
    for (kind, config, ids) in [
        ("hugo", hugo("github"), ["1-café--tea_time", "a--b"]),
        ("hugo", hugo("github-ascii"), ["1-cafe--tea_time", "a--b"]),
        ("hugo", hugo("blackfriday"), ["1-café-tea-time", "a-b"]),
        ("jekyll", jekyll("GFM"), ["1-café--tea_time", "a--b"]),
        ("jekyll", jekyll("kramdown"), ["caf--teatime", "a----b"]),
    ] {
        let (config_file, file) = if kind == "hugo" { ("hugo.toml", "content/a.md") } else { ("_config.yml", "a.md") };
        let page = imported_with(kind, (config_file, &config), &[(file, post)]).page("a/index.html");
        ids.iter().for_each(|id| assert_has(&page, &[&format!("id=\"{id}\"")]));
        assert_lacks(&page, &["{#"]);
        assert_eq!(page.contains("id=\"c---d\""), !config.contains("blackfriday"), "{config}");
    }
}

#[test]
fn a_diary_needs_no_slug_in_its_urls() {
    let config = "baseURL = 'https://old.example/'\npermalinks.diary = '/diary/:year-:month-:day/'";
    let site = imported_with("hugo", ("hugo.toml", config), &[("content/diary/a.md", "---\ndate: 2020-01-02\n---\n")]);
    site.post("diary/2021-03-04-new.md", "", "");
    assert_urls(&site, "/diary/2020-01-02/ /diary/2021-03-04/");
    assert_lacks(&site.read("_src/data/diary/2020-01-02-a.md"), &["slug", "permalink"]);
}

#[test]
fn the_pattern_of_one_section_or_collection_does_not_reach_other_folders() {
    let (hugo, _) = hugo("/log/:year/:filename/");
    let config = "url: https://old.example\npermalink: /:year/:title/\n\
                  collections: { talks: { output: true, permalink: /said/:name/ } }";
    let talk = "---\ndate: 2020-01-02\n---\n";
    let files = [("_talks/a.md", talk), ("_talks/b.md", talk), ("_posts/2020-01-02-c.md", talk)];
    let jekyll = imported_with("jekyll", ("_config.yml", config), &files);
    for (site, own, urls) in
        [(hugo, "posts", "/log/2021/one/ /essays/two/"), (jekyll, "talks", "/said/one/ /2021/two/")]
    {
        site.post(&format!("{own}/2021-03-04-one.md"), "", "").post("essays/2021-03-04-two.md", "", "");
        assert_urls(&site, urls);
    }
}

#[test]
fn a_name_that_has_a_date_does_not_get_a_second() {
    let config =
        "baseURL = 'https://old.example/'\npermalinks.diary = '/d/:year/:day/'\npermalinks.blog = '/b/:title/'";
    let post = "---\ndate: 2020-01-02\ntitle: Hot tea\n---\n";
    let files = [
        ("content/diary/2020-01-02.md", post),
        ("content/blog/2020-01-01-tea.md", post),
        ("content/log/2020-01-02.md", post),
    ];
    let site = imported_with("hugo", ("hugo.toml", config), &files);
    assert_urls(&site, "/d/2020/02/ /b/hot-tea/ /log/2020-01-02/");
    assert_lacks(&site.read("_src/data/log/2020-01-02.md"), &["slug", "permalink"]);
    assert_lacks(&site.read("_src/data/diary/2020-01-02.md"), &["slug", "permalink"]);
    assert_has(&site.read("_src/data/blog/2020-01-02-tea.md"), &["slug: hot-tea"]);
}
