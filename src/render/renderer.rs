//! Answers every question of one build, and makes its jobs.

use std::sync::{Arc, OnceLock};

use minijinja::{Environment, Value as Jinja};

use super::bodies::{Bodies, BodyRecord, Tools};
use super::host::ShownLink;
use super::job::{self, Rendered};
use super::layouts::template_of;
use super::{covers, included, other_templates, photo_tag, search, snippets};
use crate::commands::{Call, Program, Store};
use crate::content::LanguageId;
use crate::diagnostic::{Diagnostic, Faults, Result};
use crate::digest::{Digest, HashMap, Memo};
use crate::ledger::{Ledger, Reads, Trace};
use crate::media::{Derived, Patches, Workbench, positions_in_file, text_without_positions};
use crate::pool::Slot;
use crate::query::{
    Answers, Ask, Effects, FoundProgram, Oracle, Question, Reader, Replied, Reply, RouteState, ShownPart, Site,
    SoughtIn, Subject, Value, question, unless_location_is_kept,
};
use crate::routes::{self, Job, Plan};
use crate::script::{Function, Scripts, SiteScripts};
use crate::search::IndexedPost;
use crate::source::SourcePath;
use crate::templates::{self, Context, PageScope, Rendering, Templates};

/// What a job gave.
pub enum Made {
    Bytes(Vec<u8>),
    /// A source file, which may be too large to hold, and what takes its GPS positions out if it has any.
    Copy(SourcePath, Option<Patches>),
}

/// Where a link of a page was typed.
pub struct TypedAt {
    pub url: String,
    pub file: String,
    pub offset: usize,
}

/// The site of one build, with its engines.
pub struct Renderer {
    pub site: Arc<Site>,
    pub ledger: Ledger<Question>,
    pub bodies: Bodies,
    templates: Arc<Templates>,
    programs: Memo<Arc<Program>>,
    results: Store,
    /// The digest of each asset as built, by that of its path; set before any page renders.
    assets: OnceLock<HashMap<Digest, Digest>>,
}

fn set_up(environment: &mut Environment<'static>, slot: &Slot<Context>, scripts: Option<&Scripts>) {
    templates::set_up(environment, slot, scripts, |which| match which {
        Rendering::Markdown => snippets::add_markdown,
        Rendering::MarkdownFile => included::add_markdown_file,
        Rendering::CoverPicture => covers::add_cover_picture,
        Rendering::Snippet => snippets::add_snippet,
        Rendering::SnippetStart => snippets::add_snippet_start,
        Rendering::SnippetEnd => snippets::add_snippet_end,
        Rendering::SnippetMeta => snippets::add_snippet_meta,
        Rendering::PhotoTag => photo_tag::add_photo_tag,
        Rendering::RenderTemplate => other_templates::add_render_template,
    });
}

impl Renderer {
    pub fn new(
        site: Arc<Site>,
        scripts: SiteScripts,
        ledger: Ledger<Question>,
        bodies: Bodies,
        results: Store,
    ) -> Arc<Self> {
        let templates = Templates::new(scripts, set_up);
        Arc::new(Self { site, ledger, bodies, templates, programs: Memo::default(), results, assets: OnceLock::new() })
    }

    pub fn scripts(&self, language: LanguageId) -> &Scripts {
        self.templates.scripts.of(language)
    }

    /// Runs the routes.
    pub fn plan(self: &Arc<Self>) -> Result<Plan, Faults> {
        routes::plan(&self.site, &self.templates.scripts, |language| self.reader_in(language))
    }

    /// A reader for what is no page.
    pub fn reader(self: &Arc<Self>) -> Reader {
        self.reader_in(LanguageId::DEFAULT)
    }

    pub fn reader_in(self: &Arc<Self>, language: LanguageId) -> Reader {
        Reader::new(self.clone(), Subject::no_page(language))
    }

    pub fn set_assets(&self, digests: HashMap<Digest, Digest>) {
        self.assets.get_or_init(|| digests);
    }

