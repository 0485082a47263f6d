//! The URLs that `routes.rb` gave to posts, as far as its text shows without running it.

use crate::formats::{DataMap, DatePart};
use crate::import::keys::Keys;
use crate::import::old_pattern::filled;
use crate::import::reading::re;
use crate::source::{file_name, parent};

/// Which posts a route was given.
enum Selection {
    /// A data id, `category/*` or `category/**`.
    Lookup(String),
    /// The posts of the category in a loop's variable.
    EachCategory { descends: bool },
}

/// Each URL pattern in `routes.rb`, with the posts that it was for.
pub struct Routes(Vec<(String, Selection)>);

impl Routes {
    /// Picks the routes out of the script's text.
    pub fn parse(script: &str) -> Self {
        let code: Vec<_> = script.lines().filter(|line| !line.trim_start().starts_with('#')).collect();
        let route = |call: &str| {
            let pattern = strings(argument(call, "url_pattern")?).next()?.to_owned();
            Some((pattern, Selection::parse(argument(call, "data")?)?))
        };
        Self(code.join("\n").split(".route").skip(1).filter_map(route).collect())
    }

    /// The HTML pages of a post, in the order of their routes.
    pub fn urls_of(&self, data_id: &str, header: &DataMap) -> Vec<String> {
        let matching = self.0.iter().filter(|(_, selection)| selection.holds(data_id));
        let urls = matching.filter_map(|(pattern, _)| fill(pattern, data_id, header));
        urls.filter(|url| is_page(url)).map(|url| format!("/{}", url.trim_start_matches('/'))).collect()
    }
}

fn is_page(url: &str) -> bool {
    [".html", ".htm", "/"].iter().any(|ending| url.ends_with(ending)) || !file_name(url).contains('.')
}

/// The expression after `name:` or `:name =>`.
fn argument<'a>(call: &'a str, name: &str) -> Option<&'a str> {
    let key = re!(r"(\w+)\s*(?::|=>)\s*").captures_iter(call).find(|key| key[1] == *name)?;
    let value = &call[key.get(0)?.end()..];
    let mut depth = 0;
    let mut quote = None;
    let end = value.find(|c: char| {
        match (c, quote) {
            (_, Some(open)) => quote = (c != open).then_some(open),
            ('"' | '\'', None) => quote = Some(c),
            (',' | '\n' | '#' | ')', None) if depth == 0 => return true,
            ('(' | '[' | '{', None) => depth += 1,
            (')' | ']' | '}', None) => depth -= 1,
            _ => {}
        }
        false
    });
    Some(value[..end.unwrap_or(value.len())].trim())
}

fn strings(code: &str) -> impl Iterator<Item = &str> {
    code.split(['"', '\'']).skip(1).step_by(2)
}

impl Selection {
    fn parse(code: &str) -> Option<Self> {
        let is_paginated = code.contains("paginate") || code.ends_with(|c: char| c.is_ascii_digit());
        if code.starts_with('{') || is_paginated {
            return None;
        }
        let mut steps: Vec<_> = strings(code).collect();
        if code.ends_with(".posts") {
            steps.push("*");
        } else if code.ends_with(".sub_posts") {
            steps.push("**");
        }
        let path = steps.join("/");
        if (code.starts_with(['"', '\'']) || code.contains("site.data")) && !path.contains("#{") {
            Some(Self::Lookup(path.trim_start_matches('/').to_owned()))
        } else {
            path.ends_with('*').then(|| Self::EachCategory { descends: path.ends_with("**") })
        }
    }

    fn holds(&self, data_id: &str) -> bool {
        // A category's index post is listed in the category above.
        let listed_in = parent(data_id.strip_suffix("/index").unwrap_or(data_id));
        match self {
            Self::EachCategory { descends: true } => !parent(data_id).is_empty(),
            Self::EachCategory { descends: false } => !listed_in.is_empty(),
            Self::Lookup(path) => match file_name(path) {
                "*" => parent(path) == listed_in,
                "**" => data_id.starts_with(path.trim_end_matches('*')),
                _ => path == data_id,
            },
        }
    }
}

/// Fills `{field}`, and Ruby's `#{category.data_id}`.
fn fill(pattern: &str, data_id: &str, header: &DataMap) -> Option<String> {
    let pattern = re!(r"#\{[^.}]*\.").replace_all(pattern, "{category.");
    let value_of = |field: &str| {
        Some(match field.trim() {
            "data_id" => data_id.to_owned(),
            "slug" => file_name(data_id).to_owned(),
            "category_path" | "category.data_id" | "category.relpath" => parent(data_id).to_owned(),
            "category.name" => file_name(parent(data_id)).to_owned(),
            "date" => header.date("date")?.to_string(),
            field => match field.strip_prefix("date.") {
                Some(part) => header.date("date")?.part(DatePart::named(part)?).to_string(),
                None => header.text(field)?,
            },
        })
    };
    filled(&pattern, re!(r"\{([^}]*)\}"), str::to_owned, value_of)
        .ok()
        .filter(|url| !url.contains('{') && !pattern.contains("#{"))
}
