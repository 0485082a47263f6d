//! A manual's contents as one page shows them.

use std::sync::Arc;

use super::contents::{Contents, Entry};
use crate::content::{CategoryId, Content, OutputPath, is_external};
use crate::diagnostic::Result;
use crate::digest::Digest;
use crate::query::answering::placements::Placements;
use crate::query::objects::ManualEntry;
use crate::query::value::{Map, Value};

/// Of a larger manual a page holds only what is around it, or the site would grow as the square of its pages.
const LISTED_WHOLE: usize = 60;
/// Of a long section, it then holds so many entries on either side of its own.
const REACH: usize = 10;

/// The contents, seen from one of their entries or from outside.
pub struct Sidebar<'a> {
    content: &'a Content,
    placements: &'a Placements,
    contents: &'a Contents,
    /// Where the reader is, and then each entry around that.
    trail: Vec<usize>,
}

impl<'a> Sidebar<'a> {
    /// For the page or the folder `here`.
    pub fn new(
        content: &'a Content,
        placements: &'a Placements,
        contents: &'a Contents,
        here: Option<ManualEntry>,
    ) -> Self {
        let own = here.and_then(|here| contents.places.get(&here));
        Self { content, placements, contents, trail: own.map(|&own| contents.trail(own).collect()).unwrap_or_default() }
    }

    fn url_of(&self, entry: &Entry) -> Option<String> {
        let base = &self.content.config.url;
        match (entry.page, entry.folder, &*entry.link) {
            (Some(page), folder, suffix) => {
                // No route may have taken an `_index.md`, which its folder's page then shows.
                let own = self.placements.post(page).map(|placed| &placed.path);
                Some(base.of(own.or_else(|| self.placements.category(self.content.tree.category(folder?)?))?) + suffix)
            }
            (_, Some(folder), _) => Some(base.of(self.placements.category(self.content.tree.category(folder)?)?)),
            (.., "") => None,
            (.., link) if is_external(link) => Some(link.to_owned()),
            (.., link) => {
                let inside = link.trim_start_matches('/');
                let is_output =
                    OutputPath::candidates(inside).any(|it| self.placements.output(Digest::of(&*it)).is_some());
                Some(if is_output || inside == link { format!("{}/{inside}", base.path) } else { link.to_owned() })
            }
        }
    }

    fn link(&self, entry: usize) -> Value {
        let entry = &self.contents.entries[entry];
        Value::map([("title", entry.label.clone().into()), ("url", self.url_of(entry).into())])
    }

    /// The links to an entry's children. One that has none, as a part, gives those to its own.
    fn below(&self, entry: &Entry) -> Vec<Value> {
        let links = |&child: &usize| match self.url_of(&self.contents.entries[child]) {
            Some(_) => vec![self.link(child)],
            None => self.below(&self.contents.entries[child]),
        };
        entry.children.iter().flat_map(links).collect()
    }

    fn item(&self, position: usize, is_whole: bool) -> Option<Value> {
        let entry = &self.contents.entries[position];
        let (is_open, is_current) = (self.trail.contains(&position), self.trail.first() == Some(&position));
        let shows_children = !entry.children.is_empty() && (is_open || is_whole);
        // A page that only lists the same children is not worth a link.
        let url = self
            .url_of(entry)
            .filter(|_| entry.folder.is_none() || entry.page.is_some() || !shows_children || is_current);
        (url.is_some() || entry.page.is_none() || !entry.children.is_empty()).then(|| {
            Value::map([
                ("title", entry.label.clone().into()),
                ("url", url.into()),
                ("is_current", is_current.into()),
                ("is_open", (is_open && shows_children).into()),
                ("has_children", (!entry.children.is_empty()).into()),
                ("children", if shows_children { self.items(position, is_whole) } else { Value::List(Arc::default()) }),
            ])
        })
    }

    fn items(&self, parent: usize, is_whole: bool) -> Value {
        let entry @ Entry { children, .. } = &self.contents.entries[parent];
        let own = self.trail.iter().find_map(|entry| children.binary_search(entry).ok()).unwrap_or(0);
        let most = if is_whole { children.len() } else { children.len().min(2 * REACH + 1) };
        let start = own.saturating_sub(REACH).min(children.len() - most);
        let rest = (most < children.len() || (parent == 0 && !is_whole)).then(|| {
            let flags = ["is_current", "is_open", "has_children"].map(|flag| (flag, false.into()));
            let others =
                [("title", Value::None), ("url", self.url_of(entry).into()), ("children", Value::List(Arc::default()))];
            others.into_iter().chain(flags).map(|(key, value)| (key.into(), value)).collect::<Map>().into()
        });
        children[start..start + most].iter().filter_map(|&child| self.item(child, is_whole)).chain(rest).collect()
    }

    /// As much of the tree as one page may hold.
    pub fn around_the_reader(&self) -> Value {
        self.items(0, self.contents.entries.len() <= LISTED_WHOLE + 1)
    }

    /// All of the tree.
    pub fn whole(&self) -> Value {
        self.items(0, true)
    }

    /// What `here` is called, the way to it, and what is below it.
    pub fn position(&self, root: CategoryId, here: ManualEntry) -> Result<Value> {
        let (content, entries) = (self.content, &self.contents.entries);
        let (written, by_name, folder) = match here {
            ManualEntry::Page(id) => {
                let post = content.post(id)?;
                let home = Some(content.category(post.category)?).filter(|home| home.first_page() == Some(id));
                let by_name =
                    home.filter(|it| it.parent.is_some()).map_or_else(|| post.label_by_name(), |it| it.label_by_name());
                (post.written_title(), by_name, home)
            }
            ManualEntry::Section(id) => {
                let folder = content.category(id)?;
                (folder.written_label(None), folder.label_by_name(), Some(folder))
            }
        };
        let own = self.trail.first().map(|&own| &entries[own]);
        let label = own.map(|own| own.label.clone()).filter(|it| !it.is_empty()).or(written.clone()).unwrap_or(by_name);
        let mut above = content.tree.lineage(root);
        above.pop_if(|_| folder.is_some_and(|folder| folder.id() == root));
        let inside = self.trail.iter().skip(1).rev().skip(1).map(|&entry| self.link(entry));
        Ok(Value::map([
            ("title", written.unwrap_or(label.clone()).into()),
            ("label", label.into()),
            ("trail", above.into_iter().map(Value::from).chain(inside).collect()),
            ("children", own.iter().flat_map(|own| self.below(own)).collect()),
        ]))
    }
}
