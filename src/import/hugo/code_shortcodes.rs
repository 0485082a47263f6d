//! A site's own shortcodes that show their inner text as code, going by their templates.

use crate::diagnostic::Result;
use crate::digest::HashMap;
use crate::import::body::known_language;
use crate::import::findings::Findings;
use crate::import::names::without_extension;
use crate::import::old_site::OldSite;
use crate::import::shortcodes::{Call, Replacement};

/// By name, each with its language if the template fixes that.
pub struct CodeShortcodes(HashMap<String, Option<String>>);

impl CodeShortcodes {
    /// `themes` are their folders. The site's own templates come first.
    pub fn read(site: &OldSite, themes: &[String]) -> Result<Self> {
        // What is wrong with these files is reported when they are set aside.
        let unreported = &mut Findings::default();
        let mut templates = HashMap::default();
        for top in [String::new()].into_iter().chain(themes.iter().map(|theme| format!("{theme}/"))) {
            for folder in ["shortcodes", "_shortcodes"] {
                for file in site.files_under(&format!("{top}layouts/{folder}"), unreported)? {
                    let text = file.read(None, unreported).unwrap_or_default().text;
                    templates.entry(without_extension(&file.path)).or_insert(text);
                }
            }
        }
        let shown = templates.into_iter().filter_map(|(name, text)| Some((name, language_shown(&text)?)));
        Ok(Self(shown.collect()))
    }

    pub fn translate(&self, call: &Call, code: &str) -> Option<Replacement> {
        let language = self.0.get(&call.name)?.clone().or_else(|| call.argument(&["lang", "language"], 0));
        Some(Replacement::Code {
            info: known_language(&language.unwrap_or_default()).to_owned(),
            code: code.to_owned(),
        })
    }
}

/// None unless the template highlights, and reads no Markdown in its inner text.
fn language_shown(template: &str) -> Option<Option<String>> {
    if !template.contains(".Inner") || template.contains("markdownify") || template.contains("RenderString") {
        return None;
    }
    let mut actions = template.split("{{").skip(1).filter_map(|rest| Some(rest.split_once("}}")?.0));
    let is_highlight = |word: &str| matches!(word, "highlight" | "transform.Highlight");
    let action = actions.find(|action| action.split([' ', '(', '\n']).any(is_highlight))?;
    let mut quoted = action.split('"').skip(1).step_by(2);
    Some(quoted.find(|word| known_language(word) == *word).map(str::to_owned))
}
