//! The Markdown parser's events. Where it would go wrong, it is steered with characters that are taken out again.

use std::borrow::Cow;
use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, CowStr, Event, Options, Parser, Tag};

use super::edits::Edited;
use super::lines::is_escaped;
use super::options::{EXTENSIONS, MarkdownOptions};
use super::writing_systems::is_cjk;
use crate::limits;

/// It counts as a letter. Unicode reserves it for a program's own use.
const GUARD: &str = "\u{fdd0}";
/// It stands for a bar, and counts as punctuation too.
const BAR: &str = "\u{2e3b}";

/// Each with its range in the text.
pub type Events<'a> = Vec<(Event<'a>, Range<usize>)>;
type Guards = Vec<(Range<usize>, &'static str)>;

/// The one place where Markdown is parsed.
pub fn events(text: &str, options: MarkdownOptions) -> Events<'_> {
    let mut extensions = EXTENSIONS;
    extensions.set(Options::ENABLE_SMART_PUNCTUATION, options.smart_punctuation);
    extensions.set(Options::ENABLE_DEFINITION_LIST, options.definition_lists);
    // The parser's alerts are five of the callouts.
    extensions.set(Options::ENABLE_GFM, !options.callouts);
    let guarded = Edited::new(text, guards(text, options));
    if let Cow::Borrowed(text) = guarded.text {
        let mut all = Vec::with_capacity(text.len() / 16);
        all.extend(Parser::new_ext(text, extensions).into_offset_iter());
        return all;
    }
    let original = |range: Range<usize>| guarded.original_offset(range.start)..guarded.original_offset(range.end);
    let events = Parser::new_ext(&guarded.text, extensions).into_offset_iter();
    events.map(|(event, range)| (unguarded(event).into_static(), original(range))).collect()
}

fn guards(text: &str, options: MarkdownOptions) -> Guards {
    let mut guards: Guards = bars_in_wiki_links(text).map(|at| (at..at + 1, BAR)).collect();
    if options.cjk {
        beside_emphasis(text, &mut guards);
    }
    if options.definition_lists {
        guards.extend(stray_colons(text).map(|at| (at..at, GUARD)));
    }
    if !guards.is_empty() && (text.contains(GUARD) || text.contains(BAR)) {
        guards.clear();
    }
    guards.sort_unstable_by_key(|(range, _)| (range.start, range.end));
    guards
}

/// What stands between `[[` at `at` and `]]`, if that could be a wiki link.
pub fn in_double_brackets(text: &str, at: usize) -> Option<&str> {
    let near = text[at..text.floor_char_boundary(at + limits::WIKI_LINK_BYTES)].strip_prefix("[[")?;
    let (inside, _) = near.split('\n').next()?.split_once("]]")?;
    let target = inside.split('|').next()?;
    let has_whole_code = inside.matches('`').count() % 2 == 0;
    (has_whole_code && !inside.contains("[[") && !target.trim().is_empty() && !target.contains(['[', ']']))
        .then_some(inside)
}

/// In a table they would end the cell.
fn bars_in_wiki_links(text: &str) -> impl Iterator<Item = usize> {
    let links = memchr::memmem::find_iter(text.as_bytes(), b"[[").filter(|&at| !text[..at].ends_with('`'));
    let insides = links.filter_map(|at| Some((at + 2, in_double_brackets(text, at)?)));
    let bars = insides.flat_map(|(start, inside)| inside.match_indices('|').map(move |(at, _)| start + at));
    bars.filter(|&at| !is_escaped(text, at))
}

/// The parser would take any colon that starts a line for a definition, even that of `:smile:`.
fn stray_colons(text: &str) -> impl Iterator<Item = usize> {
    memchr::memchr_iter(b':', text.as_bytes()).filter(|&at| {
        let before = text[..at].trim_end_matches([' ', '\t', '>']);
        (before.is_empty() || before.ends_with('\n')) && {
            let rest = text[at + 1..].lines().next().unwrap_or("");
            let starts_definition = rest.starts_with([' ', '\t']) && !rest.trim().is_empty();
            let is_under_a_table_head = rest.contains('|') && rest.chars().all(|c| ":-| \t".contains(c));
            !starts_definition && !is_under_a_table_head
        }
    })
}

/// CommonMark wants a space on one side of `**` if the other has punctuation, and CJK text has no spaces.
fn beside_emphasis(text: &str, guards: &mut Guards) {
    let mut end = 0;
    for start in memchr::memchr2_iter(b'*', b'~', text.as_bytes()) {
        if start < end {
            continue;
        }
        let sign = text.as_bytes()[start];
        end = start + text[start..].bytes().take_while(|&byte| byte == sign).count();
        let (Some(before), Some(after)) = (text[..start].chars().next_back(), text[end..].chars().next()) else {
            continue;
        };
        let is_emphasis = before != '\\' && (sign == b'*' || end - start == 2);
        if !is_emphasis || before.is_whitespace() || after.is_whitespace() || !(is_cjk(before) || is_cjk(after)) {
            continue;
        }
        match (before.is_alphanumeric(), after.is_alphanumeric()) {
            (false, true) => guards.push((start..start, GUARD)),
            (true, false) => guards.push((end..end, GUARD)),
            _ => {}
        }
    }
}

fn unguarded(mut event: Event) -> Event {
    let restore = |text: &mut CowStr| *text = text.replace(GUARD, "").replace(BAR, "|").into();
    match &mut event {
        Event::Text(text) | Event::Code(text) | Event::Html(text) | Event::InlineHtml(text) => restore(text),
        Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(text))) => restore(text),
        Event::Start(Tag::Link { dest_url, title, .. } | Tag::Image { dest_url, title, .. }) => {
            restore(dest_url);
            restore(title);
        }
        _ => {}
    }
    event
}
