//! Rebuilding where the stamps are new and git is asked what changed; and Git LFS pointers.

use std::time::Duration;

use crate::harness::*;

/// Neither a stamp nor git's index counts until the clock has moved on.
fn settle(site: &Site) -> &Site {
    std::thread::sleep(Duration::from_millis(30));
    site.git(&["status", "--porcelain"]);
    site
}

fn built_and_committed() -> Site {
    let site = Site::bare();
    site.numbered("c", 5).write(".gitignore", "/*\n!/_src\n!/.git*\nignored.md\n");
    site.git(&["init", "-q", "-b", "main"]);
    settle(settle(&site).commit()).build();
    site
}

/// With the cache and the output of `site`, as on a CI machine.
fn restored(site: &Site, flags: &[&str]) -> Site {
    let clone = Site::empty();
    clone.git(&[&["clone", "-q", "--no-local"], flags, &[site.root.to_str().unwrap(), "."]].concat());
    for (path, bytes) in files_in(&site.root, &["_src", ".git", ".gitignore", ".gitattributes"]) {
        if !path.ends_with('/') {
            clone.write(&path, bytes);
        }
    }
    // Files written in the same instant as the index are ones that it cannot vouch for.
    std::thread::sleep(Duration::from_millis(30));
    clone.git(&["update-index", "--refresh", "--force-write-index"]);
    clone
}

#[track_caller]
fn explained(site: &Site) -> String {
    let said = settle(site).ok(&["build", "--explain"]).stdout;
    let clean = Site::copy_of(&site.root);
    clean.build();
    let mut output = site.output();
    output.retain(|path, _| !path.starts_with(".git"));
    assert_same_files(&output, &clean.output(), &said);
    said
}

#[test]
fn a_fresh_clone_reads_only_what_the_diff_names() {
    let site = built_and_committed();
    let last = site.git(&["rev-parse", "--short=7", "HEAD"]);
    site.edit("data/c/p1.md", "More", "Mere").remove("_src/data/c/p2.md").commit();
    let said = explained(restored(&site, &[]).post("new.md", "", "New"));
    let expected = format!(
        "git: 3 sources have changed since {last}\ngit: modified _src/data/c/p1.md\ngit: deleted _src/data/c/p2.md\n\
         git: untracked _src/data/new.md\ngit: vouched for 6 of 8 sources with new stamps; the others are read\n"
    );
    assert!(said.starts_with(&expected), "{said}");
    assert_eq!(said.lines().count(), 7, "{said}");
}

#[test]
fn a_clone_without_the_last_commit_still_counts() {
    let site = built_and_committed();
    site.edit("data/c/p1.md", "More", "Mere").commit();
    let said = explained(&restored(&site, &["--depth", "1"]));
    assert_has(&said, &["is not in this repository", "vouched for 7 of 8", "c/p1.html"]);
}

#[test]
fn what_the_last_build_saw_uncommitted_is_read_again() {
    let site = built_and_committed();
    site.edit("data/c/p1.md", "More", "Mere").edit("data/c/p2.md", "More", "Mare").post("ignored.md", "", "One");
    settle(&site).git(&["add", "_src/data/c/p1.md"]);
    explained(&site);
    let said = explained(restored(&site, &[]).post("ignored.md", "", "Two"));
    assert_has(&said, &["c/p1.html", "c/p2.html", "ignored.html", "no source has changed"]);
}

#[test]
fn edits_that_git_overlooks_are_found() {
    let site = built_and_committed();
    for flag in ["--assume-unchanged", "--skip-worktree"] {
        let clone = restored(&site, &[]);
        clone.git(&["update-index", flag, "_src/data/c/p1.md"]);
        assert_has(&explained(clone.edit("data/c/p1.md", "More", "Mere")), &["c/p1.html"]);
    }
}

#[test]
fn filters_and_line_ends_hide_no_change() {
    let site = built_and_committed();
    site.src("assets/a.txt", "one\ntwo\n").write(".gitattributes", "*.txt filter=case\n");
    explained(settle(&site).commit());
    let with_crlf = restored(&site, &["-c", "core.autocrlf=true"]);
    explained(&with_crlf);
    assert_eq!(with_crlf.read("a.txt"), "one\r\ntwo\r\n");
    let filtered = restored(&site, &["-c", "filter.case.smudge=tr a-z A-Z", "-c", "filter.case.clean=tr A-Z a-z"]);
    explained(&filtered);
    assert_eq!(filtered.read("a.txt"), "ONE\nTWO\n");
}

#[test]
fn the_cache_survives_a_move_of_the_checkout() {
    let mut site = built_and_committed();
    let moved = site.beside("moved");
    std::fs::rename(&site.root, &moved).unwrap();
    site.root = moved;
    assert_eq!(site.edit("data/c/p1.md", "More", "Mere").build().rendered, ["c/p1.html"]);
}

#[test]
fn every_build_warns_of_a_git_lfs_pointer() {
    let pointer = format!("version https://git-lfs.github.com/spec/v1\noid sha256:{}\nsize 4096\n", "a".repeat(64));
    let site = built_and_committed();
    site.src("assets/film.mp4", &pointer).src("data/long.md", &pointer).src("assets/about-lfs.txt", pointer.repeat(9));
    let expect_both = |site: &Site| {
        let warnings = site.build_with(&[]).warnings;
        assert_eq!(warnings.len(), 2, "{warnings:?}");
        assert_has(&warnings.join("\n"), &["_src/assets/film.mp4", "_src/data/long.md", "Git LFS pointer"]);
    };
    expect_both(settle(settle(&site).commit()));
    expect_both(site.edit("data/c/p1.md", "More", "Mere"));
    expect_both(&restored(&site, &[]));
    site.src("assets/film.mp4", "film").remove("_src/data/long.md").build();
}

#[test]
fn output_that_git_would_turn_into_a_pointer_gets_a_warning() {
    let site = Site::latest("dest: .");
    site.commit().write(".gitattributes", "_src/**/*.png filter=lfs\n*.mp4 filter=lfs\n");
    site.src("assets/a.png", "a").src("assets/b.mp4", "b");
    assert!(site.build_with(&["--dest", "not-committed"]).warnings.is_empty());
    assert_has(&site.warnings(), &["Git LFS", "would serve pointers: b.mp4"]);
}
