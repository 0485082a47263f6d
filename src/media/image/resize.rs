//! What can be asked of an image.

use serde::{Deserialize, Serialize};

use crate::markup::is_heic;

/// A little less than WebP can hold.
pub const LARGEST_SIDE: u32 = 16_000;

/// Of a JPEG or a lossy WebP, from 1 to 100.
pub const USUAL_QUALITY: u8 = 80;

/// Width and height.
pub type Size = (u32, u32);

/// How an image goes into a box of other proportions.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Fit {
    /// As large as fits in the box, and never larger than it was.
    Contain,
    /// Fills the box, cropped about the centre.
    Cover,
    /// Fills the box, whatever its proportions.
    Fill,
}

/// The formats in which copies can be written.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum ImageFormat {
    Jpeg,
    Png,
    /// Without loss.
    Webp,
    Gif,
    LossyWebp,
}

impl ImageFormat {
    const NAMES: [(&str, Self); 6] = [
        ("jpg", Self::Jpeg),
        ("jpeg", Self::Jpeg),
        ("jfif", Self::Jpeg),
        ("png", Self::Png),
        ("webp", Self::Webp),
        ("gif", Self::Gif),
    ];

    /// The format with a name or extension like `jpg`, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        Self::NAMES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, format)| *format)
    }

    /// The usual format for copies of a file with this extension, if it can be read.
    pub fn for_copies_of(ending: &str) -> Option<Self> {
        Self::named(ending).or(is_heic(ending).then_some(Self::Jpeg))
    }

    /// Lossy WebP for WebP, and any other format as it is.
    pub fn lossy(self) -> Self {
        if self == Self::Webp { Self::LossyWebp } else { self }
    }

    /// Whether a file of this format may have the extension.
    pub fn has_extension(self, extension: &str) -> bool {
        Self::named(extension).is_some_and(|named| named.lossy() == self.lossy())
    }

    /// The usual extension, without a dot.
    pub fn extension(self) -> &'static str {
        Self::NAMES.iter().find(|(name, _)| self.has_extension(name)).map_or("", |(name, _)| name)
    }
}

/// One step of resizing and conversion. Its JSON is hashed into the names of derived files, so a change here moves
/// their URLs.
#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Resize {
    pub width: Option<u32>,
    pub height: Option<u32>,
    pub fit: Fit,
    pub format: ImageFormat,
    pub quality: u8,
    pub grayscale: bool,
}

impl Resize {
    /// The size that an image of this size comes out at.
    pub fn applied_to(&self, (width, height): Size) -> Size {
        if let (Some(width), Some(height), Fit::Cover | Fit::Fill) = (self.width, self.height, self.fit) {
            return (width, height);
        }
        let ratio = |wanted: Option<u32>, own: u32| wanted.map_or(1.0, |wanted| f64::from(wanted) / f64::from(own));
        let scale = ratio(self.width, width).min(ratio(self.height, height)).min(1.0);
        let scaled = |side: u32| ((f64::from(side) * scale).round() as u32).max(1);
        (scaled(width), scaled(height))
    }
}
