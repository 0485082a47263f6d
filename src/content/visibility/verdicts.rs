//! What was decided.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use jiff::Timestamp;

use super::reason::Reason;
use crate::content::post::Visibility;
use crate::diagnostic::Diagnostic;
use crate::digest::{Digest, HashMap};
use crate::formats::DataMap;
use crate::source::SourcePath;

/// What is withheld or unlisted, and why. Whatever has no entry here is public.
#[derive(Default)]
pub struct Verdicts {
    pub(super) withheld: BTreeMap<SourcePath, Reason>,
    /// Files that are no posts, and are found only by their paths.
    pub(super) unlisted_files: BTreeMap<SourcePath, Reason>,
    /// By the digest of a post's path.
    pub(super) posts: HashMap<Digest, Visibility>,
    /// The data ids of the categories that withheld posts would be in.
    pub(super) categories: BTreeSet<String>,
    /// Those of the withheld posts, for messages about keys.
    pub(super) headers: Vec<Arc<DataMap>>,
    /// The latest moment at which a post fell due or expired.
    pub last_turn: Option<Timestamp>,
    /// The first moment at which one will.
    pub next_turn: Option<Timestamp>,
    pub warnings: Vec<Diagnostic>,
}

impl Verdicts {
    /// How public a post is that has not been withheld.
    pub fn of_post(&self, path: &SourcePath) -> Visibility {
        self.posts.get(&path.digest()).copied().unwrap_or_default()
    }

    /// Why a file is withheld, if it is. Only a message may tell.
    pub fn why_withheld(&self, path: &SourcePath) -> Option<&Reason> {
        self.withheld.get(path)
    }

    /// Whether it is a file, and no post, that only its path finds.
    pub fn is_unlisted_file(&self, path: &SourcePath) -> bool {
        self.unlisted_files.contains_key(path)
    }

    /// The files that no later stage sees, in path order.
    pub fn withheld(&self) -> impl Iterator<Item = (&SourcePath, &Reason)> {
        self.withheld.iter()
    }

    /// The files that only their paths find, each with the reason.
    pub fn unlisted_files(&self) -> impl Iterator<Item = (&SourcePath, &Reason)> {
        self.unlisted_files.iter()
    }

    /// The data ids of the categories that withheld posts would be in.
    pub fn withheld_categories(&self) -> impl Iterator<Item = &str> {
        self.categories.iter().map(String::as_str)
    }

    /// Whether the header of some withheld post has this key.
    pub fn withholds_key(&self, key: &str) -> bool {
        self.headers.iter().any(|header| header.contains_key(key))
    }

    /// When each post that waits for its date is due.
    pub fn due_dates(&self) -> impl Iterator<Item = Timestamp> {
        self.withheld
            .values()
            .filter_map(|reason| if let Reason::Early(date) = reason { Some(date.moment()) } else { None })
    }

    /// Whether the same sources would get the same verdicts at that time.
    pub fn hold_at(&self, now: Timestamp) -> bool {
        self.last_turn.is_none_or(|last| last <= now) && self.next_turn.is_none_or(|next| now < next)
    }

    /// Tells whether a moment that decides a verdict has come, and notes it.
    pub(super) fn has_come(&mut self, moment: Timestamp, now: Timestamp) -> bool {
        if moment <= now {
            self.last_turn = self.last_turn.max(Some(moment));
        } else {
            self.next_turn = Some(self.next_turn.map_or(moment, |next| next.min(moment)));
        }
        moment <= now
    }
}
