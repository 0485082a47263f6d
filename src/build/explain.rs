//! A question, and a change in its answer, in words.

use crate::content::{CategoryId, PostId};
use crate::query::{Question, Reader, Recipe, SoughtIn, question};
use crate::render::Renderer;
use crate::source::file_name;

const CHANGED: &str = " changed";
const CAME: &str = " came or went";
const MOVED: &str = " came, moved or went";
const REORDERED: &str = " came, went or changed places";

/// Why a page was rendered again, for `--explain`, given the question whose answer changed.
pub fn change(renderer: &Renderer, checker: &Reader, question: &Question) -> String {
    let (subject, how) = in_words(renderer, checker, question);
    subject + how
}

/// What a question is about, and how that changes.
pub fn in_words(renderer: &Renderer, checker: &Reader, question: &Question) -> (String, &'static str) {
    let content = &renderer.site.content;
    let post = |id: &PostId| content.tree.post(*id).map_or("a post that is gone", |post| &post.data_id);
    let category = |id: &CategoryId| match content.tree.category(*id).map(|category| &*category.data_id) {
        Some("") => "site.data".to_owned(),
        Some(name) => format!("the category {name}"),
        None => "a category that is gone".to_owned(),
    };
    let list = |recipe: &Recipe| match recipe.first_category().and_then(|id| content.tree.category(id)) {
        Some(root) if root.parent.is_none() => "a list of the site's posts".to_owned(),
        Some(category) => format!("a list of the posts in {}", category.data_id),
        None => "a list of posts".to_owned(),
    };
    match question {
        Question::Post(question::Post(id, field)) => (format!("{field} of {}", post(id)), CHANGED),
        Question::HeaderKey(question::HeaderKey(id, key)) => (format!("{key} of {}", post(id)), CHANGED),
        Question::HasAny(asked) => {
            let name = renderer.first_found(asked, checker).ok().flatten().unwrap_or("the header");
            match asked.0 {
                SoughtIn::Header(id) => (format!("{name} of {}", post(&id)), CHANGED),
                SoughtIn::Helpers => (format!("the helper {name}"), CAME),
            }
        }
        Question::Neighbour(question::Neighbour(_, field)) => (format!("its {field}"), CHANGED),
        Question::BodySource(question::BodySource(id)) => (format!("the body of {}", post(id)), CHANGED),
        Question::Body(question::Body(id, part)) => (format!("{part} of {}", post(id)), CHANGED),
        Question::ShowsLink(question::ShowsLink(id, _)) => (format!("a link in {}", post(id)), CAME),
        Question::Anchor(question::Anchor(id, name))
        | Question::TranslatedAnchor(question::TranslatedAnchor(id, name)) => {
            (format!("the anchor {name} of {}", post(id)), CHANGED)
        }
        Question::Category(question::Category(id, field)) => (format!("{field} of {}", category(id)), CHANGED),
        Question::MetaKey(question::MetaKey(id, key)) => (format!("{key} of {}", category(id)), CHANGED),
        Question::TagsAndParents(question::TagsAndParents(id)) => (format!("tags of {}", post(id)), CHANGED),
        Question::InVault(question::InVault(_, link)) => (format!("a note or file named {}", link.1), CAME),
        Question::OrderKey(_) => ("the order of posts".into(), CHANGED),
        Question::Introduction(question::Introduction(id)) => (format!("the _index of {}", category(id)), CAME),
        Question::Entries(question::Entries(id)) => (format!("the pages of {}", category(id)), REORDERED),
        Question::ReadingOrder(question::ReadingOrder(id)) | Question::WholeOutline(question::WholeOutline(id)) => {
            (format!("the contents of {}", category(id)), CHANGED)
        }
        Question::Position(_) => ("its place in the contents".into(), CHANGED),
        Question::Outline(_) => ("its sidebar".into(), CHANGED),
        Question::Named(question::Named(_, name)) => (format!("a post or file named {name}"), CAME),
        Question::Lookup(question::Lookup(_, path)) | Question::EmptyLookup(question::EmptyLookup(_, path)) => {
            (format!("the post or category {path}"), CAME)
        }
        Question::Members(question::Members(recipe, _))
        | Question::Length(question::Length(recipe))
        | Question::IsEmpty(question::IsEmpty(recipe)) => (list(recipe), CHANGED),
        Question::Groups(question::Groups(recipe, by)) => {
            (format!("the groups by {} of {}", by.0, list(recipe)), CHANGED)
        }
        Question::GroupUrl(question::GroupUrl(recipe)) => (format!("the page of a group in {}", list(recipe)), MOVED),
        Question::NamedGroupUrl(question::NamedGroupUrl(group)) => {
            (format!("the page of the group {}", group.name), MOVED)
        }
        Question::UnknownKey(question::UnknownKey(key)) => (format!("the key {key}, or one like it,"), CAME),
        Question::Page(question::Page(path, field)) => (format!("{field} of the page {path}"), CHANGED),
        Question::PageGroupUrl(question::PageGroupUrl(path)) => (format!("the group of the page {path}"), " moved"),
        Question::PagePaths(_) | Question::EqualRoutedList(_) => ("the pages of a list".into(), MOVED),
        Question::Search(_) => ("the search page".into(), MOVED),
        Question::Languages(_) => ("the site's languages".into(), CHANGED),
        Question::Language(question::Language(_, field)) => (format!("{field} of a language"), CHANGED),
        Question::Translations(_) => ("a translation".into(), MOVED),
        Question::Phrase(question::Phrase(sought)) => (format!("the phrase {} of {}", sought.1, sought.0), CHANGED),
        Question::ConfigKey(question::ConfigKey(_, key)) => (format!("site.{key}"), CHANGED),
        Question::ConfigKeys(_) => ("the keys of the config".into(), CHANGED),
        Question::Origin(_) | Question::SitePath(_) => ("site.url".into(), CHANGED),
        Question::Markdown(_) => ("an option under markdown".into(), CHANGED),
        Question::Macros(_) => ("markdown.macros".into(), CHANGED),
        Question::ImageSettings(_) => ("an option under images".into(), CHANGED),
        Question::KeepsLocation(_) => ("images.keep_location".into(), CHANGED),
        Question::CustomType(question::CustomType(name)) => (format!("the renderer {name}"), CHANGED),
        Question::Env(_) => ("site.env".into(), CHANGED),
        Question::Local(_) => ("--local".into(), " was given or left out"),
        Question::Fence(question::Fence(language)) => (format!("the command for {language} fences"), CHANGED),
        Question::Program(question::Program(name)) => (format!("the program {name}"), CHANGED),
        Question::Run(question::Run(run)) => {
            (format!("the program or an input of `{}`", run.0.words.join(" ")), CHANGED)
        }
        Question::ItemPath(_) => ("the page of an item".into(), MOVED),
        Question::Beside(_) => ("the item beside its own".into(), CHANGED),
        Question::OtherPages(_) => ("the site's pages".into(), CHANGED),
        Question::DataPart(question::DataPart(path))
        | Question::DataGlance(question::DataGlance(path))
        | Question::DataLength(question::DataLength(path))
        | Question::UnknownColumn(question::UnknownColumn(path, _)) => (path.to_string(), CHANGED),
        Question::Photo(question::Photo(path)) => (path.shown(), CHANGED),
        Question::PostAt(_) => ("the post that it links to".into(), CHANGED),
        Question::Date(_) => ("site.timezone".into(), CHANGED),
        Question::Now(_) | Question::NowPart(_) | Question::NowAsText(_) | Question::NowAgainst(_) => {
            ("site.now".into(), CHANGED)
        }
        Question::Passed(question::Passed(seconds, _)) => {
            (format!("the time crossed {}", jiff::Timestamp::from_second(*seconds).unwrap_or_default()), "")
        }
        Question::Exists(question::Exists(path)) | Question::WhyWithheld(question::WhyWithheld(path)) => {
            (path.shown(), CAME)
        }
        Question::Located(question::Located(way)) | Question::InRepository(question::InRepository(way)) => {
            (format!("the file at {}", way.1), CAME)
        }
        Question::OldVersion(_) | Question::VersionLinks(_) => ("a version, or its page in one,".into(), CAME),
        Question::Size(question::Size(path)) => (format!("size of {}", path.shown()), CHANGED),
        Question::Text(question::Text(path))
        | Question::Verbatim(question::Verbatim(path))
        | Question::Bytes(question::Bytes(path))
        | Question::Data(question::Data(path)) => (path.shown(), CHANGED),
        Question::ImageSize(question::ImageSize(image)) => (image.path.shown(), CHANGED),
        Question::Grammar(question::Grammar(name)) => (format!("the site's grammar for {name}"), CHANGED),
        Question::FileOutput(question::FileOutput(file)) => (format!("url of {}", file.path.shown()), CHANGED),
        Question::Glob(question::Glob(pattern)) => (format!("the files that match {pattern}"), CHANGED),
        Question::Linked(question::Linked(_, path)) => (format!("_src/{path}, which it links to,"), CAME),
        Question::Output(question::Output(path)) => (format!("the output {path}"), CAME),
        Question::Asset(question::Asset(path)) => (format!("the asset {path}"), CHANGED),
        Question::Snippet(question::Snippet(name)) => (format!("the snippet {name}"), CAME),
        Question::Near(question::Near(_, name)) => (format!("a name like {name}"), CAME),
        Question::Template(question::Template(names)) => (format!("the template {}", names.1), CHANGED),
        Question::TemplateSource(question::TemplateSource(file)) => {
            (format!("the template {}", file.split_once("templates/").map_or(&**file, |(_, name)| name)), CHANGED)
        }
        Question::SharedPart(question::SharedPart(_, sought)) => {
            (format!("what the shared part {} shows", file_name(&sought.1)), CHANGED)
        }
        Question::HasHelper(question::HasHelper(name)) => (format!("the helper {name}"), CAME),
        Question::Helper(question::Helper(_, Some(name))) => (format!("the helper {name}"), CHANGED),
        Question::Helper(question::Helper(_, None)) => ("a helper".into(), CHANGED),
        Question::HiddenBuiltIns(_) => ("a helper that hides a built-in function".into(), CAME),
    }
}
