//! What an import says: its report, `--verify`, and the error for a wrong folder.

use super::old_site;
use crate::harness::{Site, assert_has, assert_lacks, files_in};

const HUGO: [(&str, &str); 2] =
    [("hugo.toml", "baseURL = 'https://old.example/b/'"), ("content/posts/é.md", "---\ndate: 2020-01-01\n---\nA")];

#[test]
fn the_report_has_a_line_for_each_kind_with_the_gravest_first() {
    let site = Site::scaffold();
    let links = (1..=6).map(|number| format!("[a]({{{{< ref \"gone{number}\" >}}}})\n")).collect::<String>();
    old_site(&site, &HUGO);
    old_site(&site, &[("layouts/a.html", ""), ("content/a.md", &links), ("content/b.adoc", "")]);
    let report = site.ok(&["import", "hugo", "../old"]).stderr;
    let lines: Vec<_> = report.lines().collect();
    assert_eq!(lines.len(), 3, "{report}");
    assert_has(lines[0], &["files that are not published (1)", "b.adoc"]);
    assert_has(lines[1], &["lead to nothing (6)", "a.md:1:5 (gone1)", "and 2 more"]);
    assert_has(lines[2], &["templates and plugins"]);

    let other = Site::scaffold();
    let whole = other.ok(&["import", "hugo", site.beside("old").to_str().unwrap(), "--verbose"]);
    assert_has(&whole.stderr, &["a.md:6:5 (gone6)"]);
    assert_has(&whole.stdout, &["_src/routes.rhai"]);
}

#[test]
fn a_future_post_is_public_if_it_was() {
    let post = "---\ntitle: Soon\ndate: 2999-01-01\n---\nParsnips";
    for (kind, config, path, is_public) in [
        ("hugo", ("hugo.toml", "title = 'T'"), "content/posts/a.md", false),
        ("hugo", ("hugo.toml", "buildFuture = true"), "content/posts/a.md", true),
        ("zola", ("config.toml", "base_url = 'https://old.example'"), "content/a.md", true),
        ("hexo", ("_config.yml", "title: T"), "source/_posts/a.md", true),
        ("hexo", ("_config.yml", "future: false"), "source/_posts/a.md", false),
        ("jekyll", ("_config.yml", "title: T"), "_posts/2999-01-01-a.md", false),
        ("jekyll", ("_config.yml", "future: true"), "_posts/2999-01-01-a.md", true),
    ] {
        let site = Site::scaffold();
        old_site(&site, &[config, (path, post)]);
        let report = site.ok(&["import", kind, "../old"]).stderr;
        site.ok(&["build"]);
        let is_shown = site.output().values().any(|bytes| String::from_utf8_lossy(bytes).contains("Parsnips"));
        assert_eq!([is_shown, report.contains("dated in the future")], [is_public; 2], "{kind} {config:?}: {report}");
    }
}

#[test]
fn verify_lists_what_a_built_site_or_its_sitemap_would_lose() {
    let site = Site::scaffold();
    let urls = "<urlset><url><loc>https://old.example/b/posts/%C3%A9/</loc></url>\
                <url><loc>https://old.example/b/gone/</loc></url></urlset>";
    old_site(&site, &HUGO);
    old_site(
        &site,
        &[
            ("public/posts/é/index.html", ""),
            ("public/gone/index.html", ""),
            ("public/theme.css", ""),
            ("maps/en/sitemap.xml", urls),
            (
                "maps/sitemap.xml",
                "<sitemapindex><sitemap><loc>https://old.example/b/en/sitemap.xml</loc></sitemap></sitemapindex>",
            ),
        ],
    );
    assert_has(&site.fails(&["import", "hugo", "../old", "--verify", "../old/hugo.toml"]), &["is not a sitemap"]);
    assert!(site.has("_src/data/about.html"));
    for old in ["../old/public", "../old/maps/en/sitemap.xml", "../old/maps/sitemap.xml"] {
        let run = site.run(&["import", "hugo", "../old", "--verify", old]);
        assert_has(&site.fails(&["import", "hugo", "../old", "--verify", old]), &["lacks 1 of the old URLs"]);
        let said = run.stdout;
        assert_has(&said, &["lost     /b/gone/\n", "1 of 2 pages and feeds"]);
        assert_lacks(&said, &["lost     /b/posts"]);
        assert_eq!(said.contains("replaced 1 stylesheets"), old.ends_with("public"));
    }
    assert_eq!(site.output().len(), 0);
}

#[test]
fn verify_lists_what_is_new_and_fails_only_on_a_loss() {
    let site = Site::scaffold();
    old_site(&site, &HUGO);
    old_site(&site, &[("content/later.md", "A"), ("content/c/index.md", "A"), ("content/c/own.txt", "")]);
    old_site(&site, &[("static/notes.txt", ""), ("public/posts/é/index.html", ""), ("public/theme.js", "")]);
    let verify = ["import", "hugo", "../old", "--verify", "../old/public"];
    let said = site.ok(&verify).stdout;
    assert_has(
        &said,
        &["new      /b/later/\n", "new      /b/notes.txt\n", "new      /b/c/own.txt\n", "more lists, feeds"],
    );
    assert_lacks(&said, &["/b/posts/é/", "lost"]);
    old_site(&site, &[("public/paper.pdf", "")]);
    assert_has(&site.fails(&verify), &["lacks 1 of the old URLs"]);
}

#[test]
fn a_wrong_folder_is_named_for_what_it_is() {
    let folders: [(_, _, &[_]); 4] = [
        ("hugo", "Hugo", &[("config.toml", "baseURL = 'https://old.example'"), ("content/a.md", "")]),
        ("zola", "Zola", &[("config.toml", "base_url = 'https://old.example'"), ("content/a.md", "")]),
        ("hexo", "Hexo", &[("_config.yml", "title: T"), ("source/_posts/a.md", "")]),
        ("jekyll", "Jekyll", &[("_config.yml", "title: T"), ("_posts/2020-01-01-a.md", "")]),
    ];
    for (kind, name, files) in folders {
        let site = Site::scaffold();
        old_site(&site, files);
        let before = files_in(&site.root, &[]);
        for (wrong, ..) in folders.iter().filter(|(other, ..)| *other != kind) {
            let said = site.fails(&["import", wrong, "../old"]);
            assert_has(&said, &[&format!("seems to be for {name}"), &format!("plainsite import {kind} ../old")]);
        }
        assert_eq!(files_in(&site.root, &[]), before);
    }
}

#[test]
fn routes_that_fail_do_not_cost_the_report() {
    let site = Site::scaffold();
    site.src("routes.rhai", "throw \"not yet\";");
    old_site(&site, &[("_posts/2020-01-01-a.md", "---\n---\n{% endif %}"), ("_site/index.html", "")]);
    let run = site.run(&["import", "jekyll", "../old", "--verify", "../old/_site"]);
    assert_has(&run.stdout, &["imported 1 post"]);
    assert_has(&run.stderr, &["not yet", "tags that stay as text (1)", "error: which URLs are kept is unknown"]);
}
