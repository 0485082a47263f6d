//! The files in `data/` that are no posts, and that no public text uses.

use std::collections::BTreeMap;

use super::reason::Reason;
use crate::content::head::Head;
use crate::content::output_path::folded;
use crate::content::post::DATA_DIR;
use crate::content::url::{decode_url, split_suffix};
use crate::digest::{Digest, HashMap};
use crate::formats::Data;
use crate::source::{SourcePath, file_name, join, parent};

/// A post, as far as it uses files.
pub struct User<'a> {
    pub path: &'a SourcePath,
    pub head: &'a Head,
    pub is_withheld: bool,
}

/// A file that is no post, and whose verdict depends on which texts use it.
pub struct Attachment<'a> {
    pub path: &'a SourcePath,
    /// The folder of the public post that it is published with.
    pub post_folder: Option<&'a str>,
    /// Why it waits for a public text to use it.
    pub doubt: Option<Reason>,
}

struct Attachments<'a> {
    all: Vec<Attachment<'a>>,
    /// Positions in `all`, by a file's name in any letter case.
    by_name: HashMap<Digest, Vec<usize>>,
}

/// Every text in a header, since any key may name a file for a template.
fn texts_in<'a>(value: &'a Data, found: &mut Vec<&'a str>) {
    match value {
        Data::Text(text) if text.contains('.') => found.push(text.trim().trim_matches(['!', '[', ']'])),
        Data::List(items) => items.iter().for_each(|item| texts_in(item, found)),
        Data::Map(map) => map.values().for_each(|item| texts_in(item, found)),
        _ => {}
    }
}

impl<'a> User<'a> {
    fn shown_names(&self) -> Vec<&'a str> {
        let mut names: Vec<_> = self.head.files.shown.iter().map(|name| &**name).collect();
        self.head.document.meta.values().for_each(|value| texts_in(value, &mut names));
        names
    }
}

impl Attachments<'_> {
    /// The file at that path, else all of that name, as a link would seek them.
    fn meant_by(&self, user: &User, typed: &str) -> Vec<usize> {
        let path = decode_url(split_suffix(typed).0);
        let Some(namesakes) = self.by_name.get(&folded(file_name(&path))) else { return Vec::new() };
        let places = [join(parent(user.path), &path), join(DATA_DIR, path.trim_start_matches('/'))];
        let exact =
            places.iter().flatten().find_map(|place| namesakes.iter().find(|&&at| **self.all[at].path == **place));
        exact.map_or_else(|| namesakes.clone(), |&at| vec![at])
    }

    fn doubt(&mut self, user: &User, names: impl IntoIterator<Item = impl AsRef<str>>, reason: &Reason) {
        for typed in names {
            for at in self.meant_by(user, typed.as_ref()) {
                let file = &mut self.all[at];
                // A link from elsewhere must not take a file from the post that it belongs to.
                let is_inside = |folder: &str| user.path.strip_prefix(folder).is_some_and(|rest| rest.starts_with('/'));
                if file.post_folder.is_none_or(is_inside) {
                    file.doubt.get_or_insert_with(|| reason.clone());
                }
            }
        }
    }

    fn used_by(&self, user: &User) -> impl Iterator<Item = usize> {
        // A name that a public file answers to does not mean a private one.
        let are_all_in_doubt = |meant: &Vec<usize>| meant.iter().all(|&at| self.all[at].doubt.is_some());
        user.shown_names().into_iter().map(|typed| self.meant_by(user, typed)).filter(are_all_in_doubt).flatten()
    }
}

/// Those of the files that were in doubt, or that a draft or a comment names, and that no public text does.
pub fn unused_in_public(all: Vec<Attachment>, users: &[User]) -> BTreeMap<SourcePath, Reason> {
    let mut by_name = HashMap::<_, Vec<_>>::default();
    for (at, file) in all.iter().enumerate() {
        by_name.entry(folded(file_name(file.path))).or_default().push(at);
    }
    let mut files = Attachments { all, by_name };
    for user in users {
        if user.is_withheld {
            files.doubt(user, user.shown_names(), &Reason::OnlyUsedBy(user.path.clone()));
        }
        if !user.head.files.in_comments.is_empty() {
            files.doubt(user, &user.head.files.in_comments, &Reason::OnlyInCommentOf(user.path.clone()));
        }
    }
    if files.all.iter().any(|file| file.doubt.is_some()) {
        let used: Vec<_> = users.iter().filter(|user| !user.is_withheld).flat_map(|user| files.used_by(user)).collect();
        used.into_iter().for_each(|at| files.all[at].doubt = None);
    }
    files.all.into_iter().filter_map(|file| Some((file.path.clone(), file.doubt?))).collect()
}
