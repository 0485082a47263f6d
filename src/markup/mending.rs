//! Raw HTML that is never closed must not swallow the page around it.

use super::edits::Located;
use super::html::tags::{COMMENT, RAW_TEXT_ELEMENTS};
use super::nodes::{HtmlTag, Kind, Node, Role, walk_mut};
use crate::diagnostic::Diagnostic;
use crate::digest::HashMap;

/// Whether a browser ends this element by itself.
pub fn needs_no_end(name: &str) -> bool {
    matches!(name, "p" | "li" | "dt" | "dd" | "tr" | "td" | "th" | "thead" | "tbody" | "tfoot" | "colgroup" | "caption")
        || matches!(name, "option" | "optgroup" | "rt" | "rp" | "html" | "head" | "body")
}

/// Whether this element holds nothing, and so has no end tag.
pub fn is_void(name: &str) -> bool {
    matches!(name, COMMENT | "area" | "base" | "br" | "col" | "embed" | "hr" | "img" | "input" | "link" | "meta")
        || matches!(name, "param" | "source" | "track" | "wbr")
}

/// Whether a browser shows nothing of what the element holds, or shows it as source.
fn is_opaque(name: &str) -> bool {
    RAW_TEXT_ELEMENTS.contains(&name)
        || matches!(name, "title" | "xmp" | "plaintext" | "noembed" | "noframes" | "noscript" | "template" | "iframe")
        || matches!(name, "select" | "datalist" | "object" | "video" | "audio" | "canvas" | "svg" | "math")
}

/// Whether the rest of a page would vanish or move if this tag stayed open. Others stay as CommonMark has them, and are
/// closed only where a body is fitted into a frame.
pub fn swallows(tag: &HtmlTag) -> bool {
    is_opaque(&tag.name)
        || matches!(&*tag.name, "details" | "summary" | "dialog" | "table" | "pre" | "button" | "marquee")
        || tag.attribute("hidden").or(tag.attribute("style")).is_some()
}

/// Tells each tag whether it has a partner.
pub fn pair_tags(nodes: &mut [Node]) {
    let mut open = Vec::<&mut HtmlTag>::new();
    // How many of each name are open, which keeps the search linear.
    let mut counts = HashMap::<String, usize>::default();
    walk_mut(nodes, &mut |kind, _| {
        let Kind::Tag(tag) = kind else { return };
        let is_open = |name: &str| counts.get(name).is_some_and(|count| *count > 0);
        match tag.role {
            _ if needs_no_end(&tag.name) => {}
            Role::SelfClosing if ["svg", "math"].iter().any(|name| is_open(name) || tag.name == *name) => {
                tag.role = Role::Whole
            }
            Role::Start | Role::Unclosed => {
                tag.role = Role::Unclosed;
                *counts.entry(tag.name.clone()).or_default() += 1;
                open.push(tag);
            }
            Role::End | Role::Stray if is_open(&tag.name) => {
                tag.role = Role::End;
                while let Some(start) = open.pop() {
                    counts.entry(start.name.clone()).and_modify(|count| *count -= 1);
                    if start.name == tag.name {
                        start.role = Role::Start;
                        break;
                    }
                }
            }
            Role::End => tag.role = Role::Stray,
            _ => {}
        }
    });
}

/// Pairs the tags, and decides what a tag without its end was meant as. Returns the warnings.
pub fn mend(nodes: &mut [Node]) -> Result<Vec<Located>, Located> {
    pair_tags(nodes);
    let (mut warnings, mut fault) = (Vec::new(), None);
    walk_mut(nodes, &mut |kind, at| {
        let Kind::Tag(tag) = kind else { return };
        if tag.name == COMMENT && !tag.html.ends_with(if tag.html.starts_with("<!--") { "-->" } else { ">" }) {
            let help = "end it with -->, or put it in backticks to show it";
            fault.get_or_insert((at, Diagnostic::new("this comment is never closed").help(help)));
        }
        if tag.role != Role::Unclosed || !swallows(tag) {
            return;
        }
        let name = tag.name.clone();
        let said = |effect: &str| {
            let help = format!("end it with </{name}>, or put it in backticks to show it");
            (at, Diagnostic::new(format!("this <{name}> is never closed{effect}")).help(help))
        };
        if name == "iframe" && !tag.attributes.is_empty() {
            tag.role = Role::SelfClosing;
        } else if tag.is_inline && (tag.attributes.is_empty() || is_opaque(&name)) {
            warnings.push(said(", so it is shown as text"));
            *kind = Kind::Text(tag.html.clone());
        } else if is_opaque(&name) {
            fault.get_or_insert(said(", and would hide all that follows it"));
        } else {
            warnings.push(said(", so it ends with the text around it"));
        }
    });
    fault.map_or(Ok(warnings), Err)
}
