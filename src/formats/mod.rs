//! Bytes to plain data. Nothing here knows of a site, or reads a file.

mod csv;
mod data;
mod date;
mod decode;
mod escape;
mod header;
mod header_keys;
mod json;
mod loose_header;
mod plain_yaml;
mod toml;
mod yaml;

pub use self::csv::parse_csv;
pub use self::toml::parse_toml;
pub use data::{Data, DataMap, is_text_key, parse_flag};
pub use date::{Date, DatePart, zone_named};
pub use decode::{ascii_runs, decode};
pub use escape::{escape, escape_into, needs_escaping, unescape};
pub use header::{Document, settings};
pub use header_keys::{CONFIG_KEYS, KeyRule, draft_switches, is_post_key, rank_as_revision};
pub use json::{json_string, parse_json};
pub use loose_header::{KEY_ENDS, day_at_top, parse_note, parse_post, split_post_header, stray_switches};
pub use yaml::{parse_yaml, yaml_string};
