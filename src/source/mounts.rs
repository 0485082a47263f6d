//! The folders of the repository that a site reads besides `_src`.
//!
//! A file has a *place*, which is its path from the site's folder, and a path as a source. The pages of `data_folder` are
//! sources in `data/`. Any other file outside `_src` has its path from there, which starts with `../`.

use super::path::{SOURCE_DIR, below_source, reach};
use crate::diagnostic::{Diagnostic, Origin, Place, Result};
use crate::formats::{Data, parse_yaml, settings};

pub const DATA_DIR: &str = "data/";
pub const CONFIG_FILE: &str = "config.yml";
/// What the path of a source outside `_src` starts with.
pub const OUTSIDE: &str = "../";

/// A folder or a file that the config names.
#[derive(Clone)]
pub struct Mount {
    pub place: String,
    /// Where the config names it.
    pub named_at: Place,
}

/// All that the config names.
#[derive(Clone, Default)]
pub struct Mounts {
    pub data: Option<Mount>,
    pub readable: Vec<Mount>,
}

fn inside<'p>(path: &'p str, folder: &str) -> Option<&'p str> {
    let rest = path.strip_prefix(folder)?;
    if rest.is_empty() { Some(rest) } else { rest.strip_prefix('/') }
}

/// The error for a path that leads to no source.
pub fn not_readable(typed: &str) -> Diagnostic {
    Diagnostic::new(format!("`{typed}` leads outside {SOURCE_DIR}, to nothing that the site may read"))
        .help("move the file there, or name its folder under `repo_folders` in config.yml; git must not ignore it")
}

impl Mount {
    fn read(given: &Data, key: &str, origin: Origin) -> Result<Self> {
        let wrong = |message: String, help: &str| Diagnostic::new(message).at(origin.key(key)).help(help);
        let typed = given.to_text().map(|typed| typed.trim().replace('\\', "/"));
        let Some(typed) = typed.filter(|typed| !typed.starts_with(['/', '~']) && !typed.contains(':')) else {
            return Err(wrong(
                format!("`{key}` must have paths from the site's folder"),
                "write one like docs or ../examples",
            ));
        };
        let place = reach("", &typed);
        if place.split('/').all(|name| matches!(name, "" | "..")) || inside(&place, SOURCE_DIR).is_some() {
            return Err(wrong(
                format!("`{typed}` holds {SOURCE_DIR}, or is in it"),
                "name the folders and files beside that",
            ));
        }
        Ok(Self { place, named_at: origin.key(key) })
    }

    /// The error for one that cannot be read.
    pub(super) fn fault(&self, why: &str, help: &str) -> Diagnostic {
        Diagnostic::new(format!("`{}` {why}", self.place)).at(self.named_at.clone()).help(help)
    }
}

impl Mounts {
    /// Those of the config with these bytes. Whatever else is wrong with that is reported when all of it is read.
    pub(super) fn of_config(bytes: &[u8]) -> Result<Self> {
        let file = format!("{SOURCE_DIR}/{CONFIG_FILE}");
        let text = crate::formats::decode(bytes, Some(encoding_rs::WINDOWS_1252), || file.clone()).unwrap_or_default();
        let origin = Origin { file: &file, text: &text };
        let keys = text.contains("_folder").then(|| settings(parse_yaml(origin, 0..text.len())?, origin, 0));
        let keys = keys.transpose()?.unwrap_or_default();
        let given = |key: &str| keys.get(key).filter(|value| !value.is_none());
        let data = given("data_folder").map(|value| Mount::read(value, "data_folder", origin)).transpose()?;
        let readable = given("repo_folders").map_or(&[][..], Data::items).iter();
        Ok(Self { data, readable: readable.map(|it| Mount::read(it, "repo_folders", origin)).collect::<Result<_>>()? })
    }

    /// Each with the path that it has as a source. A draft must not be found by a second path.
    pub(super) fn with_paths(&self) -> impl Iterator<Item = (&Mount, String)> {
        let all =
            self.data.iter().chain(self.readable.iter().filter(|it| self.source_at(&it.place).starts_with(OUTSIDE)));
        all.map(|mount| (mount, self.source_at(&mount.place).trim_end_matches('/').to_owned()))
    }

    /// The place of a source, or of a folder of them.
    pub fn place_of(&self, path: &str) -> String {
        match (&self.data, inside(path, DATA_DIR.trim_end_matches('/')), inside(path, "..")) {
            (Some(data), Some(rest), _) => format!("{}/{rest}", data.place),
            (.., Some(rest)) => rest.to_owned(),
            _ => format!("{SOURCE_DIR}/{path}"),
        }
    }

    /// The path that the file at a place has as a source, if it is one.
    pub fn source_at(&self, place: &str) -> String {
        match (self.data.as_ref().and_then(|data| inside(place, &data.place)), below_source(place)) {
            (Some(rest), _) => [DATA_DIR, rest].concat(),
            (_, Some(rest)) => rest.to_owned(),
            _ => [OUTSIDE, place].concat(),
        }
    }

    /// The place that a path leads to on disk, from a folder of sources.
    pub fn follow(&self, folder: &str, path: &str) -> String {
        reach(&self.place_of(folder), path)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_is_followed_as_on_disk() {
        let mounts = Mounts::of_config(b"data_folder: ../docs/\nrepo_folders: [examples, ../docs/a]").unwrap();
        let source = |folder, path| mounts.source_at(&mounts.follow(folder, path));
        assert_eq!(source("data/guide", "../../README.md"), "../../README.md");
        assert_eq!(source("../..", "docs/a.md"), "data/a.md");
        assert_eq!(source("..", "examples/a.rs"), "../examples/a.rs");
        assert_eq!(source("snippets", "../assets/a.css"), "assets/a.css");
        assert_eq!(Vec::from_iter(mounts.with_paths().map(|(_, path)| path)), ["data", "../examples"]);
    }
}
