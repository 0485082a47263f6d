//! The patterns with which other programs choose files.

use onig::{Regex, SearchOptions};

use super::original::Original;
use super::reading::re;
use crate::diagnostic::{Diagnostic, Result};
use crate::source::folders_above;

/// How a program reads its patterns.
#[derive(Clone, Copy, PartialEq)]
pub enum PatternSyntax {
    /// `*` may stand for slashes too, as in Jekyll and Zola.
    LooseGlob,
    /// Only `**` does, as in Hexo and Hugo.
    Glob,
    /// It may match anywhere in a path.
    Regex,
}

/// A list of patterns, compiled.
#[derive(Default)]
pub struct PathPatterns(Vec<Regex>);

impl PathPatterns {
    /// Fails on one that it cannot read, since that may be all that keeps a file private. `config` holds them.
    pub fn new(patterns: &[String], syntax: PatternSyntax, config: &Original) -> Result<Self> {
        let compiled = |typed: &String| {
            compile(typed, syntax).ok_or_else(|| {
                Diagnostic::new(format!(
                    "the pattern `{typed}` is not understood, so which files were public is unknown"
                ))
                .at(config.origin().offset(config.text.find(typed).unwrap_or(0)))
                .help("in a copy of the old site, write it more plainly or list the files; then import that")
            })
        };
        patterns.iter().map(compiled).collect::<Result<_>>().map(Self)
    }

    /// None if it cannot be read.
    pub fn one(pattern: &str, syntax: PatternSyntax) -> Option<Self> {
        Some(Self(vec![compile(pattern, syntax)?]))
    }

    /// Whether any of them matches the path.
    pub fn matches(&self, path: &str) -> bool {
        self.0.iter().any(|pattern| search(pattern, path) == Some(true))
    }

    /// For patterns that leave files out: also true if one matches a folder above, or takes too long to tell.
    pub fn covers(&self, path: &str) -> bool {
        let mut paths = folders_above(path).filter(|folder| !folder.is_empty()).chain([path]);
        paths.any(|path| self.0.iter().any(|pattern| search(pattern, path) != Some(false)))
    }
}

fn search(pattern: &Regex, path: &str) -> Option<bool> {
    let options = SearchOptions::SEARCH_OPTION_NONE;
    Some(pattern.search_with_param(path, 0, path.len(), options, None, Default::default()).ok()?.is_some())
}

fn compile(typed: &str, syntax: PatternSyntax) -> Option<Regex> {
    match syntax {
        PatternSyntax::Regex => Regex::new(&typed.replace("(?P<", "(?<")).ok(),
        _ => Regex::new(&glob_as_regex(typed.trim_start_matches("./").trim_matches('/'), syntax)?).ok(),
    }
}

fn glob_as_regex(glob: &str, syntax: PatternSyntax) -> Option<String> {
    let is_extended = glob.starts_with('!') || ["!(", "+(", "@(", "?(", "*(", "|"].iter().any(|it| glob.contains(it));
    if is_extended && syntax == PatternSyntax::Glob {
        return None;
    }
    let (one, many) = if syntax == PatternSyntax::Glob { ("[^/]", "[^/]*") } else { (".", ".*") };
    let mut regex = String::new();
    let mut open_braces = 0;
    for part in re!(r"(?s)\*\*/?|\[[^\]]*\]|\\.|.").find_iter(glob).map(|part| part.as_str()) {
        regex += &match part {
            "**/" => "(?:.*/)?".into(),
            "**" => ".*".into(),
            "*" => many.into(),
            "?" => one.into(),
            "{" => "(?:".into(),
            "," if open_braces > 0 => "|".into(),
            "}" if open_braces > 0 => ")".into(),
            "[" | "\\" => return None,
            _ if part.starts_with('[') => part.replacen("[!", "[^", 1),
            _ => regex::escape(part.strip_prefix('\\').unwrap_or(part)),
        };
        open_braces += i32::from(part == "{") - i32::from(part == "}" && open_braces > 0);
    }
    Some(format!("\\A{regex}\\z"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn globs_match_as_their_programs_do() {
        for (glob, syntax, path, is_match) in [
            ("**.csv", PatternSyntax::Glob, "a/b.csv", true),
            ("*.csv", PatternSyntax::Glob, "a/b.csv", false),
            ("*.csv", PatternSyntax::LooseGlob, "a/b.csv", true),
            ("/a/**/b.{md,txt}", PatternSyntax::Glob, "a/b.txt", true),
            ("[!a]é?", PatternSyntax::Glob, "béc", true),
            ("a (1).md", PatternSyntax::Glob, "a (1)xmd", false),
        ] {
            assert_eq!(PathPatterns::one(glob, syntax).unwrap().matches(path), is_match, "{glob}");
        }
    }

    #[test]
    fn what_is_not_understood_is_refused() {
        for glob in ["!(a)", "!a", "{a,b", "[a", "a\\"] {
            assert!(PathPatterns::one(glob, PatternSyntax::Glob).is_none(), "{glob}");
        }
    }
}
