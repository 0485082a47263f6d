//! `renderers` in the config: the content types that a site defines.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::diagnostic::{Diagnostic, Origin, Result};
use crate::formats::Data;

/// A content type that the site defines.
#[derive(Hash)]
pub struct CustomType {
    pub converter: Converter,
    pub layout: Option<String>,
}

/// What turns a body into HTML.
#[derive(Hash)]
pub enum Converter {
    /// A Rhai function's name.
    Function(String),
    /// A program and its arguments.
    Command(Vec<String>),
}

/// Checks the config's `renderers`, and gives each by the name of its content type.
pub fn renderers(section: Option<&Data>, origin: Origin) -> Result<BTreeMap<String, Arc<CustomType>>> {
    let wrong = |key: &str, message: String| {
        let help =
            "write `NAME: { function: my_function }` or `NAME: { command: [program, argument] }`; `layout` is optional";
        Diagnostic::new(message).at(origin.key(key)).help(help)
    };
    let Some(section) = section.filter(|section| !section.is_none()) else { return Ok(BTreeMap::new()) };
    let section = section.as_map().ok_or_else(|| wrong("renderers", "`renderers` must be a map".into()))?;
    let renderer = |(name, value): (&Arc<str>, &Data)| {
        let keys = value.as_map().ok_or_else(|| wrong(name, format!("the renderer `{name}` must be a map")))?;
        if let Some(key) = keys.keys().find(|key| !["function", "command", "layout"].contains(&&***key)) {
            return Err(wrong(name, format!("the renderer `{name}` has the unknown key `{key}`")));
        }
        let text = |key: &str| keys.get(key).and_then(Data::as_str).map(str::to_owned);
        let words = keys.get("command").map_or(&[][..], Data::items).iter();
        let command: Option<Vec<_>> = words.map(|word| Some(word.to_text()?.into_owned())).collect();
        let command =
            command.ok_or_else(|| wrong(name, format!("each word of the command of `{name}` must be text")))?;
        if text("function").is_some() != command.is_empty() {
            return Err(wrong(name, format!("the renderer `{name}` needs either `function` or `command`")));
        }
        let converter = text("function").map_or(Converter::Command(command), Converter::Function);
        Ok((name.to_lowercase(), Arc::new(CustomType { converter, layout: text("layout") })))
    };
    section.iter().map(renderer).collect()
}
