//! The Liquid in a body, as plain text, `<highlight>` and a little Jinja.

use super::config::JekyllConfig;
use super::document::{JekyllDocument, Role};
use super::permalink::without_extension;
use crate::content::{encode_path, is_external};
use crate::diagnostic::Diagnostic;
use crate::digest::HashMap;
use crate::formats::{Data, DataMap, escape};
use crate::highlight::CodeOptions;
use crate::import::body::{Insert, Plain, TranslatedBody, known_language, untranslated};
use crate::import::header;
use crate::source::stem;

/// What `link` and `post_url` can name.
#[derive(Default)]
pub struct LinkTargets {
    /// By path.
    urls: HashMap<String, String>,
    /// Paths, by each name that `post_url` takes.
    posts: HashMap<String, String>,
}

impl LinkTargets {
    pub fn add_file(&mut self, path: &str) {
        self.urls.insert(path.to_owned(), format!("/{path}"));
    }

    pub fn add_document(&mut self, document: &JekyllDocument) {
        let path = &document.path;
        self.urls.insert(path.clone(), document.url.clone());
        if matches!(document.role, Role::Post { is_draft: false, .. }) {
            let whole = without_extension(path);
            self.posts.entry(stem(path).to_owned()).or_insert_with(|| path.clone());
            if let Some((_, below)) = whole.split_once("_posts/")
                && below.contains('/')
            {
                self.posts.insert(below.to_owned(), path.clone());
            }
            self.posts.insert(whole.replace("_posts/", ""), path.clone());
        }
    }
}

struct LiquidTag<'a> {
    start: usize,
    end: usize,
    is_output: bool,
    /// Without its delimiters.
    code: &'a str,
    trims_before: bool,
    trims_after: bool,
}

fn next_tag(text: &str, from: usize) -> Option<LiquidTag<'_>> {
    let mut starts = text[from..].match_indices('{').map(|(at, _)| from + at);
    let start = starts.find(|at| text[at + 1..].starts_with(['{', '%']))?;
    tag_at(text, start)
}

fn tag_at(text: &str, start: usize) -> Option<LiquidTag<'_>> {
    let is_output = text[start..].starts_with("{{");
    let (inside, _) = text[start + 2..].split_once(if is_output { "}}" } else { "%}" })?;
    let trims_before = inside.starts_with('-');
    let trims_after = inside.ends_with('-');
    let code = inside.trim_matches('-').trim();
    Some(LiquidTag { start, end: start + inside.len() + 4, is_output, code, trims_before, trims_after })
}

/// The next `{% name %}`, whatever stands before it.
fn closing_tag<'a>(text: &'a str, from: usize, name: &str) -> Option<LiquidTag<'a>> {
    let mut starts = text[from..].match_indices("{%").map(|(at, _)| from + at);
    let start = starts.find(|at| text[at + 2..].trim_start_matches('-').trim_start().starts_with(name))?;
    tag_at(text, start)
}

pub struct Liquid<'a> {
    pub document: &'a JekyllDocument,
    pub config: &'a JekyllConfig,
    pub targets: &'a LinkTargets,
    /// False for what becomes an asset, where every URL must be spelled out.
    pub allows_jinja: bool,
}

