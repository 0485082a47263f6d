//! Syntax highlighting, with syntect's grammar model and two-face's grammars on Oniguruma.

mod agreement;
mod candidates;
mod class;
mod grammar;
mod interned;
mod language;
mod lexer;
mod matcher;
mod names;
mod options;
mod regex;
mod site_grammars;
mod sketch;
mod sketch_reader;
mod theme;

use std::fmt::Write;

use class::Class;
use language::CodeLanguage;
use lexer::{Lexer, Stuck};
pub use options::CodeOptions;
pub use site_grammars::{SiteGrammar, SiteGrammars};
pub use theme::stylesheet;

use crate::diagnostic::{Diagnostic, Kind};
use crate::formats::escape_into;
use crate::limits;

/// The HTML for a piece of code, and a warning if it had to stay plain. `own` comes before a built-in grammar.
pub fn highlight(code: &str, options: &CodeOptions, own: Option<SiteGrammar>) -> (String, Option<Diagnostic>) {
    let name = &options.language;
    let (classes, warning) =
        match own.map(|own| CodeLanguage::Grammar(own.start)).or_else(|| CodeLanguage::named(name, code)) {
            None => {
                let warning =
                    Diagnostic::new(format!("no grammar is known for `{name}`, so it is shown as plain text"));
                let warning = warning
                    .maybe_help(language::near_name(name))
                    .help("name a similar language, write `text`, or put its .sublime-syntax file in _src/syntaxes");
                (Vec::new(), Some(warning.of_kind(Kind::Once)))
            }
            Some(language) => match classify(code, language) {
                Ok(classes) => (classes, None),
                Err(Stuck(why)) => {
                    let warning = Diagnostic::new(format!("this {name} code is shown as plain text: {why}"));
                    (Vec::new(), Some(warning.help("mark it as `text` to silence this")))
                }
            },
        };
    (write_html(code, &classes, options), warning)
}

/// The licences of the built-in grammars and themes, in Markdown.
pub fn notices() -> String {
    two_face::acknowledgement::listing().to_md()
}

/// The class of each byte; empty if all are plain.
fn classify(code: &str, language: CodeLanguage) -> Result<Vec<Class>, Stuck> {
    let (CodeLanguage::Grammar(start) | CodeLanguage::Session(start)) = language else { return Ok(Vec::new()) };
    let is_long = |text: &str| text.len() > limits::HIGHLIGHT_LINE_BYTES;
    if code.len() > limits::HIGHLIGHT_BLOCK_BYTES || (is_long(code) && code.lines().any(is_long)) {
        return Err(Stuck("it is too long, or one of its lines is"));
    }
    // Grammars expect every line to end.
    let code = if code.ends_with('\n') { code.into() } else { std::borrow::Cow::from(format!("{code}\n")) };
    let mut classes = vec![Class::Plain; code.len()];
    let mut lexer = Lexer::new(start, code.len());
    let mut at = 0;
    let mut continued = false;
    for line in code.split_inclusive('\n') {
        let out = &mut classes[at..at + line.len()];
        at += line.len();
        if let CodeLanguage::Grammar(_) = language {
            lexer.line(line, out)?;
        } else if let Some(prompt) = if continued { Some(0) } else { language::prompt_length(line) } {
            if !continued {
                lexer.restart(start);
            }
            out[..prompt].fill(Class::Prompt);
            lexer.line(&line[prompt..], &mut out[prompt..])?;
            continued = line.ends_with("\\\n");
        }
    }
    Ok(classes)
}

fn write_html(code: &str, classes: &[Class], options: &CodeOptions) -> String {
    let mut html = String::with_capacity(code.len() * 3 + 80);
    if options.inline {
        html.push_str("<code class=\"highlight\">");
    } else {
        html.push_str("<pre class=\"highlight\"><code");
        if !options.language.is_empty() {
            html.push_str(" class=\"language-");
            escape_into(&mut html, &options.language);
            html.push('"');
        }
        html.push('>');
    }
    let mut at = 0;
    for (index, line) in code.split_inclusive('\n').enumerate() {
        let wrapped = options.wraps_lines();
        if wrapped {
            html.push_str(if options.marks(index + 1) { "<span class=\"line hl\"" } else { "<span class=\"line\"" });
            if let Some(first) = options.first_number {
                let _ = write!(html, " data-line=\"{}\"", first as usize + index);
            }
            html.push('>');
        }
        let text = line.trim_end_matches('\n');
        write_tokens(&mut html, text, classes.get(at..at + text.len()).unwrap_or_default());
        html.push_str(&line[text.len()..]);
        if wrapped {
            html.push_str("</span>");
        }
        at += line.len();
    }
    html + if options.inline { "</code>" } else { "</code></pre>" }
}

fn write_tokens(html: &mut String, mut text: &str, classes: &[Class]) {
    for run in classes.chunk_by(|a, b| a == b) {
        let Some((token, rest)) = text.split_at_checked(run.len()) else { break };
        if run[0] == Class::Plain || token.trim_ascii().is_empty() {
            escape_into(html, token);
        } else {
            html.extend(["<span class=\"", run[0].css_name(), "\">"]);
            escape_into(html, token);
            html.push_str("</span>");
        }
        text = rest;
    }
    escape_into(html, text);
}
