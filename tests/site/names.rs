//! Output names that some systems cannot hold, or cannot tell apart.

use std::fs;

use crate::harness::*;

#[cfg(unix)]
#[test]
fn every_build_warns_once_of_each_name_that_windows_refuses() {
    let site = Site::bare();
    let refused = ["AUX", "a?.txt", "a|b", "com1.tar.gz", "conin$", "dot.", "lpt¹.txt", "nul .txt", "q\"", "space "];
    let allowed = ["auxiliary", "com10", "com", "a.con", "éé", "console/x"];
    for name in refused.iter().chain(&allowed).chain(&["t/con/a", "t/con/b/c", "t/con/d?"]) {
        site.src(&format!("assets/{name}"), "");
    }
    let warnings = site.build_with(&[]).warnings;
    let named: Vec<_> = warnings.iter().map(|warning| warning.split('`').nth(1).unwrap()).collect();
    assert_eq!(named, [&refused[..], &["t/con"]].concat());
    assert_has(&warnings[10], &["folder", "Windows", "rename"]);
    assert_eq!(site.build_with(&[]).warnings, warnings);
    assert_eq!(site.post("a.md", "", "").build_with(&[]).warnings, warnings);
}

fn with_two_spellings(site: &Site) {
    site.post("a.md", "permalink: /Essays/x/a.html", "A").post("b.md", "permalink: /essays/x/b.html", "B");
}

#[test]
fn folders_that_differ_only_in_case_get_one_warning() {
    let site = Site::bare();
    with_two_spellings(&site);
    let warnings = site.build_with(&[]).warnings;
    assert_eq!(warnings.len(), 1);
    assert_has(&warnings[0], &["Essays/ and essays/ differ only in letter case"]);
    assert!(site.has("Essays/x/a.html") && site.has("essays/x/b.html"));
    assert_eq!(site.build_with(&[]).warnings, warnings);
}

/// A site on a file system that ignores case. Linux has to be made to.
struct Caseless {
    site: Site,
    rename_changes_case: bool,
}

impl Caseless {
    fn each_kind() -> [Self; 2] {
        [true, false].map(|rename_changes_case| {
            let site = Site::latest("dest: .");
            if cfg!(target_os = "linux") {
                let source = format!("{PROJECT}/tests/site/ignore_case.c");
                let compiled =
                    run(isolated("cc", &site.root).args(["-shared", "-fPIC", "-o", "../case.so", &source, "-ldl"]));
                assert_eq!(compiled.code, Some(0), "{}", compiled.stderr);
            }
            Self { site, rename_changes_case }
        })
    }

    fn stdout(&self, arguments: &[&str]) -> String {
        let mut command = self.site.command(arguments);
        command.env("LD_PRELOAD", self.site.beside("case.so"));
        command.env("IGNORE_CASE_IN", self.site.root.canonicalize().unwrap());
        command.envs(self.rename_changes_case.then_some(("RENAME_CHANGES_CASE", "1")));
        let done = run(&mut command);
        assert_eq!(done.code, Some(0), "{}", done.stderr);
        done.stdout
    }

    fn build(&self) -> Built {
        // One thread, since the stand-in does not make a folder in one step.
        serde_json::from_str(&self.stdout(&["build", "--json", "-j", "1"])).unwrap()
    }

    fn rename(&self, from: &str, to: &str) {
        fs::rename(self.site.root.join(from), self.site.root.join(to)).unwrap();
    }

    #[track_caller]
    fn assert_settled(&self) {
        let built: Built = serde_json::from_str(&self.stdout(&["build", "--json", "--all"])).unwrap();
        assert!(built.written.is_empty() && built.pruned.is_empty(), "{built:?}");
        assert_eq!(self.stdout(&["clean"]), "");
    }
}

#[test]
fn a_change_of_case_reaches_the_output() {
    for disk in Caseless::each_kind() {
        let site = &disk.site;
        site.post("Essays/Old/a.md", "", "A").post("Essays/b.md", "", "B").src("assets/File", "1").src("assets/X", "");
        disk.build();
        disk.rename("_src/data/Essays", "_src/data/essays");
        disk.rename("_src/data/essays/Old", "_src/data/essays/old");
        disk.rename("_src/assets/File", "_src/assets/file");
        site.post("essays/b.md", "", "Other").remove("_src/assets/X").src("assets/x/inside", "");
        let built = disk.build();
        assert_eq!(built.pruned, ["X"]);
        assert!(built.warnings.is_empty(), "{built:?}");
        site.assert_clean(&[]);
        disk.assert_settled();

        // As git leaves it after pulling such a rename.
        disk.rename("essays", "ESSAYS");
        site.remove(".plainsite");
        assert!(disk.build().warnings.is_empty());
        site.assert_clean(&[]);
    }
}

#[test]
fn a_folder_is_renamed_only_if_builds_named_it() {
    for disk in Caseless::each_kind() {
        let site = &disk.site;
        site.post("Ours/a.md", "", "");
        disk.build();
        site.write("Ours/mine", "").write("Mine/mine", "");
        site.remove("_src/data/Ours").post("ours/b.md", "", "").post("mine/c.md", "", "");
        assert_has(&disk.build().warnings.concat(), &["your folder Mine/"]);
        disk.build();
        let files = site.output();
        assert!(["Mine/c.html", "Mine/mine", "ours/b.html", "ours/mine"].iter().all(|path| files.contains_key(*path)));
    }
}

#[test]
fn folders_that_become_one_settle() {
    for disk in Caseless::each_kind() {
        let site = &disk.site;
        with_two_spellings(site);
        assert_eq!(disk.build().warnings.len(), 1);
        disk.assert_settled();
        site.remove("_src/data/a.md");
        assert_eq!(disk.build().pruned, ["Essays/x/a.html"]);
        site.assert_clean(&[]);

        // The retired path now leads to a live page with the same bytes.
        site.post("a.md", "permalink: /essays/x/a.html", "A");
        for _ in 0..2 {
            let built = disk.build();
            assert!(built.pruned.is_empty() && built.warnings.is_empty(), "{built:?}");
        }
        site.assert_clean(&[]);
    }
}
