//! The config, posts, categories and files, as loaded. Nothing here knows of routes or records a read.

mod config;
mod file;
mod head;
mod ids;
mod loaded;
mod locate;
mod output_path;
mod post;
mod slug;
mod tree;
mod url;

pub use config::{CONFIG_FILE, Config, CustomType};
pub use file::{FileRef, asset_folders, asset_output, glob_matcher};
pub use head::HeaderCache;
pub use ids::{CategoryId, PostId};
pub use loaded::Content;
pub use output_path::{OutputPath, folded};
pub use post::{DATA_DIR, Post, split_date};
pub use slug::{humanize, letters, slugify};
pub use tree::{Category, no_such_name};
pub use url::{BaseUrl, decode_url, encode_path, is_external, split_suffix};
