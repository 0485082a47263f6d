//! Bytes to text, with `\n` for every kind of line end.

use encoding_rs::{Encoding, UTF_8};

use crate::diagnostic::{Diagnostic, Origin, Result};

/// Decodes a file by its byte-order mark, else as UTF-8. `declared` is the site's encoding for files that are neither.
pub fn decode(bytes: &[u8], declared: Option<&'static Encoding>, file: impl Fn() -> String) -> Result<String> {
    let encoding = declared.filter(|_| str::from_utf8(bytes).is_err() || bytes.contains(&0)).unwrap_or(UTF_8);
    let (text, used, is_malformed) = encoding.decode(bytes);
    let fault = |message: String, offset: usize| {
        Diagnostic::new(message).at(Origin { file: &file(), text: &text }.offset(offset)).help("save it as UTF-8")
    };
    // Such a text is valid UTF-8, but its header would go unread, and with it `draft: true`.
    if text.chars().take(2).any(|c| c == '\0') {
        return Err(fault("this file has a NUL at its start, as UTF-16 without a byte-order mark does".into(), 0));
    }
    if is_malformed {
        let first_bad = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
        return Err(fault(format!("this file is not valid {}", used.name()), first_bad));
    }
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into_owned() })
}

/// Each run of ASCII with the run of other characters after it. Either may be empty.
pub fn ascii_runs(mut text: &str) -> impl Iterator<Item = (&str, &str)> {
    std::iter::from_fn(move || {
        if text.is_empty() {
            return None;
        }
        let (ascii, rest) = text.split_at(Encoding::ascii_valid_up_to(text.as_bytes()));
        let (other, rest) = rest.split_at(rest.bytes().position(|byte| byte.is_ascii()).unwrap_or(rest.len()));
        text = rest;
        Some((ascii, other))
    })
}

#[cfg(test)]
mod tests {
    use encoding_rs::{UTF_16LE, WINDOWS_1252};

    use super::*;
    use crate::diagnostic::Severity;

    fn read(bytes: &[u8], declared: Option<&'static Encoding>) -> String {
        decode(bytes, declared, || "a.md".into()).unwrap_or_else(|fault| fault.to_text(Severity::Error))
    }

    #[test]
    fn a_mark_decides_and_then_utf_8_and_then_the_declared_encoding() {
        for bytes in [&b"\xef\xbb\xbf\xc3\xa9\r\n"[..], b"\xff\xfe\xe9\0\r\0", b"\xfe\xff\0\xe9\0\n", b"\xc3\xa9\n"] {
            assert_eq!([read(bytes, None), read(bytes, Some(WINDOWS_1252))], ["é\n"; 2]);
        }
        assert_eq!(read(b"\xe9\n", Some(WINDOWS_1252)), "é\n");
        assert_eq!(read(b"a\0b\0", Some(UTF_16LE)), "ab");
    }

    #[test]
    fn no_encoding_is_guessed() {
        assert!(read(b"a\ncaf\xe9", None).contains("not valid UTF-8\n  --> a.md:2"));
        assert!(read(b"-\0-\0-\0", None).contains("UTF-16 without a byte-order mark"));
    }

    #[test]
    fn ascii_runs_cover_the_text() {
        assert_eq!(Vec::from_iter(ascii_runs("éa b中文c")), [("", "é"), ("a b", "中文"), ("c", "")]);
    }
}
