//! Finds the inline syntax that the parser does not know, in the source, where no emphasis has cut it up.

use std::collections::BTreeMap;
use std::ops::Range;

use memchr::{memchr2_iter, memchr3_iter, memmem};

use super::autolinks::{Autolink, email_at, url_at, www_at};
use super::guards::GUARD;
use super::host::Host;
use super::nodes::Mark;
use super::prose::Prose;
use crate::diagnostic::Diagnostic;
use crate::digest::HashMap;
use crate::limits;
use crate::markup::lines::{has_sign, is_escaped};
use crate::markup::located::Located;
use crate::markup::options::MarkdownOptions;
use crate::markup::slots::Slots;

pub struct Finder<'a> {
    pub text: &'a str,
    pub options: MarkdownOptions,
    pub slots: &'a Slots,
    pub host: &'a mut dyn Host,
    pub warnings: &'a mut Vec<Located>,
}

/// What has been found, by where it starts.
#[derive(Default)]
struct FoundMarks {
    marks: BTreeMap<usize, (usize, Mark)>,
    /// All before this has been dealt with.
    done: usize,
    /// For each parent, the `==` that waits for its end.
    highlights: HashMap<usize, usize>,
    /// For each parent, the brackets that wait for theirs, and whether each is that of a `^[`.
    brackets: HashMap<usize, Vec<(usize, bool)>>,
}

impl FoundMarks {
    fn add(&mut self, range: Range<usize>, mark: Mark) {
        self.done = self.done.max(range.end);
        self.marks.insert(range.start, (range.end, mark));
    }
}

/// A URL as it was meant, without the escapes of Markdown and HTML.
fn unescaped(typed: &str) -> String {
    let mut text = String::new();
    let mut chars = typed.chars().peekable();
    while let Some(c) = chars.next() {
        text.push(chars.next_if(|next| c == '\\' && next.is_ascii_punctuation()).unwrap_or(c));
    }
    text.replace("&amp;", "&").replace(GUARD, "")
}

/// Where a mark may start or end, in rising order.
fn signs_in(text: &str) -> Vec<usize> {
    let bytes = text.as_bytes();
    let mut signs = Vec::with_capacity(64);
    signs.extend(memchr3_iter(b':', b'@', b'=', bytes));
    // Most brackets are those of plain links.
    if has_sign(text, "[[") || has_sign(text, "^[") {
        signs.extend(memchr2_iter(b'[', b']', bytes));
    }
    signs.extend(memmem::find_iter(bytes, b"www.").map(|start| start + "www".len()));
    // Three runs that are each in order, which this sort only has to merge.
    signs.sort();
    signs
}

