//! Gives each post a file and a URL that nothing else has.

use super::patterns::{Fields, Patterns, Sample};
use crate::content::{DATA_DIR, OutputPath, folded, split_date};
use crate::digest::{Digest, HashMap, HashSet};
use crate::formats::Date;
use crate::import::findings::{Concern, Findings};
use crate::import::keys::Keys;
use crate::import::names::{TakenPaths, folder_path, numbered, safe_name, within};
use crate::import::new_site::NewSite;
use crate::import::old_content::OldPost;
use crate::import::old_pattern::OldPattern;
use crate::source::file_name;

/// A decoded URL as `permalink` and `aliases` take it.
fn as_link(url: &str) -> String {
    format!("/{}", url.trim_start_matches('/').replace('%', "%25"))
}

/// The output path that a URL is served from, if a build may write it.
pub fn output_of(url: &str) -> Option<OutputPath> {
    OutputPath::from_link(&as_link(url)).ok()
}

fn url_of(path: &str) -> String {
    format!("/{}", if file_name(path) == "index.html" { path.trim_end_matches("index.html") } else { path })
}

/// The file of a post with a date starts with that, so its name need not. A bare date stays.
fn name_after_date(typed: &str, date: Option<Date>) -> String {
    match (split_date(typed), date) {
        ((Some(day), _), Some(date)) if day == typed && day == date.to_string() => day.to_owned(),
        ((Some(_), rest), Some(_)) => safe_name(rest),
        _ => safe_name(typed),
    }
}

/// What a post would have if nothing were in its way.
pub struct Wish {
    pub folder: String,
    name: String,
    slug: String,
    pub date: Option<Date>,
    /// Its code, unless it is the default language.
    pub language: Option<String>,
    /// What the URLs of its language start with.
    pub top: String,
    pub path: Option<OutputPath>,
}

impl Wish {
    /// Works out a post's file and URL from its old ones. `language_folders` are those of the new site.
    pub fn of(post: &OldPost, language_folders: &HashMap<String, String>, default_top: &str) -> Self {
        let mut folders = post.folders.clone();
        // An `index.md` would turn its folder into a post.
        let own_name = if post.name == "index" && !post.is_introduction { folders.pop() } else { None };
        let date = post.header.date("date");
        let name = name_after_date(own_name.as_ref().unwrap_or(&post.name), date);
        let language = post.language.clone().filter(|code| language_folders.contains_key(code));
        let top = language.as_ref().map_or(default_top, |code| &language_folders[code]).to_owned();
        let path = post.url.as_deref().and_then(output_of);
        let in_url = path.as_ref().map(|path| file_name(path.as_folder())).filter(|last| !last.is_empty());
        let in_url = in_url.map(|last| match split_date(last) {
            (Some(day), rest) if date.is_some_and(|date| date.to_string() == day) => rest,
            _ => last,
        });
        let folder = folder_path(&folders);
        let fields = Fields { folder: &folder, slug: "", date };
        let by_pattern = || fields.slug_in(path.as_ref()?.strip_prefix(&top)?, post.pattern.as_ref()?);
        // A slug cannot start with a date.
        let in_url = by_pattern().filter(|slug| split_date(slug).0.is_none()).or(in_url);
        let slug = match in_url {
            Some(slug) if slug != name && !post.pattern.as_ref().is_some_and(OldPattern::lacks_slug) => safe_name(slug),
            _ => name.clone(),
        };
        let is_respelled = crate::content::slugify(&slug) == crate::content::slugify(&name);
        let name = if is_respelled { slug.clone() } else { name };
        Self { folder, name, slug, date, language, top, path }
    }

    /// The post as a test for patterns, if it had a URL.
    pub fn sample<'a>(&'a self, post: &'a OldPost) -> Option<Sample<'a>> {
        Some(Sample { fields: self.fields(), path: self.inner_path()?, pattern: post.pattern.as_ref() })
    }

    fn fields(&self) -> Fields<'_> {
        Fields { folder: &self.folder, slug: &self.slug, date: self.date }
    }

    /// Its old path from its language's root.
    fn inner_path(&self) -> Option<&str> {
        self.path.as_ref()?.strip_prefix(&self.top)
    }

    fn suffix(&self) -> String {
        self.language.as_ref().map(|code| format!(".{code}")).unwrap_or_default()
    }
}

