//! The templates of a site's shortcodes, read far enough to tell whether readers got what a call was given.

use super::call::{Call, braced_at};
use crate::diagnostic::Result;
use crate::digest::HashMap;
use crate::import::findings::Findings;
use crate::import::hidden_text::comments_in;
use crate::import::names::without_extension;
use crate::import::old_site::OldSite;
use crate::import::reading::{Code, edited, re};

/// A condition with one of these depends on how or when the site was built.
const BUILD_FACTS: [&str; 12] = [
    "isserver",
    "isproduction",
    "isdevelopment",
    "environment",
    "getenv",
    "get_env",
    "draft",
    "site.params",
    "config.mode",
    "config.extra",
    "now.",
    "now(",
];

/// The language that the old site's templates are in.
#[derive(Clone, Copy, PartialEq)]
pub enum TemplateLanguage {
    Go,
    Tera,
}

/// A template's text, and what it prints of a call.
pub struct ShortcodeTemplate {
    pub text: String,
    prints_inner: bool,
    prints_anything: bool,
}

/// By name.
pub struct ShortcodeTemplates(HashMap<String, ShortcodeTemplate>);

impl ShortcodeTemplates {
    /// Of two with one name, that in the earlier folder counts.
    pub fn read(site: &OldSite, folders: &[String], language: TemplateLanguage) -> Result<Self> {
        // What is wrong with these files is reported when they are copied.
        let unreported = &mut Findings::default();
        let mut templates = HashMap::default();
        for folder in folders {
            for file in site.files_under(folder, unreported)? {
                let text = file.read(None).unwrap_or_default().text;
                templates
                    .entry(without_extension(&file.path))
                    .or_insert_with(|| ShortcodeTemplate::new(&text, language));
            }
        }
        Ok(Self(templates))
    }

    /// Adds the components that any Tera template in a folder defines. Returns whether there are any.
    pub fn add_components(&mut self, site: &OldSite, folder: &str) -> Result<bool> {
        let definition = re!(r"(?s)\{%-?\s*component\s+([\w.]+).*?%\}(.*?)\{%-?\s*endcomponent");
        let mut has_any = false;
        for file in site.files_under(folder, &mut Findings::default())? {
            let text = file.read(None).unwrap_or_default().text;
            for (_, [name, inside]) in definition.captures_iter(&text).map(|found| found.extract()) {
                self.0.entry(name.to_owned()).or_insert_with(|| ShortcodeTemplate::new(inside, TemplateLanguage::Tera));
                has_any = true;
            }
        }
        Ok(has_any)
    }

    /// The template of a shortcode, if the site or its theme has one.
    pub fn get(&self, name: &str) -> Option<&ShortcodeTemplate> {
        self.0.get(name)
    }

    /// Whether a stand-in would show what the template may not have.
    pub fn hides(&self, call: &Call, has_inner: bool) -> bool {
        self.get(&call.name).is_some_and(|it| if has_inner { !it.prints_inner } else { !it.prints_anything })
    }
}

impl ShortcodeTemplate {
    fn new(text: &str, language: TemplateLanguage) -> Self {
        let own = if language == TemplateLanguage::Go { ("/*", "*/") } else { ("{#", "#}") };
        let text = [own, ("<!--", "-->")].iter().fold(text.to_owned(), |text, (open, close)| {
            let comments = comments_in(&text, &Code::default(), open, close);
            edited(&text, comments.into_iter().map(|range| (range, String::new())).collect())
        });
        let steps = steps(&text, language);
        // A partial or an include gets the inner text along with all else.
        let carriers = match language {
            TemplateLanguage::Go => [".Inner", ".InnerDeindent", "partial", "template"].as_slice(),
            TemplateLanguage::Tera => &["body", "include"],
        };
        let prints_inner = always_prints(&steps, Some(carriers));
        Self { prints_inner, prints_anything: always_prints(&steps, None), text }
    }
}

