//! The filters that plainsite adds to Jinja's, or replaces.

use std::borrow::Cow;

use minijinja::value::{Kwargs, Rest, ValueKind, ValueOrKwargs, from_args};
use minijinja::{Error, Value as Jinja};

use super::adding::Adding;
use super::bridge::{from_jinja, plain_text};
use super::context::Context;
use super::faults::{raise, with_context};
use crate::content::{is_external, slugify};
use crate::diagnostic::{Diagnostic, Result};
use crate::formats::escape;
use crate::highlight::{CodeOptions, highlight};
use crate::locale::{LanguageCode, line_breaks};
use crate::markup;
use crate::pool::Slot;
use crate::query::{self, Reader, Value};

type Filtered = Result<Jinja, Error>;

/// An undefined input is an error, as it is when printed.
pub fn check_defined(value: &Jinja) -> Result<(), Error> {
    if value.is_undefined() {
        return Err(Error::new(minijinja::ErrorKind::UndefinedError, "this filter's input is undefined"));
    }
    Ok(())
}

/// A filter's input as text.
pub fn text_of_input(value: &Jinja) -> Result<Cow<'_, str>, Error> {
    check_defined(value).map(|()| markup::without_block_marks(plain_text(value)))
}

/// Code as highlighted HTML.
pub fn add_highlight(row: Adding) {
    let slot = row.slot();
    row.add(move |code: &Jinja, language: Option<&str>, options: Kwargs| {
        let code = text_of_input(code)?;
        highlighted(&slot, code.strip_prefix('\n').unwrap_or(&code), language.unwrap_or(""), &options)
    });
}

/// A date by a pattern, always in English.
pub fn add_strftime(row: Adding) {
    let slot = row.slot();
    row.add(move |value: &Jinja, format: &str| {
        with_date(&slot, value, |reader, date| query::strftime(reader, date, format))
    });
}

/// A date by a style or a pattern, in the page's language or a given one.
pub fn add_date(row: Adding) {
    let slot = row.slot();
    row.add(move |value: &Jinja, format: Option<&str>, named: Kwargs| {
        let format = format.or(named.get("format")?).unwrap_or("long");
        let language = named.get::<Option<&Jinja>>("lang")?.map(from_jinja).transpose()?;
        named.assert_all_used()?;
        with_date(&slot, value, |reader, date| {
            query::format_date(reader, date, &query::given_language(reader, language.as_ref())?, format)
        })
    });
}

/// A date as RSS has it.
pub fn add_rfc2822(row: Adding) {
    let slot = row.slot();
    row.add(move |value: &Jinja| {
        with_date(&slot, value, |reader, date| Ok(query::exact_date(reader, date)?.rfc2822()))
    });
}

/// A date as Atom has it.
pub fn add_rfc3339(row: Adding) {
    let slot = row.slot();
    row.add(move |value: &Jinja| {
        with_date(&slot, value, |reader, date| Ok(query::exact_date(reader, date)?.rfc3339()))
    });
}

/// A value as JSON, indented if that is asked for.
pub fn add_to_json(row: Adding) {
    let slot = row.slot();
    row.add(move |value: &Jinja, rest: Rest<ValueOrKwargs>| {
        let value = from_jinja(value)?;
        let is_off = |indent: Jinja| indent.is_none() || (indent.kind() == ValueKind::Bool && !indent.is_true());
        let is_indented = !rest.is_empty() && !argument(&rest, 0, "indent").is_some_and(is_off);
        with_context(&slot, |context| to_json(context.reader(), &value, is_indented))
    });
}

/// HTML with a full address in each link, as a feed needs.
pub fn add_absolute_urls(row: Adding) {
    let slot = row.slot();
    row.add(move |html: &Jinja, page: Option<&str>| -> Filtered {
        let typed = text_of_input(html)?;
        let rewritten = with_context(&slot, |context| absolute_urls(context.reader(), &typed, page))?;
        Ok(if html.is_safe() { Jinja::from_safe_string(rewritten) } else { rewritten.into() })
    });
}

