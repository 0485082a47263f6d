//! What an element turns out to be once it is whole: a callout, a fence with a title, a heading with an id of its own.

use percent_encoding::percent_decode_str;

use super::marks::wiki_link_at;
use crate::diagnostic::Result;
use crate::highlight::CodeOptions;
use crate::markup::anchors::github_id;
use crate::markup::medium::Medium;
use crate::markup::nodes::{Code, Heading, Kind, Link, Node, WikiLink};
use crate::markup::options::MarkdownOptions;
use crate::markup::writing_systems::{is_unspaced_cjk, is_wide_punctuation};

/// Makes a callout of a quote that opens with `[!kind]`.
pub fn make_callout(quote: &mut Node) -> Option<()> {
    let paragraph = quote.children.first_mut().filter(|first| first.is("p"))?;
    let Kind::Text(text) = &mut paragraph.children.first_mut()?.kind else { return None };
    let (inside, after) = text.strip_prefix("[!")?.split_once(']')?;
    // What follows a bar is for Obsidian's themes.
    let kind = inside.split('|').next()?.trim().to_lowercase().replace(' ', "-");
    if kind.is_empty() || !kind.chars().all(|c| c.is_alphanumeric() || "-_".contains(c)) {
        return None;
    }
    let is_open = after.starts_with(['+', '-']).then(|| after.starts_with('+'));
    *text = after[usize::from(is_open.is_some())..].trim_start().to_owned();
    let line_end = paragraph.children.iter().position(|node| matches!(node.kind, Kind::SoftBreak) || node.is("br"));
    let line = paragraph.children.drain(..line_end.map_or(paragraph.children.len(), |end| end + 1));
    let mut title = Node { children: line.collect(), ..Node::new(Kind::Group, quote.at) };
    title.children.truncate(line_end.unwrap_or(usize::MAX));
    quote.children.insert(0, title);
    quote.kind = Kind::Callout { kind: kind.into(), is_open };
    Some(())
}

/// The value of `title=`, and the rest of a fence's first line.
fn split_title(info: &str) -> Option<(&str, String)> {
    let starts_word = |&(at, _): &(usize, &str)| at == 0 || info[..at].ends_with([' ', '\t', ',', '{']);
    let Some((start, key)) = info.match_indices("title=").find(starts_word) else {
        // VitePress has it in brackets.
        let (before, title) = info.strip_suffix(']')?.split_once(" [")?;
        return Some((title, before.to_owned()));
    };
    let value = &info[start + key.len()..];
    let (title, after) = match value.chars().next() {
        Some(quote @ ('"' | '\'')) => value[1..].split_once(quote).unwrap_or((&value[1..], "")),
        _ => value.split_at(value.find([' ', '\t', ',', '}']).unwrap_or(value.len())),
    };
    Some((title, [&info[..start], after].concat()))
}

/// A block of code that has no text yet. `info` follows its opening fence.
pub fn fence(info: &str, options: MarkdownOptions) -> Result<Code> {
    let titled = options.code_titles.then(|| split_title(info)).flatten();
    let parsed = CodeOptions::parse_fence(titled.as_ref().map_or(info, |(_, rest)| rest))?;
    Ok(Code {
        text: String::new(),
        info: info.to_owned(),
        title: titled.map(|(title, _)| title.to_owned()).filter(|title| !title.is_empty()),
        is_diagram: options.mermaid && parsed.language == "mermaid",
        options: parsed,
    })
}

/// Code without the lines that start with a prefix. As in Rust's documentation, a `#` counts only before a space, and
/// `##` stands for one.
pub fn without_hidden_lines(code: &str, prefix: &str) -> String {
    let shown = |line: &str| match line.trim_start().strip_prefix(prefix) {
        Some(rest) if prefix == "#" && rest.starts_with('#') => line.replacen('#', "", 1),
        Some(rest) if prefix != "#" || rest.trim().is_empty() || rest.starts_with(' ') => String::new(),
        _ => line.to_owned(),
    };
    code.split_inclusive('\n').map(shown).collect()
}

/// The id in a `{#id}` at the end of a heading's text. Other tools allow a colon, spaces, and classes, which are dropped.
fn own_id(typed: &str) -> Option<&str> {
    let (_, inside) = typed.strip_suffix('}')?.rsplit_once('{')?;
    let mut words = inside.trim_start_matches(':').split_whitespace().filter(|word| !word.starts_with('.'));
    words.next()?.strip_prefix('#').filter(|id| !id.is_empty() && !id.contains('}') && words.next().is_none())
}

/// Gives a heading the id that it asks for. `typed` is its text without the signs of emphasis and links.
pub fn name_heading(heading: &mut Heading, children: &mut [Node], typed: &str) {
    if let (Some(id), Some(Node { kind: Kind::Text(last), .. })) = (own_id(typed), children.last_mut())
        && let Some(brace) = last.rfind('{')
    {
        last.truncate(last[..brace].trim_end().len());
        (heading.wanted, heading.is_id_typed) = (id.to_owned(), true);
    } else {
        heading.wanted = Some(github_id(typed)).filter(|id| !id.is_empty()).unwrap_or("section".into());
    }
}

