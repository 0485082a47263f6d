//! Which posts link to which. It is read off the sources, so it needs no body rendered and no route.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use crate::content::{Content, Post, PostId, decode_url, is_external, split_suffix};
use crate::diagnostic::Result;
use crate::digest::{Digest, HashMap, Memo};
use crate::markup::{Dialect, TypedLink, typed_links};
use crate::query::asking::grouping::push_once;
use crate::query::asking::notes::LinkOrigin;
use crate::query::reader::Reader;
use crate::source::extension;

/// The links in each body, by the digest of all that they were read from. It is kept between builds.
pub type LinkCache = HashMap<Digest, Arc<[TypedLink]>>;

type PostLinks = OnceLock<Result<Arc<[TypedLink]>>>;

/// For each post, those that link to it, in the usual order.
type Backlinks = Arc<HashMap<PostId, Vec<PostId>>>;

pub struct LinkGraph {
    earlier: LinkCache,
    /// By the rank of the post. All who wait for the graph help to fill these, from `next` on.
    of_posts: OnceLock<Vec<PostLinks>>,
    next: AtomicUsize,
    current: OnceLock<Result<LinkCache>>,
    backlinks: Memo<Backlinks>,
}

/// The site's renderers count, since they tell which links may name a post.
fn key_of(content: &Content, post: &Post) -> Digest {
    let own = post.body_digest.and(&*post.content_type).with(Digest::of_value(&post.markdown));
    content.config.renderers.keys().fold(own, |key, content_type| key.and(content_type))
}

/// Spares most bodies a second parse: they have no wiki link, and name a post's file only in an address with a host.
fn may_link_to_a_post(content: &Content, body: &str) -> bool {
    let ends_a_file = |dot: usize| {
        let ending = body[dot + 1..].split(|c: char| !c.is_alphanumeric() && !matches!(c, '-' | '_')).next();
        let is_post = |ending: &str| content.config.content_type(&ending.to_lowercase()).is_some();
        let word = || {
            body[body.floor_char_boundary(dot.saturating_sub(500))..dot]
                .rsplit([' ', '\t', '\n', '(', '<', ']', '"', '\''])
                .next()
        };
        ending.is_some_and(|ending| !ending.is_empty() && is_post(ending))
            && !word().is_some_and(|word| word.contains("://"))
    };
    memchr::memmem::find(body.as_bytes(), b"[[").is_some()
        || memchr::memchr_iter(b'.', body.as_bytes()).any(ends_a_file)
}

fn links_in(content: &Content, post: &Post) -> Result<Arc<[TypedLink]>> {
    let dialect = match &*post.content_type {
        "raw" => return Ok(Arc::default()),
        "md" | "markdown" => Dialect::markdown(post.markdown),
        _ => Dialect::Html,
    };
    let text = content.text_of(post)?;
    let may_name_a_post = |link: &TypedLink| match link {
        TypedLink::Wiki(target) => !target.contains("://"),
        TypedLink::Href(link) => {
            !is_external(link) && content.config.content_type(&extension(split_suffix(link).0)).is_some()
        }
    };
    let body = text.get(post.body_start..).filter(|body| may_link_to_a_post(content, body));
    let links = body.map(|body| typed_links(body, dialect, post.markdown)).unwrap_or_default();
    Ok(links.into_iter().filter(may_name_a_post).collect())
}

fn target_of(reader: &Reader, origin: LinkOrigin, link: &TypedLink) -> Result<Option<PostId>> {
    let found = match link {
        TypedLink::Wiki(target) => {
            let mut found = origin.candidates(reader, target)?;
            if let Some((name, _)) = target.split_once('#').filter(|(name, _)| found.is_empty() && !name.is_empty()) {
                found = origin.candidates(reader, name.trim())?;
            }
            found
        }
        TypedLink::Href(link) => origin.sources(reader, &decode_url(split_suffix(link).0))?,
    };
    Ok(found.first().and_then(|found| found.as_post()))
}

impl LinkGraph {
    pub fn new(earlier: LinkCache) -> Self {
        Self {
            earlier,
            of_posts: OnceLock::new(),
            next: AtomicUsize::new(0),
            current: OnceLock::new(),
            backlinks: Memo::default(),
        }
    }

    fn typed_links(&self, content: &Content) -> Result<&LinkCache> {
        let posts = content.tree.posts();
        let of_posts = self.of_posts.get_or_init(|| vec![OnceLock::new(); posts.len()]);
        let links_at = |rank: usize| {
            let known = || self.earlier.get(&key_of(content, &posts[rank])).cloned();
            of_posts[rank].get_or_init(|| known().map_or_else(|| links_in(content, &posts[rank]), Ok))
        };
        loop {
            let rank = self.next.fetch_add(1, Ordering::Relaxed);
            let Some(post) = posts.get(rank) else { break };
            if !post.is_introduction {
                links_at(rank);
            }
        }
        let listed = posts.iter().enumerate().filter(|(_, post)| !post.is_introduction);
        let entry = |(rank, post)| Ok((key_of(content, post), links_at(rank).clone()?));
        let all = self.current.get_or_init(|| listed.map(entry).collect());
        all.as_ref().map_err(Clone::clone)
    }

    pub fn backlinks(&self, content: &Content, asker: &Reader, post: PostId) -> Result<Arc<[PostId]>> {
        let all = asker.once(&self.backlinks, Digest::ABSENT, |aside| {
            let typed = self.typed_links(content)?;
            let mut all = HashMap::<_, Vec<_>>::default();
            for post in content.tree.listed_posts() {
                let origin = LinkOrigin {
                    post: Some((post.id(), &post.path)),
                    language: post.language,
                    seeks_everywhere: post.markdown.note_links,
                };
                // A post is in no list of another language.
                let is_listed_there = |&target: &PostId| {
                    target != post.id() && content.tree.post(target).is_some_and(|it| it.language == post.language)
                };
                for link in typed[&key_of(content, post)].iter() {
                    let Some(target) = target_of(aside, origin, link)?.filter(is_listed_there) else {
                        continue;
                    };
                    push_once(all.entry(target).or_default(), post.id());
                }
            }
            Ok(Arc::new(all))
        })?;
        Ok(all.get(&post).map_or_else(Arc::default, |sources| sources.as_slice().into()))
    }

    /// What to tell the next build, if this one has learned anything.
    pub fn news(&self) -> Option<&LinkCache> {
        self.current.get()?.as_ref().ok().filter(|current| current.keys().any(|key| !self.earlier.contains_key(key)))
    }
}
