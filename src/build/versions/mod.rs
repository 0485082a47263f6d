//! The versions of a site that are read from git. Each is a site of its own in a folder of the newest, with its own ledger.
//!
//! All are routed before any is rendered, since a page links to itself in the others. One whose tree and look are as they
//! were, and whose files are all there, is not even read.

mod listed;
mod past;
mod remembered;

use std::sync::Arc;
use std::time::SystemTime;

use super::built::{self, Built};
use super::options::Options;
use super::planning::{Planned, plan, save_cache};
use super::preload::Caches;
use super::report::Report;
use super::search::Indexes;
use super::warnings::site_warnings;
use crate::content::{Content, OutputPath, encode_path};
use crate::diagnostic::{Faults, Kind, Result};
use crate::digest::Digest;
use crate::output::{Destination, Output, Stage, Workspace};
use crate::query::{Settings, Version, VersionSet};
use crate::render::BodyRecord;
use listed::{Listed, listed_versions};
use remembered::Remembered;

/// In a workspace.
const FOLDER: &str = "versions";

/// What was made of a version in this build.
struct Fresh {
    planned: Planned,
    /// It has the files from git, for as long as they may be read.
    _sources: Stage,
    stage: Stage,
    built: Vec<Built>,
    bodies: Vec<BodyRecord>,
    indexes: Option<Indexes>,
}

struct OldVersion {
    listed: Listed,
    options: Options,
    workspace: Workspace,
    destination: Destination,
    /// Stands for its tree, today's look and the flags.
    inputs: Digest,
    remembered: Remembered,
    fresh: Option<Fresh>,
    /// Those of its outputs, from the top of the destination.
    paths: Vec<OutputPath>,
}

/// All the old versions of one build. Most sites have none.
pub struct OldVersions(Vec<OldVersion>);

fn pages_of(planned: &Planned) -> Vec<OutputPath> {
    planned
        .plan
        .jobs
        .iter()
        .filter(|job| job.is_rendered() && job.path().is_html())
        .map(|job| job.path().clone())
        .collect()
}

impl OldVersion {
    fn new(
        listed: Listed,
        options: &Options,
        today: &Content,
        look: Digest,
        within: (&Workspace, &Destination),
    ) -> Result<Self> {
        let settings = Settings { old_version: Some(listed.version.clone()), ..options.settings.clone() };
        let base_url = Some(format!("{}/{}", today.config.url.absolute(""), encode_path(&listed.folder)));
        let options = Options { settings, base_url, files: Vec::new(), list_sources: false, ..options.clone() };
        let (workspace, destination) =
            (within.0.inside(&format!("{FOLDER}/{}", listed.folder))?, within.1.inside(&listed.folder));
        let inputs = look.with(listed.revision.tree).with(options.flags());
        let remembered = Remembered::load(&workspace, inputs, &options, &today.config).unwrap_or_default();
        Ok(Self { listed, options, workspace, destination, inputs, remembered, fresh: None, paths: Vec::new() })
    }

    fn blame(&self, Faults(faults): Faults) -> Faults {
        let note = format!(
            "this is in the version {}, which `versions` in config.yml could leave out",
            self.listed.revision.name
        );
        Faults(faults.into_iter().map(|fault| fault.note(&note)).collect())
    }

    fn route(&mut self, today: &Content, stage: &Stage) -> Result<(), Faults> {
        let sources = Stage::new(&self.workspace)?;
        let (source, config) = past::read(today, &self.listed.revision, &sources, self.options.base_url.as_deref())?;
        let planned = plan(&self.options, &self.workspace, source, config, Some(&self.destination), Caches::default())?;
        self.remembered = Remembered { pages: pages_of(&planned), ..Remembered::default() };
        let stage = stage.inside(&self.listed.folder)?;
        self.fresh =
            Some(Fresh { planned, _sources: sources, stage, built: Vec::new(), bodies: Vec::new(), indexes: None });
        Ok(())
    }

    fn make(&mut self, today: &Content, all: &Arc<VersionSet>, stage: &Stage) -> Result<(), Faults> {
        let others = all.digest_for(&self.remembered.pages);
        if self.fresh.is_none() && !self.remembered.holds(others, &self.destination) {
            self.route(today, stage)?;
        }
        if let Some(fresh) = &mut self.fresh {
            fresh.planned.renderer.site.versions.get_or_init(|| all.clone());
            (fresh.built, fresh.indexes) =
                fresh.planned.make(&self.options, &self.workspace, &self.destination, &fresh.stage)?;
            fresh.bodies = fresh.planned.renderer.bodies.finish();
            let warnings = site_warnings(&fresh.planned.renderer, &fresh.planned.plan, &fresh.built, &fresh.bodies);
            let note = format!("this is in the version {}", self.listed.revision.name);
            self.remembered.warnings = warnings.into_iter().map(|warning| warning.note(&note)).collect();
            self.remembered.others = others;
            self.remembered.note_outputs(&fresh.built);
        }
        let in_folder = |(path, ..): &(OutputPath, _, _)| OutputPath::parse(&format!("{}/{path}", self.listed.folder));
        self.paths = self.remembered.outputs.iter().map(in_folder).collect::<Result<_>>()?;
        Ok(())
    }

