//! Makes posts of the headers, on all cores.

use rayon::prelude::*;

use super::category::Category;
use super::config::Config;
use super::head::Head;
use super::header_cache::{HeaderCache, head_of};
use super::ids::LanguageId;
use super::outlines::Outlines;
use super::post::{Location, Post, language_of};
use super::tags::tags_in_body;
use super::titles::title_in_body;
use super::typed_header::place_of;
use super::visibility::Verdicts;
use crate::diagnostic::{Diagnostic, Faults, Origin, Result};
use crate::formats::{Data, DataMap, Date, Document, rank_as_revision};
use crate::source::{Source, SourceFile};

/// All posts, and the warnings about their headers.
pub struct LoadedPosts {
    pub posts: Vec<Post>,
    pub warnings: Vec<Diagnostic>,
}

/// A note's properties are its writer's own, whatever they mean here. So those that cannot be used are passed over.
fn note_with_usable_keys(
    head: &Head,
    make: impl Fn(&Head) -> Result<Post>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Post> {
    let with_keys = |keys: DataMap| Head { document: Document { meta: keys.into(), ..head.document }, ..head.clone() };
    make(&with_keys(DataMap::default()))?;
    let mut keys = DataMap::clone(&head.document.meta);
    keys.retain(|key, value| {
        let Err(fault) = make(&with_keys(DataMap::from_iter([(key.clone(), value.clone())]))) else { return true };
        let message = format!("this property is passed over: {}", fault.message());
        warnings.push(fault.reworded(message));
        false
    });
    make(&with_keys(keys))
}

/// The key that stands for `updated_date`, and its date. A site may mean something else by it, so a fault stops nothing.
fn revision_of<'p>(post: &'p Post, config: &Config) -> Option<(&'p str, Result<Date>)> {
    let typed_date = |value: &'p Data| {
        // Docusaurus has a map there.
        let text = value.as_map().map_or(Some(value), |map| map.get("date"))?.as_str()?;
        Some(text.trim_matches(['[', ']'])).filter(|text| text.contains(|c: char| c.is_ascii_digit()))
    };
    let given = post.meta.iter().filter_map(|(key, value)| Some((rank_as_revision(key)?, &**key, typed_date(value)?)));
    let (_, key, typed) = given.min().filter(|_| post.text("updated_date").is_none())?;
    Some((key, Date::parse(typed, &config.zone)))
}

fn read_post(
    at: &Location,
    head: &Head,
    home: &Category,
    source: &Source,
    config: &Config,
    outlines: &Outlines,
) -> Result<(Post, Vec<Diagnostic>)> {
    let placed = |(line, warning): &(usize, Diagnostic)| {
        let text = source.file(at.path).and_then(|file| source.text(file).ok()).unwrap_or_default();
        warning.clone().at(Origin { file: &at.path.shown(), text: &text }.line(*line))
    };
    let mut warnings: Vec<_> = head.warnings.iter().map(placed).collect();
    let make = |head: &Head| Post::new(at, head, &home.defaults, home.is_in_vault, config, source);
    let mut post = match make(head) {
        Err(_) if home.is_in_vault => note_with_usable_keys(head, make, &mut warnings),
        made => made,
    }?;
    if post.meta.get("template").is_some_and(|given| !given.is_none() && given.to_flag().is_none()) {
        let warning = Diagnostic::new("`template` is passed over, since here it is a switch for Jinja in the text");
        let help = "to choose this page's template, write `layout:`; else remove it, or write true or false";
        warnings.push(warning.help(help).at(place_of(source, at.path, "template")));
    }
    match revision_of(&post, config) {
        Some((_, Ok(date))) => post.updated_date = Some(date).max(post.date),
        Some((key, Err(fault))) => {
            let message = format!("`{key}` is not taken for the day of a revision: {}", fault.message());
            warnings.push(fault.reworded(message).at(place_of(source, at.path, key)));
        }
        None => {}
    }
    post.title_in_body = title_in_body(&post, outlines, source, config)?;
    post.tags_in_body = tags_in_body(&post, outlines, source, config)?;
    post.title = post.title_in_body.clone().unwrap_or(post.title);
    Ok((post, warnings))
}

/// Makes a post of each file that was found. `headers` has those of all that were `found`.
pub fn read_posts<'a>(
    source: &Source,
    config: &Config,
    found: &[(&SourceFile, Location)],
    home_of: impl Fn(&Location, LanguageId) -> &'a Category + Sync,
    verdicts: &Verdicts,
    headers: &HeaderCache,
) -> Result<LoadedPosts, Faults> {
    let read_one = |(file, at): &(&SourceFile, Location)| {
        let head = head_of(source, file, headers)?;
        let home = home_of(at, language_of(&head.document.meta, at.language, config));
        Some(read_post(at, head, home, source, config, &headers.outlines))
    };
    let results: Vec<_> = found.par_iter().map(read_one).collect();
    let mut read = LoadedPosts { posts: Vec::with_capacity(found.len()), warnings: Vec::new() };
    let mut faults = Vec::new();
    for result in results.into_iter().flatten() {
        match result {
            Ok((post, warnings)) => {
                read.warnings.extend(warnings);
                read.posts.push(Post { visibility: verdicts.of_post(&post.path), ..post });
            }
            Err(fault) => faults.push(fault),
        }
    }
    Faults::check(faults).map(|()| read)
}
