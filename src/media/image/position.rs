//! Photos that tell where they were taken.

use std::io::BufReader;

use exif::{In, Tag, Value};

use crate::diagnostic::{Diagnostic, Result};
use crate::source::{Source, SourcePath, extension};

/// The warning that is due if this file is published as it is.
pub fn position_warning(source: &Source, path: &SourcePath) -> Result<Option<Diagnostic>> {
    if !matches!(&*extension(path), "jpg" | "jpeg" | "png" | "webp" | "tif" | "tiff" | "heic" | "heif" | "avif") {
        return Ok(None);
    }
    let mut file = BufReader::new(source.open(source.require(path)?)?);
    let read = exif::Reader::new().continue_on_error(true).read_from_container(&mut file);
    let Ok(exif) = read.or_else(|error| error.distill_partial_result(drop)) else { return Ok(None) };
    // A camera without a fix writes zeros.
    let is_set = |tag: Tag| match exif.get_field(tag, In::PRIMARY).map(|field| &field.value) {
        Some(Value::Rational(parts)) => parts.iter().any(|part| part.num != 0),
        other => other.is_some(),
    };
    Ok((is_set(Tag::GPSLatitude) || is_set(Tag::GPSLongitude)).then(|| {
        Diagnostic::new("this image is published with the GPS position at which it was taken")
            .in_file(path.shown())
            .help("remove it, as with `exiftool -gps:all= FILE`, or publish only resized copies, which have none")
    }))
}
