//! The snippets that stand in for the old site's shortcodes, tags and includes.

use std::collections::BTreeMap;

use indexmap::{IndexMap, IndexSet};

use super::extra_file::{ExtraFile, FileContent};
use super::findings::{Concern, Findings};
use super::original::Spot;
use crate::content::is_external;
use crate::formats::{Data, DataMap, json_string, yaml_string};
use crate::source::extension;

/// Arguments whose values a reader probably saw.
const TITLES: [&str; 4] = ["title", "summary", "header", "heading"];
const WORDS: [&str; 14] = [
    "caption",
    "text",
    "content",
    "label",
    "message",
    "quote",
    "original",
    "translated",
    "description",
    "author",
    "attr",
    "footer",
    "cite",
    "source",
];

/// Jinja filters for Markdown in the middle of a line.
const INLINE_MARKDOWN: &str =
    r#" | replace("<!--", "&lt;!--") | markdown | replace("<p>", "") | replace("</p>", "") | trim | safe"#;

/// A snippet that comes complete, with nothing for the user to fill in.
#[derive(Clone, Copy)]
pub enum Ready {
    YouTube,
    Vimeo,
    /// For a loop over posts.
    Posts,
}

/// How one stand-in is used, which decides what it shows.
#[derive(Clone, Default)]
struct StandIn {
    first_use: Option<Spot>,
    arguments: IndexSet<String>,
    pictures: IndexSet<String>,
    links: IndexSet<String>,
    has_inner: bool,
    is_block: bool,
}

/// The snippets that the imported posts call.
#[derive(Clone, Default)]
pub struct Snippets {
    stand_ins: BTreeMap<String, StandIn>,
    ready: BTreeMap<&'static str, &'static str>,
}

/// Whether the text is the path or address of an image.
pub fn is_picture(text: &str) -> bool {
    let path = text.split(['?', '#']).next().unwrap_or(text);
    matches!(&*extension(path), "png" | "jpg" | "jpeg" | "gif" | "webp" | "svg" | "avif") && !text.contains('\n')
}

/// Whether the text is a full URL that is safe to link to.
pub fn is_address(text: &str) -> bool {
    is_external(text) && text.contains("//") && !text.contains(' ') && !text.to_lowercase().starts_with("javascript")
}

/// A name that Jinja takes for an argument, and that acts in no header.
fn argument_name(typed: &str) -> String {
    const TAKEN: &str = "and or not in is if else true false none loop self super caller inner site page lang template \
        content_type _include";
    let name = typed.to_lowercase().replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    let is_usable = name.starts_with(|c: char| !c.is_ascii_digit()) && !TAKEN.split(' ').any(|taken| taken == name);
    if is_usable { name } else { format!("the_{name}") }
}

fn literal(value: &Data) -> String {
    match value {
        Data::List(items) => format!("[{}]", items.iter().map(literal).collect::<Vec<_>>().join(", ")),
        Data::Bool(_) | Data::Int(_) => value.to_text().unwrap_or_default().into_owned(),
        // The `markdown` filter would take this tag for plainsite's own.
        other => json_string(&other.to_text().unwrap_or_default().replace("<highlight", "<\u{200b}highlight")),
    }
}

fn call(function: &str, name: &str, arguments: &IndexMap<String, &Data>) -> String {
    let arguments: String = arguments.iter().map(|(key, value)| format!(", {key}={}", literal(value))).collect();
    format!("{{{{ {function}({}{arguments}) }}}}", json_string(name))
}

impl Snippets {
    /// Adds a complete snippet, and returns the Jinja that calls it.
    pub fn ready(&mut self, which: Ready, id: Option<&str>) -> String {
        let (name, text) = match which {
            Ready::YouTube => ("youtube-video", include_str!("snippets/youtube-video.html")),
            Ready::Vimeo => ("vimeo-video", include_str!("snippets/vimeo-video.html")),
            Ready::Posts => ("post-list", include_str!("snippets/post-list.html")),
        };
        self.ready.insert(name, text);
        let id = id.map(Data::from);
        call("snippet", name, &id.iter().map(|id| ("id".to_owned(), id)).collect())
    }

    /// Adds a stand-in, and returns the Jinja that calls it, or that starts it if it has inner text. There is
    /// no `spot` if the stand-in shows all that the old one did.
    pub fn stand_in(
        &mut self,
        name: &str,
        given: &DataMap,
        has_inner: bool,
        is_block: bool,
        spot: Option<Spot>,
    ) -> String {
        let name = name.to_lowercase().replace(|c: char| !c.is_alphanumeric() && c != '_', "-");
        let name: String = name.trim_matches(['-', '_']).chars().take(60).collect();
        let name = if name.is_empty() { "unnamed".to_owned() } else { name };
        let arguments: IndexMap<_, _> = given.iter().map(|(key, value)| (argument_name(key), value)).collect();
        let stand_in = self.stand_ins.entry(name.clone()).or_default();
        stand_in.first_use = stand_in.first_use.take().or(spot);
        stand_in.has_inner |= has_inner;
        stand_in.is_block |= is_block;
        stand_in.arguments.extend(arguments.keys().cloned());
        for (key, text) in arguments.iter().filter_map(|(key, value)| Some((key, value.as_str()?))) {
            let is_target = ["href", "link", "url"].contains(&&**key);
            let is_text = TITLES.contains(&&**key) || WORDS.contains(&&**key) || key == "alt";
            if (is_picture(text) && !is_text && key != "link" && key != "href") || (key == "src" && name == "figure") {
                stand_in.pictures.insert(key.clone());
            } else if (is_address(text) && !is_text) || (is_target && !is_external(text)) {
                stand_in.links.insert(key.clone());
            }
        }
        call(if has_inner { "snippet_start" } else { "snippet" }, &name, &arguments)
    }

