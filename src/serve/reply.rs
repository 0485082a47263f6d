//! An HTTP response, which no browser may cache.

use std::io;

use http_body_util::combinators::UnsyncBoxBody;
use http_body_util::{BodyExt, Full};
use hyper::body::Bytes;
use hyper::header::{self, HeaderName, HeaderValue};
use hyper::{Response, StatusCode};

/// The content of a reply, in memory or streamed from a file.
pub type Body = UnsyncBoxBody<Bytes, io::Error>;
/// The server's answer to one request.
pub type Reply = Response<Body>;

/// A reply whose content is in memory.
pub fn reply(status: StatusCode, headers: &[(HeaderName, &str)], body: impl Into<Bytes>) -> Reply {
    reply_with(status, headers, Full::new(body.into()).map_err(|never| match never {}).boxed_unsync())
}

/// A reply whose content may be streamed.
pub fn reply_with(status: StatusCode, headers: &[(HeaderName, &str)], body: Body) -> Reply {
    let mut reply = Response::new(body);
    *reply.status_mut() = status;
    reply.headers_mut().insert(header::CACHE_CONTROL, HeaderValue::from_static("no-store"));
    for (name, value) in headers {
        if let Ok(value) = HeaderValue::from_str(value) {
            reply.headers_mut().append(name, value);
        }
    }
    reply
}
