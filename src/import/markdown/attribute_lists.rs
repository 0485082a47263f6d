//! Attributes in braces after a block or a span, as in `{: .note #first}`.

use std::ops::Range;

use indexmap::IndexMap;
use pulldown_cmark::{CodeBlockKind, Event, Tag};

use crate::digest::HashMap;
use crate::formats::escape;
use crate::import::reading::{Code, Edit, edited, events, lines, re};
use crate::import::shortcodes::split_arguments;
use crate::markup::strip_tags;

#[derive(Clone, Copy, PartialEq)]
pub enum Braces {
    /// They start with a colon, and may follow a span or precede a block.
    Kramdown,
    /// They have no colon, and follow a block or end a heading.
    Goldmark,
    /// They have no colon, and only end a heading.
    Headings,
}

#[derive(Clone, Default)]
struct Attributes {
    pairs: IndexMap<String, String>,
    is_toc: bool,
}

struct Found {
    range: Range<usize>,
    /// Its whole line with the line's end, if it stands alone there.
    line: Option<Range<usize>>,
    attributes: Attributes,
}

impl Attributes {
    /// `defined` are kramdown's named lists. None if a word is neither in it nor an attribute, unless that `is_lenient`.
    fn parse(text: &str, defined: &HashMap<String, Self>, is_lenient: bool) -> Option<Self> {
        let mut this = Self::default();
        for word in split_arguments(text, |c| c.is_whitespace() || c == ',') {
            match word.key {
                Some(key) => this.add(&key, &word.value),
                None if word.value.starts_with(['.', '#']) => {
                    for part in re!("[.#][^.#]*").find_iter(&word.value).map(|part| part.as_str()) {
                        this.add(if part.starts_with('.') { "class" } else { "id" }, &part[1..]);
                    }
                }
                None if !is_lenient => return None,
                None => {
                    this.is_toc |= word.value == "toc";
                    defined.get(&word.value).inspect(|named| this.add_all(named));
                }
            }
        }
        Some(this)
    }

    fn add(&mut self, key: &str, value: &str) {
        // These two are the Chirpy theme's.
        let key =
            [("w", "width"), ("h", "height")].iter().find(|(short, _)| *short == key).map_or(key, |(_, long)| long);
        match self.pairs.get_mut(key) {
            _ if value == "no_toc" || value.is_empty() => {}
            Some(classes) if key == "class" => *classes += &format!(" {value}"),
            _ => _ = self.pairs.insert(key.to_owned(), value.to_owned()),
        }
    }

    fn add_all(&mut self, other: &Self) {
        other.pairs.iter().for_each(|(key, value)| self.add(key, value));
        self.is_toc |= other.is_toc;
    }

    fn html(&self) -> String {
        self.pairs.iter().map(|(key, value)| format!(" {key}=\"{}\"", escape(value))).collect()
    }

    /// The kind of alert that a theme made of this class.
    fn alert(&self) -> Option<&'static str> {
        const KINDS: [(&str, &str); 6] = [
            ("tip", "TIP"),
            ("success", "TIP"),
            ("warning", "WARNING"),
            ("danger", "CAUTION"),
            ("error", "CAUTION"),
            ("important", "IMPORTANT"),
        ];
        let classes = self.pairs.get("class")?;
        classes.split(' ').find(|class| {
            ["prompt-", "notice", "alert", "box-", "block-"].iter().any(|start| class.starts_with(start))
        })?;
        Some(KINDS.iter().find(|(word, _)| classes.contains(word)).map_or("NOTE", |(_, kind)| kind))
    }
}

/// Whether a list of kramdown's that follows this start of a line has something to belong to. After words it is text.
fn may_follow(before: &str) -> bool {
    let is_item_start = before.trim_start_matches(|c: char| c.is_ascii_digit() || " \t>-*+.:".contains(c)).is_empty();
    is_item_start || before.ends_with([')', ']', '>', '*', '_', '`', '}', '$'])
}

/// As in `.note` and `#first`, and not in Python's `.2f`.
fn starts_with_name(list: &str) -> bool {
    list.trim_start().strip_prefix(['.', '#']).is_some_and(|name| name.starts_with(char::is_alphabetic))
}