/// Text fit for a URL.
pub fn slug(value: &Jinja) -> Result<String, Error> {
    text_of_input(value).map(|text| slugify(&text))
}

/// Text or a map for the query of a URL.
pub fn url_encode(value: &Jinja) -> Result<String, Error> {
    minijinja::filters::urlencode(&if value.as_str().is_some() {
        text_of_input(value)?.as_ref().into()
    } else {
        value.clone()
    })
}

/// HTML as the text that it shows.
pub fn strip_tags(value: &Jinja) -> Result<String, Error> {
    text_of_input(value).map(|html| markup::strip_tags(&html))
}

/// `ltr` or `rtl`, for a language's code.
pub fn direction(code: &Jinja) -> Result<&'static str, Error> {
    text_of_input(code).map(|code| LanguageCode::known(&code).map_or("ltr", |code| code.direction()))
}

/// Text as HTML. What is HTML already stays as it is.
pub fn escape_text(value: &Jinja) -> Filtered {
    if value.is_safe() { Ok(value.clone()) } else { force_escape(value) }
}

/// One that may be given by its position or by its name.
fn argument(all: &[ValueOrKwargs], position: usize, name: &str) -> Option<Jinja> {
    match all.get(position) {
        Some(given) if !given.is_kwargs() => Some(Jinja::clone(given)),
        _ => all.last().filter(|last| last.is_kwargs())?.get_attr(name).ok().filter(|named| !named.is_undefined()),
    }
}

/// Checks the arguments of `default`, and reads its switch.
fn replaces_false(all: &[ValueOrKwargs]) -> Result<bool, Error> {
    let arguments: Vec<Jinja> = all.iter().map(|given| Jinja::clone(given)).collect();
    let (_, if_false, named): (Option<&Jinja>, Option<&Jinja>, Kwargs) = from_args(&arguments)?;
    let if_false = if_false.or(named.get("boolean")?).is_some_and(Jinja::is_true);
    named.get::<Option<&Jinja>>("default_value")?;
    named.assert_all_used().map(|()| if_false)
}

/// A stand-in for a missing value. Unlike Jinja's own it counts none as missing, which a post's lack of a date is.
pub fn default(value: &Jinja, rest: Rest<ValueOrKwargs>) -> Filtered {
    let has_options = rest.len() > 1 || rest.iter().any(|given| given.is_kwargs());
    let if_false = has_options && replaces_false(&rest)?;
    let is_missing = value.is_undefined() || value.is_none() || (if_false && !value.is_true());
    // The stand-in may be undefined itself, as in `a | default(b) | default(c)`, which `from_args` takes for absent.
    Ok(if is_missing { argument(&rest, 0, "default_value").unwrap_or_else(|| "".into()) } else { value.clone() })
}

/// Escapes HTML too, as a feed needs.
pub fn force_escape(value: &Jinja) -> Filtered {
    Ok(Jinja::from_safe_string(escape(&text_of_input(value)?)))
}

/// No date prints as nothing, and text is read as a date.
fn with_date(
    slot: &Slot<Context>,
    value: &Jinja,
    format: impl Fn(&Reader, &Value) -> Result<String>,
) -> Result<String, Error> {
    match from_jinja(value)? {
        Value::None => Ok(String::new()),
        date if date.is_date() || date.as_str().is_some() => {
            with_context(slot, |context| format(context.reader(), &date))
        }
        other => Err(raise(
            Diagnostic::new(format!("expected a date, but found {}", other.kind()))
                .help("this filter formats dates, such as `date`"),
        )),
    }
}

/// Cuts text to a length, towards which `end` counts. HTML is cut as the text that it shows.
pub fn truncate(value: &Jinja, arguments: Rest<ValueOrKwargs>) -> Result<String, Error> {
    let arguments = arguments.into_values();
    let (length, kill_words, end, named): (Option<usize>, Option<bool>, Option<&str>, Kwargs) = from_args(&arguments)?;
    let length = length.or(named.get("length")?).unwrap_or(255);
    let kill_words = kill_words.or(named.get("killwords")?).unwrap_or(false);
    let end = end.or(named.get("end")?).unwrap_or("...");
    named.assert_all_used()?;
    let text =
        if value.is_safe() { markup::strip_tags(&text_of_input(value)?) } else { text_of_input(value)?.into_owned() };
    if text.chars().nth(length).is_none() {
        return Ok(text);
    }
    let cut = text.char_indices().nth(length.saturating_sub(end.chars().count())).map_or(text.len(), |(at, _)| at);
    let end_at = if kill_words { cut } else { last_break(&text, cut).unwrap_or(cut) };
    Ok([&text[..end_at], end].concat())
}

