//! Makes posts of the headers, on all cores.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::category::Category;
use super::config::Config;
use super::head::{HeaderCache, head_of};
use super::ids::LanguageId;
use super::post::{Location, Post, language_of};
use super::visibility::Verdicts;
use crate::diagnostic::{Diagnostic, Faults, Kind};
use crate::source::{Source, SourceFile, SourcePath};

/// The posts that could be read, and what was wrong with the others.
#[derive(Default)]
pub struct LoadedPosts {
    pub posts: Vec<Post>,
    pub warnings: Vec<Diagnostic>,
    /// The notes of a vault that cannot be loaded, as its templates often cannot.
    pub unfit: BTreeMap<SourcePath, Diagnostic>,
}

fn stray_header(post: &Post) -> Diagnostic {
    Diagnostic::new("this post opens with lines that look like a header, but are shown as text")
        .in_file(post.path.shown())
        .help("put a header at the very top, between two lines of ---")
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
        let post = Post::new(at, head, &home.defaults, home.is_in_vault, config, source);
        Some((post.map_err(|fault| (file.path.clone(), fault, home.is_in_vault)), head.has_stray_header))
    };
    let results: Vec<_> = found.par_iter().map(read_one).collect();
    let mut read = LoadedPosts { posts: Vec::with_capacity(found.len()), ..LoadedPosts::default() };
    let mut faults = Vec::new();
    for (result, has_stray_header) in results.into_iter().flatten() {
        match result {
            Ok(post) => {
                read.warnings.extend(has_stray_header.then(|| stray_header(&post)));
                read.posts.push(Post { visibility: verdicts.of_post(&post.path), ..post });
            }
            Err((path, fault, true)) if fault.kind() == Kind::Plain => _ = read.unfit.insert(path, fault),
            Err((_, fault, _)) => faults.push(fault),
        }
    }
    Faults::check(faults).map(|()| read)
}
