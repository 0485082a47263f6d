//! Images and Sass.

mod image;
mod resize;
mod sass;

pub use image::Images;
pub use resize::{Fit, ImageFormat, Resize};
pub use sass::{SASS_CHILD_ARGUMENT, SassFiles, allow_sass_children, compile_sass, run_sass_child};
