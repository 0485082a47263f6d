//! Reads `data/` into posts and categories.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use indexmap::IndexMap;
use jiff::Timestamp;
use rayon::prelude::*;

use super::config::Config;
use super::head::{Head, HeaderCache};
use super::ids::{CategoryId, PostId};
use super::locate::{data_id_of, is_hidden, locate, skipped, stray};
use super::meta::{is_vault, read_meta, vault_defaults};
use super::post::{DATA_DIR, INTRODUCTION, Location, Post};
use crate::diagnostic::{Diagnostic, Faults, Kind, Origin, Result, did_you_mean};
use crate::digest::{Digest, HashMap, Name};
use crate::formats::{Data, DataMap};
use crate::source::{Source, SourceFile, file_name, parent};

/// Which posts a build takes.
#[derive(Clone, Copy)]
pub struct Shown {
    pub drafts: bool,
    /// Where the site holds posts back until their date, those after this moment.
    pub until: Option<Timestamp>,
}

impl Shown {
    pub const ALL: Self = Self { drafts: true, until: None };
}

pub struct Category {
    pub data_id: Name,
    pub parent: Option<CategoryId>,
    pub subs: Vec<CategoryId>,
    pub meta: Arc<DataMap>,
    defaults: DataMap,
    is_in_vault: bool,
    pub index: Option<PostId>,
    /// Its `_index.md`.
    pub introduction: Option<PostId>,
    pub posts: Vec<PostId>,
    pub all_posts: Vec<PostId>,
}

impl Category {
    /// The header of an `_index.md` fills in what `_meta.yml` leaves out.
    fn introduce(&mut self, post: &Post) {
        self.introduction = Some(post.id());
        let title = (&*post.title != INTRODUCTION).then(|| ("display_name".into(), Data::Text(post.title.clone())));
        let meta = Arc::make_mut(&mut self.meta);
        let own = post.meta.iter().filter(|(key, _)| !self.defaults.contains_key(*key));
        for (key, value) in own.map(|(key, value)| (key.clone(), value.clone())).chain(title) {
            meta.entry(key).or_insert(value);
        }
    }
}

#[derive(Default)]
pub struct Tree {
    /// Newest first, then by slug, undated last.
    posts: Vec<Post>,
    ranks: HashMap<PostId, u32>,
    /// By the digest of a path.
    post_files: HashMap<Digest, PostId>,
    categories: IndexMap<CategoryId, Category, foldhash::fast::FixedState>,
    /// Each folder that is a post; none for one that is left out.
    pub post_folders: BTreeMap<String, Option<PostId>>,
    /// The headers of the drafts and future posts that are left out.
    pub draft_headers: Vec<Arc<DataMap>>,
    /// The date of each post that is held back.
    pub held_back: Vec<Timestamp>,
    pub warnings: Vec<Diagnostic>,
}

impl Tree {
    /// Leaves in `headers` just those of the present posts.
    pub fn load(source: &Source, config: &Config, shown: Shown, headers: &mut HeaderCache) -> Result<Self, Faults> {
        let mut tree = Self::default();
        let mut faults = Vec::new();
        let (found, others) = locate(source, config);
        tree.add_category(source, config, "", &mut faults);
        for file in source.under(DATA_DIR) {
            if file_name(&file.path) == "_meta.yml" && !is_hidden(parent(&file.path)) {
                tree.add_category(source, config, data_id_of(parent(&file.path)), &mut faults);
            }
        }
        for (_, at) in &found {
            tree.add_category(source, config, at.category_path, &mut faults);
        }

        let home_of = |at: &Location| &tree.categories[&CategoryId::named(at.category_path)];
        let read = |(file, at): &(&SourceFile, Location)| {
            let key = |digest: Digest| digest.and(source.encoding_name());
            let head = match file.known_digest().and_then(|digest| headers.get(&key(digest))) {
                Some(head) => head.clone(),
                None => Head::parse(Origin { file: &file.path.shown(), text: &source.text(file)? })?,
            };
            let home = home_of(at);
            let post = Post::new(at, &head, &home.defaults, home.is_in_vault, config, source)?;
            Ok((post, (key(source.digest(file)?), head)))
        };
        let read_all: Vec<Result<_>> = found.par_iter().map(read).collect();
        let mut results = Vec::with_capacity(found.len());
        let mut unread_notes = Vec::new();
        for (result, (_, at)) in read_all.into_iter().zip(&found) {
            match result {
                // A vault's templates have placeholders where a date should be.
                Err(fault) if home_of(at).is_in_vault && fault.kind() == Kind::Plain => {
                    let message = format!("this note is left out: {}", fault.message());
                    unread_notes.push((fault.reworded(message), at.folder));
                }
                other => results.push(other),
            }
        }
        let (posts, heads): (Vec<_>, Vec<_>) =
            Faults::gather(faults.into_iter().map(Err).chain(results))?.into_iter().unzip();
        let stray_headers = posts.iter().zip(&heads).filter(|(_, (_, head))| head.has_stray_header);
        let stray_headers: Vec<_> = stray_headers.map(|(post, _)| stray_header(post)).collect();
        *headers = heads.into_iter().collect();

        tree.post_folders = posts.iter().filter_map(|post| Some((post.folder.clone()?, None))).collect();
        tree.post_folders.extend(unread_notes.iter().filter_map(|(_, folder)| Some(((*folder)?.to_owned(), None))));
        tree.warnings = others
            .into_iter()
            .filter(|file| tree.folder_around(&file.path).is_none())
            .filter_map(|file| stray(source, file))
            .collect();
        tree.warnings.extend(skipped(source, config));
        tree.warnings.extend(stray_headers);
        tree.warnings.extend(unread_notes.into_iter().map(|(warning, _)| warning));
        tree.posts = posts;
        tree.leave_out(Shown { until: shown.until.filter(|_| config.defaults.holds_future_posts), ..shown });
        tree.posts.par_sort_by_cached_key(|post| {
            (Reverse(post.date.map(|date| date.moment())), Box::<str>::from(post.slug()), post.data_id.clone())
        });
        tree.list_posts()?;
        tree.list_categories();
        Ok(tree)
    }

