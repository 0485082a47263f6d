//! What a site in several languages may have been meant to do otherwise.

use super::config::Config;
use super::ids::LanguageId;
use super::post::{DATA_DIR, Post};
use super::shown::Shown;
use super::versions::Versions;
use crate::diagnostic::Diagnostic;
use crate::digest::HashMap;

/// As other generators keep translations. Its pages would stand among that language's own.
fn folders_named_like_a_language(config: &Config, posts: &[Post]) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for language in &config.languages.all()[1..] {
        let folder = [DATA_DIR, &language.folder].concat();
        let is_inside = |post: &&Post| post.path.get(..folder.len()).is_some_and(|it| it.eq_ignore_ascii_case(&folder));
        warnings.extend(posts.iter().filter(is_inside).find(|post| post.language == LanguageId::DEFAULT).map(|post| {
            let code = &language.code;
            Diagnostic::new(format!("a folder named `{code}` does not put its posts in that language"))
                .in_file(post.path.shown())
                .help(format!("keep a translation beside its original, as NAME.{code}.md, or rename the folder"))
        }));
    }
    warnings
}

fn translations_out_early(posts: &[Post], shown: Shown) -> Vec<Diagnostic> {
    let is_held = |post: &Post| (post.is_draft && !shown.drafts) || shown.is_too_early_for(post);
    let is_original = |post: &&Post| post.language == LanguageId::DEFAULT;
    let held: HashMap<_, _> =
        posts.iter().filter(is_original).filter(|post| is_held(post)).map(|it| (it.id(), it)).collect();
    if held.is_empty() {
        return Vec::new();
    }
    let versions = Versions::new(posts);
    let warning = |post: &Post| {
        let original = held.get(&versions.in_language(post.id(), LanguageId::DEFAULT)?)?;
        let is_meant = if original.is_draft { post.meta.contains_key("draft") } else { post.date.is_some() };
        let key = if original.is_draft { "draft" } else { "date" };
        (!is_meant).then(|| {
            Diagnostic::new(format!("this translation is published, but {} is not yet", original.path.shown()))
                .in_file(post.path.shown())
                .help(format!("give it a `{key}:` of its own"))
        })
    };
    posts.iter().filter(|post| !is_original(post) && !is_held(post)).filter_map(warning).collect()
}

/// `posts` still has those that `shown` leaves out.
pub fn language_slips(config: &Config, posts: &[Post], shown: Shown) -> Vec<Diagnostic> {
    if !config.languages.are_several() {
        return Vec::new();
    }
    [folders_named_like_a_language(config, posts), translations_out_early(posts, shown)].concat()
}
