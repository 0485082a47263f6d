//! Files that end before their image does. Decoders fill in what is missing, or fail only at the end.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};

use memchr::memmem;

const JPEG_END: &[u8] = &[0xff, 0xd9];
const PNG_END: &[u8] = b"IEND\xae\x42\x60\x82";

/// Past the segments that come before a JPEG's pixels, which may hold a thumbnail with an end of its own.
fn jpeg_pixels(bytes: &[u8]) -> &[u8] {
    const START_OF_SCAN: u8 = 0xda;
    let mut rest = &bytes[2..];
    while let [0xff, kind, high, low, ..] = *rest
        && kind != START_OF_SCAN
    {
        let length = if kind == 0xff { 1 } else { 2 + usize::from(u16::from_be_bytes([high, low])) };
        rest = rest.get(length..).unwrap_or_default();
    }
    rest
}

/// Whether an image file lacks its end, as after a broken download.
pub fn is_cut_short(mut file: File) -> io::Result<bool> {
    let mut start = [0; 8];
    let mut tail = [0; 8];
    file.read_exact(&mut start)?;
    let length = file.seek(SeekFrom::End(-8))? + 8;
    file.read_exact(&mut tail)?;
    let end = match start {
        [0xff, 0xd8, ..] => JPEG_END,
        [0x89, b'P', ..] => PNG_END,
        [b'R', b'I', b'F', b'F', size @ ..] => return Ok(u64::from(u32::from_le_bytes(size)) + 8 > length),
        _ => return Ok(false),
    };
    if tail.ends_with(end) {
        return Ok(false);
    }
    // Phones put a film or notes of their own after the end.
    let mut bytes = Vec::new();
    file.rewind()?;
    file.take(crate::limits::TEXT_BYTES as u64).read_to_end(&mut bytes)?;
    let is_whole_file = bytes.len() as u64 == length;
    Ok(is_whole_file && memmem::find(if end == JPEG_END { jpeg_pixels(&bytes) } else { &bytes }, end).is_none())
}
