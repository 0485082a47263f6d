//! The header line that keeps a moved post's old URL alive.

use super::moves::Move;
use crate::build::Snapshot;
use crate::content::OutputPath;
use crate::diagnostic::Origin;
use crate::formats::{Data, json_string, split_post_header};
use crate::source::SourcePath;

/// The post's file, and a line that has its present aliases too. None if no alias would do.
pub fn line_for<'a>(after: &'a Snapshot, moved: &Move) -> Option<(&'a SourcePath, String)> {
    let post = after.post_at(moved.to)?;
    let folder = moved.from.strip_suffix("index.html").filter(|folder| folder.is_empty() || folder.ends_with('/'));
    let alias = format!("/{}", folder.unwrap_or(moved.from).replace('%', "%25"));
    OutputPath::from_link(&alias).ok().filter(|path| path == moved.from)?;

    let present = post.meta.get("aliases").map_or(&[][..], Data::items).iter().filter_map(Data::as_str);
    let aliases: Vec<_> = present.chain([&*alias]).collect();
    let list = |write: fn(&str) -> String| aliases.iter().map(|alias| write(alias)).collect::<Vec<_>>().join(", ");
    let text = after.content().text_of(post).ok()?;
    let split = split_post_header(Origin { file: "", text: &text }).ok()?;
    let line = if split.is_some_and(|split| split.is_toml) {
        format!("aliases = [{}]", list(json_string))
    } else {
        format!("aliases: [{}]", list(in_yaml))
    };
    Some((&post.path, line))
}

fn in_yaml(text: &str) -> String {
    let is_plain = text.starts_with('/') && text.chars().all(|c| c.is_alphanumeric() || "/-_.".contains(c));
    if is_plain { text.to_owned() } else { json_string(text) }
}
