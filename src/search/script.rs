//! The files of an index as scripts, which unlike JSON can be loaded from disk.

use serde::Serialize;
use serde_json::json;

use crate::locale::LanguageCode;

/// Inside the folder of its language. Nothing else may be in it.
pub const FOLDER: &str = "search-index/";
pub const SCRIPT_FILE: &str = "search.js";
pub const CATALOG_FILE: &str = "index.js";

/// A page that was opened before this changed cannot read the index.
pub(super) const FORMAT: u32 = 2;

/// The keys of what the script says to a reader.
pub const PHRASES: [&str; 4] = ["search_none", "search_one", "search_many", "search_more"];

const CODE: [&str; 6] = [
    include_str!("browser/words.js"),
    include_str!("browser/reading.js"),
    include_str!("browser/matching.js"),
    include_str!("browser/ranking.js"),
    include_str!("browser/excerpts.js"),
    include_str!("browser/box.js"),
];

fn as_json(value: &impl Serialize) -> String {
    // Only a map with keys that are not text could fail.
    let json = serde_json::to_string(value).unwrap_or_default();
    if json.contains("</") { json.replace("</", "<\\/") } else { json }
}

/// A script that hands a value to whoever loaded it.
pub(super) fn as_script(value: &impl Serialize) -> String {
    ["document.currentScript.data=", &as_json(value), ";\n"].concat()
}

/// Each is a pattern and its replacement.
fn stemming_rules(language: &LanguageCode) -> Vec<(&'static str, &'static str)> {
    let is_its_heading =
        |line: &str| line.strip_prefix("## ").is_some_and(|codes| codes.split(' ').any(|code| code == language.base()));
    let lines = include_str!("browser/stemming.txt").lines().skip_while(|line| !is_its_heading(line)).skip(1);
    lines.take_while(|line| !line.is_empty()).map(|line| line.split_once(' ').unwrap_or((line, ""))).collect()
}

/// What a search box loads. `phrases` are the texts of `PHRASES`.
pub fn script(language: &LanguageCode, phrases: &[String]) -> String {
    let phrases: serde_json::Map<_, _> =
        PHRASES.iter().zip(phrases).map(|(&key, text)| (key.into(), json!(text))).collect();
    let settings = json!({
        "format": FORMAT,
        "language": &**language,
        "phrases": phrases,
        "stemming": stemming_rules(language),
        "style": include_str!("browser/results.css"),
    });
    format!("(() => {{\n\"use strict\";\nconst SETTINGS = {};\n\n{}}})();\n", as_json(&settings), CODE.join("\n"))
}
