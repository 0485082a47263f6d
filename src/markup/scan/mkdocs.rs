//! The boxes and tabs of MkDocs: `!!! note`, `??? note`, `=== "Tab"` and `/// note`. They are other spellings of
//! components, and are rewritten as those.

use std::ops::Range;

use super::indented::{CODE_INDENT, Edits, Indented, aligned_components, has_indented_components};
use crate::markup::built_in::BuiltIn;
use crate::markup::colons::verbatim;
use crate::markup::edits::{Edited, range_around};
use crate::markup::events::events;
use crate::markup::lines::{ends_line, line_lead, margin_of};
use crate::markup::options::MarkdownOptions;

/// Of blocks inside one another. Each level takes a pass over the text.
const MOST_LEVELS: usize = 12;

/// The first line of such a block.
#[derive(Default)]
struct Opening<'t> {
    /// From its signs to its end.
    range: Range<usize>,
    lead: &'t str,
    /// That of a box, or `tab`.
    kind: &'t str,
    title: Option<&'t str>,
    is_open: Option<bool>,
    is_selected: bool,
    /// Whether a tab starts a new set of them.
    is_first: bool,
    /// The line that ends it. Without one, its body is indented.
    slashes: &'t str,
}

fn in_quotes(typed: &str) -> Option<&str> {
    typed.strip_prefix(['"', '\'', '“'])?.strip_suffix(['"', '\'', '”'])
}

fn is_name(word: &str) -> bool {
    word.starts_with(char::is_alphabetic) && word.chars().all(|c| c.is_alphanumeric() || "-_".contains(c))
}

impl<'t> Opening<'t> {
    fn at(text: &'t str, start: usize) -> Option<Self> {
        let lead = line_lead(text, start)?;
        let line = text[start..].split('\n').next()?;
        let words = line.trim_start_matches(['!', '?', '=', '+', '/']);
        let (signs, words) = (&line[..line.len() - words.len()], words.trim());
        let opening = match signs {
            "!!!" => Self::of_box(words, None)?,
            "???" | "???+" => Self::of_box(words, Some(signs.ends_with('+')))?,
            _ if signs.starts_with("===") && signs[3..].chars().all(|c| "!+".contains(c)) => Self {
                kind: "tab",
                title: Some(in_quotes(words)?),
                is_selected: signs.contains('+'),
                is_first: signs.contains('!'),
                ..Self::default()
            },
            _ if signs.bytes().all(|sign| sign == b'/') => {
                let (kind, title) = words.split_once('|').map_or((words, None), |(a, b)| (a.trim(), Some(b.trim())));
                let is_known = matches!(BuiltIn::named(kind), Some(BuiltIn::Callout(_) | BuiltIn::Tab));
                (is_known || kind == "admonition").then(|| Self { kind, title, slashes: signs, ..Self::default() })?
            }
            _ => return None,
        };
        Some(Self { range: start..start + line.len(), lead, ..opening })
    }

    /// Further words before the title are classes, such as `inline end`. Without a title they were meant as one.
    fn of_box(words: &'t str, is_open: Option<bool>) -> Option<Self> {
        let (classes, quoted) = words.split_at(words.find(['"', '“']).unwrap_or(words.len()));
        let (kind, more) = classes.split_once(' ').map_or((classes, ""), |(kind, more)| (kind, more.trim()));
        let is_title = !more.split_whitespace().all(|word| ["inline", "end", "annotate"].contains(&word));
        let unquoted = || is_title.then(|| words[kind.len()..].trim());
        let title = in_quotes(quoted).or_else(unquoted).map(|title| in_quotes(title).unwrap_or(title));
        let kind = if kind.is_empty() && title.is_some() { "note" } else { kind };
        is_name(kind).then(|| Self { kind, title, is_open, ..Self::default() })
    }

    fn is_tab(&self) -> bool {
        self.kind == "tab"
    }

    fn is_known(&self) -> bool {
        BuiltIn::named(self.kind).is_some_and(|it| matches!(it, BuiltIn::Callout(_) | BuiltIn::Tab))
    }

