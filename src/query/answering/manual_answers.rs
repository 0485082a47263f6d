//! The order of a manual's pages, and the part of it that a sidebar shows.

use std::sync::Arc;

use super::placements::Placements;
use super::tree_answers::display_name;
use crate::content::{Category, CategoryId, Content, Post};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::{HashMap, Memo};
use crate::formats::DataMap;
use crate::locale::Collation;
use crate::query::objects::ManualEntry;
use crate::query::value::Value;
use crate::source::file_name;

/// A manual of more pages lists only the sections around the reader, or its size would grow as their square.
const PAGES_LISTED_WHOLE: usize = 150;
/// Of a long section, such a manual lists so many entries on either side of the reader's.
const REACH: usize = 20;

struct Order {
    entries: Vec<ManualEntry>,
    positions: HashMap<ManualEntry, usize>,
}

/// Each section's order, worked out once a build.
#[derive(Default)]
pub struct Manuals(Memo<Arc<Order>>);

fn given_order(keys: &DataMap, blame: impl Fn(Diagnostic, &str) -> Diagnostic) -> Result<Option<f64>> {
    let given = ["order", "weight"].into_iter().find_map(|key| Some((key, keys.get(key).filter(|it| !it.is_none())?)));
    let Some((key, value)) = given else { return Ok(None) };
    value.to_text().and_then(|text| text.trim().parse().ok()).map(Some).ok_or_else(|| {
        let fault = Diagnostic::new(format!("`{key}` must be a number"));
        blame(fault.help(format!("write `{key}: 3`; the lowest comes first")), key)
    })
}

fn order_of_post(content: &Content, post: &Post) -> Result<Option<f64>> {
    given_order(&post.meta, |fault, key| fault.at(content.place_of(post, key)))
}

fn order_of_section(content: &Content, section: &Category) -> Result<Option<f64>> {
    let introduction = section.introduction.and_then(|id| content.tree.post(id));
    given_order(&section.meta, |fault, key| match introduction.filter(|post| post.meta.contains_key(key)) {
        Some(post) => fault.at(content.place_of(post, key)),
        None => fault.in_file(format!("_src/data/{}/_meta.yml", section.data_id)),
    })
}

/// As in `10-tuning` or `1.10-tuning`.
fn leading_numbers(name: &str) -> impl Iterator<Item = u32> {
    let start = &name[..name.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(name.len())];
    start.split('.').map_while(|digits| digits.parse().ok())
}

fn work_out_order(content: &Content, section: &Category) -> Result<Order> {
    let mut keyed = Vec::new();
    for &id in &section.listed.posts {
        let post = content.post(id)?;
        if !post.is_index() {
            keyed.push((order_of_post(content, post)?, post.name(), ManualEntry::Page(id)));
        }
    }
    for &id in &section.subs {
        let sub = content.category(id)?;
        let of_index = sub.index.map(|index| order_of_post(content, content.post(index)?)).transpose()?.flatten();
        let own = order_of_section(content, sub)?;
        keyed.push((own.or(of_index), file_name(&sub.data_id), ManualEntry::Section(id)));
    }
    let collation = Collation::of(&content.config.languages.get(section.language)?.code);
    let number =
        |order: Option<f64>, name: &str| order.or(leading_numbers(name).next().map(f64::from)).unwrap_or(f64::INFINITY);
    keyed.sort_by(|a, b| {
        let by_name = || leading_numbers(a.1).cmp(leading_numbers(b.1)).then_with(|| collation.compare(a.1, b.1));
        number(a.0, a.1).total_cmp(&number(b.0, b.1)).then_with(by_name)
    });
    let entries: Vec<_> = keyed.into_iter().map(|(_, _, entry)| entry).collect();
    Ok(Order { positions: entries.iter().copied().zip(0..).collect(), entries })
}

impl Manuals {
    fn order(&self, content: &Content, section: CategoryId) -> Result<Arc<Order>> {
        self.0.get_or_try(section.0, || work_out_order(content, content.category(section)?).map(Arc::new))
    }

