//! The ERB in a post's body, as Jinja.

use std::ops::Range;

use crate::formats::{DataMap, DatePart, escape, json_string};
use crate::import::body::{Insert, Plain, TranslatedBody, raw_block};
use crate::import::findings::{Concern, Findings};
use crate::import::header;
use crate::import::keys::Keys;
use crate::import::original::Original;
use crate::import::reading::re;
use crate::source::{file_name, parent};

/// What a post's ERB could see.
pub struct ErbScope<'a> {
    pub original: &'a Original,
    pub data_id: &'a str,
    pub header: &'a DataMap,
    pub settings: &'a DataMap,
    /// Whether `site.KEY` will still have the old value.
    pub settings_are_taken: bool,
}

enum ErbToken<'a> {
    Text(&'a str),
    /// What stands between `<%` and `%>`, and where the whole tag is.
    Tag(&'a str, Range<usize>),
}

/// The gem lifted `<highlight>` out before ERB ran.
fn tokens(text: &str, mut at: usize) -> Vec<ErbToken<'_>> {
    let mut tokens = Vec::new();
    let mut done = at;
    let last_highlight_end = text.rfind("</highlight>").unwrap_or(0);
    let last_tag_end = text.rfind("%>").unwrap_or(0);
    while let Some(start) = text[at..].find('<').map(|skipped| at + skipped) {
        let rest = &text[start..];
        at = start + 1;
        if rest.starts_with("<highlight") && start < last_highlight_end {
            at += rest.find("</highlight>").unwrap_or(0);
        } else if rest.starts_with("<%%") {
            tokens.push(ErbToken::Text(&text[done..start + 2]));
            done = start + 3;
        } else if start < last_tag_end
            && let Some((code, _)) = rest.strip_prefix("<%").and_then(|inside| inside.split_once("%>"))
        {
            at = start + code.len() + 4;
            tokens.push(ErbToken::Text(&text[done..start]));
            tokens.push(ErbToken::Tag(code.trim_matches('-').trim(), start..at));
            done = at;
        }
    }
    tokens.push(ErbToken::Text(&text[done..]));
    tokens
}

/// How many tokens come before the `end` of the block that they are in.
fn block_length(tokens: &[ErbToken]) -> Option<usize> {
    let opening = re!(r"^(?:if|unless|case|while|for|begin)(?:[ (]|$)| do\s*(?:\|[^|]*\|)?$");
    let mut depth = 1;
    tokens.iter().position(|token| {
        if let ErbToken::Tag(code, _) = token {
            depth += i32::from(opening.is_match(code)) - i32::from(*code == "end");
        }
        depth == 0
    })
}

/// The arguments of a call of `name`, with or without brackets.
fn arguments<'a>(code: &'a str, name: &str) -> Option<&'a str> {
    let rest =
        code.strip_prefix(name).filter(|rest| rest.is_empty() || rest.starts_with([' ', '(', '"', '\'']))?.trim();
    Some(rest.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(rest).trim())
}

fn string_literal(code: &str) -> Option<&str> {
    let inside = ['"', '\''].into_iter().find_map(|quote| code.strip_prefix(quote)?.strip_suffix(quote))?;
    (!inside.contains(['"', '\'', '\\']) && !inside.contains("#{")).then_some(inside)
}

/// The Jinja filter that does what a block helper of the gem did.
fn filter_for(code: &str) -> Option<String> {
    let call = code.strip_suffix("do")?.trim_end();
    if arguments(call, "raw") == Some("") {
        return Some("forceescape".to_owned());
    }
    let mut attributes = DataMap::from_iter(["width", "height"].map(|name| (name.into(), "100%".into())));
    let pairs = arguments(call, "iframe")?.trim_matches(['{', '}']);
    for pair in pairs.split(',').filter(|pair| !pair.trim().is_empty()) {
        let (name, value) = pair.split_once("=>").or_else(|| pair.split_once(':'))?;
        let name = name.trim().trim_matches([':', '"', '\'']);
        if !is_name(name) {
            return None;
        }
        let value = value.trim();
        let value = string_literal(value).or(value.parse::<u32>().is_ok().then_some(value))?;
        attributes.insert(name.into(), value.into());
    }
    let written =
        attributes.iter().map(|(name, value)| format!("{name}={}", json_string(value.as_str().unwrap_or(""))));
    Some(format!("iframe({})", written.collect::<Vec<_>>().join(", ")))
}

fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_lowercase()) && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

