//! Photos in Markdown, and what every resize keeps.

use std::io::Cursor;

use image::codecs::gif::{GifDecoder, GifEncoder};
use image::{AnimationDecoder, Frame, ImageEncoder, Rgba, RgbaImage};

use crate::book::jpeg;
use crate::extending::png;
use crate::harness::*;

fn derived(site: &Site) -> Vec<Vec<u8>> {
    site.output().into_iter().filter(|(path, _)| path.starts_with("derived/")).map(|(_, bytes)| bytes).collect()
}

fn sizes(site: &Site) -> Vec<(u32, u32)> {
    let mut all: Vec<_> =
        derived(site).iter().map(|bytes| image::load_from_memory(bytes).unwrap().into_rgb8().dimensions()).collect();
    all.sort();
    all
}

fn resized(name: &str, bytes: &[u8], options: &str) -> Vec<u8> {
    let site = Site::latest("");
    site.src(name, bytes).print(&format!("{{{{ image_file('{name}', {options}) }}}}"));
    derived(&site).remove(0)
}

fn first_pixel(bytes: &[u8]) -> [u8; 4] {
    image::load_from_memory(bytes).unwrap().into_rgba8().get_pixel(0, 0).0
}

fn animation() -> Vec<u8> {
    let mut bytes = Vec::new();
    let frame = |shade| {
        Frame::from_parts(
            RgbaImage::from_pixel(8, 8, Rgba([shade, 0, 0, 255])),
            0,
            0,
            image::Delay::from_numer_denom_ms(100, 1),
        )
    };
    GifEncoder::new(&mut bytes).encode_frames([0, 120, 240].map(frame)).unwrap();
    bytes
}

/// A JPEG that is to be shown on its side, and that tells a latitude.
fn from_a_phone() -> Vec<u8> {
    let entry = |tag: u16, kind: u16, count: u32, value: u32| {
        [&tag.to_le_bytes()[..], &kind.to_le_bytes(), &count.to_le_bytes(), &value.to_le_bytes()].concat()
    };
    let first = [&[2, 0][..], &entry(0x112, 3, 1, 6), &entry(0x8825, 4, 1, 38), &[0; 4]].concat();
    let gps =
        [&[1, 0][..], &entry(2, 5, 3, 56), &[0; 4], &[51u32, 1, 0, 1, 0, 1].map(u32::to_le_bytes).concat()].concat();
    let exif = [&b"Exif\0\0II*\0\x08\0\0\0"[..], &first, &gps].concat();
    let photo = jpeg(80, 40);
    [&photo[..2], &[0xff, 0xe1], &(exif.len() as u16 + 2).to_be_bytes(), &exif, &photo[2..]].concat()
}

#[test]
fn an_image_in_markdown_gets_its_size_and_smaller_copies() {
    let site = Site::latest("");
    site.edit("config.yml", ".org", ".org/blog")
        .src("data/a b.jpg", jpeg(1000, 100))
        .src("assets/logo.png", png(20, 10, 0));
    site.src("data/v.svg", "<?xml version='1.0'?><svg width='1in' viewBox='0,0,20,10'/>")
        .src("data/m.gif", animation());
    site.assert_gives(&[
        ("![A \"b\"](a%20b.jpg 'T').", "<img src=\"/blog/a%20b.jpg\" alt=\"A &quot;b&quot;\" title=\"T\" width=\"1000\" height=\"100\" srcset=\"/blog/derived/a%20b."),
        ("![](/logo.png#dark)", "src=\"/blog/logo.png#dark\" alt=\"\" width=\"20\" height=\"10\" srcset="),
        ("![](v.svg)", "width=\"96\" height=\"48\" loading=\"lazy\" />"),
        ("![](m.gif)", "src=\"/blog/m.gif\" alt=\"\" width=\"8\" height=\"8\" loading"),
        ("![](https://a.org/a.png)", "<img src=\"https://a.org/a.png\" alt=\"\" />"),
    ]);
    assert_eq!(sizes(&site), [(20, 10), (480, 48), (960, 96), (1000, 100)]);
    assert!(derived(&site).iter().all(|bytes| &bytes[8..16] == b"WEBPVP8 "));
    site.ok(&["check"]);

    site.edit("config.yml", "url:", "images: { widths: [100], format: jpeg, originals: false }\nurl:").build();
    assert_eq!(sizes(&site), [(20, 10), (100, 10)]);
    assert!(derived(&site)[0].starts_with(&[0xff, 0xd8]) && !site.has("a b.jpg"));
    let site = Site::latest("images: false");
    assert_eq!(site.src("data/a.png", png(9, 9, 0)).markdown("![](a.png)"), "<p><img src=\"/a.png\" alt=\"\" /></p>\n");
}

