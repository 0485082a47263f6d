//! Answers about posts and categories.

use std::sync::Arc;

use jiff::Timestamp;
use jiff::tz::{Offset, TimeZone};

use super::placements::{Placed, Routing};
use crate::content::{
    Category, CategoryId, Content, DATA_DIR, FileRef, LanguageId, Post, PostId, counterparts, for_reader, humanize,
    post_linked, post_named, translations,
};
use crate::diagnostic::{Diagnostic, Origin, Result, count_lines};
use crate::digest::{Digest, Name};
use crate::formats::{Data, Date};
use crate::markup::without_comments;
use crate::query::answer::{BodySource, Reply};

use crate::query::field_names::{CategoryField, PostField};
use crate::query::question;
use crate::query::reader::Reader;
use crate::query::recipe::Recipe;
use crate::query::value::Value;
use crate::source::{CommitTime, OUTSIDE, file_name, join};

/// What templates see in a built-in field of a post.
pub fn post_field<'a>(
    content: &'a Content,
    routing: &Routing,
    asker: &Reader,
    post: &'a Post,
    field: PostField,
) -> Result<Reply<'a, Value>> {
    let base = &content.config.url;
    let url = || {
        routing.read(asker, |placements| match placements.post(post.id()) {
            None if post.is_introduction => Some(base.of(placements.category(content.tree.category(post.category)?)?)),
            placed => Some(base.of(&placed?.path)),
        })
    };
    let value: Value = match field {
        PostField::Title => post.title.clone().into(),
        PostField::Url => url().into(),
        PostField::Date => post.date.into(),
        PostField::Permalink => url().map(|url| base.absolute(&url)).into(),
        PostField::Slug => post.slug().into(),

        PostField::DataId => post.data_id.shared().into(),
        PostField::ManualPath => post.manual_path(content.category(post.category)?).into(),
        PostField::UpdatedDate => post.updated_date.into(),
        PostField::Tags => post.tags().into_iter().collect(),
        PostField::Category => post.category.into(),
        PostField::CategoryPath => content.category(post.category)?.data_id.shared().into(),
        PostField::IsIndex => post.is_index().into(),
        PostField::Draft => post.visibility.is_draft.into(),
        PostField::Unlisted => post.visibility.is_unlisted.into(),
        PostField::PrevPost | PostField::NextPost => {
            routing.read(asker, |placements| neighbour(placements.post(post.id()), field)).into()
        }
        PostField::Breadcrumbs => breadcrumbs(content, asker, post)?,
        PostField::Meta => (&*post.meta).into(),
        PostField::ContentType => post.content_type.clone().into(),
        PostField::Filename => file_name(&post.path).into(),
        PostField::Relpath => post.path[DATA_DIR.len()..].into(),
        PostField::Files => content.in_natural_order(content.post_files(post)).into_iter().collect(),
        PostField::Git => git(content, post),
        PostField::Backlinks => Recipe::backlinks(post.id()).into(),
        PostField::HasSummary => (post.summary.given.is_some() || post.summary.description.is_some()).into(),
        PostField::Language => post.language.into(),
        PostField::Translations => translations(content, post).collect(),
        PostField::RawContent => {
            let syntax = post.syntax(&content.config);
            let read = move || {
                let text = content.text_of(post)?;
                let origin = Origin { file: &post.path.shown(), text: &text };
                let body = without_comments(text.get(post.body_start..).unwrap_or(""), syntax);
                Ok((*body.map_err(|(at, fault)| fault.at(origin.offset(post.body_start + at)))?).into())
            };
            return Ok(Reply::deferred(post.body_digest.with(Digest::of_value(&syntax)), read));
        }
    };
    Ok(Reply::Ready(value))
}

/// The `prev_post` or `next_post` that a route gave an output.
pub fn neighbour(placed: Option<&Arc<Placed>>, field: PostField) -> Option<PostId> {
    placed.and_then(|placed| if field == PostField::PrevPost { placed.prev_post } else { placed.next_post })
}

/// What a body is rendered from. The file is read only if a page wants that, and not for a check.
pub fn body_source<'a>(content: &'a Content, post: &'a Post) -> Reply<'a, Arc<BodySource>> {
    let Post { path, content_type, is_template, markdown, summary, .. } = post;
    let inputs = post.body_digest.with(Digest::of_value(&(path, content_type, is_template, markdown, summary)));
    Reply::deferred(inputs, move || {
        let mut text = content.source.take_text(content.source.require(path)?)?;
        let start = count_lines(&text[..post.body_start]);
        text.replace_range(..post.body_start, &"\n".repeat(start));
        Ok(Arc::new(BodySource {
            path: path.clone(),
            text,
            start,
            content_type: content_type.clone(),
            is_template: *is_template,
            markdown: *markdown,
            summary: summary.clone(),
        }))
    })
}

/// The post that a `parent` like `[[Name|text]]` means.
fn note_named(asker: &Reader, language: LanguageId, link: &str) -> Result<Option<PostId>> {
    let name = Name::new(link.split(['|', '#', ']']).next().unwrap_or(link));
    let found = asker.unrecorded(|reader| reader.ask(question::Named(language, name)))?;
    Ok(found.iter().find_map(Value::as_post))
}

