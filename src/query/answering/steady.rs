//! Answers for work that is done ahead of a save. It refuses all that a post's body, a commit or the time could change.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::site::Site;
use crate::content::LanguageId;
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::Digest;
use crate::query::answer::Reply;
use crate::query::field_names::PostField;
use crate::query::question::Question;
use crate::query::reader::{Oracle, Reader, RouteState, Subject};

pub struct SteadyOracle {
    site: Arc<Site>,
    has_refused: AtomicBool,
}

impl SteadyOracle {
    pub fn new(site: Arc<Site>) -> Arc<Self> {
        Arc::new(Self { site, has_refused: AtomicBool::new(false) })
    }

    pub fn reader_in(self: &Arc<Self>, language: LanguageId) -> Reader {
        Reader::new(self.clone(), Subject::no_page(language))
    }

    /// A script can catch a refusal, so its success does not tell.
    pub fn has_refused(&self) -> bool {
        self.has_refused.load(Ordering::Relaxed)
    }

    /// `ask_again`, unless anything is refused on the way. `checker` is one of its own readers.
    pub fn ask_again(&self, checker: &Reader, question: &Question) -> Option<Digest> {
        if self.is_steady(question) { checker.ask_again_if_settled(question) } else { None }
    }

    /// What an answer asks in turn comes through here too, so this is only about what it reads itself.
    fn is_steady(&self, question: &Question) -> bool {
        let is_no_post = |path: &str| self.site.content.tree.post_in(path).is_none();
        match question {
            Question::Post(_, field) => !matches!(field, PostField::RawContent | PostField::Git),
            Question::List(recipe, _) | Question::Groups(recipe, _) | Question::GroupUrl(recipe) => {
                !recipe.has_backlinks()
            }
            Question::Size(path)
            | Question::Text(path)
            | Question::Verbatim(path)
            | Question::Bytes(path)
            | Question::Data(path) => is_no_post(path),
            Question::ImageSize(file) | Question::FileOutput(file) => is_no_post(&file.path),

            Question::BodySource(_) | Question::Now(_) | Question::Passed(..) | Question::CommandFolder => false,
            // Only a build that renders can tell these.
            Question::Body(..)
            | Question::Asset(_)
            | Question::Template(_)
            | Question::TemplateSource(_)
            | Question::HasHelper(_)
            | Question::Helper(..)
            | Question::HiddenBuiltIns => false,

            Question::HeaderKey(..)
            | Question::OrderKey(_)
            | Question::Neighbour(..)
            | Question::Category(..)
            | Question::MetaKey(..)
            | Question::Introduction(_)
            | Question::Entries(_)
            | Question::Outline(..)
            | Question::Named(..)
            | Question::Lookup(..)
            | Question::EmptyLookup(..)
            | Question::WhyWithheld(_)
            | Question::NamedGroupUrl(_)
            | Question::UnknownKey(_)
            | Question::Page(..)
            | Question::PageGroupUrl(_)
            | Question::PagePaths(..)
            | Question::RoutedTwin(_)
            | Question::Search(_)
            | Question::Languages
            | Question::Language(..)
            | Question::Translations(_)
            | Question::Phrase(_)
            | Question::ConfigKey(..)
            | Question::ConfigKeys(_)
            | Question::Origin
            | Question::SitePath
            | Question::Markdown
            | Question::Macros
            | Question::ImageSettings
            | Question::KeepsLocation
            | Question::CustomType(_)
            | Question::Env
            | Question::Local
            | Question::Date(_)
            | Question::Exists(_)
            | Question::Glob(_)
            | Question::Linked(..)
            | Question::Output(_)
            | Question::Snippet(_)
            | Question::Near(..) => true,
        }
    }
}

impl Oracle for SteadyOracle {
    fn answer<'a>(&'a self, question: &'a Question, asker: &'a Reader) -> Result<Reply<'a>> {
        if self.is_steady(question) {
            return self.site.answer(question, asker);
        }
        self.has_refused.store(true, Ordering::Relaxed);
        // So nothing that rests on the refusal is kept.
        asker.note_unsettled();
        Err(Diagnostic::new("this cannot be known ahead"))
    }

    fn routes(&self) -> &dyn RouteState {
        &*self.site
    }
}
