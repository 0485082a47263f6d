//! HEIC and AVIF: EXIF and XMP are items, which one table names and another places.

use std::collections::BTreeMap;

use flate2::read::{DeflateDecoder, GzDecoder, ZlibDecoder};

use super::atoms::{Atom, atoms_in, body_of, named};
use super::packed;
use super::patches::Span;
use super::scan::{Content, Obstacle, Outcome, Scan, big_endian, part, rest, size};

#[derive(Clone, Copy)]
enum Item {
    Exif,
    Text,
    CompressedText,
}

struct Fields<'a>(&'a [u8]);

impl Fields<'_> {
    fn next(&mut self, width: u64) -> Option<u64> {
        let number = big_endian(self.0, 0, width as usize)?;
        self.0 = &self.0[width as usize..];
        Some(number)
    }
}

/// The id and the kind of the item that an atom `infe` describes, if it is metadata.
fn described(body: &[u8]) -> Option<(u64, Item)> {
    let mut fields = Fields(body);
    let version = fields.next(4)? >> 24;
    let id = fields.next(if version > 2 { 4 } else { 2 })?;
    let (kind, texts) = fields.0.get(2..)?.split_at_checked(4)?;
    // A name, a media type, and an encoding.
    let is_compressed = texts.split(|&byte| byte == 0).nth(2).is_some_and(|encoding| !encoding.is_empty());
    match kind {
        b"Exif" => Some((id, Item::Exif)),
        b"mime" => Some((id, if is_compressed { Item::CompressedText } else { Item::Text })),
        _ => None,
    }
}

struct Placed {
    id: u64,
    pieces: Vec<Span>,
    is_cut: bool,
}

/// Reads an atom `iloc` into `placed`, as far as it goes. Offsets count in the file, or in its atom `idat`.
fn read_places(body: &[u8], file: &Span, inline: &Span, placed: &mut Vec<Placed>) -> Option<()> {
    let mut fields = Fields(body);
    let version = fields.next(4)? >> 24;
    let widths = fields.next(2)?;
    let [offset_width, length_width, base_width, index_width] = [12, 8, 4, 0].map(|shift| widths >> shift & 15);
    let id_width = if version < 2 { 2 } else { 4 };
    for _ in 0..fields.next(id_width)? {
        let id = fields.next(id_width)?;
        let holder = if version > 0 && fields.next(2)? & 15 == 1 { inline } else { file };
        fields.next(2)?;
        let base = fields.next(base_width)?;
        let mut item = Placed { id, pieces: Vec::new(), is_cut: false };
        // Pieces without an offset and a length take no bytes here, and are all the same.
        for _ in 0..fields.next(2)?.min(if offset_width + length_width == 0 { 1 } else { u64::MAX }) {
            fields.next(if version > 0 { index_width } else { 0 })?;
            let (offset, length) = (fields.next(offset_width)?, fields.next(length_width)?);
            let piece = part(holder, base.saturating_add(offset), if length == 0 { u64::MAX } else { length });
            item.is_cut |= size(&piece) < length;
            item.pieces.push(piece);
        }
        placed.push(item);
    }
    Some(())
}

/// Removes positions from the EXIF and XMP items. `meta` holds the atoms inside the one of that name.
pub fn clean_items(scan: &mut Scan, file: &Span, meta: &[Atom]) -> Outcome {
    let Some(list) = named(meta, b"iinf") else { return Ok(()) };
    let header = if scan.head(&list.body, 1)? == [0] { 6 } else { 8 };
    let mut items = BTreeMap::new();
    for entry in atoms_in(scan, &rest(&list.body, header))? {
        items.extend(described(&scan.read(entry.body)?));
    }
    let inline = named(meta, b"idat").map_or(0..0, |atom| atom.body.clone());
    let mut placed = Vec::new();
    read_places(&body_of(scan, meta, b"iloc")?, file, &inline, &mut placed);
    for Placed { id, pieces, is_cut } in placed {
        match items.get(&id) {
            Some(Item::Exif) if !is_cut => scan.clean_pieces(&pieces, Content::Exif)?,
            Some(Item::Exif | Item::Text) => scan.clean_pieces(&pieces, Content::Metadata)?,
            Some(Item::CompressedText) if !is_cut => check_compressed(scan, &pieces)?,
            _ => {}
        }
    }
    Ok(())
}

fn check_compressed(scan: &mut Scan, pieces: &[Span]) -> Outcome {
    let stored = &scan.joined(pieces)?[..];
    let (text, is_whole) = match stored {
        [0x1f, 0x8b, ..] => packed::unpack(GzDecoder::new(stored))?,
        [0x78, ..] => packed::unpack(ZlibDecoder::new(stored))?,
        _ => packed::unpack(DeflateDecoder::new(stored))?,
    };
    let is_clean = is_whole && scan.cleaned(&text, Content::Metadata)?.is_none();
    if is_clean { Ok(()) } else { Err(Obstacle::Because("its XMP data is compressed")) }
}
