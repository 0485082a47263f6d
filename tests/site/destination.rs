//! Nothing is lost: ownership, pruning, failures and `clean`.

use std::fs;
use std::time::Duration;

use crate::harness::*;

/// Beside `_src`, where the output is among the most files of the user's.
fn built() -> Site {
    let site = Site::latest("dest: .");
    site.post("d/a.md", "", "A").post("b.md", "", "B").build();
    site
}

fn saved(site: &Site) -> Vec<String> {
    let files = files_in(&site.root.join(".plainsite-saved"), &[".gitignore"]);
    let mut saved: Vec<_> = files
        .into_iter()
        .map(|(path, bytes)| format!("{}={}", path.split_once('/').unwrap().1, String::from_utf8_lossy(&bytes)))
        .collect();
    saved.sort();
    saved
}

#[test]
fn the_output_goes_to_public_which_a_new_site_keeps_out_of_git() {
    for starter in [&["init"][..], &["init", "--docs"]] {
        let site = Site::empty();
        site.write(".gitignore", "mine").ok(starter);
        site.commit().build();
        assert!(site.root.join("public/index.html").exists() && !site.root.join("index.html").exists());
        assert_eq!(site.git(&["status", "--porcelain"]), "");
        site.ok(starter);
        assert_eq!(site.read(".gitignore"), "mine\n/public/\n");
    }
    // Its owner may be committing that folder.
    let site = Site::latest("dest: public");
    site.ok(&["init"]);
    assert!(!site.has(".gitignore"));
}

#[test]
fn a_site_that_was_built_beside_its_sources_must_choose() {
    let site = built();
    site.edit("config.yml", "dest: .", "").post("b.md", "", "New");
    for command in ["build", "clean"] {
        assert_has(&site.fails(&[command]), &["`dest: .`", "`dest: docs`", "clean --all --dest ."]);
    }
    assert!(!site.has("public"));
    site.ok(&["check"]);
    site.ok(&["clean", "--all", "--dest", "."]);
    assert_eq!(site.page("public/b.html"), "<p>New</p>\n");
    assert!(!site.root.join("b.html").exists());
}

#[test]
fn the_manifest_is_sorted_versioned_text() {
    let site = Site::bare();
    site.src("assets/css/highlight.css", "a\r\n").src("assets/z z", "a\n").build();
    let lines: Vec<_> = site.read(".plainsite-manifest").lines().map(str::to_owned).collect();
    assert_eq!(lines[..2], ["plainsite manifest 1", "2d06800538d394c2 .nojekyll"]);
    assert_eq!(lines[2].replace("css/highlight.css", "z z"), lines[3]);
    site.write_output(".plainsite-manifest", "plainsite manifest 2\n");
    assert_has(&site.fails(&["build"]), &["upgrade"]);
}

#[test]
fn only_what_a_build_wrote_is_pruned_also_without_a_cache() {
    let site = built();
    site.write("mine.html", "mine").write("e/mine", "mine").post("e/x.md", "", "").build();
    site.remove(".plainsite").remove("_src/data/d").remove("_src/data/e").write("d/a.html", "<p>A</p>\r\n");
    site.write(".plainsite-manifest", site.read(".plainsite-manifest").replace('\n', "\r\n"));
    assert_eq!(site.build().pruned, ["d/a.html", "e/x.html"]);
    assert!(!site.has("d") && site.has("e/mine") && site.has("mine.html"));
}

#[test]
fn an_older_or_conflicted_manifest_still_prunes() {
    let site = built();
    let old = site.read(".plainsite-manifest");
    site.commit().post("new.md", "", "").build();
    let new = site.read(".plainsite-manifest");
    site.git(&["reset", "-q", "--hard"]);
    assert_eq!(site.remove("_src/data/new.md").build().pruned, ["new.html"]);

    site.post("new.md", "", "").build();
    site.remove(".plainsite").write(".plainsite-manifest", format!("<<<<<<< HEAD\n{old}=======\n{new}>>>>>>> other\n"));
    assert_eq!(site.remove("_src/data/new.md").build().pruned, ["new.html"]);
    site.assert_clean(&[]);
}

#[test]
fn hand_edits_are_kept() {
    let site = built();
    let warnings =
        site.write("b.html", "edited").write("d/a.html", "orphan").remove("_src/data/d").build_with(&[]).warnings;
    assert_has(&warnings.concat(), &["b.html was edited by hand", "d/a.html is no longer part"]);
    assert_eq!([site.read("b.html"), site.read("d/a.html")], ["<p>B</p>\n", "orphan"]);
    assert_eq!(saved(&site), ["b.html=edited"]);
}