    /// Stands for all that a job is given: its language, its template or function, its item, its variables and its filters.
    pub fn job_digest(&self, reader: &Reader, job: &Job, filters: &[&Function]) -> Digest {
        let scripts = self.scripts(job.language());
        let filters = filters.iter().map(|filter| filter.digest(scripts, reader));
        let item = reader.digest(job.item()).and([u8::from(job.placed.is_unlisted)]);
        job.language().mark(job.route.digest(scripts, reader)).with(item).with_all(filters)
    }

    /// For jobs that are made one after another. Those for one image then decode it once.
    pub fn workbench(&self) -> Workbench<'_> {
        Workbench::new(self.site.images(), &self.site.content.source)
    }

    /// `earlier` gives the file that a build once wrote for this job, which may spare encoding an image.
    pub fn make(
        self: &Arc<Self>,
        job: &Job,
        filters: &[&Function],
        workbench: &mut Workbench,
        earlier: impl FnOnce() -> Option<Vec<u8>>,
    ) -> Result<(Made, Trace<Question>, Effects)> {
        let reader = self.reader_for(job);
        let rendered = job::render(&self.context(&reader), job, filters);
        let made = rendered.and_then(|rendered| match rendered {
            Rendered::Text(text) => {
                let clean = unless_location_is_kept(&reader, text_without_positions(&text))?;
                Ok(Made::Bytes(clean.unwrap_or(text).into_bytes()))
            }
            Rendered::Bytes(bytes) => Ok(Made::Bytes(bytes)),
            Rendered::File(file) => {
                reader.ask(question::Bytes(file.path.clone()))?;
                match workbench.derive(&file.path, &file.resizes, earlier)? {
                    Derived::Bytes(bytes) => Ok(Made::Bytes(bytes)),
                    Derived::Copy(broken) => {
                        broken.into_iter().for_each(|warning| reader.warn(warning));
                        let patches = positions_in_file(&self.site.content.source, &file.path);
                        Ok(Made::Copy(file.path, unless_location_is_kept(&reader, patches)?))
                    }
                }
            }
        });
        reader.finish(made).map_err(|fault| self.blame(job, fault))
    }

    /// What the job for a post's search text writes. The record of that job vouches for it.
    pub fn search_document(self: &Arc<Self>, job: &Job) -> Result<IndexedPost> {
        search::document(&self.reader_in(job.language()), job.item(), job.path())
    }

    fn shared_part(&self, reader: &Reader, asked: &question::SharedPart) -> Result<(String, Trace<Question>, Effects)> {
        let question::SharedPart(language, sought) = asked;
        let reader = reader.about(Subject { route_lang: Some((*sought.0).into()), ..Subject::no_page(*language) });
        let scope = Jinja::from_object(PageScope::new(&reader, Value::None, None, None));
        let html = templates::run_file(&self.context(&reader), &sought.1, scope);
        reader.finish(html).map_err(|fault| fault.note("in a shared part, which sees no page"))
    }

    /// What was read for an answer that is a body or a shared part.
    pub fn reads_behind(self: &Arc<Self>, question: &Question) -> Option<Reads> {
        match question {
            Question::Body(question::Body(post, _)) => self.bodies.reads_of(*post),
            Question::SharedPart(asked) => Some(self.ledger.enter(&self.shared_part(&self.reader(), asked).ok()?.1)),
            _ => None,
        }
    }

    /// All that it takes to render for a reader.
    pub fn context(&self, reader: &Reader) -> Context {
        Context::new(reader.clone(), &self.templates)
    }

    /// A reader that sees what the page of a job sees.
    pub fn reader_for(self: &Arc<Self>, job: &Job) -> Reader {
        let route_lang = job.route.vars.get("lang").and_then(Value::as_str).map(Arc::from);
        Reader::new(self.clone(), Subject { page: Some(job.item().clone()), language: job.language(), route_lang })
    }

    fn program(&self, name: &str) -> Result<Arc<Program>> {
        if !self.site.settings.allow_commands {
            return Err(Diagnostic::new(format!("the command `{name}` needs --allow-commands"))
                .help("if you trust this site to run that program, pass --allow-commands"));
        }
        self.programs
            .get_or_try(Digest::of(name), || Program::find(self.site.content.source.root(), name).map(Arc::new))
    }

    fn tools(&self, asker: &Reader) -> Result<Tools<'_>> {
        asker.check_no_fatal_fault()?;
        if !self.templates.scripts.have_loaded_extensions() {
            return Err(Diagnostic::new("a post's content cannot be read while extensions load")
                .help("read it inside a function"));
        }
        Ok(Tools { ledger: &self.ledger, templates: &self.templates })
    }

    /// The links that each body of this build shows, by its file.
    pub fn typed_links(self: &Arc<Self>) -> HashMap<String, Vec<TypedAt>> {
        let (reader, content) = (self.reader(), &self.site.content);
        let typed_at = |ShownLink { url, post, at, .. }| {
            let post = content.tree.post(post)?;
            Some(TypedAt { url, file: post.path.shown(), offset: post.body_start + at })
        };
        let of_post = |record: BodyRecord| {
            let links = self.bodies.links(self.tools(&reader).ok()?, &reader, record.post).ok()?;
            Some((content.tree.post(record.post)?.path.shown(), links.into_iter().filter_map(typed_at).collect()))
        };
        self.bodies.used().into_iter().filter_map(of_post).collect()
    }

    /// The first of the names that is there by now.
    pub fn first_found<'q>(&self, asked: &'q question::HasAny, asker: &Reader) -> Result<Option<&'q str>> {
        let question::HasAny(place, names) = asked;
        let is_there = |reader: &Reader, name| match *place {
            SoughtIn::Header(post) => reader.header_key(post, name).map(|value| value.is_some()),
            SoughtIn::Helpers => reader.has_helper(name),
        };
        self.site.unrecorded(asker, |reader| {
            names.iter().find_map(|name| is_there(reader, name).map(|is| is.then_some(name)).transpose()).transpose()
        })
    }

    fn blame(self: &Arc<Self>, job: &Job, mut fault: Diagnostic) -> Diagnostic {
        if let Some(route) = job.route.place.as_ref().filter(|_| !fault.has_place()) {
            fault = fault.at(route.clone());
        }
        let source = job.source(&self.site.content).map_or(String::new(), |source| format!(" from {source}"));
        let template = template_of(&self.reader_in(job.language()), job).ok().flatten();
        let template = template.map_or(String::new(), |file| format!(" with {file}"));
        fault.note(format!("while making {}{source}{template}", job.path()))
    }

    /// What a route would call the template that makes a job.
    pub fn template_name(self: &Arc<Self>, job: &Job) -> Option<String> {
        let reader = self.reader_in(job.language());
        let file = template_of(&reader, job).ok()??;
        templates::template_name(&reader, &file).ok().map(str::to_owned)
    }
}