enum Step<'a> {
    Text,
    Print(&'a str),
    /// A variable, and the code for its value.
    Assign(&'a str, &'a str),
    /// A block's first word, and the rest.
    Open(&'a str, &'a str),
    Else(&'a str),
    End,
}

fn steps(template: &str, language: TemplateLanguage) -> Vec<Step<'_>> {
    let mut steps = Vec::new();
    let mut done = 0;
    for (at, _) in template.match_indices('{') {
        let Some((inside, close)) = braced_at(template, at).filter(|_| at >= done) else { continue };
        steps.extend((!template[done..at].trim().is_empty()).then_some(Step::Text));
        done = at + inside.len() + "{{}}".len();
        let code = inside.trim_matches('-').trim();
        let (word, rest) = code.split_at(code.find([' ', '\t', '\n', '(', ':', '=']).unwrap_or(code.len()));
        let rest = rest.trim_start();
        steps.push(match word {
            "" => continue,
            _ if language == TemplateLanguage::Tera && close == "}}" => Step::Print(code),
            "if" | "with" | "range" | "for" | "block" | "define" | "filter" | "macro" => Step::Open(word, rest),
            "else" | "elif" => Step::Else(rest),
            "set" | "set_global" => {
                let (name, value) = rest.split_once('=').unwrap_or((rest, ""));
                Step::Assign(name.trim(), value)
            }
            _ if word.starts_with("end") => Step::End,
            _ if rest.starts_with([':', '=']) => Step::Assign(word, rest),
            _ => Step::Print(code),
        });
    }
    steps.extend((!template[done..].trim().is_empty()).then_some(Step::Text));
    steps
}

fn mentions(code: &str, names: &[&str]) -> bool {
    let words = code.split(|c: char| !c.is_alphanumeric() && !"_.$".contains(c));
    words
        .map(|word| word.strip_prefix('$').filter(|rest| rest.starts_with('.')).unwrap_or(word))
        .any(|word| names.contains(&word))
}

#[derive(Default)]
struct OpenBlock {
    depends_on_build: bool,
    /// Whether its dot or its variable holds what is sought.
    carries: bool,
    has_else: bool,
    /// For each branch so far.
    earlier: Vec<bool>,
    prints: bool,
}

/// Whether it prints one of `sought`, or without those anything, however the site was built.
fn always_prints(steps: &[Step], sought: Option<&[&str]>) -> bool {
    let mut carriers = sought.unwrap_or_default().to_vec();
    let mut build_variables = Vec::new();
    let mut outer = Vec::new();
    let mut block = OpenBlock::default();
    let is_of_build = |code: &str, variables: &[&str]| {
        let lower = code.to_lowercase();
        code == "false" || BUILD_FACTS.iter().any(|fact| lower.contains(fact)) || mentions(code, variables)
    };
    for step in steps {
        match *step {
            Step::Text => block.prints |= sought.is_none(),
            Step::Print(code) => block.prints |= sought.is_none() || block.carries || mentions(code, &carriers),
            Step::Assign(name, code) if block.carries || mentions(code, &carriers) => carriers.push(name),
            Step::Assign(name, code) => build_variables.extend(is_of_build(code, &build_variables).then_some(name)),
            Step::Open(word, code) => {
                let carries = block.carries || (word != "if" && mentions(code, &carriers));
                let depends_on_build = is_of_build(code, &build_variables);
                outer
                    .push(std::mem::replace(&mut block, OpenBlock { depends_on_build, carries, ..Default::default() }));
            }
            Step::Else(code) => {
                block.earlier.push(std::mem::take(&mut block.prints));
                block.depends_on_build |= is_of_build(code, &build_variables);
                block.has_else = code.is_empty();
            }
            Step::End => {
                let Some(above) = outer.pop() else { continue };
                let ended = std::mem::replace(&mut block, above);
                block.prints |= match ended.depends_on_build {
                    true => ended.has_else && ended.prints && !ended.earlier.contains(&false),
                    false => ended.prints || ended.earlier.contains(&true),
                };
            }
        }
    }
    block.prints
}

#[cfg(test)]
mod tests {
    use super::*;
    use TemplateLanguage::{Go, Tera};

    #[test]
    fn inner_text_counts_as_shown_only_if_every_build_shows_it() {
        for (language, template, is_shown) in [
            (Go, "<aside>{{ .Inner | markdownify }}</aside>", true),
            (Go, "{{- $text := trim $.Inner \" \" -}}{{ if .Get 0 }}{{ $text }}{{ end }}", true),
            (Go, "{{ with .Inner }}<p>{{ . }}</p>{{ end }}", true),
            (Go, "{{ if site.Params.wide }}<p>{{ .Inner }}</p>{{ else }}{{ .Inner }}{{ end }}", true),
            (Go, "{{ if .Inner }}{{ end }}", false),
            (Go, "{{/* {{ .Inner }} */}}<!-- {{ .Inner }} -->", false),
            (Go, "{{ $_ := .Inner }}<hr>", false),
            (Go, "{{ $local := hugo.IsServer }}{{ if $local }}{{ .Inner }}{{ end }}", false),
            (Tera, "{% if body %}{{ body | safe }}{% endif %}", true),
            (Tera, "{% if config.mode == \"serve\" %}{{ body }}{% endif %}", false),
            (Tera, "{# {{ body }} #}", false),
        ] {
            assert_eq!(ShortcodeTemplate::new(template, language).prints_inner, is_shown, "{template}");
        }
    }
}
