//! Sends a file, or the ranges of it that were asked for, a piece at a time.

use std::collections::VecDeque;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

use http_body_util::{BodyExt, StreamBody};
use hyper::body::{Bytes, Frame};
use hyper::{HeaderMap, StatusCode, header};

use super::reply::{Body, Reply, reply, reply_with};

const CHUNK_BYTES: u64 = 256 << 10;
/// A request for more gets the whole file.
const MOST_RANGES: usize = 64;
const BOUNDARY: &str = "plainsite-5f0c1e9b7a3d4862";

enum FilePart {
    Text(String),
    OfFile(Range<u64>),
}

impl FilePart {
    fn length(&self) -> u64 {
        match self {
            Self::Text(text) => text.len() as u64,
            Self::OfFile(range) => range.end - range.start,
        }
    }
}

/// Those that can be met. None stands for the whole file.
fn asked_ranges(headers: &HeaderMap, length: u64) -> Option<Vec<Range<u64>>> {
    // No reply has a validator, so none can match.
    if headers.contains_key(header::IF_RANGE) {
        return None;
    }
    let (unit, list) = headers.get(header::RANGE)?.to_str().ok()?.split_once('=')?;
    let number = |digits: &str| {
        let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
        is_number.then(|| digits.parse().unwrap_or(u64::MAX))
    };
    let parse = |typed: &str| {
        Some(match typed.split_once('-')? {
            ("", count) => length.saturating_sub(number(count)?)..length,
            (first, "") => number(first)?..length,
            (first, last) if number(first)? <= number(last)? => {
                number(first)?..length.min(number(last)?.saturating_add(1))
            }
            _ => return None,
        })
    };
    let typed = list.split(',').map(str::trim).filter(|typed| !typed.is_empty());
    let ranges: Vec<_> = typed.map(parse).collect::<Option<_>>()?;
    let counts = unit.eq_ignore_ascii_case("bytes") && (1..=MOST_RANGES).contains(&ranges.len());
    counts.then(|| ranges.into_iter().filter(|range| !range.is_empty()).collect())
}

/// The reply for a file of the media type `kind`: all of it, or what the `Range` header asks for.
pub fn send(request: &HeaderMap, kind: &str, mut file: impl Read + Seek + Send + 'static) -> io::Result<Reply> {
    let length = file.seek(SeekFrom::End(0))?;
    let place = |range: &Range<u64>| format!("bytes {}-{}/{length}", range.start, range.end - 1);
    let ranges = asked_ranges(request, length);
    let mut kind = kind.to_owned();
    let mut content_range = None;
    let mut pieces = VecDeque::new();
    match ranges.as_deref() {
        None => pieces.push_back(FilePart::OfFile(0..length)),
        Some([]) => {
            let headers = [(header::CONTENT_RANGE, &*format!("bytes */{length}"))];
            return Ok(reply(StatusCode::RANGE_NOT_SATISFIABLE, &headers, ""));
        }
        Some([range]) => {
            content_range = Some(place(range));
            pieces.push_back(FilePart::OfFile(range.clone()));
        }
        Some(several) => {
            for range in several {
                let head =
                    format!("\r\n--{BOUNDARY}\r\nContent-Type: {kind}\r\nContent-Range: {}\r\n\r\n", place(range));
                pieces.extend([FilePart::Text(head), FilePart::OfFile(range.clone())]);
            }
            pieces.push_back(FilePart::Text(format!("\r\n--{BOUNDARY}--\r\n")));
            kind = format!("multipart/byteranges; boundary={BOUNDARY}");
        }
    }
    let total = pieces.iter().map(FilePart::length).sum::<u64>().to_string();
    let mut headers =
        vec![(header::CONTENT_TYPE, &*kind), (header::ACCEPT_RANGES, "bytes"), (header::CONTENT_LENGTH, &total)];
    headers.extend(content_range.as_deref().map(|place| (header::CONTENT_RANGE, place)));
    let status = if ranges.is_some() { StatusCode::PARTIAL_CONTENT } else { StatusCode::OK };
    Ok(reply_with(status, &headers, Chunks { file, pieces }.into_body()))
}

struct Chunks<F> {
    file: F,
    pieces: VecDeque<FilePart>,
}

impl<F: Read + Seek + Send + 'static> Chunks<F> {
    fn take(&mut self, piece: FilePart) -> io::Result<Bytes> {
        let range = match piece {
            FilePart::Text(text) => return Ok(text.into()),
            FilePart::OfFile(range) => range,
        };
        let end = range.end.min(range.start + CHUNK_BYTES);
        if end < range.end {
            self.pieces.push_front(FilePart::OfFile(end..range.end));
        }
        let mut bytes = vec![0; (end - range.start) as usize];
        self.file.seek(SeekFrom::Start(range.start))?;
        self.file.read_exact(&mut bytes)?;
        Ok(bytes.into())
    }

    fn into_body(self) -> Body {
        let next = |mut chunks: Self| async move {
            let piece = chunks.pieces.pop_front()?;
            tokio::task::spawn_blocking(move || (chunks.take(piece).map(Frame::data), chunks)).await.ok()
        };
        StreamBody::new(futures_util::stream::unfold(self, next)).boxed_unsync()
    }
}
