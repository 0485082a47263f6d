//! Asking about files under `_src`.

use std::sync::Arc;

use super::dates::parse_date;
use super::settings::url_of;
use crate::content::{CONFIG_FILE, FileRef};
use crate::diagnostic::{Diagnostic, Origin, Place, Result, did_you_mean};
use crate::digest::Name;
use crate::highlight::SiteGrammar;
use crate::media::{Fit, ImageFormat, LARGEST_SIDE, Resize, USUAL_QUALITY, text_without_positions};
use crate::query::answer::ImageFacts;
use crate::query::effects::{Product, ProductKind};
use crate::query::field_names::FileField;
use crate::query::question::{self, Names};
use crate::query::reader::Reader;
use crate::query::value::{Map, Value};
use crate::source::{SOURCE_DIR, SourcePath, extension, not_readable, stem};

/// The way out of a mistyped name, if any is near it.
pub fn near_name(reader: &Reader, names: Names, typed: &str) -> Option<String> {
    reader.ask(question::Near(names, Name::new(typed))).ok()?
}

/// Why a file is withheld, if it is. Only for a message: no output may show that such a file exists.
pub fn why_withheld(reader: &Reader, path: &str) -> Result<Option<String>> {
    reader.ask(question::WhyWithheld(SourcePath::new(path)))
}

/// The error for a missing file, which says why it is withheld or suggests a near name.
pub fn no_such_file(reader: &Reader, path: &str) -> Diagnostic {
    match why_withheld(reader, path) {
        Ok(Some(reason)) => Diagnostic::new(format!("{SOURCE_DIR}/{path} is withheld, since {reason}"))
            .help("nothing can read such a file: move it elsewhere, or rename it"),
        _ if path.starts_with("..") => not_readable(path),
        _ => Diagnostic::new(format!("there is no file {SOURCE_DIR}/{path}")).maybe_help(near_name(
            reader,
            Names::Files,
            path,
        )),
    }
}

/// The source that a path leads to on disk, from a folder of sources.
pub fn located(reader: &Reader, folder: &str, path: &str) -> Result<Option<SourcePath>> {
    reader.ask(question::Located((Name::new(folder), Name::new(path)).into()))
}

/// The decoded text of a file that must exist.
pub fn read_text(reader: &Reader, path: &SourcePath) -> Result<Arc<str>> {
    reader.ask(question::Text(path.clone()))?.ok_or_else(|| no_such_file(reader, path))
}

/// Passes on what it takes to remove positions, or the failure to, unless the site keeps them.
/// Only what tells a position comes to depend on the setting.
pub fn unless_location_is_kept<T>(reader: &Reader, removal: Result<Option<T>>) -> Result<Option<T>> {
    if matches!(removal, Ok(None)) || reader.ask(question::KeepsLocation)? { Ok(None) } else { removal }
}

/// The line that sets `key` in a file under `_src`.
pub fn place_of(reader: &Reader, path: &SourcePath, key: &str) -> Place {
    Origin { file: &path.shown(), text: &read_text(reader, path).unwrap_or_default() }.key(key)
}

/// The line that sets `key` in the config.
pub fn config_place(reader: &Reader, key: &str) -> Place {
    place_of(reader, &SourcePath::new(CONFIG_FILE), key)
}

/// The same for a key under `section`, or with a dot after it.
pub fn config_place_in(reader: &Reader, section: &str, key: &str) -> Place {
    let path = SourcePath::new(CONFIG_FILE);
    Origin { file: &path.shown(), text: &read_text(reader, &path).unwrap_or_default() }.key_in(section, key)
}

/// What `site.load` gives for a path: the file's data.
pub fn load(reader: &Reader, typed: &str) -> Result<Value> {
    let path = SourcePath::anywhere(typed);
    reader.ask(question::Data(path.clone()))?.ok_or_else(|| no_such_file(reader, &path))
}

/// An image's size. None for a file that is no image, and with a warning for a broken one.
pub fn image_facts(reader: &Reader, file: &Arc<FileRef>) -> Result<Option<ImageFacts>> {
    reader.ask(question::ImageSize(file.clone()))
}

/// The site's own grammar for a language, if it has one.
pub fn grammar(reader: &Reader, language: &str) -> Result<Option<SiteGrammar>> {
    if language.is_empty() { Ok(None) } else { reader.ask(question::Grammar(Name::new(language))) }
}

