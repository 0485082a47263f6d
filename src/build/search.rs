//! Brings each search index up to date, and turns its files into jobs.

use std::sync::Arc;

use rayon::prelude::*;

use super::cache;
use super::options::Options;
use crate::content::{LanguageId, OutputPath, Post, Visibility};
use crate::diagnostic::{Diagnostic, Kind, Result};
use crate::digest::{Digest, HashMap, HashSet};
use crate::ledger::Pack;
use crate::output::Workspace;
use crate::query::{BodyPart, Value, question};
use crate::render::Renderer;
use crate::routes::{Claim, Job, Maker, Route, Search};
use crate::search::{CATALOG_FILE, Entry, FOLDER, FreshTerms, Index, PostNumber, SCRIPT_FILE, Tier};

const FILE: &str = "search";
const PACK: &str = "search-terms";

/// A post of an index, with the job that writes its text.
pub struct IndexedText {
    number: PostNumber,
    tier: Tier,
    pub job: Job,
}

/// The jobs of one route with `search`.
pub struct SearchJobs<'a> {
    renderer: &'a Arc<Renderer>,
    search: &'a Search,
    folder: String,
    fresh: Arc<FreshTerms>,
}

impl<'a> SearchJobs<'a> {
    /// Gets ready to make the files of one language's index.
    pub fn new(renderer: &'a Arc<Renderer>, search: &'a Search) -> Result<Self> {
        let language = renderer.site.content.config.languages.get(search.language)?;
        Ok(Self { renderer, search, folder: [&language.folder, FOLDER].concat(), fresh: Arc::default() })
    }

    fn job(&self, file: &str, item: Value, route: Arc<Route>) -> Result<Job> {
        Ok(Job::in_language(self.search.language, OutputPath::parse(&[&self.folder, file].concat())?, item, route))
    }

    fn single(&self, file: &str, maker: Maker) -> Result<Job> {
        self.job(file, Value::None, Route::implicit(maker, Claim::Alone))
    }

