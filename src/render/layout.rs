//! Turns a template file into plain Jinja: its header becomes `{% extends %}`, and `<highlight>` becomes HTML.

use std::ops::Range;

use crate::content::{Document, Value};
use crate::diagnostic::{Diagnostic, Origin, Result, count_lines};
use crate::markup::{Located, check_tag_lengths, expand_in_template};
use crate::source::extension;

pub const ROOT_BLOCK: &str = "content";

/// A `{% … %}` or `{{ … }}`.
struct Tag<'a> {
    range: Range<usize>,
    is_statement: bool,
    words: Vec<&'a str>,
}

impl Tag<'_> {
    fn is(&self, statement: &str) -> bool {
        self.is_statement && self.words.first() == Some(&statement)
    }
}

/// Leaves out comments and raw blocks.
fn tags(text: &str) -> Vec<Tag<'_>> {
    let (mut tags, mut done, mut in_raw) = (Vec::new(), 0, false);
    for (start, _) in text.match_indices('{') {
        let ends = [("{%", "%}"), ("{{", "}}"), ("{#", "#}")];
        let Some((open, close)) = ends
            .into_iter()
            .take(if in_raw { 1 } else { 3 })
            .find(|(open, _)| start >= done && text[start..].starts_with(open))
        else {
            continue;
        };
        let Some((inside, _)) = text[start + 2..].split_once(close) else { break };
        done = start + inside.len() + 4;
        let tag = Tag {
            range: start..done,
            is_statement: open == "{%",
            words: inside.trim_matches(['-', '+']).split_whitespace().collect(),
        };
        in_raw = tag.is("raw") || (in_raw && !tag.is("endraw"));
        tags.extend((open != "{#" && !in_raw).then_some(tag));
    }
    tags
}

fn literal(value: &Value) -> String {
    match value {
        Value::Text(text) => serde_json::Value::from(&**text).to_string(),
        Value::List(items) => format!("[{}]", items.iter().map(literal).collect::<Vec<_>>().join(", ")),
        Value::Map(map) => format!(
            "{{ {} }}",
            map.iter()
                .map(|(key, value)| format!("{}: {}", literal(&key.clone().into()), literal(value)))
                .collect::<Vec<_>>()
                .join(", ")
        ),
        other => other.to_text().map_or("none".into(), Into::into),
    }
}

/// The Jinja source, and the block that a child's `content` is to fill.
pub fn prepare(
    origin: Origin,
    exists: impl FnOnce(&str) -> bool,
    block_of_parent: impl Fn(&str) -> Result<String>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(String, String)> {
    // In a template for YAML or Markdown, `---` may well be output.
    let is_markup = matches!(&*extension(origin.file), "html" | "htm" | "xml");
    let document = match Document::parse(origin) {
        Err(fault) if is_markup => return Err(fault),
        parsed => parsed.ok().filter(|document| is_markup || document.meta.contains_key("layout")),
    };
    let start = document.as_ref().map_or(0, |document| document.body_start);
    let locate = |(offset, fault): Located| fault.at(origin.offset(start + offset));
    let mut found = Vec::new();
    let body = expand_in_template(&origin.text[start..], &mut found).map_err(locate)?;
    check_tag_lengths(&body).map_err(locate)?;
    warnings.extend(found.into_iter().map(locate));

    let meta = document.map(|document| document.meta).unwrap_or_default();
    let layout = meta
        .get("layout")
        .and_then(Value::as_str)
        .map(|name| if exists(name) || name.contains('.') { name.to_owned() } else { format!("{name}.html") });
    let tags = tags(&body);
    let extended = tags
        .iter()
        .find(|tag| tag.is("extends") && tag.words.len() == 2)
        .and_then(|tag| tag.words[1].strip_prefix(['"', '\''])?.strip_suffix(['"', '\'']));
    let outer = layout.as_deref().or(extended).map_or(Ok(ROOT_BLOCK.to_owned()), block_of_parent)?;

    // Under a header, a template that only frames `content` fills its parent's block, and opens one of its own.
    let blocks: Vec<_> = tags.iter().filter(|tag| tag.is("block")).collect();
    let is_content = |tag: &&Tag| tag.words.get(1) == Some(&ROOT_BLOCK);
    let frames_block = || {
        let end = tags.iter().rfind(|tag| tag.is("endblock")).map_or(body.len(), |tag| tag.range.end);
        blocks.len() == 1
            && is_content(&blocks[0])
            && [&body[..blocks[0].range.start], &body[end..]].iter().any(|outside| outside.contains('<'))
    };
    let is_frame = layout.is_some() && (blocks.is_empty() || frames_block());
    // In the outermost layout too, `{{ content }}` is where a child goes; a macro cannot hold a block.
    let is_outermost =
        layout.is_none() && !tags.iter().any(|tag| ["extends", "macro", "call"].iter().any(|word| tag.is(word)));
    let lacks_block = (is_frame || is_outermost) && !blocks.iter().any(is_content);
    let printed = tags
        .iter()
        .find(|tag| lacks_block && !tag.is_statement && tag.words.concat().trim_end_matches("|safe") == ROOT_BLOCK);
    let inner =
        if is_frame && (printed.is_some() || !blocks.is_empty()) { format!("{outer}_inner") } else { outer.clone() };

    let mut source =
        layout.iter().map(|name| format!("{{% extends {} %}}", literal(&name.as_str().into()))).collect::<String>();
    let is_variable = |key: &str| {
        key != "layout"
            && key.starts_with(|c: char| c.is_ascii_alphabetic())
            && key.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
    };
    source.extend(
        meta.iter()
            .filter(|(key, _)| is_variable(key))
            .map(|(key, value)| format!("{{% set {key} = {} %}}", literal(value))),
    );
    source += &format!("{{#{}#}}", "\n".repeat(count_lines(&origin.text[..start])));
    if is_frame {
        source += &format!("{{% block {outer} %}}");
    }
    let mut done = 0;
    for tag in &tags {
        let typed = &body[tag.range.clone()];
        let new = match printed {
            Some(printed) if printed.range == tag.range => format!("{{% block {inner} %}}{typed}{{% endblock %}}"),
            _ if (tag.is("block") || tag.is("endblock")) && is_content(&tag) => typed.replacen(ROOT_BLOCK, &inner, 1),
            _ => continue,
        };
        source.extend([&body[done..tag.range.start], &new]);
        done = tag.range.end;
    }
    Ok((source + &body[done..] + if is_frame { "{% endblock %}" } else { "" }, inner))
}
