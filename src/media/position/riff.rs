//! WebP, AVI and WAV: chunks, and lists of chunks.

use super::scan::{Content, Outcome, Scan, is_blank, little_endian, part, rest, size};
use super::words;

const PIXELS_AND_SOUND: [&[u8]; 7] = [b"VP8 ", b"VP8L", b"ALPH", b"ANMF", b"ICCP", b"data", b"idx1"];

/// Removes positions from the chunks of a whole file.
pub fn clean(scan: &mut Scan) -> Outcome {
    let mut left = scan.whole();
    loop {
        let head = scan.head(&left, 12)?;
        let kind = head.get(..4).filter(|kind| kind.iter().all(|byte| (b' '..=b'~').contains(byte)));
        let Some((kind, length)) = kind.zip(little_endian(&head, 4, 4)) else {
            return words::clean_iso_6709(scan, left);
        };
        let body = part(&left, 8, length);
        match kind {
            b"RIFF" | b"LIST" if !head.ends_with(b"movi") => {
                // What a list holds follows its name, so one loop meets every chunk.
                left = rest(&left, 12);
                continue;
            }
            b"EXIF" if size(&body) == length => scan.clean_pieces(&[body], Content::Exif)?,
            b"XMP " | b"_PMX" => scan.clean_pieces(&[body], Content::Metadata)?,
            b"gps0" | b"GPS " if !is_blank(&scan.head(&body, 4096)?) => {
                scan.found_position();
                scan.write(left.start, b"JUNK".to_vec());
                scan.fill(body, 0);
            }
            _ if kind == b"LIST" || PIXELS_AND_SOUND.contains(&kind) => {}
            _ => words::clean_iso_6709(scan, body)?,
        }
        left = rest(&left, 8 + length.next_multiple_of(2));
    }
}
