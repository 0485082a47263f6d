//! `[caption]`, `[code]` and `[embed]` as HTML, and a warning for any other shortcode.

use html_escape::decode_html_entities;

use crate::diagnostic::Diagnostic;
use crate::formats::escape;
use crate::import::body::known_language;
use crate::import::original::Original;
use crate::markup::tags;

/// These are shortcodes even without attributes or a closing tag, unlike `[sic]`.
const BUILT_IN: [&str; 4] = ["gallery", "audio", "video", "playlist"];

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
    fn parse(text: &'a str) -> Option<Self> {
        let close = 1 + text[1..].find(['[', ']', '\n'])?;
        let (name, attributes) = text[1..close].split_once(' ').unwrap_or((&text[1..close], ""));
        let is_name = name.starts_with(|c: char| c.is_ascii_lowercase())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || "_-".contains(c));
        let rest = text[close..].strip_prefix(']').filter(|_| is_name)?;
        let inside = rest.split_once(&format!("[/{name}]")).map(|(inside, _)| inside);
        Some(Self { name, attributes, typed: &text[..=close], inside })
    }

    fn attribute(&self, name: &str) -> Option<&'a str> {
        let value = self.attributes.split_once(&format!("{name}="))?.1;
        let quoted = ['"', '\''].into_iter().find_map(|quote| value.strip_prefix(quote)?.split(quote).next());
        quoted.or_else(|| value.split(' ').next())
    }

    fn to_html(&self) -> Option<String> {
        let inside = self.inside?;
        match self.name {
            "caption" | "wp_caption" => {
                let image = tags(inside).find(|tag| tag.is("img"))?.range.end;
                let end = image + if inside[image..].starts_with("</a>") { "</a>".len() } else { 0 };
                let caption = self.attribute("caption").unwrap_or(&inside[end..]).trim();
                Some(format!("<figure>{}<figcaption>{caption}</figcaption></figure>", inside[..end].trim()))
            }
            "code" | "sourcecode" => {
                let language = self.attribute("language").or_else(|| self.attribute("lang")).unwrap_or("text");
                let code = decode_html_entities(inside.trim_matches('\n'));
                if code.contains("</highlight>") {
                    return None;
                }
                Some(format!("<highlight {}>\n{code}\n</highlight>", known_language(language)))
            }
            "embed" if inside.trim().starts_with("http") => {
                let url = escape(&decode_html_entities(inside.trim()));
                Some(format!("<a href=\"{url}\">{url}</a>"))
            }
            _ => None,
        }
    }
}

pub fn expand(html: &str, original: &Original, warnings: &mut Vec<Diagnostic>) -> String {
    let mut out = String::new();
    let mut rest = html;
    while let Some(start) = rest.find(['[', '<']) {
        out += &rest[..start];
        rest = &rest[start..];
        let code_element = ["pre", "code", "script", "style"].iter().find(|name| rest[1..].starts_with(**name));
        let mut length = 1;
        if rest.starts_with('<') {
            length = code_element.and_then(|name| rest.find(&format!("</{name}>"))).unwrap_or(1);
        } else if let Some(shortcode) = Shortcode::parse(rest) {
            let Shortcode { name, attributes, typed, inside } = shortcode;
            if let Some((html, inside)) = shortcode.to_html().zip(inside) {
                out += &html;
                rest = &rest[typed.len() + inside.len() + name.len() + "[/]".len()..];
                continue;
            } else if inside.is_some()
                || attributes.contains('=')
                || attributes.starts_with("http")
                || BUILT_IN.contains(&name)
            {
                let warning = Diagnostic::new(format!("the shortcode [{name}] is not translated, and stays as text"));
                warnings.push(warning.at(original.find(typed)).help("rewrite or remove it in the new file"));
            }
        }
        out += &rest[..length];
        rest = &rest[length..];
    }
    out + rest
}
