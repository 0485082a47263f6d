//! Two sites that build into one folder, and one site that must not be taken for two.

use std::path::{Path, PathBuf};

use crate::harness::*;

const ANOTHER: &str = "another site has built";

fn with_posts(config: &str, names: &[&str]) -> Site {
    let site = Site::latest(config);
    for name in names {
        site.post(&format!("{name}.md"), "", name);
    }
    site
}

fn build_into(site: &Site, folder: &Path) -> Built {
    site.build_with(&["--dest", folder.to_str().unwrap()])
}

#[track_caller]
fn assert_stopped(site: &Site, folder: &Path) {
    let before = files_in(folder, &[]);
    let dest = folder.to_str().unwrap();
    assert_has(&site.fails(&["build", "--dest", dest]), &[ANOTHER]);
    assert_has(&site.fails(&["clean", "--all", "--dest", dest]), &[ANOTHER]);
    site.ok(&["clean", "--yes", "--dest", dest]);
    assert_same_files(&files_in(folder, &[]), &before, "after the second site's commands");
}

fn built_beside(site: &Site) -> PathBuf {
    let folder = site.beside("www");
    build_into(site, &folder);
    folder
}

#[test]
fn a_second_site_is_stopped_whatever_its_config() {
    let first = with_posts("name: One", &["a", "b"]);
    for folder in [built_beside(&first), first.root.join("out")] {
        build_into(&first, &folder);
        assert_stopped(&with_posts("name: Two", &["a"]), &folder);
        assert_stopped(&with_posts("name: One", &["c"]), &folder);
        assert_stopped(with_posts("name: One", &["c"]).post("a.md", "", "Its own"), &folder);
        assert!(build_into(&first, &folder).written.is_empty());
    }
}

#[test]
fn two_starters_are_told_apart_by_their_own_posts() {
    let [first, second] = [Site::scaffold(), Site::scaffold()];
    let folder = built_beside(first.post("a.md", "", "A"));
    assert_stopped(second.post("b.md", "", "B"), &folder);
}

#[test]
fn a_site_does_not_prune_a_guest_in_its_own_folder() {
    let (host, guest) = (with_posts("name: One", &["a"]), with_posts("name: Two", &["b"]));
    build_into(&guest, &host.root.join("out"));
    assert_stopped(&host, &host.root.join("out"));
}

#[test]
fn force_takes_the_folder_over_and_loses_nothing() {
    let (first, second) = (with_posts("name: One", &["a", "both"]), with_posts("name: Two", &["b"]));
    let folder = built_beside(&first);
    let built = second.post("both.md", "", "Second").build_with(&["--force", "--dest", folder.to_str().unwrap()]);
    assert!(built.pruned.is_empty() && folder.join("a.html").exists());
    let saved = files_in(&second.root.join(".plainsite-saved"), &[]);
    assert!(saved.values().any(|bytes| bytes == b"<p>both</p>\n"));
    assert!(build_into(&second, &folder).warnings.is_empty());
    assert_has(&first.fails(&["build", "--dest", folder.to_str().unwrap()]), &[ANOTHER]);
}

#[test]
fn one_folder_may_be_inside_the_other() {
    let (outer, inner) = (with_posts("name: One", &["a", "docs/b"]), with_posts("name: Two", &["c"]));
    let folder = built_beside(&outer);
    build_into(&inner, &folder.join("docs"));
    let before = files_in(&folder, &[]);
    for (site, dest) in [(&outer, folder.clone()), (&inner, folder.join("docs"))] {
        build_into(site, &dest);
        site.ok(&["clean", "--yes", "--dest", dest.to_str().unwrap()]);
    }
    assert_same_files(&files_in(&folder, &[]), &before, "after both were cleaned");
}

#[test]
fn a_site_knows_its_files_from_another_place_and_without_its_cache() {
    let site = with_posts("name: One", &["a", "b", "c"]);
    let folder = site.beside("www");
    site.build_with(&["--dest", folder.to_str().unwrap(), "--base-url", "https://staging.example.org"]);
    let copy = Site::copy_of(&site.root);
    assert_eq!(build_into(copy.remove("_src/data/b.md").post("d.md", "", "D"), &folder).pruned, ["b.html"]);
    assert_eq!(build_into(&site, &folder).pruned, ["d.html"]);
    site.remove(".plainsite").ok(&["clean", "--all", "--dest", folder.to_str().unwrap()]);
    assert!(files_in(&folder, &[]).is_empty());
}

#[test]
fn a_site_may_change_its_name_or_all_its_pages() {
    let site = with_posts("name: One", &["a"]);
    let folder = built_beside(&site);
    site.edit("config.yml", "One", "Two").remove("_src/data/a.md").post("b.md", "", "");
    assert_eq!(build_into(&site, &folder).pruned, ["a.html"]);

    let own = site.root.join("out");
    build_into(&site, &own);
    build_into(site.remove(".plainsite").edit("config.yml", "Two", "Three"), &own);
    site.remove(".plainsite").remove("_src/data/b.md").post("c.md", "", "");
    assert_eq!(build_into(&site, &own).pruned, ["b.html"]);
}

#[test]
fn a_manifest_without_a_mark_opens_whole() {
    let site = with_posts("name: One", &["a", "b"]);
    for folder in [site.beside("www"), site.root.join("out")] {
        build_into(site.post("b.md", "", ""), &folder);
        let file = folder.join(".plainsite-manifest");
        let manifest = std::fs::read_to_string(&file).unwrap();
        std::fs::write(
            &file,
            manifest.split_inclusive('\n').filter(|line| !line.starts_with("site ")).collect::<String>(),
        )
        .unwrap();
        let built = build_into(site.remove(".plainsite").remove("_src/data/b.md"), &folder);
        assert_eq!((built.pruned, built.warnings), (vec!["b.html".to_owned()], Vec::new()));
    }
}
