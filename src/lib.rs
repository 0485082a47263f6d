//! A programmable static site generator whose incremental builds equal clean builds.
//!
//! The library's whole surface is [`run`], which is the `plainsite` command. Each module below uses
//! only those in the groups above it; the book's architecture page walks through them.

#![warn(missing_docs)]

mod diagnostic;
mod digest;
mod limits;

mod ledger;
mod source;

mod content;

mod markup;
mod media;

mod routes;

mod output;
mod render;

mod authoring;
mod build;

mod check;
mod deploy;
mod import;
mod serve;

mod cli;

pub use cli::{run, run_as_own_program};
