//! Players, figures, the photos of phones, and the colours of copies.

use crate::extending::png;
use crate::harness::*;

/// 64 by 48 pixels: on the left 200, 30, 40, and on the right 40, 60, 200.
const HEIC: &[u8] = include_bytes!("samples/red-and-blue.heic");

/// The pixel at the top left of the copy that a page shows.
fn corner_of_copy(name: &str, bytes: &[u8]) -> [u8; 3] {
    let site = Site::latest("images: { format: png }");
    site.src(&format!("data/{name}"), bytes).markdown(&format!("![]({name})"));
    let (_, copy) = site.output().into_iter().find(|(path, _)| path.ends_with(".png") && path.contains('/')).unwrap();
    image::load_from_memory(&copy).unwrap().into_rgb8().get_pixel(2, 2).0
}

#[track_caller]
fn assert_near(actual: [u8; 3], expected: [u8; 3]) {
    assert!(actual.iter().zip(expected).all(|(a, b)| a.abs_diff(b) <= 4), "{actual:?} is not {expected:?}");
}

#[test]
fn what_is_no_picture_gets_a_player_or_a_link() {
    let site = Site::latest("");
    for name in ["a.mp4", "a.ogg", "a.pdf", "a.avi"] {
        site.src(&format!("data/{name}"), "");
    }
    site.assert_gives(&[
        ("![A \"dive\"|300](a.mp4)", "<video src=\"/a.mp4\" width=\"300\" controls preload=\"metadata\" aria-label=\"A &quot;dive&quot;\"><a href=\"/a.mp4\">"),
        ("![](a.ogg)", "<audio src=\"/a.ogg\" controls"),
        ("![](a.pdf#page=2)", "</iframe><span class=\"source\"><a href=\"/a.pdf#page=2\">a.pdf</a>"),
        ("![Old](a.avi)", "<p><a href=\"/a.avi\">Old</a></p>"),
        ("![](https://youtu.be/abcdefghijk?t=9)", "<iframe src=\"https://www.youtube-nocookie.com/embed/abcdefghijk?start=9\""),
        ("![Post](https://x.com/a/status/1)", "<a href=\"https://x.com/a/status/1\">Post</a>"),
        ("![Build](https://a.org/badge?id=1)", "<img src="),
    ]);
    site.ok(&["check"]);
}

#[test]
fn a_picture_with_a_title_and_a_paragraph_of_its_own_is_a_figure() {
    let site = Site::latest("");
    site.assert_gives(&[
        (
            "![a](//a.org/a.png 'b <c>')",
            "<figure><img src=\"//a.org/a.png\" alt=\"a\" /><figcaption>b &lt;c&gt;</figcaption></figure>",
        ),
        ("[![a](//a.org/a.png 'b')](//a.org)", "</a><figcaption>b</figcaption>"),
        ("See ![a](//a.org/a.png 'b')", "<p>See <img src=\"//a.org/a.png\" alt=\"a\" title=\"b\" />"),
    ]);
    assert_lacks(&Site::latest("markdown.figures: false").markdown("![a](//a.org/a.png 'b')"), &["<figure"]);
}

#[test]
fn a_phones_photo_is_converted_whatever_the_settings_or_stops_the_build() {
    assert_near(corner_of_copy("a.HEIC", HEIC), [200, 30, 40]);
    for config in ["", "images: false", "images.format: original"] {
        let site = Site::latest(config);
        let html = site.src("data/a.heic", HEIC).markdown("![](a.heic) ![[a.heic]]");
        assert_eq!(html.matches(".jpg\" alt").count(), 2, "{html}");
        assert_lacks(&html, &[".heic"]);
    }
    let site = Site::latest("");
    site.src("data/a.heic", &HEIC[..HEIC.len() - 40]).post("a.md", "", "![](a.heic)");
    assert_has(&site.fails(&["build"]), &["a.heic", "save it again as JPEG"]);
}

#[test]
fn a_copy_keeps_the_look_that_a_gamma_gives() {
    let with_gamma = |gamma: f32| {
        let mut bytes = Vec::new();
        let mut encoder = ::png::Encoder::new(&mut bytes, 8, 8);
        encoder.set_source_gamma(::png::ScaledFloat::new(gamma));
        encoder.write_header().unwrap().write_image_data(&[55; 64]).unwrap();
        bytes
    };
    assert_near(corner_of_copy("a.png", &with_gamma(1.0)), [128; 3]);
    assert_eq!(corner_of_copy("a.png", &with_gamma(1.0 / 2.2)), [55; 3]);
    assert_eq!(corner_of_copy("a.png", &png(8, 8, 55)), [55; 3]);
}

#[test]
fn a_copy_of_a_photo_for_print_goes_through_its_profile() {
    // A press on which cyan alone comes out as a middle gray, and all else as white.
    let corners = (0..16).flat_map(|inks| [if inks == 0b1000 { 128 } else { 255 }, 128, 128]);
    let ramps = |count: usize| (0..=255).cycle().take(256 * count);
    let identity = [1u32, 0, 0, 0, 1, 0, 0, 0, 1].map(|it| (it << 16).to_be_bytes()).concat();
    let mut table = [&b"mft1\0\0\0\0\x04\x03\x02\0"[..], &identity].concat();
    table.extend(ramps(4).chain(corners).chain(ramps(3)));
    let length = table.len() as u32;
    let mut profile = [&(144 + length).to_be_bytes()[..], b"\0\0\0\0\x02\x40\0\0prtrCMYKLab "].concat();
    profile.extend([&[7, 208, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0][..], b"acsp"].concat());
    profile.resize(128, 0);
    profile.extend([&1u32.to_be_bytes()[..], b"A2B0", &144u32.to_be_bytes(), &length.to_be_bytes(), &table].concat());

    for stored in [jpeg_encoder::ColorType::Cmyk, jpeg_encoder::ColorType::CmykAsYcck] {
        let mut bytes = Vec::new();
        let mut encoder = jpeg_encoder::Encoder::new(&mut bytes, 100);
        encoder.add_icc_profile(&profile).unwrap();
        encoder.encode(&[255, 0, 0, 0].repeat(64), 8, 8, stored).unwrap();
        assert_near(corner_of_copy("a.jpg", &bytes), [119; 3]);
    }
}

#[test]
fn an_svg_without_a_size_is_given_none() {
    let site = Site::latest("");
    site.src("data/a.svg", "<svg viewBox='0 0 4 3'/>");
    site.assert_gives(&[("![](a.svg)", "alt=\"\" loading"), ("![|80](a.svg)", "width=\"80\"")]);
}
