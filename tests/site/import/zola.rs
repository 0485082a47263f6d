//! Zola sites.

use super::{assert_urls, imported_with};
use crate::harness::{Site, assert_has, assert_lacks};

const POST: (&str, &str) = (
    "content/blog/2020-01-02_Café Time.md",
    "+++\ntitle = 'Café'\naliases = ['was', '/b.html']\n[taxonomies]\ntags = ['Grüße', '茶']\n+++\nText",
);

fn imported(config: &str, files: &[(&str, &str)]) -> Site {
    let start = "base_url = 'https://old.example'\ntaxonomies = [{ name = 'tags', feed = true }]";
    imported_with("zola", ("config.toml", &format!("{start}\n{config}")), files)
}

#[test]
fn each_way_to_make_slugs_keeps_its_urls() {
    for (config, urls) in [
        ("", "/blog/cafe-time/ /was/ /b.html /tags/ /tags/grusse/ /tags/cha/atom.xml"),
        ("generate_feeds = true\nfeed_filenames = ['news.xml']", "/news.xml /tags/cha/news.xml"),
        ("[slugify]\npaths = 'safe'\ntaxonomies = 'off'", "/blog/Café%20Time/ /tags/Grüße/ /tags/茶/"),
        ("[slugify]\npaths_keep_dates = true", "/blog/2020-01-02-cafe-time/"),
    ] {
        assert_urls(&imported(config, &[POST]), urls);
    }
}

#[test]
fn sections_keep_their_pages_feeds_and_files() {
    let site = imported(
        "compile_sass = true\n[languages.fr]",
        &[
            POST,
            ("content/blog/_index.fr.md", "+++\npaginate_by = 5\n+++\n"),
            ("content/blog/_index.md", "+++\npaginate_by = 1\npaginate_path = 'p'\ngenerate_feeds = true\n+++\nNews"),
            ("content/blog/trip/index.md", "+++\ndate = 2020-02-03\nslug = 'Far Away'\n+++\n"),
            ("content/blog/trip/index.fr.md", "+++\ndate = 2020-02-03\n+++\n"),
            ("content/blog/trip/map.pdf", "pdf"),
            ("content/own.md", "+++\npath = 'My/Place'\n+++\n"),
            ("content/soon/_index.md", "+++\ndraft = true\n+++\n"),
            ("content/soon/a.md", "+++\n+++\nSecret"),
            ("sass/main.scss", "a { b { color: red } }"),
        ],
    );
    assert_urls(
        &site,
        "/blog/ /blog/p/1/ /blog/p/2/ /blog/atom.xml /blog/far-away/map.pdf /fr/blog/trip/ /fr/blog/trip/map.pdf \
         /My/Place/ /main.css",
    );
    assert_has(&site.read("blog/index.html"), &["<p>News</p>"]);
    site.output().values().for_each(|bytes| assert_lacks(&String::from_utf8_lossy(bytes), &["Secret"]));
}

#[test]
fn links_shortcodes_and_fences_are_translated() {
    let page = "+++\n+++\n[one](<@/blog/2020-01-02_Café Time.md>) {{ youtube(id=\"abc\") }}\n\n\
        {% tip(level=3, title=\"A, (b)\") %}\nSome *text*\n{% end %}\n\n\
        ```text,linenos,linenostart=3,hl_lines=1,name=a.txt\n{{/* tip() */}} {{ name }}\n```\n\n## Top {#own}\n";
    assert_has(
        &imported("", &[POST, ("content/a.md", page)]).page("a/index.html"),
        &[
            "<a href=\"/blog/cafe-time/\">one</a>",
            "youtube-nocookie.com/embed/abc",
            "<strong>A, (b)</strong>",
            "<p>Some <em>text</em></p>",
            "<figcaption>a.txt</figcaption>",
            "<span class=\"line hl\" data-line=\"3\">{{ tip() }} {{ name }}",
            "<h2 id=\"own\">Top</h2>",
        ],
    );
}

#[test]
fn a_language_keeps_the_case_of_its_folder() {
    let post = "+++\ntitle = 'Tea'\ndate = 2020-01-02\n[taxonomies]\ntags = ['hot']\n+++\nText";
    let config = "[languages.pt-BR]\ntaxonomies = [{ name = 'tags' }]";
    let site = imported(config, &[("content/blog/tea.md", post), ("content/blog/tea.pt-BR.md", post)]);
    assert_urls(&site, "/blog/tea/ /pt-BR/ /pt-BR/blog/tea/ /pt-BR/tags/hot/");
    assert!(site.output().keys().all(|path| !path.starts_with("pt-br")));
}

