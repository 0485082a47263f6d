//! No GPS position is published.

mod samples;

use std::io::Cursor;

use data_encoding::{BASE64, HEXLOWER};
use image::ImageDecoder;
use image::codecs::{jpeg::JpegDecoder, png::PngDecoder};
use image::metadata::Orientation;
use memchr::memmem;

use crate::harness::*;
use samples::{KEPT, SECRET, Sample};

/// With what its text chunks and `data:` URLs hold.
fn unpacked(bytes: &[u8]) -> Vec<u8> {
    let mut all = bytes.to_vec();
    if let Ok(reader) = png::Decoder::new(Cursor::new(bytes)).read_info() {
        let info = reader.info();
        let texts = (info.utf8_text.iter().map(|chunk| chunk.get_text().unwrap()))
            .chain(info.compressed_latin1_text.iter().map(|chunk| chunk.get_text().unwrap()))
            .chain(info.uncompressed_latin1_text.iter().map(|chunk| chunk.text.clone()));
        for text in texts {
            all.extend(HEXLOWER.decode(String::from_iter(text.lines().skip(3)).as_bytes()).unwrap_or_default());
            all.extend(text.bytes());
        }
    }
    if bytes.starts_with(b"%!PS") {
        all.extend(bytes.split(u8::is_ascii_whitespace).flat_map(|word| HEXLOWER.decode(word).unwrap_or_default()));
    }
    for url in String::from_utf8_lossy(bytes).replace("&#10;", "").split(";base64,").skip(1) {
        all.extend(BASE64.decode(url.split(['\'', '"', ')']).next().unwrap().as_bytes()).unwrap());
    }
    all
}

fn tells_position(bytes: &[u8]) -> bool {
    let all = unpacked(bytes);
    let forms = [&SECRET.to_be_bytes()[..], &SECRET.to_le_bytes(), SECRET.to_string().as_bytes()].map(<[u8]>::to_vec);
    forms.iter().any(|form| memmem::find(&all, form).is_some())
}

fn with_assets(config: &str, samples: &[Sample]) -> Site {
    let site = Site::latest(config);
    for sample in samples {
        site.src(&format!("assets/{}", sample.name), &sample.bytes);
    }
    site
}

#[test]
fn a_file_loses_its_position_and_nothing_else() {
    let samples = samples::cleanable();
    let site = with_assets("images: false", &samples);
    site.build();
    let output = site.output();
    let has_caption = |bytes| memmem::find(&unpacked(bytes), KEPT.as_bytes()).is_some();
    let pixels = |bytes| image::load_from_memory(bytes).ok();
    for Sample { name, bytes } in &samples {
        let clean = &output[*name];
        assert!(tells_position(bytes) && !tells_position(clean), "{name}");
        assert_eq!((clean.len(), has_caption(clean)), (bytes.len(), has_caption(bytes)), "{name}");
        assert!(pixels(clean) == pixels(bytes), "{name}");
    }
    let open = |name: &str| Cursor::new(&output[name]);
    assert_eq!(JpegDecoder::new(open("big-endian.jpg")).unwrap().orientation().unwrap(), Orientation::Rotate90);
    assert_eq!(JpegDecoder::new(open("LITTLE-ENDIAN.JPG")).unwrap().orientation().unwrap(), Orientation::Rotate90);
    assert_eq!(PngDecoder::new(open("exif.png")).unwrap().orientation().unwrap(), Orientation::Rotate90);
    assert!(memmem::find(&output["a.mkv"], b"\xec\x84sums").is_some(), "a checksum that no longer holds is void");
    assert_eq!(
        site.read("xmp.svg").split_whitespace().collect::<Vec<_>>().join(" "),
        "<svg><metadata><x:xmpmeta><rdf:RDF><rdf:Description dc:title=\"a caption\"> </rdf:Description></rdf:RDF>\
         </x:xmpmeta></metadata></svg>"
    );
}

#[test]
fn metadata_is_found_across_the_edge_of_what_is_read_at_one_time() {
    let site = Site::latest("");
    for shift in 0..14 {
        let padding = " ".repeat(256 * 1024 - shift - "<svg>".len());
        site.src(&format!("assets/{shift}.svg"), format!("<svg>{padding}<x:xmpmeta a:Latitude='{SECRET}'/></svg>"));
    }
    site.build();
    assert_eq!(
        site.output().iter().filter(|(path, bytes)| path.ends_with(".svg") && !tells_position(bytes)).count(),
        14
    );
}

#[test]
fn a_file_without_a_position_is_copied_byte_for_byte() {
    let samples = samples::without_position();
    let site = with_assets("", &samples);
    site.build();
    let output = site.output();
    samples.iter().for_each(|sample| assert!(output[sample.name] == sample.bytes, "{}", sample.name));
}

