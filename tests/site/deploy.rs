//! `plainsite deploy`, against a bare repository.

use std::path::PathBuf;

use crate::harness::*;

fn with_remote() -> (Site, PathBuf) {
    let site = Site::bare();
    let remote = site.beside("remote.git");
    site.post("a.md", "", "[b](b.md)").post("b.md", "", "").post("draft.md", "draft: true", "").commit();
    site.git(&["init", "-q", "--bare", "-b", "main", remote.to_str().unwrap()]);
    site.git(&["remote", "add", "origin", remote.to_str().unwrap()]);
    site.git(&["push", "-q", "origin", "main"]);
    (site, remote)
}

fn clone(remote: &std::path::Path, branch: &str) -> Site {
    let site = Site::empty();
    site.git(&["clone", "-q", "-b", branch, remote.to_str().unwrap(), "."]);
    site
}

#[test]
fn two_clones_deploy_on_top_of_each_other_and_keep_what_is_not_theirs() {
    let (first, remote) = with_remote();
    let second = clone(&remote, "main");
    let files = || git(&remote, &["ls-tree", "-r", "--name-only", "gh-pages"]).replace('\n', " ");
    first.write("staged", "").git(&["add", "staged"]);
    let state = || [first.git(&["status", "--porcelain"]), first.git(&["branch"]), first.git(&["rev-parse", "HEAD"])];
    let before = state();
    assert_has(&first.ok(&["deploy", "--dry-run"]).stdout, &["would write a.html"]);
    assert_eq!(git(&remote, &["branch"]), "* main");
    first.ok(&["deploy"]);
    assert_eq!(files(), ".nojekyll .plainsite-manifest a.html b.html css/highlight.css");
    assert_eq!(state(), before);
    assert_has(&second.ok(&["deploy"]).stdout, &["nothing to deploy"]);

    let pages = clone(&remote, "gh-pages");
    pages.write("CNAME", "example.org").write("c.html", "by hand").commit().git(&["push", "-q"]);
    second.remove("_src/data/b.md").ok(&["deploy"]);
    assert_eq!(files(), ".nojekyll .plainsite-manifest CNAME a.html c.html css/highlight.css");
    assert_eq!(git(&remote, &["rev-list", "--count", "gh-pages"]), "3");
    assert_has(&first.post("c.md", "", "C").fails(&["deploy"]), &["c.html", "--overwrite"]);
    first.ok(&["deploy", "--overwrite"]);
    assert_eq!(git(&remote, &["show", "gh-pages:c.html"]), "<p>C</p>");
}

#[test]
fn it_refuses_the_sources_and_says_why_a_push_failed() {
    let (site, remote) = with_remote();
    assert_has(&site.fails(&["deploy", "--branch", "main"]), &["sources"]);
    site.git(&["checkout", "-qb", "other"]);
    assert_has(&site.fails(&["deploy", "--branch", "main"]), &["sources"]);
    assert_has(&site.fails(&["deploy", "--remote", "nowhere"]), &["no remote `nowhere`"]);
    assert_has(
        &site.src("config.yml", "url: https://example.com").ok(&["deploy"]).stderr,
        &["still https://example.com"],
    );
    git(&remote, &["config", "receive.hideRefs", "refs/heads/locked"]);
    assert_has(&site.fails(&["deploy", "--branch", "locked"]), &["`git push` failed", "hidden ref"]);
}