    fn save(&mut self, moved: SystemTime) -> Result<()> {
        if let Some(Fresh { planned, built, bodies, indexes, .. }) = &mut self.fresh {
            built::stamp_written(built, &self.destination, moved);
            save_cache(&self.workspace, planned, built, bodies, indexes.as_mut())?;
            self.remembered.note_outputs(built);
            self.remembered.note_whether_it_lasts(&planned.renderer.site, built);
        }
        self.remembered.save(&self.workspace, self.inputs)
    }
}

impl OldVersions {
    /// Routes and makes each that the config of `newest` lists, and tells that of them.
    pub fn make(
        options: &Options,
        workspace: &Workspace,
        newest: &Planned,
        destination: &Destination,
        stage: &Stage,
    ) -> Result<Self, Faults> {
        let today = &newest.renderer.site.content;
        let listed = listed_versions(today)?;
        if !options.dry_run {
            workspace.keep_only(FOLDER, |name| listed.iter().any(|one| one.folder == name));
        }
        if listed.is_empty() {
            return Ok(Self(Vec::new()));
        }
        let look = past::digest_of_look(today)?;
        let digests = |pages: &[OutputPath]| pages.iter().map(OutputPath::digest).collect();
        let name = today.config.keys.get("version").and_then(|name| Some(name.to_text()?.into_owned()));
        let mut all = vec![Version { name, folder: String::new(), pages: digests(&pages_of(newest)) }];
        let mut versions = Vec::new();
        for one in listed {
            one.check_room(newest.plan.jobs.iter(), today)?;
            let mut version = OldVersion::new(one, options, today, look, (workspace, destination))?;
            if !version.remembered.lasts {
                version.route(today, stage).map_err(|faults| version.blame(faults))?;
            }
            let (name, folder) = (Some(version.listed.version.name.clone()), format!("{}/", version.listed.folder));
            all.push(Version { name, folder, pages: digests(&version.remembered.pages) });
            versions.push(version);
        }
        let all =
            newest.renderer.site.versions.get_or_init(|| VersionSet { url: today.config.url.clone(), all }.into());
        for version in &mut versions {
            version.make(today, all, stage).map_err(|faults| version.blame(faults))?;
        }
        Ok(Self(versions))
    }

    /// The outputs of the newest version together with theirs, in path order.
    pub fn with_outputs<'a>(&'a self, newest: &'a [Built], today: &Content) -> Result<Vec<Output<'a>>> {
        let mut outputs: Vec<_> = newest.iter().map(Built::output).collect();
        for OldVersion { listed, remembered, fresh, paths, .. } in &self.0 {
            listed.check_room(newest.iter().map(|one| &one.job), today)?;
            for (position, (path, (_, hashes, _))) in paths.iter().zip(&remembered.outputs).enumerate() {
                let replaces = fresh.as_ref().and_then(|fresh| fresh.built[position].replaces);
                outputs.push(Output { path, hashes: *hashes, replaces, is_post: false });
            }
        }
        outputs.sort_by_key(|output| output.path);
        Ok(outputs)
    }

    /// Adds what they rendered, and their warnings. Nobody can mend those, unless something is missing from this clone.
    pub fn add_to(&self, report: &mut Report) {
        for OldVersion { remembered, fresh, paths, .. } in &self.0 {
            let made = fresh.iter().flat_map(|fresh| &fresh.built).zip(paths).filter(|(one, _)| one.job.is_rendered());
            report.rendered.extend(made.filter_map(|(one, path)| Some((path.clone(), one.reason.clone()?))));
            for warning in &remembered.warnings {
                let is_pressing = warning.kind() == Kind::Unfit;
                (if is_pressing { &mut report.warnings } else { &mut report.old_warnings }).push(warning.clone());
            }
        }
        report.rendered.sort();
    }

    /// Writes what the next build can reuse, once the outputs have been `moved` in.
    pub fn save(&mut self, moved: SystemTime) -> Result<()> {
        self.0.iter_mut().try_for_each(|version| version.save(moved))
    }
}
