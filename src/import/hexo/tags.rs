//! The tags that are built into Hexo.

use super::config::HexoConfig;
use crate::content::{encode_path, split_suffix};
use crate::digest::HashMap;
use crate::formats::{DataMap, escape};
use crate::import::findings::Concern;
use crate::import::keys::Keys;
use crate::import::old_site::OldSite;
use crate::import::settings::own_path;
use crate::import::shortcodes::{Call, Replacement, Writer, code_info, jinja_like};
use crate::import::snippets::{is_address, is_picture};
use crate::source::{extension, file_name};

/// A post that `post_link` can name.
#[derive(Clone)]
pub struct Target {
    pub key: String,
    pub url: String,
    pub title: String,
}

/// What the tags in one post can refer to.
pub struct Tags<'a> {
    pub site: &'a OldSite,
    pub config: &'a HexoConfig,
    /// By slug and by title.
    pub posts: &'a HashMap<String, Target>,
    pub header: &'a DataMap,
}

/// Text that Markdown shows as it is.
fn as_text(words: &str) -> String {
    words.chars().flat_map(|c| ["\\[]*_<>`&".contains(c).then_some('\\'), Some(c)]).flatten().collect()
}

fn anchor(url: &str, text: &str, is_markdown: bool) -> Replacement {
    Replacement::Inline(match is_markdown {
        true => format!("[{}]({})", as_text(text), url.replace(' ', "%20").replace(')', "%29")),
        false => format!("<a href=\"{}\">{}</a>", escape(url), escape(text)),
    })
}

/// The values of the words like `lang:rust` that have these keys, and the other words.
fn split_options(words: &[String], keys: &[&str]) -> (DataMap, Vec<String>) {
    let mut rest = words.to_vec();
    let options = rest.extract_if(.., |word| word.split_once(':').is_some_and(|(key, _)| keys.contains(&key)));
    (options.filter_map(|word| word.split_once(':').map(|(key, value)| (key.into(), value.into()))).collect(), rest)
}

/// The words before the first address, that address, and the words after it.
fn around_address(words: &[String]) -> (String, Option<&str>, String) {
    let at =
        words.iter().position(|word| is_address(word) || word.starts_with(['/', '#']) || word.starts_with("mailto:"));
    let (before, after) = words.split_at(at.unwrap_or(words.len()));
    (before.join(" "), after.first().map(String::as_str), after.get(1..).unwrap_or_default().join(" "))
}

fn quote(words: &[String], text: &str) -> Replacement {
    let (before, url, title) = around_address(words);
    let (author, work) = before.split_once(',').filter(|_| url.is_none()).unwrap_or((&before, &title));
    let work = match url {
        Some(url) => format!("[{}]({url})", as_text(if title.is_empty() { url } else { &title })),
        None if work.trim().is_empty() => String::new(),
        None => format!("*{}*", as_text(work.trim())),
    };
    let credit: Vec<_> = [as_text(author.trim()), work].into_iter().filter(|part| !part.is_empty()).collect();
    let whole = if credit.is_empty() { text.to_owned() } else { format!("{text}\n\n— {}", credit.join(", ")) };
    Replacement::Block(
        whole.lines().map(|line| format!("> {line}").trim_end().to_owned()).collect::<Vec<_>>().join("\n"),
    )
}

fn code(words: &[String], code: &str) -> Replacement {
    const KEYS: [&str; 8] =
        ["lang", "line_number", "line_threshold", "first_line", "wrap", "mark", "language_attr", "highlight"];
    let (options, rest) = split_options(words, &KEYS);
    let title = around_address(&rest).0;
    let language = options.text("lang").unwrap_or_else(|| extension(&title).into_owned());
    let first_number = options.number("first_line").or(options.is_on("line_number").then_some(1));
    // Hexo marks lines by the numbers that they show.
    let shift = |number: &str| {
        number.parse::<usize>().map_or(0, |number| (number + 1).saturating_sub(first_number.unwrap_or(1))).to_string()
    };
    let ranges = options.text("mark").unwrap_or_default();
    let marked: Vec<_> = ranges
        .split(',')
        .filter(|it| !it.is_empty())
        .map(|range| range.split('-').map(shift).collect::<Vec<_>>().join("-"))
        .collect();
    Replacement::Code { info: code_info(&language, first_number, &marked.join(","), &title), code: code.to_owned() }
}

/// `source` is the position of the picture among the words. Classes precede it; sizes, a title and its text follow.
fn image(words: &[String], source: usize, is_markdown: bool) -> Replacement {
    let after = &words[source + 1..];
    let sizes = after.iter().take(2).take_while(|word| word.parse::<u32>().is_ok()).count();
    let meta = after[sizes..].join(" ");
    let quoted: Vec<_> = meta.split(['"', '\'']).map(str::trim).filter(|part| !part.is_empty()).collect();
    let title = quoted.first().copied().unwrap_or("");
    let alt = quoted.get(1).copied().unwrap_or(title);
    let url = words[source].replace(' ', "%20");
    if is_markdown && source == 0 && sizes == 0 {
        let title = if title.is_empty() { String::new() } else { format!(" \"{title}\"") };
        let url = url.replace(')', "%29").replace('(', "%28");
        return Replacement::Inline(format!("![{}]({url}{title})", as_text(alt)));
    }
    let named = [("class", words[..source].join(" ")), ("title", title.to_owned())]
        .into_iter()
        .chain(["width", "height"].into_iter().zip(after[..sizes].to_vec()));
    let more: String = named
        .filter(|(_, value)| !value.is_empty())
        .map(|(name, value)| format!(" {name}=\"{}\"", escape(&value)))
        .collect();
    Replacement::Inline(format!("<span><img src=\"{}\" alt=\"{}\"{more}></span>", escape(&url), escape(alt)))
}

