//! The tags and branches that `versions` in the config names.

use std::cmp::Reverse;

use crate::content::{Content, OutputPath, glob_matcher};
use crate::diagnostic::{Diagnostic, Result};
use crate::formats::Data;
use crate::limits;
use crate::query::OldVersion;
use crate::routes::Job;
use crate::source::Revision;

/// One of them.
pub struct Listed {
    pub version: OldVersion,
    pub revision: Revision,
    /// In the destination, and in the cache.
    pub folder: String,
}

impl Listed {
    /// Fails if one of the newest version's outputs is in its folder, or has that name.
    pub fn check_room<'j>(&self, mut newest: impl Iterator<Item = &'j Job>, today: &Content) -> Result<()> {
        let is_in_the_way =
            |job: &&Job| job.path().split('/').next().is_some_and(|it| it.eq_ignore_ascii_case(&self.folder));
        let Some(job) = newest.find(is_in_the_way) else { return Ok(()) };
        Err(Diagnostic::new(format!("the output {} is in the way of the version {}", job.path(), self.folder))
            .at(today.config.place_of("versions"))
            .note(format!("it is {}", job.describe(today)))
            .help("move it, or give the version another name, as in `- old: v1`"))
    }
}

/// The highest number first, and a release before its candidates.
fn rank(name: &str) -> impl Ord + use<> {
    let numbers =
        |text: &str| Vec::from_iter(text.split(|c: char| !c.is_ascii_digit()).filter_map(|it| it.parse::<u64>().ok()));
    let from_number = name.trim_start_matches(|c: char| !c.is_ascii_digit());
    let suffix = from_number.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let release = numbers(&from_number[..from_number.len() - suffix.len()]);
    Reverse((
        release,
        suffix.is_empty(),
        suffix.replace(|c: char| c.is_ascii_digit(), ""),
        numbers(suffix),
        name.to_owned(),
    ))
}

/// Each tag, branch or pattern as it was typed, with the name that it is given.
fn entries(given: &Data) -> Option<Vec<(Option<String>, String)>> {
    let mut all = Vec::new();
    for item in given.items() {
        match item.as_map() {
            Some(named) => {
                for (name, typed) in named.iter() {
                    all.push((Some(name.to_string()), typed.to_text()?.into_owned()));
                }
            }
            None => all.push((None, item.to_text()?.into_owned())),
        }
    }
    Some(all)
}

fn find(content: &Content, given: &Data) -> Result<Vec<Listed>> {
    let usage = "write tags or branches, like `versions: [v2.0, v1.0]`, or a pattern, like `versions: v*`";
    let entries = entries(given).ok_or_else(|| Diagnostic::new("`versions` must name tags or branches").help(usage))?;
    let mut all = Vec::<Listed>::new();
    for (name, typed) in entries {
        let pattern = glob_matcher(&typed)?;
        let mut found = Revision::named(content.source.root(), |name| pattern.is_match(name))?;
        found.sort_by_cached_key(|revision| rank(&revision.name));
        if found.is_empty() {
            let help = "run `git fetch --tags origin \"+refs/heads/*:refs/remotes/origin/*\"`; in GitHub Actions, check out with `fetch-depth: 0`";
            return Err(Diagnostic::new(format!("this repository has no tag or branch `{typed}`")).help(help));
        }
        // A name stands for the highest that matches.
        for revision in found.into_iter().take(if name.is_some() { 1 } else { usize::MAX }) {
            let version =
                OldVersion { name: name.clone().unwrap_or(revision.name.clone()), revision: revision.name.clone() };
            let folder = OutputPath::parse(&version.name.replace('/', "-"))?.to_string();
            match all.iter().find(|other| other.folder.eq_ignore_ascii_case(&folder)) {
                Some(other) if other.revision.name == revision.name => {}
                Some(other) => {
                    let message = format!("{} and {} would both be in {folder}/", other.revision.name, revision.name);
                    return Err(Diagnostic::new(message).help("give one a name of its own, as in `- old: v1`"));
                }
                None => all.push(Listed { version, revision, folder }),
            }
            if all.len() > limits::VERSIONS {
                let fault = Diagnostic::new(format!("the site passes the limit of {} versions", limits::VERSIONS));
                return Err(fault.help("narrow the pattern, as in v*.0"));
            }
        }
    }
    Ok(all)
}

/// In the order of the config, and those of a pattern from the highest.
pub fn listed_versions(content: &Content) -> Result<Vec<Listed>> {
    let Some(given) = content.config.keys.get("versions").filter(|given| !given.is_none()) else {
        return Ok(Vec::new());
    };
    find(content, given).map_err(|fault| fault.at(content.config.place_of("versions")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn versions_go_by_their_numbers() {
        let expected = ["v1.10.0", "v1.10.0-rc10", "v1.10.0-rc2", "v1.10.0-beta3", "v1.9.1", "v1.9", "stable"];
        let mut names = expected;
        names.reverse();
        names.sort_by_key(|name| rank(name));
        assert_eq!(names, expected);
    }
}
