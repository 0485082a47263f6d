//! Backups and stray copies, known by their names.

use super::reason::Reason;
use crate::content::post::DATA_DIR;
use crate::source::{Source, extension, file_name, parent, stem};

/// What editors, merge tools and downloads put after a name.
const BACKUP_ENDINGS: [&str; 14] = [
    "bak",
    "backup",
    "bkp",
    "old",
    "orig",
    "rej",
    "save",
    "autosave",
    "tmp",
    "temp",
    "crswap",
    "crdownload",
    "part",
    "partial",
];

/// What file managers and people put before the extension of a copy.
const COPY_ENDINGS: [&str; 8] = [" copy", " - copy", " (copy)", " - kopie", ".bak", ".backup", ".old", ".orig"];

/// As sync tools write the word, in the languages that they speak.
const CONFLICT_WORDS: [&str; 8] = ["conflict", "conflit", "konflikt", "конфликт", "競合", "冲突", "衝突", "충돌"];

fn has_digits(text: &str, least: usize) -> bool {
    text.bytes().filter(u8::is_ascii_digit).count() >= least
}

/// Whether a tool made this file or folder when two versions met.
fn is_conflict_copy(name: &str) -> bool {
    // Git's mergetool writes NAME_LOCAL_1234.md, and OneDrive adds the name that Windows gave the computer.
    let is_merge_side = || {
        let mut words = stem(name).rsplit(['_', '.']);
        let is_process = words.next().is_some_and(|id| !id.is_empty() && has_digits(id, id.len()));
        is_process && matches!(words.next(), Some("BACKUP" | "BASE" | "LOCAL" | "REMOTE")) && words.next().is_some()
    };
    let is_from_onedrive = || {
        let computer = |kind: &str| Some(stem(name).split_once(kind)?.1.split('-').next()?.len() >= 7);
        name.contains('P') && ["-DESKTOP-", "-LAPTOP-"].into_iter().any(|kind| computer(kind) == Some(true))
    };
    let lower = name.to_lowercase();
    let is_stamped = || {
        let stamp = |mark: &str| lower.split_once(mark).is_some_and(|(_, rest)| has_digits(rest, 12));
        [".sync-conflict-", "_conflict-"].into_iter().any(stamp)
            || extension(&lower).trim_end_matches(char::is_numeric) == "conflict"
            || stem(&lower).trim_end_matches(char::is_numeric).ends_with(".conflict")
            || (stem(&lower).ends_with("_conflict") && has_digits(&lower, 12))
    };
    // `Conflict (1945 film)` and `Notes (on conflict)` are titles.
    let is_remark = |remark: &str| {
        let remark = remark.split([')', ']']).next().unwrap_or(remark);
        let is_dated = CONFLICT_WORDS.iter().any(|word| remark.contains(word))
            && remark.split(' ').any(|word| word.starts_with("20") && has_digits(word, 8) && !word.contains('–'));
        is_dated
            || remark.contains("conflicted")
            || ["case conflict", "selective sync conflict"].iter().any(|start| remark.starts_with(start))
    };
    lower.split(['(', '[']).skip(1).any(is_remark)
        || (lower.contains("conflict") && (lower.contains("[conflict") || is_stamped()))
        || is_merge_side()
        || is_from_onedrive()
}

/// `has_sibling` tells whether the file's folder holds one of that name.
fn is_backup(name: &str, is_in_data: bool, has_sibling: &dyn Fn(&str) -> bool) -> bool {
    // nano counts on from NAME.save.1.
    let ending = extension(name);
    let (uncounted, ending) =
        if ending.parse::<u32>().is_ok() { (stem(name), extension(stem(name))) } else { (name, ending) };
    if BACKUP_ENDINGS.contains(&&*ending) {
        // A download may be called game.save.
        return is_in_data || !extension(stem(uncounted)).is_empty() || has_sibling(&format!("{}.*", stem(uncounted)));
    }
    // Such as index.md.2024-05-01, index.md_old or index.md.txt, which hold the post's comments.
    let follows_a_post = |(at, ending): (usize, &str)| {
        let (original, rest) = name.split_at(at + ending.len());
        let is_no_other_kind = || extension(name) == "txt" || mime_guess::from_ext(&extension(name)).is_empty();
        rest.starts_with(['.', '_', '-', ' ', '~']) && is_no_other_kind() && has_sibling(original)
    };
    name.starts_with("~$") || (is_in_data && name.match_indices(".md").any(follows_a_post))
}

