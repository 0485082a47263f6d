//! Hashes that are the same on every machine, and strings that carry theirs.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

/// A map with a quicker hasher than the standard one. Its order must never reach the output.
pub type HashMap<K, V> = foldhash::HashMap<K, V>;
/// A set with the same hasher as `HashMap`.
pub type HashSet<T> = foldhash::HashSet<T>;

/// A 64-bit XXH3 hash. Manifests hold these, so the algorithm is part of their format.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Digest(#[serde(with = "postcard::fixint::le")] u64);

impl Digest {
    /// The answer "there is no such thing".
    pub const ABSENT: Self = Self(0);

    /// Hashes bytes.
    pub fn of(bytes: impl AsRef<[u8]>) -> Self {
        Self(xxh3_64(bytes.as_ref()))
    }

    /// Hashes any value. Unlike the others it may differ between machines, so it is for the cache alone.
    pub fn of_value(value: &impl Hash) -> Self {
        let mut hasher = ValueHasher { done: Self::ABSENT, waiting: [0; 64], length: 0 };
        value.hash(&mut hasher);
        Self(hasher.finish())
    }

    /// Mixes more bytes in. Their order matters.
    pub fn and(self, bytes: impl AsRef<[u8]>) -> Self {
        Self(xxh3_64_with_seed(bytes.as_ref(), self.0))
    }

    /// Mixes a number in.
    pub fn and_number(self, number: u64) -> Self {
        self.and(number.to_le_bytes())
    }

    /// Mixes another digest in.
    pub fn with(self, other: Self) -> Self {
        self.and_number(other.0)
    }

    /// Mixes several digests in, in order.
    pub fn with_all(self, others: impl IntoIterator<Item = Self>) -> Self {
        others.into_iter().fold(self, Self::with)
    }

    /// Reads exactly sixteen hex digits.
    pub fn from_hex(hex: &str) -> Option<Self> {
        let is_well_formed = hex.len() == 16 && !hex.starts_with('+');
        u64::from_str_radix(hex, 16).ok().filter(|_| is_well_formed).map(Self)
    }

    /// Sixteen hex digits in lower case, as a manifest has them.
    pub fn hex(self) -> [u8; 16] {
        std::array::from_fn(|at| b"0123456789abcdef"[(self.0 >> (60 - 4 * at)) as usize & 15])
    }

    /// A number that is as likely to be any below `limit`.
    pub fn below(self, limit: u32) -> u32 {
        (self.0 % u64::from(limit)) as u32
    }

    /// Ten hex digits, for file names.
    pub fn short(self) -> String {
        format!("{:010x}", self.0 >> 24)
    }
}

/// A value comes in many small pieces, which are gathered and hashed together.
struct ValueHasher {
    done: Digest,
    waiting: [u8; 64],
    length: usize,
}

impl Hasher for ValueHasher {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        if let Some(room) = self.waiting.get_mut(self.length..self.length + bytes.len()) {
            room.copy_from_slice(bytes);
            self.length += bytes.len();
        } else {
            self.done = Digest(self.finish()).and(bytes);
            self.length = 0;
        }
    }

    fn finish(&self) -> u64 {
        self.done.and(&self.waiting[..self.length]).0
    }
}

/// A shared string that was hashed once, for names that are looked up over and over.
#[derive(Clone, Debug)]
pub struct Name {
    text: Arc<str>,
    digest: Digest,
}

impl Name {
    /// Copies and hashes the text.
    pub fn new(text: &str) -> Self {
        Self { text: text.into(), digest: Digest::of(text) }
    }

    /// The hash of the text, at no cost.
    pub fn digest(&self) -> Digest {
        self.digest
    }

    /// The text, without copying it.
    pub fn shared(&self) -> Arc<str> {
        self.text.clone()
    }
}

impl Deref for Name {
    type Target = str;

    fn deref(&self) -> &str {
        &self.text
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text.fmt(f)
    }
}

impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        self.digest == other.digest && self.text == other.text
    }
}

impl Eq for Name {}

impl PartialOrd for Name {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Name {
    fn cmp(&self, other: &Self) -> Ordering {
        self.text.cmp(&other.text)
    }
}

impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.digest.hash(state);
    }
}

impl Serialize for Name {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.text)
    }
}

impl<'de> Deserialize<'de> for Name {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Text;
        impl serde::de::Visitor<'_> for Text {
            type Value = Name;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a string")
            }

            fn visit_str<E>(self, text: &str) -> Result<Name, E> {
                Ok(Name::new(text))
            }
        }
        deserializer.deserialize_str(Text)
    }
}

/// Gives `Digest::of` everything that is written to it.
#[derive(Clone, Default)]
pub struct StreamDigest(xxhash_rust::xxh3::Xxh3Default);

impl StreamDigest {
    /// Adds the next bytes.
    pub fn update(&mut self, bytes: &[u8]) {
        self.0.update(bytes);
    }

    /// The digest of all the bytes so far.
    pub fn finish(&self) -> Digest {
        Digest(self.0.digest())
    }
}

impl std::io::Write for StreamDigest {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.update(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

/// Results by the digest of what they were made from. Two threads may both make one; the first is kept.
pub struct Memo<T>(parking_lot::RwLock<HashMap<Digest, T>>);

impl<T> Default for Memo<T> {
    fn default() -> Self {
        Self(Default::default())
    }
}

impl<T: Clone> Memo<T> {
    /// The result that is kept under `key`, if any.
    pub fn get(&self, key: Digest) -> Option<T> {
        self.0.read().get(&key).cloned()
    }

    /// Stores `made` unless another thread was first, and returns the one that is kept.
    pub fn keep(&self, key: Digest, made: T) -> T {
        self.0.write().entry(key).or_insert(made).clone()
    }

    /// The kept result, or else a new one. No lock is held while `make` runs, so it may use the memo too.
    pub fn get_or_try<E>(&self, key: Digest, make: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
        match self.get(key) {
            Some(known) => Ok(known),
            None => Ok(self.keep(key, make()?)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_hash_in_manifests_is_xxh3_in_sixteen_digits() {
        assert_eq!(&Digest::of("").hex(), b"2d06800538d394c2");
        assert!(Digest::from_hex("2D06800538d394c2") == Some(Digest::of("")));
        assert!(["2d06", "+d06800538d394c2", "gd06800538d394c2"].iter().all(|hex| Digest::from_hex(hex).is_none()));
    }
}
