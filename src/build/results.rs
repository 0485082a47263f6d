//! The ledger on disk, with the records of bodies and outputs: a base, and what has changed since.
//!
//! A record says what it depends on, so one in the base that has outlived its output does no harm.

use std::path::Path;
use std::time::SystemTime;

use indexmap::IndexMap;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::{cache, huge_pages};
use crate::content::OutputPath;
use crate::diagnostic::Result;
use crate::digest::Digest;
use crate::ledger::{Age, Reads, Table};
use crate::output::{Destination, Hashes, OnDisk, Workspace};
use crate::query::{Effects, Question};
use crate::render::{BodyRecord, Renderer};
use crate::source::Stamp;

const BASE: &str = "ledger";
const CHANGES: &str = "ledger-changes";
/// The base is written anew once the changes come to more than this part of it.
const CHANGES_PER_BASE: usize = 16;

/// How an output was made, and what came of it.
#[derive(Serialize, Deserialize)]
pub struct Record {
    pub path: OutputPath,
    pub job: Digest,
    pub reads: Reads,
    pub effects: Effects,
    pub hashes: Hashes,
    pub stamp: Option<Stamp>,
    #[serde(skip)]
    pub age: Age,
    /// Whether this build has seen the file with that stamp.
    #[serde(skip)]
    pub is_intact: bool,
}

/// The last build's record of each output. In the order in which they were saved, which is that of their paths, and so
/// the quickest to visit.
#[derive(Default)]
pub struct Records(IndexMap<Digest, Option<Box<Record>>, foldhash::fast::FixedState>);

impl Records {
    /// Takes out the record for a path, if the last build had one.
    pub fn take(&mut self, path: &OutputPath) -> Option<Box<Record>> {
        self.0.get_mut(&path.digest())?.take()
    }

    /// Whether no earlier build is remembered.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The records that have not been taken.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Box<Record>> {
        self.0.values_mut().flatten()
    }
}

/// Records are boxed, since each is moved from list to list several times in a build.
type LedgerFile = (Table<Question>, Vec<BodyRecord>, Vec<Box<Record>>);

/// All that the last build left for this one: its questions, its bodies and its outputs.
#[derive(Default)]
pub struct Results {
    pub table: Table<Question>,
    /// Of two for one post, the later counts.
    pub bodies: Vec<BodyRecord>,
    pub outputs: Records,
    pub base: Base,
}

/// Tells which whole ledger file the file of changes adds to, and how large that is.
#[derive(Clone, Copy, Default)]
pub struct Base {
    digest: Digest,
    questions: usize,
    records: usize,
}

impl Results {
    /// Reads the ledger with the changes since it was written. One that cannot be used counts as empty.
    pub fn load(workspace: &Workspace) -> Self {
        let Some(((mut table, mut bodies, outputs), digest)) =
            cache::read::<LedgerFile>(workspace, BASE, Digest::ABSENT)
        else {
            return Self::default();
        };
        let base = Base { digest, questions: table.len(), records: bodies.len() + outputs.len() };
        let (tail, new_bodies, mut new_outputs): LedgerFile =
            cache::read(workspace, CHANGES, digest).unwrap_or_default().0;
        table.append(tail);
        bodies.extend(new_bodies.into_iter().map(|mut body| {
            body.age = Age::Recent;
            body
        }));
        new_outputs.iter_mut().for_each(|output| output.age = Age::Recent);
        let outputs = outputs.into_iter().chain(new_outputs).map(|record| (record.path.digest(), Some(record)));
        Self { table, bodies, outputs: Records(outputs.collect()), base }
    }
}

/// When a workspace's ledger was last written, if it has one.
pub fn saved_at(root: &Path, workspace: &str) -> Option<SystemTime> {
    let modified = |name| Workspace::folder(root, workspace).join(name).metadata().ok()?.modified().ok();
    modified(BASE).max(modified(CHANGES))
}

/// Whether there is a ledger that this program can read.
pub fn is_usable(workspace: &Workspace) -> bool {
    cache::read::<()>(workspace, BASE, Digest::ABSENT).is_some()
}

/// Looks at the last build's outputs, which a spare core can do while the routes are read.
pub fn check_stamps(records: &mut Records, destination: &Destination) {
    let now = SystemTime::now();
    let stamps = destination.stamps();
    let check = |record: &mut Box<Record>| {
        record.is_intact = record.stamp.is_some() && stamps.trusted(&record.path, now) == record.stamp
    };
    let unchecked: Vec<_> = records.iter_mut().filter(|record| !record.is_intact).collect();
    unchecked.into_par_iter().with_max_len(256).for_each(check);
}

/// Hashes the outputs if their stamps seem all to be new, as after a copy. A spare core can do that while git is asked.
pub fn check_copies(records: &mut Records, destination: &Destination) {
    const SAMPLES: usize = 8;
    let now = SystemTime::now();
    let stamps = destination.stamps();
    let spread = records.0.values().flatten().step_by(records.0.len() / SAMPLES + 1);
    let samples: Vec<_> = spread.filter(|record| record.stamp.is_some()).collect();
    if samples.is_empty() || samples.iter().any(|record| stamps.trusted(&record.path, now) == record.stamp) {
        return;
    }
    huge_pages::forgo();
    let check = |record: &mut Box<Record>| {
        if let Ok(OnDisk::File(hashes, Some(stamp))) = destination.inspect(&record.path)
            && hashes == record.hashes
        {
            record.stamp = Some(stamp);
            record.age = Age::New;
            record.is_intact = true;
        }
    };
    records.iter_mut().collect::<Vec<_>>().into_par_iter().with_max_len(256).for_each(check);
}

/// Writes the ledger and the records: only what changed, unless that is much.
pub fn save(
    workspace: &Workspace,
    base: Base,
    renderer: &Renderer,
    bodies: &mut [BodyRecord],
    mut outputs: Vec<&mut Record>,
) -> Result<()> {
    let ledger = &renderer.ledger;
    let has_moved = renderer.bodies.save(bodies)?;
    let changed_bodies: Vec<_> = bodies.iter().filter(|body| body.age != Age::Base).collect();
    let changed_outputs: Vec<_> = outputs.iter().filter(|output| output.age != Age::Base).collect();
    let has_news = changed_bodies.iter().any(|body| body.age == Age::New)
        || changed_outputs.iter().any(|output| output.age == Age::New);
    if !has_moved && !has_news {
        return Ok(());
    }
    let is_small = (changed_bodies.len() + changed_outputs.len()) * CHANGES_PER_BASE <= base.records
        && (ledger.len() - base.questions) * CHANGES_PER_BASE <= base.questions;
    if is_small && !has_moved {
        let changes = (ledger.since(base.questions), changed_bodies, changed_outputs);
        return cache::write(workspace, CHANGES, base.digest, &changes);
    }
    let reads = outputs.iter_mut().map(|output| &mut output.reads).chain(bodies.iter_mut().map(|body| &mut body.reads));
    let table = ledger.close(reads);
    // The new base may equal an earlier one, whose changes must not come back.
    let _ = std::fs::remove_file(workspace.path(CHANGES));
    cache::write(workspace, BASE, Digest::ABSENT, &(table, &*bodies, outputs))
}
