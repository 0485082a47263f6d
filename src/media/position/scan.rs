//! One look through a file: reads that are bounded in size and number, and the patches found so far.

use std::cell::Cell;
use std::io::{self, Cursor, Read, Seek, SeekFrom};

use super::patches::{Fill, Patch, Patches, Span};
use crate::limits;

/// Why a file cannot be published without its position.
pub enum Obstacle {
    Io(io::Error),
    /// Ends the sentence "this file may tell a GPS position, which cannot be taken out: …".
    Because(&'static str),
}

impl From<io::Error> for Obstacle {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

/// A result whose error stops the file from being published.
pub type Outcome<T = ()> = Result<T, Obstacle>;

pub const TOO_LARGE: Obstacle = Obstacle::Because("a part of it is larger than the limit of 64 MiB");
pub const TANGLED: Obstacle = Obstacle::Because("its parts are too many, or too deep inside one another");

/// What some bytes are known to be.
#[derive(Clone, Copy)]
pub enum Content {
    File,
    /// A page, or other text that a build made.
    Text,
    /// A whole block of EXIF, perhaps behind a short prefix.
    Exif,
    /// Any other part of a photo that is no pixels.
    Metadata,
}

/// The function that searches any content. Formats hold one another, and reach each other through it without knowing
/// the rest.
pub type Look = fn(&mut Scan, Content) -> Outcome;

/// A file, or bytes in memory, to search.
pub trait Input: Read + Seek {}
impl<T: Read + Seek> Input for T {}

/// How much is read at a time where a file is searched.
pub const WINDOW_BYTES: u64 = 256 * 1024;
/// The work of a read, besides its bytes.
const WORK_OF_A_READ: u64 = 64;

/// A search of one input for positions, with the patches found so far.
pub struct Scan<'a> {
    input: &'a mut dyn Input,
    length: u64,
    look: Look,
    depth: usize,
    /// In bytes, and shared with the scans of inner parts. It ends any loop that a file could lead us into.
    work_left: &'a Cell<u64>,
    patches: Vec<Patch>,
    has_position: bool,
}

/// Searches an input, and returns the patches that remove its positions; none if it has none.
pub fn patches_for(input: &mut dyn Input, length: u64, content: Content, look: Look) -> Outcome<Option<Patches>> {
    let work = length.saturating_add(limits::METADATA_BYTES / 8).saturating_mul(limits::POSITION_PASSES);
    let work_left = &Cell::new(work);
    Scan { input, length, look, depth: 0, work_left, patches: Vec::new(), has_position: false }.run(content)
}

impl Scan<'_> {
    fn run(mut self, content: Content) -> Outcome<Option<Patches>> {
        (self.look)(&mut self, content)?;
        Ok(self.has_position.then(|| Patches::new(self.patches)))
    }

    /// The span of the whole input.
    pub fn whole(&self) -> Span {
        0..self.length
    }

    /// Counts a read against the limit on work, and fails once that is used up.
    pub fn spend(&self, bytes: u64) -> Outcome {
        let left = self.work_left.get().checked_sub(bytes.saturating_add(WORK_OF_A_READ));
        self.work_left.set(left.filter(|_| self.patches.len() <= limits::MEDIA_PARTS).ok_or(TANGLED)?);
        Ok(())
    }

    /// Reads as much of `span` as the input has.
    pub fn read(&mut self, span: Span) -> Outcome<Vec<u8>> {
        let length = size(&(span.start..span.end.min(self.length)));
        if length > limits::METADATA_BYTES {
            return Err(TOO_LARGE);
        }
        self.spend(length)?;
        let mut bytes = vec![0; length as usize];
        self.stream(span.start)?.read_exact(&mut bytes)?;
        Ok(bytes)
    }

    /// Up to `length` bytes from the start of `span`.
    pub fn head(&mut self, span: &Span, length: u64) -> Outcome<Vec<u8>> {
        self.read(part(span, 0, length))
    }

    /// The input from `start` on. The caller spends what it reads.
    pub fn stream(&mut self, start: u64) -> Outcome<&mut dyn Input> {
        self.input.seek(SeekFrom::Start(start.min(self.length)))?;
        Ok(self.input)
    }

    /// From the start of `span` to the end of the first `closer` in it, or else as far as one read may go.
    pub fn through(&mut self, span: &Span, closer: &[u8]) -> Outcome<Span> {
        let mut length = 4096;
        loop {
            let bytes = self.head(span, length)?;
            if let Some(at) = memchr::memmem::find(&bytes, closer) {
                return Ok(part(span, 0, (at + closer.len()) as u64));
            } else if length >= size(span).min(limits::METADATA_BYTES) {
                return Ok(part(span, 0, length));
            }
            length = (length * 4).min(limits::METADATA_BYTES);
        }
    }

