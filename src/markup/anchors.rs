//! The places in a document that a link or an embed can name: headings, blocks and the ids of raw HTML.

use std::ops::Range;
use std::sync::{LazyLock, OnceLock};

use serde::{Deserialize, Serialize};
use unicode_normalization::char::is_combining_mark;

use super::nodes::{Kind, Node, walk, walk_mut, words};
use crate::digest::HashMap;

/// Those of the built-in look that a heading's words could give. A test holds this list to the templates.
pub const IDS_OF_THE_LOOK: [&str; 3] = ["sidebar", "search-results", "disqus_thread"];

/// Of the anchors with much the same name, which keeps the search linear.
const MOST_COMPARED: usize = 50;

/// One such place.
#[derive(Serialize, Deserialize)]
pub struct Anchor {
    /// Empty for a heading in raw HTML that has none.
    pub id: String,
    /// The id that a heading asked for, if another had it first.
    wanted: String,
    words: String,
    /// Those words with their markup, if they have any.
    line: String,
    /// That of a heading.
    pub level: Option<u8>,
    /// The node at the top of the document that it is, or is in.
    pub position: usize,
}

/// In the order of the page.
#[derive(Default, Serialize, Deserialize)]
pub struct Anchors {
    all: Vec<Anchor>,
    /// Positions in `all`, by the `key` of each name that they have.
    #[serde(skip)]
    by_key: OnceLock<HashMap<String, Vec<usize>>>,
}

/// The id that GitHub gives a heading with this text.
pub fn github_id(text: &str) -> String {
    // Rust's own classes do not tell a digit from a fraction or an exponent.
    static DIGIT_OR_CONNECTOR: LazyLock<Option<onig::Regex>> =
        LazyLock::new(|| onig::Regex::new(r"[\p{Nd}\p{Pc}]").ok());
    let is_kept = |c: &char| match c {
        '-' | '_' | ' ' | '0'..='9' => true,
        _ if c.is_alphabetic() || is_combining_mark(*c) => true,
        _ => !c.is_ascii() && DIGIT_OR_CONNECTOR.as_ref().is_some_and(|class| class.is_match(&c.to_string())),
    };
    text.to_lowercase().chars().filter(is_kept).map(|c| if c == ' ' { '-' } else { c }).collect()
}

/// The id in the page for `^id`.
pub fn block_anchor(id: &str) -> String {
    format!("block-{}", id.to_lowercase())
}

/// Of `A#B`, the last heading. The sign in `C# tips` parts nothing.
pub fn last_heading(part: &str) -> &str {
    path_of(part).pop().unwrap_or("")
}

fn path_of(part: &str) -> Vec<&str> {
    let signs =
        part.match_indices('#').map(|(at, _)| at).filter(|at| part[at + 1..].starts_with(|c| c != ' ' && c != '#'));
    let mut start = 0;
    signs.chain([part.len()]).map(|end| part[std::mem::replace(&mut start, end + 1)..end].trim()).collect()
}

/// The likeliest id for a part that no table has, as when Jinja prints its heading.
pub fn guess_anchor(part: &str) -> String {
    let last = last_heading(part);
    last.strip_prefix('^').map_or_else(|| github_id(last), block_anchor)
}

/// Obsidian leaves signs out of a link to a heading, and writers mind neither them nor letter case.
fn key(name: &str) -> String {
    Some(name.to_lowercase().replace(|c: char| !c.is_alphanumeric(), ""))
        .filter(|key| !key.is_empty())
        .unwrap_or(name.into())
}

/// Gives each heading and block an id that nothing else has. Those that were typed come before those that are made.
pub fn give_ids(nodes: &mut [Node]) {
    let mut repeats: HashMap<String, usize> = IDS_OF_THE_LOOK.iter().map(|id| (id.to_string(), 0)).collect();
    let mut asking = Vec::new();
    walk_mut(nodes, &mut |kind, _| match kind {
        Kind::Tag(tag) => repeats.extend(tag.attribute("id").map(|id| (id.to_owned(), 0))),
        Kind::Heading(heading) if !heading.is_html => {
            asking.push((!heading.is_id_typed, heading.wanted.clone(), &mut heading.id))
        }
        Kind::BlockId(id) => asking.push((false, id.clone(), id)),
        _ => {}
    });
    asking.sort_by_key(|(is_made, ..)| *is_made);
    for (_, wanted, id) in asking {
        id.clone_from(&wanted);
        while repeats.contains_key(id) {
            let count = repeats.entry(wanted.clone()).or_default();
            *count += 1;
            *id = format!("{wanted}-{count}");
        }
        repeats.insert(id.clone(), 0);
    }
}

