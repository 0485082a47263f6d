//! The one place that reads YAML.

use std::cell::Cell;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::data::{Data, DataMap, is_text_key};
use crate::diagnostic::{Diagnostic, Kind, Origin, Result, count_lines};
use crate::limits;

const MERGE: &str = "<<";

/// Reads the YAML at `range` of a file; faults count lines from the file's top.
pub fn parse_yaml(origin: Origin, range: Range<usize>) -> Result<Data> {
    match super::plain_yaml::read(&origin.text[range.clone()]) {
        Some(map) => Ok(map.into()),
        None => parse_in_full(origin, range),
    }
}

fn parse_in_full(origin: Origin, range: Range<usize>) -> Result<Data> {
    let yaml = &origin.text[range.clone()];
    check_brackets(yaml).map_err(|offset| {
        let fault = Diagnostic::new(format!("brackets nest deeper than the limit of {}", limits::DATA_NESTING));
        fault.at(origin.offset(range.start + offset)).help("flatten the data")
    })?;
    let read = |shape: Option<&Data>| {
        let budget = Cell::new(yaml.len() * 32 + limits::YAML_EXPANSION);
        let needs_source = Cell::new(false);
        let repeated = Cell::new(None);
        let node =
            Node { shape, as_text: false, depth: 0, budget: &budget, needs_source: &needs_source, repeated: &repeated };
        let value = node.deserialize(serde_yaml::Deserializer::from_str(yaml));
        value
            .map(|value| (value, needs_source.get()))
            .map_err(|error| explain(&error, repeated.take(), origin, range.clone()))
    };
    // The parser gives a scalar's source text only if asked for it in advance, which takes knowing the shape.
    match read(None)? {
        (shape, true) => Ok(read(Some(&shape))?.0),
        (value, false) => Ok(value),
    }
}

/// A YAML scalar that reads back as exactly `text`.
pub fn yaml_string(text: &str) -> String {
    let is_plain = text.starts_with(char::is_alphabetic)
        && !text.ends_with(' ')
        && text.chars().all(|c| c.is_alphanumeric() || " -_.".contains(c))
        && !["null", "true", "false", "yes", "no", "on", "off"].contains(&&*text.to_lowercase());
    if is_plain {
        return text.to_owned();
    }
    let escape = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}') => {
            format!("\\u{:04x}", c as u32)
        }
        _ => c.to_string(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

/// Whether a value can start after this. Elsewhere a bracket is text.
fn may_start_value(before: &str) -> bool {
    const LONGEST_ANCHOR: usize = 200;
    let near =
        before[before.ceil_char_boundary(before.len().saturating_sub(LONGEST_ANCHOR))..].trim_end_matches([' ', '\t']);
    let last_word = near.rsplit([' ', '\t', '\n']).next().unwrap_or("");
    last_word.is_empty() || last_word.ends_with([':', '-', '?']) || last_word.starts_with(['&', '!'])
}

/// The parser takes quadratic time over deep brackets, before its own depth check.
fn check_brackets(yaml: &str) -> Result<(), usize> {
    let mut depth = 0usize;
    for (offset, byte) in yaml.bytes().enumerate() {
        match byte {
            b'[' | b'{' if depth > 0 || may_start_value(&yaml[..offset]) => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        // Generous, since some brackets in quoted text count too.
        if depth > limits::DATA_NESTING * 10 {
            return Err(offset);
        }
    }
    Ok(())
}

/// Whether a line is like `key:value`.
fn lacks_space(line: &str) -> bool {
    line.split_once(':').is_some_and(|(key, value)| {
        key.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c)) && value.starts_with(|c| !" \t".contains(c))
    })
}

/// The line that opened a quote or a bracket which is still open at `line`, or that lacks its colon. The parser tells
/// only where it noticed.
fn opening_line(yaml: &str, line: usize) -> Option<usize> {
    const MOST_BYTES: usize = limits::HEADER_BYTES;
    let starts = [0].into_iter().chain(yaml.match_indices('\n').map(|(at, _)| at + 1));
    let starts: Vec<_> = starts.take(line).collect();
    let is_sound = |above: &str| serde_yaml::from_str::<de::IgnoredAny>(above).is_ok();
    let mut tried = starts.iter().enumerate().rev().take(MOST_BYTES / (starts.last()? + 1));
    let (index, &start) = tried.find(|(_, start)| is_sound(&yaml[..**start]))?;
    // A bracket at the end of its line is meant to stay open.
    let is_meant = yaml[start..].lines().next()?.trim_end().ends_with(['[', '{']);
    (index + 1 < line && !is_meant).then_some(index + 1)
}

