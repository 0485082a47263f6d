//! The tree of a manual. A folder with a `SUMMARY.md` has what that says, and any other its pages and folders.

use std::sync::Arc;

use super::order::{entries_in, is_hidden};
use crate::content::{
    Category, CategoryId, Content, DATA_DIR, LanguageId, Post, PostId, SUMMARY, hides_itself, is_external,
    is_post_file, is_summary, named_by_summary, post_linked, split_suffix,
};
use crate::diagnostic::{Diagnostic, Origin, Result};
use crate::digest::{HashMap, HashSet};
use crate::markup::{SummaryEntry, Syntax, parse_as_typed, summary_of};
use crate::query::answer::ReadingOrder;
use crate::query::objects::ManualEntry;
use crate::source::{SourcePath, extension};

/// One line of the contents.
#[derive(Default)]
pub struct Entry {
    pub label: Arc<str>,
    pub page: Option<PostId>,
    pub folder: Option<CategoryId>,
    /// What follows its page's URL. Without a page, all of its link.
    pub link: String,
    pub parent: usize,
    /// In rising order.
    pub children: Vec<usize>,
}

/// All of them, in the order in which they are read. The first is the manual itself.
#[derive(Default)]
pub struct Contents {
    pub entries: Vec<Entry>,
    /// The first entry of each page and each folder.
    pub places: HashMap<ManualEntry, usize>,
    pub reading_order: Arc<ReadingOrder>,
}

/// A `SUMMARY.md`, with what it says.
struct Summary<'c> {
    post: &'c Post,
    text: String,
    entries: Vec<SummaryEntry>,
}

fn names_a_page(entry: &SummaryEntry) -> bool {
    let path = split_suffix(&entry.target).0;
    (!is_external(path) && is_post_file(&extension(path))) || entry.children.iter().any(names_a_page)
}

impl<'c> Summary<'c> {
    /// That of a folder in its language, else in the default one. A file of that name that lists no page is a page.
    fn of(content: &'c Content, folder: &Category) -> Result<Option<Self>> {
        let path = format!("{DATA_DIR}{}/{SUMMARY}.md", folder.data_id).replace("//", "/");
        let Some(post) = post_linked(content, folder.language, &path) else { return Ok(None) };
        let text = content.text_of(post)?;
        let parsed =
            parse_as_typed(&text[post.body_start..], Syntax { is_template: false, ..post.syntax(&content.config) });
        let origin = Origin { file: &post.path.shown(), text: &text };
        let entries = summary_of(&parsed.map_err(|(at, fault)| fault.at(origin.offset(post.body_start + at)))?.0);
        Ok(entries.iter().any(names_a_page).then_some(Self { post, text, entries }))
    }
}

struct Builder<'c> {
    content: &'c Content,
    language: LanguageId,
    contents: Contents,
    /// By the folder that each is for.
    summaries: HashMap<CategoryId, &'c Post>,
    warnings: Vec<Diagnostic>,
}

impl Contents {
    /// Those of the manual in `root`.
    pub(super) fn of(content: &Content, root: &Category) -> Result<Self> {
        let (contents, summaries) = (Self::default(), HashMap::default());
        let mut builder = Builder { content, language: root.language, contents, summaries, warnings: Vec::new() };
        builder.add(Entry { folder: Some(root.id()), ..Entry::default() });
        match Summary::of(content, root)? {
            Some(summary) => builder.add_summary(&summary, root, 0)?,
            None => {
                if let Some(first) = builder.first_page(root) {
                    let label = first.written_label().unwrap_or_else(|| "Home".into());
                    builder.add(Entry { label, page: Some(first.id()), ..Entry::default() });
                }
                builder.add_entries(root, 0)?;
            }
        }
        builder.finish(root)
    }

    /// An entry, and then each one around it.
    pub fn trail(&self, entry: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(entry), |&entry| (entry > 0).then(|| self.entries[entry].parent))
    }
}

impl<'c> Builder<'c> {
    fn add(&mut self, entry: Entry) -> usize {
        let Contents { entries, places, .. } = &mut self.contents;
        let position = entries.len();
        let page = entry.page.filter(|_| entry.link.is_empty()).map(ManualEntry::Page);
        page.into_iter()
            .chain(entry.folder.map(ManualEntry::Section))
            .for_each(|it| _ = places.entry(it).or_insert(position));
        entries.get_mut(entry.parent).into_iter().for_each(|parent| parent.children.push(position));
        entries.push(entry);
        position
    }

