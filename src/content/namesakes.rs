//! Notes that want one address. Obsidian does not mind them, so in a vault they stop no build.

use super::output_path::folded;
use super::post::Post;
use crate::diagnostic::Diagnostic;
use crate::digest::{HashMap, HashSet, Name};
use crate::source::file_name;

/// Of those with one slug in any letter case, all but the first get a number. Of those with one permalink, they lose it.
pub fn tell_apart(posts: &mut [Post]) -> Vec<Diagnostic> {
    let mut notes: Vec<_> =
        posts.iter_mut().filter(|post| post.markdown.is_in_vault && !post.is_introduction).collect();
    // A number must not give an unlisted note away.
    notes.sort_by(|a, b| (a.visibility.is_unlisted, &a.path).cmp(&(b.visibility.is_unlisted, &b.path)));
    let key = |note: &Post, name: &str| note.language.mark(folded(name));
    let mut taken: HashSet<_> = notes.iter().map(|note| key(note, &note.data_id)).collect();
    let (mut by_id, mut by_permalink, mut warnings) = (HashMap::default(), HashMap::default(), Vec::new());
    for note in notes {
        let path = note.path.clone();
        let mut warn =
            |message: String, help: &str| warnings.push(Diagnostic::new(message).in_file(path.shown()).help(help));
        let (first, number) = by_id.entry(key(note, &note.data_id)).or_insert((path.clone(), 1));
        if *first != path {
            while !taken.insert(key(note, &format!("{}-{}", note.data_id, *number + 1))) {
                *number += 1;
            }
            note.data_id = Name::new(&format!("{}-{}", note.data_id, *number + 1));
            let message =
                format!("{} has this slug too, so this note is `{}`", first.shown(), file_name(&note.data_id));
            warn(message, "rename one of them, or give it another `slug`");
        }
        let Some(permalink) = note.permalink.as_deref().map(|it| it.trim_start_matches('/')) else { continue };
        let first = by_permalink.entry(key(note, permalink)).or_insert(path.clone());
        if *first != path {
            note.permalink = None;
            warn(format!("`permalink` is passed over, since {} has the same", first.shown()), "change one of them");
        }
    }
    warnings
}
