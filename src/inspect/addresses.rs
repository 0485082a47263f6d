//! From what a person pastes to the outputs that it could mean.

use crate::content::{BaseUrl, OutputPath, decode_url, split_suffix};

/// For a path in the destination, a URL from the host's root, or a full address on any host, such as the preview's.
pub fn outputs_meant_by(base: &BaseUrl, typed: &str) -> Vec<String> {
    let url = match typed.split_once("://") {
        Some((_, rest)) => rest.find('/').map_or("/", |slash| &rest[slash..]),
        None => typed,
    };
    let path = split_suffix(url).0;
    let inside = base.strip(path).filter(|_| path.starts_with('/'));
    let spellings = inside.into_iter().chain([path.trim_start_matches('/')]).map(decode_url);
    let served = spellings.flat_map(|path| Vec::from_iter(OutputPath::candidates(&path).map(|it| it.to_string())));
    [typed.to_owned()].into_iter().chain(served).collect()
}
