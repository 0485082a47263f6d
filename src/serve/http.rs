//! Answers requests as GitHub Pages would.

use std::convert::Infallible;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::sync::Arc;

use http_body_util::Full;
use hyper::body::{Bytes, Incoming};
use hyper::header::{self, HeaderName, HeaderValue};
use hyper::{Method, Request, Response, StatusCode};

use super::{Server, State, socket};
use crate::content::{OutputPath, decode_url};
use crate::markup::escape;

pub type Reply = Response<Full<Bytes>>;

/// No output can have these paths.
const SCRIPT_PATH: &str = "/.plainsite/reload.js";
const SOCKET_PATH: &str = "/.plainsite/socket";
/// The most that one answer to an open-ended range holds; a player asks again for more.
const RANGE_BYTES: u64 = 16 << 20;

pub fn reply(status: StatusCode, headers: &[(HeaderName, &str)], body: impl Into<Bytes>) -> Reply {
    let mut reply = Response::new(Full::new(body.into()));
    *reply.status_mut() = status;
    let all = [(header::CACHE_CONTROL, "no-store")].into_iter().chain(headers.iter().cloned());
    reply.headers_mut().extend(all.filter_map(|(name, value)| Some((name, HeaderValue::from_str(value).ok()?))));
    reply
}

fn plain(status: StatusCode, text: &'static str) -> Reply {
    reply(status, &[(header::CONTENT_TYPE, "text/plain; charset=utf-8"), (header::ALLOW, "GET, HEAD")], text)
}

/// hyper itself leaves the body out of an answer to HEAD.
pub async fn answer(server: Arc<Server>, request: Request<Incoming>) -> Result<Reply, Infallible> {
    Ok(match (request.method(), request.uri().path(), &server.prompts) {
        _ if !server.access.allows(request.headers()) => {
            plain(StatusCode::FORBIDDEN, "This preview answers only to its own address.\n")
        }
        (method, ..) if method != Method::GET && method != Method::HEAD => {
            plain(StatusCode::METHOD_NOT_ALLOWED, "Only GET and HEAD work here.\n")
        }
        (_, SCRIPT_PATH, Some(_)) => reply(
            StatusCode::OK,
            &[(header::CONTENT_TYPE, "text/javascript; charset=utf-8")],
            include_str!("reload.js"),
        ),
        (_, SOCKET_PATH, Some(prompts)) => socket::accept(request, server.state.clone(), prompts.clone()),
        _ => {
            let read = tokio::task::spawn_blocking(move || server.file_reply(&request)).await;
            read.ok()
                .and_then(Result::ok)
                .unwrap_or_else(|| plain(StatusCode::INTERNAL_SERVER_ERROR, "The file cannot be read.\n"))
        }
    })
}

/// The bytes that a `Range` header asks for, which are none if it cannot be met. Several ranges are ignored.
fn byte_range(header: &str, length: u64) -> Option<Range<u64>> {
    let (first, last) = header.strip_prefix("bytes=")?.trim().split_once('-')?;
    Some(match (first.parse::<u64>(), last.parse::<u64>()) {
        (Ok(first), Ok(last)) if first <= last => first..length.min(last.saturating_add(1)),
        (Ok(first), _) if last.is_empty() => first..length.min(first.saturating_add(RANGE_BYTES)),
        (_, Ok(count)) if first.is_empty() => length.saturating_sub(count)..length,
        _ => return None,
    })
}

fn content_type(path: &OutputPath) -> String {
    let kind = mime_guess::from_path(&**path)
        .first_raw()
        .unwrap_or("application/octet-stream")
        .replace("text/xml", "application/xml");
    if kind.starts_with("text/") || kind.ends_with("/json") || kind.ends_with("/javascript") {
        kind + "; charset=utf-8"
    } else {
        kind
    }
}

