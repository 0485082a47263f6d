//! The Jinja environment, post bodies, snippets and helpers: one job to bytes.

mod bodies;
mod body;
mod bridge;
mod built_in;
mod command;
mod environment;
mod faults;
mod filters;
mod functions;
mod job;
mod layout;
mod links;
mod nesting;
mod photos;
mod scope;
mod segments;
mod snippets;
mod templates;

use std::sync::{Arc, OnceLock, Weak};

use minijinja::Environment;

pub use bodies::{Bodies, BodyRecord};
pub use built_in::BUILT_IN;
pub use job::Made;

use crate::content::{BodyPart, FileRef, PostId, Site, Stages, Value};
use crate::diagnostic::Result;
use crate::digest::{Digest, HashMap, Memo};
use crate::ledger::{Ledger, Question, Reads, Topic};
use crate::media::Images;
use crate::routes::Scripts;

#[derive(Clone, Copy)]
pub struct RenderOptions {
    pub local: bool,
    pub allow_commands: bool,
}

pub struct Renderer {
    pub site: Arc<Site>,
    pub scripts: Scripts,
    pub ledger: Ledger,
    pub bodies: Bodies,
    options: RenderOptions,
    /// For the functions that the environment holds.
    this: Weak<Self>,
    /// Made only by a build that renders something.
    environment: OnceLock<Environment<'static>>,
    templates: Memo<Arc<templates::Template>>,
    template_names: Memo<templates::Resolved>,
    images: Images,
    /// The digest of each asset as built, by that of its path; set before any page renders.
    assets: OnceLock<HashMap<Digest, Digest>>,
    /// Stands for the settings that every page and body depends on without asking.
    settings: Digest,
}

impl Renderer {
    pub fn new(site: Arc<Site>, ledger: Ledger, bodies: Bodies, options: RenderOptions) -> Result<Arc<Self>> {
        let (scripts, config) = (Scripts::load(&site)?, &site.config);
        let runs_commands =
            options.allow_commands && config.renderers.values().any(|renderer| renderer.function.is_none());
        let settings = (
            &config.url.path,
            config.smart_punctuation,
            &config.renderers,
            runs_commands,
            environment::overridden(&scripts),
        );
        let settings = Digest::of(postcard::to_stdvec(&settings).unwrap_or_default());
        let renderer = Arc::new_cyclic(|this| {
            let (environment, templates, template_names, images, assets) = Default::default();
            Self {
                site,
                scripts,
                ledger,
                bodies,
                options,
                this: this.clone(),
                environment,
                templates,
                template_names,
                images,
                assets,
                settings,
            }
        });
        renderer.site.attach(renderer.this.clone());
        Ok(renderer)
    }

    pub fn set_assets(&self, digests: HashMap<Digest, Digest>) {
        self.assets.get_or_init(|| digests);
    }

    /// Today's answer to any question of an earlier build.
    pub fn answer(&self, question: Question) -> Option<Digest> {
        let Question { subject, detail, .. } = question;
        match question.topic {
            Topic::Template => self.resolve_template(subject, detail).ok().map(|resolved| resolved.answer),
            Topic::Snippet => Some(self.snippet_answer(subject)),
            Topic::Helper => Some(self.scripts.helper_answer(subject, detail)),
            Topic::Asset => self.assets.get()?.get(&subject.digest()).copied(),
            _ => self.site.answer(question),
        }
    }

    /// The files whose text may stand in an output: posts whose bodies it shows, snippets and templates.
    pub fn files_shown(&self, reads: &Reads) -> Vec<String> {
        let (mut files, mut open) = (indexmap::IndexSet::new(), vec![reads.clone()]);
        while let Some(reads) = open.pop() {
            let shown = |question: Question| {
                let post =
                    self.site.tree.post_named(question.subject.digest()).filter(|_| question.topic == Topic::Post);
                (post.is_none() || BodyPart::named(question.detail).is_some())
                    .then(|| Some((self.file_behind(question)?, post)))?
            };
            for (file, post) in self.ledger.map_questions(&reads, shown) {
                if files.insert(file) {
                    open.extend(post.and_then(|post| self.bodies.reads_of(post)));
                }
            }
        }
        files.into_iter().collect()
    }

    /// The source file that a question is about, as messages name it.
    pub fn file_behind(&self, Question { topic, subject, detail }: Question) -> Option<String> {
        match topic {
            Topic::Template => Some(self.resolve_template(subject, detail).ok()?.file?.to_string()),
            Topic::Post => Some(self.site.post(self.site.tree.post_named(subject.digest())?).path.shown()),
            Topic::Text => Some(format!("{}/{subject}", crate::source::SOURCE_DIR)),
            _ => None,
        }
    }
}

impl Stages for Renderer {
    fn body_part(&self, post: PostId, part: BodyPart) -> Result<Value> {
        self.read_body(post, part)
    }

    fn body_answer(&self, post: PostId, part: BodyPart) -> Result<Digest> {
        self.answer_for_body(post, part)
    }

    fn image_size(&self, file: &FileRef) -> Result<Option<(u32, u32)>> {
        self.images.size(&self.site.source, file)
    }

    fn missing_target(&self, target: &str) -> Result<()> {
        faults::missing_target(&self.site, target)
    }
}
