//! Keeps blocks out of paragraphs.

use pulldown_cmark::{Event, Tag, TagEnd};

use crate::markup::slots::Slots;

/// Ends the paragraph around each token that stands for a block, which no `<p>` may hold.
pub fn part_paragraph<'a>(inside: impl Iterator<Item = Event<'a>>, slots: &Slots, events: &mut Vec<Event<'a>>) {
    fn flush<'a>(run: &mut Vec<Event<'a>>, events: &mut Vec<Event<'a>>) {
        let is_blank = |event: &Event| {
            matches!(event, Event::SoftBreak | Event::HardBreak)
                || matches!(event, Event::Text(text) if text.trim().is_empty())
        };
        while run.pop_if(|event| is_blank(event)).is_some() {}
        if !run.is_empty() {
            events.push(Event::Start(Tag::Paragraph));
            events.extend(run.drain(..).skip_while(is_blank));
            events.push(Event::End(TagEnd::Paragraph));
        }
    }
    let mut run = Vec::new();
    let mut depth = 0;
    for event in inside {
        match event {
            Event::Start(_) => depth += 1,
            Event::End(_) => depth -= 1,
            _ => {}
        }
        match event {
            Event::Text(text) if depth == 0 => {
                let mut rest = &*text;
                while let Some(token) = slots.find_block(rest) {
                    run.push(Event::Text(rest[..token.start].to_owned().into()));
                    flush(&mut run, events);
                    events.push(Event::Html(format!("{}\n", &rest[token.clone()]).into()));
                    rest = &rest[token.end..];
                }
                run.push(Event::Text(rest.to_owned().into()));
            }
            other => run.push(other),
        }
    }
    flush(&mut run, events);
}
