//! Keeps other sites from reading the preview, drafts and all, through the user's browser.

use std::net::{IpAddr, SocketAddr};

use hyper::HeaderMap;
use hyper::header::{HOST, ORIGIN};

/// Decides which requests the preview answers.
pub struct Access {
    /// As `--host` gave it.
    host: String,
    address: SocketAddr,
}

impl Access {
    /// For a server that was asked for `host` and listens on `address`.
    pub fn new(host: &str, address: SocketAddr) -> Self {
        Self { host: host.to_lowercase(), address }
    }

    /// The host and port to browse to.
    pub fn authority(&self) -> String {
        if self.address.ip().is_unspecified() {
            format!("127.0.0.1:{}", self.address.port())
        } else {
            self.address.to_string()
        }
    }

    /// Whether to answer a request. A name that anyone could point at this machine is refused, and so is a page from
    /// another origin.
    pub fn allows(&self, headers: &HeaderMap) -> bool {
        let Some(authority) = headers.get(HOST).and_then(|host| host.to_str().ok()).map(str::to_lowercase) else {
            return false;
        };
        let name = match authority.rsplit_once(':') {
            Some((name, port)) if port.parse::<u16>().is_ok() => name,
            _ => &authority,
        };
        let is_own = match name.trim_matches(['[', ']']).parse::<IpAddr>() {
            Ok(ip) => ip.is_loopback() || ip == self.address.ip() || self.address.ip().is_unspecified(),
            Err(_) => name == "localhost" || name.ends_with(".localhost") || name == self.host,
        };
        let is_same_origin = headers
            .get(ORIGIN)
            .is_none_or(|origin| origin.as_bytes().eq_ignore_ascii_case(format!("http://{authority}").as_bytes()));
        is_own && is_same_origin
    }
}
