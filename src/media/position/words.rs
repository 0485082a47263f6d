//! Positions that are written out: the names that they go by, and the forms of their numbers.

use std::ops::Range;

use super::patches::Span;
use super::scan::{Outcome, Scan, WINDOW_BYTES, contains, rest};

const COORDINATE_ENDINGS: [&str; 8] =
    ["latitude", "longitude", "longtitude", "gpscoordinates", "verbatimcoordinates", "gpsposition", "iso6709", "wkt"];

/// How far behind a word its numbers are sought.
const PHRASE_BYTES: u64 = 96;

/// Whether a written number is other than zero, which cameras write when they have no position.
pub fn has_digit_above_zero(text: &[u8]) -> bool {
    text.iter().any(|byte| matches!(byte, b'1'..=b'9'))
}

/// Whether a tag's name is that of a latitude, a longitude or both.
pub fn names_coordinate(name: &[u8]) -> bool {
    let name = name.to_ascii_lowercase();
    COORDINATE_ENDINGS.iter().any(|ending| name.ends_with(ending.as_bytes()))
}

/// Whether a tag is one such as the height or the bearing, which is dropped if the file tells a position.
pub fn goes_with_position(name: &[u8]) -> bool {
    contains(&name.to_ascii_lowercase(), b"gps") || names_coordinate(name)
}

/// Whether a tag is a position. The name of a place, such as "Paris", is none.
pub fn tells_position(name: &[u8], value: &[u8]) -> bool {
    if names_coordinate(name) {
        return has_digit_above_zero(value);
    }
    let name = name.to_ascii_lowercase();
    let may_be_one = ["location", "gps", "geotag"].iter().any(|word| contains(&name, word.as_bytes()));
    may_be_one && has_digit_above_zero(value) && (fine_numbers(value).count() >= 2 || iso_6709s(value).next().is_some())
}

fn digits_at(text: &[u8], at: usize) -> usize {
    text.get(at..).map_or(0, |left| left.iter().take_while(|byte| byte.is_ascii_digit()).count())
}

/// The numbers with three decimals or more.
fn fine_numbers(text: &[u8]) -> impl Iterator<Item = Range<usize>> {
    memchr::memchr_iter(b'.', text).filter_map(|point| {
        let whole = text[..point].iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
        let decimals = digits_at(text, point + 1);
        (whole > 0 && decimals >= 3).then(|| point - whole..point + 1 + decimals)
    })
}

/// The number of digits before the point of one like `-000.1275`, and where it ends.
fn signed_number(text: &[u8], at: usize) -> Option<(usize, usize)> {
    text.get(at).filter(|sign| matches!(sign, b'+' | b'-'))?;
    let whole = digits_at(text, at + 1);
    let point = at + 1 + whole;
    let decimals = if text.get(point) == Some(&b'.') { digits_at(text, point + 1) } else { 0 };
    (whole > 0 && decimals > 0).then_some((whole, point + 1 + decimals))
}

/// Positions as films have them, like `+51.5033-000.1275/`, perhaps with a height.
fn iso_6709s(text: &[u8]) -> impl Iterator<Item = Range<usize>> {
    memchr::memchr2_iter(b'+', b'-', text).filter_map(|start| {
        let (north_digits, middle) = signed_number(text, start)?;
        let (east_digits, end) = signed_number(text, middle)?;
        let end = signed_number(text, end).map_or(end, |(_, end)| end);
        let is_padded = north_digits % 2 == 0 && east_digits == north_digits + 1;
        (is_padded || text.get(end) == Some(&b'/')).then_some(start..end)
    })
}

/// `text` lies at `start`. Zeros keep it valid for whatever reads it.
fn zero_digits(scan: &mut Scan, start: u64, text: &[u8]) {
    let zeroed: Vec<_> = text.iter().map(|&byte| if byte.is_ascii_digit() { b'0' } else { byte }).collect();
    scan.replace(start, text, &zeroed);
}

/// Removes the number after a word like "latitude" in a drone's subtitles, a dashcam's log or a comment.
pub fn clean_printed(scan: &mut Scan, span: Span) -> Outcome {
    let bytes = scan.head(&span, PHRASE_BYTES)?;
    let line = &bytes[..bytes.iter().take_while(|byte| matches!(byte, b' '..=b'~')).count()];
    // In NMEA the time comes first. Elsewhere the numbers follow at once, and end at the next word.
    let phrase = if line.starts_with(b"$") { Some(0..line.len()) } else { numbers_after_word(line) };
    if let Some(phrase) = phrase.filter(|phrase| fine_numbers(&line[phrase.clone()]).next().is_some()) {
        zero_digits(scan, span.start + phrase.start as u64, &line[phrase]);
    }
    Ok(())
}

fn numbers_after_word(line: &[u8]) -> Option<Range<usize>> {
    let word = line.iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
    let start = word + line[word..].iter().take(8).position(u8::is_ascii_digit)?;
    let length = line[start..].iter().take_while(|byte| byte.is_ascii_digit() || b".,+- ".contains(byte)).count();
    Some(start..start + length)
}

/// Removes the position after the word "location" in the tags of any format, whose text may have two bytes to a letter.
pub fn clean_tag(scan: &mut Scan, span: Span) -> Outcome {
    let bytes = scan.head(&span, PHRASE_BYTES * 2)?;
    let (places, text): (Vec<usize>, Vec<u8>) = bytes.iter().enumerate().filter(|(_, byte)| **byte != 0).unzip();
    for found in iso_6709s(&text) {
        let (first, last) = (places[found.start], places[found.end - 1]);
        zero_digits(scan, span.start + first as u64, &bytes[first..=last]);
    }
    Ok(())
}

/// Removes positions like `+48.85+002.35` from the parts of a film that are not frames, whatever tag they are in.
/// Frames are spared, because dark pixels that are not compressed can look like such digits.
pub fn clean_iso_6709(scan: &mut Scan, mut span: Span) -> Outcome {
    while !span.is_empty() {
        let window = scan.head(&span, WINDOW_BYTES + PHRASE_BYTES)?;
        for found in iso_6709s(&window) {
            zero_digits(scan, span.start + found.start as u64, &window[found]);
        }
        span = rest(&span, WINDOW_BYTES);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_position_has_numbers_and_a_name_that_says_so() {
        let tells = |name: &str, value: &str| tells_position(name.as_bytes(), value.as_bytes());
        assert!(tells("exif:GPSLatitude", "51/1, 30/1, 12/1"));
        assert!(tells("LOCATION-eng", "+51.5-000.1/"));
        assert!(tells("Location", "51.5033, -0.1275"));
        assert!(!tells("Location", "10 High Street"));
        assert!(!tells("exif:GPSLatitude", "0,0.0000N"));
        assert!(!tells("exif:GPSVersionID", "2.2.0.0"));
        assert!(!tells("Gamma", "0.4545 0.4545"));
    }
}