#[test]
fn headings_keep_their_ids() {
    let site = imported("", &[("content/a.md", "+++\n+++\nText\n\n## Grüße 1.5\n\n## Mine {#own}")]);
    assert_has(&site.page("a/index.html"), &["id=\"grusse-1-5\">Grüße 1.5<", "id=\"own\">Mine<"]);
}

#[test]
fn braces_and_odd_header_values_survive() {
    let post = "+++\nupdated = 'soon'\nratio = inf\nlayout = 'a'\noriginal_layout = 'b'\n+++\n## Empty set { }\n\nWords\n{x=1}";
    let site =
        super::imported_with("zola", ("config.toml", "base_url = 'https://old.example'"), &[("content/a.md", post)]);
    assert_has(&site.page("a/index.html"), &["Empty set { }", "Words\n{x=1}"]);
    assert_has(
        &site.read("_src/data/a.md"),
        &["updated: soon", "ratio: .inf", "original_layout: b", "original_layout-2: a"],
    );
}

#[test]
fn relative_paths_find_the_static_files_beside_the_page() {
    let body =
        "{{ frame(picture=\"near.svg\") }}\n\n{{ frame(picture=\"far.svg\") }}\n\n![Map](map.svg) [Notes](notes.txt)";
    let page = format!("+++\n[extra]\nimage = 'map.svg'\n+++\n{body}");
    let svg = "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"2\" height=\"2\"/>";
    for (file, folder) in [("hill/top/index.md", "hill/top"), ("hill/top.md", "hill/top"), ("hill/_index.md", "hill")] {
        let [near, map, notes] = ["near.svg", "map.svg", "notes.txt"].map(|name| format!("static/{folder}/{name}"));
        let file = format!("content/{file}");
        let other = ("content/hill/other.md", "+++\ndate = 2020-01-02\n+++\nText");
        let site =
            imported("", &[(&file, &page), other, (&near, svg), (&map, svg), (&notes, "x"), ("static/far.svg", svg)]);
        let html = site.page(&format!("{folder}/index.html"));
        assert_has(&html, &[&format!("src=\"/{folder}/near.svg"), "src=\"/far.svg"]);
        site.ok(&["check"]);
    }
}

#[test]
fn components_are_translated_as_shortcodes_are() {
    let components = "{% component ui.tip(title: string, level = 1) %}<aside>{{ body }}</aside>{% endcomponent ui.tip %}\n\
        {% component aside_to_me() %}{# {{ body }} #}{% endcomponent %}";
    let page = "+++\ntitle = 'Mine'\n[extra]\nclip = 'abc'\n+++\n{{<media.youtube id={page.extra.clip} page/>}}\n\n\
        {% <ui.tip title=\"A \\\"b\\\" > c\" level={3} sizes={[1, 2]} {...more}> %}\nSome *text* of {{ page.title }}\n{%- </ui.tip> -%}\n\n\
        {% <aside_to_me> %}Secret{% </aside_to_me> %}{% if config.mode == 'serve' %}Secret{% endif %}{# Secret #}\n\n\
        {% raw %}\n```\n{{ <ui.tip /> }} {# shown #}\n```\n{% endraw %}\n\n## Top { #own }\n";
    let plain = ("content/plain/b.md", "+++\n+++\nAs {{ <typed /> }} {# here #}");
    let files = [("templates/parts.html", components), ("content/a.md", page), plain];
    let site = imported("skip_content_templating = ['plain/*']", &files);
    let html = site.page("a/index.html");
    let tip = ["<strong>A &quot;b&quot; &gt; c</strong>", "<p>Some <em>text</em> of Mine</p>"];
    assert_has(&html, &["youtube-nocookie.com/embed/abc", "{{ &lt;ui.tip /&gt; }} {# shown #}", "<h2 id=\"own\">"]);
    assert_has(&html, &tip);
    assert_lacks(&html, &["Secret", "raw %}"]);
    assert_has(&site.read("_src/data/a.md"), &["level=3, sizes=[1, 2]"]);
    assert_has(&site.read("plain/b/index.html"), &["{# here #}"]);
}

#[test]
fn each_body_shows_its_version_where_the_site_does_not() {
    let newer = ("content/new.md", "+++\n+++\n{{ <youtube id=\"abc\" /> }} {% raw %}{{ x }}{% endraw %}");
    let older = ("content/old.md", "+++\n+++\n{% raw %} {% private() %}Secret{% end %}");
    let site = imported("", &[newer, older]);
    assert_has(&site.page("new/index.html"), &["embed/abc", "{{ x }}"]);
    assert_lacks(&site.read("new/index.html"), &["raw %}"]);
    assert_lacks(&site.read("old/index.html"), &["Secret"]);
}