impl Finder<'_> {
    /// In rising order.
    pub fn find(mut self, prose: &[Prose]) -> Result<Vec<(Range<usize>, Mark)>, Located> {
        let mut found = FoundMarks::default();
        let signs = signs_in(self.text);
        let mut from = 0;
        for run in prose {
            while signs.get(from).is_some_and(|&at| at < run.range.start) {
                from += 1;
            }
            for &at in signs[from..].iter().take_while(|&&at| at < run.range.end) {
                if at < found.done || is_escaped(self.text, at) {
                    continue;
                }
                match self.text.as_bytes()[at] {
                    b'[' if self.wiki_link(&mut found, run, at)? => {}
                    b'[' | b']' => self.inline_note(&mut found, run, at),
                    b'=' => self.highlight(&mut found, run, at),
                    _ => {
                        self.autolink(&mut found, run, at);
                        self.emoji(&mut found, run, at);
                    }
                }
            }
        }
        Ok(found.marks.into_iter().map(|(start, (end, mark))| (start..end, mark)).collect())
    }

    fn autolink(&self, found: &mut FoundMarks, run: &Prose, at: usize) {
        let text = &self.text[..run.limit];
        let link = match text.as_bytes()[at] {
            _ if !self.options.autolinks => None,
            b':' => url_at(text, at),
            b'.' => www_at(text, at),
            _ => email_at(text, at, run.range.start.max(found.done)..run.range.end),
        };
        if let Some(Autolink { range, scheme }) = link.filter(|link| link.range.start >= found.done) {
            let text = unescaped(&text[range.clone()]);
            found.add(range, Mark::Url { href: [scheme, &text].concat(), text });
        }
    }

    fn emoji(&self, found: &mut FoundMarks, run: &Prose, at: usize) {
        let is_word = |c: char| c.is_ascii_alphanumeric();
        // As in Foo::new::bar, but not where one code follows another.
        let is_in_a_path = self.text[..at].ends_with(':') && at > found.done;
        if !self.options.emoji || at < found.done || is_in_a_path || self.text[..at].ends_with(is_word) {
            return;
        }
        let Some(rest) = self.text[at..run.range.end].strip_prefix(':') else { return };
        let (name, after) = rest.split_at(rest.find(|c| !is_word(c) && !"_+-".contains(c)).unwrap_or(rest.len()));
        if after.strip_prefix(':').is_some_and(|after| !after.starts_with(is_word))
            && let Some(emoji) = emojis::get_by_shortcode(name)
        {
            found.add(at..at + name.len() + 2, Mark::Emoji(emoji.as_str()));
        }
    }

    fn highlight(&self, found: &mut FoundMarks, run: &Prose, at: usize) {
        let Some(rest) = self.text[at..run.range.end].strip_prefix("==").filter(|_| self.options.marks) else { return };
        let before = self.text[..at].chars().next_back().unwrap_or(' ');
        let after = self.text[at + 2..].chars().next().unwrap_or(' ');
        if before == '=' || rest.starts_with('=') {
            return;
        }
        if let Some(start) = (!before.is_whitespace()).then(|| found.highlights.remove(&run.parent)).flatten() {
            found.add(start..start + 2, Mark::Html("<mark>"));
            found.add(at..at + 2, Mark::Html("</mark>"));
        } else if !after.is_whitespace() && !before.is_ascii_alphanumeric() && after != '>' {
            found.highlights.insert(run.parent, at);
            found.done = at + 2;
        }
    }

    fn inline_note(&self, found: &mut FoundMarks, run: &Prose, at: usize) {
        let open = found.brackets.entry(run.parent).or_default();
        if self.text[at..].starts_with('[') {
            // As against the pattern ^[a-z], a note is words.
            let has_words = || self.text[at..].bytes().take(200).find(|byte| b" ]".contains(byte)) == Some(b' ');
            let is_note =
                at > found.done && self.text[..at].ends_with('^') && !is_escaped(self.text, at - 1) && has_words();
            open.push((at, is_note));
        } else if let Some((start, true)) = open.pop() {
            found.add(start - 1..start + 1, Mark::NoteStart);
            found.add(at..at + 1, Mark::NoteEnd);
        }
    }

    /// Tells whether there is one at `at`, even if it leads nowhere.
    fn wiki_link(&mut self, found: &mut FoundMarks, run: &Prose, at: usize) -> Result<bool, Located> {
        let text = self.text;
        let near = &text[at..text.floor_char_boundary(at + limits::WIKI_LINK_BYTES)];
        let inside = near.strip_prefix("[[").filter(|_| at + 1 < run.range.end).and_then(|rest| rest.split_once("]]"));
        let Some((inside, _)) = inside.filter(|(inside, _)| !inside.contains('\n') && !inside.contains("[[")) else {
            return Ok(false);
        };
        let (typed, label) = inside.split_once('|').map_or((inside, None), |(typed, label)| (typed, Some(label)));
        if typed.trim().is_empty() || typed.contains(['[', ']']) || inside.matches('`').count() % 2 == 1 {
            return Ok(false);
        }
        let end = at + inside.len() + 4;
        let is_embed = at > found.done && text[..at].ends_with('!') && !is_escaped(text, at - 1);
        found.done = end;
        if !self.options.note_links || typed.trim_matches('_').eq_ignore_ascii_case("toc") {
            return Ok(true);
        }
        let plain = |typed: &str| self.slots.expand_as_text(&unescaped(typed.trim_end_matches('\\').trim()));
        let target = plain(typed);
        let label = label.map(plain).unwrap_or_default();
        let is_known = self.host.knows(&target, is_embed).map_err(|fault| (at, fault))?;
        // Such as list[[name]] and [[ -f file ]].
        let is_code = typed.starts_with(' ') || text[..at].ends_with(|c: char| c.is_ascii_alphanumeric() || c == ')');
        if !is_known && (is_code || !self.options.stub_links) {
            if !is_code && target.contains(char::is_alphabetic) {
                let warning = Diagnostic::new(format!("`{target}` names nothing to link to, so it is shown as typed"));
                let help = "check the name and that it is no draft or future post, put it in backticks, or set markdown.stub_links";
                self.warnings.push((at, warning.help(help)));
            }
            return Ok(true);
        }
        let start = at - usize::from(is_embed);
        let has_text = !is_embed && !label.is_empty();
        let (mark, closing) = match (is_known, is_embed) {
            (true, true) => (Mark::Embed { target, label }, ""),
            (true, false) => (Mark::Link { target, has_text }, "</a>"),
            (false, _) => (Mark::Stub { target, has_text }, "</span>"),
        };
        if has_text {
            found.add(start..at + typed.len() + 3, mark);
            found.add(end - 2..end, Mark::Html(closing));
        } else {
            found.add(start..end, mark);
        }
        Ok(true)
    }
}
