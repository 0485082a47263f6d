//! JSON files.

use super::data::{Data, DataMap};
use crate::diagnostic::{Diagnostic, Origin, Result};

/// Reads a JSON file. A fault names its line and column.
pub fn parse_json(origin: Origin) -> Result<Data> {
    fn convert(json: serde_json::Value) -> Data {
        use serde_json::Value as Json;
        match json {
            Json::Null => Data::None,
            Json::Bool(flag) => flag.into(),
            // As in YAML, it keeps its digits.
            Json::Number(number) if number.is_u64() && !number.is_i64() => number.to_string().into(),
            Json::Number(number) => {
                number.as_i64().map_or_else(|| Data::Float(number.as_f64().unwrap_or(f64::NAN)), Data::Int)
            }
            Json::String(text) => text.into(),
            Json::Array(items) => items.into_iter().map(convert).collect(),
            Json::Object(map) => {
                map.into_iter().map(|(key, value)| (key.into(), convert(value))).collect::<DataMap>().into()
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

/// Text in quotes, as JSON, YAML, TOML and Jinja all read it.
pub fn json_string(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_huge_number_keeps_its_digits_and_a_fault_has_its_line() {
        let read = |text| parse_json(Origin { file: "a.json", text });
        let list = read("[1, 12345678901234567891]").unwrap();
        assert_eq!(list.items()[1].as_str(), Some("12345678901234567891"));
        assert_eq!(read("[1,\n2 3]").err().unwrap().place().unwrap().line(), Some(2));
    }
}
