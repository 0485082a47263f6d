//! Exactly which pages an edit renders.

use std::fs::{self, File};
use std::time::{Duration, SystemTime};

use crate::harness::*;

const NONE: [&str; 0] = [];
const FEEDS: [&str; 2] = ["atom.xml", "rss.xml"];

/// The scaffold without its search, with 25 posts in one category, built.
fn blog() -> Site {
    let site = Site::scaffold();
    site.edit("routes.rhai", "site.route(#{ url_pattern: \"search.html\"", "// ");
    site.remove("_src/data").numbered("c", 25).build();
    site
}

/// Lets the stamps of fresh files become ones that a build trusts.
fn settle(site: &Site) {
    std::thread::sleep(Duration::from_millis(50));
    site.build();
}

fn touch(site: &Site, path: &str, time: SystemTime) {
    File::options().append(true).open(site.root.join(path)).unwrap().set_modified(time).unwrap();
}

#[test]
fn what_no_page_reads_renders_nothing() {
    let site = blog();
    let written = fs::metadata(site.path("index.html")).unwrap().modified().unwrap();
    assert_eq!(site.build().rendered, NONE);
    files_in(&site.root.join("_src"), &[])
        .keys()
        .for_each(|path| touch(&site, &format!("_src/{path}"), SystemTime::now()));
    assert_eq!(site.build().rendered, NONE);
    assert_eq!(site.edit("routes.rhai", "let posts", "// A comment.\nlet posts").build().rendered, NONE);
    assert_eq!(site.edit("config.yml", "lang: en", "lang: en\nunread: 1").build().rendered, NONE);
    assert_eq!(
        site.src("templates/unused.html", "")
            .src("extensions/a.rhai", "fn unused() {}")
            .post("c/draft.md", "draft: true", "")
            .build()
            .rendered,
        NONE
    );
    assert_eq!(site.build_with(&["--all"]).written, NONE);
    assert_eq!(fs::metadata(site.path("index.html")).unwrap().modified().unwrap(), written);
}

#[test]
fn an_edit_renders_the_pages_that_show_what_changed() {
    let site = blog();
    assert_eq!(site.edit("data/c/p2.md", "More", "Else").build().rendered, ["c/p2.html"]);
    assert_eq!(site.edit("data/c/p20.md", "More", "Else").build().rendered, [FEEDS[0], "c/p20.html", FEEDS[1]]);
    let built = site.edit("data/c/p2.md", "Post 2", "Two").build();
    assert_eq!(built.rendered, ["archive.html", "c/p1.html", "c/p2.html", "c/p3.html", "c/page/a.html", "page/a.html"]);
    assert_eq!(built.reasons["c/page/a.html"], "title of c/p2 changed");
    site.ok(&["eject", "404.html"]);
    site.build();
    let built = site.edit("templates/404.html", "<p>", "<p>Sorry. ").build();
    assert_eq!(
        (&built.rendered[..], &*built.reasons["404.html"]),
        (&["404.html".to_owned()][..], "the template 404.html changed")
    );
    site.assert_clean(&[]);
}

#[test]
fn a_new_post_leaves_the_older_pages_alone() {
    let site = blog();
    let built = site.post("c/new.md", "date: 2000-01-01", "").build();
    assert_eq!(
        built.rendered,
        [
            "archive.html",
            "atom.xml",
            "c/index.html",
            "c/new.html",
            "c/p25.html",
            "index.html",
            "rss.xml",
            "sitemap.xml",
            "tags/index.html"
        ]
    );
    assert_eq!(
        site.post("c/undated.md", "", "").build().rendered,
        ["c/index.html", "c/undated.html", "sitemap.xml", "tags/index.html"]
    );
    site.assert_clean(&[]);
}

