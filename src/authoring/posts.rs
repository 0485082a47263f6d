//! `plainsite newpost` and `plainsite publish`.

use std::path::Path;

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::create::create_new;
use super::translation::start_translation;
use crate::content::{
    CategoryId, Config, Content, DATA_DIR, HeaderCache, LanguageId, Post, Shown, humanize, no_such_name, post_named,
    split_date,
};
use crate::diagnostic::{Diagnostic, Faults, Origin, Result};
use crate::formats::{Data, Date, split_post_header, yaml_string};
use crate::output::replace_file;
use crate::source::{SOURCE_DIR, Source, extension, file_name, join, parent, stem};

/// The day where the author is, unless the site names a zone, or would hold a post of that day back.
fn today(config: &Config) -> Date {
    let at_site = Date::at(Timestamp::now(), &config.zone);
    let at_author = Date::at(Timestamp::now(), &TimeZone::system());
    let is_too_early = config.defaults.holds_future_posts && at_author.day() > at_site.day();
    if config.text("timezone").is_some() || is_too_early { at_site } else { at_author }
}

/// Also takes the path of the file, as a shell completes it.
fn id_from(typed: &str) -> &str {
    typed.rsplit_once("_src/data/").map_or(typed, |(_, id)| id)
}

pub struct NewPost<'a> {
    pub id: &'a str,
    pub title: Option<&'a str>,
    pub lang: Option<&'a str>,
    pub draft: bool,
}

fn load(root: &Path) -> Result<Content, Faults> {
    let source = Source::scan(root)?;
    let config = Config::load(&source, None)?;
    Content::load(source, config, Shown::ALL, &mut HeaderCache::default())
}

/// Returns the new file's path from the site's root.
pub fn new_post(root: &Path, new: &NewPost) -> Result<String, Faults> {
    let Some(lang) = new.lang else {
        let source = Source::scan(root)?;
        return start_post(root, &source, &Config::load(&source, None)?, new, "");
    };
    let content = load(root)?;
    let language = content.config.languages.require(lang)?;
    let id = join("", id_from(new.id)).unwrap_or_default();
    let mut languages = [language].into_iter().chain(content.config.languages.all());
    let is_its_file =
        |post: &&Post| [parent(&post.data_id), split_date(post.name()).1] == [parent(&id), file_name(&id)];
    let by_file = || content.tree.posts().iter().find(is_its_file);
    match languages.find_map(|any| post_named(&content, any.id, &id)).or_else(by_file) {
        Some(original) => Ok(start_translation(root, &content, original, language, new.title, new.draft)?),
        None if language.id == LanguageId::DEFAULT => start_post(root, &content.source, &content.config, new, ""),
        None => {
            let path = start_post(root, &content.source, &content.config, new, &format!(".{}", language.code))?;
            let near = content.tree.near_names(&id).map_or_else(String::new, |near| format!("; {near}"));
            anstream::eprintln!("There is no post `{id}` to copy, so this one starts empty{near}");
            Ok(path)
        }
    }
}

