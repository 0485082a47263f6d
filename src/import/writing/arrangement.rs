//! Decides all that an import will write.

use super::files::{Changes, Files};
use super::generated;
use super::old_urls::{self, OldUrls};
use super::patterns::Patterns;
use super::places::{Place, Places, Wish};
use super::script::Script;
use crate::content::{DATA_DIR, encode_path, is_hidden, is_post_file};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::{HashMap, HashSet};
use crate::formats::{Data, DataMap, json_string};
use crate::import::body::Reading;
use crate::import::extra_file::{ASSETS_DIR, ExtraFile, FileContent, UNTRANSLATED_DIR};
use crate::import::findings::{Concern, Findings};
use crate::import::header;
use crate::import::keys::{Keys, given};
use crate::import::new_site::{CONFIG_FILE, IMPORTED_FROM, NewSite, PostLocation};
use crate::import::old_content::{OldContent, OldPost};
use crate::import::old_lists::{BLANK, OldList, OldLists, Subject, Terms};
use crate::import::original::Spot;
use crate::markup::Dialect;
use crate::routes::ROUTES_FILE;
use crate::source::{SOURCE_DIR, extension, folders_above};

/// For the look, where the old site's files have its usual paths.
const LOOK_FOLDER: &str = "plainsite";

pub struct Arrangement {
    pub changes: Changes,
    /// The new posts that should have a page, by their paths under `_src`.
    pub pages: Vec<String>,
    pub findings: Findings,
}

fn text_file(path: &str, text: String) -> ExtraFile {
    ExtraFile { shown: "the old site".into(), path: path.to_owned(), content: FileContent::Text(text) }
}

impl Arrangement {
    pub fn of(mut old: OldContent, mut new_site: NewSite) -> Result<Self> {
        if !new_site.may_write("data") || new_site.files.blocks_way_to(DATA_DIR) {
            return Err(Diagnostic::new(format!("{SOURCE_DIR}/data is a link or a file"))
                .help("an import writes only into real folders: make it one"));
        }
        let mut findings = std::mem::take(&mut old.findings);
        let mut changes = Changes { removed: new_site.samples.clone(), ..Changes::default() };
        let old_folders = old.language_folders();
        if new_site.takes(CONFIG_FILE) {
            new_site.language_folders.clone_from(&old_folders);
            new_site.is_of_newer_edition = true;
        }
        if let Some(lists) = &mut old.lists {
            generated::give_way(&mut old.posts, lists, &old_folders);
            add_usual_lists(lists, &old.posts);
        }
        for post in old.posts.iter_mut().filter(|post| old.lists.is_some() && !post.is_draft) {
            // A plugin or the theme encrypted it.
            if post.header.text("password").is_some() {
                findings.add(Concern::MadeDraft, post.original.key("password"), "it has a password");
                post.is_draft = true;
            }
        }
        // What was public has the first claim on names and URLs, and an original on the name of its translations.
        old.posts.sort_by_key(|post| (post.is_draft, post.language.is_some()));
        for post in &mut old.posts {
            header::set_aside_unfit_keys(&mut post.header, &post.original, &mut findings);
        }

        let mut files = Files { new_site: &mut new_site, changes: &mut changes, findings: &mut findings };
        let look_folder = add_settings(&mut old, &mut files);
        let patterns = add_routes(&old, look_folder, &mut files);
        let top = old.lists.as_ref().filter(|_| patterns.is_some()).map_or("", |lists| &lists.top).to_owned();
        let (new_posts, locations) = place_posts(&mut old, patterns.as_ref(), &top, &mut files);
        old.extras.extend(std::mem::take(&mut old.snippets).into_files(files.findings));
        let assets = files.add_all(old.extras);

        let has_maths = new_site.is_of_newer_edition && !old.settings.flavour.lacks_maths;
        let mut pages = Vec::new();
        for (mut post, place) in new_posts {
            let path = format!("{DATA_DIR}{}", place.file);
            if place.path.is_some() {
                Places::new(&mut new_site, &mut findings, None).add_aliases(&mut post, &place);
                pages.push(path.clone());
            }
            changes
                .posts
                .push((path, FileContent::Text(post_text(post, has_maths, &locations, &assets, &mut findings))));
        }
        Ok(Self { changes, pages, findings })
    }
}

