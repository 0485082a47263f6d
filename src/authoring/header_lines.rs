//! A header line by line, for the commands that edit one and keep the rest as it was typed.

/// That of its first key.
pub fn indent_of(header: &str) -> &str {
    let first_key = header.lines().find(|line| line.trim_start().starts_with(char::is_alphabetic)).unwrap_or("");
    &first_key[..first_key.len() - first_key.trim_start().len()]
}

/// Whether a line without the header's indent sets a key of the top level. Any other goes on with the value above it.
pub fn sets_key(line: &str, is_toml: bool) -> bool {
    let Some((key, _)) = line.split_once(if is_toml { '=' } else { ':' }) else { return false };
    let is_quoted_item = is_toml && key.matches(['"', '\'']).count() % 2 == 1;
    !key.starts_with([' ', '\t', '-', '#', '{']) && !is_quoted_item
}

pub fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with('#')
}

/// In lower case. An indented key keeps its indent, and so equals no key of the top level.
pub fn key_of(line: &str) -> String {
    line.split([':', '=']).next().unwrap_or("").trim_end().trim_matches(['"', '\'']).to_lowercase()
}
