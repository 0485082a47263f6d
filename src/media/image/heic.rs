//! The photos of phones. Most browsers cannot show them, so they are always converted.

use std::fs::File;
use std::io::{self, Read, Seek};

use heic_rs::context::Context;
use heic_rs::hevc::{self, Frame};
use heic_rs::props::ItemProps;
use heic_rs::props::colr::{MatrixCoefficients, Nclx, Range};
use heic_rs::{PixelLayout, color, grid, transform};
use image::error::{DecodingError, ImageFormatHint};
use image::{ImageError, ImageResult, RgbaImage};
use moxcms::ColorProfile;
use scuffle_h265::SpsNALUnit;

use super::colours::coded_profile;
use crate::limits;

/// All of a file, if it starts as such a photo does, whatever its name. Otherwise it is left at its start.
pub fn whole_photo(file: &mut File) -> io::Result<Option<Vec<u8>>> {
    let mut bytes = Vec::new();
    file.take(8).read_to_end(&mut bytes)?;
    if !bytes.ends_with(b"ftyp") {
        return file.rewind().map(|()| None);
    }
    file.take(limits::IMAGE_PIXELS).read_to_end(&mut bytes).map(|_| Some(bytes))
}

fn fault(why: impl ToString) -> ImageError {
    ImageError::Decoding(DecodingError::new(ImageFormatHint::Name("HEIC".into()), why.to_string()))
}

/// What is said of the main picture, then of its first tile: either may name the colours.
fn descriptions<'a>(context: &Context<'a>) -> heic_rs::Result<Vec<ItemProps<'a>>> {
    let main = context.meta.primary;
    let first_tile = context.grid(main)?.and_then(|(_, tiles)| tiles.first().copied());
    [main].into_iter().chain(first_tile).map(|item| context.props(item)).collect()
}

/// Its upright size and the like, and the profile of its colours.
pub fn describe(photo: &[u8]) -> ImageResult<(heic_rs::ImageInfo, Option<ColorProfile>)> {
    let info = heic_rs::probe(photo).map_err(fault)?;
    let context = Context::open(photo).map_err(fault)?;
    let profile = descriptions(&context).map_err(fault)?.iter().find_map(|own| {
        let coded =
            || own.nclx.and_then(|it| coded_profile(it.primaries.try_into().ok()?, it.transfer.try_into().ok()?));
        own.icc.and_then(|icc| ColorProfile::new_from_slice(icc).ok()).or_else(coded)
    });
    Ok((info, profile))
}

/// Of its main picture, upright.
pub fn pixels(photo: &[u8]) -> ImageResult<RgbaImage> {
    let image = decode(photo).map_err(fault)?;
    RgbaImage::from_raw(image.width, image.height, image.data).ok_or_else(|| fault("its pixels do not fill it"))
}

/// The crate's own `decode` does not ask the stream how its colours are coded, which gives an iPhone's photos too much
/// contrast. So its steps are called one by one.
fn decode(photo: &[u8]) -> heic_rs::Result<heic_rs::Image> {
    let context = Context::open(photo)?;
    let main = context.meta.primary;
    let colours = frame(&context, main)?;
    let alpha = context.alpha_item(main)?.map(|item| frame(&context, item)).transpose()?;
    let said = descriptions(&context)?;
    let coding = said.iter().find_map(|own| own.nclx).unwrap_or_else(|| coding_of_stream(&said));
    let image = color::convert(&colours, alpha.as_ref(), coding, PixelLayout::Rgba8, limits::IMAGE_PIXELS, None)?;
    transform::apply_all(image, &context.props(main)?.transforms)
}

fn coding_of_stream(said: &[ItemProps]) -> Nclx {
    const UNSPECIFIED: u8 = 2;
    const BT_601: u16 = 6;
    let mut settings = said.iter().filter_map(|own| own.hvcc.as_ref()).flat_map(|it| it.parameter_sets());
    let display = settings.find_map(|unit| SpsNALUnit::parse(unit).ok()?.rbsp.vui_parameters);
    let signal = display.map(|it| it.video_signal_type).unwrap_or_default();
    let matrix_code = if signal.matrix_coeffs == UNSPECIFIED { BT_601 } else { signal.matrix_coeffs.into() };
    let range = if signal.video_full_range_flag { Range::Full } else { Range::Limited };
    Nclx { matrix: MatrixCoefficients::from_code(matrix_code), matrix_code, range, ..Nclx::default() }
}

/// A picture, put together from its tiles if it has any.
fn frame(context: &Context, item: u32) -> heic_rs::Result<Frame> {
    let Some((grid, tiles)) = context.grid(item)? else { return tile(context, item) };
    let tiles: Vec<Frame> = tiles.iter().map(|item| tile(context, *item)).collect::<heic_rs::Result<_>>()?;
    grid::compose(&grid, &tiles, limits::IMAGE_PIXELS)
}

fn tile(context: &Context, item: u32) -> heic_rs::Result<Frame> {
    let settings = context.props(item)?.hvcc.ok_or(heic_rs::Error::MissingBox("hvcC"))?;
    let frame = hevc::decode_still(&settings.parameter_sets(), &settings.split_nals(&context.item_data(item)?)?)?;
    frame.validate().map(|()| frame)
}
