//! One post or page of an export.

use html_escape::decode_html_entities;
use jiff::tz::{Offset, TimeZone};
use roxmltree::Node;

use super::xml::{children, plain_text, text};
use super::{paragraphs, shortcodes};
use crate::content::{decode_url, slugify};
use crate::diagnostic::Diagnostic;
use crate::digest::HashMap;
use crate::formats::{Data, DataMap, Date};
use crate::import::body::TranslatedBody;
use crate::import::names::folders_of;
use crate::import::old_content::{OldContent, OldPost};
use crate::import::original::Original;
use crate::markup::strip_tags;
use crate::source::{file_name, parent};

/// What the export says once for all its items.
pub struct Blog {
    /// `/blog`, or empty; percent-encoded.
    pub base_path: String,
    /// By login.
    pub authors: HashMap<String, String>,
    /// These two go by a category's slug.
    pub category_names: HashMap<String, String>,
    pub category_parents: HashMap<String, String>,
}

/// The slug and name of each of an item's categories or tags.
fn terms(item: Node, domain: &str) -> Vec<(String, String)> {
    let term = |node: Node| {
        let name = decode_html_entities(node.text()?.trim()).into_owned();
        Some((node.attribute("nicename").map_or_else(|| slugify(&name), str::to_owned), name))
    };
    children(item, "category").filter(|node| node.attribute("domain") == Some(domain)).filter_map(term).collect()
}

/// The body or the excerpt, which differ only in their namespace.
fn encoded<'a>(item: Node<'a, '_>, space: &str) -> &'a str {
    let is_sought = |node: &Node| node.tag_name().namespace().is_some_and(|found| found.contains(space));
    children(item, "encoded").find(is_sought).and_then(|node| node.text()).unwrap_or("")
}

/// The local time, with the offset that its GMT twin shows. A draft has zeros for either.
fn date(item: Node, name: &str) -> Option<String> {
    let read = |name: &str| Date::parse(&text(item, name), &TimeZone::UTC).ok();
    let Some(local) = read(name) else { return Some(read(&format!("{name}_gmt"))?.rfc3339()) };
    let zoned = read(&format!("{name}_gmt")).and_then(|gmt| {
        let seconds = i32::try_from(local.moment().as_second() - gmt.moment().as_second()).ok()?;
        let offset = Offset::from_seconds(seconds).ok().filter(|_| seconds.abs() <= 14 * 3600)?;
        Some(Date::at(gmt.moment(), &TimeZone::fixed(offset)).rfc3339())
    });
    Some(zoned.unwrap_or_else(|| text(item, name)))
}

/// The item's URL with each slug that it had before.
fn earlier_urls(item: Node, url: &str, slug: &str) -> Vec<String> {
    if !file_name(url.trim_end_matches('/')).contains(slug) {
        return Vec::new();
    }
    let Some((start, end)) = url.rsplit_once(slug) else { return Vec::new() };
    let records = children(item, "postmeta").filter(|meta| text(*meta, "meta_key") == "_wp_old_slug");
    let old_slugs = records.map(|meta| decode_url(&text(meta, "meta_value")));
    old_slugs.filter(|old| !old.is_empty()).map(|old| format!("{start}{old}{end}")).collect()
}

impl Blog {
    pub fn add(&self, item: Node, original: Original, old_content: &mut OldContent) {
        let kind = text(item, "post_type");
        let link = text(item, "link");
        let has_password = !text(item, "post_password").is_empty();
        let is_draft = text(item, "status") != "publish" || has_password;
        if has_password {
            let warning = Diagnostic::new("this has a password, which a static site cannot ask for, so it is a draft");
            old_content
                .warnings
                .push(warning.at(original.find("<wp:post_password")).help("remove `draft` to make it public"));
        }
        let url = self.path_of(&link);
        if url.is_none() && !is_draft {
            let warning =
                Diagnostic::new(format!("a static site cannot keep the URL `{link}`, so this gets the usual one"));
            old_content.warnings.push(warning.at(original.find("<link>")).help("redirect the old URL on the server"));
        }
        let header = self.header(item, kind == "post");
        let key = match text(item, "post_id") {
            id if id.is_empty() => format!("{kind} at byte {}", original.start),
            id => format!("{kind} {id}"),
        };
        let names = [decode_url(&text(item, "post_name")), slugify(&plain_text(item, "title"))];
        let slug = names.into_iter().find(|name| !name.is_empty()).unwrap_or_else(|| slugify(&key));
        let folders = match &url {
            Some(url) if kind == "page" => folders_of(parent(url.trim_end_matches('/'))),
            _ => self.category(item, old_content),
        };
        let aliases = url.as_ref().map_or_else(Vec::new, |url| earlier_urls(item, url, &slug));
        let html = shortcodes::expand(encoded(item, "/content"), &original, &mut old_content.warnings);
        let body = TranslatedBody::literal(&paragraphs::make_explicit(&html));
        old_content.posts.push(OldPost {
            original,
            key,
            folders,
            slug,
            is_markdown: false,
            is_draft,
            header,
            url,
            aliases,
            body,
        });
    }

    fn header(&self, item: Node, is_post: bool) -> DataMap {
        let names = |domain| terms(item, domain).into_iter().map(|(_, name)| name).collect::<Data>();
        let login = text(item, "creator");
        // A date would put a page into the feeds and the archive.
        let published = date(item, "post_date").filter(|_| is_post);
        let updated =
            date(item, "post_modified").filter(|updated| published.as_ref().is_some_and(|date| date < updated));
        let fields: [(&str, Data); 7] = [
            ("title", plain_text(item, "title").into()),
            ("date", published.into()),
            ("updated_date", updated.into()),
            ("author", self.authors.get(&login).unwrap_or(&login).as_str().into()),
            ("description", strip_tags(encoded(item, "/excerpt")).into()),
            ("categories", names("category")),
            ("tags", names("post_tag")),
        ];
        let given = fields.into_iter().filter(|(_, value)| !value.items().is_empty() && value.as_str() != Some(""));
        given.map(|(key, value)| (key.into(), value)).collect()
    }

    /// The decoded path of a link from the site's root. None for one like `/?p=12`.
    fn path_of(&self, link: &str) -> Option<String> {
        let after_scheme = link.split_once("//").filter(|_| !link.contains('?'))?.1;
        let path = decode_url(after_scheme.find('/').map_or("/", |slash| &after_scheme[slash..]));
        let inside = path.strip_prefix(&decode_url(&self.base_path)).filter(|rest| rest.starts_with('/'));
        Some(inside.unwrap_or(&path).to_owned())
    }

    /// The folders of the item's first category and of its parents.
    fn category(&self, item: Node, old_content: &mut OldContent) -> Vec<String> {
        let Some(first) = terms(item, "category").into_iter().find(|(slug, _)| slug != "uncategorized") else {
            return Vec::new();
        };
        let mut lineage = vec![first];
        while let Some(above) = lineage.last().and_then(|(slug, _)| self.category_parents.get(slug))
            && !lineage.iter().any(|(slug, _)| slug == above)
        {
            lineage.push((above.clone(), self.category_names.get(above).unwrap_or(above).clone()));
        }
        let mut folders = Vec::new();
        for (slug, name) in lineage.iter().rev() {
            folders.push(decode_url(slug));
            old_content.name_category(&folders, name);
        }
        folders
    }
}