#[test]
fn small_edits_to_a_large_site_add_up_in_the_cache() {
    let site = Site::bare();
    site.numbered("c", 300).src("templates/post.html", "{{ title }}{{ content }}");
    settle(&site);
    std::thread::sleep(Duration::from_millis(50));
    for n in 1..=25 {
        assert_eq!(
            site.edit(&format!("data/c/p{n}.md"), "More", "{{ site.name }}").build().rendered,
            [format!("c/p{n}.html")]
        );
        assert!(n != 2 || site.has(".plainsite/build/ledger-changes"));
        if n % 10 == 3 {
            assert_eq!(site.edit("config.yml", "Bare", "Bare!").build().rendered.len(), n);
        }
    }
    site.assert_clean(&[]);
}

#[test]
fn a_sidebar_depends_on_the_posts_that_it_shows() {
    let site = Site::bare();
    site.numbered("c", 5)
        .src("templates/post.html", "{% for p in site.data.all_posts.take(2) %}{{ p.summary }}{% endfor %}")
        .build();
    assert_eq!(
        site.post("c/old.md", "date: 1800-01-01", "")
            .edit("data/c/p1.md", "Text", "Else")
            .edit("data/c/p5.md", "More", "Else")
            .build()
            .rendered,
        ["c/old.html"]
    );
    assert_eq!(site.edit("data/c/p5.md", "Text", "Else").build().rendered.len(), 6);
}

#[test]
fn functions_count_by_their_code_and_what_they_captured() {
    let site = Site::bare();
    site.src("extensions/h.rhai", "fn one() { inner() }\nfn two() { 2 }\nprivate fn inner() { 1 }")
        .post("a.md", "", "{{ one() }}")
        .post("b.md", "", "{{ two() }}");
    site.src("routes.rhai", format!("{POST_ROUTE}let word = \"w\";\nfn f() {{ \"f\" }}\nsite.route(#{{ url_pattern: \"x\", render: |x| word }});\nsite.route(#{{ url_pattern: \"y\", render: |x| f() }});")).build();
    assert_eq!(
        site.edit("routes.rhai", "let word", "/* moved */\n\nlet word")
            .edit("extensions/h.rhai", "fn two", "// Two.\nfn two")
            .build()
            .rendered,
        NONE
    );
    assert_eq!(site.edit("routes.rhai", "\"w\"", "\"v\"").build().rendered, ["x"]);
    assert_eq!(site.edit("routes.rhai", "\"f\"", "\"g\"").build().rendered, ["y"]);
    assert_eq!(site.edit("extensions/h.rhai", "{ 1 }", "{ 3 }").build().rendered, ["a.html"]);
    assert_eq!(site.edit("routes.rhai", "|x| word", "|x| word, build_anyway: true").build().rendered, ["x"]);
    assert_eq!(site.build().rendered, ["x"]);
}

#[test]
fn indirect_reads_are_recorded() {
    let render = |code: &str| format!("site.route(#{{ url_pattern: \"o\", render: || `${{{code}}}` }});");
    for (routes, (path, text)) in [
        (render("greet()"), ("extensions/e.rhai", "export const WORD = 2; fn greet() { WORD }")),
        (render("(site.data.x.posts + site.data.y.posts)[0]"), ("data/x/a.md", "---\ndate: 2025-06-01\n---")),
        (render("site.data.x.a.date < \"2024-01-01 00:00\""), ("config.yml", "which: a\ntimezone: America/New_York")),
        (
            format!("import \"a\" as a; import \"b\" as b; import site.which as m; {}", render("m::f()")),
            ("config.yml", "which: b"),
        ),
        ("site.route(#{ url_pattern: \"o\", template: \"t.html\" });".into(), ("templates/base", "other")),
    ] {
        let site = Site::bare();
        site.src("config.yml", "which: a")
            .src("a.rhai", "fn f() { 1 }")
            .src("b.rhai", "fn f() { 2 }")
            .src("templates/t.html", "---\nlayout: base\n---\n");
        site.src("extensions/e.rhai", "export const WORD = 1; fn greet() { WORD }")
            .post("x/a.md", "date: 2024-01-01T02:00:00Z", "")
            .post("y/b.md", "date: 2025-01-01", "");
        let before = site.src("routes.rhai", &routes).page("o");
        assert_ne!(site.src(path, text).page("o"), before, "{routes}");
    }
}

