//! The elements of an export, and their text.

use roxmltree::Node;

use crate::formats::unescape;

/// The elements of RSS or WordPress with this name. Others, such as `atom:link`, would shadow them.
pub fn children<'a, 'input>(node: Node<'a, 'input>, name: &str) -> impl Iterator<Item = Node<'a, 'input>> {
    node.children().filter(move |child| {
        let is_ours = |space: &str| space.contains("wordpress.org/export/") || space.contains("purl.org/");
        child.tag_name().name() == name && child.tag_name().namespace().is_none_or(is_ours)
    })
}

/// The trimmed text of the first child with this name; empty if there is none.
pub fn text(node: Node, name: &str) -> String {
    children(node, name).next().and_then(|child| child.text()).unwrap_or("").trim().to_owned()
}

/// As `text` with entities decoded, since WordPress stores titles and names as HTML.
pub fn plain_text(node: Node, name: &str) -> String {
    unescape(&text(node, name)).into_owned()
}

/// The body or the excerpt, which differ only in their namespace.
pub fn encoded<'a>(item: Node<'a, '_>, space: &str) -> &'a str {
    let is_sought = |node: &Node| node.tag_name().namespace().is_some_and(|found| found.contains(space));
    children(item, "encoded").find(is_sought).and_then(|node| node.text()).unwrap_or("")
}

/// The values that an item has under a key of its metadata.
pub fn meta(item: Node, key: &str) -> impl Iterator<Item = String> {
    children(item, "postmeta").filter(move |meta| text(*meta, "meta_key") == key).map(|meta| text(meta, "meta_value"))
}