/// What templates see in a field of a file. Reading `url` publishes the file.
pub fn file_field(reader: &Reader, file: &Arc<FileRef>, field: FileField) -> Result<Value> {
    let photo = || reader.ask(question::Photo(file.path.clone()));
    Ok(match field {
        FileField::Path => (*file.path).into(),
        FileField::Name => file.file_name().into(),
        FileField::Stem => stem(&file.path).into(),
        FileField::Ext if extension(&file.path).is_empty() => "".into(),
        FileField::Ext => file.file_name().rsplit('.').next().into(),
        FileField::Size => Value::Int(reader.ask(question::Size(file.path.clone()))? as i64),
        FileField::Text => {
            let text = read_text(reader, &file.path)?;
            unless_location_is_kept(reader, text_without_positions(&text))?.map_or(text, Arc::from).into()
        }
        // A camera whose clock was never set writes zeros.
        FileField::Date => photo()?.taken.and_then(|taken| parse_date(reader, &taken).ok()).into(),
        FileField::Camera => photo()?.camera.into(),
        FileField::Caption => photo()?.caption.into(),
        FileField::Url => publish(reader, file)?.into(),
        FileField::Width => image_facts(reader, file)?.map(|facts| i64::from(facts.width)).into(),
        FileField::Height => image_facts(reader, file)?.map(|facts| i64::from(facts.height)).into(),
    })
}

/// Reading a file's URL is what publishes it, unless a route has.
fn publish(reader: &Reader, file: &Arc<FileRef>) -> Result<Option<String>> {
    let Some(path) = reader.ask(question::FileOutput(file.clone()))? else { return Ok(None) };
    let url = url_of(reader, &path)?;
    reader.publish(Product { path, kind: ProductKind::File(file.clone()) });
    Ok(Some(url))
}

/// The same file with one more resize, from the options that a template or a script gave.
pub fn resize(file: &FileRef, options: &Map) -> Result<FileRef> {
    const KEYS: [&str; 7] = ["width", "height", "fit", "format", "quality", "lossless", "grayscale"];
    let mut is_lossless = None;
    let own_format = ImageFormat::for_copies_of(&extension(&file.file_name())).ok_or_else(|| {
        Diagnostic::new(format!("{} cannot be resized", file.path.shown()))
            .help("images are JPEG, PNG, WebP, GIF or HEIC files")
    })?;
    let mut resize = Resize {
        width: None,
        height: None,
        fit: Fit::Contain,
        format: own_format,
        quality: USUAL_QUALITY,
        grayscale: false,
    };
    for (key, value) in options.iter().filter(|(_, value)| !value.is_none()) {
        let wrong = |expected: &str| Diagnostic::new(format!("`{key}` must be {expected}"));
        let number = |most: i64| match value {
            Value::Int(number) if (1..=most).contains(number) => Ok(*number as u32),
            _ => Err(wrong(&format!("a whole number from 1 to {most}"))),
        };
        match (&**key, value.as_str()) {
            ("width", _) => resize.width = Some(number(LARGEST_SIDE.into())?),
            ("height", _) => resize.height = Some(number(LARGEST_SIDE.into())?),
            ("quality", _) => resize.quality = number(100)? as u8,
            ("grayscale", _) => resize.grayscale = value.to_flag().ok_or_else(|| wrong("true or false"))?,
            ("lossless", _) => is_lossless = Some(value.to_flag().ok_or_else(|| wrong("true or false"))?),
            ("format", name) => {
                resize.format = name.and_then(ImageFormat::named).ok_or_else(|| wrong("jpeg, png, webp or gif"))?
            }
            ("fit", Some("contain")) => resize.fit = Fit::Contain,
            ("fit", Some("cover")) => resize.fit = Fit::Cover,
            ("fit", Some("fill")) => resize.fit = Fit::Fill,
            ("fit", _) => return Err(wrong("contain, cover or fill")),
            _ => {
                return Err(Diagnostic::new(format!("unknown image option `{key}`"))
                    .maybe_help(did_you_mean(key, KEYS))
                    .help(format!("the options are {}", KEYS.join(", "))));
            }
        }
    }
    resize.format = match is_lossless {
        None | Some(false) => resize.format.lossy(),
        Some(true) if resize.format == ImageFormat::Jpeg => {
            return Err(Diagnostic::new("a JPEG cannot be `lossless`").help("choose the format png or webp"));
        }
        Some(true) => resize.format,
    };
    let mut resized = file.clone();
    resized.resizes.push(resize);
    Ok(resized)
}
