//! Bytes that are written as text: a photo in base64, and a block of metadata in hexadecimal.
//!
//! Clean bytes are as many as the old ones, so each new digit takes the place of an old one and lines stay as they are.

use data_encoding::{BASE64_NOPAD, HEXLOWER_PERMISSIVE};

use super::patches::Span;
use super::scan::{Content, Outcome, Scan, rest, size};
use crate::limits;

/// Line ends as XML, URLs and JSON escape them.
const ESCAPED_BREAKS: [&[u8]; 12] =
    [b"&#10;", b"&#13;", b"&#xA;", b"&#xa;", b"&#xD;", b"&#xd;", b"%0A", b"%0D", b"%20", b"\\n", b"\\r", b"\\"];

/// Calls `visit` with the place of each digit of the base64 at the start of `text`. Returns where it ends.
fn each_digit(text: &[u8], mut visit: impl FnMut(usize)) -> usize {
    let mut at = 0;
    while let Some(&byte) = text.get(at) {
        if byte.is_ascii_alphanumeric() || byte == b'+' || byte == b'/' {
            visit(at);
            at += 1;
        } else if byte.is_ascii_whitespace() {
            at += 1;
        } else if let Some(escape) = ESCAPED_BREAKS.iter().find(|escape| text[at..].starts_with(escape)) {
            at += escape.len();
        } else {
            break;
        }
    }
    at
}

/// Removes positions from a photo in base64. `span` starts with `;base64,`, or with the quote before a JPEG. Returns
/// where the digits end.
pub fn clean_base64(scan: &mut Scan, span: Span) -> Outcome<u64> {
    let span = rest(&span, if scan.head(&span, 1)? == b";" { ";base64,".len() as u64 } else { 1 });
    let mut length = 1024;
    let (text, mut digits) = loop {
        let mut text = scan.head(&span, length)?;
        let mut digits = Vec::new();
        let end = each_digit(&text, |at| digits.push(text[at]));
        // What was read may end inside an escape.
        if end + 8 < text.len() || length >= size(&span) {
            text.truncate(end);
            break (text, digits);
        }
        // One read past the limit, which fails.
        length = if length == limits::METADATA_BYTES { u64::MAX } else { (length * 16).min(limits::METADATA_BYTES) };
    };
    digits.resize(digits.len().next_multiple_of(4), b'A');
    let bytes = BASE64_NOPAD.decode(&digits).unwrap_or_default();
    if let Some(clean) = scan.cleaned(&bytes, Content::File)? {
        let mut new_digits = BASE64_NOPAD.encode(&clean).into_bytes().into_iter();
        let mut new_text = text.clone();
        each_digit(&text, |at| new_text[at] = new_digits.next().unwrap_or(b'A'));
        scan.replace(span.start, &text, &new_text);
    }
    Ok(span.start + text.len() as u64)
}

/// Removes positions from ImageMagick's form of metadata: an empty line, a name, a length, and lines of digits. None if
/// it has none.
pub fn cleaned_profile(scan: &Scan, text: &[u8], content: Content) -> Outcome<Option<Vec<u8>>> {
    let name = text.len() - text.trim_ascii_start().len();
    let start = memchr::memchr_iter(b'\n', &text[name..]).nth(1).map_or(text.len(), |at| name + at);
    cleaned_hexadecimal(scan, text, start, content)
}

/// Removes positions from an EPS file. `span` starts with the line that gives the length of Photoshop's metadata.
pub fn clean_postscript(scan: &mut Scan, span: Span) -> Outcome {
    let block = scan.through(&span, b"%End")?;
    let text = scan.read(block.clone())?;
    let Some(text) = text.strip_suffix(b"%End") else { return Ok(()) };
    let start = memchr::memchr2(b'\r', b'\n', text).unwrap_or(text.len());
    if let Some(clean) = cleaned_hexadecimal(scan, text, start, Content::Metadata)? {
        scan.replace(block.start, text, &clean);
    }
    Ok(())
}

fn cleaned_hexadecimal(scan: &Scan, text: &[u8], start: usize, content: Content) -> Outcome<Option<Vec<u8>>> {
    let digits: Vec<_> = text[start..].iter().copied().filter(u8::is_ascii_hexdigit).collect();
    let bytes = HEXLOWER_PERMISSIVE.decode(&digits[..digits.len() / 2 * 2]).unwrap_or_default();
    Ok(scan.cleaned(&bytes, content)?.map(|clean| {
        let mut new_text = text.to_vec();
        let places = new_text[start..].iter_mut().filter(|byte| byte.is_ascii_hexdigit());
        places.zip(HEXLOWER_PERMISSIVE.encode(&clean).bytes()).for_each(|(place, digit)| *place = digit);
        new_text
    }))
}
