//! A text as it was understood: its tree, with its footnotes in order, its anchors and its title.

use std::ops::ControlFlow;
use std::sync::OnceLock;

use indexmap::IndexMap;

use super::anchors::{Anchors, give_ids};
use super::edits::Located;
use super::mending;
use super::nodes::{Kind, Node, Role, walk, walk_mut, words};
use super::options::MarkdownOptions;
use crate::digest::HashMap;

/// What is written for a post, and what its outline is read from.
pub struct Document {
    /// The footnotes that are used come last.
    pub(super) nodes: Vec<Node>,
    anchors: OnceLock<Anchors>,
    pub(super) options: MarkdownOptions,
    /// The position of each of those footnotes, by its name.
    notes: HashMap<Box<str>, usize>,
    pub(super) survey: Survey,
    /// The name in each `::: name` that is never ended, and where it was typed.
    pub(super) unclosed: Vec<(String, usize)>,
}

/// What a document holds, which spares it the walks for what it lacks.
#[derive(Clone, Copy, Default)]
pub(super) struct Survey {
    /// About how much there is to write, in bytes.
    pub size: usize,
    pub has_tags: bool,
    pub has_formulas: bool,
    pub has_embeds: bool,
    pub has_components: bool,
}

impl Document {
    pub(super) fn new(mut nodes: Vec<Node>, mut notes: HashMap<Box<str>, Vec<Node>>, options: MarkdownOptions) -> Self {
        let notes =
            if notes.is_empty() { HashMap::default() } else { append_notes(&mut nodes, |name| notes.remove(name)) };
        // In Obsidian the file names a note, and several first-level headings are its sections.
        let is_top_heading = |node: &&Node| matches!(&node.kind, Kind::Heading(heading) if heading.level == 1);
        if !options.is_in_vault || nodes.iter().filter(is_top_heading).nth(1).is_none() {
            let _ = mark_title(&mut nodes, false);
        }
        give_ids(&mut nodes);
        Self { anchors: OnceLock::new(), survey: Survey::of(&nodes), nodes, options, notes, unclosed: Vec::new() }
    }

    /// Whether a snippet decides how much of some part is shown.
    pub fn has_components(&self) -> bool {
        self.survey.has_components
    }

    /// The places that a link or an embed can name.
    pub fn anchors(&self) -> &Anchors {
        self.anchors.get_or_init(|| Anchors::of(&self.nodes))
    }

    /// Sees to it that no raw HTML swallows the page, and returns the warnings. A snippet needs none of this: it may open
    /// what another closes.
    pub fn mend(&mut self) -> Result<Vec<Located>, Located> {
        if self.survey.has_tags { mending::mend(&mut self.nodes) } else { Ok(Vec::new()) }
    }

    /// For HTML that a renderer made, whose places are not those of the file.
    pub fn forget_places(&mut self) {
        fn forget(nodes: &mut [Node]) {
            for node in nodes {
                node.at = 0;
                forget(&mut node.children);
            }
        }
        forget(&mut self.nodes);
    }

    /// A copy of the section, block or element with this name, and of the footnotes that it uses.
    pub(super) fn part(&self, name: &str) -> Option<Self> {
        let anchor = self.anchors().find(name)?;
        let (siblings, position) = inside_jinja_blocks(&self.nodes, anchor.position, &anchor.id);
        let (above, rest) = siblings.split_at(position);
        let (top, below) = rest.split_first()?;
        let mut nodes = match &top.kind {
            Kind::Heading(heading) => {
                let ends_it = |node: &Node| match &node.kind {
                    Kind::Heading(later) => later.level <= heading.level,
                    other => matches!(other, Kind::Notes),
                };
                rest[..=below.iter().position(ends_it).unwrap_or(below.len())].to_vec()
            }
            Kind::Tag(start) if start.role == Role::Start => {
                let mut depth = 0;
                let ends_it = |node: &Node| {
                    if let Kind::Tag(tag) = &node.kind
                        && tag.name == start.name
                    {
                        depth += if tag.role == Role::End { -1 } else { 1 };
                    }
                    depth == 0
                };
                rest[..=rest.iter().position(ends_it).unwrap_or(0)].to_vec()
            }
            Kind::Element("ul" | "ol", _) if anchor.id.starts_with("block-") => {
                vec![list_of_item_with(top, &anchor.id)?]
            }
            // An id in a paragraph of its own names the block above.
            _ if matches!(&top.children[..], [Node { kind: Kind::BlockId(_), .. }]) => vec![above.last()?.clone()],
            Kind::Notes => return None,
            _ => vec![top.clone()],
        };
        let text_of = |name: &str| Some(self.nodes.last()?.children[*self.notes.get(name)?].children.clone());
        let notes = append_notes(&mut nodes, text_of);
        mending::pair_tags(&mut nodes);
        let (options, unclosed) = (self.options, self.unclosed.clone());
        Some(Self { survey: Survey::of(&nodes), nodes, anchors: OnceLock::new(), options, notes, unclosed })
    }
}

