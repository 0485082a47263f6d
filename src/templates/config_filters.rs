//! The filters that read the look's settings, and say at the config's own line what is wrong with one.

use crate::content::{CategoryId, humanize};
use crate::diagnostic::{Diagnostic, Result};
use crate::query::{self, Map, Reader, Value};

const COLOR_NAMES: &str = "\
    aliceblue antiquewhite aqua aquamarine azure beige bisque black blanchedalmond blue blueviolet brown burlywood \
    cadetblue chartreuse chocolate coral cornflowerblue cornsilk crimson cyan darkblue darkcyan darkgoldenrod \
    darkgray darkgreen darkgrey darkkhaki darkmagenta darkolivegreen darkorange darkorchid darkred darksalmon \
    darkseagreen darkslateblue darkslategray darkslategrey darkturquoise darkviolet deeppink deepskyblue dimgray \
    dimgrey dodgerblue firebrick floralwhite forestgreen fuchsia gainsboro ghostwhite gold goldenrod gray green \
    greenyellow grey honeydew hotpink indianred indigo ivory khaki lavender lavenderblush lawngreen lemonchiffon \
    lightblue lightcoral lightcyan lightgoldenrodyellow lightgray lightgreen lightgrey lightpink lightsalmon \
    lightseagreen lightskyblue lightslategray lightslategrey lightsteelblue lightyellow lime limegreen linen \
    magenta maroon mediumaquamarine mediumblue mediumorchid mediumpurple mediumseagreen mediumslateblue \
    mediumspringgreen mediumturquoise mediumvioletred midnightblue mintcream mistyrose moccasin navajowhite navy \
    oldlace olive olivedrab orange orangered orchid palegoldenrod palegreen paleturquoise palevioletred papayawhip \
    peachpuff peru pink plum powderblue purple rebeccapurple red rosybrown royalblue saddlebrown salmon sandybrown \
    seagreen seashell sienna silver skyblue slateblue slategray slategrey snow springgreen steelblue tan teal \
    thistle tomato turquoise violet wheat white whitesmoke yellow yellowgreen";

fn warn_of_key(reader: &Reader, key: &str, what: &str, help: &str) {
    reader.warn(Diagnostic::new(format!("`{key}` {what}")).at(query::config_place(reader, key)).help(help));
}

/// As their owners spell them.
fn service_name(key: &str) -> String {
    const NAMES: [&str; 9] =
        ["GitHub", "GitLab", "LinkedIn", "YouTube", "TikTok", "RSS", "ORCID", "PeerTube", "SourceHut"];
    NAMES.iter().find(|name| name.eq_ignore_ascii_case(key)).map_or_else(|| humanize(key), |&name| name.to_owned())
}

/// The address of a link that is typed as a URL, an e-mail address, a path or a data id.
fn link(reader: &Reader, key: &str, name: Option<String>, typed: &str) -> Result<Value> {
    let is_mail = typed.contains('@') && !typed.contains(['/', ':']) && !typed.starts_with('@');
    let typed = if is_mail { format!("mailto:{typed}") } else { typed.to_owned() };
    let (url, unknown) = reader.catching_warnings(|| query::url_for(reader, &typed.as_str().into()));
    if !unknown.is_empty() {
        let help = "write a full address, a path in the site, or the data id of a post or category";
        warn_of_key(reader, key, &format!("links to `{typed}`, which the site does not have"), help);
        return Ok(Value::None);
    }
    let title = || match query::lookup(reader, CategoryId::root(reader.language()), typed.trim_matches('/'))? {
        Some(found) => query::title_of(reader, &found),
        None => Ok(typed.rsplit(':').next().unwrap_or(&typed).trim_matches('/').to_owned()),
    };
    Ok(Value::map([("name", name.map_or_else(title, Ok)?.into()), ("url", url?.into())]))
}

