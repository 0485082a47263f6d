//! EXIF, TIFF and camera raw: directories of tagged values, one of which is for GPS.

use std::collections::BTreeMap;

use super::patches::Span;
use super::scan::{Obstacle, Outcome, Scan, big_endian, is_blank, little_endian, part, rest, size};
use crate::limits;

const GPS_DIRECTORY: u64 = 0x8825;
/// The EXIF directory, and further pictures.
const INNER_DIRECTORIES: [u64; 2] = [0x8769, 0x14a];
/// The latitude and longitude of the camera, and of what it points at.
const COORDINATES: [u64; 4] = [2, 4, 0x14, 0x16];
const PACKED_ORIGINAL: u64 = 0xc68c;
const UNDEFINED: u64 = 7;
const RATIONALS: [u64; 2] = [5, 10];
/// A longer value in the GPS directory is damage, and may lie over pixels.
const LONGEST_VALUE: u64 = 1024;

struct Tiff {
    /// Offsets count from its start.
    span: Span,
    is_little_endian: bool,
    /// Of an offset: 4, or 8 in BigTIFF.
    width: usize,
}

struct Directory {
    span: Span,
    bytes: Vec<u8>,
    entries: Vec<Entry>,
    next: u64,
}

struct Entry {
    tag: u64,
    kind: u64,
    /// As much of it as is there.
    value: Span,
    /// How long it says that it is.
    length: u64,
}

fn bytes_of_type(kind: u64) -> Option<u64> {
    match kind {
        1 | 2 | 6 | 7 | 129 => Some(1),
        3 | 8 => Some(2),
        4 | 9 | 11 | 13 => Some(4),
        5 | 10 | 12 | 16..=18 => Some(8),
        _ => None,
    }
}

impl Tiff {
    /// With the offset of its first directory.
    fn open(scan: &mut Scan, span: Span) -> Outcome<(Self, u64)> {
        let head = scan.head(&span, 16)?;
        let mut tiff = Self { span, is_little_endian: head.starts_with(b"II"), width: 4 };
        if tiff.number(&head, 2, 2) == Some(43) {
            tiff.width = 8;
        }
        let first = tiff.number(&head, tiff.width, tiff.width).unwrap_or(0);
        Ok((tiff, first))
    }

    fn number(&self, bytes: &[u8], at: usize, width: usize) -> Option<u64> {
        if self.is_little_endian { little_endian(bytes, at, width) } else { big_endian(bytes, at, width) }
    }

    /// The bytes of a directory's count, and of one entry.
    fn layout(&self) -> (usize, usize) {
        if self.width == 8 { (8, 20) } else { (2, 12) }
    }

    /// `bytes` lie at `start` in the input.
    fn entry(&self, bytes: &[u8], start: u64) -> Option<Entry> {
        let kind = self.number(bytes, 2, 2)?;
        let length = self.number(bytes, 4, self.width)?.saturating_mul(bytes_of_type(kind).unwrap_or(0));
        let offset = self.number(bytes, 4 + self.width, self.width)?;
        let inline = start + 4 + self.width as u64;
        let value =
            if length <= self.width as u64 { inline..inline + length } else { part(&self.span, offset, length) };
        Some(Entry { tag: self.number(bytes, 0, 2)?, kind, value, length })
    }

    fn directory(&self, scan: &mut Scan, offset: u64) -> Outcome<Option<Directory>> {
        let (count_bytes, entry_bytes) = self.layout();
        let head = scan.read(part(&self.span, offset, (count_bytes + 2 * entry_bytes) as u64))?;
        let has_type = |index| self.number(&head, count_bytes + index * entry_bytes + 2, 2).and_then(bytes_of_type);
        let count = self.number(&head, 0, count_bytes).filter(|count| (1..=0xffff).contains(count));
        let Some(count) = count.filter(|_| offset >= 8 && has_type(0).or(has_type(1)).is_some()) else {
            return Ok(None);
        };
        let entries_end = count_bytes + count as usize * entry_bytes;
        let span = part(&self.span, offset, (entries_end + self.width) as u64);
        let bytes = scan.read(span.clone())?;
        let starts = (count_bytes..entries_end).step_by(entry_bytes);
        let entries = starts.map_while(|at| self.entry(bytes.get(at..)?, span.start + at as u64)).collect();
        Ok(Some(Directory { next: self.number(&bytes, entries_end, self.width).unwrap_or(0), span, bytes, entries }))
    }

