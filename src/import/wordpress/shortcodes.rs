//! WordPress's own shortcodes as HTML. Any other stays as text, and is reported.

use super::end_tags::EndTags;
use super::media::{Media, gallery};
use crate::digest::HashMap;
use crate::formats::{escape, unescape};
use crate::import::body::known_language;
use crate::import::findings::Concern;
use crate::import::hiding_tags::hides_its_text;
use crate::import::reading::re;
use crate::import::shortcodes::{Writer, bare_link};
use crate::markup::tags;

/// These are shortcodes even without attributes or a closing tag, unlike `[sic]`.
const BUILT_IN: [&str; 4] = ["gallery", "audio", "video", "playlist"];

const CODE: [&str; 2] = ["code", "sourcecode"];

/// By name, how far from the post's end the last end tag starts.
type LastEnds<'a> = HashMap<&'a str, usize>;

/// Up to the next opening of this name, since an end tag after that is the later one's. In code it would be text.
fn own_part<'a>(rest: &'a str, name: &str) -> &'a str {
    if CODE.contains(&name) {
        return rest;
    }
    let opening = format!("[{name}");
    let mut starts = rest.match_indices(&opening).map(|(at, _)| at);
    &rest[..starts.find(|at| rest[at + opening.len()..].starts_with([' ', ']'])).unwrap_or(rest.len())]
}

struct Shortcode<'a> {
    name: &'a str,
    attributes: &'a str,
    /// The opening tag.
    typed: &'a str,
    /// What it encloses, if it is closed.
    inside: Option<&'a str>,
}

impl<'a> Shortcode<'a> {
    /// `text` starts with `[`.
    fn parse(text: &'a str, closed: &LastEnds) -> Option<Self> {
        let close = 1 + text[1..].find(['[', ']', '\n'])?;
        let (name, attributes) = text[1..close].split_once(' ').unwrap_or((&text[1..close], ""));
        let is_name = name
            .starts_with(|c: char| c.is_ascii_lowercase() || (c.is_ascii_uppercase() && closed.contains_key(name)))
            && name.chars().all(|c| c.is_ascii_alphanumeric() || "_-".contains(c));
        let rest = text[close..].strip_prefix(']').filter(|_| is_name)?;
        let has_end = closed.get(name).is_some_and(|from_end| *from_end <= rest.len());
        let inside = if has_end { own_part(rest, name).split_once(&format!("[/{name}]")) } else { None };
        let inside = inside.map(|(inside, _)| inside);
        Some(Self { name, attributes, typed: &text[..=close], inside })
    }

    /// In bytes, with its end tag.
    fn length(&self) -> usize {
        self.typed.len() + self.inside.map_or(0, |inside| inside.len() + self.name.len() + "[/]".len())
    }

    fn attribute(&self, name: &str) -> Option<&'a str> {
        let pairs = re!(r#"([\w-]+)=(?:"([^"]*)|'([^']*)|([^ ]*))"#).captures_iter(self.attributes);
        pairs.map(|pair| pair.extract()).find_map(|(_, [key, value])| (key == name).then_some(value))
    }

    /// How much of `text`, which starts with it, was not for the public.
    fn hidden_length(&self, text: &str, closed: &LastEnds) -> Option<usize> {
        let has_end = closed.get(self.name).is_some_and(|from_end| *from_end < text.len());
        if !hides_its_text(self.name, |key| self.attribute(key).is_some())
            || !(has_end || self.name.contains("paywall"))
        {
            return None;
        }
        let end_tag = format!("[/{}]", self.name);
        let mut depth = 0usize;
        for (at, _) in text.match_indices('[') {
            if text[at + 1..].strip_prefix(self.name).is_some_and(|rest| rest.starts_with([' ', ']'])) {
                depth += 1;
            } else if text[at..].starts_with(&end_tag) {
                depth = depth.saturating_sub(1);
                if depth == 0 {
                    return Some(at + end_tag.len());
                }
            }
        }
        Some(text.rfind(&end_tag).map_or(text.len(), |at| at + end_tag.len()))
    }

    fn gallery(&self, media: &Media, post_id: &str) -> Option<String> {
        let ids = self.attribute("ids").or_else(|| self.attribute("include"));
        let pictures: Vec<_> = match ids.map(|ids| ids.split(',').filter(|id| !id.trim().is_empty())) {
            Some(ids) => ids.map(|id| media.get(id)).collect::<Option<_>>()?,
            None => media.pictures_of(self.attribute("id").unwrap_or(post_id)).collect(),
        };
        let columns = self.attribute("columns").and_then(|columns| columns.parse().ok());
        (!pictures.is_empty()).then(|| gallery(&pictures, columns))
    }

