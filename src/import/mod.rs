//! `plainsite import`: another site's content, copied into this one.
//!
//! A reader for each kind of site returns its `OldContent`. `arrangement` finds it names and URLs that the
//! new site leaves free, and nothing is written until all of that is decided.

mod arrangement;
mod body;
mod header;
mod jekyll;
mod names;
mod new_site;
mod old_content;
mod old_site;
mod original;
mod routed;
mod ruby;
mod sass;
mod settings;
mod wordpress;
mod write;

use std::path::Path;

use crate::diagnostic::{Diagnostic, Faults, distinct};
use arrangement::Arrangement;
use new_site::NewSite;

/// The program that made the old site.
#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Kind {
    /// The Ruby gem: the folder that holds _src
    Plainsite,
    /// The folder that holds _config.yml and _posts
    Jekyll,
    /// The XML file from Tools > Export
    Wordpress,
}

pub struct Imported {
    /// What was done, a line for each thing.
    pub lines: Vec<String>,
    /// What could not be translated, in order of file and line.
    pub warnings: Vec<Diagnostic>,
}

pub fn import(root: &Path, kind: Kind, source: &Path) -> Result<Imported, Faults> {
    let mut new_site = NewSite::read(root)?;
    let root = &new_site.root.clone();
    let old_content = match kind {
        Kind::Plainsite => ruby::read(source, &new_site),
        Kind::Jekyll => jekyll::read(source, &new_site),
        Kind::Wordpress => wordpress::read(source),
    }?;
    // Routes that fail now may be waiting for the very posts that are about to come.
    for output in routed::firm_outputs(root).unwrap_or_default() {
        new_site.reserve(&output.path, output.source.as_deref());
    }
    let arrangement = Arrangement::of(old_content, new_site)?;
    let lines = write::carry_out(root, &arrangement)?;
    let objections = routed::objections(root, &arrangement);
    let mut warnings = distinct(arrangement.warnings);
    warnings.sort_by_cached_key(file_and_line);
    warnings.extend(objections);
    Ok(Imported { lines, warnings })
}

fn file_and_line(warning: &Diagnostic) -> (Option<String>, Option<usize>) {
    let text = warning.to_string();
    let mut parts = text.split(':');
    let file = parts.next().map(str::to_owned);
    let line = parts.next().and_then(|line| line.parse().ok());
    (file, line)
}