impl Anchors {
    /// Those of nodes that have been given their ids.
    pub fn of(nodes: &[Node]) -> Self {
        let mut all = Vec::new();
        for (position, top) in nodes.iter().enumerate() {
            let plain = |id: &str| Anchor {
                id: id.to_owned(),
                wanted: String::new(),
                words: String::new(),
                line: String::new(),
                level: None,
                position,
            };
            walk(std::slice::from_ref(top), &mut |node| match &node.kind {
                Kind::Heading(heading) => all.push(Anchor {
                    wanted: if heading.wanted == heading.id { String::new() } else { heading.wanted.clone() },
                    words: words(&node.children),
                    line: heading.line.clone(),
                    level: Some(heading.level),
                    ..plain(&heading.id)
                }),
                Kind::Tag(tag) => {
                    all.extend(tag.attribute("id").or(tag.attribute("name").filter(|_| tag.name == "a")).map(plain))
                }
                Kind::BlockId(id) => all.push(plain(id)),
                _ => {}
            });
        }
        Self { all, by_key: OnceLock::new() }
    }

    /// What follows the `#` of a link: an id, a heading's words, a path of headings like `Autumn#Jobs`, or `^block`.
    pub fn find(&self, part: &str) -> Option<&Anchor> {
        let everywhere = 0..self.all.len();
        if let Some(id) = last_heading(part).strip_prefix('^') {
            let id = block_anchor(id);
            return Some(&self.all[self.named(&id, everywhere)?]).filter(|anchor| anchor.id == id);
        }
        let path = path_of(part);
        let by_path = || {
            path.iter().try_fold(None, |above, name| {
                self.named(name, above.map_or(everywhere.clone(), |it| self.under(it))).map(Some)
            })
        };
        let found = by_path().flatten().or_else(|| self.named(part, everywhere.clone()))?;
        Some(&self.all[found])
    }

    /// The heading here that stands where one of `original` does, if both texts are laid out alike.
    pub fn counterpart_of(&self, heading: &Anchor, original: &Self) -> Option<&Anchor> {
        let (own, others) = (self.sections(), original.sections());
        let is_alike = own.iter().map(|it| it.level).eq(others.iter().map(|it| it.level));
        others.iter().position(|other| other.id == heading.id).filter(|_| is_alike).map(|position| own[position])
    }

    /// The headings, without a title, which a header may give instead.
    fn sections(&self) -> Vec<&Anchor> {
        let mut headings = self.all.iter().filter(|anchor| anchor.level.is_some()).peekable();
        headings.next_if(|first| first.level == Some(1));
        headings.collect()
    }

    /// The anchors in the section of one.
    fn under(&self, heading: usize) -> Range<usize> {
        let level = self.all[heading].level;
        let ends_it = |later: &Anchor| later.level.is_some() && later.level <= level;
        heading + 1
            ..self.all[heading + 1..].iter().position(ends_it).map_or(self.all.len(), |count| heading + 1 + count)
    }

    fn named(&self, name: &str, among: Range<usize>) -> Option<usize> {
        let by_key = self.by_key.get_or_init(|| {
            let mut by_key = HashMap::<_, Vec<_>>::default();
            for (at, Anchor { id, wanted, words, line, .. }) in self.all.iter().enumerate() {
                let names = [id, wanted, words, line].into_iter().filter(|name| !name.is_empty());
                names.for_each(|name| by_key.entry(key(name)).or_default().push(at));
            }
            by_key
        });
        let distance = |&at: &usize| {
            let Anchor { id, words, level, .. } = &self.all[at];
            (id != name, words.to_lowercase() != name.to_lowercase(), level.is_none())
        };
        let namesakes = by_key.get(&key(name))?;
        let later = &namesakes[namesakes.partition_point(|&at| at < among.start)..];
        later.iter().copied().take_while(|&at| at < among.end).take(MOST_COMPARED).min_by_key(distance)
    }
}

#[cfg(test)]
mod tests {
    use crate::markup::{Prepared, Syntax, scan};

    #[test]
    fn one_table_finds_every_kind_of_anchor() {
        let text = "<a id=jobs></a>\n\n## Spring\n### Jobs\n## Autumn\n### Jobs\nA ^Note\n## C\n## C# tips\n## C++\n\
                    ## Setup: how? {#install}\n## Sidebar";
        let (document, _) = Prepared::new(scan(text, Syntax::USUAL).unwrap()).unwrap().parse().unwrap();
        for (part, id) in [
            ("jobs", "jobs"),
            ("Jobs", "jobs-1"),
            ("Autumn#Jobs", "jobs-2"),
            ("Spring#Autumn", ""),
            ("^note", "block-note"),
            ("C# tips", "c-tips"),
            ("C++", "c-1"),
            ("Setup how", "install"),
            ("sidebar", "sidebar-1"),
        ] {
            assert_eq!(document.anchors().find(part).map_or("", |anchor| &anchor.id), id, "{part}");
        }
    }
}
