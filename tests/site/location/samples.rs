//! Small photos and films, each of which tells a position in a way of its own.

use std::io::Write;

use data_encoding::{BASE64, HEXLOWER};
use flate2::Compression;
use flate2::write::{DeflateEncoder, GzEncoder, ZlibEncoder};

use crate::book::jpeg;
use crate::extending::png;

/// The seconds of the latitude, or its decimals. No clean file has them in any form.
pub const SECRET: u32 = 123_457;
/// Stands beside the position, and must stay.
pub const KEPT: &str = "a caption";
const ISO_6709: &[u8] = b"+51.123457-000.1275/";

pub struct Sample {
    pub name: &'static str,
    pub bytes: Vec<u8>,
}

fn join(parts: &[&[u8]]) -> Vec<u8> {
    parts.concat()
}

fn numbers(numbers: &[u32]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_be_bytes()).collect()
}

/// A caption, an orientation and a latitude, which is all zeros if `seconds` are.
pub fn exif(is_little_endian: bool, seconds: u32) -> Vec<u8> {
    let short = |number: u16| if is_little_endian { number.to_le_bytes() } else { number.to_be_bytes() };
    let long = |number: u32| if is_little_endian { number.to_le_bytes() } else { number.to_be_bytes() };
    let entry = |tag, kind, count, value: &[u8]| join(&[&short(tag), &short(kind), &long(count), value]);
    join(&[
        if is_little_endian { b"II*\0" } else { b"MM\0*" },
        &long(8),
        &short(3),
        &entry(0x112, 3, 1, &join(&[&short(6), &[0, 0]])),
        &entry(0x8825, 4, 1, &long(50)),
        &entry(0x9286, 7, KEPT.len() as u32, &long(92)),
        &long(0),
        &short(1),
        &entry(2, 5, 3, &long(68)),
        &long(0),
        &[seconds.min(51), 1, seconds.min(30), 1, seconds, 10_000].map(long).concat(),
        KEPT.as_bytes(),
    ])
}

fn placed() -> Vec<u8> {
    exif(false, SECRET)
}

pub fn xmp() -> String {
    format!(
        "<x:xmpmeta><rdf:RDF><rdf:Description e:GPSLatitude='51,30.{SECRET}N' dc:title=\"{KEPT}\">\
         <e:GPSLongitude>0,7.{SECRET}W</e:GPSLongitude><e:GPSAltitude>{SECRET}/1000</e:GPSAltitude>\
         </rdf:Description></rdf:RDF></x:xmpmeta>"
    )
}

fn segment(marker: u8, parts: &[&[u8]]) -> Vec<u8> {
    let body = join(parts);
    join(&[&[0xff, marker], &(body.len() as u16 + 2).to_be_bytes(), &body])
}

fn jpeg_with(segments: &[u8]) -> Vec<u8> {
    let plain = jpeg(16, 8);
    join(&[&plain[..2], segments, &plain[2..]])
}

pub fn photo(exif: &[u8]) -> Vec<u8> {
    jpeg_with(&segment(0xe1, &[b"Exif\0\0", exif]))
}

/// Cut in the middle of a name, and stored out of order.
fn extended_xmp() -> Vec<u8> {
    let text = xmp();
    let cut = text.find("Latitude").unwrap() + 3;
    let piece = |offset: usize, piece: &str| {
        let place = numbers(&[text.len() as u32, offset as u32]);
        segment(0xe1, &[b"http://ns.adobe.com/xmp/extension/\0", &[b'A'; 32], &place, piece.as_bytes()])
    };
    join(&[&piece(cut, &text[cut..]), &piece(0, &text[..cut])])
}

fn png_with(kind: &[u8], parts: &[&[u8]]) -> Vec<u8> {
    let (plain, body) = (png(16, 8, 90), join(&[kind, &join(parts)]));
    let (start, end) = plain.split_at(33);
    join(&[start, &numbers(&[body.len() as u32 - 4]), &body, &numbers(&[crc32fast::hash(&body)]), end])
}

