//! `plainsite diff`.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::harness::*;

const LONG: &str = "One line.\n\nAnother line.\n\nA third line, which is longer.\n\nAnd a last one.\n";

#[track_caller]
fn lists(site: &Site, arguments: &[&str]) -> Value {
    serde_json::from_str(&site.ok(&[&["diff", "--json"], arguments].concat()).stdout).unwrap()
}

fn only(key: &str, value: Value) -> Value {
    let mut all = json!({ "added": [], "changed": [], "removed": [], "moved": [] });
    all[key] = value;
    all
}

#[test]
fn it_sorts_pages_into_four_lists_and_leaves_git_as_it_was() {
    let site = Site::bare();
    site.post("same.md", "", "Same").post("edited.md", "", "Old").post("gone.md", "title: Soon gone", "Bye");
    site.post("a.md", "", LONG).post("slug.md", "", "S").src("assets/old.pdf", "PDF").commit();
    assert_eq!(lists(&site, &[]), only("added", json!([])));
    site.post("edited.md", "", "New").remove("_src/data/gone.md").post("new.md", "title: Quite new", "Hello");
    site.remove("_src/data/a.md").post("deep/b.md", "", &format!("{LONG}More.\n"));
    site.post("slug.md", "permalink: /other/", "S").remove("_src/assets/old.pdf").src("assets/new.pdf", "PDF");
    site.git(&["add", "_src/data/new.md"]);
    let state = || (site.git(&["status", "--porcelain"]), site.git(&["stash", "list"]), site.output());
    let before = state();
    let expected = json!({
        "added": ["new.html"],
        "changed": ["edited.html"],
        "removed": ["gone.html"],
        "moved": [
            { "from": "a.html", "to": "deep/b.html" },
            { "from": "old.pdf", "to": "new.pdf" },
            { "from": "slug.html", "to": "other/index.html" },
        ],
    });
    assert_eq!(lists(&site, &[]), expected);
    assert_eq!(state(), before);
    assert_eq!(lists(site.commit(), &["HEAD~"]), expected);
}

#[test]
fn lost_urls_come_first_and_the_printed_line_keeps_one() {
    for (header, line) in [
        ("---\naliases: [/first/]\n---", "aliases: [/first/, \"/100%25, really.html\"]"),
        ("+++\naliases = ['/first/']\n+++", "aliases = [\"/first/\", \"/100%25, really.html\"]"),
    ] {
        let site = Site::bare();
        site.src("config.yml", "url: https://me.github.io/blog");
        site.src("data/100%, really.md", format!("{header}\n{LONG}")).commit();
        site.remove("_src/data/100%, really.md").src("data/b.md", format!("{header}\n{LONG}"));
        let done = site.run(&["diff", "--check"]);
        assert_eq!(done.code, Some(1));
        assert_has(&done.stderr, &["1 URL would be lost"]);
        let lines: Vec<_> = done.stdout.lines().map(str::trim).collect();
        assert_eq!([lines[0], lines[2]], ["lost     /blog/100%25%2C%20really.html", line]);
        assert_has(lines[1], &["_src/data/b.md"]);
        site.edit("data/b.md", header.lines().nth(1).unwrap(), line).edit("data/b.md", LONG, "Rewritten.");
        let moved = json!([{ "from": "100%, really.html", "to": "b.html" }]);
        assert_eq!(lists(&site, &["--check"])["moved"], moved);
    }
}

#[test]
fn it_borrows_a_cache_that_suits_and_else_keeps_its_own_up_to_date() {
    let site = Site::scaffold();
    site.edit("config.yml", "# dest: docs", "dest: out").write(".gitignore", "out");
    site.numbered("essays", 40).commit().build();
    let own_ledger_after_a_diff = || {
        lists(&site, &[]);
        std::fs::read(site.root.join(".plainsite/production/ledger")).ok()
    };
    site.edit("data/essays/p3.md", "More", "Walrus");
    assert!(own_ledger_after_a_diff().is_none());

    site.build_with(&["--local"]);
    let first = own_ledger_after_a_diff();
    assert!(first.is_some());
    site.src("templates/_head.html", "<meta name=uncommitted>");
    assert!(own_ledger_after_a_diff() == first && own_ledger_after_a_diff() == first, "it serves one side");

    site.commit();
    lists(&site, &[]);
    assert!(own_ledger_after_a_diff() != first, "it served neither side");
}

