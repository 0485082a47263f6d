//! The tree that a text is read into.

use super::arguments::Arguments;
use super::html::tags::is_block;
use super::html::text::on_one_line;
use crate::formats::{Data, unescape};
use crate::highlight::CodeOptions;

/// One thing in a text.
#[derive(Clone)]
pub struct Node {
    pub kind: Kind,
    /// Where it was typed.
    pub at: usize,
    pub children: Vec<Node>,
}

/// What a node is.
#[derive(Clone)]
pub enum Kind {
    Text(String),
    /// Text in raw HTML, with its entities as they were typed.
    HtmlText(String),
    /// The end of a line in a paragraph.
    SoftBreak,
    /// One that Markdown makes and that needs nothing more, with at most one attribute.
    Element(&'static str, Option<Box<(&'static str, String)>>),
    Heading(Box<Heading>),
    /// Its first child is its title. If it folds, `is_open` says how it starts.
    Callout {
        kind: Box<str>,
        is_open: Option<bool>,
    },
    /// `::: name` … `:::`. Its first child is its title.
    Component(Box<Component>),
    Code(Box<Code>),
    Formula(Box<Formula>),
    Link(Box<Link>),
    /// With its description.
    Image(Box<(Link, String)>),
    /// Its children are its text, if it has one.
    WikiLink(Box<WikiLink>),
    /// A `#tag`, without its sign.
    Hashtag(String),
    /// What its box holds.
    Task(char),
    /// What only this plugin of Obsidian can show.
    PluginBlock(String),
    /// The anchor of the block that it ends.
    BlockId(String),
    /// `[TOC]`.
    Contents,
    /// The `nth` use of the footnote with this number.
    NoteReference {
        name: Box<str>,
        number: u32,
        nth: u32,
    },
    /// The footnotes, in the order of their use.
    Notes,
    Note {
        name: Box<str>,
        uses: u32,
    },
    /// Raw HTML need not nest as Markdown does, so each of its tags is a node without children.
    Tag(Box<HtmlTag>),
    /// What Jinja printed in one go, or the text of one of its blocks.
    Group,
    /// A tag of Jinja that was not run.
    Jinja(String),
}

/// In raw HTML, its children start and end with its own tags.
#[derive(Clone, Default)]
pub struct Heading {
    pub level: u8,
    pub is_html: bool,
    /// The id that it asks for.
    pub wanted: String,
    /// Whether the writer typed that.
    pub is_id_typed: bool,
    /// In a vault, its line with all its markup, by which Obsidian links to it.
    pub line: String,
    /// The one that it got.
    pub id: String,
    pub is_title: bool,
}

/// What the first line of a component says.
#[derive(Clone, Default)]
pub struct Component {
    pub name: String,
    pub arguments: Arguments,
}

/// A fence, indented code or a `<highlight>`.
#[derive(Clone)]
pub struct Code {
    pub text: String,
    /// What follows its opening fence.
    pub info: String,
    pub options: CodeOptions,
    pub title: Option<String>,
    /// Whether it is for Mermaid to draw.
    pub is_diagram: bool,
}

/// One piece of maths.
#[derive(Clone)]
pub struct Formula {
    /// Without its delimiters.
    pub tex: String,
    /// With them.
    pub typed: String,
    pub is_display: bool,
    /// Where it starts in the body.
    pub offset: usize,
}

/// Where a link or an image leads.
#[derive(Clone, Default)]
pub struct Link {
    pub url: String,
    pub title: String,
    /// Whether Jinja printed its start, which then has the site's path already.
    pub is_printed: bool,
}

/// `[[target|label]]`, or an embed.
#[derive(Clone, Default)]
pub struct WikiLink {
    pub target: String,
    /// Only an embed has it as plain text.
    pub label: String,
    pub is_embed: bool,
    /// All of it, or what precedes its children.
    pub typed: String,
    /// Whether it may be no link at all, as in `list[[name]]`.
    pub may_be_code: bool,
}

