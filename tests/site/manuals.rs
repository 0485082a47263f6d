//! `init --docs`.

use crate::harness::*;

pub fn starter() -> Site {
    let site = Site::empty();
    site.ok(&["init", "--docs"]);
    site
}

/// The starter without its pages.
pub fn blank() -> Site {
    let site = starter();
    site.remove("_src/data").src("config.yml", "url: https://example.org\nname: S\n");
    site
}

/// What a page shows of its own.
pub fn main_of(site: &Site, path: &str) -> String {
    site.read(path).split_once("<main").unwrap().1.split_once("</main>").unwrap().0.to_owned()
}

fn sidebar(site: &Site, path: &str) -> String {
    site.read(path).split_once("<nav id=\"sidebar\"").unwrap().1.split_once("</nav>").unwrap().0.to_owned()
}

fn links(html: &str) -> Vec<&str> {
    html.split("href=\"/").skip(1).map(|rest| rest.split('"').next().unwrap()).collect()
}

#[test]
fn the_starter_builds_and_has_no_broken_link() {
    let site = starter();
    site.build();
    site.ok(&["check"]);
    assert_has(&site.read("guide/writing.html"), &["role=\"search\"", "<nav class=\"contents\""]);
    assert_lacks(&site.read("guide/writing.html"), &["Edit this page"]);
}

#[test]
fn the_sidebar_and_next_follow_the_authors_order_across_sections() {
    let site = starter();
    site.remove("_src/data").edit("config.yml", "# edit_url", "edit_url");
    site.post("index.md", "title: Start", "")
        .post("z/index.md", "title: Z\norder: 1", "")
        .post("z/9.10-ten.md", "", "")
        .post("z/9.9-nine.md", "", "")
        .post("z/a b.md", "", "")
        .post("between.md", "weight: 1.5", "")
        .src("data/a/_meta.yml", "order: 2")
        .post("a/last.md", "", "")
        .build();
    let order = ["", "z/", "z/9.9-nine.html", "z/9.10-ten.html", "z/a%20b.html", "between.html", "a/last.html"];
    assert_eq!(links(&sidebar(&site, "between.html")), order);
    assert_has(&sidebar(&site, "between.html"), &["href=\"/between.html\" aria-current=\"page\""]);
    let parts = ["rel=\"next\" href=\"/between.html\"", "/edit/main/_src/data/z/a%20b.md\">Edit this page"];
    assert_has(&site.read("z/a b.html"), &parts);
    assert_has(&site.post("between.md", "title: B\norder: soon", "").fails(&["build"]), &["between.md:3", "a number"]);
}

#[test]
fn editing_a_body_renders_one_page() {
    let site = starter();
    site.build();
    let built = site.edit("data/guide/writing.md", "## Maths", "## Formulas").build();
    assert_eq!(
        built.rendered.iter().filter(|path| path.ends_with(".html")).collect::<Vec<_>>(),
        ["guide/writing.html"]
    );
    site.edit("data/guide/writing.md", "# Writing", "# Prose").build();
    assert_has(&sidebar(&site, "index.html"), &["Prose"]);
    site.assert_clean(&[]);
}

#[test]
fn the_sidebar_of_a_large_manual_stays_short_and_leads_to_the_rest() {
    let site = starter();
    for n in 0..200 {
        site.post(&format!("many/{n}-page.md"), "", "");
    }
    site.build();
    let near = sidebar(&site, "many/100-page.html");
    assert_has(
        &near,
        &["/many/90-page.html", "/many/110-page.html", "href=\"/all-pages.html\">All pages", "href=\"/guide/\""],
    );
    for path in ["all-pages.html", "outline.js", "many/index.html"] {
        assert_has(&site.read(path), &["/many/0-page.html", "/many/199-page.html"]);
    }
    let page = site.read("many/100-page.html");
    assert_has(&page, &["src=\"/outline.js\""]);
    for n in 200..400 {
        site.post(&format!("many/{n}-page.md"), "", "");
    }
    assert!(!site.build().rendered.contains(&"many/100-page.html".to_owned()));
    assert_eq!(site.read("many/100-page.html"), page);
}