    /// Fails if one of the site's other outputs is in the index's folder, or has its name.
    pub fn check_room<'j>(&self, mut others: impl Iterator<Item = &'j Job>) -> Result<()> {
        let name = self.folder.trim_end_matches('/');
        let is_in_the_way = |job: &&Job| {
            let parts = job.path().split_at_checked(name.len());
            parts.is_some_and(|(start, rest)| {
                start.eq_ignore_ascii_case(name) && matches!(rest.get(..1), None | Some("/"))
            })
        };
        let Some(other) = others.find(is_in_the_way) else { return Ok(()) };
        let fault =
            Diagnostic::new(format!("the output {} is in the way of the search index, {}", other.path(), self.folder))
                .note(format!("it is {}", other.describe(&self.renderer.site.content)))
                .help("give it another path");
        Err(fault.maybe_at(self.search.route.place.clone()))
    }

    /// Those that can be found, in the usual order.
    fn posts(&self) -> Vec<&Post> {
        let site = &self.renderer.site;
        let reader = self.renderer.reader();
        let tree = &site.content.tree;
        let is_found = |post: &&Post| {
            post.visibility == Visibility::default()
                && !post.declines_search()
                && site.routing.read(&reader, |placements| placements.post(post.id()).is_some())
        };
        let listed: HashSet<_> = self.search.posts.iter().copied().collect();
        tree.posts().iter().filter(|post| listed.contains(&post.id())).filter(is_found).collect()
    }

    /// Renders the bodies that the index is sure to need, which goes faster in a row than between pages. A fault is
    /// met again by whatever reads that body.
    pub fn render_bodies(&self) {
        let render = |post: &Post| {
            let summary = question::Body(post.id(), BodyPart::Summary);
            self.renderer.site.unrecorded(&self.renderer.reader(), |reader| reader.ask(summary)).map(drop)
        };
        let mut posts = self.posts();
        posts.par_sort_unstable_by_key(|post| &post.path);
        let _ = posts.into_par_iter().try_for_each(render);
    }

    /// A job for the text of each post that can be found, in the order of their numbers.
    pub fn texts(&self) -> Result<Vec<IndexedText>> {
        let posts = self.posts();
        let dated = posts.partition_point(|post| post.date.is_some());

        let route = Route::implicit(Maker::SearchText(self.fresh.clone()), Claim::Alone);
        let mut taken = HashSet::default();
        let mut texts = Vec::with_capacity(posts.len());
        // Of two posts that want one number, the older keeps it.
        for (position, post) in posts.iter().enumerate().rev() {
            let number = PostNumber::choose(post.id().0, |number| taken.insert(number));
            let job = self.job(&number.file(), post.id().into(), route.clone())?;
            texts.push(IndexedText { number, tier: Tier::of(position, dated), job });
        }
        texts.sort_unstable_by_key(|text| text.number);
        Ok(texts)
    }

    /// All the files but the texts, whose files have these `digests`.
    pub fn index_files(
        &self,
        texts: &[IndexedText],
        digests: impl Iterator<Item = Digest>,
        indexes: &mut Indexes,
    ) -> Result<Vec<Job>> {
        let entry = |(text, digest): (&IndexedText, Digest)| Entry { number: text.number, tier: text.tier, digest };
        let entries: Vec<_> = texts.iter().zip(digests).map(entry).collect();
        let mut index = indexes.earlier.remove(&self.search.language).unwrap_or_default();
        if !index.is_of(&entries) {
            let terms = |at: usize| match self.fresh.take(texts[at].job.path().digest()) {
                Some(terms) => Ok(terms),
                None => Ok(self.renderer.search_document(&texts[at].job)?.terms()),
            };
            index = index.updated(&entries, &terms, &indexes.pack)?;
            indexes.has_news = true;
        }
        let catalog = index.catalog();
        let mut jobs = vec![
            self.single(SCRIPT_FILE, Maker::SearchScript)?,
            self.single(CATALOG_FILE, Maker::Prepared(Digest::of(&catalog), Box::new(move || Ok(catalog.clone()))))?,
        ];
        for (file, shard) in index.shards() {
            let pack = indexes.pack.clone();
            let shard = shard.clone();
            jobs.push(self.single(&file, Maker::Prepared(shard.digest(), Box::new(move || shard.to_script(&pack))))?);
        }
        indexes.current.insert(self.search.language, index);
        Ok(jobs)
    }
}

/// The indexes between builds. Only a site with search has these files.
pub struct Indexes {
    earlier: HashMap<LanguageId, Index>,
    current: HashMap<LanguageId, Index>,
    pack: Arc<Pack>,
    has_news: bool,
}

impl Indexes {
    /// The indexes as the last build left them, or none with `--all`.
    pub fn load(workspace: &Workspace, options: &Options) -> Result<Self> {
        let stored = if options.all { None } else { cache::read(workspace, FILE, Digest::ABSENT) };
        let mut earlier: HashMap<LanguageId, Index> = stored.unwrap_or_default().0;
        let kept = earlier.values_mut().flat_map(Index::packed).map(|packed| *packed);
        let pack = Arc::new(Pack::open(&workspace.path(PACK), kept)?.sparing_file(options.spares_cache));
        Ok(Self { earlier, current: HashMap::default(), pack, has_news: false })
    }

    /// A damaged pack fails like a race, so the build starts again, and then from nothing.
    pub fn forget_if_damaged(workspace: &Workspace, faults: &[Diagnostic]) {
        if faults.iter().any(|fault| fault.kind() == Kind::Raced) {
            let _ = std::fs::remove_file(workspace.path(FILE));
        }
    }

    /// Writes the indexes for the next build, if any has changed.
    pub fn save(&mut self, workspace: &Workspace) -> Result<()> {
        if !self.has_news {
            return Ok(());
        }
        self.pack.save(self.current.values_mut().flat_map(Index::packed).collect())?;
        cache::write(workspace, FILE, Digest::ABSENT, &self.current)
    }
}