fn explain(
    error: &serde_yaml::Error,
    repeated: Option<String>,
    origin: Origin,
    Range { start, end }: Range<usize>,
) -> Diagnostic {
    let full = error.to_string();
    let cause = full.split(" at line ").next().unwrap_or(&full).split(" at position ").next().unwrap_or(&full);
    let lines_above = count_lines(&origin.text[..start]);
    let mut line = error.location().map_or(1, |at| at.line());
    let mut column = error.location().map(|at| at.column());
    let lines = || origin.text[start..].lines();
    if let Some(key) = repeated {
        let indent = column.unwrap_or(1) - 1;
        let sets_key = |text: &str| {
            text.get(indent..).and_then(|text| text.split_once(':')).is_some_and(|(name, _)| name.trim_end() == key)
        };
        line = lines()
            .enumerate()
            .skip(line - 1)
            .filter(|(_, text)| sets_key(text))
            .nth(1)
            .map_or(line, |(index, _)| index + 1);
    } else if let Some(opened) = opening_line(&origin.text[start..end], line) {
        line = opened;
        column = None;
    }
    // A first line whose colon has no space after it is read as text that runs on into the next.
    let is_filled = |(_, text): &(usize, &str)| !text.trim().is_empty() && !text.starts_with('#');
    if let Some((index, _)) = lines().enumerate().find(is_filled).filter(|(_, text)| lacks_space(text)) {
        line = index + 1;
        column = None;
    }
    // What is still open at the end is blamed on the last line, not on the fence below it.
    if line > origin.text[start..end].lines().count() {
        line = origin.text[start..end].trim_end().lines().count();
        column = None;
    }
    let text = lines().nth(line.saturating_sub(1)).unwrap_or("");
    let fault = Diagnostic::new(format!("invalid YAML: {cause}")).at(origin.at(lines_above + line, column));
    match text.split_once(": ") {
        _ if cause.contains("given twice") => fault.help("keep one of them"),
        _ if cause.contains("limit") => fault.help("use fewer aliases and less nesting").of_kind(Kind::Limit),
        _ if text.contains(":\u{a0}") => fault.help("a no-break space follows the colon: type an ordinary one"),
        _ if lacks_space(text) => fault.help("put a space after the colon"),
        _ if text.trim_start_matches(' ').starts_with('\t') => {
            fault.help("YAML does not allow a tab here: indent with spaces")
        }
        Some((key, value)) if !value.trim_start().starts_with(['[', '"', '\'']) => fault.help(format!(
            "put the value in quotes: {key}: {}",
            yaml_string(value.trim().chars().take(80).collect::<String>().as_str())
        )),
        _ => fault
            .help("each line is `key: value`; close every quote and bracket, and quote text that holds `: ` or `#`"),
    }
}

#[derive(Clone, Copy)]
struct Node<'a> {
    /// This node as a first reading gave it.
    shape: Option<&'a Data>,
    as_text: bool,
    depth: usize,
    budget: &'a Cell<usize>,
    needs_source: &'a Cell<bool>,
    /// The key that was given twice.
    repeated: &'a Cell<Option<String>>,
}

impl<'a> Node<'a> {
    fn spend<E: de::Error>(self, bytes: usize) -> Result<(), E> {
        let left =
            self.budget.get().checked_sub(bytes + 16).ok_or_else(|| E::custom("aliases expand past the limit"))?;
        self.budget.set(left);
        if self.depth > limits::DATA_NESTING {
            Err(E::custom(format!("nesting passes the limit of {}", limits::DATA_NESTING)))
        } else {
            Ok(())
        }
    }

    fn child(self, shape: Option<&'a Data>, as_text: bool) -> Self {
        Self { shape, as_text, depth: self.depth + 1, ..self }
    }

    fn scalar<E: de::Error>(self, value: Data) -> Result<Data, E> {
        self.needs_source.set(self.needs_source.get() || self.as_text);
        self.spend(0).map(|()| value)
    }
}

impl<'de> DeserializeSeed<'de> for Node<'_> {
    type Value = Data;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Data, D::Error> {
        match self.shape {
            Some(Data::Int(_) | Data::Float(_) | Data::Bool(_)) if self.as_text => deserializer.deserialize_str(self),
            _ => deserializer.deserialize_any(self),
        }
    }
}

