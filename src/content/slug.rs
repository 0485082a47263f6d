//! Words as they go into URLs.

use std::borrow::Cow;

use crate::digest::Digest;
use crate::source::nfc;

/// Lower case, with a hyphen for each run of anything but letters and digits of any script.
pub fn slugify(text: &str) -> String {
    let lower = nfc(text).to_lowercase().replace(['\'', '’'], "");
    let is_separator = |c: char| !c.is_alphanumeric() && !unicode_normalization::char::is_combining_mark(c);
    lower.split(is_separator).filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-")
}

/// A slug that leaves a file's name no room for `.html` keeps its start, and a hash of the whole.
pub fn shortened(slug: &str) -> Cow<'_, str> {
    const LONGEST: usize = 250;
    const KEPT: usize = 120;
    if slug.len() <= LONGEST {
        return slug.into();
    }
    format!("{}-{}", slug[..slug.floor_char_boundary(KEPT)].trim_end_matches('-'), Digest::of(slug).short()).into()
}

/// `sub-category1` becomes `Sub category1`.
pub fn humanize(name: &str) -> String {
    let spaced = name.replace(['-', '_'], " ");
    let mut letters = spaced.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// 1 is `a`, 26 is `z`, 27 is `aa`.
pub fn letters(mut number: usize) -> String {
    let mut word = String::new();
    while number > 0 {
        word.insert(0, char::from(b'a' + ((number - 1) % 26) as u8));
        number = (number - 1) / 26;
    }
    word
}
