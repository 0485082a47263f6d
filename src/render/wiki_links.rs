//! What a wiki link stands for: a link, a picture or another file.

use std::sync::Arc;

use super::host::TextHost;
use super::images::{self, SiteImage};
use crate::content::{FileRef, PostId, only_for_obsidian};
use crate::diagnostic::{Diagnostic, Result};
use crate::markup::{DRAWING, Image, Medium, Named, WikiLink, guess_anchor, last_heading};
use crate::query::{self, Object, Value, WikiTarget};
use crate::source::{extension, file_name, parent, stem};

impl TextHost {
    /// None if it leads nowhere.
    pub(super) fn wiki_link(&self, link: &WikiLink, at: usize) -> Result<Option<Named>> {
        let (reader, typed) = (self.reader(), &link.target);
        if ["https://", "http://", "mailto:"].iter().any(|scheme| typed.starts_with(scheme)) {
            return Ok(Some(Named::Link { url: typed.clone(), text: typed.clone() }));
        }
        let Some(WikiTarget { candidates, name, suffix }) = self.origin().wiki_target(reader, typed)? else {
            return Ok(None);
        };
        let found = &candidates[0];
        self.warn_if_ambiguous(name, &candidates, at)?;
        match (found.as_file(), found.as_post()) {
            (Some(file), _) if link.is_embed => return self.embedded_file(file, suffix, &link.label).map(Some),
            (_, Some(post)) if link.is_embed && self.is_drawing(post)? => {
                return self.drawing(&query::post_path(reader, post)?, &link.label).map(Some);
            }
            _ if self.is_only_for_obsidian(found) => return Ok(None),
            _ => {}
        }
        let url = if name.is_empty() && !self.is_embedded { None } else { query::url(reader, found)? };
        let Some(url) = url.or(name.is_empty().then(String::new)) else { return Ok(None) };
        let part = suffix.trim_start_matches('#');
        if let Some(url) = self.url_in_translation(found, part)? {
            return Ok(Some(Named::Link { url, text: self.link_text(found, name, part)? }));
        }
        let anchor =
            found.as_post().filter(|_| !part.is_empty()).map_or(Ok(None), |post| self.anchor_in(Some(post), part))?;
        let is_note = self.origin().seeks_everywhere && found.as_file().is_none();
        let suffix = match anchor {
            Some(id) if suffix.starts_with('#') => format!("#{id}"),
            _ if is_note && part.is_empty() => String::new(),
            _ if is_note => format!("#{}", guess_anchor(part)),
            _ => suffix.to_owned(),
        };
        Ok(Some(Named::Link { url: url + suffix.as_str(), text: self.link_text(found, name, part)? }))
    }

    /// For a link that has none of its own.
    fn link_text(&self, found: &Value, name: &str, part: &str) -> Result<String> {
        let reader = self.reader();
        if !self.origin().seeks_everywhere {
            return query::title_of(reader, found);
        } else if found.as_file().is_some() {
            return Ok(file_name(name).to_owned());
        }
        let heading = Some(last_heading(part)).filter(|heading| !heading.is_empty() && !heading.starts_with('^'));
        if let Some(heading) = heading.filter(|_| name.is_empty()) {
            return Ok(heading.to_owned());
        }
        // An alias, like any name in a vault, stands in the sentence as it was typed.
        let is_alias = || {
            let aliases = query::field(reader, found, "aliases")?.unwrap_or_default();
            let is_it = |alias: &str| alias.to_lowercase() == name.to_lowercase() && !name.contains('/');
            Ok::<_, Diagnostic>(aliases.items().iter().filter_map(Value::as_str).any(is_it))
        };
        let is_as_typed = !name.is_empty() && (self.text.source.markdown.is_in_vault || is_alias()?);
        let title = if is_as_typed { name.to_owned() } else { query::title_of(reader, found)? };
        Ok(heading.map_or(title.clone(), |heading| format!("{title} › {heading}")))
    }

    pub(super) fn warn_if_ambiguous(&self, name: &str, candidates: &[Value], at: usize) -> Result<()> {
        if candidates.len() < 2 {
            return Ok(());
        }
        let file = |found: &Value| match found.as_post() {
            Some(post) => query::post_path(self.reader(), post).map(|path| path.shown()),
            None => Ok(found.as_file().map(|file| file.path.shown()).unwrap_or_default()),
        };
        let files = candidates.iter().take(5).map(file).collect::<Result<Vec<_>>>()?;
        let warning = Diagnostic::new(format!("`{name}` could be {}; the first is taken", files.join(" or ")));
        self.text.warn(self.reader(), (at, warning.help("put its folder in front of the name")));
        Ok(())
    }

    /// Whether it is a canvas or the like, whose data no reader should be led to.
    pub(super) fn is_only_for_obsidian(&self, found: &Value) -> bool {
        self.origin().is_in_vault
            && found.as_file().is_some_and(|file| only_for_obsidian(&extension(&file.path)).is_some())
    }

    pub(super) fn is_drawing(&self, post: PostId) -> Result<bool> {
        Ok(query::field(self.reader(), &post.into(), "content_type")?.as_ref().and_then(Value::as_str) == Some(DRAWING))
    }

    /// The picture that the plugin has exported beside the drawing at this path.
    fn drawing(&self, path: &str, label: &str) -> Result<Named> {
        let (reader, name) = (self.reader(), stem(path));
        for ending in
            ["svg", "png", "light.svg", "light.png", "dark.svg", "dark.png", "excalidraw.svg", "excalidraw.png"]
        {
            let beside = query::linked(reader, reader.language(), &format!("{}/{name}.{ending}", parent(path)))?;
            if let Some(file) = beside.as_ref().and_then(Value::as_file) {
                return self.embedded_file(file, "", label);
            }
        }
        Ok(Named::NotShown { name: name.trim_end_matches(".excalidraw").to_owned(), what: "a drawing" })
    }

    fn embedded_file(&self, file: &Arc<FileRef>, suffix: &str, label: &str) -> Result<Named> {
        let (ending, name) = (extension(&file.path), file_name(&file.path).to_owned());
        if ending == DRAWING {
            return self.drawing(&file.path, label);
        } else if let Some(what) = only_for_obsidian(&ending) {
            return Ok(Named::NotShown { name, what });
        } else if Medium::of_extension(&ending) != Some(Medium::Picture) {
            let url = query::url(self.reader(), &Object::File(file.clone()).into())?.unwrap_or_default();
            return Ok(Named::File { url: url + suffix, name });
        }
        let mut image = Image::labelled(label);
        if image.alt.is_empty() {
            image.alt = stem(&file.path).to_owned();
        }
        let (image, more) = images::picture(self.reader(), &SiteImage { file: file.clone(), url: None }, &image, None)?;
        Ok(Named::Picture(Image { source: image.source + suffix, ..image }, more))
    }
}
