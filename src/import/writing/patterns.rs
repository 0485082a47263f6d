//! The few `url_pattern`s that give most posts the URL that they had.

use std::collections::BTreeMap;

use indexmap::IndexMap;

use crate::content::OutputPath;
use crate::formats::{Date, DatePart};

/// What a pattern can name of a post.
#[derive(Clone, Copy)]
pub struct Fields<'a> {
    pub folder: &'a str,
    pub slug: &'a str,
    pub date: Option<Date>,
}

/// A post with its old output path, from its language's root.
pub type Sample<'a> = (Fields<'a>, &'a str);

/// For the posts with a date, or for those without.
pub struct Choice {
    pub usual: String,
    /// By top folder.
    pub exceptions: BTreeMap<String, String>,
}

pub struct Patterns {
    pub dated: Choice,
    pub undated: Choice,
}

const DATE_FIELDS: [(DatePart, &str); 3] =
    [(DatePart::Year, "date.year"), (DatePart::Month, "date.month"), (DatePart::Day, "date.day")];

impl Fields<'_> {
    fn top_folder(&self) -> &str {
        self.folder.split('/').next().unwrap_or("")
    }

    /// None where a route would make something else of it.
    fn fill(&self, pattern: &str) -> Option<OutputPath> {
        let mut path = pattern.to_owned();
        for (number, name) in DATE_FIELDS.iter().filter_map(|(part, name)| Some((self.date?.part(*part), name))) {
            path = path.replace(&format!("<{name}>"), &number.to_string());
            path = path.replace(&format!("<{name}:02>"), &format!("{number:02}"));
        }
        let path = path.replace("<data_id>", "<category_path>/<slug>").replace("<category_path>", self.folder);
        OutputPath::parse(&path.replace("<slug>", self.slug)).ok().filter(|_| self.slug != "index")
    }

    /// The patterns that may have given `path`, the plainest first.
    fn guesses(&self, path: &str) -> Vec<String> {
        let by_folder = || Some((path.strip_suffix("/index.html")?, "/"));
        let Some((start, ending)) = by_folder().or_else(|| Some((path.strip_suffix(".html")?, ".html"))) else {
            return Vec::new();
        };
        let Some(head) = start.strip_suffix(self.slug).filter(|head| !head.contains(['<', '>', '{', '}'])) else {
            return Vec::new();
        };
        let folder = if self.folder.is_empty() { String::new() } else { format!("{}/", self.folder) };
        let mut guesses = Vec::new();
        for width in [":02", ""] {
            let dated = |head: &str| self.with_date_fields(head, width);
            guesses.extend(head.strip_suffix(&folder).map(|head| format!("{}<data_id>{ending}", dated(head))));
            guesses.push(format!("{}<slug>{ending}", dated(head)));
            guesses.extend(
                head.strip_prefix(&folder).map(|rest| format!("<category_path>/{}<slug>{ending}", dated(rest))),
            );
        }
        guesses
    }

    /// With fields for the year, the month and the day, as far as they stand in it in that order.
    fn with_date_fields(&self, head: &str, width: &str) -> String {
        let mut pattern = String::new();
        let mut rest = head;
        // A file's name may repeat the date.
        for (index, (part, name)) in DATE_FIELDS.iter().enumerate().cycle().take(6) {
            let Some(number) = self.date.map(|date| date.part(*part)) else { break };
            let width = if index == 0 { "" } else { width };
            let digits = if width.is_empty() { number.to_string() } else { format!("{number:02}") };
            let Some((before, after)) = rest.split_once(&digits) else { break };
            pattern += &format!("{before}<{name}{width}>");
            rest = after;
        }
        pattern + rest
    }
}

fn matches(pattern: &str, samples: &[Sample]) -> usize {
    samples.iter().filter(|(fields, path)| fields.fill(pattern).is_some_and(|filled| *filled == **path)).count()
}

fn best(samples: &[Sample]) -> Option<String> {
    const MOST_TRIED: usize = 12;
    let mut votes = IndexMap::<String, usize>::new();
    for (fields, path) in samples {
        let guesses: indexmap::IndexSet<_> = fields.guesses(path).into_iter().collect();
        guesses.into_iter().for_each(|guess| *votes.entry(guess).or_default() += 1);
    }
    votes.sort_by(|_, a, _, b| b.cmp(a));
    // Of those that are as good, this gives the first.
    votes.into_keys().take(MOST_TRIED).min_by_key(|pattern| std::cmp::Reverse(matches(pattern, samples)))
}

impl Choice {
    fn of(samples: &[Sample], otherwise: &str) -> Self {
        let usual = best(samples).unwrap_or_else(|| otherwise.to_owned());
        let mut by_folder = BTreeMap::<&str, Vec<Sample>>::new();
        for sample in samples.iter().filter(|(fields, _)| !fields.folder.is_empty()) {
            by_folder.entry(sample.0.top_folder()).or_default().push(*sample);
        }
        let exception = |(folder, samples): (&str, Vec<Sample>)| {
            let own = best(&samples)?;
            // One post is better served by a permalink.
            (matches(&own, &samples) >= matches(&usual, &samples) + 2).then(|| (folder.to_owned(), own))
        };
        Self { exceptions: by_folder.into_iter().filter_map(exception).collect(), usual }
    }
}

impl Patterns {
    pub fn of(samples: &[Sample]) -> Self {
        let has_folder_urls =
            samples.iter().filter(|(_, path)| path.ends_with("/index.html")).count() * 2 > samples.len();
        let otherwise = if has_folder_urls { "<data_id>/" } else { "<data_id>.html" };
        let (dated, undated): (Vec<_>, Vec<_>) = samples.iter().partition(|(fields, _)| fields.date.is_some());
        Self { dated: Choice::of(&dated, otherwise), undated: Choice::of(&undated, otherwise) }
    }

    /// From its language's root.
    pub fn path_of(&self, fields: Fields) -> Option<OutputPath> {
        let choice = if fields.date.is_some() { &self.dated } else { &self.undated };
        fields.fill(choice.exceptions.get(fields.top_folder()).unwrap_or(&choice.usual))
    }
}
