//! The tags that Jekyll and its plugins add to Liquid.

use super::parse::Tag;
use super::scope::Stuck;
use super::state::{Liquid, is_link_start};
use crate::content::encode_path;
use crate::import::body::known_language;
use crate::import::findings::Concern;
use crate::import::shortcodes::{Call, code_info, split_arguments};

/// Liquid's own, which are in the wrong place or are not run here.
const OWN: [&str; 14] = [
    "if",
    "unless",
    "case",
    "for",
    "capture",
    "else",
    "elsif",
    "when",
    "raw",
    "comment",
    "highlight",
    "cycle",
    "tablerow",
    "liquid",
];

/// Writes what a tag becomes, with its `inner` text if it has an end tag.
pub fn write(liquid: &mut Liquid, tag: &Tag, inner: Option<&str>, out: &mut String) -> Result<(), Stuck> {
    let arguments = &liquid.printed_words(tag.arguments)?;
    let tag = &Tag { arguments, ..tag.clone() };
    match (tag.name, inner) {
        ("link" | "post_url", None) => link(liquid, tag, out),
        ("highlight", Some(code)) => highlight(liquid, tag, code, out)?,
        (name, _) if OWN.contains(&name) || name.starts_with("end") || !liquid.allows_jinja => {
            return Err(Stuck::Unknown);
        }
        (name, _) => {
            liquid.writer.put_theme_call(out, &Call::with_arguments(name, arguments, tag.typed, liquid.offset), inner)
        }
    }
    Ok(())
}

fn highlight(liquid: &mut Liquid, tag: &Tag, inner: &str, out: &mut String) -> Result<(), Stuck> {
    if !liquid.allows_jinja || inner.contains("</highlight>") {
        return Err(Stuck::Unknown);
    }
    let words = split_arguments(tag.arguments, char::is_whitespace);
    let given = words.first().map_or("text", |word| &word.value);
    let language = known_language(given);
    if language != given {
        liquid.writer.findings.add(Concern::UnknownLanguage, liquid.writer.original.at(liquid.offset), given);
    }
    let marked = words.iter().find(|word| matches!(word.key.as_deref(), Some("mark_lines" | "hl_lines")));
    let info =
        code_info(language, tag.arguments.contains("linenos").then_some(1), marked.map_or("", |word| &word.value), "");
    // A line that follows at once starts a paragraph.
    let gap = if liquid.writer.is_markdown && (out.is_empty() || out.ends_with('\n')) { "\n" } else { "" };
    // Without a line break it would be inline code, which Jekyll's never is.
    *out += &format!("<highlight {info}>{}{inner}</highlight>{gap}", if inner.contains('\n') { "" } else { "\n" });
    Ok(())
}

fn link(liquid: &mut Liquid, tag: &Tag, out: &mut String) {
    let site = liquid.scope.site;
    let typed = tag.arguments;
    let name = typed.trim().trim_matches(['"', '\'']).trim_start_matches('/');
    let find = |name: &str| if tag.name == "post_url" { site.targets.post(name) } else { site.targets.file(name) };
    let Some((path, url)) = find(name).or_else(|| find(&format!("{}{name}", site.config.collections_dir))) else {
        liquid.writer.findings.add(Concern::BrokenLink, liquid.writer.original.at(liquid.offset), typed);
        return out.push_str(&encode_path(typed));
    };
    if liquid.allows_jinja && is_link_start(out) {
        *out += &liquid.writer.body.link(path, url);
    } else {
        let base = site.config.base_path();
        out.extend([if out.ends_with(&base) { "" } else { &base }, &encode_path(url)]);
    }
}
