//! Wiki links, embeds and images, for Markdown that stands in a site.

use std::sync::Arc;

use super::images::{self, SiteImage};
use crate::content::{FileRef, PostId, decode_url, is_external, split_suffix};
use crate::diagnostic::{Diagnostic, Result};
use crate::formats::escape;
use crate::markup::{Host, Image, Located, anchor_for, last_heading};
use crate::query::{self, LinkOrigin, Reader, Value};
use crate::source::{extension, file_name};

/// Renders a post, or the part of it that is named, for showing inside another.
pub type EmbedPost<'a> = &'a dyn Fn(PostId, &str) -> Result<Embed>;

pub enum Embed {
    Html(String),
    /// With the warning that says why.
    AsLink(Diagnostic),
}

pub struct Notes<'a> {
    pub reader: &'a Reader,
    pub origin: LinkOrigin<'a>,
    /// Whether this text is shown inside another post, away from its own anchors.
    pub is_embedded: bool,
    pub embed_post: EmbedPost<'a>,
    pub warnings: Vec<Located>,
}

struct Target<'t> {
    /// The likeliest first, and never none.
    candidates: Vec<Value>,
    name: &'t str,
    /// What follows the name: nothing, or a `#` or `?` and more.
    suffix: &'t str,
}

fn is_address(target: &str) -> bool {
    ["https://", "http://", "mailto:"].iter().any(|scheme| target.starts_with(scheme))
}

impl Notes<'_> {
    fn find<'t>(&self, target: &'t str) -> Result<Option<Target<'t>>> {
        let LinkOrigin { post, seeks_everywhere, .. } = self.origin;
        let at_heading = target.split_at(target.find('#').unwrap_or(target.len()));
        if let (("", suffix), Some((post, _)), true) = (at_heading, post, seeks_everywhere) {
            return Ok(Some(Target { candidates: vec![post.into()], name: "", suffix }));
        }
        for (name, suffix) in [(target, ""), if seeks_everywhere { at_heading } else { split_suffix(target) }] {
            let is_a_name = name.contains(|c: char| c.is_alphanumeric() || (seeks_everywhere && !c.is_ascii()));
            let candidates = if is_a_name { self.origin.candidates(self.reader, name.trim())? } else { Vec::new() };
            if !candidates.is_empty() {
                return Ok(Some(Target { candidates, name: name.trim(), suffix }));
            }
        }
        Ok(None)
    }

    fn warn_if_ambiguous(&mut self, name: &str, candidates: &[Value], offset: usize) -> Result<()> {
        if candidates.len() < 2 {
            return Ok(());
        }
        let file = |found: &Value| match found.as_post() {
            Some(post) => query::post_path(self.reader, post).map(|path| path.shown()),
            None => Ok(found.as_file().map(|file| file.path.shown()).unwrap_or_default()),
        };
        let files = candidates.iter().take(5).map(file).collect::<Result<Vec<_>>>()?;
        let warning = Diagnostic::new(format!("`{name}` could be {}; the first is taken", files.join(" or ")));
        self.warnings.push((offset, warning.help("put its folder in front of the name")));
        Ok(())
    }

    /// The URL, and the text for a link that has none. None if it leads nowhere.
    pub fn resolve(&mut self, typed: &str, offset: usize) -> Result<Option<(String, String)>> {
        if is_address(typed) {
            return Ok(Some((typed.to_owned(), typed.to_owned())));
        }
        let Some(Target { candidates, name, suffix }) = self.find(typed)? else { return Ok(None) };
        let found = &candidates[0];
        let url =
            if name.is_empty() && !self.is_embedded { Some(String::new()) } else { query::url(self.reader, found)? };
        let Some(url) = url else { return Ok(None) };
        if !self.origin.seeks_everywhere {
            return Ok(Some((url + suffix, query::title_of(self.reader, found)?)));
        }
        self.warn_if_ambiguous(name, &candidates, offset)?;
        let part = suffix.trim_start_matches('#');
        if found.as_file().is_some() {
            return Ok(Some((url + suffix, file_name(name).to_owned())));
        }
        let anchor = if part.is_empty() { String::new() } else { format!("#{}", anchor_for(part)) };
        let heading = Some(last_heading(part)).filter(|heading| !heading.is_empty() && !heading.starts_with('^'));
        let title = match heading {
            Some(heading) if name.is_empty() => heading.to_owned(),
            Some(heading) => format!("{} › {heading}", self.title(found, name)?),
            None => self.title(found, name)?,
        };
        Ok(Some((url + anchor.as_str(), title)))
    }

    /// An alias stands in the sentence as it was typed.
    fn title(&self, found: &Value, name: &str) -> Result<String> {
        let aliases = query::field(self.reader, found, "aliases")?.unwrap_or_default();
        let is_alias =
            aliases.items().iter().filter_map(Value::as_str).any(|alias| alias.to_lowercase() == name.to_lowercase());
        if is_alias && !name.contains('/') { Ok(name.to_owned()) } else { query::title_of(self.reader, found) }
    }

    fn embed_file(&self, file: &Arc<FileRef>, suffix: &str, label: &str) -> Result<String> {
        let mut image = Image::labelled(label);
        let url = || {
            Ok::<_, Diagnostic>(escape(
                &(query::url(self.reader, &query::Object::File(file.clone()).into())?.unwrap_or_default() + suffix),
            ))
        };
        let name = escape(if image.alt.is_empty() { file_name(&file.path) } else { &image.alt });
        let width = image.width.map(|width| format!(" width=\"{width}\"")).unwrap_or_default();
        let kind = mime_guess::from_ext(&extension(&file.path)).first_raw().unwrap_or("");
        Ok(match kind.split('/').next() {
            Some("image") => {
                if image.alt.is_empty() {
                    image.alt = crate::source::stem(&file.path).to_owned();
                }
                images::tag(self.reader, &SiteImage { file: file.clone(), url: None }, suffix, &image)?
            }
            Some("audio") => format!("<audio src=\"{}\" controls></audio>", url()?),
            Some("video") => format!("<video src=\"{}\"{width} controls></video>", url()?),
            _ if kind == "application/pdf" => {
                format!("<iframe class=\"pdf\" src=\"{}\" title=\"{name}\" loading=\"lazy\"></iframe>", url()?)
            }
            _ => format!("<a href=\"{}\">{name}</a>", url()?),
        })
    }
}

