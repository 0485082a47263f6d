//! Finds the inline syntax that the parser does not know, in the source, where no emphasis has cut it up.

use std::collections::BTreeMap;
use std::ops::Range;

use pulldown_cmark::{Event, Tag, TagEnd};

use super::autolinks::{Autolink, email_at, url_at, www_at};
use crate::digest::HashMap;
use crate::markup::anchors::block_anchor;
use crate::markup::edits::range_around;
use crate::markup::events::{Events, in_double_brackets};
use crate::markup::html::tags::{RAW_TEXT_ELEMENTS, find_end_tag, has_start_tag, starts_with_name};
use crate::markup::lines::{byte_set, is_escaped, line_lead};
use crate::markup::nodes::{Kind, Link, Node, WikiLink};
use crate::markup::options::MarkdownOptions;
use crate::markup::stand_ins::StandIns;
use crate::markup::writing_systems::is_wide_punctuation;

/// What a range of the source is.
pub enum Mark {
    /// A whole node, with these children.
    Node(Kind, Vec<Node>),
    /// It starts a node, whose children are the Markdown that follows.
    Open(Kind),
    /// It ends the node that was opened at this offset.
    Close(usize),
    /// An HTML comment or a script, which Markdown must not cut up.
    Html,
}

/// In rising order, and apart.
pub fn find_marks(
    text: &str,
    events: &Events,
    options: MarkdownOptions,
    stand_ins: &StandIns,
) -> Vec<(Range<usize>, Mark)> {
    let whole = whole_html(text, events);
    let prose = prose_in(text, events);
    let marks = whole.iter().map(|range| (range.start, (range.end, Mark::Html))).collect();
    let (highlights, bolds, brackets) = Default::default();
    let mut finder = Finder { text, options, stand_ins, prose: &prose, marks, done: 0, highlights, bolds, brackets };
    for run in prose.iter().filter(|run| range_around(&whole, run.range.end - 1).is_none()) {
        for at in signs_in(text, run.range.clone()) {
            if at >= finder.done && !is_escaped(text, at) {
                finder.sign(run, at);
            }
        }
        finder.block_id(run);
    }
    let mut done = 0;
    let marks = finder.marks.into_iter().map(|(start, (end, mark))| (start..end, mark));
    marks.filter(|(range, _)| (range.start >= done).then(|| done = range.end).is_some()).collect()
}

/// Where in a range a mark may start or end, or have the sign that tells it.
fn signs_in(text: &str, range: Range<usize>) -> impl Iterator<Item = usize> {
    const IS_SIGN: [bool; 256] = byte_set(b":@=[].#*");
    let bytes = text.as_bytes();
    let signs = bytes[range.clone()].iter().zip(range).filter(|(byte, _)| IS_SIGN[usize::from(**byte)]);
    signs.map(|(_, at)| at).filter(|&at| bytes[at] != b'.' || bytes[..at].ends_with(b"www"))
}

/// The comments and scripts that start in raw HTML and end beyond it.
fn whole_html(text: &str, events: &Events) -> Vec<Range<usize>> {
    let is_code = |event: &Event| matches!(event, Event::Code(_) | Event::Start(Tag::CodeBlock(_)));
    let code =
        std::cell::LazyCell::new(|| Vec::from_iter(events.iter().filter(|it| is_code(&it.0)).map(|it| it.1.clone())));
    let mut found = Vec::new();
    // The next end of each kind, which keeps the search linear.
    let mut ends = HashMap::<&str, Option<usize>>::default();
    let mut done = 0;
    for (_, raw) in
        events.iter().filter(|(event, _)| matches!(event, Event::InlineHtml(_) | Event::Start(Tag::HtmlBlock)))
    {
        for at in text[raw.clone()].match_indices('<').map(|(at, _)| raw.start + at) {
            let rest = &text[at + 1..];
            let name = RAW_TEXT_ELEMENTS.into_iter().find(|name| starts_with_name(rest, name));
            let Some(name) = name.or(rest.starts_with("!--").then_some("!--")).filter(|_| at >= done) else { continue };
            let find_end = || match name {
                "!--" => rest[1..].find("-->").map(|length| at + length + 5),
                _ => find_end_tag(text, at, name).map(|end| end.end),
            };
            let end = ends.entry(name).or_insert(Some(0));
            if end.is_some_and(|end| end <= at) {
                *end = find_end();
            }
            let Some(end) = end.filter(|end| range_around(&code, end - 1).is_none()) else { continue };
            // That end is another's, if the tag is only mentioned here.
            if end <= raw.end || name == "!--" || !has_start_tag(&text[at + 1..end], name) {
                found.extend((end > raw.end).then_some(at..end));
                done = end;
            }
        }
    }
    found
}

