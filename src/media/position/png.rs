//! PNG: chunks with a checksum each. Text may be compressed, and may be EXIF or XMP written in hexadecimal.

use std::io::Write;

use flate2::Compression;
use flate2::read::ZlibDecoder;
use flate2::write::ZlibEncoder;

use super::format::PNG_SIGNATURE;
use super::patches::Span;
use super::scan::{Content, Obstacle, Outcome, Scan, big_endian, part, rest, size};
use super::{encoded, packed, words};

/// A chunk's length, type and checksum.
const FRAME_BYTES: usize = 12;
/// By the case of its letters a private chunk, which every decoder passes over.
const FILLER: &[u8] = b"blNk";
/// How ImageMagick's and GIMP's keys start.
const RAW_PROFILE: &[u8] = b"Raw profile type ";
const PIXELS_AND_COLOURS: [&[u8]; 4] = [b"IDAT", b"fdAT", b"PLTE", b"iCCP"];

/// Removes positions from a PNG's chunks. Returns where they end, or the first that is malformed.
pub fn clean(scan: &mut Scan, span: Span) -> Outcome<u64> {
    let mut left = rest(&span, PNG_SIGNATURE.len() as u64);
    loop {
        let head = scan.head(&left, 8)?;
        let kind = head.get(4..8).filter(|kind| kind.iter().all(u8::is_ascii_alphabetic));
        let Some((kind, length)) = kind.zip(big_endian(&head, 0, 4)) else { return Ok(left.start) };
        let whole = part(&left, 0, length + FRAME_BYTES as u64);
        let is_cut = size(&whole) < length + FRAME_BYTES as u64;
        if !PIXELS_AND_COLOURS.contains(&kind) {
            let data = scan.read(part(&whole, 8, length))?;
            clean_chunk(scan, &whole, kind, &data, is_cut)?;
        } else if is_cut {
            // Its length may be wrong, with more chunks behind it.
            return Ok(left.start);
        }
        left = rest(&left, size(&whole));
        if kind == b"IEND" && !matches!(scan.head(&left, 8)?.get(4..), Some(b"eXIf" | b"tEXt" | b"zTXt" | b"iTXt")) {
            return Ok(left.start);
        }
    }
}

fn clean_chunk(scan: &mut Scan, whole: &Span, kind: &[u8], data: &[u8], is_cut: bool) -> Outcome {
    let clean = match kind {
        b"tEXt" | b"zTXt" | b"iTXt" => {
            let text = Text::read(scan, kind, data, is_cut)?;
            if words::tells_position(text.key, &text.value) {
                scan.found_position();
                Some(Vec::new())
            } else if words::goes_with_position(text.key) {
                write_chunk(scan, whole, FILLER, &[]);
                None
            } else {
                text.cleaned(scan)?
            }
        }
        b"zxIf" | b"zXIf" => return Err(Obstacle::Because("its EXIF data is compressed")),
        b"eXIf" | b"exIf" if !is_cut => scan.cleaned(data, Content::Exif)?,
        _ => scan.cleaned(data, Content::Metadata)?,
    };
    if let Some(clean) = clean {
        scan.found_position();
        write_chunk(scan, whole, kind, &clean);
    }
    Ok(())
}

fn chunk(kind: &[u8], data: &[u8]) -> Vec<u8> {
    let body = [kind, data].concat();
    [&(data.len() as u32).to_be_bytes()[..], &body, &crc32fast::hash(&body).to_be_bytes()].concat()
}

/// Fills `whole` exactly, with a filler after shorter data. Data that is empty or does not fit leaves only the filler.
fn write_chunk(scan: &mut Scan, whole: &Span, kind: &[u8], data: &[u8]) {
    let room = size(whole) as usize;
    let spare = room.checked_sub(data.len() + FRAME_BYTES).filter(|&spare| spare == 0 || spare >= FRAME_BYTES);
    let mut bytes = if spare.is_some() && !data.is_empty() { chunk(kind, data) } else { Vec::new() };
    if bytes.len() < room {
        bytes.extend(chunk(FILLER, &vec![0; (room - bytes.len()).saturating_sub(FRAME_BYTES)]));
    }
    bytes.truncate(room);
    scan.write(whole.start, bytes);
}

struct Text<'a> {
    key: &'a [u8],
    /// All that is before the value.
    header: &'a [u8],
    value: Vec<u8>,
    is_compressed: bool,
}

impl<'a> Text<'a> {
    fn read(scan: &Scan, kind: &[u8], data: &'a [u8], is_cut: bool) -> Outcome<Self> {
        let after_nul = |from: usize| data.get(from..).and_then(|left| Some(from + memchr::memchr(0, left)? + 1));
        let key_end = after_nul(0).unwrap_or(0);
        let (start, is_compressed) = match kind {
            b"zTXt" => (Some(key_end + 1), true),
            // Two flags, a language, and the key in that language.
            b"iTXt" => (after_nul(key_end + 2).and_then(after_nul), data.get(key_end) == Some(&1)),
            _ => (Some(key_end), false),
        };
        let (header, stored) = data.split_at(start.unwrap_or(key_end).min(data.len()));
        let key = &data[..key_end.saturating_sub(1)];
        if !is_compressed {
            return Ok(Self { key, header, value: stored.to_vec(), is_compressed });
        }
        let (value, is_whole) = packed::unpack(ZlibDecoder::new(stored))?;
        scan.spend(value.len() as u64)?;
        if !is_whole && !is_cut && (key.starts_with(RAW_PROFILE) || key.starts_with(b"XML:")) {
            return Err(Obstacle::Because("its compressed metadata is damaged"));
        }
        Ok(Self { key, header, value, is_compressed })
    }

    /// The chunk's data without a position; none if it tells none.
    fn cleaned(&self, scan: &Scan) -> Outcome<Option<Vec<u8>>> {
        let clean = match self.key.strip_prefix(RAW_PROFILE) {
            Some(b"icc" | b"icm") => None,
            Some(b"exif") => encoded::cleaned_profile(scan, &self.value, Content::Exif)?,
            Some(_) => encoded::cleaned_profile(scan, &self.value, Content::Metadata)?,
            None => scan.cleaned(&self.value, Content::Metadata)?,
        };
        let Some(clean) = clean else { return Ok(None) };
        if !self.is_compressed {
            return Ok(Some([self.header, &clean].concat()));
        }
        let mut encoder = ZlibEncoder::new(self.header.to_vec(), Compression::best());
        encoder.write_all(&clean)?;
        Ok(Some(encoder.finish()?))
    }
}
