//! What a build and its Sass child say to each other, over the child's stdin and stdout.

use std::io::{self, Read, Write};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::diagnostic::Result;

/// The child's first bytes. Another version of the program might speak, or compile, differently.
pub const GREETING: &str = concat!("plainsite ", env!("PLAINSITE_BUILD_ID"), "\n");

/// The build's request, and its answers about files.
#[derive(Serialize, Deserialize)]
pub enum ToChild {
    Compile { path: String, load_paths: Vec<String> },
    Exists(bool),
    Text(String),
}

/// The compiler's questions about files, and how it ended.
#[derive(Serialize, Deserialize)]
pub enum ToParent {
    Exists(String),
    Read(String),
    Finished(Result<String>),
    OutOfTime,
    OutOfMemory,
}

/// Writes one message, with its length before it.
pub fn send(pipe: &mut impl Write, message: &impl Serialize) -> io::Result<()> {
    let bytes = postcard::to_stdvec(message).map_err(io::Error::other)?;
    pipe.write_all(&bytes.len().to_le_bytes())?;
    pipe.write_all(&bytes)?;
    pipe.flush()
}

/// Waits for one message from `send`.
pub fn receive<T: DeserializeOwned>(pipe: &mut impl Read) -> io::Result<T> {
    let mut length = [0; size_of::<usize>()];
    pipe.read_exact(&mut length)?;
    let mut bytes = Vec::new();
    pipe.take(usize::from_le_bytes(length) as u64).read_to_end(&mut bytes)?;
    postcard::from_bytes(&bytes).map_err(io::Error::other)
}
