//! `plainsite publish`.

use std::path::Path;

use super::header_lines::{indent_of, key_of};
use super::posts::{id_from, load, today};
use crate::content::{CategoryId, Config, LanguageId, no_such_name, post_named};
use crate::diagnostic::{Diagnostic, Faults, Origin, Result};
use crate::formats::{Data, split_post_header};
use crate::output::replace_file;
use crate::source::join;

/// Returns the post's path from the site's root.
pub fn publish(root: &Path, id: &str) -> Result<String, Faults> {
    let content = load(root)?;
    let tree = &content.tree;
    let sought = join("", id_from(id)).unwrap_or_else(|| id.to_owned());
    let post = post_named(&content, LanguageId::DEFAULT, &sought).ok_or_else(|| {
        match tree.category(CategoryId::named(LanguageId::DEFAULT, &sought)) {
            Some(_) => Diagnostic::new(format!("`{id}` is not one post")).help("name a post, like essays/hello"),
            None => no_such_name(&sought, tree.near_names(&sought)),
        }
    })?;
    let shown = post.path.shown();
    if !post.is_draft {
        return Err(Diagnostic::new(format!("{shown} is not a draft, so it is left as it is"))
            .help("edit its `date:` to date it anew")
            .into());
    }
    let file = content.source.require(&post.path)?;
    let path = dunce::canonicalize(content.source.disk_path(file))
        .map_err(|error| Diagnostic::io("read", shown.as_ref(), error))?;
    let bytes = content.source.bytes(file, crate::limits::TEXT_BYTES)?;
    let edited = without_draft(&bytes, &content.source.text(file)?, &shown, &content.config)?;
    let kept_mode = std::fs::metadata(&path).map(|metadata| metadata.permissions());
    let written = replace_file(&path, &edited).and_then(|()| std::fs::set_permissions(&path, kept_mode?));
    written.map_err(|error| Diagnostic::io("write", &path, error))?;
    Ok(shown)
}

/// Edits whole lines of the file as it is stored, whatever its encoding and line ends; `text` is that file decoded.
fn without_draft(bytes: &[u8], text: &str, file: &str, config: &Config) -> Result<Vec<u8>> {
    let no_line = || {
        Diagnostic::new("this post's header has no `draft:` line of its own")
            .in_file(file)
            .help("add `draft: false` to it, or change `defaults` in _meta.yml")
    };
    let split = split_post_header(Origin { file, text })?.ok_or_else(no_line)?;
    let encode = |ascii: &str| -> Vec<u8> {
        match bytes {
            [0xff, 0xfe, ..] => ascii.bytes().flat_map(|byte| [byte, 0]).collect(),
            [0xfe, 0xff, ..] => ascii.bytes().flat_map(|byte| [0, byte]).collect(),
            _ => ascii.into(),
        }
    };
    let endings = ["\r\n", "\n", "\r"].map(encode);
    // In TOML, the keys after a `[table]` line are that table's.
    let own_lines =
        text[split.header.clone()].split_inclusive('\n').take_while(|line| !(split.is_toml && line.starts_with('[')));
    let own_end = split.header.start + own_lines.map(str::len).sum::<usize>();
    let indent = indent_of(&text[split.header.clone()]);
    let unindented = |line: &'_ str| line.strip_prefix(indent).unwrap_or(line).to_owned();
    let key = |line: &str| key_of(&unindented(line));
    let is_off = |line: &str| {
        line.split([':', '=', '#'])
            .nth(1)
            .and_then(|value| Data::from(value.trim().trim_matches(['"', '\''])).to_flag())
            != Some(true)
    };
    let mut is_dated = text[split.header.start..own_end].lines().any(|line| key(line) == "date");
    let separator = if split.is_toml { " =" } else { ":" };
    let mut edited = Vec::new();
    let mut rest = bytes;
    let mut offset = 0;
    let mut was_draft = false;
    let mut is_replaced = false;
    for line in text[..own_end].split_inclusive('\n') {
        let ending_at = |at: usize| Some((at, endings.iter().find(|ending| rest[at..].starts_with(ending))?));
        let (length, ending) = (0..rest.len()).step_by(endings[1].len()).find_map(ending_at).ok_or_else(no_line)?;
        let (stored, after) = rest.split_at(length + ending.len());
        let name = if offset < split.header.start { String::new() } else { key(line) };
        // A YAML value may run on over indented lines.
        let runs_on =
            is_replaced && !split.is_toml && unindented(line).starts_with(' ') && !line.trim_start().starts_with('#');
        let may_hide = name == "published" || (name == "publish" && config.defaults.reserves_new_keys);
        let is_switch = name == "draft" || (may_hide && is_off(line));
        if name == "date" || (is_switch && !is_dated) {
            edited.extend(encode(&format!("{indent}date{separator} {}", today(config))));
            edited.extend(ending);
            is_dated = true;
        } else if !is_switch && !runs_on {
            edited.extend(stored);
        }
        was_draft |= is_switch;
        is_replaced = is_switch || runs_on || name == "date";
        rest = after;
        offset += line.len();
    }
    if was_draft { Ok([&edited, rest].concat()) } else { Err(no_line()) }
}
