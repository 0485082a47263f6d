//! HTML blocks as kramdown reads them: each runs to its end tag, and holds Markdown only if it says so.

use std::ops::Range;

use pulldown_cmark::{Parser, html};

use super::emphasis::mend_emphasis;
use crate::digest::HashMap;
use crate::import::reading::{edited, lines, re};
use crate::import::shortcodes::dedent;
use crate::limits;
use crate::markup::{EXTENSIONS, Tag, tags};

/// Beside those that are blocks anywhere.
const OTHER_BLOCKS: [&str; 8] = ["center", "video", "audio", "object", "noscript", "picture", "svg", "canvas"];
/// With `markdown="1"`, these hold no blocks.
const OF_SPANS: [&str; 13] =
    ["p", "h1", "h2", "h3", "h4", "h5", "h6", "dt", "th", "summary", "caption", "figcaption", "span"];

/// The end tags of a text's elements, by where their start tags are.
fn end_tags(text: &str) -> HashMap<usize, Range<usize>> {
    let mut open = HashMap::<String, Vec<usize>>::default();
    let mut ends = HashMap::default();
    for tag in tags(text) {
        let starts = open.entry(tag.name.to_lowercase()).or_default();
        match tag.is_end {
            true => ends.extend(starts.pop().map(|start| (start, tag.range))),
            false if text[tag.range.clone()].ends_with("/>") => {}
            false => starts.push(tag.range.start),
        }
    }
    ends
}

/// The text with letters in place of its fenced code, so that no tag is seen there.
fn without_fences(text: &str) -> String {
    let mut edits = Vec::new();
    let mut closing = None;
    for (start, line) in lines(text) {
        let bare = line.trim_start_matches([' ', '\t', '>']);
        let fence = re!("^(?:`+|~+)").find(bare).map_or("", |fence| fence.as_str());
        let was_inside = closing.is_some();
        closing = match closing {
            Some("</highlight>") => (!line.contains("</highlight>")).then_some("</highlight>"),
            Some(open) => (!(fence.starts_with(open) && bare.trim_end() == fence)).then_some(open),
            None if fence.len() >= 3 && !bare[fence.len()..].contains('`') => Some(fence),
            None => (line.contains("<highlight ") && !line.contains("</highlight>")).then_some("</highlight>"),
        };
        if was_inside || closing.is_some() {
            edits.push((start..start + line.len(), "x".repeat(line.len())));
        } else if line.contains('`') {
            let masked = re!("`[^`]*`?").replace_all(line, |code: &regex::Captures| code[0].replace('<', "x"));
            edits.push((start..start + line.len(), masked.into_owned()));
        }
    }
    edited(text, edits)
}

/// Raw HTML without the blank lines that would end its block.
fn unbroken(html: &str) -> String {
    let mut verbatim = None;
    let mut out = String::new();
    for (index, line) in html.split_inclusive('\n').enumerate() {
        match (line.trim().is_empty() && line.ends_with('\n') && index > 0, verbatim) {
            (true, Some("pre")) => out += "<!---->\n",
            (true, Some("highlight")) | (false, Some(_)) => out += line,
            (true, _) => {}
            (false, None) if index == 0 => out += line,
            (false, None) => out += line.trim_start_matches([' ', '\t']),
        }
        for name in ["pre", "highlight"] {
            match (line.rfind(&format!("<{name}")), line.rfind(&format!("</{name}>"))) {
                (open, close) if open > close => verbatim = Some(name),
                (_, Some(_)) => verbatim = None,
                _ => {}
            }
        }
    }
    out
}

/// For kramdown's text where no build will read it as Markdown.
pub fn to_html(markdown: &str) -> String {
    let mut out = String::new();
    html::push_html(&mut out, Parser::new_ext(&mend_emphasis(markdown), EXTENSIONS));
    out
}

fn as_spans(markdown: &str) -> String {
    to_html(markdown.trim()).trim_end().replace("<p>", "").replace("</p>", "")
}

struct Blocks<'a> {
    text: &'a str,
    /// `text` as tags are sought in it.
    masked: &'a str,
    end_tags: HashMap<usize, Range<usize>>,
    /// Whether all elements hold Markdown unless they say otherwise.
    parses_all: bool,
    depth: usize,
}