/// What needs no engine is for the site to answer.
impl<Q: Ask> Answers<Q> for Renderer
where
    Site: Answers<Q>,
{
    fn answer(&self, question: &Q, asker: &Reader) -> Replied<'_, Q> {
        self.site.answer(question, asker)
    }
}

impl Answers<question::Body> for Renderer {
    fn answer(&self, question::Body(post, part): &question::Body, asker: &Reader) -> Replied<'_, question::Body> {
        self.bodies.answer(self.tools(asker)?, asker, *post, *part)
    }
}

impl Answers<question::ShowsLink> for Renderer {
    fn answer(
        &self,
        question::ShowsLink(post, target): &question::ShowsLink,
        asker: &Reader,
    ) -> Replied<'_, question::ShowsLink> {
        let links = self.bodies.links(self.tools(asker)?, asker, *post)?;
        Ok(Reply::Ready(links.iter().any(|link| link.post == *post && link.typed == **target)))
    }
}

impl Answers<question::Asset> for Renderer {
    fn answer(&self, question::Asset(path): &question::Asset, _: &Reader) -> Replied<'_, question::Asset> {
        Ok(Reply::Ready(self.assets.get().and_then(|all| all.get(&path.digest()).copied())))
    }
}

impl Answers<question::Program> for Renderer {
    fn answer(&self, question::Program(name): &question::Program, _: &Reader) -> Replied<'_, question::Program> {
        let program = self.program(name)?;
        let found = FoundProgram { file: program.path.clone(), root: self.site.content.source.root().into() };
        // Where the site is kept is no reason to render it again.
        Ok(Reply::Digested(found, program.digest))
    }
}

