//! Everything that one build knows of the site, and the one place that answers questions about it.

use std::sync::{Arc, OnceLock};

use super::clock::{Clock, Now, moment_at};
use super::file_answers::{self, FileCache};
use super::language_answers::{self, Phrases, language_field, translations_of};
use super::link_graph::LinkCache;
use super::list_answers::{self, Lists};
use super::manual_answers::Manuals;
use super::name_index::NameIndex;
use super::placements::Routing;
use super::search_answers::search_of;
use super::tree_answers;
use crate::content::{Content, FileRef, OutputPath, PostId};
use crate::diagnostic::{Diagnostic, Kind, Result};
use crate::digest::{Digest, Memo};
use crate::formats::{Data, Date};
use crate::media::Images;
use crate::query::answer::{Answer, Reply};
use crate::query::asking::group_urls::find_group_url;
use crate::query::asking::pages::work_out;
use crate::query::asking::twins::{Twins, index_twins};
use crate::query::objects::{PageRef, PostList};
use crate::query::question::Question;
use crate::query::reader::{Reader, RouteState};
use crate::query::value::{Map, Object, Value};

/// What the command line says of the site.
#[derive(Clone, Default)]
pub struct Settings {
    pub drafts: bool,
    pub future: bool,
    pub env: String,
    pub now: Now,
    pub local: bool,
    pub allow_commands: bool,
}

pub struct Site {
    pub content: Content,
    pub routing: Routing,
    pub clock: Clock,
    settings: Settings,
    lists: Lists,
    names: OnceLock<NameIndex>,
    manuals: Manuals,
    phrases: Phrases,
    twins: Memo<Twins>,
    files: FileCache,
    /// Answers that are dear to work out or to digest, by the digest of their question.
    answers: Memo<(Answer, Digest)>,
}

impl Site {
    pub fn new(content: Content, clock: Clock, settings: Settings, links: LinkCache) -> Self {
        // The site changes at that moment.
        content.tree.verdicts.next_turn.inspect(|&moment| _ = clock.has_passed(moment));
        Self {
            clock,
            routing: Routing::new(content.tree.posts().len()),
            content,
            settings,
            lists: Lists::new(links),
            names: OnceLock::new(),
            manuals: Manuals::default(),
            phrases: Phrases::default(),
            twins: Memo::default(),
            files: FileCache::default(),
            answers: Memo::default(),
        }
    }

