//! Matroska and WebM: nested elements, some of which are tags with a name and a value.

use super::patches::Span;
use super::scan::{Outcome, Scan, big_endian, part, rest, size};
use super::words;

const SEGMENT: u64 = 0x1853_8067;
const CLUSTER: u64 = 0x1f43_b675;
const TAGS: u64 = 0x1254_c367;
const TAG: u64 = 0x7373;
const SIMPLE_TAG: u64 = 0x67c8;
const TAG_NAME: u64 = 0x45a3;
const TAG_TEXT: u64 = 0x4487;
const BLOCKS: [u64; 2] = [0xa0, 0xa3];
const VOID: u8 = 0xec;
/// How a checksum starts, which is the first child of the element that it is for.
const CHECKSUM: &[u8] = b"\xbf\x84";
const TEXT_BYTES: u64 = 4096;

struct Element {
    id: u64,
    whole: Span,
    body: Span,
    /// A recording that is written as a stream does not say how long its parts are.
    is_open: bool,
    has_checksum: bool,
}

impl Element {
    /// `head` are the first bytes of `span`. The zeros at the start of a number say how wide it is.
    fn read(head: &[u8], span: &Span) -> Option<Self> {
        let width_at = |at: usize| Some(head.get(at)?.leading_zeros() as usize + 1);
        let id_width = width_at(0).filter(|&width| width <= 4)?;
        let length_width = width_at(id_width).filter(|&width| width <= 8)?;
        let all_ones = (1 << (7 * length_width)) - 1;
        let length = big_endian(head, id_width, length_width)? & all_ones;
        let header = id_width + length_width;
        let is_open = length == all_ones;
        let body = part(span, header as u64, if is_open { u64::MAX } else { length });
        let id = big_endian(head, 0, id_width)?;
        let holds_elements = id_width == 4 || matches!(id, TAG | SIMPLE_TAG);
        let has_checksum = holds_elements && head[header..].starts_with(CHECKSUM);
        Some(Self { id, whole: span.start..body.end, body, is_open, has_checksum })
    }
}

/// Makes an empty element of it, with a length of eight bytes.
fn erase(scan: &mut Scan, element: &Span) {
    let Some(length) = size(element).checked_sub(9) else { return };
    scan.write(element.start, [&[VOID][..], &(length | 1 << 56).to_be_bytes()].concat());
    scan.fill(rest(element, 9), 0);
}

/// Removes positions from the tags. Comes after the sweep, since a checksum has to go if anything that it covers was
/// patched.
pub fn clean(scan: &mut Scan) -> Outcome {
    let mut checked = Vec::new();
    let (mut tag, mut name) = (0..0, Vec::new());
    let mut left = scan.whole();
    while let Some(element) = Element::read(&scan.head(&left, 16)?, &left) {
        if element.has_checksum {
            checked.push(element.body.clone());
        }
        // Children follow their parent's header, so one loop meets them all.
        let is_entered = element.is_open || matches!(element.id, SEGMENT | TAGS | TAG | SIMPLE_TAG);
        left.start = if is_entered { element.body.start } else { element.body.end };
        match element.id {
            SIMPLE_TAG => tag = element.whole,
            TAG_NAME => name = scan.head(&element.body, TEXT_BYTES)?,
            TAG_TEXT if words::tells_position(&name, &scan.head(&element.body, TEXT_BYTES)?) => {
                scan.found_position();
                erase(scan, if tag.contains(&element.whole.start) { &tag } else { &element.whole });
            }
            id if is_entered || id == CLUSTER || BLOCKS.contains(&id) => {}
            _ => words::clean_iso_6709(scan, element.body)?,
        }
    }
    words::clean_iso_6709(scan, left)?;
    let patched = scan.patched_offsets();
    for body in checked {
        if patched.get(patched.partition_point(|&offset| offset < body.start)).is_some_and(|first| *first < body.end) {
            scan.write(body.start, vec![VOID]);
        }
    }
    Ok(())
}
