//! An image file to pixels.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek};

use image::codecs::{gif::GifDecoder, png::PngDecoder, webp::WebPDecoder};
use image::metadata::{LoopCount, Orientation};
use image::{AnimationDecoder, DynamicImage, Frames, ImageDecoder, ImageFormat, ImageReader, ImageResult, RgbaImage};
use moxcms::{ColorProfile, DataColorSpace};

use super::colours::{from_inks, png_profile};
use super::heic;
use super::resize::Size;
use crate::limits;

/// What is known of an image without its pixels.
#[derive(Clone)]
pub struct Header {
    /// As it is stored.
    pub size: Size,
    pub orientation: Orientation,
    pub has_colour: bool,
    pub has_alpha: bool,
    pub profile: Option<ColorProfile>,
}

/// The frames of a GIF, PNG or WebP, and how often they play.
pub struct Animation {
    pub frames: Frames<'static>,
    /// Zero for ever.
    pub plays: u32,
}

fn allowance() -> image::Limits {
    // The pixel limit stands in for the decoder's own limit on memory.
    let mut allowed = image::Limits::no_limits();
    allowed.max_alloc = Some(limits::IMAGE_PIXELS * 8);
    allowed
}

fn open(file: File) -> ImageResult<ImageReader<BufReader<File>>> {
    let mut reader = ImageReader::new(BufReader::new(file)).with_guessed_format()?;
    reader.limits(allowance());
    Ok(reader)
}

impl Header {
    /// Reads the size, orientation and colours from the start of a file.
    pub fn read(mut file: File) -> ImageResult<Self> {
        if let Some(photo) = heic::whole_photo(&mut file)? {
            let (info, profile) = heic::describe(&photo)?;
            let (size, orientation) = ((info.width, info.height), Orientation::NoTransforms);
            return Ok(Self { size, orientation, has_colour: true, has_alpha: info.has_alpha, profile });
        }
        let reader = open(file.try_clone()?)?;
        let is_png = reader.format() == Some(ImageFormat::Png);
        let mut decoder = reader.into_decoder()?;
        let embedded = decoder.icc_profile().ok().flatten().and_then(|bytes| ColorProfile::new_from_slice(&bytes).ok());
        Ok(Self {
            size: decoder.dimensions(),
            orientation: decoder.orientation().unwrap_or(Orientation::NoTransforms),
            has_colour: decoder.color_type().has_color(),
            has_alpha: decoder.color_type().has_alpha(),
            profile: embedded.or_else(|| is_png.then(|| file.rewind().ok().and(png_profile(BufReader::new(file))))?),
        })
    }

    /// Swaps width and height if the image is stored on its side.
    pub fn turned(&self, (width, height): Size) -> Size {
        use Orientation::{Rotate90, Rotate90FlipH, Rotate270, Rotate270FlipH};
        let is_on_its_side = matches!(self.orientation, Rotate90 | Rotate270 | Rotate90FlipH | Rotate270FlipH);
        if is_on_its_side { (height, width) } else { (width, height) }
    }

    /// The size once the image is turned upright.
    pub fn shown_size(&self) -> Size {
        self.turned(self.size)
    }
}

/// Decodes an image; of an animation, the first frame.
pub fn still(mut file: File, header: &Header) -> ImageResult<RgbaImage> {
    if let Some(photo) = heic::whole_photo(&mut file)? {
        return heic::pixels(&photo);
    }
    if let Some(profile) = header.profile.as_ref().filter(|profile| profile.color_space == DataColorSpace::Cmyk) {
        match from_inks(BufReader::new(file.try_clone()?), profile, header.size) {
            Some(image) => return Ok(image),
            None => file.rewind()?,
        }
    }
    Ok(DynamicImage::from_decoder(open(file)?.into_decoder()?)?.into_rgba8())
}

/// It stands before the first frame, but may follow a comment or a colour profile.
fn names_loop_extension(file: &mut BufReader<File>) -> io::Result<bool> {
    let mut start = Vec::new();
    file.by_ref().take(limits::MIB as u64).read_to_end(&mut start)?;
    file.rewind()?;
    Ok([b"NETSCAPE2.0", b"ANIMEXTS1.0"].iter().any(|name| memchr::memmem::find(&start, *name).is_some()))
}

/// Opens a file's frames; none if it cannot hold more than one.
pub fn animation(file: File) -> ImageResult<Option<Animation>> {
    fn of(decoder: impl AnimationDecoder<'static>) -> Option<Animation> {
        let plays = if let LoopCount::Finite(count) = decoder.loop_count() { count.get() } else { 0 };
        Some(Animation { frames: decoder.into_frames(), plays })
    }
    let reader = open(file)?;
    Ok(match reader.format() {
        Some(ImageFormat::Gif) => {
            let mut file = reader.into_inner();
            // The decoder takes a GIF without this extension for an endless one.
            let loops = names_loop_extension(&mut file)?;
            let mut decoder = GifDecoder::new(file)?;
            decoder.set_limits(allowance())?;
            of(decoder).map(|found| if loops { found } else { Animation { plays: 1, ..found } })
        }
        Some(ImageFormat::Png) => {
            let decoder = PngDecoder::with_limits(reader.into_inner(), allowance())?;
            if decoder.is_apng()? { of(decoder.apng()?) } else { None }
        }
        Some(ImageFormat::WebP) => {
            Some(WebPDecoder::new(reader.into_inner())?).filter(WebPDecoder::has_animation).and_then(of)
        }
        _ => None,
    })
}
