//! The `<highlight>` element, in bodies and in templates.

use std::borrow::Cow;
use std::ops::Range;

use super::code::{CLOSE, Dialect, OPEN, Region, Scanner, opens};
use super::edits::Edited;
use super::jinja_tags::{JinjaKind, JinjaTag};
use super::lines::{has_sign, lead_of, without_quotes};
use super::located::Located;
use super::slots::{SlotKind, Slots};
use crate::diagnostic::{Diagnostic, count_lines};
use crate::highlight::{CodeOptions, highlight};

/// The HTML for the `<highlight>` element at `range`.
fn render(
    text: &str,
    range: Range<usize>,
    literal: impl Fn(&str) -> String,
    warnings: &mut Vec<Located>,
) -> Result<String, Located> {
    let located = |fault| (range.start, fault);
    let inside = &text[range.start + OPEN.len()..range.end - CLOSE.len()];
    let (info, code) = inside
        .split_once('>')
        .ok_or_else(|| located(Diagnostic::new("this <highlight> tag lacks its >").help("write <highlight ruby>")))?;
    let mut options = CodeOptions::parse_tag(info).map_err(located)?;
    options.inline = !code.contains('\n');
    let code = if options.inline {
        Cow::from(code)
    } else {
        unindent(text[..range.start].rsplit('\n').next().unwrap_or(""), code).into()
    };
    let (html, warning) = highlight(&literal(&code), &options);
    warnings.extend(warning.map(located));
    Ok(html)
}

/// Takes off each line what belongs to the quote or list item around it; `lead` precedes the tag on its line.
fn unindent(lead: &str, code: &str) -> String {
    let markers = lead_of(lead);
    let depth = markers.matches('>').count();
    let (first, rest) = code.split_once('\n').unwrap_or((code, ""));
    let mut lines: Vec<_> = rest.split('\n').map(|line| without_quotes(line, depth)).collect();
    lines.pop_if(|last| last.trim().is_empty());
    let indent_of = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let tag_indent = markers.rsplit('>').next().map_or(0, str::len);
    let indent =
        lines.iter().filter(|line| !line.trim().is_empty()).map(|line| indent_of(line)).fold(tag_indent, usize::min);
    let mut out = if first.trim().is_empty() { String::new() } else { format!("{first}\n") };
    for line in lines {
        out.extend([&line[indent.min(indent_of(line))..], "\n"]);
    }
    out
}

/// Replaces each `<highlight>` element of a body with a slot.
pub fn lift_highlights<'a>(
    text: &'a str,
    dialect: Dialect,
    slots: &mut Slots,
    warnings: &mut Vec<Located>,
) -> Result<Cow<'a, str>, Located> {
    if !has_sign(text, OPEN) {
        return Ok(text.into());
    }
    let mut scanner = Scanner::new(text, dialect);
    let mut edits = Vec::new();
    let mut at = 0;
    while let Some(region) = scanner.next(at)? {
        match region {
            Region::Verbatim(range) => at = range.end,
            Region::Highlight(range) => {
                at = range.end;
                let html = render(text, range.clone(), |code| slots.expand_as_text(code), warnings)?;
                let mut token = String::new();
                slots.put(&mut token, html, SlotKind::Code);
                edits.push((range, token));
            }
        }
    }
    Ok(Edited::new(text, edits).text)
}

/// Replaces each `<highlight>` element of a Jinja template with its HTML, keeping every line's number.
pub fn expand_in_template(text: &str, warnings: &mut Vec<Located>) -> Result<String, Located> {
    let mut out = String::new();
    let mut done = 0;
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
            None if rest.starts_with(OPEN) && opens(rest.as_bytes(), "highlight") => {
                let Some(Region::Highlight(range)) = Scanner::new(text, Dialect::Html).next(start)? else { continue };
                let html = render(text, range.clone(), str::to_owned, warnings)?.replace('{', "&#123;");
                let lost_lines = "\n".repeat(count_lines(&text[range.clone()]).saturating_sub(count_lines(&html)));
                let (open, close) = if is_raw { ("{% endraw %}{#", "#}{% raw %}") } else { ("{#", "#}") };
                out.extend([&text[done..range.start], &html, open, &lost_lines, close]);
                done = range.end;
                skipped_to = range.end;
            }
            None => {}
        }
    }
    Ok(out + &text[done..])
}
