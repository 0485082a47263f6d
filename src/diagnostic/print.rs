//! How a diagnostic looks on a terminal.

use std::fmt::Write as _;
use std::io::Write as _;

use anstyle::{AnsiColor, Style};

use super::file_names::with_real_paths;
use super::message::Diagnostic;

/// Whether a diagnostic is labelled as an error or as a warning.
#[derive(Clone, Copy)]
pub enum Severity {
    Error,
    Warning,
}

impl Diagnostic {
    fn styled(&self, severity: Severity) -> String {
        let (label, color) = match severity {
            Severity::Error => ("error", AnsiColor::Red),
            Severity::Warning => ("warning", AnsiColor::Yellow),
        };
        let loud = color.on_default().bold();
        let bold = Style::new().bold();
        let frame = AnsiColor::Blue.on_default();
        let details = &self.0;
        let mut out = format!("{loud}{label}{loud:#}: {bold}{}{bold:#}\n", printable(&details.message));
        if let Some(place) = &details.place {
            let _ = writeln!(out, "  {frame}-->{frame:#} {}", printable(&place.to_string()));
            if let Some(line) = place.line.filter(|_| !place.excerpt.trim().is_empty()) {
                let _ = writeln!(out, "{frame}{line:>5} |{frame:#} {}", place.excerpt);
                if let Some(column) = place.column {
                    let _ = writeln!(out, "{frame}      |{frame:#} {loud}{:>column$}{loud:#}", "^");
                }
            }
        }
        let notes = details.notes.iter().map(|note| ("note", note));
        for (label, text) in notes.chain(details.help.iter().map(|help| ("help", help))) {
            let _ = writeln!(out, "  {bold}{label}{bold:#}: {}", printable(text));
        }
        out
    }

    /// The terminal form without colours.
    pub fn to_text(&self, severity: Severity) -> String {
        anstream::adapter::strip_str(&self.styled(severity)).to_string()
    }
}

/// Messages quote users' text, which must not drive the terminal.
fn printable(text: &str) -> String {
    with_real_paths(text).replace(|c: char| c.is_control() && c != '\n', "\u{fffd}")
}

fn print_all(diagnostics: &[Diagnostic], severity: Severity) {
    let mut stderr = anstream::stderr().lock();
    for diagnostic in diagnostics {
        let _ = writeln!(stderr, "{}", diagnostic.styled(severity));
    }
}

/// Prints the first hundred to stderr, and the number of the rest.
pub fn print(diagnostics: &[Diagnostic], severity: Severity) {
    const MOST: usize = 100;
    print_all(&diagnostics[..diagnostics.len().min(MOST)], severity);
    if diagnostics.len() > MOST {
        anstream::eprintln!("… and {} more", diagnostics.len() - MOST);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_message_shows_its_line_and_cannot_drive_the_terminal() {
        let place = super::super::place::Origin { file: "a.md", text: "one\ntwo" }.at(2, Some(2));
        let text = Diagnostic::new("bad \u{7}").at(place).help("mend it").to_text(Severity::Warning);
        assert_eq!(text, "warning: bad \u{fffd}\n  --> a.md:2:2\n    2 | two\n      |  ^\n  help: mend it\n");
    }
}
