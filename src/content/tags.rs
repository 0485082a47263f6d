//! A post's tags: those of its header, and the `#tags` in its text.

use std::sync::Arc;

use super::config::Config;
use super::outlines::Outlines;
use super::output_path::folded;
use super::post::Post;
use crate::diagnostic::Result;
use crate::digest::HashSet;
use crate::formats::Data;
use crate::source::{Source, folders_above};

/// Only a post that has such tags turned on is read for them.
pub fn tags_in_body(post: &Post, outlines: &Outlines, source: &Source, config: &Config) -> Result<Box<[Arc<str>]>> {
    let outline = post.markdown.hashtags.then(|| outlines.get(post, source, config)).transpose()?;
    Ok(outline.iter().flat_map(|outline| &outline.tags).map(|tag| tag.as_str().into()).collect())
}

/// Each once, in any letter case.
fn distinct(mut tags: Vec<Arc<str>>) -> Vec<Arc<str>> {
    let mut seen = HashSet::default();
    tags.retain(|tag| !tag.is_empty() && seen.insert(folded(tag)));
    tags
}

/// A post's tags, and after `inbox/to-read` also `inbox`, which lists the post too.
pub fn with_parents(post: &Post) -> Vec<Arc<str>> {
    let own = post.tags();
    if !post.markdown.hashtags {
        return own;
    }
    let parents: Vec<_> = own.iter().flat_map(|tag| folders_above(tag)).map(Arc::from).collect();
    distinct([own, parents].concat())
}

impl Post {
    /// `tags` and `tag`, each a list or a line with commas, and then those in its text.
    pub fn tags(&self) -> Vec<Arc<str>> {
        // Where tags are words with a sign, the sign is no part of one, and a space ends it.
        let are_words = self.markdown.hashtags;
        let mut tags = Vec::<Arc<str>>::new();
        let mut add = |typed: &str| match typed.trim() {
            signed if are_words && signed.starts_with('#') => {
                tags.extend(signed.split_whitespace().map(|tag| tag.trim_start_matches('#').into()))
            }
            tag => tags.push(tag.into()),
        };
        for given in ["tags", "tag"].iter().filter_map(|key| self.meta.get(*key)) {
            match given {
                Data::Text(line) if are_words && !line.contains([',', '，']) => {
                    line.split_whitespace().for_each(&mut add)
                }
                Data::Text(line) => line.split([',', '，']).for_each(&mut add),
                other => other.items().iter().filter_map(Data::to_text).for_each(|tag| add(&tag)),
            }
        }
        tags.extend_from_slice(&self.tags_in_body);
        distinct(tags)
    }
}
