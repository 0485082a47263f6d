//! A rough copy of a regular expression that tells cheaply where it cannot match.
//!
//! Each call of Oniguruma is slow even if it fails at once, and most fail. A sketch may allow too much
//! but never too little: whatever it does not understand, or cannot see, it allows.

/// A simplified regular expression. Each `u128` is a set of ASCII bytes, a bit each.
pub enum Sketch {
    Byte(u128),
    Sequence(Vec<Sketch>),
    /// Each way comes with the bytes that it can start with.
    Either(Vec<(u128, Sketch)>),
    Optional(Box<Sketch>),
    OnceOrMore(Box<Sketch>),
    Ahead(Box<Sketch>),
    WordEdge,
    LineStart,
    LineEnd,
    Unknown,
}

/// What precedes a spot, as far as `^` and `\b` care.
#[derive(Clone, Copy, PartialEq)]
enum After {
    LineStart,
    /// A word character, with another one at the spot.
    MidWord,
    Other,
}

/// Stands for any byte beyond ASCII.
const BEYOND_ASCII: usize = 128;
/// Stands for a byte where the line is over.
const NO_BYTE: usize = 129;
const LINE_BREAK: usize = b'\n' as usize;

/// What a line looks like at one offset, by which rules are sorted in advance.
#[derive(Clone, Copy)]
pub struct Spot {
    after: After,
    pub byte: usize,
}

fn is_word(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || *byte == b'_'
}

impl Spot {
    pub const COUNT: usize = 3 * (NO_BYTE + 1);

    /// Looks at the byte at an offset, and the one before it.
    pub fn new(line: &[u8], at: usize) -> Self {
        let after = match at.checked_sub(1) {
            None => After::LineStart,
            Some(before) if is_word(&line[before]) && line.get(at).is_some_and(is_word) => After::MidWord,
            Some(_) => After::Other,
        };
        Self { after, byte: line.get(at).map_or(NO_BYTE, |&byte| usize::from(byte).min(BEYOND_ASCII)) }
    }

    /// Its position in a table of `COUNT` entries.
    pub fn index(self) -> usize {
        self.after as usize * (NO_BYTE + 1) + self.byte
    }
}

/// The spots on which a pattern can start.
pub struct Starts {
    /// For each kind of `After`.
    bytes: [u128; 3],
    on_line_break: bool,
    on_no_byte: bool,
}

impl Starts {
    /// The ASCII bytes that it allows after anything at all.
    pub fn anywhere(&self) -> u128 {
        self.bytes.iter().fold(u128::from(self.on_line_break) << LINE_BREAK, |all, bytes| all | bytes)
    }

    /// Whether a match could start on this spot.
    pub fn allow(&self, spot: Spot) -> bool {
        match spot.byte {
            BEYOND_ASCII => true,
            NO_BYTE => self.on_no_byte,
            LINE_BREAK => self.on_line_break,
            byte => self.bytes[spot.after as usize] >> byte & 1 == 1,
        }
    }
}

/// The bytes of a line, a bit each. None unless it is all ASCII.
#[derive(Clone, Copy, Default)]
pub struct LineBytes(Option<u128>);

impl LineBytes {
    /// Notes which bytes a line holds.
    pub fn of(line: &str) -> Self {
        Self(line.is_ascii().then(|| line.bytes().fold(0, |all, byte| all | 1 << byte)))
    }

    /// Whether the line is known to hold none of these bytes.
    pub fn lacks_all(self, needed: u128) -> bool {
        self.0.is_some_and(|bytes| bytes & needed == 0)
    }
}

/// Whether a pattern can match at an offset.
#[derive(PartialEq)]
pub enum Verdict {
    Never,
    /// A match could end nowhere else.
    OnlyUpTo(usize),
    Maybe,
}

/// The offsets that a match may have reached, a bit each. None once that cannot be told.
type Reach = Option<u64>;

