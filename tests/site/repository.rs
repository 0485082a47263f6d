//! The folders and files of the repository around a site.

use crate::harness::*;
use crate::manuals::main_of;

/// A project with `docs/`, in which `init --docs` has been run.
pub fn project(config: &str) -> Site {
    let site = Site::empty();
    site.write("docs/index.md", "# Home")
        .write("README.md", "# Tool\n\nSee [the guide](docs/guide/a.md#use) and [main](src/main.rs).");
    site.write("docs/guide/a.md", "# A\n\n## Use")
        .write("src/main.rs", "fn main() {\n    // #region go\n    run();\n    // #endregion\n}\n");
    site.ok(&["init", "--docs"]);
    assert!(!site.root.join("_src/data").exists());
    site.edit("config.yml", "lang: en", &format!("lang: en\n{config}"));
    site
}

#[test]
fn the_pages_stay_in_docs_and_messages_name_them_there() {
    let site = project("");
    site.write("docs/notes.md", "Private.").write("docs/.gitignore", "notes.md").build();
    assert!(site.has("guide/a.html") && !site.has("notes.html"));
    assert_eq!(site.ok(&["newpost", "docs/guide/b"]).stdout.trim(), "docs/guide/b.md");
    assert_has(&site.ok(&["why", "docs/guide/a.md"]).stdout, &["docs/guide/a.md\n", "guide/a.html"]);
    assert_has(&site.write("docs/guide/b.md", "\n{{ nope }}").fails(&["build"]), &["--> docs/guide/b.md:2"]);
    assert_has(&site.fails(&["build", "--dest", "docs/out"]), &["no build may write"]);
    assert_has(&site.src("data/x.md", "").fails(&["build"]), &["config.yml:", "has files too"]);
}

#[test]
fn a_page_shows_regions_and_other_markdown_and_links_to_the_rest() {
    let site = project("repo_folders: [README.md, src]\nrepo_url: https://github.com/me/tool");
    site.write("LICENSE", "")
        .write("src/logo.svg", "<svg/>")
        .write("docs/index.md", "{{ markdown_file(\"../README.md\") }}");
    let body = "{{ code_file(\"src/main.rs\", region=\"go\", lang=\"text\") }}\n\n[l](../../LICENSE#L1) [u](../../other/) ![](../../src/logo.svg)\n\n## Use";
    site.write("docs/guide/a.md", body).build();
    let home = [
        "<h1 id=\"tool\">Tool</h1>",
        "href=\"/guide/a.html#use\"",
        "href=\"https://github.com/me/tool/blob/HEAD/src/main.rs\"",
    ];
    assert_has(&main_of(&site, "index.html"), &home);
    assert_has(
        &main_of(&site, "guide/a.html"),
        &[">run();\n</code>", "/blob/HEAD/LICENSE#L1", "href=\"../../other/\"", "src=\"/repo/src/logo.svg\""],
    );
    assert!(!site.has("repo/src/main.rs"));
    site.write("src/main.rs", "// #region go\nwalk();\n// #endregion\n").remove("LICENSE").build();
    assert_has(&main_of(&site, "guide/a.html"), &[">walk();\n", "href=\"../../LICENSE#L1\""]);
    assert_has(
        &site.write("src/main.rs", "// #region og\n").fails(&["build"]),
        &["docs/guide/a.md:1", "src/main.rs has no region `go`"],
    );
}

#[test]
fn nothing_reaches_git_an_ignored_file_or_what_is_outside_the_repository() {
    let site = project("repo_folders: [src]");
    site.write("src/.gitignore", "key.txt\nbuilt/")
        .write("src/key.txt", "K")
        .write("src/built/a.txt", "K")
        .write("docs/d.md", "---\ndraft: true\n---");
    for path in ["src/key.txt", "src/built/a.txt", ".git/HEAD", "README.md", "docs/d.md", "../../../etc/passwd"] {
        site.write("docs/index.md", format!("{{{{ file_text({path:?}) }}}}")).fails(&["build"]);
    }
    site.write("docs/index.md", "{{ site.files(\"../src/**\") | map(attribute=\"name\") | join(\" \") }};{{ site.files(\"**/*.rs\") | length }}").build();
    assert_has(&site.read("index.html"), &["<p>.gitignore main.rs;0</p>"]);
    std::fs::create_dir(site.beside("elsewhere")).unwrap();
    for (folder, why) in [
        (".git", "own files"),
        ("../elsewhere", "own files"),
        ("src/built", "ignored"),
        (".", "holds _src"),
        ("/etc", "paths from"),
        ("nope", "not there"),
    ] {
        let config = format!("data_folder: docs\nrepo_folders: [\"{folder}\"]");
        assert_has(&site.src("config.yml", config).fails(&["build"]), &["config.yml:2", why]);
    }
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("../.git/HEAD", site.root.join("src/head")).unwrap();
        assert_has(
            &site.src("config.yml", "data_folder: docs\nrepo_folders: src").fails(&["build"]),
            &["src/head", "leads outside"],
        );
    }
}
