//! Photos that tell where they were taken.

use std::fs::File;
use std::io::{BufReader, Read};

use exif::{In, Tag, Value};

use crate::diagnostic::{Diagnostic, Result};
use crate::source::{Source, SourcePath, extension};

const PHOTOS: [&str; 11] = ["jpg", "jpeg", "jfif", "jpe", "png", "webp", "tif", "tiff", "heic", "heif", "avif"];

fn is_in_exif(file: File) -> bool {
    let read = exif::Reader::new().continue_on_error(true).read_from_container(&mut BufReader::new(file));
    let Ok(exif) = read.or_else(|error| error.distill_partial_result(drop)) else { return false };
    // A camera without a fix writes zeros.
    let is_set = |tag: Tag| match exif.get_field(tag, In::PRIMARY).map(|field| &field.value) {
        Some(Value::Rational(parts)) => parts.iter().any(|part| part.num != 0),
        other => other.is_some(),
    };
    is_set(Tag::GPSLatitude) || is_set(Tag::GPSLongitude)
}

/// Editors write it as XML too, near the start.
fn is_in_xmp(file: File) -> bool {
    let mut start = Vec::new();
    file.take(256 * 1024).read_to_end(&mut start).is_ok() && memchr::memmem::find(&start, b":GPSLatitude").is_some()
}

/// The warning that is due if this file is published as it is.
pub fn position_warning(source: &Source, path: &SourcePath) -> Result<Option<Diagnostic>> {
    let open = || source.open(source.require(path)?);
    let has_position = PHOTOS.contains(&&*extension(path)) && (is_in_exif(open()?) || is_in_xmp(open()?));
    Ok(has_position.then(|| {
        Diagnostic::new("this image is published with the GPS position at which it was taken")
            .in_file(path.shown())
            .help("remove it, as with `exiftool '-gps*=' FILE`, or publish only resized copies, which have none")
    }))
}
