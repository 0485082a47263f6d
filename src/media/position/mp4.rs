//! MP4, QuickTime and the picture formats that are built like them: the atoms that tell a position.

use flate2::read::ZlibDecoder;

use super::atoms::{Atom, atoms_in, body_of, inside, named};
use super::patches::Span;
use super::scan::{Content, Obstacle, Outcome, Scan, TANGLED, big_endian, is_blank, part, rest, size};
use super::{heif, packed, tiff, tracks, words};
use crate::limits;

const CANON_UUID: &[u8] = b"\x85\xc0\xb6\x87\x82\x0f\x11\xe0\x81\x11\xf4\xce\x46\x2b\x6a\x48";
const XMP_UUID: &[u8] = b"\xbe\x7a\xcf\xcb\x97\xa9\x42\xe8\x9c\x71\x99\x94\x91\xe3\xaf\xac";
/// More than any tag with a position takes.
const TAG_BYTES: u64 = 4096;

/// A whole file of atoms, which may lie inside another.
struct Film {
    /// Its offsets count from the start of this.
    span: Span,
    is_in_fragments: bool,
}

/// Removes positions from a whole film or picture, and from whatever trails it.
pub fn clean_file(scan: &mut Scan) -> Outcome {
    let end = clean_film(scan, scan.whole())?;
    words::clean_iso_6709(scan, rest(&scan.whole(), end))
}

/// Removes positions from a film inside another file. `span` starts with the name of an atom `ftyp`, as behind a motion
/// photo.
pub fn clean_embedded(scan: &mut Scan, span: Span) -> Outcome {
    // At 4 it is the file itself.
    if span.start > 4 && matches!(big_endian(&scan.read(span.start - 4..span.start)?, 0, 4), Some(12..=256)) {
        clean_film(scan, span.start - 4..span.end)?;
    }
    Ok(())
}

/// Returns where its atoms end, or where they stop making sense.
fn clean_film(scan: &mut Scan, span: Span) -> Outcome<u64> {
    let mut film = Film { span: span.clone(), is_in_fragments: false };
    let mut left = span;
    while let Some(atom) = Atom::read(scan, &left)? {
        let starts_another = atom.kind == *b"ftyp" && atom.whole.start > film.span.start;
        if starts_another || !atom.kind.iter().all(|byte| *byte >= b' ') {
            break;
        }
        if atom.kind != *b"mdat" || atom.is_cut {
            words::clean_iso_6709(scan, atom.body.clone())?;
        } else if scan.head(&atom.body, 4)? == b"GPRO" {
            // A GoPro puts a copy of its tags before the frames, to mend the file by.
            words::clean_iso_6709(scan, part(&atom.body, 0, TAG_BYTES))?;
        }
        film.clean(scan, &atom, 0)?;
        left.start = atom.whole.end;
    }
    Ok(left.start)
}

impl Film {
    fn clean(&mut self, scan: &mut Scan, atom: &Atom, depth: usize) -> Outcome {
        if depth > limits::MEDIA_DEPTH {
            return Err(TANGLED);
        }
        let children = match &atom.kind {
            b"moov" | b"trak" | b"mdia" | b"udta" | b"ilst" | b"moof" | b"traf" => atoms_in(scan, &atom.body)?,
            b"meta" => {
                // MP4 has a version before the children, and QuickTime has none.
                let has_version = is_blank(&scan.head(&atom.body, 4)?);
                atoms_in(scan, &rest(&atom.body, if has_version { 4 } else { 0 }))?
            }
            b"uuid" if scan.head(&atom.body, 16)? == CANON_UUID => atoms_in(scan, &rest(&atom.body, 16))?,
            _ => return clean_leaf(scan, atom),
        };
        match &atom.kind {
            b"moov" => self.is_in_fragments = named(&children, b"mvex").is_some(),
            b"mdia" => tracks::clean(scan, &self.span, &children, self.is_in_fragments)?,
            b"meta" => {
                clean_keyed_tags(scan, &children)?;
                heif::clean_items(scan, &self.span, &children)?;
            }
            _ => {}
        }
        children.iter().try_for_each(|child| self.clean(scan, child, depth + 1))
    }
}

