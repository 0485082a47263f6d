//! The records in which some makers' cameras note a position. Each function is given all from the record's mark on.

use super::patches::Span;
use super::scan::{Obstacle, Outcome, Scan, big_endian, contains, is_blank, little_endian, part};

type Number = fn(&[u8], usize, usize) -> Option<u64>;

/// Removes positions from GoPro's GPMF: a key, a type, the size of a row, and the number of rows. Its other sensors
/// stay.
pub fn clean_gopro(scan: &mut Scan, span: Span) -> Outcome {
    let header = scan.head(&span, 8)?;
    let (Some(row @ 16..=64), Some(count @ ..=1024)) = (big_endian(&header, 5, 1), big_endian(&header, 6, 2)) else {
        return Ok(());
    };
    // Pixels can look like a key, but not like a stream too.
    if !contains(&scan.read(span.start.saturating_sub(4096)..span.start)?, b"STRM") {
        return Ok(());
    }
    let rows = part(&span, 8, row * count);
    // A camera's rows start with the coordinates, and a drone's with the time.
    let coordinates = if header.starts_with(b"GPS") { 8 } else { row as usize };
    if scan.read(rows.clone())?.chunks(row as usize).any(|row| !is_blank(&row[..coordinates.min(row.len())])) {
        scan.found_position();
    }
    // Under another key, so that the film does not seem to be from 0° N, 0° E.
    scan.write(span.start, b"FREE".to_vec());
    scan.fill(rows, 0);
    Ok(())
}

/// Removes positions from Nikon's films: a tag, a type and a count, and then three fractions.
pub fn clean_nikon(scan: &mut Scan, span: Span) -> Outcome {
    let value = part(&span, 8, 24);
    if scan.read(value.clone())?.chunks_exact(8).any(|fraction| !is_blank(&fraction[..4])) {
        scan.found_position();
        scan.fill(value, 0);
    }
    Ok(())
}

/// Removes positions from FLIR's thermal images: a header, and a table with the type, offset and length of each record.
pub fn clean_flir(scan: &mut Scan, span: Span) -> Outcome {
    const GPS_RECORD: u64 = 0x2b;
    let header = scan.head(&span, 32)?;
    let has_version = |number: &Number| matches!(number(&header, 20, 4), Some(100..200));
    let Some(number) = [big_endian, little_endian].into_iter().find(has_version) else { return Ok(()) };
    let field = |bytes: &[u8], at| number(bytes, at, 4).unwrap_or(0);
    for row in scan.read(part(&span, field(&header, 24), field(&header, 28).min(256) * 32))?.chunks(32) {
        let record = part(&span, field(row, 12), field(row, 16).min(1024));
        if number(row, 0, 2) == Some(GPS_RECORD) && !is_blank(&scan.read(part(&record, 16, 16))?) {
            scan.found_position();
            scan.fill(record, 0);
        }
    }
    Ok(())
}

/// Removes positions from Sony's films, which have them in an element of XML.
pub fn clean_sony(scan: &mut Scan, span: Span) -> Outcome {
    let group = scan.through(&part(&span, 0, 8192), b"</Group>")?;
    let text = scan.read(group.clone())?;
    if contains(&text, b"\"Latitude\"") {
        let length = text.iter().take_while(|byte| byte.is_ascii() && **byte >= b'\t').count();
        scan.found_position();
        scan.fill(part(&group, 0, length as u64), b' ');
    }
    Ok(())
}

/// Fails for an AVCHD film with a position, which is in the frames themselves: a count, and then tags with four bytes
/// each.
pub fn check_camcorder(scan: &mut Scan, span: Span) -> Outcome {
    const DEGREES_OF_LATITUDE: u8 = 0xb2;
    let mut record = Vec::new();
    for &byte in scan.head(&span, 2048)?.iter().skip(6) {
        // The codec puts a 3 after two zeros.
        if byte != 3 || !record.ends_with(&[0, 0]) {
            record.push(byte);
        }
    }
    let Some((&count, tags)) = record.split_first() else { return Ok(()) };
    let mut tags = tags.chunks_exact(5).take(count.into());
    match tags.any(|tag| tag[0] == DEGREES_OF_LATITUDE && !is_blank(&tag[1..3])) {
        true => Err(Obstacle::Because("a camcorder wrote it into the frames")),
        false => Ok(()),
    }
}
