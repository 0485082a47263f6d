//! Reads `data/` into posts and categories.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use indexmap::IndexMap;
use jiff::Timestamp;
use rayon::prelude::*;

use super::category::Category;
use super::config::{Config, POST_EXTENSIONS};
use super::header_cache::HeaderCache;
use super::hook_names::unused_hooks;
use super::ids::{CategoryId, LanguageId, PostId};
use super::language_warnings::{language_warnings, parted_translations};
use super::locate::{data_id_of, is_hidden, locate, skipped, stray};
use super::manual::is_summary;
use super::meta::{descriptions, is_meta_file};
use super::misspellings::misspelt_keys;
use super::namesakes::tell_apart;
use super::outlines::Outlines;
use super::parents::parents_in;
use super::post::{DATA_DIR, Location, Post};
use super::reading::read_posts;
use super::tags::tags_in_body;
use super::titles::title_in_body;
use super::vault_warnings::vault_warnings;
use super::vaults::{Vaults, only_for_obsidian};
use super::versions::Versions;
use super::visibility::{Shown, Verdicts, decide};
use crate::diagnostic::{Diagnostic, Faults, Kind, Result, did_you_mean};
use crate::digest::{Digest, HashMap, HashSet};
use crate::locale::Collation;
use crate::markup::not_shown;
use crate::source::{Source, SourceFile, extension, folders_above, parent};

/// All posts and categories of the site, in every language.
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
    /// Of each post whose header names one.
    pub parents: HashMap<PostId, PostId>,
    /// Each folder that is a post, with the version whose place its files share.
    pub post_folders: BTreeMap<String, PostId>,
    pub verdicts: Verdicts,
    pub vaults: Vaults,
    /// By the digest of a path.
    pub(super) underscored_attachments: HashSet<Digest>,
    pub(super) outlines: Arc<Outlines>,
    pub warnings: Vec<Diagnostic>,
}

impl Tree {
    /// Takes what is withheld out of `source`, and adds to `headers` those that it had to parse.
    pub fn load(source: &mut Source, config: &Config, shown: Shown, headers: &mut HeaderCache) -> Result<Self, Faults> {
        let (verdicts, mut faults) = decide(source, config, shown, headers);
        let mut tree =
            Self { verdicts, outlines: headers.outlines.clone(), vaults: headers.vaults.clone(), ..Self::default() };
        // The faults of all posts come together.
        faults.extend(tree.read(source, config, headers).err().into_iter().flat_map(|more| more.0));
        faults.sort_by_cached_key(|fault| fault.place().map(|place| place.file().to_owned()));
        faults.dedup();
        Faults::check(faults)?;
        tree.arranged(source, config)
    }

    /// Makes the categories and the posts.
    fn read(&mut self, source: &Source, config: &Config, headers: &HeaderCache) -> Result<(), Faults> {
        let (found, others) = locate(source, config);
        let is_meta = |file: &&SourceFile| is_meta_file(&file.path, config) && !is_hidden(parent(&file.path));
        let described = source.under(DATA_DIR).iter().filter(is_meta).map(|file| data_id_of(parent(&file.path)));
        let with_posts =
            found.chunk_by(|(_, a), (_, b)| a.category_path == b.category_path).map(|all| all[0].1.category_path);
        for data_id in [""].into_iter().chain(described).chain(with_posts) {
            self.add_category(source, config, headers, data_id)?;
        }
        let public = self.categories.len();
        for data_id in Vec::from_iter(self.verdicts.withheld_categories().map(str::to_owned)) {
            self.add_category(source, config, headers, &data_id)?;
        }
        self.categories.values_mut().skip(public).for_each(|category| category.is_withheld = true);

        let home_of = |at: &Location, language| &self.categories[&CategoryId::named(language, at.category_path)];
        let read = read_posts(source, config, &found, home_of, &self.verdicts, headers)?;
        self.posts = read.posts;
        let of_namesakes = tell_apart(&mut self.posts);
        for language in config.languages.all() {
            for post in self.posts.iter().filter(|post| post.language == language.id) {
                if let Some(folder) = &post.folder {
                    self.post_folders.entry(folder.clone()).or_insert(post.id());
                }
            }
        }
        let loose = others.into_iter().filter(|file| self.folder_around(&file.path).is_none());
        let warning =
            |file: &SourceFile| match self.vaults.around(&file.path).and(only_for_obsidian(&extension(&file.path))) {
                Some(what) => Some(not_shown(what).in_file(file.path.shown())),
                None => stray(source, file),
            };
        self.warnings = loose.filter_map(warning).chain(read.warnings).chain(of_namesakes).collect();
        self.underscored_attachments = self.vaults.underscored_attachments(source, config);
        Ok(())
    }

