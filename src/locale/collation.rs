//! The order of words in a language.

use std::cmp::Ordering;
use std::sync::Arc;

use icu_collator::preferences::CollationNumericOrdering;
use icu_collator::{Collator, CollatorBorrowed, CollatorPreferences};

use super::code::LanguageCode;
use super::shared::Shared;

/// A way to sort text. Without a language, text goes by its characters' numbers, without regard to case.
#[derive(Default)]
pub struct Collation(Option<Arc<Option<CollatorBorrowed<'static>>>>);

impl Collation {
    /// The order of a language's alphabet, in which `part 2` comes before `part 10`.
    pub fn of(code: &LanguageCode) -> Self {
        static COLLATORS: Shared<Option<CollatorBorrowed<'static>>> = Shared::new();
        let make = || {
            let mut preferences = CollatorPreferences::from(code.identifier());
            preferences.numeric_ordering = Some(CollationNumericOrdering::True);
            Collator::try_new(preferences, Default::default()).ok()
        };
        Self(Some(COLLATORS.get(code.digest(), make)))
    }

    /// A key that sorts bytewise as `text` does in the language; none without a language.
    pub fn key(&self, text: &str) -> Option<Box<str>> {
        let mut bytes = Vec::new();
        self.0.as_deref()?.as_ref()?.write_sort_key_to(text, &mut bytes).ok()?;
        Some(bytes.into_iter().map(char::from).collect())
    }

    /// Orders two texts. Only the same text is equal.
    pub fn compare(&self, a: &str, b: &str) -> Ordering {
        let lower = |text| str::chars(text).flat_map(char::to_lowercase);
        match self.0.as_deref() {
            Some(Some(collator)) => collator.compare(a, b),
            _ => lower(a).cmp(lower(b)),
        }
        .then_with(|| a.cmp(b))
    }
}
