//! Images and Sass.

mod image;
mod sass;

pub use image::{Derived, Fit, ImageFormat, Images, Inspected, LARGEST_SIDE, Resize, Workbench, position_warning};
pub use sass::{SASS_CHILD_ARGUMENT, SassFiles, allow_sass_children, compile_sass, run_sass_child};
