//! The `<highlight>` element, in bodies and in templates.

use std::ops::Range;

use crate::diagnostic::Diagnostic;
use crate::highlight::{CodeOptions, SiteGrammar, highlight};
use crate::markup::edits::{Edited, Located};
use crate::markup::html::tags::starts_with_name;
use crate::markup::jinja_tags::{JinjaKind, JinjaTag};
use crate::markup::lines::margins;
use crate::markup::nodes::Code;

pub const OPEN: &str = "<highlight";
pub const CLOSE: &str = "</highlight>";

/// Whether one starts here.
pub fn opens_highlight(text: &str) -> bool {
    text.starts_with(OPEN) && starts_with_name(&text[1..], &OPEN[1..])
}

/// The whole of the one that starts at `start`.
pub fn highlight_at(text: &str, start: usize) -> Result<Range<usize>, Located> {
    let length = text[start..].find(CLOSE).ok_or_else(|| {
        let fault = Diagnostic::new("this <highlight> is never closed");
        (start, fault.help("end it with </highlight>, or put the tag in backticks to show it"))
    })?;
    Ok(start..start + length + CLOSE.len())
}

/// The code in the one at `range`.
pub fn code_of(text: &str, range: Range<usize>) -> Result<Code, Located> {
    let located = |fault| (range.start, fault);
    let (info, code) = text[range.start + OPEN.len()..range.end - CLOSE.len()]
        .split_once('>')
        .ok_or_else(|| located(Diagnostic::new("this <highlight> tag lacks its >").help("write <highlight ruby>")))?;
    let mut options = CodeOptions::parse_tag(info).map_err(located)?;
    options.inline = !code.contains('\n');
    let mut code = Edited::new(code, margins(&text[..range.start], code, false)).text.into_owned();
    if let Some((first, rest)) = code.split_once('\n') {
        let lines = if first.trim().is_empty() { rest } else { &code };
        let above_the_tag = lines.trim_end_matches([' ', '\t']);
        let is_tag_alone = above_the_tag.is_empty() || above_the_tag.ends_with('\n');
        code = if is_tag_alone { above_the_tag.to_owned() } else { format!("{lines}\n") };
    }
    Ok(Code { text: code, info: String::new(), options, title: None, is_diagram: false })
}

/// Replaces each `<highlight>` element of a Jinja template with its HTML. `grammar` gives the site's own for a language.
pub fn expand_in_template(
    template: Edited,
    grammar: impl Fn(&str) -> Result<Option<SiteGrammar>, Diagnostic>,
    warnings: &mut Vec<Located>,
) -> Result<Edited<'static>, Located> {
    let text = &*template.text;
    let typed = |(at, fault): Located| (template.original_offset(at), fault);
    let mut edits = Vec::new();
    let mut skipped_to = 0;
    let mut raw_end = 0;
    for start in memchr::memchr2_iter(b'<', b'{', text.as_bytes()) {
        let rest = &text[start..];
        let is_raw = start < raw_end;
        if start < skipped_to || (is_raw && rest.starts_with('{')) {
            continue;
        }
        match JinjaTag::at(text, start) {
            Some(tag) if tag.kind == JinjaKind::Raw => raw_end = tag.range.end,
            Some(tag) => skipped_to = tag.range.end,
            None if rest.starts_with("<!--") => skipped_to = rest.find("-->").map_or(text.len(), |end| start + end),
            None if opens_highlight(rest) => {
                let range = highlight_at(text, start).map_err(typed)?;
                let code = code_of(text, range.clone()).map_err(typed)?;
                let own = grammar(&code.options.language).map_err(|fault| typed((start, fault)))?;
                let (html, warning) = highlight(&code.text, &code.options, own);
                warnings.extend(warning.map(|warning| typed((start, warning))));
                skipped_to = range.end;
                edits.push((range, html.replace('{', "&#123;")));
            }
            None => {}
        }
    }
    Ok(template.then(edits))
}
