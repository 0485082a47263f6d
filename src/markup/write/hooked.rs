//! What a site's own templates are told of the nodes that they write.

use std::sync::Arc;

use super::body::Body;
use crate::markup::arguments::Arguments;

/// A node that a hook is to write. What is inside it has been written already.
pub enum Hooked<'a> {
    Link {
        href: &'a str,
        title: &'a str,
        text: &'a Body,
    },
    /// `typed` is the path as the writer gave it, and `is_block` whether it has a paragraph to itself.
    Image {
        typed: &'a str,
        alt: &'a str,
        title: &'a str,
        is_block: bool,
    },
    Heading {
        level: u8,
        id: &'a str,
        text: &'a Body,
    },
    Code {
        code: &'a str,
        language: &'a str,
        options: Arguments,
    },
    /// The first row is the head.
    Table {
        rows: Vec<Vec<Cell>>,
    },
    Callout {
        kind: &'a str,
        is_open: Option<bool>,
        title: &'a Body,
        body: &'a Body,
    },
}

/// One cell of a table.
pub struct Cell {
    pub text: Body,
    /// `left`, `center` or `right`.
    pub align: Option<String>,
}

/// A component, at its place on the page.
pub struct Placed<'a> {
    pub name: &'a str,
    pub arguments: &'a Arguments,
    /// The HTML of the words after its name.
    pub title: Arc<str>,
    /// No other on the page has it.
    pub id: String,
    /// Among the components of its parent, from 1.
    pub index: usize,
    pub body: Arc<str>,
    /// The components that stand directly in it, each with its HTML.
    pub children: Vec<(Placed<'a>, Arc<str>)>,
}
