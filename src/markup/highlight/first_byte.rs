//! Which bytes a regular expression can start on, so that the lexer tries only a few at each spot.
//!
//! The answer may allow too much but never too little: whatever is not understood allows everything.

use std::sync::LazyLock;

use parking_lot::Mutex;

use super::grammar::compile;
use crate::digest::HashMap;

/// What precedes a spot, as far as `^` and `\b` care.
#[derive(Clone, Copy, PartialEq)]
enum After {
    LineStart,
    /// A word character, with another one at the spot.
    MidWord,
    Other,
}

/// The end of the line, and any byte beyond ASCII.
const BEYOND_ASCII: usize = 128;

#[derive(Clone, Copy)]
pub struct Spot {
    after: After,
    byte: usize,
}

impl Spot {
    pub const COUNT: usize = 3 * (BEYOND_ASCII + 1);

    pub fn new(line: &[u8], at: usize) -> Self {
        let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
        let after = match at.checked_sub(1) {
            None => After::LineStart,
            Some(before) if is_word(&line[before]) && line.get(at).is_some_and(is_word) => After::MidWord,
            Some(_) => After::Other,
        };
        Self { after, byte: line.get(at).map_or(BEYOND_ASCII, |&byte| usize::from(byte).min(BEYOND_ASCII)) }
    }

    pub fn index(self) -> usize {
        self.after as usize * (BEYOND_ASCII + 1) + self.byte
    }
}

/// A bit for each ASCII byte, for each kind of `After`.
pub struct FirstBytes([u128; 3]);

impl FirstBytes {
    pub fn of(regex: &str) -> Self {
        Self([After::LineStart, After::MidWord, After::Other].map(|after| {
            let mut reader = Reader { rest: regex, after, extended: false, any_case: false };
            let start = reader.alternatives(true).filter(|start| reader.rest.is_empty() && !start.may_be_empty);
            start.map_or(u128::MAX, |start| start.bytes)
        }))
    }

    pub fn allows(&self, spot: Spot) -> bool {
        spot.byte == BEYOND_ASCII || self.0[spot.after as usize] >> spot.byte & 1 == 1
    }
}

#[derive(Clone, Copy)]
struct Start {
    bytes: u128,
    /// Whether what follows can supply the first byte.
    may_be_empty: bool,
}

const EMPTY: Start = Start { bytes: 0, may_be_empty: true };
const NEVER: Start = Start { bytes: 0, may_be_empty: false };
const ANYTHING: Start = Start { bytes: u128::MAX, may_be_empty: true };

/// Each method gives none for syntax that it does not know. Where `wanted` is false it only skips.
struct Reader<'a> {
    rest: &'a str,
    after: After,
    extended: bool,
    any_case: bool,
}