/// The file and the URL that a post gets.
pub struct PostPlace {
    /// Under `data/`.
    pub file: String,
    /// Under `data/`, if the post is a folder.
    pub own_folder: Option<String>,
    /// None for an introduction.
    pub path: Option<OutputPath>,
}

/// The name that the versions of one post share: of their files without any ending, or of their folder.
#[derive(Clone)]
struct Stem {
    path: String,
    is_folder: bool,
}

/// Hands out files and URLs, each only once.
pub struct Places<'a> {
    new_site: &'a mut NewSite,
    pub findings: &'a mut Findings,
    /// Those of the site's routes, if they are known.
    patterns: Option<&'a Patterns>,
    families: HashMap<String, Stem>,
    /// Folded.
    stems: HashSet<Digest>,
}

impl<'a> Places<'a> {
    /// Starts with those that the new site has already.
    pub fn new(new_site: &'a mut NewSite, findings: &'a mut Findings, patterns: Option<&'a Patterns>) -> Self {
        Self { new_site, findings, patterns, families: HashMap::default(), stems: HashSet::default() }
    }

    /// Keeps posts that are folders off the names of categories.
    pub fn avoid_categories(&mut self, wish: &mut Wish) {
        let inside = format!("{DATA_DIR}{}/post", wish.folder).replace("//", "/");
        if self.new_site.files.blocks_way_to(&inside) || !self.new_site.may_write(&inside) {
            wish.folder.clear();
        }
        self.new_site.files.insert_folder(&format!("{DATA_DIR}{}", wish.folder));
    }

    /// Places a folder's introduction; none if the folder has one already.
    pub fn for_introduction(&mut self, post: &OldPost, wish: &Wish) -> Option<PostPlace> {
        let file = within(&wish.folder, &format!("_index{}.{}", wish.suffix(), ending_of(post)));
        let in_data = format!("{DATA_DIR}{file}");
        let is_free = self.new_site.is_vacant(&in_data) && self.new_site.files.claim(&in_data);
        is_free.then_some(PostPlace { file, own_folder: None, path: None })
    }

    /// Places a post, and gives its header the `slug` and the `permalink` that it needs.
    pub fn for_post(&mut self, post: &mut OldPost, wish: &Wish, is_folder: bool) -> PostPlace {
        let kept = self.claim_old_path(post, wish);
        let (slug, path) = self.claim_slug(wish, kept);
        let stem = self.claim_stem(post, wish, &slug, is_folder);
        let file = stem.file(wish, post);
        self.new_site.files.insert(&format!("{DATA_DIR}{file}"));
        if split_date(file_name(&stem.path)).1 != slug {
            post.header.insert("slug".into(), slug.as_str().into());
        }
        let is_routed_there = self.routed_path(wish, &slug) == path && (self.patterns.is_some() || post.url.is_none());
        if let Some(path) = path.as_ref().filter(|_| !is_routed_there) {
            post.header.insert("permalink".into(), as_link(&url_of(path)).into());
        }
        PostPlace { file, own_folder: stem.is_folder.then_some(stem.path), path }
    }

    /// Where a route puts it. The user's own routes are taken to be like the scaffold's.
    fn routed_path(&self, wish: &Wish, slug: &str) -> Option<OutputPath> {
        let inner = match self.patterns {
            Some(patterns) => patterns.path_of(Fields { slug, ..wish.fields() })?.to_string(),
            None => within(&wish.folder, &format!("{slug}.html")),
        };
        OutputPath::parse(&format!("{}{inner}", wish.top)).ok()
    }

    /// The old URL if it is free, else the nearest that is.
    fn claim_old_path(&mut self, post: &mut OldPost, wish: &Wish) -> Option<OutputPath> {
        let url = post.url.clone()?;
        let outputs = &mut self.new_site.outputs;
        let mut lose =
            |why: String| self.findings.add(Concern::LostUrl, post.original.key("permalink"), format!("{url} {why}"));
        let Some(path) = wish.path.clone().filter(|path| !outputs.blocks_way_to(path)) else {
            lose("cannot be a path here".into());
            return None;
        };
        // A translation's page must lie in its language's folder, but a redirect need not.
        if wish.language.is_some() && wish.inner_path().is_none() {
            post.aliases.push(url);
            return None;
        } else if outputs.claim(&path) {
            return Some(path);
        }
        let ending = if file_name(&path) == "index.html" && path.contains('/') { "/" } else { ".html" };
        let start = if *path == *"index.html" { "index" } else { path.as_folder() };
        let mut others = numbered(start).skip(1).map_while(|start| OutputPath::parse(&format!("{start}{ending}")).ok());
        let other = others.find(|path| outputs.claim(path));
        // Nobody has seen the URL of a draft.
        if !post.is_withheld() {
            lose(format!("is taken, so it gets {}", other.as_deref().map_or("the usual one".into(), url_of)));
        }
        other
    }

