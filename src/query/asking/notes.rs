//! What a wiki link, or a link to a source file, leads to.

use super::fields::lookup;
use super::files::located;
use super::urls::linked;
use crate::content::{CategoryId, DATA_DIR, LanguageId, PostId, decode_url, is_external, split_suffix};
use crate::diagnostic::Result;
use crate::digest::Name;
use crate::query::field_names::PostField;
use crate::query::question;
use crate::query::reader::Reader;
use crate::query::value::{Object, Value};
use crate::source::{SourcePath, join, parent};

/// Where a link stands.
#[derive(Clone, Copy)]
pub struct LinkOrigin<'a> {
    /// The post, and its file.
    pub post: Option<(PostId, &'a SourcePath)>,
    /// That of the reader, whose version of a post is meant.
    pub language: LanguageId,
    /// Whether a name is sought in every folder.
    pub seeks_everywhere: bool,
    /// Whether it is first sought as Obsidian does.
    pub is_in_vault: bool,
}

/// What a wiki link names.
pub struct WikiTarget<'t> {
    /// The likeliest first, and never none.
    pub candidates: Vec<Value>,
    /// Empty for the post itself.
    pub name: &'t str,
    /// What follows the name: nothing, or a `#` or `?` and more.
    pub suffix: &'t str,
}

impl LinkOrigin<'_> {
    /// What the text between double brackets leads to, if anything.
    pub fn wiki_target<'t>(self, reader: &Reader, target: &'t str) -> Result<Option<WikiTarget<'t>>> {
        let Self { post, seeks_everywhere, .. } = self;
        let at_heading = target.split_at(target.find('#').unwrap_or(target.len()));
        if let (("", suffix), Some((post, _)), true) = (at_heading, post, seeks_everywhere) {
            return Ok(Some(WikiTarget { candidates: vec![post.into()], name: "", suffix }));
        }
        for (name, suffix) in [(target, ""), if seeks_everywhere { at_heading } else { split_suffix(target) }] {
            let is_a_name = name.contains(|c: char| c.is_alphanumeric() || (seeks_everywhere && !c.is_ascii()));
            let candidates =
                if is_a_name { self.candidates(reader, name.trim()) } else { self.in_vault(reader, name) }?;
            if !candidates.is_empty() {
                return Ok(Some(WikiTarget { candidates, name: name.trim(), suffix }));
            }
        }
        Ok(None)
    }

    /// From the root, else beside the post.
    fn by_data_id(self, reader: &Reader, name: &str) -> Result<Option<Value>> {
        let from_root = lookup(reader, CategoryId::root(self.language), name)?;
        let (None, Some((post, _))) = (&from_root, self.post) else { return Ok(from_root) };
        match reader.ask(question::Post(post, PostField::Category))? {
            Value::Object(Object::Category(beside)) => lookup(reader, beside, name),
            _ => Ok(None),
        }
    }

    /// The post or publishable file that a path leads to from the text's own.
    pub fn beside(self, reader: &Reader, path: &str) -> Result<Option<Value>> {
        let Some(folder) = self.post.map(|(_, file)| parent(file)) else { return Ok(None) };
        match join(folder, path).filter(|source| source.starts_with(DATA_DIR)) {
            Some(source) => linked(reader, self.language, &source),
            None => located(reader, folder, path)?.map_or(Ok(None), |source| linked(reader, self.language, &source)),
        }
    }

    fn anywhere(self, reader: &Reader, name: &str) -> Result<Vec<Value>> {
        if !self.seeks_everywhere {
            return Ok(Vec::new());
        }
        Ok(reader.ask(question::Named(self.language, Name::new(name)))?.to_vec())
    }

    fn in_vault(self, reader: &Reader, name: &str) -> Result<Vec<Value>> {
        let Some((_, file)) = self.post.filter(|_| self.is_in_vault) else { return Ok(Vec::new()) };
        let link = (Name::new(parent(file)), Name::new(name));
        Ok(reader.ask(question::InVault(self.language, link.into()))?.to_vec())
    }

    /// What a Markdown link in a vault leads to, and its `#` with what follows. It needs no extension, and a `?` is a
    /// part of the name.
    pub fn vault_link<'l>(self, reader: &Reader, link: &'l str) -> Result<Option<(Value, &'l str)>> {
        let (typed, fragment) = link.split_at(link.find('#').unwrap_or(link.len()));
        if !self.is_in_vault || typed.is_empty() || is_external(typed) {
            return Ok(None);
        }
        let path = decode_url(typed);
        let found = match self.beside(reader, &path)?.filter(|_| !path.starts_with('/')) {
            Some(beside) => Some(beside),
            None => self.in_vault(reader, &path)?.into_iter().next(),
        };
        Ok(found.map(|found| (found, fragment)))
    }

    /// The posts, files or category that the name in a wiki link could mean, the likeliest first.
    pub fn candidates(self, reader: &Reader, name: &str) -> Result<Vec<Value>> {
        let own = self.in_vault(reader, name)?;
        if !own.is_empty() {
            return Ok(own);
        }
        let exact = self.by_data_id(reader, name)?;
        if !self.seeks_everywhere || exact.as_ref().is_some_and(|found| found.as_post().is_some()) {
            return Ok(exact.into_iter().collect());
        }
        if let Some(file) = self.beside(reader, name)? {
            return Ok(vec![file]);
        }
        let named = self.anywhere(reader, name)?;
        Ok(if named.is_empty() { exact.into_iter().collect() } else { named })
    }

    /// The post or file that a decoded path names among the sources.
    pub fn source_at(self, reader: &Reader, path: &str) -> Result<Option<Value>> {
        match path.strip_prefix('/') {
            Some(inside) => linked(reader, self.language, &[DATA_DIR, inside].concat()),
            None => self.beside(reader, path),
        }
    }

    /// The source at a decoded path, else all that it could name.
    pub fn sources(self, reader: &Reader, path: &str) -> Result<Vec<Value>> {
        if let Some(found) = self.source_at(reader, path)? {
            return Ok(vec![found]);
        }
        let own = self.in_vault(reader, path)?;
        if own.is_empty() { self.sources_named(reader, path) } else { Ok(own) }
    }

    /// Obsidian writes Markdown links too with no more of the path than it takes to tell the file.
    pub fn sources_named(self, reader: &Reader, path: &str) -> Result<Vec<Value>> {
        let is_a_name = path.contains('.') && !path.starts_with(['/', '.']) && !path.ends_with(".html");
        if is_a_name && self.post.is_some() { self.anywhere(reader, path) } else { Ok(Vec::new()) }
    }
}
