//! Which files a post points to. Some files were published only for that.

use super::body::TranslatedBody;
use super::header::to_yaml;
use super::reading::Code;
use crate::content::decode_url;
use crate::digest::HashMap;
use crate::formats::DataMap;
use crate::source::file_name;

/// The paths that stand in some posts as a link, an attribute, an argument or a header's value; by their last names.
#[derive(Default)]
pub struct NamedFiles(HashMap<String, Vec<String>>);

impl NamedFiles {
    /// Takes each header and body, and whether that is Markdown. What a translation has left out does not count.
    pub fn in_posts<'a>(posts: impl IntoIterator<Item = (&'a DataMap, &'a TranslatedBody, bool)>) -> Self {
        let mut this = Self::default();
        for (header, body, is_markdown) in posts {
            this.add(&to_yaml(header).replace(": ", "=").replace(", ", "=").replace('[', "="), &Code::default());
            for part in body.parts() {
                let part = part.replace("]: ", "](");
                this.add(&part, &if is_markdown { Code::of(&part) } else { Code::of_html(&part) });
            }
        }
        this
    }

    fn add(&mut self, text: &str, code: &Code) {
        const STARTS: [char; 5] = ['(', '"', '\'', '=', '<'];
        const LONGEST: usize = 500;
        for (at, _) in text.match_indices(STARTS).filter(|(at, _)| !code.holds(*at)) {
            let rest = &text[at + 1..text.floor_char_boundary(at + LONGEST)];
            let whole = rest.split(['"', '\'', ')', ']', '>', '=', '?', '#', '\n']).next().unwrap_or(rest).trim();
            // A space is part of the name, or comes before a title or a size.
            for typed in whole.split([' ', ',']).chain([whole]).filter(|typed| typed.contains('.')) {
                let path = decode_url(typed);
                self.0.entry(file_name(&path).to_owned()).or_default().push(path);
            }
        }
    }

    /// Whether one of the paths ends in this one.
    pub fn has(&self, path: &str) -> bool {
        let is_same =
            |named: &String| named.strip_suffix(path).is_some_and(|start| start.is_empty() || start.ends_with('/'));
        self.0.get(file_name(path)).is_some_and(|all| all.iter().any(is_same))
    }
}
