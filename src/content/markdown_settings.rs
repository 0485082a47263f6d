//! The section `markdown` of the config or of a header.

use crate::diagnostic::{Diagnostic, Origin, Result, did_you_mean};
use crate::formats::{Data, DataMap};
use crate::markup::{Macros, MarkdownOptions};

/// Each key of a section with its value, whether it stands under the section or is written with a dot.
pub fn section<'a>(keys: &'a DataMap, name: &'a str) -> impl Iterator<Item = (&'a str, &'a Data)> {
    let dotted = keys.iter().filter_map(move |(key, value)| Some((key.strip_prefix(name)?.strip_prefix('.')?, value)));
    let inside = keys.get(name).and_then(Data::as_map).into_iter().flat_map(|map| map.iter());
    dotted.chain(inside.map(|(key, value)| (&**key, value))).filter(|(_, value)| !value.is_none())
}

/// Sets the options that `keys` give. Returns what is wrong with the others, each with its key.
pub fn apply<'a>(options: &mut MarkdownOptions, keys: &'a DataMap) -> Vec<(&'a str, Diagnostic)> {
    let mut faults = Vec::new();
    for (name, value) in section(keys, "markdown") {
        let result = match MarkdownOptions::NAMES.contains(&name) {
            true => options.set(name, value),
            false => Err(Diagnostic::new(format!("`{name}` is no option under `markdown` here"))
                .maybe_help(did_you_mean(name, MarkdownOptions::NAMES.iter().chain(&["macros"])))
                .help(format!("the options are {}; config.yml can add macros", MarkdownOptions::NAMES.join(", ")))),
        };
        faults.extend(result.err().map(|fault| (name, fault)));
    }
    faults
}

/// What `markdown` in the config says.
pub struct MarkdownSettings {
    pub options: MarkdownOptions,
    /// Each name with its TeX.
    pub macros: Vec<(String, String)>,
}

impl MarkdownSettings {
    /// Checks the config's `markdown`, and fills in the usual options.
    pub fn read(keys: &DataMap, origin: Origin) -> Result<Self> {
        let mut options = MarkdownOptions::USUAL;
        let mut macros = Vec::new();
        let mut faults = apply(&mut options, keys);
        faults.retain(|(name, _)| *name != "macros");
        for (_, given) in section(keys, "markdown").filter(|(name, _)| *name == "macros") {
            match macros_in(given) {
                Some(found) => macros = found,
                None => faults.push((
                    "macros",
                    Diagnostic::new("`macros` must give text for each name")
                        .help(r"write a line like RR: '\mathbb{R}'"),
                )),
            }
        }
        match faults.into_iter().next() {
            Some((name, fault)) => Err(fault.at(origin.key_in("markdown", name))),
            None => Ok(Self { options, macros }),
        }
    }

    /// The config's TeX macros, ready to be expanded.
    pub fn macros(&self) -> Macros {
        let mut macros = Macros::default();
        self.macros.iter().for_each(|(name, body)| macros.define(name, body));
        macros
    }
}

/// As for MathJax, a definition may be a list that also gives the count of its arguments.
fn macros_in(given: &Data) -> Option<Vec<(String, String)>> {
    given
        .as_map()?
        .iter()
        .map(|(name, body)| Some((name.to_string(), body.items().first()?.to_text()?.into_owned())))
        .collect()
}
