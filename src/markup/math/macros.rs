//! Expands macros: the config's, those that a post defines, and stand-ins for commands that math-core lacks.

use std::sync::LazyLock;

use super::stand_ins::STAND_INS;
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::HashMap;
use crate::limits;

#[derive(Clone)]
struct Macro {
    parameters: usize,
    /// If the first argument is optional, and stands in square brackets.
    usual_first: Option<String>,
    body: String,
}

/// By name, without the backslash.
#[derive(Clone, Default)]
pub struct Macros(HashMap<String, Macro>);

static BUILT_IN: LazyLock<Macros> = LazyLock::new(|| {
    let mut macros = Macros::default();
    STAND_INS.iter().for_each(|(name, body)| macros.define(name, body));
    macros
});

/// The command, the character, or the inside of the group that `text` starts with; and what follows that.
pub fn next_argument(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start();
    match text.chars().next()? {
        '{' => {
            let mut depth = 0;
            let mut is_escaped = false;
            let end = text.bytes().position(|byte| {
                match byte {
                    _ if std::mem::take(&mut is_escaped) => {}
                    b'\\' => is_escaped = true,
                    b'{' => depth += 1,
                    b'}' => depth -= 1,
                    _ => {}
                }
                depth == 0
            })?;
            Some((&text[1..end], &text[end + 1..]))
        }
        '}' => None,
        '\\' => {
            let letters = text[1..].bytes().take_while(u8::is_ascii_alphabetic).count();
            Some(text.split_at(1 + letters.max(text[1..].chars().next().map_or(0, char::len_utf8))))
        }
        other => Some(text.split_at(other.len_utf8())),
    }
}

/// Keeps a command at the end of `out` from running into a letter.
fn join(out: &mut String, more: &str) {
    const LONGEST_COMMAND: usize = 100;
    let letters = out.bytes().rev().take(LONGEST_COMMAND).take_while(u8::is_ascii_alphabetic).count();
    let ends_with_command = letters > 0 && out[..out.len() - letters].ends_with('\\');
    if ends_with_command && more.starts_with(|c: char| c.is_ascii_alphabetic()) {
        out.push(' ');
    }
    out.push_str(more);
}

impl Macro {
    /// Its body with the arguments that `text` starts with, and what follows those.
    fn apply<'t>(&self, mut text: &'t str) -> Option<(String, &'t str)> {
        let mut arguments = Vec::new();
        if let Some(usual) = &self.usual_first {
            let given = in_square_brackets(text);
            arguments.push(given.map_or(&**usual, |(first, _)| first));
            text = given.map_or(text, |(_, rest)| rest);
        }
        for _ in arguments.len()..self.parameters {
            let (argument, rest) = next_argument(text)?;
            arguments.push(argument);
            text = rest;
        }
        let mut pieces = self.body.split('#');
        let mut out = pieces.next()?.to_owned();
        for piece in pieces {
            // The caller reports that.
            if out.len() > limits::MACRO_BYTES {
                break;
            }
            match parameter_at(piece).and_then(|number| arguments.get(number - 1)) {
                Some(argument) => [argument, &piece[1..]].iter().for_each(|part| join(&mut out, part)),
                None => out.extend(["#", piece]),
            }
        }
        Some((out, text))
    }
}

/// The inside of the square brackets that `text` starts with, and what follows them.
pub fn in_square_brackets(text: &str) -> Option<(&str, &str)> {
    text.trim_start().strip_prefix('[')?.split_once(']')
}

/// What follows a `\mathop`, if that has `\limits`, which math-core allows only after its own operators.
fn with_limits(text: &str) -> Option<(String, &str)> {
    let (operator, rest) = next_argument(text)?;
    let mut rest = next_argument(rest).filter(|(command, _)| *command == "\\limits")?.1;
    let mut whole = operator.to_owned();
    for _ in 0..2 {
        let Some((sign @ ("_" | "^"), after)) = next_argument(rest) else { break };
        // A command may have an argument of its own, which would be left behind.
        let (limit, after) =
            next_argument(after).filter(|(_, more)| after.starts_with('{') || !more.starts_with('{'))?;
        (whole, rest) = (format!("\\{}set{{{limit}}}{{{whole}}}", if sign == "_" { "under" } else { "over" }), after);
    }
    Some((format!("\\mathop{{{whole}}}"), rest))
}

/// The number after a `#`, unless it starts a colour.
fn parameter_at(text: &str) -> Option<usize> {
    let digits = text.bytes().take_while(u8::is_ascii_hexdigit).count();
    let is_colour = digits == 6 || (digits == 3 && text[3..].starts_with('}'));
    text.get(..1)?.parse().ok().filter(|&number| number > 0 && !is_colour)
}