/// A tag or a comment in raw HTML, or a whole script or style.
#[derive(Clone, Default)]
pub struct HtmlTag {
    pub html: String,
    /// In lower case.
    pub name: String,
    pub role: Role,
    pub attributes: Vec<(String, String)>,
    /// What Jinja printed into it. A link that starts with one of these is printed.
    pub printed: Vec<String>,
    /// Whether it stands in running text.
    pub is_inline: bool,
}

/// What a tag does.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Role {
    #[default]
    Start,
    /// A start tag that ends in `/>`, which HTML does not heed.
    SelfClosing,
    End,
    /// It needs no end tag.
    Whole,
    /// A start tag without an end tag.
    Unclosed,
    /// An end tag without a start tag.
    Stray,
}

impl Component {
    /// The value that it was last given for a key.
    pub fn argument(&self, key: &str) -> Option<&Data> {
        self.arguments.iter().rfind(|(own, _)| own == key).map(|(_, value)| value)
    }
}

impl HtmlTag {
    /// An attribute's value as a browser reads it.
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(own, _)| own == name).map(|(_, value)| &**value)
    }
}

impl Node {
    /// One without children.
    pub fn new(kind: Kind, at: usize) -> Self {
        Self { kind, at, children: Vec::new() }
    }

    /// Whether it is the element of this name that Markdown makes.
    pub fn is(&self, element: &str) -> bool {
        matches!(self.kind, Kind::Element(name, _) if name == element)
    }

    /// Whether it shows as nothing at the start or the end of a paragraph.
    pub fn is_blank(&self) -> bool {
        match &self.kind {
            Kind::Text(text) | Kind::HtmlText(text) => text.trim_ascii().is_empty(),
            other => matches!(other, Kind::SoftBreak) || self.is("br"),
        }
    }

    /// Whether it is, or starts with, something that no paragraph can hold.
    pub fn is_block(&self) -> bool {
        match &self.kind {
            Kind::Element(name, _) => is_block(name),
            Kind::Tag(tag) => !tag.is_inline && is_block(&tag.name),
            Kind::Code(code) => !code.options.inline,
            Kind::Group => self.children.iter().find(|child| !child.is_blank()).is_some_and(Self::is_block),
            other => matches!(other, Kind::Heading(_) | Kind::Callout { .. } | Kind::Component(_) | Kind::Contents),
        }
    }
}

/// Visits the nodes and all that they hold, in the order of the page.
pub fn walk<'a>(nodes: &'a [Node], visit: &mut impl FnMut(&'a Node)) {
    for node in nodes {
        visit(node);
        if !node.children.is_empty() {
            walk(&node.children, visit);
        }
    }
}

/// As `walk`, with what each node is and where it was typed.
pub fn walk_mut<'a>(nodes: &'a mut [Node], visit: &mut impl FnMut(&'a mut Kind, usize)) {
    for node in nodes {
        visit(&mut node.kind, node.at);
        if !node.children.is_empty() {
            walk_mut(&mut node.children, visit);
        }
    }
}

/// What the nodes say, on one line. Formulas and Jinja are as they were typed.
pub fn words(nodes: &[Node]) -> String {
    let mut text = String::new();
    walk(nodes, &mut |node| match &node.kind {
        Kind::Text(words) | Kind::Jinja(words) => text.push_str(words),
        Kind::HtmlText(html) => text.push_str(&unescape(html)),
        Kind::Code(code) => text.push_str(&code.text),
        Kind::Formula(formula) => text.push_str(&formula.typed),
        Kind::WikiLink(link) if !link.is_embed && node.children.is_empty() => text.push_str(&link.target),
        Kind::Hashtag(name) => text.extend(["#", name]),
        Kind::Tag(tag) if tag.name == "br" => text.push(' '),
        _ if node.is_blank() => text.push(' '),
        _ => {}
    });
    on_one_line(&text)
}
