//! Reading the size of images, and deriving others from them.

mod colours;
mod decode;
mod encode;
mod ending;
mod heic;
mod images;
mod resize;
mod svg;
mod transform;
mod workbench;

pub use images::{Images, Inspected};
pub use resize::{Fit, ImageFormat, LARGEST_SIDE, Resize, USUAL_QUALITY};
pub use workbench::{Derived, Workbench};
