//! XMP: properties as XML attributes or elements. Spaces take the place of those that go, so it stays well-formed.

use std::ops::Range;

use memchr::memmem;

use super::patches::Span;
use super::scan::{Obstacle, Outcome, Scan, contains};
use super::words;

struct Property {
    whole: Range<usize>,
    value: Range<usize>,
}

fn is_in_name(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || b"_-.".contains(byte)
}

/// How far plain text goes before `end`. What is cut short may have other data behind it.
fn text_until(text: &[u8], from: usize, end: u8) -> usize {
    from + text[from..].iter().take_while(|&&byte| byte != end && byte >= b'\t' && byte != 0xff).count()
}

fn attribute(text: &[u8], name: Range<usize>) -> Option<Property> {
    let quoted = text[name.end..].trim_ascii_start().strip_prefix(b"=")?.trim_ascii_start();
    let quote = *quoted.first().filter(|quote| matches!(quote, b'"' | b'\''))?;
    let start = text.len() - quoted.len() + 1;
    let end = text_until(text, start, quote);
    Some(Property { whole: name.start..end + usize::from(text.get(end) == Some(&quote)), value: start..end })
}

fn element(text: &[u8], name: Range<usize>) -> Option<Property> {
    let tag_end = text_until(text, name.end, b'>');
    text.get(tag_end).filter(|&&byte| byte == b'>')?;
    if text[tag_end - 1] == b'/' {
        return Some(Property { whole: name.start - 1..tag_end + 1, value: name.end..tag_end });
    }
    let closer = [b"</", &text[name.clone()]].concat();
    let is_whole_name = |at: &usize| !text.get(at + closer.len()).is_some_and(is_in_name);
    let closing = memmem::find_iter(&text[tag_end..], &closer).map(|at| tag_end + at).find(is_whole_name);
    // Without an end it is cut short, or only mentioned in prose. So no more than a number belongs to it.
    let number = text[tag_end + 1..].iter().take_while(|byte| byte.is_ascii_digit() || b"+-.,/".contains(byte));
    let value_end = closing.unwrap_or_else(|| tag_end + 1 + number.count());
    let end = closing.map_or(value_end, |closing| (text_until(text, closing, b'>') + 1).min(text.len()));
    Some(Property { whole: name.start - 1..end, value: tag_end + 1..value_end })
}

/// Removes positions from bytes that may be XMP, or a piece of it.
pub fn clean(scan: &mut Scan, span: Span) -> Outcome {
    let text = scan.read(span.clone())?;
    for colon in memchr::memchr_iter(b':', &text) {
        let start = colon - text[..colon].iter().rev().take_while(|byte| is_in_name(byte)).count();
        let end = colon + 1 + text[colon + 1..].iter().take_while(|byte| is_in_name(byte)).count();
        let name = &text[colon + 1..end];
        let is_of_interest = words::goes_with_position(name) || name.to_ascii_lowercase().ends_with(b"location");
        if !is_of_interest || start == colon || &text[start..colon] == b"xmlns" {
            continue;
        }
        let is_element = text[..start].ends_with(b"<");
        let property = if is_element { element(&text, start..end) } else { attribute(&text, start..end) };
        let whole = property.as_ref().map_or(&[][..], |property| &text[property.whole.clone()]);
        // The end of an element that is never closed was sought in all the text.
        scan.spend(if is_element && !whole.ends_with(b">") { text.len() } else { whole.len() } as u64)?;
        let Some(property) = property else { continue };
        let value = &text[property.value];
        // A structure with a position in it keeps its other fields.
        let tells = words::tells_position(name, value) && (words::names_coordinate(name) || !value.contains(&b'<'));
        if tells {
            scan.found_position();
        }
        if tells || words::goes_with_position(name) {
            scan.fill(span.start + property.whole.start as u64..span.start + property.whole.end as u64, b' ');
        }
    }
    Ok(())
}

/// Removes positions from one packet. `span` starts with `<x:xmpmeta` or `<rdf:RDF`. RDF that says nothing of a photo
/// is data, and is meant to be read.
pub fn clean_packet(scan: &mut Scan, span: Span) -> Outcome {
    let is_wrapped = scan.head(&span, 2)? == b"<x";
    let packet = scan.through(&span, if is_wrapped { b"</x:xmpmeta>" } else { b"</rdf:RDF>" })?;
    let text = scan.read(packet.clone())?;
    let is_xmp = is_wrapped || contains(&text, b"ns.adobe.com/") || contains(&text, b"exif:GPS");
    if is_xmp { clean(scan, packet) } else { Ok(()) }
}

/// Fails for a position in XMP that is in UTF-16. `span` starts with `:GPSLatitude`.
pub fn check_wide(scan: &mut Scan, span: Span) -> Outcome {
    let text: Vec<_> = scan.head(&span, 64)?.into_iter().step_by(2).collect();
    match text.get(":GPSLatitude".len()..) {
        Some([b'>', b'0'..=b'9', ..] | [b'=', _, b'0'..=b'9', ..]) => {
            Err(Obstacle::Because("its XMP data is in UTF-16"))
        }
        _ => Ok(()),
    }
}
