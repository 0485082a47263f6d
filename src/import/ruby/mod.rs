//! Reads a site of the Ruby gem PlainSite.

mod erb;
mod routes;

use std::path::Path;

use jiff::tz::TimeZone;

use super::body::TranslatedBody;
use super::extra_file::{ASSETS_DIR, ExtraFile, FileContent};
use super::findings::Concern;
use super::header;
use super::keys::Keys;
use super::lenient::{self, Syntax};
use super::names::{folder_path, folders_of, within};
use super::new_site::{CONFIG_FILE, NewSite};
use super::old_content::{OldContent, OldPost};
use super::old_site::{OldFile, OldSite};
use super::original::Original;
use super::settings::{Flavour, OldSettings};
use crate::content::is_hidden;
use crate::content::{DATA_DIR, OutputPath, split_date};
use crate::diagnostic::{Diagnostic, Result};
use crate::formats::{Data, DataMap, Date};
use crate::markup::relative_url;
use crate::routes::HIGHLIGHT_CSS;
use crate::source::{SOURCE_DIR, extension, file_name, parent, stem};
use erb::ErbScope;
use routes::Routes;

/// Reads the whole site in `source`, which may be its folder or its `_src`.
pub fn read(source: &Path, new_site: &NewSite) -> Result<OldContent> {
    let site = OldSite::open(source, new_site)?;
    // SOURCE is the site or its `_src`.
    let prefix = if source.join(SOURCE_DIR).is_dir() { "_src/" } else { "" };
    if !source.join(prefix).join("data").is_dir() {
        return Err(Diagnostic::new(format!("{} holds no {SOURCE_DIR}/data", source.display()))
            .help("name the folder of a site that the PlainSite gem built"));
    }
    let mut old = OldContent::default();
    let read = |name: &str| site.file(&format!("{prefix}{name}")).map(|file| file.read(None)).transpose();
    let config = read(CONFIG_FILE)?.unwrap_or_default();
    let routes = read("routes.rb")?.map(|script| Routes::parse(&script.text));
    let mut keys = lenient::keys(&config, 0..config.text.len(), Syntax::OldYaml, &mut old.findings);
    let stylesheets = take_stylesheets(&mut keys);
    old.set_settings(
        OldSettings { original: config, keys, flavour: Flavour::KRAMDOWN, ..OldSettings::default() },
        &site.name(),
    );

    for file in site.files(&|path| path == SOURCE_DIR || path.starts_with(prefix), &mut old.findings)? {
        let path = file.path.strip_prefix(prefix).unwrap_or(&file.path);
        match path.split_once('/').map_or(path, |(top, _)| top) {
            CONFIG_FILE => {}
            "data" if path.starts_with(DATA_DIR) => {
                read_data(&file, &path[DATA_DIR.len()..], routes.as_ref(), new_site, &mut old)?
            }
            "assets" => old.extras.push(file.copy_to(path.to_owned())),
            "routes.rb" | "templates" | "extensions" => {
                old.keep_unpublished(file.copy_to(path.to_owned()), Concern::Template)
            }
            _ => old.keep_unpublished(file.copy_to(path.to_owned()), Concern::UnpublishedFile),
        }
    }
    for stand_in in stylesheets.iter().filter(|path| ***path != *HIGHLIGHT_CSS).map(stand_in_for) {
        if old.extras.iter().all(|file| file.path != stand_in.path) {
            old.extras.push(stand_in);
        }
    }
    Ok(old)
}

/// The paths of the gem's highlighting stylesheets, which it keyed by style. Its other settings for code mean nothing here.
fn take_stylesheets(settings: &mut DataMap) -> Vec<OutputPath> {
    let section = settings.shift_remove("code_highlight");
    let paths: Vec<_> = match section.as_ref().and_then(|section| section.as_map()?.get("pygments_css_list")) {
        Some(Data::Map(by_style)) => by_style.values().collect(),
        other => other.map_or(&[][..], Data::items).iter().collect(),
    };
    paths.into_iter().filter_map(|path| OutputPath::parse(path.as_str()?).ok()).collect()
}

/// Keeps the address of such a stylesheet, which ported templates link to.
fn stand_in_for(stylesheet: &OutputPath) -> ExtraFile {
    ExtraFile {
        shown: CONFIG_FILE.into(),
        path: format!("{ASSETS_DIR}{stylesheet}"),
        content: FileContent::Text(format!("@import \"{}\";\n", relative_url(stylesheet, HIGHLIGHT_CSS))),
    }
}

/// `path` is under `data/`.
fn read_data(
    file: &OldFile,
    path: &str,
    routes: Option<&Routes>,
    new_site: &NewSite,
    old: &mut OldContent,
) -> Result<()> {
    let folders = folders_of(parent(path));
    let beside = format!("{DATA_DIR}{}/{}", folder_path(&folders), file_name(path)).replace("//", "/");
    if file_name(path) == "_meta.yml" && !is_hidden(parent(path)) {
        let original = file.read(None)?;
        let mut meta = lenient::keys(&original, 0..original.text.len(), Syntax::OldYaml, &mut old.findings);
        let why = "means something else here";
        header::deactivate_noting(&mut meta, "defaults", why, &original, &mut old.findings);
        old.extras.push(file.rewritten_to(beside, header::to_yaml(&meta)));
    } else if is_hidden(path) {
        // Skipped there, and skipped here.
        old.extras.push(file.copy_to(format!("{DATA_DIR}{path}")));
    } else if path.ends_with(".md") || path.ends_with(".html") {
        let post = read_post(file.read(None)?, path, routes, new_site, old);
        old.posts.push(post);
    } else if matches!(&*extension(path), "" | "md" | "markdown" | "html" | "htm") || file.has_header() {
        // The gem took it for no post.
        old.keep_unpublished(file.copy_to(format!("{DATA_DIR}{path}")), Concern::UnpublishedFile);
    } else {
        old.extras.push(file.copy_to(beside));
    }
    Ok(())
}

fn read_post(
    original: Original,
    path: &str,
    routes: Option<&Routes>,
    new_site: &NewSite,
    old: &mut OldContent,
) -> OldPost {
    let findings = &mut old.findings;
    let (day, slug) = split_date(stem(path));
    let key = within(parent(path), slug);
    let mut post = OldPost::read(original, &key, Syntax::OldYaml, findings);
    let (original, header) = (&post.original, &mut post.header);
    // For the gem the file's name outranks the header.
    let named = day.and_then(|day| Date::parse(day, &TimeZone::UTC).ok()).map(|date| date.to_string());
    if let Some(named) = named
        && header.date("date").is_none_or(|date| date.to_string() != named)
    {
        header::deactivate(header, "date");
        header.insert("date".into(), named.into());
    }
    let mut urls = routes.map(|routes| routes.urls_of(&key, header)).unwrap_or_default().into_iter();
    post.url = urls.next();
    if routes.is_some() && post.url.is_none() {
        post.visibility.withhold("routes.rb shows no URL for it");
    }
    post.is_markdown = header.take_text("content_type").map_or(extension(path) == "md", |kind| kind == "md");
    post.is_draft = header::take_draft(header, original, findings);
    let (settings, settings_are_taken) = (&old.settings.keys, new_site.accepts(CONFIG_FILE));
    post.body = match header.shift_remove("disable_erb").and_then(|value| value.to_flag()) {
        Some(true) => TranslatedBody::literal(post.typed_body()),
        _ => ErbScope { original, data_id: &key, header, settings, settings_are_taken }
            .translate(post.body_start, findings),
    };
    OldPost { folders: folders_of(parent(path)), name: slug.to_owned(), aliases: urls.collect(), ..post }
}