impl<'de> Visitor<'de> for Node<'_> {
    type Value = Data;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("text, a number, a list or a map (quote text that starts with `!`)")
    }

    fn visit_unit<E: de::Error>(self) -> Result<Data, E> {
        self.spend(0).map(|()| Data::None)
    }

    fn visit_none<E: de::Error>(self) -> Result<Data, E> {
        self.visit_unit()
    }

    fn visit_bool<E: de::Error>(self, flag: bool) -> Result<Data, E> {
        self.scalar(flag.into())
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<Data, E> {
        self.scalar(number.into())
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<Data, E> {
        self.visit_u128(number.into())
    }

    fn visit_u128<E: de::Error>(self, number: u128) -> Result<Data, E> {
        self.scalar(i64::try_from(number).map_or_else(|_| number.to_string().into(), Data::Int))
    }

    fn visit_i128<E: de::Error>(self, number: i128) -> Result<Data, E> {
        self.scalar(number.to_string().into())
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<Data, E> {
        self.scalar(Data::Float(number))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Data, E> {
        self.spend(text.len()).map(|()| text.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Data, A::Error> {
        self.spend(0)?;
        let shapes = self.shape.map_or(&[][..], Data::items);
        let mut items = Vec::new();
        while let Some(item) = access.next_element_seed(self.child(shapes.get(items.len()), self.as_text))? {
            items.push(item);
        }
        Ok(Data::List(items.into()))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Data, A::Error> {
        self.spend(0)?;
        let shapes = self.shape.and_then(Data::as_map);
        let mut map = DataMap::default();
        let mut merged = Data::None;
        while let Some(key) = access.next_key::<Arc<str>>()? {
            self.spend(key.len())?;
            if map.contains_key(&key) {
                access.next_value::<IgnoredAny>()?;
                self.repeated.set(Some(key.to_string()));
                return Err(de::Error::custom(format!("the key `{key}` is given twice")));
            } else if &*key == MERGE {
                merged = access.next_value_seed(self.child(shapes.and_then(|shapes| shapes.get(MERGE)), false))?;
            } else {
                let node = self.child(shapes.and_then(|shapes| shapes.get(&key)), is_text_key(&key));
                map.insert(key, access.next_value_seed(node)?);
            }
        }
        for (key, value) in merged.items().iter().filter_map(Data::as_map).flat_map(|map| map.iter()) {
            map.entry(key.clone()).or_insert_with(|| value.clone());
        }
        // A second reading follows, and needs the shape of what was merged.
        if shapes.is_none() && self.needs_source.get() && !merged.is_none() {
            map.insert(MERGE.into(), merged);
        }
        Ok(map.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fault_is_blamed_on_the_line_that_caused_it() {
        for (text, line) in [
            ("a: 1\nb: \"x\nc: 2\nd: 3\n", 2),
            ("a: [1,\nb: 2\nc: 3\n", 1),
            ("a: 1\nb\nc: 3\n", 2),
            ("a:1\nb: 2\n", 1),
            ("a: 1\nb:\n  c: 1\n  c: 2\n", 4),
            ("a: [\n 1,\n @x\n]\n", 3),
        ] {
            let fault = parse_yaml(Origin { file: "", text }, 0..text.len()).err().unwrap();
            assert_eq!(fault.place().unwrap().line(), Some(line), "{text}");
        }
    }

    #[test]
    fn the_short_cut_reads_what_the_parser_reads() {
        const PIECES: &str = "a|Tea|é|茶|٣|null|True|yes|inf|NaN|e5|1|2020-01-02|1e10-|10:30| | |:|#|\"|\"|'|\\|,|[|}|&|*|!|-|.|\t|\u{85}";
        let pieces: Vec<_> = PIECES.split('|').collect();
        let mut random = fastrand::Rng::with_seed(1);
        let mut taken = 0;
        for _ in 0..30_000 {
            let mut text = String::new();
            for _ in 0..random.usize(1..3) {
                text += random.choice(["title: ", "date: ", "null: ", "y: ", "_: ", "a:", " b: "]).unwrap();
                (0..random.usize(..5)).for_each(|_| text += pieces[random.usize(..pieces.len())]);
                text += "\n";
            }
            let Some(quick) = super::super::plain_yaml::read(&text) else { continue };
            let full = parse_in_full(Origin { file: "", text: &text }, 0..text.len()).ok();
            let bytes = |data: Data| postcard::to_stdvec(&data).unwrap();
            assert_eq!(full.map(bytes), Some(bytes(quick.into())), "{text}");
            taken += 1;
        }
        assert!(taken > 1000);
    }
}