/// The embed that `![label](link)` is, if it names a note and not a picture.
pub fn embed_of_note(link: &Link, label: &str, options: MarkdownOptions) -> Option<WikiLink> {
    let url = Some(&link.url).filter(|url| !url.is_empty() && !url.contains(':') && !url.starts_with("//"))?;
    let is_note =
        url.split('#').next()?.ends_with(".md") || (options.is_in_vault && Medium::of(url) == Medium::Unknown);
    (is_note && options.note_links && !link.is_printed).then(|| {
        let target = percent_decode_str(url).decode_utf8_lossy().into_owned();
        WikiLink {
            typed: format!("![{label}]({url})"),
            target,
            label: label.into(),
            is_embed: true,
            may_be_code: false,
        }
    })
}

/// Makes pictures of the likes of `![[a.png]]` in the text of a link, where no other wiki link can stand.
pub fn show_pictures_in(link: &mut Node) {
    for child in std::mem::take(&mut link.children) {
        let Kind::Text(text) = &child.kind else {
            link.children.push(child);
            continue;
        };
        let mut add = |kind| link.children.push(Node::new(kind, child.at));
        let mut done = 0;
        for (at, _) in text.match_indices("![[") {
            let found = wiki_link_at(text, at + 1, |typed: &str| typed.trim().to_owned());
            if let Some((embed, _, end)) =
                found.filter(|(it, ..)| at >= done && Medium::of(&it.target) == Medium::Picture)
            {
                add(Kind::Text(text[done..at].into()));
                add(Kind::WikiLink(WikiLink { is_embed: true, typed: text[at..end].into(), ..embed }.into()));
                done = end;
            }
        }
        add(Kind::Text(text[done..].into()));
    }
}

/// A diagram's text without the lines that Mermaid takes for comments, which a page's source would give away.
pub fn without_remarks(diagram: &str) -> String {
    let is_remark = |line: &str| line.trim_start().strip_prefix("%%").is_some_and(|rest| !rest.starts_with('{'));
    diagram.split_inclusive('\n').filter(|line| !is_remark(line)).collect()
}

/// Shows the end of each line, except beside a formula that has a line of its own, and above a block's id.
pub fn break_lines(nodes: &mut [Node]) {
    let needs_no_break = |node: &Node| match &node.kind {
        Kind::Formula(formula) => formula.is_display,
        other => matches!(other, Kind::BlockId(_)),
    };
    for index in 0..nodes.len() {
        let beside = &nodes[index.saturating_sub(1)..nodes.len().min(index + 2)];
        if matches!(nodes[index].kind, Kind::SoftBreak) && !beside.iter().any(needs_no_break) {
            nodes[index].kind = Kind::Element("br", None);
        }
    }
}

/// The first or the last character that a node shows, looking through emphasis and links. None if it shows nothing.
fn edge(node: &Node, is_last: bool) -> Option<char> {
    match &node.kind {
        Kind::Text(text) if is_last => text.chars().next_back(),
        Kind::Text(text) => text.chars().next(),
        Kind::Tag(_) | Kind::NoteReference { .. } => None,
        _ => {
            if is_last { node.children.last() } else { node.children.first() }.map_or(Some(' '), |it| edge(it, is_last))
        }
    }
}

/// A browser shows a wrapped line's break as a space, which Chinese and Japanese do not have.
pub fn join_wrapped_lines(nodes: &mut [Node]) {
    for index in 0..nodes.len() {
        if !matches!(nodes[index].kind, Kind::SoftBreak) {
            continue;
        }
        let before = nodes[..index].iter().rev().find_map(|node| edge(node, true));
        let after = nodes[index + 1..].iter().find_map(|node| edge(node, false));
        let sides = [before, after].map(|side| side.unwrap_or(' '));
        // Chinese uses these too.
        let is_at_home = |c: char| is_unspaced_cjk(c) || "“”‘’…—".contains(c);
        let is_within_cjk = sides.into_iter().any(is_unspaced_cjk) && sides.into_iter().all(is_at_home);
        if is_within_cjk || sides.into_iter().any(is_wide_punctuation) {
            nodes[index].kind = Kind::Group;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_own_id_may_be_spelled_as_other_tools_do() {
        for typed in ["A {#b}", "A { #b }", "A {: #b }", "A {.wide #b .big}"] {
            assert_eq!(own_id(typed), Some("b"), "{typed}");
        }
        for typed in ["GET /users/{id}", "A {#}", "A {#b c}", "A {#b} c"] {
            assert_eq!(own_id(typed), None, "{typed}");
        }
    }
}
