//! Keeps Jinja out of a body's code.

use std::ops::Range;

use super::code::{Dialect, Scanner, VERBATIM_ELEMENTS, opens};
use super::jinja_tags::JinjaTag;

const LITERAL_BRACE: &str = "{% raw %}{{% endraw %}";

/// Whether the text has any Jinja delimiter, in code or out of it.
pub fn has_jinja(text: &str) -> bool {
    memchr::memchr_iter(b'{', text.as_bytes()).any(|at| matches!(text.as_bytes().get(at + 1), Some(b'{' | b'%')))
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

/// Template source that prints the body's code, and `{#` anywhere, as typed, on the same lines.
/// None if the body has no Jinja outside its code.
pub fn mask_code(text: &str, dialect: Dialect) -> Option<String> {
    let mut scanner = Scanner::new(text, dialect);
    let mut out = String::new();
    let mut done = 0;
    let mut is_template = false;
    let mut code = scanner.next_range(0);
    for brace in memchr::memchr_iter(b'{', text.as_bytes()) {
        let Some(kind @ (b'{' | b'%' | b'#')) = text.as_bytes().get(brace + 1).filter(|_| brace >= done) else {
            continue;
        };
        while let Some(passed) = code.as_ref().filter(|range| range.end <= brace) {
            code = scanner.next_range(passed.end);
        }
        out.push_str(&text[done..brace]);
        if *kind == b'#' || code.as_ref().is_some_and(|range| range.start <= brace) {
            out.push_str(LITERAL_BRACE);
            done = brace + 1;
            continue;
        }
        is_template = true;
        done = JinjaTag::at(text, brace).map_or(text.len(), |tag| tag.range.end);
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
            const LONGEST_TAG: usize = 4000;
            let near = &text.as_bytes()[brace.saturating_sub(LONGEST_TAG)..brace];
            let open =
                memchr::memrchr2(b'<', b'>', near).map_or(&[][..], |at| &text.as_bytes()[brace - near.len() + at..]);
            open.starts_with(b"<") && VERBATIM_ELEMENTS.iter().any(|name| opens(open, name))
        };
        if code.as_ref().is_some_and(|range| range.start < done) {
            code =
                if in_element_tag() { code.map(|range| done..range.end.max(done)) } else { scanner.next_range(done) };
        }
    }
    is_template.then(|| out + &text[done..])
}
