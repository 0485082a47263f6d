//! A translated body: text that must stay text, around the few things that become Jinja.

use super::findings::{Concern, Findings};
use super::original::Original;
use super::reading::re;
use crate::digest::HashSet;
use crate::formats::json_string;
use crate::highlight::{CodeOptions, highlight};
use crate::markup::{
    Dialect, JinjaTag, MarkdownOptions, MathMode, Prepared, Syntax, check_tag_lengths, has_jinja, jinja_tags,
    parse_as_typed, scan,
};

/// These stand around the number of an insert. They are noncharacters, so no text needs them.
const HOLE: char = '\u{fdd0}';
const HOLE_END: char = '\u{fdd1}';

#[derive(Clone)]
pub enum Insert {
    /// Jinja does not run in code, so there `plain` stands for it.
    Jinja { source: String, plain: Plain },
    /// The URL of the post with this key, or else this path from the site's root.
    Link { key: String, path: String },
    /// A tag that printed nothing. In code its author must have meant it as text. With its offset in the old file.
    OnlyInCode(String, usize),
}

#[derive(Clone)]
pub enum Plain {
    Same(String),
    /// The old tag, which stays as typed, and its offset in the old file.
    Unknown(String, usize),
}

#[derive(Default)]
pub struct TranslatedBody {
    /// With a hole for each insert.
    pub text: String,
    inserts: Vec<Insert>,
    /// The relative paths of pictures among the arguments of snippets. Where they lead is known only at the end.
    pub loose_pictures: HashSet<String>,
}

/// How the new site will read a body.
#[derive(Clone, Copy)]
pub struct BodySyntax {
    pub dialect: Dialect,
    pub has_maths: bool,
}

pub struct WrittenBody {
    pub text: String,
    /// Whether it holds braces and needs `template: false`.
    pub must_not_run: bool,
}

/// Jinja that prints `text` as it is.
pub fn raw_block(text: &str) -> String {
    // A build seeks both words in the source, so each is parted between two blocks.
    let text =
        text.replace("endraw", "end{% endraw %}{% raw %}raw").replace("<highlight", "<{% endraw %}{% raw %}highlight");
    format!("{{% raw %}}{text}{{% endraw %}}")
}

pub fn without_holes(text: &str) -> String {
    text.replace([HOLE, HOLE_END], "")
}

/// `name` if there is a grammar for it, else `text`.
pub fn known_language(name: &str) -> &str {
    let is_word = !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || "+#-_.".contains(c));
    let is_known =
        is_word && CodeOptions::parse_tag(name).is_ok_and(|options| highlight("", &options, None).1.is_none());
    if is_known { name } else { "text" }
}

impl TranslatedBody {
    pub fn literal(text: &str) -> Self {
        let mut body = Self::default();
        body.push(text);
        body
    }

    pub fn push(&mut self, text: &str) {
        self.text += text;
    }

    /// What stands for it in the text.
    pub fn hole(&mut self, insert: Insert) -> String {
        self.inserts.push(insert);
        format!("{HOLE}{}{HOLE_END}", self.inserts.len() - 1)
    }

    pub fn insert(&mut self, insert: Insert) {
        let hole = self.hole(insert);
        self.text += &hole;
    }

    /// The hole for a link to the post with this key, whose old URL was `url`.
    pub fn link(&mut self, key: &str, url: &str) -> String {
        self.hole(Insert::Link { key: key.to_owned(), path: url.trim_start_matches('/').to_owned() })
    }

    /// Its text, then the Jinja and the paths that are inserted in it.
    pub fn parts(&self) -> impl Iterator<Item = &str> {
        let inserted = self.inserts.iter().enumerate().filter_map(|(number, insert)| match insert {
            Insert::Jinja { source: part, .. } | Insert::Link { path: part, .. } => Some((number, &**part)),
            Insert::OnlyInCode(..) => None,
        });
        // Those in a passage that was left out have lost their holes.
        let number = |piece| if let Piece::Hole(number) = piece { Some(number) } else { None };
        let holes: HashSet<_> = pieces(&self.text).into_iter().filter_map(number).collect();
        let kept = inserted.filter(move |(number, _)| holes.contains(number));
        [&*self.text].into_iter().chain(kept.map(|(_, part)| part))
    }

