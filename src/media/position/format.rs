//! What a file is, by its first bytes.

use super::scan::contains;

/// How many bytes `Format::of` wants.
pub const HEAD_BYTES: u64 = 1024;

pub const PNG_SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";

/// The families of file that each need their own search for positions.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Format {
    /// With the camera raw formats that are built on it.
    Tiff,
    /// MP4, QuickTime, HEIC, AVIF, Canon's CR3, JPEG 2000 and JPEG XL.
    Atoms,
    /// WebP, AVI and WAV.
    Riff,
    Matroska,
    /// Photos and recordings in which `sweep` finds everything, and which have no checksum that it would break.
    Swept,
    /// Films that can be searched, but not patched.
    OtherFilm,
    /// PDF and PostScript, which hold photos as they were given.
    Document,
    /// SVG, HTML and XMP.
    Markup,
    Text,
    Gzip,
    Unknown,
}

const SIGNATURES: &[(Format, &[&[u8]])] = &[
    (Format::Tiff, &[b"II*\0", b"MM\0*", b"II+\0", b"MM\0+", b"IIRO", b"IIRS", b"MMOR", b"IIU\0"]),
    (Format::Riff, &[b"RIFF"]),
    (Format::Matroska, &[b"\x1a\x45\xdf\xa3"]),
    (
        Format::Swept,
        &[PNG_SIGNATURE, b"GIF8", b"8BPS", b"FUJIFILMCCD", b"\0MRM", b"FOVb", b"gimp xcf", b"ID3", b"fLaC"],
    ),
    (Format::OtherFilm, &[b"OggS", b"FLV\x01", b"\x30\x26\xb2\x75", b"\0\0\x01\xba", b"\x06\x0e\x2b\x34", b"caff"]),
    (Format::Document, &[b"\xc5\xd0\xd3\xc6"]),
    (Format::Gzip, &[b"\x1f\x8b\x08"]),
];

const FIRST_ATOMS: [&[u8]; 10] =
    [b"ftyp", b"styp", b"moov", b"mdat", b"wide", b"free", b"skip", b"pnot", b"jP  ", b"JXL "];

impl Format {
    /// Tells the format from a file's first bytes.
    pub fn of(head: &[u8]) -> Self {
        if head.starts_with(b"\xff\xd8\xff") {
            return Self::Swept;
        } else if head.starts_with(b"%PDF") || head.starts_with(b"%!PS") {
            return Self::Document;
        } else if head.iter().all(|&byte| byte >= b'\t') {
            let text = head.strip_prefix("\u{feff}".as_bytes()).unwrap_or(head);
            return if text.trim_ascii_start().starts_with(b"<") { Self::Markup } else { Self::Text };
        }
        match SIGNATURES.iter().find(|(_, starts)| starts.iter().any(|start| head.starts_with(start))) {
            Some((format, _)) => *format,
            None if head.get(4..8).is_some_and(|kind| FIRST_ATOMS.contains(&kind)) => Self::Atoms,
            None if is_transport_stream(head) => Self::OtherFilm,
            None => Self::Unknown,
        }
    }

    /// Whether it is a photo, a film or a recording.
    pub fn is_media(self) -> bool {
        matches!(self, Self::Tiff | Self::Atoms | Self::Riff | Self::Matroska | Self::Swept | Self::OtherFilm)
    }
}

/// Whether a file that starts so is worth unpacking.
pub fn is_picture_or_film(head: &[u8]) -> bool {
    let format = Format::of(head);
    format.is_media() || (format == Format::Markup && contains(head, b"<svg"))
}

/// Each packet starts with `G`; a camcorder puts a time of four bytes before that.
fn is_transport_stream(head: &[u8]) -> bool {
    [(0, 188), (4, 192)].iter().any(|(first, step)| (0..4).all(|packet| head.get(first + packet * step) == Some(&b'G')))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_that_starts_like_a_signature_is_text() {
        for text in ["The free software", "RIFF is a format", "ID3 tags", ""] {
            assert_eq!(Format::of(text.as_bytes()), Format::Text);
        }
        assert_eq!(Format::of(b"\0\0\0\x08free"), Format::Atoms);
        assert_eq!(Format::of("\u{feff}\n<svg/>".as_bytes()), Format::Markup);
    }
}
