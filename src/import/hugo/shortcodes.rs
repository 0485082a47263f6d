//! Hugo's shortcodes in a body.

use super::code_shortcodes::CodeShortcodes;
use super::page::HugoPage;
use crate::content::{is_external, split_suffix};
use crate::digest::HashMap;
use crate::formats::{Data, DataMap, escape};
use crate::import::findings::Concern;
use crate::import::keys::Keys;
use crate::import::shortcodes::{Call, Output, Token, Writer, code_info, split_arguments, translate};
use crate::source::{file_name, join};

/// The pages that `ref` can name.
#[derive(Default)]
pub struct Targets {
    /// By a path in lower case, and by its last name: each page's language, key and URL.
    pages: HashMap<String, Vec<(usize, String, String)>>,
    languages: Vec<String>,
}

impl Targets {
    pub fn of(pages: &[HugoPage], languages: Vec<String>) -> Self {
        let mut this = Self { languages, ..Self::default() };
        for page in pages {
            let path = page.path.to_lowercase();
            let target = (page.language, page.post.key.clone(), page.post.url.clone().unwrap_or_default());
            for name in [format!("/{path}"), file_name(&path).to_owned()] {
                this.pages.entry(name).or_default().push(target.clone());
            }
        }
        this
    }

    /// A list has a page too, though it may have no file.
    pub fn add_list(&mut self, path: &str, language: usize, url: String) {
        self.pages.entry(format!("/{}", path.to_lowercase())).or_default().push((language, String::new(), url));
    }

    /// The key and the URL of the page that `typed` names, as seen from `folder`.
    pub fn find(&self, typed: &str, folder: &str, language: usize) -> Option<(&str, &str)> {
        let typed = typed.to_lowercase().replace('\\', "/");
        let bare = [".md", ".markdown", ".html"].iter().find_map(|ending| typed.strip_suffix(ending)).unwrap_or(&typed);
        let suffixed = self
            .languages
            .iter()
            .enumerate()
            .find_map(|(index, key)| Some((index, bare.strip_suffix(key)?.strip_suffix('.')?)));
        let (language, bare) = suffixed.unwrap_or((language, bare));
        let is_index = matches!(file_name(bare), "index" | "_index");
        let bare = if is_index { &bare[..bare.len() - file_name(bare).len()] } else { bare };
        let folder = folder.to_lowercase();
        let paths = [&*folder, crate::source::parent(&folder), ""]
            .map(|folder| join(folder, bare).map(|path| format!("/{path}")));
        let by_name = file_name(bare.trim_end_matches('/')).to_owned();
        let versions = paths.into_iter().flatten().chain([by_name]).find_map(|name| self.pages.get(&name))?;
        let (_, key, url) = versions.iter().find(|(own, ..)| *own == language).or(versions.first())?;
        Some((key, url))
    }
}

/// The length of a tag's inside, which ends at `closing` outside quotes.
fn inside_length(text: &str, closing: &str) -> Option<usize> {
    let mut quote = None;
    let mut chars = text[..text.floor_char_boundary(crate::limits::JINJA_TAG_BYTES / 2)].char_indices();
    while let Some((at, c)) = chars.next() {
        match (quote, c) {
            (None, _) if text[at..].starts_with(closing) => return Some(at),
            (None, '{') if text[at..].starts_with("{{") => return None,
            (None, '"' | '`') => quote = Some(c),
            (Some('"'), '\\') => _ = chars.next(),
            (Some(open), _) if open == c => quote = None,
            _ => {}
        }
    }
    None
}

fn call_of(inside: &str, typed: &str, offset: usize) -> Call {
    let (name, arguments) = inside.split_once(char::is_whitespace).unwrap_or((inside, ""));
    let mut call = Call { name: name.to_owned(), typed: typed.to_owned(), offset, ..Call::default() };
    for argument in split_arguments(arguments, char::is_whitespace) {
        let flag = argument.value.parse::<bool>().ok().filter(|_| !argument.is_quoted);
        match argument.key {
            Some(key) => _ = call.named.insert(key.into(), flag.map_or_else(|| argument.value.into(), Data::Bool)),
            None => call.positional.push(argument.value),
        }
    }
    call
}

