//! The paragraphs and line breaks that WordPress adds only when it shows a post.

use super::end_tags::EndTags;
use crate::markup::{Tag, tags};

/// Elements whose content stays as it is.
const VERBATIM: [&str; 5] = ["pre", "highlight", "svg", "math", "select"];
/// An end tag closes nothing further out than this.
const DEEPEST_SOUGHT: usize = 100;
const TABLE_PARTS: [&str; 6] = ["thead", "tbody", "tfoot", "caption", "colgroup", "col"];

#[derive(Default)]
struct Paragraphs {
    html: String,
    /// The text and inline markup since the last block tag, parted at blank lines.
    paragraphs: Vec<String>,
    /// The names of the block elements that are open.
    open: Vec<String>,
}

/// Adds the `<p>` and `<br>` tags that WordPress would have.
pub fn make_explicit(html: &str) -> String {
    // The block editor writes its own paragraphs.
    let has_blocks = html.contains("<!-- wp:");
    let mut writer = Paragraphs::default();
    let mut end_tags = EndTags::default();
    let mut at = 0;
    while let Some(tag) = tags(&html[at..]).next() {
        let rest = &html[at..];
        let end = element_end(rest, &tag, &mut end_tags);
        let text = &rest[..tag.range.start];
        let markup = &rest[tag.range.start..end];
        let comment = markup.strip_prefix("<!--").map(str::trim_start).unwrap_or("");
        let is_more = comment.strip_prefix("more").is_some_and(|rest| rest.starts_with([' ', '-']));
        let markup = if is_more { "<!-- more -->" } else { markup };
        if has_blocks {
            let is_editors = comment.starts_with("wp:") || comment.starts_with("/wp:");
            writer.html += text;
            if !is_editors {
                writer.html += markup;
            }
        } else {
            writer.text(text);
            if is_more
                || tag.is_any(&["pre", "highlight"])
                || tag.is_any(&TABLE_PARTS)
                || (tag.is_block() && !tag.is("iframe"))
            {
                writer.block(&tag, markup, end == tag.end());
            } else {
                writer.inline(markup);
            }
        }
        at += end;
    }
    if has_blocks {
        writer.html += &html[at..];
    } else {
        writer.text(&html[at..]);
        writer.flush();
    }
    format!("{}\n", writer.html.trim())
}

/// Past the tag, or past its whole element if that is verbatim.
fn element_end(html: &str, tag: &Tag, end_tags: &mut EndTags) -> usize {
    if tag.is_end || !tag.is_any(&VERBATIM) {
        return tag.end();
    }
    let length = end_tags.find(&html[tag.end()..], tag.name);
    tag.end() + length.map_or(0, |length| length + tag.name.len() + "</>".len())
}

impl Paragraphs {
    fn inline(&mut self, html: &str) {
        match self.paragraphs.last_mut() {
            Some(paragraph) => paragraph.push_str(html),
            None => self.paragraphs.push(html.to_owned()),
        }
    }

    fn text(&mut self, text: &str) {
        let ends_in_break = |text: &str| ["<br>", "<br/>", "<br />"].iter().any(|tag| text.trim_end().ends_with(tag));
        for (index, line) in text.split('\n').enumerate() {
            match self.paragraphs.last_mut().filter(|paragraph| index > 0 && !paragraph.trim().is_empty()) {
                Some(paragraph) if paragraph.trim_end_matches([' ', '\t']).ends_with('\n') => {
                    self.paragraphs.push(String::new())
                }
                Some(paragraph) if ends_in_break(paragraph) => paragraph.push('\n'),
                Some(paragraph) => paragraph.push_str("<br>\n"),
                None => {}
            }
            self.inline(line);
        }
    }

    fn block(&mut self, tag: &Tag, markup: &str, is_tag_alone: bool) {
        let has_text = self.flush();
        let name = tag.name.to_ascii_lowercase();
        if !tag.is_end && !has_text && self.html.ends_with('>') {
            self.html.push('\n');
        }
        self.html += markup;
        if tag.is_end {
            if let Some(back) = self.open.iter().rev().take(DEEPEST_SOUGHT).position(|open| *open == name) {
                self.open.truncate(self.open.len() - back - 1);
            }
        } else if is_tag_alone && !tag.is_any(&["hr", "col", "!--"]) {
            self.open.push(name);
        }
    }

    /// Writes what has gathered, and returns whether there was any.
    fn flush(&mut self) -> bool {
        let gathered = std::mem::take(&mut self.paragraphs);
        let trimmed = gathered.iter().map(|text| text.trim().trim_end_matches("<br>").trim_end());
        let paragraphs: Vec<_> = trimmed.filter(|text| !text.is_empty()).collect();
        let needs_tags = match self.open.last().map(String::as_str) {
            None | Some("blockquote") => true,
            Some("p" | "h1" | "h2" | "h3" | "h4" | "h5" | "h6") => false,
            Some(_) => paragraphs.len() > 1,
        };
        if needs_tags {
            self.html.extend(paragraphs.iter().map(|text| match tags(text).next() {
                Some(tag) if tag.name == "!--" && tag.range == (0..text.len()) => format!("\n{text}\n"),
                _ => format!("\n<p>{text}</p>\n"),
            }));
        } else {
            self.html += &paragraphs.join("<br>\n<br>\n");
        }
        !paragraphs.is_empty()
    }
}
