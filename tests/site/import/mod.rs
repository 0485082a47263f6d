//! `plainsite import`, on small sites written for these tests.

mod fuzz;
mod hexo;
mod hugo;
mod jekyll;
mod kramdown;
mod manuals;
mod patterns;
mod report;
mod ruby;
mod safety;
mod surprises;
mod withholding;
mod wordpress;
mod zola;

use std::fs;

use crate::harness::{Run, Site, assert_same_files, files_in};

/// A Jekyll config, without which a build warns that the site has no address.
const ADDRESS: (&str, &str) = ("_config.yml", "url: https://old.example");

/// Writes the files of an old site into `old`, beside the new one.
fn old_site(site: &Site, files: &[(&str, &str)]) {
    for (path, text) in files {
        let path = site.beside("old").join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
}

/// Also checks that the source stays as it was, and that a second import changes nothing.
#[track_caller]
fn import(site: &Site, kind: &str, files: &[(&str, &str)]) -> Run {
    old_site(site, files);
    let source = if kind == "wordpress" { "../old/export.xml" } else { "../old" };
    let before = files_in(&site.beside("old"), &[]);
    let run = site.ok(&["import", kind, source]);
    let imported = files_in(&site.root.join("_src"), &[]);
    site.ok(&["import", kind, source]);
    assert_same_files(&files_in(&site.root.join("_src"), &[]), &imported, "after a second import");
    assert_same_files(&files_in(&site.beside("old"), &[]), &before, "in the source");
    Run { stderr: run.stderr.replace('\\', "/"), ..run }
}

#[track_caller]
fn imported_with(kind: &str, config: (&str, &str), files: &[(&str, &str)]) -> Site {
    let site = Site::scaffold();
    import(&site, kind, &[&[config], files].concat());
    site
}

#[track_caller]
fn assert_outputs(site: &Site, paths: &[&str]) {
    for path in paths {
        assert!(site.has(path), "no {path} among {:#?}", site.output().keys());
    }
}

/// Builds without a warning. `urls` are from the site's root, and parted by white space.
#[track_caller]
fn assert_urls(site: &Site, urls: &str) {
    assert_eq!(site.warnings(), "");
    for url in urls.split_whitespace() {
        let path = url.trim_start_matches('/').replace("%20", " ");
        assert_outputs(site, &[&if url.ends_with('/') { path + "index.html" } else { path }]);
    }
}
