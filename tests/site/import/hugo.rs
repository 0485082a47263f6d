//! Hugo sites.

use super::{assert_urls, import, imported_with};
use crate::harness::{Site, assert_has, assert_lacks, files_in};

const POST: &str =
    "---\ntitle: 'C++ & Tea: a/b?'\ndate: 2021-03-04T23:30:00-05:00\ntags: [Node.js, C++, Hot Tea]\n---\nText";

fn imported(config: &str, files: &[(&str, &str)]) -> Site {
    imported_with("hugo", ("hugo.toml", &format!("baseURL = 'https://old.example/'\ntitle = 'Old'\n{config}")), files)
}

#[test]
fn each_setting_keeps_its_urls() {
    for (config, urls) in [
        (
            "",
            "/posts/my-note/ /posts/ /posts/index.xml /index.xml /page/1/ /tags/ /tags/node.js/ /tags/c++/index.xml \
             /tags/hot-tea/page/1/ /categories/ /sitemap.xml",
        ),
        ("disablePathToLower = true", "/posts/My-Note/ /tags/Hot-Tea/"),
        (
            "uglyURLs = true",
            "/posts/my-note.html /tags/hot-tea.html /tags/hot-tea/page/1.html /posts/ /posts.html /tags.html /page/1.html",
        ),
        ("[permalinks]\nposts = '/:year/:month/:day/:title/'", "/2021/03/04/c-tea-a-b/"),
        ("[permalinks.page]\nposts = '/:section/:2006/:1/:contentbasename'", "/posts/2021/3/my-note/"),
        ("[permalinks.section]\nposts = '/all/'\n[permalinks.term]\ntags = '/t/:slug/'", "/all/ /t/c/ /t/hot-tea/"),
        ("[outputFormats.RSS]\nbaseName = 'feed'\n[pagination]\npath = 'p'", "/feed.xml /posts/feed.xml /p/1/"),
        ("defaultContentLanguageInSubdir = true", "/ /en/ /en/posts/my-note/ /en/tags/hot-tea/"),
    ] {
        let site = imported(config, &[("content/posts/My Note.md", POST)]);
        assert_urls(&site, urls);
        for text in files_in(&site.root.join("_src/data"), &[]).values() {
            assert_lacks(&String::from_utf8_lossy(text), &["permalink"]);
        }
    }
}

#[test]
fn a_config_folder_gives_the_menu_and_the_taxonomies() {
    let site = Site::scaffold();
    import(
        &site,
        "hugo",
        &[
            ("config/_default/hugo.yaml", "baseurl: https://old.example/b\ntitle: Draft\ntaxonomies: { one: series }"),
            ("config/production/hugo.json", "{\"title\": \"Live\"}"),
            ("config/_default/menus.toml", "[[main]]\nname = 'Who'\npageRef = '/about'"),
            ("content/about.md", "{\n\"title\": \"About\", \"url\": \"/Me\"\n}\nMine"),
            ("content/a.md", "+++\ndate = 2020-01-01\nseries = ['Long Walks']\nmood = 'calm'\naliases = ['/was']\n+++"),
            ("content/Whole.html", "<!doctype html><p>Whole</p>"),
            ("data/team.yml", "lead: One"),
            ("static/.well-known/key.txt", "Key"),
        ],
    );
    assert_urls(
        &site,
        "/Me/ /whole/ /Whole.html /a/ /was/ /series/ /series/long-walks/ /.well-known/key.txt /_src/_data/team.yml",
    );
    assert_has(&site.read("a/index.html"), &["· Live</title>", "href=\"/b/Me/\">Who", "/b/series/long-walks/"]);
    assert_has(&site.read("_src/data/2020-01-01-a.md"), &["mood: calm"]);
}

#[test]
fn every_later_page_of_a_list_is_there() {
    let post = "---\ndate: 2020-01-01\n---\n";
    let site = imported(
        "[pagination]\npagerSize = 1",
        &[
            ("content/posts/a.md", post),
            ("content/posts/b.md", post),
            ("content/posts/c.md", "---\ndate: 2999-01-01\n---\n"),
        ],
    );
    assert_urls(&site, "/page/2/ /page/3/ /posts/page/2/ /posts/page/3/");
    assert_has(&site.read("page/2/index.html"), &["<main"]);
    assert_has(&site.read("page/3/index.html"), &["http-equiv=\"refresh\""]);
}

#[test]
fn bundles_sections_and_translations_stay_together() {
    let site = imported(
        "[languages.en]\nweight = 1\n[languages.de]\nweight = 2\n[permalinks]\ntags = '/t/:slug/'",
        &[
            ("content/trips/_index.md", "---\ntitle: Trips\n---\nWhere we went"),
            ("content/trips/Hills/index.md", "---\ndate: 2020-01-01\nslug: up\ntags: [茶]\n---\n[map](maps/a.pdf)"),
            ("content/trips/Hills/index.de.md", "---\ndate: 2020-01-01\nslug: hinauf\n---\nOben"),
            ("content/trips/Hills/maps/a.pdf", "pdf"),
            ("content/tags/茶/_index.md", "---\nslug: tea\n---\n"),
        ],
    );
    assert_urls(&site, "/trips/up/ /trips/up/maps/a.pdf /de/trips/hinauf/ /de/ /en/ /t/tea/");
    assert_has(&site.read("trips/index.html"), &["Where we went"]);
    assert_has(&site.read("trips/up/index.html"), &["/trips/up/maps/a.pdf", "href=\"/de/trips/hinauf/\""]);
}

