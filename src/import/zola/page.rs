//! A page or a section: its header under plainsite's names, and its URL.

use jiff::tz::TimeZone;

use super::config::ZolaConfig;
use crate::content::decode_url;
use crate::diagnostic::Result;
use crate::formats::{Data, Date};
use crate::import::findings::{Concern, Findings};
use crate::import::keys::Keys;
use crate::import::lenient::{self, Syntax};
use crate::import::names::folders_of;
use crate::import::old_content::OldPost;
use crate::import::old_lists::Taxonomy;
use crate::import::old_site::OldFile;
use crate::import::settings::language_code;
use crate::import::{header, keys};
use crate::source::{file_name, parent, stem};

const IMAGE_KEYS: [&str; 7] = [
    "extra.image",
    "extra.cover",
    "extra.cover_image",
    "extra.banner",
    "extra.featured_image",
    "extra.thumbnail",
    "extra.image.path",
];

/// The date that a name starts with, and the rest of it.
fn split_name(name: &str) -> Option<(Date, &str)> {
    let has_time = name.get(10..11) == Some("T");
    let ends = if has_time { &[25, 20][..] } else { &[10] };
    ends.iter().find_map(|&end| {
        let (typed, rest) = name.split_at_checked(end)?;
        let rest = rest.trim_start().strip_prefix(['-', '_']).map(str::trim_start).filter(|rest| !rest.is_empty())?;
        let is_dashed = typed.as_bytes()[4] == b'-' && typed.as_bytes()[7] == b'-';
        Some((Date::parse(typed, &TimeZone::UTC).ok().filter(|_| is_dashed)?, rest))
    })
}

fn as_url(path: &str) -> String {
    let path = decode_url(path.trim().trim_matches('/'));
    if path.is_empty() || path.ends_with(".html") { format!("/{path}") } else { format!("/{path}/") }
}

/// Reads a content file's header, and works out its URL. Its key is its path in `content`.
pub fn read(file: &OldFile, config: &ZolaConfig, findings: &mut Findings) -> Result<OldPost> {
    let mut post = OldPost::read(file.read(None)?, &file.path, Syntax::Yaml, findings);
    let header = &mut post.header;
    let suffixed =
        stem(&file.path).rsplit_once('.').filter(|(_, suffix)| config.languages.iter().any(|(key, _)| key == suffix));
    let default = format!(".{}", config.keys.text_or("default_language", "en"));
    let (own_name, top) = match suffixed {
        Some((name, key)) => (name, key),
        None => (stem(&file.path).trim_end_matches(&default), ""),
    };
    let folder = parent(&file.path);
    let is_introduction = own_name == "_index";
    let (folder, whole_name) = if own_name == "index" && !folder.is_empty() {
        (parent(folder), file_name(folder))
    } else {
        (folder, own_name)
    };
    let (date_in_name, name) = split_name(whole_name).map_or((None, whole_name), |(date, rest)| (Some(date), rest));

    let in_url = if config.keys.is_on("slugify.paths_keep_dates") { whole_name } else { name };
    let slug = config.slug(header.take_text("slug").as_deref().unwrap_or(in_url).trim(), "paths");
    let url = match header.take_text("path") {
        Some(path) if !is_introduction => as_url(&path).replace(".html", ".html/"),
        _ if is_introduction || whole_name == "index" => as_url(&format!("{top}/{folder}")),
        _ => format!("/{}/", folders_of(&format!("{top}/{folder}/{slug}")).join("/")),
    };
    post.aliases = header.texts("aliases").iter().map(|alias| as_url(alias)).collect();
    header.take("aliases");
    let read_date = |key| lenient::date(&header.text(key)?, &TimeZone::UTC);
    let date = read_date("date").or(date_in_name);
    let updated = read_date("updated");
    if updated.is_some() {
        header.take("updated");
    }
    if date.is_some_and(|date| date.moment() > config.now) {
        findings.add(Concern::DatedAhead, post.original.whole(), "");
    }
    post.is_draft = header.is_on("draft");
    let taxonomies = header.take("taxonomies").unwrap_or_default().into_map();
    for (name, terms) in taxonomies.keys().map(|name| (name, taxonomies.texts(name))) {
        header.extend((!terms.is_empty()).then(|| (Taxonomy::key_for(name).into(), Data::from_iter(terms))));
    }
    header::deactivate(header, "template");
    header::choose_image(header, &IMAGE_KEYS);
    header.extend(keys::given([("toc", header.flag("extra.toc").into())]));
    post.set_dates(date, updated, &TimeZone::UTC);
    Ok(OldPost {
        folders: folders_of(folder),
        name: name.to_owned(),
        is_introduction: is_introduction || whole_name == "index",
        url: Some(url),
        language: language_code(top),
        family: Some(format!("{folder}/{whole_name}")),
        ..post
    })
}