#[test]
fn on_the_scaffold_it_agrees_with_two_clean_builds_whatever_the_cache_holds() {
    let site = Site::scaffold();
    site.numbered("essays", 12).src("data/essays/heron.jpg", crate::book::jpeg(900, 30));
    site.post("essays/photo.md", "title: Photo\ndate: 2001-01-01", "![A heron](heron.jpg)").commit();
    let flags = ["--now", "2026-01-01", "--check"];
    let clean_build = || {
        let copy = Site::copy_of(&site.root);
        copy.build_with(&flags[..2]);
        copy.output()
    };
    let old = clean_build();
    site.edit("data/essays/p3.md", "More", "Walrus").src("assets/css/custom.css", "a { color: red }");
    site.post("essays/z.md", "title: Z\ndate: 2030-01-01", "Later").post("essays/y.md", "title: Y\ntags: [new]", "Yak");
    site.src("data/essays/heron.jpg", crate::book::jpeg(901, 30));
    let new = clean_build();
    let paths: BTreeSet<_> = old.keys().chain(new.keys()).filter(|path| *path != ".plainsite-manifest").collect();
    type Version<'a> = Option<&'a Vec<u8>>;
    let those = |test: fn(Version, Version) -> bool| {
        paths.iter().filter(|path| test(old.get(**path), new.get(**path))).collect::<Vec<_>>()
    };
    let expected = json!({
        "added": those(|old, _| old.is_none()),
        "changed": those(|old, new| old.zip(new).is_some_and(|(old, new)| old != new)),
        "removed": those(|_, new| new.is_none()),
        "moved": [],
    });
    assert_ne!(expected["removed"], json!([]), "derived files go, and that loses no URL");
    for first in [&["--version"][..], &["--version"], &["build", "--local", "-d", "out"], &["check"]] {
        site.ok(first);
        assert_eq!(lists(&site, &flags), expected, "after {first:?}");
    }
    let patch = site.ok(&["diff", "--patch"]).stdout;
    assert_has(&patch, &["--- a/essays/p3.html\n+++ b/essays/p3.html\n@@ ", "-<p>More 3.</p>\n+<p>Walrus 3.</p>"]);
    assert_has(&patch, &["--- /dev/null\n+++ b/essays/y.html", "Binary files a/essays/heron.jpg and b/"]);
    assert_lacks(&patch, &["+++ b/search-index/"]);
    site.remove("out").build_with(&flags[..2]);
    assert_same_files(&site.output(), &new, "after a diff");
}

#[test]
fn both_sides_have_one_clock_and_each_its_own_history() {
    let site = Site::bare();
    site.post("now.md", "", "{{ site.now | date('%s%.9f') }}").post("a.md", "", "{{ git.updated }}").commit();
    site.git(&["commit", "-q", "--amend", "--no-edit", "--date", "2001-02-03T00:00:00Z"]);
    assert_eq!(lists(&site, &[]), only("added", json!([])));
    site.post("a.md", "title: A", "{{ git.updated }}").commit();
    assert_has(&site.ok(&["diff", "--patch", "HEAD~"]).stdout, &["-<p>2001-02-03</p>"]);
}

#[cfg(unix)]
#[test]
fn it_reads_a_site_below_the_top_with_links_submodules_and_other_line_ends() {
    let theme = Site::empty();
    theme.write("templates/post.html", "one {{ content }}").commit();
    let outer = Site::empty();
    outer.write("sub/_src/routes.rhai", POST_ROUTE).write("sub/_src/config.yml", "theme: t");
    outer.write("sub/notes/a.md", "A").write("sub/_src/assets/a.txt", "one\ntwo\n");
    std::os::unix::fs::symlink("../notes", outer.root.join("sub/_src/data")).unwrap();
    outer.commit().git(&["submodule", "add", "-q", theme.root.to_str().unwrap(), "sub/_src/themes/t"]);
    outer.commit().git(&["config", "core.autocrlf", "true"]);
    outer.remove("sub/_src/assets/a.txt").git(&["checkout", "-q", "."]);
    assert_eq!(outer.read("sub/_src/assets/a.txt"), "one\r\ntwo\r\n");
    let flags = ["--root", "sub"];
    assert_eq!(lists(&outer, &flags), only("added", json!([])));
    assert_eq!(lists(outer.write("sub/notes/b.md", "B"), &flags), only("added", json!(["b.html"])));
    outer.remove("sub/notes/b.md").write("sub/_src/themes/t/templates/post.html", "two {{ content }}");
    assert_eq!(lists(&outer, &flags), only("changed", json!(["a.html"])));
    outer.git(&["update-index", "--assume-unchanged", "sub/_src/assets/a.txt"]);
    outer.write("sub/_src/assets/a.txt", "ONE\r\ntwo\r\n");
    assert_eq!(lists(&outer, &flags), only("changed", json!(["a.html", "a.txt"])));
}

