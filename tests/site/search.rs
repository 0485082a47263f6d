//! What goes into a search index, and what an edit does to it. `browser/search.rs` has the reader's side.

use crate::harness::*;

const ROUTE: &str = "site.route(#{ url_pattern: \"search.html\", search: \"**\" });\n";

fn searchable(site: Site) -> Site {
    site.src("routes.rhai", [POST_ROUTE, ROUTE].concat());
    site
}

/// All the files of an index, end to end.
fn index(site: &Site, folder: &str) -> String {
    let files = files_in(&site.dest().join(folder).join("search-index"), &["search.js"]);
    files.values().map(|bytes| String::from_utf8_lossy(bytes)).collect()
}

/// Posts that share most of their words, as real ones do.
fn wordy(count: usize) -> Site {
    let site = searchable(Site::latest(""));
    let mut random = fastrand::Rng::with_seed(1);
    let words: Vec<String> = (0..6000).map(|_| (0..7).map(|_| random.lowercase()).collect()).collect();
    for number in 0..count {
        let body: Vec<_> = (0..400).map(|_| &*words[random.usize(..words.len())]).collect();
        site.post(&format!("p{number}.md"), &format!("date: {}-01-01", 1900 + number), &body.join(" "));
    }
    site
}

#[test]
fn it_holds_what_a_reader_sees() {
    let site = searchable(Site::latest(""));
    site.src("templates/post.html", "layoutword {{ content }}").src("snippets/s.md", "snippetword");
    let body = "# Titleword\n\n[TOC]\n\n## Headword\n\n[linkword](https://example.org/addressword) &amp; {{ snippet('s') }}\n\n\
                ```rust\nlet codeword = 1;\n```\n\n%%commentword%% <!-- markupword --> <script>scriptword</script>\n\n\
                <div hidden><div>a</div> hiddenword</div>\n<template>templateword</template>\n<p title='not hidden'><wbr hidden>shownword</p>";
    site.post("a.md", "tags: [tagword]\nnote: headerword", body).build();
    let index = index(&site, "");
    for word in ["titleword", "headword", "linkword", "snippetword", "codeword", "tagword", "shownword"] {
        assert_has(&index, &[&format!("\n{word} ")]);
    }
    let unseen = ["layoutword", "addressword", "commentword", "markupword", "scriptword", "hiddenword", "templateword"];
    assert_lacks(&index, &[&unseen[..], &["headerword", "&amp;", "span"]].concat());
}

#[test]
fn the_list_decides_and_nothing_unpublished_gets_in() {
    let site = Site::latest("");
    site.src("routes.rhai", format!("{POST_ROUTE}{}", ROUTE.replace("**", "blog/**")));
    site.post("blog/a.md", "", "openword").post("other.md", "", "unlistedword");
    site.post("blog/b.md", "draft: true", "draftword").post("blog/c.md", "date: 2999-01-01", "futureword");
    site.post("blog/d.md", "search: false", "shyword").post("blog/all/e.md", "", "folderword");
    site.src("data/blog/all/_meta.yml", "defaults: { search: false }");
    for flags in [&[][..], &["--drafts", "--future"]] {
        site.build_with(flags);
        assert_has(&index(&site, ""), &["openword"]);
        assert_lacks(&index(&site, ""), &["unlistedword", "draftword", "futureword", "shyword", "folderword"]);
    }
    site.build_with(&["--future", "--now", "3000-01-01"]);
    assert_has(&index(&site, ""), &["futureword"]);
    // By now a build with nothing to do takes its short cut, which must not hold for an earlier time.
    std::thread::sleep(std::time::Duration::from_millis(50));
    site.build_with(&["--future", "--now", "3000-01-01"]);
    site.build_with(&["--future"]);
    assert_lacks(&index(&site, ""), &["futureword"]);
    site.src("routes.rhai", ROUTE).build();
    assert_lacks(&index(&site, ""), &["openword"]);
}

#[test]
fn each_language_has_its_own() {
    let site = Site::scaffold();
    site.edit("config.yml", "# languages", "languages").post("a.md", "", "heron").post("a.de.md", "", "reiher").build();
    assert_has(&index(&site, ""), &["heron"]);
    assert_lacks(&index(&site, ""), &["reiher"]);
    assert_has(&index(&site, "de"), &["reiher", "\"/de/a.html\""]);
    assert_lacks(&index(&site, "de"), &["heron"]);
    assert_has(&site.read("de/a.html"), &["action=\"/de/search.html\"", "placeholder=\"Suche\""]);
    assert_has(&site.read("de/search-index/search.js"), &["Keine Treffer", "innen$"]);
    site.ok(&["check"]);
}

