//! Liquid's and Jekyll's filters.

use jiff::tz::TimeZone;

use super::scope::{Scope, is_truthy, member, printed, size};
use crate::content::{encode_path, is_external};
use crate::formats::{Data, escape, unescape};
use crate::import::jekyll::permalink::plain_slug;
use crate::import::lenient;
use crate::import::markdown::to_html;
use crate::limits;
use crate::markup::strip_tags;

/// Runs a filter; none for one that is not known here.
pub fn apply(name: &str, value: Data, arguments: &[Data], scope: &Scope) -> Option<Data> {
    let first = arguments.first().cloned().unwrap_or_default();
    if name == "default" {
        return Some(if is_truthy(&value) && !matches!(size(&value), Data::Int(0)) { value } else { first });
    }
    let result = of_list(name, &value, arguments)
        .or_else(|| of_numbers(name, &value, &first))
        .or_else(|| of_text(name, printed(&value), arguments, scope).map(Data::from))?;
    let is_small = result.as_str().map_or(0, str::len) <= limits::MIB && result.items().len() <= 100_000;
    is_small.then_some(result)
}

fn of_list(name: &str, value: &Data, arguments: &[Data]) -> Option<Data> {
    let items = value.items().iter().cloned();
    let argument = |index: usize| arguments.get(index).cloned().unwrap_or_default();
    Some(match name {
        "size" => size(value),
        "first" | "last" => member(value, &name.into()),
        "reverse" => items.rev().collect(),
        "compact" => items.filter(|item| !item.is_none()).collect(),
        "uniq" => {
            items.map(|item| (printed(&item), item)).collect::<indexmap::IndexMap<_, _>>().into_values().collect()
        }
        "map" => items.map(|item| member(&item, &argument(0))).collect(),
        "push" => items.chain([argument(0)]).filter(|item| !matches!(item, Data::List(_))).collect(),
        "concat" => items.chain(argument(0).items().to_vec()).collect(),
        "where" => {
            let is_wanted = |own: &Data| printed(own) == printed(&argument(1));
            items.filter(|item| member(item, &argument(0)).items().iter().any(is_wanted)).collect()
        }
        "sort" | "sort_natural" => {
            let mut sorted: Vec<_> = items.collect();
            sorted.sort_by_cached_key(|item| {
                let key = printed(&arguments.first().map_or(item.clone(), |key| member(item, key)));
                (key.parse::<i64>().ok(), if name == "sort" { key } else { key.to_lowercase() })
            });
            sorted.into_iter().collect()
        }
        "join" if printed(&argument(0)).len() <= 1000 => {
            let separator = arguments.first().map_or(" ".into(), printed);
            Vec::from_iter(items.map(|item| printed(&item))).join(&separator).into()
        }
        "split" => split(&printed(value), &printed(&argument(0))),
        "slice" => {
            let start: i64 = printed(&argument(0)).parse().ok()?;
            let length = printed(&argument(1)).parse().unwrap_or(1);
            let Data::Int(size) = size(value) else { return None };
            let start = usize::try_from(if start < 0 { start + size } else { start }).ok()?;
            match value {
                Data::List(_) => items.skip(start).take(length).collect(),
                _ => printed(value).chars().skip(start).take(length).collect::<String>().into(),
            }
        }
        _ => return None,
    })
}

/// As in Ruby, which drops empty parts only at the end, or around spaces.
fn split(text: &str, separator: &str) -> Data {
    let mut parts: Vec<_> = match separator {
        " " => text.split_whitespace().collect(),
        "" => text.split_inclusive(|_| true).collect(),
        _ => text.split(separator).collect(),
    };
    while parts.pop_if(|last| last.is_empty()).is_some() {}
    parts.into_iter().collect()
}

fn of_numbers(name: &str, left: &Data, right: &Data) -> Option<Data> {
    let [a, b] =
        [left, right].map(|value| if value.is_none() { Some(0) } else { printed(value).trim().parse::<i64>().ok() });
    let operation = match name {
        "plus" => i64::checked_add,
        "minus" => i64::checked_sub,
        "times" => i64::checked_mul,
        "divided_by" => i64::checked_div_euclid,
        "modulo" => i64::checked_rem_euclid,
        _ => return None,
    };
    operation(a?, b?).map(Data::Int)
}

fn of_text(name: &str, text: String, arguments: &[Data], scope: &Scope) -> Option<String> {
    let argument = |index: usize| arguments.get(index).map(printed).unwrap_or_default();
    let date = |format: &str| {
        if text.is_empty() { Some(String::new()) } else { lenient::date(&text, &TimeZone::UTC)?.strftime(format).ok() }
    };
    let words = || text.split_whitespace().collect::<Vec<_>>();
    Some(match name {
        "relative_url" | "absolute_url" if is_external(&text) => text,
        "relative_url" => format!("{}/{}", scope.base_path(), text.trim_start_matches('/')),
        "absolute_url" => format!("{}{}/{}", scope.host(), scope.base_path(), text.trim_start_matches('/')),
        "prepend" => argument(0) + &*text,
        "append" => text + &*argument(0),
        "escape" | "xml_escape" => escape(&text),
        "escape_once" => escape(&unescape(&text)),
        "uri_escape" => text.replace(' ', "%20"),
        "url_encode" | "cgi_escape" => encode_path(&text).replace('/', "%2F").replace("%20", "+"),
        "upcase" => text.to_uppercase(),
        "downcase" => text.to_lowercase(),
        "capitalize" => {
            text.chars().take(1).flat_map(char::to_uppercase).chain(text.to_lowercase().chars().skip(1)).collect()
        }
        "strip" => text.trim().to_owned(),
        "lstrip" => text.trim_start().to_owned(),
        "rstrip" => text.trim_end().to_owned(),
        "strip_newlines" => text.replace('\n', ""),
        "newline_to_br" => text.replace('\n', "<br />\n"),
        "normalize_whitespace" => words().join(" "),
        "number_of_words" => words().len().to_string(),
        "strip_html" => escape(&strip_tags(&text)),
        "smartify" => text,
        "slugify" => plain_slug(&text),
        "replace" | "remove" | "replace_first" | "remove_first" if argument(0).is_empty() => text,
        "replace" | "remove" if text.len().saturating_mul(argument(1).len()) <= 64 * limits::MIB => {
            text.replace(&argument(0), &argument(1))
        }
        "replace_first" | "remove_first" => text.replacen(&argument(0), &argument(1), 1),
        "truncate" if text.chars().count() <= argument(0).parse().ok()? => text,
        "truncate" => {
            let ending = arguments.get(1).map_or("...".into(), printed);
            let kept = argument(0).parse::<usize>().ok()?.saturating_sub(ending.chars().count());
            text.chars().take(kept).chain(ending.chars()).collect()
        }
        "markdownify" => to_html(&text),
        "date" => date(&argument(0))?,
        "date_to_string" => date("%d %b %Y")?,
        "date_to_long_string" => date("%d %B %Y")?,
        "date_to_xmlschema" => date("%Y-%m-%dT%H:%M:%S%:z")?,
        _ => return None,
    })
}