/// Running text: not code, not a link, and not markup.
struct Prose {
    range: Range<usize>,
    /// Tells apart the elements that hold text, so that a pair of marks stays within one.
    parent: usize,
    /// Up to here there is only text and emphasis.
    limit: usize,
    /// Whether it follows emphasis, code or a link.
    follows_words: bool,
    ends_block: bool,
}

fn prose_in(text: &str, events: &Events) -> Vec<Prose> {
    let mut all = Vec::<Prose>::new();
    let mut parents = Vec::new();
    let (mut closed_depth, mut html_depth) = (0usize, 0usize);
    // The runs from this one on wait for their limit.
    let (mut first_open, mut limit) = (0, 0);
    let mut previous = &Event::Rule;
    for (index, (event, range)) in events.iter().enumerate() {
        let closes = |tag: TagEnd| matches!(tag, TagEnd::Link | TagEnd::Image | TagEnd::CodeBlock | TagEnd::HtmlBlock);
        match event {
            Event::Start(tag) => {
                parents.push(index);
                closed_depth += usize::from(closes(tag.to_end()));
            }
            Event::End(tag) => {
                parents.pop();
                closed_depth -= usize::from(closes(*tag));
                if matches!(tag, TagEnd::Paragraph | TagEnd::Item | TagEnd::Heading(_) | TagEnd::TableCell) {
                    html_depth = 0;
                }
            }
            Event::InlineHtml(html) => {
                let name = html.trim_start_matches(['<', '/']);
                if ["a", "code", "kbd", "samp", "pre"].iter().any(|verbatim| starts_with_name(name, verbatim)) {
                    html_depth = html_depth.saturating_add_signed(if html.starts_with("</") { -1 } else { 1 });
                }
            }
            Event::Text(_) if closed_depth == 0 && html_depth == 0 && !range.is_empty() => match all.last_mut() {
                Some(last) if matches!(text.get(last.range.end..range.start), Some("" | "\\")) => {
                    last.range.end = range.end
                }
                _ => {
                    let follows_words = matches!(previous, Event::Code(_) | Event::InlineHtml(_))
                        || matches!(previous, Event::End(end) if *end != TagEnd::Image);
                    let parent = parents.last().copied().unwrap_or(0);
                    all.push(Prose {
                        range: range.clone(),
                        parent,
                        limit: range.end,
                        follows_words,
                        ends_block: false,
                    });
                }
            },
            _ => {}
        }
        if matches!(event, Event::Text(_)) || emphasis_of(event).is_some() {
            limit = if matches!(event, Event::Start(_)) { range.start + 1 } else { range.end };
        } else if first_open < all.len() {
            all[first_open..].iter_mut().for_each(|run| run.limit = limit.max(run.range.end));
            let ends_block = matches!(
                event,
                Event::End(TagEnd::Paragraph | TagEnd::Heading(_) | TagEnd::Item | TagEnd::TableCell)
                    | Event::Start(Tag::List(_))
            );
            first_open = all.len();
            all[first_open - 1].ends_block = ends_block && matches!(previous, Event::Text(_));
        }
        previous = event;
    }
    all
}

