//! Answers requests as GitHub Pages would.

use std::convert::Infallible;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::sync::{Arc, mpsc};

use hyper::body::Incoming;
use hyper::{Method, Request, StatusCode, header};
use tokio::sync::watch;

use super::access::Access;
use super::files::Files;
use super::reply::{Reply, reply};
use super::socket;
use super::state::PreviewState;
use super::trigger::Trigger;
use crate::content::{OutputPath, decode_url};
use crate::formats::escape;

/// No output can have these paths.
const SCRIPT_PATH: &str = "/.plainsite/reload.js";
const SOCKET_PATH: &str = "/.plainsite/socket";
/// The most that one answer to an open-ended range holds; a player asks again for more.
const RANGE_BYTES: u64 = 16 << 20;

pub struct Server {
    pub files: Files,
    pub access: Access,
    pub state: watch::Receiver<PreviewState>,
    /// None with `--cold`.
    pub triggers: Option<mpsc::Sender<Trigger>>,
}

fn plain(status: StatusCode, text: &'static str) -> Reply {
    reply(status, &[(header::CONTENT_TYPE, "text/plain; charset=utf-8"), (header::ALLOW, "GET, HEAD")], text)
}

/// hyper itself leaves the body out of an answer to HEAD.
pub async fn answer(server: Arc<Server>, request: Request<Incoming>) -> Result<Reply, Infallible> {
    Ok(match (request.method(), request.uri().path(), &server.triggers) {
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
        (_, SOCKET_PATH, Some(triggers)) => socket::accept(request, server.state.clone(), triggers.clone()),
        _ => match tokio::task::spawn_blocking(move || server.file_reply(&request)).await {
            Ok(Ok(reply)) => reply,
            _ => plain(StatusCode::INTERNAL_SERVER_ERROR, "The file cannot be read.\n"),
        },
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
        let typed = request.uri().path();
        let base = decode_url(&state.base);
        let query = request.uri().query().map_or(String::new(), |query| format!("?{query}"));
        let redirect = |status, to: &str| Ok(reply(status, &[(header::LOCATION, &format!("{to}/{query}"))], ""));
        let path = decode_url(typed);
        if !base.is_empty() && (path == "/" || path == base) {
            return redirect(if path == base { StatusCode::MOVED_PERMANENTLY } else { StatusCode::FOUND }, &state.base);
        }
        let inside = path.strip_prefix(&base).and_then(|rest| rest.strip_prefix('/'));
        match inside.and_then(|inside| OutputPath::candidates(inside).find_map(|path| self.files.open(&path))) {
            Some((found, _)) if inside.is_some_and(|inside| *found == format!("{inside}/index.html")) => {
                redirect(StatusCode::MOVED_PERMANENTLY, typed)
            }
            Some((found, file)) => self.send(request, &state, &found, file),
            None => self.not_found(&state),
        }
    }

    fn not_found(&self, state: &PreviewState) -> io::Result<Reply> {
        let mut page = Vec::new();
        if let Some((_, mut file)) = self.files.open("404.html") {
            file.read_to_end(&mut page)?;
        } else {
            page.extend(b"<!doctype html>\n<title>Not found</title>\n<h1>404: not found</h1>\n");
        }
        let headers = [(header::CONTENT_TYPE, "text/html; charset=utf-8")];
        Ok(reply(StatusCode::NOT_FOUND, &headers, self.with_script(page, state)))
    }

    fn send(
        &self,
        request: &Request<Incoming>,
        state: &PreviewState,
        path: &OutputPath,
        mut file: File,
    ) -> io::Result<Reply> {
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
        let kind = content_type(path);
        let mut headers = vec![(header::CONTENT_TYPE, &*kind), (header::ACCEPT_RANGES, "bytes")];
        if asked.is_none() {
            return Ok(reply(StatusCode::OK, &headers, bytes));
        }
        let part = format!("bytes {}-{}/{length}", range.start, range.end - 1);
        headers.push((header::CONTENT_RANGE, &part));
        Ok(reply(StatusCode::PARTIAL_CONTENT, &headers, bytes))
    }

    /// The script is added on the way out, so it is in no built file.
    fn with_script(&self, mut page: Vec<u8>, state: &PreviewState) -> Vec<u8> {
        if self.triggers.is_some() {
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
