//! The options under `markdown` and `images`.

use crate::harness::*;

#[test]
fn each_option_is_on_and_can_be_set_in_the_config_and_in_a_header() {
    for (option, typed, sign) in [
        ("math", "$a$", "<math"),
        ("autolinks", "www.example.org", "<a "),
        ("emoji", ":smile:", "😄"),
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
        assert!(shows(&Site::bare(), "") && !shows(&Site::bare(), &off), "{option}");
        assert!(!shows(&Site::latest(&off), "") && shows(&Site::latest(&off), &on), "{option}");
    }
}

#[test]
fn an_unknown_option_is_an_error_with_its_line() {
    for (config, said) in [
        ("name: A\nmarkdown:\n  emojis: true", ["config.yml:3", "`emoji`"]),
        ("name: A\nmarkdown.math: latex", ["config.yml:2", "mathml, tex or false"]),
        ("name: A\nmarkdown:\n  macros: [a]", ["config.yml:3", "macros"]),
        ("name: A\nimages:\n  widths: [0]", ["config.yml:3", "480, 960"]),
        ("name: A\nimages: [a.png]", ["config.yml:2", "rename"]),
    ] {
        assert_has(&Site::bare().src("config.yml", config).fails(&["build"]), &said);
    }
    assert_has(&Site::latest("").post("a.md", "title: A\nmath: 7", "").fails(&["build"]), &["a.md:3", "mathml"]);
    assert_has(
        &Site::bare().src("config.yml", "markdown: { toc: { depth: 2 } }").fails(&["build"]),
        &["`toc` is a switch"],
    );
}

#[test]
fn plainsite_edition_is_a_key_like_any_other() {
    for value in ["1", "2", "3", "new"] {
        let site = Site::latest(&format!("plainsite_edition: {value}"));
        site.post("2099-01-01-later.md", "", "");
        assert_eq!(site.markdown("{{ site.plainsite_edition }} %%private%%"), format!("<p>{value}</p>\n"));
        assert!(!site.has("later.html"));
    }
}
