//! Reads the files in `topics/`, each of which is a part of a site. `topics/README.md` gives their form.

use fastrand::Rng;

use crate::harness::PROJECT;

/// So many histories, from a seed that is a multiple of it, have every topic among them.
pub const HISTORIES_FOR_ALL: u64 = 6;

/// The topic that every site has.
const COMMON: &str = "common";

/// A way to break the site.
#[derive(Clone)]
pub struct Fault {
    pub sections: Vec<String>,
    /// Whether the text goes at the end of the file, and not in its place.
    pub is_appended: bool,
}

/// A section is a path on one line, and then the text of that file.
#[derive(Default)]
pub struct Topics {
    pub names: Vec<String>,
    pub sections: Vec<String>,
    pub faults: Vec<Fault>,
    avoided: Vec<String>,
}

impl Topics {
    /// A few topics keep a step cheap, and leave some sites free of the clock, which the idle short cut needs.
    pub fn for_seed(seed: u64) -> Self {
        let names: Vec<String> = match std::env::var("PLAINSITE_TOPICS") {
            Ok(names) => names.split(',').map(str::to_owned).collect(),
            Err(_) => share_of(seed),
        };
        Self::named(&names)
    }

    fn named(names: &[String]) -> Self {
        let mut topics = Self::default();
        topics.read(COMMON);
        for name in names {
            topics.read(name);
        }
        topics
    }

    fn go_together(&self) -> bool {
        !self.avoided.iter().any(|name| self.names.contains(name))
    }

    fn read(&mut self, name: &str) {
        if self.names.iter().any(|known| known == name) {
            return;
        }
        self.names.push(name.to_owned());
        let text = std::fs::read_to_string(format!("{}/{name}.txt", folder())).unwrap();
        text.lines().filter_map(|line| line.strip_prefix("%% needs ")).for_each(|other| self.read(other));
        self.avoided.extend(text.lines().filter_map(|line| line.strip_prefix("%% avoids ")).map(str::to_owned));
        let lines = text.lines().filter(|line| !line.starts_with("%%"));
        let text: String = lines.flat_map(repeated).map(|line| format!("\n{line}")).collect();
        for section in text.split("\n=== ").skip(1) {
            let section = format!("{}\n", section.trim_end());
            if let Some(section) = section.strip_prefix("broken end of ") {
                self.faults.push(Fault { sections: copies(section), is_appended: true });
            } else if let Some(section) = section.strip_prefix("broken ") {
                self.faults.push(Fault { sections: copies(section), is_appended: false });
            } else {
                self.sections.extend(copies(&section));
            }
        }
    }
}

fn folder() -> String {
    format!("{PROJECT}/tests/site/histories/topics")
}

fn share_of(seed: u64) -> Vec<String> {
    let files = std::fs::read_dir(folder()).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<_> = files.filter_map(|file| file.strip_suffix(".txt").map(str::to_owned)).collect();
    names.retain(|name| name != COMMON);
    names.sort();
    let mut random = Rng::with_seed(seed / HISTORIES_FOR_ALL);
    loop {
        random.shuffle(&mut names);
        let share = |turn: u64| -> Vec<String> {
            names.iter().skip(turn as usize).step_by(HISTORIES_FOR_ALL as usize).cloned().collect()
        };
        if (0..HISTORIES_FOR_ALL).all(|turn| Topics::named(&share(turn)).go_together()) {
            return share(seed % HISTORIES_FOR_ALL);
        }
    }
}

/// `3 of TEXT` is the text three times, with 01, 02 and 03 for `№`.
fn copies(text: &str) -> Vec<String> {
    let counted = text.split_once(" of ").and_then(|(count, rest)| Some((count.parse::<u32>().ok()?, rest)));
    match counted {
        Some((count, rest)) => (1..=count).map(|number| rest.replace('№', &format!("{number:02}"))).collect(),
        None => vec![text.to_owned()],
    }
}

fn repeated(line: &str) -> Vec<String> {
    line.strip_prefix('!').filter(|rest| rest.contains('№')).map_or_else(|| vec![line.to_owned()], copies)
}
