//! The few `url_pattern`s that give most posts the URL that they had.

use std::collections::BTreeMap;

use indexmap::{IndexMap, IndexSet};

use crate::content::OutputPath;
use crate::formats::{Date, DatePart};
use crate::import::old_pattern::{DATA_ID, FOLDERS, OldPattern, SLUG, split_ending, without_empty_names};

/// What a pattern can name of a post.
#[derive(Clone, Copy)]
pub struct Fields<'a> {
    pub folder: &'a str,
    pub slug: &'a str,
    pub date: Option<Date>,
}

/// One post's fields with its old path, to test patterns on.
#[derive(Clone, Copy)]
pub struct Sample<'a> {
    pub fields: Fields<'a>,
    /// The post's old output path, from its language's root.
    pub path: &'a str,
    pub pattern: Option<&'a OldPattern>,
}

/// The patterns for the posts with a date, or for those without.
pub struct Choice {
    pub usual: String,
    /// By top folder.
    pub exceptions: BTreeMap<String, String>,
}

/// The patterns for all the posts.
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

    /// Leaves `<slug>` in its place.
    fn fill_all_but_slug(&self, pattern: &str) -> String {
        let mut path = pattern.to_owned();
        for (number, name) in DATE_FIELDS.iter().filter_map(|(part, name)| Some((self.date?.part(*part), name))) {
            path = path.replace(&format!("<{name}>"), &number.to_string());
            path = path.replace(&format!("<{name}:02>"), &format!("{number:02}"));
        }
        path.replace(DATA_ID, &format!("{FOLDERS}/{SLUG}")).replace(FOLDERS, self.folder)
    }

    /// None where a route would make something else of it.
    fn fill(&self, pattern: &str) -> Option<OutputPath> {
        let path = self.fill_all_but_slug(pattern).replace(SLUG, self.slug);
        OutputPath::parse(&path).ok().filter(|_| self.slug != "index" && !path.contains(['<', '>', '{', '}']))
    }

    /// What stands in `path` where the pattern has the slug.
    pub fn slug_in<'p>(&self, path: &'p str, pattern: &OldPattern) -> Option<&'p str> {
        let filled = without_empty_names(&self.fill_all_but_slug(pattern.translated.as_ref()?));
        let (before, after) = filled.split_once(SLUG)?;
        let slug = split_ending(path).0.strip_prefix(before)?.strip_suffix(after)?;
        (!slug.is_empty() && !slug.contains('/')).then_some(slug)
    }

    /// The patterns that may have given a path with this `start`, the plainest first.
    fn guesses(&self, start: &str) -> Vec<String> {
        let Some(head) = start.strip_suffix(self.slug) else { return Vec::new() };
        let folder = if self.folder.is_empty() { String::new() } else { format!("{}/", self.folder) };
        let mut places = head.match_indices(&folder).map(|(at, _)| at).filter(|_| !folder.is_empty());
        let place = places.find(|&at| at == 0 || head[..at].ends_with('/'));
        let mut guesses = Vec::new();
        for width in [":02", ""] {
            let dated = |head: &str| self.with_date_fields(head, width);
            guesses.extend(head.strip_suffix(&folder).map(|head| dated(head) + DATA_ID));
            guesses.extend(
                place.map(|at| format!("{}{FOLDERS}/{}{SLUG}", &head[..at], dated(&head[at + folder.len()..]))),
            );
            guesses.push(dated(head) + SLUG);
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

impl Sample<'_> {
    fn fits(&self, pattern: &str) -> bool {
        self.fields.fill(pattern).is_some_and(|filled| *filled == *self.path)
    }

    /// Whether its URL tells nothing of those in other folders.
    fn speaks_only_for_its_folder(&self) -> bool {
        !self.fields.folder.is_empty() && self.pattern.is_some_and(|pattern| pattern.is_for_one_folder)
    }

    /// A known pattern is never guessed at, since a guess could take this post's category or month for fixed text.
    fn candidates(&self) -> IndexSet<String> {
        let (start, ending) = split_ending(self.path);
        let starts = match self.pattern {
            Some(pattern) => Vec::from_iter(pattern.translated.clone()),
            None => self.fields.guesses(start),
        };
        starts
            .into_iter()
            .map(|start| start + ending)
            .filter(|pattern| !ending.is_empty() && self.fits(pattern))
            .collect()
    }
}

fn matches(pattern: &str, samples: &[Sample]) -> usize {
    samples.iter().filter(|sample| sample.fits(pattern)).count()
}

fn best(samples: &[Sample]) -> Option<String> {
    const MOST_TRIED: usize = 12;
    let mut votes = IndexMap::<String, usize>::new();
    for pattern in samples.iter().flat_map(Sample::candidates) {
        *votes.entry(pattern).or_default() += 1;
    }
    votes.sort_by(|_, a, _, b| b.cmp(a));
    // Of those that are as good, this gives the first.
    votes.into_keys().take(MOST_TRIED).min_by_key(|pattern| std::cmp::Reverse(matches(pattern, samples)))
}

impl Choice {
    fn of(samples: &[Sample], otherwise: &str) -> Self {
        let general: Vec<_> = samples.iter().filter(|sample| !sample.speaks_only_for_its_folder()).copied().collect();
        let usual = best(&general).unwrap_or_else(|| otherwise.to_owned());
        let mut by_folder = BTreeMap::<&str, Vec<Sample>>::new();
        for sample in samples.iter().filter(|sample| !sample.fields.folder.is_empty()) {
            by_folder.entry(sample.fields.top_folder()).or_default().push(*sample);
        }
        let exception = |(folder, samples): (&str, Vec<Sample>)| {
            let own = best(&samples)?;
            // One post is better served by a permalink, unless later ones are to follow it.
            let least_gain = if samples.iter().any(Sample::speaks_only_for_its_folder) { 1 } else { 2 };
            (matches(&own, &samples) >= matches(&usual, &samples) + least_gain).then(|| (folder.to_owned(), own))
        };
        Self { exceptions: by_folder.into_iter().filter_map(exception).collect(), usual }
    }
}

impl Patterns {
    /// Chooses the patterns that keep the most old paths.
    pub fn of(samples: &[Sample]) -> Self {
        let has_folder_urls =
            samples.iter().filter(|sample| sample.path.ends_with("/index.html")).count() * 2 > samples.len();
        let otherwise = if has_folder_urls { "<data_id>/" } else { "<data_id>.html" };
        let (dated, undated): (Vec<_>, Vec<_>) = samples.iter().partition(|sample| sample.fields.date.is_some());
        Self { dated: Choice::of(&dated, otherwise), undated: Choice::of(&undated, otherwise) }
    }

    /// The path that the patterns give a post, from its language's root.
    pub fn path_of(&self, fields: Fields) -> Option<OutputPath> {
        let choice = if fields.date.is_some() { &self.dated } else { &self.undated };
        fields.fill(choice.exceptions.get(fields.top_folder()).unwrap_or(&choice.usual))
    }
}
