//! What the routes came to.

use std::sync::Arc;

use globset::GlobSet;

use super::job::{Job, Maker, Route};
use crate::content::{LanguageId, OutputPath, PostId};

use crate::query::{Effects, Value};
use crate::script::Function;

/// A function from `site.filter`, and which outputs of one language go through it.
pub struct SiteFilter {
    pub glob: GlobSet,
    pub function: Function,
    pub language: LanguageId,
    /// That language's, which the glob may leave out.
    pub folder: String,
}

impl SiteFilter {
    fn is_for(&self, job: &Job) -> bool {
        let path: &str = job.path();
        let inner = path.strip_prefix(&self.folder).filter(|inner| inner.len() < path.len());
        job.language() == self.language && [path].into_iter().chain(inner).any(|path| self.glob.is_match(path))
    }
}

/// What a route with `search` asked for. The files of its index are no jobs yet: they follow from the posts' text.
pub struct Search {
    pub language: LanguageId,
    pub page: OutputPath,
    pub posts: Arc<[PostId]>,
    pub route: Arc<Route>,
    /// That of its page.
    pub(super) item: Value,
}

/// Every output that the routes asked for.
pub struct Plan {
    /// In path order.
    pub jobs: Vec<Job>,
    pub(super) filters: Vec<SiteFilter>,
    pub searches: Vec<Search>,
    /// What the scripts did besides.
    pub effects: Effects,
}

impl Plan {
    /// The functions that a finished page goes through: its route's, then the site's. A search index has none.
    pub fn filters_for<'a>(&'a self, job: &'a Job) -> Vec<&'a Function> {
        if matches!(job.route.maker, Maker::SearchText(_) | Maker::SearchScript | Maker::Prepared(..)) {
            return Vec::new();
        }
        let matching = self.filters.iter().filter(|filter| filter.is_for(job)).map(|filter| &filter.function);
        job.route.filters.iter().chain(matching).collect()
    }

    /// The job for exactly this output path, if there is one.
    pub fn job_at(&self, path: &str) -> Option<&Job> {
        self.jobs.binary_search_by(|job| (**job.path()).cmp(path)).ok().map(|index| &self.jobs[index])
    }
}
