//! Searches a whole file, in one pass, for the marks with which metadata starts.
//!
//! A mark may be chance, in pixels or in a program. So whatever is called for it checks what follows before it patches.

use std::sync::LazyLock;

use aho_corasick::AhoCorasick;

use super::format::PNG_SIGNATURE;
use super::patches::Span;
use super::scan::{Obstacle, Outcome, Scan, WINDOW_BYTES, rest};
use super::{encoded, jpeg, mp4, packed, png, telemetry, tiff, words, xmp};

/// Which marks count in a file. Each has those of the one before it too.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Reach {
    Text,
    Markup,
    Binary,
    /// Only in a photo or a film is a printed coordinate sure to be where it was taken.
    Media,
}

/// Each is given all that follows from the mark on.
#[derive(Clone, Copy)]
enum Reader {
    Cleans(fn(&mut Scan, Span) -> Outcome),
    /// Returns where the part ends that it has seen to, which the sweep must leave alone.
    Takes(fn(&mut Scan, Span) -> Outcome<u64>),
    Refuses(&'static str),
}

use Reader::{Cleans, Refuses, Takes};

const MARKS: &[(Reach, Reader, &[&[u8]])] = &[
    (Reach::Text, Takes(encoded::clean_base64), &[b";base64,", b"\"/9j/", b"'/9j/", b">/9j/"]),
    (Reach::Markup, Cleans(xmp::clean_packet), &[b"<x:xmpmeta", b"<rdf:RDF"]),
    (Reach::Binary, Cleans(tiff::clean), &[b"II*\0", b"MM\0*"]),
    (Reach::Binary, Takes(jpeg::clean), &[b"\xff\xd8\xff"]),
    (Reach::Binary, Takes(png::clean), &[PNG_SIGNATURE]),
    (Reach::Binary, Cleans(mp4::clean_embedded), &[b"ftyp"]),
    (Reach::Binary, Cleans(packed::check_zip_entry), &[b"PK\x03\x04"]),
    (Reach::Binary, Cleans(encoded::clean_postscript), &[b"%BeginPhotoshop:"]),
    (Reach::Binary, Cleans(xmp::check_wide), &[b":\0G\0P\0S\0L\0a\0t\0i\0t\0u\0d\0e\0"]),
    (Reach::Media, Cleans(words::clean_printed), &[b"atitude", b"ongitude", b"ongtitude", b"ATITUDE", b"ONGITUDE"]),
    (Reach::Media, Cleans(words::clean_printed), &[b"GPS(", b"GPS (", b"HOME(", b"HOME ("]),
    (Reach::Media, Cleans(words::clean_printed), &[b"$GPRMC,", b"$GNRMC,", b"$GPGGA,", b"$GNGGA,"]),
    (Reach::Media, Cleans(words::clean_tag), &[b"ocation", b"OCATION", b"o\0c\0a\0t\0i\0o\0n\0"]),
    (Reach::Media, Cleans(mp4::clean_loci), &[b"loci\0\0\0\0"]),
    (Reach::Media, Cleans(telemetry::clean_gopro), &[b"GPS5l\x14", b"GPS9?\x20", b"GPRI?", b"GLPI?"]),
    (Reach::Media, Cleans(telemetry::clean_nikon), &[b"\x01\x20\0\x02\0\x05\0\x03", b"\x01\x20\0\x04\0\x05\0\x03"]),
    (Reach::Media, Cleans(telemetry::clean_flir), &[b"FFF\0"]),
    (Reach::Media, Cleans(telemetry::clean_sony), &[b"<Group name=\"ExifGPS\""]),
    (Reach::Media, Cleans(telemetry::check_camcorder), &[b"\x9a\x66MDPM"]),
    (Reach::Media, Refuses("it has a dashcam's track"), &[b"freeGPS ", b"LIGOGPSINFO"]),
    (Reach::Media, Refuses("it has an Insta360 camera's own records"), &[b"8db42d694ccc418790edff439fe026bf"]),
];

/// Windows overlap by this, so that each mark is whole in one.
const LONGEST_MARK: u64 = 32;

struct Searcher {
    marks: AhoCorasick,
    /// For each mark.
    readers: Vec<Reader>,
}

impl Searcher {
    fn new(reach: Reach) -> Self {
        let rows = MARKS.iter().filter(|(least, ..)| *least <= reach);
        let (marks, readers): (Vec<&[u8]>, _) =
            rows.flat_map(|(_, reader, marks)| marks.iter().map(|mark| (*mark, *reader))).unzip();
        // This kind of match lets it search with vector instructions.
        let marks = AhoCorasick::builder().match_kind(aho_corasick::MatchKind::LeftmostFirst).build(marks);
        Self { marks: marks.expect("the marks are few and short"), readers }
    }
}

static SEARCHERS: [LazyLock<Searcher>; 4] = [
    LazyLock::new(|| Searcher::new(Reach::Text)),
    LazyLock::new(|| Searcher::new(Reach::Markup)),
    LazyLock::new(|| Searcher::new(Reach::Binary)),
    LazyLock::new(|| Searcher::new(Reach::Media)),
];

/// Finds each block of metadata in the input by its first bytes, and removes the positions in it.
pub fn sweep(scan: &mut Scan, reach: Reach) -> Outcome {
    let searcher = &*SEARCHERS[reach as usize];
    let whole = scan.whole();
    // All before this has been seen to.
    let mut next = 0;
    while next < whole.end {
        let start = next;
        let window = scan.head(&rest(&whole, start), WINDOW_BYTES + LONGEST_MARK)?;
        while next < start + WINDOW_BYTES {
            let Some(found) = window.get((next - start) as usize..).and_then(|left| searcher.marks.find(left)) else {
                break;
            };
            let at = next + found.start() as u64;
            if at >= start + WINDOW_BYTES {
                break;
            }
            next = at + 1;
            match searcher.readers[found.pattern()] {
                Cleans(clean) => clean(scan, at..whole.end)?,
                Takes(clean) => next = next.max(clean(scan, at..whole.end)?),
                Refuses(cause) => return Err(Obstacle::Because(cause)),
            }
        }
        next = next.max(start + WINDOW_BYTES);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_mark_is_longer_than_the_overlap() {
        assert!(MARKS.iter().flat_map(|(.., marks)| *marks).all(|mark| mark.len() as u64 <= LONGEST_MARK));
    }
}