#[test]
fn a_file_that_no_build_owns_stops_the_build() {
    let site = built();
    site.write("x.html", "mine").write("same.html", "").write("y", "file").write("z.html/inside", "folder");
    let before = site
        .post("x.md", "", "")
        .post("same.md", "", "")
        .post("y/a.md", "", "")
        .post("z.md", "", "")
        .post("b.md", "", "Other")
        .output();
    let said = site.fails(&["build"]);
    assert_has(&said, &["overwrite x.html", "overwrite y,", "overwrite z.html", "--force"]);
    assert_lacks(&said, &["same.html"]);
    assert_same_files(&site.output(), &before, "after a refusal");
    site.build_with(&["--force"]);
    assert_eq!(saved(&site), ["same.html=", "x.html=mine", "y=file", "z.html/inside=folder"]);
    site.assert_clean(&[]);
}

#[test]
fn a_failed_build_changes_nothing() {
    let site = built();
    let before = site.output();
    site.remove("_src/data/d").post("b.md", "", "New").post("c.md", "", "{{ nope }}").fails(&["build"]);
    assert_same_files(&site.output(), &before, "after a fault");
}

#[test]
fn a_file_can_become_a_folder_and_back() {
    let site = built();
    site.src("assets/x", "file").build();
    assert_eq!(site.remove("_src/assets/x").src("assets/x/y/z", "deep").page("x/y/z"), "deep");
    assert_eq!(site.remove("_src/assets/x").src("assets/x", "again").page("x"), "again");
}

#[cfg(unix)]
#[test]
fn no_manifest_line_or_link_reaches_outside() {
    let (site, outside) = (built(), Site::empty());
    outside.write("a.html", "<p>A</p>\n").write("empty", "");
    site.write(".git/empty", "").src("empty", "").remove("d");
    std::os::unix::fs::symlink(&outside.root, site.root.join("d")).unwrap();
    let forged = [
        ".git/empty",
        "_src/empty",
        "./_src/empty",
        "d/empty",
        "../beside",
        &format!("{}/empty", outside.root.display()),
    ]
    .map(|path| format!("2d06800538d394c2 {path}\n"));
    fs::write(site.beside("beside"), "").unwrap();
    site.write(".plainsite-manifest", site.read(".plainsite-manifest") + &forged.concat());
    let before = outside.output();
    assert_has(&site.post("d/a.md", "", "New").fails(&["build"]), &["overwrite d,"]);
    assert!(site.remove("_src/data/d").build().pruned.is_empty());
    site.post("d/a.md", "", "New").build_with(&["--force"]);
    assert_same_files(&outside.output(), &before, "outside");
    assert!(site.has(".git/empty") && site.has("_src/empty") && site.beside("beside").exists());

    for dest in ["_src/out", "new/../_src", ".git/out"] {
        assert_has(&site.fails(&["build", "--dest", dest]), &["destination"]);
    }
    assert_has(
        &site.post("x.md", "permalink: /site/_src/x.html", "").fails(&["build", "--dest", ".."]),
        &["into _src"],
    );
}

#[cfg(unix)]
#[test]
fn a_source_behind_a_link_is_never_taken_for_an_output() {
    let site = built();
    site.write("img/a.png", "only copy").src("assets/x", "");
    std::os::unix::fs::symlink("../../img", site.root.join("_src/assets/img")).unwrap();
    assert_has(&site.fails(&["build", "--force"]), &["img/a.png would go into _src"]);
    site.ok(&["clean", "--yes"]);
    site.ok(&["clean", "--all"]);
    assert_eq!(site.read("img/a.png"), "only copy");
}

#[cfg(target_os = "linux")]
#[test]
fn the_destination_can_be_on_another_file_system() {
    let (site, far) = (built(), tempfile::tempdir_in("/dev/shm").unwrap());
    for text in ["One", "Two"] {
        site.post("b.md", "", text).build_with(&["--dest", far.path().to_str().unwrap()]);
        site.build();
        assert_same_files(&files_in(far.path(), &[]), &site.output(), "on the other file system");
    }
}

#[test]
fn builds_at_once_take_turns() {
    let site = Site::bare();
    site.numbered("c", 100);
    let builds: Vec<_> = (0..4).map(|_| site.command(&["build", "-q"]).spawn().unwrap()).collect();
    assert!(builds.into_iter().all(|mut build| build.wait().unwrap().success()));
    site.assert_clean(&[]);
}

