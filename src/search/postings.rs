//! How numbers are written in an index. `browser/reading.js` reads them.

use serde::{Deserialize, Serialize};

use crate::digest::Digest;

/// A number is in base 32, from its highest digit. All digits but the last come from the second half.
const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

const VALUES: [u8; 256] = {
    let mut values = [0; 256];
    let mut value = 0;
    while value < DIGITS.len() {
        values[DIGITS[value] as usize] = value as u8;
        value += 1;
    }
    values
};

/// Counts are rounded down to one of these, so that most edits leave those of common words as they are.
const COUNTS: [u32; 16] = [0, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192];
const IN_TITLE: u8 = 16;

/// Stands for a post in an index. It comes from the post's name, so no other post changes it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct PostNumber(u32);

impl PostNumber {
    const COUNT: u32 = 1 << 24;

    /// The first of a name's numbers that `take` accepts. Of a thousand posts, two share their first choice in one site
    /// of thirty.
    pub fn choose(name: Digest, mut take: impl FnMut(Self) -> bool) -> Self {
        let mut number = Self(name.below(Self::COUNT));
        while !take(number) {
            number.0 = (number.0 + 1) % Self::COUNT;
        }
        number
    }

    /// The path of the post's file inside the index's folder.
    pub fn file(self) -> String {
        format!("texts/{:x}.js", self.0)
    }

    /// Writes how far it is from the one before it.
    pub(super) fn write_after(self, previous: &mut Self, text: &mut String) {
        write_number(self.0 - std::mem::replace(previous, self).0, text);
    }

    pub(super) const FIRST: Self = Self(0);
}

/// How much a post has of a term.
#[derive(Clone, Copy, PartialEq)]
pub struct Weight(u8);

impl Weight {
    pub const ABSENT: Self = Self(0);

    /// The weight of a term that stands so often in a post.
    pub fn new(count: u32, is_in_title: bool) -> Self {
        let level = COUNTS.partition_point(|&least| least <= count) as u8 - 1;
        Self(level + if is_in_title { IN_TITLE } else { 0 })
    }

    /// The one character that stands for it in a shard.
    pub fn digit(self) -> char {
        DIGITS[usize::from(self.0)].into()
    }

    /// Reads what `digit` wrote.
    pub fn from_digit(digit: u8) -> Self {
        Self(VALUES[usize::from(digit)])
    }
}

/// A post with its weight, in four bytes, since a first build holds millions. They sort by post.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Posting(u32);

impl Posting {
    /// Packs a post and its weight.
    pub fn new(post: PostNumber, weight: Weight) -> Self {
        Self(post.0 << 8 | u32::from(weight.0))
    }

    /// The post that has the term.
    pub fn post(self) -> PostNumber {
        PostNumber(self.0 >> 8)
    }

    /// How much the post has of the term.
    pub fn weight(self) -> Weight {
        Weight(self.0 as u8)
    }
}

/// Appends a number at five bits a digit, in a form that shows where it ends.
pub fn write_number(number: u32, text: &mut String) {
    for place in (1..=number.max(1).ilog2() / 5).rev() {
        text.push(DIGITS[32 + (number >> (5 * place)) as usize % 32].into());
    }
    text.push(DIGITS[number as usize % 32].into());
}

/// Appends sorted postings, each as its distance from the one before and its weight.
pub fn write_postings(postings: &[Posting], text: &mut String) {
    let mut previous = PostNumber::FIRST;
    for posting in postings {
        posting.post().write_after(&mut previous, text);
        text.push(posting.weight().digit());
    }
}

/// Reads what `write_postings` wrote.
pub fn read_postings(text: &str) -> Vec<Posting> {
    let mut postings = Vec::new();
    let mut digits = text.bytes();
    let mut post = 0;
    let mut gap = 0;
    while let Some(digit) = digits.next() {
        let value = u32::from(VALUES[usize::from(digit)]);
        gap = gap * 32 + value % 32;
        if value < 32 {
            post += std::mem::take(&mut gap);
            postings.extend(digits.next().map(|digit| Posting::new(PostNumber(post), Weight::from_digit(digit))));
        }
    }
    postings
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn postings_are_read_back_as_written() {
        let posts = [0, 31, 32, 1055, 1 << 23];
        let postings = posts.map(|post| Posting::new(PostNumber(post), Weight::new(post % 7 + 1, post % 2 == 0)));
        let mut text = String::new();
        write_postings(&postings, &mut text);
        assert_eq!(Vec::from_iter(read_postings(&text).iter().map(|it| it.0)), postings.map(|it| it.0));
    }
}
