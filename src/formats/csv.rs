//! Tables as spreadsheets save them. The first row is always the header, so no row is ever passed over.

use std::sync::Arc;

use super::data::{Data, DataMap};
use crate::diagnostic::{Diagnostic, Origin, Result};
use crate::digest::HashSet;
use crate::limits;

const SEPARATORS: [u8; 4] = *b",;\t|";

/// A title is the likeliest cause of most faults, so each help names it before the `other` way out.
fn remove_title_or(other: &str) -> String {
    format!("if a title stands above the header, remove the title; otherwise {other}")
}

struct Row {
    line: usize,
    cells: Vec<String>,
}

/// Reads a table as a list with a map for each row. Cells are trimmed text.
pub fn parse_csv(origin: Origin) -> Result<Data> {
    let (separator, text) = match named_separator(origin.text) {
        Some(named) => named,
        None => (header_separator(origin)?, origin.text),
    };
    let rows = read_rows(origin, text, separator)?;
    let Some((header, records)) = rows.split_first() else { return Ok(Data::List([].into())) };
    check_header(origin, header, records.len())?;
    records.iter().try_for_each(|row| check_row(origin, header, row, separator))?;

    let names: Vec<Arc<str>> = header.cells.iter().map(|name| name.as_str().into()).collect();
    let keeps_first_column = !names[0].is_empty() || has_row_labels(records);
    let to_map = |row: &Row| {
        let cells = row.cells.iter().map(String::as_str).chain(std::iter::repeat(""));
        let columns = names.iter().zip(cells).enumerate();
        let kept = columns.filter(|(at, (name, _))| if *at == 0 { keeps_first_column } else { !name.is_empty() });
        Data::from(kept.map(|(_, (name, cell))| (name.clone(), cell.into())).collect::<DataMap>())
    };
    Ok(records.iter().map(to_map).collect())
}

/// The separator in a first line like Excel's `sep=;`, and the text with that line left empty.
fn named_separator(text: &str) -> Option<(u8, &str)> {
    let (first_line, rest) = text.split_at(text.find('\n')?);
    match first_line.trim_matches(['"', ' ']).strip_prefix("sep=")?.as_bytes() {
        &[separator] => Some((separator, rest)),
        _ => None,
    }
}

/// The separator that stands outside quotes in the first line that has any. Of several, it must fit every row.
fn header_separator(origin: Origin) -> Result<u8> {
    let unquoted: String = origin.text.split('"').step_by(2).collect();
    let separators_in = |line: &str| Vec::from_iter(SEPARATORS.into_iter().filter(|it| line.as_bytes().contains(it)));
    let found = unquoted.lines().map(separators_in).find(|found| !found.is_empty()).unwrap_or_default();
    match found[..] {
        [] => return Ok(b','),
        [only] => return Ok(only),
        _ if found.contains(&b'\t') && origin.file.to_lowercase().ends_with(".tsv") => return Ok(b'\t'),
        _ => {}
    }
    let fits_every_row = |separator: &&u8| {
        read_rows(origin, origin.text, **separator)
            .is_ok_and(|rows| rows.iter().all(|row| row.cells.len() > 1 && row.cells.len() == rows[0].cells.len()))
    };
    match Vec::from_iter(found.iter().filter(fits_every_row))[..] {
        [&only] => Ok(only),
        _ => Err(Diagnostic::new(format!("the separator could be {} or {}", shown(found[0]), shown(found[1])))
            .at(origin.line(1))
            .help(remove_title_or("name it in a first line like `sep=;`"))),
    }
}

fn shown(separator: u8) -> String {
    if separator == b'\t' { "a tab".into() } else { format!("`{}`", char::from(separator)) }
}

/// The rows that are not empty.
fn read_rows(origin: Origin, text: &str, separator: u8) -> Result<Vec<Row>> {
    // With this line end, a quote that is left open always takes one into its cell.
    let text = format!("{text}\n");
    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(separator).from_reader(text.as_bytes());
    let mut rows = Vec::new();
    let mut record = csv::StringRecord::new();
    loop {
        let start = reader.position().clone();
        let unreadable =
            |error| Diagnostic::new(format!("invalid CSV: {error}")).at(origin.line(start.line() as usize));
        if !reader.read_record(&mut record).map_err(unreadable)? {
            return Ok(rows);
        }
        let typed = &text[start.byte() as usize..reader.position().byte() as usize];
        let line = start.line() as usize + typed.bytes().take_while(|&byte| byte == b'\n').count();
        // The reader lets a stray quote take in the rows below it, up to the next quote or the end.
        let is_well_quoted = |cell: &str| typed.contains(&format!("\"{}\"", cell.replace('"', "\"\"")));
        if !record.iter().filter(|cell| cell.contains('\n')).all(is_well_quoted) {
            return Err(Diagnostic::new("a quote in this row is never closed")
                .at(origin.line(line))
                .help("close it, and write a quote within a quoted cell twice"));
        }
        let cells: Vec<_> = record.iter().map(|cell| cell.trim().to_owned()).collect();
        if cells.iter().any(|cell| !cell.is_empty()) {
            rows.push(Row { line, cells });
        }
    }
}

fn check_header(origin: Origin, header: &Row, records: usize) -> Result<()> {
    let mut seen = HashSet::default();
    if let Some(twice) = header.cells.iter().find(|name| !name.is_empty() && !seen.insert(*name)) {
        return Err(Diagnostic::new(format!("two columns are named `{twice}`"))
            .at(origin.line(header.line))
            .help("rename one of them"));
    }
    if header.cells.len().saturating_mul(records) > limits::CSV_CELLS {
        let fault = Diagnostic::new(format!("this table passes the limit of {} cells", limits::CSV_CELLS));
        return Err(fault.in_file(origin.file).help("split it"));
    }
    Ok(())
}

