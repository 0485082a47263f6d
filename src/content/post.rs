//! One post: its file name and header made sense of.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::config::Config;
use super::head::Head;
use super::ids::{CategoryId, LanguageId, PostId};
use super::markdown_settings;
use super::output_path::OutputPath;
use super::slug::shortened;
use super::typed_header::{TypedHeader, place_of};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::{Digest, Name};
use crate::formats::{Data, DataMap, Date};
use crate::locale::{Collation, LanguageCode};
use crate::markup::{DRAWING, Dialect, MarkdownOptions, Syntax, line_without_comments};
use crate::source::{Source, SourcePath, file_name, nfc, stem};

pub use crate::source::DATA_DIR;
/// The stem of the file that describes its folder.
pub const INTRODUCTION: &str = "_index";

/// One post, as its file's name, its header and its folders' defaults describe it. It does not hold its body.
pub struct Post {
    pub path: SourcePath,
    pub data_id: Name,
    pub language: LanguageId,
    pub category: CategoryId,
    pub title: Arc<str>,
    /// The same, if a heading gives it.
    pub(super) title_in_body: Option<Arc<str>>,
    pub(super) tags_in_body: Box<[Arc<str>]>,
    pub date: Option<Date>,
    pub updated_date: Option<Date>,
    pub content_type: Arc<str>,
    pub visibility: Visibility,
    /// Whether the body may use Jinja.
    pub is_template: bool,
    /// The header, over the defaults of its folders.
    pub meta: Arc<DataMap>,
    /// How many keys at its start are from the header.
    pub(super) own_keys: usize,
    /// Every build looks for these two in every post, so they are kept at hand.
    pub permalink: Option<Arc<str>>,
    pub aliases: Data,
    pub body_start: usize,
    pub body_digest: Digest,
    pub may_link_to_a_post: bool,
    /// Whether it is HTML with a `<head>` of its own, which no layout can hold.
    pub is_whole_document: bool,
    /// Whether its file's name gives its language.
    pub(super) has_suffix: bool,
    /// The folder that is this post.
    pub folder: Option<String>,
    /// Whether it is an `_index.md`, which has no page of its own and is in no list.
    pub is_introduction: bool,
    pub markdown: MarkdownOptions,
    pub summary: Overview,
}

/// Of a post that is in the build. By default it is public.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Visibility {
    /// It is a draft or has expired, and drafts were asked for.
    pub is_draft: bool,
    /// It is not due, and future posts were asked for.
    pub is_early: bool,
    pub is_unlisted: bool,
}

/// What the header says to sum a body up.
#[derive(Clone, Default, Hash, Serialize, Deserialize)]
pub struct Overview {
    /// A summary that comes before `<!-- more -->`.
    pub given: Option<Arc<str>>,
    /// It comes after that.
    pub description: Option<Arc<str>>,
}

/// What a file's place in `data/` says of a post.
pub struct Location<'a> {
    pub path: &'a SourcePath,
    /// The file's stem without its language, or the name of the folder that is the post.
    pub name: &'a str,
    pub language: Option<LanguageId>,
    /// The category's data id.
    pub category_path: &'a str,
    pub folder: Option<&'a str>,
    pub content_type: Arc<str>,
}

/// Parts `2012-12-25-hello` into its date and its slug. A bare date is both.
pub fn split_date(name: &str) -> (Option<&str>, &str) {
    let mut parts = name.splitn(4, '-');
    let mut length = 0;
    for widths in [4..=4, 1..=2, 1..=2] {
        match parts.next() {
            Some(part) if widths.contains(&part.len()) && part.bytes().all(|byte| byte.is_ascii_digit()) => {
                length += part.len() + 1
            }
            _ => return (None, name),
        }
    }
    (Some(&name[..length - 1]), parts.next().filter(|slug| !slug.is_empty()).unwrap_or(name))
}

/// The site's options with the header's over them. A fault comes with its key.
fn markdown_options(meta: &DataMap, config: &Config) -> Result<MarkdownOptions, (&'static str, Diagnostic)> {
    let mut options = config.markdown.options;
    let mut faults = Vec::new();
    if let Some(math) = meta.get("math").filter(|math| !math.is_none()) {
        faults.extend(options.set("math", math).err().map(|fault| ("math", fault)));
    }
    faults.extend(markdown_settings::apply(&mut options, meta).into_iter().map(|(_, fault)| ("markdown", fault)));
    faults.into_iter().next().map_or(Ok(options), Err)
}

