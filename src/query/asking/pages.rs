//! Pagination. Pages are counted from the oldest post, so that a new post leaves the archive alone.

use std::sync::Arc;

use super::equal_lists::digest_of_pages;
use super::group_urls::find_group_url;
use super::lists::{chosen, length, members_in};
use super::settings::{absolute, url_of};
use crate::content::letters;
use crate::diagnostic::Result;
use crate::digest::Digest;
use crate::query::field_names::{CategoryField, PageField};
use crate::query::objects::{GroupPosts, GroupRef, PageRef, Pagination, PostList};
use crate::query::question;
use crate::query::reader::Reader;
use crate::query::recipe::{Label, Provenance};
use crate::query::value::Value;

/// Cuts a list into pages. If a route has the same pages, these are they, with their URLs.
pub fn paginate(reader: &Reader, list: &PostList, size: usize, revert_nos: bool, overlap: bool) -> Result<Value> {
    let from_oldest = revert_nos && !list.is_ordered();
    let has_long_start = from_oldest && !overlap;
    let identity = list.traits().identity.and_number(size as u64).and([from_oldest, has_long_start].map(u8::from));
    let pages = Arc::new(Pagination { list: list.clone(), size, from_oldest, has_long_start, identity });
    let first = PageRef { pages, index: 0, route: None };
    let own_pages = work_out(reader, &first, PageField::AllPages)?;
    if reader.is_routing() || reader.path_of(&first).is_some() {
        return Ok(own_pages);
    }
    // A route may have been given the same posts, by another way.
    match reader.ask(question::EqualRoutedList(digest_of_pages(reader, &first.pages)?))? {
        Some(same) => page_field(reader, &same, PageField::AllPages),
        None => Ok(own_pages),
    }
}

/// What templates see in a field of a list page. A routed page is asked by its path, so that it does not depend on the
/// whole of its list.
pub fn page_field(reader: &Reader, page: &PageRef, field: PageField) -> Result<Value> {
    if let Some(path) = reader.path_of(page)
        && let Some(value) = reader.ask(question::Page(path, field))?
    {
        return Ok(value);
    }
    work_out(reader, page, field)
}

/// The URL of the group that a list page shows, if that has a page.
pub fn page_group_url(reader: &Reader, page: &PageRef) -> Result<Option<String>> {
    if let Some(path) = reader.path_of(page)
        && let Some(value) = reader.ask(question::PageGroupUrl(path))?
    {
        return Ok(value);
    }
    find_group_url(reader, &page.pages.list)
}

/// A field of a list page, from its list and not by its path.
pub fn work_out(reader: &Reader, page: &PageRef, field: PageField) -> Result<Value> {
    let Pagination { list, size, .. } = &*page.pages;
    // Older; in a list with an order of its own, the one before.
    let to_prev = if list.is_ordered() { -1 } else { 1 };
    let url = || reader.path_of(page).map(|path| url_of(reader, &path)).transpose();
    Ok(match field {
        PageField::Posts => posts(reader, page)?.into(),
        PageField::Slug => letter(reader, page)?.unwrap_or("index".into()).into(),
        PageField::PagePath => letter(reader, page)?.map_or("index".into(), |letter| format!("page/{letter}")).into(),
        PageField::Num => num(reader, page)?.into(),
        PageField::DisplayNum => (page.index + 1).into(),
        PageField::Url => url()?.into(),
        PageField::Permalink => url()?.map(|url| absolute(reader, &url)).transpose()?.into(),
        PageField::PrevPage => moved(reader, page, to_prev)?.into(),
        PageField::NextPage => moved(reader, page, -to_prev)?.into(),
        PageField::AllPages => {
            (0..count_placed(reader, page)?).map(|index| PageRef { index, ..page.clone() }).collect()
        }
        PageField::FirstPage => {
            count_placed(reader, page)?;
            PageRef { index: 0, ..page.clone() }.into()
        }
        PageField::IsFirst => (page.index == 0).into(),
        PageField::IsSettled => (page.pages.has_long_start && page.index > 0).into(),
        PageField::AllPosts => list.clone().into(),
        PageField::TotalPagesCount => count(reader, page)?.into(),
        PageField::TotalPostsCount => length(reader, list)?.into(),
        PageField::PageSize => (*size).into(),
        PageField::Category => list.traits().from.category().into(),
        PageField::Group => match &list.traits().from {
            Provenance::Group(label) => {
                GroupRef { label: label.clone(), posts: GroupPosts::OfPage(page.clone()) }.into()
            }
            _ => Value::None,
        },
    })
}

fn count(reader: &Reader, page: &PageRef) -> Result<usize> {
    let Pagination { list, size, has_long_start, .. } = &*page.pages;
    let length = length(reader, list)?;
    Ok(if *has_long_start { length / size } else { length.div_ceil(*size) }.max(1))
}

/// `count`, for whoever hands out other pages of the list. Their paths say which pages they are.
fn count_placed(reader: &Reader, page: &PageRef) -> Result<usize> {
    let count = count(reader, page)?;
    reader.ask(question::PagePaths(page.pages.identity, page.route, count))?;
    Ok(count)
}

fn moved(reader: &Reader, page: &PageRef, by: isize) -> Result<Option<PageRef>> {
    let count = count_placed(reader, page)?;
    let index = page.index.checked_add_signed(by).filter(|&index| index < count);
    Ok(index.map(|index| PageRef { index, ..page.clone() }))
}

fn num(reader: &Reader, page: &PageRef) -> Result<usize> {
    Ok(if page.pages.from_oldest { count(reader, page)?.saturating_sub(page.index) } else { page.index + 1 })
}

fn posts(reader: &Reader, page: &PageRef) -> Result<PostList> {
    let Pagination { list, size, from_oldest, has_long_start, .. } = &*page.pages;
    let start = if *from_oldest && page.index > 0 {
        length(reader, list)?.saturating_sub(num(reader, page)? * size)
    } else {
        page.index * size
    };
    let left_over = if *has_long_start && page.index == 0 { length(reader, list)? % size } else { 0 };
    let end = start.saturating_add(*size).saturating_add(left_over);
    let from = match &list.traits().from {
        // These posts stay the same while the list that was grouped changes.
        Provenance::Group(label) => Provenance::Group(Label { list: Digest::ABSENT, ..Label::clone(label) }.into()),
        other => other.clone(),
    };
    Ok(chosen(reader, members_in(reader, list, start..end)?, from, list.is_ordered()))
}

/// None for the page that is called `index`.
fn letter(reader: &Reader, page: &PageRef) -> Result<Option<String>> {
    let is_index = match page.pages.list.traits().from {
        _ if page.index > 0 => false,
        Provenance::Posts(id) => {
            matches!(reader.ask(question::Category(id, CategoryField::HasIndex))?, Value::Bool(false))
        }
        _ => true,
    };
    Ok(if is_index { None } else { Some(letters(num(reader, page)?)) })
}
