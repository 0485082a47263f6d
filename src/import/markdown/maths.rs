//! Maths that a script in the browser typeset, between the dollars that plainsite seeks.

use crate::digest::HashSet;
use crate::import::formulas::TEX_SIGNS;
use crate::import::reading::{Code, Edit, edited, html_blocks};
use crate::limits;

#[derive(Clone, Copy, Default)]
pub struct Tex {
    /// Whether Markdown read what stood between one dollar, and between two. Authors then escaped it.
    pub inline_was_read: bool,
    pub display_was_read: bool,
    /// Whether `\(` and `\[` reached the page with one backslash.
    pub has_bare_brackets: bool,
}

/// What Markdown left of it, but for escapes that can only have been meant for TeX.
fn unescaped(tex: &str) -> String {
    let mut out = String::new();
    let mut rest = tex;
    while let Some((before, after)) = rest.split_once('\\') {
        out += before;
        let further = after.trim_start_matches('\\');
        let count = 1 + after.len() - further.len();
        let is_in_text =
            || out.rsplit_once('{').is_some_and(|(start, inside)| start.ends_with("\\text") && !inside.contains('}'));
        out += match count {
            1 if further.starts_with(['*', '[', ']', '(', ')']) || (further.starts_with('_') && !is_in_text()) => "",
            2 if further.starts_with(char::is_whitespace) || further.is_empty() => "\\\\",
            1 | 2 => "\\",
            _ => "\\\\",
        };
        rest = further;
    }
    out + rest
}

fn inline(tex: &str, after: &str) -> String {
    let tex = tex.trim();
    let is_plain = !after.starts_with(|c: char| c.is_ascii_alphanumeric())
        && tex.starts_with(|c: char| c.is_alphabetic() || c == '\\');
    // The longer form also tells that the site has maths.
    if is_plain && tex.contains(TEX_SIGNS) { format!("${tex}$") } else { format!("$`{tex}`$") }
}

/// The edit for the formula that starts at `at`, if one does.
fn formula_at(text: &str, at: usize, tex: Tex, code: &Code) -> Option<Edit> {
    let rest = &text[at..];
    let forms = [
        ("$$", "$$", tex.display_was_read),
        ("$", "$", tex.inline_was_read),
        ("\\\\[", "\\\\]", true),
        ("\\\\(", "\\\\)", true),
        ("\\[", "\\]", false),
        ("\\(", "\\)", false),
    ];
    let (open, close, was_read) = forms.into_iter().find(|(open, ..)| rest.starts_with(open))?;
    let is_display = open == "$$" || open.ends_with('[');
    let longest = if is_display { limits::FORMULA_BYTES } else { 4000 };
    // The indented lines of a formula may look like code.
    let next_code =
        code.next_from(at).filter(|range| text[range.start..].starts_with('`')).map_or(text.len(), |range| range.start);
    let window = text.get(at + open.len()..text.floor_char_boundary(next_code.min(at + longest)))?;
    let find = |text: &str, sign: &str| memchr::memmem::find(text.as_bytes(), sign.as_bytes());
    let inside = &window[..find(window, close)?];
    if open != "$$" && find(inside, if open == "$" { "\n" } else { "\n\n" }).is_some() {
        return None;
    }
    let range = at..at + open.len() + inside.len() + close.len();
    let looks_like_tex = inside.contains(TEX_SIGNS);
    let is_number = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
    let is_maths = match open {
        // Then both are prices.
        "$" if is_number(inside) && is_number(&text[range.end..]) => false,
        "$" => inside.trim() == inside || inside.contains('\\'),
        "\\(" => tex.has_bare_brackets,
        "\\[" => tex.has_bare_brackets && looks_like_tex,
        "\\\\[" => looks_like_tex || tex.has_bare_brackets,
        _ => true,
    };
    let inside = if was_read { unescaped(inside) } else { inside.to_owned() };
    let new = match open {
        _ if !is_maths || inside.trim().is_empty() => return None,
        "$" => format!("${inside}$"),
        _ if is_display => format!("$${inside}$$"),
        _ => inline(&inside, &text[range.end..]),
    };
    Some((range, new))
}

/// A `\ref` to an equation, outside any formula. `\eqref` brings its own parentheses.
fn reference_at(text: &str, at: usize, labels: &HashSet<&str>) -> Option<Edit> {
    let (name, after) = text[at..text.floor_char_boundary(at + 200)].strip_prefix("\\ref{")?.split_once('}')?;
    let around = usize::from(text[..at].ends_with('(') && after.starts_with(')'));
    let end = at + "\\ref{}".len() + name.len();
    labels.contains(name).then(|| (at - around..end + around, format!("\\eqref{{{name}}}")))
}

pub fn mend_maths(text: &str, tex: Tex) -> String {
    let code = Code::of(text);
    let mut edits = Vec::new();
    let mut done = 0;
    let labels: HashSet<_> = text.split("\\label{").skip(1).filter_map(|rest| rest.split('}').next()).collect();
    let html: Vec<_> = html_blocks(text).collect();
    for (at, sign) in text.match_indices(['$', '\\']) {
        if at < done || code.holds(at) {
            continue;
        }
        let is_in_html = html.get(html.partition_point(|block| block.end <= at)).is_some_and(|block| block.start <= at);
        let tex = if is_in_html { Tex { has_bare_brackets: true, ..Tex::default() } } else { tex };
        let edit = formula_at(text, at, tex, &code).or_else(|| reference_at(text, at, &labels));
        done = edit
            .as_ref()
            .map_or(at + 1 + usize::from(sign == "\\" || text[at..].starts_with("$$")), |(range, _)| range.end);
        edits.extend(edit);
    }
    edited(text, edits)
}