#[test]
fn an_edit_that_keeps_size_and_time_is_seen() {
    let site = blog();
    settle(site.commit());
    for (path, old, new) in [("_src/data/c/p1.md", "More", "Test"), ("public/c/p1.html", "Test", "Tent")] {
        let time = fs::metadata(site.root.join(path)).unwrap().modified().unwrap();
        touch(site.write(path, site.read(path).replace(old, new)), path, time);
        assert_eq!(site.build_with(&[]).written, ["c/p1.html"]);
        settle(&site);
    }
    assert_has(&site.read("c/p1.html"), &["Test"]);
}

#[test]
fn named_files_are_rendered_and_a_dry_run_changes_nothing() {
    let site = blog();
    site.ok(&["eject", "404.html"]);
    site.build();
    assert_eq!(site.build_with(&["_src/templates/404.html"]).rendered, ["404.html"]);
    assert!(site.build_with(&["_src/data/c/p1.md"]).rendered.contains(&"c/p1.html".to_owned()));
    assert_has(&site.fails(&["build", "nowhere.md"]), &["nowhere.md"]);
    let before = site.output();
    let dry = site.remove("_src/data/c/p25.md").build_with(&["--dry-run"]);
    assert_same_files(&site.output(), &before, "after a dry run");
    let real = site.build();
    assert_eq!((dry.written, dry.pruned), (real.written, real.pruned));
}

#[test]
fn a_cache_restored_into_a_fresh_clone_counts() {
    let site = blog();
    site.remove(".gitignore").commit();
    settle(&site);
    site.commit();
    let clone = Site::empty();
    clone.git(&["clone", "-q", site.root.to_str().unwrap(), "."]);
    files_in(&site.root.join(".plainsite"), &[])
        .iter()
        .for_each(|(path, bytes)| _ = clone.write(&format!(".plainsite/{path}"), bytes));
    let time = fs::metadata(clone.root.join("_src/data/c/p1.md")).unwrap().modified().unwrap();
    touch(clone.edit("data/c/p1.md", "More", "Mere"), "_src/data/c/p1.md", time);
    std::thread::sleep(Duration::from_millis(50));
    let built = clone.build();
    assert_eq!([built.rendered, built.written], [["c/p1.html"]; 2]);
}

#[test]
fn any_kind_of_repository_will_do() {
    let outer = Site::empty();
    let theme = Site::empty();
    theme.write("templates/post.html", "one {{ content }}").commit();
    outer
        .write("sub/_src/routes.rhai", POST_ROUTE)
        .write("sub/_src/config.yml", "theme: t")
        .write("sub/_src/data/a.md", "A");
    outer.write("sub/_src/assets/big.bin", vec![7; 2 << 20]).write(".gitignore", "ignored.md").commit();
    outer.git(&["submodule", "add", "-q", theme.root.to_str().unwrap(), "sub/_src/themes/t"]);
    outer.commit().git(&["worktree", "add", "-q", "linked"]);
    outer.git(&["-C", "linked", "submodule", "update", "-q", "--init"]);
    for (round, root) in ["sub", "linked/sub", "sub"].into_iter().enumerate() {
        if round == 2 {
            outer.write(".git/config", "[core]\nrepositoryformatversion = 99\n");
        }
        outer.write(&format!("{root}/_src/assets/big.bin"), vec![round as u8; 2 << 20]).build_with(&["-r", root]);
        outer
            .write(&format!("{root}/_src/themes/t/templates/post.html"), format!("{round} {{{{ content }}}}"))
            .build_with(&["-r", root]);
        assert_eq!(
            outer
                .write(&format!("{root}/_src/data/ignored.md"), format!("B{round}"))
                .build_with(&["-r", root])
                .rendered,
            ["ignored.html"]
        );
        assert_eq!(outer.read(&format!("{root}/public/ignored.html")), format!("{round} <p>B{round}</p>\n"));
    }
}
