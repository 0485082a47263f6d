//! Answers requests as GitHub Pages would.

use std::convert::Infallible;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use hyper::body::Incoming;
use hyper::{Method, Request, StatusCode, header};
use tokio::sync::watch;

use super::access::Access;
use super::comments::without_comment_services;
use super::files::ServedFiles;
use super::ranges;
use super::reply::{Reply, reply};
use super::socket;
use super::state::PreviewState;
use super::trigger::Trigger;
use crate::content::{OutputPath, decode_url};
use crate::formats::escape;

/// No output can have these paths.
const SCRIPT_PATH: &str = "/.plainsite/reload.js";
const SOCKET_PATH: &str = "/.plainsite/socket";
/// How long a request waits for a deleted preview to be built again.
const PATIENCE: Duration = Duration::from_secs(30);

/// What each request is answered from.
pub struct Server {
    pub files: ServedFiles,
    pub access: Access,
    pub state: watch::Receiver<PreviewState>,
    /// None with `--cold`.
    pub triggers: Option<mpsc::Sender<Trigger>>,
}

fn plain(status: StatusCode, text: &'static str) -> Reply {
    reply(status, &[(header::CONTENT_TYPE, "text/plain; charset=utf-8"), (header::ALLOW, "GET, HEAD")], text)
}

/// Answers one request. hyper itself leaves the body out of an answer to HEAD.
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
        // Read before the file is opened. A build in between then causes a needless reload, and never a missed one.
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
        match inside.and_then(|inside| self.open(inside)) {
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
        Ok(reply(StatusCode::NOT_FOUND, &headers, self.previewed(page, state)))
    }

    fn send(
        &self,
        request: &Request<Incoming>,
        state: &PreviewState,
        path: &OutputPath,
        mut file: File,
    ) -> io::Result<Reply> {
        if !path.is_html() {
            return ranges::send(request.headers(), &content_type(path), file);
        }
        // The script counts towards a page's length, so a page is read whole before any range is cut from it.
        let mut page = Vec::new();
        file.read_to_end(&mut page)?;
        ranges::send(request.headers(), &content_type(path), Cursor::new(self.previewed(page, state)))
    }

    /// The preview's files are in the cache, which may be deleted at any time.
    fn open(&self, inside: &str) -> Option<(OutputPath, File)> {
        let open = || OutputPath::candidates(inside).find_map(|path| self.files.open(&path));
        let is_lost = || self.state.borrow().errors.is_empty() && self.files.has_lost(inside);
        let found = open();
        if found.is_some() || !is_lost() {
            return found;
        }
        self.triggers.as_ref()?.send(Trigger::Lost).ok()?;
        let asked = Instant::now();
        while is_lost() && asked.elapsed() < PATIENCE {
            std::thread::sleep(Duration::from_millis(20));
        }
        open()
    }

    /// A page is changed on the way out, so no built file differs for the preview.
    fn previewed(&self, page: Vec<u8>, state: &PreviewState) -> Vec<u8> {
        let mut page = without_comment_services(page);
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
