//! One error or warning.

use std::fmt;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::habits;
use super::place::Place;

/// A result whose error is a message for the user.
pub type Result<T, E = Diagnostic> = std::result::Result<T, E>;

/// An error or a warning: what is wrong, where, and the way out.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Diagnostic(pub(super) Box<Details>);

/// The parts of a diagnostic, boxed so that a `Result` stays small.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) struct Details {
    pub message: String,
    pub place: Option<Place>,
    pub notes: Vec<String>,
    pub help: Option<String>,
    kind: Kind,
}

/// How a build treats a diagnostic, besides printing it.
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
    /// The output is unfit to publish, as when a part of `_src` is not on this machine. It stops only a deploy.
    Unfit,
    /// It comes of something outside `_src`, so the next build must look again even if no source has changed.
    FromOutside,
}

impl Diagnostic {
    /// Starts a diagnostic from what is wrong.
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

    /// The error for files that each lead to the next, and the last to the first.
    pub fn cycle(mut files: Vec<String>) -> Self {
        // From its least member, so that the cycle reads the same wherever it was entered.
        let least = files.iter().enumerate().min_by_key(|(_, file)| *file).map_or(0, |(index, _)| index);
        files.rotate_left(least);
        files.extend(files.first().cloned());
        Self::new(format!("this makes a cycle: {}", files.join(" → ")))
    }

    /// Points the message at a place.
    pub fn at(mut self, place: Place) -> Self {
        self.0.place = Some(place);
        self
    }

    /// Points the message at a place, if one is known.
    pub fn maybe_at(self, place: Option<Place>) -> Self {
        match place {
            Some(place) => self.at(place),
            None => self,
        }
    }

    /// Points the message at a whole file.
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

    /// As `reached_from_template`, for a line of Rhai.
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

    /// Adds a line of background, unless it is there already.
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

    /// Replaces the message, for a caller that knows better what went wrong.
    pub fn reworded(mut self, message: String) -> Self {
        self.0.message = message;
        self
    }

    /// Replaces the way out, for a caller that knows a better one.
    pub fn helped_instead(mut self, help: String) -> Self {
        self.0.help = Some(help);
        self
    }

    /// As `help`, for advice that may be missing, such as a near name.
    pub fn maybe_help(self, help: Option<String>) -> Self {
        help.into_iter().fold(self, Self::help)
    }

    /// Sets how a build treats it.
    pub fn of_kind(mut self, kind: Kind) -> Self {
        self.0.kind = kind;
        self
    }

    /// What is wrong, without the place and the help.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// How a build treats it.
    pub fn kind(&self) -> Kind {
        self.0.kind
    }

    /// Where it points, if anywhere.
    pub fn place(&self) -> Option<&Place> {
        self.0.place.as_ref()
    }

    /// Whether it points at a file yet.
    pub fn has_place(&self) -> bool {
        self.0.place.is_some()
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
