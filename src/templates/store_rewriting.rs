//! Sends all that a template stores in a namespace through a filter of ours.
//!
//! Jinja has no hook for `{% set ns.name = … %}`, so each such statement is rewritten:
//!
//! ```text
//! {% set ns.all = ns.all + [post] %}
//! {% set __terms = [(ns.all), ([post])] %}{% set __held = ns.all %}{% set ns.all = __terms[0] + __terms[1] %}
//!     {% set __held = __terms|__check_stored(__held) %}
//! ```

use std::ops::Range;

use minijinja::machinery::{self, Token};
use minijinja::syntax::SyntaxConfig;

pub const CHECK_FILTER: &str = "__check_stored";

/// Text to put in the place of a range of the source.
pub type Edit = (Range<usize>, String);

/// A token, and where it stands in the source.
type Placed<'a> = (Token<'a>, Range<usize>);

/// The edits that add a check to each statement that stores something in a namespace. They hold if the source parses.
pub fn store_checks(source: &str) -> Vec<Edit> {
    let mut edits = Vec::new();
    let mut statement = Vec::new();
    // For each `{% set %}` block that is open, its target if that needs a check.
    let mut open_blocks = Vec::new();
    for (token, span) in machinery::tokenize(source, false, SyntaxConfig::default()).map_while(Result::ok) {
        match token {
            Token::BlockStart => statement.clear(),
            Token::BlockEnd => match statement.as_slice() {
                [(Token::Ident("set"), _), rest @ ..] => edits.extend(edit_set(source, rest, &mut open_blocks)),
                [(Token::Ident("endset"), word)] => edits.extend(open_blocks.pop().flatten().map(|target: &str| {
                    let store = store_and_check(target, 1);
                    (word.end..word.end, format!(" %}}{{% set __terms = [__terms] {store}"))
                })),
                _ => {}
            },
            token => statement.push((token, span.start_offset as usize..span.end_offset as usize)),
        }
    }
    edits
}

/// `tokens` follow the word `set`.
fn edit_set<'s>(source: &'s str, tokens: &[Placed], open_blocks: &mut Vec<Option<&'s str>>) -> Vec<Edit> {
    let target_end = tokens.iter().position(|(token, _)| matches!(token, Token::Assign | Token::Pipe));
    let (target, rest) = tokens.split_at(target_end.unwrap_or(tokens.len()));
    let is_in_namespace = target.iter().any(|(token, _)| matches!(token, Token::Dot));
    let target = extent(target).filter(|_| is_in_namespace);
    let [(Token::Assign, _), value @ ..] = rest else {
        open_blocks.push(target.clone().map(|range| &source[range]));
        return target.map(|range| (range, "__terms".to_owned())).into_iter().collect();
    };
    let (Some(target), Some(whole)) = (target, extent(value)) else { return Vec::new() };
    let pluses = pluses_of_sum(value);
    let store = store_and_check(&source[target.clone()], pluses.len() + 1);
    let mut edits = vec![(target, "__terms".to_owned()), (whole.start..whole.start, "[(".to_owned())];
    edits.extend(pluses.into_iter().map(|plus| (plus, "), (".to_owned())));
    edits.push((whole.end..whole.end, format!(")] {store}")));
    edits
}

fn extent(tokens: &[Placed]) -> Option<Range<usize>> {
    Some(tokens.first()?.1.start..tokens.last()?.1.end)
}

/// Where each `+` stands, if the whole expression is a sum. Its terms are checked apart, so that adding to a long list
/// does not go through that list each time.
fn pluses_of_sum(tokens: &[Placed]) -> Vec<Range<usize>> {
    let mut depth = 0;
    let mut pluses = Vec::new();
    for (token, range) in tokens {
        match token {
            Token::ParenOpen | Token::BracketOpen | Token::BraceOpen => depth += 1,
            Token::ParenClose | Token::BracketClose | Token::BraceClose => depth -= 1,
            _ if depth > 0 => {}
            Token::Plus => pluses.push(range.clone()),
            Token::Ident("if" | "and" | "or" | "not" | "in" | "is") => return Vec::new(),
            Token::Ident(_) | Token::Dot | Token::Pipe => {}
            _ => return Vec::new(),
        }
    }
    pluses
}

/// Ends the tag that it is put in, and leaves its own last one for that tag's end to close.
fn store_and_check(target: &str, terms: usize) -> String {
    let sum = (0..terms).map(|at| format!("__terms[{at}]")).collect::<Vec<_>>().join(" + ");
    let held = if target.contains(',') { "none" } else { target };
    format!("%}}{{% set __held = {held} %}}{{% set {target} = {sum} %}}{{% set __held = __terms|{CHECK_FILTER}(__held)")
}
