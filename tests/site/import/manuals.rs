//! `plainsite import mkdocs` and `plainsite import mdbook`, on small manuals written for these tests.

use std::fs;

use super::old_site;
use crate::harness::{Site, assert_has, assert_lacks, assert_same_files, files_in};

/// Returns the report. Also checks that a second import changes nothing.
#[track_caller]
fn import(site: &Site, kind: &str, files: &[(&str, &str)]) -> String {
    old_site(site, files);
    let report = site.ok(&["import", kind, "../old", "--verbose"]).stderr;
    let imported = files_in(&site.root.join("_src"), &[]);
    site.ok(&["import", kind, "../old"]);
    assert_same_files(&files_in(&site.root.join("_src"), &[]), &imported, "after a second import");
    report
}

fn assert_is_nowhere(site: &Site, words: &str) {
    for (path, bytes) in site.output() {
        assert!(!String::from_utf8_lossy(&bytes).contains(words), "{path} has {words}");
    }
}

const MKDOCS: &str = "site_name: Kettle
site_url: !ENV [URL, 'https://old.example/']
nav:
  - index.md
  - Use:
    - Boil it: use/_boil.md
    - API: api.md
exclude_docs: |
  inner/
draft_docs: '*-soon.md'
extra: { version: v7 }
plugins:
  - macros
  - mkdocstrings
  - redirects: { redirect_maps: { was.md: api.md, part.md: 'api.md#top' } }
markdown_extensions:
  - attr_list
  - abbr
  - pymdownx.keys
  - pymdownx.snippets
  - pymdownx.emoji:
      emoji_index: !!python/name:material.extensions.emoji.twemoji
";

#[test]
fn mkdocs_keeps_urls_ids_includes_and_variables() {
    let home = "# Kettle\n\nIt is {{ version }}. [Boil](use/_boil.md)\n\n## Café - tea\n\n## Café - tea\n\n\
        !!! note\n\n    Press ++ctrl+c++ :material-cup: for TEA. [Plan](plan.txt){ .wide }\n\n\
        === \"One\"\n\n    ```py\n    --8<-- \"code.py:fill\"\n    ```\n\n*[TEA]: A drink\n";
    let site = Site::scaffold();
    let report = import(
        &site,
        "mkdocs",
        &[
            ("mkdocs.yml", MKDOCS),
            ("code.py", "unshown\n# --8<-- [start:fill]\nfilled\n# --8<-- [end:fill]\n"),
            ("docs/index.md", home),
            ("docs/plan.txt", "plan"),
            ("docs/stray.md", "=== \"A\"\n\n    {{ a\n    ```\n\n=== \"B\"\n\n    b\n"),
            ("docs/use/_boil.md", "Hot {{ steam() }}\n\n--8<-- \"gone.md\"\n"),
            ("docs/api.md", "# Top\n\n::: kettle.Lid\n    options:\n      depth: 2\n"),
            ("docs/2020-01-02-aside.md", "# Aside"),
            ("docs/inner/a.md", "SECRET"),
            ("docs/use/b-soon.md", "SECRET"),
            ("docs/.c.md", "SECRET"),
        ],
    );
    assert_has(&report, &["kettle.Lid", "mkdocstrings", "gone.md", "steam()"]);
    assert_eq!(site.warnings(), "");
    let page = site.read("index.html");
    assert_has(
        &page,
        &["It is v7", "id=\"cafe-tea_1\"", "<kbd>Ctrl</kbd>", "<abbr", "filled", "/use/_boil/", "Boil it"],
    );
    assert_lacks(&page, &["unshown", "material-cup", "{ .wide", "Aside"]);
    assert_has(&site.read("was/index.html"), &["/api/"]);
    assert_has(&site.read("part/index.html"), &["/api/#top"]);
    assert!(site.has("2020-01-02-aside/index.html") && site.has("plan.txt") && !site.has("about/index.html"));
    assert_is_nowhere(&site, "SECRET");
}

