//! What making a result did besides. It is replayed when the result is reused.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::content::{FileRef, OutputPath, encode_path};
use crate::diagnostic::Diagnostic;
use crate::digest::{Digest, Name};
use crate::source::SourcePath;

/// What a result brings with it besides its text.
#[derive(Clone, Default, Hash, Serialize, Deserialize)]
pub struct Effects {
    pub warnings: Vec<Diagnostic>,
    pub products: Vec<Product>,
    pub scans: Vec<Scan>,
}

/// An output that exists only because some result refers to it, such as a thumbnail.
#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Product {
    pub path: OutputPath,
    pub kind: ProductKind,
}

impl Product {
    /// Whether some HTML refers to it.
    pub fn is_in(&self, html: &str) -> bool {
        let is_in_name = |c: char| c.is_alphanumeric() || matches!(c, '-' | '_');
        let stands_alone = |(at, path): (usize, &str)| {
            !html[..at].ends_with(is_in_name) && !html[at + path.len()..].starts_with(is_in_name)
        };
        html.match_indices(&*encode_path(&self.path)).any(stands_alone)
    }
}

/// What such an output is made from.
#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum ProductKind {
    File(Arc<FileRef>),
    /// The fingerprinted copy of the asset with this output path.
    CopyOf(Name),
    /// One of the files that the sitemap with this output path is cut into, counted from 0.
    SitemapPart(Name, usize),
}

/// A script went through a long list, post by post.
#[derive(Clone, Hash, Serialize, Deserialize)]
pub struct Scan {
    pub script: SourcePath,
    /// Names the call by the code around it, so that it is found again after lines have moved.
    pub call: Digest,
    pub posts: usize,
}
