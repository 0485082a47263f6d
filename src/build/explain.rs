//! A changed answer, in words.

use crate::ledger::{Question, Topic};

/// The category that a list's recipe starts from.
fn list_name(recipe: &str) -> String {
    let category =
        ["\"Posts\":\"", "\"AllPosts\":\""].iter().find_map(|mark| recipe.split_once(mark)?.1.split('"').next());
    match category {
        Some("") => "a list of the site's posts".into(),
        Some(category) => format!("a list of the posts in {category}"),
        None => "a list of posts".into(),
    }
}

pub fn change(Question { topic, subject, detail }: Question) -> String {
    match topic {
        Topic::Post => format!("{detail} of {subject} changed"),
        Topic::Category if subject.is_empty() => format!("{detail} of site.data changed"),
        Topic::Category => format!("{detail} of the category {subject} changed"),
        Topic::Item => format!("{detail} of the page {subject} changed"),
        Topic::Page => format!("the pages of {} changed", list_name(subject)),
        Topic::List if detail.starts_with("groups") => format!("the {detail} of {} changed", list_name(subject)),
        Topic::List => format!("{} changed", list_name(subject)),
        Topic::Site | Topic::Config if detail.is_empty() => "the keys of the config changed".into(),
        Topic::Site | Topic::Config => format!("site.{detail} changed"),
        Topic::File => format!("{detail} of _src/{} changed", subject.split('"').nth(1).unwrap_or(subject)),
        Topic::Text => format!("_src/{subject} changed"),
        Topic::Glob => format!("the files that match {subject} changed"),
        Topic::Lookup => format!("the post or category {detail} came or went"),
        Topic::Output => format!("the output {subject} came or went"),
        Topic::GroupUrl => format!("the page of the group {subject} came, moved or went"),
        Topic::Link => format!("_src/{subject}, which it links to, came or went"),
        Topic::Template => format!("the template {detail} changed"),
        Topic::Snippet => format!("the snippet {subject} came or went"),
        Topic::Helper if subject.is_empty() => format!("the helper {detail} came or went"),
        Topic::Helper => format!("the helper {subject} changed"),
        Topic::Asset => format!("the asset {subject} changed"),
        Topic::Passed => format!("the time crossed {subject}"),
    }
}
