//! The commands that write to `_src`: `init`, `eject`, `newpost` and `publish`.

mod create;
mod eject;
mod github;
mod header_lines;
mod init;
mod posts;
mod publish;
mod translation;

pub use create::create_new;
pub use eject::eject;
pub use github::ProgramSource;
pub use init::{Starter, init};
pub use posts::{NewPost, new_post};
pub use publish::publish;
