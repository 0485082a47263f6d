//! A written body as Markdown again. It is made from what the page shows, so nothing that stayed out of that is in it.

use std::ops::Range;

use super::body::Body;
use crate::digest::Digest;
use crate::formats::unescape;
use crate::limits;
use crate::markup::html::tags::{COMMENT, heading_level, is_block, tags};
use crate::markup::html::text::on_one_line;
use crate::markup::mending::is_void;

/// An element, or a run of text if it has no name.
#[derive(Default)]
struct Element<'h> {
    name: String,
    attributes: Vec<(&'h str, &'h str)>,
    /// All of it.
    range: Range<usize>,
    children: Vec<Element<'h>>,
}

impl<'h> Element<'h> {
    /// An element that holds all of some HTML.
    fn of(html: &'h str) -> Self {
        fn close(open: &mut Vec<Element>, depth: usize, end: usize) {
            while let Some(mut inner) = (open.len() > depth).then(|| open.pop()).flatten() {
                inner.range.end = end;
                open.last_mut().into_iter().for_each(|outer| outer.children.push(std::mem::take(&mut inner)));
            }
        }
        let (mut open, mut done) = (vec![Self::default()], 0);
        for tag in tags(html) {
            open.push(Self { range: done..done, ..Self::default() });
            let depth = open.len() - 1;
            close(&mut open, depth, tag.range.start);
            done = tag.end();
            let name = tag.name.to_ascii_lowercase();
            if tag.is_end {
                let own = open.iter().rposition(|it| it.name == name);
                close(&mut open, own.unwrap_or(usize::MAX), done);
            } else if name != COMMENT && depth < limits::MARKUP_DEPTH {
                let is_whole = tag.is_self_closing || is_void(&name);
                let attributes = tag.attributes.iter().map(|it| (it.name, it.value)).collect();
                open.push(Self { name, attributes, range: tag.range, children: Vec::new() });
                close(&mut open, depth + usize::from(!is_whole), done);
            }
        }
        open.push(Self { range: done..done, ..Self::default() });
        close(&mut open, 1, html.len());
        open.pop().unwrap_or_default()
    }

    fn attribute(&self, name: &str) -> Option<String> {
        self.attributes.iter().find(|(own, _)| *own == name).map(|(_, value)| unescape(value).into_owned())
    }

    fn has_class(&self, start: &str) -> bool {
        self.attribute("class").is_some_and(|all| all.split(' ').any(|class| class.starts_with(start)))
    }

    fn is_title(&self) -> bool {
        self.attribute("class").is_some_and(|class| class.ends_with("-title")) || self.name == "summary"
    }

    fn is_unseen(&self) -> bool {
        matches!(&*self.name, "script" | "style" | "template" | "svg" | "head" | "button")
            || self.attribute("hidden").is_some()
            || (self.name == "nav" && self.has_class("toc"))
            || self.attribute("href").is_some_and(|href| href.starts_with("#fnref"))
    }

    fn descendants<'e>(&'e self, is_sought: &impl Fn(&Self) -> bool, found: &mut Vec<&'e Self>) {
        for child in self.children.iter().filter(|child| !child.is_unseen()) {
            if is_sought(child) { found.push(child) } else { child.descendants(is_sought, found) }
        }
    }

    fn named(&self, names: &[&str]) -> Vec<&Self> {
        let mut found = Vec::new();
        self.descendants(&|it| names.contains(&&*it.name), &mut found);
        found
    }
}

/// Text that Markdown leaves as it is.
fn escaped(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    let mut letters = text.chars().peekable();
    while let Some(letter) = letters.next() {
        let before_a_letter = letters.peek().is_some_and(|next| next.is_alphanumeric() || *next == '/');
        let is_inside_a_word = before_a_letter && out.ends_with(char::is_alphanumeric);
        if "\\`*[".contains(letter) || (letter == '_' && !is_inside_a_word) || (letter == '<' && before_a_letter) {
            out.push('\\');
        }
        out.push(if letter == '\n' { ' ' } else { letter });
    }
    out
}

/// More backticks than any run of them in the code, and at least so many.
fn backticks(code: &str, least: usize) -> String {
    "`".repeat(code.split(|c| c != '`').map(|run| run.len() + 1).fold(least, usize::max))
}

/// Each line after a mark, of which the first line has its own.
fn marked(text: &str, first: &str, later: &str) -> String {
    let line =
        |(index, line): (usize, &str)| [if index == 0 { first } else { later }, line].concat().trim_end().to_owned();
    Vec::from_iter(text.split('\n').enumerate().map(line)).join("\n")
}

struct Converter<'b> {
    body: &'b Body,
    url: &'b dyn Fn(&str) -> String,
}

