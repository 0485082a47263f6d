//! `plainsite newpost`.

use std::path::Path;

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::create::create_new;
use super::translation::start_translation;
use crate::content::{
    Config, Content, DATA_DIR, HeaderCache, LanguageId, Post, Shown, humanize, post_named, split_date,
};
use crate::diagnostic::{Diagnostic, Faults};
use crate::formats::{Date, yaml_string};
use crate::source::{SOURCE_DIR, Source, extension, file_name, join, parent, stem};

/// The day where the author is, unless the site names a zone, or would hold a post of that day back.
pub(super) fn today(config: &Config) -> Date {
    let at_site = Date::at(Timestamp::now(), &config.zone);
    let at_author = Date::at(Timestamp::now(), &TimeZone::system());
    let is_too_early = config.holds_future_posts && at_author.day() > at_site.day();
    if config.text("timezone").is_some() || is_too_early { at_site } else { at_author }
}

/// The data id in what was typed, which may be the file's path as a shell completes it.
pub(super) fn id_from<'t>(source: &Source, typed: &'t str) -> &'t str {
    let folder = source.mounts.place_of(DATA_DIR);
    typed.rsplit_once("_src/data/").map(|(_, id)| id).or(typed.strip_prefix(&folder)).unwrap_or(typed)
}

/// What the command line says about a post to create.
pub struct NewPost<'a> {
    pub id: &'a str,
    pub title: Option<&'a str>,
    pub lang: Option<&'a str>,
    pub draft: bool,
}

/// Loads the site's content with its drafts and future posts, to find a post among them.
pub(super) fn load(root: &Path) -> Result<Content, Faults> {
    let source = Source::scan(root)?;
    let config = Config::load(&source, None)?;
    Content::load(
        source,
        config,
        Shown { drafts: true, future: true, now: Timestamp::now() },
        &mut HeaderCache::default(),
    )
}

/// Creates a post. Returns the new file's path from the site's root.
pub fn new_post(root: &Path, new: &NewPost) -> Result<String, Faults> {
    let Some(lang) = new.lang else {
        let source = Source::scan(root)?;
        return start_post(&source, &Config::load(&source, None)?, new, "");
    };
    let content = load(root)?;
    let language = content.config.languages.require(lang)?;
    let id = join("", id_from(&content.source, new.id)).unwrap_or_default();
    let mut languages = [language].into_iter().chain(content.config.languages.all());
    let is_its_file =
        |post: &&Post| [parent(&post.data_id), split_date(post.name()).1] == [parent(&id), file_name(&id)];
    let by_file = || content.tree.posts().iter().find(is_its_file);
    match languages.find_map(|any| post_named(&content, any.id, &id)).or_else(by_file) {
        Some(original) => Ok(start_translation(&content, original, language, new.title, new.draft)?),
        None if language.id == LanguageId::DEFAULT => start_post(&content.source, &content.config, new, ""),
        None => {
            let path = start_post(&content.source, &content.config, new, &format!(".{}", language.code))?;
            let near = content.tree.near_names(&id).map_or_else(String::new, |near| format!("; {near}"));
            anstream::eprintln!("There is no post `{id}` to copy, so this one starts empty{near}");
            Ok(path)
        }
    }
}

/// `suffix` goes before the extension.
fn start_post(source: &Source, config: &Config, new: &NewPost, suffix: &str) -> Result<String, Faults> {
    let NewPost { id, title, draft, .. } = *new;
    let is_sound = |id: &String| {
        id.split('/').all(|name| !name.is_empty() && !name.starts_with(['_', '.']))
            && !id.contains(|c: char| c.is_control() || c == '\\')
    };
    let id = join("", id_from(source, id)).filter(is_sound).filter(|_| !id.ends_with('/')).ok_or_else(|| {
        Diagnostic::new(format!("`{id}` cannot name a post"))
            .help("write it like essays/hello; names that start with _ or . are skipped by builds")
    })?;
    let path = match id.rsplit_once('.').filter(|_| config.content_type(&extension(&id)).is_some()) {
        Some((name, ending)) => format!("{DATA_DIR}{name}{suffix}.{ending}"),
        None => format!("{DATA_DIR}{id}{suffix}.md"),
    };
    let (date_in_name, slug) = split_date(stem(&path));
    if let Some(typed) = date_in_name {
        Date::parse(typed, &config.zone)?;
    }

    let folder = format!("{}/", parent(&path));
    let has_slug = |other: &str| {
        let name = other[folder.len()..].split('/').next().unwrap_or("");
        let (date, own) = split_date(if name == file_name(other) { stem(name) } else { name });
        own == slug && (name == file_name(other) || date.is_some()) && config.content_type(&extension(other)).is_some()
    };
    if let Some(existing) = source.under(&folder).iter().find(|file| has_slug(&file.path)) {
        return Err(Diagnostic::new(format!("{} exists already", existing.path.shown()))
            .help("edit that post, or choose another name")
            .into());
    }
    let mut header = format!(
        "title: {}\n",
        yaml_string(&title.map_or_else(|| humanize(config.languages.split_suffix(slug).0), str::to_owned))
    );
    if date_in_name.is_none() {
        header += &format!("date: {}\n", today(config));
    }
    if draft {
        header += "draft: true\n";
    }
    let shown = format!("{SOURCE_DIR}/{path}");
    create_new(&source.on_disk(&path), format!("---\n{header}---\n\n").as_bytes())?;
    Ok(shown)
}
