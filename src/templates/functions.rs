//! The functions that every template, post and snippet can call.

use minijinja::value::Kwargs;
use minijinja::{State, Value as Jinja};

use super::adding::Adding;
use super::bridge::{from_jinja, keywords, plain_text, to_jinja};

use super::faults::with_context;

use super::named_files::image_file;
use super::names::require_template;
use crate::content::{CategoryId, OutputPath, asset_output};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::Name;
use crate::formats::escape;

use crate::query::{self, Product, ProductKind, Reader, Value, question};
use crate::source::{file_name, nfc, stem};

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
