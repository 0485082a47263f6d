//! Errors and warnings with file, line, excerpt and a way out.

mod habits;
mod print;
mod suggest;

use std::fmt;
use std::path::Path;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

pub use print::{Severity, print, print_all};
pub use suggest::did_you_mean;

pub type Result<T, E = Diagnostic> = std::result::Result<T, E>;

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
struct Details {
    message: String,
    place: Option<Place>,
    notes: Vec<String>,
    help: Option<String>,
    kind: Kind,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Kind {
    #[default]
    Plain,
    /// Said once a build, wherever it arises.
    Once,
    /// A limit was hit. The build stops, since every other page may be as slow to fail.
    Limit,
    /// Posts embed one another in a circle.
    Cycle,
    /// A source file changed while it was being read. The build starts again.
    Raced,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Place {
    file: String,
    line: Option<usize>,
    column: Option<usize>,
    excerpt: String,
}

/// A file's whole text under the name that users know it by.
#[derive(Clone, Copy)]
pub struct Origin<'a> {
    pub file: &'a str,
    pub text: &'a str,
}

impl Origin<'_> {
    /// Lines and columns count from 1.
    pub fn at(self, line: usize, column: Option<usize>) -> Place {
        const WIDTH: usize = 160;
        let text = self.text.lines().nth(line.saturating_sub(1)).unwrap_or("");
        // Of a very long line only the start is shown, where a caret further right would mislead.
        let excerpt = text.chars().take(WIDTH).map(|c| if c.is_control() { ' ' } else { c }).collect();
        Place { file: self.file.to_owned(), line: Some(line.max(1)), column: column.filter(|&c| c <= WIDTH), excerpt }
    }

    pub fn line(self, line: usize) -> Place {
        self.at(line, None)
    }

    pub fn offset(self, offset: usize) -> Place {
        let before = &self.text[..self.text.floor_char_boundary(offset)];
        let column = before.rsplit('\n').next().map_or(0, |line| line.chars().count());
        self.at(count_lines(before) + 1, Some(column + 1))
    }

    /// The line that sets `key` in YAML or TOML, else the first.
    pub fn key(self, key: &str) -> Place {
        let sets_key = |line: &str| {
            let name = line.split([':', '=']).next().unwrap_or("");
            name.trim().trim_matches(['"', '\'']).eq_ignore_ascii_case(key)
        };
        self.line(self.text.lines().position(sets_key).map_or(1, |index| index + 1))
    }
}

/// How many line breaks `text` holds.
pub fn count_lines(text: &str) -> usize {
    memchr::memchr_iter(b'\n', text.as_bytes()).count()
}

impl Diagnostic {
    pub fn new(message: impl Into<String>) -> Self {
        Self(Box::new(Details { message: message.into(), ..Details::default() }))
    }

    /// A failed file operation, such as `io("write", path, error)`.
    pub fn io(action: &str, path: &Path, error: std::io::Error) -> Self {
        use std::io::ErrorKind::{PermissionDenied, StorageFull};
        let fault = Self::new(format!("cannot {action} {}: {error}", path.display()));
        match error.kind() {
            StorageFull => fault.help("free some disk space and run the command again"),
            PermissionDenied => fault.help("check who owns the file and its folder"),
            _ => fault,
        }
    }

    /// These files each lead to the next, and the last to the first.
    pub fn cycle(mut files: Vec<String>) -> Self {
        // From its least member, so that the cycle reads the same wherever it was entered.
        let least = files.iter().enumerate().min_by_key(|(_, file)| *file).map_or(0, |(index, _)| index);
        files.rotate_left(least);
        files.extend(files.first().cloned());
        Self::new(format!("this makes a cycle: {}", files.join(" → ")))
    }

    pub fn at(mut self, place: Place) -> Self {
        self.0.place = Some(place);
        self
    }

    pub fn in_file(self, file: impl Into<String>) -> Self {
        self.at(Place { file: file.into(), line: None, column: None, excerpt: String::new() })
    }

    /// Blames the caller at `place`, or mentions it if the fault has a place of its own.
    pub fn reached_from(self, place: Place) -> Self {
        match &self.0.place {
            None => self.at(place),
            Some(own) if *own == place => self,
            Some(_) => self.note(format!("reached from {place}")),
        }
    }

    /// As `reached_from`, with a hint if the fault is a habit from another language on that line of Jinja.
    pub fn reached_from_template(self, place: Place) -> Self {
        self.hinted(&place, habits::in_template).reached_from(place)
    }

    /// The same for a line of Rhai.
    pub fn reached_from_script(self, place: Place) -> Self {
        self.hinted(&place, habits::in_script).reached_from(place)
    }

    fn hinted(mut self, place: &Place, find_hint: fn(&str, &str) -> Option<String>) -> Self {
        // A fault with a place of its own did not arise on this line.
        if !self.has_place()
            && let Some(hint) = find_hint(&place.excerpt, &self.0.message)
        {
            self.0.help = Some(hint);
        }
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        let note = note.into();
        if !self.0.notes.contains(&note) {
            self.0.notes.push(note);
        }
        self
    }

    /// Sets the way out, unless the fault came with a closer one.
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help.get_or_insert_with(|| help.into());
        self
    }

    pub fn maybe_help(self, help: Option<String>) -> Self {
        help.into_iter().fold(self, Self::help)
    }

    pub fn of_kind(mut self, kind: Kind) -> Self {
        self.0.kind = kind;
        self
    }

    pub fn message(&self) -> &str {
        &self.0.message
    }

    pub fn kind(&self) -> Kind {
        self.0.kind
    }

    pub fn has_place(&self) -> bool {
        self.0.place.is_some()
    }
}

impl Place {
    pub fn file(&self) -> &str {
        &self.file
    }

    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.file)?;
        [self.line, self.column].into_iter().flatten().try_for_each(|number| write!(f, ":{number}"))
    }
}

/// One line, as `--json` gives it.
impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = &self.0.place {
            write!(f, "{place}: ")?;
        }
        f.write_str(&self.0.message)?;
        self.0.help.iter().try_for_each(|help| write!(f, " ({help})"))
    }
}

impl std::error::Error for Diagnostic {}

/// Everything that stopped a command.
#[derive(Clone, Debug)]
pub struct Faults(pub Vec<Diagnostic>);

impl Faults {
    /// Fails if there is any fault.
    pub fn check(faults: Vec<Diagnostic>) -> Result<(), Self> {
        if faults.is_empty() { Ok(()) } else { Err(Self(distinct(faults))) }
    }

    /// All the values, or all the faults.
    pub fn gather<T>(results: impl IntoIterator<Item = Result<T>>) -> Result<Vec<T>, Self> {
        let mut faults = Vec::new();
        let values = results.into_iter().filter_map(|result| result.map_err(|fault| faults.push(fault)).ok()).collect();
        Self::check(faults).map(|()| values)
    }
}

impl From<Diagnostic> for Faults {
    fn from(fault: Diagnostic) -> Self {
        Self(vec![fault])
    }
}

/// Keeps the first of each group that says the same thing about the same place.
pub fn distinct(all: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let mut groups = IndexMap::<_, (Diagnostic, usize)>::new();
    for one in all {
        let place = one.0.place.clone().filter(|_| one.kind() != Kind::Once);
        groups.entry((place, one.0.message.clone())).or_insert((one, 0)).1 += 1;
    }
    let counted = |(first, count): (Diagnostic, usize)| match count {
        1 => first,
        2 => first.note("and once more"),
        _ => first.note(format!("and {} more times", count - 1)),
    };
    groups.into_values().map(counted).collect()
}
