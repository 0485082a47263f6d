//! Finding and replacing links in HTML and CSS.

use std::borrow::Cow;
use std::ops::Range;

use super::code::range_around;
use super::html::{attributes, in_lower_case, tags, tags_with_values};
use super::lines::has_sign;
use crate::diagnostic::Result;
use crate::formats::{escape, escape_into, unescape};
use crate::limits;

/// Given a link as a browser would read it, returns its replacement, if any.
type Rewrite<'a> = &'a mut dyn FnMut(&str) -> Result<Option<String>>;

/// Builds a copy of `text` with some ranges replaced, in rising order.
struct Patch<'a> {
    text: &'a str,
    out: String,
    done: usize,
}

impl<'a> Patch<'a> {
    fn new(text: &'a str) -> Self {
        Self { text, out: String::new(), done: 0 }
    }

    fn replace(&mut self, range: Range<usize>, with: Option<String>) {
        if let Some(with) = with {
            self.leave_out(range);
            self.out.push_str(&with);
        }
    }

    /// For an attribute's value.
    fn replace_quoted(&mut self, range: Range<usize>, with: &str) {
        self.leave_out(range);
        self.out.push('"');
        escape_into(&mut self.out, with);
        self.out.push('"');
    }

    fn leave_out(&mut self, range: Range<usize>) {
        if self.done == 0 {
            self.out.reserve(self.text.len() + self.text.len() / 16);
        }
        self.out.push_str(&self.text[self.done..range.start]);
        self.done = range.end;
    }

    fn finish(self) -> Cow<'a, str> {
        if self.done == 0 { self.text.into() } else { (self.out + &self.text[self.done..]).into() }
    }
}

fn changed(text: Cow<str>) -> Option<String> {
    if let Cow::Owned(text) = text { Some(text) } else { None }
}

/// Covers `href`, `src`, `srcset`, `poster`, styles, framed documents, search forms and refresh redirects.
pub fn rewrite_links<'a>(html: &'a str, rewrite: Rewrite) -> Result<Cow<'a, str>> {
    let mut patch = Patch::new(html);
    for tag in tags_with_values(html).filter(|tag| !tag.is_end && tag.range.len() > tag.name.len() + 2) {
        for attribute in attributes(html, &tag) {
            let value = || unescape(attribute.value);
            let is_search = || attributes(html, &tag).any(|other| (other.name, other.value) == ("role", "search"));
            let new = match &*in_lower_case(attribute.name) {
                "href" | "src" | "poster" | "xlink:href" => rewrite(value().trim_ascii())?,
                "data" if tag.is("object") => rewrite(value().trim_ascii())?,
                "action" if is_search() => rewrite(value().trim_ascii())?,
                "srcset" => changed(rewrite_srcset(&value(), rewrite)?),
                "style" => changed(rewrite_css_links(&value(), rewrite)?),
                "srcdoc" => changed(rewrite_links(&value(), rewrite)?),
                "content" if tag.is("meta") => rewrite_refresh(&value(), rewrite)?,
                _ => None,
            };
            if let Some(new) = new {
                patch.replace_quoted(attribute.range, &new);
            }
        }
        if let Some(css) = tag.raw_text.clone().filter(|_| tag.is("style")) {
            patch.replace(css.clone(), changed(rewrite_css_links(&html[css], rewrite)?));
        }
    }
    Ok(patch.finish())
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
    let Some(key) = content.to_ascii_lowercase().find("url=") else { return Ok(None) };
    if content[..key].trim_end().trim_end_matches(';').parse::<u32>().is_err() {
        return Ok(None);
    }
    let (start, link) = content.split_at(key + "url=".len());
    Ok(rewrite(link)?.map(|link| format!("{start}{link}")))
}

fn rewrite_srcset<'a>(set: &'a str, rewrite: Rewrite) -> Result<Cow<'a, str>> {
    let mut patch = Patch::new(set);
    let mut at = 0;
    while let Some(start) = set[at..].find(|c: char| c != ',' && !c.is_ascii_whitespace()).map(|skipped| at + skipped) {
        let link = set[start..].split_ascii_whitespace().next().unwrap_or("").trim_end_matches(',');
        let end = start + link.len();
        patch.replace(start..end, rewrite(link)?);
        at = set[end..].find(',').map_or(set.len(), |comma| end + comma);
    }
    Ok(patch.finish())
}

/// Covers `url(…)` and `@import "…"`, outside comments.
pub fn rewrite_css_links<'a>(css: &'a str, rewrite: Rewrite) -> Result<Cow<'a, str>> {
    let mut patch = Patch::new(css);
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
            patch.replace(start..start + link.len(), rewrite(link)?);
            at = start + length + 1;
        }
    }
    Ok(patch.finish())
}

/// Turns `[[target]]` and `[[target|text]]` outside code into links. `resolve` gives a URL and a default text.
pub fn rewrite_wiki_links(
    html: &str,
    mut resolve: impl FnMut(&str) -> Result<Option<(String, String)>>,
) -> Result<Cow<'_, str>> {
    let mut patch = Patch::new(html);
    if !has_sign(html, "[[") {
        return Ok(patch.finish());
    }
    let mut text_start = 0;
    let mut verbatim_depth = 0usize;
    for tag in tags(html).map(Some).chain([None]) {
        let text_end = tag.as_ref().map_or(html.len(), |tag| tag.range.start);
        for (at, _) in html[text_start..text_end].match_indices("[[") {
            let start = text_start + at;
            if verbatim_depth > 0 || start < patch.done {
                continue;
            }
            let near = &html[start + 2..html.floor_char_boundary(start + limits::WIKI_LINK_BYTES)];
            let Some((inside, _)) = near.split_once("]]") else { continue };
            if inside.contains("[[") {
                continue;
            }
            let (target, text) = match inside.split_once('|') {
                Some((target, text)) => (target, Some(text.trim())),
                None => (inside, None),
            };
            if target.contains(['<', '\n']) || target.trim().is_empty() {
                continue;
            }
            let link = resolve(&unescape(target.trim()))?;
            let anchor = |(url, title): (String, String)| {
                format!("<a href=\"{}\">{}</a>", escape(&url), text.map_or_else(|| escape(&title), str::to_owned))
            };
            patch.replace(start..start + inside.len() + 4, link.map(anchor));
        }
        let Some(tag) = tag else { break };
        if tag.is_any(&["code", "pre", "a", "kbd", "samp"]) {
            verbatim_depth = if tag.is_end { verbatim_depth.saturating_sub(1) } else { verbatim_depth + 1 };
        }
        text_start = tag.end();
    }
    Ok(patch.finish())
}

/// Of the `places` where a link's target is typed, the first of the likeliest: where Markdown, HTML or CSS have a target,
/// and outside `code`.
pub fn likeliest_link(source: &str, code: &[Range<usize>], places: impl Iterator<Item = usize>) -> Option<usize> {
    let is_target = |at: usize| {
        let before = source[..at].trim_end_matches(['"', '\'', '<', ' ']);
        ["](", "]:", "=", "url(", "@import"].iter().any(|opener| before.ends_with(opener))
    };
    places.min_by_key(|&at| (!is_target(at), range_around(code, at).is_some()))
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
