//! Decides all that an import will write.

use super::files::{FileChanges, Files};
use super::generated;
use super::old_urls::{self, OldUrls};
use super::patterns::Patterns;
use super::places::{Wish, add_aliases};
use super::posts::{place_posts, post_text};
use super::script::RoutesScript;
use super::withholding;
use crate::content::DATA_DIR;
use crate::diagnostic::{Diagnostic, Result};
use crate::formats::{Data, DataMap};
use crate::import::extra_file::{ASSETS_DIR, ExtraFile, FileContent};
use crate::import::findings::{Concern, Findings};
use crate::import::header;
use crate::import::keys::{Keys, given};
use crate::import::new_site::{CONFIG_FILE, NewSite};
use crate::import::old_content::OldContent;
use crate::import::old_lists::ListSubject;
use crate::import::original::Spot;
use crate::routes::ROUTES_FILE;
use crate::source::SOURCE_DIR;

/// For the look, where the old site's files have its usual paths.
const LOOK_FOLDER: &str = "plainsite";

/// The files that an import will write, and its report.
pub struct Arrangement {
    pub changes: FileChanges,
    /// The new posts that should have a page, by their paths under `_src`.
    pub pages: Vec<String>,
    pub findings: Findings,
}

fn text_file(path: &str, text: String) -> ExtraFile {
    ExtraFile { shown: "the old site".into(), path: path.to_owned(), content: FileContent::Text(text) }
}

impl Arrangement {
    /// Gives every post and file its place and its text, without touching the disk.
    pub fn of(mut old: OldContent, mut new_site: NewSite) -> Result<Self> {
        if !new_site.may_write("data") || new_site.files.blocks_way_to(DATA_DIR) {
            return Err(Diagnostic::new(format!("{SOURCE_DIR}/data is a link or a file"))
                .help("an import writes only into real folders: make it one"));
        }
        withholding::apply(&mut old, &new_site);
        let mut findings = std::mem::take(&mut old.findings);
        let mut changes = FileChanges { removed: new_site.samples.clone(), ..FileChanges::default() };
        let old_folders = old.language_folders();
        let takes_config = new_site.accepts(CONFIG_FILE);
        if takes_config {
            new_site.language_folders.clone_from(&old_folders);
        }
        if let Some(lists) = &mut old.lists {
            generated::give_way(&mut old.posts, lists, &old_folders);
            generated::add_usual_lists(lists, &old.posts);
        }
        // What was public has the first claim on names and URLs, and an original on the name of its translations.
        old.posts.sort_by_key(|post| (post.is_withheld(), post.language.is_some()));
        for post in &mut old.posts {
            header::deactivate_unfit_keys(&mut post.header, &post.original, &mut findings);
        }

        let mut files = Files { new_site: &mut new_site, changes: &mut changes, findings: &mut findings };
        let look_folder = add_settings(&mut old, &mut files);
        let patterns = add_routes(&old, look_folder, &mut files);
        let top = old.lists.as_ref().filter(|_| patterns.is_some()).map_or("", |lists| &lists.top).to_owned();
        let (new_posts, locations) = place_posts(&mut old, patterns.as_ref(), &top, &mut files);
        old.extras.extend(std::mem::take(&mut old.snippets).into_files(files.findings));
        let assets = files.add_all(old.extras);

        let has_maths = if takes_config { !old.settings.flavour.lacks_maths } else { new_site.has_maths };
        let mut pages = Vec::new();
        for (mut post, place) in new_posts {
            let path = format!("{DATA_DIR}{}", place.file);
            if place.path.is_some() {
                add_aliases(&mut post, &place, &mut new_site.outputs, &mut findings);
                pages.push(path.clone());
            }
            let text = post_text(post, has_maths, &locations, &assets, &mut findings);
            changes.posts.push((path, FileContent::Text(text)));
        }
        Ok(Self { changes, pages, findings })
    }
}

