//! `site.route`.

use std::sync::Arc;

use rhai::{Dynamic, NativeCallContext};

use super::job::{Claim, Job, Maker, Route};
use super::pattern::Pattern;
use super::plan::Search;
use super::planner::Planner;
use crate::content::{CategoryId, Command, Language, LanguageId, OutputPath, PostId};
use crate::diagnostic::{Diagnostic, Place, Result, did_you_mean};
use crate::query::{self, Among, Object, Placed, PostList, PostRef, Reader, Site, Value};
use crate::script::{Function, from_rhai};
use crate::source::file_name;

const ROUTE_KEYS: [&str; 16] = [
    "url_pattern",
    "data",
    "template",
    "render",
    "redirect",
    "command",
    "inputs",
    "output",
    "vars",
    "filters",
    "build_anyway",
    "fallback",
    "replace",
    "once",
    "unlisted",
    "search",
];

/// What a call of `site.route` says.
struct RouteKeys {
    route: Route,
    pattern: Option<String>,
    is_once: bool,
    data: Value,
    searched: Option<Value>,
}

impl RouteKeys {
    fn read(context: &NativeCallContext, place: Option<Place>, keys: rhai::Map) -> Result<Self> {
        let mut route = Route { place, ..Route::default() };
        let mut pattern = None;
        let mut is_once = false;
        let mut data = Value::map([]);
        let mut searched = None;
        let mut command = None::<Command>;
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
            let both =
                |what: &str| Diagnostic::new(format!("a route cannot have both {what}")).help("keep one of them");
            match key.as_str() {
                _ if value.is_unit() && ROUTE_KEYS.contains(&key.as_str()) => {}
                "url_pattern" => pattern = Some(text()?),
                "data" => data = from_rhai(&value)?,
                "template" | "render" | "redirect" if !matches!(route.maker, Maker::ByItem) => {
                    // Keys come in the order of the alphabet.
                    let other = if matches!(route.maker, Maker::Render(_)) { "render" } else { "redirect" };
                    return Err(both(&format!("`{key}` and `{other}`")));
                }
                "redirect" => route.maker = Maker::RedirectTo(from_rhai(&value)?),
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
                "search" => searched = Some(from_rhai(&value)?),
                "once" => is_once = flag()?,
                "unlisted" => route.is_unlisted = flag()?,
                "command" | "inputs" | "output" => {
                    let words = from_rhai(&value)?;
                    let word = |word: &Value| match word.as_file() {
                        Some(file) => Some(file.path.to_string()),
                        None => Some(word.to_text()?.into_owned()),
                    };
                    command.get_or_insert_default().set(&key, words.items().iter().map(word).collect())?;
                }
                "build_anyway" => route.build_anyway = flag()?,
                "fallback" | "replace" if !flag()? => {}
                "fallback" | "replace" if route.claim != Claim::Alone => return Err(both("`fallback` and `replace`")),
                "fallback" => route.claim = Claim::Fallback,
                "replace" => route.claim = Claim::Replace,
                _ => {
                    let fault = Diagnostic::new(format!("unknown route key `{key}`"))
                        .maybe_help(did_you_mean(&key, ROUTE_KEYS));
                    return Err(fault.help(format!("the keys are {}", ROUTE_KEYS.join(", "))));
                }
            }
        }
        if let Some(command) = command {
            route.maker = by_command(command, &route.maker, &data)?;
        }
        Ok(Self { route, pattern, is_once, data, searched })
    }
}

fn by_command(command: Command, other: &Maker, data: &Value) -> Result<Maker> {
    let is_given = |item: &Value| item.as_file().is_some_and(|file| file.resizes.is_empty());
    let (fault, help) = if command.words.is_empty() {
        ("`inputs` and `output` are for a route with a `command`", "add one, like command: [\"dot\", \"-Tsvg\"]")
    } else if !matches!(other, Maker::ByItem) {
        ("a route with a `command` can have no `template`, `render` or `redirect`", "keep one of them")
    } else if !data.items().iter().all(is_given) && !data.as_map().is_some_and(|map| map.is_empty()) {
        ("the `data` of a route with a `command` must be files", "give it site.files(…); it reads each from stdin")
    } else {
        return Ok(Maker::Command(command.into()));
    };
    Err(Diagnostic::new(fault).help(help))
}

