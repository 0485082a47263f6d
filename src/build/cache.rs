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
    record_counts: [usize; 2],
}

fn seal(payload: &[u8]) -> [u8; 16] {
    Digest::of(payload).and(PROGRAM).hex()
}

pub(super) fn read<T: DeserializeOwned>(workspace: &Workspace, name: &str) -> Option<T> {
    let bytes = std::fs::read(workspace.path(name)).ok()?;
    let (payload, sealed) = bytes.split_last_chunk()?;
    (seal(payload) == *sealed).then(|| postcard::from_bytes(payload).ok())?
}

pub(super) fn write(workspace: &Workspace, name: &str, value: &impl Serialize) -> Result<()> {
    let path = workspace.path(name);
    let written = postcard::to_stdvec(value).map_err(std::io::Error::other).and_then(|mut bytes| {
        bytes.extend(seal(&bytes));
        replace_file(&path, &bytes)
    });
    written.map_err(|error| Diagnostic::io("save the cache", &path, error))
}

fn keys_digest(headers: &HeaderCache) -> Digest {
    headers.keys().fold(Digest::ABSENT, |all, key| all.xor(*key))
}

impl Cache {
    pub fn load(workspace: &Workspace, ignore: bool) -> (Self, Table, Vec<BodyRecord>, Records) {
        fn part<T: DeserializeOwned + Default>(workspace: &Workspace, name: &str, ignore: bool) -> T {
            if ignore { T::default() } else { read(workspace, name).unwrap_or_default() }
        }
        let ((table, bodies, records), (sources, headers)): ((_, Vec<_>, Vec<Record>), _) = rayon::join(
            || part(workspace, "ledger", ignore),
            || (part(workspace, "sources", ignore), part(workspace, "headers", ignore)),
        );
        let cache =
            Self { sources, header_keys: keys_digest(&headers), headers, record_counts: [records.len(), bodies.len()] };
        (cache, table, bodies, records.into_iter().map(|record| (record.path, record)).collect())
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
                .filter(|outcome| outcome.pending.is_some())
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
                &(table, &*bodies, outcomes.iter().map(|outcome| &outcome.record).collect::<Vec<_>>()),
            )
        };
        let save_sources = || {
            let sources = renderer.site.source.memory();
            if sources != self.sources {
                write(workspace, "sources", &sources)?;
            }
            if keys_digest(&self.headers) == self.header_keys {
                Ok(())
            } else {
                write(workspace, "headers", &self.headers)
            }
        };
        let (ledger, sources) = rayon::join(save_ledger, save_sources);
        rayon::spawn(move || drop(self));
        ledger.and(sources)
    }
}