fn clean_leaf(scan: &mut Scan, atom: &Atom) -> Outcome {
    match &atom.kind {
        b"\xa9xyz" | b"@xyz" | b"\xa9gps" => {
            let body = scan.head(&atom.body, TAG_BYTES)?;
            // Before the text is its length and language, or the header of an atom `data`.
            let text = body.get(if body.get(4..8) == Some(b"data") { 16 } else { 4 }..).unwrap_or_default();
            erase_if(scan, atom, words::has_digit_above_zero(text));
        }
        b"gps " | b"GPS " | b"gps0" | b"gpsa" => {
            let is_used = size(&atom.body) > 8 && !is_blank(&scan.head(&rest(&atom.body, 8), TAG_BYTES)?);
            erase_if(scan, atom, is_used);
        }
        b"----" => {
            let parts = atoms_in(scan, &atom.body)?;
            let name = body_of(scan, &parts, b"name")?;
            clean_tag(scan, atom, &name)?;
        }
        b"CMT4" => tiff::clean_gps_only(scan, atom.body.clone())?,
        b"Exif" if !atom.is_cut => scan.clean_pieces(std::slice::from_ref(&atom.body), Content::Exif)?,
        b"XMP_" | b"xml " => scan.clean_pieces(std::slice::from_ref(&atom.body), Content::Metadata)?,
        b"uuid" if scan.head(&atom.body, 16)? == XMP_UUID => {
            scan.clean_pieces(&[rest(&atom.body, 16)], Content::Metadata)?
        }
        b"brob" if matches!(&scan.head(&atom.body, 4)?[..], b"Exif" | b"xml " | b"jumb") => {
            return Err(Obstacle::Because("its metadata is compressed, which `cjxl --compress_boxes=0` avoids"));
        }
        b"cmov" => {
            let parts = atoms_in(scan, &atom.body)?;
            let stored = body_of(scan, &parts, b"cmvd")?;
            let (header, _) = packed::unpack(ZlibDecoder::new(stored.get(4..).unwrap_or_default()))?;
            packed::check(scan, &header, Content::File)?;
        }
        _ => {}
    }
    Ok(())
}

fn erase_if(scan: &mut Scan, atom: &Atom, tells_position: bool) {
    if tells_position {
        scan.found_position();
        atom.erase(scan);
    }
}

fn clean_tag(scan: &mut Scan, tag: &Atom, name: &[u8]) -> Outcome {
    let parts = atoms_in(scan, &tag.body)?;
    let Some(data) = named(&parts, b"data") else { return Ok(()) };
    let value = scan.head(&rest(&data.body, 8), TAG_BYTES)?;
    let is_number = big_endian(&scan.head(&data.body, 4)?, 0, 4).is_some_and(|kind| matches!(kind, 23 | 24));
    let is_coordinate = is_number && words::names_coordinate(name) && !is_blank(&value);
    erase_if(scan, tag, is_coordinate || words::tells_position(name, &value));
    if words::goes_with_position(name) || name.starts_with(b"com.apple.quicktime.location.") {
        tag.erase(scan);
    }
    Ok(())
}

/// Apple's and Android's: `keys` lists names, and each atom in `ilst` has the number of one in place of a kind.
fn clean_keyed_tags(scan: &mut Scan, meta: &[Atom]) -> Outcome {
    let Some(keys) = named(meta, b"keys") else { return Ok(()) };
    let keys = atoms_in(scan, &rest(&keys.body, 8))?;
    for tag in inside(scan, meta, b"ilst")? {
        let index = u32::from_be_bytes(tag.kind).checked_sub(1);
        if let Some(key) = index.and_then(|index| keys.get(index as usize)) {
            let name = scan.head(&key.body, TAG_BYTES)?;
            clean_tag(scan, &tag, &name)?;
        }
    }
    Ok(())
}

/// Removes 3GPP's atom for a place. `span` starts with its name; a language, a name, a role and two coordinates follow.
pub fn clean_loci(scan: &mut Scan, span: Span) -> Outcome {
    let Some(start) = span.start.checked_sub(4) else { return Ok(()) };
    let atom = Atom::read(scan, &(start..span.end))?.filter(|atom| size(&atom.whole) <= TAG_BYTES);
    let Some(atom) = atom else { return Ok(()) };
    let body = scan.read(rest(&atom.body, 6))?;
    let after_name = memchr::memchr(0, &body).map_or(0, |nul| nul + 2);
    erase_if(scan, &atom, body.iter().skip(after_name).take(8).any(|&byte| byte != 0));
    Ok(())
}
