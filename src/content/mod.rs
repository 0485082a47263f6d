//! Config, posts, categories, lists and pagination, in plain Rust.
//!
//! Rhai, Jinja and URL patterns all go through `Site::field` and `Site::call`, which is where each
//! field and method is defined and where its reads are recorded.

mod answers;
mod atlas;
mod clock;
mod config;
mod data_file;
mod date;
mod fields;
mod file;
mod group;
mod header;
mod json;
mod list;
mod lookup;
mod methods;
mod output_path;
mod page;
mod post;
mod site;
mod slug;
mod tree;
mod url;
mod value;
mod yaml;

pub use atlas::{Atlas, Placed, RouteId};
pub use clock::Now;
pub use config::{Config, Renderer};
pub use date::{Date, zone_named};
pub use fields::{BodyPart, field_names};
pub use file::{FileRef, Fit, ImageFormat, Resize, asset_output, glob_matcher};
pub use header::{Document, HeaderCache, split_header};
pub use list::PostList;
pub use methods::METHODS;
pub use output_path::{OutputPath, folded};
pub use post::{DATA_DIR, PostId, split_date};
pub use site::{Settings, Site, Stages};
pub use slug::{humanize, slugify};
pub use url::{BaseUrl, decode_url, encode_path, is_external, split_suffix};
pub use value::{Map, Object, PostRef, Value};
pub use yaml::{parse_yaml, yaml_string};