    fn offsets_in(&self, scan: &mut Scan, entry: &Entry) -> Outcome<Vec<u64>> {
        let width = if bytes_of_type(entry.kind) == Some(8) { 8 } else { 4 };
        let bytes = scan.head(&entry.value, LONGEST_VALUE)?;
        Ok(bytes.chunks(width).filter_map(|offset| self.number(offset, 0, width)).collect())
    }

    /// All that `first` leads to but those for GPS, by offset.
    fn directories(&self, scan: &mut Scan, first: u64) -> Outcome<BTreeMap<u64, Directory>> {
        let mut found = BTreeMap::new();
        let mut waiting = vec![first];
        while let Some(offset) = waiting.pop() {
            if found.contains_key(&offset) {
                continue;
            }
            let Some(directory) = self.directory(scan, offset)? else { continue };
            waiting.push(directory.next);
            for entry in directory.entries.iter().filter(|entry| INNER_DIRECTORIES.contains(&entry.tag)) {
                waiting.extend(self.offsets_in(scan, entry)?);
            }
            found.insert(offset, directory);
        }
        Ok(found)
    }

    /// A camera without a fix writes zeros.
    fn is_coordinate(&self, scan: &mut Scan, entry: &Entry) -> Outcome<bool> {
        if !COORDINATES.contains(&entry.tag) {
            return Ok(false);
        }
        let value = scan.head(&entry.value, LONGEST_VALUE)?;
        let is_set = |fraction: &[u8]| !is_blank(&fraction[..fraction.len().min(4)]);
        Ok(if RATIONALS.contains(&entry.kind) { value.chunks(8).any(is_set) } else { !is_blank(&value) })
    }

    /// Returns whether it told a position. `others` are spared, wherever a damaged entry points.
    fn clean_gps(&self, scan: &mut Scan, gps: &Directory, others: &BTreeMap<u64, Directory>) -> Outcome<bool> {
        let mut tells = false;
        for entry in &gps.entries {
            tells |= self.is_coordinate(scan, entry)?;
        }
        if !tells {
            return Ok(false);
        }
        let is_free = |span: &Span| {
            let before = others.range(..span.end - self.span.start).next_back();
            span.start >= self.span.start + 8 && before.is_none_or(|(_, other)| other.span.end <= span.start)
        };
        // Some writers leave out the offset of the next directory, so those bytes may be another's.
        let (count_bytes, entry_bytes) = self.layout();
        let table = part(&gps.span, 0, (count_bytes + gps.entries.len() * entry_bytes) as u64);
        let is_sound = |entry: &Entry| entry.length <= LONGEST_VALUE && is_free(&entry.value);
        let is_stuck = |entry: &Entry| COORDINATES.contains(&entry.tag) && !is_sound(entry);
        if !is_free(&table) || gps.entries.iter().any(is_stuck) {
            return Err(DAMAGED);
        }
        gps.entries.iter().filter(|entry| is_sound(entry)).for_each(|entry| scan.fill(entry.value.clone(), 0));
        scan.fill(table, 0);
        scan.found_position();
        Ok(true)
    }

    /// The entries after it move up, which moves no value.
    fn remove_entry(&self, scan: &mut Scan, directory: &Directory, index: usize) {
        let (count_bytes, entry_bytes) = self.layout();
        let mut bytes = directory.bytes.clone();
        bytes.drain(count_bytes + index * entry_bytes..count_bytes + (index + 1) * entry_bytes);
        bytes.resize(directory.bytes.len(), 0);
        let count = self.number(&bytes, 0, count_bytes).unwrap_or(1) - 1;
        bytes[..count_bytes].copy_from_slice(&count.to_le_bytes()[..count_bytes]);
        if !self.is_little_endian {
            bytes[..count_bytes].reverse();
        }
        scan.replace(directory.span.start, &directory.bytes, &bytes);
    }

