//! Builds a site twice, from nothing and from its cache, and finds the first difference.

use std::fs;
use std::path::Path;

use fastrand::Rng;

use super::destination::{Destination, Files, MANIFEST};
use super::sources::remove_with_folders;
use super::strays::Stray;
use crate::harness::{Built, Run, Site, files_in};

/// Words of the warnings about the state of a destination. Only one that was disturbed may give them.
const ABOUT_THE_DESTINATION: [&str; 4] =
    ["edited by hand", ".plainsite-saved", "is no longer part of the site", "another site had built"];

pub enum Agreed {
    Built,
    /// With this error.
    Failed(String),
}

pub struct Builds<'a> {
    pub site: &'a Site,
    pub flags: &'a [String],
    pub environment: &'a [(&'a str, &'a str)],
}

impl Builds<'_> {
    pub fn compare(&self, destination: &mut Destination, random: &mut Rng) -> Result<Agreed, String> {
        let mut threads = ["1", "2", "3", "4"];
        random.shuffle(&mut threads);
        let clean_folder = self.site.beside("clean");
        let clean = self.build_from_nothing(&clean_folder, &["-j", threads[0]]);

        let mut flags = vec!["-j", threads[1]];
        flags.extend(destination.is_disturbed.then_some("--force"));
        let agreed = match clean.code {
            Some(0) => self.must_succeed(destination, &flags, &clean, &files_in(&clean_folder, &[])),
            Some(1) => self.must_fail(destination, &flags, clean),
            code => Err(format!("the clean build ended with {code:?}\n{}", clean.stderr)),
        };
        agreed.map_err(|difference| format!("{difference}\nRebuilt with {flags:?}, clean with -j {}", threads[0]))
    }

    pub fn build(&self, folder: &Path, flags: &[&str]) -> Run {
        let mut command = self.site.command(&["build", "--json", "--quiet", "--dest"]);
        command.arg(folder).args(self.flags).args(flags);
        command.envs(self.environment.iter().copied());
        // Not through the harness, which would panic at a crash without saying in which history.
        let output = command.output().unwrap();
        Run {
            code: output.status.code(),
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }

    /// Putting the cache aside costs less than a copy of `_src`, and leaves both builds the same git history.
    fn build_from_nothing(&self, folder: &Path, flags: &[&str]) -> Run {
        let cache = self.site.root.join(".plainsite");
        let aside = self.site.beside("cache");
        let has_cache = cache.exists();
        if has_cache {
            fs::rename(&cache, &aside).unwrap();
        }
        if folder.exists() {
            fs::remove_dir_all(folder).unwrap();
        }
        let done = self.build(folder, flags);
        if cache.exists() {
            fs::remove_dir_all(&cache).unwrap();
        }
        if has_cache {
            fs::rename(&aside, &cache).unwrap();
        }
        done
    }

    fn must_fail(&self, destination: &Destination, flags: &[&str], clean: Run) -> Result<Agreed, String> {
        let before = destination.files();
        let rebuilt = self.build(&destination.folder, flags);
        same_exit(&rebuilt, &clean)?;
        same("the error", &rebuilt.stderr, &clean.stderr)?;
        same("the stdout of a failed build", &rebuilt.stdout, &clean.stdout)?;
        same_files(&destination.files(), &before)
            .map_err(|difference| format!("a failed build changed the destination: {difference}"))?;
        Ok(Agreed::Failed(clean.stderr))
    }

    fn must_succeed(
        &self,
        destination: &mut Destination,
        flags: &[&str],
        clean: &Run,
        expected: &Files,
    ) -> Result<Agreed, String> {
        let manifest_before = destination.manifest();
        let rebuilt = self.build(&destination.folder, flags);
        same_exit(&rebuilt, clean)?;
        let report: Built = serde_json::from_str(&rebuilt.stdout).unwrap();
        let clean_report: Built = serde_json::from_str(&clean.stdout).unwrap();

        let mut actual = destination.files();
        if destination.is_disturbed {
            for (path, bytes) in actual.extract_if(.., |path, _| !expected.contains_key(path)) {
                let stray = Stray::of(&path, &bytes, destination, &manifest_before, &report.warnings);
                if !stray.is_tolerated() {
                    return Err(format!("{path} is left over, as a stray of the kind {stray:?}"));
                }
                remove_with_folders(&destination.folder, &path);
            }
        }
        same_files(&actual, expected)?;

        let counts = |warning: &&str| {
            !destination.is_disturbed || !ABOUT_THE_DESTINATION.iter().any(|words| warning.contains(words))
        };
        let listed: Vec<_> = report.warnings.iter().map(String::as_str).filter(counts).collect();
        same("the list of warnings", &listed.join("\n"), &clean_report.warnings.join("\n"))?;
        // Only the printed form quotes the line that a warning is about.
        let printed: Vec<_> = rebuilt.stderr.split("warning: ").filter(counts).collect();
        same("the printed warnings", &printed.join("warning: "), &clean.stderr)?;
        same("next_change", &report.next_change.unwrap_or_default(), &clean_report.next_change.unwrap_or_default())?;
        destination.note_build();
        Ok(Agreed::Built)
    }
}

fn same(what: &str, actual: &str, expected: &str) -> Result<(), String> {
    if actual == expected {
        return Ok(());
    }
    Err(format!("a difference in {what}\n--- actual\n{actual}\n--- expected\n{expected}"))
}

fn same_exit(rebuilt: &Run, clean: &Run) -> Result<(), String> {
    if rebuilt.code == clean.code {
        return Ok(());
    }
    let ending = |done: &Run| format!("exit {:?}\n{}", done.code, done.stderr);
    same("the exit code", &ending(rebuilt), &ending(clean))
}

fn same_files(actual: &Files, expected: &Files) -> Result<(), String> {
    // The manifest differs whenever a page does, and the page says more.
    let differing = expected.keys().filter(|path| actual.get(*path).is_some_and(|bytes| *bytes != expected[*path]));
    let differing = differing.min_by_key(|path| *path == MANIFEST);
    let extra: Vec<_> = actual.keys().filter(|path| !expected.contains_key(*path)).collect();
    let missing: Vec<_> = expected.keys().filter(|path| !actual.contains_key(*path)).collect();
    if !extra.is_empty() || !missing.is_empty() {
        return Err(format!("the files {extra:?} are extra, and {missing:?} are missing"));
    }
    let Some(path) = differing else { return Ok(()) };
    same(path, &String::from_utf8_lossy(&actual[path]), &String::from_utf8_lossy(&expected[path]))?;
    Err(format!("a difference in {path}, in bytes that are not text"))
}