    /// Notes that a position was seen. Until then no patch is applied, so related tags such as the height may be
    /// patched freely.
    pub fn found_position(&mut self) {
        self.has_position = true;
    }

    /// Whether `found_position` has been called.
    pub fn has_position(&self) -> bool {
        self.has_position
    }

    /// Overwrites a span with one byte.
    pub fn fill(&mut self, span: Span, byte: u8) {
        self.patches.push(Patch { span, fill: Fill::Repeated(byte) });
    }

    /// Overwrites the input with these bytes, from `start` on.
    pub fn write(&mut self, start: u64, bytes: Vec<u8>) {
        self.patches.push(Patch { span: start..start + bytes.len() as u64, fill: Fill::Bytes(bytes) });
    }

    /// Puts `clean` in place of `old`, which is as long, lies at `start` and tells a position. Only what differs is held.
    pub fn replace(&mut self, start: u64, old: &[u8], clean: &[u8]) {
        let differs = |(old, clean): (&u8, &u8)| old != clean;
        let pairs = || old.iter().zip(clean);
        if let Some((first, last)) = pairs().position(differs).zip(pairs().rposition(differs)) {
            self.found_position();
            self.write(start + first as u64, clean[first..=last].to_vec());
        }
    }

    /// Where each patch starts, rising.
    pub fn patched_offsets(&self) -> Vec<u64> {
        let mut offsets: Vec<_> = self.patches.iter().map(|patch| patch.span.start).collect();
        offsets.sort_unstable();
        offsets
    }

    /// Some bytes that were unpacked from the input, without their positions. None if they tell none.
    pub fn cleaned(&self, bytes: &[u8], content: Content) -> Outcome<Option<Vec<u8>>> {
        if self.depth >= limits::MEDIA_DEPTH {
            return Err(TANGLED);
        }
        let inner = Scan {
            input: &mut Cursor::new(bytes),
            length: bytes.len() as u64,
            look: self.look,
            depth: self.depth + 1,
            work_left: self.work_left,
            patches: Vec::new(),
            has_position: false,
        };
        Ok(inner.run(content)?.map(|patches| patches.applied_to_bytes(bytes.to_vec())))
    }

    /// Cleans one block that is stored in these pieces.
    pub fn clean_pieces(&mut self, pieces: &[Span], content: Content) -> Outcome {
        let joined = self.joined(pieces)?;
        let Some(clean) = self.cleaned(&joined, content)? else { return Ok(()) };
        let mut at = 0;
        for piece in pieces {
            let end = at + size(piece) as usize;
            self.replace(piece.start, &joined[at..end], &clean[at..end]);
            at = end;
        }
        Ok(())
    }

    /// Reads these pieces as one block. They must lie within the input.
    pub fn joined(&mut self, pieces: &[Span]) -> Outcome<Vec<u8>> {
        if pieces.iter().map(size).fold(0, u64::saturating_add) > limits::METADATA_BYTES {
            return Err(TOO_LARGE);
        }
        Ok(pieces.iter().map(|piece| self.read(piece.clone())).collect::<Outcome<Vec<_>>>()?.concat())
    }
}

/// The length of a span; zero if it ends before it starts.
pub fn size(span: &Span) -> u64 {
    span.end.saturating_sub(span.start)
}

/// What `span` has of `length` bytes at `offset` from its start.
pub fn part(span: &Span, offset: u64, length: u64) -> Span {
    let start = span.start.saturating_add(offset).min(span.end);
    start..start.saturating_add(length).min(span.end)
}

/// What `span` has from `offset` on.
pub fn rest(span: &Span, offset: u64) -> Span {
    part(span, offset, u64::MAX)
}

/// The number in `width` bytes at an offset, highest byte first. None past the end.
pub fn big_endian(bytes: &[u8], at: usize, width: usize) -> Option<u64> {
    Some(bytes.get(at..)?.get(..width)?.iter().fold(0, |number, &byte| number << 8 | u64::from(byte)))
}

/// The number in `width` bytes at an offset, lowest byte first. None past the end.
pub fn little_endian(bytes: &[u8], at: usize, width: usize) -> Option<u64> {
    Some(bytes.get(at..)?.get(..width)?.iter().rfold(0, |number, &byte| number << 8 | u64::from(byte)))
}

/// Whether `sought` stands anywhere in `bytes`.
pub fn contains(bytes: &[u8], sought: &[u8]) -> bool {
    memchr::memmem::find(bytes, sought).is_some()
}

/// Whether all the bytes are zero.
pub fn is_blank(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| byte == 0)
}