/// Does what one call of `site.route` says: checks its keys, and adds a job for each item.
pub fn add_route(
    planner: &Planner,
    reader: &Reader,
    context: &NativeCallContext,
    place: Option<Place>,
    keys: rhai::Map,
) -> Result<()> {
    let RouteKeys { mut route, pattern, is_once, data, searched } = RouteKeys::read(context, place, keys)?;
    if let Maker::Template(name) = &route.maker
        && file_name(name).starts_with('_')
    {
        return Err(Diagnostic::new(format!("`{name}` starts with _, so it can be included but not routed"))
            .help("rename the template"));
    }
    let pattern = pattern.ok_or_else(|| {
        Diagnostic::new("this route has no `url_pattern`").help("add one, like url_pattern: \"<data_id>.html\"")
    })?;
    let pattern = Pattern::parse(&pattern)?;
    if is_once && reader.language() != LanguageId::DEFAULT {
        return Ok(());
    }
    let language = planner.site.content.config.languages.get(reader.language())?;
    if searched.is_some() && matches!(route.maker, Maker::ByItem) {
        route.maker = Maker::Template("search.html".into());
    }
    // The script learns of these paths only by asking.
    planner.site.unrecorded(reader, |reader| {
        let (data, route) = (looked_up(reader, language, data)?, Arc::new(route));
        if let Some(searched) = searched {
            let posts = searched_posts(reader, &looked_up(reader, language, searched)?, &data)?;
            let page = language.place(pattern.fill(reader, &data, &route.vars)?)?;
            planner.add_search(Search {
                language: language.id,
                page,
                posts,
                route: route.clone(),
                item: data.clone(),
            })?;
        }
        place_items(planner, reader, language, &pattern, &route, data)
    })
}

/// Text is a path in `data/`.
fn looked_up(reader: &Reader, language: &Language, data: Value) -> Result<Value> {
    let root = CategoryId::root(language.id);
    let Some(path) = data.as_str() else { return Ok(data) };
    query::require(reader, root, path)
}

fn as_post_list(reader: &Reader, data: &Value) -> Result<Option<PostList>> {
    match data {
        Value::Object(Object::Posts(list)) => Ok(Some(list.clone())),
        Value::List(items) => {
            let posts = items.iter().map(Value::as_post).collect::<Option<_>>();
            posts.map(|posts| query::list_of(reader, posts)).transpose()
        }
        _ => Ok(None),
    }
}

fn searched_posts(reader: &Reader, searched: &Value, data: &Value) -> Result<Arc<[PostId]>> {
    const EXAMPLE: &str = "write site.route(#{ url_pattern: \"search.html\", search: site.data.all_posts })";
    if matches!(data, Value::List(_) | Value::Object(Object::Posts(_))) {
        return Err(
            Diagnostic::new("a route with `search` makes one page, so its `data` cannot be a list").help(EXAMPLE)
        );
    }
    let list = as_post_list(reader, searched)?.ok_or_else(|| {
        Diagnostic::new(format!("the route key `search` must be a list of posts, not {}", searched.kind()))
            .help(EXAMPLE)
    })?;
    // Those that only hide from a sidebar can be found.
    Ok([query::members(reader, &list)?, query::unlisted_in(reader, &list)?].concat().into())
}