#[test]
fn what_hugo_withheld_is_not_published() {
    let site = imported(
        "ignoreFiles = ['\\.private\\.md$']",
        &[
            ("content/a.md", "---\ndraft: true\n---\nSecret"),
            ("content/b.md", "---\npublishDate: 2999-01-01\ndate: 2020-01-01\n---\nSecret"),
            ("content/c.md", "---\nexpiryDate: 2001-01-01\n---\nSecret"),
            ("content/d/index.md", "---\nheadless: true\n---\nSecret"),
            ("content/e.private.md", "Secret"),
            ("content/f/_index.md", "---\ncascade: { draft: true }\n---\n"),
            ("content/f/inside.md", "Secret"),
            ("content/g/index.md", "---\ndraft: true\n---\n"),
            ("content/g/notes.txt", "Secret"),
        ],
    );
    site.build();
    site.output().values().for_each(|bytes| assert_lacks(&String::from_utf8_lossy(bytes), &["Secret"]));
}

#[test]
fn shortcodes_become_markdown_or_snippets() {
    let body = r#"{{< figure src="https://old.example/a.png" caption="A *cup*" link="https://cups.example/" >}}

- item

  {{< highlight go "linenos=table,hl_lines=2,linenostart=5" >}}
  one
  two
  {{< /highlight >}}
- [next]({{< ref "My Note.md#top" >}}) [list]({{% relref "/posts" %}})

> {{% aside kind="<b>" title="1 < 2" %}}
> Inner *text*
> {{% /aside %}}

```text {linenos=true}
{{</* aside */>}} {{ .Title }}
```

{{< youtube abc-1 >}}

|a|b|
|-|-|-|
|c|d|

\\(a\_b\\) at {{< param "title" >}}, 100%% [[sure]] %%
"#;
    let site =
        imported("", &[("content/posts/My Note.md", POST), ("content/a.md", &format!("---\ntitle: A\n---\n{body}"))]);
    let page = site.page("a/index.html");
    assert_has(
        &page,
        &[
            "<a href=\"https://cups.example/\"><img src=\"https://old.example/a.png\" alt=\"A cup\"",
            "A <em>cup</em>",
            "<span class=\"line hl\" data-line=\"6\">two",
            "<a href=\"/posts/my-note/#top\">next</a> <a href=\"/posts/\">list</a>",
            "<blockquote>\n<div class=\"old-aside\">",
            "<strong>1 &lt; 2</strong>",
            "<p>Inner <em>text</em></p>",
            "data-line=\"1\">{{&lt; aside &gt;}} {{ .Title }}",
            "youtube-nocookie.com/embed/abc-1",
            "<td>d</td>",
            "<msub><mi>a</mi><mi>b</mi></msub></math> at A, 100%% [[sure]] %%",
        ],
    );
    site.src("snippets/aside.html", "<aside>{{ kind }}{{ inner }}</aside>");
    assert_has(&site.page("a/index.html"), &["<aside>&lt;b&gt;"]);
}

#[test]
fn shortcodes_in_odd_places_stop_no_build() {
    let files = [("content/a.md", "$$x^2 {{% b %}}$$ y{{% /b %}}"), ("content/b.md", "{{< c \"<highlight>\" >}}")];
    let site = imported("", &files);
    site.ok(&["build"]);
    assert_has(&site.read("a/index.html"), &["{{% b %}}$$</code> y"]);
    assert_has(&site.read("b/index.html"), &["highlight&gt;"]);
}

#[test]
fn double_braces_in_a_formula_stay_tex_beside_a_shortcode() {
    let site = imported("", &[("content/a.md", "$x^{{2}}$ and {{ y }}\n\n$$\n{{a}} = b\n$$\n\n{{< youtube a >}}")]);
    assert_has(&site.page("a/index.html"), &["<mn>2</mn></msup></math> and {{ y }}", "alttext=\"a = b\"", "<iframe"]);
}

#[test]
fn a_shortcode_that_highlights_becomes_code() {
    let body = "{{< py >}}\na = *b* # {{ c }}\n{{< /py >}}\n\n{{< any toml >}}\nk = 1\n{{< /any >}}\n\nSee {{< tip text=\"*this*\" >}}.";
    let site = imported(
        "theme = 'plain'",
        &[
            ("layouts/shortcodes/py.html", "{{ highlight (trim .Inner \"\\n\") \"python\" }}"),
            ("themes/plain/layouts/_shortcodes/any.html", "{{ transform.Highlight .Inner (.Get 0) }}"),
            ("content/code.md", &format!("---\ntitle: Code\n---\n{body}")),
        ],
    );
    assert_urls(&site, "/code/");
    assert_has(&site.read("code/index.html"), &["language-python", "# {{ c }}", "language-toml", "<em>this</em>"]);
}

