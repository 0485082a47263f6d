//! The value of an expression, on the site as it is now.

use minijinja::Value as Jinja;

use super::addresses::outputs_meant_by;
use crate::build::{Builder, Options, Planned};
use crate::content::{CategoryId, LanguageId};
use crate::diagnostic::{Diagnostic, Faults, Result};
use crate::query::{self, Reader, Subject, Value};
use crate::templates::{self, PageScope};

/// What messages call the expression.
const NAME: &str = "expression";

/// Reads the site anew for each expression, so a prompt sees every edit and keeps no build waiting.
pub struct Evaluator {
    pub builder: Builder,
    pub options: Options,
    /// A data id, an output's path or a URL.
    pub page: Option<String>,
    pub is_jinja: bool,
}

/// What an expression gave.
pub struct Shown {
    pub text: String,
    pub warnings: Vec<Diagnostic>,
}

/// The reader and the variables that a page's template has.
fn page_named(Planned { renderer, plan, .. }: &Planned, typed: Option<&str>) -> Result<(Reader, PageScope)> {
    let alone = |reader: Reader, item| (reader.clone(), PageScope::new(&reader, item, None, None));
    let reader = renderer.reader();
    let Some(typed) = typed else { return Ok(alone(reader, Value::None)) };
    let root = CategoryId::root(LanguageId::DEFAULT);
    let item = query::lookup(&reader, root, typed)?.filter(|_| !typed.starts_with('/'));
    let own_url = item.as_ref().map(|item| query::url(&reader, item)).transpose()?.flatten();
    let outputs = outputs_meant_by(&renderer.site.content.config.url, own_url.as_deref().unwrap_or(typed));
    if let Some(job) = outputs.iter().find_map(|path| plan.job_at(path)) {
        let reader = renderer.reader_for(job);
        let scope = PageScope::new(&reader, job.item().clone(), Some(job.route.vars.clone()), Some(job.path().clone()));
        return Ok((reader, scope));
    }
    let item = query::require(&reader, root, typed).map_err(|fault| fault.note("--page takes a data id or a URL"))?;
    Ok(alone(reader.about(Subject { page: Some(item.clone()), ..Subject::no_page(LanguageId::DEFAULT) }), item))
}

impl Evaluator {
    /// Runs `then` with the value of some code.
    fn with_value<T: Send>(&self, code: &str, then: impl Fn(&Reader, Value) -> Result<T> + Sync) -> Result<T, Faults> {
        self.builder.evaluate(&self.options, |planned| {
            let (reader, scope) = page_named(planned, self.page.as_deref())?;
            let context = planned.renderer.context(&reader);
            let value = match self.is_jinja {
                true => templates::evaluate(&context, NAME, code, Jinja::from_object(scope))?,
                false => context.scripts().evaluate(&reader, NAME, code)?,
            };
            then(&reader, value)
        })
    }

    /// Text is shown as it is, and all else as `pprint` shows it.
    pub fn show(&self, code: &str) -> Result<Shown, Faults> {
        self.with_value(code, |reader, value| {
            // In Rhai a key that a post lacks is no error.
            let last_name = code.trim().rsplit_once('.').map(|(_, name)| name).filter(|_| value.is_none());
            if let Some((name, near)) =
                last_name.and_then(|it| Some((it, query::near_field(reader, it, [].into_iter())?)))
            {
                reader.warn(Diagnostic::new(format!("there is no field or key `{name}`")).help(near));
            }
            let text = value.as_str().map_or_else(|| query::describe(reader, &value), str::to_owned);
            let (text, _, effects) = reader.finish(Ok(text))?;
            Ok(Shown { text, warnings: effects.warnings })
        })
    }

    /// What can follow the dot after some code.
    pub(super) fn members(&self, code: &str) -> Vec<String> {
        self.with_value(code, |reader, value| Ok(query::members_of(reader, &value))).unwrap_or_default()
    }

    /// What an expression can start with.
    pub(super) fn names(&self) -> Vec<String> {
        let found = self.builder.evaluate(&self.options, |planned| {
            let (reader, _) = page_named(planned, self.page.as_deref())?;
            let scripts = planned.renderer.scripts(reader.language());
            let mut names: Vec<_> = scripts.helper_names().map(str::to_owned).collect();
            if self.is_jinja {
                names.extend(templates::library_names().into_iter().map(str::to_owned));
                let fields = reader.page().map(|page| query::names_of(&reader, page)).unwrap_or_default();
                names.extend(fields.iter().map(|name| name.to_string()));
            } else {
                names.append(&mut scripts.function_names(&reader));
            }
            Ok(names)
        });
        let own = ["site"].into_iter().chain(self.page.as_ref().map(|_| "page")).map(str::to_owned);
        own.chain(found.unwrap_or_default()).filter(|name| !name.contains('$')).collect()
    }
}
