//! Which tag of a template is running, so that a warning gets its line. Jinja itself tells that only of a failure.
//!
//! Each tag that calls something is preceded by `{% if "file"|__at(offset) %}{% endif %}`.

use indexmap::IndexSet;
use minijinja::Value as Jinja;

use super::store_rewriting::Edit;
use crate::diagnostic::Diagnostic;
use crate::formats::json_string;
use crate::markup::{Edited, JinjaTag, jinja_tags};
use crate::query::Reader;
use crate::source::below_source;

pub const MARK_FILTER: &str = "__at";
/// In place of an offset: a block starts or ends, after which the tag that led into it goes on.
const ENTER: i64 = -1;
const LEAVE: i64 = -2;
/// Of one template. Finding the line of each takes a pass over its text.
const MOST_WARNINGS: usize = 100;

/// A template's file, and an offset in it.
pub type TagPlace = (Jinja, usize);

/// How far one template has run, and what it has warned of on the way.
#[derive(Default)]
pub struct Progress {
    /// How many of the reader's warnings were there before `tag`.
    earlier: usize,
    tag: Option<TagPlace>,
    outer: Vec<Option<TagPlace>>,
    warnings: IndexSet<(Diagnostic, Option<TagPlace>), foldhash::fast::FixedState>,
}

impl Progress {
    /// That of a template which is about to run.
    pub fn new(reader: &Reader) -> Self {
        Self { earlier: reader.warning_count(), ..Self::default() }
    }

    fn collect(&mut self, reader: &Reader) {
        if reader.warning_count() != self.earlier {
            let room = MOST_WARNINGS - self.warnings.len();
            let new = reader.take_unplaced(self.earlier).into_iter().take(room);
            self.warnings.extend(new.map(|warning| (warning, self.tag.clone())));
            self.earlier = reader.warning_count();
        }
    }

    /// What a mark calls.
    pub fn reach(&mut self, reader: &Reader, file: &Jinja, offset: i64) {
        self.collect(reader);
        match offset {
            ENTER => self.outer.push(self.tag.clone()),
            LEAVE => self.tag = self.outer.pop().flatten(),
            _ => self.tag = Some((file.clone(), offset as usize)),
        }
    }

    /// Each warning that had no place, with the tag that gave it.
    pub fn finish(mut self, reader: &Reader) -> impl Iterator<Item = (Diagnostic, Option<TagPlace>)> + use<> {
        self.collect(reader);
        self.warnings.into_iter()
    }
}

/// The marks for a template.
pub fn marks(file: &str, source: &Edited) -> Vec<Edit> {
    // Every page runs the built-in templates, which can warn only of an address.
    let signs: &[&str] = if below_source(file).is_some() { &["(", "|"] } else { &["url_for", "absolute_url"] };
    let may_warn = |tag: &JinjaTag| signs.iter().any(|sign| tag.text.contains(sign));
    let has_blocks_marked = below_source(file).is_some();
    let file = json_string(file);
    let is_block = |name: &str| has_blocks_marked && matches!(name, "macro" | "call" | "filter");
    let mut edits = Vec::new();
    for tag in jinja_tags(&source.text).filter(JinjaTag::is_code) {
        let (start, end, name) = (tag.range.start, tag.range.end, tag.statement());
        let at = source.original_offset(start + tag.text.find(|c| !"{%-+ ".contains(c)).unwrap_or(0)) as i64;
        // A mark trims the blanks that the tag would have trimmed.
        let left = if tag.text[2..].starts_with('-') { "-" } else { "" };
        let right = if tag.text.ends_with("-%}") { "-" } else { "" };
        let mark = |offset, left, right| format!("{{%{left} if {file}|{MARK_FILTER}({offset}) %}}{{% endif {right}%}}");
        if name.strip_prefix("end").is_some_and(is_block) {
            edits.push((start..start, mark(LEAVE, left, "")));
        } else if name == "elif" {
            let after_name = start + tag.text.find(name).unwrap_or(0) + name.len();
            edits.extend(may_warn(&tag).then(|| (after_name..after_name, format!(" {file}|{MARK_FILTER}({at}) or "))));
        } else if name != "macro" && (name == "filter" || may_warn(&tag)) {
            edits.push((start..start, mark(at, left, "")));
        }
        edits.extend(is_block(name).then(|| (end..end, mark(ENTER, "", right))));
    }
    edits
}
