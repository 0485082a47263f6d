//! A changed answer, in words.

use crate::content::{CategoryId, PostId};
use crate::query::{Question, Reader, Recipe, SoughtIn, question};
use crate::render::Renderer;
use crate::source::file_name;

/// Why a page was rendered again, for `--explain`, given the question whose answer changed.
pub fn change(renderer: &Renderer, checker: &Reader, question: &Question) -> String {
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
        Question::Post(question::Post(id, field)) => format!("{field} of {} changed", post(id)),
        Question::HeaderKey(question::HeaderKey(id, key)) => format!("{key} of {} changed", post(id)),
        Question::HasAny(asked) => {
            let name = renderer.first_found(asked, checker).ok().flatten().unwrap_or("the header");
            match asked.0 {
                SoughtIn::Header(id) => format!("{name} of {} changed", post(&id)),
                SoughtIn::Helpers => format!("the helper {name} came or went"),
            }
        }
        Question::Neighbour(question::Neighbour(_, field)) => format!("its {field} changed"),
        Question::BodySource(question::BodySource(id)) => format!("the body of {} changed", post(id)),
        Question::Body(question::Body(id, part)) => format!("{part} of {} changed", post(id)),
        Question::ShowsLink(question::ShowsLink(id, _)) => format!("a link in {} came or went", post(id)),
        Question::Anchor(question::Anchor(id, name))
        | Question::TranslatedAnchor(question::TranslatedAnchor(id, name)) => {
            format!("the anchor {name} of {} changed", post(id))
        }
        Question::Category(question::Category(id, field)) => format!("{field} of {} changed", category(id)),
        Question::MetaKey(question::MetaKey(id, key)) => format!("{key} of {} changed", category(id)),
        Question::TagsAndParents(question::TagsAndParents(id)) => format!("tags of {} changed", post(id)),
        Question::InVault(question::InVault(_, link)) => format!("a note or file named {} came or went", link.1),
        Question::OrderKey(_) => "the order of posts changed".into(),
        Question::Introduction(question::Introduction(id)) => format!("the _index of {} came or went", category(id)),
        Question::Entries(question::Entries(id)) => {
            format!("the pages of {} came, went or changed places", category(id))
        }
        Question::Outline(_) => "its sidebar changed".into(),
        Question::Named(question::Named(_, name)) => format!("a post or file named {name} came or went"),
        Question::Lookup(question::Lookup(_, path)) | Question::EmptyLookup(question::EmptyLookup(_, path)) => {
            format!("the post or category {path} came or went")
        }
        Question::Members(question::Members(recipe, _))
        | Question::Length(question::Length(recipe))
        | Question::IsEmpty(question::IsEmpty(recipe)) => format!("{} changed", list(recipe)),
        Question::Groups(question::Groups(recipe, by)) => format!("the groups by {} of {} changed", by.0, list(recipe)),
        Question::GroupUrl(question::GroupUrl(recipe)) => {
            format!("the page of a group in {} came, moved or went", list(recipe))
        }
        Question::NamedGroupUrl(question::NamedGroupUrl(group)) => {
            format!("the page of the group {} came, moved or went", group.name)
        }
        Question::UnknownKey(question::UnknownKey(key)) => format!("the key {key}, or one like it, came or went"),
        Question::Page(question::Page(path, field)) => format!("{field} of the page {path} changed"),
        Question::PageGroupUrl(question::PageGroupUrl(path)) => format!("the group of the page {path} moved"),
        Question::PagePaths(_) | Question::EqualRoutedList(_) => "the pages of a list came, moved or went".into(),
        Question::Search(_) => "the search page came, moved or went".into(),
        Question::Languages(_) => "the site's languages changed".into(),
        Question::Language(question::Language(_, field)) => format!("{field} of a language changed"),
        Question::Translations(_) => "a translation came, moved or went".into(),
        Question::Phrase(question::Phrase(sought)) => format!("the phrase {} of {} changed", sought.1, sought.0),
        Question::ConfigKey(question::ConfigKey(_, key)) => format!("site.{key} changed"),
        Question::ConfigKeys(_) => "the keys of the config changed".into(),
        Question::Origin(_) | Question::SitePath(_) => "site.url changed".into(),
        Question::Markdown(_) => "an option under markdown changed".into(),
        Question::Macros(_) => "markdown.macros changed".into(),
        Question::ImageSettings(_) => "an option under images changed".into(),
        Question::KeepsLocation(_) => "images.keep_location changed".into(),
        Question::CustomType(question::CustomType(name)) => format!("the renderer {name} changed"),
        Question::Env(_) => "site.env changed".into(),
        Question::Local(_) => "--local was given or left out".into(),
        Question::CommandFolder(_) => "--allow-commands was given or left out".into(),
        Question::Date(_) => "site.timezone changed".into(),
        Question::Now(_) | Question::NowPart(_) | Question::NowAsText(_) | Question::NowAgainst(_) => {
            "site.now changed".into()
        }
        Question::Passed(question::Passed(seconds, _)) => {
            format!("the time crossed {}", jiff::Timestamp::from_second(*seconds).unwrap_or_default())
        }
        Question::Exists(question::Exists(path)) | Question::WhyWithheld(question::WhyWithheld(path)) => {
            format!("{} came or went", path.shown())
        }
        Question::Size(question::Size(path)) => format!("size of {} changed", path.shown()),
        Question::Text(question::Text(path))
        | Question::Verbatim(question::Verbatim(path))
        | Question::Bytes(question::Bytes(path))
        | Question::Data(question::Data(path)) => {
            format!("{} changed", path.shown())
        }
        Question::ImageSize(question::ImageSize(image)) => format!("{} changed", image.path.shown()),
        Question::Grammar(question::Grammar(name)) => format!("the site's grammar for {name} changed"),
        Question::FileOutput(question::FileOutput(file)) => format!("url of {} changed", file.path.shown()),
        Question::Glob(question::Glob(pattern)) => format!("the files that match {pattern} changed"),
        Question::Linked(question::Linked(_, path)) => format!("_src/{path}, which it links to, came or went"),
        Question::Output(question::Output(path)) => format!("the output {path} came or went"),
        Question::Asset(question::Asset(path)) => format!("the asset {path} changed"),
        Question::Snippet(question::Snippet(name)) => format!("the snippet {name} came or went"),
        Question::Near(question::Near(_, name)) => format!("a name like {name} came or went"),
        Question::Template(question::Template(names)) => format!("the template {} changed", names.1),
        Question::TemplateSource(question::TemplateSource(file)) => {
            format!("the template {} changed", file.split_once("templates/").map_or(&**file, |(_, name)| name))
        }
        Question::SharedPart(question::SharedPart(_, sought)) => {
            format!("what the shared part {} shows changed", file_name(&sought.1))
        }
        Question::HasHelper(question::HasHelper(name)) => format!("the helper {name} came or went"),
        Question::Helper(question::Helper(_, Some(name))) => format!("the helper {name} changed"),
        Question::Helper(question::Helper(_, None)) => "a helper changed".into(),
        Question::HiddenBuiltIns(_) => "a helper that hides a built-in function came or went".into(),
    }
}
