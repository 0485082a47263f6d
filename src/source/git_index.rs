//! Asks git what a file holds when its stamp is new, as after a clone or a checkout.
//!
//! The index gives the blob of each file that git last saw with its present times. If the last
//! build saw the same blob, the file need not be read. Whatever git cannot vouch for (ignored
//! files, submodules, links, no repository) is left to be hashed.

use std::path::Path;
use std::time::Duration;

use git2::{IndexEntry, IndexTime, Repository};

use super::file::{BlobId, SourceFile};
use super::stamp::{Stamp, since_epoch};
use crate::digest::Digest;

/// Below this, hashing the files is quicker than opening the index.
const WORTH_ASKING_BYTES: u64 = 1 << 20;

/// The repository that holds `dir`, and `dir` as a prefix of that repository's paths.
pub fn discover(dir: &Path) -> Result<(Repository, String), git2::Error> {
    let repository = Repository::discover(dir)?;
    let prefix = || -> Option<String> {
        let top = dunce::canonicalize(repository.workdir()?).ok()?;
        let dir = dunce::canonicalize(dir).ok()?;
        dir.strip_prefix(top).ok()?.iter().map(|part| Some(format!("{}/", part.to_str()?))).collect()
    };
    let prefix = prefix().ok_or_else(|| git2::Error::from_str("the site is not in the repository's work tree"))?;
    Ok((repository, prefix))
}

/// Sets each file's blob, and its digest if the blob is the one given beside it.
pub fn identify(dir: &Path, files: Vec<(&mut SourceFile, Option<(BlobId, Digest)>)>) -> Option<()> {
    if files.iter().map(|(file, _)| file.size).sum::<u64>() < WORTH_ASKING_BYTES {
        return None;
    }
    let (repository, prefix) = discover(dir).ok()?;
    let index = repository.index().ok()?;
    let objects = repository.odb().ok()?;
    let written = since_epoch(index.path()?.metadata().ok()?.modified());
    for (file, earlier) in files {
        let entry = index.get_path(Path::new(&[&prefix, file.name_on_disk()].concat()), 0);
        let Some(entry) = entry.filter(|entry| describes(entry, written, file)) else { continue };
        let blob = BlobId(Digest::of(entry.id.as_bytes()).and_number(file.size));
        file.blob = Some(blob);
        // A blob of another size went through a filter or a change of line ends, and says less than the file.
        let verbatim = || objects.read_header(entry.id).is_ok_and(|(size, _)| size as u64 == file.size);
        if let Some((_, digest)) = earlier.filter(|(old, _)| *old == blob && verbatim()) {
            file.digest = digest.into();
        }
    }
    Some(())
}

fn describes(entry: &IndexEntry, index_written: Duration, file: &SourceFile) -> bool {
    let time = |time: IndexTime| Duration::new(time.seconds().max(0) as u64, time.nanoseconds());
    let changed = time(entry.ctime);
    file.settled
        && changed < index_written
        && Stamp::from_parts(entry.file_size.into(), changed, time(entry.mtime), entry.ino) == file.stamp
}
