//! What an edition changes, and that a site without one stays as it was.

use crate::harness::*;

const NEW_SYNTAX: &str = "$a$ :smile: ==b== %%c%% www.example.org [[NOBODY]] **甲：**乙\n\n[TOC]\n\nTerm\n: meaning";

#[test]
fn a_site_without_an_edition_has_none_of_the_new_defaults() {
    let site = Site::bare();
    site.src("config.yml", "images: [mine.png]\nmarkdown: { engine: kramdown }");
    site.post("2099-01-01-later.md", "math: mine\npublish: false\nsummary: Mine", "First.\n\n## Late");
    site.post("trip/index.md", "", "");
    assert_eq!(site.markdown(NEW_SYNTAX), format!("<p>{}</p>\n", NEW_SYNTAX.replace("\n\n", "</p>\n<p>")));
    assert_eq!(site.print("{{ site.data.later.title }} {{ site.data.later.summary }}"), "Late <p>First.</p>");
    assert!(site.has("trip/index.html"));
}

#[test]
fn each_option_can_be_set_in_either_edition_and_in_a_header() {
    for (option, typed, sign) in [
        ("math", "$a$", "<math"),
        ("autolinks", "www.example.org", "<a "),
        ("emoji", ":smile:", "😄"),
        ("endnotes", "a[^n]\n\n[^n]: b", "<section"),
        ("github_ids", "# x²", "id=\"x\""),
        ("definition_lists", "a\n: b", "<dl>"),
        ("toc", "[TOC]", "<nav"),
        ("code_titles", "```text title=a\n```", "<figure"),
        ("mermaid", "```mermaid\n```", "<pre class=\"mermaid\""),
        ("cjk", "**甲：**乙", "<strong>"),
        ("note_links", "[[BODY]]", "<a "),
        ("callouts", "> [!odd]", "callout"),
        ("marks", "==a==", "<mark>"),
        ("comments", "a%%b%%c", "ac"),
    ] {
        let shows = |site: &Site, header: &str| {
            site.post("body.md", header, typed).build_with(&[]);
            site.read("body.html").contains(sign)
        };
        let [on, off] = [true, false].map(|value| format!("markdown: {{ {option}: {value} }}"));
        assert!(shows(Site::bare().src("config.yml", &on), ""), "{option}");
        assert!(!shows(&Site::bare(), "") && shows(&Site::bare(), &on), "{option}");
        assert!(!shows(&Site::latest(&off), ""), "{option}");
        assert!(shows(&Site::latest(""), "") && !shows(&Site::latest(""), &off), "{option}");
    }
}

#[test]
fn an_unknown_edition_or_option_is_an_error_with_its_line() {
    for (config, said) in [
        ("plainsite_edition: 3\nimages: 7", ["config.yml:1", "upgrade"]),
        ("plainsite_edition: new", ["config.yml:1", "from 1 to 2"]),
        ("plainsite_edition: 2\nmarkdown:\n  emojis: true", ["config.yml:3", "`emoji`"]),
        ("plainsite_edition: 2\nmarkdown.math: latex", ["config.yml:2", "mathml, tex or false"]),
        ("plainsite_edition: 2\nmarkdown:\n  macros: [a]", ["config.yml:3", "macros"]),
        ("plainsite_edition: 2\nimages:\n  widths: [0]", ["config.yml:3", "480, 960"]),
        ("plainsite_edition: 2\nimages: [a.png]", ["config.yml:2", "rename"]),
    ] {
        assert_has(&Site::bare().src("config.yml", config).fails(&["build"]), &said);
    }
    assert_has(&Site::latest("").post("a.md", "title: A\nmath: 7", "").fails(&["build"]), &["a.md:3", "mathml"]);
    assert_has(&Site::bare().src("config.yml", "markdown: { toc: { depth: 2 } }").warnings(), &["`toc` is a switch"]);
}

#[test]
fn init_and_import_write_the_latest() {
    assert_has(&Site::scaffold().read("_src/config.yml"), &["plainsite_edition: 2"]);
    let site = Site::scaffold();
    site.write("old/_config.yml", "title: Old\nimages: [a.png]")
        .write("old/_posts/2020-01-01-a.md", "---\nmath: odd\n---\nA");
    site.ok(&["import", "jekyll", "old"]);
    assert_has(&site.read("_src/config.yml"), &["plainsite_edition: 2"]);
    site.ok(&["build"]);
}
