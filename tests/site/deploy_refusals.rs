//! The clones and configs that neither `deploy` nor `build --for-deploy` will publish.

use crate::deploy::{clone, with_remote};
use crate::harness::*;

#[track_caller]
fn assert_refused(site: &Site, words: &[&str]) {
    let branches = || site.git(&["ls-remote", "origin"]);
    let before = branches();
    let folder = site.beside("refused");
    // The second deploy has the first one's cache.
    for command in [&["deploy"][..], &["deploy"], &["build", "--for-deploy", "--dest", folder.to_str().unwrap()]] {
        assert_has(&site.fails(command), words);
    }
    assert_eq!((branches(), folder.exists()), (before, false));
}

fn add_submodule(site: &Site, module: &Site, path: &str) {
    site.git(&["submodule", "add", "-q", module.root.to_str().unwrap(), path]);
}

fn notes() -> Site {
    let notes = Site::empty();
    notes.write("posts/walk.md", "A walk.").commit();
    notes
}

#[test]
fn a_git_lfs_pointer_is_refused_whatever_it_stands_for() {
    let pointer = format!("version https://git-lfs.github.com/spec/v1\noid sha256:{}\nsize 4096\n", "a".repeat(64));
    let (site, _remote) = with_remote();
    site.post("a.md", "", "![](photo.jpg)");
    for path in ["data/photo.jpg", "data/long.md", "assets/map.pdf", "tables/a.json", "templates/x.html", "config.yml"]
    {
        assert_refused(site.src(path, &pointer), &[path, "Git LFS pointer"]);
        site.remove(&format!("_src/{path}"));
    }
}

#[test]
fn a_submodule_that_is_not_checked_out_is_refused_wherever_it_is() {
    let notes = notes();
    for path in ["_src/data/notes", "_src/assets/lib", "_src/templates/parts", "_src/themes/t"] {
        let (site, remote) = with_remote();
        add_submodule(&site, &notes, path);
        site.commit().git(&["push", "-q", "origin", "main"]);
        site.ok(&["deploy"]);
        let laptop = clone(&remote, "main");
        let words = [path, "submodule is not checked out"];
        assert_refused(&laptop, &words);
        assert_refused(laptop.write(&format!("{path}/.DS_Store"), "").remove(".gitmodules"), &words);
        assert_refused(laptop.remove(path), &words);
    }
}

#[test]
fn a_submodule_may_be_ahead_but_not_behind_nor_lack_one_of_its_own() {
    let (inner, outer) = (notes(), notes());
    add_submodule(&outer, &inner, "inner");
    outer.commit().write("posts/swim.md", "A swim.").commit();
    let (site, _remote) = with_remote();
    add_submodule(&site, &outer, "_src/data/notes");
    assert_refused(site.commit(), &["_src/data/notes/inner", "not checked out"]);
    site.git(&["submodule", "update", "-q", "--init", "--recursive"]);
    site.git(&["-C", "_src/data/notes", "commit", "-q", "--allow-empty", "-m", "Ahead"]);
    site.ok(&["deploy"]);
    site.git(&["-C", "_src/data/notes", "checkout", "-q", "HEAD~2"]);
    assert_refused(&site, &["_src/data/notes", "lacks the changes of"]);
}

#[cfg(unix)]
#[test]
fn a_submodule_outside_the_sources_counts_only_if_a_link_leads_there() {
    let (site, _remote) = with_remote();
    add_submodule(&site, &notes(), "vendor");
    site.commit().git(&["submodule", "deinit", "-q", "-f", "vendor"]);
    site.ok(&["deploy"]);
    for target in ["../../vendor", "../../vendor/posts"] {
        let link = site.root.join("_src/data/notes");
        std::os::unix::fs::symlink(target, &link).unwrap();
        assert_refused(&site, &["_src/data/notes", "submodule"]);
        std::fs::remove_file(link).unwrap();
    }
}

#[test]
fn a_sparse_checkout_must_have_all_the_sources() {
    let (site, _remote) = with_remote();
    site.post("old/c.md", "", "C").commit().git(&["sparse-checkout", "set", "_src/templates", "_src/data/new"]);
    assert_refused(&site, &["_src/data/old/c.md", "sparse checkout"]);
}

#[test]
fn the_sample_address_or_none_for_the_feeds_is_refused_unless_a_flag_gives_one() {
    for starter in [&["init"][..], &["init", "--docs"]] {
        let site = Site::empty();
        site.ok(starter);
        site.git(&["init", "-q", "--bare", "../remote.git"]);
        site.git(&["remote", "add", "origin", "../remote.git"]);
        assert_refused(&site, &["`url` is still https://example.com", "_src/config.yml:"]);
        site.edit("config.yml", "url: https://example.com", "url: http://Example.com/");
        assert_refused(&site, &["`url` is still"]);
        site.edit("config.yml", "url: http://Example.com/", "").ok(&["check"]);
        assert_refused(&site, &["there is no `url`"]);
        site.ok(&["deploy", "--base-url", "https://example.org"]);
    }
}

#[test]
fn a_shallow_clone_is_refused_only_if_the_site_shows_dates_from_git() {
    let (first, remote) = with_remote();
    first.commit().git(&["push", "-q", "origin", "main"]);
    let site = Site::empty();
    site.git(&["clone", "-q", "--no-local", "--depth=1", remote.to_str().unwrap(), "."]);
    site.ok(&["deploy"]);
    site.src("templates/post.html", "{{ git.created }}").ok(&["check"]);
    assert_refused(&site, &["shallow clone", "--unshallow"]);
    site.src("templates/post.html", "{{ title }}").ok(&["deploy"]);
    site.git(&["fetch", "-q", "--unshallow"]);
    site.src("templates/post.html", "{{ git.created }}").ok(&["deploy"]);
}
