//! Where words end in scripts that have no spaces.

use icu_segmenter::LineSegmenter;

/// Each place after the start where a line may end, the text's end included. Thai and its like go by a dictionary.
pub fn line_breaks(text: &str) -> Vec<usize> {
    LineSegmenter::new_dictionary(Default::default()).segment_str(text).skip(1).collect()
}
