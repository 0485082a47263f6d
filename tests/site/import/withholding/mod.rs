//! An import publishes nothing that the old program did not.
//!
//! In these old sites, `Secret` marks what the public never got, and a word such as `Open1` what they did.

mod hexo;
mod hugo;
mod jekyll;
mod wordpress;
mod zola;

use super::import;
use crate::harness::{Site, assert_has};

/// The path and the text of each output.
fn published(site: &Site, flags: &[&str]) -> Vec<(String, String)> {
    site.ok(&[&["build"], flags].concat());
    let outputs = site.output().into_iter().filter(|(path, _)| !path.contains(".plainsite"));
    outputs.map(|(path, bytes)| (path, String::from_utf8_lossy(&bytes).into_owned())).collect()
}

/// The outputs that have `word` in their path or their text.
fn outputs_with(word: &str, outputs: &[(String, String)]) -> Vec<String> {
    let has_word = |text: &str| text.to_lowercase().contains(&word.to_lowercase());
    outputs.iter().filter(|(path, text)| has_word(path) || has_word(text)).map(|(path, _)| path.clone()).collect()
}

/// Imports and builds, and checks the marked words. Returns the site and the whole report.
#[track_caller]
fn assert_faithful(kind: &str, files: &[(&str, &str)]) -> (Site, String) {
    let site = Site::scaffold();
    super::old_site(&site, files);
    let source = if kind == "wordpress" { "../old/export.xml" } else { "../old" };
    let report = site.ok(&["import", kind, source, "--verbose"]).stderr;
    import(&site, kind, files);
    let outputs = published(&site, &[]);
    assert_eq!(outputs_with("Secret", &outputs), [""; 0], "{report}");
    let words = files.iter().flat_map(|(_, text)| text.split(|c: char| !c.is_alphanumeric()));
    for word in words.filter(|word| word.starts_with("Open")) {
        assert!(!outputs_with(word, &outputs).is_empty(), "{word} is not published\n{report}");
    }
    (site, report)
}

/// Checks that the page at `path` is there, and that no other output has `word`.
#[track_caller]
fn assert_unlisted(site: &Site, word: &str, path: &str) {
    assert_eq!(outputs_with(word, &published(site, &[])), [path]);
    assert_has(&site.read(path), &["noindex"]);
}

#[test]
fn keys_that_themes_share_lock_a_post_from_any_program() {
    let keys = ["password: 1234", "private: yes", "publish: false", "draft:", "draft: soon", "visibility: members"];
    for (kind, config, folder) in [
        ("hugo", "hugo.toml", "content/"),
        ("zola", "zola.toml", "content/"),
        ("hexo", "_config.yml", "source/_posts/"),
        ("jekyll", "_config.yml", "_posts/2020-01-01-"),
    ] {
        let mut texts = keys.map(|key| format!("---\ndate: 2020-01-01\n{key}\n---\nSecret")).to_vec();
        texts.push("---\ndraft: true\n\nSecret, under a header that never ends".to_owned());
        texts.push("---\ndate: 2020-01-01\nprivate: false\nexpires: never\n---\nOpen1".to_owned());
        let paths: Vec<_> = (0..texts.len()).map(|number| format!("{folder}p{number}.md")).collect();
        let mut files: Vec<_> = paths.iter().zip(&texts).map(|(path, text)| (&**path, &**text)).collect();
        files.push((config, ""));
        let (_, report) = assert_faithful(kind, &files);
        assert_has(&report, &["posts that became drafts (7)", "p0.md (it has a password)"]);
    }
}

#[test]
fn a_post_that_was_held_back_is_so_in_a_site_that_shows_future_posts() {
    let site = Site::scaffold();
    site.src("config.yml", "future: true");
    import(&site, "jekyll", &[("_posts/2999-01-01-a.md", "Secret")]);
    assert_eq!(outputs_with("Secret", &published(&site, &[])), [""; 0]);
}

#[test]
fn a_pattern_that_is_not_understood_stops_the_import() {
    for (kind, config) in [
        ("hugo", ("hugo.toml", "title = 'T'\nignoreFiles = ['(a']")),
        ("zola", ("zola.toml", "title = 'T'\nignored_content = ['{a']")),
        ("hexo", ("_config.yml", "title: T\nexclude: ['!(a)']")),
    ] {
        let site = Site::scaffold();
        super::old_site(&site, &[config]);
        assert_has(&site.fails(&["import", kind, "../old"]), &["is not understood", &format!("{}:2", config.0)]);
        assert!(site.has("_src/data/about.html"));
    }
}
