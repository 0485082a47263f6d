//! `t`: a phrase in the page's language.

use super::fields::key_text;
use super::files::near_name;
use super::languages::{code_of, given_language};
use crate::content::{LanguageId, STRINGS_DIR, is_built_in_phrase};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::Name;
use crate::formats::escape;
use crate::locale::{LanguageCode, PhrasePart, pieces, plural_form};
use crate::query::question::{self, Names};
use crate::query::reader::Reader;
use crate::query::value::{Map, Value};
use crate::source::SOURCE_DIR;

fn file_of(language: &LanguageCode) -> String {
    format!("{SOURCE_DIR}/{STRINGS_DIR}/{language}.yml")
}

fn ask(reader: &Reader, language: &LanguageCode, key: &str) -> Result<Option<Value>> {
    reader.ask(question::Phrase(Box::new((language.clone(), Name::new(key)))))
}

/// With the language that it was found in.
fn find(reader: &Reader, language: LanguageCode, key: &str) -> Result<(Value, LanguageCode)> {
    if let Some(found) = ask(reader, &language, key)? {
        return Ok((found, language));
    }
    let stand_in =
        if is_built_in_phrase(key) { LanguageCode::english() } else { code_of(reader, LanguageId::DEFAULT)? };
    let Some(found) = ask(reader, &stand_in, key)? else {
        return Err(Diagnostic::new(format!("there is no phrase `{key}`"))
            .maybe_help(near_name(reader, Names::Phrases, key))
            .help(format!("add it to {}", file_of(&stand_in))));
    };
    if !is_built_in_phrase(key) {
        let warning = Diagnostic::new(format!("the phrase `{key}` is missing, so that of `{stand_in}` is shown"));
        reader.warn(warning.in_file(file_of(&language)).help("add it to this file"));
    }
    Ok((found, stand_in))
}

fn choose_form<'f>(forms: &'f Map, language: &LanguageCode, key: &str, count: Option<&Value>) -> Result<&'f Value> {
    let count = count.and_then(Value::to_text).unwrap_or_default();
    let form = plural_form(language, &count).ok_or_else(|| {
        Diagnostic::new(format!("the phrase `{key}` has plural forms, and needs a number to choose one"))
            .help(format!("write t(\"{key}\", count=n)"))
    })?;
    [&*count, form, "other"].into_iter().find_map(|form| forms.get(form)).ok_or_else(|| {
        Diagnostic::new(format!("the phrase `{key}` has no form for {count}"))
            .help(format!("give it `{form}` in {}", file_of(language)))
    })
}

fn unfilled(key: &str, gap: &str, arguments: &Map, language: &LanguageCode) -> Diagnostic {
    let given: Vec<_> = arguments.keys().map(|name| format!("{{{name}}}")).collect();
    Diagnostic::new(format!("the phrase `{key}` has a gap for `{gap}`, which is not given"))
        .maybe_help((!given.is_empty()).then(|| format!("it can use {}", given.join(", "))))
        .help(format!("correct {}, or write t(\"{key}\", {gap}=…)", file_of(language)))
}

/// The phrase is text. If an argument is HTML, so is the result, with all else in it escaped.
pub fn translate(reader: &Reader, key: &str, arguments: &Map) -> Result<Value> {
    let (found, language) = find(reader, given_language(reader, arguments.get("lang"))?, key)?;
    let phrase = match &found {
        Value::Map(forms) => choose_form(forms, &language, key, arguments.get("count"))?,
        single => single,
    };
    if arguments.is_empty() && matches!(phrase, Value::Text(text) if !text.contains('{')) {
        return Ok(phrase.clone());
    }
    let is_html = arguments.values().any(|argument| matches!(argument, Value::Html(_)));
    let as_text = |text: &str| if is_html { escape(text) } else { text.to_owned() };
    let mut filled = String::new();
    for piece in pieces(&phrase.to_text().unwrap_or_default()) {
        filled += &match piece {
            PhrasePart::Text(text) => as_text(text),
            PhrasePart::Gap(name) => match arguments.get(name) {
                Some(Value::Html(html)) => html.to_string(),
                Some(other) => as_text(&key_text(reader, other)?.unwrap_or_default()),
                None => {
                    return Err(unfilled(key, name, arguments, &language));
                }
            },
        };
    }
    Ok(if is_html { Value::Html(filled.into()) } else { filled.into() })
}
