//! Which template makes a job.

use std::sync::Arc;

use crate::diagnostic::{Diagnostic, Kind, Result};
use crate::digest::Name;
use crate::query::{self, Reader, Value, config_place, question};
use crate::routes::{Job, Maker};
use crate::source::file_name;
use crate::templates::{self, find_template, no_such_template, require_template};

/// The file of the template that makes the job, if one does.
pub fn template_of(reader: &Reader, job: &Job) -> Result<Option<Arc<str>>> {
    let post = match (&job.route.maker, job.item().as_post()) {
        (Maker::Template(name), _) => {
            return require_template(reader, "", name).map(Some);
        }
        (Maker::ByItem, Some(post)) => post,
        _ => return Ok(None),
    };
    let text = |key: &str| -> Result<Option<Arc<str>>> {
        let value = query::field(reader, job.item(), key)?;
        Ok(if let Some(Value::Text(text)) = value { Some(text).filter(|text| !text.is_empty()) } else { None })
    };
    if let Some(layout) = text("layout")? {
        if let Some(file) = find_layout(reader, &layout)?.filter(|file| templates::shows_posts(file)) {
            return Ok(Some(file));
        }
        let warning = Diagnostic::new(format!("there is no layout `{layout}`, so the default one is used"))
            .in_file(query::post_path(reader, post)?.shown())
            .help("create it in _src/templates, or remove `layout:`; a name that starts with _ cannot be a layout");
        reader.warn(warning.of_kind(Kind::Once));
    }
    let require = |name: &str| find_layout(reader, name)?.ok_or_else(|| no_such_template(reader, name)).map(Some);
    // A site without renderers need not ask for the type of each post.
    if query::config_value(reader, "renderers")?.is_some()
        && let Some(content_type) = text("content_type")?
        && let Some(layout) =
            reader.ask(question::CustomType(Name::new(&content_type)))?.and_then(|custom| custom.layout.clone())
    {
        return require(&layout).map_err(|fault| fault.at(config_place(reader, "renderers")));
    }
    match query::config_value(reader, "default_layout")?.as_ref().and_then(Value::as_str) {
        Some(layout) => require(layout).map_err(|fault| fault.at(config_place(reader, "default_layout"))),
        None => require("post.html"),
    }
}

/// `.html` is optional.
fn find_layout(reader: &Reader, name: &str) -> Result<Option<Arc<str>>> {
    if file_name(name).starts_with('_') {
        return Ok(None);
    }
    match find_template(reader, "", name)? {
        Some(file) => Ok(Some(file)),
        None => find_template(reader, "", &format!("{name}.html")),
    }
}
