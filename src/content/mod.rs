//! The config, posts, categories and files, as loaded. Nothing here knows of routes or records a read.

mod config;
mod edition;
mod file;
mod head;
mod ids;
mod image_settings;
mod loaded;
mod locate;
mod markdown_settings;
mod meta;
mod output_path;
mod post;
mod slug;
mod tree;
mod url;

pub use config::{CONFIG_FILE, Config, CustomType};
pub use edition::{EDITION_KEY, LATEST_EDITION};
pub use file::{FileRef, asset_folders, asset_output, glob_matcher};
pub use head::HeaderCache;
pub use ids::{CategoryId, PostId};
pub use image_settings::ImageSettings;
pub use loaded::Content;
pub use output_path::{OutputPath, folded};
pub use post::{DATA_DIR, Post, SummaryRule, split_date};
pub use slug::{humanize, letters, shortened, slugify};
pub use tree::{Category, Shown, no_such_name};
pub use url::{BaseUrl, decode_url, encode_path, is_external, split_suffix};
