//! The elements of an export, and their text.

use roxmltree::Node;

/// The elements of RSS or WordPress with this name. Others, such as `atom:link`, would shadow them.
pub fn children<'a, 'input>(node: Node<'a, 'input>, name: &str) -> impl Iterator<Item = Node<'a, 'input>> {
    node.children().filter(move |child| {
        let is_ours = |space: &str| space.contains("wordpress.org/export/") || space.contains("purl.org/");
        child.tag_name().name() == name && child.tag_name().namespace().is_none_or(is_ours)
    })
}

pub fn text(node: Node, name: &str) -> String {
    children(node, name).next().and_then(|child| child.text()).unwrap_or("").trim().to_owned()
}

/// WordPress stores titles and names as HTML.
pub fn plain_text(node: Node, name: &str) -> String {
    html_escape::decode_html_entities(&text(node, name)).into_owned()
}
