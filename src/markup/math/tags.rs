//! `\tag`. math-core takes only plain ASCII there, so any other tag passes through it as hexadecimal digits.

use data_encoding::HEXLOWER;
use math_core::{LatexToMathML, MathDisplay};

use super::plain::plain_text;
use crate::diagnostic::{Diagnostic, Result};

const START: &str = "Encoded";

/// The argument for `\tag`. `tex` shows it as text, and `has_brackets` is false for `\tag*`.
pub fn encoded_tag(tex: &str, has_brackets: bool) -> Result<String> {
    let converted = LatexToMathML::default().convert_with_local_state(tex, MathDisplay::Inline);
    let text = plain_text(&converted.map_err(|error| Diagnostic::new(error.error_message()))?.mathml);
    let shown = if has_brackets { format!("({text})") } else { text };
    Ok([START, &HEXLOWER.encode(shown.as_bytes())].concat())
}

/// The MathML with each such tag, and each reference to one, as it is to be shown.
pub fn with_tags_decoded(mathml: &str) -> String {
    let opening = format!("({START}");
    let mut parts = mathml.split(&opening);
    let mut decoded = parts.next().unwrap_or("").to_owned();
    for part in parts {
        let tag =
            part.split_once(')').and_then(|(digits, rest)| Some((HEXLOWER.decode(digits.as_bytes()).ok()?, rest)));
        match tag {
            Some((bytes, rest)) => decoded.extend([&html_escape::encode_text(&String::from_utf8_lossy(&bytes)), rest]),
            None => decoded.extend([&opening, part]),
        }
    }
    decoded
}