#[test]
fn a_section_has_the_title_of_its_index_in_breadcrumbs_and_lists() {
    let site = starter();
    site.post("api/index.md", "title: The API", "").post("api/http/index.md", "title: Over HTTP", "");
    site.post("api/http/calls.md", "", "").build();
    let main = |path: &str| site.read(path).split_once("<main").unwrap().1.to_owned();
    assert_has(&main("api/http/calls.html"), &[">The API</a>", ">Over HTTP</a>"]);
    assert_has(&main("api/index.html"), &[">Over HTTP</a>"]);
}

#[test]
fn a_summary_gives_order_nesting_labels_parts_and_outside_links() {
    let site = blank();
    let summary = "# Summary\n\n[Preface](z.md)\n\n# Basics\n\n- [First *steps*](./b/one.md)\n    - [Deep](<a b.md>)\n\
        - [Unwritten]()\n- [Secret plan](draft.md)\n    - [Kept](kept.md)\n<!-- - [Soon](soon.md) -->\n- [Gone](gone.md)\n\n\
        ---\n\n[Forum](https://example.net/)\n";
    site.src("data/SUMMARY.md", summary).post("draft.md", "draft: true", "");
    for name in ["z", "b/one", "a b", "kept", "soon", "other"] {
        site.post(&format!("{name}.md"), "", "Text.");
    }
    let warnings = site.warnings();
    assert_has(&warnings, &["SUMMARY.md:13", "`gone.md` is no page", "other.md: this page is published"]);
    assert_lacks(&warnings, &["draft.md"]);
    let tree = sidebar(&site, "kept.html");
    assert_eq!(links(&tree), ["z.html", "b/one.html", "a%20b.html", "kept.html"]);
    assert_has(
        &tree,
        &["<summary>Basics</summary>", ">First steps</a>", "<span>Unwritten</span>", "https://example.net/"],
    );
    assert_has(
        &main_of(&site, "a b.html"),
        &["<li>Basics</li>", ">First steps</a></li>", "<h1>Deep</h1>", "next\" href=\"/kept.html"],
    );
    assert!(site.has("other.html") && !site.has("soon.html") && !site.has("SUMMARY.html"));
    assert!(site.output().values().all(|bytes| !String::from_utf8_lossy(bytes).contains("Secret")));
    site.ok(&["check"]);
}

#[test]
fn a_folders_first_page_is_a_page_like_any_other_and_keeps_its_url() {
    let site = blank();
    site.post("README.md", "", "# Start").post("1-a/_index.md", "", "Intro.").post("1-a/x.md", "", "");
    site.post("2-b/index.md", "", "Alone.").post("3-c/readme.md", "", "# See").build();
    let tree = sidebar(&site, "index.html");
    assert_eq!(links(&tree), ["", "1-a/", "1-a/x.html", "2-b/", "3-c/"]);
    assert_has(&tree, &[">A</a>", ">B</a>", ">See</a>"]);
    assert_has(
        &main_of(&site, "1-a/index.html"),
        &["<h1>A</h1>", "Intro.", "prev\" href=\"/\"", "next\" href=\"/1-a/x.html"],
    );
    assert_eq!(site.read("sitemap.xml").matches("<loc>").count(), 5);
    let pruned = site.post("2-b/more.md", "", "").build().pruned;
    assert!(!format!("{pruned:?}").contains(".html"), "{pruned:?}");
    assert_has(&site.read("2-b/index.html"), &["Alone."]);
}

