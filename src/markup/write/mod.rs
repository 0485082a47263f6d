//! The last step: one walk over a document gives its HTML, and all that a page may ask about that.

mod as_markdown;
mod body;
mod built_in;
mod components;
mod embeds;
mod footnotes;
mod hooked;
mod hooks;
mod host;
mod media;
mod output;
mod writer;

pub use body::{Body, HeadingEntry, Labels, Section};
pub use hooked::{Cell, Hooked, Placed};
pub use host::{Host, Image, Named, Note};
pub use media::not_shown;
pub use writer::write;