fn tokens(text: &str, body_start: usize) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    let mut done = body_start;
    for (at, _) in text.match_indices('{') {
        let signs =
            [("{{<", ">}}"), ("{{%", "%}}")].into_iter().find(|(open, _)| at >= done && text[at..].starts_with(open));
        let Some((open, close)) = signs else { continue };
        let rest = &text[at + open.len()..];
        let (token, length) = if let Some(escaped) = rest.strip_prefix("/*") {
            let near = &escaped[..escaped.floor_char_boundary(10_000)];
            let Some((inside, _)) = near.split_once(&format!("*/{close}")) else { continue };
            (Token::Text(format!("{open}{inside}{close}").into()), inside.len() + "/**/".len())
        } else {
            let Some(length) = inside_length(rest, close) else { continue };
            let typed = &text[at..at + open.len() + length + close.len()];
            let inside = rest[..length].trim();
            let is_single =
                inside.strip_suffix('/').filter(|start| start.ends_with([' ', '"', '`', '\n']) || !start.contains(' '));
            let token = match (inside.strip_prefix('/'), is_single) {
                (Some(name), _) => Token::Close(call_of(name.trim(), typed, at)),
                (_, Some(inside)) => Token::Single(call_of(inside.trim(), typed, at)),
                _ => {
                    let call = call_of(inside, typed, at);
                    let end = call.name.clone();
                    Token::Open(call, end)
                }
            };
            (token, length)
        };
        tokens.extend([Token::Text(text[done..at].into()), token]);
        done = at + open.len() + length + close.len();
    }
    tokens.push(Token::Text(text[done..].into()));
    tokens
}

pub struct Shortcodes<'a> {
    pub targets: &'a Targets,
    pub for_code: &'a CodeShortcodes,
    pub header: &'a DataMap,
    pub settings: &'a DataMap,
    pub folder: &'a str,
    pub language: usize,
    /// The page's own key and URL.
    pub own: (&'a str, &'a str),
}

impl Shortcodes<'_> {
    pub fn translate(&self, body_start: usize, writer: &mut Writer) -> String {
        let text = writer.original.text.clone();
        translate(tokens(&text, body_start), writer, |call, inner, writer| self.built_in(call, inner, writer))
    }

    fn built_in(&self, call: &Call, inner: Option<&str>, writer: &mut Writer) -> Option<Output> {
        Some(match (&*call.name, inner) {
            ("ref" | "relref", _) => Output::Inline(self.link(call, writer)),
            ("highlight", Some(code)) => highlighted(call, code),
            ("param", _) => {
                let key = call.argument(&[], 0)?;
                let value = self.header.text(&key).or_else(|| self.settings.text(&format!("params.{key}")));
                Output::Inline(escape(&value?))
            }
            ("comment", Some(_)) => Output::Inline(String::new()),
            ("details", Some(text)) if writer.is_markdown => {
                let summary = escape(&call.argument(&["summary", "title"], 0).unwrap_or_else(|| "Details".into()));
                let open = if call.named.is_on("open") { " open" } else { "" };
                Output::Block(format!("<details{open}><summary>{summary}</summary>\n\n{text}\n\n</details>"))
            }
            (name, _) if name.ends_with(".inline") => {
                writer.note(Concern::EmptyBlock, call);
                Output::Inline(String::new())
            }
            _ => self.for_code.translate(call, inner?)?,
        })
    }

    fn link(&self, call: &Call, writer: &mut Writer) -> String {
        let typed = call.argument(&["path"], 0).unwrap_or_default();
        let (path, suffix) = split_suffix(&typed);
        let named = call
            .named
            .text("lang")
            .and_then(|key| self.targets.languages.iter().position(|known| known.eq_ignore_ascii_case(&key)));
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

fn highlighted(call: &Call, code: &str) -> Output {
    let language = call.positional.first().map_or("text", String::as_str);
    let typed = call.positional.get(1).map_or("", String::as_str);
    let pairs = typed.split(',').filter_map(|option| option.split_once('='));
    let options: DataMap = pairs.map(|(key, value)| (key.trim().into(), value.trim().into())).collect();
    if options.is_on("hl_inline") {
        return Output::Inline(format!(
            "<highlight {}>{}</highlight>",
            crate::import::body::known_language(language),
            code.trim()
        ));
    }
    let has_numbers = options.text("linenos").is_some_and(|value| value != "false");
    let first_number = has_numbers.then(|| options.number("linenostart").unwrap_or(1));
    let info = code_info(language, first_number, &options.text("hl_lines").unwrap_or_default(), "");
    Output::Code { info, code: code.to_owned() }
}
