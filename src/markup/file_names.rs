//! The names of files in a text, found without rendering it.

use std::borrow::Cow;
use std::collections::BTreeSet;

use memchr::memchr3_iter;
use serde::{Deserialize, Serialize};

use super::edits::Edited;
use super::html::tags::{COMMENT, tags};
use super::options::Syntax;
use super::scan::without_comments;

const LONGEST_NAME: usize = 500;

/// As they are typed in links, embeds, attributes and calls. It errs towards too many.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct FileNames {
    pub shown: Box<[Box<str>]>,
    /// Those that stand in comments and nowhere else.
    pub in_comments: Box<[Box<str>]>,
}

impl FileNames {
    /// Those in a post's body.
    pub fn of(body: &str, syntax: Syntax) -> Self {
        let all = names_in(body);
        if all.is_empty() && !body.contains("%%") {
            return Self::default();
        }
        let visible = without_any_comments(body, syntax);
        let shown = if visible.len() == body.len() { all.clone() } else { names_in(&visible) };
        let in_comments = all.into_iter().filter(|name| shown.binary_search(name).is_err()).map(Box::from).collect();
        Self { shown: shown.into_iter().map(Box::from).collect(), in_comments }
    }
}

fn without_any_comments(body: &str, syntax: Syntax) -> Cow<'_, str> {
    let visible = without_comments(body, syntax).unwrap_or_default();
    if !visible.contains("<!--") {
        return visible;
    }
    let comments = tags(&visible).filter(|tag| tag.name == COMMENT).map(|tag| (tag.range, ""));
    Edited::new(&visible, comments).text.into_owned().into()
}

/// What `resolve` makes of the targets of the links that stand in comments and nowhere else.
pub fn links_in_comments<T: Ord>(body: &str, resolve: impl Fn(&str) -> Option<T>) -> Vec<T> {
    let targets = |text: &str| -> BTreeSet<T> {
        text.match_indices("](").filter_map(|(at, _)| resolve(link_target(&text[at + 2..])?.trim())).collect()
    };
    let shown = targets(&without_any_comments(body, Syntax { is_template: false, ..Syntax::USUAL }));
    targets(body).into_iter().filter(|target| !shown.contains(target)).collect()
}

/// Where `[text](` or `[label]:` leads, without its title.
fn link_target(rest: &str) -> Option<&str> {
    let rest = rest.trim_start_matches(' ');
    if let Some(inside) = rest.strip_prefix('<') {
        return inside.split('>').next();
    }
    if rest.starts_with("https://") {
        return None;
    }
    let mut depth = 0;
    let is_end = |c: char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth < 0 || c == '"' || c == '\n'
    };
    rest.split(is_end).next()?.split(" '").next()
}

fn name_at(text: &str, at: usize) -> Option<&str> {
    let rest = || &text[at + 2..text.floor_char_boundary(at + LONGEST_NAME)];
    match *text.as_bytes().get(at..at + 2)? {
        [b']', b'(' | b':'] => link_target(rest()),
        [b']', b']'] => {
            let (_, inside) = text[text.floor_char_boundary(at.saturating_sub(LONGEST_NAME))..at].rsplit_once("[[")?;
            inside.split(['|', '\\']).next()
        }
        [b'=' | b'(', quote @ (b'"' | b'\'')] => rest().split(char::from(quote)).next(),
        _ => None,
    }
}

/// In order, and each once.
fn names_in(text: &str) -> Vec<&str> {
    let is_of_a_file = |name: &&str| {
        let ending = name.rsplit_once('.').map_or("", |(_, ending)| ending);
        let is_extension = !ending.is_empty() && ending.bytes().all(|byte| byte.is_ascii_alphanumeric());
        is_extension && ending != "md" && !name.contains("://") && !name.contains('\n')
    };
    let typed = memchr3_iter(b']', b'=', b'(', text.as_bytes()).filter_map(|at| name_at(text, at));
    let mut names: Vec<_> =
        typed.filter_map(|typed| Some(typed.split(['#', '?']).next()?.trim())).filter(is_of_a_file).collect();
    names.sort_unstable();
    names.dedup();
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_way_to_name_a_file_counts() {
        let text = "![](a(1).png \"T\") [x](<b c.pdf>) ![[Ann's d.jpg|300]] [[e.pdf#page=2]] <img src='f.gif'>\n\
                    {{ image_file(\"g.webp\") }} [y](https://example.org/no.png) [z](no.md) no.txt\n\n[ref]: dir/h%20i.svg";
        let names = ["Ann's d.jpg", "a(1).png", "b c.pdf", "dir/h%20i.svg", "e.pdf", "f.gif", "g.webp"];
        assert_eq!(names_in(text), names);
    }

    #[test]
    fn a_name_in_a_comment_is_set_apart_unless_it_is_shown_too() {
        let found =
            FileNames::of("![](a.png) %%![](a.png) ![](b.png)%% `%%` <!-- ![](c.png) --> ![](d.png)", Syntax::USUAL);
        assert_eq!([found.shown.join(" "), found.in_comments.join(" ")], ["a.png d.png", "b.png c.png"]);
    }
}
