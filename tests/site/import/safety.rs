//! What an import must leave alone.

use super::{ADDRESS, import, old_site};
use crate::harness::{POST_ROUTE, Site, assert_has, files_in};

#[test]
fn nothing_of_the_users_is_overwritten() {
    let site = Site::scaffold();
    site.edit("config.yml", "My site", "Mine").edit("data/about.html", "This post", "My page");
    site.post("2020-01-01-hello.md", "title: Mine", "See [[essays/welcome]]").src("assets/logo.png", "mine");
    let before = files_in(&site.root.join("_src"), &[]);
    let run = import(
        &site,
        "jekyll",
        &[
            ("_config.yml", "title: Theirs"),
            ("_posts/2020-01-01-hello.md", "Old hello"),
            ("about.md", "---\n---\nOld about"),
            ("logo.png", "theirs"),
        ],
    );
    let after = files_in(&site.root.join("_src"), &[]);
    let changed: Vec<_> = before.keys().filter(|path| after.get(*path) != before.get(*path)).collect();
    assert_eq!(changed, ["data/programming/2024-01-10-highlighting.md"]);
    assert_has(&run.stderr, &["untranslated/config.yml", "untranslated/logo.png", "/about-2.html"]);
    assert_has(&site.page("2020/01/01/hello.html"), &["Old hello"]);
    assert_has(&site.read("about.html"), &["My page"]);
}

#[test]
fn a_second_import_brings_only_what_is_new() {
    let site = Site::scaffold();
    import(&site, "jekyll", &[ADDRESS, ("_posts/2020-01-01-one.md", "One")]);
    let moved = site.read("_src/data/2020-01-01-one.md") + " edited";
    site.remove("_src/data/2020-01-01-one.md").src("data/2020-01-01-first.md", moved);
    let run = import(&site, "jekyll", &[("_posts/2020-01-02-two.md", "[one]({% post_url 2020-01-01-one %})")]);
    assert_has(&run.stdout, &["imported 1 post and"]);
    assert_has(&site.page("2020/01/01/first.html"), &["One edited"]);
    assert_has(&site.read("2020/01/02/two.html"), &["<a href=\"/2020/01/01/first.html\">one"]);
}

#[test]
fn the_users_routes_keep_their_paths() {
    let site = Site::bare();
    let own = "site.route(#{ url_pattern: \"now.html\", render: |item| \"Mine\" });\n";
    site.src("routes.rhai", [POST_ROUTE, own].concat());
    let run = import(&site, "jekyll", &[("_config.yml", ""), ("now.md", "---\n---\nTheirs")]);
    assert_has(&run.stderr, &["/now-2.html"]);
    assert_eq!(site.page("now.html"), "Mine");

    site.src("routes.rhai", own);
    assert_has(
        &import(&site, "jekyll", &[("more.md", "---\n---\nMore")]).stderr,
        &["posts without a page (1): _src/data/more.md"],
    );
}

#[test]
fn slugs_and_permalinks_stay_inside_the_site() {
    let site = Site::scaffold();
    let long = format!("---\nslug: {}\n---\nLong", "é".repeat(300));
    import(
        &site,
        "jekyll",
        &[
            ADDRESS,
            ("_posts/2020-01-01-a.md", "---\nslug: ../../../a\ncategory: ../..\npermalink: /../a.html\n---\nA"),
            ("_posts/2020-01-01-b.md", "---\npermalink: /_src/config.yml/\nredirect_from: /.git/x\n---\nB"),
            ("_posts/2020-01-01-c.md", &long),
            ("up.txt", "---\npermalink: /../../../up.txt\n---\nUp"),
        ],
    );
    assert_eq!(files_in(&site.beside(""), &["old", "site"]).len(), 0);
    assert_eq!(site.output().len(), 0);
    assert_has(&site.page("a.html"), &["<p>A</p>"]);
    assert_has(&site.read("b.html"), &["<p>B</p>"]);
}

#[cfg(unix)]
#[test]
fn links_lead_neither_out_of_the_source_nor_out_of_src() {
    use std::os::unix::fs::symlink;
    let site = Site::scaffold();
    old_site(&site, &[("_posts/2020-01-01-a.md", "A"), ("shared/b.txt", "B"), ("../private/key.txt", "Key")]);
    symlink(site.beside("private"), site.beside("old/outside")).unwrap();
    symlink(site.beside("private/key.txt"), site.beside("old/_config.yml")).unwrap();
    symlink(site.beside("old"), site.beside("old/loop")).unwrap();
    symlink(site.beside("old/shared/b.txt"), site.beside("old/inside.txt")).unwrap();
    site.write("elsewhere/own.txt", "Own");
    symlink(site.root.join("elsewhere"), site.root.join("_src/assets/shared")).unwrap();
    let run = site.ok(&["import", "jekyll", "../old"]);
    assert_has(
        &run.stderr.replace('\\', "/"),
        &["old/outside", "leads out of the old site", "old/loop", "untranslated/shared/b.txt"],
    );
    assert!(!site.has("_src/assets/outside") && !site.read("_src/config.yml").contains("Key"));
    assert_eq!(site.read("_src/assets/inside.txt"), "B");
    assert_eq!(files_in(&site.root.join("elsewhere"), &[]).len(), 1);
}

#[test]
fn a_wrong_source_changes_nothing() {
    let site = Site::scaffold();
    old_site(&site, &[("notes.txt", "")]);
    let before = files_in(&site.root, &[]);
    assert_has(&site.fails(&["import", "plainsite", "."]), &["into itself"]);
    assert_has(&site.fails(&["import", "plainsite", "../old"]), &["holds no _src/data"]);
    assert_has(&site.fails(&["import", "jekyll", "../old"]), &["neither _config.yml nor _posts"]);
    assert_has(&site.fails(&["import", "jekyll", "../missing"]), &["cannot read"]);
    assert_eq!(files_in(&site.root, &[]), before);
}
