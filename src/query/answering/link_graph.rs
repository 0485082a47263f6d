//! Which posts link to which. It is read off their outlines, so it needs no route.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use crate::content::{Content, Post, PostId, decode_url, is_external, split_suffix};
use crate::diagnostic::Result;
use crate::digest::{Digest, HashMap, Memo, Name};
use crate::markup::{Outline, TypedLink};
use crate::query::asking::notes::LinkOrigin;
use crate::query::question;
use crate::query::reader::Reader;
use crate::source::extension;

/// A post with a link, and the link's target as typed if Jinja decides whether it is shown.
type Mention = (PostId, Option<Name>);

type LazyOutline = OnceLock<Result<Arc<Outline>>>;

/// The backlinks of one build.
#[derive(Default)]
pub struct LinkGraph {
    /// By the rank of the post. All who wait for the graph help to fill these, from `next` on.
    outlines: OnceLock<Vec<LazyOutline>>,
    next: AtomicUsize,
    /// For each post, in the usual order.
    mentions: Memo<Arc<HashMap<PostId, Vec<Mention>>>>,
}

fn target_of(content: &Content, reader: &Reader, post: &Post, link: &TypedLink) -> Result<Option<PostId>> {
    let origin = LinkOrigin {
        post: Some((post.id(), &post.path)),
        language: post.language,
        seeks_everywhere: post.markdown.note_links,
        is_in_vault: post.markdown.is_in_vault,
    };
    let path = split_suffix(&link.target).0;
    let found = if link.is_wiki {
        origin.wiki_target(reader, &link.target)?.map(|target| target.candidates).unwrap_or_default()
    } else if let Some((found, _)) = origin.vault_link(reader, &link.target)? {
        vec![found]
    } else if !is_external(path) && content.config.content_type(&extension(path)).is_some() {
        origin.sources(reader, &decode_url(path))?
    } else {
        Vec::new()
    };
    // A post is in no list of another language.
    let is_listed_there =
        |&id: &PostId| id != post.id() && content.tree.post(id).is_some_and(|it| it.language == post.language);
    Ok(found.first().and_then(|found| found.as_post()).filter(is_listed_there))
}

impl LinkGraph {
    fn mentions(&self, content: &Content, reader: &Reader) -> Result<HashMap<PostId, Vec<Mention>>> {
        let posts = content.tree.posts();
        let outlines = self.outlines.get_or_init(|| vec![OnceLock::new(); posts.len()]);
        let outline_at = |rank: usize| outlines[rank].get_or_init(|| content.outline(&posts[rank]));
        let may_link = |post: &Post| post.is_listed() && post.may_link_to_a_post;
        let unread = std::iter::repeat_with(|| self.next.fetch_add(1, Ordering::Relaxed));
        for rank in unread.take_while(|&rank| rank < posts.len()).filter(|&rank| may_link(&posts[rank])) {
            outline_at(rank);
        }

        let mut all = HashMap::<_, Vec<_>>::default();
        for (rank, post) in posts.iter().enumerate().filter(|(_, post)| may_link(post)) {
            for link in &outline_at(rank).clone()?.links {
                if let Some(target) = target_of(content, reader, post, link)? {
                    all.entry(target)
                        .or_default()
                        .push((post.id(), link.is_conditional.then(|| Name::new(&link.target))));
                }
            }
        }
        Ok(all)
    }

    /// The posts whose pages show a link to this one.
    pub fn backlinks(&self, content: &Content, asker: &Reader, post: PostId) -> Result<Arc<[PostId]>> {
        let all = asker.once(&self.mentions, Digest::ABSENT, |aside| self.mentions(content, aside).map(Arc::new))?;
        let mut sources = Vec::new();
        for of_one in all.get(&post).map_or(&[][..], Vec::as_slice).chunk_by(|a, b| a.0 == b.0) {
            let mut is_shown = of_one.iter().any(|(_, condition)| condition.is_none());
            for (source, target) in of_one.iter().filter_map(|(source, target)| Some((*source, target.clone()?))) {
                is_shown = is_shown || asker.unrecorded(|aside| aside.ask(question::ShowsLink(source, target)))?;
            }
            sources.extend(is_shown.then_some(of_one[0].0));
        }
        Ok(sources.into())
    }
}