impl Answers<question::Run> for Renderer {
    fn answer(&self, question::Run(run): &question::Run, _: &Reader) -> Replied<'_, question::Run> {
        let ((command, stdin), content) = (&**run, &self.site.content);
        let program = self.program(command.words.first().map_or("", String::as_str))?;
        let call = Call::new(content, &program, command, stdin)?;
        Ok(Reply::deferred(call.digest, move || self.results.result_of(content, &call)))
    }
}

impl Answers<question::Template> for Renderer {
    fn answer(
        &self,
        asked @ question::Template(names): &question::Template,
        asker: &Reader,
    ) -> Replied<'_, question::Template> {
        self.site.answer_once(asked, asker, |reader| {
            Ok(templates::resolve_template(reader, &names.0, &names.1)?.map(Arc::from))
        })
    }
}

impl Answers<question::TemplateSource> for Renderer {
    fn answer(
        &self,
        asked @ question::TemplateSource(file): &question::TemplateSource,
        asker: &Reader,
    ) -> Replied<'_, question::TemplateSource> {
        self.site.answer_once(asked, asker, |reader| templates::template_source(reader, file).map(Arc::new))
    }
}

impl Answers<question::SharedPart> for Renderer {
    fn answer(&self, asked: &question::SharedPart, asker: &Reader) -> Replied<'_, question::SharedPart> {
        let render = |reader: &Reader| {
            let (html, _, effects) = self.shared_part(reader, asked)?;
            Ok(ShownPart { value: Value::Html(html.into()), effects: effects.into(), body: None })
        };
        // URLs are not final while the script runs.
        if asker.is_routing() {
            return self.site.unrecorded(asker, render).map(Reply::Ready);
        }
        self.site.answer_once(asked, asker, render)
    }
}

impl Answers<question::HasHelper> for Renderer {
    fn answer(&self, question::HasHelper(name): &question::HasHelper, _: &Reader) -> Replied<'_, question::HasHelper> {
        // Every language has the same helpers.
        Ok(Reply::Ready(self.scripts(LanguageId::DEFAULT).has_helper(name)))
    }
}

impl Answers<question::HasAny> for Renderer {
    fn answer(&self, asked: &question::HasAny, asker: &Reader) -> Replied<'_, question::HasAny> {
        Ok(Reply::Ready(self.first_found(asked, asker)?.is_some()))
    }
}

impl Answers<question::Helper> for Renderer {
    fn answer(
        &self,
        asked @ question::Helper(language, name): &question::Helper,
        asker: &Reader,
    ) -> Replied<'_, question::Helper> {
        if asker.is_routing() {
            return Ok(Reply::Ready(None));
        }
        self.site.answer_once(asked, asker, |reader| Ok(self.scripts(*language).helper_digest(reader, name.as_deref())))
    }
}

impl Answers<question::HiddenBuiltIns> for Renderer {
    fn answer(&self, asked: &question::HiddenBuiltIns, asker: &Reader) -> Replied<'_, question::HiddenBuiltIns> {
        let scripts = self.scripts(LanguageId::DEFAULT);
        self.site.answer_once(asked, asker, |_| {
            Ok(templates::hidden_built_ins(scripts).into_iter().map(str::to_owned).collect())
        })
    }
}

impl Oracle for Renderer {
    fn routes(&self) -> &dyn RouteState {
        &*self.site
    }

    fn call_library(&self, caller: &Reader, name: &str, arguments: &[Value]) -> Result<Value> {
        templates::call_library(&self.context(caller), name, arguments)
    }
}
