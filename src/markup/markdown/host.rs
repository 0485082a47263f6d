//! What Markdown needs of the site around it.

use crate::diagnostic::Result;
use crate::formats::escape;

/// Each `offset` is a place in the Markdown, for a warning.
pub trait Host {
    /// Whether the target of a `[[link]]` or an `![[embed]]` exists. This publishes nothing.
    fn knows(&mut self, target: &str, is_embed: bool) -> Result<bool>;
    /// The URL, and the text for a link that has none.
    fn link(&mut self, target: &str, offset: usize) -> Result<(String, String)>;
    /// HTML.
    fn embed(&mut self, target: &str, label: &str, offset: usize) -> Result<String>;
    /// The tag for an image, unless a plain one will do.
    fn image(&mut self, image: &Image, offset: usize) -> Result<Option<String>>;
}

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
        let sides: Vec<_> = size.trim().split('x').map(|side| side.parse().ok().filter(|&side| side > 0)).collect();
        match sides[..] {
            [Some(width)] => Self { alt: alt.trim().into(), width: Some(width), ..Self::default() },
            [width @ Some(_), height @ Some(_)] => Self { alt: alt.trim().into(), width, height, ..Self::default() },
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
