//! Words as they go into URLs.

use std::borrow::Cow;

use crate::digest::Digest;
use crate::source::nfc;

/// Lower case, with a hyphen for each run of anything but letters and digits of any script.
pub fn slugify(text: &str) -> String {
    // What only styles an emoji counts as a mark, and cannot be seen.
    let is_dropped = |c: char| matches!(c, '\'' | '’' | '\u{fe00}'..='\u{fe0f}' | '\u{20e3}');
    let lower = nfc(text).to_lowercase().replace(is_dropped, "");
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slug_keeps_the_letters_of_any_script() {
        assert_eq!(slugify("  It’s C++, Käse!"), "its-c-käse");
        assert_eq!(slugify("Ka\u{308}se 日本語"), "käse-日本語");
        assert_eq!(["?!", "❤\u{fe0f}", "☀\u{fe0f} sun", "1\u{fe0f}\u{20e3}"].map(slugify), ["", "", "sun", "1"]);
    }

    #[test]
    fn long_slugs_are_cut_and_stay_apart() {
        let fits = "a".repeat(250);
        assert_eq!(shortened(&fits), fits);
        let [one, other] = ["1", "2"].map(|end| shortened(&("é".repeat(125) + end)).into_owned());
        assert!(one.starts_with(&("é".repeat(60) + "-")) && one.len() == 131);
        assert_ne!(one, other);
    }

    #[test]
    fn letters_count_like_the_columns_of_a_sheet() {
        assert_eq!([1, 26, 27, 52, 702, 703].map(letters), ["a", "z", "aa", "az", "zz", "aaa"]);
    }

    #[test]
    fn a_folders_name_becomes_words() {
        assert_eq!(["über_sub-category", ""].map(humanize), ["Über sub category", ""]);
    }
}
