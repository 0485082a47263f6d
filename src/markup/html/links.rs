//! Finding and replacing links in HTML and CSS.

use std::borrow::Cow;

use super::tags::tags_with;
use crate::diagnostic::Result;
use crate::formats::{escape, unescape};
use crate::markup::edits::Edited;

/// Given a link as a browser would read it, returns its replacement, if any.
type Rewrite<'a> = &'a mut dyn FnMut(&str) -> Result<Option<String>>;

fn changed(text: Cow<str>) -> Option<String> {
    if let Cow::Owned(text) = text { Some(text) } else { None }
}

/// Whether an attribute may hold a link, or tell that another does.
fn tells_of_links(name: &str) -> bool {
    matches!(name, "href" | "src" | "srcset" | "srcdoc" | "poster" | "data" | "action" | "style")
        || matches!(name, "role" | "content")
}

/// Covers `href`, `src`, `srcset`, `poster`, styles, framed documents, search forms and refresh redirects.
pub fn rewrite_links<'a>(html: &'a str, rewrite: Rewrite) -> Result<Cow<'a, str>> {
    let mut edits = Vec::new();
    for tag in tags_with(html, tells_of_links).filter(|tag| !tag.is_end) {
        for attribute in tag.attributes.iter().filter(|it| !it.range.is_empty()) {
            let value = || unescape(attribute.value);
            let is_lower = !attribute.name.contains(|c: char| c.is_ascii_uppercase());
            let name = if is_lower { Cow::from(attribute.name) } else { attribute.name.to_ascii_lowercase().into() };
            let new = match &*name {
                "href" | "src" | "poster" | "xlink:href" => rewrite(value().trim_ascii())?,
                "data" if tag.is("object") => rewrite(value().trim_ascii())?,
                "action" if tag.attribute("role") == Some("search") => rewrite(value().trim_ascii())?,
                "srcset" => changed(rewrite_srcset(&value(), rewrite)?),
                "style" => changed(rewrite_css_links(&value(), rewrite)?),
                "srcdoc" => changed(rewrite_links(&value(), rewrite)?),
                "content" if tag.is("meta") => rewrite_refresh(&value(), rewrite)?,
                _ => None,
            };
            edits.extend(new.map(|new| (attribute.range.clone(), ["\"", &escape(&new), "\""].concat())));
        }
        if let Some(css) = tag.raw_text.clone().filter(|_| tag.is("style")) {
            edits.extend(changed(rewrite_css_links(&html[css.clone()], rewrite)?).map(|new| (css, new)));
        }
    }
    Ok(Edited::new(html, edits).text)
}

/// Calls `visit` with each link of a page, or of a stylesheet.
pub fn each_link(text: &str, is_css: bool, mut visit: impl FnMut(&str)) {
    let mut look = |link: &str| {
        visit(link);
        Ok(None)
    };
    let _ = if is_css { rewrite_css_links(text, &mut look) } else { rewrite_links(text, &mut look) };
}

/// The `content` of a `<meta>`, if it is like `0; url=…`.
fn rewrite_refresh(content: &str, rewrite: Rewrite) -> Result<Option<String>> {
    let after_delay = content.trim_start_matches(|c: char| c.is_ascii_digit());
    let key = after_delay.trim_start_matches(|c: char| c == ';' || c.is_ascii_whitespace());
    if after_delay.len() == content.len() || !key.get(..4).is_some_and(|key| key.eq_ignore_ascii_case("url=")) {
        return Ok(None);
    }
    let (start, link) = content.split_at(content.len() - key.len() + 4);
    Ok(rewrite(link)?.map(|link| format!("{start}{link}")))
}

fn rewrite_srcset<'a>(set: &'a str, rewrite: Rewrite) -> Result<Cow<'a, str>> {
    let mut edits = Vec::new();
    let mut at = 0;
    while let Some(start) = set[at..].find(|c: char| c != ',' && !c.is_ascii_whitespace()).map(|skipped| at + skipped) {
        let link = set[start..].split_ascii_whitespace().next().unwrap_or("").trim_end_matches(',');
        let end = start + link.len();
        edits.extend(rewrite(link)?.map(|new| (start..end, new)));
        at = set[end..].find(',').map_or(set.len(), |comma| end + comma);
    }
    Ok(Edited::new(set, edits).text)
}

/// Covers `url(…)` and `@import "…"`, outside comments.
pub fn rewrite_css_links<'a>(css: &'a str, rewrite: Rewrite) -> Result<Cow<'a, str>> {
    let mut edits = Vec::new();
    let mut at = 0;
    while let Some(mark) = memchr::memchr3(b'(', b'@', b'*', &css.as_bytes()[at..]).map(|skipped| at + skipped) {
        at = mark + 1;
        let (before, rest) = css.as_bytes().split_at(mark);
        let is_url = rest[0] == b'(' && before.last_chunk::<3>().is_some_and(|word| word.eq_ignore_ascii_case(b"url"));
        if rest[0] == b'*' && before.ends_with(b"/") {
            at = css[at..].find("*/").map_or(css.len(), |end| at + end + 2);
        } else if is_url || rest.starts_with(b"@import") {
            let argument = css[mark + if is_url { 1 } else { 7 }..].trim_ascii_start();
            let quote = argument.chars().next().filter(|c| matches!(c, '"' | '\''));
            let Some(close) = quote.or(is_url.then_some(')')) else { continue };
            let start = css.len() - argument.len() + usize::from(quote.is_some());
            let Some(length) = css[start..].find(close) else { break };
            let link = css[start..start + length].trim_ascii_end();
            edits.extend(rewrite(link)?.map(|new| (start..start + link.len(), new)));
            at = start + length + 1;
        }
    }
    Ok(Edited::new(css, edits).text)
}

/// The way from one path to another, both percent-encoded and without a leading slash.
pub fn relative_url(from: &str, to: &str) -> String {
    let same = from.bytes().zip(to.bytes()).take_while(|(a, b)| a == b).count();
    let shared = from.as_bytes()[..same].iter().rposition(|&byte| byte == b'/').map_or(0, |slash| slash + 1);
    let steps_up = from[shared..].bytes().filter(|&byte| byte == b'/').count();
    let mut url = String::with_capacity(3 * steps_up + to.len());
    url.extend(std::iter::repeat_n("../", steps_up));
    url + &to[shared..]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_blank_may_precede_the_url_of_a_refresh() {
        for gap in ["", " ", "\t", "\n  "] {
            let mut found = Vec::new();
            each_link(&format!("<meta content='0;{gap}URL=/a'>"), false, |link| found.push(link.to_owned()));
            assert_eq!(found, ["/a"], "{gap:?}");
        }
    }
}
