//! The variables that a template, a body or a snippet sees.

use std::fmt;
use std::sync::Arc;

use minijinja::{State, Value as Jinja};
use parking_lot::Mutex;

use super::bridge::found_to_jinja;
use super::callables::is_function;
use crate::content::OutputPath;
use crate::diagnostic::Result;
use crate::digest::{Digest, HashMap};
use crate::query::{self, Map, Object, Reader, Value};

/// No template can spell this name, under which a scope finds itself.
const SELF: &str = "\0scope";

/// The variables of a page or a body: `site`, `page`, its route's, and the fields of its item.
pub struct PageScope {
    reader: Reader,
    item: Value,
    vars: Option<Arc<Map>>,
    /// None in a post's body, whose `url` is the post's.
    output: Option<OutputPath>,
    /// A template reads the same few names over and over, and the reader has recorded them the first time.
    known: Mutex<HashMap<Digest, Option<Jinja>>>,
}

impl PageScope {
    /// Nothing is asked of the site until a template uses a name.
    pub fn new(reader: &Reader, item: Value, vars: Option<Arc<Map>>, output: Option<OutputPath>) -> Self {
        Self { reader: reader.clone(), item, vars, output, known: Mutex::default() }
    }

    fn variable(&self, name: &str) -> Result<Option<Value>> {
        let reader = &self.reader;
        // What an output says of itself gives way to a row of data with that key.
        let output = self.output.as_ref().filter(|_| !self.item.as_map().is_some_and(|data| data.contains_key(name)));
        Ok(match (name, self.vars.as_ref().and_then(|vars| vars.get(name)), output) {
            ("site", ..) => Some(Object::Site.into()),
            ("page", ..) => Some(self.item.clone()),
            _ if is_function(name) || reader.has_helper(name)? => None,
            (_, Some(var), _) => Some(var.clone()),
            ("url", _, Some(path)) => Some(query::url_of(reader, path)?.into()),
            ("permalink", _, Some(path)) => Some(query::absolute(reader, &query::url_of(reader, path)?)?.into()),
            ("prev_item" | "next_item", _, Some(path)) if self.item.as_post().is_none() => {
                query::beside(reader, path, name)?
            }
            ("translations", _, Some(path)) => query::translations_at(reader, path)?,
            _ => match query::field(reader, &self.item, name)? {
                None if name == "lang" => Some((**query::page_language(reader)?).into()),
                own => own,
            },
        })
    }
}

impl minijinja::value::Object for PageScope {
    fn get_value(self: &Arc<Self>, key: &Jinja) -> Option<Jinja> {
        self.get_value_by_str(key.as_str()?)
    }

    fn get_value_by_str(self: &Arc<Self>, name: &str) -> Option<Jinja> {
        if name == SELF {
            return Some(Jinja::from_dyn_object(self.clone()));
        }
        let key = Digest::of(name);
        if let Some(known) = self.known.lock().get(&key) {
            return known.clone();
        }
        let found = found_to_jinja(&self.reader, self.variable(name));
        self.known.lock().insert(key, found.clone());
        found
    }
}

/// A snippet's own variables over those of its caller.
pub struct SnippetScope {
    own: HashMap<String, Jinja>,
    caller: Jinja,
}

impl SnippetScope {
    /// The variables that a template has at this point. For a script, which calls with none, those of the page.
    pub fn of(reader: &Reader, caller: &State) -> Self {
        let page =
            || Jinja::from_object(PageScope::new(reader, reader.page().cloned().unwrap_or_default(), None, None));
        let names = caller.known_variables().into_iter().filter(|name| !is_function(name));

        let locals = names.filter_map(|name| Some((name.to_string(), caller.lookup(&name)?)));
        Self::over(caller.lookup(SELF).unwrap_or_else(page), locals)
    }

    /// Those of another scope, under `own`. Later ones of those win.
    pub fn over(caller: Jinja, own: impl IntoIterator<Item = (String, Jinja)>) -> Self {
        Self { own: own.into_iter().collect(), caller }
    }
}

impl minijinja::value::Object for SnippetScope {
    fn get_value(self: &Arc<Self>, key: &Jinja) -> Option<Jinja> {
        self.get_value_by_str(key.as_str()?)
    }

    fn get_value_by_str(self: &Arc<Self>, name: &str) -> Option<Jinja> {
        if name == SELF {
            return Some(Jinja::from_dyn_object(self.clone()));
        }
        self.own.get(name).cloned().or_else(|| self.caller.as_object()?.get_value_by_str(name))
    }
}

impl fmt::Debug for PageScope {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("page")
    }
}

impl fmt::Debug for SnippetScope {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("snippet")
    }
}
