//! The parts of a text file: ranges of lines, and regions that comments name.

use indexmap::IndexSet;

use crate::diagnostic::{Diagnostic, Result, did_you_mean};
use crate::source::SourcePath;

/// The words before a region's name at its start and at its end: as editors have them, mdBook, MkDocs and AsciiDoc.
const MARKS: [(&str, &str); 5] = [
    ("#region", "#endregion"),
    ("ANCHOR:", "ANCHOR_END:"),
    ("8<-- [start:", "8<-- [end:"),
    ("8<- [start:", "8<- [end:"),
    (" tag::", " end::"),
];

enum Mark<'t> {
    Start(&'t str),
    /// Without a name, that of the innermost region.
    End(&'t str),
}

fn mark_in(line: &str) -> Option<Mark<'_>> {
    let name_after = |words: &str| {
        let (before, rest) = line.split_once(words)?;
        let name = rest.trim_start().split(|c: char| !c.is_alphanumeric() && !"-_".contains(c)).next()?;
        let is_whole = !words.starts_with('#') || !rest.starts_with(char::is_alphanumeric);
        // Only the sign of a comment may precede it.
        (is_whole && !before.contains(char::is_alphanumeric)).then_some(name)
    };
    MARKS.iter().find_map(|(start, end)| name_after(start).map(Mark::Start).or_else(|| name_after(end).map(Mark::End)))
}

/// The text without the lines that start and end regions.
pub fn without_marks(text: &str) -> String {
    text.split_inclusive('\n').filter(|line| mark_in(line).is_none()).collect()
}

/// How many lines precede a region, and its own without the indentation that they share. It may have several parts.
pub fn region_of(path: &SourcePath, text: &str, sought: &str) -> Result<(usize, String)> {
    let (mut open, mut names, mut lines, mut above) = (Vec::new(), IndexSet::new(), Vec::new(), 0);
    for (index, line) in text.split_inclusive('\n').enumerate() {
        match mark_in(line) {
            Some(Mark::Start(name)) => {
                above = if names.insert(name) && name == sought { index + 1 } else { above };
                open.push(name == sought);
            }
            Some(Mark::End("")) => _ = open.pop(),
            Some(Mark::End(name)) => {
                _ = open.iter().rposition(|&is_it| is_it == (name == sought)).map(|at| open.remove(at))
            }
            None => lines.extend(open.contains(&true).then_some(line)),
        }
    }
    if !names.contains(sought) {
        return Err(Diagnostic::new(format!("{} has no region `{sought}`", path.shown()))
            .maybe_help(did_you_mean(sought, names))
            .help(format!("put comments with `#region {sought}` and `#endregion` around its lines")));
    }
    let indent_of = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let shared = lines.iter().filter(|line| !line.trim().is_empty()).map(|line| indent_of(line)).min().unwrap_or(0);
    Ok((above, lines.iter().map(|line| &line[shared.min(indent_of(line))..]).collect()))
}

/// How many lines precede a range such as `3-9`, and its own.
pub fn lines_of(path: &SourcePath, text: &str, range: &str) -> Result<(usize, String)> {
    let lines: Vec<_> = text.split_inclusive('\n').collect();
    let (first, last) = range.split_once('-').unwrap_or((range, range));
    let number =
        |typed: &str, blank: usize| if typed.trim().is_empty() { Some(blank) } else { typed.trim().parse().ok() };
    let chosen = || {
        let above = number(first, 1)?.checked_sub(1)?;
        let shown = lines.get(above..number(last, lines.len())?).filter(|shown| !shown.is_empty())?;
        Some((above, shown.concat()))
    };
    chosen().ok_or_else(|| {
        Diagnostic::new(format!("{} has no lines {range}: it has {}", path.shown(), lines.len()))
            .help("write a range like lines=\"3-9\"")
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_range_of_lines_counts_from_one_and_may_be_open() {
        let lines = |range| lines_of(&SourcePath::new("a.txt"), "a\nb\nc", range).ok().map(|(_, text)| text);
        assert_eq!(["2", "2-", "-2"].map(|range| lines(range).unwrap()), ["b\n", "b\nc", "a\nb\n"]);
        assert_eq!(["0", "4", "3-2", "x"].map(lines), [None, None, None, None]);
    }

    #[test]
    fn a_region_has_the_marks_of_any_tool_and_shows_none() {
        let text = "a\n  // #region b\n  c\n  # ANCHOR: d\n    e\n  // #endregion\n  f\n<!-- --8<-- [start:g] -->\nh\n\
            # --8<-- [end:g]\nlet i = \"#region j\";\n";
        let region = |name| {
            region_of(&SourcePath::new("a.txt"), &text.replace("// #endregion", "# ANCHOR_END: d\n// #endregion"), name)
                .ok()
        };
        assert_eq!(region("b"), Some((2, "c\n  e\n".into())));
        assert_eq!(region("d"), Some((4, "e\n".into())));
        assert_eq!(region("g"), Some((9, "h\n".into())));
        assert_eq!(region("j"), None);
    }
}
