//! Derives images, and keeps the last one decoded for the next size that is asked of it.

use image::{ImageError, RgbaImage};

use super::decode::{Header, animation, still};
use super::encode::Picture;
use super::images::{Images, Inspected, Reservation, broken, pixels};
use super::resize::{ImageFormat, Resize, Size};
use super::transform::transform;
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::Digest;
use crate::limits;
use crate::source::{Source, SourcePath, extension};

/// Goes into each file's mark. Raise it whenever the same source would give other bytes, as after a codec's upgrade.
const METHOD_VERSION: u64 = 4;

/// What is published for a resized image.
pub enum Derived {
    Bytes(Vec<u8>),
    /// The source itself, with a warning if that is because it is broken.
    Copy(Option<Diagnostic>),
}

/// Makes the copies of images on one thread.
pub struct Workbench<'a> {
    images: &'a Images,
    source: &'a Source,
    decoded: Option<Decoded<'a>>,
}

struct Decoded<'a> {
    path: SourcePath,
    header: Header,
    image: RgbaImage,
    reservation: Reservation<'a>,
}

enum Failure {
    Broken(ImageError),
    Fault(Diagnostic),
}

impl From<ImageError> for Failure {
    fn from(error: ImageError) -> Self {
        Self::Broken(error)
    }
}

impl From<Diagnostic> for Failure {
    fn from(fault: Diagnostic) -> Self {
        Self::Fault(fault)
    }
}

fn too_large(path: &SourcePath, what: String) -> Diagnostic {
    Diagnostic::new(format!("{what} is more than the limit of {} million", limits::IMAGE_PIXELS / 1_000_000))
        .in_file(path.shown())
        .help("make the image smaller")
}

/// The most pixels that any step holds.
fn pixels_needed(path: &SourcePath, original: Size, resizes: &[Resize]) -> Result<u64> {
    let mut size = original;
    let mut largest = original;
    for resize in resizes {
        size = resize.applied_to(size);
        largest = std::cmp::max_by_key(largest, size, |&size| pixels(size));
    }
    match pixels(largest) {
        needed @ ..=limits::IMAGE_PIXELS => Ok(needed),
        _ => Err(too_large(path, format!("{} × {} pixels", largest.0, largest.1))),
    }
}

fn unwritable(path: &SourcePath, why: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(format!("cannot write this image in that size and format: {why}"))
        .in_file(path.shown())
        .help("choose a smaller size, or the format png")
}

impl<'a> Workbench<'a> {
    /// A workbench with nothing decoded yet.
    pub fn new(images: &'a Images, source: &'a Source) -> Self {
        Self { images, source, decoded: None }
    }

    /// Makes a resized copy. `earlier` gives the file of an earlier build, which is reused if it was made from the same
    /// inputs.
    pub fn derive(
        &mut self,
        path: &SourcePath,
        resizes: &[Resize],
        earlier: impl FnOnce() -> Option<Vec<u8>>,
    ) -> Result<Derived> {
        let Some(last) = resizes.last() else { return Ok(Derived::Copy(None)) };
        let recipe = serde_json::to_string(resizes).unwrap_or_default();
        let made_from = self.source.digest(self.source.require(path)?)?.and(recipe).and_number(METHOD_VERSION);
        let mark = mark_for(made_from);
        if let Some(bytes) = earlier().filter(|bytes| memchr::memmem::find(bytes, mark.as_bytes()).is_some()) {
            return Ok(Derived::Bytes(bytes));
        }
        let (size, is_animated) = match self.images.inspect(self.source, path, &[])? {
            Inspected::Image { size, is_animated, .. } => (size, is_animated),
            Inspected::Broken(warning) => return Ok(Derived::Copy(Some(warning))),
            Inspected::NoImage => return Ok(Derived::Copy(None)),
        };
        // To encode a GIF again only loses colours and gains bytes.
        let changes_nothing = |resize: &Resize| resize.applied_to(size) == size && !resize.grayscale;
        if is_animated
            && extension(path) == "gif"
            && last.format == ImageFormat::Gif
            && resizes.iter().all(changes_nothing)
        {
            return Ok(Derived::Copy(None));
        }
        let needed = pixels_needed(path, size, resizes)?;
        let keeps_frames = is_animated && last.format != ImageFormat::Jpeg;
        let picture = if keeps_frames { self.all_frames(path, resizes) } else { self.one_frame(path, resizes, needed) };
        match picture {
            Ok(mut picture) => {
                picture.has_colour &= !resizes.iter().any(|resize| resize.grayscale);
                picture
                    .encode(last.format, last.quality, &mark)
                    .map(Derived::Bytes)
                    .map_err(|why| unwritable(path, why))
            }
            Err(Failure::Broken(error)) => Ok(Derived::Copy(Some(broken(path, &error)?))),
            Err(Failure::Fault(fault)) => Err(fault),
        }
    }

    fn open(&self, path: &SourcePath) -> Result<std::fs::File> {
        self.source.open(self.source.require(path)?)
    }

    fn one_frame(&mut self, path: &SourcePath, resizes: &[Resize], needed: u64) -> Result<Picture, Failure> {
        let known = self.decoded.take().filter(|known| known.path == *path && known.reservation.pixels >= needed);
        let decoded = match known {
            Some(known) => known,
            None => {
                let reservation = self.images.reserve(needed);
                let header = Header::read(self.open(path)?)?;
                Decoded { path: path.clone(), image: still(self.open(path)?, &header)?, header, reservation }
            }
        };
        let Decoded { header, image, .. } = self.decoded.insert(decoded);
        let frame = transform(image, header, resizes).ok_or_else(|| unwritable(path, "it has no pixels"))?;
        Ok(Picture { frames: vec![(frame, 0)], plays: 0, has_colour: header.has_colour, has_alpha: header.has_alpha })
    }

    /// Frames are resized as they come, and only the results are held.
    fn all_frames(&mut self, path: &SourcePath, resizes: &[Resize]) -> Result<Picture, Failure> {
        self.decoded = None;
        // How many frames there are is not known yet.
        let _reservation = self.images.reserve(limits::IMAGE_PIXELS_IN_FLIGHT / 2);
        let header = Header { has_alpha: true, ..Header::read(self.open(path)?)? };
        let animation = animation(self.open(path)?)?.ok_or_else(|| unwritable(path, "it has no frames"))?;
        let mut frames = Vec::new();
        for frame in animation.frames {
            let frame = frame?;
            let image =
                transform(frame.buffer(), &header, resizes).ok_or_else(|| unwritable(path, "it has no pixels"))?;
            if pixels(image.dimensions()) * (frames.len() as u64 + 1) > limits::IMAGE_PIXELS {
                return Err(too_large(path, "the number of pixels in all its frames".into()).into());
            }
            let (numerator, denominator) = frame.delay().numer_denom_ms();
            frames.push((image, numerator / denominator.max(1)));
        }
        if frames.is_empty() {
            return Err(unwritable(path, "it has no frames").into());
        }
        Ok(Picture { frames, plays: animation.plays, has_colour: header.has_colour, has_alpha: true })
    }
}

fn mark_for(made_from: Digest) -> String {
    format!("plainsite {}", String::from_utf8_lossy(&made_from.hex()))
}
