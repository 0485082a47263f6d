//! Every field of every object, defined once.

use std::sync::Arc;

use jiff::Timestamp;
use jiff::tz::{Offset, TimeZone};
use serde::{Deserialize, Serialize};

use super::group::{GroupRef, Members};
use super::list::Provenance;
use super::page::PageRef;
use super::slug::humanize;
use super::tree::CategoryId;
use super::{DATA_DIR, Date, FileRef, Object, OutputPath, PostId, PostList, PostRef, Site, Value};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::Digest;
use crate::source::{Commit, extension, file_name, stem};

/// The fields of a post that come from its rendered body.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum BodyPart {
    Content,
    Summary,
    Toc,
    WordCount,
    ReadingTime,
}

impl BodyPart {
    const ALL: [(&str, Self); 5] = [
        ("content", Self::Content),
        ("summary", Self::Summary),
        ("toc", Self::Toc),
        ("word_count", Self::WordCount),
        ("reading_time", Self::ReadingTime),
    ];

    pub fn named(name: &str) -> Option<Self> {
        find(&Self::ALL, name)
    }
}

type Fields<T> = &'static [(&'static str, fn(&Site, &T) -> Result<Value>)];

/// `name => |site, object| value`, where the value is anything that converts and `?` may be used.
macro_rules! fields {
    ($($name:literal $(| $alias:literal)? => |$site:pat_param, $object:pat_param| $value:expr,)*) => {
        &[$(($name, |$site, $object| Ok(Value::from($value))), $(($alias, |site, object| find(Self::FIELDS, $name).map_or(Ok(Value::None), |field| field(site, object))),)?)*]
    };
}

fn find<T: Copy>(table: &[(&str, T)], name: &str) -> Option<T> {
    table.iter().find(|(known, _)| *known == name).map(|(_, found)| *found)
}

impl PostRef {
    const FIELDS: Fields<Self> = fields! {
        "title" => |site, post| site.post(post.id).title.clone(),
        "url" => |site, post| site.post_url(post.id),
        "date" => |site, post| site.post(post.id).date,
        "permalink" => |site, post| site.post_url(post.id).map(|url| site.config.url.absolute(&url)),
        "slug" => |site, post| site.post(post.id).slug(),
        "data_id" => |site, post| site.post(post.id).data_id.shared(),
        "updated_date" => |site, post| site.post(post.id).updated_date,
        "tags" => |site, post| site.post(post.id).tags(),
        "category" => |site, post| site.post(post.id).category,
        "category_path" => |site, post| site.tree.category(site.post(post.id).category).data_id.shared(),
        "is_index" => |site, post| site.post(post.id).is_index(),
        "draft" => |site, post| site.post(post.id).is_draft,
        "prev_post" => |site, post| site.neighbours(post)[0],
        "next_post" => |site, post| site.neighbours(post)[1],
        "breadcrumbs" => |site, post| site.breadcrumbs(post.id)?,
        "meta" => |site, post| Value::Map(site.post(post.id).meta.clone()),
        "raw_content" => |site, post| site.post_text(post.id)?.get(site.post(post.id).body_start..),
        "content_type" => |site, post| site.post(post.id).content_type.clone(),
        "filename" => |site, post| file_name(&site.post(post.id).path),
        "relpath" => |site, post| &site.post(post.id).path[DATA_DIR.len()..],
        "files" => |site, post| site.post_files(post.id).collect::<Value>(),
        "git" => |site, post| site.git(post.id),
    };
}

impl CategoryId {
    const FIELDS: Fields<Self> = fields! {
        "name" => |site, &id| file_name(&site.tree.category(id).data_id),
        "display_name" => |site, &id| site.display_name(id),
        "data_id" => |site, &id| site.tree.category(id).data_id.shared(),
        "url" => |site, &id| site.category_url(id),
        "permalink" => |site, &id| site.category_url(id).map(|url| site.config.url.absolute(&url)),
        "meta" | "meta_info" => |site, &id| Value::Map(site.tree.category(id).meta.clone()),
        "parent" => |site, &id| site.tree.category(id).parent,
        "parents" | "breadcrumbs" => |site, &id| site.tree.lineage(id).into_iter().filter(|&above| above != id).collect::<Value>(),
        "subs" => |site, &id| site.tree.category(id).subs.iter().copied().collect::<Value>(),
        "is_root" => |_, &id| id == CategoryId::ROOT,
        "index" => |site, &id| site.tree.category(id).index,
        "has_index" => |site, &id| site.tree.category(id).index.is_some(),
        "posts" => |site, &id| site.category_list(id, false)?,
        "all_posts" | "sub_posts" => |site, &id| site.category_list(id, true)?,
        "first_page" => |site, &id| site.with_atlas(|atlas| atlas.first_page(id).cloned()),
    };
}

