//! The `_src` of a history: a sound site that edits change, and faults that lie over it until it is restored.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use fastrand::Rng;

use super::choices::{Deck, Text};
use super::topics::{Fault, Topics};
use crate::extending::png;
use crate::harness::{Site, files_in};

/// In place of a path, marks a section that holds flags for the build.
const FLAGS: &str = "(flags)";

#[derive(Clone, Copy)]
struct Choice {
    section: usize,
    position: usize,
}

pub struct Sources {
    sections: Vec<Text>,
    choices: Deck<Choice>,
    last_choice: Option<Choice>,
    faults: Deck<Fault>,
    /// The text of each file of the sound site.
    files: BTreeMap<String, String>,
    pub flags: Vec<String>,
}

impl Sources {
    pub fn write(topics: Topics, site: &Site, random: &mut Rng) -> Self {
        let sections: Vec<_> = topics.sections.iter().map(|section| Text::new(section, random)).collect();
        let mut choices = Vec::new();
        for (section, text) in sections.iter().enumerate() {
            choices.extend(text.choices().map(|position| Choice { section, position }));
        }
        let mut sources = Self {
            sections,
            choices: Deck::new(choices),
            last_choice: None,
            faults: Deck::new(topics.faults),
            files: BTreeMap::new(),
            flags: Vec::new(),
        };
        sources.save(site);
        sources
    }

    /// Changes one choice. At times it is the last one again, as when an edit is undone.
    pub fn edit(&mut self, site: &Site, random: &mut Rng) -> String {
        let again = self.last_choice.filter(|_| random.u8(..8) == 0);
        let choice = again.unwrap_or_else(|| self.choices.deal(random));
        self.last_choice = Some(choice);
        let section = &mut self.sections[choice.section];
        let path = path_and_text(&section.current()).0.to_owned();
        let change = section.change(choice.position, random);
        self.save(site);
        if path.is_empty() { change } else { format!("{path}: {change}") }
    }

    /// Adds to the body of a post, until the next edit of that post.
    pub fn add_words(&self, site: &Site, random: &mut Rng, words: &str) -> Option<String> {
        let is_post = |(path, text): &(&String, &String)| {
            path.starts_with("data/") && path.ends_with(".md") && !text.starts_with('!')
        };
        let (path, text) = random.choice(Vec::from_iter(self.files.iter().filter(is_post)))?;
        put(site, path, &format!("{text}\n{words}\n"));
        Some(format!("{path} got {words:?}"))
    }

    pub fn add_fault(&mut self, site: &Site, random: &mut Rng) -> String {
        let fault = self.faults.deal(random);
        let mut description = String::new();
        for written in &fault.sections {
            let section = Text::new(written, random).current();
            let (path, text) = path_and_text(&section);
            description = format!("broke {path} with {text:?}");
            if path == FLAGS {
                self.flags = text.split_whitespace().map(str::to_owned).collect();
                continue;
            }
            let start = self.files.get(path).filter(|_| fault.is_appended).cloned().unwrap_or_default();
            put(site, path, &(start + text));
        }
        description
    }

    /// Undoes faults and whatever git did. Files that are right already are not touched.
    pub fn restore(&mut self, site: &Site) {
        // Only the flags can differ from what was saved last.
        self.save(site);
        let found = files_in(&site.root.join("_src"), &[]);
        for path in found.keys().filter(|path| !self.files.contains_key(*path)) {
            remove_with_folders(&site.root.join("_src"), path);
        }
        for (path, text) in &self.files {
            if found.get(path) != Some(&bytes_of(text)) {
                put(site, path, text);
            }
        }
    }

    /// Writes what has changed since the last time. Sections with one path are joined.
    fn save(&mut self, site: &Site) {
        let mut files = BTreeMap::<String, String>::new();
        for section in self.sections.iter().map(Text::current) {
            let (path, text) = path_and_text(&section);
            files.entry(path.to_owned()).or_default().push_str(text);
        }
        files.remove("");
        self.flags = files.remove(FLAGS).unwrap_or_default().split_whitespace().map(str::to_owned).collect();
        for path in self.files.keys().filter(|path| !files.contains_key(*path)) {
            remove_with_folders(&site.root.join("_src"), path);
        }
        for (path, text) in files.iter().filter(|(path, text)| self.files.get(*path) != Some(text)) {
            put(site, path, text);
        }
        self.files = files;
    }
}

fn path_and_text(section: &str) -> (&str, &str) {
    section.split_once('\n').unwrap()
}

fn bytes_of(text: &str) -> Vec<u8> {
    if let Some(caption) = text.strip_prefix("!photo ") {
        return crate::lists::photo(&[(exif::Tag::ImageDescription, caption.trim())], "");
    }
    let Some(numbers) = text.strip_prefix("!png ") else { return text.into() };
    let (width, shade) = numbers.trim().split_once(' ').unwrap();
    png(width.parse().unwrap(), 4, shade.parse().unwrap())
}

fn put(site: &Site, path: &str, text: &str) {
    let source = site.root.join("_src");
    // A write would go through the link and leave it there.
    if source.join(path).is_symlink() {
        fs::remove_file(source.join(path)).unwrap();
    }
    if text == "!gone\n" {
        remove_with_folders(&source, path);
    } else if let Some(target) = text.strip_prefix("!link ") {
        link(&source.join(path), target.trim());
    } else {
        site.src(path, bytes_of(text));
    }
}

#[cfg(unix)]
fn link(path: &Path, target: &str) {
    let _ = fs::remove_file(path);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    std::os::unix::fs::symlink(target, path).unwrap();
}

/// Elsewhere a link takes rights that a test cannot count on.
#[cfg(not(unix))]
fn link(_path: &Path, _target: &str) {}

/// Removes a file or an empty folder if it is there, and the folders below `top` that this leaves empty.
pub fn remove_with_folders(top: &Path, path: &str) {
    let _ = fs::remove_file(top.join(path));
    for folder in Path::new(path).ancestors().filter(|folder| !folder.as_os_str().is_empty()) {
        let _ = fs::remove_dir(top.join(folder));
    }
}