    /// A slug that is free in its folder, and the post's path.
    fn claim_slug(&mut self, wish: &Wish, kept: Option<OutputPath>) -> (String, Option<OutputPath>) {
        for slug in numbered(&wish.slug) {
            let data_id = folded(&format!("{}{}", within(&wish.folder, &slug), wish.suffix()));
            if self.new_site.data_ids.contains(&data_id) {
                continue;
            }
            let path = kept.clone().or_else(|| {
                let routed = self.routed_path(wish, &slug).filter(|path| !self.new_site.outputs.blocks_way_to(path));
                routed.or_else(|| OutputPath::parse(&format!("{}{slug}.html", wish.top)).ok())
            });
            if kept.is_some() || path.as_ref().is_none_or(|path| self.new_site.outputs.claim(path)) {
                self.new_site.data_ids.insert(data_id);
                return (slug, path);
            }
        }
        Default::default()
    }

    fn claim_stem(&mut self, post: &OldPost, wish: &Wish, slug: &str, is_folder: bool) -> Stem {
        let is_vacant = |path: &str| self.new_site.is_vacant(&format!("{DATA_DIR}{path}"));
        let shared = post.family.as_ref().and_then(|family| self.families.get(family));
        if let Some(stem) = shared.filter(|stem| is_vacant(&stem.file(wish, post))) {
            return stem.clone();
        }
        let day = wish.date.map(|date| date.to_string()).filter(|day| *day != wish.name);
        let day = day.map(|day| day + "-").unwrap_or_default();
        let name = if wish.name == wish.slug { slug } else { &wish.name };
        let mut stems =
            numbered(name).map(|name| Stem { path: within(&wish.folder, &format!("{day}{name}")), is_folder });
        // Another post of this name would be taken for its translation.
        let is_free = |stem: &Stem| {
            let is_shared = self.stems.contains(&folded(&stem.path));
            !is_shared && is_vacant(&stem.file(wish, post)) && (!is_folder || is_vacant(&stem.path))
        };
        let stem = stems.find(is_free).unwrap_or(Stem { path: String::new(), is_folder });
        self.stems.insert(folded(&stem.path));
        self.families.extend(post.family.clone().map(|family| (family, stem.clone())));
        stem
    }
}

/// Puts a post's former URLs in its header, and reports those that are taken.
pub fn add_aliases(post: &mut OldPost, place: &PostPlace, outputs: &mut TakenPaths, findings: &mut Findings) {
    let mut own = Vec::from_iter(place.path.clone());
    let mut kept = Vec::new();
    for alias in &post.aliases {
        match output_of(alias) {
            Some(path) if own.contains(&path) => {}
            Some(path) if own.iter().any(|known| folded(known) == folded(&path)) => {
                let detail = format!("{alias} differs only in letter case from another URL of this post");
                findings.add(Concern::LostUrl, post.original.find(alias), detail);
            }
            Some(path) if outputs.claim(&path) => {
                own.push(path);
                kept.push(as_link(alias));
            }
            _ => {
                let detail = format!("the redirect from {alias} has a path that is taken or unusable");
                findings.add(Concern::LostUrl, post.original.find(alias), detail);
            }
        }
    }
    if !kept.is_empty() {
        post.header.insert("aliases".into(), kept.into_iter().collect());
    }
}

impl Stem {
    fn file(&self, wish: &Wish, post: &OldPost) -> String {
        format!("{}{}{}.{}", self.path, if self.is_folder { "/index" } else { "" }, wish.suffix(), ending_of(post))
    }
}

fn ending_of(post: &OldPost) -> &'static str {
    if post.is_markdown { "md" } else { "html" }
}
