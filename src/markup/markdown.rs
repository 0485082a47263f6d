//! Markdown to HTML.

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, CowStr, Event, Options, Parser, Tag, TagEnd, TextMergeStream};

use super::html::strip_tags;
use super::located::Located;
use super::slots::{SlotKind, Slots};
use crate::digest::HashMap;
use crate::formats::escape;
use crate::highlight::{CodeOptions, highlight};

/// Heading attributes are left off: they would eat the end of `# GET /users/{id}`.
pub(super) const EXTENSIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_TASKLISTS)
    .union(Options::ENABLE_GFM);

#[derive(Clone, Copy)]
pub struct MarkdownOptions<'a> {
    pub smart_punctuation: bool,
    /// Keeps the footnotes of posts apart when several stand on one page.
    pub footnote_prefix: &'a str,
}

/// Highlighted code goes into `slots`, and tokens in `text` stay as they are.
pub fn markdown(
    text: &str,
    options: MarkdownOptions,
    slots: &mut Slots,
    warnings: &mut Vec<Located>,
) -> Result<String, Located> {
    let extensions =
        if options.smart_punctuation { EXTENSIONS | Options::ENABLE_SMART_PUNCTUATION } else { EXTENSIONS };
    let has_tokens = !slots.is_empty();
    let mut input = Parser::new_ext(text, extensions).into_offset_iter();
    let mut events = Vec::with_capacity(text.len() / 32);
    let mut ids = HashMap::default();
    let footnote = |name: CowStr| CowStr::from(format!("{}{}", options.footnote_prefix, name.to_lowercase()));
    while let Some((event, range)) = input.next() {
        match event {
            Event::Start(Tag::CodeBlock(kind)) => {
                let located = |fault| (range.start, fault);
                let info = if let CodeBlockKind::Fenced(info) = &kind { info } else { "" };
                let pieces = until(&mut input, TagEnd::CodeBlock)
                    .filter_map(|event| if let Event::Text(text) = event { Some(text.into_string()) } else { None });
                let code = slots.expand_as_text(&pieces.collect::<String>());
                let (html, warning) = highlight(&code, &CodeOptions::parse_fence(info).map_err(located)?);
                if let Some(warning) = warning {
                    warnings.push(located(warning));
                }
                let mut token = String::new();
                slots.put(&mut token, html, SlotKind::Code);
                events.push(Event::Html((token + "\n").into()));
            }
            Event::Start(Tag::Heading { level, classes, attrs, .. }) => {
                let mut inside: Vec<_> = TextMergeStream::new(until(&mut input, TagEnd::Heading(level))).collect();
                let id = take_own_id(&mut inside).unwrap_or_else(|| github_id(&inside, slots));
                let id = Some(unique(id, &mut ids).into());
                events.push(Event::Start(Tag::Heading { level, id, classes, attrs }));
                events.extend(inside.into_iter().map(|event| match event {
                    Event::FootnoteReference(name) => Event::FootnoteReference(footnote(name)),
                    other => other,
                }));
                events.push(Event::End(TagEnd::Heading(level)));
            }
            Event::FootnoteReference(name) => events.push(Event::FootnoteReference(footnote(name))),
            Event::Start(Tag::FootnoteDefinition(name)) => {
                events.push(Event::Start(Tag::FootnoteDefinition(footnote(name))))
            }
            Event::End(TagEnd::Paragraph) if has_tokens => {
                let start = events.iter().rposition(|event| matches!(event, Event::Start(Tag::Paragraph))).unwrap_or(0);
                let inside = events.split_off(start).into_iter().skip(1);
                part_paragraph(inside, slots, &mut events);
            }
            other => events.push(other),
        }
    }
    let mut html = String::with_capacity(text.len() + text.len() / 4);
    pulldown_cmark::html::push_html(&mut html, events.into_iter());
    Ok(html)
}

fn until<'a>(
    input: &mut impl Iterator<Item = (Event<'a>, Range<usize>)>,
    end: TagEnd,
) -> impl Iterator<Item = Event<'a>> {
    input.map(|(event, _)| event).take_while(move |event| !matches!(event, Event::End(found) if *found == end))
}

/// Takes `{#id}` off the end of a heading.
fn take_own_id(inside: &mut [Event]) -> Option<String> {
    let Event::Text(last) = inside.last_mut()? else { return None };
    let (text, id) = last.strip_suffix('}')?.rsplit_once("{#").filter(|(_, id)| !id.contains(['{', '}']))?;
    // Other tools allow classes after it, which are dropped.
    let mut words = id.split(' ');
    let id = words.next()?;
    if id.is_empty() || !words.all(|class| class.is_empty() || class.starts_with('.')) {
        return None;
    }
    let id = id.to_owned();
    *last = text.trim_end().to_owned().into();
    Some(id)
}

fn github_id(inside: &[Event], slots: &Slots) -> String {
    let words = inside
        .iter()
        .filter_map(|event| if let Event::Text(text) | Event::Code(text) = event { Some(&**text) } else { None });
    let mut text: String = words.collect();
    if !slots.is_empty() {
        text = strip_tags(&slots.expand(&escape(&text)));
    }
    let is_kept = |c: &char| {
        c.is_alphanumeric() || matches!(c, '-' | '_' | ' ') || unicode_normalization::char::is_combining_mark(*c)
    };
    let id = text.trim().to_lowercase().chars().filter(is_kept).collect::<String>().replace(' ', "-");
    if id.is_empty() { "section".into() } else { id }
}

fn unique(base: String, repeats: &mut HashMap<String, usize>) -> String {
    let mut id = base.clone();
    while repeats.contains_key(&id) {
        let count = repeats.entry(base.clone()).or_default();
        *count += 1;
        id = format!("{base}-{count}");
    }
    repeats.insert(id.clone(), 0);
    id
}

/// Ends the paragraph around each token that stands for a block, which no `<p>` may hold.
fn part_paragraph<'a>(inside: impl Iterator<Item = Event<'a>>, slots: &Slots, events: &mut Vec<Event<'a>>) {
    fn flush<'a>(run: &mut Vec<Event<'a>>, events: &mut Vec<Event<'a>>) {
        let is_blank = |event: &Event| {
            matches!(event, Event::SoftBreak) || matches!(event, Event::Text(text) if text.trim().is_empty())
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
