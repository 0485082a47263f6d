//! Bytes to text: byte-order marks, legacy encodings and line ends.

use encoding_rs::{Encoding, UTF_8};

use crate::diagnostic::{Diagnostic, Origin, Result};

/// A mark wins, then valid UTF-8, then `fallback`; so a site can mix old files with new ones.
pub fn decode(mut bytes: Vec<u8>, fallback: Option<&'static Encoding>, file: impl Fn() -> String) -> Result<String> {
    let marked = Encoding::for_bom(&bytes).map(|(encoding, length)| {
        bytes.drain(..length);
        encoding
    });
    let text = match marked.filter(|&encoding| encoding != UTF_8) {
        Some(encoding) => transcode(&bytes, encoding, &file)?,
        // Without a mark, UTF-16 would pass for UTF-8 full of NULs.
        None if looks_like_utf16(&bytes) => match fallback.filter(|encoding| encoding.name().starts_with("UTF-16")) {
            Some(encoding) => transcode(&bytes, encoding, &file)?,
            None => {
                return Err(Diagnostic::new("this file looks like UTF-16 without a byte-order mark")
                    .in_file(file())
                    .help("save it as UTF-8, or name its encoding in _src/config.yml: `encoding: utf-16le`"));
            }
        },
        None => {
            String::from_utf8(bytes).or_else(|error| transcode(error.as_bytes(), fallback.unwrap_or(UTF_8), &file))?
        }
    };
    Ok(if memchr::memchr(b'\r', text.as_bytes()).is_some() {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text
    })
}

fn looks_like_utf16(bytes: &[u8]) -> bool {
    matches!(bytes, [0, 1..=255, 0, 1..=255, ..] | [1..=255, 0, 1..=255, 0, ..])
}

fn transcode(bytes: &[u8], encoding: &'static Encoding, file: impl Fn() -> String) -> Result<String> {
    let (text, malformed) = encoding.decode_without_bom_handling(bytes);
    if !malformed {
        return Ok(text.into_owned());
    }
    let first_bad = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
    Err(Diagnostic::new(format!("this file is not valid {}", encoding.name()))
        .at(Origin { file: &file(), text: &text }.offset(first_bad))
        .help("save it as UTF-8, or name its encoding in _src/config.yml, such as `encoding: windows-1252` or `encoding: gbk`"))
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
