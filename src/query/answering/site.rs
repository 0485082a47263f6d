//! Everything that one build knows of the site. The `about_` files answer questions from it.

use std::sync::{Arc, OnceLock};

use super::clock::{Clock, Now};
use super::data_answers::DataFiles;
use super::file_answers::FileCache;
use super::language_answers::Phrases;
use super::list_answers::Lists;
use super::manuals::Manuals;
use super::name_index::NameIndex;
use super::placements::Routing;
use super::version_set::VersionSet;
use crate::content::{Content, FileRef, OutputPath, PostId};
use crate::diagnostic::{Diagnostic, Kind, Result};
use crate::digest::{Digest, Memo};
use crate::media::Images;
use crate::query::answer::{OldVersion, Reply};
use crate::query::asking::equal_lists::RoutedLists;
use crate::query::objects::PageRef;
use crate::query::question::{Ask, Memos};
use crate::query::reader::{Reader, Replied, RouteState};

/// What the command line says of the site.
#[derive(Clone, Default)]
pub struct Settings {
    pub drafts: bool,
    pub future: bool,
    pub env: String,
    pub now: Now,
    pub local: bool,
    pub allow_commands: bool,
    /// Unless the working tree is built.
    pub old_version: Option<OldVersion>,
}

/// The content and the routes of one build, with all that has been worked out of them. No page can reach it.
pub struct Site {
    pub content: Content,
    pub routing: Routing,
    pub clock: Clock,
    pub settings: Settings,
    /// Known once the routes of every version have been read.
    pub versions: OnceLock<Arc<VersionSet>>,
    pub(super) lists: Lists,
    pub(super) names: OnceLock<NameIndex>,
    pub(super) manuals: Manuals,
    pub(super) phrases: Phrases,
    pub(super) routed_lists: Memo<RoutedLists>,
    pub(super) files: FileCache,
    pub(super) data: DataFiles,
    answers: Memos,
}

impl Site {
    /// A site whose routes are still to be read.
    pub fn new(content: Content, clock: Clock, settings: Settings) -> Self {
        // The site changes at that moment.
        content.tree.verdicts.next_turn.inspect(|&moment| _ = clock.has_passed(moment));
        Self {
            clock,
            routing: Routing::new(content.tree.posts().len()),
            content,
            settings,
            versions: OnceLock::new(),
            lists: Lists::default(),
            names: OnceLock::new(),
            manuals: Manuals::default(),
            phrases: Phrases::default(),
            routed_lists: Memo::default(),
            files: FileCache::default(),
            data: DataFiles::default(),
            answers: Memos::default(),
        }
    }

    /// Works an answer out once a build, by asking further questions that are not recorded.
    pub fn answer_once<Q: Ask>(
        &self,
        question: &Q,
        asker: &Reader,
        work: impl FnOnce(&Reader) -> Result<Q::Answer>,
    ) -> Replied<'static, Q> {
        let (answer, digest) = asker.once(Q::memo(&self.answers), Digest::of_value(question), |reader| {
            let answer = work(reader)?;
            let digest = reader.digest_answer(&answer);
            Ok((answer, digest))
        })?;
        Ok(Reply::Digested(answer, digest))
    }

    /// Where a file goes that no route places.
    pub fn default_output(&self, asker: &Reader, file: &FileRef) -> Result<OutputPath> {
        let page_of = |post| self.routing.read(asker, |placements| Some(placements.post(post)?.path.clone()));
        self.content.default_output(file, page_of)
    }

    /// Lets the build itself ask, without a record.
    pub fn unrecorded<T>(&self, asker: &Reader, work: impl FnOnce(&Reader) -> Result<T>) -> Result<T> {
        asker.unrecorded(work)
    }

    /// The reader for a body that `asker` waits for, and how many bodies wait for it in all.
    pub fn reader_for_body(&self, asker: &Reader, post: PostId) -> Result<(Reader, usize)> {
        if !self.routing.is_finished() {
            asker.note_provisional();
        }
        let Some(length) = asker.embedding_posts().position(|open| open == post) else {
            return Ok((asker.for_body(post, self.content.post(post)?.language), asker.embedding_posts().count()));
        };
        let files = asker.embedding_posts().take(length + 1).map(|id| Ok(self.content.post(id)?.path.shown()));
        let mut cycle = files.collect::<Result<Vec<_>>>()?;
        cycle.reverse();
        // A body that reads itself fails the same way wherever the work began, so a filter may pass over that.
        let kind = if length == 0 && !asker.is_unrecorded() { Kind::Plain } else { Kind::Cycle };
        Err(Diagnostic::cycle(cycle)
            .help("break the chain; a post's own content, summary, toc and word_count can be read only in its layout")
            .of_kind(kind))
    }

    /// What is known of the images so far, for whoever resizes them.
    pub fn images(&self) -> &Images {
        &self.files.images
    }
}

impl RouteState for Site {
    fn path_of(&self, page: &PageRef, asker: &Reader) -> Option<OutputPath> {
        self.routing.read(asker, |placements| placements.page(page).cloned())
    }

    fn is_routing(&self) -> bool {
        !self.routing.is_finished()
    }

    fn keep_list(&self, identity: Digest, members: &Arc<[PostId]>) {
        self.lists.keep(identity, members);
    }
}
