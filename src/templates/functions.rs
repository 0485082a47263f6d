//! The functions that every template, post and snippet can call.

use minijinja::value::Kwargs;
use minijinja::{Error, State, Value as Jinja};

use super::adding::Adding;
use super::bridge::{from_jinja, keywords, plain_text, to_jinja};
use super::context::Context;
use super::faults::{raise, with_context};
use super::filters::highlighted;
use super::named_files::{find_file, image_file};
use super::names::require_template;
use crate::content::{CategoryId, OutputPath, asset_output};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::Name;
use crate::formats::escape;
use crate::pool::Slot;
use crate::query::{self, Product, ProductKind, Reader, Value, question};
use crate::source::{SourcePath, extension, file_name, nfc, stem};

/// The URL of a post, a file, a name or the like.
pub fn add_url_for(row: Adding) {
    let slot = row.slot();
    row.add(move |target: &Jinja| {
        let target = from_jinja(target)?;
        with_context(&slot, |context| query::url_for(context.reader(), &target))
    });
}

/// An `<a>` that leads to what `url_for` finds.
pub fn add_link_to(row: Adding) {
    let slot = row.slot();
    row.add(move |target: &Jinja, text: Option<&Jinja>| {
        let target = from_jinja(target)?;
        let html = text.map(|text| if text.is_safe() { text.to_string() } else { escape(&plain_text(text)) });
        with_context(&slot, |context| link_to(context.reader(), &target, html)).map(Jinja::from_safe_string)
    });
}

/// The URL of a copy of an asset that has its digest in its name.
pub fn add_asset_url(row: Adding) {
    let slot = row.slot();
    row.add(move |path: &str| with_context(&slot, |context| asset_url(context.reader(), path)));
}

/// A template that sees no page, and so is rendered once for all of them.
pub fn add_shared_part(row: Adding) {
    let slot = row.slot();
    row.add(move |caller: &State, name: &str| {
        with_context(&slot, |context| {
            let reader = context.reader();
            let file = require_template(reader, caller.name(), name)?;
            Ok(to_jinja(reader, query::shared_part(reader, &file)?))
        })
    });
}

/// A file, or some of its lines, highlighted.
pub fn add_code_file(row: Adding) {
    let slot = row.slot();
    row.add(move |path: &str, named: Kwargs| code_file(&slot, path, &named));
}

/// An image by its path, resized as the keyword arguments say.
pub fn add_image_file(row: Adding) {
    let slot = row.slot();
    row.add(move |file: &Jinja, named: Kwargs| {
        let file = from_jinja(file)?;
        let options = keywords(&named)?;
        with_context(&slot, |context| {
            Ok(to_jinja(context.reader(), image_file(context.reader(), &file, &options)?.into()))
        })
    });
}

/// A phrase in the page's language.
pub fn add_translate(row: Adding) {
    let slot = row.slot();
    row.add(move |key: &str, named: Kwargs| {
        let arguments = keywords(&named)?;
        with_context(&slot, |context| {
            Ok(to_jinja(context.reader(), query::translate(context.reader(), key, &arguments)?))
        })
    });
}

/// Without `html` the link shows its target's title.
fn link_to(reader: &Reader, target: &Value, html: Option<String>) -> Result<String> {
    let html = match (html, target.as_str()) {
        (Some(html), _) => html,
        (None, Some(name)) => {
            let named = query::lookup(reader, CategoryId::root(reader.language()), name)?;
            escape(&query::title_of(reader, named.as_ref().unwrap_or(target))?)
        }
        (None, None) => escape(&query::title_of(reader, target)?),
    };
    Ok(format!("<a href=\"{}\">{html}</a>", escape(&query::url_for(reader, target)?)))
}

fn code_file(slot: &Slot<Context>, typed: &str, named: &Kwargs) -> Result<Jinja, Error> {
    let path = with_context(slot, |context| find_file(context.reader(), typed))?.path;
    let text = with_context(slot, |context| query::read_text(context.reader(), &path))?;
    let shown = match named.get::<Option<&Jinja>>("lines")? {
        Some(range) => lines_of(&path, &text, &range.to_string()).map_err(raise)?,
        None => text.to_string(),
    };
    let ending = extension(&path);
    let usual_language = if ending.is_empty() { file_name(&path) } else { &ending };
    highlighted(slot, &shown, named.get::<Option<&str>>("lang")?.unwrap_or(usual_language), named)
}

fn lines_of(path: &SourcePath, text: &str, range: &str) -> Result<String> {
    let lines: Vec<_> = text.split_inclusive('\n').collect();
    let (first, last) = range.split_once('-').unwrap_or((range, range));
    let number =
        |typed: &str, blank: usize| if typed.trim().is_empty() { Some(blank) } else { typed.trim().parse().ok() };
    let shown = || lines.get(number(first, 1)?.checked_sub(1)?..number(last, lines.len())?);
    shown().filter(|shown| !shown.is_empty()).map(<[_]>::concat).ok_or_else(|| {
        Diagnostic::new(format!("{} has no lines {range}: it has {}", path.shown(), lines.len()))
            .help("write a range like lines=\"3-9\"")
    })
}

fn asset_url(reader: &Reader, typed: &str) -> Result<String> {
    let path = Name::new(&asset_output(&nfc(typed.trim_start_matches('/'))).unwrap_or_default());
    // Assets are built after the routes have run. What a body gives until then is not kept.
    if reader.is_routing() {
        return query::url_of(reader, &path);
    }
    let Some(digest) = reader.ask(question::Asset(path.clone()))? else {
        return Err(Diagnostic::new(format!("asset_url: `{typed}` is not an asset"))
            .help("name a file in _src/assets, without that folder; for a page, use url_for"));
    };
    let stem_end = path.len() - file_name(&path).len() + stem(&path).len();
    let copy = OutputPath::parse(&format!("{}.{}{}", &path[..stem_end], digest.short(), &path[stem_end..]))?;
    let url = query::url_of(reader, &copy)?;
    reader.publish(Product { path: copy, kind: ProductKind::CopyOf(path) });
    Ok(url)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_range_of_lines_counts_from_one_and_may_be_open() {
        let lines = |range| lines_of(&SourcePath::new("a.txt"), "a\nb\nc", range).ok();
        assert_eq!(["2", "2-", "-2"].map(|range| lines(range).unwrap()), ["b\n", "b\nc", "a\nb\n"]);
        assert_eq!(["0", "4", "3-2", "x"].map(lines), [None, None, None, None]);
    }
}
