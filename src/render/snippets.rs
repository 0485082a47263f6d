//! The `snippet` functions and the `markdown` filter: what renders a body from inside a template.

use std::ops::Range;
use std::sync::Arc;

use indexmap::IndexSet;
use minijinja::value::Kwargs;
use minijinja::{State, Value as Jinja};

use super::body::{render_markdown, render_text};
use super::segments;
use super::text::Text;
use crate::content::Overview;
use crate::diagnostic::{Diagnostic, Origin, Result, count_lines};
use crate::digest::Name;
use crate::formats::{Data, DataMap, Document};
use crate::markup::as_own_blocks;
use crate::query::{self, BodySource, Map, Names, Reader, SNIPPETS_DIR, Value, question};
use crate::source::{SourcePath, below_source, extension, join, parent};
use crate::templates::{Adding, Context, SnippetScope, keywords, text_of_input, to_jinja, with_context};

/// A snippet, rendered with the variables of its caller.
pub fn add_snippet(row: Adding) {
    let slot = row.slot();
    row.add(move |caller: &State, name: &str, named: Kwargs| {
        let arguments = keywords(&named)?;
        with_context(&slot, |context| render(context, &Caller::of(context, caller), name, arguments))
            .map(Jinja::from_safe_string)
    });
}

/// The part of a snippet that comes before the text that it goes around.
pub fn add_snippet_start(row: Adding) {
    let slot = row.slot();
    row.add(move |caller: &State, name: &str, named: Kwargs| {
        let arguments = keywords(&named)?;
        with_context(&slot, |context| snippet_start(context, &Caller::of(context, caller), name, arguments))
            .map(Jinja::from_safe_string)
    });
}

/// The rest of the snippet that was started last.
pub fn add_snippet_end(row: Adding) {
    let slot = row.slot();
    row.add(move || with_context(&slot, Context::end_snippet).map(Jinja::from_safe_string));
}

/// A snippet's header.
pub fn add_snippet_meta(row: Adding) {
    let slot = row.slot();
    row.add(move |caller: &State, name: &str, named: Kwargs| {
        let arguments = keywords(&named)?;
        with_context(&slot, |context| snippet_meta(context, &Caller::of(context, caller), name, &arguments))
    });
}

/// Markdown as HTML.
pub fn add_markdown(row: Adding) {
    let slot = row.slot();
    row.add(move |value: &Jinja| {
        if let Some(blocks) = value.as_str().and_then(as_own_blocks) {
            return Ok(Jinja::from_safe_string(blocks));
        }
        let text = text_of_input(value)?;
        with_context(&slot, |context| render_markdown(context, &text)).map(Jinja::from_safe_string)
    });
}

/// Who calls a snippet.
pub struct Caller<'a> {
    /// Under `_src`, or empty.
    path: &'a str,
    variables: Arc<SnippetScope>,
    is_component: bool,
}

impl<'a> Caller<'a> {
    fn of(context: &Context, template: &'a State) -> Self {
        let variables = SnippetScope::of(context.reader(), template).into();
        Self { path: below_source(template.name()).unwrap_or(""), variables, is_component: false }
    }

    /// The text at `path`, with the variables of its page. A component without a title does not get that of the page.
    pub fn of_component(path: &'a str, page: Jinja) -> Self {
        Self {
            path,
            variables: SnippetScope::over(page, [("title".to_owned(), Jinja::from(()))]).into(),
            is_component: true,
        }
    }

    fn scope(&self) -> Jinja {
        Jinja::from_dyn_object(self.variables.clone())
    }
}

/// A snippet as it stands at this time, with its segment chosen.
struct Snippet {
    text: Arc<str>,
    range: Range<usize>,
    meta: DataMap,
}

/// The keys of `over` win, and lists add up.
fn merge(under: &mut DataMap, over: &DataMap) {
    for (key, value) in over {
        let merged = match (under.get(key), value) {
            (Some(Data::List(old)), Data::List(new)) => old.iter().chain(new.iter()).cloned().collect(),
            _ => value.clone(),
        };
        under.insert(key.clone(), merged);
    }
}

/// The names that a snippet may have, from the most exact for a language.
fn variants(name: &str, language: Option<&str>) -> IndexSet<String> {
    let mut names = IndexSet::new();
    if let Some(language) = language {
        for code in [language, language.split(['-', '_']).next().unwrap_or(language)] {
            let spellings = [code.to_owned(), code.to_lowercase()].map(|code| [code.clone(), code.replace('-', "_")]);
            names.extend(
                spellings.iter().flatten().flat_map(|code| [format!("{name}_{code}"), format!("{name}.{code}")]),
            );
        }
    }
    names.insert(name.to_owned());
    names
}

/// `caller` is a path under `_src`, or empty.
fn find(reader: &Reader, caller: &str, typed: &str, language: Option<&str>) -> Result<SourcePath> {
    let is_relative = typed.starts_with("./") || typed.starts_with("../");
    let folder = caller.strip_prefix(SNIPPETS_DIR).filter(|_| is_relative).map_or("", parent);
    let name = join(folder, typed).ok_or_else(|| {
        Diagnostic::new(format!("the snippet `{typed}` leads outside _src/snippets")).help("move it into that folder")
    })?;
    find_variant(reader, &name, language)?.ok_or_else(|| {
        Diagnostic::new(format!("there is no snippet `{name}`"))
            .maybe_help(query::near_name(reader, Names::Snippets, &name))
            .help(format!("create _src/{SNIPPETS_DIR}{name}.md"))
    })
}

/// Whether there is a snippet of this name for the caller's language.
pub fn exists(reader: &Reader, caller: &Caller, name: &str) -> Result<bool> {
    Ok(find_variant(reader, name, language(reader, caller, &Map::default())?.as_deref())?.is_some())
}

