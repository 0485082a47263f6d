//! What one job comes to: a page's text, or the file that it is.

use minijinja::Value as Jinja;

use super::layouts::template_of;
use super::{command, local, redirect, search, xml};
use crate::content::{FileRef, OutputPath, asset_folders};
use crate::diagnostic::Result;
use crate::highlight;
use crate::markup::with_noindex;
use crate::media::{self, ImageFormat, SassFiles};
use crate::query::{self, Reader, Stdin, config_place_in, config_text, question};
use crate::routes::{Job, Maker};
use crate::script::Function;
use crate::source::{SourcePath, extension};
use crate::templates::{self, Context, PageScope};

pub enum Rendered {
    Text(String),
    Bytes(Vec<u8>),
    /// To be copied, or resized.
    File(FileRef),
}

fn is_xml(path: &OutputPath) -> bool {
    matches!(&*extension(path), "xml" | "atom" | "rss")
}

impl SassFiles for Reader {
    fn exists(&self, path: &str) -> bool {
        SourcePath::resolve("", path).and_then(|path| self.ask(question::Exists(path))).unwrap_or(false)
    }

    fn read(&self, path: &str) -> Result<String> {
        Ok(query::read_text(self, &SourcePath::resolve("", path)?)?.to_string())
    }
}

fn is_localized(reader: &Reader, path: &OutputPath) -> Result<bool> {
    Ok((path.is_html() || extension(path) == "css") && reader.ask(question::Local)?)
}

pub fn render(context: &Context, job: &Job, filters: &[&Function]) -> Result<Rendered> {
    let (whole, part) = match &job.route.maker {
        Maker::SitemapPart(whole, part) => (whole, Some(*part)),
        _ => (job, None),
    };
    match render_whole(context, whole, filters)? {
        Rendered::Text(xml) if whole.is_rendered() && is_xml(whole.path()) => {
            xml::finish_xml(context.reader(), whole.path(), xml, part).map(Rendered::Text)
        }
        other => Ok(other),
    }
}

fn render_whole(context: &Context, job: &Job, filters: &[&Function]) -> Result<Rendered> {
    let reader = context.reader();
    let path = job.path();
    let mut text = match (template_of(reader, job)?, &job.route.maker, job.item().as_file()) {
        (Some(template), ..) => render_page(context, job, &template)?,
        (_, Maker::Render(function), _) => {
            function.call(context.scripts(), reader, std::slice::from_ref(job.item()))?
        }
        (_, Maker::Command(tool), file) => {
            let stdin = file.map_or(Stdin::Text(String::new()), |file| Stdin::File(file.path.clone()));
            match String::from_utf8(command::result_of(reader, tool, stdin)?) {
                Ok(text) => text,
                Err(binary) => return Ok(Rendered::Bytes(binary.into_bytes())),
            }
        }
        (_, Maker::Redirect, _) => redirect::redirect(reader, job.item())?,
        (_, Maker::RedirectTo(target), _) => redirect::redirect(reader, target)?,
        (_, Maker::HighlightCss, _) => highlight_css(reader)?,
        (_, Maker::SearchText(fresh), _) => {
            let document = search::document(reader, job.item(), path)?;
            fresh.put(path.digest(), document.terms());
            document.to_script()
        }
        (_, Maker::SearchScript, _) => search::script(reader)?,
        (_, Maker::Prepared(_, text), _) => text()?,
        (_, Maker::Sass, Some(file)) => {
            media::compile_sass(reader, &file.path, &asset_folders(config_text(reader, "theme")?.as_deref()))?
        }
        (_, _, Some(file)) => {
            let may_change = file.resizes.is_empty() && (!filters.is_empty() || is_localized(reader, path)?);
            let text = if may_change { reader.ask(question::Verbatim(file.path.clone()))? } else { None };
            match text {
                Some(text) => text,
                None => return Ok(Rendered::File(in_format_of(path, file))),
            }
        }
        _ => return Ok(Rendered::Text(String::new())),
    };
    for filter in filters {
        text = filter.call(context.scripts(), reader, &[text.into(), job.item().clone()])?;
    }
    if job.placed.is_unlisted {
        text = with_noindex(text);
    }
    if is_localized(reader, path)? {
        text = local::localize(reader, path, &text)?;
    }
    Ok(Rendered::Text(text))
}

/// The path's extension has the last word on an image's format.
fn in_format_of(path: &OutputPath, file: &FileRef) -> FileRef {
    let mut file = file.clone();
    if let Some((last, format)) = file.resizes.last_mut().zip(ImageFormat::named(&extension(path)))
        && format.lossy() != last.format.lossy()
    {
        last.format = format.lossy();
    }
    file
}

fn render_page(context: &Context, job: &Job, template: &str) -> Result<String> {
    let scope =
        PageScope::new(context.reader(), job.item().clone(), Some(job.route.vars.clone()), Some(job.path().clone()));
    templates::run_file(context, template, Jinja::from_object(scope))
}

fn highlight_css(reader: &Reader) -> Result<String> {
    let section = query::config_value(reader, "code_highlight")?.unwrap_or_default();
    // Under its section, or written with a dot.
    let theme = |key: &str| -> Result<Option<String>> {
        let dotted = query::config_value(reader, &format!("code_highlight.{key}"))?;
        let value = query::field(reader, &section, key)?.or(dotted);
        Ok(value.and_then(|value| Some(value.to_text()?.into_owned())))
    };
    highlight::stylesheet(theme("theme")?.as_deref(), theme("dark_theme")?.as_deref())
        .map_err(|(key, fault)| fault.at(config_place_in(reader, "code_highlight", key)))
}
