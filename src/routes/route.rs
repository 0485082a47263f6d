//! `site.route` and `site.filter`.

use std::sync::Arc;

use rhai::{Dynamic, FnPtr, NativeCallContext};

use super::bridge::from_rhai;
use super::job::Claim;
use super::pattern::Pattern;
use super::plan::Planner;
use super::{Function, Job, Maker, Route};
use crate::content::{Object, OutputPath, Placed, PostId, PostList, PostRef, Site, Value, glob_matcher};
use crate::diagnostic::{Diagnostic, Place, Result, did_you_mean};
use crate::source::file_name;

pub const ROUTE_KEYS: [&str; 9] =
    ["url_pattern", "data", "template", "render", "vars", "filters", "build_anyway", "fallback", "replace"];

fn still_routing(site: &Site) -> Result<()> {
    if site.is_routed() {
        return Err(Diagnostic::new("routes and filters cannot be added while pages render")
            .help("add them at the top level of routes.rhai"));
    }
    Ok(())
}

pub fn add_filter(
    site: &Site,
    planner: &Planner,
    context: &NativeCallContext,
    pattern: &str,
    function: FnPtr,
) -> Result<()> {
    still_routing(site)?;
    planner.add_filter(glob_matcher(pattern.trim_start_matches('/'))?, Function::capture(context, function)?);
    Ok(())
}

pub fn add_route(
    site: &Site,
    planner: &Planner,
    context: &NativeCallContext,
    place: Option<Place>,
    keys: rhai::Map,
) -> Result<()> {
    still_routing(site)?;
    let mut route = Route { place, ..Route::default() };
    let (mut pattern, mut data) = (None, Value::map([]));
    for (key, value) in keys {
        let wrong = |expected: &str| Diagnostic::new(format!("the route key `{key}` must be {expected}"));
        let text = || value.clone().into_string().map_err(|_| wrong("text"));
        let flag = || value.as_bool().map_err(|_| wrong("true or false"));
        let function = |value: &Dynamic| {
            Function::capture(
                context,
                value.flatten_clone().try_cast().ok_or_else(|| wrong("a function, like |item| …"))?,
            )
        };
        let both = |what: &str| Diagnostic::new(format!("a route cannot have both {what}")).help("keep one of them");
        match key.as_str() {
            _ if value.is_unit() && ROUTE_KEYS.contains(&key.as_str()) => {}
            "url_pattern" => pattern = Some(text()?),
            "data" => data = from_rhai(&value)?,
            "template" | "render" if !matches!(route.maker, Maker::ByItem) => {
                return Err(both("`template` and `render`"));
            }
            "template" => route.maker = Maker::Template(text()?),
            "render" => route.maker = Maker::Render(function(&value)?),
            "vars" => route.vars = from_rhai(&value)?.as_map().ok_or_else(|| wrong("a map"))?.clone(),
            "filters" => {
                route.filters = value
                    .clone()
                    .into_array()
                    .unwrap_or_else(|_| vec![value.clone()])
                    .iter()
                    .map(function)
                    .collect::<Result<_>>()?
            }
            "build_anyway" => route.build_anyway = flag()?,
            "fallback" | "replace" if !flag()? => {}
            "fallback" | "replace" if route.claim != Claim::Alone => return Err(both("`fallback` and `replace`")),
            "fallback" => route.claim = Claim::Fallback,
            "replace" => route.claim = Claim::Replace,
            _ => {
                let fault =
                    Diagnostic::new(format!("unknown route key `{key}`")).maybe_help(did_you_mean(&key, ROUTE_KEYS));
                return Err(fault.help(format!("the keys are {}", ROUTE_KEYS.join(", "))));
            }
        }
    }
    if let Maker::Template(name) = &route.maker
        && file_name(name).starts_with('_')
    {
        return Err(Diagnostic::new(format!("`{name}` starts with _, so it can be included but not routed"))
            .help("rename the template"));
    }
    let pattern = pattern.ok_or_else(|| {
        Diagnostic::new("this route has no `url_pattern`").help("add one, like url_pattern: \"<data_id>.html\"")
    })?;
    let (pattern, route) = (Pattern::parse(&pattern)?, Arc::new(route));
    crate::ledger::untracked(|| place_items(site, planner, &pattern, &route, data))
}

fn place_items(site: &Site, planner: &Planner, pattern: &Pattern, route: &Arc<Route>, data: Value) -> Result<()> {
    let data = data.as_str().map(|path| site.require(path)).unwrap_or(Ok(data))?;
    let (items, list): (Vec<Value>, _) = match data {
        Value::Object(Object::Posts(list)) => (list.members(site).iter().map(|&id| id.into()).collect(), Some(list)),
        Value::List(items) => {
            (items.to_vec(), items.iter().map(Value::as_post).collect::<Option<_>>().map(|ids| PostList::of(site, ids)))
        }
        single => (vec![single], None),
    };
    let (id, is_ordered) = (planner.next_route(), list.as_ref().is_some_and(|list| list.is_ordered));
    let members = list.map(|list| list.members(site)).unwrap_or_default();
    for (index, mut item) in items.into_iter().enumerate() {
        if matches!(route.maker, Maker::ByItem) && item.as_post().is_none() && item.as_file().is_none() {
            let fault =
                Diagnostic::new(format!("this route needs a `template` or a `render` function for {}", item.kind()));
            return Err(fault.help("only posts and files can do without"));
        }
        let (path, is_page) = match item.as_post() {
            Some(post) => post_path(site, post, pattern.fill(site, &item, &route.vars), pattern)?,
            None => pattern.fill(site, &item, &route.vars).map(|path| (path.clone(), path.is_html()))?,
        };
        match &mut item {
            Value::Object(Object::Post(PostRef { via, .. })) => *via = Some(path.clone()),
            Value::Object(Object::Page(page)) => page.route = Some(id),
            _ => {}
        }
        let [before, after] = [index.wrapping_sub(1), index + 1].map(|at| members.get(at).copied());
        let neighbours = if is_ordered { [before, after] } else { [after, before] };
        planner
            .add(site, Job { placed: Arc::new(Placed { path, item, is_page, neighbours }), route: route.clone() })?;
    }
    Ok(())
}

/// A `permalink` replaces the path of a post's first HTML route, even if the pattern has no value for it.
fn post_path(site: &Site, post: PostId, filled: Result<OutputPath>, pattern: &Pattern) -> Result<(OutputPath, bool)> {
    let is_html = filled.as_ref().map_or_else(|_| pattern.is_html(), OutputPath::is_html);
    match site.post(post).text("permalink").filter(|_| is_html && site.with_atlas(|atlas| atlas.post(post).is_none())) {
        Some(link) => {
            Ok((OutputPath::from_link(link).map_err(|fault| fault.at(site.place_of(post, "permalink")))?, true))
        }
        None => Ok((filled?, is_html)),
    }
}
