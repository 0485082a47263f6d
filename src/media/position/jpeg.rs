//! JPEG: the segments before the pixels. A block of more than 64 KiB is spread over several.

use indexmap::IndexMap;

use super::patches::Span;
use super::scan::{Content, Outcome, Scan, big_endian, part, rest, size};

const EXIF: &[u8] = b"Exif\0";
const EXTENDED_XMP: &[u8] = b"http://ns.adobe.com/xmp/extension/\0";
/// After the name come the block's id, its length, and the offset of this piece.
const EXTENDED_XMP_ID_END: usize = EXTENDED_XMP.len() + 32;
/// The names of other blocks that come in pieces, and the bytes before each piece.
const SPREAD_IN_ORDER: [(&[u8], u64); 2] = [(b"Photoshop 3.0\0", 14), (b"FLIR\0", 8)];
const COLOUR_PROFILE: &[u8] = b"ICC_PROFILE\0";

const COMMENT: u8 = 0xfe;

/// Where a piece belongs in its block, and where it is in the file.
type Piece = (u64, Span);

/// Removes positions from a JPEG's segments. Returns where they end, or the first that is malformed.
pub fn clean(scan: &mut Scan, span: Span) -> Outcome<u64> {
    let mut exif: Vec<(Vec<Span>, Content)> = Vec::new();
    let mut spread = IndexMap::<Vec<u8>, Vec<Piece>>::new();
    let mut left = rest(&span, 2);
    loop {
        let head = scan.head(&left, 4)?;
        let (marker, length) = match (&head[..], big_endian(&head, 2, 2)) {
            ([0xff, 0xff, ..], _) => {
                left = rest(&left, 1);
                continue;
            }
            (&[0xff, marker @ (0xc0..=0xcf | 0xdb..), ..], Some(length @ 2..)) => (marker, length),
            // The start of the pixels, or damage.
            _ => break,
        };
        let body = part(&left, 4, length - 2);
        let after = rest(&left, length + 2);
        // With a wrong length it would hide the start of the next part from the sweep.
        if !after.is_empty() && scan.head(&after, 1)? != [0xff] {
            break;
        }
        left = after;
        if !matches!(marker, 0xe0..=0xef | COMMENT) {
            continue;
        }
        let name = scan.head(&body, EXTENDED_XMP_ID_END as u64 + 8)?;
        if name.starts_with(EXIF) {
            let data = rest(&body, 6);
            let is_start = matches!(name.get(6..10), Some(b"II*\0" | b"MM\0*"));
            let content = if size(&body) == length - 2 { Content::Exif } else { Content::Metadata };
            match exif.last_mut().filter(|_| !is_start) {
                Some((pieces, _)) => pieces.push(data),
                None => exif.push((vec![data], content)),
            }
        } else if let Some(offset) =
            big_endian(&name, EXTENDED_XMP_ID_END + 4, 4).filter(|_| name.starts_with(EXTENDED_XMP))
        {
            let id = name[..EXTENDED_XMP_ID_END].to_vec();
            spread.entry(id).or_default().push((offset, rest(&body, name.len() as u64)));
        } else if let Some((block, header)) = SPREAD_IN_ORDER.iter().find(|(block, _)| name.starts_with(block)) {
            spread.entry(block.to_vec()).or_default().push((0, rest(&body, *header)));
        } else if !name.starts_with(COLOUR_PROFILE) {
            scan.clean_pieces(&[body], Content::Metadata)?;
        }
    }
    for (pieces, content) in exif {
        scan.clean_pieces(&pieces, content)?;
    }
    for mut pieces in spread.into_values() {
        pieces.sort_by_key(|(offset, _)| *offset);
        scan.clean_pieces(&Vec::from_iter(pieces.into_iter().map(|(_, piece)| piece)), Content::Metadata)?;
    }
    Ok(left.start)
}