impl PageRef {
    const FIELDS: Fields<Self> = fields! {
        "posts" => |site, page| page.posts(site),
        "slug" => |site, page| page.slug(site),
        "page_path" => |site, page| page.page_path(site),
        "num" => |_, page| page.num(),
        "display_num" => |_, page| page.index + 1,
        "url" => |site, page| site.page_url(page),
        "permalink" => |site, page| site.page_url(page).map(|url| site.config.url.absolute(&url)),
        "prev_page" => |_, page| page.prev(),
        "next_page" => |_, page| page.next(),
        "all_pages" => |_, page| page.pages.pages(page.route),
        "all_posts" => |_, page| page.pages.list.clone(),
        "total_pages_count" => |_, page| page.pages.count(),
        "total_posts_count" => |_, page| page.pages.list.members.len(),
        "page_size" => |_, page| page.pages.size,
        "category" => |site, page| page.category(site),
        "group" => |_, page| match &page.pages.list.from {
            Provenance::Group(label) => Some(Object::Group(GroupRef { label: label.clone().into(), posts: Members::Of(page.clone()) })),
            _ => None,
        },
    };
}

/// These record their own reads.
impl GroupRef {
    const FIELDS: Fields<Self> = fields! {
        "name" => |_, group| group.label.name(),
        "key" => |_, group| group.label.key.as_str(),
        "slug" => |_, group| group.label.slug.as_str(),
        "url" => |site, group| site.group_url(&group.label.key, &group.label.name),
        "posts" => |site, group| match &group.posts {
            Members::List(list) => Some(list.clone().into()),
            Members::Of(page) => site.field(&page.clone().into(), "all_posts")?,
        },
    };
}

/// These record their own reads.
impl PostList {
    const FIELDS: Fields<Self> = fields! {
        "len" | "length" => |site, list| list.len(site),
        "is_empty" => |site, list| list.is_empty(site),
    };
}

impl FileRef {
    const FIELDS: Fields<Self> = fields! {
        "path" => |_, file| &*file.path,
        "name" => |_, file| file.file_name(),
        "stem" => |_, file| stem(&file.path),
        "ext" => |_, file| file.file_name().rsplit_once('.').filter(|_| !extension(&file.path).is_empty()).map_or("", |(_, ending)| ending),
        "size" => |site, file| site.source.require(&file.path)?.size as i64,
        "text" => |site, file| site.source.text(site.source.require(&file.path)?)?,
        "url" => |site, file| site.file_url(file)?,
        "width" => |site, file| site.stages()?.image_size(file)?.map(|(width, _)| i64::from(width)),
        "height" => |site, file| site.stages()?.image_size(file)?.map(|(_, height)| i64::from(height)),
    };
}

impl Site {
    const FIELDS: Fields<()> = fields! {
        "data" => |_, ()| CategoryId::ROOT,
        "config" => |_, ()| Object::Config,
        "env" => |site, ()| site.settings.env.as_str(),
        "now" => |site, ()| Date::at(site.clock.now(), &site.config.zone),
    };
}

fn names<T>(table: &'static [(&'static str, T)]) -> impl Iterator<Item = &'static str> {
    table.iter().map(|(name, _)| *name)
}

/// The built-in fields of each kind of object.
pub fn field_names() -> [(&'static str, Vec<&'static str>); 7] {
    [
        ("the site", names(Site::FIELDS).collect()),
        ("a post", names(PostRef::FIELDS).chain(names(&BodyPart::ALL)).collect()),
        ("a category", names(CategoryId::FIELDS).collect()),
        ("a list of posts", names(PostList::FIELDS).collect()),
        ("a list page", names(PageRef::FIELDS).collect()),
        ("a group", names(GroupRef::FIELDS).collect()),
        ("a file", names(FileRef::FIELDS).collect()),
    ]
}

impl Site {
    /// Works a field out; `field` is the way in, and records it.
    pub(super) fn compute(&self, object: &Object, name: &str) -> Result<Option<Value>> {
        fn get<T>(
            site: &Site,
            table: Fields<T>,
            object: &T,
            name: &str,
            own: Option<&super::Map>,
        ) -> Result<Option<Value>> {
            find(table, name).map_or_else(
                || Ok(own.and_then(|keys| super::value::value_of(keys, name).cloned())),
                |field| field(site, object).map(Some),
            )
        }
        match object {
            Object::Site => get(self, Self::FIELDS, &(), name, Some(&self.config.keys)),
            Object::Config => Ok(self.config.keys.get(name).cloned()),
            Object::Post(post) => match BodyPart::named(name) {
                Some(part) => self.stages()?.body_part(post.id, part).map(Some),
                None => get(self, PostRef::FIELDS, post, name, Some(&self.post(post.id).meta)),
            },
            Object::Category(id) => get(self, CategoryId::FIELDS, id, name, Some(&self.tree.category(*id).meta)),
            Object::Posts(list) => get(self, PostList::FIELDS, list, name, None),
            Object::Page(page) => get(self, PageRef::FIELDS, page, name, None),
            Object::Group(group) => get(self, GroupRef::FIELDS, group, name, None),
            Object::File(file) => get(self, FileRef::FIELDS, file, name, None),
        }
    }

