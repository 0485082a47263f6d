//! Photos and films that are compressed, as in a ZIP archive or an SVGZ. They can be read, but not changed in place.

use std::io::{self, Read};

use flate2::read::{DeflateDecoder, GzDecoder};

use super::format::{HEAD_BYTES, is_picture_or_film};
use super::patches::Span;
use super::scan::{Content, Obstacle, Outcome, Scan, TOO_LARGE, little_endian};
use crate::limits;

pub const HOLDS_A_PHOTO: Obstacle =
    Obstacle::Because("a photo or film inside it tells one, and a file of this format cannot be changed");

const ZIP_HEADER_BYTES: u64 = 30;
const DEFLATED: u64 = 8;
const ENCRYPTED: u64 = 1;

/// Reads as much of a stream as the limits allow, and tells whether that is all.
pub fn unpack(stream: impl Read) -> Outcome<(Vec<u8>, bool)> {
    let mut bytes = Vec::new();
    let is_whole = stream.take(limits::METADATA_BYTES + 1).read_to_end(&mut bytes).is_ok();
    if bytes.len() as u64 > limits::METADATA_BYTES { Err(TOO_LARGE) } else { Ok((bytes, is_whole)) }
}

/// Empty unless it is a picture or a film.
fn unpack_media(mut stream: impl Read) -> Outcome<Vec<u8>> {
    let (head, _) = unpack(stream.by_ref().take(HEAD_BYTES))?;
    Ok(if is_picture_or_film(&head) { unpack(io::Cursor::new(head).chain(stream))?.0 } else { Vec::new() })
}

/// Fails if what was unpacked tells a position.
pub fn check(scan: &Scan, unpacked: &[u8], content: Content) -> Outcome {
    scan.cleaned(unpacked, content)?.map_or(Ok(()), |_| Err(HOLDS_A_PHOTO))
}

/// Fails if a gzipped photo or film holds a position.
pub fn check_gzip(scan: &mut Scan) -> Outcome {
    let unpacked = unpack_media(GzDecoder::new(scan.stream(0)?))?;
    check(scan, &unpacked, Content::File)
}

/// Fails if a compressed entry holds a position. One that is stored as it is gets patched by the sweep.
pub fn check_zip_entry(scan: &mut Scan, span: Span) -> Outcome {
    let header = scan.head(&span, ZIP_HEADER_BYTES)?;
    let field = |at| little_endian(&header, at, 2).unwrap_or(0);
    let (flags, method, name_length, extra_length) = (field(6), field(8), field(26), field(28));
    if method != DEFLATED || flags & ENCRYPTED != 0 {
        return Ok(());
    }
    let mut decoder = DeflateDecoder::new(scan.stream(span.start + ZIP_HEADER_BYTES + name_length + extra_length)?);
    let unpacked = unpack_media(&mut decoder)?;
    let work = decoder.total_in() + HEAD_BYTES;
    scan.spend(work)?;
    check(scan, &unpacked, Content::File)
}