fn frame(url: &str, width: Option<&String>, height: Option<&String>) -> Replacement {
    let size =
        |given: Option<&String>, usual| escape(given.filter(|size| *size != "default").map_or(usual, |size| size));
    let url = escape(url);
    let width = size(width, "100%");
    let height = size(height, "300");
    Replacement::Block(format!(
        "<iframe src=\"{url}\" width=\"{width}\" height=\"{height}\" loading=\"lazy\" allowfullscreen></iframe>"
    ))
}

/// The words that make a link's text, without the switch that may end them.
fn link_text(words: &[String]) -> Option<String> {
    let words = words.split_last().filter(|(last, _)| last.parse::<bool>().is_ok()).map_or(words, |(_, rest)| rest);
    Some(words.join(" ")).filter(|text| !text.is_empty())
}

impl Tags<'_> {
    /// What one of Hexo's own tags becomes; none for any other tag.
    pub fn built_in(&self, call: &Call, inner: Option<&str>, writer: &mut Writer) -> Option<Replacement> {
        let words = &call.positional[..];
        let is_markdown = writer.is_markdown;
        Some(match (&*call.name, inner) {
            ("raw" | "verbatim", Some(text)) if !text.trim_start().starts_with('<') => {
                Replacement::Inline(text.to_owned())
            }
            ("blockquote" | "quote", Some(text)) if is_markdown => quote(words, text),
            ("pullquote", Some(text)) if is_markdown => quote(&[], text),
            ("codeblock" | "code", Some(text)) => code(words, text),
            ("include_code", _) => self.included(call, writer),
            ("img", None) => {
                image(words, words.iter().position(|word| word.contains('/') || is_picture(word))?, is_markdown)
            }
            ("asset_img", _) => {
                let own = words.iter().position(|word| writer.files.iter().any(|file| file.path == *word));
                image(words, own.or_else(|| words.iter().position(|word| is_picture(word)))?, is_markdown)
            }
            ("asset_path", _) => Replacement::Inline(encode_path(words.first()?).into_owned()),
            ("asset_link", _) => {
                anchor(words.first()?, &link_text(&words[1..]).unwrap_or_else(|| words[0].clone()), is_markdown)
            }
            ("post_link" | "post_path", _) => self.post_link(call, writer)?,
            ("link" | "a" | "anchor", None)
                if !words.iter().any(|word| word.ends_with(',') || word.contains(",http")) =>
            {
                let (text, url, _) = around_address(words);
                anchor(url?, if text.is_empty() { url? } else { &text }, is_markdown)
            }
            ("url_for" | "full_url_for", _) => anchor(&own_path(words.get(1)?, ""), &words[0], is_markdown),
            ("iframe", None) => frame(words.first()?, words.get(1), words.get(2)),
            ("jsfiddle", None) => {
                frame(&format!("https://jsfiddle.net/{}/embedded/", words.first()?), words.get(3), words.get(4))
            }
            _ => jinja_like::evaluated(call, writer, |name| match name.strip_prefix("config.") {
                Some(key) => self.config.keys.text(key),
                None => self.header.text(name.trim_start_matches("page.").trim_start_matches("post.")),
            })?,
        })
    }

    fn post_link(&self, call: &Call, writer: &mut Writer) -> Option<Replacement> {
        let (name, rest) = call.positional.split_first()?;
        let (slug, suffix) = if self.posts.contains_key(name) { (&**name, "") } else { split_suffix(name) };
        let target = self.posts.get(slug.trim_start_matches('/'));
        if target.is_none() {
            writer.findings.add(Concern::BrokenLink, writer.original.at(call.offset), name);
        }
        let text = link_text(rest).unwrap_or_else(|| target.map_or(name, |target| &target.title).clone());
        Some(match target.map(|target| writer.body.link(&target.key, &target.url) + suffix) {
            url if call.name == "post_path" => Replacement::Inline(url.unwrap_or_else(|| "#".into())),
            Some(url) => anchor(&url, &text, writer.is_markdown),
            None => Replacement::Inline(escape(&text)),
        })
    }

    fn included(&self, call: &Call, writer: &mut Writer) -> Replacement {
        let (options, mut words) = split_options(&call.positional, &["lang", "from", "to"]);
        let name = words.pop().unwrap_or_default();
        let keys = &self.config.keys;
        let path =
            [keys.text_or("source_dir", "source"), keys.text_or("code_dir", "downloads/code"), name.clone()].join("/");
        let Some(original) = self.site.file(&path).and_then(|file| file.read(None).ok()) else {
            writer.findings.add(Concern::BrokenLink, writer.original.at(call.offset), name);
            return Replacement::Inline(String::new());
        };
        let lines = original
            .text
            .lines()
            .take(options.number("to").unwrap_or(usize::MAX))
            .skip(options.number("from").unwrap_or(1).saturating_sub(1));
        let language = options.text("lang").unwrap_or_else(|| extension(&name).into_owned());
        let title = if words.is_empty() { file_name(&name).to_owned() } else { words.join(" ") };
        Replacement::Code { info: code_info(&language, None, "", &title), code: lines.collect::<Vec<_>>().join("\n") }
    }
}
