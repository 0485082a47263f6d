//! Runs the extensions and `routes.rhai`.

use std::sync::Arc;

use rhai::{FnPtr, NativeCallContext};

use super::implicit;
use super::plan::{Plan, SiteFilter};
use super::planner::Planner;
use super::route::add_route;
use crate::content::{Content, LanguageId, glob_matcher};
use crate::diagnostic::{Diagnostic, Faults};
use crate::query::{Effects, Reader, Site};
use crate::script::{Bound, CallPlaces, Function, Loading, RhaiResult, SiteScripts, needs_copies, throw};
use crate::source::{SOURCE_DIR, Source, SourcePath, extension, parent};

use crate::templates::library_names;

pub const ROUTES_FILE: &str = "routes.rhai";

/// The script engines for a site, one for each language. None has run yet.
pub fn scripts_of(content: &Content) -> SiteScripts {
    let source = &content.source;
    let scripts = source.under("").iter().map(|file| &file.path).filter(|path| extension(path) == "rhai");
    let (running, others) = scripts.partition(|path| ***path == *ROUTES_FILE || parent(path) == "extensions");
    let text_of = |path: &SourcePath| source.text(source.file(path)?).ok();
    SiteScripts::new(needs_copies(running, others, text_of), library_names(), content.config.languages.all())
}

/// Runs the extensions and the routes for each language. It also tells the site where everything went.
pub fn plan(site: &Arc<Site>, scripts: &SiteScripts, reader_in: impl Fn(LanguageId) -> Reader) -> Result<Plan, Faults> {
    let languages = site.content.config.languages.all();
    let runs: Vec<_> = languages.iter().map(|language| (scripts.of(language.id), reader_in(language.id))).collect();
    let source = &site.content.source;
    let routes = source.file(ROUTES_FILE).ok_or_else(|| no_routes(source))?;
    let extensions: Vec<_> = source
        .under("extensions/")
        .iter()
        .filter(|file| parent(&file.path) == "extensions" && extension(&file.path) == "rhai")
        .map(|file| file.path.clone())
        .collect();

    let planner = Arc::new(Planner::new(site.clone()));
    let reader = &runs[0].1;
    implicit::before_routes(&planner, reader)?;
    // The routes of one language may read the bodies of another, which need their helpers.
    let mut loadings = Vec::new();
    for (scripts, reader) in &runs {
        let mut loading = Loading::new(scripts, reader);
        register(&mut loading.engine, &planner, reader);
        loading.load_extensions(&extensions)?;
        loadings.push(loading);
    }
    let mut effects = Effects::default();
    for (loading, language) in loadings.into_iter().zip(languages) {
        let in_language = |fault: Diagnostic| match language.id {
            LanguageId::DEFAULT => fault,
            _ => fault.note(format!("while reading the routes for `{}`", language.code)),
        };
        let mut own = loading.run(&extensions, &routes.path).map_err(in_language)?;
        effects.warnings.append(&mut own.warnings);
        effects.products.append(&mut own.products);
    }
    implicit::after_routes(&planner, reader)?;
    effects.warnings.extend(implicit::unlisted_without_a_page(site, reader));
    planner.finish(effects)
}

fn register(engine: &mut rhai::Engine, planner: &Arc<Planner>, reader: &Reader) {
    let for_routes = planner.clone();
    let language = reader.language();
    let reader = reader.clone();
    let places = CallPlaces::default();
    engine.register_fn("route", move |context: NativeCallContext, _: Bound, keys: rhai::Map| {
        add_route(&for_routes, &reader, &context, places.of(&reader, &context), keys).map_err(throw)
    });
    let planner = planner.clone();
    let add_filter = move |context: NativeCallContext, _: Bound, pattern: &str, function: FnPtr| -> RhaiResult<()> {
        let glob = glob_matcher(pattern.trim_start_matches('/')).map_err(throw)?;
        let function = Function::capture(&context, function).map_err(throw)?;
        let folder = planner.site.content.config.languages.get(language).map_err(throw)?.folder.clone();
        planner.add_filter(SiteFilter { glob, function, language, folder });
        Ok(())
    };
    engine.register_fn("filter", add_filter);
}

fn no_routes(source: &Source) -> Diagnostic {
    let help = match source.file("routes.rb") {
        Some(_) => {
            "this site was made for the Ruby PlainSite, and routes.rb cannot be run. Run `plainsite init` here for a \
             routes.rhai to adapt, or `plainsite import plainsite THIS_FOLDER` in a new site to convert the posts too"
        }
        None => "run `plainsite init` to add it; that keeps the files that you have",
    };
    Diagnostic::new(format!("there is no {SOURCE_DIR}/{ROUTES_FILE}")).help(help)
}