#[test]
fn a_position_that_cannot_be_taken_out_stops_the_build() {
    for sample in samples::uncleanable() {
        let site = with_assets("", std::slice::from_ref(&sample));
        let file = format!("_src/assets/{}", sample.name);
        assert_has(&site.fails(&["build"]), &[&file, "GPS position", "cannot be taken out: ", "images.keep_location"]);
        assert!(!site.has(sample.name));
        site.edit("config.yml", "url:", "images: { keep_location: true }\nurl:").build();
        assert!(site.output()[sample.name] == sample.bytes, "{}", sample.name);
    }
}

#[test]
fn no_way_to_the_output_carries_a_position() {
    let photo = samples::photo(&samples::exif(true, SECRET));
    let drawing = format!("<svg>{}</svg>", samples::xmp());
    let site = Site::latest("");
    site.src("data/shown.jpg", &photo)
        .src("data/linked.jpg", &photo)
        .src("data/film.mp4", samples::film(b""))
        .post("a.md", "", &format!("![](shown.jpg) [b](linked.jpg) ![[film.mp4]] ![]({})", samples::data_url()))
        .src("data/trip/beside.jpg", &photo)
        .post("trip/index.md", "", "![](beside.jpg)")
        .src("photos/routed.jpg", &photo)
        .src("photos/broken.jpg", &photo[..200])
        .src("assets/hashed.jpg", &photo)
        .src("assets/filtered.svg", &drawing)
        .src(
            "templates/helpers.html",
            "{{ asset_url('hashed.jpg') }} {{ image_file('photos/broken.jpg', width=4) }} \
             {{ site.files('assets/*.svg')[0].text }}",
        );
    let routes = r#"
        site.route(#{ url_pattern: "album/<stem>.bin", data: site.files("photos/routed.jpg") });
        site.route(#{ url_pattern: "helpers.html", template: "helpers.html" });
        site.filter("*.svg", |text| text + "\n");
    "#;
    site.src("routes.rhai", site.read("_src/routes.rhai") + routes);
    let telling = |flags: &[&str]| {
        site.build_with(flags);
        site.output().values().filter(|bytes| tells_position(bytes)).count()
    };
    assert_eq!((telling(&[]), telling(&["--local"])), (0, 0));
    site.edit("config.yml", "url:", "images.keep_location: true\nurl:");
    assert!(telling(&[]) >= 10);
}

#[test]
fn the_setting_makes_only_outputs_with_a_position_again() {
    let site = Site::latest("images: false\nimages.keep_location: false");
    site.post("drawn.md", "", &format!("![]({})", samples::data_url())).post("plain.md", "", "Text");
    // The tag lies across the edge of what is read at one time.
    let film = samples::film(&vec![7; 256 * 1024 - 70]);
    site.src("assets/film.mp4", &film).src("assets/plain.jpg", samples::photo(&samples::exif(true, 0))).build();
    assert!(!tells_position(&site.output()["film.mp4"]));
    assert!(site.build().written.is_empty());
    // Without the cache, only the manifest tells that the copy is ours and as we wrote it.
    assert!(site.remove(".plainsite").build().written.is_empty());

    let built = site.edit("config.yml", "location: false", "location: true").build();
    assert_eq!(
        (built.rendered, built.written),
        (vec!["drawn.html".into()], vec!["drawn.html".into(), "film.mp4".into()])
    );
    assert_eq!(built.reasons["drawn.html"], "images.keep_location changed");
    assert!(site.output()["film.mp4"] == film);
    site.edit("config.yml", "location: true", "location: perhaps");
    assert_has(&site.fails(&["build"]), &["config.yml:", "`images.keep_location` cannot be read"]);
}

#[test]
fn a_broken_file_is_published_or_refused_and_never_a_panic() {
    let number = |name, usual| std::env::var(name).map_or(usual, |given| given.parse().unwrap());
    let mut random = fastrand::Rng::with_seed(number("PLAINSITE_SEED", 0));
    let samples = [samples::cleanable(), samples::uncleanable()].into_iter().flatten().collect::<Vec<_>>();
    let site = Site::latest("");
    for round in 0..number("PLAINSITE_FUZZ_ROUNDS", 40) {
        for (index, sample) in samples.iter().enumerate() {
            let mut bytes = sample.bytes.clone();
            for _ in 0..random.usize(1..4) {
                // Headers come first, and pixels are not read.
                let at = random.usize(..bytes.len().min(300));
                match random.u8(..6) {
                    0 => bytes.truncate(at + 1),
                    1 => bytes[at..].iter_mut().take(random.usize(1..9)).for_each(|byte| *byte = 0xff),
                    2 => bytes[at..].iter_mut().take(random.usize(1..9)).for_each(|byte| *byte = 0),
                    3 => bytes.extend_from_within(at..),
                    4 => bytes[at] = random.u8(..16),
                    _ => bytes[at] = random.u8(..),
                }
            }
            site.src(&format!("assets/{round}-{index}"), bytes);
        }
    }
    let refusals = site.fails(&["build"]);
    assert_has(&refusals, &["cannot be taken out"]);
    assert_lacks(&refusals, &["panicked"]);
    // This looks at every file too, and only the refusals are dropped.
    site.edit("config.yml", "url:", "images.keep_location: true\nurl:").build();
}