fn breadcrumbs(content: &Content, asker: &Reader, post: &Post) -> Result<Value> {
    let tree = &content.tree;
    let mut chain = vec![post];
    let mut child = post;
    while let Some(typed) = child.text("parent") {
        let at_parent = |fault: Diagnostic| fault.at(content.place_of(child, "parent"));
        let parent = match typed.strip_prefix("[[") {
            // Like any wiki link, it may lead to a note that is not written yet.
            Some(link) => note_named(asker, post.language, link)?,
            None => tree.parents.get(&child.id()).copied(),
        };
        let Some(parent) = parent.and_then(|id| tree.post(id)).map(|it| for_reader(content, it, post.language)) else {
            break;
        };
        if chain.iter().any(|known| known.id() == parent.id()) {
            if child.markdown.is_in_vault {
                break;
            }
            let ids: Vec<_> = chain.iter().chain([&parent]).map(|post| &*post.data_id).collect();
            let fault = Diagnostic::new(format!("`parent` makes a cycle: {}", ids.join(" → ")));
            return Err(at_parent(fault.help("remove one `parent:`")));
        }
        chain.push(parent);
        child = parent;
    }
    if chain.len() > 1 {
        return Ok(chain[1..].iter().rev().map(|post| post.id()).collect());
    }
    let mut categories = tree.lineage(post.category);
    // An index post stands for its category, and is not below it.
    if post.is_index() {
        categories.pop();
    }
    Ok(categories.into_iter().collect())
}

fn git(content: &Content, post: &Post) -> Value {
    let history = content.source.file(&post.path).and_then(|file| content.source.history_of(file));
    let date = |commit: CommitTime| {
        let zone = TimeZone::fixed(Offset::from_seconds(commit.offset_minutes.saturating_mul(60)).ok()?);
        Some(Date::at(Timestamp::from_second(commit.seconds).ok()?, &zone))
    };
    let history = history.as_ref();
    Value::map([
        ("created", history.and_then(|history| date(history.created)).into()),
        ("updated", history.and_then(|history| date(history.updated)).into()),
        ("author", history.map(|history| history.author).into()),
    ])
}

/// What templates see in a built-in field of a category.
pub fn category_field(
    content: &Content,
    routing: &Routing,
    asker: &Reader,
    id: CategoryId,
    field: CategoryField,
) -> Result<Value> {
    let category = content.category(id)?;
    let base = &content.config.url;
    let url = || routing.read(asker, |placements| Some(base.of(placements.category(category)?)));
    Ok(match field {
        CategoryField::Name => file_name(&category.data_id).into(),
        CategoryField::DisplayName => display_name(category).into(),
        CategoryField::DataId => category.data_id.shared().into(),
        CategoryField::Url => url().into(),
        CategoryField::Permalink => url().map(|url| base.absolute(&url)).into(),
        CategoryField::Meta => (&*category.meta).into(),
        CategoryField::Parent => category.parent.into(),
        CategoryField::Parents => content.tree.lineage(id).into_iter().filter(|&above| above != id).collect(),
        CategoryField::Subs => category.subs.iter().copied().collect(),
        CategoryField::IsRoot => category.parent.is_none().into(),
        CategoryField::Index => category.index.into(),
        CategoryField::Readme => category.readme.into(),
        CategoryField::HasIndex => category.index.is_some().into(),
        CategoryField::Posts => Recipe::of_category(id, false).into(),
        CategoryField::AllPosts => Recipe::of_category(id, true).into(),
        CategoryField::UnlistedPosts => Recipe::unlisted(id, true).into(),
        CategoryField::FirstPage => routing.read(asker, |placements| placements.first_page(id).cloned()).into(),
        CategoryField::Language => category.language.into(),
        CategoryField::Translations => counterparts(content, category).collect(),
    })
}

/// What a category is called on a page: as its description says, else after its folder.
pub fn display_name(category: &Category) -> String {
    match category.meta.get("display_name").and_then(Data::as_str) {
        Some(given) => given.to_owned(),
        None if category.parent.is_none() => "Home".into(),
        None => humanize(file_name(&category.data_id)),
    }
}

/// The post, category or list that a path names, seen from a category. `is_withheld` says which kind of category
/// counts.
pub fn lookup(content: &Content, from: &Category, typed: &str, is_withheld: bool) -> Option<Value> {
    let path = join(&from.data_id, typed)?;
    let category = |data_id: &str| {
        Some(CategoryId::named(from.language, data_id))
            .filter(|&id| content.tree.category(id).is_some_and(|it| it.is_withheld == is_withheld))
    };
    match path.rsplit_once('/').unwrap_or(("", &path)) {
        (folder, stars @ ("*" | "**")) => Some(Recipe::of_category(category(folder)?, stars == "**").into()),
        _ => category(&path).map(Value::from).or_else(|| Some(post_named(content, from.language, &path)?.id().into())),
    }
}

/// The post or the publishable file at a path under `_src`.
pub fn linked(content: &Content, language: LanguageId, path: &str) -> Option<Value> {
    if let Some(post) = post_linked(content, language, path) {
        return Some(post.id().into());
    }
    let file = content.source.file(path).filter(|_| path.starts_with(DATA_DIR) || path.starts_with(OUTSIDE))?;
    content.may_publish(path).then(|| FileRef::new(file.path.clone()).into())
}
