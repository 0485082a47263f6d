//! The code on a line, without the prose, comments and quoted text in which a habit would be seen by mistake.

/// The tags on a line of a template, one to a line, with each quoted text as `""`.
pub fn in_tags(line: &str) -> String {
    let first_opening = find_any(line, &["{{", "{%"]);
    let first_closing = find_any(line, &["}}", "%}"]);
    // A tag may have begun on an earlier line.
    let starts_inside = first_closing.is_some_and(|closing| first_opening.is_none_or(|opening| closing < opening));
    let mut start = if starts_inside { Some(0) } else { first_opening };
    let mut rest = line;
    let mut tags = String::new();
    while let Some(at) = start {
        rest = take_code(&rest[at..], &["}}", "%}"], &mut tags);
        tags.push('\n');
        start = find_any(rest, &["{{", "{%"]);
    }
    tags
}

/// A line of a script up to its comment, with each quoted text as `""`.
pub fn in_statements(line: &str) -> String {
    let mut code = String::new();
    take_code(line, &["//", "/*"], &mut code);
    code
}

fn find_any(text: &str, marks: &[&str]) -> Option<usize> {
    marks.iter().filter_map(|mark| text.find(mark)).min()
}

/// Adds to `code` up to and with the first of `ends`, and returns what is left.
fn take_code<'a>(text: &'a str, ends: &[&str], code: &mut String) -> &'a str {
    let mut rest = text;
    while let Some(next) = rest.chars().next() {
        if let Some(end) = ends.iter().find(|end| rest.starts_with(**end)) {
            code.push_str(end);
            return &rest[end.len()..];
        }
        rest = &rest[next.len_utf8()..];
        match next {
            '"' | '\'' => code.push_str("\"\""),
            '`' => code.push_str("``"),
            _ => {
                code.push(next);
                continue;
            }
        }
        rest = after_quote(rest, next);
    }
    rest
}

fn after_quote(text: &str, quote: char) -> &str {
    let mut chars = text.chars();
    while let Some(next) = chars.next() {
        if next == quote {
            break;
        }
        if next == '\\' {
            chars.next();
        }
    }
    chars.as_str()
}
