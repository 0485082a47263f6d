//! Sends every comparison in a template through a filter of ours.
//!
//! Jinja orders values of two kinds by their kinds and has no hook for that, so `date > "2024-01-01"`
//! would always hold. Here it becomes `(none|__compare(date , ">", "2024-01-01") == true)`.

use std::ops::Range;

use minijinja::machinery::{self, Token};
use minijinja::syntax::SyntaxConfig;

use super::progress;
use super::store_rewriting::{Edit, store_checks};
use crate::markup::{Edited, jinja_tags};

pub const COMPARE_FILTER: &str = "__compare";

/// A template as Jinja is to compile it: with our comparisons, with the marks that tell how far it has run, and with a
/// check on all that a namespace is given.
pub fn rewritten(file: &str, source: Edited<'static>) -> Edited<'static> {
    let mut edits = [progress::marks(file, &source), comparison_edits(&source.text)].concat();
    let may_store = source.text.contains("set");
    // A syntax error is reported in the words that the user typed.
    if (edits.is_empty() && !may_store) || machinery::parse(&source.text, "", SyntaxConfig::default()).is_err() {
        return source;
    }
    edits.sort_by_key(|(range, _)| (range.start, range.end));
    let source = source.then(edits);
    let mut checks = if may_store { store_checks(&source.text) } else { return source };
    checks.sort_by_key(|(range, _)| (range.start, range.end));
    source.then(checks)
}

fn comparison_edits(source: &str) -> Vec<Edit> {
    let may_compare = |text: &str| text.contains(['<', '>', '=']) || text.contains("in");
    let mut edits = Vec::new();
    for tag in jinja_tags(source).filter(|tag| tag.is_code() && may_compare(tag.text)) {
        let mut reading = Reading { operands: vec![Operands::default()], ..Reading::default() };
        for (token, span) in machinery::tokenize(tag.text, false, SyntaxConfig::default()).map_while(Result::ok) {
            let start = tag.range.start;
            reading.take(&token, start + span.start_offset as usize..start + span.end_offset as usize);
        }
        edits.append(&mut reading.edits);
    }
    edits
}

/// The tokens since the last that binds more loosely than a comparison, within one pair of brackets.
#[derive(Default)]
struct Operands {
    start: Option<usize>,
    starts_with_number: bool,
    /// What is to stand in the place of each operator.
    operators: Vec<Edit>,
    /// The `in` of each `not in`, which goes.
    second_words: Vec<Edit>,
}

/// What the last token was.
#[derive(Clone, Copy, Default, PartialEq)]
enum After {
    #[default]
    Operator,
    Value,
    /// `{%`, so that a statement's name comes next.
    BlockStart,
    /// A dot or a bar, so that any word that comes next is a name.
    Selector,
    Is,
    /// The `not` of `not in`.
    Not,
}

#[derive(Default)]
struct Reading {
    /// From the outermost bracket.
    operands: Vec<Operands>,
    after: After,
    last_end: usize,
    /// Whether the `in` of a `for` is still to come.
    in_loop_target: bool,
    /// Whether words like `ignore` belong to the statement.
    has_keywords: bool,
    edits: Vec<Edit>,
}

impl Reading {
    fn take(&mut self, token: &Token, range: Range<usize>) {
        let end = range.end;
        self.after = match (token, self.after) {
            (Token::BlockStart, _) => After::BlockStart,
            (Token::VariableStart, _) => After::Operator,
            (Token::Ident(name), After::BlockStart) => {
                self.in_loop_target = *name == "for";
                self.has_keywords = matches!(*name, "for" | "include" | "import" | "from");
                After::Operator
            }
            (Token::Ident("not"), After::Is) => After::Is,
            (Token::Ident(_), After::Selector | After::Is) => After::Value,
            (Token::Ident("is"), After::Value) => After::Is,
            (Token::Ident("in"), _) if std::mem::take(&mut self.in_loop_target) => self.close(),
            (Token::Ident("in"), After::Value) => self.operator(range, "in"),
            (Token::Ident("not"), After::Value) => {
                self.operator(range, "not in");
                After::Not
            }
            (Token::Ident("in"), After::Not) => {
                if let Some(operands) = self.operands.last_mut() {
                    operands.second_words.push((range, String::new()));
                }
                After::Operator
            }
            (Token::Ident("not"), _) => self.close(),
            (Token::Ident("and" | "or" | "if" | "else"), After::Value) => self.close(),
            (Token::Ident("recursive" | "ignore" | "with" | "without" | "import" | "as"), After::Value)
                if self.has_keywords =>
            {
                self.close()
            }
            (Token::Comma | Token::Colon | Token::Assign | Token::BlockEnd | Token::VariableEnd, _) => self.close(),
            (Token::Eq, _) => self.operator(range, "=="),
            (Token::Ne, _) => self.operator(range, "!="),
            (Token::Lt, _) => self.operator(range, "<"),
            (Token::Lte, _) => self.operator(range, "<="),
            (Token::Gt, _) => self.operator(range, ">"),
            (Token::Gte, _) => self.operator(range, ">="),
            (Token::ParenOpen | Token::BracketOpen | Token::BraceOpen, _) => {
                self.extend(range.start);
                self.operands.push(Operands::default());
                After::Operator
            }
            (Token::ParenClose | Token::BracketClose | Token::BraceClose, _) => {
                self.close();
                self.operands.pop();
                After::Value
            }
            (Token::Dot | Token::Pipe, _) => After::Selector,
            (Token::Int(_) | Token::Int128(_) | Token::Float(_), _) => {
                if let Some(operands) = self.operands.last_mut() {
                    operands.starts_with_number |= operands.start.is_none();
                }
                self.extend(range.start);
                After::Value
            }
            (Token::Ident(_) | Token::Str(_) | Token::String(_), _) => {
                self.extend(range.start);
                After::Value
            }
            (Token::Minus, _) => {
                self.extend(range.start);
                After::Operator
            }
            _ => After::Operator,
        };
        self.last_end = end;
    }

    fn extend(&mut self, start: usize) {
        if let Some(operands) = self.operands.last_mut() {
            operands.start.get_or_insert(start);
        }
    }

    fn operator(&mut self, range: Range<usize>, operator: &str) -> After {
        if let Some(operands) = self.operands.last_mut() {
            operands.operators.push((range, format!(", \"{operator}\",")));
        }
        After::Operator
    }

    fn close(&mut self) -> After {
        let Operands { start, starts_with_number, mut operators, mut second_words } =
            self.operands.last_mut().map(std::mem::take).unwrap_or_default();
        // `0 < n < 10 // n` is about no date, and must stop at the first link that fails.
        let is_chain_of_numbers = starts_with_number && operators.len() > 1;
        if let Some(start) = start.filter(|_| !operators.is_empty() && !is_chain_of_numbers) {
            self.edits.append(&mut operators);
            self.edits.append(&mut second_words);
            self.edits.push((start..start, format!("(none|{COMPARE_FILTER}(")));
            // Jinja's own `==` then names an operand that is undefined.
            self.edits.push((self.last_end..self.last_end, ") == true)".to_owned()));
        }
        After::Operator
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_comparison_goes_through_the_filter_and_all_else_stays() {
        let rewritten = |source| rewritten("", Edited::unchanged(source)).text;
        assert_eq!(rewritten("{{ a > b }}"), r#"{{ (none|__compare(a , ">", b) == true) }}"#);
        for same in ["a > b", "{% for a in b %}{% endfor %}", "{{ 0 < n < 9 }}", "{{ a > }}", "{% set a = b.c %}"] {
            assert_eq!(rewritten(same), same);
        }
    }
}
