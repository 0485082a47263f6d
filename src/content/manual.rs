//! What a page or a folder says of its place in a manual, in our words and in those of other tools.

use std::sync::Arc;

use super::category::Category;
use super::config::Config;
use super::ids::PostId;
use super::locate::data_id_of;
use super::markdown_settings::section;
use super::post::{Post, split_date};
use super::slug::humanize;
use super::url::{decode_url, is_external, split_suffix};
use crate::formats::{Data, DataMap};
use crate::source::{extension, file_name, join, parent, stem};

/// The stem of the file that gives a folder's contents.
pub const SUMMARY: &str = "SUMMARY";

/// Whether it is a `SUMMARY.md`, in any language.
pub fn is_summary(path: &str, config: &Config) -> bool {
    file_name(path).starts_with(SUMMARY)
        && config.languages.split_suffix(stem(path)).0 == SUMMARY
        && extension(path) == "md"
}

/// The path under `_src` that a link in the summary at `path` names.
pub fn named_by_summary(path: &str, link: &str) -> Option<String> {
    let typed = Some(split_suffix(link).0).filter(|typed| !typed.is_empty() && !is_external(typed))?;
    join(parent(path), decode_url(typed).trim_start_matches('/'))
}

/// The first key that is there: the one of this name under `sidebar`, or else one of `others`.
fn setting<'k>(header: &'k DataMap, name: &str, others: &[&'static str]) -> Option<(&'static str, &'k Data)> {
    let own = section(header, "sidebar").find(|(key, _)| *key == name).map(|(_, value)| ("sidebar", value));
    own.or_else(|| others.iter().find_map(|&key| Some((key, header.get(key).filter(|value| !value.is_none())?))))
}

/// The key that orders a page or a folder, and its value.
pub fn given_order(keys: &DataMap) -> Option<(&'static str, &Data)> {
    setting(keys, "order", &["order", "weight", "sidebar_position", "nav_order"])
}

/// Whether a page or a folder stays out of the sidebar.
pub fn hides_itself(keys: &DataMap) -> bool {
    setting(keys, "hidden", &["nav_exclude"]).and_then(|(_, value)| value.to_flag()) == Some(true)
}

fn given_label(keys: &DataMap) -> Option<Arc<str>> {
    let label = setting(keys, "label", &["sidebar_label", "linkTitle"])?.1.to_text()?;
    (!label.trim().is_empty()).then(|| label.into())
}

/// A name as words, without the number that orders it: `02-first-steps` is `First steps`.
fn label_of_name(name: &str) -> Arc<str> {
    let rest = name.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let number = &name[..name.len() - rest.len()];
    let words = rest.trim_start_matches(['-', '_', ' ']);
    let is_apart = words.len() < rest.len() || number.ends_with('.');
    let is_order = !number.is_empty() && number.split('.').all(|digits| digits.len() <= 3);
    humanize(if is_order && is_apart && words.starts_with(char::is_alphabetic) { words } else { name }).into()
}

impl Post {
    /// What a sidebar calls it, unless that is left to its name.
    pub fn written_label(&self) -> Option<Arc<str>> {
        given_label(&self.meta).or_else(|| self.written_title())
    }

    /// What it is called for its file alone. A note's name is its title.
    pub fn label_by_name(&self) -> Arc<str> {
        if self.markdown.is_in_vault { self.title.clone() } else { label_of_name(&self.title) }
    }

    /// As its data id, but a folder's first page is `index`, and no other page changes it.
    pub fn manual_path(&self, home: &Category) -> String {
        let Some(folder) = &self.folder else {
            let name = if home.first_page() == Some(self.id()) { "index" } else { self.slug() };
            return [&home.data_id, "/", name].concat().trim_start_matches('/').to_owned();
        };
        let own = if self.has_suffix { stem(stem(&self.path)) } else { stem(&self.path) };
        let has_own_slug = self.text("slug").is_some_and(|slug| !slug.contains('/'));
        format!("{}/{}", data_id_of(folder), if has_own_slug { self.slug() } else { split_date(own).1 })
    }
}

impl Category {
    /// Its `index.md`, else its `README.md`, else its `_index.md`.
    pub fn first_page(&self) -> Option<PostId> {
        self.index.or(self.readme).or(self.introduction)
    }

    /// What a sidebar calls it, unless that is left to its name.
    pub fn written_label(&self, first_page: Option<&Post>) -> Option<Arc<str>> {
        let display_name = || self.meta.get("display_name")?.to_text().map(Arc::from);
        given_label(&self.meta).or_else(display_name).or_else(|| first_page?.written_label())
    }

    /// What it is called for its folder alone.
    pub fn label_by_name(&self) -> Arc<str> {
        label_of_name(file_name(&self.data_id))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_number_that_orders_is_left_out_of_a_label() {
        let names = ["02-first-steps", "1.10_tuning", "3. Setup", "3d-printing", "2024 roadmap", "404", "1-2-3"];
        let labels = ["First steps", "Tuning", "Setup", "3d printing", "2024 roadmap", "404", "1 2 3"];
        assert_eq!(names.map(|name| label_of_name(name).to_string()), labels);
    }
}