    /// Questions about rendered bodies, assets, templates and helpers are for the renderer.
    pub fn answer<'a>(&'a self, question: &'a Question, asker: &'a Reader) -> Result<Reply<'a>> {
        let Self { content, routing, lists, files, settings, .. } = self;
        let Content { source, config, .. } = content;
        let value_once = |work: &dyn Fn(&Reader) -> Result<Value>| {
            self.answer_once(question, asker, |aside| work(aside).map(Answer::Value))
        };
        let path_if_any = |path: Option<OutputPath>| Reply::Ready(path.map_or(Answer::Missing, Answer::Path));
        Ok(match question {
            Question::Post(id, field) => tree_answers::post_field(content, routing, asker, content.post(*id)?, *field)?,
            Question::HeaderKey(id, key) => language_answers::header_key(content, content.post(*id)?, key)?,
            Question::OrderKey(id) => Reply::of(&*content.post(*id)?.order_key(config)),
            Question::Neighbour(path, field) => {
                Reply::of(routing.read(asker, |placements| tree_answers::neighbour(placements.output(*path), *field)))
            }
            Question::BodySource(id) => tree_answers::body_source(content, content.post(*id)?),
            Question::Category(id, field) => {
                Reply::of(tree_answers::category_field(content, routing, asker, *id, *field)?)
            }
            Question::MetaKey(id, key) => language_answers::meta_key(content, *id, key)?,
            Question::Introduction(id) => Reply::if_any(content.category(*id)?.introduction),
            Question::Entries(id) => value_once(&|_| self.manuals.entries(content, *id))?,
            Question::Outline(root, here) => {
                Reply::of(routing.read(asker, |placements| self.manuals.outline(content, placements, *root, *here))?)
            }
            Question::Named(language, name) => {
                Reply::of(self.names.get_or_init(|| NameIndex::new(content)).find(content, *language, name))
            }
            Question::Lookup(from, path) | Question::EmptyLookup(from, path) => {
                let is_withheld = matches!(question, Question::EmptyLookup(..));
                Reply::if_any(tree_answers::lookup(content, content.category(*from)?, path, is_withheld))
            }

            Question::List(recipe, part) => lists.part(content, asker, recipe, *part)?,
            Question::Groups(recipe, by) => value_once(&|aside| lists.groups(content, aside, recipe, &by.0, &by.1))?,
            Question::GroupUrl(recipe) => {
                value_once(&|aside| find_group_url(aside, &PostList::Recipe(recipe.clone())))?
            }
            Question::NamedGroupUrl(group) => Reply::of(list_answers::group_url(&config.url, routing, asker, group)?),
            Question::UnknownKey(key) => {
                self.answer_once(question, asker, |aside| Ok(list_answers::unknown_key(content, aside, key)))?
            }
            Question::Page(path, field) => self.of_page(path, asker, |aside, page| work_out(aside, page, *field))?,
            Question::PageGroupUrl(path) => {
                self.of_page(path, asker, |aside, page| find_group_url(aside, &page.pages.list))?
            }
            Question::PagePaths(pages, route, count) => self.answer_once(question, asker, |aside| {
                Ok(Answer::Digest(routing.read(aside, |placements| {
                    let paths: Vec<_> = (0..*count).map(|index| placements.page_at(*pages, index, *route)).collect();
                    Digest::of_value(&paths)
                })))
            })?,
            Question::RoutedTwin(likeness) => {
                let index =
                    |aside: &Reader| index_twins(aside, routing.read(aside, |placements| placements.lists.clone()));
                Reply::if_any(asker.once(&self.twins, Digest::ABSENT, index)?.get(likeness).cloned())
            }

            Question::Search(language) => {
                Reply::if_any(routing.read(asker, |placements| search_of(config, placements, *language)))
            }

            Question::Languages => Reply::of(config.languages.all().iter().map(|it| it.id).collect::<Value>()),
            Question::Language(id, field) => Reply::of(language_field(content, config.languages.get(*id)?, *field)),
            Question::Translations(path) => {
                Reply::of(routing.read(asker, |placements| translations_of(content, placements, path))?)
            }
            Question::Phrase(sought) => self.phrases.get(content, &sought.0, &sought.1)?,

            Question::ConfigKey(language, key) => match config.value(*language, key)? {
                Some(nested @ (Data::List(_) | Data::Map(_))) => value_once(&|_| Ok(nested.into()))?,
                other => Reply::if_any(other),
            },
            Question::ConfigKeys(language) => Reply::of(config.key_names(*language)?.collect::<Value>()),
            Question::Origin => Reply::of(config.url.origin.as_str()),
            Question::SitePath => Reply::of(config.url.path.as_str()),
            Question::Markdown => Reply::Ready(Answer::Markdown(config.markdown.options)),
            Question::Macros => value_once(&|_| {
                let pairs = config.markdown.macros.iter().map(|(name, body)| ((**name).into(), (**body).into()));
                Ok(pairs.collect::<Map>().into())
            })?,
            Question::ImageSettings => {
                Reply::Ready(config.images.clone().map_or(Answer::Missing, Answer::ImageSettings))
            }
            Question::KeepsLocation => Reply::of(config.keeps_location),
            Question::CustomType(name) => {
                Reply::Ready(config.renderers.get(&**name).cloned().map_or(Answer::Missing, Answer::CustomType))
            }
            Question::Env => Reply::of(settings.env.as_str()),
            Question::Local => Reply::of(settings.local),
            Question::CommandFolder if !settings.allow_commands => Reply::MISSING,
            // Where the site is kept is no reason to render it again.
            Question::CommandFolder => Reply::Digested(Answer::Folder(source.root().into()), Digest::of("allowed")),
            Question::Date(typed) => Reply::of(Date::parse(typed, &config.zone)?),
            Question::Now(aspect) => Reply::of(self.clock.answer(aspect)?),
            Question::Passed(seconds, nanos) => Reply::of(self.clock.has_passed(moment_at(*seconds, *nanos))),

            Question::Exists(path) => Reply::of(source.file(path).is_some()),
            Question::WhyWithheld(path) => {
                Reply::if_any(content.tree.verdicts.why_withheld(path).map(|it| it.to_string()))
            }
            Question::Size(path) => Reply::of(source.require(path)?.size as i64),
            Question::Text(path) => files.text(source, path)?,
            Question::Verbatim(path) => file_answers::verbatim(source, path)?,
            Question::Bytes(path) => Reply::Ready(Answer::Digest(file_answers::bytes(source, path)?)),
            Question::Data(path) => files.data(content, path)?,
            Question::ImageSize(image) => files.image_size(source, image)?,
            Question::FileOutput(file) => {
                source.require(&file.path)?;
                match routing.read(asker, |placements| placements.file(file).cloned()) {
                    None if content.may_publish(&file.path) => path_if_any(Some(self.default_output(asker, file)?)),
                    routed => path_if_any(routed),
                }
            }
            Question::Glob(pattern) => value_once(&|_| Ok(content.glob(pattern)?.into_iter().collect()))?,
            Question::Linked(language, path) => Reply::if_any(tree_answers::linked(content, *language, path)),
            Question::Output(path) => {
                path_if_any(routing.read(asker, |placements| Some(placements.output(path.digest())?.path.clone())))
            }
            Question::Snippet(name) => Reply::of(file_answers::snippet_files(source, name)),
            Question::Near(names, typed) => {
                value_once(&|_| Ok(file_answers::near_names(content, &self.phrases, *names, typed).into()))?
            }

            Question::Body(..)
            | Question::Asset(_)
            | Question::Template(_)
            | Question::TemplateSource(_)
            | Question::HasHelper(_)
            | Question::Helper(..)
            | Question::HiddenBuiltIns => return Err(Diagnostic::new("only a build that renders can tell this")),
        })
    }

    fn of_page(
        &self,
        path: &OutputPath,
        asker: &Reader,
        read: impl FnOnce(&Reader, &PageRef) -> Result<Value>,
    ) -> Result<Reply<'static>> {
        let placed = self.routing.read(asker, |placements| placements.output(path.digest()).cloned());
        match placed.as_ref().map(|placed| &placed.item) {
            Some(Value::Object(Object::Page(page))) => asker.aside(|aside| read(aside, page)).map(Reply::of),
            _ => Ok(Reply::MISSING),
        }
    }

    /// Works an answer out once a build, by asking further questions that are not recorded.
    pub fn answer_once(
        &self,
        question: &Question,
        asker: &Reader,
        work: impl FnOnce(&Reader) -> Result<Answer>,
    ) -> Result<Reply<'static>> {
        let (answer, digest) = asker.once(&self.answers, Digest::of_value(question), |aside| {
            let answer = work(aside)?;
            let digest = aside.digest_answer(&answer);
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
        asker.aside(work)
    }

    /// The reader for a body that `asker` waits for, and how many bodies wait for it in all.
    pub fn reader_for_body(&self, asker: &Reader, post: PostId) -> Result<(Reader, usize)> {
        if !self.routing.is_finished() {
            asker.note_unsettled();
        }
        let Some(length) = asker.embedding_posts().position(|open| open == post) else {
            return Ok((asker.for_body(post, self.content.post(post)?.language), asker.embedding_posts().count()));
        };
        let files = asker.embedding_posts().take(length + 1).map(|id| Ok(self.content.post(id)?.path.shown()));
        let mut cycle = files.collect::<Result<Vec<_>>>()?;
        cycle.reverse();
        // A body that reads itself fails the same way wherever the work began, so a filter may pass over that.
        let kind = if length == 0 && !asker.is_aside() { Kind::Plain } else { Kind::Cycle };
        Err(Diagnostic::cycle(cycle)
            .help("break the chain; a post's own content, summary, toc and word_count can be read only in its layout")
            .of_kind(kind))
    }

    /// The links that the next build need not read again, if this one has read any.
    pub fn new_links(&self) -> Option<&LinkCache> {
        self.lists.links.news()
    }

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
