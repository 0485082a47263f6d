//! Shortcodes that many programs and themes have, and whose meaning is plain from their names.

use super::call::{Call, Replacement};
use crate::content::encode_path;
use crate::formats::escape;
use crate::import::keys::Keys;
use crate::import::reading::re;
use crate::import::snippets::{Ready, Snippets};
use crate::source::extension;

/// A fence's first line as plainsite reads it. `marked` holds numbers and ranges, parted in any way.
pub fn code_info(language: &str, first_number: Option<usize>, marked: &str, title: &str) -> String {
    let is_range = |range: &&str| {
        let (first, last) = range.split_once('-').unwrap_or((range, range));
        first.parse::<u32>().is_ok_and(|first| last.parse().is_ok_and(|last| first <= last))
    };
    let ranges: Vec<_> = marked.split(|c: char| !c.is_ascii_digit() && c != '-').filter(is_range).collect();
    let mut info = language.to_owned();
    match first_number.map(|number| number.min(1_000_000_000)) {
        Some(1) => info += " linenos",
        Some(number) => info += &format!(" linenos={number}"),
        None => {}
    }
    if !ranges.is_empty() {
        info += &format!(" hl_lines={}", ranges.join(","));
    }
    if !title.is_empty() {
        info += &format!(" title=\"{}\"", title.replace('"', "'"));
    }
    if language.is_empty() && !info.is_empty() { format!("text{info}") } else { info }
}

fn is_id(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c))
}

/// The call of a snippet for a video at this address.
pub fn embed(url: &str, snippets: &mut Snippets) -> Option<String> {
    let youtube = re!(
        r"^[^/]*//(?:www\.|m\.)?(?:youtu\.be/|youtube\.com/(?:embed/|shorts/|watch.*?[?&#]v=))([[:word:]-]+)(?:[/?&#]|$)"
    );
    let vimeo = re!(r"^[^/]*//(?:www\.|m\.|player\.)?vimeo\.com/(?:[^?#]*/)?([0-9]+)/*(?:[?#]|$)");
    let find = |(which, regex): (Ready, &regex::Regex)| Some(snippets.ready(which, Some(&regex.captures(url)?[1])));
    [(Ready::YouTube, youtube), (Ready::Vimeo, vimeo)].into_iter().find_map(find)
}

fn video(which: Ready, call: &Call, snippets: &mut Snippets) -> Option<Replacement> {
    let id = call.argument(&["id", "video_id", "videoid", "src", "url"], 0)?;
    let start = id.split(['?', '&']).next().filter(|start| is_id(start));
    start.map(|id| snippets.ready(which, Some(id))).or_else(|| embed(&id, snippets)).map(Replacement::Jinja)
}

/// A link that shows its own address.
pub fn bare_link(url: &str) -> String {
    format!("<a href=\"{0}\">{0}</a>", escape(url))
}

fn link(url: &str) -> Replacement {
    Replacement::Inline(bare_link(url))
}

fn gist(call: &Call) -> Option<Replacement> {
    let words: Vec<_> = call.positional.iter().map(String::as_str).collect();
    let is_hash = |word: &str| word.bytes().all(|byte| byte.is_ascii_hexdigit());
    let url = call.named.text("url");
    let (path, file) = match (&words[..], url.as_ref().and_then(|url| url.split_once("gist.github.com/"))) {
        (_, Some((_, path))) => (path.to_owned(), call.named.text("file")),
        ([user, id, rest @ ..], _) if is_hash(id) => {
            (format!("{user}/{id}"), rest.first().map(|file| file.to_string()))
        }
        ([path, rest @ ..], _) => (path.to_string(), rest.first().map(|file| file.to_string())),
        _ => return None,
    };
    let query = file.map(|file| format!("?file={}", encode_path(&file))).unwrap_or_default();
    let path = encode_path(&path);
    Some(Replacement::Block(format!("<script src=\"https://gist.github.com/{path}.js{query}\"></script>")))
}

fn maths(call: &Call, tex: &str) -> Replacement {
    let has_delimiters = ["$", "\\(", "\\["].iter().any(|start| tex.starts_with(start));
    let is_block =
        call.named.is_on("block") || call.named.is_on("display") || call.positional.iter().any(|it| it == "display");
    match () {
        () if has_delimiters && tex.contains('\n') => Replacement::Block(tex.to_owned()),
        () if has_delimiters => Replacement::Inline(tex.to_owned()),
        () if is_block || tex.contains('\n') => Replacement::Code { info: "math".into(), code: tex.to_owned() },
        () => Replacement::Inline(format!("$`{tex}`$")),
    }
}

/// What a well-known shortcode becomes; none for one that needs a stand-in.
pub fn translate(call: &Call, inner: Option<&str>, is_markdown: bool, snippets: &mut Snippets) -> Option<Replacement> {
    let name = call.name.to_lowercase().replace(['-', '_'], "");
    let name = call.named.text("provider").filter(|_| name == "video").unwrap_or(name);
    let text = inner.map(str::to_owned).or_else(|| call.named.text("body"));
    match (name.rsplit(['/', '.']).next().unwrap_or(&name).trim_end_matches("simple"), text) {
        ("youtube" | "youtubelite" | "youtubeplayer", None) => video(Ready::YouTube, call, snippets),
        ("vimeo" | "vimeoplayer", None) => video(Ready::Vimeo, call, snippets),
        ("gist", None) => gist(call),
        ("tweet" | "twitter" | "x", None) => {
            let id = call.named.text("id").or_else(|| call.positional.last().cloned()).filter(|id| is_id(id))?;
            let user = call.named.text("user").filter(|user| is_id(user)).unwrap_or("i".into());
            Some(link(&format!("https://x.com/{user}/status/{id}")))
        }
        ("instagram", None) => {
            Some(link(&format!("https://www.instagram.com/p/{}/", call.argument(&["id"], 0).filter(|id| is_id(id))?)))
        }
        ("bilibili", None) => {
            let id = call.argument(&["id", "bvid"], 0).filter(|id| is_id(id) && id.starts_with(['a', 'B']))?;
            Some(link(&format!("https://www.bilibili.com/video/{id}")))
        }
        ("github", None) => {
            let repository =
                call.argument(&["repo"], 0).filter(|path| path.contains('/') && path.split('/').all(is_id))?;
            Some(link(&format!("https://github.com/{repository}")))
        }
        (element @ ("video" | "audio"), None) => {
            let is_playable =
                |path: &String| ["mp4", "webm", "mov", "mp3", "m4a", "ogg", "wav"].contains(&&*extension(path));
            let source = escape(&call.argument(&["src", "url", "path"], 0).filter(is_playable)?);
            Some(Replacement::Inline(format!("<{element} controls preload=\"none\" src=\"{source}\"></{element}>")))
        }
        ("toc" | "tableofcontents", None) if is_markdown => Some(Replacement::Block("[TOC]".into())),
        ("mermaid" | "mermaiddiagram", Some(code)) if is_markdown => {
            Some(Replacement::Code { info: "mermaid".into(), code })
        }
        ("katex" | "math" | "mathjax" | "latex", Some(tex)) if is_markdown => Some(maths(call, tex.trim())),
        ("rawhtml" | "html" | "raw" | "unsafe", Some(html)) => {
            let lines: Vec<_> = html.lines().filter(|line| !line.trim().is_empty() || html.contains("<pre")).collect();
            Some(if lines.len() > 1 { Replacement::Block(lines.join("\n")) } else { Replacement::Inline(html) })
        }
        _ => None,
    }
}