    /// Gives each of the loose pictures the path from the root that `find` has for it.
    pub fn settle_pictures(&mut self, find: impl Fn(&str) -> String) {
        for path in &self.loose_pictures {
            let [typed, found] = [path, &find(path)].map(|path| format!("={}", json_string(path)));
            for insert in &mut self.inserts {
                if let Insert::Jinja { source, .. } = insert {
                    *source = source.replace(&typed, &found);
                }
            }
        }
    }

    /// `link` gives the Jinja for a link, if it has any, and the plain URL.
    pub fn write(
        mut self,
        syntax: BodySyntax,
        link: impl Fn(&str, &str) -> (Option<String>, String),
        original: &Original,
        findings: &mut Findings,
    ) -> WrittenBody {
        let dialect = syntax.dialect;
        disarm_highlights(&mut self.text, dialect, original, findings);
        let pieces = pieces(&self.text);
        let live = outside_code(&pieces, syntax);
        let mut as_template = String::new();
        let mut as_text = String::new();
        let mut runs = false;
        for (index, piece) in pieces.iter().enumerate() {
            let is_live = live.contains(&index);
            let (jinja, plain) = match piece {
                Piece::Text(text) | Piece::Braces(text) => (None, (*text).to_owned()),
                Piece::Hole(number) => match self.inserts.get(*number).cloned() {
                    Some(Insert::Link { key, path }) => link(&key, &path),
                    Some(Insert::Jinja { source, plain: Plain::Same(text) }) => (Some(source), text),
                    Some(Insert::Jinja { source, plain: Plain::Unknown(typed, offset) }) => {
                        if !is_live {
                            findings.add(Concern::Leftover, original.at(offset), "inside code or maths");
                        }
                        (Some(source), typed)
                    }
                    Some(Insert::OnlyInCode(typed, _)) if !is_live => (None, typed),
                    Some(Insert::OnlyInCode(typed, offset)) => {
                        findings.add(Concern::BrokenLink, original.at(offset), format!("{typed} printed nothing"));
                        continue;
                    }
                    None => continue,
                },
            };
            as_text += &plain;
            runs |= is_live && jinja.is_some();
            as_template += &match jinja {
                Some(source) if is_live => source,
                _ if is_live && plain.contains('{') => raw_block(&plain),
                _ => plain,
            };
        }
        // Tags that stay as typed may have brought more.
        disarm_highlights(&mut as_template, dialect, original, findings);
        disarm_highlights(&mut as_text, dialect, original, findings);
        close_html(&mut as_template, syntax.with_jinja(true), original, findings);
        close_html(&mut as_text, syntax.with_jinja(false), original, findings);
        if runs && !is_sound(&syntax.template_of(&as_template)) {
            findings.add(Concern::Leftover, original.whole(), "its code or maths and its tags overlap");
            runs = false;
        }
        if runs {
            WrittenBody { text: as_template, must_not_run: false }
        } else {
            WrittenBody { must_not_run: has_jinja(&as_text), text: as_text }
        }
    }
}

/// Escapes each `<highlight>` tag that would stop a build. What looks like Jinja is text, and hides none.
fn disarm_highlights(text: &mut String, dialect: Dialect, original: &Original, findings: &mut Findings) {
    /// Each costs a pass over the text.
    const MOST_ONE_BY_ONE: usize = 50;
    let mut count = 0;
    let syntax = BodySyntax { dialect, has_maths: false }.with_jinja(false);
    while let Some((offset, _)) = text.contains("<highlight").then(|| scan(text, syntax).ok()?.fault).flatten() {
        let Some(rest) = text.get(offset..).filter(|rest| rest.starts_with("<highlight")) else { return };
        let spot = original.find(rest.split(['\n', HOLE]).next().unwrap_or(rest));
        findings.add(Concern::Leftover, spot, "<highlight> is never closed, or has an unknown option");
        count += 1;
        let end = if count < MOST_ONE_BY_ONE { offset + "<highlight".len() } else { text.len() };
        let Some(escaped) = text.get(offset..end).map(|part| part.replace("<highlight", "&lt;highlight")) else {
            return;
        };
        text.replace_range(offset..end, &escaped);
    }
}

