//! What a link in a text leads to. Each that the site can answer starts at the host's root, so that it holds on any page.

use super::host::TextHost;
use crate::content::{
    DATA_DIR, LanguageId, OutputPath, PostId, decode_url, encode_path, is_external, is_post_file, split_suffix,
};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::Name;
use crate::markup::{Medium, guess_anchor};
use crate::query::{self, Reader, Value, question, served, site_path, url_of};
use crate::source::{SourcePath, extension, join, parent};

/// The path and the suffix of a link to another file of the site.
pub fn split_if_internal(link: &str) -> Option<(&str, &str)> {
    (!is_external(link)).then(|| split_suffix(link)).filter(|(path, _)| !path.is_empty())
}

impl TextHost {
    /// None for a link that stays as it is. A printed one that starts with the site's path has that already.
    pub(super) fn resolve(&self, link: &str, is_printed: bool, at: usize) -> Result<Option<String>> {
        let reader = self.reader();
        if link.len() > 1 && link.starts_with('#') {
            // A snippet has only a part of the page's anchors, and may be printing a link to another.
            return if is_printed && self.text.post.is_none() { Ok(None) } else { self.own_anchor(link) };
        }
        if let Some((found, fragment)) = self.origin().vault_link(reader, link)?
            && let Some(url) = self.url_with(&found, fragment)?
        {
            return Ok(Some(url));
        }
        let Some((typed, suffix)) = split_if_internal(link) else { return Ok(None) };
        let path = decode_url(typed);
        let Some(inside) = path.strip_prefix('/') else {
            let url = self.relative(&path, suffix)?;
            if url.is_none() && !is_printed {
                self.warn_if_nowhere(link, &path, at)?;
            }
            return Ok(url);
        };
        let base = site_path(reader)?;
        let needs_nothing = base.path.is_empty() && typed.is_ascii() && !typed.contains('%');
        if needs_nothing || (is_printed && base.strip(typed).is_some()) {
            return Ok(None);
        }
        if served(reader, inside)?.is_some() {
            return Ok(Some(format!("{}{}{suffix}", base.path, encode_path(&path))));
        }
        // A file in `data/` is produced by being linked to.
        self.origin().source_at(reader, &path)?.map_or(Ok(None), |found| self.url_with(&found, suffix))
    }

    /// For a link that `resolve` leaves. A page or a folder may be something that the site is deployed beside.
    pub(super) fn names_nothing_in_vault(&self, link: &str) -> Result<bool> {
        let Some((path, _)) = split_if_internal(link).filter(|_| self.origin().is_in_vault) else { return Ok(false) };
        let ending = extension(path);
        Ok(match path.strip_prefix('/') {
            _ if path.ends_with('/') || matches!(&*ending, "html" | "htm") => false,
            Some(inside) => !ending.is_empty() && served(self.reader(), &decode_url(inside))?.is_none(),
            None => true,
        })
    }

    /// The id of what has this name in a post, or in this text.
    pub(super) fn anchor_in(&self, post: Option<PostId>, name: &str) -> Result<Option<String>> {
        let id = match post.filter(|&post| self.text.body_of() != Some(post)) {
            Some(other) => self.reader().ask(question::Anchor(other, Name::new(name)))?,
            None => self.document.anchors().find(name).map(|anchor| anchor.id.clone()),
        };
        Ok(id.filter(|id| !id.is_empty()))
    }

    /// Where a link to this name is to lead, if it was led to a translation that lacks the name.
    pub(super) fn place_in_translation(&self, post: PostId, name: &str) -> Result<Option<(PostId, String)>> {
        if name.is_empty() || self.reader().language() == LanguageId::DEFAULT {
            return Ok(None);
        }
        self.reader().ask(question::TranslatedAnchor(post, Name::new(name)))
    }

    /// The same as a URL.
    pub(super) fn url_in_translation(&self, found: &Value, name: &str) -> Result<Option<String>> {
        let place = found.as_post().map_or(Ok(None), |post| self.place_in_translation(post, name))?;
        let Some((post, id)) = place else { return Ok(None) };
        Ok(query::url(self.reader(), &post.into())?.map(|url| format!("{url}#{id}")))
    }

