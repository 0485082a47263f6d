//! `plainsite import`: another site's content, copied into this one.
//!
//! A reader for each kind of site makes a `Haul`. `arrangement` finds it names and URLs that the
//! present site leaves free, and nothing is written until all of that is decided.

mod arrangement;
mod body;
mod haul;
mod header;
mod jekyll;
mod names;
mod old_site;
mod present;
mod routed;
mod ruby;
mod sass;
mod settings;
mod wordpress;
mod write;

use std::path::Path;

use crate::diagnostic::{Diagnostic, Faults, distinct};
use arrangement::Arrangement;
use present::Present;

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
    let mut present = Present::read(root)?;
    let root = &present.root.clone();
    let haul = match kind {
        Kind::Plainsite => ruby::read(source, &present),
        Kind::Jekyll => jekyll::read(source, &present),
        Kind::Wordpress => wordpress::read(source),
    }?;
    // Routes that fail now may be waiting for the very posts that are about to come.
    present.reserve(routed::firm_outputs(root).unwrap_or_default());
    let arrangement = Arrangement::of(haul, present)?;
    let lines = write::carry_out(root, &arrangement)?;
    let objections = routed::objections(root, &arrangement);
    let mut warnings = distinct(arrangement.warnings);
    warnings.sort_by_cached_key(|warning| {
        let text = warning.to_string();
        let mut place = text.split(':');
        (place.next().map(str::to_owned), place.next().and_then(|line| line.parse::<usize>().ok()))
    });
    warnings.extend(objections);
    Ok(Imported { lines, warnings })
}
