//! What is read off a finished body: its summary, its headings and its length.

use super::html::{Tag, attributes, each_text, strip_tags, tags};

/// Up to `<!-- more -->`, else the first paragraph; with every element closed.
pub fn summary(html: &str) -> String {
    const VOID: [&str; 12] =
        ["!--", "br", "hr", "img", "input", "source", "track", "wbr", "col", "embed", "link", "meta"];
    let is_marker = |tag: &Tag| {
        tag.name == "!--"
            && html[tag.range.clone()].trim_matches(['<', '!', '-', '>', ' ']).eq_ignore_ascii_case("more")
    };
    let mut open = Vec::<&str>::new();
    for tag in tags(html) {
        if is_marker(&tag) {
            let mut summary = html[..tag.range.start].trim().to_owned();
            for name in open.iter().rev() {
                summary.extend(["</", name, ">"]);
            }
            return summary;
        } else if tag.is_end {
            if let Some(back) = open.iter().rev().take(100).position(|name| tag.is(name)) {
                open.truncate(open.len() - back - 1);
            }
        } else if !tag.is_any(&VOID) && !html[tag.range.clone()].ends_with("/>") {
            open.push(tag.name);
        }
    }
    first_paragraph(html)
}

fn first_paragraph(html: &str) -> String {
    let mut paragraphs = tags(html).filter(|tag| tag.is("p"));
    match (paragraphs.next(), paragraphs.next()) {
        (Some(start), Some(end)) if end.is_end => html[start.range.start..end.range.end].to_owned(),
        (Some(start), next) => {
            html[start.range.start..next.map_or(html.len(), |tag| tag.range.start)].trim_end().to_owned()
        }
        (None, _) if tags(html).any(|tag| tag.is_block()) => String::new(),
        (None, _) => html.trim().split("\n\n").next().unwrap_or("").to_owned(),
    }
}

pub struct Heading {
    pub level: u8,
    pub id: Option<String>,
    pub title: String,
    pub children: Vec<Heading>,
}

/// The headings, each holding the deeper ones that follow it.
pub fn headings(html: &str) -> Vec<Heading> {
    let level = |tag: &Tag| {
        if let [b'h' | b'H', digit @ b'1'..=b'6'] = tag.name.as_bytes() { Some(digit - b'0') } else { None }
    };
    let mut found = tags(html).filter_map(|tag| Some((level(&tag)?, tag)));
    let mut top = Vec::<Heading>::new();
    while let Some((level, start)) = found.find(|(_, tag)| !tag.is_end)
        && let Some((_, end)) = found.next()
    {
        let id = attributes(html, &start)
            .find(|attribute| attribute.name == "id")
            .map(|id| html_escape::decode_html_entities(id.value).into_owned());
        let mut siblings = &mut top;
        while siblings.last().is_some_and(|last| last.level < level) {
            let last = siblings.len() - 1;
            siblings = &mut siblings[last].children;
        }
        let title = strip_tags(&html[start.range.end..end.range.start]);
        siblings.push(Heading { level, id, title, children: Vec::new() });
    }
    top
}

/// In scripts written without spaces, each character counts as a word.
pub fn word_count(html: &str) -> usize {
    let mut count = 0;
    let mut in_word = false;
    each_text(html, |text| {
        for c in text.chars() {
            let is_ideograph = matches!(c, '\u{3040}'..='\u{30ff}' | '\u{3400}'..='\u{9fff}' | '\u{f900}'..='\u{faff}' | '\u{20000}'..='\u{2ffff}');
            count += usize::from(is_ideograph || (!in_word && c.is_alphanumeric()));
            in_word = !is_ideograph && !c.is_whitespace() && (in_word || c.is_alphanumeric());
        }
    });
    count
}
