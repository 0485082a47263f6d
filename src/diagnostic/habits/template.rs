//! Finds the hint for an error in Jinja.

use std::sync::LazyLock;

use onig::Regex;

use super::code::in_tags;
use super::table::{CompiledShapes, hint_for_name, name_after, pattern};
use super::template_tables::{
    ERB, FILTER_WITH_COLON, FOREIGN_FIELDS, FOREIGN_FILTERS, FOREIGN_METHODS, FOREIGN_STATEMENTS, FOREIGN_VARIABLES,
    SHAPES,
};

/// A hint if the error `message` on this `line` of Jinja comes from another language's syntax.
pub fn in_template(line: &str, message: &str) -> Option<String> {
    static COMPILED: LazyLock<CompiledShapes> = LazyLock::new(|| CompiledShapes::new(SHAPES));
    let code = in_tags(line);
    let hint = for_filter_with_colon(&code, message)
        .or_else(|| COMPILED.hint(&code, message))
        .or_else(|| for_name(message))
        .or_else(|| for_erb(line, message));
    hint.map(str::to_owned)
}

/// In `x | date: "%Y"` Jinja stops at the colon, but the name may be wrong too.
fn for_filter_with_colon(code: &str, message: &str) -> Option<&'static str> {
    static FILTER: LazyLock<Regex> = LazyLock::new(|| pattern(r"\|\s*(\w+)\s*:"));
    if !message.starts_with("syntax error: unexpected `:`") {
        return None;
    }
    let name = FILTER.captures(code)?.at(1)?;
    hint_for_name(FOREIGN_FILTERS, name).or(Some(FILTER_WITH_COLON))
}

fn for_name(message: &str) -> Option<&'static str> {
    if let Some(name) = name_after(message, "unknown statement ") {
        return hint_for_name(FOREIGN_STATEMENTS, name);
    }
    if let Some(name) = name_after(message, "unknown filter: filter ") {
        return hint_for_name(FOREIGN_FILTERS, name);
    }
    if let Some(path) = name_after(message, "undefined value: `") {
        return hint_for_name(FOREIGN_VARIABLES, path)
            .or_else(|| hint_for_name(FOREIGN_FIELDS, path.rsplit_once('.')?.1));
    }
    if message.starts_with("unknown method: undefined ") {
        return hint_for_name(FOREIGN_VARIABLES, name_after(message, "(`")?);
    }
    let method = name_after(message, "has no method named ").or_else(|| name_after(message, "has no method "))?;
    hint_for_name(FOREIGN_METHODS, method).or_else(|| hint_for_name(FOREIGN_FIELDS, method))
}

/// ERB is plain text to Jinja, so the only error that it causes is a variable that it did not set.
fn for_erb(line: &str, message: &str) -> Option<&'static str> {
    let name = name_after(message, "undefined value: `")?;
    let (_, rest) = line.split_once("<%")?;
    let (ruby, _) = rest.split_once("%>")?;
    ruby.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == name).then_some(ERB)
}