    fn to_html(&self, media: &Media, post_id: &str, writer: &mut Writer) -> Option<String> {
        let inside = self.inside.unwrap_or("");
        match self.name {
            "gallery" => self.gallery(media, post_id),
            "audio" | "video" => {
                let source = ["src", "mp4", "webm", "ogv", "mp3", "m4a", "ogg", "wav"]
                    .iter()
                    .find_map(|key| self.attribute(key))
                    .or_else(|| self.attributes.split([' ', '|']).next().filter(|first| first.starts_with("http")))?;
                let element =
                    || format!("<{0} controls preload=\"none\" src=\"{1}\"></{0}>", self.name, escape(source));
                Some(writer.player(source).unwrap_or_else(element))
            }
            "youtube" | "vimeo" => {
                writer.player(&unescape(self.attributes.trim().trim_start_matches("url=").trim_matches('"')))
            }
            _ if self.inside.is_none() => None,
            "caption" | "wp_caption" => {
                let image = tags(inside).find(|tag| tag.is("img"))?.range.end;
                let end = image + if inside[image..].starts_with("</a>") { "</a>".len() } else { 0 };
                let caption = self.attribute("caption").unwrap_or(&inside[end..]).trim();
                let class =
                    self.attribute("align").map(|align| format!(" class=\"{}\"", escape(align))).unwrap_or_default();
                Some(format!("<figure{class}>{}<figcaption>{caption}</figcaption></figure>", inside[..end].trim()))
            }
            name if CODE.contains(&name) => {
                let language = self.attribute("language").or_else(|| self.attribute("lang")).unwrap_or("text");
                let code = unescape(inside.trim_matches('\n'));
                if code.contains("</highlight>") {
                    return None;
                }
                Some(format!("<highlight {}>\n{code}\n</highlight>", known_language(language)))
            }
            "embed" if inside.trim().starts_with("http") => {
                let url = unescape(inside.trim());
                Some(writer.player(&url).unwrap_or_else(|| bare_link(&url)))
            }
            _ => None,
        }
    }
}

/// The shortcode in a second pair of brackets that `text` starts with, which readers saw as it is.
fn escaped_at<'a>(text: &'a str, closed: &LastEnds) -> Option<&'a str> {
    let inner = text.strip_prefix('[').filter(|inner| inner.starts_with('['))?;
    let shortcode = Shortcode::parse(inner, closed)?;
    let is_known =
        BUILT_IN.contains(&shortcode.name) || shortcode.inside.is_some() || shortcode.attributes.contains('=');
    let (escaped, after) = inner.split_at(shortcode.length());
    (is_known && after.starts_with(']')).then_some(escaped)
}

/// Replaces the shortcodes in an item's HTML.
pub fn expand(html: &str, media: &Media, post_id: &str, writer: &mut Writer) -> String {
    let name_at = |at: usize| html[at + "[/".len()..].split(['[', ']']).next();
    let closed: LastEnds =
        html.match_indices("[/").filter_map(|(at, _)| Some((name_at(at)?, html.len() - at))).collect();
    let mut end_tags = EndTags::default();
    let mut out = String::new();
    let mut rest = html;
    while let Some(start) = rest.find(['[', '<']) {
        out += &rest[..start];
        rest = &rest[start..];
        let code_element = ["pre", "code", "script", "style"].iter().find(|name| rest[1..].starts_with(**name));
        let mut length = 1;
        if rest.starts_with('<') {
            length = code_element.and_then(|name| end_tags.find(rest, name)).unwrap_or(1);
        } else if let Some(escaped) = escaped_at(rest, &closed) {
            out += escaped;
            rest = &rest[escaped.len() + "[]".len()..];
            continue;
        } else if let Some(shortcode) = Shortcode::parse(rest, &closed) {
            let Shortcode { name, attributes, typed, inside } = shortcode;
            if let Some(length) = shortcode.hidden_length(rest, &closed) {
                writer.findings.add(Concern::WithheldText, writer.original.find(typed), format!("[{name}]"));
                rest = &rest[length..];
                continue;
            } else if let Some(html) = shortcode.to_html(media, post_id, writer) {
                out += &html;
                rest = &rest[shortcode.length()..];
                continue;
            } else if inside.is_some()
                || attributes.contains('=')
                || attributes.starts_with("http")
                || BUILT_IN.contains(&name)
            {
                writer.findings.add(Concern::Leftover, writer.original.find(typed), format!("[{name}]"));
            }
        }
        out += &rest[..length];
        rest = &rest[length..];
    }
    out + rest
}
