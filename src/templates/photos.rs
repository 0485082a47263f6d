//! Finding a file by its name, `image_file` and `photo_tag`.

use std::sync::Arc;

use crate::content::{FileRef, asset_folders};
use crate::diagnostic::{Diagnostic, Result};
use crate::formats::escape;
use crate::media::ImageFormat;
use crate::query::{self, Map, Object, Question, Reader, Value, resize, url_for};
use crate::source::{SourcePath, extension, file_name, parent};

/// The widths that a `srcset` offers, where the image is wider.
const WIDTHS: [i64; 3] = [480, 960, 1440];
const WIDEST: i64 = 1920;

/// Beside the page's post, else from the top of `_src`, else in `assets/`.
pub fn find_file(reader: &Reader, typed: &str) -> Result<FileRef> {
    let mut folders = Vec::new();
    if let Some(post) = reader.page().and_then(Value::as_post) {
        folders.push(parent(&query::post_path(reader, post)?).to_owned());
    }
    folders.push(String::new());
    folders.extend(asset_folders(query::config_text(reader, "theme")?.as_deref()));
    for path in folders.iter().filter_map(|folder| SourcePath::resolve(folder, typed.trim_start_matches('/')).ok()) {
        if reader.ask(Question::Exists(path.clone()))?.is_true() {
            return Ok(FileRef::new(path));
        }
    }
    Err(query::no_such_file(reader, &SourcePath::resolve("", typed)?)
        .help("files are sought beside the post, then in _src and _src/assets"))
}

pub fn image_file(reader: &Reader, given: &Value, options: &Map) -> Result<FileRef> {
    let file = match (given.as_file(), given.as_str()) {
        (Some(file), _) => (**file).clone(),
        (_, Some(path)) => find_file(reader, path)?,
        _ => return Err(Diagnostic::new(format!("image_file needs a path or a file, not {}", given.kind()))),
    };
    if options.is_empty() { Ok(file) } else { resize(reader, &file, options) }
}

/// `alt`, `class`, `title`, `sizes` and `loading` become attributes; the other options are those of `resize`.
pub fn photo_tag(reader: &Reader, word: &str, mut options: Map) -> Result<String> {
    let files =
        reader.page().map(|page| query::field(reader, page, "files")).transpose()?.flatten().unwrap_or_default();
    let mut images = files
        .items()
        .iter()
        .filter_map(Value::as_file)
        .filter(|file| ImageFormat::named(&extension(&file.path)).is_some());
    let photo =
        images.find(|file| file_name(&file.path).to_lowercase().contains(&word.to_lowercase())).ok_or_else(|| {
            Diagnostic::new(format!("this post has no image with `{word}` in its name"))
                .help("put the post and its images in a folder of their own, like 2024-05-01-kittens/")
        })?;
    let mut attributes = Map::from_iter([("alt".into(), word.into()), ("loading".into(), "lazy".into())]);
    attributes.extend(
        ["alt", "class", "title", "sizes", "loading"].iter().filter_map(|key| options.shift_remove_entry(*key)),
    );
    if !options.contains_key("height") {
        options.entry("width".into()).or_insert(WIDEST.into());
    }
    let largest = Arc::new(resize(reader, photo, &options)?);
    let Some(facts) = query::image_facts(reader, &largest)? else {
        let url = url_for(reader, &Object::File(photo.clone()).into())?;
        return Ok(format!("<img src=\"{url}\"{}>", written_out(reader, &attributes)?));
    };
    let largest = Value::from(Object::File(largest));
    let width = i64::from(facts.width);
    let height = i64::from(facts.height);
    let mut set = Vec::new();
    for smaller in WIDTHS.into_iter().filter(|&smaller| smaller < width) {
        options.insert("width".into(), smaller.into());
        options.entry("height".into()).and_modify(|scaled| *scaled = ((height * smaller + width - 1) / width).into());
        set.push(format!("{} {smaller}w", url_for(reader, &resize(reader, photo, &options)?.into())?));
    }
    let url = url_for(reader, &largest)?;
    set.push(format!("{url} {width}w"));
    attributes.entry("sizes".into()).or_insert_with(|| format!("(max-width: {width}px) 100vw, {width}px").into());
    let rest = written_out(reader, &attributes)?;
    Ok(format!("<img src=\"{url}\" srcset=\"{}\" width=\"{width}\" height=\"{height}\"{rest}>", set.join(", ")))
}

fn written_out(reader: &Reader, attributes: &Map) -> Result<String> {
    let mut text = String::new();
    for (key, value) in attributes {
        text += &format!(" {key}=\"{}\"", escape(&query::plain_text(reader, value)?.unwrap_or_default()));
    }
    Ok(text)
}