fn find(text: &str, braces: Braces) -> Vec<Found> {
    let code = Code::with_formulas(text);
    let opening = if braces == Braces::Kramdown { "{:" } else { "{" };
    let mut defined = HashMap::default();
    let mut typed = Vec::new();
    for (start, line) in lines(text) {
        let mut done = 0;
        for (at, _) in line.match_indices(opening) {
            if at < done || code.holds(start + at) || line[..at].ends_with('\\') {
                continue;
            }
            let rest = &line[at + opening.len()..line.floor_char_boundary(at + 1000)];
            let Some((inside, _)) = rest.split_once('}') else { continue };
            done = at + opening.len() + inside.len() + 1;
            let is_last = line[done..].trim_start().is_empty();
            let is_alone = is_last && line[..at].trim_start_matches([' ', '\t', '>']).is_empty();
            let is_only_id = inside.starts_with('#') && !inside.contains('=');
            let ends_heading = is_last && line.starts_with('#') && !is_only_id;
            let is_list = match braces {
                Braces::Kramdown => may_follow(&line[..at]) || (is_last && starts_with_name(inside)),
                Braces::Goldmark => !inside.trim().is_empty() && (is_alone || ends_heading),
                Braces::Headings => !inside.trim().is_empty() && ends_heading,
            };
            if !is_list || inside.starts_with([':', '/']) {
                continue;
            }
            let may_define = braces == Braces::Kramdown && is_alone && re!(r"^[\w-]+:").is_match(inside);
            let definition = inside.split_once(':').filter(|_| may_define);
            if let Some((name, list)) = definition {
                defined.insert(name.to_owned(), Attributes::parse(list, &defined, true).unwrap_or_default());
            }
            let whole_line = is_alone.then(|| start..text.len().min(start + line.len() + 1));
            typed.push((start + at..start + done, whole_line, if definition.is_some() { "" } else { inside }));
        }
    }
    let found = |(range, line, inside)| {
        Some(Found { range, line, attributes: Attributes::parse(inside, &defined, braces == Braces::Kramdown)? })
    };
    typed.into_iter().filter_map(found).collect()
}

/// An element that a list could belong to.
struct Element<'a> {
    tag: Option<Tag<'a>>,
    range: Range<usize>,
    /// Where the last thing in it ends.
    inner_end: usize,
    depth: usize,
}

fn elements(text: &str) -> Vec<Element<'_>> {
    let mut all = Vec::<Element>::new();
    let mut open = Vec::<usize>::new();
    for (event, range) in events(text) {
        if matches!(event, Event::End(_)) {
            open.pop();
            continue;
        }
        if let Some(&outer) = open.last() {
            all[outer].inner_end = range.end;
        }
        let range = range.start..range.start + text[range].trim_end().len();
        let element = |tag| Element { tag, inner_end: range.start + 1, range: range.clone(), depth: open.len() };
        match event {
            Event::Start(tag) => {
                all.push(element(Some(tag)));
                open.push(all.len() - 1);
            }
            Event::Code(_) | Event::Rule => all.push(element(None)),
            _ => {}
        }
    }
    all
}

fn is_span(element: &Element) -> bool {
    matches!(element.tag, None | Some(Tag::Link { .. } | Tag::Image { .. } | Tag::Emphasis | Tag::Strong))
        && element.depth > 0
}

fn span_edits(text: &str, Element { tag, range, inner_end, .. }: &Element, attributes: &Attributes) -> Vec<Edit> {
    let with_title = |title: &str| {
        let title = if title.is_empty() { String::new() } else { format!(" title=\"{}\"", escape(title)) };
        title + &*attributes.html()
    };
    match tag {
        Some(Tag::Image { dest_url, title, .. }) => {
            let alt = escape(&strip_tags(text.get(range.start + 2..*inner_end).unwrap_or("")));
            vec![(range.clone(), format!("<img src=\"{}\" alt=\"{alt}\"{}>", escape(dest_url), with_title(title)))]
        }
        Some(Tag::Link { dest_url, title, .. }) => vec![
            (range.start..range.start + 1, format!("<a href=\"{}\"{}>", escape(dest_url), with_title(title))),
            (range.end.min(*inner_end)..range.end, "</a>".to_owned()),
        ],
        _ => vec![
            (range.start..range.start, format!("<span{}>", attributes.html())),
            (range.end..range.end, "</span>".to_owned()),
        ],
    }
}

