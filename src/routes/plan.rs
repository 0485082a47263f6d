//! Who gets each output path.

use std::sync::Arc;

use globset::GlobSet;
use parking_lot::Mutex;
use rayon::prelude::*;

use super::job::Claim;
use super::{Function, Job};
use crate::content::{Atlas, OutputPath, RouteId, Site, folded};
use crate::diagnostic::{Diagnostic, Faults, Result};
use crate::digest::{Digest, HashMap, HashSet};
use crate::ledger::Trace;
use crate::limits;

pub struct Plan {
    /// In path order.
    pub jobs: Vec<Job>,
    filters: Vec<(GlobSet, Function)>,
    /// What the script itself read and did.
    pub trace: Trace,
}

impl Plan {
    /// The functions that a finished page goes through: its route's, then the site's.
    pub fn filters_for<'a>(&'a self, job: &'a Job) -> Vec<&'a Function> {
        let matching =
            self.filters.iter().filter(|(glob, _)| glob.is_match(&**job.path())).map(|(_, function)| function);
        job.route.filters.iter().chain(matching).collect()
    }

    pub fn job_at(&self, path: &str) -> Option<&Job> {
        self.jobs.binary_search_by(|job| (**job.path()).cmp(path)).ok().map(|index| &self.jobs[index])
    }

    /// Fails if a job that arose while rendering wants a path that is taken.
    pub fn check_room(&self, site: &Site, extra: &[Job]) -> Result<(), Faults> {
        if extra.is_empty() {
            return Ok(());
        }
        let mut draft = Draft::default();
        for job in self.jobs.iter().chain(extra) {
            draft.claim(site, job.clone(), |_| Claim::Alone);
        }
        draft.part_files_from_folders(site, |_| Claim::Alone);
        Faults::check(draft.faults)
    }
}

/// The plan while the script adds to it.
#[derive(Default)]
pub struct Planner(Mutex<Draft>);

#[derive(Default)]
struct Draft {
    /// In the order of their routes; none where a job has lost its path.
    jobs: Vec<Option<Job>>,
    /// By folded path.
    holders: HashMap<Digest, usize>,
    filters: Vec<(GlobSet, Function)>,
    routes: u32,
    faults: Vec<Diagnostic>,
}

fn collision(site: &Site, first: &Job, second: &Job) -> Diagnostic {
    let (a, b) = (first.path(), second.path());
    let what = match () {
        () if a == b => format!("two outputs want the path {a}"),
        () if a.folded() == b.folded() => format!("the outputs {a} and {b} differ only in letter case"),
        () => format!("the outputs {a} and {b} need one name to be both a file and a folder"),
    };
    let fault = Diagnostic::new(what)
        .note(format!("one is {}", first.describe(site)))
        .note(format!("the other is {}", second.describe(site)));
    let fault = fault.help("change one of the paths, or give a route `fallback: true` or `replace: true`");
    second.route.place.iter().chain(&first.route.place).take(1).cloned().fold(fault, Diagnostic::at)
}

impl Draft {
    /// Whether the job got its path.
    fn claim(&mut self, site: &Site, job: Job, claim_of: impl Fn(&Job) -> Claim) -> bool {
        let key = job.path().folded();
        if let Some(slot) = self.holders.get(&key).map(|&index| &mut self.jobs[index])
            && let Some(holder) = slot
        {
            match (claim_of(holder), claim_of(&job)) {
                (_, Claim::Fallback) => return false,
                (Claim::Fallback, _) | (_, Claim::Replace) => *slot = None,
                _ => {
                    self.faults.push(collision(site, holder, &job));
                    return false;
                }
            }
        }
        self.holders.insert(key, self.jobs.len());
        self.jobs.push(Some(job));
        true
    }

    fn part_files_from_folders(&mut self, site: &Site, claim_of: impl Fn(&Job) -> Claim) {
        let (mut clear, mut clashes) = (HashSet::default(), Vec::new());
        for (index, job) in self.jobs.iter().enumerate() {
            for folder in job
                .iter()
                .flat_map(|job| job.path().folders())
                .take_while(|folder| !clear.contains(folder))
                .collect::<Vec<_>>()
            {
                if let Some(&file) = self.holders.get(&folded(folder)) {
                    clashes.push((file, index));
                    break;
                }
                clear.insert(folder);
            }
        }
        for (file, inside) in clashes {
            let (Some(a), Some(b)) = (&self.jobs[file], &self.jobs[inside]) else { continue };
            match (claim_of(a), claim_of(b)) {
                (Claim::Fallback, _) => self.jobs[file] = None,
                (_, Claim::Fallback) => self.jobs[inside] = None,
                _ => self.faults.push(collision(site, a, b)),
            }
        }
    }
}

impl Planner {
    pub fn next_route(&self) -> RouteId {
        let mut draft = self.0.lock();
        draft.routes += 1;
        RouteId(draft.routes)
    }

    pub fn add(&self, site: &Site, job: Job) -> Result<()> {
        let (mut draft, placed) = (self.0.lock(), job.placed.clone());
        if draft.jobs.len() + draft.faults.len() >= limits::OUTPUTS {
            return Err(Diagnostic::new(format!("the site passes the limit of {} outputs", limits::OUTPUTS))
                .help("look for a loop that does not end"));
        }
        if draft.claim(site, job, |job| job.route.claim) {
            site.place(&placed);
        }
        Ok(())
    }

    pub fn add_at(
        &self,
        site: &Site,
        path: Result<OutputPath>,
        item: impl Into<crate::content::Value>,
        route: &Arc<super::Route>,
    ) -> Result<()> {
        self.add(site, Job::plain(path?, item.into(), route.clone()))
    }

    pub fn add_filter(&self, glob: GlobSet, function: Function) {
        self.0.lock().filters.push((glob, function));
    }

    pub fn finish(&self, site: &Site, trace: Trace) -> Result<Plan, Faults> {
        let mut draft = std::mem::take(&mut *self.0.lock());
        draft.part_files_from_folders(site, |job| job.route.claim);
        Faults::check(draft.faults)?;
        site.finish_routing(draft.jobs.iter().any(Option::is_none).then(|| {
            let mut atlas = Atlas::default();
            draft.jobs.iter().flatten().for_each(|job| atlas.place(site, &job.placed));
            atlas
        }));
        let mut jobs: Vec<_> = draft.jobs.into_iter().flatten().collect();
        jobs.par_sort_by_cached_key(|job| job.path().clone());
        Ok(Plan { jobs, filters: draft.filters, trace })
    }
}
