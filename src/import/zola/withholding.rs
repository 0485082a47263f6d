//! Which files Zola passes over, and what a section means for the pages in it.

use super::config::ZolaConfig;
use crate::diagnostic::Result;
use crate::digest::HashMap;
use crate::formats::DataMap;
use crate::import::findings::Findings;
use crate::import::keys::Keys;
use crate::import::old_content::OldPost;
use crate::import::old_site::{OldFile, OldSite};
use crate::import::path_patterns::{PathPatterns, PatternSyntax};
use crate::source::extension;

/// The files in `content` or `static` that the config does not ignore. The others are reported.
pub fn files_read(site: &OldSite, folder: &str, config: &ZolaConfig, findings: &mut Findings) -> Result<Vec<OldFile>> {
    let key = format!("ignored_{folder}");
    let ignored = PathPatterns::new(&config.keys.texts(&key), PatternSyntax::LooseGlob, &config.original)?;
    // Zola matches whole paths, but many write their patterns from one of these folders.
    let is_ignored = |file: &mut OldFile| {
        let starts = [String::new(), format!("{folder}/"), format!("site/{folder}/")];
        starts.iter().any(|start| ignored.covers(&format!("{start}{}", file.path)))
            || ignored.matches(file.whole_path().trim_start_matches('/'))
    };
    let mut files = site.files_under(folder, findings)?;
    files.extract_if(.., is_ignored).for_each(|file| file.note_excluded(&format!("`{key}`"), findings));
    Ok(files)
}

/// Whether Zola takes a file beside a page for an editor's.
pub fn is_temporary(path: &str) -> bool {
    let ending = extension(path);
    matches!(&*ending, "" | "tmp" | "kate-swp") || ending.ends_with("bck") || ending.ends_with("jb_bak___")
}

struct Section {
    is_draft: bool,
    header: DataMap,
}

/// Gives each page and section the visibility that its header and the sections above it give it.
pub fn judge(pages: &mut [OldPost]) {
    let mut sections = HashMap::<Vec<String>, HashMap<Option<String>, Section>>::default();
    for post in pages.iter().filter(|post| post.is_introduction) {
        let section = Section { is_draft: post.is_draft, header: post.header.clone() };
        sections.entry(post.folders.clone()).or_default().insert(post.language.clone(), section);
    }
    for post in pages {
        let above: Vec<_> = (0..=post.folders.len()).rev().map(|end| sections.get(&post.folders[..end])).collect();
        // A draft in any language takes the whole folder along.
        post.is_draft |= above.iter().flatten().flat_map(|versions| versions.values()).any(|section| section.is_draft);
        let headers: Vec<_> = above.iter().map(|versions| Some(&(*versions)?.get(&post.language)?.header)).collect();
        if post.header.flag("render") == Some(false) {
            post.visibility.withhold("it had no page");
        }
        if let Some(section) = headers[0].filter(|_| !post.is_introduction) {
            heed_own_section(post, section);
        }
        post.visibility.heed(&post.header);
        if [&post.header].into_iter().chain(headers.into_iter().flatten()).find_map(|it| it.flag("hidden"))
            == Some(true)
        {
            post.visibility.unlist("its section is `hidden`");
        }
    }
}

fn heed_own_section(page: &mut OldPost, section: &DataMap) {
    let needed: &[&str] = match section.text("sort_by").as_deref() {
        Some("date") => &["date"],
        Some("update_date") => &["date", "updated_date"],
        Some("title" | "title_bytes") => &["title"],
        Some("weight") => &["weight"],
        _ => &[],
    };
    if !needed.is_empty() && needed.iter().all(|key| page.header.at(key).is_none()) {
        page.visibility.withhold(format!("it lacks the `{}` by which its section is sorted", needed[0]));
    }
    if section.flag("in_search_index") == Some(false) {
        page.header.insert("search".into(), false.into());
    }
}