#[test]
fn a_section_outside_its_languages_folder_keeps_its_pages_and_its_feed() {
    let files = [("content/notes/_index.md", "---\nurl: /all/\n---\n"), ("content/notes/a--b-.md", POST)];
    let site = imported("defaultContentLanguageInSubdir = true", &files);
    assert_urls(&site, "/all/ /all/index.xml /all/page/1/ /en/notes/a--b-/ /en/notes/a-b/");
    assert_has(&site.read("all/index.html"), &["/en/notes/a--b-/"]);
}

#[test]
fn a_ref_finds_a_page_only_by_the_whole_ending_of_its_path() {
    let post = "---\n---\n[a]({{< ref \"lib/setup.md\" >}}) [b]({{< ref \"nowhere/setup.md\" >}})\n\n$$\n\\sum_\n{i=1}\n^n x\n$$";
    let site = Site::scaffold();
    let files = [
        ("hugo.toml", "baseURL = 'https://old.example/'"),
        ("content/a.md", post),
        ("content/docs/lib/setup.md", POST),
    ];
    let report = import(&site, "hugo", &files).stderr;
    assert_has(&report, &["lead to nothing (1)", "nowhere/setup.md"]);
    assert_has(&site.page("a/index.html"), &["href=\"/docs/lib/setup/\">a<", "<munderover>"]);
}

#[test]
fn a_menu_keeps_its_order_and_its_links_to_other_hosts() {
    let config = "[[menu.main]]\nname = 'Shop'\nurl = 'https://old.example.au/shop'\nweight = 10\n\
        [[menu.main]]\nname = 'First'\nurl = '/first/'\nweight = -110";
    let config = imported(config, &[]).read("_src/config.yml");
    assert_has(&config[config.find("First").unwrap()..], &["https://old.example.au/shop"]);
}

#[test]
fn content_in_an_odd_place_is_read_or_reported() {
    assert_urls(&imported("contentDir = '.'", &[("a.md", POST)]), "/a/");
    for config in ["contentDir = '../docs'", "[[module.mounts]]\nsource = 'a.md'\ntarget = 'content/b.md'"] {
        let report = import(&Site::scaffold(), "hugo", &[("hugo.toml", config), ("a.md", POST)]).stderr;
        assert_has(&report, &["not imported (1)", "no folder within the old site"]);
    }
}

#[test]
fn the_first_entry_of_an_array_of_permalinks_that_matches_holds() {
    let entry =
        |pattern: &str, target: &str| format!("[[permalinks]]\npattern = '{pattern}'\ntarget = {{ {target} }}\n");
    let config = [
        "[languages.en]\n[languages.de]\n".to_owned(),
        entry("/staged/:slug/", "environment = '{staging,test}'"),
        entry("/inner/:slug/", "sites.matrix.roles = ['member']"),
        entry("/notizen/", "path = '/posts', sites.matrix.languages = ['de']"),
        entry("/notizen/:contentbasename/", "kind = 'page', sites.matrix.languages = ['! en']"),
        entry("/diary/", "path = '{/posts,/notes}', kind = 'section'"),
        entry("/:year/:contentbasename/", "path = '/posts/*', environment = 'production'"),
        entry("/topics/", "path = '/tags'"),
        entry("/runtime/", "path = '/tags/node.js'"),
        entry("/on/:slug/", "kind = 'term'"),
        "[[permalinks]]\npattern = '/rest/:contentbasename/'".to_owned(),
    ];
    let files = [
        ("content/posts/a.md", POST),
        ("content/posts/a.de.md", POST),
        ("content/posts/deep/b.md", POST),
        ("content/about.md", "---\ntitle: About\n---\nText"),
    ];
    assert_urls(
        &imported(&config.concat(), &files),
        "/2021/a/ /de/notizen/a/ /de/notizen/ /diary/ /diary/index.xml /topics/ /runtime/ /on/hot-tea/ /rest/b/ /rest/about/",
    );
}

#[test]
fn a_pattern_for_every_kind_takes_the_slugs_of_sections_and_gives_no_list_a_date() {
    let config = "[[permalinks]]\npattern = '/:sectionslugs/'\ntarget.kind = 'section'\n\
        [[permalinks]]\npattern = '/:sectionslugs/:year/:contentbasename/'";
    let files = [
        ("content/1 Start/_index.md", "---\nslug: begin\n---\nText"),
        ("content/1 Start/more/_index.md", "---\ntitle: Go On\n---\nText"),
        ("content/1 Start/more/a.md", POST),
    ];
    assert_urls(&imported(config, &files), "/begin/ /begin/go-on/ /begin/go-on/2021/a/ /tags/ /tags/hot-tea/");
}
