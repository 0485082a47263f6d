//! How a list of posts was made, in terms that a later build can follow.
//!
//! The ledger records the members of a recipe. So a page that shows `all_posts.take(5)` depends on
//! five posts, and the list is worked out once a build.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::content::{CategoryId, PostId};
use crate::digest::Digest;
use crate::locale::LanguageCode;
use crate::source::nfc;

/// What names a group.
#[derive(Clone, Hash, Serialize, Deserialize)]
pub struct Label {
    /// The field that was grouped by.
    pub key: String,
    pub name: String,
    /// Whether the name is a number, as a year is.
    pub is_number: bool,
    pub slug: String,
    /// The identity of the list that was grouped, and its category. They tell namesakes apart.
    pub list: Digest,
    pub category: Option<CategoryId>,
}

/// A group's name in the one spelling that all its spellings share.
pub fn fold_name(name: &str) -> String {
    nfc(name.trim()).to_lowercase()
}

impl Label {
    /// Stands for what a page can show of it.
    pub fn digest(&self) -> Digest {
        Digest::of(&self.key).and(&self.name).and(&self.slug).and([u8::from(self.is_number)])
    }
}

/// What a list came from, which its pages tell.
#[derive(Clone, Hash, Serialize, Deserialize)]
pub enum Provenance {
    Unknown,
    Posts(CategoryId),
    AllPosts(CategoryId),
    Group(Arc<Label>),
}

impl Provenance {
    /// The category whose posts these are, if they are one's.
    pub fn category(&self) -> Option<CategoryId> {
        match self {
            Self::Posts(id) | Self::AllPosts(id) => Some(*id),
            Self::Unknown | Self::Group(_) => None,
        }
    }
}

/// All that is known of a list without its members.
#[derive(Clone, Serialize, Deserialize)]
pub struct ListFacts {
    /// Stands for the recipe, or else for the members.
    pub identity: Digest,
    pub from: Provenance,
    /// Whether `sort_by` or `reverse` gave the order.
    pub is_ordered: bool,
}

impl ListFacts {
    /// The facts of the list that a step makes of this one.
    pub fn after(&self, step: &Step) -> Self {
        Self {
            identity: self.identity.with(Digest::of_value(step)),
            from: if let Step::Group(label) = step { Provenance::Group(label.clone()) } else { self.from.clone() },
            is_ordered: self.is_ordered || matches!(step, Step::Reverse | Step::SortBy(..)),
        }
    }
}

/// One way to make a list from another.
#[derive(Clone, Hash, Serialize, Deserialize)]
pub enum Step {
    Take(usize),
    Drop(usize),
    Reverse,
    /// A key, and the text that it must have; none asks that it be missing.
    Where(String, Option<String>),
    /// Those with a date, or those without.
    Dated(bool),
    /// A key, and the language whose order text has.
    SortBy(String, LanguageCode),
    Group(Arc<Label>),
}

/// What a list is made from.
#[derive(Clone, Serialize, Deserialize)]
pub enum Making {
    Posts(CategoryId),
    AllPosts(CategoryId),
    /// The unlisted posts that would be among a category's `posts`, or its `all_posts`.
    Unlisted(CategoryId, bool),
    Backlinks(PostId),
    /// At most this many.
    Related(PostId, usize),
    /// Chosen while routing. The script runs in every build, so the list is found again by its identity.
    /// It has the unlisted posts that were chosen with it.
    Kept(#[serde(skip)] Arc<[PostId]>),
    Step(Arc<Recipe>, Step),
    Both(Arc<Recipe>, Arc<Recipe>),
}

/// A list of posts, by how it is made.
#[derive(Clone, Serialize, Deserialize)]
pub struct Recipe {
    pub traits: ListFacts,
    pub making: Making,
    /// How many recipes it is made of.
    pub parts: u32,
}

impl Hash for Recipe {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.traits.identity.hash(state);
    }
}

impl Recipe {
    /// A category's `posts`, or with `all` its `all_posts`.
    pub fn of_category(id: CategoryId, all: bool) -> Arc<Self> {
        let from = if all { Provenance::AllPosts(id) } else { Provenance::Posts(id) };
        let making = if all { Making::AllPosts(id) } else { Making::Posts(id) };
        let traits = ListFacts { identity: id.0.and([u8::from(all)]), from, is_ordered: false };
        Arc::new(Self { traits, making, parts: 1 })
    }

    /// The posts that link to a post.
    pub fn backlinks(post: PostId) -> Arc<Self> {
        let traits = ListFacts { identity: post.0.and("backlinks"), from: Provenance::Unknown, is_ordered: false };
        Arc::new(Self { traits, making: Making::Backlinks(post), parts: 1 })
    }

    /// At most `count` posts that share tags with a post.
    pub fn related(post: PostId, count: usize) -> Arc<Self> {
        let identity = post.0.and("related").and_number(count as u64);
        let traits = ListFacts { identity, from: Provenance::Unknown, is_ordered: true };
        Arc::new(Self { traits, making: Making::Related(post, count), parts: 1 })
    }

    /// The unlisted posts that would be in a category's `posts`, or with `all` in its `all_posts`.
    pub fn unlisted(id: CategoryId, all: bool) -> Arc<Self> {
        let identity = id.0.and("unlisted").and([u8::from(all)]);
        let traits = ListFacts { identity, from: Provenance::Unknown, is_ordered: false };
        Arc::new(Self { traits, making: Making::Unlisted(id, all), parts: 1 })
    }

    /// A list that the routes chose, which the site finds again by its identity.
    pub fn kept(traits: ListFacts, unlisted: Arc<[PostId]>) -> Arc<Self> {
        Arc::new(Self { traits, making: Making::Kept(unlisted), parts: 1 })
    }

    /// This list after one more step.
    pub fn then(self: &Arc<Self>, step: Step) -> Arc<Self> {
        let traits = self.traits.after(&step);
        Arc::new(Self { traits, making: Making::Step(self.clone(), step), parts: self.parts + 1 })
    }

    /// The posts of either list, as `first + second` gives them.
    pub fn both(first: Arc<Self>, second: Arc<Self>) -> Arc<Self> {
        let traits = ListFacts {
            identity: first.traits.identity.and("+").with(second.traits.identity),
            from: Provenance::Unknown,
            is_ordered: first.traits.is_ordered || second.traits.is_ordered,
        };
        let parts = first.parts + second.parts + 1;
        Arc::new(Self { traits, making: Making::Both(first, second), parts })
    }

    /// The category that it starts from.
    pub fn first_category(&self) -> Option<CategoryId> {
        match &self.making {
            Making::Posts(id) | Making::AllPosts(id) | Making::Unlisted(id, _) => Some(*id),
            Making::Step(inner, _) => inner.first_category(),
            Making::Backlinks(_) | Making::Related(..) | Making::Kept(_) | Making::Both(..) => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lists_identity_follows_its_steps_and_their_order() {
        let all = || Recipe::of_category(CategoryId::root(crate::content::LanguageId::DEFAULT), true);
        let after = |first, second| all().then(first).then(second).traits.clone();
        assert_eq!(after(Step::Take(2), Step::Reverse).identity, after(Step::Take(2), Step::Reverse).identity);
        assert_ne!(after(Step::Take(2), Step::Reverse).identity, after(Step::Reverse, Step::Take(2)).identity);
        assert!(after(Step::Reverse, Step::Take(2)).is_ordered && !after(Step::Drop(1), Step::Take(2)).is_ordered);
    }

    #[test]
    fn spellings_of_a_name_fold_to_one() {
        assert_eq!(fold_name(" KA\u{308}SE "), "käse");
    }
}