    fn leave_out(&mut self, shown: Shown) {
        if !shown.drafts {
            self.draft_headers = self.posts.extract_if(.., |post| post.is_draft).map(|post| post.meta).collect();
        }
        let Some(until) = shown.until else { return };
        let is_to_come = |post: &mut Post| post.date.is_some_and(|date| date.moment() > until);
        for post in self.posts.extract_if(.., is_to_come) {
            self.held_back.extend(post.date.map(|date| date.moment()));
            self.draft_headers.push(post.meta);
        }
    }

    /// Makes the category, and those above it, on first mention.
    fn add_category(
        &mut self,
        source: &Source,
        config: &Config,
        data_id: &str,
        faults: &mut Vec<Diagnostic>,
    ) -> CategoryId {
        let id = CategoryId::named(data_id);
        if self.categories.contains_key(&id) {
            return id;
        }
        let above = (!data_id.is_empty()).then(|| self.add_category(source, config, parent(data_id), faults));
        let (meta, own_defaults) = read_meta(source, data_id).map_err(|fault| faults.push(fault)).unwrap_or_default();
        let mut defaults = above.map(|above| self.categories[&above].defaults.clone()).unwrap_or_default();
        let starts_vault = is_vault(source, config, data_id, &meta);
        if starts_vault {
            defaults.extend(vault_defaults());
        }
        defaults.extend(own_defaults);
        let category = Category {
            data_id: Name::new(data_id),
            parent: above,
            subs: Vec::new(),
            meta: meta.into(),
            defaults,
            is_in_vault: starts_vault || above.is_some_and(|above| self.categories[&above].is_in_vault),
            index: None,
            introduction: None,
            posts: Vec::new(),
            all_posts: Vec::new(),
        };
        self.categories.insert(id, category);
        id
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
            if let Some(folder) = &post.folder {
                self.post_folders.insert(folder.clone(), Some(id));
            }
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

    /// A folder of nothing but drafts can be looked up, but is not listed.
    fn list_categories(&mut self) {
        let is_listed = |category: &Category| {
            !category.all_posts.is_empty() || !category.meta.is_empty() || category.introduction.is_some()
        };
        let mut listed: Vec<_> = self.categories.keys().copied().filter(|id| is_listed(&self.categories[id])).collect();
        listed.sort_by_cached_key(|id| {
            let data_id = &self.categories[id].data_id;
            (data_id.to_lowercase(), data_id.clone())
        });
        for id in listed {
            if let Some(above) = self.categories[&id].parent {
                self.categories[&above].subs.push(id);
            }
        }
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

    /// By its data id, or by its path in `data/` with or without the extension.
    pub fn post_at(&self, path: &str) -> Option<&Post> {
        self.post(PostId::named(path)).or_else(|| {
            let in_data = [DATA_DIR, path].concat();
            let by_folder = || *self.post_folders.get(&in_data)?;
            let by_stem =
                || ["md", "markdown", "html", "htm"].iter().find_map(|end| self.post_in(&format!("{in_data}.{end}")));
            self.post(self.post_in(&in_data).or_else(by_folder).or_else(by_stem)?)
        })
    }

    /// The post folder that holds `path`, with its post unless that is a draft.
    pub fn folder_around<'a>(&self, path: &'a str) -> Option<(&'a str, Option<PostId>)> {
        path.rmatch_indices('/').find_map(|(slash, _)| Some((&path[..slash], *self.post_folders.get(&path[..slash])?)))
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

fn stray_header(post: &Post) -> Diagnostic {
    Diagnostic::new("this post opens with lines that look like a header, but are shown as text")
        .in_file(post.path.shown())
        .help("put a header at the very top, between two lines of ---")
}

fn same_slug(first: &Post, second: &Post) -> Diagnostic {
    let files = format!("{} and {}", first.path.shown(), second.path.shown());
    Diagnostic::new(format!("{files} have the same slug, `{}`", second.slug()))
        .in_file(second.path.shown())
        .help("rename one, or give it a `slug:` of its own")
}
