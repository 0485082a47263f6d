//! One job to bytes.

use std::sync::Arc;

use minijinja::Value as Jinja;

use super::functions::COPY_OF;
use super::scope::PageScope;
use super::{Renderer, links, nesting};
use crate::content::{FileRef, ImageFormat, OutputPath, Site, Value};
use crate::diagnostic::{Diagnostic, Kind, Result};
use crate::digest::Digest;
use crate::ledger::{self, Product};
use crate::routes::{Function, Job, Maker, Plan, Route, asset_folders, with_page};
use crate::source::{SourcePath, extension, file_name};
use crate::{limits, markup, media};

pub enum Made {
    Bytes(Vec<u8>),
    /// A source file as it is, which may be too large to hold.
    Copy(SourcePath),
}

/// XML has no way at all to write most control characters.
fn without_controls(mut xml: String) -> String {
    let is_banned = |c: char| (c < ' ' && !matches!(c, '\t' | '\n' | '\r')) || matches!(c, '\u{fffe}' | '\u{ffff}');
    if xml.contains(is_banned) {
        xml.retain(|c| !is_banned(c));
    }
    xml
}

impl media::SassFiles for Site {
    /// A file that cannot be read exists, so that reading it tells why.
    fn exists(&self, path: &str) -> bool {
        self.depend_on(path).unwrap_or(true)
    }

    fn read(&self, path: &str) -> Result<String> {
        self.read_text(path)
    }
}

impl Renderer {
    fn is_localized(&self, path: &OutputPath) -> bool {
        self.options.local && (path.is_html() || extension(path) == "css")
    }

    /// Stands for the settings that an output depends on without asking.
    pub fn settings_digest(&self, job: &Job) -> Digest {
        let is_image = matches!(job.route.maker, Maker::ByItem)
            && job.item().as_file().is_some_and(|file| !file.resizes.is_empty());
        if is_image { Digest::ABSENT } else { self.settings.and([u8::from(self.is_localized(job.path()))]) }
    }

    /// Stands for the job itself: its template or function, its item, its variables and its filters.
    pub fn job_digest(&self, job: &Job, filters: &[&Function]) -> Digest {
        job.route
            .digest(&self.scripts)
            .with(self.site.digest(job.item()))
            .with_all(filters.iter().map(|filter| filter.digest(&self.scripts)))
    }

    /// The job that makes a product, and the job whose filters it takes; none if the plan has made it already.
    pub fn job_for(&self, plan: &Plan, product: &Product) -> Result<Option<(Job, Job)>> {
        let path = OutputPath::parse(&product.path)?;
        if let Some(asset) = product.recipe.strip_prefix(COPY_OF) {
            return Ok(plan
                .job_at(asset)
                .map(|asset| (Job::plain(path, asset.item().clone(), asset.route.clone()), asset.clone())));
        }
        let is_planned =
            plan.job_at(&path).and_then(|job| job.item().as_file()).is_some_and(|file| *file.name() == product.recipe);
        let job = FileRef::named(&product.recipe)
            .filter(|_| !is_planned)
            .map(|file| Job::plain(path, file.into(), Arc::new(Route::default())));
        Ok(job.map(|job| (job.clone(), job)))
    }

    pub fn make(&self, job: &Job, filters: &[&Function]) -> Result<Made> {
        let made = with_page(job.item(), || nesting::with_own_allowance(|| self.make_filtered(job, filters)));
        made.map_err(|fault| {
            let route = job.route.place.clone().filter(|_| !fault.has_place());
            let fault = route.into_iter().fold(fault, Diagnostic::at);
            let template = ledger::untracked(|| self.template_of(job))
                .ok()
                .flatten()
                .map_or(String::new(), |file| format!(" with {file}"));
            let source = job.source(&self.site).map_or(String::new(), |source| format!(" from {source}"));
            fault.note(format!("while making {}{source}{template}", job.path()))
        })
    }