fn has_percent_signs(keys: &DataMap) -> bool {
    fn has_any(value: &Data) -> bool {
        match value {
            Data::Text(typed) => typed.contains("%%"),
            Data::List(items) => items.iter().any(has_any),
            Data::Map(keys) => has_percent_signs(keys),
            _ => false,
        }
    }
    keys.values().any(has_any)
}

fn take_comments_out(value: &mut Data) {
    match value {
        Data::Text(typed) if typed.contains("%%") => *value = line_without_comments(typed).into(),
        Data::List(items) => Arc::make_mut(items).iter_mut().for_each(take_comments_out),
        Data::Map(keys) => Arc::make_mut(keys).values_mut().for_each(take_comments_out),
        _ => {}
    }
}

/// For a property that is shown as plain text: each `[[Name|label]]` in it becomes what it reads as.
fn without_brackets(value: &Data) -> Data {
    let shown = |part: &str| match part.split_once("]]") {
        Some((inside, rest)) => [inside.rsplit('|').next().unwrap_or(inside), rest].concat(),
        None => ["[[", part].concat(),
    };
    match value {
        Data::Text(typed) => {
            let mut parts = typed.split("[[");
            (parts.next().unwrap_or("").to_owned() + &*parts.map(shown).collect::<String>()).into()
        }
        Data::List(items) => items.iter().map(without_brackets).collect(),
        other => other.clone(),
    }
}

/// Which of the site's languages a post belongs to: by its file's name, else by `lang`.
pub(super) fn language_of(meta: &DataMap, by_name: Option<LanguageId>, config: &Config) -> LanguageId {
    let by_key = || {
        let code = LanguageCode::parse(&meta.get("lang")?.to_text()?).ok()?;
        Some(code.with_wider().iter().find_map(|wider| config.languages.coded(wider))?.id)
    };
    match by_name {
        None if config.languages.are_several() => by_key().unwrap_or(LanguageId::DEFAULT),
        by_name => by_name.unwrap_or(LanguageId::DEFAULT),
    }
}

/// The same, and leaves `lang` well spelled.
fn choose_language(meta: &mut Arc<DataMap>, at: &Location, config: &Config) -> Result<LanguageId> {
    let Some(typed) = meta.get("lang").and_then(Data::to_text).filter(|typed| !typed.is_empty()) else {
        return Ok(at.language.unwrap_or(LanguageId::DEFAULT));
    };
    let mut code = LanguageCode::parse(&typed)?;
    let language = language_of(meta, at.language, config);
    let own = &config.languages.get(language)?.code;
    // A translation may have the key from its original, or from its folder's defaults.
    if at.language.is_some() && own.base() != code.base() {
        code = own.clone();
    }
    if *typed != *code {
        Arc::make_mut(meta).insert("lang".into(), (*code).into());
    }
    Ok(language)
}

fn with_defaults(own: &Arc<DataMap>, defaults: &DataMap) -> Arc<DataMap> {
    let mut meta = own.clone();
    for (key, value) in defaults.iter().filter(|(key, _)| !own.contains_key(*key)) {
        Arc::make_mut(&mut meta).insert(key.clone(), value.clone());
    }
    meta
}

fn date_of(header: &TypedHeader, in_name: Option<&str>, config: &Config) -> Result<Option<Date>> {
    match (header.date("date", &config.zone)?, in_name) {
        (None, Some(typed)) => Date::parse(typed, &config.zone)
            .map(Some)
            .map_err(|fault| fault.in_file(header.path.shown()).note("the date is in the file's name")),
        (date, _) => Ok(date),
    }
}

fn overview_of(header: &TypedHeader) -> Result<Overview> {
    // Some themes take it for a switch.
    let is_switch = matches!(header.given("summary"), Some(Data::Bool(_)));
    Ok(Overview {
        given: if is_switch { None } else { header.text("summary")? },
        description: header.given("description").and_then(Data::as_str).map(Arc::from),
    })
}