impl Server {
    fn file_reply(&self, request: &Request<Incoming>) -> io::Result<Reply> {
        // Taken before the file is, so that a build in between costs a reload too many and never one too few.
        let state = self.state.borrow().clone();
        let (typed, base) = (request.uri().path(), decode_url(&state.base));
        let query = request.uri().query().map_or(String::new(), |query| format!("?{query}"));
        let redirect = |status, to: &str| Ok(reply(status, &[(header::LOCATION, &format!("{to}/{query}"))], ""));
        let path = decode_url(typed);
        if !base.is_empty() && (path == "/" || path == base) {
            return redirect(if path == base { StatusCode::MOVED_PERMANENTLY } else { StatusCode::FOUND }, &state.base);
        }
        let inside = path.strip_prefix(&base).and_then(|rest| rest.strip_prefix('/'));
        match inside.and_then(|inside| OutputPath::candidates(inside).iter().find_map(|path| self.files.open(path))) {
            Some((found, _)) if inside.is_some_and(|inside| *found == format!("{inside}/index.html")) => {
                redirect(StatusCode::MOVED_PERMANENTLY, typed)
            }
            Some((found, file)) => self.send(request, &state, &found, file),
            None => {
                let mut page = Vec::new();
                match self.files.open("404.html") {
                    Some((_, mut file)) => _ = file.read_to_end(&mut page)?,
                    None => page.extend(b"<!doctype html>\n<title>Not found</title>\n<h1>404: not found</h1>\n"),
                }
                Ok(reply(
                    StatusCode::NOT_FOUND,
                    &[(header::CONTENT_TYPE, "text/html; charset=utf-8")],
                    self.with_script(page, &state),
                ))
            }
        }
    }

    fn send(&self, request: &Request<Incoming>, state: &State, path: &OutputPath, mut file: File) -> io::Result<Reply> {
        let mut bytes = Vec::new();
        // The script counts towards a page's length, so a page is read whole before any range is cut from it.
        let length = if path.is_html() {
            file.read_to_end(&mut bytes)?;
            bytes = self.with_script(bytes, state);
            bytes.len() as u64
        } else {
            file.metadata()?.len()
        };
        let asked = request.headers().get(header::RANGE).and_then(|range| byte_range(range.to_str().ok()?, length));
        let range = asked.clone().unwrap_or(0..length);
        if asked.as_ref().is_some_and(Range::is_empty) {
            return Ok(reply(
                StatusCode::RANGE_NOT_SATISFIABLE,
                &[(header::CONTENT_RANGE, &format!("bytes */{length}"))],
                "",
            ));
        } else if path.is_html() {
            bytes = bytes[range.start as usize..range.end as usize].to_vec();
        } else {
            file.seek(SeekFrom::Start(range.start))?;
            file.take(range.end - range.start).read_to_end(&mut bytes)?;
        }
        let (kind, part) =
            (content_type(path), asked.map(|range| format!("bytes {}-{}/{length}", range.start, range.end - 1)));
        let mut headers = vec![(header::CONTENT_TYPE, &*kind), (header::ACCEPT_RANGES, "bytes")];
        headers.extend(part.as_deref().map(|part| (header::CONTENT_RANGE, part)));
        Ok(reply(if part.is_some() { StatusCode::PARTIAL_CONTENT } else { StatusCode::OK }, &headers, bytes))
    }

    /// The script is added on the way out, so it is in no built file.
    fn with_script(&self, mut page: Vec<u8>, state: &State) -> Vec<u8> {
        if self.prompts.is_some() {
            let script = format!(
                "<script src=\"{SCRIPT_PATH}\" data-pages=\"{}\" data-styles=\"{}\" defer></script>",
                escape(&state.pages),
                escape(&state.styles)
            );
            let end = page.windows(7).rposition(|tag| tag.eq_ignore_ascii_case(b"</body>")).unwrap_or(page.len());
            page.splice(end..end, script.into_bytes());
        }
        page
    }
}
