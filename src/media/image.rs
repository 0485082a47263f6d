//! Reading the size of images, and deriving others from them.

use std::io::{BufReader, Cursor};

use image::codecs::jpeg::JpegEncoder;
use image::imageops::FilterType;
use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageError, ImageReader};
use parking_lot::{Condvar, Mutex};

use super::resize::{Fit, ImageFormat, Resize};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::Memo;
use crate::limits;
use crate::source::{Source, SourcePath, extension};

type Size = (u32, u32);

/// One build's work on images.
#[derive(Default)]
pub struct Images {
    sizes: Memo<Size>,
    /// Threads wait for one another here, so that many cores do not mean much memory.
    pixels_in_flight: Mutex<u64>,
    pixels_freed: Condvar,
}

fn pixels((width, height): Size) -> u64 {
    u64::from(width) * u64::from(height)
}

fn broken(path: &SourcePath, error: ImageError) -> Diagnostic {
    Diagnostic::new(format!("cannot read this image: {error}"))
        .in_file(path.shown())
        .help("save it again as JPEG, PNG, WebP or GIF")
}

fn within_limit(path: &SourcePath, size: Size) -> Result<Size> {
    if pixels(size) <= limits::IMAGE_PIXELS {
        return Ok(size);
    }
    let message = format!(
        "{} × {} pixels is more than the limit of {} million",
        size.0,
        size.1,
        limits::IMAGE_PIXELS / 1_000_000
    );
    Err(Diagnostic::new(message).in_file(path.shown()).help("make the image smaller"))
}

fn open(source: &Source, path: &SourcePath) -> Result<(impl ImageDecoder + use<>, Orientation)> {
    let file = BufReader::new(source.open(source.require(path)?)?);
    let mut reader = ImageReader::new(file).with_guessed_format().map_err(|error| broken(path, error.into()))?;
    // The pixel limit stands in for the decoder's own limit on memory.
    let mut allowed = image::Limits::no_limits();
    allowed.max_alloc = Some(limits::IMAGE_PIXELS * 8);
    reader.limits(allowed);
    let mut decoder = reader.into_decoder().map_err(|error| broken(path, error))?;
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    Ok((decoder, orientation))
}

/// The size of an image after `resize`.
fn target_size((width, height): Size, resize: &Resize) -> Size {
    if let (Some(width), Some(height), Fit::Cover | Fit::Fill) = (resize.width, resize.height, resize.fit) {
        return (width, height);
    }
    let ratio = |wanted: Option<u32>, own: u32| wanted.map_or(1.0, |wanted| f64::from(wanted) / f64::from(own));
    let scale = ratio(resize.width, width).min(ratio(resize.height, height)).min(1.0);
    let scaled = |side: u32| ((f64::from(side) * scale).round() as u32).max(1);
    (scaled(width), scaled(height))
}

impl Images {
    /// As a viewer shows it, without decoding it; none for a file that is no image.
    pub fn size(&self, source: &Source, path: &SourcePath, resizes: &[Resize]) -> Result<Option<Size>> {
        if ImageFormat::named(&extension(path)).is_none() {
            return Ok(None);
        }
        Ok(Some(resizes.iter().fold(self.original_size(source, path)?, target_size)))
    }

    fn original_size(&self, source: &Source, path: &SourcePath) -> Result<Size> {
        use Orientation::{Rotate90, Rotate90FlipH, Rotate270, Rotate270FlipH};
        self.sizes.get_or_try(path.digest(), || {
            let (decoder, orientation) = open(source, path)?;
            let (width, height) = decoder.dimensions();
            Ok(if matches!(orientation, Rotate90 | Rotate270 | Rotate90FlipH | Rotate270FlipH) {
                (height, width)
            } else {
                (width, height)
            })
        })
    }

    /// The result carries no metadata, so no GPS position either.
    pub fn derive(&self, source: &Source, path: &SourcePath, resizes: &[Resize]) -> Result<Vec<u8>> {
        let mut size = within_limit(path, self.original_size(source, path)?)?;
        let mut needed = pixels(size);
        for resize in resizes {
            size = within_limit(path, target_size(size, resize))?;
            needed = needed.max(pixels(size));
        }
        let mut in_flight = self.pixels_in_flight.lock();
        self.pixels_freed
            .wait_while(&mut in_flight, |held| *held > 0 && *held + needed > limits::IMAGE_PIXELS_IN_FLIGHT);
        *in_flight += needed;
        drop(in_flight);
        let result =
            open(source, path).and_then(|opened| transform(opened, resizes).map_err(|error| broken(path, error)));
        *self.pixels_in_flight.lock() -= needed;
        self.pixels_freed.notify_all();
        result
    }
}

fn transform(
    (decoder, orientation): (impl ImageDecoder, Orientation),
    resizes: &[Resize],
) -> Result<Vec<u8>, ImageError> {
    let mut image = DynamicImage::from_decoder(decoder)?;
    image.apply_orientation(orientation);
    for resize in resizes {
        let (width, height) = target_size((image.width(), image.height()), resize);
        if resize.fit == Fit::Cover {
            let scale =
                (f64::from(image.width()) / f64::from(width)).min(f64::from(image.height()) / f64::from(height));
            let kept = |side: u32, most: u32| ((f64::from(side) * scale).round() as u32).clamp(1, most);
            let kept_width = kept(width, image.width());
            let kept_height = kept(height, image.height());
            image = image.crop_imm(
                (image.width() - kept_width) / 2,
                (image.height() - kept_height) / 2,
                kept_width,
                kept_height,
            );
        }
        // Averaging down to near the size first spares the good filter most of its work and memory.
        if image.width() > width * 3 && image.height() > height * 3 {
            image = image.thumbnail_exact(width * 2, height * 2);
        }
        image = image.resize_exact(width, height, FilterType::CatmullRom);
        if resize.grayscale {
            image = image.grayscale();
        }
    }
    let mut bytes = Cursor::new(Vec::new());
    let Some(last) = resizes.last() else { return Ok(Vec::new()) };
    match last.format {
        ImageFormat::Jpeg => {
            on_white(image).write_with_encoder(JpegEncoder::new_with_quality(&mut bytes, last.quality))
        }
        ImageFormat::Png => image.write_to(&mut bytes, image::ImageFormat::Png),
        ImageFormat::Webp => image.into_rgba8().write_to(&mut bytes, image::ImageFormat::WebP),
        ImageFormat::Gif => image.into_rgba8().write_to(&mut bytes, image::ImageFormat::Gif),
    }?;
    Ok(bytes.into_inner())
}

/// JPEG has no transparency.
fn on_white(image: DynamicImage) -> DynamicImage {
    if !image.color().has_alpha() {
        return if image.color().has_color() { image.into_rgb8().into() } else { image.into_luma8().into() };
    }
    let mut page = image::RgbaImage::from_pixel(image.width(), image.height(), image::Rgba([255; 4]));
    image::imageops::overlay(&mut page, &image.into_rgba8(), 0, 0);
    DynamicImage::from(page).into_rgb8().into()
}
