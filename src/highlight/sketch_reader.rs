//! Reads Oniguruma's syntax into a sketch.

use std::sync::LazyLock;

use parking_lot::Mutex;

use super::regex::compile;
use super::sketch::Sketch;
use crate::digest::HashMap;

const EMPTY: Sketch = Sketch::Sequence(Vec::new());

/// The sketch of a pattern, and whether it allows nothing but what the pattern does.
pub fn sketch_of(regex: &str) -> (Sketch, bool) {
    let mut reader = PatternParser { rest: regex, extended: false, any_case: false, is_exact: true };
    let sketch = reader.alternatives().filter(|_| reader.rest.is_empty()).unwrap_or(Sketch::Unknown);
    (sketch, reader.is_exact)
}

fn simplest(mut parts: Vec<Sketch>, several: fn(Vec<Sketch>) -> Sketch) -> Sketch {
    if parts.len() == 1 { parts.remove(0) } else { several(parts) }
}

/// Each method gives none for syntax that it does not know.
struct PatternParser<'a> {
    rest: &'a str,
    extended: bool,
    any_case: bool,
    is_exact: bool,
}

impl PatternParser<'_> {
    fn eat(&mut self, prefix: &str) -> bool {
        let Some(rest) = self.rest.strip_prefix(prefix) else { return false };
        self.rest = rest;
        true
    }

    /// For a sketch that allows more than what it stands for.
    fn rough(&mut self, sketch: Sketch) -> Sketch {
        self.is_exact = false;
        sketch
    }

    fn next(&mut self) -> Option<char> {
        let c = self.rest.chars().next()?;
        self.rest = &self.rest[c.len_utf8()..];
        Some(c)
    }

    fn skip_past(&mut self, end: char) -> Option<()> {
        let (_, rest) = self.rest.split_once(end)?;
        self.rest = rest;
        Some(())
    }

    fn skip_blanks(&mut self) {
        while self.extended && self.rest.starts_with(|c: char| c == '#' || c.is_ascii_whitespace()) {
            self.rest =
                if self.eat("#") { self.rest.split_once('\n').map_or("", |(_, rest)| rest) } else { &self.rest[1..] };
        }
    }

    fn alternatives(&mut self) -> Option<Sketch> {
        let mut all = Vec::new();
        let mut sequence = Vec::new();
        loop {
            self.skip_blanks();
            let is_last = self.rest.is_empty() || self.rest.starts_with(')');
            if is_last || self.eat("|") {
                all.push(simplest(std::mem::take(&mut sequence), Sketch::Sequence));
                if is_last {
                    return Some(simplest(all, Sketch::either));
                }
            } else {
                let atom = self.atom()?;
                sequence.push(self.quantified(atom));
            }
        }
    }

    /// A count such as `{2,4}` is widened to "once or more".
    fn quantified(&mut self, atom: Sketch) -> Sketch {
        let mut optional = false;
        let mut repeats = false;
        let mut is_first = true;
        loop {
            self.skip_blanks();
            let is_count = |bounds: &str| {
                bounds.contains(|c: char| c.is_ascii_digit()) && bounds.chars().all(|c| c.is_ascii_digit() || c == ',')
            };
            if let Some(inside) = self.rest.strip_prefix('{')
                && let Some((bounds, rest)) = inside.split_once('}')
                && is_count(bounds)
            {
                optional |= bounds.starts_with(['0', ',']) || bounds.ends_with(",0") || rest.starts_with('?');
                repeats = true;
                self.rest = rest;
                self.is_exact = false;
            } else if self.eat("*") {
                optional = true;
                repeats = true;
            } else if self.eat("+") {
                repeats = true;
            } else if self.eat("?") {
                // After another quantifier it only makes that one lazy.
                optional |= is_first || !repeats;
            } else {
                let atom = if repeats { Sketch::OnceOrMore(atom.into()) } else { atom };
                return if optional { Sketch::Optional(atom.into()) } else { atom };
            }
            self.is_exact &= is_first;
            is_first = false;
        }
    }

    fn atom(&mut self) -> Option<Sketch> {
        let source = self.rest;
        match self.next()? {
            '(' => return self.group(),
            '^' => return Some(self.rough(Sketch::LineStart)),
            '$' => return Some(self.rough(Sketch::LineEnd)),
            '[' => self.skip_class()?,
            '.' => return Some(self.rough(Sketch::Byte(u128::MAX))),
            '\\' => match self.next()? {
                'b' => return Some(Sketch::WordEdge),
                'B' | 'A' | 'G' | 'z' | 'Z' | 'K' => return Some(self.rough(EMPTY)),
                'p' | 'P' | 'x' if self.rest.starts_with('{') => self.skip_past('}')?,
                'g' | 'k' if self.rest.starts_with('<') => return self.skip_past('>').map(|()| Sketch::Unknown),
                'w' | 'W' | 's' | 'S' | 'd' | 'D' | 'h' | 'H' | 'n' | 'r' | 't' | 'f' | 'v' | 'e' => {}
                c if c.is_ascii_alphanumeric() => return Some(Sketch::Unknown),
                c => return Some(self.literal(c)),
            },
            c => return Some(self.literal(c)),
        }
        let bytes = probe(&source[..source.len() - self.rest.len()], self.any_case);
        Some(if bytes == u128::MAX { self.rough(Sketch::Byte(bytes)) } else { Sketch::Byte(bytes) })
    }

    fn literal(&self, c: char) -> Sketch {
        let bit = |c: char| 1u128.checked_shl(c.into()).unwrap_or(0);
        match (self.any_case, c.is_ascii()) {
            (false, _) => Sketch::Byte(bit(c)),
            (true, true) => Sketch::Byte(bit(c.to_ascii_lowercase()) | bit(c.to_ascii_uppercase())),
            (true, false) => Sketch::Unknown,
        }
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

    fn group(&mut self) -> Option<Sketch> {
        let outer_extended = self.extended;
        let outer_any_case = self.any_case;
        let opening = ["?!", "?<=", "?<!", "?:", "?=", "?>"].into_iter().find(|opening| self.eat(opening));
        // Bare flags make a group of all that follows them, alternatives included.
        let mut is_closed = true;
        if opening.is_none() && self.eat("?<") {
            self.skip_past('>')?;
        } else if opening.is_none() && self.eat("?") {
            is_closed = self.flags()?;
        }
        let inside = self.alternatives()?;
        self.extended = outer_extended;
        self.any_case = outer_any_case;
        if is_closed && !self.eat(")") {
            return None;
        }
        Some(match opening {
            Some("?!" | "?<=" | "?<!") => self.rough(EMPTY),
            Some("?>") => self.rough(inside),
            Some("?=") => Sketch::Ahead(inside.into()),
            _ => inside,
        })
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
    let pattern = format!("{}{class}+", if any_case { "(?i)" } else { "" });
    *KNOWN.lock().entry(pattern).or_insert_with_key(|pattern| {
        let ascii: String = (0..128).map(char::from).collect();
        compile(pattern).map_or(u128::MAX, |runs| {
            runs.find_iter(&ascii).flat_map(|(start, end)| start..end).fold(0, |bytes, byte| bytes | 1 << byte)
        })
    })
}
