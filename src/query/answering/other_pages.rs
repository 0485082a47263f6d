//! The pages for a sitemap that no post and no category leads to.

use std::sync::Arc;

use super::placements::{Placed, Placements};
use crate::content::{CategoryId, Content, LanguageId};
use crate::diagnostic::Result;
use crate::query::asking::fields::field;
use crate::query::asking::lists::members;
use crate::query::reader::Reader;
use crate::query::recipe::Provenance;
use crate::query::value::{Object, Value};
use crate::source::file_name;

/// Whether an address that was made for this value could give away something unlisted.
fn shows_unlisted(content: &Content, reader: &Reader, value: &Value) -> Result<bool> {
    let any = |values: &mut dyn Iterator<Item = Value>| {
        for value in values {
            if shows_unlisted(content, reader, &value)? {
                return Ok(true);
            }
        }
        Ok(false)
    };
    match value {
        Value::List(items) => any(&mut items.iter().cloned()),
        Value::Map(map) => any(&mut map.values().cloned()),
        Value::Object(Object::Post(post)) => Ok(content.post(post.id)?.visibility.is_unlisted),
        Value::Object(Object::File(file)) => Ok(content.is_unlisted(&file.path, "")),
        Value::Object(Object::Category(id)) => {
            Ok(content.category(*id).map(|it| !it.is_listed && it.parent.is_some())?)
        }
        Value::Object(Object::Posts(list)) => any(&mut members(reader, list)?.iter().map(|&id| id.into())),
        Value::Object(Object::Page(_) | Object::Group(_) | Object::ItemPage(..) | Object::ItemGroup(_)) => {
            any(&mut field(reader, value, "items")?.into_iter())
        }
        _ => Ok(false),
    }
}

fn category_of(item: &Value) -> Option<CategoryId> {
    match item {
        Value::Object(Object::Category(id)) => Some(*id),
        Value::Object(Object::Page(page)) => match &page.pages.list.traits().from {
            Provenance::Group(label) => label.category,
            other => other.category(),
        },
        Value::Object(Object::Group(group)) => group.label.category,
        _ => None,
    }
}

/// Those that the sitemap has not got by way of their category, and that no reader should be led to.
pub fn candidates(content: &Content, placements: &Placements, language: LanguageId) -> Vec<Arc<Placed>> {
    let is_wanted = |placed: &&Arc<Placed>| {
        let own_page = |id| placements.category(content.tree.category(id)?);
        (language == LanguageId::DEFAULT || placed.language == language)
            && !placed.is_unlisted
            && file_name(&placed.path) != "404.html"
            && placements.search_page(placed.language) != Some(&placed.path)
            && category_of(&placed.item).and_then(own_page) != Some(&placed.path)
    };
    placements.other_pages.iter().filter(is_wanted).cloned().collect()
}

/// The full addresses of those candidates that neither say `sitemap: false` nor stand for something unlisted.
pub fn addresses(content: &Content, reader: &Reader, candidates: &[Arc<Placed>]) -> Result<Value> {
    let may_give_away = content.tree.posts().iter().any(|post| post.visibility.is_unlisted)
        || content.tree.verdicts.unlisted_files().next().is_some();
    let mut all = Vec::new();
    for placed in candidates {
        let vars = Value::Map(placed.among.as_ref().map(|among| among.vars.clone()).unwrap_or_default());
        let mut is_left_out = false;
        for holder in [&vars, &placed.item, &category_of(&placed.item).into()] {
            is_left_out = is_left_out
                || field(reader, holder, "sitemap")?.and_then(|it| it.to_flag()) == Some(false)
                || (may_give_away && shows_unlisted(content, reader, holder)?);
        }
        let base = &content.config.url;
        all.extend((!is_left_out).then(|| base.absolute(&base.of(&placed.path))));
    }
    Ok(all.into_iter().collect())
}
