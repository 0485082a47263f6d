//! Who gets each output path.

use std::sync::Arc;

use parking_lot::Mutex;
use rayon::prelude::*;

use super::job::{Claim, Job};
use super::plan::{Plan, Search, SiteFilter};
use crate::content::{Content, OutputPath, folded};
use crate::diagnostic::{Diagnostic, Faults, Result};
use crate::digest::{Digest, HashMap, HashSet};
use crate::limits;
use crate::query::{Effects, Placements, RouteId, Site};

const DISPLACED_SEARCH: &str = "search-index.html";

/// The plan while the script adds to it.
pub struct Planner {
    pub site: Arc<Site>,
    draft: Mutex<Draft>,
}

#[derive(Default)]
struct Draft {
    /// In the order of their routes; none where a job has lost its path.
    jobs: Vec<Option<Job>>,
    /// By folded path.
    holders: HashMap<Digest, usize>,
    filters: Vec<SiteFilter>,
    searches: Vec<Search>,
    routes: u32,
    has_moved_a_search: bool,
    faults: Vec<Diagnostic>,
}

fn collision(content: &Content, first: &Job, second: &Job) -> Diagnostic {
    let a = first.path();
    let b = second.path();
    let what = if a == b {
        format!("two outputs want the path {a}")
    } else if a.folded() == b.folded() {
        format!("the outputs {a} and {b} differ only in letter case")
    } else {
        format!("the outputs {a} and {b} need one name to be both a file and a folder")
    };
    let fault = Diagnostic::new(what)
        .note(format!("one is {}", first.describe(content)))
        .note(format!("the other is {}", second.describe(content)));
    let has_permalink =
        |job: &Job| job.item().as_post().and_then(|id| content.tree.post(id)?.permalink.as_ref()).is_some();
    let by_header = [first, second]
        .into_iter()
        .any(has_permalink)
        .then_some("change the `permalink` in the header, or remove the other post");
    let fault = fault
        .maybe_help(by_header.map(str::to_owned))
        .help("change one of the paths, or give a route `fallback: true` or `replace: true`");
    fault.maybe_at(second.route.place.clone().or_else(|| first.route.place.clone()))
}

/// In the order of the paths. Most comparisons then need not fetch those from memory.
fn first_bytes(path: &str) -> u128 {
    u128::from_be_bytes(std::array::from_fn(|at| path.as_bytes().get(at).copied().unwrap_or(0)))
}

impl Draft {
    /// Whether the job got its path.
    fn claim(&mut self, content: &Content, job: Job, claim_of: impl Fn(&Job) -> Claim) -> bool {
        let key = job.path().folded();
        if let Some(slot) = self.holders.get(&key).map(|&index| &mut self.jobs[index])
            && let Some(holder) = slot
        {
            match (claim_of(holder), claim_of(&job)) {
                (_, Claim::Fallback) => return false,
                // Aliases and the files of posts come after the routes that are to replace them.
                (Claim::Replace, Claim::Alone) if job.route.place.is_none() => return false,
                (Claim::Fallback, _) | (_, Claim::Replace) => *slot = None,
                _ => {
                    self.faults.push(collision(content, holder, &job));
                    return false;
                }
            }
        }
        self.holders.insert(key, self.jobs.len());
        self.jobs.push(Some(job));
        true
    }

    /// A search box needs its page. If a post has taken that path, the page goes beside the index's folder.
    fn move_displaced_searches(&mut self, content: &Content) -> Result<()> {
        for position in 0..self.searches.len() {
            let search = &mut self.searches[position];
            let holder = self.holders.get(&search.page.folded()).and_then(|&index| self.jobs[index].as_ref());
            if holder.is_some_and(|job| job.item().as_post().is_some() && !Arc::ptr_eq(&job.route, &search.route)) {
                search.page =
                    content.config.languages.get(search.language)?.place(OutputPath::parse(DISPLACED_SEARCH)?)?;
                let job =
                    Job::in_language(search.language, search.page.clone(), search.item.clone(), search.route.clone());
                self.has_moved_a_search = true;
                self.claim(content, job, |_| Claim::Alone);
            }
        }
        Ok(())
    }

