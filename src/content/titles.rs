//! The title of a post whose header gives none.

use std::sync::Arc;

use minijinja::{Environment, UndefinedBehavior, Value as Jinja};

use super::config::Config;
use super::outlines::Outlines;
use super::post::Post;
use crate::diagnostic::Result;
use crate::formats::Data;
use crate::limits;
use crate::markup::Title;
use crate::source::Source;

/// What the heading that names the page says, if the header leaves that to it.
pub fn title_in_body(post: &Post, outlines: &Outlines, source: &Source, config: &Config) -> Result<Option<Arc<str>>> {
    let is_given = post.meta.get("title").is_some_and(|title| !title.is_none() && title.as_str() != Some(""));
    if is_given {
        return Ok(None);
    }
    Ok(match &outlines.get(post, source, config)?.title {
        Some(Title::Words(words)) => Some(words.as_str().into()),
        Some(Title::Template(template)) => printed_by(template, post, config),
        None => None,
    })
}

fn to_jinja(value: &Data) -> Jinja {
    match value {
        Data::None => "".into(),
        Data::Bool(flag) => (*flag).into(),
        Data::Int(number) => (*number).into(),
        Data::Float(number) => (*number).into(),
        Data::Text(text) => text.clone().into(),
        Data::List(items) => items.iter().map(to_jinja).collect(),
        Data::Map(keys) => Jinja::from_pairs(keys.iter().map(|(key, value)| (key.clone(), to_jinja(value)))),
    }
}

/// Routes and lists need the titles, so only the header and the config can go into one. None if it needs more.
fn printed_by(template: &str, post: &Post, config: &Config) -> Option<Arc<str>> {
    let mut site = config.keys.clone();
    site.extend(config.languages.get(post.language).ok()?.keys.clone());
    let header = Data::Map(post.meta.clone());
    let mut scope = Arc::unwrap_or_clone(post.meta.clone());
    scope.extend([("site".into(), Data::Map(site.into())), ("page".into(), header.clone()), ("meta".into(), header)]);
    let mut environment = Environment::new();
    environment.set_undefined_behavior(UndefinedBehavior::SemiStrict);
    environment.set_fuel(Some(limits::TEMPLATE_FUEL));
    crate::markup::check_tag_lengths(template).ok()?;
    let title = environment.render_str(template, to_jinja(&Data::Map(scope.into()))).ok()?;
    Some(title.trim()).filter(|title| !title.is_empty()).map(Arc::from)
}
