//! The variables that a template, a body or a snippet sees.

use std::fmt;
use std::sync::Arc;

use minijinja::value::Kwargs;
use minijinja::{State, Value as Jinja};
use parking_lot::Mutex;

use super::bridge::{found_to_jinja, keywords, to_jinja};
use super::faults::raise;
use super::functions::FUNCTIONS;
use crate::content::OutputPath;
use crate::diagnostic::Result;
use crate::digest::{Digest, HashMap, Name};
use crate::query::{self, Map, Object, Question, Reader, Value};

/// No template can spell this name, under which a scope finds itself.
const SELF: &str = "\0scope";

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
    pub fn new(reader: &Reader, item: Value, vars: Option<Arc<Map>>, output: Option<OutputPath>) -> Self {
        Self { reader: reader.clone(), item, vars, output, known: Mutex::default() }
    }

    fn variable(&self, name: &str) -> Result<Option<Value>> {
        let reader = &self.reader;
        let own_url = self.output.as_ref().filter(|_| {
            matches!(name, "url" | "permalink") && !self.item.as_map().is_some_and(|data| data.contains_key(name))
        });
        Ok(match (name, self.vars.as_ref().and_then(|vars| vars.get(name)), own_url) {
            ("site", ..) => Some(Object::Site.into()),
            ("page", ..) => Some(self.item.clone()),
            _ if FUNCTIONS.contains(&name) || reader.ask(Question::HasHelper(Name::new(name)))?.is_true() => None,
            (_, Some(var), _) => Some(var.clone()),
            ("url", _, Some(path)) => Some(query::url_of(reader, path)?.into()),
            (_, _, Some(path)) => Some(query::absolute(reader, &query::url_of(reader, path)?)?.into()),
            _ if matches!(name, "lang" | "translations") => self.about_language(name)?,
            _ => query::field(reader, &self.item, name)?,
        })
    }

    /// These yield to what the item has under their name, but for a list of translations that leads somewhere.
    fn about_language(&self, name: &str) -> Result<Option<Value>> {
        let reader = &self.reader;
        let of_output = match self.output.as_ref().filter(|_| name == "translations") {
            Some(path) => query::translations_at(reader, path)?,
            None => None,
        };
        if of_output.as_ref().is_some_and(|all| !all.items().is_empty()) {
            return Ok(of_output);
        }
        match query::field(reader, &self.item, name)? {
            None if name == "lang" && query::knows_languages(reader)? => {
                Ok(Some((**query::page_language(reader)?).into()))
            }
            own => Ok(own.or(of_output)),
        }
    }

    /// As a variable it yields to the item's `t`, and a site of an older edition does not find it defined.
    fn translator(&self) -> Result<Option<Jinja>> {
        let is_helper = self.reader.ask(Question::HasHelper(Name::new("t")))?.is_true();
        let reader = self.reader.clone();
        let translate = move |key: &str, named: Kwargs| {
            let phrase = query::translate(&reader, key, &keywords(&named)?).map_err(raise)?;
            Ok::<_, minijinja::Error>(to_jinja(&reader, phrase))
        };
        Ok((!is_helper && query::knows_languages(&self.reader)?).then(|| Jinja::from_function(translate)))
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
        let mut found = found_to_jinja(&self.reader, self.variable(name));
        if found.is_none() && name == "t" {
            found = self.translator().unwrap_or_else(|fault| Some(raise(fault).into()));
        }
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
    /// Later ones of `own` win.
    pub fn new(caller: &State, own: impl Iterator<Item = (String, Jinja)>) -> Self {
        let names = caller.known_variables().into_iter().filter(|name| !FUNCTIONS.contains(&&**name));
        let locals = names.filter_map(|name| Some((name.to_string(), caller.lookup(&name)?)));
        Self { own: locals.chain(own).collect(), caller: caller.lookup(SELF).unwrap_or_default() }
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
