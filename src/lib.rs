//! A programmable static site generator whose incremental builds equal clean builds.
//!
//! The library's whole surface is [`run`], which is the `plainsite` command. Each module below uses
//! only those above it, which a test holds; the book's architecture page walks through them.

#![warn(missing_docs)]

mod diagnostic;
mod digest;
mod limits;
mod pool;

mod formats;

mod ledger;
mod source;

mod highlight;
mod locale;
mod markup;
mod media;
mod search;

mod content;

mod query;

mod script;
mod templates;

mod routes;

mod output;

mod commands;
mod render;

mod build;

mod authoring;
mod check;
mod deploy;
mod diff;
mod import;
mod inspect;
mod serve;

mod cli;

pub use cli::{run, run_as_own_program};
