//! Bare URLs and e-mail addresses, by the rules of GitHub Flavored Markdown.

use std::ops::Range;

use crate::markup::writing_systems::is_wide_punctuation;

/// Keeps the search linear.
const LONGEST_DOMAIN: usize = 300;

pub struct Autolink {
    pub range: Range<usize>,
    /// What the typed text lacks to be a URL.
    pub scheme: &'static str,
}

fn ends_with_word(text: &str, word: &str) -> bool {
    text.len().checked_sub(word.len()).and_then(|at| text.get(at..)).is_some_and(|end| end.eq_ignore_ascii_case(word))
}

/// The URL whose scheme ends at `colon`, and which ends with `text` at the latest.
pub fn url_at(text: &str, colon: usize) -> Option<Autolink> {
    text[colon..].strip_prefix("://")?;
    let scheme = ["https", "http", "ftp"].into_iter().find(|scheme| ends_with_word(&text[..colon], scheme))?;
    let start = colon - scheme.len();
    let starts_well = !text[..start].ends_with(|c: char| c.is_ascii_alphabetic());
    starts_well.then(|| end_of_url(text, colon + 3))?.map(|end| Autolink { range: start..end, scheme: "" })
}

/// The address whose `www` ends at `dot`.
pub fn www_at(text: &str, dot: usize) -> Option<Autolink> {
    let before = text[..dot].strip_suffix("www")?;
    let may_precede = |c: char| c.is_whitespace() || "*_~(>|".contains(c) || !c.is_ascii();
    let starts_well = before.chars().next_back().is_none_or(may_precede);
    starts_well.then(|| end_of_url(text, dot + 1))?.map(|end| Autolink { range: before.len()..end, scheme: "http://" })
}

fn end_of_url(text: &str, host: usize) -> Option<usize> {
    let rest = &text[host..];
    let near = &rest[..rest.floor_char_boundary(LONGEST_DOMAIN)];
    let domain = &near[..near.find(|c: char| !c.is_alphanumeric() && !"-_.".contains(c)).unwrap_or(near.len())];
    let has_stray_underscore = domain.trim_end_matches(['.', '_']).rsplit('.').take(2).any(|part| part.contains('_'));
    if !domain.starts_with(char::is_alphanumeric) || has_stray_underscore {
        return None;
    }
    let is_end = |c: char| c.is_whitespace() || c.is_control() || matches!(c, '<' | '`') || is_wide_punctuation(c);
    let end = rest.char_indices().find(|&(at, c)| is_end(c) || (c == '[' && rest[at..].starts_with("[^")));
    let mut url = &rest[..end.map_or(rest.len(), |(at, _)| at)];
    let unopened = |open: char, close: char| url.matches(close).count().saturating_sub(url.matches(open).count());
    let mut parentheses = unopened('(', ')');
    let mut brackets = unopened('[', ']');
    while let Some(last) = url.chars().next_back() {
        let shorter = &url[..url.len() - last.len_utf8()];
        match last {
            '?' | '!' | '.' | ',' | ':' | '*' | '_' | '~' | '\'' | '"' | '\\' | '”' | '’' => {}
            ')' if parentheses > 0 => parentheses -= 1,
            ']' if brackets > 0 => brackets -= 1,
            ';' => {
                let before_entity = shorter.trim_end_matches(|c: char| c.is_ascii_alphanumeric()).strip_suffix('&');
                url = before_entity.filter(|before| before.len() + 1 < shorter.len()).unwrap_or(shorter);
                continue;
            }
            _ => break,
        }
        url = shorter;
    }
    Some(host + url.len())
}

/// The address around the `@` at `at`, within `prose`.
pub fn email_at(text: &str, at: usize, prose: Range<usize>) -> Option<Autolink> {
    let mut before = &text[prose.start..at];
    loop {
        before = before.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || ".-_+".contains(c));
        // People escape such signs to be safe.
        match before.strip_suffix('\\').filter(|_| text[prose.start + before.len()..].starts_with(['_', '+', '.', '-']))
        {
            Some(shorter) => before = shorter,
            None => break,
        }
    }
    let rest = &text[at + 1..prose.end];
    let length = rest.find(|c: char| !c.is_ascii_alphanumeric() && !".-_".contains(c)).unwrap_or(rest.len());
    let domain = rest[..length].trim_end_matches('.');
    let start = prose.start + before.len();
    let is_domain = domain.contains('.') && domain.ends_with(|c: char| c.is_ascii_alphabetic());
    // A handle like @ann@example.org is no address.
    if start == at || !is_domain || before.ends_with(['/', '@']) || rest[length..].starts_with('@') {
        return None;
    }
    let end = at + 1 + domain.len();
    Some(match ["mailto:", "xmpp:"].into_iter().find(|scheme| before.ends_with(scheme)) {
        Some(typed) => Autolink { range: start - typed.len()..end, scheme: "" },
        None => Autolink { range: start..end, scheme: "mailto:" },
    })
}
