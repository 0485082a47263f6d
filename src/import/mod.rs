//! `plainsite import`: another site's content, copied into this one.
//!
//! A reader for each program returns its `OldContent`. `writing` finds it names and URLs that the new site leaves free,
//! and routes that keep the old ones. Nothing is written until all of that is decided.

mod body;
mod extra_file;
mod findings;
mod formulas;
mod generator;
mod header;
mod hexo;
mod hidden_text;
mod hiding_tags;
mod hugo;
mod jekyll;
mod keys;
mod lenient;
mod manuals;
mod markdown;
mod named_files;
mod names;
mod new_site;
mod old_content;
mod old_lists;
mod old_pattern;
mod old_site;
mod original;
mod path_patterns;
mod reading;
mod ruby;
mod sass;
mod settings;
mod shortcodes;
mod snippets;
mod verify;
mod visibility;
mod wordpress;
mod writing;
mod zola;

use std::path::Path;

use crate::diagnostic::{Diagnostic, Faults};
pub use generator::Generator;
use new_site::NewSite;
use verify::PublishedUrls;
use writing::Arrangement;

/// What the command line asks of an import.
pub struct Request<'a> {
    pub kind: Generator,
    pub source: &'a Path,
    /// The old site as built, or its sitemap.
    pub verify: Option<&'a Path>,
    /// Whether to name every file, and every place that needs attention.
    pub is_verbose: bool,
}

/// What an import has to say.
pub struct Imported {
    /// What was done, and what verifying found.
    pub lines: Vec<String>,
    /// What needs attention, the most important first.
    pub report: Vec<String>,
    /// Why the old site's URLs are not all known to be kept.
    pub loss: Option<Diagnostic>,
}

/// Reads the old site, and writes its content into the site at `root`.
pub fn import(root: &Path, Request { kind, source, verify, is_verbose }: Request) -> Result<Imported, Faults> {
    let new_site = NewSite::read(root)?;
    let root = &new_site.root.clone();
    kind.check(source)?;
    let mut old_urls = verify.map(PublishedUrls::read).transpose()?;
    if let (Generator::Mkdocs | Generator::Mdbook, Some(PublishedUrls::Files(paths))) = (kind, &mut old_urls) {
        paths.retain(|path| !manuals::is_of_theme(path));
    }
    let mut arrangement = arrange(kind, source, new_site)?;
    let mut lines = writing::carry_out(root, &arrangement, is_verbose)?;
    writing::note_objections(root, &mut arrangement);
    let mut loss = None;
    if let Some(old_urls) = old_urls {
        let comparison = old_urls.compare(root, is_verbose);
        lines.extend(comparison.lines);
        loss = comparison.loss;
    }
    Ok(Imported { lines, report: arrangement.findings.report(is_verbose), loss })
}

fn arrange(kind: Generator, source: &Path, mut new_site: NewSite) -> Result<Arrangement, Faults> {
    let old_content = match kind {
        Generator::Hugo => hugo::read(source, &new_site),
        Generator::Zola => zola::read(source, &new_site),
        Generator::Hexo => hexo::read(source, &new_site),
        Generator::Jekyll => jekyll::read(source, &new_site),
        Generator::Wordpress => wordpress::read(source),
        Generator::Plainsite => ruby::read(source, &new_site),
        Generator::Mkdocs => return Ok(manuals::arrange(manuals::read_mkdocs(source, &new_site)?, new_site)?),
        Generator::Mdbook => return Ok(manuals::arrange(manuals::read_mdbook(source, &new_site)?, new_site)?),
    }?;
    writing::reserve_routed(&mut new_site);
    Ok(Arrangement::of(old_content, new_site)?)
}
