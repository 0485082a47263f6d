//! One job to bytes.
//!
//! Only `renderer` and `bodies` hold the site, to answer questions. All else here is given a
//! `Context`, and so can only ask.

mod bodies;
mod body;
mod command;
mod components;
mod content_types;
mod covers;
mod foreign_tags;
mod hooks;
mod host;
mod images;
mod included;
mod job;
mod layouts;
mod links;
mod local;
mod other_templates;
mod photo_tag;
mod redirect;
mod renderer;
mod search;
mod segments;
mod snippets;
mod text;
mod wiki_links;
mod xml;

pub use bodies::{Bodies, BodyRecord};
pub use renderer::{Made, Renderer, TypedAt};
