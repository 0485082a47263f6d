//! Reads `data/` into posts and categories.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use indexmap::IndexMap;
use jiff::Timestamp;
use rayon::prelude::*;

use super::category::Category;
use super::config::{Config, POST_EXTENSIONS};
use super::head::{Head, HeaderCache, head_key};
use super::ids::{CategoryId, LanguageId, PostId};
use super::language_slips::language_slips;
use super::locate::{data_id_of, is_hidden, locate, skipped, stray};
use super::meta::is_meta_file;
use super::post::{DATA_DIR, Location, Post};
use super::reading::read_posts;
use super::shown::Shown;
use super::versions::Versions;
use crate::diagnostic::{Diagnostic, Faults, did_you_mean};
use crate::digest::{Digest, HashMap, HashSet};
use crate::formats::DataMap;
use crate::locale::Collation;
use crate::source::{Source, SourceFile, folders_above, parent};

#[derive(Default)]
pub struct Tree {
    /// Newest first, then by slug, undated last.
    posts: Vec<Post>,
    ranks: HashMap<PostId, u32>,
    /// By the digest of a path.
    post_files: HashMap<Digest, PostId>,
    /// Each folder is there in every language.
    categories: IndexMap<CategoryId, Category, foldhash::fast::FixedState>,
    versions: Versions,
    /// Each folder that is a post, with the version whose place its files share; none for one that is left out.
    pub post_folders: BTreeMap<String, Option<PostId>>,
    /// The headers of the drafts and future posts that are left out.
    pub draft_headers: Vec<Arc<DataMap>>,
    /// The date of each post that is held back.
    pub held_back: Vec<Timestamp>,
    pub warnings: Vec<Diagnostic>,
}

impl Tree {
    /// Adds to `headers` those that it had to parse.
    pub fn load(source: &Source, config: &Config, shown: Shown, headers: &mut HeaderCache) -> Result<Self, Faults> {
        let mut tree = Self::default();
        let mut faults = Vec::new();
        let (found, others) = locate(source, config);
        tree.add_category(source, config, "", &mut faults);
        for file in source.under(DATA_DIR) {
            if is_meta_file(&file.path, config) && !is_hidden(parent(&file.path)) {
                tree.add_category(source, config, data_id_of(parent(&file.path)), &mut faults);
            }
        }
        for neighbours in found.chunk_by(|(_, a), (_, b)| a.category_path == b.category_path) {
            tree.add_category(source, config, neighbours[0].1.category_path, &mut faults);
        }

        let home_of = |at: &Location, language| &tree.categories[&CategoryId::named(language, at.category_path)];
        let mut read = read_posts(source, config, &found, home_of, faults, headers)?;

        let folders = read.posts.iter().filter_map(|post| post.folder.clone()).chain(read.closed_folders);
        tree.post_folders = folders.map(|folder| (folder, None)).collect();
        tree.warnings = others
            .into_iter()
            .filter(|file| tree.folder_around(&file.path).is_none())
            .filter_map(|file| stray(source, file))
            .collect();
        tree.warnings.extend(skipped(source, config));
        tree.warnings.append(&mut read.warnings);
        tree.posts = read.posts;
        let shown = shown.for_site(config);
        tree.warnings.extend(language_slips(config, &tree.posts, shown));
        tree.leave_out(shown);
        tree.posts.par_sort_by_cached_key(|post| {
            (Reverse(post.date.map(|date| date.moment())), post.order_key(config), post.data_id.clone())
        });
        tree.list_posts()?;
        if config.languages.are_several() {
            tree.versions = Versions::new(&tree.posts);
        }
        tree.open_post_folders(config);
        tree.list_categories(config);
        Ok(tree)
    }

