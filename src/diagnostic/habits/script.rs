//! Finds the hint for an error in Rhai.

use std::sync::LazyLock;

use super::code::in_statements;
use super::script_tables::{FOREIGN_FUNCTIONS, FOREIGN_MEMBERS, FOREIGN_WORDS, INTERPOLATION, SHAPES};
use super::table::{CompiledShapes, hint_for_name, name_after};

/// A hint if the error `message` on this `line` of Rhai comes from another language's syntax.
pub fn in_script(line: &str, message: &str) -> Option<String> {
    static COMPILED: LazyLock<CompiledShapes> = LazyLock::new(|| CompiledShapes::new(SHAPES));
    let code = in_statements(line);
    let hint =
        COMPILED.hint(&code, message).or_else(|| for_name(&code, message)).or_else(|| for_interpolation(line, message));
    hint.map(str::to_owned)
}

fn for_name(code: &str, message: &str) -> Option<&'static str> {
    let first_of = |starts: &[&str]| starts.iter().find_map(|start| name_after(message, start));
    if let Some(word) = first_of(&["there is no variable `", "invalid Rhai: '"]) {
        return hint_for_name(FOREIGN_WORDS, word);
    }
    // The fault is then in what gave no value.
    if message.ends_with("for type '()'") {
        return None;
    }
    let name = first_of(&["there is no function ", "Unknown property '", "a list of posts has no field `"])?;
    let is_member = code.contains(&format!(".{name}"));
    hint_for_name(if is_member { FOREIGN_MEMBERS } else { FOREIGN_FUNCTIONS }, name)
}

/// `"#{x}"` is good Rhai, and fails only where the text is used: in a URL pattern, `{x}` is a field.
fn for_interpolation(line: &str, message: &str) -> Option<&'static str> {
    let is_blamed = |text: &str, opening: &str| {
        let name = text.split_once(opening).and_then(|(_, rest)| rest.split_once('}')).map(|(name, _)| name);
        name.is_some_and(|name| {
            message.contains(&format!("{opening}{name}}}")) || message.starts_with(&format!("<{name}> has no value"))
        })
    };
    let mut quoted_texts = line.split('"').skip(1).step_by(2);
    quoted_texts.any(|text| is_blamed(text, "#{") || is_blamed(text, "${")).then_some(INTERPOLATION)
}
