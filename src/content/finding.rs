//! From a name or a file to the post in a reader's language.

use super::category::Category;
use super::ids::{CategoryId, LanguageId, PostId};
use super::loaded::Content;
use super::post::Post;
use crate::source::{extension, parent, stem};

/// The post's version in this language, else in the default one, else the post itself.
pub fn for_reader<'a>(content: &'a Content, post: &'a Post, language: LanguageId) -> &'a Post {
    let version = |language| content.tree.version(post, language);
    version(language).or_else(|| version(LanguageId::DEFAULT)).unwrap_or(post)
}

/// The language that a name like `walk.de` or `walk.de.md` asks for, and the name without it.
pub fn named_language(content: &Content, typed: &str) -> Option<(LanguageId, String)> {
    let languages = &content.config.languages;
    let is_file = languages.are_several() && content.config.content_type(&extension(typed)).is_some();
    let (start, ending) = typed.split_at(typed.rfind('.').filter(|_| is_file).unwrap_or(typed.len()));
    let (name, language) = languages.split_suffix(start);
    Some((language?, [name, ending].concat()))
}

/// The post that has this data id, or this path in `data/`.
pub fn post_named<'a>(content: &'a Content, language: LanguageId, path: &str) -> Option<&'a Post> {
    let tree = &content.tree;
    tree.post(PostId::named(language, path)).or_else(|| match named_language(content, path) {
        Some((named, plain)) => {
            tree.post_at(path).or_else(|| post_named(content, named, &plain).filter(|post| post.language == named))
        }
        None => Some(for_reader(content, tree.post_at(path)?, language)),
    })
}

/// The post that a link to a file under `_src` leads to.
pub fn post_linked<'a>(content: &'a Content, language: LanguageId, path: &str) -> Option<&'a Post> {
    let in_file = |path: &str| content.tree.post(content.tree.post_in(path)?);
    if let Some((named, plain)) = named_language(content, path) {
        return in_file(path).or_else(|| content.tree.version(in_file(&plain)?, named));
    }
    // A translation may be there without its original.
    let translation = || {
        let languages = Some(&content.config.languages).filter(|languages| languages.are_several())?;
        in_file(&format!("{}/{}.{}.{}", parent(path), stem(path), languages.get(language).ok()?.code, extension(path)))
    };
    in_file(path).map(|post| for_reader(content, post, language)).or_else(translation)
}

/// A post's other versions, in the order of the languages.
pub fn translations<'a>(content: &'a Content, post: &'a Post) -> impl Iterator<Item = PostId> + 'a {
    let others = content.config.languages.all().iter().filter(|language| language.id != post.language);
    others.filter_map(|language| Some(content.tree.version(post, language.id)?.id()))
}

/// The same folder in each other language that lists it.
pub fn counterparts<'a>(content: &'a Content, category: &'a Category) -> impl Iterator<Item = CategoryId> + 'a {
    let others = content.config.languages.all().iter().filter(|language| language.id != category.language);
    let ids = others.map(|language| CategoryId::named(language.id, &category.data_id));
    ids.filter(|&id| content.tree.category(id).is_some_and(|other| other.is_listed))
}
