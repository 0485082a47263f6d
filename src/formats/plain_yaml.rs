//! A short cut for the usual header, whose every line is a key with plain text. The parser takes ten times as long.

use super::data::{Data, DataMap};

/// Reads a header of plain `key: text` lines. None wherever the parser might read it in another way, or find a fault.
pub(super) fn read(yaml: &str) -> Option<DataMap> {
    const LONGEST: usize = 2000;
    if yaml.is_empty() || yaml.len() > LONGEST {
        return None;
    }
    let mut map = DataMap::default();
    for line in yaml.split_terminator('\n') {
        let (key, typed) = line.split_once(':')?;
        let is_key = (1..100).contains(&key.len()) && key.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'_');
        let text = text_of(typed.strip_prefix(' ')?).filter(|_| is_key)?;
        if map.insert(key.into(), Data::from(text)).is_some() {
            return None;
        }
    }
    Some(map)
}

fn text_of(typed: &str) -> Option<&str> {
    if !typed.chars().all(|c| matches!(c, ' '..='~') || c.is_alphanumeric()) {
        return None;
    }
    if let Some(quoted) = typed.strip_prefix('"') {
        return quoted.strip_suffix('"').filter(|text| !text.contains(['"', '\\']));
    }
    let is_word = typed.starts_with(char::is_alphabetic)
        && !["null", "true", "false"].iter().any(|special| typed.eq_ignore_ascii_case(special));
    let is_day = matches!(typed.as_bytes(), [b'1' | b'2', _, _, b'0'..=b'9', b'-', _, _, b'-', ..]);
    let is_whole = !typed.ends_with([' ', ':']) && !typed.contains(": ") && !typed.contains(" #");
    ((is_word || is_day) && is_whole).then_some(typed)
}
