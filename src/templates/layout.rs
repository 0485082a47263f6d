//! Turns a template file into plain Jinja: its header becomes `{% extends %}`, and `<highlight>` becomes HTML.

use crate::diagnostic::{Diagnostic, Origin, Result};
use crate::formats::{Data, DataMap, Document, json_string};
use crate::highlight::SiteGrammar;
use crate::markup::{Edited, JinjaKind, JinjaTag, Located, check_tag_lengths, expand_in_template, jinja_tags};
use crate::source::extension;

pub const ROOT_BLOCK: &str = "content";

/// A template whose header and layout have been turned into plain Jinja.
pub struct Prepared {
    pub jinja: Edited<'static>,
    /// The block that a child's `content` is to fill.
    pub content_block: String,
}

fn literal(value: &Data) -> String {
    match value {
        Data::Text(text) => json_string(text),
        Data::List(items) => format!("[{}]", items.iter().map(literal).collect::<Vec<_>>().join(", ")),
        Data::Map(map) => format!(
            "{{ {} }}",
            map.iter()
                .map(|(key, value)| format!("{}: {}", literal(&Data::Text(key.clone())), literal(value)))
                .collect::<Vec<_>>()
                .join(", ")
        ),
        other => other.to_text().map_or("none".into(), Into::into),
    }
}

/// In a template for YAML or Markdown, `---` may well be output.
fn header_of(origin: Origin) -> Result<Option<Document>> {
    let is_markup = matches!(&*extension(origin.file), "html" | "htm" | "xml");
    match Document::parse(origin) {
        Err(fault) if is_markup => Err(fault),
        parsed => Ok(parsed.ok().filter(|document| is_markup || document.meta.contains_key("layout"))),
    }
}

/// What stands for a header: `extends`, and a variable for each other key.
fn preamble(layout: Option<&str>, header: &DataMap) -> String {
    let mut jinja = layout.map(|name| format!("{{% extends {} %}}", literal(&name.into()))).unwrap_or_default();
    for (key, value) in header {
        let is_name = key.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
            && key.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        if is_name && &**key != "layout" {
            jinja += &format!("{{% set {key} = {} %}}", literal(value));
        }
    }
    jinja
}

/// The name in `{% extends "name" %}`.
fn extended<'a>(tags: &[JinjaTag<'a>]) -> Option<&'a str> {
    let tag = tags.iter().find(|tag| tag.is("extends") && tag.words().count() == 2)?;
    tag.words().nth(1)?.strip_prefix(['"', '\''])?.strip_suffix(['"', '\''])
}

fn names_content(tag: &JinjaTag) -> bool {
    tag.words().nth(1) == Some(ROOT_BLOCK)
}

fn prints_content(tag: &JinjaTag) -> bool {
    tag.kind == JinjaKind::Expression && tag.words().collect::<String>().trim_end_matches("|safe") == ROOT_BLOCK
}

/// Whether a template has no block, or only `content` with markup around it.
fn only_frames_content(body: &str, tags: &[JinjaTag], blocks: &[&JinjaTag]) -> bool {
    match blocks {
        [] => true,
        [only] => {
            let end = tags.iter().rfind(|tag| tag.is("endblock")).map_or(body.len(), |tag| tag.range.end);
            names_content(only) && (body[..only.range.start].contains('<') || body[end..].contains('<'))
        }
        _ => false,
    }
}

/// Turns a template's `layout` into Jinja's `extends`.
pub fn prepare(
    origin: Origin,
    exists: impl FnOnce(&str) -> Result<bool>,
    block_of_parent: impl FnOnce(&str) -> Result<String>,
    grammar: impl Fn(&str) -> Result<Option<SiteGrammar>>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Prepared> {
    let document = header_of(origin)?;
    let start = document.as_ref().map_or(0, |document| document.body_start);
    let locate = |(offset, fault): Located| fault.reached_from(origin.offset(offset));
    let mut found = Vec::new();
    let expanded =
        expand_in_template(Edited::new(origin.text, [(0..start, "")]), grammar, &mut found).map_err(locate)?;
    let body = &*expanded.text;
    check_tag_lengths(body).map_err(|(at, fault)| locate((expanded.original_offset(at), fault)))?;
    warnings.extend(found.into_iter().map(locate));

    let header = document.map(|document| document.meta).unwrap_or_default();
    if let Some(odd @ (Data::List(_) | Data::Map(_))) = header.get("layout") {
        let warning = Diagnostic::new(format!("`layout` is {}, so it is passed over", odd.kind()));
        warnings.push(warning.at(origin.key("layout")).help("name one template, like `layout: base.html`"));
    }
    let layout = match header.get("layout").and_then(Data::as_str) {
        Some(name) if !name.contains('.') && !exists(name)? => Some(format!("{name}.html")),
        name => name.map(str::to_owned),
    };
    let tags: Vec<_> = jinja_tags(body).filter(JinjaTag::is_code).collect();
    let outer = layout.as_deref().or(extended(&tags)).map_or(Ok(ROOT_BLOCK.to_owned()), block_of_parent)?;

    // Under a header, a template that only frames `content` fills its parent's block, and opens one of its own.
    let blocks: Vec<_> = tags.iter().filter(|tag| tag.is("block")).collect();
    let is_frame = layout.is_some() && only_frames_content(body, &tags, &blocks);
    // In the outermost layout too, `{{ content }}` is where a child goes; a macro cannot hold a block.
    let is_outermost =
        layout.is_none() && !tags.iter().any(|tag| tag.is("extends") || tag.is("macro") || tag.is("call"));
    let lacks_block = (is_frame || is_outermost) && !blocks.iter().any(|tag| names_content(tag));
    let printed = tags.iter().find(|tag| lacks_block && prints_content(tag)).map(|tag| tag.range.start);
    let opens_block = is_frame && (printed.is_some() || !blocks.is_empty());
    let inner = if opens_block { format!("{outer}_inner") } else { outer.clone() };

    let (opening, closing) =
        if is_frame { (format!("{{% block {outer} %}}"), "{% endblock %}") } else { Default::default() };
    let mut edits = vec![(0..0, preamble(layout.as_deref(), &header) + opening.as_str())];
    for tag in &tags {
        let new = if printed == Some(tag.range.start) {
            format!("{{% block {inner} %}}{}{{% endblock %}}", tag.text)
        } else if (tag.is("block") || tag.is("endblock")) && names_content(tag) {
            tag.text.replacen(ROOT_BLOCK, &inner, 1)
        } else {
            continue;
        };
        edits.push((tag.range.clone(), new));
    }
    edits.push((body.len()..body.len(), closing.to_owned()));
    Ok(Prepared { jinja: expanded.then(edits), content_block: inner })
}