#[test]
fn a_resize_keeps_colours_edges_and_frames() {
    let encode = |image: &RgbaImage, profile: Option<Vec<u8>>| {
        let mut bytes = Vec::new();
        let mut encoder = image::codecs::png::PngEncoder::new(&mut bytes);
        profile.into_iter().for_each(|profile| encoder.set_icc_profile(profile).unwrap());
        encoder.write_image(image, 8, 8, image::ExtendedColorType::Rgba8).unwrap();
        bytes
    };
    let half_clear = encode(&RgbaImage::from_fn(8, 8, |x, _| Rgba([if x < 4 { 255 } else { 0 }; 4])), None);
    assert!(matches!(first_pixel(&resized("a.png", &half_clear, "width=1")), [(250..), (250..), (250..), 120..136]));

    let wide_gamut = moxcms::ColorProfile::new_display_p3().encode().unwrap();
    let orange = encode(&RgbaImage::from_pixel(8, 8, Rgba([200, 100, 50, 255])), Some(wide_gamut));
    for format in ["png", "jpeg", "webp", "gif"] {
        let pixel = first_pixel(&resized("a.png", &orange, &format!("width=4, format='{format}'")));
        assert!(matches!(pixel, [210..220, 88..98, 25..38, 255]), "{format}: {pixel:?}");
    }

    let frames = |format: &str| Cursor::new(resized("a.gif", &animation(), &format!("width=4, format='{format}'")));
    // The sample plays once.
    assert!(!frames("gif").into_inner().windows(14).any(|bytes| bytes == b"NETSCAPE2.0\x03\x01\0"));
    assert_eq!(GifDecoder::new(frames("gif")).unwrap().into_frames().count(), 3);
    assert_eq!(image::codecs::png::PngDecoder::new(frames("png")).unwrap().apng().unwrap().into_frames().count(), 3);
    assert_eq!(image::codecs::webp::WebPDecoder::new(frames("webp")).unwrap().into_frames().count(), 3);
}

#[test]
fn a_copy_is_upright_and_has_no_exif_data() {
    let site = Site::latest("images: { originals: false }");
    assert_has(&site.src("data/a.jpg", from_a_phone()).markdown("![](a.jpg)"), &["width=\"40\" height=\"80\""]);
    assert_eq!(sizes(&site), [(40, 80)]);
    assert!(!derived(&site)[0].windows(4).any(|four| four.eq_ignore_ascii_case(b"exif")));
}

#[test]
fn two_files_that_are_alike_share_their_copies() {
    let site = Site::latest("");
    for folder in ["a", "b"] {
        site.src(&format!("data/{folder}/logo.png"), png(9, 9, 0)).post(
            &format!("{folder}/index.md"),
            "",
            "![](logo.png)",
        );
    }
    site.build();
    assert_eq!(sizes(&site), [(9, 9)]);
    site.remove("_src/data/a").build();
    site.assert_clean(&[]);
}

#[test]
fn a_broken_image_is_copied_with_a_warning() {
    let whole = png(600, 600, 7);
    let photo = jpeg(600, 600);
    for bytes in [&b"not an image"[..], b"", &whole[..100], &photo[..photo.len() * 3 / 4]] {
        let site = Site::latest("");
        site.src("data/2020-01-01-a/a.png", bytes).post("2020-01-01-a/p.md", "", "![](a.png) {{ photo_tag('a') }}");
        let warnings = site.build_with(&[]).warnings;
        assert!(warnings.len() == 1 && warnings[0].contains("a.png: cannot read this image"), "{warnings:?}");
        assert_eq!(site.output()["a/a.png"], bytes);
        assert!(derived(&site).is_empty());
        site.ok(&["check"]);
    }
}

/// The stand-in could not have come from an encoder, so it stays only if none runs.
#[test]
fn a_clone_with_the_output_encodes_nothing_again() {
    let site = Site::latest("");
    site.src("data/a.png", png(9, 9, 0)).markdown("![](a.png)");
    let (path, real) = site.output().into_iter().find(|(path, _)| path.starts_with("derived/")).unwrap();
    let put_back = |bytes: &[u8], is_listed: bool| {
        let line = format!("{:016x} {path}\n", xxhash_rust::xxh3::xxh3_64(bytes));
        let manifest = site.read(".plainsite-manifest") + if is_listed { &line } else { "" };
        site.write_output(&path, bytes)
            .write_output(".plainsite-manifest", manifest)
            .remove(".plainsite")
            .build_with(&[]);
        site.output()[&path].clone()
    };
    let stand_in = [&real[..], b"more"].concat();
    assert_eq!(put_back(&stand_in, false), real);
    assert_eq!(put_back(b"\0from an older version", true), real);
    assert_eq!(put_back(&stand_in, true), stand_in);
    site.build_with(&["--all"]);
    assert_eq!(site.output()[&path], real);
}

#[test]
fn the_last_frame_of_a_webp_keeps_its_time() {
    let mut gif = Vec::new();
    let frame = |(shade, milliseconds)| {
        let delay = image::Delay::from_numer_denom_ms(milliseconds, 1);
        Frame::from_parts(RgbaImage::from_pixel(8, 8, Rgba([shade, 0, 0, 255])), 0, 0, delay)
    };
    GifEncoder::new(&mut gif).encode_frames([(0, 100), (120, 200), (240, 3000)].map(frame)).unwrap();
    let webp = Cursor::new(resized("a.gif", &gif, "width=4, format='webp'"));
    let frames = image::codecs::webp::WebPDecoder::new(webp).unwrap().into_frames();
    assert_eq!(Vec::from_iter(frames.map(|frame| frame.unwrap().delay().numer_denom_ms().0)), [100, 200, 3000]);
}
