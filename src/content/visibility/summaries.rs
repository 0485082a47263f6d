//! In mdBook a chapter is held back by putting its line of `SUMMARY.md` in a comment.

use super::reason::Reason;
use crate::content::config::Config;
use crate::content::manual::{is_summary, named_by_summary};
use crate::digest::{Digest, HashMap};
use crate::markup::links_in_comments;
use crate::source::{Source, SourceFile, SourcePath, parent, stem};

/// For each such page, the summary that has its line.
pub struct CommentedOut(HashMap<Digest, SourcePath>);

/// The same for a page and its translations.
fn key_of(path: &str, config: &Config) -> Digest {
    Digest::of(parent(path)).and(config.languages.split_suffix(stem(path)).0)
}

/// A summary that cannot be read is reported with its post.
pub fn commented_out(source: &Source, config: &Config, posts: &[&SourceFile]) -> CommentedOut {
    let mut all = HashMap::default();
    for summary in posts.iter().filter(|file| is_summary(&file.path, config)) {
        let text = source.text(summary).unwrap_or_default();
        let paths = links_in_comments(&text, |link| named_by_summary(&summary.path, link));
        all.extend(paths.iter().map(|path| (key_of(path, config), summary.path.clone())));
    }
    CommentedOut(all)
}

impl CommentedOut {
    /// Why the post at this path is a draft, if it is one of them.
    pub fn reason(&self, path: &str, config: &Config) -> Option<Reason> {
        let summary = if self.0.is_empty() { None } else { self.0.get(&key_of(path, config)) };
        summary.cloned().map(Reason::CommentedOutIn)
    }
}
