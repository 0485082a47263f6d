//! A changed answer, in words.

use crate::content::{CategoryId, Content, PostId};
use crate::query::{Question, Recipe};

pub fn change(content: &Content, question: &Question) -> String {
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
        Question::Post(id, field) => format!("{field} of {} changed", post(id)),
        Question::HeaderKey(id, key) => format!("{key} of {} changed", post(id)),
        Question::Neighbour(_, field) => format!("its {field} changed"),
        Question::BodySource(id) => format!("the body of {} changed", post(id)),
        Question::Body(id, part) => format!("{part} of {} changed", post(id)),
        Question::Category(id, field) => format!("{field} of {} changed", category(id)),
        Question::MetaKey(id, key) => format!("{key} of {} changed", category(id)),
        Question::OrderKey(_) => "the order of posts changed".into(),
        Question::Introduction(id) => format!("the _index of {} came or went", category(id)),
        Question::Entries(id) => format!("the pages of {} came, went or changed places", category(id)),
        Question::Outline(..) => "its sidebar changed".into(),
        Question::Named(_, name) => format!("a post or file named {name} came or went"),
        Question::Lookup(_, path) | Question::EmptyLookup(_, path) => {
            format!("the post or category {path} came or went")
        }
        Question::List(recipe, _) => format!("{} changed", list(recipe)),
        Question::Groups(recipe, by) => format!("the groups by {} of {} changed", by.0, list(recipe)),
        Question::GroupUrl(recipe) => format!("the page of a group in {} came, moved or went", list(recipe)),
        Question::NamedGroupUrl(group) => format!("the page of the group {} came, moved or went", group.name),
        Question::UnknownKey(key) => format!("the key {key}, or one like it, came or went"),
        Question::Page(path, field) => format!("{field} of the page {path} changed"),
        Question::PageGroupUrl(path) => format!("the group of the page {path} moved"),
        Question::PagePaths(..) | Question::RoutedTwin(_) => "the pages of a list came, moved or went".into(),
        Question::Search(_) => "the search page came, moved or went".into(),
        Question::Languages => "the site's languages changed".into(),
        Question::Language(_, field) => format!("{field} of a language changed"),
        Question::Translations(_) => "a translation came, moved or went".into(),
        Question::Phrase(sought) => format!("the phrase {} of {} changed", sought.1, sought.0),
        Question::ConfigKey(_, key) => format!("site.{key} changed"),
        Question::ConfigKeys(_) => "the keys of the config changed".into(),
        Question::Origin | Question::SitePath => "site.url changed".into(),
        Question::Markdown => "an option under markdown changed".into(),
        Question::Macros => "markdown.macros changed".into(),
        Question::ImageSettings => "an option under images changed".into(),
        Question::KeepsLocation => "images.keep_location changed".into(),
        Question::CustomType(name) => format!("the renderer {name} changed"),
        Question::Env => "site.env changed".into(),
        Question::Local => "--local was given or left out".into(),
        Question::CommandFolder => "--allow-commands was given or left out".into(),
        Question::Date(_) => "site.timezone changed".into(),
        Question::Now(_) => "site.now changed".into(),
        Question::Passed(seconds, _) => {
            format!("the time crossed {}", jiff::Timestamp::from_second(*seconds).unwrap_or_default())
        }
        Question::Exists(path) | Question::WhyWithheld(path) => format!("{} came or went", path.shown()),
        Question::Size(path) => format!("size of {} changed", path.shown()),
        Question::Text(path) | Question::Verbatim(path) | Question::Bytes(path) | Question::Data(path) => {
            format!("{} changed", path.shown())
        }
        Question::ImageSize(image) => format!("{} changed", image.path.shown()),
        Question::FileOutput(file) => format!("url of {} changed", file.path.shown()),
        Question::Glob(pattern) => format!("the files that match {pattern} changed"),
        Question::Linked(_, path) => format!("_src/{path}, which it links to, came or went"),
        Question::Output(path) => format!("the output {path} came or went"),
        Question::Asset(path) => format!("the asset {path} changed"),
        Question::Snippet(name) => format!("the snippet {name} came or went"),
        Question::Near(_, name) => format!("a name like {name} came or went"),
        Question::Template(names) => format!("the template {} changed", names.1),
        Question::TemplateSource(file) => {
            format!("the template {} changed", file.split_once("templates/").map_or(&**file, |(_, name)| name))
        }
        Question::HasHelper(name) => format!("the helper {name} came or went"),
        Question::Helper(_, Some(name)) => format!("the helper {name} changed"),
        Question::Helper(_, None) => "a helper changed".into(),
        Question::HiddenBuiltIns => "a helper that hides a built-in function came or went".into(),
    }
}
