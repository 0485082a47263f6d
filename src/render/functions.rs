//! The functions that every template, post and snippet can call.

use minijinja::value::Kwargs;
use minijinja::{Environment, Error, State, Value as Jinja};

use super::Renderer;
use super::bridge::{from_jinja, to_jinja};
use super::environment::{Handle, plain_text};
use super::faults::raise;
use super::filters::highlighted;
use crate::content::{FileRef, Map, OutputPath, Site, Value, asset_output};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::Name;
use crate::ledger::{self, Product, Topic};
use crate::markup::escape;
use crate::routes::current_page;
use crate::source::{SourcePath, extension, file_name, parent, stem};

/// Jinja's own come last. Each hides a field of its name.
pub const FUNCTIONS: [&str; 11] = [
    "url_for",
    "link_to",
    "asset_url",
    "code_file",
    "snippet",
    "snippet_meta",
    "image_file",
    "photo_tag",
    "range",
    "dict",
    "namespace",
];

/// What the recipe of an asset's fingerprinted copy starts with; the asset's output path follows.
pub const COPY_OF: &str = "copy of ";

fn keywords(named: &Kwargs) -> Result<Map, Error> {
    named.args().map(|key| Ok((key.into(), from_jinja(named.get(key)?)?))).collect()
}

pub fn register(environment: &mut Environment<'static>, handle: &Handle) {
    let this = handle.clone();
    environment
        .add_function("url_for", move |target: &Jinja| this.get()?.site.url_for(&from_jinja(target)?).map_err(raise));
    let this = handle.clone();
    environment.add_function("link_to", move |target: &Jinja, text: Option<&Jinja>| {
        let text = text.map(|text| if text.is_safe() { text.to_string() } else { escape(&plain_text(text)) });
        link_to(&this.get()?.site, &from_jinja(target)?, text).map(Jinja::from_safe_string).map_err(raise)
    });
    let this = handle.clone();
    environment.add_function("asset_url", move |path: &str| this.get()?.asset_url(path).map_err(raise));
    let this = handle.clone();
    environment.add_function("code_file", move |path: &str, named: Kwargs| code_file(&this.get()?.site, path, &named));
    let this = handle.clone();
    environment.add_function("snippet", move |state: &State, name: &str, named: Kwargs| {
        this.get()?.snippet(state, name, keywords(&named)?).map(Jinja::from_safe_string).map_err(raise)
    });
    let this = handle.clone();
    environment.add_function("snippet_meta", move |state: &State, name: &str, named: Kwargs| {
        let renderer = this.get()?;
        renderer
            .snippet_meta(state, name, &keywords(&named)?)
            .map(|meta| to_jinja(&renderer.site, meta.into()))
            .map_err(raise)
    });
    let this = handle.clone();
    environment.add_function("image_file", move |file: &Jinja, named: Kwargs| {
        let site = &this.get()?.site;
        super::photos::image_file(site, &from_jinja(file)?, &keywords(&named)?)
            .map(|file| to_jinja(site, file.into()))
            .map_err(raise)
    });
    let this = handle.clone();
    environment.add_function("photo_tag", move |word: &str, named: Kwargs| {
        super::photos::photo_tag(&this.get()?.site, word, keywords(&named)?).map(Jinja::from_safe_string).map_err(raise)
    });
}

/// Without `html` the link shows its target's title.
fn link_to(site: &Site, target: &Value, html: Option<String>) -> Result<String> {
    let html = match html {
        Some(html) => html,
        None => escape(&site.title_of(
            &target.as_str().and_then(|name| site.lookup_from_root(name)).unwrap_or_else(|| target.clone()),
        )?),
    };
    Ok(format!("<a href=\"{}\">{html}</a>", escape(&site.url_for(target)?)))
}

/// Beside the page's post, else from the top of `_src`, else in `assets/`.
pub fn find_file(site: &Site, typed: &str) -> Result<FileRef> {
    let beside = match current_page().filter(|page| page.as_post().is_some()) {
        Some(post) => site.field(&post, "relpath")?.and_then(|path| Some(format!("data/{}", parent(path.as_str()?)))),
        None => None,
    };
    let folders = beside.into_iter().chain([String::new()]).chain(crate::routes::asset_folders(site));
    site.setting("theme")?;
    for path in folders.filter_map(|folder| {
        SourcePath::resolve(&folder, if folder.is_empty() { typed } else { typed.trim_start_matches('/') }).ok()
    }) {
        if site.depend_on(&path)? {
            return Ok(FileRef::new(path));
        }
    }
    let path = SourcePath::resolve("", typed)?;
    site.source
        .require(&path)
        .map(|_| FileRef::new(path))
        .map_err(|fault| fault.help("files are sought beside the post, then in _src and _src/assets"))
}

fn code_file(site: &Site, typed: &str, named: &Kwargs) -> Result<Jinja, Error> {
    let path = find_file(site, typed).map_err(raise)?.path;
    let text = site.read_text(&path).map_err(raise)?;
    let lines: Vec<_> = text.split_inclusive('\n').collect();
    let shown = match named.get::<Option<&Jinja>>("lines")?.map(Jinja::to_string) {
        None => &lines[..],
        Some(range) => {
            let (first, last) = range.split_once('-').unwrap_or((&range, &range));
            let number = |typed: &str, blank: usize| {
                if typed.trim().is_empty() { Some(blank) } else { typed.trim().parse().ok() }
            };
            let shown = number(first, 1)
                .zip(number(last, lines.len()))
                .and_then(|(first, last)| lines.get(first.checked_sub(1)?..last));
            let fault = Diagnostic::new(format!("{} has no lines {range}: it has {}", path.shown(), lines.len()));
            shown
                .filter(|shown| !shown.is_empty())
                .ok_or_else(|| raise(fault.help("write a range like lines=\"3-9\"")))?
        }
    };
    let ending = extension(&path);
    highlighted(
        &shown.concat(),
        named.get::<Option<&str>>("lang")?.unwrap_or(if ending.is_empty() { file_name(&path) } else { &ending }),
        named,
    )
}

impl Renderer {
    fn asset_url(&self, typed: &str) -> Result<String> {
        let path = Name::new(&asset_output(&crate::source::nfc(typed.trim_start_matches('/'))).unwrap_or_default());
        let Some(digest) = self.assets.get().and_then(|assets| assets.get(&path.digest())) else {
            let fault = Diagnostic::new(format!("asset_url: `{typed}` is not an asset"));
            return Err(fault.help("name a file in _src/assets, without that folder; for a page, use url_for"));
        };
        ledger::record(Topic::Asset, &path, "", *digest);
        let stem_end = path.len() - file_name(&path).len() + stem(&path).len();
        let copy = OutputPath::parse(&format!("{}.{}{}", &path[..stem_end], digest.short(), &path[stem_end..]))?;
        ledger::emit(Product { path: copy.name().clone(), recipe: Name::new(&format!("{COPY_OF}{path}")) });
        Ok(self.site.config.url.of(&copy))
    }
}
