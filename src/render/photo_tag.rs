//! The function `photo_tag`: a picture from the post's folder, shown as one in Markdown is.

use std::sync::Arc;

use minijinja::Value as Jinja;
use minijinja::value::Kwargs;

use super::images::{self, LAZY, SiteImage};
use crate::content::FileRef;
use crate::diagnostic::{Diagnostic, Result};
use crate::formats::escape;
use crate::markup::Image;
use crate::media::ImageFormat;
use crate::query::{self, Map, Reader, Value};
use crate::source::{extension, file_name};
use crate::templates::{Adding, keywords, with_context};

/// An `<img>` for the photo in a post's folder that has a word in its name.
pub fn add_photo_tag(row: Adding) {
    let slot = row.slot();
    row.add(move |word: &str, named: Kwargs| {
        let options = keywords(&named)?;
        with_context(&slot, |context| photo_tag(context.reader(), word, options)).map(Jinja::from_safe_string)
    });
}

fn photo_named(reader: &Reader, word: &str) -> Result<Arc<FileRef>> {
    let files = reader.page().map(|page| query::field(reader, page, "files")).transpose()?.flatten();
    let is_meant = |file: &&Arc<FileRef>| {
        ImageFormat::for_copies_of(&extension(&file.path)).is_some()
            && file_name(&file.path).to_lowercase().contains(&word.to_lowercase())
    };
    files.unwrap_or_default().items().iter().filter_map(Value::as_file).find(is_meant).cloned().ok_or_else(|| {
        Diagnostic::new(format!("this post has no image with `{word}` in its name"))
            .help("put the post and its images in a folder of their own, like 2024-05-01-kittens/")
    })
}

/// `alt`, `class`, `title`, `sizes` and `loading` become attributes; the other options are those of `resize`.
fn photo_tag(reader: &Reader, word: &str, mut options: Map) -> Result<String> {
    let mut take = |key: &str| -> Result<Option<String>> {
        let Some(value) = options.shift_remove(key) else { return Ok(None) };
        Ok(query::plain_text(reader, &value)?.map(|text| text.into_owned()))
    };
    let alt = take("alt")?.unwrap_or_else(|| word.to_owned());
    let typed = Image { alt, title: take("title")?.unwrap_or_default(), ..Image::default() };
    let (class, sizes, loading) = (take("class")?, take("sizes")?, take("loading")?);

    let photo = photo_named(reader, word)?;
    let file = if options.is_empty() { photo } else { query::resize(&photo, &options)?.into() };
    let (image, mut more) = images::picture(reader, &SiteImage { file, url: None }, &typed, sizes.as_deref())?;
    if let Some(loading) = loading {
        more = format!("{} loading=\"{}\"", more.trim_end_matches(LAZY), escape(&loading));
    }
    more.extend(class.map(|class| format!(" class=\"{}\"", escape(&class))));
    Ok(image.tag(&more))
}