impl Converter<'_> {
    fn text(&self, element: &Element) -> String {
        element.named(&[""]).iter().map(|run| unescape(&self.body.html[run.range.clone()])).collect()
    }

    fn line(&self, element: &Element) -> String {
        on_one_line(&element.children.iter().map(|child| self.inline(child)).collect::<String>())
    }

    fn target(&self, element: &Element, attribute: &str) -> String {
        (self.url)(&element.attribute(attribute).unwrap_or_default())
            .replace(' ', "%20")
            .replace('(', "%28")
            .replace(')', "%29")
    }

    fn inline(&self, element: &Element) -> String {
        let html = &self.body.html[element.range.clone()];
        let around = |mark: &str| [mark, &self.line(element), mark].concat();
        match &*element.name {
            "" => escaped(&unescape(html)),
            _ if element.is_unseen() => String::new(),
            "em" | "i" if !self.text(element).trim().is_empty() => around("*"),
            "strong" | "b" => around("**"),
            "del" | "s" => around("~~"),
            "code" | "kbd" => {
                let code = self.text(element);
                let (marks, gap) = (backticks(&code, 1), if code.contains('`') { " " } else { "" });
                [&marks, gap, &code, gap, &marks].concat()
            }
            "sup" if element.has_class("footnote-ref") => format!("[^{}]", self.text(element)),
            "a" if element.attribute("href").is_some() => {
                format!("[{}]({})", self.line(element), self.target(element, "href"))
            }
            "img" => format!(
                "![{}]({})",
                escaped(&element.attribute("alt").unwrap_or_default()),
                self.target(element, "src")
            ),
            "iframe" | "video" | "audio" if element.attribute("src").is_some() => {
                format!("<{}>", self.target(element, "src"))
            }
            "input" if element.attribute("type").as_deref() == Some("checkbox") => {
                if element.attribute("checked").is_some() { "[x]" } else { "[ ]" }.into()
            }
            "br" => "<br>".into(),
            "math" => {
                let typed = self.body.formulas.iter().find(|(digest, _)| *digest == Digest::of(html));
                let tex =
                    typed.map_or_else(|| element.attribute("alttext").unwrap_or_default(), |(_, tex)| tex.clone());
                let dollars = if element.attribute("display").as_deref() == Some("block") { "$$" } else { "$" };
                [dollars, tex.trim(), dollars].concat()
            }
            name => {
                let gap = if is_block(name) { " " } else { "" };
                element.children.iter().map(|child| self.inline(child)).collect::<String>() + gap
            }
        }
    }

    /// What an element holds, with a blank line between its blocks.
    fn blocks(&self, element: &Element) -> String {
        let is_own_block = |it: &Element| is_block(&it.name) && it.name != "iframe";
        let mut all = Vec::new();
        for run in element.children.chunk_by(|a, b| !is_own_block(a) && !is_own_block(b)) {
            all.push(match run {
                [only] if only.is_unseen() => continue,
                [only] if is_own_block(only) => self.block(only),
                _ => {
                    let line = on_one_line(&run.iter().map(|it| self.inline(it)).collect::<String>());
                    let starts_a_block =
                        line.starts_with(['#', '>']) || line.starts_with("- ") || line.starts_with("+ ");
                    if starts_a_block { format!("\\{line}") } else { line }
                }
            });
        }
        all.retain(|block| !block.is_empty());
        all.join("\n\n")
    }

    fn block(&self, element: &Element) -> String {
        if let Some(level) = heading_level(&element.name) {
            return format!("{} {}", "#".repeat(level.into()), self.line(element));
        }
        match &*element.name {
            "pre" => {
                let class = element.named(&["code"]).first().unwrap_or(&element).attribute("class").unwrap_or_default();
                let language =
                    class.split(' ').find_map(|it| it.strip_prefix("language-").or((it == "mermaid").then_some(it)));
                let code = self.text(element);
                let fence = backticks(&code, 3);
                format!("{fence}{}\n{}\n{fence}", language.unwrap_or(""), code.trim_end_matches('\n'))
            }
            "blockquote" => marked(&self.blocks(element), "> ", "> "),
            "hr" => "---".into(),
            "ul" | "ol" => self.list(element, false),
            "section" if element.has_class("footnotes") => {
                element.named(&["ol"]).iter().map(|it| self.list(it, true)).collect()
            }
            "table" => self.table(element),
            name if element.is_title() || name == "dt" => {
                Some(self.line(element)).filter(|it| !it.is_empty()).map(|it| format!("**{it}**")).unwrap_or_default()
            }
            _ => self.blocks(element),
        }
    }

    fn list(&self, list: &Element, is_of_notes: bool) -> String {
        let first: usize = list.attribute("start").and_then(|start| start.parse().ok()).unwrap_or(1);
        let item = |(index, item): (usize, &Element)| {
            let mark = match &*list.name {
                _ if is_of_notes => return marked(&self.blocks(item), &format!("[^{}]: ", index + 1), "    "),
                "ol" => format!("{}. ", first.saturating_add(index)),
                _ => "- ".into(),
            };
            marked(&self.blocks(item), &mark, &" ".repeat(mark.len()))
        };
        Vec::from_iter(list.named(&["li"]).into_iter().enumerate().map(item)).join("\n")
    }

    fn table(&self, table: &Element) -> String {
        let mut lines = Vec::new();
        for row in table.named(&["tr"]) {
            let cells: Vec<_> = row.named(&["th", "td"]).iter().map(|it| self.line(it).replace('|', "\\|")).collect();
            lines.push(format!("| {} |", cells.join(" | ")));
            lines.extend((lines.len() == 1).then(|| "|".to_owned() + &*" --- |".repeat(cells.len())));
        }
        lines.join("\n")
    }
}

impl Body {
    /// `url` gives what is to stand for the target of a link or a picture.
    pub fn as_markdown(&self, url: &dyn Fn(&str) -> String) -> String {
        Converter { body: self, url }.blocks(&Element::of(&self.html))
    }
}