fn place_items(
    planner: &Planner,
    reader: &Reader,
    language: &Language,
    pattern: &Pattern,
    route: &Arc<Route>,
    data: Value,
) -> Result<()> {
    let list = as_post_list(reader, &data)?;
    let members = list.as_ref().map(|list| query::members(reader, list)).transpose()?.unwrap_or_default();
    let items: Arc<[Value]> = match data {
        Value::Object(Object::Posts(list)) => {
            members.iter().chain(&*query::unlisted_in(reader, &list)?).map(|&id| id.into()).collect()
        }
        Value::List(items) => items,
        single => [single].into(),
    };
    let is_ordered = list.is_some_and(|list| list.is_ordered());
    let id = planner.next_route();
    let is_redirect = matches!(route.maker, Maker::RedirectTo(_));
    for (index, mut item) in items.iter().cloned().enumerate() {
        if matches!(route.maker, Maker::ByItem) && item.as_post().is_none() && item.as_file().is_none() {
            let message = format!("this route needs a `template` or a `render` function for {}", item.kind());
            return Err(Diagnostic::new(message).help("only posts and files can do without"));
        }
        if matches!(route.maker, Maker::ByItem) && is_placed_by_another(&planner.site, reader, language, &item) {
            continue;
        }
        let filled = pattern.fill(reader, &item, &route.vars).and_then(|path| language.place(path));
        let is_page = !is_redirect && filled.as_ref().map_or_else(|_| pattern.is_html(), OutputPath::is_html);
        let path = match item.as_post().filter(|_| is_page) {
            Some(post) => permalink(&planner.site, reader, language, post)?.map_or(filled, Ok)?,
            None => filled?,
        };
        match &mut item {
            Value::Object(Object::Post(PostRef { via, .. })) => *via = Some(path.clone()),
            Value::Object(Object::Page(page)) => page.route = Some(id),
            _ => {}
        }
        let is_unlisted = |id| planner.site.content.post(id).is_ok_and(|post| post.visibility.is_unlisted);
        let neighbour = |at: usize| members.get(at).copied().filter(|&id| index < members.len() && !is_unlisted(id));
        let (before, after) = (index.checked_sub(1).and_then(neighbour), neighbour(index + 1));
        let is_unlisted = is_page && (route.is_unlisted || item.as_post().is_some_and(is_unlisted));
        let (prev_post, next_post) = if is_ordered { (before, after) } else { (after, before) };
        let is_plain = !is_redirect && item.as_post().is_none();
        let among = is_plain.then(|| Among { items: items.clone(), index, vars: route.vars.clone() });
        let is_document = |id| is_page && is_shown_alone(&planner.site, reader, route, id);
        let route = if item.as_post().is_some_and(is_document) { route.without_frame() } else { route.clone() };
        let placed =
            Arc::new(Placed { path, item, language: language.id, is_page, is_unlisted, prev_post, next_post, among });
        planner.add(Job { placed, route })?;
    }
    Ok(())
}

/// A whole HTML document is its own first page, unless its header asks for a layout.
fn is_shown_alone(site: &Site, reader: &Reader, route: &Route, id: PostId) -> bool {
    site.content.post(id).is_ok_and(|post| post.is_whole_document && post.text("layout").is_none())
        && matches!(route.maker, Maker::ByItem | Maker::Template(_))
        && site.routing.read(reader, |placements| placements.post(id).is_none())
}

/// A file is written once, however many languages route it.
fn is_placed_by_another(site: &Site, reader: &Reader, language: &Language, item: &Value) -> bool {
    let Some(file) = item.as_file().filter(|_| language.id != LanguageId::DEFAULT) else { return false };
    let placed_by = site.routing.read(reader, |all| Some(all.output(all.file(file)?.digest())?.language));
    placed_by.is_some_and(|other| other != language.id)
}

/// A `permalink` replaces the path of a post's first HTML route, even if the pattern has no value for it.
fn permalink(site: &Site, reader: &Reader, language: &Language, id: PostId) -> Result<Option<OutputPath>> {
    let post = site.content.post(id)?;
    let is_first = || site.routing.read(reader, |placements| placements.post(id).is_none());
    let Some(link) = post.permalink.as_deref().filter(|_| is_first()) else { return Ok(None) };
    let in_folder = |path: OutputPath| if path.starts_with(&language.folder) { Ok(path) } else { language.place(path) };
    OutputPath::from_link(link)
        .and_then(in_folder)
        .map(Some)
        .map_err(|fault| fault.at(site.content.place_of(post, "permalink")))
}
