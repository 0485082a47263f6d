//! One output to make, and the route that asked for it.

use std::sync::{Arc, OnceLock};

use crate::content::{Command, Content, LanguageId, OutputPath};
use crate::diagnostic::{Place, Result};
use crate::digest::Digest;
use crate::query::{Map, Placed, Reader, Value};
use crate::script::{Function, Scripts};
use crate::search::FreshTerms;

/// What turns a job's item into bytes.
#[derive(Default)]
pub enum Maker {
    Template(String),
    Render(Function),
    Command(Arc<Command>),
    /// A post goes through its layout, and a file is copied or derived.
    #[default]
    ByItem,
    Sass,
    /// A page that sends the reader on to the item.
    Redirect,
    /// The same for what a route names.
    RedirectTo(Value),
    HighlightCss,
    /// A part of what this job would make in one piece, counted from 0.
    SitemapPart(Job, usize),
    /// What a search index holds of a post.
    SearchText(Arc<FreshTerms>),
    SearchScript,
    /// Text that the build has worked out, with its digest. It is fetched only if it must be written.
    Prepared(Digest, Box<dyn Fn() -> Result<String> + Send + Sync>),
    Empty,
}

/// What a route does about a path that something else wants too.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Claim {
    #[default]
    Alone,
    Fallback,
    Replace,
}

/// What all the outputs of one `site.route` have in common.
#[derive(Default)]
pub struct Route {
    pub maker: Maker,
    pub vars: Arc<Map>,
    pub filters: Arc<[Function]>,
    pub build_anyway: bool,
    /// Whether its pages are to stay out of the sitemap and of search engines.
    pub is_unlisted: bool,
    pub claim: Claim,
    /// None for what no script asked for.
    pub place: Option<Place>,
    pub digest: OnceLock<Digest>,
}

impl Route {
    /// A route that no script asked for, such as that of the assets.
    pub fn implicit(maker: Maker, claim: Claim) -> Arc<Self> {
        Arc::new(Self { maker, claim, ..Self::default() })
    }

    /// The same route with no template around its posts.
    pub fn without_frame(&self) -> Arc<Self> {
        Arc::new(Self {
            maker: Maker::Template("plainsite/document.html".into()),
            vars: self.vars.clone(),
            filters: self.filters.clone(),
            place: self.place.clone(),
            digest: OnceLock::new(),
            ..*self
        })
    }

    /// Stands for all that the route gives its pages, and not for where it is written.
    pub fn digest(&self, scripts: &Scripts, reader: &Reader) -> Digest {
        *self.digest.get_or_init(|| {
            let maker = match &self.maker {
                Maker::Template(name) => Digest::of("template").and(name),
                Maker::Render(function) => function.digest(scripts, reader),
                Maker::Command(command) => Digest::of_value(command).and("command"),
                Maker::ByItem => Digest::of("item"),
                Maker::Sass => Digest::of("sass"),
                Maker::Redirect => Digest::of("redirect"),
                Maker::RedirectTo(target) => reader.digest(target).and("redirect"),
                Maker::HighlightCss => Digest::of("highlight"),
                Maker::SitemapPart(whole, part) => whole.route.digest(scripts, reader).and_number(*part as u64),
                Maker::SearchText(_) => Digest::of("search text"),
                Maker::SearchScript => Digest::of("search script"),
                Maker::Prepared(digest, _) => digest.and("prepared"),
                Maker::Empty => Digest::of("empty"),
            };
            let vars = reader.digest(&Value::Map(self.vars.clone()));
            maker.with(vars).with_all(self.filters.iter().map(|filter| filter.digest(scripts, reader)))
        })
    }
}

/// One output: its path and item, and the route that says how to make it.
#[derive(Clone)]
pub struct Job {
    pub placed: Arc<Placed>,
    pub route: Arc<Route>,
}

impl Job {
    /// An output that is no page of its item.
    pub fn plain(path: OutputPath, item: Value, route: Arc<Route>) -> Self {
        Self::in_language(LanguageId::DEFAULT, path, item, route)
    }

    /// An output that is no page of its item, and belongs to a given language.
    pub fn in_language(language: LanguageId, path: OutputPath, item: Value, route: Arc<Route>) -> Self {
        let placed = Placed {
            path,
            item,
            language,
            is_page: false,
            is_unlisted: false,
            prev_post: None,
            next_post: None,
            among: None,
        };
        Self { placed: Arc::new(placed), route }
    }

    /// Where it goes, from the top of the destination.
    pub fn path(&self) -> &OutputPath {
        &self.placed.path
    }

    /// The language whose config, phrases and helpers it is made with.
    pub fn language(&self) -> LanguageId {
        self.placed.language
    }

    /// What its template sees as `page`.
    pub fn item(&self) -> &Value {
        &self.placed.item
    }

    /// Whether a template or a `render` function makes it.
    pub fn is_rendered(&self) -> bool {
        match self.route.maker {
            Maker::Template(_) | Maker::Render(_) => true,
            Maker::ByItem => self.item().as_post().is_some(),
            _ => false,
        }
    }

    /// Whether it is a file or a stylesheet that no page needs to be rendered for.
    pub fn is_asset(&self) -> bool {
        !self.is_rendered() && !matches!(self.route.maker, Maker::Redirect | Maker::RedirectTo(_))
    }

    /// The file of its post, or the file that it copies.
    pub fn source(&self, content: &Content) -> Option<String> {
        match self.item().as_post() {
            Some(post) => Some(content.tree.post(post)?.path.shown()),
            None => Some(self.item().as_file()?.path.shown()),
        }
    }

    /// Says where it comes from, for a message about two outputs that want one path.
    pub fn describe(&self, content: &Content) -> String {
        match (&self.route.place, self.source(content), &self.route.maker) {
            (Some(place), Some(source), _) => format!("{source} by the route at {place}"),
            (Some(place), None, _) => format!("the route at {place}"),
            (None, Some(source), Maker::Redirect) => format!("an alias of {source}"),
            (None, source, _) => source.unwrap_or_else(|| "plainsite itself".into()),
        }
    }
}