    fn arranged(mut self, source: &Source, config: &Config) -> Result<Self, Faults> {
        self.warnings.extend(misspelt_keys(config, source));
        self.warnings.extend(skipped(source, config));
        self.warnings.extend(unused_hooks(source));
        self.warnings.append(&mut self.verdicts.warnings);
        let has_wiki_links = |post: &Post| {
            let outline = post.may_link_to_a_post.then(|| self.outlines.get(post, source, config).ok()).flatten();
            outline.is_some_and(|outline| outline.links.iter().any(|link| link.is_wiki))
        };
        self.warnings.extend(vault_warnings(source, config, &self.vaults, || self.posts.iter().any(has_wiki_links)));
        self.warnings.extend(language_warnings(config, &self.posts, &self.verdicts));
        self.posts.par_sort_by_cached_key(|post| {
            (Reverse(post.date.map(|date| date.moment())), post.order_key(config), post.data_id.clone())
        });
        self.list_posts()?;
        if config.languages.are_several() {
            self.versions = Versions::new(&self.posts);
            self.warnings.extend(parted_translations(&self.posts, &self.versions, &self.verdicts, config));
        }
        self.list_categories(config);
        let (parents, warnings) =
            parents_in(&self.posts, |id| self.rank(id).is_some(), |it| self.near_names(it), source);
        self.parents = parents;
        self.warnings.extend(warnings);
        Ok(self)
    }

    /// What `load` would give now, if only the bodies of posts have changed. `edited` has their files as they were.
    pub fn with_new_bodies(
        mut self,
        source: &Source,
        config: &Config,
        edited: &[SourceFile],
        now: Timestamp,
        headers: &mut HeaderCache,
    ) -> Option<Self> {
        if !self.verdicts.hold_at(now) || self.warnings.iter().any(|warning| warning.kind() == Kind::FromOutside) {
            return None;
        }
        for earlier in edited {
            // It may have withheld a page.
            (!is_summary(&earlier.path, config)).then_some(())?;
            let rank = self.rank(self.post_in(&earlier.path)?)?;
            let (post, head) = (&mut self.posts[rank], headers.with_new_body(source, earlier)?);
            post.body_digest = head.body_digest;
            (title_in_body(post, &self.outlines, source, config).ok()? == post.title_in_body).then_some(())?;
            (tags_in_body(post, &self.outlines, source, config).ok()? == post.tags_in_body).then_some(())?;
        }
        Some(self)
    }

    /// Makes the category, and those above it, on first mention.
    fn add_category(&mut self, source: &Source, config: &Config, headers: &HeaderCache, data_id: &str) -> Result<()> {
        if self.categories.contains_key(&CategoryId::named(LanguageId::DEFAULT, data_id)) {
            return Ok(());
        }
        let above = (!data_id.is_empty()).then(|| parent(data_id));
        if let Some(above) = above {
            self.add_category(source, config, headers, above)?;
        }
        for language in config.languages.all() {
            let above = above.map(|above| &self.categories[&CategoryId::named(language.id, above)]);
            let descriptions = descriptions(source, config, headers, data_id, language.id)?;
            let category = Category::new(self.vaults.starting_at(data_id), language.id, data_id, above, &descriptions);
            self.categories.insert(category.id(), category);
        }
        Ok(())
    }

