//! Cuts text into the terms that it can be found by. `browser/words.js` must do the very same.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::formats::ascii_runs;

/// In characters. The rest of a longer word is left out.
const LONGEST_WORD: usize = 64;

/// Accents, vowel points, and characters that cannot be seen.
fn is_dropped(c: char) -> bool {
    matches!(c,
        '\u{ad}' | '\u{300}'..='\u{36f}' | '\u{591}'..='\u{5bd}' | '\u{5bf}' | '\u{5c1}' | '\u{5c2}' | '\u{5c7}'
        | '\u{640}' | '\u{64b}'..='\u{65f}' | '\u{670}' | '\u{200c}' | '\u{200d}' | '\u{2060}' | '\u{fe00}'..='\u{fe0f}')
}

/// For letters that Unicode does not take apart.
fn plain_spelling(c: char) -> Option<&'static str> {
    Some(match c {
        'ß' => "ss",
        'æ' => "ae",
        'œ' => "oe",
        'þ' => "th",
        'ø' => "o",
        'ł' => "l",
        'đ' | 'ð' => "d",
        'ħ' => "h",
        'ı' => "i",
        'ς' => "σ",
        _ => return None,
    })
}

/// For the digits of Arabic and Persian.
fn plain_digit(c: char) -> Option<char> {
    matches!(c, '\u{660}'..='\u{669}' | '\u{6f0}'..='\u{6f9}').then(|| char::from_digit(c as u32 % 16, 10))?
}

fn fold_beyond_ascii(text: &str) -> String {
    let mut folded = String::new();
    // Decomposed, ™ would become letters that join the word before it.
    let letters = text.chars().map(|c| if c == '™' { ' ' } else { c }).nfkd().flat_map(char::to_lowercase);
    for c in letters.filter(|&c| !is_dropped(c)) {
        match plain_spelling(c) {
            Some(plain) => folded.push_str(plain),
            None => folded.push(plain_digit(c).unwrap_or(c)),
        }
    }
    folded.nfc().collect()
}

/// The text without letter case and accents.
pub fn fold(text: &str) -> String {
    let mut folded = String::with_capacity(text.len());
    for (ascii, other) in ascii_runs(text) {
        folded.push_str(ascii);
        folded.push_str(&fold_beyond_ascii(other));
    }
    folded.make_ascii_lowercase();
    folded
}

#[derive(Clone, Copy, PartialEq)]
enum CharClass {
    Gap,
    Spaced,
    /// A script whose words do not stand apart is indexed in overlapping pieces of so many characters.
    Unspaced(usize),
}

fn kind_of(c: char) -> CharClass {
    match c {
        _ if c.is_ascii() && is_plain_letter(c as u8) => CharClass::Spaced,
        _ if c.is_ascii() || !(c.is_alphanumeric() || is_combining_mark(c)) => CharClass::Gap,
        '\u{3005}'..='\u{3007}' | '\u{3040}'..='\u{312f}' | '\u{3400}'..='\u{9fff}' => CharClass::Unspaced(2),
        '\u{ac00}'..='\u{d7af}' | '\u{f900}'..='\u{faff}' | '\u{20000}'..='\u{3ffff}' => CharClass::Unspaced(2),
        '\u{e00}'..='\u{eff}' | '\u{1000}'..='\u{109f}' | '\u{1780}'..='\u{17ff}' => CharClass::Unspaced(3),
        _ => CharClass::Spaced,
    }
}

fn run_length(text: &str, kind: CharClass) -> usize {
    text.find(|c| kind_of(c) != kind).unwrap_or(text.len())
}

fn is_plain_letter(byte: u8) -> bool {
    (byte.wrapping_sub(b'a') < 26) | (byte.wrapping_sub(b'0') < 10)
}

fn first_characters(text: &str, count: usize) -> &str {
    if text.len() <= count { text } else { &text[..text.char_indices().nth(count).map_or(text.len(), |(at, _)| at)] }
}

/// The length of the word at the start, which goes on over the punctuation in `snake_case`, `1.75`, `c++` and `c#`.
fn word_length(text: &str) -> usize {
    let starts_word = |rest: &str| rest.starts_with(|c| kind_of(c) == CharClass::Spaced);
    let mut end = 0;
    loop {
        end += run_length(&text[end..], CharClass::Spaced);
        let rest = &text[end..];
        let after_underscores = rest.trim_start_matches('_');
        end += match rest.as_bytes() {
            [b'_', ..] if starts_word(after_underscores) => rest.len() - after_underscores.len(),
            [b'.', b'0'..=b'9', ..] if text.as_bytes()[end - 1].is_ascii_digit() => 1,
            [b'+', b'+', ..] => return end + 2,
            [b'#', ..] if !starts_word(&rest[1..]) => return end + 1,
            _ => return end,
        };
    }
}

