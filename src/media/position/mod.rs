//! Finds the GPS positions in a file, and says which bytes to overwrite so that they are gone.
//!
//! Nothing moves, so every offset in the file stays right and pixels are never decoded. A file is known by its bytes,
//! not its name. The reader of its format finds what only the structure can tell, and `sweep` finds what announces
//! itself wherever it lies: a thumbnail, a second picture, the film behind a motion photo.

mod atoms;
mod encoded;
mod find;
mod format;
mod heif;
mod jpeg;
mod matroska;
mod mp4;
mod packed;
mod patches;
mod png;
mod riff;
mod scan;
mod sweep;
mod telemetry;
mod tiff;
mod tracks;
mod words;
mod xmp;

pub use find::{positions_in_file, text_without_positions};
pub use patches::Patches;
