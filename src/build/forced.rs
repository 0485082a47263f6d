//! `build FILE…`: the pages that use these files are rendered whatever the ledger says.

use std::path::Path;

use super::options::Options;
use super::sources::file_behind;
use crate::diagnostic::{Diagnostic, Result};
use crate::ledger::Reads;
use crate::render::Renderer;
use crate::routes::Job;
use crate::source::{SOURCE_DIR, SourcePath};

/// The files, as messages name them.
pub struct Forced(Vec<String>);

/// From the current folder, else from the site's root, else from `_src`.
fn locate(root: &Path, given: &Path) -> Option<SourcePath> {
    let source = dunce::canonicalize(root.join(SOURCE_DIR)).ok()?;
    [Path::new("."), root, &source].iter().find_map(|start| {
        let path = start.join(given);
        let folder = dunce::canonicalize(path.parent()?).ok().filter(|_| path.is_file())?;
        let parts: Option<Vec<_>> =
            folder.strip_prefix(&source).ok()?.iter().chain(path.file_name()).map(|part| part.to_str()).collect();
        SourcePath::resolve("", &parts?.join("/")).ok()
    })
}

impl Forced {
    pub fn new(renderer: &Renderer, options: &Options) -> Result<Self> {
        let force = |given: &std::path::PathBuf| {
            let path = locate(&options.root, given).ok_or_else(|| {
                Diagnostic::new(format!("{} is not a file under {SOURCE_DIR}", given.display()))
                    .help("name a post or a template; to build whatever has changed, name no file")
            })?;
            if let Some(post) = renderer.site.content.tree.post_in(&path) {
                renderer.bodies.forget(post)?;
            }
            Ok(path.shown())
        };
        options.files.iter().map(force).collect::<Result<_>>().map(Self)
    }

    pub fn reason(&self, renderer: &Renderer, job: &Job, reads: &Reads) -> Option<String> {
        self.0.first()?;
        let content = &renderer.site.content;
        let read = renderer.ledger.map_questions(reads, |question| file_behind(content, question));
        job.source(content)
            .into_iter()
            .chain(read)
            .find(|file| self.0.contains(file))
            .map(|file| format!("{file} was named on the command line"))
    }
}
