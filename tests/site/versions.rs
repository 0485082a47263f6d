//! Versions that are read from git.

use crate::harness::*;
use crate::manuals::main_of;
use crate::repository::project;

/// v1.9 is older than `_src`. v1.10 has a page that is gone since.
fn released() -> Site {
    let site = project("repo_url: https://github.com/me/tool\nrepo_folders: [src]\nrelease: 2");
    site.write("docs/guide/a.md", "# A\n\nOldest. [main](../../src/main.rs)");
    site.git(&["add", "docs", "src"]);
    site.git(&["commit", "-qm", "first"]);
    site.git(&["tag", "v1.9"]);
    site.write("docs/guide/a.md", "# A\n\nOlder {{ site.release }}.")
        .write("docs/gone.md", "Moonwort")
        .commit()
        .git(&["tag", "v1.10"]);
    site.write("docs/guide/a.md", "# A\n\nNew.").remove("docs/gone.md").edit(
        "config.yml",
        "release: 2",
        "release: 3\nversions: v*",
    );
    site
}

fn assert_as_from_nothing(site: &Site, context: &str) {
    let fresh = Site::empty();
    for (path, bytes) in
        files_in(&site.root, &[".plainsite", "public"]).into_iter().filter(|(path, _)| !path.ends_with('/'))
    {
        fresh.write(&path, bytes);
    }
    fresh.build();
    assert_same_files(&site.output(), &fresh.output(), context);
}

#[test]
fn each_is_built_under_its_path_in_todays_look_and_leads_to_the_others() {
    let site = released();
    site.src("templates/_head.html", "<!-- today -->").build();
    let old = site.read("v1.9/guide/a.html");
    assert_has(
        &old,
        &[
            "Oldest.",
            "<!-- today -->",
            "action=\"/v1.9/search.html\"",
            "/blob/v1.9/src/main.rs",
            "documentation of v1.9",
        ],
    );
    assert_has(&old, &["canonical\" href=\"https://example.com/guide/a.html\""]);
    assert_has(
        &old,
        &[
            "<a href=\"/guide/a.html\">Latest</a>\n<a href=\"/v1.10/guide/a.html\">v1.10</a>\n<a href=\"/v1.9/guide/a.html\" aria-current",
        ],
    );
    assert_has(&site.read("v1.10/guide/a.html"), &["Older 2."]);
    assert_has(
        &site.read("v1.10/gone.html"),
        &["<a href=\"/\">Latest</a>", "canonical\" href=\"https://example.com/v1.10/gone.html\""],
    );
    assert_lacks(&main_of(&site, "guide/a.html"), &["old-version"]);
    let has_word = |(_, bytes): &(String, Vec<u8>)| String::from_utf8_lossy(bytes).contains("Moonwort");
    assert!(site.output().into_iter().filter(has_word).all(|(path, _)| path.starts_with("v1.10/")));
    site.ok(&["check"]);
    site.build_with(&["--local"]);
    assert_has(&site.read("v1.9/guide/a.html"), &["<a href=\"../../guide/a.html\">Latest"]);
    assert_has(&site.read("guide/a.html"), &["<a href=\"../v1.9/guide/a.html\">v1.9"]);
}

#[test]
fn an_edit_today_renders_in_old_versions_only_what_links_to_it() {
    let site = released();
    site.build();
    let old = |built: Built| Vec::from_iter(built.rendered.into_iter().filter(|path| path.starts_with("v1")));
    assert_eq!(old(site.write("docs/guide/a.md", "# B").write("docs/new.md", "").build()), [""; 0]);
    assert_eq!(old(site.write("docs/gone.md", "").build()), ["v1.10/gone.html"]);
    assert!(site.edit("config.yml", "v*", "[v1.9]").build().pruned.contains(&"v1.10/gone.html".to_owned()));
}

#[test]
fn what_cannot_be_built_names_the_version_and_the_way_out() {
    let site = released();
    site.edit("config.yml", "v*", "[v3]");
    assert_has(&site.fails(&["build"]), &["config.yml:", "no tag or branch `v3`", "git fetch", "fetch-depth: 0"]);
    assert_has(
        &site.edit("config.yml", "[v3]", "{ guide: v1.9 }").fails(&["build"]),
        &["in the way of the version guide"],
    );
    site.edit("config.yml", "versions: { guide: v1.9 }", "fences: { dot: { command: [cat] } }")
        .write("docs/b.md", "```dot\nx\n```");
    site.commit().git(&["branch", "release/2"]);
    site.remove("docs/b.md").edit("config.yml", "fences: { dot: { command: [cat] } }", "versions: release/*");
    assert_has(&site.fails(&["build"]), &["needs --allow-commands", "docs/b.md", "in the version release/2"]);
}

#[test]
fn after_any_history_the_whole_is_as_from_nothing() {
    let (site, mut random) = (released(), fastrand::Rng::with_seed(1));
    let shown = "{{ code_file(\"src/main.rs\") }} [l](../LICENSE) ![](../src/a.svg) {{ site.old_version() }}";
    site.write("docs/shown.md", shown).build();
    let mut edits = Vec::from_iter((0..10).chain(0..10));
    random.shuffle(&mut edits);
    for (step, edit) in edits.into_iter().enumerate() {
        let toggle =
            |path: &str| if site.root.join(path).exists() { site.remove(path) } else { site.write(path, "<svg/>") };
        match edit {
            0 => _ = toggle("docs/gone.md"),
            1 => _ = toggle("LICENSE"),
            2 => _ = toggle("src/a.svg"),
            3 => _ = site.write("src/main.rs", format!("// {step}")),
            4 => _ = site.src("templates/_head.html", format!("<!-- {step} -->")),
            5 | 6 => _ = site.write("step", step.to_string()).commit().git(&["tag", "-f", ["v1.10", "v2"][edit - 5]]),
            7 => _ = site.remove("public/v1.9/index.html"),
            8 => _ = site.src("assets/a.txt", step.to_string()),
            _ => _ = site.edit("config.yml", "name: ", &format!("name: N{step}")),
        }
        site.build();
        assert_as_from_nothing(&site, &format!("step {step}, edit {edit}"));
    }
}
