//! Pixels to pixels: resizing, turning upright, and colour.

use fast_image_resize::images::{Image, ImageRef};
use fast_image_resize::{FilterType, PixelType, ResizeAlg, ResizeOptions, Resizer};
use image::{DynamicImage, RgbaImage};

use super::colours::in_srgb;
use super::decode::Header;
use super::resize::{Fit, Resize, Size};

/// Applies the resizes. The result is upright and in sRGB. None if an image has no pixels.
pub fn transform(stored: &RgbaImage, header: &Header, resizes: &[Resize]) -> Option<RgbaImage> {
    let (first, later) = resizes.split_first()?;
    // Turning and converting are cheap once the image is small.
    let size = header.turned(first.applied_to(header.turned(stored.dimensions())));
    let mut turned = DynamicImage::from(scaled(stored, size, first.fit, header.has_alpha)?);
    turned.apply_orientation(header.orientation);
    let mut image = turned.into_rgba8();
    if let Some(converted) = header.profile.as_ref().and_then(|profile| in_srgb(&image, profile)) {
        image = converted;
    }
    for resize in later {
        image = scaled(&image, resize.applied_to(image.dimensions()), resize.fit, header.has_alpha)?;
    }
    if resizes.iter().any(|resize| resize.grayscale) {
        image = DynamicImage::from(image).grayscale().into_rgba8();
    }
    Some(image)
}

fn scaled(image: &RgbaImage, (width, height): Size, fit: Fit, has_alpha: bool) -> Option<RgbaImage> {
    let from = ImageRef::new(image.width(), image.height(), image, PixelType::U8x4).ok()?;
    let mut to = Image::new(width, height, PixelType::U8x4);
    let mut options =
        ResizeOptions::new().resize_alg(ResizeAlg::Convolution(FilterType::CatmullRom)).use_alpha(has_alpha);
    if fit == Fit::Cover {
        options = options.fit_into_destination(None);
    }
    Resizer::new().resize(&from, &mut to, &options).ok()?;
    RgbaImage::from_raw(width, height, to.into_vec())
}
