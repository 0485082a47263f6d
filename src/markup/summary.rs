//! A `SUMMARY.md`, as mdBook has it: links, lists of them, and headings that start parts.

use super::document::Document;

use super::nodes::{Kind, Node, walk, words};

/// One line of it.
#[derive(Default)]
pub struct SummaryEntry {
    pub label: String,
    /// As it was typed. Empty for a part, a group or a page that is not written yet.
    pub target: String,
    pub at: usize,
    pub children: Vec<SummaryEntry>,
}

fn is_list(node: &Node) -> bool {
    node.is("ul") || node.is("ol")
}

fn links_in(nodes: &[Node]) -> Vec<SummaryEntry> {
    let mut entries = Vec::new();
    walk(nodes, &mut |node| {
        let target = match &node.kind {
            Kind::Link(link) => link.url.clone(),
            Kind::WikiLink(link) => format!("{}.md", link.target.trim_end_matches(".md")),
            _ => return,
        };
        entries.push(SummaryEntry {
            label: words(std::slice::from_ref(node)),
            target,
            at: node.at,
            children: Vec::new(),
        });
    });
    entries
}

fn items_of(list: &Node) -> impl Iterator<Item = SummaryEntry> {
    list.children.iter().map(|item| {
        let own = &item.children[..item.children.iter().position(is_list).unwrap_or(item.children.len())];
        let group = || SummaryEntry { label: words(own), at: item.at, ..SummaryEntry::default() };
        let children =
            Vec::from_iter(item.children.iter().filter(|it| is_list(it)).flat_map(|it| Vec::from_iter(items_of(it))));
        SummaryEntry { children, ..links_in(own).into_iter().next().unwrap_or_else(group) }
    })
}

/// Its entries. A part holds the lists up to the next part, rule or link on its own.
pub fn summary_of(document: &Document) -> Vec<SummaryEntry> {
    let (mut entries, mut is_in_part) = (Vec::<SummaryEntry>::new(), false);
    for node in &document.nodes {
        match &node.kind {
            Kind::Heading(heading) if heading.is_title => {}
            Kind::Heading(_) => {
                entries.push(SummaryEntry { label: words(&node.children), at: node.at, ..SummaryEntry::default() });
                is_in_part = true;
            }
            _ if is_list(node) => match entries.last_mut().filter(|_| is_in_part) {
                Some(part) => part.children.extend(items_of(node)),
                None => entries.extend(items_of(node)),
            },
            Kind::Element("p" | "hr", _) => {
                let links = links_in(&node.children);
                is_in_part &= links.is_empty() && !node.is("hr");
                entries.extend(links);
            }
            _ => {}
        }
    }
    entries
}
