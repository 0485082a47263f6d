//! The sources of an old version: what it said then, in the look of today.

use crate::content::{CONFIG_FILE, Config, Content, DATA_DIR};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::Digest;
use crate::output::Stage;
use crate::source::{OUTSIDE, Revision, Source, Taken, extension};

const ROOT_DEFAULTS: &str = "data/_meta.yml";

fn taken(path: &str) -> Taken {
    let is_in = |folders: &[&str]| folders.iter().any(|folder| path.starts_with(folder));
    let is_look = is_in(&["templates/", "themes/", "strings/", "assets/favicon."])
        || matches!(&*extension(path), "css" | "scss" | "sass" | "js" | "mjs" | "rhai");
    match path {
        _ if is_in(&[DATA_DIR, OUTSIDE]) => Taken::Past,
        _ if is_look || path == CONFIG_FILE => Taken::Present,
        _ => Taken::PastElsePresent,
    }
}

/// Stands for all that an old version may take from today.
pub fn digest_of_look(Content { source, .. }: &Content) -> Result<Digest> {
    let mut files =
        source.under("").iter().filter(|file| taken(&file.path) != Taken::Past || *file.path == *ROOT_DEFAULTS);
    files.try_fold(Digest::ABSENT, |all, file| Ok(all.with(file.path.digest()).with(source.digest(file)?)))
}

/// The files that differ from today's are put in `scratch`.
pub fn read(today: &Content, revision: &Revision, scratch: &Stage, base_url: Option<&str>) -> Result<(Source, Config)> {
    let past = today.source.pages_at(revision, &scratch.dir)?.filter(|past| !past.under(DATA_DIR).is_empty());
    let past = past.ok_or_else(|| {
        let fault = Diagnostic::new(format!("{} has no pages where this site has them", revision.name));
        fault.at(today.config.place_of("versions")).help("leave it out, or narrow the pattern")
    })?;
    let keys = Config::keys_for_texts(&past)?;
    // One that was written for another generator cannot be edited, so today's defaults say how to read it.
    let is_older_than_the_site = past.file(CONFIG_FILE).is_none();
    let source = past.mixed_with(&today.source, |path| match path {
        ROOT_DEFAULTS if is_older_than_the_site => Taken::PastElsePresent,
        _ => taken(path),
    });
    let config = Config::load_with(&source, base_url, keys)?;
    Ok((source, config))
}