/// The links under a key of the config, each with `name` and `url`. None if it has no such key.
pub fn config_links(reader: &Reader, key: &Value) -> Result<Value> {
    let key = key.as_str().unwrap_or("");
    let Some(given) = query::config_value(reader, key)? else { return Ok(Value::None) };
    let mut typed = Vec::new();
    for entry in given.items() {
        let field = |names: &[&str]| names.iter().find_map(|name| entry.as_map()?.get(*name));
        match (entry.as_map(), field(&["url"])) {
            (_, Some(url)) => typed.push((field(&["name", "title"]).and_then(Value::to_text).map(String::from), url)),
            (Some(pairs), _) => typed.extend(pairs.iter().map(|(name, url)| (Some(name.to_string()), url))),
            (None, _) => typed.push((None, entry)),
        }
    }
    let mut links = Vec::new();
    for (name, url) in typed {
        let name = name
            .map(|name| if name.bytes().all(|byte| byte.is_ascii_lowercase()) { service_name(&name) } else { name });
        match url.as_str() {
            Some(url) => links.push(link(reader, key, name, url)?),
            None => warn_of_key(
                reader,
                key,
                &format!("has {} for a link", url.kind()),
                "write a line `Name: address` for each",
            ),
        }
    }
    Ok(links.into_iter().filter(|link| !link.is_none()).collect())
}

/// The colour under a key of the config, if it is safe in a stylesheet.
pub fn config_color(reader: &Reader, key: &Value) -> Result<Value> {
    let key = key.as_str().unwrap_or("");
    let Some(given) = query::config_value(reader, key)? else { return Ok(Value::None) };
    let is_hex =
        |digits: &str| matches!(digits.len(), 3 | 4 | 6 | 8) && digits.bytes().all(|byte| byte.is_ascii_hexdigit());
    let is_named = |text: &str| COLOR_NAMES.split(' ').any(|name| name.eq_ignore_ascii_case(text));
    let is_color = |text: &&str| match text.trim_end_matches(')').split_once('(') {
        Some((function, inside)) => {
            ["rgb", "rgba", "hsl", "hsla", "hwb", "lab", "lch", "oklab", "oklch"].contains(&function)
                && text.ends_with(')')
                && inside.chars().all(|c| c.is_ascii_alphanumeric() || " ,.%/-".contains(c))
        }
        None => text.strip_prefix('#').map_or_else(|| is_named(text), is_hex),
    };
    let color = given.as_str().filter(|text| !text.is_empty()).filter(is_color);
    if color.is_none() {
        warn_of_key(
            reader,
            key,
            "is not a colour",
            &format!("write a name from CSS, or # and six digits in quotes, like `{key}: \"#b4451f\"`"),
        );
    }
    Ok(color.into())
}

/// `repo_id`, `repoId` and `data-repo-id` are all `repo-id`.
fn attribute_name(key: &str) -> String {
    let mut name = String::new();
    for c in key.trim_start_matches("data-").chars() {
        if c.is_ascii_uppercase() || !c.is_ascii_alphanumeric() {
            name.push('-');
        }
        name.extend(c.is_ascii_alphanumeric().then(|| c.to_ascii_lowercase()));
    }
    name
}

/// The attributes for giscus's script under a key of the config, without their `data-`. None if it has no such key.
pub fn config_giscus(reader: &Reader, key: &Value) -> Result<Value> {
    let key = key.as_str().unwrap_or("");
    let given = query::config_value(reader, key)?.filter(|given| given.to_flag() != Some(false));
    let Some(given) = given else { return Ok(Value::None) };
    let attribute = |(name, value): (&std::sync::Arc<str>, &Value)| {
        let value = if let Value::Bool(is_on) = value { Value::Int((*is_on).into()) } else { value.clone() };
        (attribute_name(name).into(), value)
    };
    let attributes: Map = given.as_map().into_iter().flat_map(|keys| keys.iter()).map(attribute).collect();
    let is_missing = |name: &&str| attributes.get(*name).is_none_or(Value::is_none);
    match ["repo", "repo-id", "category-id"].into_iter().find(is_missing) {
        Some(name) => Err(Diagnostic::new(format!("`{key}` has no `{}`", name.replace('-', "_")))
            .at(query::config_place(reader, key))
            .help("give it repo, repo_id, category and category_id, as giscus.app shows them")),
        None => Ok(Value::Map(attributes.into())),
    }
}