    fn list_posts(&mut self) -> Result<(), Faults> {
        let mut faults = Vec::new();
        self.ranks.reserve(self.posts.len());
        self.post_files.reserve(self.posts.len());
        for (rank, post) in self.posts.iter().enumerate() {
            let id = post.id();
            if let Some(same) = self.ranks.insert(id, rank as u32) {
                faults.push(same_slug(&self.posts[same as usize], post));
            }
            self.post_files.insert(post.path.digest(), id);
            let home = &mut self.categories[&post.category];
            if post.is_introduction {
                home.introduce(post);
                continue;
            } else if !post.is_index() {
                home.members_for(post).posts.push(id);
                let is_readme = post.slug().eq_ignore_ascii_case("readme") && post.folder.is_none() && post.is_listed();
                home.readme = home.readme.or(is_readme.then_some(id));
            } else {
                home.index = home.index.or((!post.visibility.is_unlisted).then_some(id));
                if let Some(above) = home.parent {
                    self.categories[&above].members_for(post).posts.push(id);
                }
            }
            let mut above = Some(post.category);
            while let Some(category) = above.map(|id| &mut self.categories[&id]) {
                category.members_for(post).all_posts.push(id);
                above = category.parent;
            }
        }
        Faults::check(faults)
    }

    /// A folder with no listed post in a language, and no text of its own, can be looked up but is not listed.
    fn list_categories(&mut self, config: &Config) {
        let languages = config.languages.all();
        let is_listed = |category: &&Category| {
            let introduction = category.introduction.and_then(|id| self.post(id));
            !category.listed.all_posts.is_empty() || introduction.is_some_and(|post| !post.visibility.is_unlisted)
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

    /// The post itself, or its translation. A listed post does not give an unlisted one away.
    pub fn version<'a>(&'a self, post: &'a Post, language: LanguageId) -> Option<&'a Post> {
        if post.language == language {
            return Some(post);
        }
        let version = self.post(self.versions.in_language(post.id(), language)?);
        version.filter(|version| post.visibility.is_unlisted || !version.visibility.is_unlisted)
    }

    /// Every post, also the unlisted ones and the introductions: newest first, and undated last.
    pub fn posts(&self) -> &[Post] {
        &self.posts
    }

    /// The data ids of the folders that would be categories, but for what is withheld.
    pub fn withheld_folders(&self) -> impl Iterator<Item = &str> {
        let withheld = self.categories.values().filter(|it| it.is_withheld && it.language == LanguageId::DEFAULT);
        withheld.map(|category| &*category.data_id)
    }

    /// Its position in `posts`. An id from an earlier build may name no post now.
    pub fn rank(&self, id: PostId) -> Option<usize> {
        self.ranks.get(&id).map(|&rank| rank as usize)
    }

    /// The post with this id, unless it has gone since an earlier build.
    pub fn post(&self, id: PostId) -> Option<&Post> {
        self.rank(id).map(|rank| &self.posts[rank])
    }

    /// The category with this id, unless it has gone since an earlier build.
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
            let by_folder = || self.post_folders.get(&in_data).copied();
            let by_stem = || POST_EXTENSIONS.iter().find_map(|end| self.post_in(&format!("{in_data}.{end}")));
            self.post(self.post_in(&in_data).or_else(by_folder).or_else(by_stem)?)
        })
    }

    /// The post folder that holds `path`, with its post.
    pub fn folder_around<'a>(&self, path: &'a str) -> Option<(&'a str, PostId)> {
        folders_above(path).rev().find_map(|folder| Some((folder, *self.post_folders.get(folder)?)))
    }

    /// The categories from the root down to `id` itself.
    pub fn lineage(&self, id: CategoryId) -> Vec<CategoryId> {
        let mut chain: Vec<_> = std::iter::successors(Some(id), |&id| self.category(id)?.parent).collect();
        chain.reverse();
        chain
    }

    /// The way out of a mistyped data id, if any is near it.
    pub fn near_names(&self, sought: &str) -> Option<String> {
        let posts = self.posts.iter().map(|post| &*post.data_id);
        let categories = self.categories.values().filter(|it| !it.is_withheld).map(|category| &*category.data_id);
        did_you_mean(sought.trim_end_matches(['*', '/']), posts.chain(categories))
    }
}

/// The error for a name that is no post's or category's. `near` suggests others.
pub fn no_such_name(sought: &str, near: Option<String>) -> Diagnostic {
    Diagnostic::new(format!("no post or category is named `{sought}`"))
        .maybe_help(near)
        .help("check the name under _src/data; `plainsite routes --withheld` lists what stays out, and `.get(name)` allows a miss")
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