/// The element of an event that starts or ends emphasis of some kind.
pub fn emphasis_of(event: &Event) -> Option<&'static str> {
    match event {
        Event::Start(Tag::Emphasis) | Event::End(TagEnd::Emphasis) => Some("em"),
        Event::Start(Tag::Strong) | Event::End(TagEnd::Strong) => Some("strong"),
        Event::Start(Tag::Strikethrough) | Event::End(TagEnd::Strikethrough) => Some("del"),
        _ => None,
    }
}

/// The wiki link whose `[[` is at `at`, the range of its label if it has one, and its end.
pub fn wiki_link_at(
    text: &str,
    at: usize,
    plain: impl Fn(&str) -> String,
) -> Option<(WikiLink, Option<Range<usize>>, usize)> {
    let inside = in_double_brackets(text, at)?;
    let end = at + inside.len() + 4;
    let (target, label) = inside.split_once('|').unwrap_or((inside, ""));
    let label_range = (!label.trim().is_empty()).then(|| end - 2 - label.len()..end - 2);
    let link = WikiLink {
        target: plain(target),
        label: plain(label),
        is_embed: false,
        typed: text[at..label_range.as_ref().map_or(end, |label| label.start)].to_owned(),
        // Such as list[[name]] and [[ -f file ]].
        may_be_code: target.starts_with(' ') || text[..at].ends_with(|c: char| c.is_ascii_alphanumeric() || c == ')'),
    };
    Some((link, label_range, end))
}

/// Without the escapes of Markdown and HTML.
fn unescaped(typed: &str) -> String {
    let mut text = String::new();
    let mut chars = typed.chars().peekable();
    while let Some(c) = chars.next() {
        text.push(chars.next_if(|next| c == '\\' && next.is_ascii_punctuation()).unwrap_or(c));
    }
    text.replace("&amp;", "&")
}

/// Letters, digits, emoji and other symbols are, and no punctuation but three signs.
fn is_in_tag(c: char) -> bool {
    const EMOJI_JOINER: char = '\u{200d}';
    let is_punctuation = c.is_ascii_punctuation()
        || is_wide_punctuation(c)
        || matches!(c, '«' | '»' | '\u{2000}'..='\u{206f}' | '\u{2e00}'..='\u{2e7f}');
    matches!(c, '_' | '-' | '/' | EMOJI_JOINER) || !(is_punctuation || c.is_whitespace() || c.is_control())
}

struct Finder<'a> {
    text: &'a str,
    options: MarkdownOptions,
    stand_ins: &'a StandIns,
    prose: &'a [Prose],
    /// By where they start, with their ends.
    marks: BTreeMap<usize, (usize, Mark)>,
    /// All before this has been dealt with.
    done: usize,
    /// For each parent, the `==` that waits for its end.
    highlights: HashMap<usize, usize>,
    /// The same for a `**` that the parser left as text.
    bolds: HashMap<usize, usize>,
    /// For each parent, the brackets that wait for theirs, and whether each is that of a `^[`.
    brackets: HashMap<usize, Vec<(usize, bool)>>,
}