fn permalink_of(header: &TypedHeader, is_in_vault: bool) -> Result<Option<Arc<str>>> {
    let link = header.text("permalink")?;
    if matches!(link.as_deref(), Some("true" | "false")) {
        let fault = Diagnostic::new("`permalink` is a path, not a switch");
        return Err(header.blame("permalink", fault.help("remove it; `draft: true` keeps a post from having a page")));
    }
    let link = link.filter(|_| header.given("permalink").and_then(Data::as_str).is_some());
    // Elsewhere it matters only once a route takes the post.
    if let Some(link) = link.as_ref().filter(|_| is_in_vault) {
        OutputPath::from_link(link).map_err(|fault| header.blame("permalink", fault))?;
    }
    Ok(link)
}

/// Docusaurus has a path there: from the top if it starts with a slash, else from the post's folder.
fn path_in_slug(slug: &str, at: &Location) -> Option<Arc<str>> {
    let path = if slug.starts_with('/') { slug.to_owned() } else { format!("/{}/{slug}", at.category_path) };
    (slug.contains('/') && OutputPath::from_link(&path).is_ok()).then(|| path.into())
}

fn content_type_of(header: &TypedHeader, is_in_vault: bool, config: &Config) -> Result<Option<Arc<str>>> {
    if is_in_vault && header.keys.contains_key("excalidraw-plugin") {
        return Ok(Some(DRAWING.into()));
    }
    let name = header.text("content_type")?.map(|name| name.to_lowercase());
    // In a vault it may say what a note is about.
    Ok(name.filter(|name| !is_in_vault || name == "raw" || config.content_type(name).is_some()).map(Arc::from))
}

/// Older notes have them under `alias`, or on one line with commas.
fn aliases_of(meta: &DataMap, is_in_vault: bool) -> Data {
    let given =
        meta.get("aliases").filter(|given| !given.is_none()).or_else(|| meta.get("alias").filter(|_| is_in_vault));
    match given {
        Some(Data::Text(line)) if is_in_vault => line.split(',').map(|alias| Data::from(alias.trim())).collect(),
        other => other.cloned().unwrap_or_default(),
    }
}

impl Post {
    /// Until its body is looked at, one whose header gives no title has that of its file.
    pub fn new(
        at: &Location,
        head: &Head,
        defaults: &DataMap,
        is_in_vault: bool,
        config: &Config,
        source: &Source,
    ) -> Result<Self> {
        let mut meta = with_defaults(&head.document.meta, defaults);
        let wrong = |key: &str, fault: Diagnostic| fault.at(place_of(source, at.path, key));
        let markdown = markdown_options(&meta, config).map_err(|(key, fault)| wrong(key, fault))?;
        let markdown = MarkdownOptions { is_in_vault, ..markdown };
        if markdown.comments && has_percent_signs(&meta) {
            Arc::make_mut(&mut meta).values_mut().for_each(take_comments_out);
        }
        for key in ["title", "description", "author", "authors"].into_iter().filter(|_| is_in_vault) {
            if let Some(plain) = meta.get(key).map(without_brackets) {
                Arc::make_mut(&mut meta).insert(key.into(), plain);
            }
        }
        let language = choose_language(&mut meta, at, config).map_err(|fault| wrong("lang", fault))?;
        let header = TypedHeader { keys: &meta, path: at.path, source };

        let (date_in_name, slug_in_name) = split_date(at.name);
        // Notes often differ only in their dates.
        let slug_in_name = if is_in_vault { at.name } else { slug_in_name };
        let is_introduction = at.name == INTRODUCTION;
        let typed_slug = header.text("slug")?.filter(|_| !is_introduction);
        let path_in_slug = typed_slug.as_deref().and_then(|slug| path_in_slug(slug.trim(), at));
        let own_slug = typed_slug.filter(|_| path_in_slug.is_none());
        let whole_slug = nfc(own_slug.as_deref().map_or(slug_in_name, str::trim));
        let slug = shortened(&whole_slug);
        if slug.contains(['/', '\\']) || slug.trim_matches('.').is_empty() {
            let fault = Diagnostic::new(format!("`{slug}` cannot be a slug"));
            return Err(header.blame("slug", fault.help("use one name; `permalink` sets a whole path")));
        }
        let date_in_name = date_in_name.filter(|typed| !is_in_vault || Date::parse(typed, &config.zone).is_ok());
        let written = date_of(&header, date_in_name, config)?;
        header.check_others()?;
        let title = header.text("title")?;
        let is_named_for_folder = (slug_in_name == "index" || is_introduction) && !at.category_path.is_empty();
        let name = if is_named_for_folder { file_name(at.category_path) } else { slug_in_name };
        Ok(Self {
            path: at.path.clone(),
            data_id: Name::new(&[at.category_path, if at.category_path.is_empty() { "" } else { "/" }, &slug].concat()),
            language,
            category: CategoryId::named(language, at.category_path),
            has_suffix: at.language.is_some(),
            title: title.unwrap_or_else(|| name.into()),
            title_in_body: None,
            tags_in_body: Box::default(),
            date: written,
            updated_date: header.date("updated_date", &config.zone)?.or(written),
            content_type: content_type_of(&header, is_in_vault, config)?.unwrap_or_else(|| at.content_type.clone()),
            visibility: Visibility::default(),
            is_template: header.given("template").and_then(Data::to_flag) != Some(false),
            permalink: permalink_of(&header, is_in_vault)?.or(path_in_slug),
            aliases: aliases_of(&meta, is_in_vault),
            body_start: head.document.body_start,
            body_digest: head.body_digest,
            may_link_to_a_post: head.may_link_to_a_post,
            is_whole_document: head.starts_a_document && Dialect::of_type(&at.content_type) == Dialect::Html,
            folder: at.folder.map(str::to_owned),
            is_introduction,
            markdown,
            summary: overview_of(&header)?,
            own_keys: head.document.meta.len(),
            meta,
        })
    }

