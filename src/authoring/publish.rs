//! `plainsite publish`.

use std::path::Path;

use super::header_lines::{HeaderLine, header_lines, indent_of};
use super::posts::{id_from, load, today};
use crate::content::{CategoryId, Content, LanguageId, Post, hiding_keys, no_such_name, post_named};
use crate::diagnostic::{Diagnostic, Faults, Origin, Result};
use crate::formats::{KeyRule, split_post_header};
use crate::output::replace_file;
use crate::source::join;

/// Makes a draft public. Returns the post's path from the site's root.
pub fn publish(root: &Path, id: &str) -> Result<String, Faults> {
    let content = load(root)?;
    let tree = &content.tree;
    let sought = join("", id_from(&content.source, id)).unwrap_or_else(|| id.to_owned());
    let post = post_named(&content, LanguageId::DEFAULT, &sought).ok_or_else(|| {
        match tree.category(CategoryId::named(LanguageId::DEFAULT, &sought)) {
            Some(_) => Diagnostic::new(format!("`{id}` is not one post")).help("name a post, like essays/hello"),
            None => no_such_name(&sought, tree.near_names(&sought)),
        }
    })?;
    let shown = post.path.shown();
    if !post.visibility.is_draft {
        return Err(Diagnostic::new(format!("{shown} is not a draft, so it is left as it is"))
            .help("edit its `date:` to date it anew")
            .into());
    }
    let file = content.source.require(&post.path)?;
    let path = dunce::canonicalize(content.source.disk_path(file))
        .map_err(|error| Diagnostic::io("read", shown.as_ref(), error))?;
    let bytes = content.source.bytes(file, crate::limits::TEXT_BYTES)?;
    let new_lines = lines_without_draft(&content.source.text(file)?, post, &content)?;
    let edited = with_lines(&bytes, &new_lines).ok_or_else(|| no_line(&shown))?;
    let kept_mode = std::fs::metadata(&path).map(|metadata| metadata.permissions());
    let written = replace_file(&path, &edited).and_then(|()| std::fs::set_permissions(&path, kept_mode?));
    written.map_err(|error| Diagnostic::io("write", &path, error))?;
    Ok(shown)
}

fn no_line(file: &str) -> Diagnostic {
    Diagnostic::new("this post's header has no `draft:` line of its own")
        .in_file(file)
        .help("add `draft: false` to it, or change `defaults` in _meta.yml")
}

/// For each line of the file up to the end of its header: what is to stand for it, or none if it stays.
fn lines_without_draft(text: &str, post: &Post, content: &Content) -> Result<Vec<Option<Vec<String>>>> {
    let file = &post.path.shown();
    let split = split_post_header(Origin { file, text })?.ok_or_else(|| no_line(file))?;
    let header = &text[split.header.clone()];
    let indent = indent_of(header);
    let lines = header_lines(header, split.is_toml);
    let setting = |key: &str, value: &str| format!("{indent}{key}{} {value}", if split.is_toml { " =" } else { ":" });

    let hiding = hiding_keys(&post.meta);
    let is_switch = |key: &str| key == "draft" || hiding.contains(&key);
    if !lines.iter().any(|line| is_switch(&line.key)) {
        return Err(no_line(file));
    }
    let date = setting("date", &today(&content.config).to_string());
    // These take the place of the first switch.
    let mut added = Vec::new();
    if !lines.iter().any(|line| line.key == "date") {
        added.push(date.clone());
    }
    for key in hiding_keys(&content.category(post.category)?.defaults) {
        if is_switch(key) {
            added.push(setting(key, &KeyRule::HidesIf(false).holds_for(key).to_string()));
        }
    }

    let mut edits = vec![None; text[..split.header.start].lines().count()];
    for HeaderLine { key, sets_key, .. } in lines {
        edits.push(match &*key {
            "date" if sets_key => Some(vec![date.clone()]),
            "date" => Some(Vec::new()),
            _ if is_switch(&key) => Some(std::mem::take(&mut added)),
            _ => None,
        });
    }
    Ok(edits)
}

/// Edits whole lines of the file as it is stored, whatever its encoding and line ends. The new lines are ASCII.
fn with_lines(bytes: &[u8], edits: &[Option<Vec<String>>]) -> Option<Vec<u8>> {
    let encode = |ascii: &str| -> Vec<u8> {
        match bytes {
            [0xff, 0xfe, ..] => ascii.bytes().flat_map(|byte| [byte, 0]).collect(),
            [0xfe, 0xff, ..] => ascii.bytes().flat_map(|byte| [0, byte]).collect(),
            _ => ascii.into(),
        }
    };
    let endings = ["\r\n", "\n", "\r"].map(encode);
    let mut edited = Vec::new();
    let mut rest = bytes;
    for edit in edits {
        let ending_at = |at: usize| Some((at, endings.iter().find(|ending| rest[at..].starts_with(ending))?));
        let (length, ending) = (0..rest.len()).step_by(endings[1].len()).find_map(ending_at)?;
        let (stored, after) = rest.split_at(length + ending.len());
        match edit {
            Some(lines) => edited.extend(lines.iter().flat_map(|line| [encode(line), ending.clone()].concat())),
            None => edited.extend(stored),
        }
        rest = after;
    }
    Some([&edited, rest].concat())
}