#[cfg(unix)]
#[test]
fn a_command_from_the_commit_runs_only_if_allowed() {
    let site = Site::bare();
    let config = "renderers:\n  x: { command: [sh, -c, 'touch ran; cat'] }";
    site.src("config.yml", config).src("data/a.x", "A").commit();
    site.src("config.yml", "name: Plain").remove("_src/data/a.x");
    assert_has(&site.fails(&["diff"]), &["--allow-commands", "as it was at HEAD"]);
    assert!(!site.has("ran"));
    assert_eq!(lists(&site, &["--allow-commands"]), only("removed", json!(["a.html"])));
    assert!(site.has("ran"));
}

#[test]
fn it_says_what_it_cannot_compare_with() {
    let site = Site::bare();
    assert_has(&site.fails(&["diff"]), &["no git repository"]);
    site.git(&["init", "-q"]);
    assert_has(&site.fails(&["diff"]), &["commit the site first"]);
    site.git(&["commit", "-q", "--allow-empty", "-m", "Start"]);
    assert_has(&site.fails(&["diff", "nope"]), &["`nope` names no commit"]);
    let done = site.post("a.md", "", "A").ok(&["diff", "--check"]);
    assert_has(&done.stdout, &["added    a.html"]);
    assert_has(&done.stderr, &["HEAD has no _src here"]);
    site.commit().src("config.yml", "url: https://other.example.org");
    assert_has(&site.ok(&["diff"]).stderr, &["the site's address has changed"]);
}

#[test]
fn it_follows_a_site_whose_folder_has_moved() {
    let site = Site::bare();
    site.post("a.md", "", "{{ git.created }}").post("b.md", "", "B").commit().write("site/.keep", "");
    site.git(&["mv", "_src", "site"]);
    site.remove("site/_src/data/b.md").commit();
    assert_eq!(lists(&site, &["--root", "site", "HEAD~"]), only("removed", json!(["b.html"])));
}

#[test]
fn a_new_path_in_the_address_loses_every_url() {
    let site = Site::bare();
    site.post("a.md", "", "A").src("config.yml", "url: https://me.github.io/blog").commit();
    site.src("config.yml", "url: https://me.github.io/news");
    assert_has(&site.fails(&["diff", "--check"]), &["every URL would be lost", "leaves /blog/"]);
    site.src("config.yml", "url: https://blog.example.org").ok(&["diff", "--check"]);
}

#[test]
fn a_submodule_that_is_moved_removed_or_not_checked_out_loses_its_urls() {
    let notes = Site::empty();
    notes.write("s.md", "{{ git.created }} {{ git.author }}").commit();
    let site = Site::bare();
    site.post("a.md", "", "A").commit();
    site.git(&["submodule", "add", "-q", notes.root.to_str().unwrap(), "_src/data/sub"]);
    assert_eq!(lists(site.commit(), &[]), only("added", json!([])));

    let clone = Site::empty();
    clone.git(&["clone", "-q", site.root.to_str().unwrap(), "."]);
    assert_has(&clone.warnings(), &["_src/data/sub/", "submodule is not checked out"]);
    assert_eq!(lists(&clone, &[]), only("added", json!([])));
    clone.git(&["rm", "-q", "_src/data/sub"]);
    assert_has(&clone.fails(&["diff"]), &["lacks the submodule _src/data/sub as it was at HEAD"]);

    site.git(&["mv", "_src/data/sub", "_src/data/new"]);
    assert_eq!(lists(&site, &[]), only("moved", json!([{ "from": "sub/s.html", "to": "new/s.html" }])));
    site.commit().git(&["submodule", "deinit", "-q", "-f", "_src/data/new"]);
    assert_eq!(lists(&site, &[]), only("removed", json!(["new/s.html"])));
    site.git(&["rm", "-q", "_src/data/new"]);
    assert_eq!(lists(&site, &[]), only("removed", json!(["new/s.html"])));
}

#[test]
fn moves_are_found_however_many_posts_moved() {
    let site = Site::bare();
    let text = |number: usize| format!("The one line that only post number {number} has.\n");
    (0..1001).for_each(|number| _ = site.src(&format!("data/old-{number}.md"), text(number)));
    site.commit().remove("_src/data");
    (0..1001).for_each(|number| _ = site.src(&format!("data/new-{number}.md"), text(number) + "More.\n"));
    assert_eq!(lists(&site, &[])["moved"].as_array().unwrap().len(), 1001);
}

#[test]
fn derived_files_are_listed_last() {
    let site = Site::scaffold();
    site.commit().post("zebra.md", "", "Stripes");
    let listed = site.ok(&["diff"]).stdout;
    assert!(listed.find("zebra.html").unwrap() < listed.find("search-index/").unwrap(), "{listed}");
}