impl Reader<'_> {
    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    fn next(&mut self) -> Option<char> {
        let c = self.rest.chars().next()?;
        self.rest = &self.rest[c.len_utf8()..];
        Some(c)
    }

    fn skip_past(&mut self, end: char) -> Option<()> {
        self.rest.split_once(end).map(|(_, rest)| self.rest = rest)
    }

    fn skip_blanks(&mut self) {
        while self.extended && self.rest.starts_with(|c: char| c == '#' || c.is_ascii_whitespace()) {
            self.rest =
                if self.eat("#") { self.rest.split_once('\n').map_or("", |(_, rest)| rest) } else { &self.rest[1..] };
        }
    }

    fn alternatives(&mut self, wanted: bool) -> Option<Start> {
        let (mut all, mut sequence) = (NEVER, EMPTY);
        loop {
            self.skip_blanks();
            let is_last = self.rest.is_empty() || self.rest.starts_with(')');
            if is_last || self.eat("|") {
                all = Start {
                    bytes: all.bytes | sequence.bytes,
                    may_be_empty: all.may_be_empty || sequence.may_be_empty,
                };
                if is_last {
                    return Some(all);
                }
                sequence = EMPTY;
                continue;
            }
            let (atom, optional) = (self.atom(wanted && sequence.may_be_empty)?, self.quantifiers());
            if sequence.may_be_empty {
                sequence = Start { bytes: sequence.bytes | atom.bytes, may_be_empty: atom.may_be_empty || optional };
            }
        }
    }

    /// Whether they may let the atom be left out.
    fn quantifiers(&mut self) -> bool {
        let mut optional = false;
        loop {
            self.skip_blanks();
            let bounds = self.rest.strip_prefix('{').and_then(|rest| rest.split_once('}'));
            if let Some((bounds, rest)) = bounds.filter(|(bounds, _)| {
                bounds.contains(|c: char| c.is_ascii_digit()) && bounds.chars().all(|c| c.is_ascii_digit() || c == ',')
            }) {
                optional |= bounds.starts_with(['0', ',']) || bounds.ends_with(",0");
                self.rest = rest;
            } else if self.eat("?") || self.eat("*") {
                optional = true;
            } else if !self.eat("+") {
                return optional;
            }
        }
    }

    fn atom(&mut self, wanted: bool) -> Option<Start> {
        let source = self.rest;
        match self.next()? {
            '(' => return self.group(wanted),
            '^' => return Some(if self.after == After::LineStart { EMPTY } else { NEVER }),
            '$' => return Some(Start { bytes: 1 << b'\n', may_be_empty: false }),
            '[' => self.skip_class()?,
            '.' => return Some(Start { may_be_empty: false, ..ANYTHING }),
            '\\' => match self.next()? {
                'b' => return Some(if self.after == After::MidWord { NEVER } else { EMPTY }),
                'B' | 'A' | 'G' | 'z' | 'Z' | 'K' => return Some(EMPTY),
                'p' | 'P' | 'x' if self.rest.starts_with('{') => self.skip_past('}')?,
                'g' | 'k' if self.rest.starts_with('<') => return self.skip_past('>').map(|()| ANYTHING),
                'w' | 'W' | 's' | 'S' | 'd' | 'D' | 'h' | 'H' | 'n' | 'r' | 't' | 'f' | 'v' | 'e' => {}
                c if c.is_ascii_alphanumeric() => return Some(ANYTHING),
                c => return Some(self.literal(c)),
            },
            c => return Some(self.literal(c)),
        }
        let class = &source[..source.len() - self.rest.len()];
        Some(Start { bytes: if wanted { probe(class, self.any_case) } else { 0 }, may_be_empty: false })
    }

    fn literal(&self, c: char) -> Start {
        let bit = |c: char| 1u128.checked_shl(c.into()).unwrap_or(0);
        let bytes = match (self.any_case, c.is_ascii()) {
            (false, _) => bit(c),
            (true, true) => bit(c.to_ascii_lowercase()) | bit(c.to_ascii_uppercase()),
            (true, false) => u128::MAX,
        };
        Start { bytes, may_be_empty: false }
    }

    fn skip_class(&mut self) -> Option<()> {
        self.eat("^");
        self.eat("]");
        loop {
            match self.next()? {
                ']' => return Some(()),
                '[' => self.skip_class()?,
                '\\' => _ = self.next()?,
                _ => {}
            }
        }
    }

    fn group(&mut self, wanted: bool) -> Option<Start> {
        let outer_flags = (self.extended, self.any_case);
        let says_nothing = ["?!", "?<=", "?<!"].iter().any(|opening| self.eat(opening));
        if says_nothing || ["?:", "?=", "?>"].iter().any(|opening| self.eat(opening)) {
        } else if self.eat("?#") {
            // A quantifier after a comment belongs to the atom before it.
            return None;
        } else if self.eat("?<") {
            self.skip_past('>')?;
        } else if self.eat("?") && !self.flags()? {
            // Bare flags make a group of all that follows them, alternatives included.
            let inside = self.alternatives(wanted);
            (self.extended, self.any_case) = outer_flags;
            return inside;
        }
        let inside = self.alternatives(wanted && !says_nothing)?;
        (self.extended, self.any_case) = outer_flags;
        self.eat(")").then_some(if says_nothing { EMPTY } else { inside })
    }

    /// Reads `ix-m:` or `ix-m)`, and tells whether it was the first.
    fn flags(&mut self) -> Option<bool> {
        let mut on = true;
        loop {
            match self.next()? {
                '-' => on = false,
                'x' => self.extended = on,
                'i' => self.any_case = on,
                'm' => {}
                end @ (':' | ')') => return Some(end == ':'),
                _ => return None,
            }
        }
    }
}

/// Asks Oniguruma itself which ASCII bytes a class holds.
fn probe(class: &str, any_case: bool) -> u128 {
    static KNOWN: LazyLock<Mutex<HashMap<String, u128>>> = LazyLock::new(Mutex::default);
    let pattern = format!("{}{class}", if any_case { "(?i)" } else { "" });
    *KNOWN.lock().entry(pattern).or_insert_with_key(|pattern| {
        let holds = |regex: &onig::Regex, byte: u8| regex.is_match(char::from(byte).encode_utf8(&mut [0]));
        compile(pattern).map_or(u128::MAX, |regex| {
            (0..128).filter(|&byte| holds(&regex, byte)).fold(0, |bytes, byte| bytes | 1 << byte)
        })
    })
}
