//! Text as it stands in HTML or XML.

use std::borrow::Cow;

/// Appends `text` to `out`, escaped as by `escape`.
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

/// Makes text safe between tags and in a quoted attribute.
pub fn escape(text: &str) -> String {
    let mut out = String::with_capacity(text.len() + text.len() / 8);
    escape_into(&mut out, text);
    out
}

/// Replaces each entity, such as `&amp;`, with its character.
pub fn unescape(html: &str) -> Cow<'_, str> {
    if html.contains('&') { html_escape::decode_html_entities(html) } else { html.into() }
}

/// Whether `escape` would change it.
pub fn needs_escaping(text: &str) -> bool {
    text.bytes().fold(false, |any, byte| any | matches!(byte, b'&' | b'<' | b'>' | b'"' | b'\''))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escaping_is_undone_by_unescaping() {
        let text = "<a b=\"c\">é & 'd'";
        assert_eq!(escape(text), "&lt;a b=&quot;c&quot;&gt;é &amp; &#39;d&#39;");
        assert_eq!(unescape(&escape(text)), text);
        assert_eq!(unescape("&eacute;&#x41; &amp;lt; a & b"), "éA &lt; a & b");
    }

    #[test]
    fn needs_escaping_agrees_with_escape() {
        for text in (0..=255).map(|byte| char::from(byte).to_string()) {
            assert_eq!(needs_escaping(&text), escape(&text) != text, "{text:?}");
        }
    }
}
