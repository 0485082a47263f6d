//! The text in some HTML.

use std::sync::LazyLock;

use memchr::memmem::Finder;

use super::tags::{find_end_tag, tags};
use crate::formats::unescape;

/// Marks an element whose text is no part of a summary or a title, such as a footnote's number.
pub const ASIDE: &str = "data-aside";

/// The text that a reader sees, on one line. Maths gives its `alttext`.
pub fn strip_tags(html: &str) -> String {
    let mut text = String::with_capacity(html.len());
    let mut done = 0;
    for tag in tags(html) {
        if tag.range.start < done {
            continue;
        }
        text.push_str(&html[done..tag.range.start]);
        done = tag.end();
        if let Some(words) = tag.attribute("alttext").or(tag.attribute(ASIDE)) {
            text.push_str(words);
            done = find_end_tag(html, done, tag.name).map_or(html.len(), |end| end.end);
        } else if tag.is_block() || tag.is("br") {
            text.push(' ');
        }
    }
    on_one_line(&unescape(&(text + &html[done..])))
}

/// With one space for each run of blanks, and none at the ends.
pub fn on_one_line(text: &str) -> String {
    static TWO_SPACES: LazyLock<Finder> = LazyLock::new(|| Finder::new("  "));
    let spaced: Vec<_> =
        text.trim_ascii().bytes().map(|byte| if byte.is_ascii_whitespace() { b' ' } else { byte }).collect();
    let (mut line, mut rest) = (Vec::with_capacity(spaced.len()), &spaced[..]);
    while let Some(at) = TWO_SPACES.find(rest) {
        line.extend_from_slice(&rest[..=at]);
        rest = rest[at..].trim_ascii_start();
    }
    line.extend_from_slice(rest);
    String::from_utf8(line).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_part_words_and_asides_and_scripts_have_none() {
        let html =
            "<p>a<b>b</b></p><p>c &amp;\n d<sup data-aside>1</sup><script>e</script> <math alttext=\"x\">y</math>";
        assert_eq!(strip_tags(html), "ab c & d x");
    }
}