#[test]
fn mdbook_keeps_urls_includes_and_hidden_lines() {
    let config = "[book]\ntitle = 'Pots'\n[output.html]\ncname = 'old.example'\n\
        [output.html.redirect]\n'/a/was.html' = '../start.html'\n[preprocessor.glaze]";
    let start =
        "## Clay -- wet\n\n```rust,ignore\n# unshown();\n{{#include ../pot.rs:spin}}\n```\n\n{{#include loop.md}}\n";
    let site = Site::empty();
    site.ok(&["init", "--docs", "."]);
    let report = import(
        &site,
        "mdbook",
        &[
            ("book.toml", config),
            ("pot.rs", "unshown\n// ANCHOR: spin\nspun\n// ANCHOR_END: spin\n"),
            ("src/SUMMARY.md", "# Summary\n\n[Start](start.md)\n\n- [Kiln](a/README.md)\n  - [Later]()\n"),
            ("src/start.md", start),
            ("src/loop.md", "{{#include loop.md}}"),
            ("src/a/README.md", "# Kiln\n\n`\\{{#include x}}`\n\n```admonish tip \"Mind\"\nHot {{ x\n```\n"),
            ("src/notes.md", "SECRET"),
        ],
    );
    assert_has(&report, &["glaze", "notes.md", "includes itself"]);
    assert_eq!(site.warnings(), "");
    assert_has(&site.read("start.html"), &["spun", "id=\"clay--wet\""]);
    assert_lacks(&site.read("start.html"), &["unshown"]);
    assert_has(&site.read("a/index.html"), &["{{#include x}}", "Mind"]);
    assert_lacks(&site.read("a/index.html"), &["admoni"]);
    assert!(site.has("a/was.html") && site.has("index.html") && !site.has("guide/pages.html"));
    assert!(site.root.join("_src/included/pot.rs").is_file());
    assert_is_nowhere(&site, "SECRET");
}

#[test]
fn files_of_the_user_stay_and_nothing_outside_is_included() {
    let site = Site::scaffold();
    site.src("data/index.md", "Mine");
    fs::write(site.beside("key.txt"), "SECRET").unwrap();
    let config = ("mkdocs.yml", "site_url: https://old.example\nmarkdown_extensions: [pymdownx.snippets]");
    let report = import(&site, "mkdocs", &[config, ("docs/index.md", "Old"), ("docs/b.md", "--8<-- \"../key.txt\"")]);
    assert_has(&report, &["files of yours", "key.txt"]);
    assert_has(&site.page("index.html"), &["Mine"]);
    assert_is_nowhere(&site, "SECRET");
}

#[test]
fn a_wrong_folder_is_a_clear_error() {
    let site = Site::scaffold();
    old_site(&site, &[("mkdocs.yml", "INHERIT: mkdocs.yml")]);
    assert_has(&site.fails(&["import", "mdbook", "../old"]), &["import mkdocs"]);
    assert_has(&site.fails(&["import", "mkdocs", "../old"]), &["inherits from itself"]);
}

#[test]
fn mkdocs_without_nav_keeps_its_order_and_splices_markdown() {
    let site = Site::scaffold();
    let config = "site_url: https://old.example\nuse_directory_urls: false\nplugins: [awesome-pages, include-markdown]";
    let home = "{%\n  include-markdown \"../README.md\"\n  start=\"<!--go-->\"\n  heading-offset=1\n%}\r\n";
    import(
        &site,
        "mkdocs",
        &[
            ("mkdocs.yml", config),
            ("README.md", "unshown<!--go-->\n# Lid\n\n[Zed](docs/z.md)\n"),
            ("docs/index.md", home),
            ("docs/z.md", "# Zed"),
            ("docs/b/.pages", "title: Bee\nnav: [two.md, ...]"),
            ("docs/b/one (1).md", "# One"),
            ("docs/b/two.md", "# Two"),
        ],
    );
    let summary = fs::read_to_string(site.root.join("_src/data/SUMMARY.md")).unwrap();
    assert_has(&summary, &["- [](index.md)\n- [](z.md)\n- Bee\n  - [](b/two.md)\n  - [](b/one"]);
    let page = site.page("index.html");
    assert_has(&page, &["id=\"lid\"", "<a href=\"/z.html\">Zed</a>", "One"]);
    assert_lacks(&page, &["unshown"]);
}
