//! The filters that plainsite adds to Jinja's, or replaces.

use minijinja::value::{Kwargs, Rest, ValueOrKwargs, from_args};
use minijinja::{Environment, Error, Value as Jinja};

use super::bridge::from_jinja;
use super::environment::{Handle, plain_text};
use super::faults::raise;
use crate::content::{Date, Site, Value, is_external, slugify};
use crate::diagnostic::{Diagnostic, Result};
use crate::ledger;
use crate::markup::{self, CodeOptions};

pub const FILTERS: [&str; 15] = [
    "strftime",
    "rfc2822",
    "rfc3339",
    "markdown",
    "slugify",
    "striptags",
    "truncate",
    "tojson",
    "urlencode",
    "forceescape",
    "absolute_urls",
    "highlight",
    "iframe",
    "escape",
    "e",
];

type Filtered = Result<Jinja, Error>;

/// Filters take undefined for a slip, as printing does.
fn text(value: &Jinja) -> Result<std::borrow::Cow<'_, str>, Error> {
    if value.is_undefined() {
        Err(Error::new(minijinja::ErrorKind::UndefinedError, "this filter's input is undefined"))
    } else {
        Ok(plain_text(value))
    }
}

pub fn register(environment: &mut Environment<'static>, handle: &Handle) {
    environment.add_filter("slugify", |value: &Jinja| text(value).map(|text| slugify(&text)));
    environment.add_filter("striptags", |value: &Jinja| text(value).map(|html| markup::strip_tags(&html)));
    environment.add_filter("forceescape", force_escape);
    for name in ["escape", "e"] {
        environment
            .add_filter(name, |value: &Jinja| if value.is_safe() { Ok(value.clone()) } else { force_escape(value) });
    }
    // Unlike Jinja's own it also stands in for none, which is what a post's missing date is.
    for name in ["default", "d"] {
        environment.add_filter(name, |value: &Jinja, rest: Rest<ValueOrKwargs>| {
            // The stand-in may be undefined itself, as in `a | default(b) | default(c)`.
            let (other, if_false) = (
                rest.first().map(|other| &**other),
                rest.get(1).is_some_and(|flag| {
                    flag.get_attr("boolean").ok().filter(|_| flag.is_kwargs()).as_ref().unwrap_or(flag).is_true()
                }),
            );
            let is_missing = value.is_undefined() || value.is_none() || (if_false && !value.is_true());
            if is_missing { other.cloned().unwrap_or_else(|| "".into()) } else { value.clone() }
        });
    }
    environment.add_filter("truncate", truncate);
    environment.add_filter("iframe", iframe);
    environment.add_filter("highlight", |code: &Jinja, language: Option<&str>, options: Kwargs| {
        let code = text(code)?;
        highlighted(code.strip_prefix('\n').unwrap_or(&code), language.unwrap_or(""), &options)
    });

    let this = handle.clone();
    environment.add_filter("strftime", move |value: &Jinja, format: &str| {
        with_date(&this, value, |date| date.strftime(format))
    });
    let this = handle.clone();
    environment.add_filter("rfc2822", move |value: &Jinja| with_date(&this, value, |date| Ok(date.rfc2822())));
    let this = handle.clone();
    environment.add_filter("rfc3339", move |value: &Jinja| with_date(&this, value, |date| Ok(date.rfc3339())));
    let this = handle.clone();
    environment.add_filter("markdown", move |value: &Jinja| {
        this.get()?.render_markdown(&text(value)?).map(Jinja::from_safe_string).map_err(raise)
    });
    let this = handle.clone();
    environment.add_filter("tojson", move |value: &Jinja, rest: Rest<ValueOrKwargs>| {
        to_json(&this.get()?.site, value, !rest.is_empty())
    });
    let this = handle.clone();
    environment.add_filter("absolute_urls", move |html: &Jinja, page: Option<&str>| {
        absolute_urls(&this.get()?.site, html, page)
    });
}

fn force_escape(value: &Jinja) -> Filtered {
    Ok(Jinja::from_safe_string(markup::escape(&text(value)?)))
}