    /// The file of each snippet. Stand-ins that need work are reported.
    pub fn into_files(self, findings: &mut Findings) -> Vec<ExtraFile> {
        let mut texts: BTreeMap<_, _> =
            self.ready.into_iter().map(|(name, text)| (name.to_owned(), text.to_owned())).collect();
        for (name, mut stand_in) in self.stand_ins {
            if let Some(spot) = stand_in.first_use.take() {
                findings.add(Concern::StandIn, spot, format!("`{name}`"));
            }
            texts.entry(name).or_insert_with_key(|name| stand_in.text(name));
        }
        let file = |(name, text): (String, String)| ExtraFile {
            path: format!("snippets/{name}.html"),
            shown: name,
            content: FileContent::Text(text),
        };
        texts.into_iter().map(file).collect()
    }
}

/// `html` if the argument was given, with its value for each `@`.
fn if_given(key: &str, html: &str) -> String {
    format!("{{%- if {key} %}}{}{{% endif %}}\n", html.replace('@', key))
}

impl StandIn {
    fn has(&self, key: &str) -> bool {
        self.arguments.contains(key)
    }

    fn link(&self) -> Option<&String> {
        self.links.iter().find(|key| !self.pictures.contains(*key))
    }

    fn picture(&self) -> Option<String> {
        let mut tag = String::from("<img src=\"{{ @ }}\" alt=\"");
        let texts: Vec<_> = ["alt", "caption", "title"].into_iter().filter(|key| self.has(key)).collect();
        tag.extend(
            (!texts.is_empty())
                .then(|| format!("{{{{ ({} or '') | string | markdown | striptags | trim }}}}", texts.join(" or "))),
        );
        tag += "\"";
        for key in ["width", "height"].iter().filter(|key| self.has(key)) {
            tag += &format!("{{% if {key} %}} {key}=\"{{{{ {key} }}}}\"{{% endif %}}");
        }
        tag += " loading=\"lazy\">";
        if let Some(key) = self.link() {
            tag = format!(
                "{{% if {key} %}}<a href=\"{{{{ {key} }}}}\">{{% endif %}}{tag}{{% if {key} %}}</a>{{% endif %}}"
            );
        }
        Some(if_given(self.pictures.first()?, &tag))
    }

    /// The lines that show its arguments.
    fn words(&self) -> String {
        let in_line = |key: &str, html: &str| match (self.is_block, key) {
            (false, _) => if_given(key, &format!("{} ", html.replace(" | markdown", INLINE_MARKDOWN))),
            (true, "caption") if !self.pictures.is_empty() => {
                if_given(key, &format!("<figcaption>{html}</figcaption>"))
            }
            (true, _) => if_given(key, &format!("<div>{html}</div>")),
        };
        let mut lines = String::new();
        lines.extend(TITLES.iter().filter(|key| self.has(key)).map(|key| in_line(key, "<strong>{{ @ }}</strong>")));
        lines.extend(WORDS.iter().filter(|key| self.has(key)).map(|key| in_line(key, "{{ @ | string | markdown }}")));
        lines
            .extend((self.has("args") && !self.has_inner).then(|| in_line("args", "{{ @ | join(\" \") | markdown }}")));
        let link = self.link().map(|key| in_line(key, "<a href=\"{{ @ }}\">{{ @ }}</a>"));
        lines.extend(link.map(|link| match self.pictures.first() {
            Some(picture) => format!("{{%- if not {picture} %}}\n{link}{{%- endif %}}\n"),
            None => link,
        }));
        lines
    }

    fn text(&self, name: &str) -> String {
        let element = match (self.is_block, self.pictures.is_empty()) {
            (false, _) => "span",
            (true, true) if name.ends_with("quote") => "blockquote",
            (true, true) => "div",
            (true, false) => "figure",
        };
        let keys = self.arguments.iter().map(String::as_str).chain(self.has_inner.then_some("inner"));
        let defaults: String = keys.map(|key| format!("{}:\n", yaml_string(key))).collect();
        let shown =
            self.picture().unwrap_or_default() + &*self.words() + if self.has_inner { "{{- inner -}}\n" } else { "" };
        format!(
            "---\n# This stands in for the old site's `{name}`. The keys are its arguments.\n{defaults}---\n\
             <{element} class=\"old-{name}\">\n{shown}</{element}>\n"
        )
    }
}
