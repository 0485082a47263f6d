//! Quotes that open with `[!kind]`: GitHub's alerts, and callouts with a title that may fold.

use pulldown_cmark::{Event, Tag, TagEnd};

use super::nodes::{Mark, Node, end_of};
use crate::formats::escape;

/// The title of a kind of callout in the text's language, if it has one.
pub type Titles<'a> = &'a dyn Fn(&str) -> Option<String>;

struct Opening {
    kind: String,
    /// Whether it starts open, if it folds.
    fold: Option<bool>,
    /// The text that is left of its first node.
    rest: String,
}

fn opening(text: &str) -> Option<Opening> {
    let (inside, after) = text.strip_prefix("[!")?.split_once(']')?;
    // What follows a bar is for Obsidian's themes.
    let kind = inside.split('|').next()?.trim().to_lowercase().replace(' ', "-");
    let fold = after.starts_with(['+', '-']).then(|| after.starts_with('+'));
    let rest = after[usize::from(fold.is_some())..].trim_start().to_owned();
    (!kind.is_empty() && kind.chars().all(|c| c.is_alphanumeric() || "-_".contains(c))).then_some(Opening {
        kind,
        fold,
        rest,
    })
}

fn usual_title(kind: &str) -> String {
    let mut letters = kind.chars().map(|c| if c == '-' { ' ' } else { c });
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// The first line break from `at` on that is inside no element and no pair of marks, else the end.
fn end_of_line(nodes: &[Node], mut at: usize) -> usize {
    let mut open_marks = 0;
    while let Some(node) = nodes.get(at) {
        match (&node.event, node.mark.as_deref()) {
            (_, Some(Mark::NoteStart | Mark::Html("<mark>"))) => open_marks += 1,
            (_, Some(Mark::NoteEnd | Mark::Html("</mark>"))) => open_marks -= 1,
            (Event::SoftBreak | Event::HardBreak, _) if open_marks <= 0 => break,
            _ => {}
        }
        at = end_of(nodes, at) + 1;
    }
    at
}

/// The text of `nodes` has been merged. Starts and ends are replaced in pairs, so the rest still nests.
pub fn make_callouts(nodes: &mut [Node], titles: Option<Titles>) {
    for start in 0..nodes.len().saturating_sub(3) {
        if !matches!(
            (&nodes[start].event, &nodes[start + 1].event),
            (Event::Start(Tag::BlockQuote(_)), Event::Start(Tag::Paragraph))
        ) {
            continue;
        }
        let Some(Opening { kind, fold, rest }) = nodes[start + 2].text().and_then(opening) else { continue };
        let end = end_of(nodes, start);
        let paragraph_end = end_of(nodes, start + 1);
        let title_end = end_of_line(&nodes[..paragraph_end], start + 3);
        let (element, title) = if fold.is_some() { ("details", "summary") } else { ("blockquote", "div") };
        let open = if fold == Some(true) { " open" } else { "" };
        let class = format!("callout markdown-alert-{}", escape(&kind));
        let head = format!("<{element} class=\"{class}\"{open}>\n<{title} class=\"callout-title\">");
        let words = if rest.is_empty() && title_end == start + 3 {
            titles.and_then(|title_of| title_of(&kind)).unwrap_or_else(|| usual_title(&kind))
        } else {
            rest
        };

        // The title moves out of the first paragraph, whose start takes the place of the line break.
        nodes[start + 1].event = Event::Html(head.into());
        nodes[start + 2].event = Event::Text(words.into());
        nodes[start..=title_end].rotate_left(1);
        nodes[title_end - 1].event = Event::Html(format!("</{title}>\n").into());
        nodes[title_end].event =
            if title_end == paragraph_end { Event::Html("".into()) } else { Event::Start(Tag::Paragraph) };
        if let Event::End(TagEnd::BlockQuote(_)) = nodes[end].event {
            nodes[end].event = Event::Html(format!("</{element}>\n").into());
        }
    }
}
