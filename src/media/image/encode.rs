//! Pixels to an image file. It holds no metadata but a mark of what it was made from.

use std::error::Error;

use image::codecs::gif::{GifEncoder, Repeat};
use image::{Delay, DynamicImage, Frame, RgbaImage};

use super::resize::ImageFormat;

type Encoded = Result<Vec<u8>, Box<dyn Error>>;

/// libwebp's effort, from 0 to 6. Its usual 4 takes twice as long, for files a few hundredths smaller.
const WEBP_METHOD: i32 = 2;

/// Finished pixels, still or animated, that are ready to be encoded.
pub struct Picture {
    /// At least one, each with how many milliseconds it shows.
    pub frames: Vec<(RgbaImage, u32)>,
    /// Zero for ever.
    pub plays: u32,
    pub has_colour: bool,
    pub has_alpha: bool,
}

impl Picture {
    /// Makes the file, with `mark` in its metadata so that a later build can recognise it.
    pub fn encode(self, format: ImageFormat, quality: u8, mark: &str) -> Encoded {
        match format {
            ImageFormat::Jpeg => self.jpeg(quality, mark),
            ImageFormat::Png => self.png(mark),
            ImageFormat::Gif => self.gif(mark),
            ImageFormat::Webp => self.webp(None, mark),
            ImageFormat::LossyWebp => self.webp(Some(quality), mark),
        }
    }

    fn first(&self) -> &RgbaImage {
        &self.frames[0].0
    }

    fn jpeg(self, quality: u8, mark: &str) -> Encoded {
        use jpeg_encoder::{ColorType, Encoder};
        // JPEG has no transparency, so the image is put on white.
        let on_white = |value: u8, alpha: u8| 255 - (u16::from(255 - value) * u16::from(alpha) / 255) as u8;
        let (channels, colour) = if self.has_colour { (3, ColorType::Rgb) } else { (1, ColorType::Luma) };
        let mut pixels = Vec::with_capacity(self.first().len());
        for pixel in self.first().pixels() {
            pixels.extend(pixel.0[..channels].iter().map(|&value| on_white(value, pixel[3])));
        }
        let mut bytes = Vec::new();
        let mut encoder = Encoder::new(&mut bytes, quality);
        encoder.add_app_segment(15, mark.into())?;
        encoder.encode(&pixels, self.first().width().try_into()?, self.first().height().try_into()?, colour)?;
        Ok(bytes)
    }

    fn png(self, mark: &str) -> Encoded {
        use png::ColorType::{Grayscale, GrayscaleAlpha, Rgb, Rgba};
        let (colour, convert): (_, fn(DynamicImage) -> Vec<u8>) = match (self.has_colour, self.has_alpha) {
            (true, true) => (Rgba, DynamicImage::into_bytes),
            (true, false) => (Rgb, |image| image.into_rgb8().into_raw()),
            (false, true) => (GrayscaleAlpha, |image| image.into_luma_alpha8().into_raw()),
            (false, false) => (Grayscale, |image| image.into_luma8().into_raw()),
        };
        let is_animated = self.frames.len() > 1;
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.first().width(), self.first().height());
        encoder.set_color(colour);
        encoder.set_compression(png::Compression::Fast);
        encoder.add_text_chunk("Comment".into(), mark.into())?;
        if is_animated {
            encoder.set_animated(self.frames.len().try_into()?, self.plays)?;
        }
        let mut writer = encoder.write_header()?;
        for (image, milliseconds) in self.frames {
            if is_animated {
                writer.set_frame_delay(milliseconds.try_into().unwrap_or(u16::MAX), 1000)?;
            }
            writer.write_image_data(&convert(image.into()))?;
        }
        writer.finish()?;
        Ok(bytes)
    }

    fn gif(self, mark: &str) -> Encoded {
        const SPEED: i32 = 10;
        let mut bytes = Vec::new();
        let mut encoder = GifEncoder::new_with_speed(&mut bytes, SPEED);
        match self.plays {
            _ if self.frames.len() == 1 => {}
            0 => encoder.set_repeat(Repeat::Infinite)?,
            1 => {}
            more => encoder.set_repeat(Repeat::Finite(more.try_into().unwrap_or(u16::MAX)))?,
        }
        for (image, milliseconds) in self.frames {
            encoder.encode_frame(Frame::from_parts(image, 0, 0, Delay::from_numer_denom_ms(milliseconds, 1)))?;
        }
        drop(encoder);
        let trailer = bytes.pop();
        let comment = [&[0x21, 0xfe, mark.len().try_into()?], mark.as_bytes(), &[0]].concat();
        bytes.extend(comment.into_iter().chain(trailer));
        Ok(bytes)
    }

    /// Without a quality it is lossless.
    fn webp(self, quality: Option<u8>, mark: &str) -> Encoded {
        let (width, height) = self.first().dimensions();
        let mut config = webp::WebPConfig::new().map_err(|()| "libwebp cannot be set up")?;
        config.method = WEBP_METHOD;
        config.lossless = i32::from(quality.is_none());
        // For lossless files this is the effort.
        config.quality = quality.unwrap_or(25).into();
        let encoded = if self.frames.len() == 1 {
            webp::Encoder::from_rgba(self.first(), width, height)
                .encode_advanced(&config)
                .map_err(|error| format!("{error:?}"))
        } else {
            let mut encoder = webp::AnimEncoder::new(width, height, &config);
            encoder.set_loop_count(self.plays.try_into()?);
            let mut start = 0i32;
            for (image, milliseconds) in &self.frames {
                encoder.add_frame(webp::AnimFrame::from_rgba(image, width, height, start));
                start = start.saturating_add_unsigned(*milliseconds);
            }
            encoder.try_encode().map_err(|error| format!("{error:?}"))
        };
        // A chunk that readers do not know, and pass over. The file's length stands at its start.
        let padding = vec![0; mark.len() % 2];
        let mut bytes =
            [&encoded?[..], b"made", &u32::try_from(mark.len())?.to_le_bytes(), mark.as_bytes(), &padding].concat();
        set_total_time(&mut bytes, self.frames.iter().fold(0, |all, (_, own)| all.saturating_add(*own)));
        let length = u32::try_from(bytes.len() - 8)?;
        bytes[4..8].copy_from_slice(&length.to_le_bytes());
        Ok(bytes)
    }
}

/// The encoder is told only when each frame starts, and guesses how long the last one shows.
fn set_total_time(webp: &mut [u8], mut milliseconds: u32) -> Option<()> {
    const FILE_HEAD: usize = 12;
    const CHUNK_HEAD: usize = 8;
    const TIME_IN_FRAME: usize = CHUNK_HEAD + 12;
    const LONGEST: u32 = 0xff_ffff;
    let number_at = |at: usize| Some(u32::from_le_bytes(*webp.get(at..)?.first_chunk()?));
    let mut times = Vec::new();
    let mut chunk = FILE_HEAD;
    while let Some(length) = number_at(chunk + 4) {
        if webp[chunk..].starts_with(b"ANMF") {
            times.push(chunk + TIME_IN_FRAME);
        }
        chunk += CHUNK_HEAD + (length as usize).next_multiple_of(2);
    }
    let (&last, earlier) = times.split_last()?;
    for &time in earlier {
        milliseconds = milliseconds.saturating_sub(number_at(time)? & LONGEST);
    }
    webp.get_mut(last..last + 3)?.copy_from_slice(&milliseconds.min(LONGEST).to_le_bytes()[..3]);
    Some(())
}
