//! What line breaking, emphasis and word counts need to know of writing systems.

/// Each of these is a word or a syllable.
pub fn is_ideograph(c: char) -> bool {
    matches!(c, '\u{3040}'..='\u{30ff}' | '\u{3400}'..='\u{9fff}' | '\u{f900}'..='\u{faff}' | '\u{20000}'..='\u{2ffff}')
}

/// Such as `。` and `「`, which bring their own space.
pub fn is_wide_punctuation(c: char) -> bool {
    matches!(c, '\u{3001}'..='\u{303f}' | '\u{30fb}' | '\u{fe30}'..='\u{fe6f}' | '\u{ff01}'..='\u{ff65}')
        && !c.is_alphanumeric()
}

/// Chinese or Japanese, whose lines may break anywhere.
pub fn is_unspaced_cjk(c: char) -> bool {
    is_ideograph(c) || matches!(c, '\u{3001}'..='\u{303f}' | '\u{3100}'..='\u{312f}' | '\u{ff01}'..='\u{ff9f}')
}

pub fn is_cjk(c: char) -> bool {
    is_unspaced_cjk(c) || matches!(c, '\u{1100}'..='\u{11ff}' | '\u{3130}'..='\u{318f}' | '\u{ac00}'..='\u{d7af}')
}

/// Adds Thai, Lao, Tibetan, Burmese and Khmer.
pub fn is_written_without_spaces(c: char) -> bool {
    is_unspaced_cjk(c) || matches!(c, '\u{0e00}'..='\u{109f}' | '\u{1780}'..='\u{17ff}')
}
