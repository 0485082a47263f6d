//! Images, the GPS positions in photos and films, and Sass.

mod image;
mod photo;
mod position;
mod sass;

pub use image::{Derived, Fit, ImageFormat, Images, Inspected, LARGEST_SIDE, Resize, USUAL_QUALITY, Workbench};
pub use photo::{PhotoFacts, photo_facts};
pub use position::{Patches, positions_in_file, text_without_positions};
pub use sass::{SASS_CHILD_ARGUMENT, SassFiles, allow_sass_children, compile_sass, run_sass_child};
