//! `build FILE…`: the pages that use these files are rendered whatever the ledger says.

use super::options::Options;
use super::sources::file_behind;
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::HashMap;
use crate::ledger::Reads;
use crate::render::Renderer;
use crate::routes::Job;
use crate::source::{SOURCE_DIR, SourcePath, reach};

/// The files whose pages must be rendered again. By the file that is to be rendered again, the one that was named. Both
/// are as messages give them.
pub struct Forced(HashMap<String, String>);

impl Forced {
    /// Finds the files that the command line names, and drops the stored bodies that use them.
    pub fn new(renderer: &Renderer, options: &Options) -> Result<Self> {
        let mut this = Self(HashMap::default());
        for given in &options.files {
            let source = &renderer.site.content.source;
            let mut paths = source.paths_meant_by(given).chain([reach("", &given.to_string_lossy())]);
            let path =
                paths.find(|path| source.on_disk(path).is_file()).map(|it| SourcePath::new(&it)).ok_or_else(|| {
                    Diagnostic::new(format!("{} is not a file under {SOURCE_DIR}", given.display()))
                        .help("name a post or a template; to build whatever has changed, name no file")
                })?;
            this.0.insert(path.shown(), path.shown());
        }
        if !this.0.is_empty() {
            this.forget_bodies(renderer)?;
        }
        Ok(this)
    }

    /// Those of the posts that were named, and those that include a template or a snippet that was.
    fn forget_bodies(&mut self, renderer: &Renderer) -> Result<()> {
        let mut found = Vec::new();
        for post in renderer.site.content.tree.posts() {
            let included = || self.named_among(renderer, &renderer.bodies.reads_of(post.id())?);
            if let Some(named) = self.0.get(&post.path.shown()).or_else(included) {
                found.push((post.path.shown(), named.clone()));
                renderer.bodies.forget(post.id())?;
            }
        }
        self.0.extend(found);
        Ok(())
    }

    fn named_among(&self, renderer: &Renderer, reads: &Reads) -> Option<&String> {
        let files = renderer.ledger.map_questions(reads, |question| file_behind(&renderer.site.content, question));
        files.into_iter().find_map(|file| self.0.get(&file))
    }

    /// Why a job must run although its record holds, if it must.
    pub fn reason(&self, renderer: &Renderer, job: &Job, reads: &Reads) -> Option<String> {
        if self.0.is_empty() {
            return None;
        }
        let script = job.route.place.as_ref().map(|place| place.file().to_owned());
        let own = job.source(&renderer.site.content).into_iter().chain(script).find_map(|file| self.0.get(&file));
        let named = own.or_else(|| self.named_among(renderer, reads))?;
        Some(format!("{named} was named on the command line"))
    }
}
