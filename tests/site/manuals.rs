//! `init --docs`.

use crate::harness::*;

pub fn starter() -> Site {
    let site = Site::empty();
    site.ok(&["init", "--docs"]);
    site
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
    assert!(links(&near).len() < 50);
    assert_has(&near, &["/many/80-page.html", "/many/120-page.html", "href=\"/many/\">All pages", "href=\"/guide/\""]);
    assert_has(&site.read("many/index.html"), &["/many/0-page.html", "/many/199-page.html"]);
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