/// Refuses a row with a value that would have no key.
fn check_row(origin: Origin, header: &Row, row: &Row, separator: u8) -> Result<()> {
    let names = &header.cells;
    let fault = |message: String, line: usize| Diagnostic::new(message).at(origin.line(line));
    if row.cells.iter().skip(names.len()).any(|cell| !cell.is_empty()) {
        let (cells, wanted, header_line) = (row.cells.len(), names.len(), header.line);
        let message = format!("this row has {cells} cells, but the header in line {header_line} has {wanted}");
        let quote = format!("put double quotes around a cell that holds {}", shown(separator));
        return Err(fault(message, row.line).help(remove_title_or(&quote)));
    }
    if let Some(at) =
        (1..names.len().min(row.cells.len())).find(|&at| names[at].is_empty() && !row.cells[at].is_empty())
    {
        let message = format!("column {} has values but no name", at + 1);
        return Err(fault(message, header.line).help(remove_title_or("name the column")));
    }
    if let [only] = &row.cells[..]
        && names.len() > 1
        && let Some(other) = SEPARATORS.into_iter().find(|&it| it != separator && only.as_bytes().contains(&it))
    {
        let message = format!("this row is separated by {}, but the header by {}", shown(other), shown(separator));
        return Err(fault(message, row.line).help(remove_title_or("use one separator in all rows")));
    }
    Ok(())
}

/// Whether the first column holds more than blanks, or the count from 0 or 1 that pandas and R write there.
fn has_row_labels(records: &[Row]) -> bool {
    let counts_from =
        |first: usize| records.iter().zip(first..).all(|(row, number)| row.cells[0].parse() == Ok(number));
    !counts_from(0) && !counts_from(1) && records.iter().any(|row| !row.cells[0].is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostic::Severity;

    /// Like `a=1 b=2 / a=3 b=4`, or the message.
    fn read(file: &str, text: &str) -> String {
        let row = |row: &Data| {
            let cells = row.as_map().unwrap().iter().map(|(key, cell)| format!("{key}={}", cell.as_str().unwrap()));
            Vec::from_iter(cells).join(" ")
        };
        match parse_csv(Origin { file, text }) {
            Ok(table) => Vec::from_iter(table.items().iter().map(row)).join(" / "),
            Err(fault) => fault.to_text(Severity::Error),
        }
    }

    #[test]
    fn each_way_to_save_a_table_gives_the_same_rows() {
        for text in [
            "name,price\n\"Tea, green\",007\nJam,2",
            "\nname;price\n\nTea, green;007\n;\nJam;2\n\n\n",
            "name\tprice\nTea, green\t007\nJam\t2\n",
            "name | price\nTea, green | 007\nJam | 2\n",
            "sep=;\nname ; price;\nTea, green; 007;\nJam;2;\n",
            "\"sep=:\"\nname:price\nTea, green:007\nJam:2\n",
            ",name,price\n0,\"Tea, green\",007\n1,Jam,2\n",
            "\"\",\"name\",\"price\"\n\"1\",\"Tea, green\",007\n\"2\",\"Jam\",2\n",
            ",,\n,name,price\n,\"Tea, green\",007\n,Jam,2\n",
        ] {
            assert_eq!(read("a.csv", text), "name=Tea, green price=007 / name=Jam price=2", "{text}");
        }
    }

    #[test]
    fn no_row_and_no_label_is_lost() {
        for (text, expected) in [
            (",visits\nhome,10\nabout,20\n", "=home visits=10 / =about visits=20"),
            (",n\n2020,1\n2021,2\n", "=2020 n=1 / =2021 n=2"),
            ("a,b,c\n1\n2,,\n3,4,5\n", "a=1 b= c= / a=2 b= c= / a=3 b=4 c=5"),
            ("name\nAnn\n\"Bo, Jr\"\n", "name=Ann / name=Bo, Jr"),
            ("a,b\n\"x\n\"\"y\"\"\",5\" nail\n", "a=x\n\"y\" b=5\" nail"),
            ("size, cm;n\n1;2\n", "size, cm=1 n=2"),
            ("a,b\n", ""),
            ("", ""),
        ] {
            assert_eq!(read("a.csv", text), expected, "{text}");
        }
        assert_eq!(read("a.tsv", "a, b\tn\nx, y\t2\n"), "a, b=x, y n=2");
    }

    #[test]
    fn what_is_unclear_is_refused_with_its_line_and_cause() {
        for (text, expected) in [
            ("Prices\n\nname,price\nJam,2\n", ["a.csv:3", "remove the title"]),
            ("Prices\nin May\nname;price\nJam;2\n", ["a.csv:3", "remove the title"]),
            ("Prices;\nname;price\nJam;2\n", ["a.csv:1", "remove the title"]),
            ("Prices, May\nname;price\nJam;2,5\n", ["a.csv:2", "separated by `;`"]),
            ("a,b;c\n1,2;3\n", ["a.csv:1", "could be `,` or `;`"]),
            ("sep=;\na;b\n1;2;3\n", ["a.csv:3", "3 cells"]),
            ("a,b\n1,\"open\n2,x\n3,\"shut\"\n", ["a.csv:2", "never closed"]),
            ("a,b\n\n1,\"open", ["a.csv:3", "never closed"]),
            ("a,a\n1,2\n", ["a.csv:1", "two columns"]),
        ] {
            let message = read("a.csv", text);
            assert!(expected.iter().all(|part| message.contains(part)), "{text}\n{message}");
        }
    }
}
