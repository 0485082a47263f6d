//! Reading the size of images, and deriving others from them.

mod decode;
mod encode;
mod ending;
mod images;
mod position;
mod resize;
mod svg;
mod transform;
mod workbench;

pub use images::{Images, Inspected};
pub use position::position_warning;
pub use resize::{Fit, ImageFormat, LARGEST_SIDE, Resize};
pub use workbench::{Derived, Workbench};