impl Sketch {
    /// A choice between alternatives, as `a|b` is.
    pub fn either(ways: Vec<Self>) -> Self {
        Self::Either(ways.into_iter().map(|way| (way.first_bytes(u128::MAX), way)).collect())
    }

    /// Those that a match can start with. `after` has those of what follows it.
    fn first_bytes(&self, after: u128) -> u128 {
        match self {
            Self::Byte(bytes) => *bytes,
            Self::Sequence(parts) => parts.iter().rev().fold(after, |after, part| part.first_bytes(after)),
            Self::Either(ways) => ways.iter().fold(0, |all, (bytes, _)| all | bytes),
            Self::Optional(inner) => inner.first_bytes(after) | after,
            Self::OnceOrMore(inner) => inner.first_bytes(after),
            Self::Ahead(_) | Self::WordEdge | Self::LineStart | Self::LineEnd => after,
            Self::Unknown => u128::MAX,
        }
    }

    /// Bytes of which an ASCII line must hold one for a match. The fewer they are, the more lines this rules out.
    pub fn needed_bytes(&self) -> u128 {
        match self {
            Self::Byte(bytes) => *bytes,
            Self::Sequence(parts) => {
                // What follows an unknown escape may be a part of it.
                let known = parts.iter().take_while(|part| !matches!(part, Self::Unknown));
                let needs = Vec::from_iter(known.map(Self::needed_bytes));
                needs.into_iter().rev().min_by_key(|bytes| bytes.count_ones()).unwrap_or(u128::MAX)
            }
            Self::Either(ways) => ways.iter().fold(0, |all, (_, way)| all | way.needed_bytes()),
            Self::OnceOrMore(inner) | Self::Ahead(inner) => inner.needed_bytes(),
            Self::Optional(_) | Self::WordEdge | Self::LineStart | Self::LineEnd | Self::Unknown => u128::MAX,
        }
    }

    /// Works out the spots on which a match could start.
    pub fn starts(&self) -> Starts {
        let bytes = |after| match self.first(after) {
            (_, true) => u128::MAX,
            (taken, false) => taken,
        };
        Starts {
            bytes: [After::LineStart, After::MidWord, After::Other].map(bytes),
            on_line_break: self.may_match_before(b"\n"),
            on_no_byte: self.may_match_before(b""),
        }
    }

    /// The bytes that it may take at a spot within a line, and whether it may leave that to what follows.
    fn first(&self, after: After) -> (u128, bool) {
        match self {
            Self::Byte(bytes) => (*bytes, false),
            Self::Sequence(parts) => parts.iter().fold((0, true), |(takes, passes), part| {
                let next = if passes { part.first(after) } else { (0, false) };
                (takes | next.0, next.1)
            }),
            Self::Either(parts) => {
                parts.iter().map(|(_, part)| part.first(after)).fold((0, false), |a, b| (a.0 | b.0, a.1 || b.1))
            }
            Self::Optional(inner) => (inner.first(after).0, true),
            Self::OnceOrMore(inner) | Self::Ahead(inner) => inner.first(after),
            Self::WordEdge => (0, after != After::MidWord),
            Self::LineStart => (0, after == After::LineStart),
            Self::LineEnd => (0, false),
            Self::Unknown => (u128::MAX, true),
        }
    }

    /// Whether it may match where a line goes on with these two ASCII bytes, whatever stands around them.
    pub fn may_start_with(&self, first: u8, second: u8) -> bool {
        self.may_match_before(&[first, second, u8::MAX])
    }

    /// Whether it may match where this is the rest of the line, whatever precedes it.
    fn may_match_before(&self, rest: &[u8]) -> bool {
        b" a\n".iter().any(|before| self.verdict(&[&[*before], rest].concat(), 1) != Verdict::Never)
    }