    fn make_filtered(&self, job: &Job, filters: &[&Function]) -> Result<Made> {
        let (site, path) = (&self.site, job.path());
        let mut text = match (self.template_of(job)?, &job.route.maker, job.item().as_file()) {
            (Some(template), ..) => self.render_page(job, &template)?,
            (_, Maker::Render(function), _) => function.call(&self.scripts, std::slice::from_ref(job.item()))?,
            (_, Maker::Redirect, _) => self.redirect(job.item())?,
            (_, Maker::HighlightCss, _) => self.highlight_css()?,
            (_, Maker::Sass, Some(file)) => {
                site.setting("theme").and_then(|_| media::compile_sass(&**site, &file.path, &asset_folders(site)))?
            }
            (_, _, Some(file)) => {
                site.depend_on(&file.path)?;
                if !file.resizes.is_empty() {
                    // The path's extension has the last word on the format.
                    let mut file = FileRef::clone(file);
                    if let Some((last, format)) = file.resizes.last_mut().zip(ImageFormat::named(&extension(path))) {
                        last.format = format;
                    }
                    return self.images.derive(&site.source, &file).map(Made::Bytes);
                }
                let source = site.source.require(&file.path)?;
                let may_change =
                    (!filters.is_empty() || self.is_localized(path)) && source.size <= limits::TEXT_BYTES as u64;
                let bytes = may_change.then(|| site.source.bytes(source, limits::TEXT_BYTES)).transpose()?;
                match bytes.and_then(|bytes| String::from_utf8(bytes).ok()).filter(|text| !text.contains('\0')) {
                    Some(text) => text,
                    None => return Ok(Made::Copy(file.path.clone())),
                }
            }
            _ => return Ok(Made::Bytes(Vec::new())),
        };
        for filter in filters {
            text = filter.call(&self.scripts, &[text.into(), job.item().clone()])?;
        }
        if self.is_localized(path) {
            text = links::localize(site, path, &text)?;
        } else if job.is_rendered() && matches!(&*extension(path), "xml" | "atom" | "rss") {
            text = without_controls(text);
        }
        Ok(Made::Bytes(text.into_bytes()))
    }

    /// The file of the template that makes the job, if one does.
    pub fn template_of(&self, job: &Job) -> Result<Option<Arc<str>>> {
        let require = |name: &str| self.find_layout(name)?.ok_or_else(|| self.no_such_template(name));
        let post = match (&job.route.maker, job.item().as_post()) {
            (Maker::Template(name), _) => {
                return self.find_template("", name)?.ok_or_else(|| self.no_such_template(name)).map(Some);
            }
            (Maker::ByItem, Some(post)) => post,
            _ => return Ok(None),
        };
        let text = |key: &str| {
            Ok::<_, Diagnostic>(
                self.site
                    .field(job.item(), key)?
                    .and_then(|value| Some(value.as_str()?.to_owned()))
                    .filter(|text| !text.is_empty()),
            )
        };
        if let Some(layout) = text("layout")? {
            if let Some(file) = self.find_layout(&layout)? {
                return Ok(Some(file));
            }
            let warning = Diagnostic::new(format!("there is no layout `{layout}`, so the default one is used"))
                .in_file(self.site.post(post).path.shown());
            ledger::warn(warning.help("create it in _src/templates, or remove `layout:`; a name that starts with _ cannot be a layout").of_kind(Kind::Once));
        }
        let renderers = &self.site.config.renderers;
        if !renderers.is_empty()
            && let Some(layout) = text("content_type")?.and_then(|name| renderers.get(&name)?.layout.as_ref())
        {
            return require(layout).map(Some).map_err(|fault| fault.at(self.site.config.place_of("renderers")));
        }
        match self.site.setting("default_layout")?.as_str() {
            Some(layout) => {
                require(layout).map(Some).map_err(|fault| fault.at(self.site.config.place_of("default_layout")))
            }
            None => require("post.html").map(Some),
        }
    }

    /// `.html` is optional.
    fn find_layout(&self, name: &str) -> Result<Option<Arc<str>>> {
        if file_name(name).starts_with('_') {
            return Ok(None);
        }
        self.find_template("", name)?
            .map_or_else(|| self.find_template("", &format!("{name}.html")), |file| Ok(Some(file)))
    }

    fn render_page(&self, job: &Job, template: &str) -> Result<String> {
        let scope = |renderer| PageScope {
            renderer,
            item: job.item().clone(),
            vars: job.route.vars.clone(),
            output: Some(job.path().clone()),
        };
        let scope = self.this.upgrade().map(scope).map(Jinja::from_object).unwrap_or_default();
        self.run(|| self.environment().get_template(template)?.render(scope.clone()))
    }

    fn redirect(&self, post: &Value) -> Result<String> {
        let url = self.site.url_for(post)?;
        let [canonical, title] =
            [self.site.absolute(&url), self.site.title_of(post)?].map(|text| markup::escape(&text));
        Ok(format!(
            "<!doctype html>\n<meta charset=\"utf-8\">\n<title>{title}</title>\n<link rel=\"canonical\" href=\"{canonical}\">\n\
             <meta name=\"robots\" content=\"noindex\">\n<meta http-equiv=\"refresh\" content=\"0; url={url}\">\n\
             <p>This page has moved to <a href=\"{url}\">{title}</a>.</p>\n"
        ))
    }

    fn highlight_css(&self) -> Result<String> {
        let config = &self.site.config;
        ["code_highlight", "code_highlight.theme", "code_highlight.dark_theme"]
            .iter()
            .try_for_each(|key| self.site.setting(key).map(drop))?;
        let [light, dark] =
            ["theme", "dark_theme"].map(|key| config.nested("code_highlight", key).and_then(Value::to_text));
        markup::stylesheet(light.as_deref(), dark.as_deref()).map_err(|(key, fault)| fault.at(config.place_of(key)))
    }
}