/// Those that any new site has, where the old one had none of their kind.
fn add_usual_lists(lists: &mut OldLists, posts: &[OldPost]) {
    let has_tags = lists.lists.iter().any(|list| matches!(&list.subject, Subject::Terms(terms) if terms.key == "tags"));
    if !has_tags {
        let terms = Terms { key: "tags".into(), ..Terms::default() };
        lists.lists.push(OldList::new(Subject::Terms(terms), &format!("tags/{BLANK}/")));
    }
    if !lists.lists.iter().any(|list| matches!(list.subject, Subject::Home(_)) && list.folder().is_empty()) {
        lists.lists.push(OldList::new(Subject::Home(Vec::new()), ""));
    }
    if !lists.lists.iter().any(|list| list.subject == Subject::Folders) {
        lists.lists.push(OldList::new(Subject::Folders, &format!("{BLANK}/")));
    }
    let folders: HashSet<_> = posts
        .iter()
        .flat_map(|post| {
            let folder = Wish::of(post, &HashMap::default(), "").folder + "/";
            Vec::from_iter(folders_above(&folder).map(str::to_owned))
        })
        .collect();
    lists.lists.retain_mut(|list| match &mut list.subject {
        Subject::Folder(folder) => folders.contains(folder),
        Subject::Home(shown) => {
            shown.retain(|folder| folders.contains(folder));
            true
        }
        _ => true,
    });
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
        Subject::Terms(terms) if terms.key != "tags" && !terms.spellings.is_empty() => Some(terms.key.as_str()),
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
    let pages = posts.iter().filter(|(post, _)| !post.is_introduction && !post.is_draft);
    let samples: Vec<_> = pages.filter_map(|(post, wish)| wish.sample(post)).collect();
    let patterns = Patterns::of(&samples);
    for pattern in samples.iter().filter_map(|sample| sample.pattern).filter(|pattern| pattern.translated.is_none()) {
        files.findings.add(Concern::OtherPattern, Spot::file(&pattern.typed), "");
    }
    let old_urls = OldUrls::of(lists, &posts, files.findings);
    let script = text_file(ROUTES_FILE, Script { patterns: &patterns, lists, old_urls: &old_urls, look_folder }.text());

    let new_site = &*files.new_site;
    // Other routes would move the pages of the posts that are there.
    let is_free = new_site.takes(ROUTES_FILE)
        && new_site.takes(old_urls::FILE)
        && !new_site.has_own_posts
        && new_site.imported.is_empty();
    let is_taken = new_site.holds(ROUTES_FILE, &script.content) || (is_free && new_site.is_of_newer_edition);
    for file in [script].into_iter().chain(old_urls.text().map(|text| text_file(old_urls::FILE, text))) {
        if is_taken { files.put(file) } else { files.put_aside(file) }
    }
    is_taken.then_some(patterns)
}

/// Returns the posts that are new, and where all are, by their keys. The files of new posts join the extras.
fn place_posts(
    old: &mut OldContent,
    patterns: Option<&Patterns>,
    top: &str,
    files: &mut Files,
) -> (Vec<(OldPost, Place)>, HashMap<String, PostLocation>) {
    let mut locations = HashMap::default();
    let mut wishful = Vec::new();
    for mut post in std::mem::take(&mut old.posts) {
        let mark = format!("{} {}", old.label, post.key);
        if let Some(location) = files.new_site.imported.get(&mark) {
            files.changes.already_here += 1;
            locations.insert(post.key, location.clone());
            continue;
        }
        let wish = Wish::of(&post, &files.new_site.language_folders, top);
        if wish.language.is_none() {
            post.header.extend(post.language.take().map(|code| ("lang".into(), code.into())));
        }
        wishful.push((post, wish, mark));
    }
    let keeps_folders = files.new_site.is_of_newer_edition;
    let with_files = wishful.iter().filter(|(post, ..)| !post.files.is_empty());
    let families_with_files: HashSet<_> = with_files.filter_map(|(post, ..)| post.family.clone()).collect();
    let mut places = Places::new(files.new_site, files.findings, patterns);
    wishful.iter_mut().for_each(|(_, wish, _)| places.settle_folder(wish));
    let mut new_posts = Vec::new();
    let mut left_out = Vec::new();
    let mut published = Vec::new();
    let mut owned = HashSet::default();
    for (mut post, wish, mark) in wishful {
        let has_files =
            !post.files.is_empty() || post.family.as_ref().is_some_and(|it| families_with_files.contains(it));
        let place = match post.is_introduction {
            true => places.for_introduction(&post, &wish),
            false => Some(places.for_post(&mut post, &wish, keeps_folders && has_files)),
        };
        let Some(place) = place else {
            left_out.push(post.original.whole());
            continue;
        };
        for file in std::mem::take(&mut post.files) {
            let output = place
                .path
                .as_ref()
                .map(|page| format!("{}/{}", page.as_folder(), file.path).trim_start_matches('/').to_owned());
            let can_stay = !is_post_file(&extension(&file.path)) && !is_hidden(&file.path);
            let path = match (&place.own_folder, &output) {
                (Some(folder), _) if can_stay => format!("{DATA_DIR}{folder}/{}", file.path),
                (_, Some(output)) if !post.is_draft => format!("{ASSETS_DIR}{output}"),
                _ => format!("{}/{}/{}", UNTRANSLATED_DIR, place.file, file.path),
            };
            if path.starts_with(DATA_DIR) && owned.insert(path.clone()) {
                published.extend(output);
            }
            old.extras.push(ExtraFile { path, ..file });
        }
        post.header.extend(post.is_draft.then(|| ("draft".into(), true.into())));
        post.header.insert(IMPORTED_FROM.into(), mark.into());
        if !post.is_introduction {
            locations.insert(post.key.clone(), PostLocation { file: place.file.clone(), is_draft: post.is_draft });
        }
        new_posts.push((post, place));
    }
    published.iter().for_each(|output| files.new_site.outputs.insert(output));
    left_out
        .into_iter()
        .for_each(|spot| files.findings.add(Concern::LeftOut, spot, "its folder has an _index already"));
    (new_posts, locations)
}

fn post_text(
    post: OldPost,
    has_maths: bool,
    locations: &HashMap<String, PostLocation>,
    assets: &HashSet<String>,
    findings: &mut Findings,
) -> String {
    let link = |key: &str, path: &str| {
        let target = match locations.get(key) {
            Some(post) => (!post.is_draft).then_some(&*post.file),
            None => assets.contains(path).then_some(path),
        };
        (target.map(|target| format!("{{{{ url_for({}) }}}}", json_string(target))), format!("/{}", encode_path(path)))
    };
    let OldPost { body, mut header, original, is_markdown, .. } = post;
    let dialect = if is_markdown { Dialect::Markdown } else { Dialect::Html };
    let body = body.write(Reading { dialect, has_maths }, link, &original, findings);
    if body.must_not_run {
        header.insert("template".into(), false.into());
    }
    format!("---\n{}---\n{}", header::to_yaml(&header), body.text)
}
