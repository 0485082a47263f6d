//! Hugo's shortcodes in a body.

use super::code_shortcodes::{as_code, has_markdown};
use super::raw_html::SafeText;
use super::targets::Targets;
use super::tokens::tokens;
use crate::content::{is_external, split_suffix};
use crate::formats::{DataMap, escape};
use crate::import::findings::Concern;
use crate::import::keys::Keys;
use crate::import::shortcodes::{Call, Replacement, ShortcodeTemplates, Writer, code_info, translate};

/// What the shortcodes in one page can refer to.
pub struct Shortcodes<'a> {
    pub targets: &'a Targets,
    pub templates: &'a ShortcodeTemplates,
    /// Whether HTML in the body was left out.
    pub omits_html: bool,
    pub header: &'a DataMap,
    pub settings: &'a DataMap,
    pub folder: &'a str,
    pub language: usize,
    /// The page's own key and URL.
    pub own: (&'a str, &'a str),
}

impl Shortcodes<'_> {
    /// The page's body with each shortcode replaced.
    pub fn translate(&self, body_start: usize, writer: &mut Writer) -> String {
        let text = writer.original.text.clone();
        let safe = self.omits_html.then(|| SafeText::of(&text, body_start, |call| has_markdown(self.templates, call)));
        if let Some(offset) = safe.as_ref().and_then(|safe| safe.first_gap) {
            writer.findings.add(Concern::WithheldText, writer.original.at(offset), "all HTML, since `unsafe` is off");
        }
        let tokens = safe.as_ref().map_or_else(|| tokens(&text, body_start), |safe| safe.tokens(body_start));
        translate(tokens, writer, |call, inner, writer| self.built_in(call, inner, writer))
    }

    fn built_in(&self, call: &Call, inner: Option<&str>, writer: &mut Writer) -> Option<Replacement> {
        Some(match (&*call.name, inner) {
            _ if self.templates.hides(call, inner.is_some()) => writer.withhold(call),
            ("ref" | "relref", _) => Replacement::Inline(self.link(call, writer)),
            ("highlight", Some(code)) => highlighted(call, code),
            ("param", _) => {
                let key = call.argument(&[], 0)?;
                let value = self.header.text(&key).or_else(|| self.settings.text(&format!("params.{key}")));
                Replacement::Inline(escape(&value?))
            }
            ("details", Some(text)) if writer.is_markdown => {
                let summary = escape(&call.argument(&["summary", "title"], 0).unwrap_or_else(|| "Details".into()));
                let open = if call.named.is_on("open") { " open" } else { "" };
                Replacement::Block(format!("<details{open}><summary>{summary}</summary>\n\n{text}\n\n</details>"))
            }
            (name, _) if name.ends_with(".inline") => {
                writer.note(Concern::EmptyBlock, call);
                Replacement::Inline(String::new())
            }
            _ => as_code(self.templates, call, inner?)?,
        })
    }

    fn link(&self, call: &Call, writer: &mut Writer) -> String {
        let typed = call.argument(&["path"], 0).unwrap_or_default();
        let (path, suffix) = split_suffix(&typed);
        let named = call.named.text("lang").and_then(|key| self.targets.language_named(&key));
        let found = if path.is_empty() {
            Some(self.own)
        } else {
            self.targets.find(path, self.folder, named.unwrap_or(self.language))
        };
        match found.filter(|_| !is_external(&typed)) {
            Some(_) if path.is_empty() && !suffix.is_empty() => suffix.to_owned(),
            Some((key, url)) => writer.body.link(key, url) + suffix,
            None => {
                writer.findings.add(Concern::BrokenLink, writer.original.at(call.offset), &*typed);
                typed.replace(' ', "%20")
            }
        }
    }
}

fn highlighted(call: &Call, code: &str) -> Replacement {
    let language = call.positional.first().map_or("text", String::as_str);
    let typed = call.positional.get(1).map_or("", String::as_str);
    let pairs = typed.split(',').filter_map(|option| option.split_once('='));
    let options: DataMap = pairs.map(|(key, value)| (key.trim().into(), value.trim().into())).collect();
    if options.is_on("hl_inline") {
        return Replacement::Inline(format!(
            "<highlight {}>{}</highlight>",
            crate::import::body::known_language(language),
            code.trim()
        ));
    }
    let has_numbers = options.text("linenos").is_some_and(|value| value != "false");
    let first_number = has_numbers.then(|| options.number("linenostart").unwrap_or(1));
    let info = code_info(language, first_number, &options.text("hl_lines").unwrap_or_default(), "");
    Replacement::Code { info, code: code.to_owned() }
}
