//! Harm to a file of the cache or of the output.

use std::fs;
use std::path::Path;

use fastrand::Rng;

use crate::harness::files_in;

/// Takes a generator of its own: what a cache holds depends on timing, and must not steer the rest of the history.
pub fn damage_a_file(folder: &Path, spared: &[&str], mut random: Rng) -> String {
    let mut files = files_in(folder, spared);
    files.retain(|_, bytes| !bytes.is_empty());
    let Some((name, mut bytes)) = random.choice(files) else { return "found nothing to damage".into() };
    let path = folder.join(&name);
    let harm = match random.u8(..4) {
        0 => {
            fs::remove_file(path).unwrap();
            return format!("deleted {name}");
        }
        1 => {
            bytes.truncate(bytes.len() / 2);
            "cut short"
        }
        2 => {
            let position = random.usize(..bytes.len());
            bytes[position] ^= 1;
            "flipped a bit of"
        }
        _ => {
            random.fill(&mut bytes);
            "scrambled"
        }
    };
    fs::write(path, bytes).unwrap();
    format!("{harm} {name}")
}