#[test]
fn a_killed_build_leaves_whole_files_and_the_next_converges() {
    let (site, mut random) = (Site::bare(), fastrand::Rng::with_seed(1));
    site.numbered("c", 150);
    let version = |n: usize| {
        site.src("templates/post.html", format!("v{n} {{{{ content }}}}end"))
            .src("routes.rhai", POST_ROUTE.replace('<', &format!("{}/<", n % 3 / 2 * n)))
    };
    for round in 0..24 {
        let mut build = version(round).command(&["build", "-q"]).spawn().unwrap();
        // Half of the kills wait for the moment when the destination is being changed.
        while round % 2 == 0 && !site.has(".plainsite-journal") && build.try_wait().unwrap().is_none() {}
        std::thread::sleep(Duration::from_micros(random.u64(..if round % 2 == 0 { 3_000 } else { 60_000 })));
        let _ = build.kill();
        build.wait().unwrap();
        assert!(site.output().iter().all(|(path, bytes)| !path.ends_with(".html") || bytes.ends_with(b"end")));
        if round % 4 == 2 {
            site.remove(".plainsite");
        }
        if round % 3 == 0 {
            version(round + 100).build();
            site.assert_clean(&[]);
        }
    }
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_changes_nothing() {
    let site = built();
    let before = site.post("b.md", "", "New").src("assets/large", vec![1; 1 << 20]).output();
    let limited =
        run(isolated("sh", &site.root).args(["-c", "trap '' XFSZ; ulimit -f 100; exec \"$0\" build", &PROGRAM]));
    assert_eq!(limited.code, Some(1), "{}", limited.stderr);
    assert_same_files(&site.output(), &before, "after a failed write");
    site.build();
    site.assert_clean(&[]);
}

#[test]
fn clean_moves_strays_after_a_yes_and_all_removes_the_output() {
    let site = built();
    site.write("old/page.html", "stray")
        .write("README.md", "")
        .write("LICENSE", "")
        .write(".github/x", "")
        .write("other/.git", "")
        .write("other/x", "");
    assert_eq!(site.ok(&["clean"]).stdout, "old/page.html\n");
    assert!(site.has("old/page.html"));
    site.ok(&["clean", "--yes"]);
    assert_eq!(saved(&site), ["old/page.html=stray"]);
    site.write("b.html", "edited").ok(&["clean", "--all"]);
    assert_eq!(
        site.output().into_keys().collect::<Vec<_>>(),
        [".github/x", "LICENSE", "README.md", "b.html", "other/.git", "other/x"]
    );
    assert!(!site.has(".plainsite"));
}

fn clone_of(site: &Site) -> Site {
    let clone = Site::empty();
    clone.git(&["clone", "-q", site.root.to_str().unwrap(), "."]);
    clone
}

/// Builds until the short cut for a build with nothing to do would be taken.
fn settle(site: &Site) {
    std::thread::sleep(Duration::from_millis(50));
    site.build();
}

#[test]
fn a_file_that_had_the_right_bytes_is_still_the_users() {
    let endings: [fn(&Site); 3] = [
        |site| assert_has(&site.remove("_src/assets/CNAME").build_with(&[]).warnings.concat(), &["yours", "CNAME"]),
        |site| assert_has(&site.ok(&["clean", "--all"]).stderr, &["yours", "CNAME"]),
        |site| _ = site.src("assets/CNAME", "other").build(),
    ];
    for (ending, bytes) in endings.into_iter().flat_map(|ending| [(ending, "mine\n"), (ending, "mine\r\n")]) {
        let site = built();
        site.write("CNAME", bytes).src("assets/CNAME", "mine\n").build_with(&["--dry-run"]);
        assert!(!site.has(".plainsite-saved"));
        assert_has(&site.build_with(&[]).warnings.concat(), &["CNAME", ".plainsite-saved"]);
        site.assert_clean(&[]);
        site.remove(".plainsite").build();
        ending(&site);
        assert_eq!(saved(&site), [format!("CNAME={bytes}")]);
    }
}

#[test]
fn an_adopted_file_that_is_put_back_stays() {
    let site = built();
    site.write("CNAME", "mine").src("assets/CNAME", "mine").build_with(&[]);
    site.remove("_src/assets/CNAME").build_with(&[]);
    assert_has(&site.write("CNAME", "mine").build_with(&[]).warnings.concat(), &["CNAME", "kept"]);
    assert_eq!(site.page("CNAME"), "mine");
    assert_has(&site.src("assets/CNAME", "other").fails(&["build"]), &["overwrite CNAME"]);
}

#[test]
fn output_that_git_restores_is_not_taken_for_the_users() {
    let site = built();
    site.commit().post("b.md", "", "Second").build();
    let clone = clone_of(site.commit());
    assert!(clone.build().written.is_empty());
    clone.git(&["checkout", "HEAD~1", "--", "b.html"]);
    assert_eq!(clone.build().written, ["b.html"]);
    clone.git(&["checkout", "HEAD~1", "--", "b.html", "_src"]);
    assert!(clone.build().written.is_empty());
    assert!(!clone.has(".plainsite-saved"));
}

#[cfg(unix)]
#[test]
fn what_is_saved_while_a_build_runs_is_kept() {
    let site = built();
    site.src("assets/edited", "1").src("assets/deleted", "1").build();
    // Assets are staged first, so a renderer's command runs after the build has looked at their paths.
    let script = "mkdir new folder; for f in made edited new/a new/mine folder/x; do echo $f > $f; done; rm deleted";
    site.src("config.yml", format!("dest: .\nrenderers:\n  slow: {{ command: [sh, -c, '{script}'] }}\n"))
        .src("data/c.slow", "");
    for name in ["made", "edited", "deleted", "new/a", "new/b/c", "folder"] {
        site.src(&format!("assets/{name}"), "2");
    }
    let warnings = site.build_with(&["--allow-commands"]).warnings;
    assert_eq!(warnings.iter().filter(|warning| warning.contains("while the build ran")).count(), 4, "{warnings:?}");
    assert_eq!(saved(&site), ["edited=edited\n", "folder/x=folder/x\n", "made=made\n", "new/a=new/a\n"]);
    assert_eq!(site.read("new/mine"), "new/mine\n");
    assert!(["made", "edited", "deleted", "new/a", "new/b/c", "folder"].iter().all(|name| site.read(name) == "2"));
}

#[test]
fn a_page_that_comes_back_from_a_stash_is_pruned() {
    let site = built();
    site.commit().post("secret/s.md", "", "S").build();
    site.git(&["stash", "-qu"]);
    site.build();
    settle(&site);
    site.git(&["checkout", "stash^3", "--", "secret"]);
    let built = site.build_with(&[]);
    assert_eq!(built.pruned, ["secret/s.html"]);
    assert_has(&built.warnings.concat(), &["secret/s.html", "came back"]);
    assert_eq!(saved(&site), ["secret/s.html=<p>S</p>\n"]);
    site.build();
    site.assert_clean(&[]);

    site.git(&["checkout", "stash^3", "--", "."]);
    assert!(site.build().written.is_empty());
}

#[test]
fn a_build_with_nothing_to_do_restores_the_copy_of_the_manifest() {
    let site = built();
    site.commit().post("secret.md", "", "S").build();
    settle(&site);
    let cache = files_in(&site.root.join(".plainsite/build"), &[]);
    let copy = cache.keys().find(|name| name.starts_with("manifest-")).unwrap();
    site.remove(&format!(".plainsite/build/{copy}")).build();

    site.git(&["checkout", "HEAD", "--", ".plainsite-manifest"]);
    assert_eq!(site.remove("_src/data/secret.md").build().pruned, ["secret.html"]);
}

#[test]
fn another_file_at_a_retired_path_is_mentioned_once_and_kept() {
    let site = built();
    site.remove("_src/data/b.md").build();
    for _ in 0..2 {
        settle(&site);
        assert_has(&site.write("b.html", "mine").build_with(&[]).warnings.concat(), &["b.html", "kept"]);
        assert_eq!(site.write("b.html", "still mine").page("b.html"), "still mine");
        site.remove("b.html");
    }
}

#[test]
fn a_page_that_only_git_knows_of_is_reported() {
    let site = built();
    site.commit().remove("_src/data/b.md").build();
    let clone = clone_of(site.commit());
    settle(&clone);
    clone.git(&["checkout", "HEAD~1", "--", "b.html"]);
    assert_has(&clone.build_with(&[]).warnings.concat(), &["b.html is no longer part"]);
    assert!(clone.build().pruned.is_empty());
    assert_has(&clone.remove(".plainsite").build_with(&[]).warnings.concat(), &["b.html is no longer part"]);

    // One that was built elsewhere after this clone last asked git.
    site.post("late.md", "", "").build();
    site.commit();
    settle(&clone);
    clone.git(&["fetch", "-q"]);
    clone.git(&["checkout", "origin/main", "--", "late.html"]);
    assert_has(&clone.build_with(&[]).warnings.concat(), &["late.html is no longer part"]);
}

#[test]
fn only_so_many_retired_paths_are_remembered() {
    let site = built();
    let retire = |round: usize| {
        let lines: String = (0..12_000).map(|n| format!("2d06800538d394c2 gone{round}/{n:05}\n")).collect();
        site.write(".plainsite-manifest", site.read(".plainsite-manifest") + &lines).build();
        let cache = files_in(&site.root.join(".plainsite/build"), &[]);
        cache.iter().find(|(name, _)| name.starts_with("retired")).unwrap().1.len()
    };
    assert_eq!(retire(1), retire(2));
}
