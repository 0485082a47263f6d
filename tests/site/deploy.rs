//! `plainsite deploy`, against a bare repository.

use std::path::PathBuf;

use crate::harness::*;

pub fn with_remote() -> (Site, PathBuf) {
    let site = Site::bare();
    let remote = site.beside("remote.git");
    site.post("a.md", "", "[b](b.md)").post("b.md", "", "").post("draft.md", "draft: true", "").commit();
    site.git(&["init", "-q", "--bare", "-b", "main", remote.to_str().unwrap()]);
    site.git(&["remote", "add", "origin", remote.to_str().unwrap()]);
    site.git(&["push", "-q", "origin", "main"]);
    (site, remote)
}

pub fn clone(remote: &std::path::Path, branch: &str) -> Site {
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
    assert_eq!(files(), ".nojekyll a.html b.html css/highlight.css");
    assert_eq!(state(), before);
    assert_has(&second.ok(&["deploy"]).stdout, &["nothing to deploy"]);

    let pages = clone(&remote, "gh-pages");
    pages.write("CNAME", "example.org").write("c.html", "by hand").commit().git(&["push", "-q"]);
    second.remove("_src/data/b.md").ok(&["deploy"]);
    assert_eq!(files(), ".nojekyll CNAME a.html c.html css/highlight.css");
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
    assert_has(&site.src("config.yml", "").ok(&["deploy"]).stderr, &["`url` is missing"]);
    git(&remote, &["config", "receive.hideRefs", "refs/heads/locked"]);
    assert_has(&site.fails(&["deploy", "--branch", "locked"]), &["`git push` failed", "hidden ref"]);
    for name in ["HEAD", "refs/heads/gh-pages", "origin/gh-pages", "a..b"] {
        assert_has(&site.fails(&["deploy", "--branch", name]), &["cannot name a branch"]);
    }
}

#[test]
fn it_goes_to_main_of_another_repository_but_keeps_the_place_of_the_sources_free() {
    let site = Site::bare();
    let [own, pages] = ["own.git", "pages.git"].map(|name| site.beside(name).to_str().unwrap().to_owned());
    site.post("a.md", "", "A").commit();
    for (name, address) in [("origin", &own), ("pages", &pages)] {
        site.git(&["init", "-q", "--bare", address]);
        site.git(&["remote", "add", name, address]);
    }
    for remote in ["origin", &own] {
        assert_has(&site.fails(&["deploy", "--remote", remote, "--branch", "main"]), &["sources"]);
    }
    site.ok(&["deploy", "--remote", "pages", "--branch", "main"]);
    site.post("a.md", "", "B").ok(&["deploy", "--remote", &pages, "--branch", "main"]);
    assert_eq!(git(pages.as_ref(), &["show", "main:a.html"]), "<p>B</p>");
}

#[test]
fn the_parent_comes_from_where_the_push_goes() {
    for is_rewritten in [false, true] {
        let (site, remote) = with_remote();
        let fork = site.beside("fork.git");
        let [from, to] = [&remote, &fork].map(|path| path.to_str().unwrap());
        site.git(&["init", "-q", "--bare", to]);
        let setting =
            if is_rewritten { [&format!("url.{to}.pushInsteadOf"), from] } else { ["remote.origin.pushurl", to] };
        site.git(&["config", setting[0], setting[1]]);
        site.ok(&["deploy"]);
        site.post("a.md", "", "Again").ok(&["deploy"]);
        assert_eq!(git(&fork, &["rev-list", "--count", "gh-pages"]), "2");
    }
}

#[cfg(unix)]
#[test]
fn the_commit_has_the_identity_and_the_signature_that_git_would_give() {
    use std::os::unix::fs::PermissionsExt;
    let (site, remote) = with_remote();
    let try_deploy = |text: &str| {
        let mut command = site.post("a.md", "", text).command(&["deploy"]);
        for name in ["AUTHOR_NAME", "AUTHOR_EMAIL", "COMMITTER_NAME", "COMMITTER_EMAIL"] {
            command.env_remove(format!("GIT_{name}"));
        }
        run(&mut command)
    };
    let deploy = |text: &str| {
        assert_eq!(try_deploy(text).code, Some(0));
        git(&remote, &["cat-file", "commit", "gh-pages"])
    };
    site.git(&["config", "user.name", ""]);
    assert_has(&deploy("One"), &["author plainsite <plainsite@localhost>"]);
    site.git(&["config", "user.useConfigOnly", "true"]);
    assert_has(&try_deploy("Refused").stderr, &["`git commit-tree` failed"]);

    let signer = site.beside("signer");
    let signature = "-----BEGIN PGP SIGNATURE-----\\nsigned\\n-----END PGP SIGNATURE-----\\n";
    let script =
        format!("#!/bin/sh\ncat >/dev/null\nprintf '\\n[GNUPG:] SIG_CREATED \\n' >&2\nprintf -- '{signature}'");
    std::fs::write(&signer, script).unwrap();
    std::fs::set_permissions(&signer, PermissionsExt::from_mode(0o755)).unwrap();
    let user = "[user]\nname = Pen Name\nemail = pen@example.org\n[commit]\ngpgSign = yes";
    site.write(".git/pen", format!("{user}\n[gpg]\nprogram = {}", signer.display()));
    site.git(&["config", "includeIf.hasconfig:remote.*.url:/**/remote.git.path", "pen"]);
    assert_has(&deploy("Two"), &["author Pen Name <pen@", "committer Pen Name <pen@", "gpgsig -----BEGIN"]);
}

