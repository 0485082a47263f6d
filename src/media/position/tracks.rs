//! The tracks of an MP4 that are neither picture nor sound, and may tell a position for each moment.

use super::atoms::{Atom, body_of, inside, named};
use super::patches::Span;
use super::scan::{Obstacle, Outcome, Scan, big_endian, contains, is_blank, little_endian, part};

/// As much of a sample as is looked at.
const SAMPLE_BYTES: u64 = 16 * 1024;

/// Whether a sample may tell a position.
type Test = fn(&[u8]) -> bool;

/// Google's format. Types 5 and 6 are positions, and a packet of any other type has at most 16 bytes.
fn is_camm_position(sample: &[u8]) -> bool {
    matches!(little_endian(sample, 2, 2), Some(5 | 6)) || (sample.len() > 16 && !is_blank(sample))
}

/// None for a track that tells no position, or whose positions the sweep finds.
fn test_for(handler: &[u8], description: &[u8]) -> Option<Test> {
    let anything: Test = |sample| !is_blank(sample);
    let mentions = |word: &&str| contains(&description.to_ascii_lowercase(), word.as_bytes());
    match description.get(12..16)? {
        b"camm" => Some(is_camm_position),
        // Sony's tag for the latitude, with its length.
        b"rtmd" => Some(|sample| contains(sample, b"\x85\x02\0\x18")),
        // These say what they hold.
        b"mebx" | b"mett" | b"metx" | b"urim" => {
            ["location", "gps", "camm", "parrot"].iter().any(mentions).then_some(anything)
        }
        b"gpmd" | b"fdsc" | b"tmcd" | b"CTMD" => None,
        // A maker's own, such as DJI's. No player needs it.
        _ => matches!(handler, b"meta" | b"data" | b"camm").then_some(anything),
    }
}

/// Removes positions from one track. `media` are the atoms inside a track's `mdia`.
pub fn clean(scan: &mut Scan, film: &Span, media: &[Atom], is_in_fragments: bool) -> Outcome {
    let handler = body_of(scan, media, b"hdlr")?;
    let information = inside(scan, media, b"minf")?;
    let tables = inside(scan, &information, b"stbl")?;
    let description = body_of(scan, &tables, b"stsd")?;
    let Some(tells_position) = test_for(handler.get(8..12).unwrap_or_default(), &description) else { return Ok(()) };
    if is_in_fragments || named(&tables, b"stz2").is_some() {
        return Err(Obstacle::Because("it has a track of sensor data, stored in a way that is not read"));
    }
    let sizes = body_of(scan, &tables, b"stsz")?;
    let mut sizes = sample_sizes(&sizes);
    for (mut offset, samples) in chunks(scan, &tables)? {
        for length in sizes.by_ref().take(samples as usize) {
            let sample = part(film, offset, length);
            if tells_position(&scan.head(&sample, SAMPLE_BYTES)?) {
                scan.found_position();
                scan.fill(sample, 0);
            }
            offset = offset.saturating_add(length);
        }
    }
    Ok(())
}

/// From an atom `stsz`, which has one size for all or a size for each.
fn sample_sizes(table: &[u8]) -> impl Iterator<Item = u64> {
    let common = big_endian(table, 4, 4).filter(|&size| size > 0);
    let count = big_endian(table, 8, 4).unwrap_or(0) as usize;
    (0..count).map_while(move |index| common.or_else(|| big_endian(table, 12 + index * 4, 4)))
}

/// Where each run of samples starts, and how many it has.
fn chunks(scan: &mut Scan, tables: &[Atom]) -> Outcome<Vec<(u64, u64)>> {
    let (kind, width) = if named(tables, b"co64").is_some() { (b"co64", 8) } else { (b"stco", 4) };
    let offsets = body_of(scan, tables, kind)?;
    let offsets = offsets.get(8..).unwrap_or_default().chunks(width).filter_map(|one| big_endian(one, 0, width));
    // Each row holds from the chunk that it names until the next row's.
    let rows = body_of(scan, tables, b"stsc")?;
    let rows = rows.get(8..).unwrap_or_default().chunks(12);
    let mut rows = rows.filter_map(|row| big_endian(row, 0, 4).zip(big_endian(row, 4, 4))).peekable();
    let mut samples = 0;
    let with_samples = |(number, offset)| {
        while let Some((_, count)) = rows.next_if(|(first, _)| *first <= number) {
            samples = count;
        }
        (offset, samples)
    };
    Ok((1..).zip(offsets).map(with_samples).collect())
}
