//! Whether a site's own shortcodes took their inner text for code or for Markdown, going by their templates.

use crate::import::body::known_language;
use crate::import::shortcodes::{Call, Replacement, ShortcodeTemplates};

/// None unless the call's template shows `code` as such.
pub fn as_code(templates: &ShortcodeTemplates, call: &Call, code: &str) -> Option<Replacement> {
    let fixed = language_shown(&templates.get(&call.name)?.text)?;
    let language = fixed.or_else(|| call.argument(&["lang", "language"], 0)).unwrap_or_default();
    Some(Replacement::Code { info: known_language(&language).to_owned(), code: code.to_owned() })
}

/// Whether Hugo read the call's inner text as Markdown.
pub fn has_markdown(templates: &ShortcodeTemplates, call: &Call) -> bool {
    match templates.get(&call.name) {
        Some(template) if reads_markdown(&template.text) => true,
        Some(template) => call.typed.starts_with("{{%") && language_shown(&template.text).is_none(),
        None => call.name == "details" || (call.typed.starts_with("{{%") && call.name != "highlight"),
    }
}

fn reads_markdown(template: &str) -> bool {
    template.contains("markdownify") || template.contains("RenderString")
}

/// None unless the template highlights, and reads no Markdown in its inner text.
fn language_shown(template: &str) -> Option<Option<String>> {
    if !template.contains(".Inner") || reads_markdown(template) {
        return None;
    }
    let mut actions = template.split("{{").skip(1).filter_map(|rest| Some(rest.split_once("}}")?.0));
    let is_highlight = |word: &str| matches!(word, "highlight" | "transform.Highlight");
    let action = actions.find(|action| action.split([' ', '(', '\n']).any(is_highlight))?;
    let mut quoted = action.split('"').skip(1).step_by(2);
    Some(quoted.find(|word| known_language(word) == *word).map(str::to_owned))
}
