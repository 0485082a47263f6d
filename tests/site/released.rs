//! What users stored with a released version opens whole.
//!
//! In `names`, `values.txt` has an expression for each field, method, function and filter that the book of version
//! 0.2.0 showed, with what that version printed for it.
//!
//! Each other folder in `tests/released` holds a `_src`, and in `pages.txt` what version 0.2.0 made of it: each output's
//! path, with the paragraphs of a page indented below. The markup and the look are free to change.

use std::path::{Path, PathBuf};

use crate::harness::*;

const NOW: [&str; 2] = ["--now", "2024-07-15"];

fn folder(name: &str) -> PathBuf {
    Path::new(PROJECT).join("tests/released").join(name)
}

/// Without white space, which markup may add or drop.
fn letters(text: &str) -> String {
    text.split_whitespace().collect()
}

fn shown(html: &str) -> String {
    let text: String = html.split('<').map(|piece| piece.split_once('>').map_or(piece, |(_, text)| text)).collect();
    letters(&html_escape::decode_html_entities(&text))
}

#[track_caller]
fn assert_keeps_its_pages(name: &str, site: &Site) {
    let mut page = String::new();
    let listed = std::fs::read_to_string(folder(name).join("pages.txt")).unwrap();
    assert!(listed.lines().count() > 10);
    for line in listed.lines() {
        match line.strip_prefix("    ") {
            Some(paragraph) => assert_has(&page, &[&letters(paragraph)]),
            None => page = shown(&site.read(line)),
        }
    }
}

#[test]
fn each_site_keeps_its_urls_and_its_text() {
    // The last has no `plainsite_edition`, as sites of version 0.1.0 have none.
    for name in ["blog", "manual", "ferry"] {
        let site = Site::copy_of(folder(name));
        assert_eq!(site.build_with(&NOW).warnings, [""; 0]);
        assert_keeps_its_pages(name, &site);
    }
}

#[test]
fn a_manifest_of_the_first_version_lets_pages_be_replaced_and_pruned() {
    let site = Site::copy_of(folder("ferry"));
    for (path, bytes) in files_in(&folder("ferry").join("built-by-0.1.0"), &[]) {
        site.write(&path, bytes);
    }
    assert_has(&site.fails(&["build"]), &["`dest: .`"]);

    site.edit("config.yml", "url:", "dest: .\nurl:").remove("_src/data/spare.md");
    site.edit("data/times/winter.md", "Ice", "Ice and snow");
    let built = site.build_with(&NOW);
    assert_eq!((built.pruned, built.warnings), (vec!["spare/index.html".to_owned()], Vec::new()));
    assert_has(&site.read("times/winter/index.html"), &["Ice and snow"]);
    assert!(!site.has(".plainsite-saved"));
    site.assert_clean(&NOW);
}

/// What the expressions in `values.txt` call each kind of object.
const OBJECTS: [(&str, &str); 7] = [
    ("category", "site.data[\"birds\"]"),
    ("post", "site.data[\"birds/heron\"]"),
    ("posts", "category.posts"),
    ("group", "posts.group_by(\"tags\")[1]"),
    ("pager", "posts.paginate(1)[1]"),
    ("file", "post.files[0]"),
    ("language", "site.languages[1]"),
];

#[test]
fn each_name_in_the_released_book_gives_its_value() {
    let site = Site::copy_of(folder("names"));
    site.commit().git(&["commit", "-q", "--amend", "--no-edit", "--date", "2024-06-07T08:09:10Z"]);
    let in_jinja = OBJECTS.map(|(name, value)| format!("{{% set {name} = {value} %}}")).concat();
    let in_rhai = OBJECTS.map(|(name, value)| format!("let {name} = {value};")).concat();
    let mut routes = site.read("_src/routes.rhai");
    let mut expected = Vec::new();
    let values = std::fs::read_to_string(folder("names").join("values.txt")).unwrap();
    for line in values.lines() {
        let (languages, rest) = line.split_once(' ').unwrap();
        let (expression, value) = rest.split_once(" → ").unwrap();
        for language in ["jinja", "rhai"].into_iter().filter(|language| [language, "both"].contains(&languages)) {
            let path = format!("{language}{}.txt", expected.len());
            let maker = if language == "jinja" {
                site.src(&format!("templates/{path}"), format!("{in_jinja}{{{{ {expression} }}}}"));
                format!("template: {path:?}")
            } else {
                format!("render: || {{ {in_rhai} ({expression}).to_string() }}")
            };
            routes += &format!("site.route(#{{ url_pattern: {path:?}, once: true, {maker} }});\n");
            expected.push((path, expression, value));
        }
    }
    assert!(expected.len() > 300);
    site.src("routes.rhai", routes).build_with(&NOW);
    let wrong = expected.iter().filter_map(|(path, expression, value)| {
        let printed = site.read(path).trim().replace('\n', "\\n");
        (printed != *value).then(|| format!("{path}: {expression} gives {printed}, not {value}"))
    });
    assert_eq!(Vec::from_iter(wrong), [""; 0]);
}