    /// What `load` would give now, if only the bodies of posts have changed. `edited` has their files as they were.
    pub fn with_new_bodies(
        mut self,
        source: &Source,
        config: &Config,
        edited: &[SourceFile],
        shown: Shown,
        headers: &mut HeaderCache,
    ) -> Option<Self> {
        let shown = shown.for_site(config);
        let is_due = |moment: &Timestamp| shown.until.is_none_or(|until| *moment <= until);
        if self.held_back.iter().any(is_due) || self.posts.first().is_some_and(|newest| shown.is_too_early_for(newest))
        {
            return None;
        }
        for earlier in edited {
            let rank = self.rank(self.post_in(&earlier.path)?)?;
            let file = source.file(&earlier.path)?;
            let head = Head::of(file, &source.text(file).ok()?).ok()?;
            if !head.differs_only_in_body(headers.get(&head_key(source, earlier.known_digest()?))?) {
                return None;
            }
            self.posts[rank].body_digest = head.body_digest;
            headers.insert(head_key(source, file.known_digest()?), head);
        }
        Some(self)
    }

    fn leave_out(&mut self, shown: Shown) {
        if !shown.drafts {
            self.draft_headers = self.posts.extract_if(.., |post| post.is_draft).map(|post| post.meta).collect();
        }
        for post in self.posts.extract_if(.., |post| shown.is_too_early_for(post)) {
            self.held_back.extend(post.date.map(|date| date.moment()));
            self.draft_headers.push(post.meta);
        }
    }

    /// Makes the category, and those above it, on first mention.
    fn add_category(&mut self, source: &Source, config: &Config, data_id: &str, faults: &mut Vec<Diagnostic>) {
        if self.categories.contains_key(&CategoryId::named(LanguageId::DEFAULT, data_id)) {
            return;
        }
        let above = (!data_id.is_empty()).then(|| parent(data_id));
        if let Some(above) = above {
            self.add_category(source, config, above, faults);
        }
        for language in config.languages.all() {
            let above = above.map(|above| &self.categories[&CategoryId::named(language.id, above)]);
            let category = Category::new(source, config, language, data_id, above, faults);
            self.categories.insert(category.id(), category);
        }
    }

    fn open_post_folders(&mut self, config: &Config) {
        for language in config.languages.all() {
            for post in self.posts.iter().filter(|post| post.language == language.id) {
                if let Some(owner) = post.folder.as_ref().and_then(|folder| self.post_folders.get_mut(folder)) {
                    owner.get_or_insert(post.id());
                }
            }
        }
    }

    fn list_posts(&mut self) -> Result<(), Faults> {
        let mut faults = Vec::new();
        self.ranks.reserve(self.posts.len());
        self.post_files.reserve(self.posts.len());
        for (rank, post) in self.posts.iter().enumerate() {
            let id = post.id();
            if let Some(twin) = self.ranks.insert(id, rank as u32) {
                faults.push(same_slug(&self.posts[twin as usize], post));
            }
            self.post_files.insert(post.path.digest(), id);
            let home = &mut self.categories[&post.category];
            if post.is_introduction {
                home.introduce(post);
                continue;
            } else if !post.is_index() {
                home.posts.push(id);
            } else {
                home.index.get_or_insert(id);
                if let Some(above) = home.parent {
                    self.categories[&above].posts.push(id);
                }
            }
            let mut above = Some(post.category);
            while let Some(category) = above.map(|id| &mut self.categories[&id]) {
                category.all_posts.push(id);
                above = category.parent;
            }
        }
        Faults::check(faults)
    }

    /// A folder of nothing but drafts, or of posts in other languages, can be looked up but is not listed.
    fn list_categories(&mut self, config: &Config) {
        let languages = config.languages.all();
        let has_no_posts = |data_id: &str| {
            languages.iter().all(|other| self.categories[&CategoryId::named(other.id, data_id)].all_posts.is_empty())
        };
        let is_listed = |category: &&Category| {
            let is_described = !category.meta.is_empty() && has_no_posts(&category.data_id);
            !category.all_posts.is_empty() || category.introduction.is_some() || is_described
        };
        let own = self.categories.values().filter(is_listed);
        let with_those_above: HashSet<_> = own.flat_map(|category| self.lineage(category.id())).collect();
        let mut pairs = Vec::new();
        for language in languages {
            let is_wanted = |it: &&Category| it.language == language.id && with_those_above.contains(&it.id());
            let mut listed: Vec<_> = self.categories.values().filter(is_wanted).collect();
            let collation = Collation::of(&language.code);
            listed.sort_by(|a, b| collation.compare(&a.data_id, &b.data_id));
            pairs.extend(listed.into_iter().filter_map(|category| Some((category.parent?, category.id()))));
        }
        for (above, id) in pairs {
            self.categories[&above].subs.push(id);
            self.categories[&id].is_listed = true;
        }
    }