fn find_variant(reader: &Reader, name: &str, language: Option<&str>) -> Result<Option<SourcePath>> {
    for variant in variants(name, language) {
        let files = reader.ask(question::Snippet(Name::new(&variant)))?;
        let mut paths = files.iter();
        match (paths.next(), paths.next()) {
            (Some(a), Some(b)) => {
                let message = format!("the snippet `{name}` could be {} or {}", a.shown(), b.shown());
                return Err(Diagnostic::new(message).help("rename one of them"));
            }
            (Some(only), None) => return Ok(Some(only.clone())),
            (None, _) => {}
        }
    }
    Ok(None)
}

fn load(context: &Context, path: &SourcePath, language: Option<&str>) -> Result<Snippet> {
    let reader = context.reader();
    let file = path.shown();
    let text = query::read_text(reader, path)?;
    let origin = Origin { file: &file, text: &text };
    let document = Document::parse(origin)?;
    let mut own = Arc::unwrap_or_clone(document.meta);
    let (mut range, segments) = segments::split(&text, document.body_start);
    // Every condition is read, so that a slip shows now and not on the day that it counts.
    let conditions = segments.iter().map(|segment| segment.condition(reader, origin)).collect::<Result<Vec<_>>>()?;
    for (segment, condition) in segments.iter().zip(conditions).rev() {
        if condition.holds(reader)? {
            // Blank lines in place of what precedes it keep its header's line numbers.
            let above = count_lines(&text[..segment.range.start]);
            let padded = "\n".repeat(above) + &text[segment.range.clone()];
            let header = Document::parse(Origin { file: &file, text: &padded })?;
            range = segment.range.start + header.body_start.saturating_sub(above)..segment.range.end;
            own.extend(Arc::unwrap_or_clone(header.meta));
            break;
        }
    }
    let mut meta = DataMap::default();
    for name in own.shift_remove("_include").unwrap_or_default().items().iter().filter_map(Data::to_text) {
        let included = load_included(context, path, &name, language);
        merge(&mut meta, &included.map_err(|fault| fault.reached_from(origin.key("_include")))?.meta);
    }
    merge(&mut meta, &own);
    Ok(Snippet { text, range, meta })
}

fn load_included(context: &Context, includer: &SourcePath, name: &str, language: Option<&str>) -> Result<Snippet> {
    let mut path = find(context.reader(), includer, name, language)?;
    // A language variant that names its own base means the base.
    if path == *includer {
        path = find(context.reader(), includer, name, None)?;
    }
    context.inside_snippet(&path, || load(context, &path, language))
}

/// The argument, else what the caller sees as `lang`, else the page's, else the site's.
fn language(reader: &Reader, caller: &Caller, arguments: &Map) -> Result<Option<String>> {
    let text = |value: &Value| value.as_str().map(str::to_owned);
    let mut language = arguments
        .get("lang")
        .and_then(text)
        .or_else(|| caller.scope().get_attr("lang").ok()?.as_str().map(str::to_owned));
    if let (None, Some(page)) = (&language, reader.page()) {
        language = query::field(reader, page, "lang")?.as_ref().and_then(text);
    }
    if language.is_none() {
        language = query::config_value(reader, "lang")?.as_ref().and_then(text);
    }
    Ok(language)
}

fn snippet_meta(context: &Context, caller: &Caller, name: &str, arguments: &Map) -> Result<Jinja> {
    let reader = context.reader();
    let language = language(reader, caller, arguments)?;
    let path = find(reader, caller.path, name, language.as_deref())?;
    Ok(to_jinja(reader, Value::from(&load(context, &path, language.as_deref())?.meta)))
}

/// A snippet as HTML. It sees its arguments, over the keys of its header, over the variables of its caller.
pub fn render(context: &Context, caller: &Caller, name: &str, arguments: Map) -> Result<String> {
    let reader = context.reader();
    let language = language(reader, caller, &arguments)?;
    let path = find(reader, caller.path, name, language.as_deref())?;
    context.inside_snippet(&path, || {
        let Snippet { text, range, meta } = load(context, &path, language.as_deref())?;
        let content_type = match meta.get("content_type").and_then(Data::as_str) {
            Some(given) => given.to_lowercase(),
            None => extension(&path).into_owned(),
        };
        let is_template = meta.get("template").and_then(Data::to_flag) != Some(false);
        let from_header = meta.iter().map(|(key, data)| (key.clone(), Value::from(data)));
        let own = from_header.chain(arguments).map(|(key, value)| (key.to_string(), to_jinja(reader, value)));
        let scope = Jinja::from_object(SnippetScope::over(caller.scope(), own));
        let source = BodySource {
            path: path.clone(),
            text: text[..range.end].to_owned(),
            start: range.start,
            content_type: content_type.into(),
            is_template,
            markdown: reader.ask(question::Markdown)?,
            summary: Overview::default(),
        };
        let mut text = Text::in_file(source.into(), None);
        text.is_component = caller.is_component;
        Ok(render_text(context, text, scope)?.0.html.trim_end().to_owned())
    })
}

/// Gives only what precedes `inner`, so that the text in between stays a part of its body, with its notes and maths.
fn snippet_start(context: &Context, caller: &Caller, name: &str, mut arguments: Map) -> Result<String> {
    const INNER: &str = "<!--\u{fdd0}-->";
    arguments.insert("inner".into(), Value::Html(INNER.into()));
    let html = render(context, caller, name, arguments)?;
    let (start, ending) = html.split_once(INNER).unwrap_or((&html, ""));
    if ending.contains(INNER) {
        return Err(Diagnostic::new(format!("the snippet `{name}` prints `inner` more than once")).help("keep one"));
    }
    context.start_snippet(name, ending);
    Ok(start.to_owned())
}
