//! The order of what is in one folder.

use crate::content::{Category, CategoryId, Content, LanguageId, Post, given_order, hides_itself};
use crate::diagnostic::{Diagnostic, Result};
use crate::formats::DataMap;
use crate::locale::Collation;
use crate::query::objects::ManualEntry;
use crate::source::file_name;

fn order_in(keys: &DataMap, blame: impl Fn(Diagnostic, &str) -> Diagnostic) -> Result<Option<f64>> {
    let Some((key, value)) = given_order(keys) else { return Ok(None) };
    value.to_text().and_then(|text| text.trim().parse().ok()).map(Some).ok_or_else(|| {
        let fault = Diagnostic::new(format!("`{key}` must be a number"));
        blame(fault.help(format!("write `{key}: 3`; the lowest comes first")), key)
    })
}

/// A post, and then its original if it is a translation.
fn with_original<'c>(content: &'c Content, post: &'c Post) -> impl Iterator<Item = &'c Post> {
    let is_translation = post.language != LanguageId::DEFAULT;
    [post].into_iter().chain(is_translation.then(|| content.tree.version(post, LanguageId::DEFAULT)).flatten())
}

fn order_of_post(content: &Content, post: &Post) -> Result<Option<f64>> {
    let own = |post: &Post| order_in(&post.meta, |fault, key| fault.at(content.place_of(post, key))).transpose();
    with_original(content, post).find_map(own).transpose()
}

fn order_of_section(content: &Content, section: &Category) -> Result<Option<f64>> {
    let introduction = section.introduction.and_then(|id| content.tree.post(id));
    let own = order_in(&section.meta, |fault, key| match introduction.filter(|post| post.meta.contains_key(key)) {
        Some(post) => fault.at(content.place_of(post, key)),
        None => fault.in_file(format!("_src/data/{}/_meta.yml", section.data_id)),
    })?;
    let original = content.tree.category(CategoryId::named(LanguageId::DEFAULT, &section.data_id));
    match section.first_page().or(original.and_then(Category::first_page)).filter(|_| own.is_none()) {
        Some(first) => order_of_post(content, content.post(first)?),
        None => Ok(own),
    }
}

/// Whether a page, or its original, asks to stay out of the sidebar.
pub fn is_hidden(content: &Content, post: &Post) -> bool {
    with_original(content, post).any(|post| hides_itself(&post.meta))
}

/// As in `10-tuning` or `1.10-tuning`.
fn leading_numbers(name: &str) -> impl Iterator<Item = u32> {
    let start = &name[..name.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(name.len())];
    start.split('.').map_while(|digits| digits.parse().ok())
}

/// A section's pages and subsections in their author's order, without its first page and those that hide.
pub fn entries_in(content: &Content, section: &Category) -> Result<Vec<ManualEntry>> {
    let mut keyed = Vec::new();
    for &id in &section.listed.posts {
        let post = content.post(id)?;
        if !post.is_index() && section.first_page() != Some(id) && !is_hidden(content, post) {
            keyed.push((order_of_post(content, post)?, post.name(), ManualEntry::Page(id)));
        }
    }
    for &id in &section.subs {
        let sub = content.category(id)?;
        if !hides_itself(&sub.meta) {
            keyed.push((order_of_section(content, sub)?, file_name(&sub.data_id), ManualEntry::Section(id)));
        }
    }
    // Translations have the names of their originals.
    let collation = Collation::of(&content.config.languages.get(LanguageId::DEFAULT)?.code);
    let number =
        |order: Option<f64>, name: &str| order.or(leading_numbers(name).next().map(f64::from)).unwrap_or(f64::INFINITY);
    keyed.sort_by(|a, b| {
        let by_name = || leading_numbers(a.1).cmp(leading_numbers(b.1)).then_with(|| collation.compare(a.1, b.1));
        number(a.0, a.1).total_cmp(&number(b.0, b.1)).then_with(by_name)
    });
    Ok(keyed.into_iter().map(|(_, _, entry)| entry).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_starts_with_the_numbers_of_its_section() {
        assert_eq!(
            ["1.10-tuning", "02.md", "v2"].map(|name| Vec::from_iter(leading_numbers(name))),
            [vec![1, 10], vec![2], vec![]]
        );
    }
}
