//! Another program that makes an output or draws a fence, and all that it may read.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::diagnostic::{Diagnostic, Origin, Result, did_you_mean};
use crate::formats::Data;
use crate::source::join;

/// What a route or the config says of it.
#[derive(Clone, Default, Hash, Serialize, Deserialize)]
pub struct Command {
    /// The program and its arguments.
    pub words: Vec<String>,
    /// Patterns for the files under `_src` that it is given.
    pub inputs: Vec<String>,
    /// The file that it writes its result to, in place of stdout.
    pub output: Option<String>,
}

impl Command {
    pub const KEYS: [&str; 3] = ["command", "inputs", "output"];

    /// Sets one of `KEYS`. `words` is none if its value is neither text nor a list of texts.
    pub fn set(&mut self, key: &str, words: Option<Vec<String>>) -> Result<()> {
        let wrong = |expected: &str, example: &str| {
            Diagnostic::new(format!("`{key}` must be {expected}")).help(format!("write {key}: {example}"))
        };
        match (key, words) {
            ("command", Some(words)) if !words.is_empty() => self.words = words,
            ("command", _) => return Err(wrong("a program and its arguments", r#"["dot", "-Tsvg"]"#)),
            ("inputs", words) => self.inputs = words.ok_or_else(|| wrong("a list of patterns", r#"["js/**"]"#))?,
            ("output", words) => {
                let path = words.filter(|words| words.len() == 1).and_then(|words| join("", &words[0]));
                self.output = Some(path.ok_or_else(|| wrong("a path inside the command's folder", r#""out.css""#))?);
            }
            _ => {
                return Err(Diagnostic::new(format!("a command has no key `{key}`"))
                    .maybe_help(did_you_mean(key, Self::KEYS))
                    .help(format!("the keys are {}", Self::KEYS.join(", "))));
            }
        }
        Ok(())
    }
}

/// Checks the config's `fences`, and gives the command for each language.
pub fn fences(section: Option<&Data>, origin: Origin) -> Result<BTreeMap<String, Arc<Command>>> {
    let wrong = |key: &str| {
        let fault = Diagnostic::new("`fences` must give a command for each language");
        fault.at(origin.key(key)).help("write `dot: { command: [dot, -Tsvg] }` under it")
    };
    let Some(section) = section.filter(|section| !section.is_none()) else { return Ok(BTreeMap::new()) };
    let mut all = BTreeMap::new();
    for (language, keys) in section.as_map().ok_or_else(|| wrong("fences"))?.iter() {
        let mut command = Command::default();
        for (key, value) in keys.as_map().filter(|keys| !keys.is_empty()).ok_or_else(|| wrong(language))?.iter() {
            let words = value.items().iter().map(|word| Some(word.to_text()?.into_owned())).collect();
            command.set(key, words).map_err(|fault| fault.at(origin.key_in("fences", language)))?;
        }
        if command.words.is_empty() {
            return Err(wrong(language));
        }
        all.insert(language.to_lowercase(), command.into());
    }
    Ok(all)
}