fn is_copy(name: &str, has_sibling: &dyn Fn(&str) -> bool) -> bool {
    let (own, ending) = name.split_at(stem(name).len());
    // The Finder counts on from `walk copy 2`, and Explorer from `walk - Copy (2)`.
    let uncounted = match own.rsplit_once(' ') {
        Some((start, count)) if count.trim_matches(['(', ')']).parse::<u32>().is_ok() => start,
        _ => own,
    };
    COPY_ENDINGS.iter().any(|mark| {
        let parts = uncounted.len().checked_sub(mark.len()).and_then(|at| uncounted.split_at_checked(at));
        parts.is_some_and(|(original, end)| end.eq_ignore_ascii_case(mark) && has_sibling(&[original, ending].concat()))
    })
}

/// Why the file at a path under `_src` is none that its writer meant to publish.
pub fn leftover(source: &Source, path: &str) -> Option<Reason> {
    let name = file_name(path);
    let has_sibling = |sibling: &str| {
        let sought = [parent(path), if path.contains('/') { "/" } else { "" }, sibling].concat();
        match sought.strip_suffix('*') {
            Some(start) => source.under(start).iter().any(|other| *other.path != *path),
            None => source.file(&sought).is_some(),
        }
    };
    let is_in_data = path.starts_with(DATA_DIR);
    if is_backup(name, is_in_data, &has_sibling) {
        Some(Reason::Backup)
    } else if path.split('/').any(is_conflict_copy) || (is_in_data && is_copy(name, &has_sibling)) {
        Some(Reason::Copy)
    } else {
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_conflict_copy_is_told_from_a_title() {
        let copies = [
            "walk.sync-conflict-20240303-091500-QWERTY2.md",
            "walk (Ann's conflicted copy 2024-03-03).md",
            "walk (conflicted copy 2024-03-03 091500).md",
            "walk (Conflicted copy phone 202403030915).md",
            "walk (In Konflikt stehende Kopie von Ann 2024-03-03).md",
            "walk (SFConflict ann 2024-03-03-09-15-00).md",
            "walk (Case Conflict 1).md",
            "walk [Conflict].md",
            "walk_conflict-20240303-091500.md",
            "walk_NAS_Mar-03-091500-2024_Conflict.md",
            "walk.md.conflict1",
            "walk.Conflict.md",
            "walk_REMOTE_4711.md",
            "walk-DESKTOP-A1B2C3D.md",
        ];
        let titles = [
            "conflict.md",
            "2024-03-03-conflict-resolution.md",
            "merge_conflict.md",
            "Conflict (1945 film).md",
            "Notes (on conflict).md",
            "Kashmir (conflict 2019–2021).md",
            "BASE_64.md",
            "my-DESKTOP-tour.md",
        ];
        assert_eq!(copies.iter().find(|name| !is_conflict_copy(name)), None);
        assert_eq!(titles.iter().find(|name| is_conflict_copy(name)), None);
    }

    #[test]
    fn a_backup_is_told_from_a_download() {
        let beside_index = |name: &str| name == "index.md" || name == "index.*";
        for name in ["a.css.BAK", "a.html.save.1", "index.old", "~$report.docx"] {
            assert!(is_backup(name, false, &beside_index), "{name}");
        }
        for name in ["game.save", "index.md.2024-05-01", "index.md_old", "index.md.txt"] {
            assert!(is_backup(name, true, &beside_index) && !is_backup(name, false, &beside_index), "{name}");
        }
        for name in ["index.md", "index.md.png", "index.mdx", "other.md.txt", "manual.1", "old"] {
            assert!(!is_backup(name, true, &beside_index), "{name}");
        }
    }

    #[test]
    fn a_copy_stands_beside_its_original() {
        let beside_walk = |name: &str| name == "walk.md";
        for name in ["walk copy.md", "walk copy 2.md", "walk - Copy (2).md", "walk.old.md"] {
            assert!(is_copy(name, &beside_walk), "{name}");
        }
        for name in ["walk 2.md", "Hard copy.md", "walk.md", "é.md"] {
            assert!(!is_copy(name, &beside_walk), "{name}");
        }
    }
}
