//! What follows the name of a component, or the language of a fence: `key="value"` and plain words.

use crate::formats::Data;

/// Each key with its value, in the order in which they were typed.
pub type Arguments = Vec<(String, Data)>;

/// A value without quotes may be a number or a switch.
fn unquoted(word: &str) -> Data {
    match (word, word.parse::<i64>()) {
        ("true" | "false", _) => Data::Bool(word == "true"),
        (_, Ok(number)) if number.to_string() == word => Data::Int(number),
        _ => word.into(),
    }
}

/// The value that `text` starts with, and what follows it. None if its quote is never closed.
fn value_at(text: &str) -> Option<(Data, &str)> {
    let closing = match text.chars().next() {
        Some(quote @ ('"' | '\'')) => quote,
        Some('“') => '”',
        _ => {
            let (word, rest) = text.split_at(text.find([' ', '\t', '}']).unwrap_or(text.len()));
            return Some((unquoted(word.trim_end_matches(',')), rest));
        }
    };
    let mut value = String::new();
    let mut letters = text.char_indices().skip(1).peekable();
    while let Some((at, letter)) = letters.next() {
        if letter == closing {
            return Some((value.into(), &text[at + letter.len_utf8()..]));
        }
        let escaped = letters.next_if(|(_, next)| letter == '\\' && *next == closing);
        value.push(escaped.map_or(letter, |(_, quote)| quote));
    }
    None
}

/// The arguments in a line that are quoted or whose keys are taken, and the rest of it.
/// Fails with the key whose quote is never closed.
pub fn split_arguments(line: &str, is_taken: impl Fn(&str) -> bool) -> Result<(Arguments, String), &str> {
    let is_in_key = |c: char| c.is_alphanumeric() || matches!(c, '_' | '-');
    let (mut arguments, mut words) = (Vec::new(), String::new());
    let mut rest = line;
    while let Some((before, after)) = rest.split_once('=') {
        let lead = before.trim_end_matches(is_in_key);
        let key = &before[lead.len()..];
        let starts_word = if lead.is_empty() { words.is_empty() } else { lead.ends_with([' ', '\t', ',', '{']) };
        let is_in_code = (words.matches('`').count() + lead.matches('`').count()) % 2 == 1;
        if key.starts_with(char::is_alphabetic)
            && starts_word
            && !is_in_code
            && (is_taken(key) || after.starts_with(['"', '\'', '“']))
        {
            let (value, later) = value_at(after).ok_or(key)?;
            arguments.push((key.to_owned(), value));
            let is_braced = lead.ends_with('{') || later.trim() == "}";
            words.push_str(lead.trim_end_matches([' ', ',', '{']));
            rest = if is_braced { later.trim_end().trim_end_matches('}') } else { later };
        } else {
            words.push_str(&rest[..=before.len()]);
            rest = after;
        }
    }
    Ok((arguments, (words + rest).trim().to_owned()))
}

/// What follows a fence's language. A plain word is a switch that is on.
pub fn fence_options(info: &str) -> Arguments {
    let (mut options, words) = split_arguments(info, |_| true).unwrap_or_default();
    let words = words.split([' ', '\t', ',', '{', '}']).skip(1).filter(|word| word.starts_with(char::is_alphabetic));
    options.extend(words.map(|word| (word.to_owned(), Data::Bool(true))));
    options
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(arguments: &Arguments) -> String {
        let one = |(key, value): &(String, Data)| format!("{key}:{}:{};", value.kind(), value.to_text().unwrap());
        arguments.iter().map(one).collect()
    }

    #[test]
    fn arguments_are_told_from_words() {
        for (line, arguments, words) in [
            (r#"a="b c" d='e"' n=2 z=007"#, "a:text:b c;d:text:e\";n:a number:2;z:text:007;", ""),
            (r#"{a="say \"hi\"", b=“x y”}"#, "a:text:say \"hi\";b:text:x y;", ""),
            ("Mind the gap a=b here", "a:text:b;", "Mind the gap here"),
            ("When a = b, `set x=1` [c](d?e=f)", "", "When a = b, `set x=1` [c](d?e=f)"),
        ] {
            let (found, rest) = split_arguments(line, |_| true).unwrap();
            assert_eq!((&*shown(&found), &*rest), (arguments, words), "{line}");
        }
        assert_eq!(split_arguments("a=1 b=\"c", |_| true).err(), Some("b"));
    }

    #[test]
    fn a_fences_words_are_switches() {
        let options = fence_options("rust,ignore title=\"a b\" wide");
        assert_eq!(Vec::from_iter(options.iter().map(|(key, _)| &**key)), ["title", "ignore", "wide"]);
    }
}
