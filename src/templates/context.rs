//! What a page or a body is rendered with.

use std::sync::Arc;

use minijinja::Environment;
use parking_lot::{Mutex, MutexGuard};

use super::progress::Progress;
use super::snippet_use::{SnippetUse, Started};
use crate::content::PostId;
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::Memo;
use crate::markup::{Document, Located};
use crate::pool::{Pool, Slot};
use crate::query::{BodySource, Reader};
use crate::script::{Scripts, SiteScripts};
use crate::source::SourcePath;

/// Makes a new Jinja environment ready for use.
pub type SetUp = fn(&mut Environment<'static>, &Slot<Context>, Option<&Scripts>);

/// The engines of one build. A build that renders nothing makes none.
pub struct Templates {
    pub scripts: SiteScripts,
    environments: Pool<Environment<'static>, Context>,
    /// Those for scripts. They have no helpers, which may not be known yet.
    libraries: Pool<Environment<'static>, Context>,
    set_up: SetUp,
    documents: Documents,
}

/// The embedded notes that run no code, each with its source and its warnings, by the id of its post.
pub type Documents = Memo<(Arc<BodySource>, Arc<Document>, Vec<Located>)>;

impl Templates {
    /// Starts with no environment. `set_up` runs for each that a page comes to need.
    pub fn new(scripts: SiteScripts, set_up: SetUp) -> Arc<Self> {
        Arc::new(Self {
            scripts,
            environments: Pool::default(),
            libraries: Pool::default(),
            set_up,
            documents: Memo::default(),
        })
    }
}

/// All that code which renders is given. It reaches the site only through the reader.
#[derive(Clone)]
pub struct Context(Arc<Inner>);

struct Inner {
    reader: Reader,
    templates: Arc<Templates>,
    snippets: Arc<Mutex<SnippetUse>>,
    progress: Mutex<Progress>,
}

impl Context {
    /// For one page or body, which has used no snippet yet.
    pub fn new(reader: Reader, templates: &Arc<Templates>) -> Self {
        Self(Arc::new(Inner {
            reader,
            templates: templates.clone(),
            snippets: Arc::default(),
            progress: Mutex::default(),
        }))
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
        self.0.templates.environments.run(self.clone(), |slot| self.new_environment(slot, Some(self.scripts())), work)
    }

    /// The same without helpers.
    pub(super) fn with_library<T>(&self, work: impl FnOnce(&Environment<'static>) -> T) -> T {
        self.0.templates.libraries.run(self.clone(), |slot| self.new_environment(slot, None), work)
    }

    fn new_environment(&self, slot: &Slot<Self>, scripts: Option<&Scripts>) -> Environment<'static> {
        let mut environment = Environment::new();
        (self.0.templates.set_up)(&mut environment, slot, scripts);
        environment
    }

    /// Whether a template can run yet.
    pub(super) fn knows_helpers(&self) -> bool {
        self.0.templates.scripts.have_loaded_extensions()
    }

    /// Runs `work` inside the snippet at `path`.
    pub fn inside_snippet<T>(&self, path: &SourcePath, work: impl FnOnce() -> Result<T>) -> Result<T> {
        self.0.snippets.lock().enter(path)?;
        let result = work();
        self.0.snippets.lock().open.pop();
        result
    }

    /// Whether the snippet or hook at `path` is running.
    pub fn is_inside(&self, path: &SourcePath) -> bool {
        self.0.snippets.lock().open.contains(path)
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

    /// How far the running template is.
    pub(super) fn progress(&self) -> MutexGuard<'_, Progress> {
        self.0.progress.lock()
    }

    /// Runs one template. Also gives how far it came, and the name of a snippet that it started and did not end.
    pub(super) fn for_one_template<T>(&self, work: impl FnOnce() -> T) -> (T, Progress, Option<String>) {
        let outer_snippets = std::mem::take(&mut self.0.snippets.lock().started);
        let outer_progress = std::mem::replace(&mut *self.progress(), Progress::new(self.reader()));
        let value = work();
        let mut left = std::mem::replace(&mut self.0.snippets.lock().started, outer_snippets);
        (value, std::mem::replace(&mut *self.progress(), outer_progress), left.pop().map(|snippet| snippet.name))
    }

    /// Runs the Jinja of an embedded note, which sees that note as its page and comes under the limits for snippets.
    pub fn inside_note<T>(&self, post: PostId, work: impl FnOnce(&Self) -> Result<T>) -> Result<T> {
        let Inner { reader, templates, snippets, .. } = &*self.0;
        snippets.lock().enter_embed()?;
        let (reader, templates) = (reader.for_note(post), templates.clone());
        let result =
            work(&Self(Arc::new(Inner { reader, templates, snippets: snippets.clone(), progress: Mutex::default() })));
        snippets.lock().open_embeds -= 1;
        result
    }

    /// Shared by all pages of the build.
    pub fn documents(&self) -> &Documents {
        &self.0.templates.documents
    }
}