impl Finder<'_> {
    fn add(&mut self, range: Range<usize>, mark: Mark) {
        self.done = self.done.max(range.end);
        self.marks.insert(range.start, (range.end, mark));
    }

    fn add_pair(&mut self, open: Range<usize>, close: Range<usize>, kind: Kind) {
        self.add(close, Mark::Close(open.start));
        self.add(open, Mark::Open(kind));
    }

    fn sign(&mut self, run: &Prose, at: usize) {
        match self.text.as_bytes()[at] {
            b'[' if self.wiki_link(run, at).or_else(|| self.task(run, at)).is_some() => {}
            b'*' => self.loose_bold(run, at),
            b'#' => self.hashtag(run, at),
            b'[' | b']' => self.inline_note(run, at),
            b'=' => self.highlight(run, at),
            _ => {
                self.autolink(run, at);
                self.emoji(run, at);
            }
        }
    }

    fn autolink(&mut self, run: &Prose, at: usize) {
        let text = &self.text[..run.limit];
        let link = match text.as_bytes()[at] {
            _ if !self.options.autolinks => None,
            b':' => url_at(text, at),
            b'.' => www_at(text, at),
            _ => email_at(text, at, run.range.start.max(self.done)..run.range.end),
        };
        if let Some(Autolink { range, scheme }) = link.filter(|link| link.range.start >= self.done) {
            let text = self.stand_ins.as_text(&unescaped(&text[range.clone()]));
            let link = Link { url: [scheme, &text].concat(), ..Link::default() };
            self.add(range, Mark::Node(Kind::Link(link.into()), vec![Node::new(Kind::Text(text), 0)]));
        }
    }

    fn emoji(&mut self, run: &Prose, at: usize) {
        let is_word = |c: char| c.is_ascii_alphanumeric();
        // As in Foo::new::bar, but not where one code follows another.
        let is_in_a_path = self.text[..at].ends_with(':') && at > self.done;
        if !self.options.emoji || at < self.done || is_in_a_path || self.text[..at].ends_with(is_word) {
            return;
        }
        let Some(rest) = self.text[at..run.range.end].strip_prefix(':') else { return };
        let (name, after) = rest.split_at(rest.find(|c| !is_word(c) && !"_+-".contains(c)).unwrap_or(rest.len()));
        if after.strip_prefix(':').is_some_and(|after| !after.starts_with(is_word))
            && let Some(emoji) = emojis::get_by_shortcode(name)
        {
            self.add(at..at + name.len() + 2, Mark::Node(Kind::Text(emoji.as_str().into()), Vec::new()));
        }
    }

    fn hashtag(&mut self, run: &Prose, at: usize) {
        let opens_run = at == run.range.start && !run.follows_words;
        if !self.options.hashtags || !(opens_run || self.text[..at].ends_with(char::is_whitespace)) {
            return;
        }
        let rest = &self.text[at + 1..run.range.end];
        let name = rest[..rest.find(|c| !is_in_tag(c)).unwrap_or(rest.len())].trim_end_matches('/');
        if name.contains(|c: char| !c.is_ascii_digit()) && self.stand_ins.find(name).is_empty() {
            self.add(at..at + 1 + name.len(), Mark::Node(Kind::Hashtag(name.to_owned()), Vec::new()));
        }
    }

    /// In Obsidian any character may stand in a task's box. The parser knows only a space and an x.
    fn task(&mut self, run: &Prose, at: usize) -> Option<()> {
        let lead = (self.options.is_in_vault && at == run.range.start).then(|| line_lead(self.text, at))??;
        let mut rest = self.text[at + 1..].chars();
        let state = rest.next()?;
        let after =
            rest.as_str().strip_prefix(']').filter(|after| after.is_empty() || after.starts_with([' ', '\n']))?;
        let end = self.text.len() - after.trim_start_matches(' ').len();
        let starts_item = lead.trim_end().ends_with(['-', '*', '+', '.', ')']) && state != '\n';
        starts_item.then(|| self.add(at..end.min(run.limit), Mark::Node(Kind::Task(state), Vec::new())))
    }

    fn highlight(&mut self, run: &Prose, at: usize) {
        let Some(rest) = self.text[at..run.range.end].strip_prefix("==").filter(|_| self.options.marks) else { return };
        let before = self.text[..at].chars().next_back().unwrap_or(' ');
        let after = self.text[at + 2..].chars().next().unwrap_or(' ');
        if before == '=' || rest.starts_with('=') {
            return;
        }
        if let Some(start) = (!before.is_whitespace()).then(|| self.highlights.remove(&run.parent)).flatten() {
            self.add_pair(start..start + 2, at..at + 2, Kind::Element("mark", None));
        } else if !after.is_whitespace() && !before.is_ascii_alphanumeric() && after != '>' {
            self.highlights.insert(run.parent, at);
            self.done = at + 2;
        }
    }

    /// Obsidian also takes `**Label: **text` for bold, where CommonMark minds the space or the punctuation.
    fn loose_bold(&mut self, run: &Prose, at: usize) {
        let Some(after) = self.text[at..run.range.end].strip_prefix("**").filter(|_| self.options.is_in_vault) else {
            return;
        };
        let (before, next) = (&self.text[..at], &self.text[at + 2..]);
        if before.ends_with('*') || after.starts_with('*') {
            return;
        }
        let is_power = [|c: char| c.is_ascii_digit(), char::is_whitespace]
            .iter()
            .any(|it| before.ends_with(it) && next.starts_with(it));
        match self.bolds.remove(&run.parent) {
            Some(start) => self.add_pair(start..start + 2, at..at + 2, Kind::Element("strong", None)),
            None => self.bolds.extend((!is_power).then_some((run.parent, at))),
        }
    }

    fn inline_note(&mut self, run: &Prose, at: usize) {
        let open = self.brackets.entry(run.parent).or_default();
        if self.text[at..].starts_with('[') {
            // As against the pattern ^[a-z], a note is words.
            let has_words = || self.text[at..].bytes().take(200).find(|byte| b" ]".contains(byte)) == Some(b' ');
            let follows_caret = at > self.done && self.text[..at].ends_with('^') && !is_escaped(self.text, at - 1);
            let is_note = follows_caret && (self.options.is_in_vault || has_words());
            open.push((at, is_note));
        } else if let Some((start, true)) = open.pop() {
            // No typed name can hold a bracket.
            self.add_pair(start - 1..start + 1, at..at + 1, Kind::Note { name: format!("]{at}").into(), uses: 0 });
        }
    }

    fn wiki_link(&mut self, run: &Prose, at: usize) -> Option<()> {
        let text = self.text;
        let plain = |typed: &str| self.stand_ins.as_text(&unescaped(typed.trim_end_matches('\\').trim()));
        let (mut link, label, end) = wiki_link_at(text, at, plain).filter(|_| at + 1 < run.range.end)?;
        let last_run = self.prose.get(self.prose.partition_point(|run| run.range.end < end))?;
        if last_run.range.start > end - 2 {
            return None;
        }
        link.is_embed =
            self.options.note_links && at > self.done && text[..at].ends_with('!') && !is_escaped(text, at - 1);
        link.may_be_code &= !self.options.is_in_vault || text[at..].starts_with("[[ ");
        self.done = end;
        if link.target.trim_matches('_').eq_ignore_ascii_case("toc") {
            return Some(());
        }
        let start = at - usize::from(link.is_embed);
        let label = label.filter(|_| !link.is_embed);
        let opening = start..label.as_ref().map_or(end, |label| label.start);
        link.typed = self.stand_ins.as_text(&unescaped(&text[opening.clone()]));
        match label {
            Some(_) => self.add_pair(opening, end - 2..end, Kind::WikiLink(link.into())),
            None => self.add(opening, Mark::Node(Kind::WikiLink(link.into()), Vec::new())),
        }
        Some(())
    }

    fn block_id(&mut self, run: &Prose) {
        let typed = if run.ends_block && self.options.note_links { &self.text[run.range.clone()] } else { "" };
        let before = typed.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '-');
        let (id, Some(before)) = (&typed[before.len()..], before.strip_suffix('^')) else { return };
        // Right after a word, emphasis, code or a link it is a power.
        let stands_apart = before.ends_with(' ') || before.ends_with("]]") || (before.is_empty() && !run.follows_words);
        let start = run.range.start + before.trim_end_matches(' ').len();
        let is_id = id.len() >= if self.options.is_in_vault { 1 } else { 3 };
        if is_id && stands_apart && start >= self.done && !is_escaped(self.text, run.range.start + before.len()) {
            self.add(start..run.range.end, Mark::Node(Kind::BlockId(block_anchor(id)), Vec::new()));
        }
    }
}
