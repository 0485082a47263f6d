//! Reads `data/` into posts and categories.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::Read;
use std::sync::Arc;

use rayon::prelude::*;

use super::header::{Head, settings};
use super::post::{Location, Post};
use super::{Config, DATA_DIR, HeaderCache, Map, PostId, Value, parse_yaml, split_date};
use crate::diagnostic::{Diagnostic, Faults, Origin, Result};
use crate::digest::{Digest, HashMap, Name};
use crate::limits;
use crate::source::{Source, SourceFile, extension, file_name, parent, stem};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct CategoryId(u32);

impl CategoryId {
    pub const ROOT: Self = Self(0);
}

pub struct Category {
    pub data_id: Name,
    pub parent: Option<CategoryId>,
    pub subs: Vec<CategoryId>,
    pub meta: Arc<Map>,
    defaults: Map,
    pub index: Option<PostId>,
    pub posts: Vec<PostId>,
    pub all_posts: Vec<PostId>,
}

#[derive(Default)]
pub struct Tree {
    posts: Vec<Post>,
    categories: Vec<Category>,
    /// These three go by the digest of a data id or of a path.
    post_ids: HashMap<Digest, PostId>,
    post_files: HashMap<Digest, PostId>,
    category_ids: HashMap<Digest, CategoryId>,
    /// Each dated folder that is a post; none for a draft that is left out.
    pub post_folders: BTreeMap<String, Option<PostId>>,
    pub warnings: Vec<Diagnostic>,
}

/// Whether a path in `data/` is skipped for a name that starts with `_` or `.`.
pub fn is_hidden(path: &str) -> bool {
    path.split('/').any(|name| name.starts_with(['_', '.']))
}

fn data_id_of(folder: &str) -> &str {
    folder.get(DATA_DIR.len()..).unwrap_or("")
}

impl Tree {
    /// Leaves in `headers` just those of the present posts.
    pub fn load(source: &Source, config: &Config, drafts: bool, headers: &mut HeaderCache) -> Result<Self, Faults> {
        let (mut tree, mut faults) = (Self::default(), Vec::new());
        let (found, others) = locate(source, config);
        tree.category_for(source, "", &mut faults);
        let metas = source
            .under(DATA_DIR)
            .iter()
            .filter(|file| file_name(&file.path) == "_meta.yml" && !is_hidden(parent(&file.path)));
        for file in metas {
            tree.category_for(source, data_id_of(parent(&file.path)), &mut faults);
        }
        let homes: Vec<_> =
            found.iter().map(|(_, at)| tree.category_for(source, at.category_path, &mut faults)).collect();

        let read = |((file, at), &home): (&(&SourceFile, Location), &CategoryId)| {
            let key = |digest: Digest| digest.and(source.encoding_name());
            let head = match file.known_digest().and_then(|digest| headers.get(&key(digest))) {
                Some(head) => head.clone(),
                None => Head::parse(Origin { file: &file.path.shown(), text: &source.text(file)? })?,
            };
            Ok((
                Post::new(at, home, &head, &tree.category(home).defaults, config, source)?,
                (key(source.digest(file)?), head),
            ))
        };
        let results: Vec<Result<_>> = found.par_iter().zip(&homes).map(read).collect();
        let (posts, heads): (Vec<_>, _) =
            Faults::gather(faults.into_iter().map(Err).chain(results))?.into_iter().unzip();
        *headers = heads;

        tree.post_folders = posts.iter().filter_map(|post| Some((post.folder.clone()?, None))).collect();
        tree.warnings = others
            .into_iter()
            .filter(|file| tree.folder_around(&file.path).is_none())
            .filter_map(|file| stray(source, file))
            .collect();
        tree.posts = posts.into_iter().filter(|post| drafts || !post.is_draft).collect();
        tree.rank();
        tree.link()?;
        Ok(tree)
    }

