//! What an image's numbers mean, and the same colours in sRGB. A copy has no profile, and must look like its original.

use std::fs::File;
use std::io::BufReader;

use image::RgbaImage;
use moxcms::{
    Chromaticity, CicpProfile, ColorPrimaries, ColorProfile, DataColorSpace, Layout, MatrixCoefficients,
    TransferCharacteristics, TransformOptions, XyY, curve_from_gamma,
};
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::colorspace::ColorSpace;

/// The profile for a pair of the numbers that video standards give to primaries and to curves.
pub fn coded_profile(primaries: u8, transfer: u8) -> Option<ColorProfile> {
    const UNSPECIFIED: u8 = 2;
    let transfer_characteristics = match transfer {
        // Those of television, which viewers take for sRGB's in a still picture.
        1 | UNSPECIFIED | 6 | 14 | 15 => TransferCharacteristics::Srgb,
        other => other.try_into().ok()?,
    };
    Some(ColorProfile::new_from_cicp(CicpProfile {
        color_primaries: Some(primaries).filter(|&it| it != UNSPECIFIED)?.try_into().ok()?,
        transfer_characteristics,
        matrix_coefficients: MatrixCoefficients::Identity,
        full_range: true,
    }))
}

/// What a PNG without an embedded profile says in its `cICP`, `gAMA` and `cHRM` chunks. None for sRGB.
pub fn png_profile(file: BufReader<File>) -> Option<ColorProfile> {
    let reader = png::Decoder::new(file).read_info().ok()?;
    let info = reader.info();
    if let Some(coded) = info.coding_independent_code_points {
        return coded_profile(coded.color_primaries, coded.transfer_function);
    }
    let gamma = 1.0 / info.gama_chunk.filter(|gamma| info.srgb.is_none() && gamma.into_scaled() > 0)?.into_value();
    // Programs write 2.2 and mean sRGB, and browsers know that.
    if info.chrm_chunk.is_none() && (gamma - 2.2).abs() < 0.11 {
        return None;
    }
    let mut profile = ColorProfile::new_srgb();
    if let Some(given) = info.chrm_chunk {
        let [red, green, blue, white] = [given.red, given.green, given.blue, given.white]
            .map(|(x, y)| Chromaticity { x: x.into_value(), y: y.into_value() });
        let white = XyY { x: white.x.into(), y: Some(white.y).filter(|y| *y > 0.0)?.into(), yb: 1.0 };
        profile.update_rgb_colorimetry(white, ColorPrimaries { red, green, blue });
    }
    let curve = Some(curve_from_gamma(gamma));
    (profile.red_trc, profile.green_trc, profile.blue_trc, profile.cicp) = (curve.clone(), curve.clone(), curve, None);
    Some(profile)
}

fn converted(pixels: &[u8], layout: Layout, profile: &ColorProfile, (width, height): (u32, u32)) -> Option<RgbaImage> {
    let srgb = ColorProfile::new_srgb();
    let conversion = profile.create_transform_8bit(layout, &srgb, Layout::Rgba, TransformOptions::default()).ok()?;
    let mut image = RgbaImage::new(width, height);
    conversion.transform(pixels, &mut image).ok().map(|()| image)
}

/// None for a profile that cannot be applied to these pixels, which browsers pass over too.
pub fn in_srgb(image: &RgbaImage, profile: &ColorProfile) -> Option<RgbaImage> {
    match profile.color_space {
        DataColorSpace::Rgb => converted(image, Layout::Rgba, profile, image.dimensions()),
        DataColorSpace::Gray => {
            let gray: Vec<_> = image.pixels().flat_map(|pixel| [pixel[0], pixel[3]]).collect();
            converted(&gray, Layout::GrayAlpha, profile, image.dimensions())
        }
        _ => None,
    }
}

/// A JPEG for print, decoded to its four inks and from those through its profile.
pub fn from_inks(file: BufReader<File>, profile: &ColorProfile, size: (u32, u32)) -> Option<RgbaImage> {
    let mut decoder = JpegDecoder::new(file);
    decoder.decode_headers().ok()?;
    let stored = decoder.input_colorspace().filter(|space| matches!(space, ColorSpace::CMYK | ColorSpace::YCCK))?;
    decoder.set_options(decoder.options().jpeg_set_out_colorspace(stored));
    let mut inks = decoder.decode().ok()?;
    for pixel in inks.as_chunks_mut::<4>().0 {
        // The file counts each from full ink to none.
        *pixel = if stored == ColorSpace::YCCK { inks_of_ycck(*pixel) } else { pixel.map(|stored| 255 - stored) };
    }
    converted(&inks, Layout::Rgba, profile, size)
}

/// Cyan, magenta and yellow are stored as JPEG stores red, green and blue.
fn inks_of_ycck([luma, blue, red, black]: [u8; 4]) -> [u8; 4] {
    let (luma, blue, red) = (f32::from(luma), f32::from(blue) - 128.0, f32::from(red) - 128.0);
    let [cyan, magenta, yellow] =
        [1.402 * red, -0.344_136 * blue - 0.714_136 * red, 1.772 * blue].map(|part| (luma + part).round() as u8);
    [cyan, magenta, yellow, 255 - black]
}
