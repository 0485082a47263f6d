//! Images and Sass.

mod image;
mod sass;

pub use image::Images;
pub use sass::compile_sass;
