//! The site's objects as scripts and templates hold them. None holds a fact that could go stale
//! unseen: each either names something to ask about, or has all that it holds in its digest.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::recipe::{Label, ListFacts, Recipe};
use crate::content::{CategoryId, OutputPath, PostId};
use crate::digest::Digest;

/// A post, as a script or a template holds it.
#[derive(Clone)]
pub struct PostRef {
    pub id: PostId,
    /// The output whose item this is: its route decides the neighbours.
    pub via: Option<OutputPath>,
}

/// A list of posts, known either by how it is made or by its members.
#[derive(Clone)]
pub enum PostList {
    /// Its members must be asked for.
    Recipe(Arc<Recipe>),
    /// Whoever chose the members has read what decides them.
    Chosen(Arc<Chosen>),
}

/// A list whose members were picked one by one, as by a script's `filter`.
#[derive(Clone)]
pub struct Chosen {
    pub(super) traits: ListFacts,
    pub(super) members: Arc<[PostId]>,
    /// The unlisted posts that would have been chosen too. Only while routing.
    pub(super) unlisted: Arc<[PostId]>,
    /// Whether the site knows it, so that a recipe can start from it.
    pub(super) is_kept: bool,
}

impl PostList {
    /// What is known of the list without asking for its members.
    pub(super) fn traits(&self) -> &ListFacts {
        match self {
            Self::Recipe(recipe) => &recipe.traits,
            Self::Chosen(chosen) => &chosen.traits,
        }
    }

    /// The same list, for which a route also makes the pages of these unlisted posts.
    pub fn with_unlisted(self, unlisted: Arc<[PostId]>) -> Self {
        match self {
            Self::Chosen(chosen) if !unlisted.is_empty() => {
                Self::Chosen(Chosen { unlisted, ..Chosen::clone(&chosen) }.into())
            }
            other => other,
        }
    }

    /// Whether it has an order of its own, and not the usual one from the newest.
    pub fn is_ordered(&self) -> bool {
        self.traits().is_ordered
    }
}

/// A call of `site.route`, by its number in the order of the calls.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct RouteId(pub u32);

/// A list cut into pages.
pub struct Pagination {
    pub(super) list: PostList,
    pub(super) size: usize,
    /// Whether letters and boundaries count from the end of the list.
    pub(super) from_oldest: bool,
    /// Whether the first page takes in the posts that fill no page yet, and repeats none of the second.
    pub(super) has_long_start: bool,
    pub(super) identity: Digest,
}

/// One page of a list.
#[derive(Clone)]
pub struct PageRef {
    pub(super) pages: Arc<Pagination>,
    /// 0 is the first page.
    pub(super) index: usize,
    /// Of two routes for the same pages, the one whose URLs to keep to.
    pub route: Option<RouteId>,
}

/// One group of a list, such as the posts with one tag.
#[derive(Clone)]
pub struct GroupRef {
    pub(super) label: Arc<Label>,
    pub(super) posts: GroupPosts,
}

/// Where a group's posts come from.
#[derive(Clone)]
pub enum GroupPosts {
    List(PostList),
    /// Asked of the page only when read, so that showing a group's name does not depend on its members.
    OfPage(PageRef),
}

/// A page or a section of a manual.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum ManualEntry {
    Page(PostId),
    Section(CategoryId),
}
