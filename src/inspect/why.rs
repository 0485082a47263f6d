//! Where an output comes from, and what becomes of a source.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use super::addresses::outputs_meant_by;
use crate::build::{Snapshot, file_behind, in_words};
use crate::content::{CONFIG_FILE, DATA_DIR, LanguageId, PostId, STRINGS_DIR};
use crate::diagnostic::{Diagnostic, Result, did_you_mean};
use crate::digest::{Digest, HashMap, HashSet};
use crate::ledger::Reads;
use crate::query::{BodyPart, Question, question};
use crate::render::Renderer;
use crate::routes::{Job, Maker};
use crate::source::{Source, SourcePath, below_source, parent, reach};

/// What messages call a source, if `typed` leads to one from here, from the site's folder or from `_src`.
pub fn source_named(source: &Source, typed: &str, may_lack_src: bool) -> Option<String> {
    let inside = [reach("", typed), reach(DATA_DIR, typed)].into_iter().filter(|_| may_lack_src);
    let mut all = source.paths_meant_by(typed.as_ref()).chain(inside);
    let is_there = |path: &String| source.file(path).is_some() || !source.under(&format!("{path}/")).is_empty();
    all.find(is_there).map(|path| SourcePath::new(&path).shown())
}

/// The output that a path, a URL or a data id names. A path may start with the destination's folder.
pub fn output_named<'s>(site: &'s Snapshot, typed: &str) -> Result<(&'s Job, &'s Reads)> {
    let content = site.content();
    let mut paths = outputs_meant_by(&content.config.url, typed);
    let destination = content.config.text("dest").unwrap_or("public").trim_end_matches('/');
    paths.extend(typed.split_once(&format!("{destination}/")).map(|(_, inside)| inside.to_owned()));
    let post = PostId::named(LanguageId::DEFAULT, typed);
    let by_path = paths.iter().find_map(|path| site.records().find(|(job, _)| **job.path() == **path));
    let by_id = || site.records().find(|(job, _)| site.post_at(job.path()).is_some_and(|own| own.id() == post));
    by_path.or_else(by_id).ok_or_else(|| {
        let sources = content.source.under("").iter().map(|file| file.path.shown());
        Diagnostic::new(format!("`{typed}` is no output and no source of this site"))
            .maybe_help(did_you_mean(typed, site.records().map(|(job, _)| job.path().to_string()).chain(sources)))
            .help("`plainsite routes` lists the outputs; for a draft's page, pass --drafts")
    })
}

/// Whether a question tells a person nothing: it is asked in passing by every page, or is shown in another way.
fn is_routine(question: &Question) -> bool {
    use Question::*;
    matches!(question, HasAny(_) | HasHelper(_) | HiddenBuiltIns(_) | Exists(_) | Template(_) | Snippet(_) | Near(_))
        || matches!(question, CustomType(_) | Grammar(_) | Fence(_) | Markdown(_) | Macros(_) | ImageSettings(_))
        || matches!(question, KeepsLocation(_) | Local(_) | Languages(_) | Language(_) | Output(_) | PagePaths(_))
        || matches!(question, UnknownKey(_) | UnknownColumn(_) | SharedPart(_) | Date(_) | Origin(_) | SitePath(_))
}

/// What a page read, with what its own body, the bodies that it shows in full, and its shared parts did.
fn questions_of(renderer: &Arc<Renderer>, reads: &Reads) -> Vec<Question> {
    let mut all = renderer.ledger.map_questions(reads, |question| Some(question.clone()));
    let (mut next, mut opened) = (0, HashSet::default());
    while let Some(question) = all.get(next).cloned() {
        let is_shown = !matches!(question, Question::Body(question::Body(_, part)) if part != BodyPart::Content);
        let inner = (is_shown && opened.insert(Digest::of_value(&question))).then(|| renderer.reads_behind(&question));
        all.extend(
            inner.flatten().iter().flat_map(|reads| renderer.ledger.map_questions(reads, |it| Some(it.clone()))),
        );
        next += 1;
    }
    all
}

fn how_made(job: &Job) -> Option<String> {
    Some(match &job.route.maker {
        Maker::Render(_) => "its route's `render` function".into(),
        Maker::Command(command) => format!("the command `{}`", command.words.join(" ")),
        Maker::Sass => "compiling Sass".into(),
        Maker::Redirect | Maker::RedirectTo(_) => "a redirect".into(),
        Maker::SearchText(_) | Maker::SearchScript | Maker::Prepared(..) => "the search index".into(),
        _ if job.is_rendered() => return None,
        _ => match job.item().as_file() {
            Some(file) if file.resizes.is_empty() => "copying".into(),
            Some(_) => "resizing".into(),
            None => "plainsite itself".into(),
        },
    })
}

/// A line for each value, with the label on the first.
fn labelled(label: &str, values: &[impl std::fmt::Display]) -> impl Iterator<Item = String> {
    values.iter().enumerate().map(move |(at, it)| format!("  {:11}{it}", if at == 0 { label } else { "" }))
}

