//! A body that is a template in one of Jinja's relatives: Nunjucks in Hexo, and Tera since Zola 0.23.

use super::call::{Call, Replacement, braced_at};
use super::pairing::{Found, Token};
use super::writer::Writer;
use crate::digest::HashSet;
use crate::import::findings::Concern;
use crate::import::reading::re;

/// What they enclose is not read.
const VERBATIM: [&str; 4] = ["raw", "verbatim", "codeblock", "code"];
/// The language's own, which are not translated.
const STATEMENTS: [&str; 10] =
    ["if", "elif", "else", "for", "set", "set_global", "include", "import", "macro", "extends"];

/// The names of the calls that stand for `{{ … }}`, and for one of those statements.
const PRINT: &str = "{{";
const STATEMENT: &str = "{%";

/// A tag's words, as Hexo parts them. Quotes around a word go.
fn words(text: &str) -> Vec<String> {
    let words = re!(r#""([^"]*)"|'([^']*)'|(\S+)"#).captures_iter(text).map(|word| word.extract());
    words.map(|(_, [word])| word.to_owned()).collect()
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

/// The tag at `at`; with its text and its end, if it is verbatim. `unclosed` are those that are known to lack an end.
pub fn tag_at<'a>(text: &'a str, at: usize, unclosed: &mut HashSet<String>) -> Option<Found<'a>> {
    let call = call_at(text, at)?;
    let after = at + call.typed.len();
    let end_name = format!("end{}", if call.name == STATEMENT { &call.positional[0] } else { &call.name });
    if VERBATIM.contains(&&*call.name) && !unclosed.contains(&call.name) {
        let later = text[after..].match_indices("{%").map(|(at, _)| after + at);
        let is_end = |at: &usize| text[at + 2..].trim_start_matches(['-', ' ']).starts_with(&end_name);
        if let Some(end) = later.filter(is_end).filter_map(|at| call_at(text, at)).find(|end| end.name == end_name) {
            let (inner, after) = (Token::Text(text[after..end.offset].into()), end.offset + end.typed.len());
            return Some((vec![Token::Open(call, end_name), inner, Token::Close(end)], after));
        }
        unclosed.insert(call.name.clone());
    }
    Some((vec![if call.name.starts_with("end") { Token::Close(call) } else { Token::Open(call, end_name) }], after))
}

/// What an expression or a statement becomes; none for any other tag. `variable` looks up a name like `page.title`.
pub fn evaluated(call: &Call, writer: &mut Writer, variable: impl Fn(&str) -> Option<String>) -> Option<Replacement> {
    if call.name == STATEMENT {
        // As text it would show every branch.
        writer.findings.add(Concern::WithheldText, writer.original.at(call.offset), "a statement that is not run");
        return Some(Replacement::Inline(String::new()));
    }
    let code = call.positional.first().filter(|_| call.name == PRINT)?;
    let literal = ['"', '\''].into_iter().find_map(|quote| code.strip_prefix(quote)?.strip_suffix(quote));
    let value = literal.map(str::to_owned).or_else(|| variable(code));
    // Without spaces it is more likely TeX.
    if value.is_none() && call.typed.starts_with("{{ ") {
        writer.findings.add(Concern::Leftover, writer.original.at(call.offset), "");
    }
    Some(Replacement::Inline(value.unwrap_or_else(|| call.typed.clone())))
}
