//! `init`, `newpost`, `publish`, `routes`, `completions`, and what all commands share.

use crate::harness::*;

#[test]
fn a_new_site_builds_without_a_warning_and_keeps_any_title() {
    let site = Site::scaffold();
    assert!(site.has(".git") && site.has("_src/templates/_head.html"));
    site.ok(&["newpost", "essays/hello", "A: \"quoted\" #title"]);
    assert_has(&site.page("essays/hello.html"), &["<h1>A: &quot;quoted&quot; #title</h1>"]);
    assert!(site.has(".nojekyll") && site.has("css/highlight.css"));
    assert_lacks(&site.git(&["status", "--porcelain"]), &[".plainsite/"]);

    site.src("templates/post.html", "{{ title | safe }}");
    for (n, title) in
        ["1.10", "null", "- a", " b\\ ", "two\nlines\n---", "{{ x }}", "中文: é", "~", "2020-01-01"].iter().enumerate()
    {
        site.ok(&["newpost", &format!("t{n}"), title]);
        assert_eq!(site.page(&format!("t{n}.html")), *title);
    }
}

#[test]
fn init_keeps_files_and_override_saves_them() {
    let site = Site::scaffold();
    site.src("config.yml", "name: Mine\n").ok(&["init"]);
    assert_eq!(site.read("_src/config.yml"), "name: Mine\n");
    site.ok(&["init", "--override"]);
    assert_has(&site.read("_src/config.yml"), &["My site"]);
    assert!(files_in(&site.root.join(".plainsite-saved"), &[]).values().any(|bytes| bytes == b"name: Mine\n"));
    site.ok(&["init", "inner"]);
    assert!(site.has("inner/_src/routes.rhai") && !site.has("inner/.git"));
}

#[test]
fn newpost_never_overwrites_or_leaves_the_data_folder() {
    let site = Site::bare();
    site.ok(&["newpost", "a/2020-01-02-dated", "--draft"]);
    assert_eq!(site.read("_src/data/a/2020-01-02-dated.md"), "---\ntitle: Dated\ndraft: true\n---\n\n");
    assert_has(&site.fails(&["newpost", "a/dated"]), &["2020-01-02-dated.md exists already"]);
    assert_has(&site.fails(&["newpost", "../outside"]), &["cannot name a post"]);
}

#[test]
fn publish_changes_only_the_draft_and_date_lines() {
    let site = Site::bare();
    site.src("config.yml", "timezone: UTC\n")
        .src("data/a.md", "\u{feff}---\r\n# note\r\nDraft: yes\r\ntitle:   A\r\n---\r\nText.\r\ndraft: true");
    site.src("data/b.md", "+++\ndate = 2001-01-01\ndraft = true\n+++\n");
    let before = jiff::Timestamp::now().strftime("%F").to_string();
    site.ok(&["publish", "a"]);
    site.ok(&["publish", "b"]);
    let undate = |path| {
        site.read(path).replace(&before, "TODAY").replace(&jiff::Timestamp::now().strftime("%F").to_string(), "TODAY")
    };
    assert_eq!(
        undate("_src/data/a.md"),
        "\u{feff}---\r\n# note\r\ndate: TODAY\r\ntitle:   A\r\n---\r\nText.\r\ndraft: true"
    );
    assert_eq!(undate("_src/data/b.md"), "+++\ndate = TODAY\n+++\n");
    site.src("data/c.md", "+++\ndraft = true\n[event]\ndate = 1999-01-01\n+++\n").ok(&["publish", "c"]);
    assert_eq!(undate("_src/data/c.md"), "+++\ndate = TODAY\n[event]\ndate = 1999-01-01\n+++\n");
    site.post("d.md", "published: yes\ndraft: true\ndate:\n  2020-01-01\na:\n  date: 1", "").ok(&["publish", "d"]);
    assert_eq!(undate("_src/data/d.md"), "---\npublished: yes\ndate: TODAY\na:\n  date: 1\n---\n");
    assert_has(&site.fails(&["publish", "a"]), &["not a draft"]);
}

#[test]
fn routes_lists_template_source_and_line() {
    let site = Site::bare();
    site.post("a.md", "", "");
    let rows: serde_json::Value = serde_json::from_str(&site.ok(&["routes", "--json"]).stdout).unwrap();
    let expected = serde_json::json!({ "path": "a.html", "template": "post.html", "source": "_src/data/a.md", "script": "_src/routes.rhai", "line": 1 });
    assert_eq!(rows[1], expected);
    assert!(!site.has("a.html"));
}

