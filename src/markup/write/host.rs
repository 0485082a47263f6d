//! What a document needs of the site around it.

use std::sync::Arc;

use super::hooked::{Hooked, Placed};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::Digest;
use crate::formats::escape;
use crate::highlight::SiteGrammar;
use crate::markup::document::Document;
use crate::markup::edits::Located;
use crate::markup::math::Macros;
use crate::markup::nodes::WikiLink;

/// Each text has one of its own, so an embedded note's links start from that note. `at` is an offset in the text.
/// By default there is no site.
#[allow(unused_variables)]
pub trait Host {
    /// What to write for a link, unless it stays as it is. One that `is_printed` has the site's path already.
    fn url(&self, link: &str, is_printed: bool, at: usize) -> Result<Option<String>> {
        Ok(None)
    }

    /// Whether a link that `url` leaves as it is names a note or a file that the vault lacks.
    fn leads_nowhere(&self, link: &str) -> Result<bool> {
        Ok(false)
    }

    /// The page that lists the posts with a tag.
    fn tag_url(&self, tag: &str) -> Result<Option<String>> {
        Ok(None)
    }

    /// What a wiki link, or an embed that shows no note, stands for.
    fn named(&self, link: &WikiLink, at: usize) -> Result<Option<Named>> {
        Ok(None)
    }

    /// The note that an embed names.
    fn note(&self, link: &WikiLink, at: usize) -> Result<Option<Note>> {
        Ok(None)
    }

    /// An image with its URL and size, and further attributes for its tag, if it is a file of the site.
    fn image(&self, image: &Image, at: usize) -> Result<Option<(Image, String)>> {
        Ok(None)
    }

    /// One of the look's phrases in the text's language, if there is such a key. `name` fills its gap.
    fn phrase(&self, key: &str, name: &str) -> Option<String> {
        None
    }

    /// The site's own grammar for a language.
    fn grammar(&self, language: &str) -> Result<Option<SiteGrammar>> {
        Ok(None)
    }

    /// The site's macros for maths.
    fn macros(&self) -> Result<Macros> {
        Ok(Macros::default())
    }

    /// The file of the template that writes this kind of node, such as `link` or `code-rust`.
    fn hook(&self, kind: &str) -> Result<Option<Arc<str>>> {
        Ok(None)
    }

    /// What that template makes of a node. `html` is what would have been written.
    fn run_hook(&self, file: &str, node: Hooked, html: &str) -> Result<String> {
        Ok(html.to_owned())
    }

    /// The HTML for a fence, if the site has a command or a function for its language.
    fn draw(&self, language: &str, code: &str) -> Result<Option<String>> {
        Ok(None)
    }

    /// Whether a snippet has this name.
    fn has_component(&self, name: &str) -> Result<bool> {
        Ok(false)
    }

    /// What a component's snippet makes of it. Its `parent` has no body yet.
    fn run_component(&self, component: &Placed, parent: Option<&Placed>) -> Result<String> {
        Ok(component.body.to_string())
    }

    /// The words that suggest a snippet, or one of `others`, for a mistyped name.
    fn near_component(&self, name: &str, others: &[&str]) -> Option<String> {
        None
    }

    /// Runs `write`, whose HTML may not reach the page. The files that it links to are published only if it does.
    fn tentatively(&self, write: &mut dyn FnMut() -> Result<()>) -> Result<()> {
        write()
    }

    /// Gives a fault its file and line.
    fn locate(&self, (_, fault): Located) -> Diagnostic {
        fault
    }

    /// Reports a warning at its file and line.
    fn warn(&self, warning: Located) {}
}

/// What a name leads to.
pub enum Named {
    /// With the text for a link that has none.
    Link { url: String, text: String },
    /// With further attributes for its tag.
    Picture(Image, String),
    /// An embedded file of another kind.
    File { url: String, name: String },
    /// Something that only Obsidian can show, and what kind of thing it is.
    NotShown { name: String, what: &'static str },
}

/// A post that is to be embedded.
pub struct Note {
    /// Tells it from all other posts.
    pub id: Digest,
    /// A heading or a block; empty for all of it.
    pub part: String,
    pub document: Arc<Document>,
    pub host: Box<dyn Host>,
}

/// A picture as its tag describes it.
#[derive(Default)]
pub struct Image {
    pub source: String,
    pub alt: String,
    pub title: String,
    pub width: Option<u32>,
    pub height: Option<u32>,
}

impl Image {
    /// Takes the size off a label like `A heron|300` or `300x200`.
    pub fn labelled(label: &str) -> Self {
        let (alt, size) = label.rsplit_once('|').unwrap_or(("", label));
        let alt = alt.trim_matches(['|', ' ']);
        let sides: Vec<_> = size.trim().split('x').map(|side| side.parse().ok().filter(|&side| side > 0)).collect();
        match sides[..] {
            [Some(width)] => Self { alt: alt.into(), width: Some(width), ..Self::default() },
            [width @ Some(_), height @ Some(_)] => Self { alt: alt.into(), width, height, ..Self::default() },
            _ => Self { alt: label.into(), ..Self::default() },
        }
    }

    /// `more` is further attributes, each after a space.
    pub fn tag(&self, more: &str) -> String {
        let mut tag = format!("<img src=\"{}\" alt=\"{}\"", escape(&self.source), escape(&self.alt));
        if !self.title.is_empty() {
            tag += &format!(" title=\"{}\"", escape(&self.title));
        }
        for (name, side) in [("width", self.width), ("height", self.height)] {
            tag.extend(side.map(|side| format!(" {name}=\"{side}\"")));
        }
        tag + more + " />"
    }
}