    /// Runs the sketch on a line from an offset.
    pub fn verdict(&self, line: &[u8], at: usize) -> Verdict {
        match self.advance(line, at, 1) {
            Some(0) => Verdict::Never,
            Some(reach) if reach.is_power_of_two() => Verdict::OnlyUpTo(at + reach.trailing_zeros() as usize),
            _ => Verdict::Maybe,
        }
    }

    /// Follows all ways through at once, so it never backtracks. Most parts are one byte, and cost no call.
    #[inline(always)]
    fn advance(&self, line: &[u8], start: usize, from: u64) -> Reach {
        let Self::Byte(bytes) = self else { return self.advance_over_many(line, start, from) };
        let takes = |offset| {
            line.get(start + offset).map_or(Some(false), |byte: &u8| byte.is_ascii().then(|| bytes >> byte & 1 == 1))
        };
        if from == 1 {
            return Some(u64::from(takes(0)?) * 2);
        }
        filter(from, takes)?.checked_mul(2)
    }

    fn advance_over_many(&self, line: &[u8], start: usize, from: u64) -> Reach {
        let ascii = |at: usize| line.get(at).map_or(Some(None), |byte| byte.is_ascii().then_some(Some(byte)));
        match self {
            Self::Sequence(parts) => {
                let mut reach = from;
                for part in parts {
                    reach = part.advance(line, start, reach)?;
                    if reach == 0 {
                        break;
                    }
                }
                Some(reach)
            }
            Self::Either(ways) => {
                // Most are words that fail at their first letter.
                let next = line.get(start + from.trailing_zeros() as usize);
                let next = next.filter(|byte| byte.is_ascii() && from.is_power_of_two()).map(|byte| 1 << byte);
                let mut open = ways.iter().filter(|(first, _)| next.is_none_or(|next: u128| first & next != 0));
                open.try_fold(0, |reach, (_, way)| Some(reach | way.advance(line, start, from)?))
            }
            Self::Optional(inner) => Some(from | inner.advance(line, start, from)?),
            Self::OnceOrMore(inner) => {
                if let Self::Byte(bytes) = **inner
                    && from.is_power_of_two()
                {
                    return run_of(bytes, &line[start..], from.trailing_zeros() as usize);
                }
                let mut reach = 0;
                let mut new = from;
                while new != 0 {
                    new = inner.advance(line, start, new)? & !reach;
                    reach |= new;
                }
                Some(reach)
            }
            Self::Ahead(inner) => filter(from, |offset| Some(inner.advance(line, start, 1 << offset)? != 0)),
            Self::WordEdge => filter(from, |offset| {
                let at = start + offset;
                let before = at.checked_sub(1).map_or(Some(None), ascii)?;
                let after = ascii(at)?;
                Some(before.is_some_and(is_word) != after.is_some_and(is_word))
            }),
            Self::LineStart => {
                filter(from, |offset| Some(line[..start + offset].last().is_none_or(|&byte| byte == b'\n')))
            }
            Self::LineEnd => filter(from, |offset| Some(line.get(start + offset).is_none_or(|&byte| byte == b'\n'))),
            Self::Byte(_) | Self::Unknown => None,
        }
    }
}

/// The offsets after one or more of `bytes`, from a single one. Names and blanks are read so.
fn run_of(bytes: u128, line: &[u8], from: usize) -> Reach {
    let length = line[from..].iter().take(64).take_while(|&&byte| byte.is_ascii() && bytes >> byte & 1 == 1).count();
    let end = from + length;
    (end < 63 && line.get(end).is_none_or(u8::is_ascii)).then(|| (2 << end) - (2 << from))
}

#[inline(always)]
fn filter(offsets: u64, holds: impl Fn(usize) -> Option<bool>) -> Reach {
    let mut left = offsets;
    let mut kept = 0;
    while left != 0 {
        let offset = left.trailing_zeros();
        kept |= u64::from(holds(offset as usize)?) << offset;
        left &= left - 1;
    }
    Some(kept)
}