/// Ends each comment, script or the like that would stop a build. A browser hid the rest of the old page behind it.
fn close_html(text: &mut String, syntax: Syntax, original: &Original, findings: &mut Findings) {
    /// Each costs a pass over the text.
    const MOST: usize = 50;
    let mut last = None;
    for _ in 0..if text.contains('<') { MOST } else { 0 } {
        let parsed = parse_as_typed(text, syntax);
        let Some((at, _)) = parsed.ok().and_then(|(mut document, _)| document.mend().err()) else { return };
        let Some(rest) = text.get(at..).and_then(|rest| rest.strip_prefix('<')) else { return };
        let name = rest.split(|c: char| !c.is_ascii_alphanumeric()).next().unwrap_or("").to_owned();
        if last.replace(at) == Some(at) {
            // It stands in a quote or a list, which an end at the bottom is no part of.
            text.replace_range(at..=at, "&lt;");
        } else {
            let spot = original.find(rest.lines().next().unwrap_or(rest));
            findings.add(Concern::Leftover, spot, "HTML that is never closed");
            *text += &if name.is_empty() { "\n-->\n".to_owned() } else { format!("\n</{name}>\n") };
        }
    }
}

impl BodySyntax {
    fn with_jinja(self, is_template: bool) -> Syntax {
        let math = if self.has_maths { MathMode::MathMl } else { MathMode::Off };
        let options = MarkdownOptions { math, definition_lists: true, ..MarkdownOptions::default() };
        Syntax { dialect: self.dialect, options, is_template }
    }

    /// What a build would give Jinja to run.
    fn template_of(self, body: &str) -> String {
        let template = || {
            let mut pieces = scan(body, self.with_jinja(true)).ok()?;
            pieces.fault = None;
            Some(Prepared::new(pieces).ok()?.template()?.text.into_owned())
        };
        template().unwrap_or_default()
    }
}

/// Whether it compiles, and ends each snippet that it starts.
fn is_sound(masked: &str) -> bool {
    let mut tags = jinja_tags(masked).filter(JinjaTag::is_code);
    let open = tags.try_fold(0usize, |open, tag| match tag.text {
        "{{ snippet_end() }}" => open.checked_sub(1),
        text => Some(open + usize::from(text.starts_with("{{ snippet_start("))),
    });
    open == Some(0)
        && check_tag_lengths(masked).is_ok()
        && minijinja::Environment::empty().template_from_str(masked).is_ok()
}

enum Piece<'a> {
    Text(&'a str),
    /// Text that Jinja would take for its own.
    Braces(&'a str),
    Hole(usize),
}

fn pieces(text: &str) -> Vec<Piece<'_>> {
    let mut pieces = Vec::new();
    let mut done = 0;
    for (at, found) in text.match_indices(['{', HOLE]) {
        let after = &text[at + found.len()..];
        if at < done || (found == "{" && !after.starts_with(['{', '%', HOLE])) {
            continue;
        }
        pieces.push(Piece::Text(&text[done..at]));
        if found == "{" {
            done = at + braces_length(&text[at..]);
            pieces.push(Piece::Braces(&text[at..done]));
        } else {
            let rest = after.trim_start_matches(|c: char| c.is_ascii_digit());
            pieces.extend(after[..after.len() - rest.len()].parse().ok().map(Piece::Hole));
            done = text.len() - rest.strip_prefix(HOLE_END).unwrap_or(rest).len();
        }
    }
    pieces.push(Piece::Text(&text[done..]));
    pieces
}

/// A whole tag reads best in one raw block, unless code might start or end inside it.
fn braces_length(text: &str) -> usize {
    re!(r"\A\{+(?:[^\n`<>{}\u{fdd0}]*\}+)?").find(text).map_or(1, |braces| braces.end())
}

/// Which pieces Jinja would see. A numbered tag in place of each asks the code that builds use.
fn outside_code(pieces: &[Piece], syntax: BodySyntax) -> HashSet<usize> {
    let opening = format!("{{{{{HOLE}");
    let numbered = pieces.iter().enumerate().map(|(index, piece)| match piece {
        Piece::Text(text) => (*text).to_owned(),
        _ => format!("{opening}{index}}}}}"),
    });
    let template = syntax.template_of(&numbered.collect::<String>());
    jinja_tags(&template)
        .filter_map(|tag| tag.text.strip_prefix(&opening)?.trim_end_matches('}').parse().ok())
        .collect()
}