#[test]
fn the_site_is_found_upward_and_exit_codes_tell_usage_from_faults() {
    let site = Site::scaffold();
    let below = run(site.command(&["build"]).current_dir(site.root.join("_src/data")));
    assert_eq!((below.code, &*below.stdout), (Some(0), ""));
    assert!(site.has("index.html"));
    assert_eq!(site.run(&["build", "--no-such-flag"]).code, Some(2));
    assert_eq!(site.ok(&["build", "-q"]).stderr, "");
    assert_has(&Site::empty().fails(&["build"]), &["plainsite init"]);
    assert_has(&site.ok(&["completions", "bash"]).stdout, &["--allow-commands"]);
    assert_has(&site.ok(&["licenses"]).stdout, &["MIT License", "Catppuccin"]);
    site.remove("_src/routes.rhai").src("routes.rb", "");
    assert_has(&site.fails(&["build"]), &["Ruby", "plainsite import plainsite"]);
}

#[test]
fn output_is_the_same_under_any_zone_locale_and_thread_count() {
    let site = Site::scaffold();
    site.numbered("blog", 25).post("late.md", "date: 2024-08-08 22:44:26 -0700", "Late").build();
    let first = site.output();
    let again = run(site
        .command(&["build", "--all", "--json", "-j", "1"])
        .env("TZ", "Pacific/Kiritimati")
        .env("LC_ALL", "tr_TR.UTF-8"));
    assert_has(&again.stdout, &["\"written\":[]", "late.html"]);
    assert_same_files(&site.output(), &first, "");
    assert_has(&site.read("late.html"), &["2024-08-08"]);
}

#[test]
fn the_scaffold_takes_any_tree() {
    let site = Site::scaffold();
    site.numbered("programming", 31).numbered("a/b/c", 2);
    for path in [
        "index.md",
        "404.md",
        "programming/c.md",
        "programming/index.md",
        "tags/code/index.md",
        "page/a.md",
        "a/undated.md",
    ] {
        site.post(path, "tags: [code]", &format!("Mine: {path}\u{1}"));
    }
    site.build();
    assert_has(&site.read("index.html"), &["Mine: index.md"]);
    assert_has(&site.read("404.html"), &["Mine: 404.md"]);
    assert_has(
        &site.read("programming/index.html"),
        &["Mine:", "/programming/p31.html", "/programming/c.html", "/programming/page/b.html"],
    );
    assert_has(&site.read("a/index.html"), &["/a/undated.html", "/a/b/"]);
    site.ok(&["check"]);
}

#[test]
fn feeds_are_well_formed_with_absolute_links() {
    let site = Site::scaffold();
    site.edit("config.yml", "https://example.com", "https://me.github.io/blog");
    site.post("odd.md", "title: \"A & \\x01 <b>\"\ndate: 2025-01-01", "[x](about.html) [y](#here) \u{8}]]>").build();
    for feed in ["rss.xml", "atom.xml", "sitemap.xml"] {
        let text = site.read(feed);
        let document = roxmltree::Document::parse(&text).unwrap();
        let shown: String =
            document.descendants().filter(|node| node.is_text()).filter_map(|node| node.text()).collect();
        let links = [
            "A &  <b>",
            "href=\"https://me.github.io/blog/about.html\"",
            "href=\"https://me.github.io/blog/odd.html#here\"",
        ];
        assert_has(&shown, if feed == "sitemap.xml" { &["https://me.github.io/blog/odd.html"] } else { &links });
    }
}

#[test]
fn the_default_templates_take_any_author_and_plain_data() {
    let site = Site::scaffold();
    site.post("a.md", "date: 2025-01-01\npublished: 2025-01-01\nauthor: [{ name: A }, B]", "").edit(
        "config.yml",
        "lang: en",
        "lang:\nauthor: { name: C }",
    );
    assert_has(&site.page("a.html"), &["<span>A, B</span>", "<span>C</span>", "lang=\"en\""]);
    assert_has(&site.read("atom.xml"), &["<name>A, B</name>", "<name>C</name>"]);
    for template in ["post.html", "list.html", "index.html"] {
        let route = format!(
            "site.route(#{{ url_pattern: \"p.html\", template: \"{template}\", data: #{{ title: \"T\", content: \"x\", posts: [] }} }});"
        );
        assert_has(&site.src("routes.rhai", route).page("p.html"), &["<title>T"]);
    }
}

#[test]
fn comments_load_only_with_an_id() {
    let site = Site::scaffold();
    assert_lacks(&site.page("about.html"), &["disqus", "<script async"]);
    site.edit("config.yml", "# disqus_id", "disqus_id");
    assert_has(&site.page("about.html"), &["https://my-site.disqus.com/embed.js"]);
}

