//! What one build leaves for the next. A part that is missing, damaged or from another program is empty.

use std::time::SystemTime;

use rayon::prelude::*;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::jobs::Outcome;
use crate::content::HeaderCache;
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::Digest;
use crate::ledger::{Effects, Reads, Table};
use crate::output::{Destination, Hashes, Workspace, replace_file};
use crate::render::{BodyRecord, Renderer};
use crate::source::{Memory, Stamp};

const PROGRAM: &str = concat!(env!("CARGO_PKG_VERSION"), " ", env!("PLAINSITE_BUILD_ID"));

/// How an output was made, and what came of it.
#[derive(Serialize, Deserialize)]
pub struct Record {
    /// The digest of its path.
    pub path: Digest,
    pub settings: Digest,
    pub job: Digest,
    pub reads: Reads,
    pub effects: Effects,
    pub hashes: Hashes,
    pub stamp: Option<Stamp>,
}

pub type Records = crate::digest::HashMap<Digest, Record>;

pub struct Cache {
    pub sources: Memory,
    pub headers: HeaderCache,
    /// These two tell whether there is anything new to save.
    header_keys: Digest,
    pub record_counts: [usize; 2],
}

/// A file is read back only by this program, and for the same `purpose`.
fn seal(payload: &[u8], purpose: Digest) -> [u8; 16] {
    Digest::of(payload).and(PROGRAM).with(purpose).hex()
}

pub(super) fn read<T: DeserializeOwned>(workspace: &Workspace, name: &str, purpose: Digest) -> Option<T> {
    let bytes = std::fs::read(workspace.path(name)).ok()?;
    let (payload, sealed) = bytes.split_last_chunk()?;
    (seal(payload, purpose) == *sealed).then(|| postcard::from_bytes(payload).ok())?
}

pub(super) fn write(workspace: &Workspace, name: &str, purpose: Digest, value: &impl Serialize) -> Result<()> {
    let path = workspace.path(name);
    let written = postcard::to_stdvec(value).map_err(std::io::Error::other).and_then(|mut bytes| {
        bytes.extend(seal(&bytes, purpose));
        replace_file(&path, &bytes)
    });
    written.map_err(|error| Diagnostic::io("save the cache", &path, error))
}

fn keys_digest(headers: &HeaderCache) -> Digest {
    headers.keys().fold(Digest::ABSENT, |all, key| all.xor(*key))
}

fn part<T: DeserializeOwned + Default>(workspace: &Workspace, name: &str, ignore: bool) -> T {
    if ignore { T::default() } else { read(workspace, name, Digest::ABSENT).unwrap_or_default() }
}

/// The last build's questions, and the bodies and outputs that asked them.
pub fn load_results(workspace: &Workspace, ignore: bool) -> (Table, Vec<BodyRecord>, Records) {
    let (table, bodies, records): (_, _, Vec<Record>) = part(workspace, "ledger", ignore);
    (table, bodies, records.into_iter().map(|record| (record.path, record)).collect())
}

impl Cache {
    pub fn load(workspace: &Workspace, ignore: bool) -> Self {
        let (sources, headers) = (part(workspace, "sources", ignore), part(workspace, "headers", ignore));
        Self { sources, header_keys: keys_digest(&headers), headers, record_counts: [0; 2] }
    }

    /// Writes only the parts that have changed.
    pub fn save(
        self,
        workspace: &Workspace,
        renderer: &Renderer,
        destination: &Destination,
        outcomes: &mut [Outcome],
        bodies: &mut [BodyRecord],
        bodies_changed: bool,
    ) -> Result<()> {
        let save_ledger = || {
            let now = SystemTime::now();
            outcomes
                .par_iter_mut()
                .filter(|outcome| outcome.replaces.is_some())
                .for_each(|outcome| outcome.record.stamp = destination.stamp(outcome.job.path(), now));
            let is_same = !bodies_changed
                && self.record_counts == [outcomes.len(), bodies.len()]
                && outcomes.iter().all(|outcome| outcome.is_as_recorded);
            if !renderer.bodies.tidy(bodies)? && is_same {
                return Ok(());
            }
            let reads = outcomes
                .iter_mut()
                .map(|outcome| &mut outcome.record.reads)
                .chain(bodies.iter_mut().map(|body| &mut body.reads));
            let table = renderer.ledger.close(reads);
            write(
                workspace,
                "ledger",
                Digest::ABSENT,
                &(table, &*bodies, outcomes.iter().map(|outcome| &outcome.record).collect::<Vec<_>>()),
            )
        };
        let save_sources = || {
            let sources = renderer.site.source.memory();
            if sources != self.sources {
                write(workspace, "sources", Digest::ABSENT, &sources)?;
            }
            if keys_digest(&self.headers) == self.header_keys {
                Ok(())
            } else {
                write(workspace, "headers", Digest::ABSENT, &self.headers)
            }
        };
        let (ledger, sources) = rayon::join(save_ledger, save_sources);
        rayon::spawn(move || drop(self));
        ledger.and(sources)
    }
}