impl Blocks<'_> {
    /// The element at `range`, with the Markdown in it set free.
    fn rewritten(&self, range: Range<usize>) -> String {
        let mut out = String::new();
        let mut done = range.start;
        let part = &self.masked[range.clone()];
        for tag in tags(part).filter(|tag| !tag.is_end) {
            let at = |offset: usize| range.start + offset;
            let given = tag.attributes.iter().find(|attribute| attribute.name == "markdown");
            let by_default = self.parses_all
                && tag.is_any(&["div", "details", "section", "article", "aside", "center", "summary", "p"]);
            let mode = given.map(|attribute| attribute.value).or(by_default.then_some("1")).filter(|mode| *mode != "0");
            let start = at(tag.range.start);
            let end = self.end_tags.get(&start).filter(|end| end.end <= range.end && start >= done);
            let Some((mode, end)) = mode.zip(end) else { continue };
            let mut before = self.text[done..at(tag.range.end)].to_owned();
            if let Some(given) = given {
                let start = part[..given.range.start].rfind("markdown").unwrap_or(given.range.start);
                before.replace_range(at(part[..start].trim_end().len()) - done..at(given.range.end) - done, "");
            }
            out += &unbroken(&before);
            let inner = dedent(&self.text[at(tag.range.end)..end.start], "");
            out += &match mode == "span" || (mode != "block" && tag.is_any(&OF_SPANS)) {
                true => unbroken(&as_spans(&inner)),
                false => format!("\n\n{}\n\n", part_blocks(&inner, self.parses_all, self.depth + 1)),
            };
            done = end.start;
        }
        out + &*unbroken(&self.text[done..range.end])
    }

    /// The end of the block that `tag` starts at `start`.
    fn end_of(&self, start: usize, tag: &Tag) -> Option<usize> {
        let is_block = tag.is_block() || tag.is_any(&OTHER_BLOCKS);
        let is_kept_whole = tag.is_any(&["pre", "script", "style"]) || tag.is_end;
        self.end_tags.get(&start).filter(|_| is_block && !is_kept_whole).map(|end| end.end)
    }
}

pub fn part_html_blocks(text: &str, parses_all: bool) -> String {
    part_blocks(text, parses_all, 0)
}

fn part_blocks(text: &str, parses_all: bool, depth: usize) -> String {
    if depth > limits::EMBED_DEPTH {
        return text.to_owned();
    }
    let masked = &without_fences(text);
    let blocks = Blocks { text, masked, end_tags: end_tags(masked), parses_all, depth };
    let mut edits = Vec::new();
    let mut done = 0;
    let mut follows_blank = true;
    for (line_start, line) in lines(masked) {
        let starts_block = std::mem::replace(&mut follows_blank, line.trim().is_empty() || line.starts_with('#'));
        let indent = line.len() - line.trim_start_matches(' ').len();
        let start = line_start + indent;
        let tag = (start >= done && indent < 4 && line[indent..].starts_with('<')).then(|| {
            tags(&masked[start..masked.floor_char_boundary(start + 4000)]).next().filter(|tag| tag.range.start == 0)
        });
        let Some(tag) = tag.flatten() else { continue };
        let is_alone =
            tag.range.end >= line.trim().len() && starts_block && tag.is_any(&["img", "br", "a", "span", "input"]);
        done = match blocks.end_of(start, &tag) {
            Some(end) => {
                edits.push((start..end, blocks.rewritten(start..end).replace('\n', &format!("\n{}", &line[..indent]))));
                end
            }
            // CommonMark would take what follows it for HTML too.
            None if tag.is("hr") || (is_alone && !blocks.end_tags.contains_key(&start)) => start + tag.range.end,
            None if tag.name == "!--" || tag.is_any(&["pre", "script", "style"]) => {
                done = blocks.end_tags.get(&start).map_or(start + tag.range.end, |end| end.end);
                continue;
            }
            None => continue,
        };
        let gap = &text[done..text.len() - text[done..].trim_start().len()];
        if done + gap.len() < text.len() && gap.matches('\n').count() < 2 {
            edits.push((done..done, if gap.contains('\n') { "\n" } else { "\n\n" }.to_owned()));
            follows_blank = true;
        }
    }
    edited(text, edits)
}
