//! The tree of template names: the site's over its theme's over the built-in ones.
//!
//! Jinja knows a template by the name of its file, such as `_src/templates/post.html`.

use std::sync::Arc;

use super::Renderer;
use super::built_in::{BUILT_IN, built_in};
use super::layout::{self, ROOT_BLOCK};
use crate::diagnostic::{Diagnostic, Origin, Result, did_you_mean};
use crate::digest::{Digest, Name};
use crate::ledger::{self, Topic};
use crate::source::{SOURCE_DIR, below_source, join, parent};

const BUILT_IN_FOLDER: &str = "plainsite/";

pub struct Template {
    /// What Jinja compiles; each line is where it is in the file.
    pub source: String,
    /// The block that a child's `content` goes into.
    pub content_block: String,
    warnings: Vec<Diagnostic>,
    /// Names that were tried to see whether a header's `layout` needs `.html`.
    tried: Vec<String>,
}

#[derive(Clone)]
pub struct Resolved {
    from: Name,
    pub file: Option<Arc<str>>,
    pub answer: Digest,
}

impl Renderer {
    /// From the top one down; each ends in a slash.
    fn layers(&self) -> Vec<String> {
        let theme = self.site.config.text("theme").map(|theme| format!("{SOURCE_DIR}/themes/{theme}/templates/"));
        [Some(format!("{SOURCE_DIR}/templates/")), theme, Some(BUILT_IN_FOLDER.to_owned())]
            .into_iter()
            .flatten()
            .collect()
    }

    /// What a route would call the template in this file.
    pub fn template_name<'a>(&self, file: &'a str) -> &'a str {
        self.layers().iter().find_map(|folder| file.strip_prefix(folder)).unwrap_or(file)
    }

    fn template_digest(&self, file: &str) -> Result<Digest> {
        match below_source(file) {
            Some(path) => self.site.source.text_digest(path),
            None => Ok(file.strip_prefix(BUILT_IN_FOLDER).and_then(built_in).map_or(Digest::ABSENT, Digest::of)),
        }
    }

    /// The text of a template, post or snippet.
    pub(super) fn text_of(&self, file: &str) -> Result<String> {
        match below_source(file) {
            Some(path) => self.site.source.text(self.site.source.require(path)?),
            None => Ok(file.strip_prefix(BUILT_IN_FOLDER).and_then(built_in).unwrap_or("").to_owned()),
        }
    }

    /// `from` is the file that asks, or empty for a route.
    pub(super) fn resolve_template(&self, from: &str, name: &str) -> Result<Resolved> {
        self.template_names.get_or_try(Digest::of(from).and(name), || {
            let layers = self.layers();
            let own = layers.iter().enumerate().find_map(|(layer, folder)| Some((layer, from.strip_prefix(folder)?)));
            let [beside, at_root] = [own.map_or("", |(_, own)| parent(own)), ""].map(|folder| join(folder, name));
            let is_own = |sought: &String| own.is_some_and(|(_, own)| own == sought);
            let others = [beside.clone(), at_root.clone()].into_iter().flatten().filter(|sought| !is_own(sought));
            let mut files: Vec<_> =
                others.flat_map(|sought| layers.iter().map(move |folder| format!("{folder}{sought}"))).collect();
            // A template that names itself means the one that it hides.
            if let Some((layer, own)) = own.filter(|_| beside.iter().chain(&at_root).any(is_own)) {
                files.extend(layers[layer + 1..].iter().map(|folder| format!("{folder}{own}")));
            }
            if let Some(built_in) = at_root.filter(|name| name.starts_with(BUILT_IN_FOLDER)) {
                files = vec![built_in];
            }
            for file in files {
                let digest = self.template_digest(&file)?;
                if digest != Digest::ABSENT {
                    return Ok(Resolved { from: Name::new(from), answer: digest.and(&file), file: Some(file.into()) });
                }
            }
            Ok(Resolved { from: Name::new(from), file: None, answer: Digest::ABSENT })
        })
    }

    /// Resolves a name as a recorded read.
    pub(super) fn find_template(&self, from: &str, name: &str) -> Result<Option<Arc<str>>> {
        let Resolved { from, file, answer } = self.resolve_template(from, name)?;
        ledger::record(Topic::Template, &from, name, answer);
        // If it cannot be loaded, Jinja's own attempt reports that.
        if let Some(template) = file.as_ref().and_then(|file| self.template(file).ok()) {
            template.warnings.iter().cloned().for_each(ledger::warn);
            for name in &template.tried {
                let tried = self.resolve_template(file.as_deref().unwrap_or(""), name)?;
                ledger::record(Topic::Template, &tried.from, name, tried.answer);
            }
        }
        Ok(file)
    }

    pub(super) fn no_such_template(&self, name: &str) -> Diagnostic {
        let layers = self.layers();
        let own = layers
            .iter()
            .filter_map(|folder| below_source(folder))
            .flat_map(|folder| self.site.source.under(folder).iter().map(|file| &file.path[folder.len()..]));
        Diagnostic::new(format!("there is no template `{name}`"))
            .maybe_help(did_you_mean(name, own.chain(BUILT_IN.map(|(name, _)| name))))
            .help(format!("create {SOURCE_DIR}/templates/{}", name.trim_start_matches('/')))
    }

    pub(super) fn template(&self, file: &str) -> Result<Arc<Template>> {
        self.template_below(file, &[])
    }

    /// `children` are the templates that led here by extending one another.
    fn template_below(&self, file: &str, children: &[&str]) -> Result<Arc<Template>> {
        self.templates.get_or_try(Digest::of(file), || {
            let chain = [children, &[file]].concat();
            if children.contains(&file) {
                let fault = Diagnostic::new(format!("layouts make a cycle: {}", chain.join(" → ")));
                return Err(fault.in_file(file).help("let one of them extend nothing"));
            }
            let text = self.text_of(file)?;
            let block_of_parent = |name: &str| match self.resolve_template(file, name)?.file {
                Some(parent) => Ok(self.template_below(&parent, &chain)?.content_block.clone()),
                None => Ok(ROOT_BLOCK.to_owned()),
            };
            let mut tried = Vec::new();
            let exists = |name: &str| {
                tried.push(name.to_owned());
                self.resolve_template(file, name).is_ok_and(|resolved| resolved.file.is_some())
            };
            let mut warnings = Vec::new();
            let (source, content_block) =
                layout::prepare(Origin { file, text: &text }, exists, block_of_parent, &mut warnings)?;
            Ok(Arc::new(Template { source, content_block, warnings, tried }))
        })
    }
}