/// The last place up to `limit` where a word ends: before a space, or where a script without spaces may break a line.
fn last_break(text: &str, limit: usize) -> Option<usize> {
    // Enough to hold the word that the limit falls in.
    let near = &text[..text.floor_char_boundary(limit + 100)];
    if near.is_ascii() || !near.contains(markup::is_written_without_spaces) {
        return near[..near.floor_char_boundary(limit + 1)].rfind(' ');
    }
    line_breaks(near).into_iter().map(|at| near[..at].trim_end().len()).take_while(|&at| at <= limit).last()
}

/// Safe inside `<script>` and in an attribute in single quotes.
fn to_json(reader: &Reader, value: &Value, pretty: bool) -> Result<Jinja> {
    let json = query::to_json(reader, value)?;
    let text = if pretty { format!("{json:#}") } else { json.to_string() };
    Ok(Jinja::from_safe_string(
        text.replace('<', "\\u003c").replace('>', "\\u003e").replace('&', "\\u0026").replace('\'', "\\u0027"),
    ))
}

/// `page` is the absolute URL that fragments and relative links start from.
fn absolute_urls(reader: &Reader, html: &str, page: Option<&str>) -> Result<String> {
    let home = query::absolute(reader, "")?;
    let folder = match page.and_then(|page| Some((page, page.rsplit_once('/')?.0))) {
        // A bare host is its own folder.
        Some((page, "http:/" | "https:/" | "/")) => page,
        Some((_, folder)) => folder,
        None => &home,
    };
    let mut absolute = |link: &str| {
        Ok(match link.chars().next() {
            _ if is_external(link) => None,
            Some('/') => Some(query::absolute(reader, link)?),
            Some('#' | '?') | None => page.map(|page| [page, link].concat()),
            Some(_) => Some([folder, "/", link].concat()),
        })
    };
    Ok(markup::rewrite_links(html, &mut absolute)?.into_owned())
}

/// Code as HTML. Takes `linenos` and `hl_lines` as keyword arguments.
pub fn highlighted(slot: &Slot<Context>, code: &str, language: &str, named: &Kwargs) -> Filtered {
    let mut info = language.to_owned();
    for key in ["linenos", "hl_lines"] {
        if let Some(value) = named.get::<Option<&Jinja>>(key)? {
            let parts = from_jinja(value)?;
            info +=
                &format!(" {key}={}", parts.items().iter().filter_map(Value::to_text).collect::<Vec<_>>().join(","));
        }
    }
    let mut options = CodeOptions::parse_tag(&info).map_err(raise)?;
    options.inline = named.get::<Option<bool>>("inline")?.unwrap_or(false);
    named.assert_all_used()?;
    let context = slot.get().map_err(raise)?;
    let (html, warning) =
        highlight(code, &options, query::grammar(context.reader(), &options.language).map_err(raise)?);
    warning.into_iter().for_each(|warning| context.reader().warn(warning));
    Ok(Jinja::from_safe_string(html))
}

/// An `<iframe>` that shows its input. Keyword arguments become attributes.
pub fn iframe(body: &Jinja, named: Kwargs) -> Filtered {
    let mut html = format!("<iframe srcdoc=\"{}\"", escape(text_of_input(body)?.trim()));
    for key in named.args().filter(|key| key.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')) {
        html += &format!(" {}=\"{}\"", key.replace('_', "-"), escape(&plain_text(named.get(key)?)));
    }
    named.assert_all_used()?;
    Ok(Jinja::from_safe_string(html + "></iframe>"))
}
