//! Tables as spreadsheets save them, with any usual separator.

use std::sync::Arc;

use super::data::{Data, DataMap};
use crate::diagnostic::{Diagnostic, Origin, Result};

struct Row {
    line: usize,
    /// Where it starts in the text.
    byte: usize,
    cells: Vec<String>,
}

impl Row {
    /// Without empty cells at its end.
    fn width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }

    fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }
}

fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = Row> {
    let reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(delimiter).from_reader(text.as_bytes());
    let row = move |record: csv::StringRecord| {
        // A record's position is before the empty lines that lead up to it.
        let line = record.position().map_or(1, |at| at.line() as usize);
        let byte = record.position().map_or(0, |at| at.byte() as usize);
        let skipped = text.bytes().skip(byte).take_while(|&byte| byte == b'\n').count();
        Row { line: line + skipped, byte, cells: record.iter().map(|cell| cell.trim().to_owned()).collect() }
    };
    reader.into_records().flatten().map(row).filter(|row| row.filled() > 0)
}

/// The header is the first row with several names; what stands above it is a title.
fn header_index(rows: &[Row]) -> usize {
    let is_wide = |row: &Row| row.filled() > 1;
    let last_rows = || rows.iter().rev().take(20).filter(|row| is_wide(row));
    let usual = last_rows().map(|row| row.cells.len()).min();
    let is_header = |row: &Row| is_wide(row) && usual.is_some_and(|usual| row.cells.len() >= usual);
    let Some(found) = rows.iter().take(10).position(is_header) else { return 0 };
    // Where rows end in a separator and their header does not, that one is a row already.
    let names_all = |above: &Row| {
        let has_number = above.cells.iter().any(|cell| cell.parse::<f64>().is_ok());
        is_wide(above) && !has_number && last_rows().chain([&rows[found]]).all(|row| row.width() <= above.cells.len())
    };
    match found.checked_sub(1) {
        Some(above) if names_all(&rows[above]) => above,
        _ if found + 1 < rows.len() => found,
        _ => 0,
    }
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
pub fn parse_csv(origin: Origin) -> Result<Data> {
    let is_tsv = origin.file.to_lowercase().ends_with(".tsv") && origin.text.contains('\t');
    let delimiter = if is_tsv { b'\t' } else { delimiter(origin.text) };
    let all: Vec<_> = rows(origin.text, delimiter).collect();
    // An open quote takes in all that follows, and so would take in one more line.
    let runs_on =
        |last: &&Row| rows(&format!("{}\nx", origin.text.get(last.byte..).unwrap_or("")), delimiter).count() == 1;
    if let Some(last) = all.last().filter(runs_on) {
        return Err(Diagnostic::new("a quote in this row is never closed")
            .at(origin.line(last.line))
            .help("close it, and write a quote within a quoted cell twice"));
    }
    let Some((header, records)) = all[header_index(&all)..].split_first() else { return Ok(Data::List([].into())) };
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
        Ok(Data::from(
            names
                .iter()
                .zip(cells)
                .filter(|(name, _)| !name.is_empty())
                .map(|(name, cell)| (name.clone(), cell.into()))
                .collect::<DataMap>(),
        ))
    };
    records.iter().map(record).collect()
}
