//! The post that `parent` in a header names.

use std::cell::LazyCell;

use super::ids::{LanguageId, PostId};
use super::post::Post;
use super::typed_header::place_of;
use crate::diagnostic::Diagnostic;
use crate::digest::HashMap;
use crate::source::{Source, nfc};

/// Finding the names near a mistyped one takes a pass over all posts.
const MOST_SUGGESTED: usize = 10;

/// The parent of each post that has one, by its data id or else its title, and a warning for each that is not found.
/// A wiki link is followed only when it is asked for.
pub fn parents_in(
    posts: &[Post],
    exists: impl Fn(PostId) -> bool,
    near_names: impl Fn(&str) -> Option<String>,
    source: &Source,
) -> (HashMap<PostId, PostId>, Vec<Diagnostic>) {
    let listed = || posts.iter().rev().filter(|post| post.is_listed());
    let by_title =
        LazyCell::new(|| HashMap::from_iter(listed().map(|post| ((post.language, &*post.title), post.id()))));
    let (mut parents, mut warnings) = (HashMap::default(), Vec::new());
    for post in posts {
        let Some(typed) = post.text("parent").filter(|typed| !typed.starts_with("[[")) else { continue };
        let name = nfc(typed.trim_matches('/'));
        let by_id = |id: String| {
            [post.language, LanguageId::DEFAULT].into_iter().map(|it| PostId::named(it, &id)).find(|&id| exists(id))
        };
        let namesake = || by_title.get(&(post.language, typed)).copied().filter(|&it| it != post.id());
        match by_id(name.to_string()).or_else(|| by_id(format!("{name}/index"))).or_else(namesake) {
            Some(parent) => _ = parents.insert(post.id(), parent),
            None if post.markdown.is_in_vault => {}
            None => {
                let near = (warnings.len() < MOST_SUGGESTED).then(|| near_names(&name)).flatten();
                let warning = Diagnostic::new(format!("`parent` is passed over, since no post is named `{name}`"));
                let warning = warning.maybe_help(near).help("give the data id or the title of a post");
                warnings.push(warning.at(place_of(source, &post.path, "parent")));
            }
        }
    }
    (parents, warnings)
}
