//! Text as it stands in HTML or XML.

use std::borrow::Cow;

pub fn escape_into(out: &mut String, text: &str) {
    let mut done = 0;
    for (at, byte) in text.bytes().enumerate() {
        let entity = match byte {
            b'&' => "&amp;",
            b'<' => "&lt;",
            b'>' => "&gt;",
            b'"' => "&quot;",
            b'\'' => "&#39;",
            _ => continue,
        };
        out.push_str(&text[done..at]);
        out.push_str(entity);
        done = at + 1;
    }
    out.push_str(&text[done..]);
}

pub fn escape(text: &str) -> String {
    let mut out = String::with_capacity(text.len() + text.len() / 8);
    escape_into(&mut out, text);
    out
}

/// Decodes entities. Those that `escape` writes are nearly all that a body has, and need no search among thousands.
pub fn unescape(html: &str) -> Cow<'_, str> {
    const USUAL: [(&str, char); 5] = [("&quot;", '"'), ("&lt;", '<'), ("&gt;", '>'), ("&amp;", '&'), ("&#39;", '\'')];
    let mut text = String::new();
    let mut done = 0;
    for at in memchr::memchr_iter(b'&', html.as_bytes()) {
        let Some((entity, sign)) = USUAL.iter().find(|(entity, _)| html[at..].starts_with(entity)) else {
            return html_escape::decode_html_entities(html);
        };
        text.reserve(html.len() - done);
        text.push_str(&html[done..at]);
        text.push(*sign);
        done = at + entity.len();
    }
    if done == 0 { html.into() } else { (text + &html[done..]).into() }
}

pub fn needs_escaping(text: &str) -> bool {
    text.bytes().fold(false, |any, byte| any | matches!(byte, b'&' | b'<' | b'>' | b'"' | b'\''))
}