    /// Obsidian names a heading by its words, as in `#Two%20words`, and a heading may not have got the id that it asked for.
    fn fragment(&self, post: Option<PostId>, suffix: &str) -> Result<String> {
        let Some(name) = suffix.strip_prefix('#').map(decode_url) else { return Ok(suffix.to_owned()) };
        let is_words =
            post.is_some() && self.origin().seeks_everywhere && (name.contains(' ') || name.starts_with('^'));
        let id = self.anchor_in(post, &name)?.or_else(|| is_words.then(|| guess_anchor(&name)));
        Ok(id.filter(|id| *id != name).map_or_else(|| suffix.to_owned(), |id| format!("#{id}")))
    }

    /// In an embedded note it leads to that note's page, where all of its anchors are.
    fn own_anchor(&self, link: &str) -> Result<Option<String>> {
        let fragment = self.fragment(None, link)?;
        let page = self.text.post.filter(|_| self.is_embedded).map(|post| query::url(self.reader(), &post.into()));
        let url = page.transpose()?.flatten().unwrap_or_default() + fragment.as_str();
        Ok((self.is_embedded || url != link).then_some(url))
    }

    fn url_with(&self, found: &Value, suffix: &str) -> Result<Option<String>> {
        if let Some(url) = self.url_in_translation(found, &decode_url(suffix.strip_prefix('#').unwrap_or("")))? {
            return Ok(Some(url));
        }
        let shown = (!self.is_only_for_obsidian(found)).then(|| query::url(self.reader(), found));
        let Some(url) = shown.transpose()?.flatten() else { return Ok(None) };
        let suffix = found.as_post().map_or_else(|| Ok(suffix.to_owned()), |post| self.fragment(Some(post), suffix))?;
        Ok(Some(url + suffix.as_str()))
    }

    /// A source beside the post's own, else an output beside the post's page, else a source of that name anywhere.
    fn relative(&self, path: &str, suffix: &str) -> Result<Option<String>> {
        let reader = self.reader();
        let Some((post, file)) = self.origin().post else { return Ok(None) };
        let source = join(parent(file), path).unwrap_or_default();
        let beside = self.origin().beside(reader, path)?;
        // A picture is part of the page, and so is published if the site may read it.
        let is_medium = Medium::of(path) != Medium::Unknown;
        let is_of_the_site = source.starts_with(DATA_DIR) || (is_medium && beside.is_some());
        if !is_of_the_site && let Some(url) = query::repository_url(reader, parent(file), path, is_medium)? {
            return Ok(Some(url + suffix));
        }
        if let Some(url) = beside.map_or(Ok(None), |found| self.url_with(&found, suffix))? {
            return Ok(Some(url));
        }
        let asset = source.strip_prefix("assets/").map_or(Ok(None), |asset| query::output(reader, asset))?;
        if let Some(output) = asset.map_or_else(|| beside_page(reader, post, path), |asset| Ok(Some(asset)))? {
            return Ok(Some(url_of(reader, &output)? + suffix));
        }
        self.origin().sources_named(reader, path)?.first().map_or(Ok(None), |found| self.url_with(found, suffix))
    }

    /// For a relative link to a file under `_src`. While the script runs, a post may yet get its page.
    fn warn_if_nowhere(&self, link: &str, path: &str, at: usize) -> Result<()> {
        let reader = self.reader();
        let source = self.origin().post.filter(|_| !reader.is_routing()).and_then(|(_, file)| join(parent(file), path));
        let Some(source) = source else { return Ok(()) };
        let is_post = source.starts_with(DATA_DIR) && is_post_file(&extension(&source));
        let why = match query::why_withheld(reader, &source)? {
            Some(reason) => format!("is withheld, since {reason}"),
            None if is_post && reader.ask(question::Exists(SourcePath::new(&source)))? => {
                "is a post that has no page".into()
            }
            None => return Ok(()),
        };
        let warning = Diagnostic::new(format!("this link leads nowhere: `{link}` {why}"));
        let help = "remove the link, or publish what it leads to; a post also needs a route that takes it";
        self.text.warn(reader, (at, warning.help(help)));
        Ok(())
    }
}

fn beside_page(reader: &Reader, post: PostId, path: &str) -> Result<Option<OutputPath>> {
    let base = site_path(reader)?;
    let own = query::url(reader, &post.into())?.and_then(|url| base.strip(&url).map(decode_url));
    let Some(mut sought) = own.and_then(|own| join(parent(&own), path)) else { return Ok(None) };
    if path.ends_with('/') && !sought.is_empty() {
        sought.push('/');
    }
    served(reader, &sought)
}
