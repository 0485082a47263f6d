//! `image_file` and `photo_tag`.

use super::functions::find_file;
use crate::content::{FileRef, ImageFormat, Map, Site, Value};
use crate::diagnostic::{Diagnostic, Result};
use crate::markup::escape;
use crate::routes::current_page;
use crate::source::{extension, file_name};

/// The widths that a `srcset` offers, where the image is wider.
const WIDTHS: [i64; 3] = [480, 960, 1440];
const WIDEST: i64 = 1920;

pub fn image_file(site: &Site, given: &Value, options: &Map) -> Result<FileRef> {
    let file = match (given.as_file(), given.as_str()) {
        (Some(file), _) => (**file).clone(),
        (_, Some(path)) => find_file(site, path)?,
        _ => return Err(Diagnostic::new(format!("image_file needs a path or a file, not {}", given.kind()))),
    };
    if options.is_empty() { Ok(file) } else { file.resize(options) }
}

/// `alt`, `class`, `title` and `sizes` become attributes; the other options are those of `resize`.
pub fn photo_tag(site: &Site, word: &str, mut options: Map) -> Result<String> {
    let files = current_page().map(|page| site.field(&page, "files")).transpose()?.flatten().unwrap_or_default();
    let mut images = files
        .items()
        .iter()
        .filter_map(Value::as_file)
        .filter(|file| ImageFormat::named(&extension(&file.path)).is_some());
    let photo =
        images.find(|file| file_name(&file.path).to_lowercase().contains(&word.to_lowercase())).ok_or_else(|| {
            Diagnostic::new(format!("this post has no image with `{word}` in its name"))
                .help("put the post and its images in a dated folder, like 2024-05-01-kittens/")
        })?;
    let mut attributes = Map::from_iter([("alt".into(), word.into()), ("loading".into(), "lazy".into())]);
    attributes.extend(
        ["alt", "class", "title", "sizes", "loading"].iter().filter_map(|key| options.shift_remove_entry(*key)),
    );
    if !options.contains_key("height") {
        options.entry("width".into()).or_insert(WIDEST.into());
    }
    let side = |file: &Value, name: &str| {
        Ok::<_, Diagnostic>(if let Some(Value::Int(pixels)) = site.field(file, name)? { pixels } else { 1 })
    };
    let largest = Value::from(photo.resize(&options)?);
    let (width, height) = (side(&largest, "width")?, side(&largest, "height")?);
    let mut set = Vec::new();
    for smaller in WIDTHS.into_iter().filter(|&smaller| smaller < width) {
        options.insert("width".into(), smaller.into());
        options.entry("height".into()).and_modify(|scaled| *scaled = ((height * smaller + width - 1) / width).into());
        set.push(format!("{} {smaller}w", site.url_for(&photo.resize(&options)?.into())?));
    }
    let url = site.url_for(&largest)?;
    set.push(format!("{url} {width}w"));
    attributes.entry("sizes".into()).or_insert_with(|| format!("(max-width: {width}px) 100vw, {width}px").into());
    let rest: String = attributes
        .iter()
        .map(|(key, value)| format!(" {key}=\"{}\"", escape(&value.to_text().unwrap_or_default())))
        .collect();
    Ok(format!("<img src=\"{url}\" srcset=\"{}\" width=\"{width}\" height=\"{height}\"{rest}>", set.join(", ")))
}
