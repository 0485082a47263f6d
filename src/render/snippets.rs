//! `snippet` and `snippet_meta`.

use std::ops::Range;
use std::sync::Arc;

use minijinja::{State, Value as Jinja};

use super::body::Body;
use super::bridge::to_jinja;
use super::scope::SnippetScope;
use super::{Renderer, nesting, segments};
use crate::content::{Document, Map, Value};
use crate::diagnostic::{Diagnostic, Origin, Result, count_lines, did_you_mean};
use crate::digest::{Digest, Name};
use crate::ledger::{self, Topic};
use crate::routes::current_page;
use crate::source::{SourcePath, below_source, extension, join, parent};

const FOLDER: &str = "snippets/";

/// A snippet as it stands at this time, with its segment chosen.
struct Snippet {
    text: String,
    range: Range<usize>,
    meta: Map,
}

/// The keys of `over` win, and lists add up.
fn merge(under: &mut Map, over: &Map) {
    for (key, value) in over {
        let merged = match (under.get(key), value) {
            (Some(Value::List(old)), Value::List(new)) => old.iter().chain(new.iter()).cloned().collect(),
            _ => value.clone(),
        };
        under.insert(key.clone(), merged);
    }
}

impl Renderer {
    /// The files that a name without its extension could mean.
    fn snippet_files(&self, name: &str) -> Vec<&SourcePath> {
        let sought = [FOLDER, name].concat();
        let fits = |path: &&SourcePath| {
            path[sought.len()..]
                .strip_prefix('.')
                .map_or(path.len() == sought.len(), |ending| !ending.contains(['.', '/']))
        };
        self.site.source.under(&sought).iter().map(|file| &file.path).filter(fits).collect()
    }

    pub(super) fn snippet_answer(&self, name: &str) -> Digest {
        Digest::ABSENT.with_all(self.snippet_files(name).iter().map(|path| path.digest()))
    }

    /// `caller` is a path under `_src`, or empty.
    fn find_snippet(&self, caller: &str, typed: &str, language: Option<&str>) -> Result<SourcePath> {
        let folder = caller
            .strip_prefix(FOLDER)
            .filter(|_| typed.starts_with("./") || typed.starts_with("../"))
            .map_or("", parent);
        let name = join(folder, typed).ok_or_else(|| {
            Diagnostic::new(format!("the snippet `{typed}` leads outside _src/snippets"))
                .help("move it into that folder")
        })?;
        let languages =
            language.into_iter().flat_map(|language| [language, language.split(['-', '_']).next().unwrap_or(language)]);
        for variant in languages.map(|language| format!("{name}_{language}")).chain([name.clone()]) {
            ledger::record(Topic::Snippet, &Name::new(&variant), "", self.snippet_answer(&variant));
            match self.snippet_files(&variant)[..] {
                [] => {}
                [file] => return Ok(file.clone()),
                [a, b, ..] => {
                    return Err(Diagnostic::new(format!(
                        "the snippet `{typed}` could be {} or {}",
                        a.shown(),
                        b.shown()
                    ))
                    .help("rename one of them"));
                }
            }
        }
        let all = self
            .site
            .source
            .under(FOLDER)
            .iter()
            .map(|file| file.path[FOLDER.len()..].rsplit_once('.').map_or("", |(name, _)| name));
        Err(Diagnostic::new(format!("there is no snippet `{name}`"))
            .maybe_help(did_you_mean(&name, all))
            .help(format!("create _src/{FOLDER}{name}.md")))
    }

    fn load_snippet(&self, path: &SourcePath, language: Option<&str>) -> Result<Snippet> {
        let (file, text) = (path.shown(), self.site.read_text(path)?);
        let origin = Origin { file: &file, text: &text };
        let document = Document::parse(origin)?;
        let (mut own, (mut range, segments)) =
            (Arc::unwrap_or_clone(document.meta), segments::split(&text, document.body_start));
        // Every condition is read, so that a slip shows now and not on the day that it counts.
        ledger::untracked(|| segments.iter().try_for_each(|segment| segment.holds(&self.site, origin).map(drop)))?;
        if let Some(segment) = segments.iter().rev().find(|segment| segment.holds(&self.site, origin).unwrap_or(false))
        {
            // Blank lines in place of what precedes it keep its header's line numbers.
            let above = count_lines(&text[..segment.range.start]);
            let header =
                Document::parse(Origin { file: &file, text: &("\n".repeat(above) + &text[segment.range.clone()]) })?;
            range = segment.range.start + header.body_start.saturating_sub(above)..segment.range.end;
            own.extend(Arc::unwrap_or_clone(header.meta));
        }
        let mut meta = Map::default();
        for name in own.shift_remove("_include").unwrap_or_default().items().iter().filter_map(Value::to_text) {
            let included = self
                .find_snippet(path, &name, language)
                // A language variant that names its own base means the base.
                .and_then(|other| if other == *path { self.find_snippet(path, &name, None) } else { Ok(other) })
                .and_then(|other| nesting::inside(&other, || self.load_snippet(&other, language)));
            merge(&mut meta, &included.map_err(|fault| fault.reached_from(origin.key("_include")))?.meta);
        }
        merge(&mut meta, &own);
        Ok(Snippet { text, range, meta })
    }

    /// The argument, else what the caller sees as `lang`, else the site's.
    fn language(&self, caller: &State, arguments: &Map) -> Result<Option<String>> {
        let text = |value: &Value| value.as_str().map(str::to_owned);
        if let Some(language) =
            arguments.get("lang").and_then(text).or_else(|| caller.lookup("lang")?.as_str().map(str::to_owned))
        {
            return Ok(Some(language));
        }
        let own = current_page().map(|page| self.site.field(&page, "lang")).transpose()?.flatten();
        own.as_ref().and_then(text).map_or_else(|| Ok(text(&self.site.setting("lang")?)), |language| Ok(Some(language)))
    }

    pub(super) fn snippet_meta(&self, caller: &State, name: &str, arguments: &Map) -> Result<Map> {
        let language = self.language(caller, arguments)?;
        let path = self.find_snippet(below_source(caller.name()).unwrap_or(""), name, language.as_deref())?;
        Ok(self.load_snippet(&path, language.as_deref())?.meta)
    }

    pub(super) fn snippet(&self, caller: &State, name: &str, arguments: Map) -> Result<String> {
        let language = self.language(caller, &arguments)?;
        let path = self.find_snippet(below_source(caller.name()).unwrap_or(""), name, language.as_deref())?;
        nesting::inside(&path, || {
            let Snippet { text, range, meta } = self.load_snippet(&path, language.as_deref())?;
            let content_type = meta
                .get("content_type")
                .and_then(Value::as_str)
                .map_or_else(|| extension(&path).into_owned(), str::to_lowercase);
            let is_template = meta.get("template").and_then(Value::to_flag) != Some(false);
            let own =
                meta.into_iter().chain(arguments).map(|(key, value)| (key.to_string(), to_jinja(&self.site, value)));
            let scope = is_template.then(|| Jinja::from_object(SnippetScope::new(caller, own)));
            let html = self.render_body(&Body {
                origin: Origin { file: &path.shown(), text: &text },
                range,
                content_type: &content_type,
                scope,
                post: None,
            })?;
            Ok(html.trim_end().to_owned())
        })
    }
}