#[test]
fn any_kind_of_clone_updates_and_prunes_the_branch() {
    let (first, remote) = with_remote();
    git(&remote, &["config", "uploadpack.allowFilter", "true"]);
    for flag in ["--filter=blob:none", "--filter=tree:0", "--depth=1", "--ref-format=reftable", "--sparse"] {
        first.ok(&["deploy"]);
        let site = Site::empty();
        let cloning = ["clone", "-q", "--no-local", flag, remote.to_str().unwrap(), "."];
        if run(isolated("git", &site.root).args(cloning)).code != Some(0) {
            assert_has(flag, &["reftable"]);
            continue;
        }
        if flag == "--sparse" {
            site.git(&["sparse-checkout", "set", "--sparse-index", "_src"]);
        }
        let done = site.post("a.md", "", flag).remove("_src/data/b.md").ok(&["deploy"]);
        assert_eq!((&*done.stderr, done.stdout.ends_with("1 written, 1 pruned\n")), ("", true), "{}", done.stdout);
        assert_has(&git(&remote, &["show", "gh-pages:a.html"]), &[&flag[2..]]);
        git(&remote, &["fsck"]);
    }
}

#[test]
fn a_site_below_the_top_of_a_sha256_repository_deploys_its_bytes_as_they_are() {
    let outer = Site::empty();
    let remote = outer.beside("remote.git");
    outer.git(&["init", "-q", "--object-format=sha256"]);
    outer.git(&["init", "-q", "--bare", "--object-format=sha256", remote.to_str().unwrap()]);
    outer.git(&["remote", "add", "origin", remote.to_str().unwrap()]);
    outer.write(".gitattributes", "* text\n").write("sub/_src/routes.rhai", "");
    for text in ["a\r\nb", "c\r\nd"] {
        outer.write("sub/_src/assets/a.txt", text).ok(&["deploy", "--root", "sub"]);
        assert_eq!(git(&remote, &["show", "gh-pages:a.txt"]), text);
    }
}

#[test]
fn it_agrees_with_the_domain_that_github_commits() {
    let (site, remote) = with_remote();
    site.ok(&["deploy"]);
    clone(&remote, "gh-pages").write("CNAME", "example.org").commit().git(&["push", "-q"]);
    let refusal = site.src("assets/CNAME", "other.example.org\n").fails(&["deploy"]);
    assert_has(&refusal, &["it names example.org, and the site's names other.example.org"]);
    assert_eq!(site.src("assets/CNAME", "example.org\n").ok(&["deploy"]).stderr, "");
    assert_has(&site.ok(&["deploy"]).stdout, &["nothing to deploy"]);
    assert_eq!(site.src("assets/CNAME", "other.example.org\n").ok(&["deploy"]).stderr, "");
    assert_eq!(git(&remote, &["show", "gh-pages:CNAME"]), "other.example.org");
}

#[test]
fn warnings_come_before_a_failure() {
    let (site, remote) = with_remote();
    site.src("assets/big.bin", "");
    std::fs::File::create(site.root.join("_src/assets/big.bin")).unwrap().set_len(101 << 20).unwrap();
    std::fs::remove_dir_all(remote).unwrap();
    assert_has(&site.fails(&["deploy"]), &["big.bin passes GitHub's limit of 100 MB", "failed"]);
}

#[test]
fn a_path_that_git_passes_over_stops_it() {
    let (site, remote) = with_remote();
    assert_has(&site.src("assets/git~1/a.txt", "").fails(&["deploy"]), &["git refuses the path git~1/a.txt"]);
    assert_eq!(git(&remote, &["branch"]), "* main");
}