    fn first_page(&self, folder: &Category) -> Option<&'c Post> {
        let post = self.content.tree.post(folder.first_page()?)?;
        (!post.visibility.is_unlisted && !is_hidden(self.content, post)).then_some(post)
    }

    fn add_entries(&mut self, folder: &Category, parent: usize) -> Result<()> {
        for entry in entries_in(self.content, folder)? {
            match entry {
                ManualEntry::Section(id) => self.add_folder(self.content.category(id)?, None, parent)?,
                ManualEntry::Page(id) => {
                    let post = self.content.post(id)?;
                    let label = post.written_label().unwrap_or_else(|| post.label_by_name());
                    self.add(Entry { label, page: Some(id), parent, ..Entry::default() });
                }
            }
        }
        Ok(())
    }

    fn add_folder(&mut self, folder: &Category, given: Option<Arc<str>>, parent: usize) -> Result<()> {
        let first = self.first_page(folder);
        let label = given.or_else(|| folder.written_label(first)).unwrap_or_else(|| folder.label_by_name());
        let own =
            self.add(Entry { label, page: first.map(Post::id), folder: Some(folder.id()), parent, ..Entry::default() });
        match Summary::of(self.content, folder)? {
            Some(summary) => self.add_summary(&summary, folder, own)?,
            None => self.add_entries(folder, own)?,
        }
        if first.is_none() {
            self.drop_if_empty(own);
        }
        Ok(())
    }

    fn drop_if_empty(&mut self, entry: usize) {
        let Contents { entries, places, .. } = &mut self.contents;
        let is_last = entry + 1 == entries.len();
        if let Some(empty) = entries.pop_if(|_| is_last) {
            entries[empty.parent].children.pop();
            empty.folder.inspect(|&folder| _ = places.remove(&ManualEntry::Section(folder)));
        }
    }

    fn add_summary(&mut self, summary: &Summary<'c>, folder: &Category, parent: usize) -> Result<()> {
        self.summaries.insert(folder.id(), summary.post);
        summary.entries.iter().try_for_each(|entry| self.add_line(summary, entry, parent))
    }

    /// A line whose page is not public leaves no trace, and its children take its place.
    fn add_line(&mut self, summary: &Summary<'c>, line: &SummaryEntry, parent: usize) -> Result<()> {
        let content = self.content;
        let path = named_by_summary(&summary.post.path, &line.target);
        let post = path.as_ref().and_then(|path| post_linked(content, self.language, path));
        let folder = path.as_ref().and_then(|path| path.strip_prefix(DATA_DIR));
        let folder = folder.and_then(|data_id| content.tree.category(CategoryId::named(self.language, data_id)));
        let is_translated = summary.post.language == self.language;
        let mut entry = Entry { label: line.label.as_str().into(), parent, ..Entry::default() };
        let own = match (post, folder) {
            (Some(post), _) if post.language != self.language || post.visibility.is_unlisted => parent,
            (Some(post), _) => {
                if !is_translated || line.label.is_empty() {
                    entry.label = post
                        .written_label()
                        .or((!line.label.is_empty()).then_some(entry.label))
                        .unwrap_or_else(|| post.label_by_name());
                }
                self.add(Entry { page: Some(post.id()), link: split_suffix(&line.target).1.into(), ..entry })
            }
            (_, Some(folder)) if self.contents.places.contains_key(&ManualEntry::Section(folder.id())) => parent,
            (_, Some(folder)) if line.children.is_empty() => return self.add_folder(folder, Some(entry.label), parent),
            (_, Some(folder)) => self.add(Entry { page: self.first_page(folder).map(Post::id), ..entry }),
            _ => match path.filter(|path| matches!(&*extension(path), "md" | "markdown")) {
                Some(missing) => {
                    self.warn_if_missing(summary, line, &missing);
                    parent
                }
                None => self.add(Entry { link: line.target.clone(), ..entry }),
            },
        };
        line.children.iter().try_for_each(|child| self.add_line(summary, child, own))?;
        if own != parent && line.target.is_empty() && !line.children.is_empty() {
            self.drop_if_empty(own);
        }
        Ok(())
    }

    fn warn_if_missing(&mut self, Summary { post, text, .. }: &Summary, line: &SummaryEntry, path: &str) {
        if self.content.tree.verdicts.why_withheld(&SourcePath::new(path)).is_none() {
            let place = Origin { file: &post.path.shown(), text }.offset(post.body_start + line.at);
            let warning = Diagnostic::new(format!("`{}` is no page, so this line is left out", line.target));
            self.warnings.push(warning.at(place).help("write that file, or leave the link empty, as in [Title]()"));
        }
    }

    /// Each page below a folder that no entry leads to.
    fn add_hidden(&mut self, folder: &Category, mut summary: Option<&'c Post>, hidden: &mut Vec<PostId>) -> Result<()> {
        let content = self.content;
        let own_summary = self.summaries.get(&folder.id()).copied();
        summary = own_summary.or(summary).filter(|_| !hides_itself(&folder.meta));
        let others = folder.listed.posts.iter().copied().filter(|&id| Some(id) != folder.first_page());
        for id in folder.first_page().into_iter().chain(others) {
            let post = content.post(id)?;
            let is_elsewhere =
                self.contents.places.contains_key(&ManualEntry::Page(id)) || post.category != folder.id();
            if is_elsewhere
                || post.visibility.is_unlisted
                || (own_summary.is_some() && is_summary(&post.path, &content.config))
            {
                continue;
            }
            hidden.push(id);
            if let Some(summary) = summary.filter(|_| folder.first_page() != Some(id) && !is_hidden(content, post)) {
                let warning =
                    Diagnostic::new(format!("this page is published, but {} does not list it", summary.path.shown()));
                let help =
                    "add it there; or write `draft: true` in its header, or `sidebar.hidden: true` if this is meant";
                self.warnings.push(warning.in_file(post.path.shown()).help(help));
            }
        }
        folder.subs.iter().try_for_each(|&sub| self.add_hidden(content.category(sub)?, summary, hidden))
    }

    fn finish(mut self, root: &Category) -> Result<Contents> {
        let mut hidden = Vec::new();
        self.add_hidden(root, None, &mut hidden)?;
        let mut seen = HashSet::default();
        let shown = self.contents.entries.iter().filter(|entry| entry.link.is_empty()).filter_map(|entry| entry.page);
        let pages: Vec<_> = shown.filter(|&page| seen.insert(page)).collect();
        let is_introduction = |id: &PostId| self.content.post(*id).is_ok_and(|post| post.is_introduction);
        let introductions = pages.iter().chain(&hidden).copied().filter(is_introduction).collect();
        Ok(Contents {
            reading_order: ReadingOrder { pages, hidden, introductions, warnings: self.warnings }.into(),
            ..self.contents
        })
    }
}