    /// Makes the category, and those above it, on first mention.
    fn category_for(&mut self, source: &Source, data_id: &str, faults: &mut Vec<Diagnostic>) -> CategoryId {
        if let Some(id) = self.category_named(Digest::of(data_id)) {
            return id;
        }
        let above = (!data_id.is_empty()).then(|| self.category_for(source, parent(data_id), faults));
        let (meta, own_defaults) = read_meta(source, data_id).map_err(|fault| faults.push(fault)).unwrap_or_default();
        let mut defaults = above.map(|id| self.category(id).defaults.clone()).unwrap_or_default();
        defaults.extend(own_defaults);
        let (id, data_id) = (CategoryId(self.categories.len() as u32), Name::new(data_id));
        self.category_ids.insert(data_id.digest(), id);
        let (subs, posts, all_posts) = Default::default();
        self.categories.push(Category {
            data_id,
            parent: above,
            subs,
            meta: meta.into(),
            defaults,
            index: None,
            posts,
            all_posts,
        });
        id
    }

    fn rank(&mut self) {
        let key = |post: &Post| {
            (Reverse(post.date.map(|date| date.moment())), Box::<str>::from(post.slug()), post.data_id.clone())
        };
        self.posts.par_sort_by_cached_key(key);
    }

    fn link(&mut self) -> Result<(), Faults> {
        let mut faults = Vec::new();
        self.post_ids.reserve(self.posts.len());
        self.post_files.reserve(self.posts.len());
        for (rank, post) in self.posts.iter().enumerate() {
            let id = PostId(rank as u32);
            if let Some(twin) = self.post_ids.insert(post.data_id.digest(), id) {
                let message = format!(
                    "{} and {} have the same slug, `{}`",
                    self.posts[twin.index()].path.shown(),
                    post.path.shown(),
                    post.slug()
                );
                faults.push(
                    Diagnostic::new(message)
                        .in_file(post.path.shown())
                        .help("rename one, or give it a `slug:` of its own"),
                );
            }
            self.post_files.insert(post.path.digest(), id);
            self.post_folders.extend(post.folder.clone().map(|folder| (folder, Some(id))));
            let home = &mut self.categories[post.category.0 as usize];
            let listed_in = if post.is_index() { home.parent } else { Some(post.category) };
            home.index = home.index.or(post.is_index().then_some(id));
            if let Some(category) = listed_in {
                self.categories[category.0 as usize].posts.push(id);
            }
            let mut above = Some(post.category);
            while let Some(category) = above.map(|id| &mut self.categories[id.0 as usize]) {
                category.all_posts.push(id);
                above = category.parent;
            }
        }
        // A folder of nothing but drafts can be looked up, but is not listed.
        let is_listed = |category: &Category| !category.all_posts.is_empty() || !category.meta.is_empty();
        let mut listed: Vec<_> =
            (0..self.categories.len() as u32).map(CategoryId).filter(|&id| is_listed(self.category(id))).collect();
        listed.sort_by_cached_key(|&id| (self.category(id).data_id.to_lowercase(), self.category(id).data_id.clone()));
        for id in listed {
            if let Some(above) = self.category(id).parent {
                self.categories[above.0 as usize].subs.push(id);
            }
        }
        Faults::check(faults)
    }

    pub fn posts(&self) -> impl ExactSizeIterator<Item = (PostId, &Post)> {
        self.posts.iter().enumerate().map(|(rank, post)| (PostId(rank as u32), post))
    }

    pub fn categories(&self) -> &[Category] {
        &self.categories
    }

    pub fn post(&self, id: PostId) -> &Post {
        &self.posts[id.index()]
    }

    pub fn category(&self, id: CategoryId) -> &Category {
        &self.categories[id.0 as usize]
    }

    pub fn post_named(&self, data_id: Digest) -> Option<PostId> {
        self.post_ids.get(&data_id).copied()
    }

    /// The post whose file has this path under `_src`.
    pub fn post_in(&self, path: &str) -> Option<PostId> {
        self.post_files.get(&Digest::of(path)).copied()
    }

    pub fn category_named(&self, data_id: Digest) -> Option<CategoryId> {
        self.category_ids.get(&data_id).copied()
    }