    /// A section's pages and subsections, in their author's order.
    pub fn entries(&self, content: &Content, section: CategoryId) -> Result<Arc<[ManualEntry]>> {
        Ok(self.order(content, section)?.entries.as_slice().into())
    }

    /// The sidebar of the manual in `root`, opened around `here`.
    pub fn outline(
        &self,
        content: &Content,
        placements: &Placements,
        root: CategoryId,
        here: Option<ManualEntry>,
    ) -> Result<Value> {
        let mut trail = Vec::new();
        let innermost = match here {
            Some(ManualEntry::Page(id)) => {
                let post = content.post(id)?;
                trail.extend((!post.is_index()).then_some(ManualEntry::Page(id)));
                Some(post.category)
            }
            Some(ManualEntry::Section(id)) => Some(id),
            None => None,
        };
        trail.extend(innermost.into_iter().flat_map(|id| content.tree.lineage(id)).rev().map(ManualEntry::Section));
        let top = content.category(root)?;
        let is_whole = top.listed.all_posts.len() <= PAGES_LISTED_WHOLE;
        let sidebar = Sidebar { manuals: self, content, placements, trail, is_whole };
        let mut items = Vec::new();
        if let Some(index) = top.index {
            items
                .extend(sidebar.page(content.post(index)?, sidebar.trail.first() == Some(&ManualEntry::Section(root))));
        }
        items.append(&mut sidebar.items(top)?);
        Ok(items.into_iter().collect())
    }
}

struct Sidebar<'a> {
    manuals: &'a Manuals,
    content: &'a Content,
    placements: &'a Placements,
    /// Where the reader is, and then each section around that.
    trail: Vec<ManualEntry>,
    is_whole: bool,
}

fn item(title: Value, url: Option<String>, is_current: bool, is_open: bool, children: Vec<Value>) -> Value {
    Value::map([
        ("title", title),
        ("url", url.into()),
        ("is_current", is_current.into()),
        ("is_open", is_open.into()),
        ("children", children.into_iter().collect()),
    ])
}

impl Sidebar<'_> {
    fn page(&self, post: &Post, is_current: bool) -> Option<Value> {
        let url = self.content.config.url.of(&self.placements.post(post.id())?.path);
        Some(item(post.title.clone().into(), Some(url), is_current, false, Vec::new()))
    }

    fn url_of(&self, section: &Category) -> Option<String> {
        Some(self.content.config.url.of(self.placements.category(section.id(), section.index)?))
    }

    fn section(&self, section: &Category) -> Result<Value> {
        let entry = ManualEntry::Section(section.id());
        let is_open = self.trail.contains(&entry);
        let is_current = self.trail.first() == Some(&entry);
        let children = if is_open || self.is_whole { self.items(section)? } else { Vec::new() };
        let title = match section.index.filter(|_| !section.meta.contains_key("display_name")) {
            Some(index) => self.content.post(index)?.title.clone().into(),
            None => display_name(section).into(),
        };
        // A page that only lists the same children is not worth a link.
        let is_linked = section.index.or(section.introduction).is_some() || children.is_empty() || is_current;
        Ok(item(title, self.url_of(section).filter(|_| is_linked), is_current, is_open, children))
    }

    fn items(&self, section: &Category) -> Result<Vec<Value>> {
        let order = self.manuals.order(self.content, section.id())?;
        let own = self.trail.iter().find_map(|entry| order.positions.get(entry)).copied().unwrap_or(0);
        let most = if self.is_whole { order.entries.len() } else { order.entries.len().min(2 * REACH + 1) };
        let start = own.saturating_sub(REACH).min(order.entries.len() - most);
        let mut items = Vec::new();
        for entry in &order.entries[start..start + most] {
            items.extend(match *entry {
                ManualEntry::Page(id) => self.page(self.content.post(id)?, self.trail.first() == Some(entry)),
                ManualEntry::Section(id) => Some(self.section(self.content.category(id)?)?),
            });
        }
        if most < order.entries.len() {
            items.push(item(Value::None, self.url_of(section), false, false, Vec::new()));
        }
        Ok(items)
    }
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
