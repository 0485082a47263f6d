//! What a route gives an item that is no post: an address, and its neighbours. Also the fields of such items' groups
//! and pages.

use std::sync::Arc;

use super::settings::{absolute, url_of};
use crate::content::{OutputPath, letters};
use crate::diagnostic::Result;
use crate::digest::Digest;
use crate::query::field_names::{GroupField, PageField, RoutedField};
use crate::query::question;
use crate::query::reader::Reader;
use crate::query::value::{ItemGroup, ItemPages, Object, Value};
use crate::query::value_digest::identity_of;

fn url_by_identity(reader: &Reader, identity: Digest) -> Result<Option<String>> {
    reader.ask(question::ItemPath(reader.language(), identity))?.map(|path| url_of(reader, &path)).transpose()
}

/// The URL of the page that a route made for an item.
pub fn routed_url(reader: &Reader, item: &Value) -> Result<Option<String>> {
    url_by_identity(reader, identity_of(item))
}

/// `prev_item` or `next_item` of the output at a path. None if its route had no such list.
pub fn beside(reader: &Reader, path: &OutputPath, name: &str) -> Result<Option<Value>> {
    match RoutedField::named(name) {
        Some(field @ (RoutedField::Prev | RoutedField::Next)) => {
            reader.ask(question::Beside(path.digest(), field == RoutedField::Next))
        }
        _ => Ok(None),
    }
}

/// None if there is no such field, or no route took the item.
pub fn routed_field(reader: &Reader, item: &Value, name: &str) -> Result<Option<Value>> {
    let Some(field) = RoutedField::named(name) else { return Ok(None) };
    let Some(path) = reader.ask(question::ItemPath(reader.language(), identity_of(item)))? else { return Ok(None) };
    match field {
        RoutedField::Url => Ok(Some(url_of(reader, &path)?.into())),
        RoutedField::Permalink => Ok(Some(absolute(reader, &url_of(reader, &path)?)?.into())),
        RoutedField::Prev | RoutedField::Next => beside(reader, &path, name),
    }
}

/// The fields that depend on the group's items. Its URL is its own page, or else the first of the pages of those.
pub fn item_group_field(reader: &Reader, group: &Arc<ItemGroup>, field: GroupField) -> Result<Value> {
    if field != GroupField::Url {
        return Ok(Value::List(group.items.all.clone()));
    }
    let own = routed_url(reader, &Object::ItemGroup(group.clone()).into())?;
    Ok(own.map_or_else(|| url_by_identity(reader, group.items.identity), |own| Ok(Some(own)))?.into())
}

/// As for a list of posts that has an order of its own.
pub fn item_page_field(reader: &Reader, pages: &Arc<ItemPages>, index: usize, field: PageField) -> Result<Value> {
    let (all, size) = (&pages.items.all, pages.size);
    let count = all.len().div_ceil(size).max(1);
    let page = |index: usize| Value::from((index < count).then(|| Object::ItemPage(pages.clone(), index)));
    let named = |folder: &str| if index == 0 { "index".to_owned() } else { [folder, &letters(index + 1)].concat() };
    let url = || routed_url(reader, &page(index));
    Ok(match field {
        PageField::Posts => all.iter().skip(index * size).take(size).cloned().collect(),
        PageField::Slug => named("").into(),
        PageField::PagePath => named("page/").into(),
        PageField::Num | PageField::DisplayNum => (index + 1).into(),
        PageField::Url => url()?.into(),
        PageField::Permalink => url()?.map(|url| absolute(reader, &url)).transpose()?.into(),
        PageField::PrevPage => index.checked_sub(1).map(page).into(),
        PageField::NextPage => page(index + 1),
        PageField::AllPages => (0..count).map(page).collect(),
        PageField::FirstPage => page(0),
        PageField::IsFirst => (index == 0).into(),
        PageField::IsSettled => false.into(),
        PageField::AllPosts => Value::List(all.clone()),
        PageField::TotalPagesCount => count.into(),
        PageField::TotalPostsCount => all.len().into(),
        PageField::PageSize => size.into(),
        PageField::Category | PageField::Group => Value::None,
    })
}