/// What else finds a word with punctuation in it: `snake` and `case`; `1.75` for `v1.75.0`; `count` for `count++`.
fn each_part<'a>(word: &'a str, visit: &mut impl FnMut(&'a str)) {
    let mut visit_if_other = |part: &'a str| {
        if !part.is_empty() && part.len() < word.len() {
            visit(part);
        }
    };
    let bare = word.trim_end_matches(['+', '#']);
    if bare.chars().nth(1).is_some() {
        visit_if_other(bare);
    }
    if bare.contains('_') {
        bare.split('_').for_each(&mut visit_if_other);
    }
    for number in bare.split(|c: char| !c.is_ascii_digit() && c != '.').map(|number| number.trim_end_matches('.')) {
        let ends = number.match_indices('.').map(|(at, _)| at).chain([number.len()]).skip(1);
        ends.for_each(|end| visit_if_other(&number[..end]));
    }
}

/// Arabic joins its article to the word, and some prepositions to that.
fn without_article(word: &str) -> Option<&str> {
    let bare = ["ال", "وال", "بال", "فال", "كال", "لل"].iter().find_map(|article| word.strip_prefix(article))?;
    bare.chars().nth(1).map(|_| bare)
}

/// Visits the terms of what a text starts with, and returns the length of that.
fn first_terms<'a>(text: &'a str, first: char, visit: &mut impl FnMut(&'a str)) -> usize {
    match kind_of(first) {
        CharClass::Gap => first.len_utf8(),
        CharClass::Spaced => {
            let length = word_length(text);
            let word = first_characters(&text[..length], LONGEST_WORD);
            visit(word);
            without_article(word).into_iter().for_each(&mut *visit);
            if word.bytes().any(|byte| byte.is_ascii_punctuation()) {
                each_part(word, visit);
            }
            length
        }
        kind @ CharClass::Unspaced(size) => {
            let run = &text[..run_length(text, kind)];
            run.char_indices().for_each(|(at, _)| visit(first_characters(&run[at..], size)));
            run.len()
        }
    }
}

/// Calls `visit` with each term of a folded text, as often as it stands there.
pub fn each_term<'a>(text: &'a str, mut visit: impl FnMut(&'a str)) {
    let bytes = text.as_bytes();
    let mut start = 0;
    while start < bytes.len() {
        let mut end = start;
        while end < bytes.len() && is_plain_letter(bytes[end]) {
            end += 1;
        }
        // Most words are a few plain letters before a space or a comma.
        let may_go_on = matches!(bytes[end..], [b'_' | b'+' | b'#' | 0x80.., ..] | [b'.', b'0'..=b'9', ..]);
        if may_go_on || end - start > LONGEST_WORD {
            let rest = &text[start..];
            start += rest.chars().next().map_or(1, |first| first_terms(rest, first, &mut visit));
            continue;
        }
        if end > start {
            visit(&text[start..end]);
        }
        start = end + 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn terms(text: &str) -> String {
        let mut found = Vec::new();
        each_term(&fold(text), |term| found.push(term.to_owned()));
        found.join(" ")
    }

    #[test]
    fn words_lose_case_and_accents_and_are_found_by_their_parts() {
        assert_eq!(terms("Café, STRAẞE!"), "cafe strasse");
        assert_eq!(terms("snake_case v1.75.0 C++"), "snake_case snake case v1.75.0 1.75 1.75.0 c++");
        assert_eq!(terms("绿茶好"), "绿茶 茶好 好");
    }

    #[test]
    fn the_fast_paths_for_ascii_fold_and_cut_as_the_slow_ones_do() {
        let long = "a".repeat(LONGEST_WORD - 1);
        let pieces =
            ["a", "Z", "1", " ", " ", "_", ".", "+", "#", "-", "é", "\u{301}", "ß", "™", "茶", "ال", "٣", &long];
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..5000 {
            let text: String = (0..random.usize(..10)).map(|_| pieces[random.usize(..pieces.len())]).collect();
            assert_eq!(fold(&text), fold_beyond_ascii(&text), "{text}");
            let (folded, mut slowly) = (fold(&text), Vec::new());
            let mut rest = &*folded;
            while let Some(first) = rest.chars().next() {
                rest = &rest[first_terms(rest, first, &mut |term| slowly.push(term))..];
            }
            assert_eq!(terms(&text), slowly.join(" "), "{text}");
        }
    }
}
