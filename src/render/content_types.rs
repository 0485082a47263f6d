//! What a body's content type stands for.

use std::sync::Arc;

use super::command;
use crate::content::{Converter, CustomType};
use crate::diagnostic::{Diagnostic, Result, did_you_mean};
use crate::digest::Name;
use crate::markup::DRAWING;
use crate::query::{self, BodySource, Reader, question};
use crate::templates::Context;

/// The site's renderer for a body, unless its type is built in. It fails for a type that is neither.
pub fn custom_type(reader: &Reader, body: &BodySource) -> Result<Option<Arc<CustomType>>> {
    const BUILT_IN: [&str; 6] = ["md", "markdown", "html", "htm", "raw", DRAWING];
    let name = &*body.content_type;
    let custom = reader.ask(question::CustomType(Name::new(name)))?;
    if custom.is_some() || BUILT_IN.contains(&name) {
        return Ok(custom);
    }
    let renderers = query::config_value(reader, "renderers")?.unwrap_or_default();
    let known = renderers.as_map().into_iter().flat_map(|map| map.keys().map(|name| &**name));
    Err(Diagnostic::new(format!("unknown content type `{name}`"))
        .at(query::place_of(reader, &body.path, "content_type"))
        .maybe_help(did_you_mean(name, known.chain(BUILT_IN)))
        .help("use md, html or raw, or add it under `renderers:` in config.yml"))
}

/// What a renderer makes of a text.
pub fn run_custom(context: &Context, custom: &CustomType, text: &str) -> Result<String> {
    let function = match &custom.converter {
        Converter::Function(name) => name,
        Converter::Command(words) => return command::render_with(context.reader(), words, text),
    };
    let html = context.scripts().call_helper(context.reader(), function, &[text.into()])?;
    html.as_str().map(str::to_owned).ok_or_else(|| {
        Diagnostic::new(format!("the renderer `{function}` returned {}, not text", html.kind()))
            .help("end it with the HTML")
    })
}