    /// What names it in questions, in this build and in later ones.
    pub fn id(&self) -> PostId {
        PostId(self.language.mark(self.data_id.digest()))
    }

    /// How its body is read.
    pub fn syntax(&self, config: &Config) -> Syntax {
        let has_renderer = config.renderers.contains_key(&*self.content_type);
        let dialect = if has_renderer { Dialect::Other } else { Dialect::of_type(&self.content_type) };
        Syntax { dialect, options: self.markdown, is_template: self.is_template }
    }

    /// Orders the posts of one date. Those without any go by their language's alphabet.
    pub fn order_key(&self, config: &Config) -> Box<str> {
        let language = config.languages.get(self.language).ok().filter(|_| self.date.is_none());
        let key = language.and_then(|language| Collation::of(&language.code).key(self.slug()));
        key.unwrap_or_else(|| self.slug().into())
    }

    /// That of its folder or its file, without the language and the extension.
    pub fn name(&self) -> &str {
        match &self.folder {
            Some(folder) => file_name(folder),
            None if self.has_suffix => stem(stem(&self.path)),
            None => stem(&self.path),
        }
    }

    /// Its title, if its header or a heading gives one.
    pub fn written_title(&self) -> Option<Arc<str>> {
        let is_given = self.meta.get("title").is_some_and(|title| !title.is_none() && title.as_str() != Some(""));
        (is_given || self.title_in_body.is_some()).then(|| self.title.clone())
    }

    /// The last part of its data id.
    pub fn slug(&self) -> &str {
        file_name(&self.data_id)
    }

    /// Whether lists may show it.
    pub fn is_listed(&self) -> bool {
        !self.is_introduction && !self.visibility.is_unlisted
    }

    /// Whether it stays out of the search: by `search: false`, or as MkDocs has it, `search: { exclude: true }`.
    pub fn declines_search(&self) -> bool {
        let excludes = |(key, value): (&str, &Data)| key == "exclude" && value.to_flag() == Some(true);
        self.meta.get("search").and_then(Data::to_flag) == Some(false)
            || markdown_settings::section(&self.meta, "search").any(excludes)
    }

    /// Whether it is the page that stands for its category.
    pub fn is_index(&self) -> bool {
        self.slug() == "index"
    }

    /// A header key's text, unless it is empty.
    pub fn text(&self, key: &str) -> Option<&str> {
        self.meta.get(key)?.as_str().filter(|text| !text.is_empty())
    }
}