/// `suffix` goes before the extension.
fn start_post(root: &Path, source: &Source, config: &Config, new: &NewPost, suffix: &str) -> Result<String, Faults> {
    let NewPost { id, title, draft, .. } = *new;
    let is_sound = |id: &String| {
        id.split('/').all(|name| !name.is_empty() && !name.starts_with(['_', '.']))
            && !id.contains(|c: char| c.is_control() || c == '\\')
    };
    let id = join("", id_from(id)).filter(is_sound).filter(|_| !id.ends_with('/')).ok_or_else(|| {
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
    if let Some(twin) = source.under(&folder).iter().find(|file| has_slug(&file.path)) {
        return Err(Diagnostic::new(format!("{} exists already", twin.path.shown()))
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
    create_new(&root.join(&shown), format!("---\n{header}---\n\n").as_bytes())?;
    Ok(shown)
}

/// Returns the post's path from the site's root.
pub fn publish(root: &Path, id: &str) -> Result<String, Faults> {
    let content = load(root)?;
    let tree = &content.tree;
    let sought = join("", id_from(id)).unwrap_or_else(|| id.to_owned());
    let post = post_named(&content, LanguageId::DEFAULT, &sought).ok_or_else(|| {
        match tree.category(CategoryId::named(LanguageId::DEFAULT, &sought)) {
            Some(_) => Diagnostic::new(format!("`{id}` is not one post")).help("name a post, like essays/hello"),
            None => no_such_name(&sought, tree.near_names(&sought)),
        }
    })?;
    let shown = post.path.shown();
    if !post.is_draft {
        return Err(Diagnostic::new(format!("{shown} is not a draft, so it is left as it is"))
            .help("edit its `date:` to date it anew")
            .into());
    }
    let file = content.source.require(&post.path)?;
    let path = dunce::canonicalize(content.source.disk_path(file))
        .map_err(|error| Diagnostic::io("read", shown.as_ref(), error))?;
    let bytes = content.source.bytes(file, crate::limits::TEXT_BYTES)?;
    let edited = without_draft(&bytes, &content.source.text(file)?, &shown, &content.config)?;
    let kept_mode = std::fs::metadata(&path).map(|metadata| metadata.permissions());
    let written = replace_file(&path, &edited).and_then(|()| std::fs::set_permissions(&path, kept_mode?));
    written.map_err(|error| Diagnostic::io("write", &path, error))?;
    Ok(shown)
}

/// Edits whole lines of the file as it is stored, whatever its encoding and line ends; `text` is that file decoded.
fn without_draft(bytes: &[u8], text: &str, file: &str, config: &Config) -> Result<Vec<u8>> {
    let no_line = || {
        Diagnostic::new("this post's header has no `draft:` line of its own")
            .in_file(file)
            .help("add `draft: false` to it, or change `defaults` in _meta.yml")
    };
    let split = split_post_header(Origin { file, text })?.ok_or_else(no_line)?;
    let encode = |ascii: &str| -> Vec<u8> {
        match bytes {
            [0xff, 0xfe, ..] => ascii.bytes().flat_map(|byte| [byte, 0]).collect(),
            [0xfe, 0xff, ..] => ascii.bytes().flat_map(|byte| [0, byte]).collect(),
            _ => ascii.into(),
        }
    };
    let endings = ["\r\n", "\n", "\r"].map(encode);
    // In TOML, the keys after a `[table]` line are that table's.
    let own_lines =
        text[split.header.clone()].split_inclusive('\n').take_while(|line| !(split.is_toml && line.starts_with('[')));
    let own_end = split.header.start + own_lines.map(str::len).sum::<usize>();
    let first_key = text[split.header.clone()].lines().find(|line| line.trim_start().starts_with(char::is_alphabetic));
    let indent = first_key.map_or("", |line| &line[..line.len() - line.trim_start().len()]);
    let unindented = |line: &'_ str| line.strip_prefix(indent).unwrap_or(line).to_owned();
    let key = |line: &str| {
        unindented(line).split([':', '=']).next().unwrap_or("").trim_end().trim_matches(['"', '\'']).to_lowercase()
    };
    let is_off = |line: &str| {
        line.split([':', '=', '#'])
            .nth(1)
            .and_then(|value| Data::from(value.trim().trim_matches(['"', '\''])).to_flag())
            != Some(true)
    };
    let mut is_dated = text[split.header.start..own_end].lines().any(|line| key(line) == "date");
    let separator = if split.is_toml { " =" } else { ":" };
    let mut edited = Vec::new();
    let mut rest = bytes;
    let mut offset = 0;
    let mut was_draft = false;
    let mut is_replaced = false;
    for line in text[..own_end].split_inclusive('\n') {
        let ending_at = |at: usize| Some((at, endings.iter().find(|ending| rest[at..].starts_with(ending))?));
        let (length, ending) = (0..rest.len()).step_by(endings[1].len()).find_map(ending_at).ok_or_else(no_line)?;
        let (stored, after) = rest.split_at(length + ending.len());
        let name = if offset < split.header.start { String::new() } else { key(line) };
        // A YAML value may run on over indented lines.
        let runs_on =
            is_replaced && !split.is_toml && unindented(line).starts_with(' ') && !line.trim_start().starts_with('#');
        let may_hide = name == "published" || (name == "publish" && config.defaults.reserves_new_keys);
        let is_switch = name == "draft" || (may_hide && is_off(line));
        if name == "date" || (is_switch && !is_dated) {
            edited.extend(encode(&format!("{indent}date{separator} {}", today(config))));
            edited.extend(ending);
            is_dated = true;
        } else if !is_switch && !runs_on {
            edited.extend(stored);
        }
        was_draft |= is_switch;
        is_replaced = is_switch || runs_on || name == "date";
        rest = after;
        offset += line.len();
    }
    if was_draft { Ok([&edited, rest].concat()) } else { Err(no_line()) }
}
