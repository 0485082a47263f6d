//! What a page or a body is rendered with.

use std::sync::Arc;

use minijinja::Environment;
use parking_lot::Mutex;

use super::snippet_use::{SnippetUse, Started};
use crate::diagnostic::{Diagnostic, Result};
use crate::pool::{Pool, Slot};
use crate::query::Reader;
use crate::script::{Scripts, SiteScripts};
use crate::source::SourcePath;

/// Makes a new Jinja environment ready for use.
pub type SetUp = fn(&mut Environment<'static>, &Slot<Context>, &Scripts);

/// The engines of one build. A build that renders nothing makes none.
pub struct Templates {
    pub scripts: SiteScripts,
    environments: Pool<Environment<'static>, Context>,
    set_up: SetUp,
}

impl Templates {
    /// Starts with no environment. `set_up` runs for each that a page comes to need.
    pub fn new(scripts: SiteScripts, set_up: SetUp) -> Arc<Self> {
        Arc::new(Self { scripts, environments: Pool::default(), set_up })
    }
}

/// All that code which renders is given. It reaches the site only through the reader.
#[derive(Clone)]
pub struct Context(Arc<Inner>);

struct Inner {
    reader: Reader,
    templates: Arc<Templates>,
    snippets: Mutex<SnippetUse>,
}

impl Context {
    /// For one page or body, which has used no snippet yet.
    pub fn new(reader: Reader, templates: &Arc<Templates>) -> Self {
        Self(Arc::new(Inner { reader, templates: templates.clone(), snippets: Mutex::default() }))
    }

    /// The only way from here to the site.
    pub fn reader(&self) -> &Reader {
        &self.0.reader
    }

    /// The extensions and helpers, as loaded for the reader's language.
    pub fn scripts(&self) -> &Scripts {
        self.0.templates.scripts.of(self.reader().language())
    }

    /// Lends `work` a Jinja environment whose filters and functions see this context.
    pub(super) fn with_environment<T>(&self, work: impl FnOnce(&Environment<'static>) -> T) -> T {
        let Templates { environments, set_up, .. } = &*self.0.templates;
        let make = |slot: &Slot<Self>| {
            let mut environment = Environment::new();
            set_up(&mut environment, slot, self.scripts());
            environment
        };
        environments.run(self.clone(), make, work)
    }

    /// Runs `work` inside the snippet at `path`.
    pub fn inside_snippet<T>(&self, path: &SourcePath, work: impl FnOnce() -> Result<T>) -> Result<T> {
        self.0.snippets.lock().enter(path)?;
        let result = work();
        self.0.snippets.lock().open.pop();
        result
    }

    /// Notes a snippet that goes around other text, and what is to be printed at its end.
    pub fn start_snippet(&self, name: &str, ending: &str) {
        self.0.snippets.lock().started.push(Started { name: name.to_owned(), ending: ending.to_owned() });
    }

    /// The ending of the last snippet that was started.
    pub fn end_snippet(&self) -> Result<String> {
        let last = self.0.snippets.lock().started.pop();
        let unstarted =
            || Diagnostic::new("no snippet was started").help("put snippet_start before this, or remove it");
        last.map(|snippet| snippet.ending).ok_or_else(unstarted)
    }

    /// Runs one template. Also gives the name of a snippet that it started and did not end.
    pub(super) fn with_own_snippets<T>(&self, work: impl FnOnce() -> T) -> (T, Option<String>) {
        let outer = std::mem::take(&mut self.0.snippets.lock().started);
        let value = work();
        let mut left = std::mem::replace(&mut self.0.snippets.lock().started, outer);
        (value, left.pop().map(|snippet| snippet.name))
    }

    /// Runs `work` inside an embedded note, which comes under the limits for snippets.
    pub fn inside_embed<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        self.0.snippets.lock().enter_embed()?;
        let result = work();
        self.0.snippets.lock().open_embeds -= 1;
        result
    }

    /// Counts text towards the limit on what one post embeds, and fails past it.
    pub fn count_embedded_bytes(&self, bytes: usize) -> Result<()> {
        self.0.snippets.lock().count_embedded_bytes(bytes)
    }

    /// Runs `work`, which repeats what was done before, without counting its snippets again.
    pub(super) fn repeating<T>(&self, work: impl FnOnce() -> T) -> T {
        let calls = std::mem::take(&mut self.0.snippets.lock().calls);
        let embedded_bytes = std::mem::take(&mut self.0.snippets.lock().embedded_bytes);
        let (value, _) = self.with_own_snippets(work);
        let mut snippets = self.0.snippets.lock();
        snippets.calls = calls;
        snippets.embedded_bytes = embedded_bytes;
        value
    }
}
