//! The outputs that need no route: assets, posts' files, aliases, and what every build emits.

use super::job::{Claim, Job, Maker, Route};
use super::planner::Planner;
use crate::content::{Content, FileRef, OutputPath, Post, asset_folders, asset_output};
use crate::diagnostic::{Diagnostic, Result};
use crate::formats::Data;
use crate::query::{Reader, Site, Value};
use crate::source::SOURCE_DIR;

/// Where every build writes the colours of code.
pub const HIGHLIGHT_CSS: &str = "css/highlight.css";

/// Adds the assets and the files that every site has, so that the routes can link to them.
pub fn before_routes(planner: &Planner, reader: &Reader) -> Result<()> {
    add_assets(planner, reader)?;
    let stylesheet = Route::implicit(Maker::HighlightCss, Claim::Fallback);
    planner.add(Job::plain(OutputPath::parse(HIGHLIGHT_CSS)?, Value::None, stylesheet))?;
    let empty = Route::implicit(Maker::Empty, Claim::Fallback);
    planner.add(Job::plain(OutputPath::parse(".nojekyll")?, Value::None, empty))
}

/// They go under their post's page if it has one, and else under its data id.
fn add_post_files(planner: &Planner, reader: &Reader) -> Result<()> {
    let site = &planner.site;
    let copy = Route::implicit(Maker::ByItem, Claim::Alone);
    for &id in site.content.tree.post_folders.values() {
        for file in site.content.post_files(site.content.post(id)?) {
            let path = site.default_output(reader, &file).map_err(|fault| fault.in_file(file.path.shown()))?;
            let is_routed_there = site.routing.read(reader, |placements| placements.file(&file) == Some(&path));
            if !is_routed_there {
                planner.add(Job::plain(path, file.into(), copy.clone()))?;
            }
        }
    }
    Ok(())
}

fn add_assets(planner: &Planner, reader: &Reader) -> Result<()> {
    let Content { source, config, .. } = &planner.site.content;
    let theme = config.text("theme");
    if let Some(theme) = theme.filter(|theme| source.under(&format!("themes/{theme}/")).is_empty()) {
        return Err(Diagnostic::new(format!("there is no theme in {SOURCE_DIR}/themes/{theme}"))
            .at(config.place_of("theme"))
            .help("put the theme there (if it is a submodule, run `git submodule update --init`), or remove `theme`"));
    }
    let copy = Route::implicit(Maker::ByItem, Claim::Alone);
    let sass = Route::implicit(Maker::Sass, Claim::Alone);
    for (layer, folder) in asset_folders(theme).iter().enumerate() {
        for file in source.under(folder) {
            let name = &file.path[folder.len()..];
            let Some(output) = asset_output(name) else { continue };
            let path = OutputPath::parse(&output).map_err(|fault| fault.in_file(file.path.shown()))?;
            let is_taken =
                || planner.site.routing.read(reader, |placements| placements.output(path.digest()).is_some());
            if layer == 0 || !is_taken() {
                let route = if output == name { &copy } else { &sass };
                planner.add(Job::plain(path, FileRef::new(file.path.clone()).into(), route.clone()))?;
            }
        }
    }
    Ok(())
}

/// Adds what goes where the routes put the posts: their files, and the redirects for their aliases.
pub fn after_routes(planner: &Planner, reader: &Reader) -> Result<()> {
    let site = &planner.site;
    add_post_files(planner, reader)?;
    let redirect = Route::implicit(Maker::Redirect, Claim::Alone);
    let if_free = Route::implicit(Maker::Redirect, Claim::Fallback);
    for post in site.content.tree.posts().iter().filter(|post| !post.aliases.is_none()) {
        let own = site.routing.read(reader, |placements| Some(placements.post(post.id())?.path.clone()));
        let Some(own) = own else { continue };
        for alias in post.aliases.items().iter().filter_map(Data::as_str) {
            // To a wiki link an alias is another name, which need not be a path, nor be the only one so.
            let is_name = !alias.starts_with('/') && !alias.ends_with('/') && !alias.ends_with(".html");
            if (post.markdown.note_links && is_name)
                || (post.markdown.is_in_vault && OutputPath::from_link(alias).is_err())
            {
                let is_path = alias.contains('/') || alias.chars().all(|c| c.is_alphanumeric() || "-_.".contains(c));
                if let Some(path) = OutputPath::from_link(alias).ok().filter(|_| is_path) {
                    planner.add(Job::plain(path, post.id().into(), if_free.clone()))?;
                }
                continue;
            }
            let path =
                OutputPath::from_link(alias).map_err(|fault| fault.at(site.content.place_of(post, "aliases")))?;
            if path != own {
                planner.add(Job::plain(path, post.id().into(), redirect.clone()))?;
            }
        }
    }
    Ok(())
}

/// A warning for each unlisted post that no route took. A script that goes through a list post by post never meets
/// them.
pub fn unlisted_without_a_page(site: &Site, reader: &Reader) -> Vec<Diagnostic> {
    let unlisted = site.content.tree.posts().iter().filter(|post| post.visibility.is_unlisted && !post.is_introduction);
    let unrouted = unlisted.filter(|post| site.routing.read(reader, |placements| placements.post(post.id()).is_none()));
    let warning = |post: &Post| {
        Diagnostic::new("no route takes this unlisted post, so it has no page")
            .in_file(post.path.shown())
            .help("give a route a whole list as its `data`, or route site.data.unlisted_posts")
    };
    unrouted.map(warning).collect()
}