impl Host for Notes<'_> {
    fn knows(&mut self, target: &str, is_embed: bool) -> Result<bool> {
        let Some(Target { candidates, name, .. }) = self.find(target)? else { return Ok(is_address(target)) };
        let found = &candidates[0];
        // Asking for the URL of a file would publish it. A post can be embedded though it has no page.
        let needs_no_page = name.is_empty() || found.as_file().is_some() || (is_embed && found.as_post().is_some());
        Ok(needs_no_page || query::url(self.reader, found)?.is_some())
    }

    fn link(&mut self, target: &str, offset: usize) -> Result<(String, String)> {
        Ok(self.resolve(target, offset)?.unwrap_or_else(|| (String::new(), target.to_owned())))
    }

    fn embed(&mut self, target: &str, label: &str, offset: usize) -> Result<String> {
        if let Some(Target { candidates, name, suffix }) = self.find(target)? {
            if let Some(file) = candidates[0].as_file() {
                self.warn_if_ambiguous(name, &candidates, offset)?;
                return self.embed_file(file, suffix, label);
            }
            match candidates[0]
                .as_post()
                .map(|post| (self.embed_post)(post, suffix.trim_start_matches('#')))
                .transpose()?
            {
                Some(Embed::Html(html)) => {
                    self.warn_if_ambiguous(name, &candidates, offset)?;
                    return Ok(format!("<div class=\"embed\">\n{html}</div>"));
                }
                Some(Embed::AsLink(warning)) => self.warnings.push((offset, warning)),
                None => {}
            }
        }
        Ok(match self.resolve(target, offset)? {
            Some((url, title)) => {
                format!("<a href=\"{}\">{}</a>", escape(&url), escape(if label.is_empty() { &title } else { label }))
            }
            None => escape(target),
        })
    }

    fn image(&mut self, image: &Image, offset: usize) -> Result<Option<String>> {
        let (path, suffix) = split_suffix(&image.source);
        if path.is_empty() || is_external(path) || images::settings(self.reader)?.is_none() {
            return Ok(None);
        }
        let path = decode_url(path);
        let (local, candidates) = images::find(self.reader, self.origin, &path)?;
        self.warn_if_ambiguous(&path, &candidates, offset)?;
        local.map(|local| images::tag(self.reader, &local, suffix, image)).transpose()
    }
}
