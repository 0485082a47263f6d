//! The outputs that need no route: assets, posts' files, aliases, and what every build emits.

use super::job::Claim;
use super::plan::Planner;
use super::{Maker, Route};
use crate::content::{FileRef, OutputPath, Site, Value, asset_output};
use crate::diagnostic::{Diagnostic, Result};
use crate::source::SOURCE_DIR;

/// The site's own first, then its theme's; each ends in a slash.
pub fn asset_folders(site: &Site) -> Vec<String> {
    ["assets/".to_owned()]
        .into_iter()
        .chain(site.config.text("theme").map(|theme| format!("themes/{theme}/assets/")))
        .collect()
}

pub fn before_routes(site: &Site, planner: &Planner) -> Result<()> {
    if let Some(theme) =
        site.config.text("theme").filter(|theme| site.source.under(&format!("themes/{theme}/")).is_empty())
    {
        return Err(Diagnostic::new(format!("there is no theme in {SOURCE_DIR}/themes/{theme}"))
            .at(site.config.place_of("theme"))
            .help("put the theme there (if it is a submodule, run `git submodule update --init`), or remove `theme`"));
    }
    let [copy, sass] = [Maker::ByItem, Maker::Sass].map(|maker| Route::standing(maker, Claim::Alone));
    for (layer, folder) in asset_folders(site).iter().enumerate() {
        for file in site.source.under(folder) {
            let name = &file.path[folder.len()..];
            let Some(output) = asset_output(name).filter(|output| layer == 0 || site.output(output).is_none()) else {
                continue;
            };
            let path = OutputPath::parse(&output).map_err(|fault| fault.in_file(file.path.shown()));
            planner.add_at(site, path, FileRef::new(file.path.clone()), if output == name { &copy } else { &sass })?;
        }
    }
    for file in site.tree.post_folders.values().flatten().flat_map(|&post| site.post_files(post)) {
        planner.add_at(
            site,
            site.default_output(&file).map_err(|fault| fault.in_file(file.path.shown())),
            file,
            &copy,
        )?;
    }
    let stylesheet = Route::standing(Maker::HighlightCss, Claim::Fallback);
    let listed: Vec<_> = match site.config.nested("code_highlight", "pygments_css_list") {
        // The gem maps the name of a style to each path.
        Some(Value::Map(by_style)) => by_style.values().collect(),
        other => other.map_or(&[][..], Value::items).iter().collect(),
    };
    for path in ["css/highlight.css"].into_iter().chain(listed.into_iter().filter_map(Value::as_str)) {
        let path = OutputPath::parse(path).map_err(|fault| fault.at(site.config.place_of("pygments_css_list")));
        planner.add_at(site, path, Value::None, &stylesheet)?;
    }
    planner.add_at(site, OutputPath::parse(".nojekyll"), Value::None, &Route::standing(Maker::Empty, Claim::Fallback))
}

pub fn after_routes(site: &Site, planner: &Planner) -> Result<()> {
    let redirect = Route::standing(Maker::Redirect, Claim::Alone);
    for (id, post) in site.tree.posts() {
        let Some(aliases) = post.meta.get("aliases") else { continue };
        let Some(own) = site.with_atlas(|atlas| Some(atlas.post(id)?.path.clone())) else { continue };
        for alias in aliases.items().iter().filter_map(Value::as_str) {
            let path = OutputPath::from_link(alias).map_err(|fault| fault.at(site.place_of(id, "aliases")))?;
            if path != own {
                planner.add_at(site, Ok(path), id, &redirect)?;
            }
        }
    }
    Ok(())
}
