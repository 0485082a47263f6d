//! `code_file` and `file_text`: a file, or some lines of it.

use minijinja::value::Kwargs;
use minijinja::{Error, Value as Jinja};

use super::adding::Adding;
use super::context::Context;
use super::faults::with_context;
use super::filters::highlighted;
use super::named_files::find_file;
use super::regions::{lines_of, region_of, without_marks};
use crate::pool::Slot;
use crate::query;
use crate::source::{SourcePath, extension, file_name};

/// What was chosen of a file.
pub struct FilePart {
    pub path: SourcePath,
    pub text: String,
    /// How many of the file's lines precede it.
    pub lines_above: usize,
}

/// The part of a file that `region` or `lines` choose, else all of it.
pub fn file_part(slot: &Slot<Context>, typed: &str, named: &Kwargs) -> Result<FilePart, Error> {
    let (region, lines) = (named.get::<Option<&Jinja>>("region")?, named.get::<Option<&Jinja>>("lines")?);
    with_context(slot, |context| {
        let path = find_file(context.reader(), typed)?.path;
        let whole = query::read_text(context.reader(), &path)?;
        let (above, text) =
            region.map_or_else(|| Ok((0, whole.to_string())), |it| region_of(&path, &whole, &it.to_string()))?;
        let (more, text) = lines.map(|range| lines_of(&path, &text, &range.to_string())).unwrap_or(Ok((0, text)))?;
        Ok(FilePart { path, text, lines_above: above + more })
    })
}

/// That part, highlighted.
pub fn add_code_file(row: Adding) {
    let slot = row.slot();
    row.add(move |typed: &str, named: Kwargs| {
        let FilePart { path, text, .. } = file_part(&slot, typed, &named)?;
        let ending = extension(&path);
        let usual_language = if ending.is_empty() { file_name(&path) } else { &ending };
        highlighted(&slot, &text, named.get::<Option<&str>>("lang")?.unwrap_or(usual_language), &named)
    });
}

/// That part as text, without the marks of regions and the last line break.
pub fn add_file_text(row: Adding) {
    let slot = row.slot();
    row.add(move |typed: &str, named: Kwargs| {
        let text = without_marks(&file_part(&slot, typed, &named)?.text);
        named.assert_all_used()?;
        Ok::<_, Error>(text.trim_end_matches('\n').to_owned())
    });
}