    fn clean(&self, scan: &mut Scan, first: u64) -> Outcome<Seen> {
        let directories = self.directories(scan, first)?;
        let mut seen = if directories.is_empty() { Seen::Nothing } else { Seen::Directories };
        for directory in directories.values() {
            for (index, entry) in directory.entries.iter().enumerate() {
                if entry.tag == PACKED_ORIGINAL && entry.kind == UNDEFINED {
                    return Err(Obstacle::Because("it holds the camera's original file, compressed"));
                } else if entry.tag != GPS_DIRECTORY {
                    continue;
                }
                let offset = self.offsets_in(scan, entry)?.first().copied().unwrap_or(0);
                let gps = if directories.contains_key(&offset) { None } else { self.directory(scan, offset)? };
                let Some(gps) = gps else { continue };
                if gps.entries.iter().any(|entry| COORDINATES.contains(&entry.tag) && size(&entry.value) < entry.length)
                {
                    seen = Seen::LostCoordinate;
                }
                if self.clean_gps(scan, &gps, &directories)? {
                    self.remove_entry(scan, directory, index);
                }
            }
        }
        Ok(seen)
    }

    /// Whether these are degrees, minutes and seconds as cameras write them.
    fn is_angle(&self, value: &[u8]) -> bool {
        let fraction = |index: usize| self.number(value, index * 8, 4).zip(self.number(value, index * 8 + 4, 4));
        let is_up_to = |index, most: u64| fraction(index).is_some_and(|(above, below)| above <= most * below);
        let is_decimal = fraction(0).is_some_and(|(_, below)| (0..10).any(|power| below == 10u64.pow(power)));
        is_decimal && is_up_to(0, 180) && is_up_to(1, 60) && is_up_to(2, 60)
    }
}

const DAMAGED: Obstacle = Obstacle::Because("the GPS part of its EXIF data is damaged");

#[derive(PartialEq)]
enum Seen {
    Nothing,
    Directories,
    /// One whose value is said to be past the end.
    LostCoordinate,
}

/// Coordinates that no directory leads to: after damage, or after an editor dropped only the way to them.
fn clean_strays(scan: &mut Scan, span: &Span) -> Outcome {
    let bytes = scan.head(span, limits::METADATA_BYTES)?;
    for (is_little_endian, three_rationals) in [(true, b"\x05\0\x03\0\0\0"), (false, b"\0\x05\0\0\0\x03")] {
        let tiff = Tiff { span: span.clone(), is_little_endian, width: 4 };
        for at in memchr::memmem::find_iter(&bytes, three_rationals).filter_map(|at| at.checked_sub(2)) {
            let Some(entry) = tiff.entry(&bytes[at..], span.start + at as u64) else { continue };
            if tiff.is_coordinate(scan, &entry)? && tiff.is_angle(&scan.read(entry.value.clone())?) {
                scan.found_position();
                scan.fill(entry.value, 0);
            }
        }
    }
    Ok(())
}

/// Removes positions from what starts with a TIFF header, and whose end is not known.
pub fn clean(scan: &mut Scan, span: Span) -> Outcome {
    let (tiff, first) = Tiff::open(scan, span)?;
    tiff.clean(scan, first).map(drop)
}

/// Removes positions from a whole TIFF or camera raw file.
pub fn clean_file(scan: &mut Scan) -> Outcome {
    let (tiff, first) = Tiff::open(scan, scan.whole())?;
    if tiff.clean(scan, first)? == Seen::Nothing { clean_strays(scan, &tiff.span) } else { Ok(()) }
}

/// Removes positions from a complete block of EXIF, in which anything missing counts as damage.
pub fn clean_block(scan: &mut Scan) -> Outcome {
    let head = scan.head(&scan.whole(), 32)?;
    let header = head.windows(4).position(|four| four == b"II*\0" || four == b"MM\0*");
    let after_name = || memchr::memmem::find(&head, b"Exif\0").map_or(0, |at| at + 6);
    let (tiff, first) = Tiff::open(scan, rest(&scan.whole(), header.unwrap_or_else(after_name) as u64))?;
    if tiff.clean(scan, first)? == Seen::LostCoordinate { Err(DAMAGED) } else { clean_strays(scan, &tiff.span) }
}

/// Removes the position from a TIFF whose only directory is that for GPS, as in Canon's CR3.
pub fn clean_gps_only(scan: &mut Scan, span: Span) -> Outcome {
    let (tiff, first) = Tiff::open(scan, span)?;
    let Some(gps) = tiff.directory(scan, first)? else { return Ok(()) };
    tiff.clean_gps(scan, &gps, &BTreeMap::new()).map(drop)
}