#[test]
fn a_page_relabels_or_hides_itself_and_a_translation_follows_its_original() {
    let site = blank();
    site.src("config.yml", "url: https://example.org\nlanguages: [en, fr]");
    site.post("a.md", "title: Long title\nsidebar: { label: Short, order: 2 }", "").post(
        "b.md",
        "sidebar_position: 1",
        "",
    );
    site.post("c.md", "sidebar.hidden: true", "Moonwort [[a]]")
        .src("data/d/_meta.yml", "sidebar.hidden: true")
        .post("d/e.md", "", "");
    for name in ["a", "b", "c"] {
        site.post(&format!("{name}.fr.md"), "", "");
    }
    site.build();
    assert_eq!(links(&sidebar(&site, "c.html")), ["b.html", "a.html"]);
    assert_eq!(links(&sidebar(&site, "fr/a.html")), ["fr/b.html", "fr/a.html"]);
    assert_has(&site.read("a.html"), &[">Short</a>", "<h1>Long title</h1>", "class=\"backlinks\"", "href=\"/c.html\""]);
    assert!(site.has("d/e.html"));
    let is_indexed = |(path, bytes): (&String, &Vec<u8>)| {
        path.starts_with("search-index") && String::from_utf8_lossy(bytes).contains("Moonwort")
    };
    assert!(site.output().iter().any(is_indexed));
}

#[test]
fn what_other_tools_put_in_headers_and_prose_stops_no_build() {
    let site = blank();
    site.post(
        "x/a.md",
        "title: Top\nslug: /intro\ntemplate: home.html\nprice: 3",
        "${{ secrets.KEY }}, ${{ a && b }}, ${{ price }}",
    );
    site.post("b.md", "parent: Top", "# Use ${{ github.ref }}").post("c.md", "parent: Nowhere", "");
    assert_has(&site.warnings(), &["a.md:4: `template` is passed over", "c.md:2: `parent` is passed over"]);
    assert_has(&main_of(&site, "intro.html"), &["${{ secrets.KEY }}, ${{ a &amp;&amp; b }}, $3"]);
    assert_has(
        &site.read("b.html"),
        &["<title>Use ${{ github.ref }}", "<li><a href=\"/intro.html\">Top</a></li>\n  </ol>"],
    );
}

#[test]
fn a_whole_document_has_no_frame_and_a_page_named_search_takes_no_box_away() {
    let site = blank();
    let demo = "<!DOCTYPE html>\n<html><head><title>Demo</title></head><body><p>Demo</p></body></html>\n";
    site.src("data/demo.html", demo).post("Search.md", "aliases: [/old/]", "## Step").post(
        "a.md",
        "",
        "[s](/old/#step)",
    );
    site.build();
    assert_eq!(site.read("demo.html").trim(), demo.trim());
    assert_has(&site.read("a.html"), &["action=\"/search-index.html\""]);
    site.ok(&["check"]);
    assert_has(&site.edit("data/a.md", "#step", "#stop").run(&["check"]).stdout, &["Search.html has no such anchor"]);
}

#[test]
fn the_copies_for_machines_have_only_what_the_pages_show() {
    let site = blank();
    let body = "# Care\n\nA *b* [c](b.md) `d`[^n] $\\frac{1}{2}$ %%no%% <!-- no -->{% if false %}no{% endif %}\n\n::: secret\nno\n:::\n\n\
        !!! tip\n    - e\n    - f\\*\n\n| g |\n|---|\n| h |\n\n````md\n```\n````\n\n[^n]: Note.";
    site.src("snippets/secret.html", "").post("a.md", "description: On care", body).post("b.md", "", "B.");
    site.post("u.md", "unlisted: true\npermalink: /x7", "").post("v.md", "draft: true", "").build();
    let expected = "# Care\n\nA *b* [c](https://example.org/b.html) `d`[^1] $\\frac{1}{2}$\n\n> **Tip**\n>\n> - e\n> - f\\*\n\n\
        | g |\n| --- |\n| h |\n\n````md\n```\n````\n\n[^1]: Note.";
    assert_eq!(site.read("a.md").trim(), expected);
    let listed = "# S\n\n## Pages\n\n- [Care](https://example.org/a.md): On care\n- [B](https://example.org/b.md)";
    assert_eq!(site.read("llms.txt").trim(), listed);
    assert!(!site.has("u.md") && !site.has("v.md"));
}