/// No date prints as nothing, and text is read as a date.
fn with_date(handle: &Handle, value: &Jinja, format: impl Fn(Date) -> Result<String>) -> Result<String, Error> {
    let site = &handle.get()?.site;
    let formatted = match from_jinja(value)? {
        Value::None => Ok(String::new()),
        Value::Date(date) => format(date),
        Value::Text(typed) => site.parse_date(&typed).and_then(format),
        other => Err(Diagnostic::new(format!("expected a date, but found {}", other.kind()))
            .help("this filter formats dates, such as `date`")),
    };
    formatted.map_err(raise)
}

/// As in Jinja2, `end` counts towards `length`. HTML is cut as the text that it shows.
fn truncate(value: &Jinja, arguments: Rest<ValueOrKwargs>) -> Result<String, Error> {
    let arguments = arguments.into_values();
    let (length, kill_words, end, named): (Option<usize>, Option<bool>, Option<&str>, Kwargs) = from_args(&arguments)?;
    let length = length.or(named.get("length")?).unwrap_or(255);
    let (kill_words, end) =
        (kill_words.or(named.get("killwords")?).unwrap_or(false), end.or(named.get("end")?).unwrap_or("..."));
    named.assert_all_used()?;
    let text = if value.is_safe() { markup::strip_tags(&text(value)?) } else { text(value)?.into_owned() };
    if text.chars().nth(length).is_none() {
        return Ok(text);
    }
    let cut = text.char_indices().nth(length.saturating_sub(end.chars().count())).map_or(text.len(), |(at, _)| at);
    let mid_word = !kill_words && !text[cut..].starts_with(' ');
    Ok([text[..cut].rsplit_once(' ').filter(|_| mid_word).map_or(&text[..cut], |(whole, _)| whole), end].concat())
}

/// Safe inside `<script>` and in an attribute in single quotes.
fn to_json(site: &Site, value: &Jinja, pretty: bool) -> Filtered {
    let json = site.to_json(&from_jinja(value)?).map_err(raise)?;
    let text = if pretty { format!("{json:#}") } else { json.to_string() };
    Ok(Jinja::from_safe_string(
        text.replace('<', "\\u003c").replace('>', "\\u003e").replace('&', "\\u0026").replace('\'', "\\u0027"),
    ))
}

/// `page` is the absolute URL that fragments and relative links start from.
fn absolute_urls(site: &Site, html: &Jinja, page: Option<&str>) -> Filtered {
    let home = site.absolute("") + "/";
    let folder = page.and_then(|page| Some(&page[..=page.rfind('/')?])).unwrap_or(&home);
    let mut absolute = |link: &str| {
        Ok(match link.chars().next() {
            _ if is_external(link) => None,
            Some('/') => Some(site.absolute(link)),
            Some('#' | '?') | None => page.map(|page| [page, link].concat()),
            Some(_) => Some([folder, link].concat()),
        })
    };
    let rewritten = markup::rewrite_links(&text(html)?, &mut absolute).map_err(raise)?.into_owned();
    Ok(if html.is_safe() { Jinja::from_safe_string(rewritten) } else { rewritten.into() })
}

/// Takes `linenos` and `hl_lines` as keyword arguments.
pub fn highlighted(code: &str, language: &str, named: &Kwargs) -> Filtered {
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
    let (html, warning) = markup::highlight(code, &options);
    warning.into_iter().for_each(ledger::warn);
    Ok(Jinja::from_safe_string(html))
}

/// Keyword arguments become attributes.
fn iframe(body: &Jinja, named: Kwargs) -> Filtered {
    let mut html = format!("<iframe srcdoc=\"{}\"", markup::escape(text(body)?.trim()));
    for key in named.args().filter(|key| key.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')) {
        html += &format!(" {}=\"{}\"", key.replace('_', "-"), markup::escape(&plain_text(named.get(key)?)));
    }
    named.assert_all_used()?;
    Ok(Jinja::from_safe_string(html + "></iframe>"))
}
