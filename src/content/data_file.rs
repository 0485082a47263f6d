//! What `site.load` reads: YAML, JSON, TOML and CSV.

use std::ops::Range;
use std::sync::Arc;

use super::yaml::is_text_key;
use super::{Map, Value, parse_yaml};
use crate::diagnostic::{Diagnostic, Origin, Result};
use crate::source::extension;

pub fn parse(origin: Origin) -> Result<Value> {
    match &*extension(origin.file) {
        "yml" | "yaml" => parse_yaml(origin, 0..origin.text.len()),
        "toml" => parse_toml(origin, 0..origin.text.len()),
        "json" => parse_json(origin),
        "csv" | "tsv" => parse_csv(origin),
        _ => Err(Diagnostic::new(format!("cannot tell the format of {}", origin.file)).help(
            "site.load reads .yml, .yaml, .json, .toml, .csv and .tsv; for other files use the `text` of site.files",
        )),
    }
}

fn parse_json(origin: Origin) -> Result<Value> {
    fn convert(json: serde_json::Value) -> Value {
        use serde_json::Value as Json;
        match json {
            Json::Null => Value::None,
            Json::Bool(flag) => flag.into(),
            Json::Number(number) => {
                number.as_i64().map_or_else(|| Value::Float(number.as_f64().unwrap_or(f64::NAN)), Value::Int)
            }
            Json::String(text) => text.into(),
            Json::Array(items) => items.into_iter().map(convert).collect(),
            Json::Object(map) => {
                map.into_iter().map(|(key, value)| (key.into(), convert(value))).collect::<Map>().into()
            }
        }
    }
    serde_json::from_str(origin.text).map(convert).map_err(|error| {
        let cause = error.to_string();
        Diagnostic::new(format!("invalid JSON: {}", cause.split(" at line ").next().unwrap_or(&cause)))
            .at(origin.at(error.line(), Some(error.column().max(1))))
            .help("JSON needs double quotes, and allows no comment and no comma before a closing bracket")
    })
}

pub fn parse_toml(origin: Origin, range: Range<usize>) -> Result<Value> {
    use toml::de::{DeTable, DeValue};
    fn convert(toml: &toml::Spanned<DeValue>, source: &str, as_text: bool) -> Value {
        let typed = || source.get(toml.span()).unwrap_or_default().into();
        match toml.get_ref() {
            DeValue::String(text) => (**text).into(),
            DeValue::Array(items) => items.iter().map(|item| convert(item, source, as_text)).collect(),
            DeValue::Table(table) => convert_table(table, source),
            DeValue::Boolean(flag) if !as_text => (*flag).into(),
            DeValue::Integer(number) if !as_text => {
                i64::from_str_radix(number.as_str(), number.radix()).map_or_else(|_| typed(), Value::Int)
            }
            DeValue::Float(number) if !as_text => number.as_str().parse().map_or_else(|_| typed(), Value::Float),
            _ => typed(),
        }
    }
    fn convert_table(table: &DeTable, source: &str) -> Value {
        let pairs = table
            .iter()
            .map(|(key, value)| (Arc::from(&**key.get_ref()), convert(value, source, is_text_key(key.get_ref()))));
        pairs.collect::<Map>().into()
    }
    let source = &origin.text[range.clone()];
    DeTable::parse(source).map(|table| convert_table(table.get_ref(), source)).map_err(|error| {
        Diagnostic::new(format!("invalid TOML: {}", error.message()))
            .at(origin.offset(range.start + error.span().map_or(0, |span| span.start)))
            .help("each line is `key = \"value\"`")
    })
}

struct Row {
    line: usize,
    cells: Vec<String>,
}

impl Row {
    fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }
}

fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = Row> {
    let reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(delimiter).from_reader(text.as_bytes());
    let row = move |record: csv::StringRecord| {
        // A record's position is before the empty lines that lead up to it.
        let (line, byte) = record.position().map_or((1, 0), |at| (at.line() as usize, at.byte() as usize));
        let skipped = text.bytes().skip(byte).take_while(|&byte| byte == b'\n').count();
        Row { line: line + skipped, cells: record.iter().map(|cell| cell.trim().to_owned()).collect() }
    };
    reader.into_records().flatten().map(row).filter(|row| row.filled() > 0)
}

/// The header is the first row with several names; what stands above it is a title.
fn header_index(rows: &[Row]) -> usize {
    let is_wide = |row: &Row| row.filled() > 1;
    let usual = rows.iter().rev().take(20).filter(|row| is_wide(row)).map(|row| row.cells.len()).min();
    let is_header = |row: &Row| is_wide(row) && usual.is_some_and(|usual| row.cells.len() >= usual);
    rows.iter().take(10).position(is_header).filter(|&index| index == 0 || index + 1 < rows.len()).unwrap_or(0)
}

/// The delimiter under which most of the first rows are as wide as their header.
fn delimiter(text: &str) -> u8 {
    let score = |&delimiter: &u8| {
        let sample: Vec<_> = rows(text, delimiter).take(30).collect();
        let table = &sample[header_index(&sample)..];
        let width = table.first().map_or(0, |header| header.cells.len());
        if width > 1 { (table.iter().filter(|row| row.cells.len() == width).count(), width) } else { (0, 0) }
    };
    // The last of equals wins.
    [b'|', b'\t', b';', b','].into_iter().max_by_key(score).unwrap_or(b',')
}

/// A list of maps, one for each row. Cells are text.
fn parse_csv(origin: Origin) -> Result<Value> {
    let all: Vec<_> = rows(origin.text, delimiter(origin.text)).collect();
    let Some((header, records)) = all[header_index(&all)..].split_first() else { return Ok(Value::List([].into())) };
    let names: Vec<Arc<str>> = header.cells.iter().map(|name| name.as_str().into()).collect();
    let mut seen = crate::digest::HashSet::default();
    if let Some(twice) = names.iter().find(|name| !name.is_empty() && !seen.insert(*name)) {
        return Err(Diagnostic::new(format!("two columns are named `{twice}`"))
            .at(origin.line(header.line))
            .help("rename one of them"));
    }
    if names.len().saturating_mul(records.len()) > crate::limits::CSV_CELLS {
        let fault = Diagnostic::new(format!("this table passes the limit of {} cells", crate::limits::CSV_CELLS));
        return Err(fault.in_file(origin.file).help("split it"));
    }
    let record = |row: &Row| {
        if row.cells.iter().skip(names.len()).any(|cell| !cell.is_empty()) {
            return Err(Diagnostic::new(format!(
                "this row has {} cells, but the header has {}",
                row.cells.len(),
                names.len()
            ))
            .at(origin.line(row.line))
            .help("put double quotes around a cell that holds the separator"));
        }
        // The first may be a spreadsheet's row numbers; any other is a sign that the header was misjudged.
        if let Some(column) =
            (1..names.len().min(row.cells.len())).find(|&at| names[at].is_empty() && !row.cells[at].is_empty())
        {
            return Err(Diagnostic::new(format!("column {} has values but no name", column + 1))
                .at(origin.line(header.line))
                .help("name it; if this line is not the header, remove it"));
        }
        let cells = row.cells.iter().map(String::as_str).chain(std::iter::repeat(""));
        Ok(Value::from(
            names
                .iter()
                .zip(cells)
                .filter(|(name, _)| !name.is_empty())
                .map(|(name, cell)| (name.clone(), cell.into()))
                .collect::<Map>(),
        ))
    };
    records.iter().map(record).collect()
}
