//! TOML, in a header or a file.

use std::ops::Range;
use std::sync::Arc;

use super::data::{Data, DataMap, is_text_key};
use crate::diagnostic::{Diagnostic, Origin, Result};

/// Reads the TOML at `range` of a file; faults count lines from the file's top.
pub fn parse_toml(origin: Origin, range: Range<usize>) -> Result<Data> {
    use toml::de::{DeTable, DeValue};
    fn convert(toml: &toml::Spanned<DeValue>, source: &str, as_text: bool) -> Data {
        let typed = || source.get(toml.span()).unwrap_or_default().into();
        match toml.get_ref() {
            DeValue::String(text) => (**text).into(),
            DeValue::Array(items) => items.iter().map(|item| convert(item, source, as_text)).collect(),
            DeValue::Table(table) => convert_table(table, source),
            DeValue::Boolean(flag) if !as_text => (*flag).into(),
            DeValue::Integer(number) if !as_text => {
                i64::from_str_radix(number.as_str(), number.radix()).map_or_else(|_| typed(), Data::Int)
            }
            DeValue::Float(number) if !as_text => number.as_str().parse().map_or_else(|_| typed(), Data::Float),
            _ => typed(),
        }
    }
    fn convert_table(table: &DeTable, source: &str) -> Data {
        let pairs = table
            .iter()
            .map(|(key, value)| (Arc::from(&**key.get_ref()), convert(value, source, is_text_key(key.get_ref()))));
        pairs.collect::<DataMap>().into()
    }
    let source = &origin.text[range.clone()];
    DeTable::parse(source).map(|table| convert_table(table.get_ref(), source)).map_err(|error| {
        let offset = error.span().map_or(0, |span| span.start);
        let help = if source.get(offset..).is_some_and(|rest| rest.starts_with('\u{a0}')) {
            "this is a no-break space: type an ordinary one"
        } else {
            "each line is `key = \"value\"`"
        };
        Diagnostic::new(format!("invalid TOML: {}", error.message())).at(origin.offset(range.start + offset)).help(help)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_title_keeps_its_digits_and_a_fault_counts_lines_from_the_top_of_the_file() {
        let read = |text: &str| parse_toml(Origin { file: "a.md", text }, 4..text.len());
        let keys = read("+++\ntitle = 1.10\nprice = 1.10\n").unwrap().into_map();
        assert_eq!([&keys["title"], &keys["price"]].map(|value| value.to_text().unwrap()), ["1.10", "1.1"]);
        assert_eq!(read("+++\na = 1\nb = ?\n").err().unwrap().place().unwrap().line(), Some(3));
    }
}
