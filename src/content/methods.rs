//! Every method of every object, defined once.

use std::borrow::Cow;
use std::sync::Arc;

use super::list::Step;
use super::{Object, PostList, Site, Value};
use crate::diagnostic::{Diagnostic, Result, did_you_mean};

/// Each method as it is called.
pub const METHODS: [(&str, &str); 19] = [
    ("load", "site.load(path)"),
    ("files", "site.files(pattern)"),
    ("url_for", "site.url_for(target)"),
    ("produces", "site.produces(output_path)"),
    ("group_url", "site.group_url(key, name)"),
    ("get", "category.get(path)"),
    ("len", "posts.len()"),
    ("is_empty", "posts.is_empty()"),
    ("take", "posts.take(count)"),
    ("drop", "posts.drop(count)"),
    ("reverse", "posts.reverse()"),
    ("dated", "posts.dated()"),
    ("undated", "posts.undated()"),
    ("where", "posts.where(key, value)"),
    ("sort_by", "posts.sort_by(key)"),
    ("group_by", "posts.group_by(key)"),
    ("paginate", "posts.paginate(#{ page_size: 10, revert_nos: true })"),
    ("resize", "file.resize(#{ width: 320 })"),
    ("strftime", "date.strftime(format)"),
];

impl Site {
    /// The one way to a method, for Rhai and Jinja alike.
    pub fn call(&self, value: &Value, name: &str, arguments: &[Value]) -> Result<Value> {
        use Value::{Date, Map, Object as Of, Text};
        let found = match (value, name, arguments) {
            (Of(Object::Site), "load", [Text(path)]) => Some(self.load_data(path)?),
            (Of(Object::Site), "files", [Text(pattern)]) => Some(self.files(pattern)?),
            (Of(Object::Site), "url_for", [target]) => Some(self.url_for(target)?.into()),
            (Of(Object::Site), "produces", [Text(path)]) => {
                Some(self.output(path.trim_start_matches('/')).is_some().into())
            }
            (Of(Object::Site), "group_url", [Text(key), name]) => {
                self.key_text(name).map(|name| self.group_url(key, &name))
            }
            (Of(Object::Category(id)), "get", [path]) => path.to_text().map(|path| self.lookup(*id, &path).into()),
            (Of(Object::Posts(list)), ..) => self.call_on_list(list, name, arguments)?,
            (Of(Object::File(file)), "resize", [Map(options)]) => Some(file.resize(options)?.into()),
            (Date(date), "strftime", [Text(format)]) => Some(date.strftime(format)?.into()),
            _ => None,
        };
        found.ok_or_else(|| {
            let given: Vec<_> = arguments.iter().map(Value::kind).collect();
            let usage =
                METHODS.iter().find(|(known, _)| *known == name).map(|(_, usage)| format!("it is called as {usage}"));
            Diagnostic::new(format!("{} has no method {name}({})", value.kind(), given.join(", ")))
                .maybe_help(usage.or_else(|| did_you_mean(name, METHODS.map(|(name, _)| name))))
        })
    }

    fn call_on_list(&self, list: &Arc<PostList>, name: &str, arguments: &[Value]) -> Result<Option<Value>> {
        let count = |number: &i64| usize::try_from(*number).unwrap_or(0);
        let step = match (name, arguments) {
            ("len" | "is_empty", []) => return self.field(&list.clone().into(), name),
            ("group_by", [Value::Text(key)]) => return self.group_by(list, key).map(Some),
            ("paginate", [] | [Value::Int(_) | Value::Map(_)]) => {
                return self.paginate_with(list, arguments.first()).map(Some);
            }
            ("take", [Value::Int(number)]) => Step::Take(count(number)),
            ("drop", [Value::Int(number)]) => Step::Drop(count(number)),
            ("reverse", []) => Step::Reverse,
            ("dated", []) => Step::Dated(true),
            ("undated", []) => Step::Dated(false),
            ("sort_by", [Value::Text(key)]) => Step::SortBy(key.to_string()),
            ("where", [Value::Text(key), wanted]) => match self.key_text(wanted) {
                None if !wanted.is_none() => return Ok(None),
                text => Step::Where(key.to_string(), text.map(Cow::into_owned)),
            },
            _ => return Ok(None),
        };
        Ok(Some(list.derive(self, step)?.into()))
    }

    fn paginate_with(&self, list: &Arc<PostList>, options: Option<&Value>) -> Result<Value> {
        let (mut size, mut revert_nos) = (if let Some(Value::Int(size)) = options { *size } else { 10 }, true);
        for (key, value) in options.and_then(Value::as_map).into_iter().flat_map(|options| options.iter()) {
            match (&**key, value) {
                ("page_size", Value::Int(given)) => size = *given,
                ("revert_nos", Value::Bool(given)) => revert_nos = *given,
                _ => {
                    let fault = Diagnostic::new(format!("paginate cannot take {} as `{key}`", value.kind()));
                    return Err(fault.help("its options are `page_size`, a number, and `revert_nos`, true or false"));
                }
            }
        }
        let too_small =
            || Diagnostic::new(format!("a page cannot hold {size} posts")).help("give a page size of 1 or more");
        Ok(self.paginate(
            list.clone(),
            usize::try_from(size).ok().filter(|&size| size > 0).ok_or_else(too_small)?,
            revert_nos,
        ))
    }

    /// A value as text to match, group or print by; an object gives the name that identifies it.
    pub fn key_text<'a>(&'a self, value: &'a Value) -> Option<Cow<'a, str>> {
        match value {
            Value::Object(Object::Post(post)) => Some(Cow::Borrowed(&self.post(post.id).data_id)),
            Value::Object(Object::Category(id)) => Some(Cow::Borrowed(&self.tree.category(*id).data_id)),
            Value::Object(Object::Group(group)) => Some(Cow::Borrowed(&group.label.name)),
            Value::Object(Object::File(file)) => Some(Cow::Borrowed(&file.path)),
            _ => value.to_text(),
        }
    }
}
