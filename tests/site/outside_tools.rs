//! Routes and fences that another program makes.
#![cfg(unix)]

use std::os::unix::fs::PermissionsExt;

use crate::harness::{POST_ROUTE, Site, assert_has, assert_lacks};

const ALLOW: &[&str] = &["--allow-commands"];

/// A site with the program `./tool`, which counts its runs outside the site.
fn with_tool(script: &str, keys: &str) -> Site {
    let site = Site::latest("fences: { dot: { command: [./tool] } }");
    write_tool(&site, script);
    site.src("routes.rhai", format!("{POST_ROUTE}site.route(#{{ command: [\"./tool\"], {keys} }});"));
    site
}

fn write_tool(site: &Site, script: &str) {
    site.write("tool", format!("#!/bin/sh\necho >> '{}'\n{script}\n", site.beside("runs").display()));
    std::fs::set_permissions(site.root.join("tool"), PermissionsExt::from_mode(0o755)).unwrap();
}

fn runs(site: &Site) -> usize {
    site.build_with(ALLOW);
    let count = std::fs::read(site.beside("runs")).unwrap_or_default().len();
    std::fs::write(site.beside("runs"), "").unwrap();
    count
}

#[test]
fn a_command_sees_only_its_inputs_and_runs_again_only_when_they_or_it_change() {
    let site = with_tool(
        "find . -type f | sort; cat js/a.js; echo \"[$SECRET]\"",
        r#"url_pattern: "o.js", inputs: ["js/**", "data/*"]"#,
    );
    site.src("js/a.js", "one").src("other.txt", "").post("open.md", "", "").post("draft.md", "draft: true", "");
    assert_has(&site.fails(&["build"]), &["needs --allow-commands", "routes.rhai:2"]);
    assert_eq!(runs(&site), 1);
    crate::harness::run(site.command(&["build", "--all", "--allow-commands"]).env("SECRET", "x"));
    assert_eq!(site.read("o.js"), "./data/open.md\n./js/a.js\none[]\n");
    assert_eq!(runs(&site), 1);
    assert_eq!(runs(site.src("other.txt", "x").remove("o.js")), 0);
    assert_eq!(runs(site.src("js/a.js", "two")), 1);
    assert_eq!(runs(site.src("js/b.js", "")), 1);
    assert_eq!(runs(site.remove("_src/js/b.js")), 0);
    write_tool(&site, "echo new");
    assert_eq!((runs(&site), &*site.read("o.js")), (1, "new\n"));
    assert_has(&site.fails(&["build"]), &["needs --allow-commands"]);
}

#[test]
fn a_command_reads_each_file_of_its_route_and_may_write_a_file() {
    let site = with_tool(
        "(printf '\\377'; cat) > made",
        r#"url_pattern: "<stem>.bin", output: "made", data: site.files("in/*")"#,
    );
    site.src("in/a.txt", "A").src("in/b.txt", "B").post("a.md", "", "{{ asset_url('a.bin') }}");
    assert_eq!((runs(&site), &site.output()["b.bin"][..]), (2, &b"\xffB"[..]));
    assert_has(&site.read("a.html"), &["/a.", ".bin"]);
    assert_eq!(runs(site.src("in/b.txt", "C")), 1);
}

#[test]
fn a_fence_is_drawn_once_while_the_text_around_it_changes() {
    let site =
        with_tool("echo '<?xml version=\"1.0\"?>\n<!DOCTYPE svg>\n<svg>'; cat; echo '</svg>'", "url_pattern: \"x\"");
    site.src("routes.rhai", POST_ROUTE).post("a.md", "", "One\n\n```dot\n<g/>\n```");
    assert_eq!((runs(&site), &*site.read("a.html")), (1, "<p>One</p>\n<svg>\n<g/>\n</svg>\n"));
    assert_eq!(runs(site.edit("data/a.md", "One", "Two")), 0);
    assert_eq!(runs(site.edit("data/a.md", "<g/>", "<a/>")), 1);
    write_tool(&site, "echo broken >&2; exit 3");
    assert_has(&site.fails(&["build", ALLOW[0]]), &["a.md:", "broken", "config.yml:2"]);
}

#[test]
fn a_renderer_runs_again_when_its_program_changes() {
    let site = with_tool("echo old", "url_pattern: \"x\"");
    site.src("routes.rhai", POST_ROUTE)
        .src("config.yml", "renderers: { up: { command: [./tool] } }")
        .src("data/a.up", "");
    assert_eq!([runs(&site), runs(&site)], [1, 0]);
    write_tool(&site, "echo new");
    assert_eq!((runs(&site), &*site.read("a.html")), (1, "new\n"));
}

#[test]
fn mistakes_name_their_cause() {
    for (script, keys, expected) in [
        ("cat js/a.js", "", "holds only the 0 files of its `inputs`"),
        ("", "inputs: \"none/*\"", "no file matches the input `none/*`"),
        ("", "inputs: \"../*\"", "outside"),
        ("", "output: \"made\"", "did not write `made`"),
        ("", "output: \"../made\"", "inside the command's folder"),
        ("pwd", "", "path of its folder"),
        ("", "template: \"a.html\"", "can have no `template`"),
        ("", "data: [1]", "must be files"),
    ] {
        let said =
            with_tool(script, &format!("url_pattern: \"o\", {keys}")).src("js/a.js", "").fails(&["build", ALLOW[0]]);
        assert_has(&said, &[expected, "routes.rhai:2"]);
        assert_lacks(&said, &["panic"]);
    }
}
