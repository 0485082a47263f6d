//! What a photo's EXIF and XMP say of it.

use std::io::{BufReader, Read, Seek};

use exif::{Exif, In, Tag, Value};

/// XMP is sought only so far into a file.
const HEAD_BYTES: u64 = 512 * 1024;

/// Each is none for a file that does not tell, or that is no photo.
#[derive(Clone, Default, Hash)]
pub struct PhotoFacts {
    /// Like `2024-05-01 07:30:00`, with an offset if the camera noted one.
    pub taken: Option<String>,
    pub camera: Option<String>,
    pub caption: Option<String>,
}

fn text(exif: &Exif, tag: Tag) -> Option<String> {
    let Value::Ascii(texts) = &exif.get_field(tag, In::PRIMARY)?.value else { return None };
    Some(String::from_utf8_lossy(texts.first()?).trim().to_owned()).filter(|text| !text.is_empty())
}

fn taken(exif: &Exif) -> Option<String> {
    let stamp = text(exif, Tag::DateTimeOriginal).or_else(|| text(exif, Tag::DateTimeDigitized))?;
    let offset = text(exif, Tag::OffsetTimeOriginal).filter(|offset| offset.starts_with(['+', '-']));
    Some([stamp.replacen(':', "-", 2), offset.unwrap_or_default()].join(" "))
}

/// Many a model has its maker's name in it already.
fn camera(make: Option<&str>, model: Option<String>) -> Option<String> {
    match (make.and_then(|make| make.split([' ', ',']).next()), model) {
        (Some(make), Some(model)) if !model.to_lowercase().contains(&make.to_lowercase()) => {
            Some(format!("{make} {model}"))
        }
        (make, model) => model.or(make.map(str::to_owned)),
    }
}

/// Where Lightroom, Photos and darktable put a caption.
fn described_in_xmp(head: &[u8]) -> Option<String> {
    const END: &[u8] = b"</x:xmpmeta>";
    let packet = &head[memchr::memmem::find(head, b"<x:xmpmeta")?..];
    let packet = str::from_utf8(&packet[..memchr::memmem::find(packet, END)? + END.len()]).ok()?;
    let xmp = roxmltree::Document::parse(packet).ok()?;
    let description =
        xmp.descendants().find(|node| node.has_tag_name(("http://purl.org/dc/elements/1.1/", "description")))?;
    let mut texts = description.descendants().filter_map(|node| node.text()).map(str::trim);
    texts.find(|text| !text.is_empty()).map(str::to_owned)
}

/// Some cameras describe every photo by their own name.
fn is_written_by_a_camera(caption: &str) -> bool {
    ["DIGITAL CAMERA", " DSC", "CAMERA PICTURES", "Digital Camera"].iter().any(|ending| caption.ends_with(ending))
        || caption.starts_with("DCIM")
        || caption == "default"
}

/// Damaged metadata counts as none.
pub fn photo_facts(file: impl Read + Seek) -> PhotoFacts {
    let mut file = BufReader::new(file);
    let mut head = Vec::new();
    let _ = file.by_ref().take(HEAD_BYTES).read_to_end(&mut head).and_then(|_| file.rewind());
    let exif = exif::Reader::new().continue_on_error(true).read_from_container(&mut file);
    let exif = exif.or_else(|error| error.distill_partial_result(drop)).ok();
    let text = |tag| text(exif.as_ref()?, tag);
    let caption = described_in_xmp(&head).or_else(|| text(Tag::ImageDescription));
    PhotoFacts {
        taken: exif.as_ref().and_then(taken),
        camera: camera(text(Tag::Make).as_deref(), text(Tag::Model)),
        caption: caption.filter(|caption| !is_written_by_a_camera(caption)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_camera_names_its_maker_once() {
        for (make, model, expected) in
            [("Apple", "iPhone 15", "Apple iPhone 15"), ("NIKON CORPORATION", "NIKON D90", "NIKON D90")]
        {
            assert_eq!(camera(Some(make), Some(model.into())).unwrap(), expected);
        }
    }
}