    /// The names that `field` knows for this value, to suggest after a miss.
    pub fn names_of(&self, value: &Value) -> Vec<Arc<str>> {
        let own = match value {
            Value::Date(_) => return Date::PARTS.map(Arc::from).into(),
            Value::Map(map) => Some(&**map),
            Value::Object(Object::Post(post)) => Some(&*self.post(post.id).meta),
            Value::Object(Object::Site | Object::Config) => Some(&self.config.keys),
            _ => None,
        };
        let built_in = field_names().into_iter().filter(|(kind, _)| *kind == value.kind()).flat_map(|(_, names)| names);
        built_in.map(Arc::from).chain(own.into_iter().flat_map(|keys| keys.keys().cloned())).collect()
    }

    /// A post's whole file.
    pub fn post_text(&self, id: PostId) -> Result<String> {
        self.source.text(self.source.require(&self.post(id).path)?)
    }

    fn url_of(&self, find: impl FnOnce(&super::Atlas) -> Option<&OutputPath>) -> Option<String> {
        self.with_atlas(|atlas| find(atlas).map(|path| self.config.url.of(path)))
    }

    pub(super) fn post_url(&self, id: PostId) -> Option<String> {
        self.url_of(|atlas| Some(&atlas.post(id)?.path))
    }

    fn category_url(&self, id: CategoryId) -> Option<String> {
        self.url_of(|atlas| atlas.category(self, id))
    }

    fn page_url(&self, page: &PageRef) -> Option<String> {
        self.url_of(|atlas| Some(&atlas.page(page)?.path))
    }

    fn neighbours(&self, post: &PostRef) -> [Option<PostId>; 2] {
        self.with_atlas(|atlas| {
            let placed = post.via.as_ref().map_or_else(|| atlas.post(post.id), |path| atlas.output(path.digest()));
            placed.map_or([None; 2], |placed| placed.neighbours)
        })
    }

    fn display_name(&self, id: CategoryId) -> String {
        let category = self.tree.category(id);
        let given = category.meta.get("display_name").and_then(Value::as_str).map(str::to_owned);
        given.unwrap_or_else(|| {
            if id == CategoryId::ROOT { "Home".into() } else { humanize(file_name(&category.data_id)) }
        })
    }

    fn breadcrumbs(&self, id: PostId) -> Result<Value> {
        let mut chain = vec![id];
        let mut child = id;
        while let Some(typed) = self.post(child).text("parent") {
            let fault = |fault: Diagnostic| fault.at(self.place_of(child, "parent"));
            let data_id = crate::source::nfc(typed.trim_matches('/'));
            let found = [data_id.to_string(), format!("{data_id}/index")]
                .iter()
                .find_map(|id| self.tree.post_named(Digest::of(id)));
            let parent = found.ok_or_else(|| fault(self.lookup_miss(CategoryId::ROOT, typed)))?;
            if chain.contains(&parent) {
                let ids: Vec<_> = chain.iter().chain([&parent]).map(|&id| &*self.post(id).data_id).collect();
                return Err(fault(
                    Diagnostic::new(format!("`parent` makes a cycle: {}", ids.join(" → ")))
                        .help("remove one `parent:`"),
                ));
            }
            chain.push(parent);
            child = parent;
        }
        if chain.len() > 1 {
            return Ok(chain[1..].iter().rev().copied().collect());
        }
        let mut categories = self.tree.lineage(self.post(id).category);
        // An index post stands for its category, and is not below it.
        categories.truncate(categories.len() - usize::from(self.post(id).is_index()));
        Ok(categories.into_iter().collect())
    }

    fn git(&self, id: PostId) -> Value {
        let history = self.source.file(&self.post(id).path).and_then(|file| self.source.history_of(file));
        let date = |commit: Commit| {
            let zone = TimeZone::fixed(Offset::from_seconds(commit.offset_minutes.saturating_mul(60)).ok()?);
            Some(Date::at(Timestamp::from_second(commit.seconds).ok()?, &zone))
        };
        Value::map([
            ("created", history.and_then(|history| date(history.created)).into()),
            ("updated", history.and_then(|history| date(history.updated)).into()),
            ("author", history.map(|history| history.author.as_str()).into()),
        ])
    }
}