    /// The line that starts it as a component.
    fn as_component(&self) -> String {
        let kind = self.kind.to_lowercase();
        let mut line = format!("::: {}", if self.is_known() { &kind } else { "callout" });
        match self.title {
            Some("") => line += " title=\"\"",
            Some(title) => line += &format!("[{title}]"),
            None => {}
        }
        line.extend((!self.is_known()).then(|| format!(" kind={kind}")));
        line.extend(self.is_open.map(|is_open| format!(" open={is_open}")));
        line + if self.is_selected { " selected=true" } else { "" }
    }

    /// Takes in the options that are indented right under a line of slashes.
    fn read_options(&mut self, text: &'t str) {
        let margin = margin_of(self.lead);
        for line in text.get(self.range.end + 1..).unwrap_or("").split('\n') {
            let option = line.strip_prefix(&margin).and_then(|line| line.strip_prefix("    ")?.split_once(':'));
            let Some((key, value)) = option.map(|(key, value)| (key, value.trim())) else { return };
            let is_on = value.eq_ignore_ascii_case("true");
            match key {
                "type" if is_name(value) && !self.is_tab() => {
                    self.is_open = self.is_open.or((self.kind == "details").then_some(false));
                    self.kind = value;
                }
                "open" => self.is_open = Some(is_on),
                "new" => self.is_first = is_on,
                "select" => self.is_selected = is_on,
                "attrs" => {}
                _ => return,
            }
            self.range.end += line.len() + 1;
        }
    }
}

/// One level of rewriting.
struct Pass<'t> {
    text: &'t str,
    verbatim: Vec<Range<usize>>,
    edits: Edits,
    /// The end of the last block, with its margin if it was a tab.
    done: usize,
    last_tab: Option<String>,
    /// The lines of slashes that do not come again, which keeps the search linear.
    unclosed: Vec<&'t str>,
}

impl<'t> Pass<'t> {
    /// The edits to a block's body, and the range that the line which ends it is to take.
    fn body_of(&mut self, opening: &mut Opening<'t>) -> Option<(Edits, Range<usize>)> {
        let text = self.text;
        if opening.slashes.is_empty() {
            let body = Indented::under(text, opening.lead, opening.range.end, CODE_INDENT);
            // Prose can start with three exclamation marks too.
            let is_meant = !body.is_empty() || (opening.is_known() && !opening.is_tab());
            return is_meant.then(|| (body.moved(body.outer + CODE_INDENT, body.outer), body.end..body.end));
        } else if self.unclosed.contains(&opening.slashes) {
            return None;
        }
        opening.read_options(text);
        let (from, length) = (opening.range.end, opening.slashes.len());
        let closing = text[from..].match_indices(opening.slashes).find_map(|(at, _)| {
            let lead = line_lead(text, from + at).filter(|_| ends_line(text, from + at + length))?;
            range_around(&self.verbatim, from + at).is_none().then(|| from + at - lead.len() - 1..from + at + length)
        });
        self.unclosed.extend(closing.is_none().then_some(opening.slashes));
        Some((Vec::new(), closing?))
    }

    fn rewrite(&mut self, mut opening: Opening<'t>) {
        if opening.range.start < self.done || range_around(&self.verbatim, opening.range.start).is_some() {
            return;
        }
        let Some((mut body, ending)) = self.body_of(&mut opening) else { return };
        let margin = margin_of(opening.lead);
        let end = format!("\n{margin}:::");
        let follows_a_tab = self.last_tab.as_ref() == Some(&margin)
            && self.text[self.done..opening.range.start].chars().all(|c| c.is_whitespace() || c == '>');
        let mut start = opening.as_component();
        match self.edits.last_mut().filter(|_| opening.is_tab() && follows_a_tab && !opening.is_first) {
            Some((_, end_of_both)) => end_of_both.clone_from(&end),
            None if opening.is_tab() => start = format!("::: tabs\n{margin}{start}"),
            None => {}
        }
        self.edits.push((opening.range.clone(), start));
        self.edits.append(&mut body);
        self.done = ending.end;
        self.edits.push((ending, end.repeat(1 + usize::from(opening.is_tab()))));
        self.last_tab = opening.is_tab().then_some(margin);
    }
}

