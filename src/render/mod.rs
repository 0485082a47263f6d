//! One job to bytes.
//!
//! Only `renderer` and `bodies` hold the site, to answer questions. All else here is given a
//! `Context`, and so can only ask.

mod bodies;
mod body;
mod body_text;
mod command;
mod content_types;
mod covers;
mod foreign_tags;
mod images;
mod jinja;
mod job;
mod layouts;
mod links;
mod notes;
mod photo_tag;
mod redirect;
mod renderer;
mod search;
mod segments;
mod snippets;
mod xml;

pub use bodies::{Bodies, BodyRecord};
pub use renderer::{Made, Renderer};