impl ErbScope<'_> {
    /// Turns the body's ERB into Jinja, and reports what has no counterpart.
    pub fn translate(&self, body_start: usize, findings: &mut Findings) -> TranslatedBody {
        let tokens = tokens(&self.original.text, body_start);
        let mut body = TranslatedBody::default();
        let mut rest = &tokens[..];
        while let Some((token, after)) = rest.split_first() {
            rest = after;
            match token {
                ErbToken::Text(text) => body.push(text),
                ErbToken::Tag(code, _) if code.starts_with('#') => {}
                ErbToken::Tag(code, range) => {
                    if let Some(filter) = filter_for(code)
                        && let Some(length) = block_length(rest)
                    {
                        body.insert(self.block(&filter, range, &rest[..length], findings));
                        rest = &rest[length + 1..];
                    } else if let Some(insert) = self.printed(code, range) {
                        body.insert(insert);
                    } else {
                        findings.add(Concern::Leftover, self.original.at(range.start), "ERB");
                        body.push(&self.original.text[range.clone()]);
                    }
                }
            }
        }
        body
    }

    fn block(&self, filter: &str, opening: &Range<usize>, inside: &[ErbToken], findings: &mut Findings) -> Insert {
        let mut jinja = String::new();
        let mut typed = String::new();
        for (index, token) in inside.iter().enumerate() {
            let (text, source) = match token {
                ErbToken::Text(text) => {
                    let text = if index == 0 { text.trim_start() } else { text };
                    let text = if index + 1 == inside.len() { text.trim_end() } else { text };
                    (text, None)
                }
                ErbToken::Tag(code, range) => {
                    let source = self.printed(code, range).map(|insert| match insert {
                        Insert::Jinja { source, .. } => source,
                        Insert::Link { key: target, .. } => format!("{{{{ url_for({}) }}}}", json_string(&target)),
                        Insert::OnlyInCode(..) => String::new(),
                    });
                    if source.is_none() {
                        findings.add(Concern::Leftover, self.original.at(range.start), "ERB");
                    }
                    (&self.original.text[range.clone()], source)
                }
            };
            jinja += &source.unwrap_or_else(|| raw_block(text));
            typed += text;
        }
        let plain = match (filter, inside) {
            ("forceescape", [_]) => Plain::Same(escape(&typed)),
            _ => Plain::Unknown(format!("{}{typed}<% end %>", &self.original.text[opening.clone()]), opening.start),
        };
        Insert::Jinja { source: format!("{{% filter {filter} %}}{jinja}{{% endfilter %}}"), plain }
    }

    /// The translation of `<%= … %>`.
    fn printed(&self, code: &str, range: &Range<usize>) -> Option<Insert> {
        let code = code.strip_prefix('=')?.trim();
        // Jinja escapes by itself.
        let escaped = ["h", "html_escape"].iter().find_map(|name| arguments(code, name));
        let code = escaped.unwrap_or(code);
        let code = code.strip_prefix("self.").unwrap_or(code);
        if let Some(target) = ["site.url_for", "$site.url_for"].iter().find_map(|name| arguments(code, name)) {
            let target = string_literal(target)?.trim_start_matches('/');
            return Some(Insert::Link { key: target.to_owned(), path: target.to_owned() });
        }
        let date = || self.header.date("date");
        let mut expression = code.to_owned();
        let value = match code {
            "url" | "category.name" | "category.display_name" | "filename" | "relpath" => None,
            "title" => self.header.text(code),
            "slug" => Some(file_name(self.data_id).to_owned()),
            "data_id" => Some(self.data_id.to_owned()),
            "category_path" => Some(parent(self.data_id).to_owned()),
            "date" => Some(date()?.to_string()),
            "date.year" | "date.month" | "date.day" => Some(date()?.part(DatePart::named(&code[5..])?).to_string()),
            _ => {
                let (own, value) = self.own_value(code)?;
                expression = if escaped.is_none() && value.contains(['<', '&']) { own + " | safe" } else { own };
                Some(value)
            }
        };
        let typed = || Plain::Unknown(self.original.text[range.clone()].to_owned(), range.start);
        Some(Insert::Jinja { source: format!("{{{{ {expression} }}}}"), plain: value.map_or_else(typed, Plain::Same) })
    }

    /// The Jinja for a formatted date, a setting or a header key, and its value.
    fn own_value(&self, code: &str) -> Option<(String, String)> {
        if let Some(format) = arguments(code, "date.strftime").and_then(string_literal) {
            let value = self.header.date("date")?.strftime(format).ok()?;
            return Some((format!("date | strftime({})", json_string(format)), value));
        }
        let (map, key, expression) = match code.trim_start_matches('$').strip_prefix("site.") {
            Some(key) => (self.settings, key, self.settings_are_taken.then(|| format!("site.config.{key}"))),
            None => (self.header, code, Some(format!("meta.{code}"))),
        };
        let value = map.text(key).filter(|_| is_name(key))?;
        // A key that acts here is about to be renamed or replaced.
        let expression = expression.filter(|_| !header::may_be_deactivated(key));
        Some((expression.unwrap_or_else(|| json_string(&value)), value))
    }
}