fn zlib(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn raw_profile() -> Vec<u8> {
    let bytes = join(&[b"Exif\0\0", &placed()]);
    let lines: Vec<_> = bytes.chunks(36).map(|line| HEXLOWER.encode(line)).collect();
    format!("\nexif\n{:8}\n{}\n", bytes.len(), lines.join("\n")).into()
}

fn riff(kind: &[u8], body: &[u8]) -> Vec<u8> {
    join(&[kind, &(body.len() as u32).to_le_bytes(), body, &[0][..body.len() % 2]])
}

fn atom(kind: &[u8], parts: &[&[u8]]) -> Vec<u8> {
    let body = join(parts);
    join(&[&numbers(&[body.len() as u32 + 8]), kind, &body])
}

/// `data` lies at 24.
fn atoms(data: &[u8], last: &[u8]) -> Vec<u8> {
    join(&[&atom(b"ftyp", &[b"isom\0\0\0\0"]), &atom(b"mdat", &[data, KEPT.as_bytes()]), last])
}

fn xyz(place: &[u8]) -> Vec<u8> {
    atom(b"udta", &[&atom(b"\xa9xyz", &[&[0, place.len() as u8, 0x15, 0xc7], place])])
}

pub fn film(frames: &[u8]) -> Vec<u8> {
    atoms(frames, &atom(b"moov", &[&xyz(ISO_6709)]))
}

fn film_with(header: &[u8]) -> Vec<u8> {
    atoms(b"", &atom(b"moov", &[header]))
}

fn keyed_tags() -> Vec<u8> {
    let names = [&b"com.apple.quicktime.make"[..], b"com.apple.quicktime.location.ISO6709"];
    let keys = atom(b"keys", &[&numbers(&[0, 2]), &names.map(|name| atom(b"mdta", &[name])).concat()]);
    let tag = |number, value| atom(&numbers(&[number]), &[&atom(b"data", &[&numbers(&[1, 0]), value])]);
    atom(b"meta", &[&keys, &atom(b"ilst", &[&tag(1, b"Maker"), &tag(2, ISO_6709)])])
}

/// With one sample.
fn film_with_track(format: &[u8], sample: &[u8], more: &[u8]) -> Vec<u8> {
    let tables = [
        atom(b"stsd", &[&numbers(&[0, 1]), &atom(&format[..4], &[&format[4..]])]),
        atom(b"stsc", &[&numbers(&[0, 1, 1, 1, 1])]),
        atom(b"stsz", &[&numbers(&[0, 0, 1, sample.len() as u32])]),
        atom(b"stco", &[&numbers(&[0, 1, 24])]),
    ];
    let information = atom(b"minf", &[&atom(b"stbl", &[&tables.concat()])]);
    let media = atom(b"mdia", &[&atom(b"hdlr", &[&[0; 8], b"meta"]), &information]);
    atoms(sample, &atom(b"moov", &[&atom(b"trak", &[&media]), more]))
}

/// Its EXIF is in two pieces, the second of which comes first.
fn heic() -> Vec<u8> {
    let block = join(&[&[0; 4], &placed()]);
    let (first, second) = block.split_at(40);
    let list = atom(b"iinf", &[b"\0\0\0\0\0\x01", &atom(b"infe", &[b"\x02\0\0\0\0\x07\0\0Exif\0"])]);
    let pieces = numbers(&[24 + second.len() as u32, 40, 24, second.len() as u32]);
    let places = atom(b"iloc", &[b"\0\0\0\0\x44\0\0\x01\0\x07\0\0\0\x02", &pieces]);
    atoms(&join(&[second, first]), &atom(b"meta", &[&[0; 4], &list, &places]))
}

fn matroska() -> Vec<u8> {
    let element = |id: &[u8], body: &[u8]| join(&[id, &[0x40, body.len() as u8], body]);
    let tag = |name, text| element(b"\x67\xc8", &join(&[&element(b"\x45\xa3", name), &element(b"\x44\x87", text)]));
    let tags = element(b"\x73\x73", &join(&[&tag(b"LOCATION", ISO_6709), &tag(b"TITLE", KEPT.as_bytes())]));
    let tags = element(b"\x12\x54\xc3\x67", &join(&[b"\xbf\x84sums", &tags]));
    join(&[b"\x1a\x45\xdf\xa3\x84\x42\x86\x81\x01\x18\x53\x80\x67\xff", &tags])
}

pub fn data_url() -> String {
    format!("data:image/jpeg;base64,{}", BASE64.encode(&photo(&placed())))
}

fn changed(mut bytes: Vec<u8>, at: usize, new: &[u8]) -> Vec<u8> {
    bytes[at..at + new.len()].copy_from_slice(new);
    bytes
}

fn named(samples: Vec<(&'static str, Vec<u8>)>) -> Vec<Sample> {
    samples.into_iter().map(|(name, bytes)| Sample { name, bytes }).collect()
}

pub fn cleanable() -> Vec<Sample> {
    let (secret, xmp) = (numbers(&[SECRET]), xmp().into_bytes());
    let plain = photo(&exif(true, 0));
    let (exif_start, exif_end) = (placed()[..40].to_vec(), placed()[40..].to_vec());
    let photoshop = [b"Photoshop 3.0\08BIM\x04\x22\0\0", &numbers(&[placed().len() as u32])[..], &placed()];
    let loci = atom(b"loci", &[b"\0\0\0\0\x15\xc7Home\0\0", &secret, &secret, &[0; 4], b"earth\0\0"]);
    let gps_only = changed(placed(), 4, &numbers(&[50]));
    let canon = b"\x85\xc0\xb6\x87\x82\x0f\x11\xe0\x81\x11\xf4\xce\x46\x2b\x6a\x48";
    let flir = numbers(&[0, 0, 0, 0, 100, 32, 1, 0x2b << 16, 0, 0, 64, 32, 0, 0, 0]);
    let sony = b"<Group name=\"ExifGPS\"><Item name=\"Latitude\" value=\"51:30:12.123457\"/></Group>";
    named(vec![
        ("big-endian.jpg", photo(&placed())),
        ("LITTLE-ENDIAN.JPG", photo(&exif(true, SECRET))),
        ("no-extension", photo(&placed())),
        ("named-as-text.txt", photo(&placed())),
        ("cut-short.jpeg", photo(&placed())[..130].to_vec()),
        ("lost-directory.jpg", photo(&changed(placed(), 4, &[0xff; 4]))),
        ("lost-gps-tag.jpg", photo(&changed(placed(), 22, &[0x99; 2]))),
        ("long-exif.jpg", jpeg_with(&[exif_start, exif_end].map(|it| segment(0xe1, &[b"Exif\0\0", &it])).concat())),
        ("thumbnail.jpg", photo(&join(&[&exif(true, 0), &photo(&placed())]))),
        ("xmp.jpg", jpeg_with(&segment(0xe1, &[b"http://ns.adobe.com/xap/1.0/\0", &xmp]))),
        ("extended-xmp.jpg", jpeg_with(&extended_xmp())),
        ("photoshop.jpg", jpeg_with(&segment(0xed, &photoshop))),
        ("second-picture.jpg", join(&[&plain, &photo(&placed())])),
        ("motion.jpg", join(&[&plain, &film_with(&atom(b"udta", &[&loci])), &film(b"")])),
        ("exif.png", png_with(b"eXIf", &[&placed()])),
        ("xmp.png", png_with(b"iTXt", &[b"XML:com.adobe.xmp\0\0\0\0\0", &xmp])),
        ("packed-xmp.png", png_with(b"iTXt", &[b"XML:com.adobe.xmp\0\x01\0\0\0", &zlib(&xmp)])),
        ("packed-profile.png", png_with(b"zTXt", &[b"Raw profile type exif\0\0", &zlib(&raw_profile())])),
        ("profile.png", png_with(b"tEXt", &[b"Raw profile type APP1\0", &raw_profile()])),
        ("bare-text.png", png_with(b"tEXt", &[b"exif:GPSLatitude\0", b"51/1, 30/1, 123457/10000"])),
        ("a.webp", riff(b"RIFF", &join(&[b"WEBP", &riff(b"EXIF", &placed()), &riff(b"XMP ", &xmp)]))),
        ("a.avi", riff(b"RIFF", &join(&[b"AVI ", &riff(b"ICMT", ISO_6709), &riff(b"INAM", KEPT.as_bytes())]))),
        ("a.gif", join(&[b"GIF89a\x01\0\x01\0\0\0\0\x21\xff\x0bXMP DataXMP", &xmp, b"\x01\0\0;"])),
        ("a.dng", placed()),
        ("a.cr3", film_with(&atom(b"uuid", &[canon, &atom(b"CMT4", &[&gps_only])]))),
        ("a.heic", heic()),
        ("a.jxl", join(&[&atom(b"JXL ", &[b"\r\n\x87\n"]), &atom(b"Exif", &[&[0; 4], &placed()])])),
        ("a.pdf", join(&[b"%PDF-1.4\nstream\n", &photo(&placed()), b"\nendstream"])),
        ("xmp.svg", join(&[b"<svg><metadata>", &xmp, b"</metadata></svg>"])),
        ("photo.svg", format!("<svg><image href='{}'/></svg>", data_url().replace("AAA", "A&#10;AA")).into()),
        ("photo.css", format!("a {{ background: url({}) }}", data_url()).into()),
        ("android.mp4", film(b"")),
        ("stale.mp4", atoms(b"", &atom(b"free", &[&xyz(ISO_6709)]))),
        ("damaged.mp4", film_with(&changed(xyz(ISO_6709), 0, &numbers(&[3])))),
        ("apple.MOV", film_with(&keyed_tags())),
        ("a.3gp", film_with(&atom(b"udta", &[&loci]))),
        ("sony.mp4", film_with(&atom(b"meta", &[&[0; 4], &atom(b"xml ", &[sony])]))),
        ("nikon.mov", film_with(&atom(b"NCTG", &[b"\x01\x20\0\x02\0\x05\0\x03", &secret.repeat(6)]))),
        ("gopro.mp4", film_with_track(b"gpmd", &join(&[b"STRM\0\x01\0\x1cGPS5l\x14\0\x01", &secret.repeat(5)]), b"")),
        ("gopro-header.mp4", atoms(&join(&[b"GPRO", ISO_6709]), b"")),
        ("thermal.jpg", jpeg_with(&segment(0xe1, &[b"FLIR\0\x01\0\0FFF\0", &flir, &secret.repeat(8)]))),
        ("a.eps", format!("%!PS\n%BeginPhotoshop: 101\n% {}\n%EndPhotoshop\n", HEXLOWER.encode(&placed())).into()),
        ("camm.mp4", film_with_track(b"camm", &join(&[b"\0\0\x05\0", &secret.repeat(6)]), b"")),
        ("timed.mov", film_with_track(b"mebx com.apple.quicktime.location.ISO6709", ISO_6709, b"")),
        ("unknown-track.mp4", film_with_track(b"djmd", &secret, b"")),
        ("drone.mp4", atoms(b"[iso: 100] [latitude: 51.123457] GPS (0.123457, 51.123457, 19)", b"")),
        ("dashcam.mp4", atoms(b"$GPRMC,101500,A,5130.123457,N,00007.123457,W", b"")),
        ("a.mkv", matroska()),
    ])
}

pub fn uncleanable() -> Vec<Sample> {
    let mut gzip = GzEncoder::new(Vec::new(), Compression::default());
    write!(gzip, "<svg>{}</svg>", xmp()).unwrap();
    let mut zip =
        DeflateEncoder::new(join(&[b"PK\x03\x04\x14\0\0\0\x08", &[0; 17], b"\x01\0\0\0a"]), Compression::best());
    zip.write_all(&photo(&placed())).unwrap();
    named(vec![
        ("a.svgz", gzip.finish().unwrap()),
        ("a.zip", zip.finish().unwrap()),
        ("a.tar", join(&[&[0; 512], &photo(&placed())])),
        ("a.ogv", join(&[b"OggS\0location=", ISO_6709])),
        ("a.jxl", join(&[&atom(b"JXL ", &[b"\r\n\x87\n"]), &atom(b"brob", &[b"Exif unreadable"])])),
        ("lost-latitude.jpg", photo(&changed(placed(), 60, &[0x7f; 4]))),
        ("damaged.png", png_with(b"zTXt", &[b"Raw profile type exif\0\0 not zlib"])),
        ("fragments.mp4", film_with_track(b"camm", b"", &atom(b"mvex", &[]))),
        ("dashcam.mp4", atoms(b"freeGPS scrambled", b"")),
        ("camcorder.mp4", atoms(b"\x9a\x66MDPM\x01\xb2\0\x33\0\x01", b"")),
    ])
}

pub fn without_position() -> Vec<Sample> {
    let no_fix = "<x:xmpmeta><a exif:GPSVersionID='2.2.0.0' Iptc4xmpCore:Location='10 High Street'/></x:xmpmeta>";
    named(vec![
        ("no-fix.jpg", photo(&exif(true, 0))),
        ("no-fix.png", png_with(b"iTXt", &[b"XML:com.adobe.xmp\0\0\0\0\0", no_fix.as_bytes()])),
        ("no-fix.mp4", film_with(&xyz(b"+00.0000+000.0000/"))),
        ("gyroscope.mp4", film_with_track(b"camm", b"\0\0\x02\0twelve bytes", b"")),
        ("cut-before-it.jpg", photo(&placed())[..76].to_vec()),
        ("cut-before-it.mp4", film(&[7; 100])[..60].to_vec()),
        ("cut.png", png(16, 8, 0)[..45].to_vec()),
        ("empty.jpg", Vec::new()),
        ("error-page.heic", b"<html>Not found</html>".to_vec()),
        ("walk.gpx", b"<gpx><trkpt lat='51.123457' lon='-0.123457'/></gpx>".to_vec()),
        ("shop.rdf", b"<rdf:RDF><vcard:latitude>51.123457</vcard:latitude></rdf:RDF>".to_vec()),
        ("prose.html", b"<p>In <x:xmpmeta>, <exif:GPSLatitude> has 2 or 3 numbers.".to_vec()),
        ("map.js", b"a = '<x:xmpmeta'; b ? c:latitude='51.123457'".to_vec()),
        ("pink.tif", join(&[b"II*\0\0\0\0\0", &b"\xff\xd8\xffII*\0".repeat(20_000)])),
    ])
}
