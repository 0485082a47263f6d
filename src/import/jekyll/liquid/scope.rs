//! The variables that Liquid sees.

use super::links::LinkTargets;
use crate::content::encode_path;
use crate::digest::HashMap;
use crate::formats::{Data, DataMap};
use crate::import::jekyll::config::JekyllConfig;
use crate::import::jekyll::document::JekyllDocument;
use crate::import::old_site::OldSite;

/// Of `site`, those that change with each new post.
const OF_POSTS: [&str; 9] =
    ["posts", "tags", "categories", "pages", "html_pages", "related_posts", "documents", "collections", "static_files"];

/// Why something has no value at the import.
#[derive(Clone, Copy, PartialEq)]
pub enum Stuck {
    /// It goes through the site's posts or pages.
    Posts,
    /// A plugin's filter, the clock, or a limit.
    Unknown,
}

/// A value, or why it cannot be known at the import.
pub type Computed = Result<Data, Stuck>;

/// What is the same for all documents.
pub struct JekyllSite<'a> {
    pub files: &'a OldSite,
    pub config: &'a JekyllConfig,
    pub targets: LinkTargets,
    /// The files in `_data`.
    pub data: Data,
}

/// The variables at one point of one document.
pub struct Scope<'a> {
    pub site: &'a JekyllSite<'a>,
    pub document: &'a JekyllDocument,
    pub variables: HashMap<String, Computed>,
    /// Whether the value starts a link. There a path from the root gets the new site's own address when it is built.
    pub is_link_start: bool,
}

impl Scope<'_> {
    /// `site.baseurl`, or nothing at the start of a link.
    pub fn base_path(&self) -> String {
        if self.is_link_start { String::new() } else { self.site.config.base_path() }
    }

    /// `site.url`, or nothing at the start of a link.
    pub fn host(&self) -> String {
        if self.is_link_start { String::new() } else { self.site.config.host() }
    }

    /// Whether this is one of Jekyll's variables, or was assigned.
    pub fn knows(&self, name: &str) -> bool {
        ["site", "page", "post", "layout", "include", "paginator"].contains(&name) || self.variables.contains_key(name)
    }

    /// Looks a variable up. `site` and `page` are looked up together with their first key, if there is one.
    pub fn root(&self, name: &str, key: Option<&str>) -> Option<Computed> {
        let config = self.site.config;
        let own = |keys: &DataMap, key: &str| Ok(keys.get(key).cloned().unwrap_or_default());
        Some(match (name, key) {
            _ if self.variables.contains_key(name) => return None,
            ("paginator", _) => Err(Stuck::Posts),
            ("site", Some(key)) if OF_POSTS.contains(&key) || config.has_collection(key) => Err(Stuck::Posts),
            ("site", Some("time")) | ("page", Some("content" | "next" | "previous")) | ("site" | "page", None) => {
                Err(Stuck::Unknown)
            }
            ("site", Some("baseurl")) => Ok(self.base_path().into()),
            ("site", Some("url")) => Ok(self.host().into()),
            ("site", Some("data")) => Ok(self.site.data.clone()),
            ("site", Some("github")) if !config.keys.contains_key("github") => {
                Ok(Data::map([("url", (self.host() + &*self.base_path()).into())]))
            }
            ("site", Some(key)) => own(&config.keys, key),
            ("page", Some("url")) => Ok(encode_path(&self.document.url).into_owned().into()),
            ("page", Some("path")) => Ok(self.document.post.key.as_str().into()),
            ("page", Some("slug")) => Ok(self.document.post.name.as_str().into()),
            ("page", Some("last_modified_at")) => own(&self.document.post.header, "updated_date"),
            ("page", Some(key)) => own(&self.document.post.header, key),
            ("jekyll", Some("environment")) => Ok("production".into()),
            _ => return None,
        })
    }
}

/// What `value[key]` gives in Liquid.
pub fn member(value: &Data, key: &Data) -> Data {
    let name = key.to_text().unwrap_or_default();
    let found = match (value, key, &*name) {
        (Data::Map(map), ..) if map.contains_key(&*name) => map.get(&*name),
        (Data::List(items), Data::Int(index), _) => {
            usize::try_from(if *index < 0 { index + items.len() as i64 } else { *index })
                .ok()
                .and_then(|at| items.get(at))
        }
        (Data::List(items), _, "first") => items.first(),
        (Data::List(items), _, "last") => items.last(),
        (_, _, "size") => return size(value),
        _ => None,
    };
    found.cloned().unwrap_or_default()
}

/// What `size` gives: the number of items, keys or characters.
pub fn size(value: &Data) -> Data {
    let size = match value {
        Data::Map(map) => map.len(),
        Data::Text(text) => text.chars().count(),
        other => other.items().len(),
    };
    Data::Int(size as i64)
}

/// In Liquid all is true but nil and false.
pub fn is_truthy(value: &Data) -> bool {
    !matches!(value, Data::None | Data::Bool(false))
}

/// A value as `{{ … }}` prints it.
pub fn printed(value: &Data) -> String {
    match value {
        Data::List(items) => items.iter().map(printed).collect(),
        other => other.to_text().unwrap_or_default().into_owned(),
    }
}
