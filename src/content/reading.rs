//! Reads the headers of all posts, on all cores.

use std::borrow::Cow;

use rayon::prelude::*;

use super::category::Category;
use super::config::Config;
use super::head::{Head, HeaderCache, head_key};
use super::ids::LanguageId;
use super::post::{Location, Post, language_of};
use crate::diagnostic::{Diagnostic, Faults, Kind, Result};
use crate::source::{Source, SourceFile};

#[derive(Default)]
pub struct LoadedPosts {
    pub posts: Vec<Post>,
    pub warnings: Vec<Diagnostic>,
    /// Those of the posts that had to be left out.
    pub closed_folders: Vec<String>,
}

fn stray_header(post: &Post) -> Diagnostic {
    Diagnostic::new("this post opens with lines that look like a header, but are shown as text")
        .in_file(post.path.shown())
        .help("put a header at the very top, between two lines of ---")
}

fn read_head(source: &Source, file: &SourceFile, earlier: &HeaderCache) -> Result<Head> {
    let text = source.text(file)?;
    let head = Head::of(file, &text)?;
    // A file that was only touched has its body rendered already.
    if !earlier.contains_key(&head_key(source, source.digest(file)?)) {
        source.keep_text(file, text);
    }
    Ok(head)
}

/// `faults` are those found so far. Adds to `headers` those that it had to parse.
pub fn read_posts<'a>(
    source: &Source,
    config: &Config,
    found: &[(&SourceFile, Location)],
    home_of: impl Fn(&Location, LanguageId) -> &'a Category + Sync,
    mut faults: Vec<Diagnostic>,
    headers: &mut HeaderCache,
) -> Result<LoadedPosts, Faults> {
    let read_one = |(file, at): &(&SourceFile, Location)| {
        let head = match file.known_digest().and_then(|digest| headers.get(&head_key(source, digest))) {
            Some(head) => Cow::Borrowed(head),
            None => Cow::Owned(read_head(source, file, headers)?),
        };
        let home = home_of(at, language_of(&head.document.meta, at, config));
        let post = Post::new(at, &head, &home.defaults, home.is_in_vault, config, source)?;
        let warning = head.has_stray_header.then(|| stray_header(&post));
        let new_head = match head {
            Cow::Owned(head) => Some(Box::new((head_key(source, source.digest(file)?), head))),
            Cow::Borrowed(_) => None,
        };
        Ok((post, warning, new_head))
    };
    let results: Vec<Result<_>> = found.par_iter().map(read_one).collect();
    let mut read = LoadedPosts { posts: Vec::with_capacity(found.len()), ..LoadedPosts::default() };
    for (result, (_, at)) in results.into_iter().zip(found) {
        match result {
            Ok((post, warning, new_head)) => {
                read.warnings.extend(warning);
                read.posts.push(post);
                headers.extend(new_head.map(|pair| *pair));
            }
            // A vault's templates have placeholders where a date should be.
            Err(fault)
                if home_of(at, at.language.unwrap_or(LanguageId::DEFAULT)).is_in_vault
                    && fault.kind() == Kind::Plain =>
            {
                let message = format!("this note is left out: {}", fault.message());
                read.warnings.push(fault.reworded(message));
                read.closed_folders.extend(at.folder.map(str::to_owned));
            }
            Err(fault) => faults.push(fault),
        }
    }
    Faults::check(faults).map(|()| read)
}