#[test]
fn publish_keeps_other_keys_and_overrides_a_folders_default() {
    let site = Site::latest("");
    site.src("data/_meta.yml", "defaults: { draft: true }").post("a.md", "draft: true\npublished: 2020-03-04", "");
    site.ok(&["publish", "a"]);
    assert_has(&site.read("_src/data/a.md"), &["\ndraft: false\npublished: 2020-03-04\n"]);
    assert_eq!(site.page("a.html"), "");
}

#[test]
fn a_translation_drops_all_the_lines_of_its_originals_aliases() {
    let site = Site::latest("languages: [en, de]");
    site.post("a.md", "aliases:\n# old\n  - /a1.html\nkept: 1", "");
    site.src("data/b.md", "+++\naliases = [\n\"/b1.html\",\n]\nkept = 1\n+++\n");
    for id in ["a", "b"] {
        site.ok(&["newpost", id, "--lang", "de"]);
        assert_has(&site.read(&format!("_src/data/{id}.de.md")), &["kept"]);
        assert_lacks(&site.read(&format!("_src/data/{id}.de.md")), &["1.html", "]"]);
    }
    site.build();
}

#[test]
fn naming_a_file_renders_what_uses_it_from_a_body_or_a_route() {
    let site = Site::bare();
    site.src("templates/inc.html", "").post("a.md", "", "{% include 'inc.html' %}").post("b.md", "", "").build();
    assert_eq!(site.build_with(&["_src/templates/inc.html"]).rendered, ["a.html"]);
    assert_eq!(site.build_with(&["_src/routes.rhai"]).rendered, ["a.html", "b.html"]);
    #[cfg(unix)]
    {
        site.write("notes/c.md", "");
        std::os::unix::fs::symlink(site.root.join("notes"), site.root.join("_src/data/linked")).unwrap();
        site.build();
        assert_eq!(site.build_with(&["_src/data/linked/c.md"]).rendered, ["linked/c.html"]);
    }
}

#[test]
fn a_wrong_setting_is_blamed_on_its_own_line() {
    let site = Site::bare();
    site.src("themes/mine/a", "").src("config.yml", "theme: mine\ncode_highlight:\n  theme: Nope");
    assert_has(&site.fails(&["build"]), &["config.yml:3"]);
    assert_has(&site.src("config.yml", "dest: ~/www").fails(&["build"]), &["config.yml:1", "a folder named ~"]);
}

#[test]
#[cfg(target_os = "linux")]
fn results_that_cannot_be_written_are_a_fault() {
    let full = std::fs::File::create("/dev/full").unwrap();
    assert_eq!(run(Site::bare().command(&["routes"]).stdout(full)).code, Some(1));
}

#[test]
#[cfg(target_os = "linux")]
fn clean_passes_over_a_name_that_is_not_text() {
    use std::os::unix::ffi::OsStrExt;
    let site = Site::latest("dest: .");
    let odd = site.root.join(std::ffi::OsStr::from_bytes(b"b\xe9.txt"));
    std::fs::write(&odd, "").unwrap();
    site.write("a.txt", "").write("c.txt", "").ok(&["clean", "--yes"]);
    assert!(odd.exists() && !site.has("a.txt") && !site.has("c.txt"));
}

#[test]
fn nothing_in_a_workspace_is_saved_as_the_users() {
    let site = Site::bare();
    site.post("a.md", "", "").ok(&["check"]);
    assert_lacks(&site.write(".plainsite/production/site/a.html", "edited").ok(&["check"]).stderr, &["by hand"]);
    assert!(!site.has(".plainsite-saved"));
}

#[test]
fn editing_a_header_keeps_each_line_of_other_keys() {
    let toml = "  tags = ['a']\n\"it's\" = 1\nlist = [\n[1],\n]\n  [params]\n    draft = true\n    aliases = 1\n";
    for (start, others, end) in [
        ("+++\naliases = ['/a1.html']\ndraft = true\n", toml, "+++\n"),
        ("---\naliases:\n- /a1.html\ndraft: true\n", "-webkit: 1\n? k\n: v\n", "---\n"),
    ] {
        let site = Site::latest("languages: [en, de]");
        site.src("data/a.md", [start, others, end].concat()).ok(&["publish", "a"]);
        site.ok(&["newpost", "a", "--lang", "de"]);
        assert_has(&site.read("_src/data/a.md"), &["a1.html", others]);
        assert_has(&site.read("_src/data/a.de.md"), &[others]);
        assert_eq!(site.page("de/a.html"), "");
    }
}