impl Liquid<'_> {
    pub fn translate(&self, warnings: &mut Vec<Diagnostic>) -> TranslatedBody {
        let text = &*self.document.original.text;
        let mut at = self.document.body_start;
        let mut body = TranslatedBody::default();
        let mut in_highlight = false;
        let separator =
            [&self.document.header, &self.config.keys].iter().find_map(|keys| header::text(keys, "excerpt_separator"));
        let push = |body: &mut TranslatedBody, text: &str| match separator
            .as_deref()
            .filter(|mark| mark.starts_with("<!--"))
        {
            Some(mark) => body.push(&text.replace(mark, "<!-- more -->")),
            None => body.push(text),
        };
        while let Some(mut tag) = next_tag(text, at) {
            let before = &text[at..tag.start];
            push(&mut body, before);
            let (name, arguments) = tag.code.split_once(char::is_whitespace).unwrap_or((tag.code, ""));
            let mut is_translated = true;
            if tag.trims_before && name != "highlight" {
                body.trim_end();
            }
            match name {
                _ if tag.is_output => is_translated = self.print(&tag, &mut body).is_some(),
                "raw" | "comment" => match closing_tag(text, tag.end, &format!("end{name}")) {
                    Some(closing) => {
                        if name == "raw" {
                            body.push(&text[tag.end..closing.start]);
                        }
                        tag = closing;
                    }
                    None => is_translated = false,
                },
                "highlight" if self.allows_jinja && !in_highlight => {
                    in_highlight = self.open_highlight(&tag, arguments, &mut body, warnings).is_some();
                    is_translated = in_highlight;
                    tag.trims_after = false;
                }
                "endhighlight" if in_highlight => {
                    body.push("</highlight>");
                    in_highlight = false;
                    tag.trims_after = false;
                }
                "post_url" | "link" => is_translated = self.link(name, arguments, &mut body).is_some(),
                _ => is_translated = name.starts_with('#'),
            }
            at = tag.end;
            if !is_translated {
                let what = if matches!(name, "post_url" | "link") { "this link to nothing" } else { "this Liquid" };
                warnings.push(untranslated(what, &self.document.original, tag.start));
                body.push(&text[tag.start..tag.end]);
            } else if tag.trims_after {
                at = text.len() - text[at..].trim_start().len();
            }
        }
        push(&mut body, &text[at..]);
        body
    }

    fn open_highlight(
        &self,
        tag: &LiquidTag,
        arguments: &str,
        body: &mut TranslatedBody,
        warnings: &mut Vec<Diagnostic>,
    ) -> Option<()> {
        let original = &self.document.original;
        let closing = closing_tag(&original.text, tag.end, "endhighlight")?;
        let code = &original.text[tag.end..closing.start];
        if code.contains("</highlight>") {
            return None;
        }
        let typed = arguments.split_whitespace().next().unwrap_or("text");
        let mut info = known_language(typed).to_owned();
        if info != typed {
            let warning = Diagnostic::new(format!("no grammar is known for `{typed}`, so the block is marked `text`"));
            warnings.push(warning.at(original.at(tag.start)).help("name a similar language in the new file"));
        }
        if arguments.contains("linenos") {
            info += " linenos";
        }
        let marks =
            ["mark_lines=\"", "hl_lines=\""].iter().find_map(|key| arguments.split_once(key)?.1.split_once('"'));
        if let Some((lines, _)) = marks {
            let lines: Vec<_> = lines.split_whitespace().collect();
            let option = format!(" hl_lines={}", lines.join(","));
            if CodeOptions::parse_tag(&option).is_ok() {
                info += &option;
            }
        }
        // Without a line break it would be inline code, which Jekyll's never is.
        body.push(&format!("<highlight {info}>{}", if code.contains('\n') { "" } else { "\n" }));
        Some(())
    }

    fn link(&self, name: &str, argument: &str, body: &mut TranslatedBody) -> Option<()> {
        let typed = argument.trim().trim_matches(['"', '\'']).trim_start_matches('/');
        let in_collections = format!("{}{typed}", self.config.collections_dir);
        let names = [typed, &in_collections];
        let path = match name {
            "post_url" => names.iter().find_map(|name| self.targets.posts.get(*name))?.as_str(),
            _ => names.into_iter().find(|path| self.targets.urls.contains_key(*path))?,
        };
        let url = self.targets.urls.get(path)?;
        if self.allows_jinja && self.is_link_start(body) {
            body.insert(Insert::Link { key: path.to_owned(), path: url.trim_start_matches('/').to_owned() });
        } else {
            let base = self.config.base_path();
            if !body.ends_with(&base) {
                body.push(&base);
            }
            body.push(&encode_path(url));
        }
        Some(())
    }

    /// There a path from the root gets the new site's own base path when it is built.
    fn is_link_start(&self, body: &TranslatedBody) -> bool {
        const STARTS: [&str; 6] = ["](", "]: ", "href=\"", "href='", "src=\"", "src='"];
        self.allows_jinja && STARTS.iter().any(|start| body.ends_with(start))
    }

    fn print(&self, tag: &LiquidTag, body: &mut TranslatedBody) -> Option<()> {
        let is_link_start = self.is_link_start(body);
        if is_link_start && matches!(tag.code, "site.baseurl" | "site.url") {
            let continues = self.document.original.text[tag.end..].starts_with(['/', '{']);
            if !continues {
                body.push("/");
            }
            return Some(());
        }
        let mut filters = tag.code.split('|').map(str::trim);
        let mut value = self.value(filters.next()?)?;
        for filter in filters {
            let (name, argument) =
                filter.split_once(':').map_or((filter, ""), |(name, argument)| (name.trim(), argument.trim()));
            let rooted = |start: String| {
                format!("{}/{}", if is_link_start { "" } else { &start }, value.trim_start_matches('/'))
            };
            value = match name {
                "relative_url" | "absolute_url" if is_external(&value) => value,
                "relative_url" => rooted(self.config.base_path()),
                "absolute_url" => rooted(self.config.address()),
                "prepend" if is_link_start && matches!(argument, "site.baseurl" | "site.url") => value,
                "prepend" => [self.value(argument)?, value].concat(),
                "append" => [value, self.value(argument)?].concat(),
                "escape" | "xml_escape" => escape(&value),
                "upcase" => value.to_uppercase(),
                "downcase" => value.to_lowercase(),
                _ => return None,
            };
        }
        if self.allows_jinja && tag.code == "page.title" {
            body.insert(Insert::Jinja { source: "{{ page.title }}".to_owned(), plain: Plain::Same(value) });
        } else {
            body.push(&value);
        }
        Some(())
    }

    /// A string, or a single value of the header or the config.
    fn value(&self, code: &str) -> Option<String> {
        let inside = |quote| code.strip_prefix(quote)?.strip_suffix(quote).filter(|text| !text.contains(quote));
        if let Some(text) = ['"', '\''].into_iter().find_map(inside) {
            return Some(text.to_owned());
        }
        let lookup = |map: &DataMap, path: &str| {
            let mut keys = path.split('.');
            let first = map.get(keys.next()?)?;
            let found = keys.try_fold(first, |value: &Data, key| value.as_map()?.get(key))?;
            Some(found.to_text()?.into_owned())
        };
        match code.split_once('.')? {
            ("site", "baseurl") => Some(self.config.base_path()),
            ("site", "url") => Some(self.config.host()),
            ("page", "url") => Some(encode_path(&self.document.url).into_owned()),
            ("site", path) => lookup(&self.config.keys, path),
            ("page", path) => lookup(&self.document.header, path),
            _ => None,
        }
    }
}

/// A warning for each line outside code that has kramdown's `{: .class}` or `{:toc}`.
pub fn kramdown_attributes(document: &JekyllDocument) -> Vec<Diagnostic> {
    const STARTS: [&str; 6] = ["{: ", "{:.", "{:#", "{:toc", "{:target", "{::"];
    let mut at = document.body_start;
    let mut in_code = false;
    let mut warnings = Vec::new();
    for line in document.original.text[at..].split_inclusive('\n') {
        let is_fence = line.trim_start().starts_with("```") || line.trim_start().starts_with("~~~");
        let is_highlight_tag = line.contains("{%") && line.matches("highlight ").count() == 1;
        if is_fence || is_highlight_tag {
            in_code = !in_code;
        }
        if !in_code
            && !line.starts_with("    ")
            && let Some(column) = STARTS.iter().find_map(|start| line.find(start))
            && line[..column].matches('`').count() % 2 == 0
        {
            warnings.push(untranslated("this kramdown attribute", &document.original, at + column));
        }
        at += line.len();
    }
    warnings
}