impl Macros {
    pub fn define(&mut self, name: &str, body: &str) {
        let parameters = body.split('#').skip(1).filter_map(parameter_at).max().unwrap_or(0);
        self.0.insert(
            name.trim().trim_start_matches('\\').to_owned(),
            Macro { parameters, usual_first: None, body: body.to_owned() },
        );
    }

    /// Reads what follows `command`, which defines a macro, and returns what is left.
    fn read_definition<'t>(&mut self, command: &str, text: &'t str) -> Option<&'t str> {
        let star = if text.starts_with('*') { "*" } else { "" };
        let (name, rest) = next_argument(&text[star.len()..])?;
        let (count, rest) = in_square_brackets(rest).unwrap_or(("", rest));
        let (usual_first, rest) =
            in_square_brackets(rest).map_or((None, rest), |(usual, rest)| (Some(usual.to_owned()), rest));
        // `\def` lists them, as in `#1#2`.
        let (listed, rest) = rest.split_at(rest.find(|c| !"[]#123456789 ".contains(c))?);
        let (body, after) = next_argument(rest).filter(|_| rest.starts_with('{'))?;
        let parameters = count.chars().chain(listed.chars()).filter_map(|c| c.to_digit(10)).max().unwrap_or(0) as usize;
        let body = match command {
            "DeclareMathOperator" => format!("\\operatorname{star}{{{body}}}"),
            _ => body.to_owned(),
        };
        self.0.insert(name.trim().strip_prefix('\\')?.to_owned(), Macro { parameters, usual_first, body });
        Some(after)
    }

    /// Reads what follows `\let`, and returns what is left.
    fn read_synonym<'t>(&mut self, text: &'t str) -> Option<&'t str> {
        let (name, rest) = next_argument(text)?;
        let (meaning, after) = next_argument(rest.trim_start().trim_start_matches('='))?;
        let known = meaning.strip_prefix('\\').and_then(|other| self.0.get(other)).cloned();
        let plain = || Macro { parameters: 0, usual_first: None, body: meaning.to_owned() };
        self.0.insert(name.strip_prefix('\\')?.to_owned(), known.unwrap_or_else(plain));
        Some(after)
    }

    /// For a macro, its text and what follows its arguments, unless it lacks one.
    fn expansion<'t>(&self, name: &str, rest: &'t str) -> Option<Option<(String, &'t str)>> {
        match (self.0.get(name).or_else(|| BUILT_IN.0.get(name)), name) {
            // Which side is to be smashed makes no difference here.
            (Some(known), "smash") => Some(known.apply(in_square_brackets(rest).map_or(rest, |(_, rest)| rest))),
            (Some(known), _) => Some(known.apply(rest)),
            (None, "mathop") => with_limits(rest).map(Some),
            _ => None,
        }
    }

    /// What a formula defines holds for those after it.
    pub fn expand(&mut self, tex: &str) -> Result<String> {
        let mut out = String::new();
        let mut text = tex.to_owned();
        let mut done = 0;
        let mut work = 0;
        while let Some((before, (command, rest))) =
            text[done..].find('\\').and_then(|at| Some((&text[done..done + at], next_argument(&text[done + at..])?)))
        {
            join(&mut out, before);
            let name = &command[1..];
            let incomplete = || Diagnostic::new(format!("`{command}` lacks an argument"));
            if matches!(name, "newcommand" | "renewcommand" | "providecommand" | "def" | "gdef" | "DeclareMathOperator")
            {
                done = text.len() - self.read_definition(name, rest).ok_or_else(incomplete)?.len();
            } else if name == "let" {
                done = text.len() - self.read_synonym(rest).ok_or_else(incomplete)?.len();
            } else if name == "require" {
                // MathJax loads a package so.
                done = text.len() - next_argument(rest).ok_or_else(incomplete)?.1.len();
            } else if let Some(expansion) = self.expansion(name, rest) {
                let (mut expanded, rest) = expansion.ok_or_else(incomplete)?;
                join(&mut expanded, rest);
                work += expanded.len() + 1000;
                if work > limits::MACRO_BYTES {
                    return Err(Diagnostic::new(format!("the macro `{command}` expands without end")));
                }
                text = expanded;
                done = 0;
            } else {
                out.push_str(command);
                done = text.len() - rest.len();
            }
        }
        join(&mut out, &text[done..]);
        Ok(out)
    }
}