    fn resolve_clashes_with_folders(&mut self, content: &Content, claim_of: impl Fn(&Job) -> Claim) {
        let mut clear = HashSet::default();
        let mut clashes = Vec::new();
        for (index, job) in self.jobs.iter().enumerate() {
            let unknown =
                || job.iter().flat_map(|job| job.path().folders()).take_while(|folder| !clear.contains(folder));
            match unknown().find_map(|folder| self.holders.get(&folded(folder))) {
                Some(&file) => clashes.push((file, index)),
                None => clear.extend(Vec::from_iter(unknown())),
            }
        }
        for (file, inside) in clashes {
            let (Some(a), Some(b)) = (&self.jobs[file], &self.jobs[inside]) else { continue };
            match (claim_of(a), claim_of(b)) {
                (Claim::Fallback, _) => self.jobs[file] = None,
                (_, Claim::Fallback) => self.jobs[inside] = None,
                _ => self.faults.push(collision(content, a, b)),
            }
        }
    }
}

impl Planner {
    /// Starts with no job.
    pub fn new(site: Arc<Site>) -> Self {
        let posts = site.content.tree.posts().len();
        let mut draft = Draft::default();
        draft.jobs.reserve(posts + posts / 4);
        draft.holders.reserve(posts + posts / 4);
        Self { site, draft: draft.into() }
    }

    /// The number for a route that is being added.
    pub fn next_route(&self) -> RouteId {
        let mut draft = self.draft.lock();
        draft.routes += 1;
        RouteId(draft.routes)
    }

    /// Takes a job, unless another has a better claim to its path. A clash is reported by `finish`.
    pub fn add(&self, job: Job) -> Result<()> {
        let mut draft = self.draft.lock();
        if draft.jobs.len() + draft.faults.len() >= limits::OUTPUTS {
            return Err(Diagnostic::new(format!("the site passes the limit of {} outputs", limits::OUTPUTS))
                .help("look for a loop that does not end"));
        }
        let placed = job.placed.clone();
        if draft.claim(&self.site.content, job, |job| job.route.claim) {
            self.site.routing.place(&placed);
        }
        Ok(())
    }

    /// Takes a function from `site.filter`, to run after those that were added before.
    pub fn add_filter(&self, filter: SiteFilter) {
        self.draft.lock().filters.push(filter);
    }

    /// Takes a language's search. It fails if that language has one already.
    pub fn add_search(&self, search: Search) -> Result<()> {
        let searches = &mut self.draft.lock().searches;
        if let Some(first) = searches.iter().find(|first| first.language == search.language) {
            return Err(Diagnostic::new(format!("there is a search already, at {}", first.page))
                .help("a language has one index: give one route both lists, joined with +"));
        }
        self.site.routing.place_search(search.language, search.page.clone());
        searches.push(search);
        Ok(())
    }

    /// Ends the routing, and gives the plan or every clash between outputs.
    pub fn finish(&self, effects: Effects) -> Result<Plan, Faults> {
        let mut draft = std::mem::take(&mut *self.draft.lock());
        draft.move_displaced_searches(&self.site.content)?;
        draft.resolve_clashes_with_folders(&self.site.content, |job| job.route.claim);
        Faults::check(draft.faults)?;
        let has_lost_paths = draft.has_moved_a_search || draft.jobs.iter().any(Option::is_none);
        let mut jobs: Vec<_> = draft.jobs.into_iter().flatten().collect();
        self.site.routing.finish(has_lost_paths.then(|| {
            let mut placements = Placements::default();
            jobs.iter().for_each(|job| placements.place(&job.placed));
            draft.searches.iter().for_each(|search| placements.place_search(search.language, search.page.clone()));
            placements
        }));
        jobs.par_sort_by_cached_key(|job| (first_bytes(job.path()), job.path().clone()));
        Ok(Plan { jobs, filters: draft.filters, searches: draft.searches, effects })
    }
}

/// Fails if a job that arose while rendering wants a path that is taken.
pub fn check_room(content: &Content, plan: &Plan, extra: &[Job]) -> Result<(), Faults> {
    let mut draft = Draft::default();
    for job in plan.jobs.iter().chain(extra) {
        draft.claim(content, job.clone(), |_| Claim::Alone);
    }
    draft.resolve_clashes_with_folders(content, |_| Claim::Alone);
    Faults::check(draft.faults)
}
