//! Emphasis that older parsers took and CommonMark does not, as in `**Note:**this`.

use pulldown_cmark::{Event, Tag, TagEnd};

use crate::import::reading::{edited, events};

pub fn mend_emphasis(text: &str) -> String {
    let mut edits = Vec::new();
    // Where a run of one or of two asterisks has opened in the present block.
    let mut open = [None; 2];
    let mut done = 0;
    for (event, range) in events(text) {
        match event {
            Event::End(TagEnd::Paragraph | TagEnd::Heading(_) | TagEnd::Item | TagEnd::TableCell) => open = [None; 2],
            Event::Start(Tag::Item | Tag::List(_)) => open = [None; 2],
            Event::Start(Tag::CodeBlock(_)) => done = range.end,
            Event::Text(words)
                if range.start >= done && words.starts_with('*') && !text[..range.start].ends_with(['\\', '*']) =>
            {
                let after = text[range.start..].trim_start_matches('*');
                let run = range.start..text.len() - after.len();
                let before = text[..run.start].chars().next_back().unwrap_or(' ');
                let after = after.chars().next().unwrap_or(' ');
                let Some((slot, element)) = open.iter_mut().zip(["em", "strong"]).nth(run.len().wrapping_sub(1)) else {
                    continue;
                };
                match slot.take() {
                    Some(start) if !before.is_whitespace() => {
                        edits.push((start..start + run.len(), format!("<{element}>")));
                        edits.push((run, format!("</{element}>")));
                    }
                    // A lone asterisk between words is a sign of its own.
                    _ if after.is_whitespace() || (run.len() == 1 && before.is_ascii_alphanumeric()) => {}
                    _ => *slot = Some(run.start),
                }
            }
            _ => {}
        }
    }
    edited(text, edits)
}
