//! The phrases for `t`: a file for each language, over the theme's, over the default look's own words.

use super::loaded::Content;
use super::typed_header::place_of;
use crate::diagnostic::{Diagnostic, Origin, Result};
use crate::formats::{Data, DataMap, parse_yaml};
use crate::locale::{LanguageCode, PLURAL_FORMS};
use crate::source::{SourceFile, extension, parent, stem};

pub const STRINGS_DIR: &str = "strings";

macro_rules! embed {
    ($($code:literal),*) => {
        [$(($code, include_str!(concat!("../../templates-default/strings/", $code, ".yml")))),*]
    };
}

const BUILT_IN: [(&str, &str); 18] = embed![
    "en", "ar", "de", "es", "fr", "hi", "id", "it", "ja", "ko", "nl", "pl", "pt", "ru", "th", "tr", "zh", "zh-Hant"
];

/// Whether the default look has this key, and so has English for it.
pub fn is_built_in_phrase(key: &str) -> bool {
    BUILT_IN[0].1.lines().any(|line| line.split_once(':').is_some_and(|(own, _)| own == key))
}

fn is_plural(forms: &DataMap) -> bool {
    !forms.is_empty() && forms.keys().all(|form| PLURAL_FORMS.contains(&&**form) || form.parse::<u64>().is_ok())
}

/// Nested keys are joined with dots. Each value is text, or a map of plural forms.
fn flatten(prefix: &str, keys: &DataMap, phrases: &mut DataMap) -> Result<(), (String, Diagnostic)> {
    for (own, value) in keys {
        let key = [prefix, own].concat();
        let wrong =
            |what: &str, help: &str| Err((own.to_string(), Diagnostic::new(format!("`{key}` {what}")).help(help)));
        match value {
            Data::None => {}
            Data::List(_) => return wrong("is a list", "write text, in quotes if it starts with a bracket"),
            // YAML reads a phrase that is only a gap, like {name}, as a map.
            Data::Map(inner) if inner.len() == 1 && inner[0].is_none() => {
                return wrong("is a map of nothing", "put text that starts with a brace in quotes");
            }
            Data::Map(inner) if !is_plural(inner) => flatten(&format!("{key}."), inner, phrases)?,
            Data::Map(forms) if forms.values().any(|form| form.to_text().is_none()) => {
                return wrong("has a plural form that is not text", "put text that starts with a brace in quotes");
            }
            // Numbers may be plural forms, or keys as in `errors.404`.
            Data::Map(numbered) if numbered.keys().all(|form| form.parse::<u64>().is_ok()) => {
                phrases.entry(key.as_str().into()).or_insert_with(|| value.clone());
                flatten(&format!("{key}."), numbered, phrases)?;
            }
            _ => _ = phrases.entry(key.into()).or_insert_with(|| value.clone()),
        }
    }
    Ok(())
}

fn add_file(content: &Content, file: &SourceFile, phrases: &mut DataMap) -> Result<()> {
    let data = content.data_in(file)?;
    let Some(keys) = data.as_map() else {
        let fault = Diagnostic::new(format!("a strings file must be a map, not {}", data.kind()));
        return if data.is_none() { Ok(()) } else { Err(fault.in_file(file.path.shown()).help("write `key: text`")) };
    };
    flatten("", keys, phrases).map_err(|(key, fault)| fault.at(place_of(&content.source, &file.path, &key)))
}

fn strings_files<'a>(content: &'a Content, folder: &'a str) -> impl Iterator<Item = &'a SourceFile> {
    let is_read = move |file: &&SourceFile| {
        parent(&file.path) == folder && matches!(&*extension(&file.path), "yml" | "yaml" | "toml" | "json")
    };
    content.source.under(folder).iter().filter(is_read)
}

/// All the phrases of a language. `pt-BR` takes those of `pt` too.
pub fn phrases_of(content: &Content, language: &LanguageCode) -> Result<DataMap> {
    let codes = language.with_wider();
    let of_theme = content.config.text("theme").map(|theme| format!("themes/{theme}/{STRINGS_DIR}"));
    let mut phrases = DataMap::default();
    for folder in [STRINGS_DIR].into_iter().chain(of_theme.as_deref()) {
        for code in &codes {
            for file in strings_files(content, folder).filter(|file| code.is(stem(&file.path))) {
                add_file(content, file, &mut phrases)?;
            }
        }
    }
    if let Some((_, text)) = codes.iter().find_map(|code| BUILT_IN.iter().find(|(own, _)| code.is(own))) {
        for (key, value) in parse_yaml(Origin { file: "", text }, 0..text.len())?.into_map() {
            phrases.entry(key).or_insert(value);
        }
    }
    Ok(phrases)
}
