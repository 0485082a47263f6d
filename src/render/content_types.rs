//! What a body's content type stands for.

use std::sync::Arc;

use super::command;
use crate::content::{Converter, CustomType};
use crate::diagnostic::{Diagnostic, Result, did_you_mean};
use crate::digest::Name;
use crate::query::{self, Reader, question};
use crate::source::{SourcePath, below_source};
use crate::templates::Context;

pub enum BodyFormat {
    Markdown,
    Html,
    Raw,
    Custom(Arc<CustomType>),
}

pub fn custom_type(reader: &Reader, name: &str) -> Result<Option<Arc<CustomType>>> {
    reader.ask(question::CustomType(Name::new(name)))
}

/// `file` is the body's, as messages name it.
pub fn format_of(reader: &Reader, content_type: &str, file: &str) -> Result<BodyFormat> {
    const BUILT_IN: [&str; 5] = ["md", "markdown", "html", "htm", "raw"];
    match (custom_type(reader, content_type)?, content_type) {
        (Some(custom), _) => Ok(BodyFormat::Custom(custom)),
        (_, "md" | "markdown") => Ok(BodyFormat::Markdown),
        (_, "html" | "htm") => Ok(BodyFormat::Html),
        (_, "raw") => Ok(BodyFormat::Raw),
        (_, unknown) => {
            let renderers = query::config_value(reader, "renderers")?.unwrap_or_default();
            let custom = renderers.as_map().into_iter().flat_map(|map| map.keys().map(|name| &**name));
            let path = SourcePath::resolve("", below_source(file).unwrap_or(""))?;
            Err(Diagnostic::new(format!("unknown content type `{unknown}`"))
                .at(query::place_of(reader, &path, "content_type"))
                .maybe_help(did_you_mean(unknown, custom.chain(BUILT_IN)))
                .help("use md, html or raw, or add it under `renderers:` in config.yml"))
        }
    }
}

pub fn run_custom(context: &Context, custom: &CustomType, text: &str) -> Result<String> {
    let function = match &custom.converter {
        Converter::Function(name) => name,
        Converter::Command(words) => return command::run(context.reader(), words, text),
    };
    let html = context.scripts().call_helper(context.reader(), function, &[text.into()])?;
    html.as_str().map(str::to_owned).ok_or_else(|| {
        Diagnostic::new(format!("the renderer `{function}` returned {}, not text", html.kind()))
            .help("end it with the HTML")
    })
}
