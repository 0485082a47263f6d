//! Which files and folders Jekyll passes over.

use crate::diagnostic::Result;
use crate::formats::DataMap;
use crate::import::keys::Keys;
use crate::import::original::Original;
use crate::import::path_patterns::{PathPatterns, PatternSyntax};
use crate::source::{file_name, folders_above, join};

const ALWAYS_EXCLUDED: [&str; 7] =
    ["Gemfile", "gemfiles", "node_modules", "vendor/bundle/", "vendor/cache/", "vendor/gems/", "vendor/ruby/"];

/// The entries of `exclude` or `include`. Each is a glob, and also stands for any path that starts with it.
struct Entries {
    starts: Vec<String>,
    globs: PathPatterns,
}

impl Entries {
    fn new(typed: Vec<String>, config: &Original) -> Result<Self> {
        let starts = typed.iter().map(|entry| entry.trim_start_matches("./").trim_start_matches('/').to_owned());
        let starts = starts.filter(|start| !start.is_empty()).collect();
        Ok(Self { starts, globs: PathPatterns::new(&typed, PatternSyntax::LooseGlob, config)? })
    }

    fn has(&self, path: &str) -> bool {
        self.starts.iter().any(|start| path.starts_with(start)) || self.globs.matches(path)
    }
}

/// All paths are from Jekyll's source folder.
pub struct EntryFilter {
    excluded: Entries,
    always_excluded: Entries,
    included: Entries,
    destination: Option<String>,
}

/// Whether Jekyll takes a name for that of something which is no content.
pub fn is_special(name: &str) -> bool {
    name.starts_with(['.', '_', '#', '~']) || name.ends_with(['~', '.'])
}

impl EntryFilter {
    /// Compiles the config's `include` and `exclude`.
    pub fn new(keys: &DataMap, config: &Original) -> Result<Self> {
        // Older versions take a line with commas for a list.
        let listed = |key| match keys.text(key) {
            Some(line) => line.split(',').map(|entry| entry.trim().to_owned()).collect(),
            None => keys.texts(key),
        };
        let included = if keys.at("include").is_some() { listed("include") } else { vec![".htaccess".to_owned()] };
        Ok(Self {
            excluded: Entries::new(listed("exclude"), config)?,
            always_excluded: Entries::new(ALWAYS_EXCLUDED.map(str::to_owned).into(), config)?,
            included: Entries::new(included, config)?,
            destination: keys.text("destination").and_then(|typed| join("", &typed)),
        })
    }

    /// A glob in `include` is tried only on the last name.
    pub fn is_included(&self, path: &str) -> bool {
        self.included.has(file_name(path))
            || self.included.starts.iter().any(|start| start.trim_end_matches('/') == path)
    }

    /// By the site's own `exclude`. GitHub takes the domain from `CNAME` whatever that says.
    pub fn is_excluded(&self, path: &str) -> bool {
        self.excluded.has(path) && !self.is_included(path) && path != "CNAME"
    }

    /// Whether it is neither excluded nor the output, whatever its name.
    pub fn allows(&self, path: &str) -> bool {
        let is_usually_excluded = self.always_excluded.has(path) && !self.is_included(path);
        !self.is_excluded(path) && !is_usually_excluded && self.destination.as_deref() != Some(path)
    }

    /// Whether its name, or that of a folder above it, hides it from the search for pages and static files.
    pub fn is_hidden(&self, path: &str) -> bool {
        folders_above(path).chain([path]).any(|path| is_special(file_name(path)) && !self.is_included(path))
    }
}
