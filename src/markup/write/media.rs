//! Pictures, players and figures, and the notices for what a page cannot show.

use percent_encoding::percent_decode_str;

use super::hooked::Hooked;
use super::host::Image;
use super::writer::{Writer, encoded};
use crate::diagnostic::{self, Diagnostic, Result};
use crate::markup::html::tags::tags;
use crate::markup::html::text::ASIDE;
use crate::markup::medium::Medium;
use crate::markup::nodes::{Kind, Link, Node};
use crate::source::file_name;

/// The build's one line about all things of a kind, such as "a canvas".
pub fn not_shown(what: &str) -> Diagnostic {
    Diagnostic::new(format!("{what} cannot be shown outside Obsidian, so it is left out"))
        .help("to show it, export it as a picture or as text; a drawing's own export beside it is found")
        .of_kind(diagnostic::Kind::Once)
}

impl Writer<'_> {
    /// Whether a node is in the syntax of an image, and shows no note.
    pub(super) fn is_picture(&self, node: &Node) -> bool {
        match &node.kind {
            Kind::WikiLink(link) => {
                link.is_embed && Medium::of(&link.target) != Medium::Unknown && self.embedded_by(node).is_none()
            }
            other => matches!(other, Kind::Image(_)),
        }
    }

    pub(super) fn usual_picture(&mut self, node: &Node) -> Result<()> {
        match &node.kind {
            Kind::Image(image) => self.image(&image.0, &image.1, node.at),
            Kind::WikiLink(link) => self.wiki_link(link, node),
            _ => Ok(()),
        }
    }

    /// A picture in running text. `usual` writes it as it would be without a hook.
    pub(super) fn picture(&mut self, node: &Node, usual: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        match self.hook("image", node.at)? {
            Some(hook) => self.through_hook(&hook, node, false, usual).and_then(|html| self.finished(&html, node.at)),
            None => usual(self),
        }
    }

    /// Has the hook write this, the only node of a paragraph, if it is a picture. It may make a block of it.
    pub(super) fn hooked_picture_alone(&mut self, only: &Node) -> Result<bool> {
        let hook = if self.is_picture(only) { self.hook("image", only.at)? } else { None };
        let Some(hook) = hook else { return Ok(false) };
        let usual = |this: &mut Self| if this.figure(only)? { Ok(()) } else { this.usual_picture(only) };
        let html = self.through_hook(&hook, only, true, usual)?;
        if html.is_empty() || tags(&html).next().is_some_and(|first| first.range.start == 0 && first.is_block()) {
            self.finished_block(&html, only.at)?;
        } else {
            self.element("p", &[], |this| this.finished(&html, only.at))?;
        }
        Ok(true)
    }

    fn through_hook(
        &mut self,
        hook: &str,
        node: &Node,
        is_block: bool,
        usual: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<String> {
        let (typed, alt, title) = match &node.kind {
            Kind::Image(image) => (&*image.0.url, &*image.1, &*image.0.title),
            Kind::WikiLink(link) => (&*link.target, &*link.label, ""),
            _ => Default::default(),
        };
        let usual = self.apart(usual)?;
        self.run_hook(hook, Hooked::Image { typed, alt, title, is_block }, &usual, node.at)
    }

    /// Writes a figure if this, the only node of a paragraph, is an image with a title, or a link around one.
    pub(super) fn figure(&mut self, only: &Node) -> Result<bool> {
        let (around, inner) = match (&only.kind, &only.children[..]) {
            (Kind::Link(link), [inner]) => (Some(link), inner),
            _ => (None, only),
        };
        let Kind::Image(image) = &inner.kind else { return Ok(false) };
        let (link, label) = &**image;
        if !self.text.document.options.figures || link.title.trim().is_empty() {
            return Ok(false);
        }
        let untitled = |this: &mut Self| this.image(&Link { title: String::new(), ..link.clone() }, label, inner.at);
        self.out.start_line();
        self.out.start("figure", &[]);
        match around {
            Some(around) => self.link(around, only.at, |this| this.picture(inner, untitled))?,
            None => untitled(self)?,
        }
        self.out.start("figcaption", &[]);
        self.out.text(&link.title);
        (0..2).for_each(|_| self.out.end());
        self.out.end_line();
        Ok(true)
    }

    /// Whatever is typed as `![label](link)`.
    pub(super) fn image(&mut self, link: &Link, label: &str, at: usize) -> Result<()> {
        let options = self.text.document.options;
        let sized = Image::labelled(label);
        // A date such as 20240301 describes a picture, and is no width.
        let is_size_alone = options.is_in_vault && sized.width.is_some_and(|width| width < 10_000);
        let has_size = options.note_links && (label.contains('|') || is_size_alone);
        self.medium(link, if has_size { sized } else { Image { alt: label.into(), ..Image::default() } }, at)
    }

    pub(super) fn medium(&mut self, link: &Link, described: Image, at: usize) -> Result<()> {
        let medium = Medium::of(&link.url);
        let is_picture = matches!(medium, Medium::Picture | Medium::Unknown);
        let image = Image { source: link.url.clone(), title: link.title.clone(), ..described };
        // What an expression printed is a URL already.
        if is_picture
            && !link.is_printed
            && let Some((image, more)) = self.ask(at, |host| host.image(&image, at))?
        {
            self.out.picture(&image, &more);
            return Ok(());
        }
        let url = self.url(&link.url, link.is_printed, at)?;
        let typed = || percent_decode_str(&link.url).decode_utf8_lossy();
        if url.is_none() && !link.is_printed && self.ask(at, |host| host.leads_nowhere(&link.url))? {
            self.missing(&typed(), at);
            return Ok(());
        }
        let url = encoded(url.as_ref().unwrap_or(&link.url));
        if is_picture {
            self.out.picture(&Image { source: url.into(), ..image }, "");
        } else {
            let typed = typed();
            let name = if typed.contains("//") { &typed } else { file_name(typed.split('#').next().unwrap_or("")) };
            self.player(medium, &url, name, image);
        }
        Ok(())
    }

    /// A player or a frame, or else a link. `name` stands for it where it has no description.
    pub(super) fn player(&mut self, medium: Medium, url: &str, name: &str, described: Image) {
        let text = if described.alt.is_empty() { name } else { &described.alt };
        // Obsidian's `#height=400` is for a PDF's frame.
        let in_fragment = || url.split(['#', '&']).skip(1).find_map(|part| part.strip_prefix("height=")?.parse().ok());
        let sides = [described.width, described.height.or_else(in_fragment)].map(|side| side.map(|it| it.to_string()));
        let controls = [("controls", None), ("preload", Some("metadata")), ("aria-label", Some(text))];
        let framed = |class| [("class", Some(class)), ("title", Some(text)), ("loading", Some("lazy"))];
        let (element, source, more) = match &medium {
            Medium::Film => ("video", url, controls),
            Medium::Recording => ("audio", url, controls),
            Medium::Pdf => ("iframe", url, framed("pdf")),
            Medium::Player(player) => ("iframe", &**player, framed("video")),
            _ => return self.link_to(url, text),
        };
        let mut attributes = vec![("src", Some(source))];
        let sides =
            ["width", "height"].into_iter().zip(&sides).filter(|(_, side)| side.is_some() && element != "audio");
        attributes.extend(sides.map(|(name, side)| (name, side.as_deref())).chain(more));
        attributes.extend(matches!(medium, Medium::Player(_)).then_some(("allowfullscreen", None)));
        self.out.start(element, &attributes);
        if element == "iframe" {
            self.out.end();
            // Phones show no PDF in a frame, and feed readers no frame at all.
            self.out.start("span", &[("class", Some("source"))]);
        }
        self.link_to(url, text);
        self.out.end();
    }

    fn link_to(&mut self, url: &str, text: &str) {
        self.out.start("a", &[("href", Some(url))]);
        self.out.text(text);
        self.out.end();
    }

    /// For a picture or the like that is not there.
    pub(super) fn missing(&mut self, name: &str, at: usize) {
        let warning = Diagnostic::new(format!("there is no file `{name}` to show here"));
        let help = "add it, or correct its name; `plainsite routes --withheld` lists the files that stay out";
        self.text.host.warn((at, warning.help(help)));
        self.out.start("span", &[("class", Some("stub")), (ASIDE, None)]);
        self.out.text(name);
        self.out.end();
    }

    /// Says that something of this name is left out. `what` is its kind, for the build's report.
    pub(super) fn notice(&mut self, name: &str, what: &str, at: usize) {
        self.text.host.warn((at, not_shown(what)));
        self.out.start("span", &[("class", Some("notice")), (ASIDE, None)]);
        self.out.text(&self.text.host.phrase("not_shown", name).unwrap_or_else(|| name.to_owned()));
        self.out.end();
    }
}
