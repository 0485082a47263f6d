//! The Nunjucks in a body. Hexo leaves code alone.

use crate::digest::HashSet;
use crate::import::hidden_text::TemplateComments;
use crate::import::reading::Code;
use crate::import::shortcodes::{Call, Token, braced_at};

/// What they enclose is not read.
const VERBATIM: [&str; 4] = ["raw", "verbatim", "codeblock", "code"];
/// Nunjucks's own, which are not translated.
const STATEMENTS: [&str; 9] = ["if", "elif", "else", "for", "set", "include", "import", "macro", "extends"];

/// The names of the calls that stand for `{{ … }}`, and for one of those statements.
pub const PRINT: &str = "{{";
pub const STATEMENT: &str = "{%";

/// A tag's words, as Hexo parts them. Quotes around a word go.
fn words(text: &str) -> Vec<String> {
    let mut words = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let quoted = "\"'".contains(first).then(|| rest[1..].split_once(first)).flatten();
        let (word, after) =
            quoted.unwrap_or_else(|| rest.split_at(rest.find(char::is_whitespace).unwrap_or(rest.len())));
        words.push(word.to_owned());
        rest = after.trim_start();
    }
    words
}

/// The tag that starts at `at`.
fn call_at(text: &str, at: usize) -> Option<Call> {
    let (inside, close) = braced_at(text, at)?;
    let typed = text[at..at + inside.len() + 4].to_owned();
    let code = inside.trim_matches('-').trim();
    let after_name = code.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
    let (name, positional) = match &code[..code.len() - after_name.len()] {
        _ if close == "}}" => (PRINT, vec![code.to_owned()]),
        "" => return None,
        name if STATEMENTS.contains(&name) => (STATEMENT, vec![name.to_owned()]),
        name => (name, words(after_name)),
    };
    Some(Call { name: name.to_owned(), positional, typed, offset: at, ..Call::default() })
}

/// Cuts a body into text and tags.
pub fn tokens(text: &str, body_start: usize) -> Vec<Token<'_>> {
    let code = Code::fenced_or_inline(&text[body_start..]);
    let mut tokens = Vec::new();
    let mut done = body_start;
    let mut unclosed = HashSet::default();
    let comments = TemplateComments::in_body(text, body_start);
    for (at, _) in text.match_indices('{') {
        if let Some(end) = comments.end_from(at).filter(|_| at >= done) {
            tokens.push(Token::Text(text[done..at].into()));
            done = end;
            continue;
        }
        let Some(call) = (at >= done && !code.holds(at - body_start)).then(|| call_at(text, at)).flatten() else {
            continue;
        };
        tokens.push(Token::Text(text[done..at].into()));
        done = at + call.typed.len();
        let end_name = format!("end{}", if call.name == STATEMENT { &call.positional[0] } else { &call.name });
        let later = || text[done..].match_indices("{%").map(|(at, _)| done + at);
        let is_end = |at: &usize| text[at + 2..].trim_start_matches(['-', ' ']).starts_with(&end_name);
        if VERBATIM.contains(&&*call.name) && !unclosed.contains(&call.name) {
            if let Some(end) =
                later().filter(is_end).filter_map(|at| call_at(text, at)).find(|end| end.name == end_name)
            {
                let inner = Token::Text(text[done..end.offset].into());
                done = end.offset + end.typed.len();
                tokens.extend([Token::Open(call, end_name), inner, Token::Close(end)]);
                continue;
            }
            unclosed.insert(call.name.clone());
        }
        tokens.push(if call.name.starts_with("end") { Token::Close(call) } else { Token::Open(call, end_name) });
    }
    tokens.push(Token::Text(text[done..].into()));
    tokens
}