fn edits_of_outermost(text: &str, options: MarkdownOptions) -> Edits {
    let starts = ["!!!", "???", "===", "///"].into_iter().flat_map(|it| memchr::memmem::find_iter(text.as_bytes(), it));
    let mut openings: Vec<_> = starts.filter_map(|start| Opening::at(text, start)).collect();
    let is_indented = has_indented_components(text);
    if openings.is_empty() && !is_indented {
        return Vec::new();
    }
    openings.sort_by_key(|opening| opening.range.start);
    let events = events(text, options);
    let verbatim = verbatim(text, &events);
    let mut pass = Pass { text, verbatim, edits: Vec::new(), done: 0, last_tab: None, unclosed: Vec::new() };
    openings.into_iter().for_each(|opening| pass.rewrite(opening));
    if pass.edits.is_empty() && is_indented { aligned_components(text, &events, &pass.verbatim) } else { pass.edits }
}

/// The text with every component between lines of colons, and none indented. None if it is so already.
pub fn in_one_spelling(typed: &Edited, options: MarkdownOptions) -> Option<Edited<'static>> {
    let mut rewritten = None;
    for _ in 0..MOST_LEVELS {
        let text = rewritten.as_ref().unwrap_or(typed);
        let edits = edits_of_outermost(&text.text, options);
        if edits.is_empty() {
            break;
        }
        rewritten = Some(text.then(edits));
    }
    rewritten
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rewritten(typed: &str) -> Option<String> {
        in_one_spelling(&Edited::unchanged(typed), MarkdownOptions::USUAL).map(|it| it.text.into_owned())
    }

    #[test]
    fn each_spelling_becomes_a_component_wherever_it_stands() {
        for (typed, expected) in [
            ("!!! Note\n    a\n\n\t\tb\n\nc", "::: note\na\n\n\tb\n:::\n\nc"),
            ("???+ tip inline \"A [b]\"\n\n    c", "::: tip[A [b]] open=true\n\nc\n:::"),
            ("!!! recipe \"\"\n    a", "::: callout title=\"\" kind=recipe\na\n:::"),
            ("- !!! note Mind it\n      a\n- b", "- ::: note[Mind it]\n  a\n  :::\n- b"),
            ("> !!! bug\n>\n>     a", "> ::: bug\n>\n> a\n> :::"),
            (
                "=== \"A\"\n    a\n\n===+ \"B\"\n    !!! tip\n        b\n===! \"C\"\n    c",
                "::: tabs\n::: tab[A]\na\n:::\n\n::: tab[B] selected=true\n::: tip\nb\n:::\n:::\n:::\n::: tabs\n::: tab[C]\nc\n:::\n:::",
            ),
            (
                "/// details | A\n    type: tip\n\n```\n///\n```\n///\nb",
                "::: tip[A] open=false\n\n```\n///\n```\n:::\nb",
            ),
            ("::: a\n    ::: b\n        c\n    :::\n:::", "::: a\n::: b\nc\n:::\n:::"),
            ("::: a\nx\n\n\t::: b\n\tc\n\t:::\n:::", "::: a\nx\n\n::: b\nc\n:::\n:::"),
        ] {
            assert_eq!(rewritten(typed).as_deref(), Some(expected), "{typed}");
        }
    }

    #[test]
    fn code_and_prose_stay_as_they_are() {
        for typed in [
            "```\n!!! note\n    a\n```",
            "a\n\n    !!! note\n        b",
            "a\n\n    ::: note\n    b\n    :::",
            "::: note\n\n    code\n\n:::",
            "1.  a\n\n    ::: note\n    b\n    :::",
            "!!! wow it works",
            "??? \n\nTitle\n===\n",
            "/// note\nnever closed",
            "<!--\n!!! note\n    a\n-->",
        ] {
            assert_eq!(rewritten(typed), None, "{typed}");
        }
    }
}
