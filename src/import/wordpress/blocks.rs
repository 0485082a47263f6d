//! What the block editor and WordPress's embeds left for the server to fill in.

use super::access::without_hidden_blocks;
use crate::digest::HashMap;
use crate::formats::{escape, unescape};
use crate::import::findings::Concern;
use crate::import::shortcodes::{Writer, bare_link};
use crate::markup::tags;

/// Each block that is saved for reuse brings this many more at most.
const MOST_REUSED: usize = 50;

/// Fills in the blocks that the server rendered. `saved` has the reusable blocks by their ids, and `footnotes` is the
/// item's JSON for those.
pub fn fill_empty_blocks(html: &str, saved: &HashMap<String, &str>, footnotes: &str, writer: &mut Writer) -> String {
    let mut out = String::new();
    let shown = without_hidden_blocks(html, writer);
    let mut pending = vec![&*shown];
    let mut reused = 0;
    while let Some(rest) = pending.pop() {
        let empty_block = |tag: crate::markup::Tag| {
            let inside =
                rest[tag.range.clone()].strip_prefix("<!--")?.trim_start().strip_prefix("wp:")?.strip_suffix("/-->")?;
            Some((inside.trim(), tag.range))
        };
        let Some((block, range)) = tags(rest).find_map(empty_block) else {
            out += rest;
            continue;
        };
        out += &rest[..range.start];
        pending.push(&rest[range.end..]);
        let (name, options) = block.split_once(' ').unwrap_or((block, "{}"));
        let options: serde_json::Value = serde_json::from_str(options).unwrap_or_default();
        let reusable = saved.get(&options["ref"].to_string()).filter(|_| name == "block" && reused < MOST_REUSED);
        match (name, reusable) {
            ("footnotes", _) => out += &notes(footnotes, &shown),
            (_, Some(block)) => {
                reused += 1;
                pending.push(block);
            }
            _ => writer.findings.add(Concern::EmptyBlock, writer.original.find(&rest[range]), format!("`{name}`")),
        }
    }
    // A reused block may hold hidden ones of its own.
    let out = without_hidden_blocks(&out, writer);
    // It keeps the rest from being taken for the classic editor's text.
    let mark = if html.contains("<!-- wp:") { "<!-- wp:group -->" } else { "" };
    let is_unshown = !out.contains("wp-block-footnotes") && out.contains("data-fn=");
    [mark, &out, &if is_unshown { notes(footnotes, &out) } else { String::new() }].concat()
}

/// Those that `html` refers to.
fn notes(json: &str, html: &str) -> String {
    let all: Vec<serde_json::Value> = serde_json::from_str(json).unwrap_or_default();
    let item = |note: &serde_json::Value| {
        let id = escape(note["id"].as_str().filter(|id| html.contains(id))?);
        Some(format!("<li id=\"{id}\">{} <a href=\"#{id}-link\">↩︎</a></li>\n", note["content"].as_str()?))
    };
    let items: String = all.iter().filter_map(item).collect();
    if items.is_empty() { items } else { format!("<ol class=\"wp-block-footnotes\">\n{items}</ol>") }
}

/// Turns an address that stands alone on its line into a player or a link, as WordPress did.
pub fn embed_addresses(html: &str, writer: &mut Writer) -> String {
    let mut is_in_code = false;
    let mut follows_wrapper = false;
    let embedded = |line: &str| {
        let is_wrapped =
            std::mem::replace(&mut follows_wrapper, line.trim_end().ends_with("wp-block-embed__wrapper\">"));
        let opens = ["<pre", "[code]", "[code ", "[sourcecode"].iter().filter_map(|start| line.rfind(start)).max();
        let closes = ["</pre>", "[/code]", "[/sourcecode]"].iter().filter_map(|end| line.rfind(end)).max();
        is_in_code = if opens.or(closes).is_some() { opens > closes } else { is_in_code };
        let typed = line.trim();
        if is_in_code || !typed.starts_with("http") || typed.contains([' ', '<', '[']) {
            return line.to_owned();
        }
        let url = unescape(typed);
        match writer.player(&url) {
            Some(player) => line.replace(typed, &player),
            None if is_wrapped => line.replace(typed, &bare_link(&url)),
            None => line.to_owned(),
        }
    };
    html.split_inclusive('\n').map(embedded).collect()
}
