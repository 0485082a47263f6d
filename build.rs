//! Gives the program an identity that changes with its code, so that no cache outlives an upgrade.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{fs, io};

fn hash_tree(path: &Path, hasher: &mut DefaultHasher) -> io::Result<()> {
    if path.is_dir() {
        let entries = fs::read_dir(path)?.map(|entry| entry.map(|entry| entry.path()));
        let mut paths = entries.collect::<io::Result<Vec<_>>>()?;
        paths.sort();
        paths.iter().try_for_each(|path| hash_tree(path, hasher))
    } else {
        (path, fs::read(path)?).hash(hasher);
        Ok(())
    }
}

fn main() -> io::Result<()> {
    let mut hasher = DefaultHasher::new();
    for input in ["src", "templates-default", "Cargo.toml", "Cargo.lock"] {
        if Path::new(input).exists() {
            println!("cargo::rerun-if-changed={input}");
            hash_tree(Path::new(input), &mut hasher)?;
        }
    }
    println!("cargo::rustc-env=PLAINSITE_BUILD_ID={:016x}", hasher.finish());
    Ok(())
}
