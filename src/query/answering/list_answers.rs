//! Answers about lists and groups. Each list is worked out once a build, however many pages take it.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::link_graph::LinkGraph;
use super::placements::{PlacedGroup, Routing};
use super::related::TagIndex;
use crate::content::{BaseUrl, Content, PostId};
use crate::diagnostic::{Diagnostic, Result, did_you_mean};
use crate::digest::{Digest, HashSet, Memo};
use crate::formats::DatePart;
use crate::locale::LanguageCode;
use crate::query::answer::{GroupPage, Reply};
use crate::query::asking::fields::{field_at, names_of};
use crate::query::asking::grouping::{Grouping, WhereIndex, of_posts};
use crate::query::asking::lists::{members, part_of};
use crate::query::asking::steps::{apply, merge};
use crate::query::field_names::{BodyPart, PostField};
use crate::query::objects::{GroupPosts, GroupRef, PostList};
use crate::query::question::{self, GroupName, Namesakes};
use crate::query::reader::{Reader, Replied};
use crate::query::recipe::{Making, Recipe, Step};
use crate::query::value::Value;

struct Members {
    ids: Arc<[PostId]>,
    digest: OnceLock<Digest>,
}

impl Members {
    fn new(ids: Arc<[PostId]>) -> Arc<Self> {
        Arc::new(Self { ids, digest: OnceLock::new() })
    }
}

/// The lists, groupings and indexes that this build has worked out, by the identity of their list.
#[derive(Default)]
pub struct Lists {
    pub links: LinkGraph,
    tags: OnceLock<TagIndex>,
    members: Memo<Arc<Members>>,
    indexes: Memo<Arc<WhereIndex>>,
    groupings: Memo<Arc<Grouping>>,
}

impl Lists {
    /// Remembers a list that the routes chose, so that recipes can start from it.
    pub fn keep(&self, identity: Digest, members: &Arc<[PostId]>) {
        self.members.keep(identity, Members::new(members.clone()));
    }

    /// A list's posts at some positions. The digest of the whole list is worked out once.
    pub fn members_in(
        &self,
        content: &Content,
        asker: &Reader,
        recipe: &Recipe,
        range: Range<usize>,
    ) -> Replied<'static, question::Members> {
        let members = self.follow(content, asker, recipe)?;
        let part = part_of(&members.ids, range);
        if part.len() < members.ids.len() {
            return Ok(Reply::Ready(part));
        }
        let digest = *members.digest.get_or_init(|| asker.digest_answer(&part));
        Ok(Reply::Digested(part, digest))
    }

    /// How many posts a list has.
    pub fn length(&self, content: &Content, asker: &Reader, recipe: &Recipe) -> Result<usize> {
        Ok(self.follow(content, asker, recipe)?.ids.len())
    }

    fn follow(&self, content: &Content, asker: &Reader, recipe: &Recipe) -> Result<Arc<Members>> {
        asker.once(&self.members, recipe.traits.identity, |reader| {
            let ids_of = |inner: &Recipe| Ok::<_, Diagnostic>(self.follow(content, reader, inner)?.ids.clone());
            Ok(Members::new(match &recipe.making {
                Making::Posts(id) => content.category(*id)?.listed.posts.as_slice().into(),
                Making::AllPosts(id) => content.category(*id)?.listed.all_posts.as_slice().into(),
                Making::Unlisted(id, false) => content.category(*id)?.unlisted.posts.as_slice().into(),
                Making::Unlisted(id, true) => content.category(*id)?.unlisted.all_posts.as_slice().into(),
                Making::Backlinks(post) => self.links.backlinks(content, reader, *post)?,
                Making::Related(post, count) => {
                    self.tags.get_or_init(|| TagIndex::new(content)).related(content, *post, *count)
                }
                Making::Kept(_) => return Err(Diagnostic::new("the routes no longer make this list")),
                Making::Both(first, second) => {
                    merge(reader, &ids_of(first)?, &ids_of(second)?, recipe.traits.is_ordered)?
                }
                Making::Step(inner, Step::Where(key, wanted)) => {
                    let make = |reader: &Reader| {
                        Ok(Arc::new(WhereIndex::new(reader, of_posts(&self.follow(content, reader, inner)?.ids), key)?))
                    };
                    reader.once(&self.indexes, inner.traits.identity.and(key), make)?.members_with(wanted.as_deref())
                }
                Making::Step(inner, Step::Group(label)) => {
                    self.grouping(content, reader, inner, &label.key)?.members_of(label)
                }
                Making::Step(inner, step) => apply(reader, &inner.traits, &ids_of(inner)?, step)?,
            }))
        })
    }

    fn grouping(&self, content: &Content, asker: &Reader, recipe: &Recipe, key: &str) -> Result<Arc<Grouping>> {
        asker.once(&self.groupings, recipe.traits.identity.and(key), |reader| {
            Ok(Arc::new(Grouping::new(
                reader,
                &recipe.traits,
                of_posts(&self.follow(content, reader, recipe)?.ids),
                key,
            )?))
        })
    }

    /// A list's groups by a key, in a language's order, each with the recipe for its posts.
    pub fn groups(
        &self,
        content: &Content,
        asker: &Reader,
        recipe: &Arc<Recipe>,
        key: &str,
        language: &LanguageCode,
    ) -> Result<Value> {
        let grouping = self.grouping(content, asker, recipe, key)?;
        let groups = grouping.groups(language).map(|(label, _)| {
            let posts = PostList::Recipe(recipe.then(Step::Group(label.clone())));
            GroupRef { label, posts: GroupPosts::List(posts) }
        });
        Ok(groups.collect())
    }
}

