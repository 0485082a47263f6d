//! The entry points of the search for GPS positions, and the choice of a reader for each format.

use std::io::Cursor;

use super::format::{Format, HEAD_BYTES};
use super::patches::Patches;
use super::scan::{Content, Obstacle, Outcome, Scan, patches_for};
use super::sweep::{Reach, sweep};
use super::{matroska, mp4, packed, riff, tiff, xmp};
use crate::diagnostic::{Diagnostic, Result};
use crate::source::{Source, SourcePath};

const WAY_OUT: &str = "save it again without its metadata, or as JPEG, PNG or MP4; to publish every file with its \
                       position, write `images.keep_location: true` in _src/config.yml";

/// The patches that take every GPS position out of a source file; none if it has none. Fails if that cannot be done.
pub fn positions_in_file(source: &Source, path: &SourcePath) -> Result<Option<Patches>> {
    let file = source.require(path)?;
    let patches = patches_for(&mut source.open(file)?, file.size, Content::File, look);
    // Opening it again fails if it changed meanwhile, which would explain any obstacle.
    source.open(file)?;
    patches.map_err(|obstacle| fault(obstacle, "this file").in_file(path.shown()))
}

/// Text without the positions in its XMP and in the photos that it embeds. None if it tells none.
pub fn text_without_positions(text: &str) -> Result<Option<String>> {
    let patches = patches_for(&mut Cursor::new(text), text.len() as u64, Content::Text, look)
        .map_err(|obstacle| fault(obstacle, "a picture in this text"))?;
    Ok(patches.map(|patches| String::from_utf8_lossy(&patches.applied_to_bytes(text.into())).into_owned()))
}

fn fault(obstacle: Obstacle, subject: &str) -> Diagnostic {
    match obstacle {
        Obstacle::Io(error) => Diagnostic::new(format!("cannot read {subject}: {error}")),
        Obstacle::Because(cause) => {
            Diagnostic::new(format!("{subject} may tell a GPS position, which cannot be taken out: {cause}"))
                .help(WAY_OUT)
        }
    }
}

fn look(scan: &mut Scan, content: Content) -> Outcome {
    match content {
        Content::File => return look_at_file(scan),
        Content::Text => return sweep(scan, Reach::Markup),
        Content::Exif => tiff::clean_block(scan)?,
        Content::Metadata => xmp::clean(scan, scan.whole())?,
    }
    sweep(scan, Reach::Media)
}

fn look_at_file(scan: &mut Scan) -> Outcome {
    let whole = scan.whole();
    let format = Format::of(&scan.head(&whole, HEAD_BYTES)?);
    let reach = match format {
        Format::Gzip => return packed::check_gzip(scan),
        Format::Text => Reach::Text,
        Format::Markup => Reach::Markup,
        Format::Document | Format::Unknown => Reach::Binary,
        _ => Reach::Media,
    };
    sweep(scan, reach)?;
    match format {
        Format::Tiff => tiff::clean_file(scan),
        Format::Atoms => mp4::clean_file(scan),
        Format::Riff => riff::clean(scan),
        Format::Matroska => matroska::clean(scan),
        Format::OtherFilm if scan.has_position() => Err(Obstacle::Because("a film of this format cannot be changed")),
        Format::Unknown if scan.has_position() => Err(packed::HOLDS_A_PHOTO),
        _ => Ok(()),
    }
}