/// Returns the look's folder, if it needs one of its own.
fn add_settings(old: &mut OldContent, files: &mut Files) -> Option<&'static str> {
    let has_look_path = |extra: &ExtraFile| {
        let output = extra.path.strip_prefix(ASSETS_DIR).and_then(crate::content::asset_output);
        output
            .is_some_and(|output| ["css/style.css", "css/custom.css", "js/site.js"].contains(&&*output.to_lowercase()))
    };
    let look_folder = (old.lists.is_some() && old.extras.iter().any(has_look_path)).then_some(LOOK_FOLDER);
    let own_keys = old.lists.iter().flat_map(|lists| &lists.lists).filter_map(|list| match &list.subject {
        ListSubject::Taxonomy(terms) if terms.key != "tags" && !terms.spellings.is_empty() => Some(terms.key.as_str()),
        _ => None,
    });
    let languages: DataMap =
        old.languages.iter().map(|(code, keys)| (code.as_str().into(), keys.clone().into())).collect();
    old.settings.translated.extend(given([
        ("languages", (languages.len() > 1).then_some(languages).into()),
        ("taxonomies", indexmap::IndexSet::<&str>::from_iter(own_keys).into_iter().collect::<Data>()),
        ("look_folder", look_folder.into()),
        ("future", files.findings.has(Concern::DatedAhead).then_some(true).into()),
    ]));
    old.settings.flavour.lacks_maths = old.posts.iter().any(|post| post.is_markdown) && !old.has_maths();
    if old.settings.keys.text("disqus_id").is_none() {
        for template in old.extras.iter().filter(|file| file.is_template_with("disqus.com/embed.js")) {
            files.findings.add(Concern::Comments, Spot::file(&template.shown), "");
        }
    }
    let config = old.settings.config_text(files.findings);
    files.put(text_file(CONFIG_FILE, config));
    if !old.styles.is_empty() || look_folder.is_some() {
        let styles = format!("/* Your own rules, which come after the built-in ones. */\n{}", old.styles);
        files.put(text_file(&format!("{ASSETS_DIR}{}/custom.css", look_folder.unwrap_or("css")), styles));
    }
    look_folder
}

/// Returns the patterns if the site's routes will have them.
fn add_routes(old: &OldContent, look_folder: Option<&str>, files: &mut Files) -> Option<Patterns> {
    let lists = old.lists.as_ref()?;
    let wishes: Vec<_> =
        old.posts.iter().map(|post| Wish::of(post, &files.new_site.language_folders, &lists.top)).collect();
    let posts: Vec<_> = old.posts.iter().zip(&wishes).collect();
    let pages = posts.iter().filter(|(post, _)| !post.is_introduction && !post.is_withheld());
    let samples: Vec<_> = pages.filter_map(|(post, wish)| wish.sample(post)).collect();
    let patterns = Patterns::of(&samples);
    for pattern in samples.iter().filter_map(|sample| sample.pattern).filter(|pattern| pattern.translated.is_none()) {
        files.findings.add(Concern::OtherPattern, Spot::file(&pattern.typed), "");
    }
    let old_urls = OldUrls::of(lists, &posts, files.new_site.now, files.findings);
    let script =
        text_file(ROUTES_FILE, RoutesScript { patterns: &patterns, lists, old_urls: &old_urls, look_folder }.text());

    let new_site = &*files.new_site;
    // Other routes would move the pages of the posts that are there.
    let is_free = new_site.accepts(ROUTES_FILE)
        && new_site.accepts(old_urls::FILE)
        && !new_site.has_own_posts
        && new_site.imported.is_empty();
    let is_used = new_site.has_same(ROUTES_FILE, &script.content) || is_free;
    for file in [script].into_iter().chain(old_urls.text().map(|text| text_file(old_urls::FILE, text))) {
        if is_used { files.put(file) } else { files.put_out_of_the_way(file) }
    }
    is_used.then_some(patterns)
}
