//! Reading the size of images, and deriving others from them.

mod decode;
mod encode;
mod ending;
mod images;
mod resize;
mod svg;
mod transform;
mod workbench;

pub use images::{Images, Inspected};
pub use resize::{Fit, ImageFormat, LARGEST_SIDE, Resize};
pub use workbench::{Derived, Workbench};
