//! The search index, and the script that reads it in a browser.
//!
//! An index is a folder of scripts: `index.js`, the catalog; `words/`, shards that list the posts for a run of words;
//! and `texts/`, a file for each post. It holds words as they are written, without case and accents. Only the
//! browser knows of stems, prefixes and typos.

mod document;
mod index;
mod postings;
mod script;
mod shards;
mod words;

pub use document::{FreshTerms, IndexedPost};
pub use index::{Entry, Index, Tier};
pub use postings::PostNumber;
pub use script::{CATALOG_FILE, FOLDER, PHRASES, SCRIPT_FILE, script};
