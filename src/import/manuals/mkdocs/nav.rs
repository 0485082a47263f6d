//! `nav`, or the order that MkDocs and its plugins give without it, as a `SUMMARY.md`.

use std::collections::BTreeMap;

use super::config::Config;
use crate::content::{encode_path, humanize, is_external, split_suffix};
use crate::formats::{Data, DataMap};
use crate::import::findings::{Concern, Findings};
use crate::import::keys::Keys;
use crate::import::lenient::{self, Syntax};
use crate::import::manuals::manual::is_index;
use crate::import::names::within;
use crate::import::old_site::OldSite;
use crate::import::original::Original;
use crate::import::reading::re;
use crate::markup::{self, SummaryEntry, parse_as_typed, summary_of};
use crate::source::{file_name, join};

/// Of sections within one another, which ends files that name each other's folders.
const MOST_LEVELS: usize = 12;

/// Works out the entries.
pub struct Nav<'a> {
    pub site: &'a OldSite,
    pub config: &'a Config,
    /// By their paths.
    pub pages: &'a BTreeMap<String, Original>,
    pub findings: &'a mut Findings,
}

/// The list of links that literate-nav reads, in the form of `nav`.
fn as_nav(entries: Vec<SummaryEntry>) -> Data {
    let item = |SummaryEntry { label, target, children, .. }| match (target.is_empty(), children.is_empty()) {
        (true, true) => label.into(),
        (false, true) => Data::map([(&*label, target.into())]),
        (is_group, false) => {
            let own = (!is_group).then(|| Data::from(target));
            Data::map([(&*label, own.into_iter().chain(as_nav(children).items().iter().cloned()).collect())])
        }
    };
    entries.into_iter().map(item).collect()
}

fn write(entries: &[SummaryEntry], depth: usize, text: &mut String) {
    for SummaryEntry { label, target, children, .. } in entries {
        let label = re!(r"[\[\]*<\\]|\b_").replace_all(label, r"\$0").replace('\n', " ");
        let line = if target.is_empty() { label } else { format!("[{label}]({target})") };
        *text += &format!("{}- {line}\n", "  ".repeat(depth));
        write(children, depth + 1, text);
    }
}

/// A first page without a label of its own is that of the section.
fn section(label: String, mut children: Vec<SummaryEntry>) -> Option<SummaryEntry> {
    let has_page = children.first().map(|first| first.label.is_empty() && is_index(&first.target))?;
    let target = if has_page { children.remove(0).target } else { String::new() };
    Some(SummaryEntry { label, target, children, at: 0 })
}

impl Nav<'_> {
    /// The text of `SUMMARY.md`. An empty label stands for the page's title.
    pub fn summary(&mut self) -> String {
        let entries = match self.config.keys.at("nav").or(self.config.keys.at("pages")) {
            Some(nav) => self.listed(nav.items(), "", 0),
            None => self.folder("", 0).1,
        };
        let mut text = "# Summary\n\n".to_owned();
        write(&entries, 0, &mut text);
        text
    }

    /// The label and the entries of a folder, as a file in it has them or else by name.
    fn folder(&mut self, folder: &str, depth: usize) -> (String, Vec<SummaryEntry>) {
        let mut own = DataMap::default();
        let in_folder = |name: &str| within(&self.config.folder, &within(folder, name));
        let file = self.site.first_file(&[&in_folder(".pages"), &in_folder(".nav.yml")]);
        if let Some(original) =
            file.filter(|_| self.config.has(&["awesome-pages", "awesome-nav"])).and_then(|file| file.read(None).ok())
        {
            own = lenient::keys(&original, 0..original.text.len(), Syntax::OldYaml, self.findings);
        }
        let name = self.config.features.text("literate-nav.nav_file").unwrap_or("SUMMARY.md".into());
        if let Some(page) = self.pages.get(&within(folder, &name)).filter(|_| self.config.has(&["literate-nav"])) {
            let list =
                re!(r"(?m)(?:^(?: *[-*+] | *\d+\. ).*\n?)+").find_iter(&page.text).last().map_or("", |it| it.as_str());
            let parsed = parse_as_typed(list, markup::Syntax { is_template: false, ..markup::Syntax::USUAL });
            let listed = as_nav(parsed.map(|parsed| summary_of(&parsed.0)).unwrap_or_default());
            let first = is_index(&name).then(|| Data::from(name));
            own.insert("nav".into(), first.into_iter().chain(listed.items().iter().cloned()).collect());
        }
        let label = own.text("title").unwrap_or_else(|| humanize(file_name(folder)));
        let all = ["...".into()];
        let items = own.at("nav").map_or(&all[..], Data::items);
        let is_shown = depth < MOST_LEVELS && !own.is_on("hide");
        (label, if is_shown { self.listed(items, folder, depth + 1) } else { Vec::new() })
    }

    /// The names in a folder, in MkDocs' order: its first page, the other pages, the folders.
    fn names_in(&self, folder: &str) -> Vec<String> {
        let start = within(folder, "");
        let below = self.pages.keys().filter_map(|path| path.strip_prefix(&start));
        let mut names: Vec<_> = below.map(|rest| rest.split_inclusive('/').next().unwrap_or(rest).to_owned()).collect();
        names.sort_by_key(|name| (name.ends_with('/'), !is_index(name), name.clone()));
        names.dedup();
        names
    }

    fn listed(&mut self, items: &[Data], folder: &str, depth: usize) -> Vec<SummaryEntry> {
        let labelled = |item: &Data| match item.as_map().and_then(|map| map.first()) {
            Some((label, value)) => (label.to_string(), value.clone()),
            None => (String::new(), item.clone()),
        };
        let items: Vec<_> = items.iter().map(labelled).collect();
        let named: Vec<_> = items.iter().filter_map(|(_, value)| Some(value.as_str()?.trim_end_matches('/'))).collect();
        let mut entries = Vec::new();
        for (label, value) in &items {
            match value.as_str() {
                Some(typed) if typed.starts_with("...") || typed.starts_with('*') => {
                    let rest =
                        self.names_in(folder).into_iter().filter(|name| !named.contains(&name.trim_end_matches('/')));
                    entries.extend(rest.filter_map(|name| self.entry("", &name, folder, depth)));
                }
                Some(typed) => entries.extend(self.entry(label, typed, folder, depth)),
                None => entries.extend(section(label.clone(), self.listed(value.items(), folder, depth))),
            }
        }
        entries
    }

    fn entry(&mut self, label: &str, typed: &str, folder: &str, depth: usize) -> Option<SummaryEntry> {
        let link = |target: String| Some(SummaryEntry { label: label.to_owned(), target, ..SummaryEntry::default() });
        let (name, fragment) = if typed.contains(".md#") { split_suffix(typed) } else { (typed, "") };
        let path = join(folder, name).unwrap_or_default();
        if self.pages.contains_key(&path) {
            link(encode_path(&path).replace('(', "%28").replace(')', "%29") + fragment)
        } else if is_external(typed) || typed.starts_with('/') || typed.ends_with(".html") {
            link(typed.replace(' ', "%20"))
        } else if path.len() > folder.len() && !self.names_in(&path).is_empty() {
            let (own_label, children) = self.folder(&path, depth);
            section(if label.is_empty() { own_label } else { label.to_owned() }, children)
        } else {
            self.findings.add(
                Concern::Generated,
                self.config.original.find(typed),
                format!("the navigation names {typed}, which is no file"),
            );
            None
        }
    }
}
