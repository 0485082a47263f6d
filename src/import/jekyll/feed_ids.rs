//! The ids of a feed's entries, by which feed readers know the posts that they have shown already.

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use super::config::JekyllConfig;
use super::document::{JekyllDocument, Role};
use crate::import::keys::Keys;
use crate::source::parent;

/// Those that Jekyll's `absolute_url` escapes.
const ESCAPED: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'%').add(b'<').add(b'>').add(b'[').add(b']').add(b'^');

/// Whether the old Atom feed knew its entries by `post.id`, as that of jekyll-feed does, and not by their URLs.
fn uses_ids(documents: &[&mut JekyllDocument], config: &JekyllConfig) -> bool {
    let path = config.keys.text_or("feed.path", "feed.xml");
    let themes = [config.keys.texts("theme"), config.keys.texts("remote_theme")].concat().concat();
    // Minima and Minimal Mistakes bring the plugin along, which gives way to a file at its path.
    let has_plugin = config.has_plugin("jekyll-feed") || themes.contains("minima");
    let is_replaced = documents.iter().any(|page| page.url.trim_matches('/') == path.trim_matches('/'));
    let is_own_feed = |page: &JekyllDocument| {
        matches!(page.role, Role::Page)
            && ["<feed", "post.id"].iter().all(|words| page.post.original.text.contains(words))
    };
    (has_plugin && !is_replaced) || documents.iter().any(|page| is_own_feed(page))
}

/// Gives `atom_id` to each post that had such an id: the folder of its URL, and its slug.
pub fn keep(documents: Vec<&mut JekyllDocument>, config: &JekyllConfig) {
    if !uses_ids(&documents, config) {
        return;
    }
    let address = if config.host().is_empty() { String::new() } else { config.address() };
    for JekyllDocument { post, role, url, .. } in documents {
        let is_entry = match role {
            Role::Post { .. } => true,
            Role::Collected { .. } => config.keys.at("feed.collections").is_some(),
            Role::Page | Role::Readme => false,
        };
        if is_entry && post.url.is_some() && !post.is_withheld() {
            let path = format!("{}/{}", parent(url.trim_end_matches('/')), post.name);
            post.header.insert("atom_id".into(), format!("{address}{}", utf8_percent_encode(&path, ESCAPED)).into());
        }
    }
}