#[test]
fn a_site_without_the_route_has_no_box_and_no_files() {
    let site = Site::scaffold();
    assert_has(&site.page("about.html"), &["role=\"search\""]);
    site.edit("routes.rhai", "site.route(#{ url_pattern: \"search.html\"", "// ").remove(".plainsite");
    assert_lacks(&site.page("about.html"), &["<form", "search"]);
    assert!(!site.has("search-index") && !site.has(".plainsite/build/search-terms"));
    site.post("a.md", "layout: search", "Text");
    assert_has(&site.warnings(), &["there is no layout `search`"]);
}

#[test]
fn a_template_of_the_site_includes_the_box_once() {
    let site = searchable(Site::bare());
    site.src("templates/base.html", "{% include '_search.html' %}{% block content %}{% endblock %}");
    site.src("templates/post.html", "{% extends 'base.html' %}").post("blog/a.md", "", "").build_with(&["--local"]);
    assert_has(&site.read("blog/a.html"), &["action=\"../search.html\" data-script=\"search-index/search.js\""]);
    assert_eq!(site.read("search.html").matches("<form").count(), 1);
}

#[test]
fn an_edit_and_a_new_post_rewrite_few_files() {
    let site = wordy(65);
    let shards = site.build().written.iter().filter(|path| path.contains("/words/")).count();
    assert!(shards > 40, "{shards}");
    let written = |most: usize| {
        let built = site.build();
        let count = |folder: &str| built.written.iter().filter(|path| path.contains(folder)).count();
        assert!(count("/words/") <= most && count("/texts/") == 1 && built.pruned.len() < 3, "{built:#?}");
        site.assert_clean(&[]);
    };
    site.edit("data/p3.md", "\n---\n", "\n---\nheron otter ");
    written(3);
    site.src("data/new.md", site.read("_src/data/p5.md").replace("1905", "2000"));
    written(8);
    site.post("old.md", "date: 1800-01-01", "heron");
    written(shards + 10);
}

#[test]
fn shards_are_cut_as_in_a_clean_build_whatever_came_and_went() {
    let site = wordy(36);
    site.build();
    let mut random = fastrand::Rng::with_seed(2);
    let mut gone = Vec::new();
    for step in 0..12 {
        for _ in 0..random.usize(1..8) {
            let path = format!("_src/data/p{}.md", random.usize(..36));
            if site.has(&path) {
                gone.push((site.read(&path), path.clone()));
                site.remove(&path);
            }
        }
        for (text, path) in gone.drain(..random.usize(..=gone.len())) {
            site.write(&path, &text[..random.usize(30..=text.len())]);
        }
        // What is lost of the output or the cache comes back too.
        match step % 4 {
            1 => _ = site.remove("search-index/words"),
            2 => _ = site.write(".plainsite/build/search-terms", "damaged"),
            _ => {}
        }
        site.build();
        site.assert_clean(&[]);
    }
    site.remove("search-index/words").write(".plainsite/build/search-terms", "").build();
    site.assert_clean(&[]);
}

#[test]
fn a_wrong_route_is_told_with_its_line() {
    for (routes, told) in [
        ("site.route(#{ url_pattern: \"s.html\", search: true });", "must be a list of posts, not"),
        ("site.route(#{ url_pattern: \"s.html\", search: \"blgo/*\" });", "blgo"),
        ("site.route(#{ url_pattern: \"<slug>.html\", search: \"**\", data: \"**\" });", "makes one page"),
        ("for p in [\"a\", \"b\"] { site.route(#{ url_pattern: p, search: \"**\" }) }", "there is a search already"),
        (
            "site.route(#{ url_pattern: \"s.html\", search: \"**\" }); site.route(#{ url_pattern: \"Search-index/a\", render: || \"\" });",
            "in the way of the search index",
        ),
    ] {
        let site = Site::latest("");
        site.post("blog/a.md", "", "").src("routes.rhai", format!("\n{routes}"));
        assert_has(&site.fails(&["build"]), &[told, "routes.rhai:2"]);
    }
}

#[test]
fn hidden_elements_end_where_a_browser_ends_them() {
    let site = searchable(Site::latest(""));
    let body = "<div\nhidden></br><input></input></section>secretword</div><div title='a hidden gem'>gemword</div>\n\
                <ul><li hidden>firstword<li>secondword<li hidden>thirdword</ul>lastword";
    site.post("a.html", "", body).build();
    assert_has(&index(&site, ""), &["gemword", "secondword", "lastword"]);
    assert_lacks(&index(&site, ""), &["secretword", "firstword", "thirdword"]);
}