/// The page that the routes made for a group, if any.
pub fn group_page(base: &BaseUrl, routing: &Routing, asker: &Reader, sought: &GroupName) -> Result<Option<GroupPage>> {
    let GroupName { key, name, among } = sought;
    let first_where = |is_meant: &dyn Fn(&PlacedGroup) -> bool| {
        routing.read(asker, |all| {
            let first = all.groups(key, name).iter().find(|group| is_meant(group))?;
            Some(GroupPage { rank: 0, url: base.of(&first.path) })
        })
    };
    let (post, category) = match *among {
        Namesakes::First(language) => {
            return Ok(first_where(&|group| language.is_none_or(|own| own == group.language)));
        }
        Namesakes::OfList(list) => return Ok(first_where(&|group| group.label.list == list)),
        Namesakes::Showing(post, category) => (post, category),
    };
    let mut namesakes = routing.read(asker, |all| all.groups(key, name).to_vec());
    namesakes.sort_by_key(|group| group.label.category != category);
    for (rank, group) in namesakes.iter().enumerate() {
        if asker.unrecorded(|reader| members(reader, &group.posts))?.contains(&post) {
            return Ok(Some(GroupPage { rank, url: base.of(&group.path) }));
        }
    }
    Ok(None)
}

/// The warning for a key of `sort_by`, `where` or `group_by` that no post has. A draft's keys count.
pub fn unknown_key(content: &Content, reader: &Reader, key: &str) -> Option<Diagnostic> {
    let tree = &content.tree;
    let first = key.split('.').next().unwrap_or(key);
    let is_built_in = PostField::named(first).is_some();
    // Looking into a part of every body would render them all, the asker's too.
    if (is_built_in && first == key) || BodyPart::named(first).is_some() || tree.verdicts.withholds_key(first) {
        return None;
    }
    let (outer, last) = key.rsplit_once('.').unwrap_or(("", key));
    if matches!(outer, "date" | "updated_date" | "git.created" | "git.updated") && DatePart::named(last).is_some() {
        return None;
    }
    let posts = || tree.posts().iter().map(|post| Value::from(post.id()));
    // A key that fails is there, and whoever reads it reports that.
    if tree.posts().is_empty() || posts().any(|post| !matches!(field_at(reader, &post, key), Ok(None))) {
        return None;
    }
    // The mistake is in the last part, or else in the first.
    let mut names = HashSet::default();
    for holder in posts().filter_map(|post| field_at(reader, &post, outer).ok()?) {
        names.extend(names_of(reader, &holder).iter().map(|name| format!("{outer}.{name}")));
    }
    if names.is_empty() && is_built_in {
        return None;
    }
    if names.is_empty() {
        let headers = tree.posts().iter().flat_map(|post| post.meta.keys().map(|name| &**name));
        let all = headers.chain(PostField::NAMES.iter().copied()).chain(BodyPart::NAMES.iter().copied());
        names.extend(all.map(|name| [name, &key[first.len()..]].concat()));
    }
    let warning = Diagnostic::new(format!("no post has the key `{key}`")).maybe_help(did_you_mean(key, names));
    Some(warning.help("check the spelling, or give a post that key in its header"))
}
