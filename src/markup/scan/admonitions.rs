//! Fences like `ad-note`, which were Obsidian's callouts before it had its own. They hold Markdown, and not code.

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, Tag};

use crate::markup::edits::Edited;
use crate::markup::events::events;
use crate::markup::lines::{margin_of, margins};
use crate::markup::options::MarkdownOptions;

/// Of such fences inside one another. Each level takes a pass over the text.
const MOST_LEVELS: usize = 8;

/// The text with each of them written as a callout.
pub fn as_callouts(body: &str, options: MarkdownOptions) -> Edited<'_> {
    let mut text = Edited::unchanged(body);
    for _ in 0..MOST_LEVELS {
        let mut edits = Vec::new();
        let may_have_one = ["`ad-", "~ad-", " ad-"].iter().any(|start| text.text.contains(start));
        for (event, range) in if may_have_one { events(&text.text, options) } else { Vec::new() } {
            if let Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) = event
                && let Some(kind) = info.strip_prefix("ad-").and_then(|rest| rest.split_whitespace().next())
            {
                edits.extend(unfenced(&text.text, range, kind));
            }
        }
        if edits.is_empty() {
            break;
        }
        text = text.then(edits);
    }
    text
}

fn unfenced(text: &str, block: Range<usize>, kind: &str) -> Vec<(Range<usize>, String)> {
    let (before, typed) = (&text[..block.start], text[block.clone()].trim_end());
    let lead = before.rsplit('\n').next().unwrap_or("");
    let margin = margin_of(lead);
    let opening = typed.split('\n').next().unwrap_or(typed);
    let fence = &opening[..opening.len() - opening.trim_start_matches(['`', '~']).len()];
    let (mut title, mut fold, mut head_end) = ("", "", opening.len());
    let mut edits = Vec::new();
    for (old_margin, _) in margins(before, typed, false) {
        let line = typed[old_margin.end..].split('\n').next().unwrap_or("");
        let end = old_margin.end + line.len();
        match line.split_once(':').filter(|_| edits.is_empty()).map(|(key, value)| (key, value.trim())) {
            Some(("title", given)) => {
                (title, head_end) = (given.trim_start_matches("##").trim_start_matches("# ").trim(), end)
            }
            Some(("collapse", "none") | ("icon" | "color", _)) => head_end = end,
            Some(("collapse", state)) => (fold, head_end) = (if state == "open" { "+" } else { "-" }, end),
            _ if end == typed.len() && line.trim_start().starts_with(fence) => {
                edits.push((old_margin.start..end, margin.clone()))
            }
            // After the quote's mark a tab would be narrower.
            _ => {
                let tabs = line.len() - line.trim_start_matches('\t').len();
                edits.push((old_margin.start..old_margin.end + tabs, format!("{margin}> {}", "    ".repeat(tabs))));
            }
        }
    }
    let apart = if lead == margin { format!("\n{margin}") } else { String::new() };
    edits.insert(0, (0..head_end, format!("{apart}> [!{kind}]{fold} {title}\n{margin}>")));
    edits.into_iter().map(|(range, new)| (block.start + range.start..block.start + range.end, new)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fence_becomes_a_quote_wherever_it_stands() {
        for (typed, expected) in [
            ("```ad-tip\ntitle: A\ncollapse: open\nb\n\n\tc\n```\nd", "\n> [!tip]+ A\n>\n> b\n> \n>     c\n\nd"),
            ("- ```ad-note\n  title: a\n  b\n  ```", "- > [!note] a\n  >\n  > b\n  "),
            ("````ad-a\n```ad-b\nc\n```\n````", "\n> [!a] \n>\n> \n> > [!b] \n> >\n> > c\n> \n"),
            ("````md\n```ad-a\n```\n````", "````md\n```ad-a\n```\n````"),
        ] {
            assert_eq!(as_callouts(typed, MarkdownOptions::USUAL).text, expected);
        }
    }
}