/// Its route, its templates and all that it read.
pub fn about_output(site: &Snapshot, job: &Job, reads: &Reads) -> Vec<String> {
    let (renderer, content) = (site.renderer(), site.content());
    let reader = renderer.reader();
    let (mut templates, mut read) = (IndexSet::new(), IndexMap::<String, IndexSet<String>>::new());
    let post = |id: &PostId| content.tree.post(*id).map(|post| post.path.shown()).unwrap_or_default();
    for question in questions_of(renderer, reads).iter().filter(|question| !is_routine(question)) {
        let (subject, part) = match question {
            Question::TemplateSource(question::TemplateSource(file)) => {
                templates.insert(file.to_string());
                continue;
            }
            Question::Post(question::Post(id, field)) => (post(id), Some(field.to_string())),
            Question::HeaderKey(question::HeaderKey(id, key)) => (post(id), Some(key.to_string())),
            Question::Body(question::Body(id, part)) => (post(id), Some(part.to_string())),
            Question::BodySource(question::BodySource(id)) => (post(id), None),
            Question::ConfigKey(question::ConfigKey(_, key)) => ("config".into(), Some(key.to_string())),
            Question::Phrase(question::Phrase(sought)) => ("phrases".into(), Some(sought.1.to_string())),
            Question::Page(question::Page(path, field)) => (format!("the page {path}"), Some(field.to_string())),
            other => (in_words(renderer, &reader, other).0, None),
        };
        read.entry(subject).or_default().extend(part);
    }
    let route = job.route.place.as_ref().map(|place| format!("{}:{}", place.file(), place.line().unwrap_or(1)));
    let read = read.into_iter().map(|(subject, parts)| match parts.is_empty() {
        true => subject,
        false => format!("{subject}: {}", Vec::from_iter(parts).join(", ")),
    });
    let mut lines = vec![job.path().to_string()];
    for (label, values) in [
        ("route", Vec::from_iter(route)),
        ("source", Vec::from_iter(job.source(content))),
        ("made by", Vec::from_iter(how_made(job))),
        ("templates", Vec::from_iter(templates)),
        ("read", read.collect()),
    ] {
        lines.extend(labelled(label, &values));
    }
    lines
}

/// Finds out which results read one file.
struct Readers<'a> {
    renderer: &'a Arc<Renderer>,
    file: &'a str,
    /// For each body and shared part that has been met.
    known: HashMap<Digest, bool>,
}

impl Readers<'_> {
    fn is_about_file(&self, question: &Question) -> bool {
        let content = &self.renderer.site.content;
        let inside = below_source(self.file).unwrap_or("");
        let is_post = |id: &PostId| content.tree.post(*id).is_some_and(|post| *post.path == *inside);
        let is_meta = |id| {
            let folder = content.tree.category(id).map(|category| [DATA_DIR, &category.data_id].concat());
            inside.ends_with("/_meta.yml") && folder.is_some_and(|it| it.trim_end_matches('/') == parent(inside))
        };
        match question {
            Question::BodySource(question::BodySource(id)) | Question::Anchor(question::Anchor(id, _)) => is_post(id),
            Question::Category(question::Category(id, _)) | Question::MetaKey(question::MetaKey(id, _)) => is_meta(*id),
            Question::ConfigKey(_) | Question::ConfigKeys(_) | Question::SitePath(_) => inside == CONFIG_FILE,
            Question::Phrase(question::Phrase(sought)) => inside == format!("{STRINGS_DIR}/{}.yml", sought.0),
            Question::Size(question::Size(path)) => **path == *inside,
            Question::ImageSize(question::ImageSize(it)) | Question::FileOutput(question::FileOutput(it)) => {
                *it.path == *inside
            }
            Question::Helper(question::Helper(language, Some(name))) => {
                self.renderer.scripts(*language).file_of_helper(name) == Some(self.file)
            }
            Question::Run(question::Run(run)) => {
                run.0.inputs.iter().flat_map(|it| content.glob(it)).flatten().any(|input| *input.path == *inside)
            }
            other => file_behind(content, other).as_deref() == Some(self.file),
        }
    }

    fn include(&mut self, reads: &Reads) -> bool {
        let telling = |question: &Question| match question {
            _ if self.is_about_file(question) => Some(None),
            Question::Body(_) | Question::SharedPart(_) => Some(Some(question.clone())),
            _ => None,
        };
        let found = self.renderer.ledger.map_questions(reads, telling);
        found.iter().any(Option::is_none) || found.iter().flatten().any(|question| self.are_behind(question))
    }

    fn are_behind(&mut self, question: &Question) -> bool {
        let key = Digest::of_value(question);
        if !self.known.contains_key(&key) {
            self.known.insert(key, false);
            let does = self.renderer.reads_behind(question).is_some_and(|reads| self.include(&reads));
            self.known.insert(key, does);
        }
        self.known[&key]
    }
}

/// The outputs that are made from a file, and those that read it.
pub fn about_source(site: &Snapshot, file: &str) -> Vec<String> {
    let mut readers = Readers { renderer: site.renderer(), file, known: HashMap::default() };
    let (mut made, mut routed, mut reading) = (Vec::new(), Vec::new(), Vec::new());
    for (job, reads) in site.records() {
        if job.source(site.content()).as_deref() == Some(file) {
            made.push(job.path());
        } else if job.route.place.as_ref().is_some_and(|place| place.file() == file) {
            routed.push(job.path());
        } else if readers.include(reads) {
            reading.push(job.path());
        }
    }
    let mut lines = Vec::new();
    for (label, paths) in [("becomes", made), ("routes", routed), ("read by", reading)] {
        lines.extend(labelled(label, &paths));
    }
    if lines.is_empty() {
        lines.push("  no page reads it, though the routes may".into());
    }
    lines
}
