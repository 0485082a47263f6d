//! The commands that write to `_src`: `init`, `newpost` and `publish`.

mod create;
mod init;
mod posts;
mod translation;

pub use create::create_new;
pub use init::{SAMPLE_URL, init, scaffold};
pub use posts::{NewPost, new_post, publish};
