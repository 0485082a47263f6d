//! Answers about languages, translations and phrases.

use std::sync::Arc;

use super::placements::{Placed, Placements};
use crate::content::{CategoryId, Content, Language, LanguageId, OutputPath, Post, PostId, phrases_of};
use crate::diagnostic::{Result, did_you_mean};
use crate::digest::{Digest, Memo};
use crate::formats::DataMap;
use crate::locale::LanguageCode;
use crate::query::field_names::LanguageField;
use crate::query::value::{Object, Value};

/// What templates see in a built-in field of a language.
pub fn language_field(content: &Content, language: &Language, field: LanguageField) -> Value {
    let base = &content.config.url;
    match field {
        LanguageField::Code => (*language.code).into(),
        LanguageField::Name => language.name.clone().into(),
        LanguageField::Dir => language.code.direction().into(),
        LanguageField::IsDefault => (language.id == LanguageId::DEFAULT).into(),
        LanguageField::Url => base.of(&language.folder).into(),
        LanguageField::Permalink => base.absolute(&base.of(&language.folder)).into(),
        LanguageField::Data => CategoryId::root(language.id).into(),
        LanguageField::Config => Object::Config(language.id).into(),
    }
}

/// On a site with several languages, everything has a `lang`.
fn key_or_lang(content: &Content, keys: &DataMap, language: LanguageId, key: &str) -> Result<Option<Value>> {
    let languages = &content.config.languages;
    Ok(match keys.get(key) {
        None if key == "lang" && languages.are_several() => Some((*languages.get(language)?.code).into()),
        own => own.map(Value::from),
    })
}

/// What a post's header, or its folders' defaults, have under a key.
pub fn header_key(content: &Content, post: &Post, key: &str) -> Result<Option<Value>> {
    key_or_lang(content, &post.meta, post.language, key)
}

/// What a category's description has under a key.
pub fn meta_key(content: &Content, id: CategoryId, key: &str) -> Result<Option<Value>> {
    let category = content.category(id)?;
    key_or_lang(content, &category.meta, category.language, key)
}

/// Where another language has the same page: at the same path in its folder, else as the page of the same category.
fn counterpart<'p>(
    content: &Content,
    placements: &'p Placements,
    placed: &Placed,
    language: &Language,
) -> Result<Option<&'p OutputPath>> {
    let inner =
        placed.path.strip_prefix(&content.config.languages.get(placed.language)?.folder).unwrap_or(&placed.path);
    let is_its_like = |other: &&Arc<Placed>| {
        let is_of_a_post = other.item.as_post().and_then(|id| content.tree.post(id)).is_some_and(|it| !it.is_index());
        other.language == language.id && other.is_page == placed.is_page && !is_of_a_post
    };
    if let Some(other) = placements.output(Digest::of([&language.folder, inner].concat())).filter(is_its_like) {
        return Ok(Some(&other.path));
    }
    let category = match &placed.item {
        Value::Object(Object::Category(id)) => Some(*id),
        Value::Object(Object::Page(page)) if page.index == 0 => page.pages.list.traits().from.category(),
        _ => None,
    };
    let own_page = |id: CategoryId| placements.category(content.tree.category(id)?);
    let Some(category) = category.filter(|&id| own_page(id) == Some(&placed.path)) else { return Ok(None) };
    Ok(own_page(CategoryId::named(language.id, &content.category(category)?.data_id)))
}

/// The other versions of an output, in the order of the languages: posts, or maps with the same few fields.
pub fn translations_of(content: &Content, placements: &Placements, path: &OutputPath) -> Result<Value> {
    let Some(placed) = placements.output(path.digest()) else { return Ok(Value::None) };
    let post = placed.item.as_post().map(|id| content.post(id)).transpose()?;
    let base = &content.config.url;
    let mut all = Vec::new();
    for language in content.config.languages.all().iter().filter(|language| language.id != placed.language) {
        let version = post.and_then(|post| content.tree.version(post, language.id));
        if let Some(version) = version.filter(|version| placements.post(version.id()).is_some()) {
            all.push(version.id().into());
        } else if post.is_none_or(Post::is_index)
            && let Some(other) = counterpart(content, placements, placed, language)?
        {
            all.push(Value::map([
                ("lang", (*language.code).into()),
                ("language", language.id.into()),
                ("url", base.of(other).into()),
                ("permalink", base.absolute(&base.of(other)).into()),
            ]));
        }
    }
    Ok(all.into_iter().collect::<Value>())
}

/// Each language's phrases, read once a build.
#[derive(Default)]
pub struct Phrases(Memo<Arc<DataMap>>);

impl Phrases {
    fn of(&self, content: &Content, language: &LanguageCode) -> Result<Arc<DataMap>> {
        self.0.get_or_try(language.digest(), || phrases_of(content, language).map(Arc::new))
    }

    /// A phrase in just this language, as text or as a map of plural forms.
    pub fn get(&self, content: &Content, language: &LanguageCode, key: &str) -> Result<Option<Value>> {
        Ok(self.of(content, language)?.get(key).map(Value::from))
    }

    /// The words that suggest which phrase a mistyped key could have meant.
    pub fn near(&self, content: &Content, typed: &str) -> Option<String> {
        did_you_mean(typed, self.of(content, &content.config.languages.all()[0].code).ok()?.keys())
    }
}

/// The heading of a translation that stands where the original has this one; failing that, the original's own.
pub fn translated_anchor(content: &Content, post: &Post, name: &str) -> Result<Option<(PostId, String)>> {
    let original = content.tree.version(post, LanguageId::DEFAULT).filter(|original| original.id() != post.id());
    let Some(original) = original else { return Ok(None) };
    let (own, other) = (content.outline(post)?, content.outline(original)?);
    let meant = other.anchors.find(name).filter(|_| own.anchors.find(name).is_none());
    Ok(meant.map(|meant| match own.anchors.counterpart_of(meant, &other.anchors) {
        Some(heading) => (post.id(), heading.id.clone()),
        None => (original.id(), meant.id.clone()),
    }))
}
