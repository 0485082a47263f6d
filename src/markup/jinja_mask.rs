//! Keeps Jinja out of a body's code.

use std::ops::Range;

use super::code::{Dialect, Region, Scanner, VERBATIM_ELEMENTS, opens};
use super::located::Located;
use crate::diagnostic::Diagnostic;
use crate::limits;

const LITERAL_BRACE: &str = "{% raw %}{{% endraw %}";

/// Whether the text has any Jinja delimiter, in code or out of it.
pub fn has_jinja(text: &str) -> bool {
    memchr::memchr_iter(b'{', text.as_bytes()).any(|at| matches!(text.as_bytes().get(at + 1), Some(b'{' | b'%')))
}

/// Where the Jinja tag at the start of `text` ends, looking past quoted strings.
fn tag_length(text: &str) -> Option<usize> {
    let (bytes, close) = (text.as_bytes(), if text.starts_with("{{") { b"}}" } else { b"%}" });
    let (mut at, mut quote, mut depth) = (2, None, 0usize);
    loop {
        match (*bytes.get(at)?, quote) {
            (b'\\', Some(_)) => at += 1,
            (byte, Some(open)) => quote = (byte != open).then_some(open),
            (byte @ (b'"' | b'\''), None) => quote = Some(byte),
            _ if depth == 0 && bytes[at..].starts_with(close) => return Some(at + 2),
            (b'{', None) => depth += 1,
            (b'}', None) => depth = depth.saturating_sub(1),
            _ => {}
        }
        at += 1;
    }
}

/// The length of the tag `{% word %}` if `text` starts with it.
fn bare_tag(text: &str, word: &str) -> Option<usize> {
    let rest = text.strip_prefix("{%")?.trim_start_matches(['-', '+']).trim_start().strip_prefix(word)?;
    Some(text.len() - rest.trim_start().trim_start_matches(['-', '+']).strip_prefix("%}")?.len())
}

/// The length of the tag, or whole raw block, that `text` starts with.
fn jinja_length(text: &str) -> Option<usize> {
    match bare_tag(text, "raw") {
        Some(_) => text.match_indices("{%").find_map(|(at, _)| Some(at + bare_tag(&text[at..], "endraw")?)),
        None => tag_length(text),
    }
}

/// Past the end of the line, if the tag prints nothing and stands alone on it. The blank line that
/// it would leave ends a Markdown table or HTML block.
fn own_line(text: &str, tag: Range<usize>) -> Option<usize> {
    const SILENT: [&str; 9] = ["for", "if", "elif", "else", "set", "with", "macro", "import", "from"];
    let statement = text[tag.clone()].strip_prefix("{%")?.strip_suffix("%}").filter(|inside| !inside.ends_with('-'))?;
    let word = statement.split_whitespace().next()?;
    let before = text[..tag.start].trim_end_matches([' ', '\t']);
    let after = text[tag.end..].trim_start_matches([' ', '\t']).strip_prefix('\n')?;
    (SILENT.contains(&word.trim_start_matches("end")) && (before.is_empty() || before.ends_with('\n')))
        .then(|| text.len() - after.len())
}

/// Refuses a tag so long that compiling it could overflow the stack.
pub fn check_tag_lengths(source: &str) -> Result<(), Located> {
    let mut at = 0;
    while source.len() - at > limits::JINJA_TAG_BYTES
        && let Some(start) = source[at..].find('{').map(|skipped| at + skipped)
    {
        let tag = &source[start..];
        if tag.starts_with("{#") {
            at = tag.find("#}").map_or(source.len(), |end| start + end + 2);
        } else if !tag.starts_with("{{") && !tag.starts_with("{%") {
            at = start + 1;
        } else if tag_length(tag).unwrap_or(tag.len()) > limits::JINJA_TAG_BYTES {
            let fault = Diagnostic::new(format!(
                "this tag passes the limit of {} bytes, or never ends",
                limits::JINJA_TAG_BYTES
            ));
            return Err((start, fault.help("close it; long data belongs in a file for site.load")));
        } else {
            at = jinja_length(tag).map_or(source.len(), |length| start + length);
        }
    }
    Ok(())
}

/// Template source that prints the body's code, and `{#` anywhere, as typed, on the same lines.
/// None if the body has no Jinja outside its code.
pub fn mask_code(text: &str, dialect: Dialect) -> Result<Option<String>, Located> {
    let mut scanner = Scanner::new(text, dialect);
    // A <highlight> that never closes may be in a raw block; if not, a later step reports it.
    let mut code_from = |at| {
        let region = scanner.next(at).or_else(|(unclosed, _)| scanner.next(unclosed + 1))?;
        Ok(region.map(|(Region::Verbatim(range) | Region::Highlight(range))| range))
    };
    let (mut out, mut done, mut is_template) = (String::new(), 0, false);
    let mut code = code_from(0)?;
    for brace in memchr::memchr_iter(b'{', text.as_bytes()) {
        let Some(kind @ (b'{' | b'%' | b'#')) = text.as_bytes().get(brace + 1).filter(|_| brace >= done) else {
            continue;
        };
        while let Some(passed) = code.as_ref().filter(|range| range.end <= brace) {
            code = code_from(passed.end)?;
        }
        out.push_str(&text[done..brace]);
        if *kind == b'#' || code.as_ref().is_some_and(|range| range.start <= brace) {
            out.push_str(LITERAL_BRACE);
            done = brace + 1;
            continue;
        }
        is_template = true;
        // Jinja itself reports a tag that never ends.
        done = jinja_length(&text[brace..]).map_or(text.len(), |length| brace + length);
        match own_line(text, brace..done) {
            // The line break goes into a comment, so that the lines below keep their numbers.
            Some(end) => {
                out.truncate(out.trim_end_matches([' ', '\t']).len());
                out.extend([&text[brace..done], "{#\n#}"]);
                done = end;
            }
            None => out.push_str(&text[brace..done]),
        }
        // What looked like code inside a tag is a string.
        let in_element_tag = || {
            let open = text[..brace].rfind(['<', '>']).map_or(&[][..], |at| &text.as_bytes()[at..]);
            open.starts_with(b"<") && VERBATIM_ELEMENTS.iter().any(|name| opens(open, name))
        };
        if code.as_ref().is_some_and(|range| range.start < done) {
            code = if in_element_tag() { code.map(|range| done..range.end.max(done)) } else { code_from(done)? };
        }
    }
    Ok(is_template.then(|| out + &text[done..]))
}
