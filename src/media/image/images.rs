//! What the threads of one build share about images.

use parking_lot::{Condvar, Mutex};

use super::decode::{Header, animation};
use super::ending::is_cut_short;
use super::resize::{ImageFormat, Resize, Size};
use super::svg::svg_size;
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::Memo;
use crate::limits;
use crate::markup::is_heic;
use crate::source::{Source, SourcePath, extension};

/// What a look at the start of a file found.
#[derive(Clone)]
pub enum Inspected {
    NoImage,
    /// With the warning for it.
    Broken(Diagnostic),
    /// The size is as a viewer shows it.
    Image {
        size: Size,
        is_animated: bool,
        /// Of an SVG that states no size: this one gives only its proportions.
        fills_its_place: bool,
    },
}

/// The sizes that are known so far, and the limit on decoded pixels in memory.
#[derive(Default)]
pub struct Images {
    inspected: Memo<Inspected>,
    /// Threads wait for one another here, so that many cores do not mean much memory.
    pixels_in_flight: Mutex<u64>,
    pixels_freed: Condvar,
}

/// Room for decoded pixels, until it is dropped.
pub struct Reservation<'a> {
    images: &'a Images,
    pub pixels: u64,
}

impl Drop for Reservation<'_> {
    fn drop(&mut self) {
        *self.images.pixels_in_flight.lock() -= self.pixels;
        self.images.pixels_freed.notify_all();
    }
}

/// The number of pixels in an image of this size.
pub fn pixels((width, height): Size) -> u64 {
    u64::from(width) * u64::from(height)
}

/// The warning for an image that cannot be decoded. It fails for one that browsers could not show in place of a copy.
pub fn broken(path: &SourcePath, error: impl std::fmt::Display) -> Result<Diagnostic> {
    let said = |message: &str| {
        let fault = Diagnostic::new(format!("{message}: {}", error.to_string().trim())).in_file(path.shown());
        fault.help("save it again as JPEG, PNG, WebP or GIF")
    };
    match is_heic(&extension(path)) {
        true => Err(said("cannot convert this photo, and most browsers cannot show it as it is")),
        false => Ok(said("cannot read this image, so it is copied as it is")),
    }
}

fn inspect_file(source: &Source, path: &SourcePath) -> Result<Inspected> {
    let file = source.require(path)?;
    if extension(path) == "svg" {
        let bytes =
            if file.size > limits::TEXT_BYTES as u64 { Vec::new() } else { source.bytes(file, limits::TEXT_BYTES)? };
        let image = |(size, fills_its_place)| Inspected::Image { size, is_animated: false, fills_its_place };
        return Ok(svg_size(&String::from_utf8_lossy(&bytes)).map_or(Inspected::NoImage, image));
    }
    if ImageFormat::for_copies_of(&extension(path)).is_none() {
        return Ok(Inspected::NoImage);
    }
    let size = match Header::read(source.open(file)?) {
        Ok(header) => header.shown_size(),
        Err(error) => return Ok(Inspected::Broken(broken(path, &error)?)),
    };
    if is_cut_short(source.open(file)?).unwrap_or(false) {
        return Ok(Inspected::Broken(broken(path, "its end is missing")?));
    }
    let frames = animation(source.open(file)?).ok().flatten().filter(|_| pixels(size) <= limits::IMAGE_PIXELS);
    let is_animated = frames.is_some_and(|animation| animation.frames.take(2).filter(Result::is_ok).count() == 2);
    Ok(Inspected::Image { size, is_animated, fills_its_place: false })
}

impl Images {
    /// What a file would be after `resizes`. No more is decoded than two frames of what may be an animation.
    pub fn inspect(&self, source: &Source, path: &SourcePath, resizes: &[Resize]) -> Result<Inspected> {
        let mut inspected = self.inspected.get_or_try(path.digest(), || inspect_file(source, path))?;
        if let Inspected::Image { size, .. } = &mut inspected {
            *size = resizes.iter().fold(*size, |size, resize| resize.applied_to(size));
        }
        Ok(inspected)
    }

    /// Waits until there is room. A thread must hold no other reservation meanwhile.
    pub(super) fn reserve(&self, pixels: u64) -> Reservation<'_> {
        let mut in_flight = self.pixels_in_flight.lock();
        self.pixels_freed
            .wait_while(&mut in_flight, |held| *held > 0 && *held + pixels > limits::IMAGE_PIXELS_IN_FLIGHT);
        *in_flight += pixels;
        Reservation { images: self, pixels }
    }
}