impl Survey {
    fn of(nodes: &[Node]) -> Self {
        const MARKUP_BYTES: usize = 8;
        let mut survey = Self::default();
        walk(nodes, &mut |node| {
            survey.has_tags |= matches!(node.kind, Kind::Tag(_));
            survey.has_components |= matches!(node.kind, Kind::Component(_));
            survey.has_formulas |= matches!(node.kind, Kind::Formula(_));
            survey.has_embeds |= matches!(&node.kind, Kind::WikiLink(link) if link.is_embed);
            let text = match &node.kind {
                Kind::Text(text) | Kind::HtmlText(text) => text.len(),
                Kind::Code(code) => code.text.len(),
                Kind::Formula(formula) => formula.typed.len(),
                Kind::Tag(tag) => tag.html.len(),
                Kind::Link(link) => link.url.len() + link.title.len(),
                Kind::Image(image) => image.0.url.len() + image.0.title.len() + image.1.len(),
                _ => 0,
            };
            survey.size += MARKUP_BYTES + text;
        });
        survey
    }
}

/// Whether a node has this id, or holds one that has.
fn holds(node: &Node, id: &str) -> bool {
    let mut found = false;
    walk(std::slice::from_ref(node), &mut |inner| {
        found |= match &inner.kind {
            Kind::BlockId(own) => own == id,
            Kind::Heading(heading) => heading.id == id,
            Kind::Tag(tag) => tag.attribute("id") == Some(id),
            _ => false,
        }
    });
    found
}

/// The blocks among which the one with this id stands, and its position. Those that Jinja printed are in a group.
fn inside_jinja_blocks<'a>(nodes: &'a [Node], position: usize, id: &str) -> (&'a [Node], usize) {
    let outer = &nodes[position];
    if (outer.is("p") || matches!(outer.kind, Kind::Group))
        && let Some(inner) = outer.children.iter().position(|child| child.is_block() && holds(child, id))
    {
        return inside_jinja_blocks(&outer.children, inner, id);
    }
    (nodes, position)
}

/// A list of just the innermost item that holds the block with this id. The item keeps its number.
fn list_of_item_with(node: &Node, id: &str) -> Option<Node> {
    let (position, child) = node.children.iter().enumerate().find(|(_, child)| holds(child, id))?;
    let alone = || {
        let kind = match &node.kind {
            Kind::Element("ol", start) if position > 0 => {
                let first = start.as_ref().and_then(|start| start.1.parse().ok()).unwrap_or(1);
                Kind::Element("ol", Some(("start", (first + position).to_string()).into()))
            }
            other => other.clone(),
        };
        Node { kind, at: node.at, children: vec![child.clone()] }
    };
    list_of_item_with(child, id).or_else(|| child.is("li").then(alone))
}

/// Numbers the footnotes in the order of their use, and adds their texts. Returns their positions.
fn append_notes(nodes: &mut Vec<Node>, mut text_of: impl FnMut(&str) -> Option<Vec<Node>>) -> HashMap<Box<str>, usize> {
    fn count_uses(nodes: &mut [Node], uses: &mut IndexMap<Box<str>, u32>) {
        walk_mut(nodes, &mut |kind, _| {
            if let Kind::NoteReference { name, number, nth } = kind {
                let entry = uses.entry(name.clone());
                *number = entry.index() as u32 + 1;
                *nth = *entry.and_modify(|count| *count += 1).or_insert(1);
            }
        });
    }
    let mut uses = IndexMap::new();
    count_uses(nodes, &mut uses);
    let mut texts = Vec::new();
    // A note may use further ones.
    while let Some((name, _)) = uses.get_index(texts.len()) {
        let mut text = text_of(name).unwrap_or_default();
        count_uses(&mut text, &mut uses);
        texts.push(text);
    }
    let named = uses.iter().map(|(name, &uses)| Kind::Note { name: name.clone(), uses });
    let children: Vec<_> = named.zip(texts).map(|(kind, children)| Node { kind, at: 0, children }).collect();
    nodes.extend((!children.is_empty()).then_some(Node { kind: Kind::Notes, at: 0, children }));
    uses.into_keys().zip(0..).collect()
}

fn stop_at_words(node: &Node) -> ControlFlow<()> {
    let has_any = words(std::slice::from_ref(node)).contains(char::is_alphanumeric);
    if has_any { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}

/// The title is a first-level heading that no words come before. A comment, an anchor, a logo or what Jinja prints may.
fn mark_title(nodes: &mut [Node], is_printed: bool) -> ControlFlow<()> {
    for node in nodes {
        match &mut node.kind {
            Kind::Heading(heading) => {
                heading.is_title = heading.level == 1;
                return ControlFlow::Break(());
            }
            Kind::Element("p", _) => mark_title(&mut node.children, is_printed)?,
            Kind::Group => mark_title(&mut node.children, true)?,
            Kind::Jinja(_) => {}
            _ if is_printed => {}
            _ => stop_at_words(node)?,
        }
    }
    ControlFlow::Continue(())
}