fn block_edits(text: &str, Element { tag, range, .. }: &Element, attributes: &Attributes) -> Vec<Edit> {
    let source = &text[range.clone()];
    let first_line = source.lines().next().unwrap_or("").trim_end();
    // Only after a space do such signs close a heading, unlike that of `C#`.
    let before_closing = first_line.trim_end_matches('#').strip_suffix(' ');
    let first_line_end = range.start + before_closing.map_or(first_line, str::trim_end).len();
    let insert = |at: usize, new: String| (at..at, new);
    match (tag, attributes.alert(), attributes.pairs.get("file")) {
        (Some(Tag::List(_)), ..) if attributes.is_toc => vec![(range.clone(), "[TOC]".to_owned())],
        (Some(Tag::Heading { .. }), ..) => {
            Vec::from_iter(attributes.pairs.get("id").map(|id| insert(first_line_end, format!(" {{#{id}}}"))))
        }
        (Some(Tag::CodeBlock(CodeBlockKind::Fenced(info))), _, Some(file)) => {
            let language = if info.is_empty() { "text" } else { "" };
            vec![insert(first_line_end, format!("{language} title=\"{}\"", file.replace(['"', '`'], "'")))]
        }
        (Some(Tag::BlockQuote(_)), Some(kind), _) => vec![insert(range.start, format!("> [!{kind}]\n"))],
        (Some(Tag::Paragraph), Some(kind), _) => {
            let later_lines = source.match_indices('\n').map(|(at, _)| insert(range.start + at + 1, "> ".to_owned()));
            [insert(range.start, format!("> [!{kind}]\n> "))].into_iter().chain(later_lines).collect()
        }
        _ if attributes.pairs.is_empty() => Vec::new(),
        _ => {
            let line_start = text[..range.start].trim_end_matches([' ', '\t']).len();
            vec![
                insert(line_start, format!("<div{}>\n\n", attributes.html())),
                insert(range.end, "\n\n</div>".to_owned()),
            ]
        }
    }
}

/// Lists that follow each other count as one.
fn join_neighbours(found: &mut Vec<Found>) {
    found.dedup_by(|later, first| {
        let lines_touch = first.line.as_ref().zip(later.line.as_ref()).is_some_and(|(a, b)| a.end == b.start);
        let is_joined = lines_touch || first.range.end == later.range.start;
        if is_joined {
            first.attributes.add_all(&later.attributes);
            first.range.end = later.range.end;
            first.line = first.line.clone().zip(later.line.clone()).map(|(a, b)| a.start..b.end);
        }
        is_joined
    });
}

/// For a list of kramdown's within a line. `span` is the one that ends where it starts.
fn inline_edits(text: &str, blanked: &str, list: &Found, span: Option<&Element>) -> Vec<Edit> {
    let Found { range, attributes, .. } = list;
    let Some(span) = span.filter(|_| !attributes.pairs.is_empty()) else { return vec![(range.clone(), String::new())] };
    let next_line = blanked[range.end..].strip_prefix('\n').unwrap_or("");
    // Alone on its line, an <img> would make HTML of the lines below it.
    let joins_next = matches!(span.tag, Some(Tag::Image { .. })) && next_line.starts_with(|c: char| !c.is_whitespace());
    let mut edits = span_edits(text, span, attributes);
    edits.push(if joins_next { (range.start..range.end + 1, " ".to_owned()) } else { (range.clone(), String::new()) });
    edits
}

/// For a list on a line of its own. `blocks` are those at the top of the text, in their order.
fn own_line_edits(text: &str, list: &Found, line: &Range<usize>, blocks: &[&Element]) -> Vec<Edit> {
    let Found { range, attributes, .. } = list;
    let end_above = text[..line.start].trim_end().len();
    let is_right_below = text[end_above..line.start].matches('\n').count() == 1;
    let index = match is_right_below {
        true => blocks.binary_search_by_key(&end_above, |block| block.range.end),
        false => blocks.binary_search_by_key(&line.end, |block| block.range.start),
    };
    let is_nested = line.start < range.start && !attributes.is_toc;
    let mut edits =
        index.ok().filter(|_| !is_nested).map_or(Vec::new(), |at| block_edits(text, blocks[at], attributes));
    // It ended the block above it, so an empty line must stay.
    let is_last = text[line.end..].trim_start_matches([' ', '\t']).starts_with('\n') || line.end == text.len();
    edits.push((if is_right_below && !is_last { range.clone() } else { line.clone() }, String::new()));
    edits
}

pub fn apply_attribute_lists(text: &str, braces: Braces) -> String {
    let mut found = find(text, braces);
    if found.is_empty() {
        return text.to_owned();
    }
    join_neighbours(&mut found);
    let blank = |one: &Found| (one.range.clone(), (if one.line.is_some() { " " } else { "." }).repeat(one.range.len()));
    let blanked = edited(text, found.iter().map(blank).collect());
    let elements = elements(&blanked);
    let spans: HashMap<_, _> = elements.iter().filter(|it| is_span(it)).map(|it| (it.range.end, it)).collect();
    let blocks: Vec<_> = elements.iter().filter(|element| element.depth == 0).collect();
    let edits = |one: &Found| match &one.line {
        Some(line) => own_line_edits(text, one, line, &blocks),
        None if braces == Braces::Kramdown => inline_edits(text, &blanked, one, spans.get(&one.range.start).copied()),
        None => {
            let id = one.attributes.pairs.get("id").map(|id| format!("{{#{id}}}"));
            vec![(one.range.clone(), id.unwrap_or_default())]
        }
    };
    edited(text, found.iter().flat_map(edits).collect())
}
