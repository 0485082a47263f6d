//! `plainsite eval` on a terminal: a prompt with history and completion.

use std::path::PathBuf;

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::MemHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{CompletionType, Config, Editor, Helper};

use super::eval::Evaluator;
use crate::diagnostic::{self, Diagnostic, Result, Severity};
use crate::output::Workspace;

const MOST_REMEMBERED: usize = 500;

struct Session {
    evaluator: Evaluator,
    /// The lines so far that define or may change something, which run again before each new line.
    definitions: String,
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn is_definition(line: &str) -> bool {
    ["let ", "const ", "fn ", "import "].iter().any(|start| line.starts_with(start))
}

/// The chain of fields, calls and indexes that a line ends in.
fn last_operand(line: &str) -> &str {
    let (mut depth, mut is_quoted) = (0, false);
    let ends_it = |&(_, c): &(usize, char)| {
        match c {
            '"' => is_quoted = !is_quoted,
            _ if is_quoted => {}
            ')' | ']' => depth += 1,
            '(' | '[' if depth > 0 => depth -= 1,
            _ => return depth == 0 && !is_in_name(c) && c != '.',
        }
        false
    };
    line.char_indices().rev().find(ends_it).map_or(line, |(at, c)| &line[at + c.len_utf8()..])
}

impl Completer for Session {
    type Candidate = String;

    fn complete(&self, line: &str, at: usize, _: &rustyline::Context) -> rustyline::Result<(usize, Vec<String>)> {
        let before = line[..at].trim_end_matches(is_in_name);
        let mut names = match before.strip_suffix('.') {
            Some(holder) => self.evaluator.members(&[&self.definitions, last_operand(holder)].concat()),
            None => self.evaluator.names(),
        };
        names.extend(self.defined().filter(|_| !before.ends_with('.')).map(str::to_owned));
        names.retain(|name| name.starts_with(&line[before.len()..at]) && name.starts_with(char::is_alphabetic));
        names.sort();
        names.dedup();
        Ok((before.len(), names))
    }
}

impl rustyline::hint::Hinter for Session {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for Session {}
impl Validator for Session {
    /// A block goes on until its braces are closed.
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let count =
            |brace: char| context.input().split('"').step_by(2).map(|code| code.matches(brace).count()).sum::<usize>();
        Ok(if count('{') > count('}') { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}
impl Helper for Session {}

impl Session {
    fn defined(&self) -> impl Iterator<Item = &str> {
        let lines = self.definitions.lines().filter(|line| is_definition(line));
        lines.filter_map(|line| line.split(|c| !is_in_name(c)).nth(1))
    }

    fn answer(&mut self, line: &str) {
        let is_definition = !self.evaluator.is_jinja && is_definition(line);
        let code = [&*self.definitions, line, if is_definition { ";\n" } else { "" }].concat();
        match self.evaluator.show(&code) {
            Ok(shown) => {
                diagnostic::print(&shown.warnings, Severity::Warning);
                if is_definition {
                    return self.definitions = code;
                }
                anstream::println!("{}", shown.text);
                // As after `a.push(2)`.
                if line.split(|c| !is_in_name(c)).any(|word| self.defined().any(|name| name == word)) {
                    self.definitions = code + ";\n";
                }
            }
            Err(faults) => diagnostic::print(&faults.0, Severity::Error),
        }
    }

    fn history_file(&self) -> PathBuf {
        Workspace::folder(&self.evaluator.options.root, "production").with_file_name("eval-history")
    }
}

/// Reads and answers lines until Ctrl-D.
pub fn prompt(evaluator: Evaluator) -> Result<()> {
    let failed = |error: ReadlineError| {
        Diagnostic::new(format!("cannot read from the terminal: {error}")).help("give the expression as an argument")
    };
    let label = if evaluator.is_jinja { "jinja> " } else { "rhai> " };
    let session = Session { evaluator, definitions: String::new() };
    let file = session.history_file();
    let config = Config::builder().completion_type(CompletionType::List).max_history_size(MOST_REMEMBERED);
    let config = config.map_err(failed)?.build();
    let mut editor = Editor::with_history(config.clone(), MemHistory::with_config(&config)).map_err(failed)?;
    editor.set_helper(Some(session));
    for line in std::fs::read_to_string(&file).unwrap_or_default().lines() {
        editor.add_history_entry(line).map_err(failed)?;
    }
    anstream::eprintln!("Try site.data.all_posts. Tab completes a name, and Ctrl-D ends.");
    loop {
        let line = match editor.readline(label) {
            Ok(line) if matches!(line.trim(), "exit" | "quit") => return Ok(()),
            Ok(line) if !line.trim().is_empty() => line,
            Ok(_) | Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(()),
            Err(error) => return Err(failed(error)),
        };
        editor.add_history_entry(&line).map_err(failed)?;
        editor.helper_mut().into_iter().for_each(|session| session.answer(line.trim()));
        let _ = std::fs::write(
            &file,
            editor.history().into_iter().map(|line| line.replace('\n', " ") + "\n").collect::<String>(),
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_operand_has_its_calls_and_indexes() {
        for (line, expected) in
            [("1 + site.data", "site.data"), ("f(a, site.load(\"a (.csv\")[0]", "site.load(\"a (.csv\")[0]")]
        {
            assert_eq!(last_operand(line), expected);
        }
    }
}
