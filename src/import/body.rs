//! A translated body: text that must stay text, around the few things that become Jinja.

use super::original::Original;
use crate::diagnostic::Diagnostic;
use crate::digest::HashSet;
use crate::highlight::{CodeOptions, highlight};
use crate::markup::{Dialect, Slots, has_jinja, lift_highlights, mask_code};

/// Stands in the text for the next insert. It is a noncharacter, so no text needs it.
const HOLE: char = '\u{fdd0}';

#[derive(Clone)]
pub enum Insert {
    /// Jinja does not run in code, so there `plain` stands for it.
    Jinja { source: String, plain: Plain },
    /// The URL of the post with this key, or else this path from the site's root.
    Link { key: String, path: String },
}

#[derive(Clone)]
pub enum Plain {
    Same(String),
    /// The old tag, which stays as typed, and its offset in the old file.
    Unknown(String, usize),
}

#[derive(Default)]
pub struct TranslatedBody {
    text: String,
    inserts: Vec<Insert>,
}

pub struct WrittenBody {
    pub text: String,
    /// Whether it holds braces and needs `template: false`.
    pub must_not_run: bool,
}

/// A Jinja string literal.
pub fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// Jinja that prints `text` as it is.
pub fn raw_block(text: &str) -> String {
    // A build seeks both words in the source, so each is parted between two blocks.
    let text =
        text.replace("endraw", "end{% endraw %}{% raw %}raw").replace("<highlight", "<{% endraw %}{% raw %}highlight");
    format!("{{% raw %}}{text}{{% endraw %}}")
}

pub fn untranslated(what: &str, original: &Original, offset: usize) -> Diagnostic {
    Diagnostic::new(format!("{what} is not translated, and stays as text"))
        .at(original.at(offset))
        .help("rewrite or remove it in the new file")
}

/// `name` if there is a grammar for it, else `text`.
pub fn known_language(name: &str) -> &str {
    let is_word = !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || "+#-_.".contains(c));
    let is_known = is_word && CodeOptions::parse_tag(name).is_ok_and(|options| highlight("", &options).1.is_none());
    if is_known { name } else { "text" }
}

impl TranslatedBody {
    pub fn literal(text: &str) -> Self {
        let mut body = Self::default();
        body.push(text);
        body
    }

    pub fn push(&mut self, text: &str) {
        self.text.extend(text.split(HOLE));
    }

    pub fn insert(&mut self, insert: Insert) {
        self.text.push(HOLE);
        self.inserts.push(insert);
    }

    pub fn trim_end(&mut self) {
        self.text.truncate(self.text.trim_end().len());
    }

    pub fn ends_with(&self, ending: &str) -> bool {
        self.text.ends_with(ending)
    }

    /// The text, if none of it needs Jinja.
    pub fn as_plain(&self) -> Option<&str> {
        self.inserts.is_empty().then_some(&self.text)
    }

    /// `link` gives the Jinja for a link, if it has any, and the plain URL.
    pub fn write(
        mut self,
        dialect: Dialect,
        link: impl Fn(&str, &str) -> (Option<String>, String),
        original: &Original,
        warnings: &mut Vec<Diagnostic>,
    ) -> WrittenBody {
        self.disarm_highlights(dialect, original, warnings);
        let pieces = pieces(&self.text);
        let live = outside_code(&pieces, dialect);
        let mut as_template = String::new();
        let mut as_text = String::new();
        let mut runs = false;
        let mut inserts = self.inserts.into_iter();
        for (index, piece) in pieces.iter().enumerate() {
            let is_live = live.contains(&index);
            let (jinja, plain) = match piece {
                Piece::Text(text) | Piece::Braces(text) => (None, (*text).to_owned()),
                Piece::Hole => match inserts.next() {
                    Some(Insert::Link { key, path }) => link(&key, &path),
                    Some(Insert::Jinja { source, plain: Plain::Same(text) }) => (Some(source), text),
                    Some(Insert::Jinja { source, plain: Plain::Unknown(typed, offset) }) => {
                        if !is_live {
                            warnings.push(untranslated("a tag inside code", original, offset));
                        }
                        (Some(source), typed)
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
        if runs && !compiles(&as_template, dialect) {
            let warning = Diagnostic::new("code and tags overlap in this post, so its tags are replaced by plain text");
            warnings.push(warning.in_file(&*original.file).help("check the new file"));
            runs = false;
        }
        if runs {
            WrittenBody { text: as_template, must_not_run: false }
        } else {
            WrittenBody { must_not_run: has_jinja(&as_text), text: as_text }
        }
    }

    /// Escapes each `<highlight>` tag that would stop a build.
    fn disarm_highlights(&mut self, dialect: Dialect, original: &Original, warnings: &mut Vec<Diagnostic>) {
        while let Err((offset, _)) =
            lift_highlights(&self.text, dialect, &mut Slots::avoiding(&self.text), &mut Vec::new())
        {
            let Some(rest) = self.text.get(offset..).filter(|rest| rest.starts_with('<')) else { return };
            let warning =
                Diagnostic::new("this <highlight> is never closed or has an unknown option, and stays as text");
            let place = original.find(rest.split(['\n', HOLE]).next().unwrap_or(rest));
            warnings.push(warning.at(place).help("mend it in the new file"));
            self.text.replace_range(offset..=offset, "&lt;");
        }
    }
}

fn compiles(body: &str, dialect: Dialect) -> bool {
    let environment = minijinja::Environment::empty();
    mask_code(body, dialect).is_ok_and(|masked| environment.template_from_str(&masked.unwrap_or_default()).is_ok())
}

enum Piece<'a> {
    Text(&'a str),
    /// Text that Jinja would take for its own.
    Braces(&'a str),
    Hole,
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
            done = at + found.len();
            pieces.push(Piece::Hole);
        }
    }
    pieces.push(Piece::Text(&text[done..]));
    pieces
}

/// A whole tag reads best in one raw block, unless code might start or end inside it.
fn braces_length(text: &str) -> usize {
    let inside = text.trim_start_matches('{');
    let opening = text.len() - inside.len();
    let plain_end = inside.find(['\n', '`', '<', '>', '{', HOLE]).unwrap_or(inside.len());
    let plain = &inside[..plain_end];
    let Some(close) = plain.find('}') else { return opening };
    let after_tag = plain[close..].trim_start_matches('}');
    opening + plain.len() - after_tag.len()
}

/// Which pieces Jinja would see. A numbered tag in place of each asks the code that builds use.
fn outside_code(pieces: &[Piece], dialect: Dialect) -> HashSet<usize> {
    let opening = format!("{{{{{HOLE}");
    let numbered = pieces.iter().enumerate().map(|(index, piece)| match piece {
        Piece::Text(text) => (*text).to_owned(),
        _ => format!("{opening}{index}}}}}"),
    });
    let masked = mask_code(&numbered.collect::<String>(), dialect).ok().flatten().unwrap_or_default();
    masked.split(&opening).skip(1).filter_map(|rest| rest.split('}').next()?.parse().ok()).collect()
}