    /// The post itself, or its translation.
    pub fn version<'a>(&'a self, post: &'a Post, language: LanguageId) -> Option<&'a Post> {
        if post.language == language { Some(post) } else { self.post(self.versions.in_language(post.id(), language)?) }
    }

    pub fn posts(&self) -> &[Post] {
        &self.posts
    }

    /// Without those that only describe a folder.
    pub fn listed_posts(&self) -> impl Iterator<Item = &Post> {
        self.posts.iter().filter(|post| !post.is_introduction)
    }

    /// Its position in `posts`. An id from an earlier build may name no post now.
    pub fn rank(&self, id: PostId) -> Option<usize> {
        self.ranks.get(&id).map(|&rank| rank as usize)
    }

    pub fn post(&self, id: PostId) -> Option<&Post> {
        self.rank(id).map(|rank| &self.posts[rank])
    }

    pub fn category(&self, id: CategoryId) -> Option<&Category> {
        self.categories.get(&id)
    }

    /// The post whose file has this path under `_src`.
    pub fn post_in(&self, path: &str) -> Option<PostId> {
        self.post_files.get(&Digest::of(path)).copied()
    }

    /// By its data id in the default language, or by its path in `data/` with or without the extension.
    pub(super) fn post_at(&self, path: &str) -> Option<&Post> {
        self.post(PostId::named(LanguageId::DEFAULT, path)).or_else(|| {
            let in_data = [DATA_DIR, path].concat();
            let by_folder = || *self.post_folders.get(&in_data)?;
            let by_stem = || POST_EXTENSIONS.iter().find_map(|end| self.post_in(&format!("{in_data}.{end}")));
            self.post(self.post_in(&in_data).or_else(by_folder).or_else(by_stem)?)
        })
    }

    /// The post folder that holds `path`, with its post unless that is a draft.
    pub fn folder_around<'a>(&self, path: &'a str) -> Option<(&'a str, Option<PostId>)> {
        folders_above(path).rev().find_map(|folder| Some((folder, *self.post_folders.get(folder)?)))
    }

    /// From the root down to `id` itself.
    pub fn lineage(&self, id: CategoryId) -> Vec<CategoryId> {
        let mut chain: Vec<_> = std::iter::successors(Some(id), |&id| self.category(id)?.parent).collect();
        chain.reverse();
        chain
    }

    /// The way out of a mistyped data id, if any is near it.
    pub fn near_names(&self, sought: &str) -> Option<String> {
        let posts = self.posts.iter().map(|post| &*post.data_id);
        let categories = self.categories.values().map(|category| &*category.data_id);
        did_you_mean(sought.trim_end_matches(['*', '/']), posts.chain(categories))
    }
}

pub fn no_such_name(sought: &str, near: Option<String>) -> Diagnostic {
    Diagnostic::new(format!("no post or category is named `{sought}`"))
        .maybe_help(near)
        .help("check the name under _src/data; drafts count only with --drafts, future posts with --future, and `.get(name)` allows a miss")
}

fn same_slug(first: &Post, second: &Post) -> Diagnostic {
    let files = format!("{} and {}", first.path.shown(), second.path.shown());
    let help = if first.has_suffix == second.has_suffix {
        "rename one, or give it a `slug:` of its own"
    } else {
        "a file with no language in its name is in the first of `languages`; if it is not, name it like NAME.en.md"
    };
    Diagnostic::new(format!("{files} have the same slug, `{}`", second.slug())).in_file(second.path.shown()).help(help)
}
