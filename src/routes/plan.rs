//! What the routes came to.

use globset::GlobSet;

use super::job::Job;
use crate::query::Effects;
use crate::script::Function;

pub struct Plan {
    /// In path order.
    pub jobs: Vec<Job>,
    pub(super) filters: Vec<(GlobSet, Function)>,
    /// What the scripts did besides.
    pub effects: Effects,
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
}
