//! The parser's events, as the passes over them hold them.

use pulldown_cmark::{CodeBlockKind, CowStr, Event, Tag};

#[derive(Clone)]
pub struct Node<'a> {
    pub event: Event<'a>,
    /// Where it starts in the text that was parsed.
    pub offset: usize,
    /// Where it ends there, if the parser gave it.
    pub end: usize,
    /// Until it is resolved, the event is its text as typed.
    pub mark: Option<Box<Mark>>,
}

/// Inline syntax that the parser does not know.
#[derive(Clone)]
pub enum Mark {
    Url {
        href: String,
        text: String,
    },
    Emoji(&'static str),
    Html(&'static str),
    /// `[[target]]`, or `[[target|` with its text and the end of the link to follow.
    Link {
        target: String,
        has_text: bool,
    },
    /// A link to a note that is not written yet.
    Stub {
        target: String,
        has_text: bool,
    },
    Embed {
        target: String,
        label: String,
    },
    /// `^[` and `]`.
    NoteStart,
    NoteEnd,
}

impl<'a> Node<'a> {
    pub fn new(event: Event<'a>, offset: usize) -> Self {
        Self { event, offset, end: offset, mark: None }
    }

    pub fn html(html: impl Into<CowStr<'a>>, offset: usize) -> Self {
        Self::new(Event::Html(html.into()), offset)
    }

    pub fn text(&self) -> Option<&str> {
        if let (Event::Text(text), None) = (&self.event, &self.mark) { Some(text) } else { None }
    }

    pub fn into_owned(self) -> Node<'static> {
        Node { event: self.event.into_static(), offset: self.offset, end: self.end, mark: self.mark }
    }

    /// Visits all that was typed and may reach the page.
    pub fn each_text(&mut self, mut visit: impl FnMut(&mut CowStr<'a>)) {
        match &mut self.event {
            Event::Text(text) | Event::Code(text) | Event::Html(text) | Event::InlineHtml(text) => visit(text),
            Event::FootnoteReference(text)
            | Event::Start(Tag::FootnoteDefinition(text) | Tag::CodeBlock(CodeBlockKind::Fenced(text)))
            | Event::Start(Tag::Heading { id: Some(text), .. }) => visit(text),
            Event::Start(Tag::Link { dest_url, title, .. } | Tag::Image { dest_url, title, .. }) => {
                visit(dest_url);
                visit(title);
            }
            _ => {}
        }
    }

    pub fn depth_change(&self) -> isize {
        match self.event {
            Event::Start(_) => 1,
            Event::End(_) => -1,
            _ => 0,
        }
    }
}

/// The position of the last node of what starts at `start`.
pub fn end_of(nodes: &[Node], start: usize) -> usize {
    let mut depth = 0;
    let length = nodes[start..].iter().position(|node| {
        depth += node.depth_change();
        depth <= 0
    });
    length.map_or(nodes.len() - 1, |length| start + length)
}

/// The parser cuts text at every sign that might have been markup.
pub fn merge_text<'a>(nodes: impl IntoIterator<Item = Node<'a>>) -> Vec<Node<'a>> {
    let mut nodes = nodes.into_iter().peekable();
    let mut merged = Vec::with_capacity(nodes.size_hint().0);
    while let Some(mut node) = nodes.next() {
        if let Some(first) = node.text().filter(|_| nodes.peek().is_some_and(|next| next.text().is_some())) {
            let mut text = first.to_owned();
            while let Some(next) = nodes.next_if(|next| next.text().is_some()) {
                text.extend(next.text());
            }
            node.event = Event::Text(text.into());
        }
        merged.push(node);
    }
    merged
}
