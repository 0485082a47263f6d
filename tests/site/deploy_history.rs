//! What a deploy takes for its own, whatever has happened to the branch since the last.

use std::path::Path;

use xxhash_rust::xxh3::xxh3_64;

use crate::deploy::{clone, with_remote};
use crate::harness::*;

/// Bar those that every site has.
fn served(remote: &Path) -> String {
    let listed = git(remote, &["ls-tree", "-r", "--name-only", "gh-pages"]);
    listed.lines().filter(|path| ![".nojekyll", "css/highlight.css"].contains(path)).collect::<Vec<_>>().join(" ")
}

/// With only the objects that the branches lead to, as from a host.
fn second_machine(remote: &Path, flags: &[&str]) -> Site {
    let site = Site::empty();
    site.git(&[&["clone", "-q", "--no-local"], flags, &[remote.to_str().unwrap(), "."]].concat());
    site
}

#[test]
fn a_withdrawn_page_leaves_though_it_was_edited_and_other_files_stay() {
    for flags in [&[][..], &["--depth=1"], &["--depth=1", "--no-single-branch"]] {
        let (first, remote) = with_remote();
        first.post("d/c.md", "", "C").ok(&["deploy"]);
        let pages = clone(&remote, "gh-pages");
        pages.write("b.html", "mended").write("d/mine.html", "").write("api/x.html", "").commit().git(&["push", "-q"]);

        let second = second_machine(&remote, flags);
        let said = second.post("b.md", "draft: true", "").post("a.md", "", "A").ok(&["deploy"]).stderr;
        assert_has(&said, &["b.html was edited on the branch", "so they stay: api/x.html, d/mine.html"]);
        assert_eq!(served(&remote), "a.html api/x.html d/mine.html");
        assert_eq!(second.remove("_src/data/a.md").ok(&["deploy"]).stderr, "");
        assert_eq!(served(&remote), "api/x.html d/mine.html");
    }
}

#[test]
fn a_branch_with_a_manifest_is_taken_up_whole_and_loses_that_file() {
    let (site, remote) = with_remote();
    site.build_with(&["--dest", site.beside("built").to_str().unwrap()]);
    let mut files = files_in(&site.beside("built"), &[".plainsite-manifest"]);
    files.extend(["b.html", "gone.html", "mended.html"].map(|path| (path.to_owned(), b"old".to_vec())));
    let pages = Site::empty();
    let mut manifest = "plainsite manifest 1\n".to_owned();
    for (path, bytes) in files {
        manifest += &format!("{:016x} {path}\n", xxh3_64(&bytes));
        pages.write(&path, bytes);
    }
    pages.write(".plainsite-manifest", manifest).commit().write("mended.html", "new").write("CNAME", "a.org").commit();
    pages.git(&["push", "-q", remote.to_str().unwrap(), "main:gh-pages"]);

    let done = site.ok(&["deploy"]);
    assert_has(&done.stdout, &["1 written, 3 pruned"]);
    assert_eq!(done.stderr.matches("warning").count(), 1, "{}", done.stderr);
    assert_has(&done.stderr, &["mended.html was edited"]);
    assert_eq!(served(&remote), "CNAME a.html b.html");
    // No later deploy has had to write this page.
    second_machine(&remote, &[]).remove("_src/data/a.md").ok(&["deploy"]);
    assert_eq!(served(&remote), "CNAME b.html");
}

#[test]
fn a_page_that_a_revert_brings_back_leaves_again() {
    let (site, remote) = with_remote();
    site.post("d/c.md", "", "C").ok(&["deploy"]);
    let pages = clone(&remote, "gh-pages");
    pages.write("d/mine.html", "").commit().git(&["push", "-q"]);
    site.remove("_src/data/d").ok(&["deploy"]);
    pages.git(&["pull", "-q"]);
    pages.git(&["revert", "--no-edit", "HEAD"]);
    pages.git(&["push", "-q"]);
    assert_eq!(site.ok(&["deploy"]).stderr, "");
    assert_eq!(served(&remote), "a.html b.html d/mine.html");

    pages.git(&["pull", "-q"]);
    pages.write("d/c.html", "another page at that path").commit().git(&["push", "-q"]);
    site.post("a.md", "", "A").ok(&["deploy"]);
    assert_eq!(served(&remote), "a.html b.html d/c.html d/mine.html");
}

#[test]
fn a_file_that_is_amended_into_a_deploy_is_not_taken_for_the_sites() {
    for is_same_machine in [true, false] {
        let (first, remote) = with_remote();
        first.ok(&["deploy"]);
        first.post("a.md", "", "Again").ok(&["deploy"]);
        let pages = clone(&remote, "gh-pages");
        pages.write("mine.html", "").git(&["add", "-A"]);
        pages.git(&["commit", "-q", "--amend", "--no-edit"]);
        pages.git(&["push", "-qf"]);
        let site = if is_same_machine { first.post("a.md", "", "") } else { &second_machine(&remote, &[]) };
        site.remove("_src/data/b.md").post("a.md", "", "A").ok(&["deploy"]);
        assert_eq!(served(&remote), "a.html mine.html");
    }
}

#[test]
fn without_its_history_the_branch_is_taken_up_again_and_what_stays_is_named() {
    let (site, remote) = with_remote();
    site.post("c.md", "", "C").ok(&["deploy"]);
    let squashed = git(&remote, &["commit-tree", "-m", "Start anew", "gh-pages^{tree}"]);
    git(&remote, &["update-ref", "refs/heads/gh-pages", &squashed]);
    let done = site.remove("_src/data/c.md").ok(&["deploy"]);
    assert_has(&(done.stdout + &done.stderr), &["0 written, 0 pruned", "so they stay: c.html"]);
    site.remove("_src/data/a.md").ok(&["deploy"]);
    assert_eq!(served(&remote), "b.html c.html");
}

#[test]
fn a_domain_that_was_changed_on_the_branch_outlasts_the_sites_own() {
    for (entered, expected) in [("a.org", "a.html b.html"), ("b.org", "CNAME a.html b.html")] {
        let (site, remote) = with_remote();
        site.src("assets/CNAME", "a.org\n").ok(&["deploy"]);
        clone(&remote, "gh-pages").write("CNAME", entered).commit().git(&["push", "-q"]);
        site.remove("_src/assets/CNAME").ok(&["deploy"]);
        assert_eq!(served(&remote), expected);
    }
}

#[cfg(unix)]
#[test]
fn a_hook_may_check_the_site_stop_the_push_or_deploy() {
    use std::os::unix::fs::PermissionsExt;
    let (site, remote) = with_remote();
    let program = &*PROGRAM;
    let script = format!("#!/bin/sh\ntimeout 60 '{program}' check && timeout 60 '{program}' deploy\n");
    let hook = site.write(".git/hooks/pre-push", script).root.join(".git/hooks/pre-push");
    std::fs::set_permissions(hook, PermissionsExt::from_mode(0o755)).unwrap();
    site.ok(&["deploy"]);
    assert_has(&site.post("c.md", "", "[x](/nowhere.html)").fails(&["deploy"]), &["leads nowhere"]);
    assert_eq!(served(&remote), "a.html b.html");
    site.post("c.md", "", "C").commit().git(&["push", "-q", "origin", "main"]);
    assert_eq!(served(&remote), "a.html b.html c.html");
}
