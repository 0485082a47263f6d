//! What other programs make: a body, a fence or an output.

use std::sync::Arc;

use crate::commands::run_in;
use crate::content::Command;
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::Name;
use crate::markup::{Tag, tags};
use crate::query::{Reader, Stdin, config_place, config_place_in, question};

fn as_text(words: &[String], bytes: Vec<u8>) -> Result<String> {
    String::from_utf8(bytes).map_err(|_| {
        Diagnostic::new(format!("the command `{}` wrote something that is not UTF-8", words.join(" ")))
            .help("make it write HTML or SVG")
    })
}

/// What a renderer's command makes of a text. It runs in the site's folder.
pub fn render_with(reader: &Reader, words: &[String], text: &str) -> Result<String> {
    let run = || {
        let found = reader.ask(question::Program(Name::new(words.first().map_or("", String::as_str))))?;
        as_text(words, run_in(&found.root, &found.file, words, text.into())?)
    };
    run().map_err(|fault| fault.at(config_place(reader, "renderers")))
}

/// The result of a command that sees only its inputs.
pub fn result_of(reader: &Reader, command: &Arc<Command>, stdin: Stdin) -> Result<Vec<u8>> {
    reader.ask(question::Run(Box::new((command.clone(), stdin))))
}

/// The HTML for a fence, if the config has a command for its language.
pub fn draw_fence(reader: &Reader, language: &str, code: &str) -> Result<Option<String>> {
    let command = if language.is_empty() { None } else { reader.ask(question::Fence(Name::new(language)))? };
    let Some(command) = command else { return Ok(None) };
    let made = result_of(reader, &command, Stdin::Text(code.into())).and_then(|made| as_text(&command.words, made));
    let made =
        made.map_err(|fault| fault.note(format!("it is set at {}", config_place_in(reader, "fences", language))))?;
    // What an SVG file starts with has no place in a page.
    let picture = tags(&made).find(|tag| tag.name.starts_with(char::is_alphabetic)).filter(|tag: &Tag| tag.is("svg"));
    let start = picture.filter(|_| made.trim_start().starts_with('<')).map_or(0, |tag| tag.range.start);
    Ok(Some(made[start..].trim().to_owned()))
}
