//! One post or page of an export.

use jiff::tz::{Offset, TimeZone};
use roxmltree::Node;

use super::media::Media;
use super::xml::{children, encoded, meta, plain_text, text};
use super::{access, blocks, paragraphs, shortcodes};
use crate::content::{decode_url, slugify};
use crate::digest::HashMap;
use crate::formats::{DataMap, Date, unescape};
use crate::import::body::TranslatedBody;
use crate::import::findings::Concern;
use crate::import::keys::given;
use crate::import::names::folders_of;
use crate::import::old_content::{OldContent, OldPost};
use crate::import::original::Original;
use crate::import::settings::{after_host, below};
use crate::import::shortcodes::Writer;
use crate::markup::strip_tags;
use crate::source::{file_name, parent};

/// What the export says once for all its items.
pub struct Blog<'a> {
    /// `/blog`, or empty; percent-encoded.
    pub base_path: String,
    /// By login.
    pub authors: HashMap<String, String>,
    /// These two go by a category's slug.
    pub category_names: HashMap<String, String>,
    pub category_parents: HashMap<String, String>,
    pub media: Media,
    /// The blocks that were saved for reuse, by their ids.
    pub saved_blocks: HashMap<String, &'a str>,
}

/// The slug and name of each of an item's categories or tags.
pub fn terms(item: Node, domain: &str) -> Vec<(String, String)> {
    let term = |node: Node| {
        let name = unescape(node.text()?.trim()).into_owned();
        Some((node.attribute("nicename").map_or_else(|| slugify(&name), str::to_owned), name))
    };
    children(item, "category").filter(|node| node.attribute("domain") == Some(domain)).filter_map(term).collect()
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
    let old_slugs = meta(item, "_wp_old_slug").map(|old| decode_url(&old));
    old_slugs.filter(|old| !old.is_empty()).map(|old| format!("{start}{old}{end}")).collect()
}

impl Blog<'_> {
    /// Translates a post or a page, and adds it to the content.
    pub fn add(&self, item: Node, original: Original, old: &mut OldContent) {
        let kind = text(item, "post_type");
        let link = text(item, "link");
        let visibility = access::visibility_of(item);
        let url = self.path_of(&link);
        if url.is_none() && !visibility.is_withheld() {
            old.findings.add(Concern::LostUrl, original.find("<link>"), format!("only a server can answer {link}"));
        }
        let header = self.header(item, kind == "post");
        if meta(item, "_thumbnail_id").any(|id| self.media.get(&id).is_none()) {
            let detail = "the featured image is not in the export";
            old.findings.add(Concern::BrokenLink, original.find("_thumbnail_id"), detail);
        }
        let key = match text(item, "post_id") {
            id if id.is_empty() => format!("{kind} at byte {}", original.start),
            id => format!("{kind} {id}"),
        };
        let names = [decode_url(&text(item, "post_name")), slugify(&plain_text(item, "title"))];
        let slug = names.into_iter().find(|name| !name.is_empty()).unwrap_or_else(|| slugify(&key));
        let folders = match &url {
            Some(url) if kind == "page" => folders_of(parent(url.trim_end_matches('/'))),
            _ => self.category(item, url.as_deref().unwrap_or(""), old),
        };
        let aliases = url.as_ref().map_or_else(Vec::new, |url| earlier_urls(item, url, &slug));
        let mut post =
            OldPost { original, key, folders, name: slug, visibility, header, url, aliases, ..OldPost::default() };
        post.is_draft = text(item, "status") == "draft";
        post.expires = access::expiry_of(item);
        post.body = self.body(item, Writer::new(&post, old));
        old.posts.push(post);
    }

    fn body(&self, item: Node, mut writer: Writer) -> TranslatedBody {
        let footnotes = meta(item, "footnotes").next().unwrap_or_default();
        let html = blocks::fill_empty_blocks(encoded(item, "/content"), &self.saved_blocks, &footnotes, &mut writer);
        let html = blocks::embed_addresses(&html, &mut writer);
        let html = shortcodes::expand(&html, &self.media, &text(item, "post_id"), &mut writer);
        writer.finish(paragraphs::make_explicit(&html))
    }

    fn header(&self, item: Node, is_post: bool) -> DataMap {
        let login = text(item, "creator");
        // A date would put a page into the feeds and the archive.
        let published = date(item, "post_date").filter(|_| is_post);
        let updated =
            date(item, "post_modified").filter(|updated| published.as_ref().is_some_and(|date| date < updated));
        let featured = meta(item, "_thumbnail_id").find_map(|id| self.media.get(&id));
        let image = featured.map(|it| given([("path", it.url.as_str().into()), ("alt", it.alt.as_str().into())]));
        // A category's list showed the posts of those below it too.
        let lineages = terms(item, "category").into_iter().flat_map(|category| self.lineage(category));
        let categories: indexmap::IndexSet<_> = lineages.map(|(_, name)| name).collect();
        given([
            ("title", plain_text(item, "title").into()),
            ("date", published.into()),
            ("updated_date", updated.into()),
            ("author", self.authors.get(&login).unwrap_or(&login).as_str().into()),
            ("description", strip_tags(encoded(item, "/excerpt")).into()),
            ("categories", categories.into_iter().collect()),
            ("tags", terms(item, "post_tag").into_iter().map(|(_, name)| name).collect()),
            ("image", image.into()),
        ])
    }

    /// The decoded path of a link from the site's root. None for one like `/?p=12`.
    fn path_of(&self, link: &str) -> Option<String> {
        let path = decode_url(after_host(link).filter(|_| !link.contains('?'))?);
        Some(below(&path, &decode_url(&self.base_path)).unwrap_or(&path).to_owned())
    }

    /// A category's slug after those of its parents, each with its name.
    pub fn lineage(&self, category: (String, String)) -> Vec<(String, String)> {
        let mut lineage = vec![category];
        while let Some(above) = lineage.last().and_then(|(slug, _)| self.category_parents.get(slug))
            && !lineage.iter().any(|(slug, _)| slug == above)
        {
            lineage.push((above.clone(), self.category_names.get(above).unwrap_or(above).clone()));
        }
        lineage.into_iter().rev().map(|(slug, name)| (decode_url(&slug), name)).collect()
    }

    /// The folders of the category in its URL, else of its first one, and of that category's parents.
    fn category(&self, item: Node, url: &str, old: &mut OldContent) -> Vec<String> {
        let categories = terms(item, "category");
        let named = |name: &str| categories.iter().find(|(slug, _)| decode_url(slug) == name);
        let in_url = parent(url.trim_end_matches('/')).rsplit('/').find_map(named);
        let first = in_url.or_else(|| categories.iter().find(|(slug, _)| slug != "uncategorized"));
        let Some(first) = first.cloned() else { return Vec::new() };
        let mut folders = Vec::new();
        for (slug, name) in self.lineage(first) {
            folders.push(slug);
            old.name_category(&folders, &name);
        }
        folders
    }
}