    /// The post folder that holds `path`, with its post unless that is a draft.
    pub fn folder_around<'a>(&self, path: &'a str) -> Option<(&'a str, Option<PostId>)> {
        path.rmatch_indices('/').find_map(|(slash, _)| Some((&path[..slash], *self.post_folders.get(&path[..slash])?)))
    }

    /// From the root down to `id` itself.
    pub fn lineage(&self, id: CategoryId) -> Vec<CategoryId> {
        let mut chain: Vec<_> = std::iter::successors(Some(id), |&id| self.category(id).parent).collect();
        chain.reverse();
        chain
    }
}

/// Parts the files of `data/` into posts and others.
fn locate<'a>(source: &'a Source, config: &Config) -> (Vec<(&'a SourceFile, Location<'a>)>, Vec<&'a SourceFile>) {
    let (mut posts, mut others) = (Vec::new(), Vec::new());
    let mut posts_in_dated_folder = HashMap::<&str, usize>::default();
    for file in source.under(DATA_DIR).iter().filter(|file| !is_hidden(&file.path)) {
        let Some(content_type) = config.content_type(&extension(&file.path)) else {
            others.push(file);
            continue;
        };
        for folder in file.path.match_indices('/').map(|(slash, _)| &file.path[..slash]) {
            if split_date(file_name(folder)).0.is_some() {
                *posts_in_dated_folder.entry(folder).or_default() += 1;
            }
        }
        let category_path = data_id_of(parent(&file.path));
        posts.push((
            file,
            Location { path: &file.path, name: stem(&file.path), category_path, folder: None, content_type },
        ));
    }
    for (file, at) in &mut posts {
        let folder = parent(&file.path);
        if posts_in_dated_folder.get(folder) == Some(&1) {
            (at.name, at.category_path, at.folder) = (file_name(folder), data_id_of(parent(folder)), Some(folder));
        }
    }
    (posts, others)
}

/// A category's `_meta.yml`, and the `defaults` in it.
fn read_meta(source: &Source, data_id: &str) -> Result<(Map, Map)> {
    let Some(file) = source.file(&format!("{DATA_DIR}{data_id}/_meta.yml").replace("//", "/")) else {
        return Ok(Default::default());
    };
    let text = source.text_up_to(file, limits::HEADER_BYTES)?;
    let origin = Origin { file: &file.path.shown(), text: &text };
    let meta = settings(parse_yaml(origin, 0..text.len())?, origin, 0)?;
    let defaults =
        settings(meta.get("defaults").cloned().unwrap_or(Value::None), origin, text.find("defaults").unwrap_or(0))?;
    Ok((meta, defaults))
}

/// A warning for a file that looks like a post but is not taken for one.
fn stray(source: &Source, file: &SourceFile) -> Option<Diagnostic> {
    const MARKUP: [&str; 14] = [
        "", "mdown", "mkd", "mkdn", "mdwn", "mdx", "rst", "adoc", "asciidoc", "textile", "org", "erb", "haml", "xhtml",
    ];
    let ending = extension(&file.path);
    let has_header = || {
        let mut start = [0; 16];
        let length = source.open(file).ok().and_then(|mut handle| handle.read(&mut start).ok()).unwrap_or(0);
        let start = String::from_utf8_lossy(&start[..length]);
        ["---", "+++"].iter().any(|fence| start.trim_start_matches('\u{feff}').trim_start().starts_with(fence))
    };
    let may_be_text = matches!(&*ending, "txt" | "text") || mime_guess::from_ext(&ending).is_empty();
    let looks_like_post =
        MARKUP.contains(&&*ending) || (may_be_text && (split_date(file_name(&file.path)).0.is_some() || has_header()));
    looks_like_post.then(|| {
        Diagnostic::new("this looks like a post, but its extension is not that of one, so it is skipped")
            .in_file(file.path.shown())
            .help("rename it to end in .md or .html, add a renderer for it in config.yml, or start its name with _ to skip it quietly")
    })
}
