//! The posts that an import brings: where each goes, with its files, and its text.

use super::files::Files;
use super::patterns::Patterns;
use super::places::{Places, PostPlace, Wish};
use super::withholding::write_keys;
use crate::content::{DATA_DIR, decode_url, encode_path, is_hidden, is_post_file, split_suffix};
use crate::digest::{HashMap, HashSet};
use crate::formats::json_string;
use crate::import::body::BodySyntax;
use crate::import::extra_file::{ASSETS_DIR, ExtraFile, UNTRANSLATED_DIR};
use crate::import::findings::{Concern, Findings};
use crate::import::header;
use crate::import::keys::Keys;
use crate::import::markdown::has_colon_lines;
use crate::import::names::within;
use crate::import::new_site::{IMPORTED_FROM, PostLocation};
use crate::import::old_content::{OldContent, OldPost};
use crate::import::original::Spot;
use crate::markup::Dialect;
use crate::source::{extension, join, parent};

/// Gives each post its place. Returns the posts that are new, and where all are, by their keys. The files of new posts
/// join the extras.
pub fn place_posts(
    old: &mut OldContent,
    patterns: Option<&Patterns>,
    top: &str,
    files: &mut Files,
) -> (Vec<(OldPost, PostPlace)>, HashMap<String, PostLocation>) {
    let mut locations = HashMap::default();
    let mut arriving = Vec::new();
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
        arriving.push((post, wish, mark));
    }
    let held_from = files.findings.held_from(files.new_site.now);
    let with_files = arriving.iter().filter(|(post, ..)| !post.files.is_empty());
    let families_with_files: HashSet<_> = with_files.filter_map(|(post, ..)| post.family.clone()).collect();
    let mut places = Places::new(files.new_site, files.findings, patterns);
    arriving.iter_mut().for_each(|(_, wish, _)| places.avoid_categories(wish));
    let mut new_posts = Vec::new();
    let mut published = Vec::new();
    let mut owned = HashSet::default();
    for (mut post, wish, mark) in arriving {
        let has_files =
            !post.files.is_empty() || post.family.as_ref().is_some_and(|it| families_with_files.contains(it));
        let place = match post.is_introduction {
            true => places.for_introduction(&post, &wish),
            false => Some(places.for_post(&mut post, &wish, has_files)),
        };
        let Some(place) = place else {
            places.findings.add(Concern::LeftOut, post.original.whole(), "its folder has an _index already");
            continue;
        };
        // An asset would be public before the post is, or after.
        let is_always_public = !post.is_unseen(held_from) && post.expires.is_none();
        for file in std::mem::take(&mut post.files) {
            let output = place.path.as_ref().map(|page| within(page.as_folder(), &file.path));
            let can_stay = !is_post_file(&extension(&file.path)) && !is_hidden(&file.path);
            let path = match (&place.own_folder, &output) {
                (Some(folder), _) if can_stay => format!("{DATA_DIR}{folder}/{}", file.path),
                (_, Some(output)) if is_always_public => format!("{ASSETS_DIR}{output}"),
                _ => {
                    if !post.is_withheld() {
                        let why = "as an asset it would not come and go with its post";
                        places.findings.add(Concern::UnpublishedFile, Spot::file(&file.shown), why);
                    }
                    format!("{}/{}/{}", UNTRANSLATED_DIR, place.file, file.path)
                }
            };
            if path.starts_with(DATA_DIR) && owned.insert(path.clone()) {
                published.extend(output);
            }
            old.extras.push(ExtraFile { path, ..file });
        }
        write_keys(&mut post);
        post.header.insert(IMPORTED_FROM.into(), mark.into());
        if !post.is_introduction {
            let location = PostLocation { file: place.file.clone(), may_be_withheld: !is_always_public };
            locations.insert(post.key.clone(), location);
        }
        new_posts.push((post, place));
    }
    published.iter().for_each(|output| files.new_site.outputs.insert(output));
    (new_posts, locations)
}

/// The new file of a post: its header, and its body with links to the new places.
pub fn post_text(
    post: OldPost,
    has_maths: bool,
    locations: &HashMap<String, PostLocation>,
    assets: &HashSet<String>,
    findings: &mut Findings,
) -> String {
    let link = |key: &str, path: &str| {
        let target = match locations.get(key) {
            Some(post) => (!post.may_be_withheld).then_some(&*post.file),
            None => assets.contains(path).then_some(path),
        };
        (target.map(|target| format!("{{{{ url_for({}) }}}}", json_string(target))), format!("/{}", encode_path(path)))
    };
    let OldPost { mut body, mut header, original, is_markdown, url, .. } = post;
    // A browser sought a relative path beside the page, where a static file may lie.
    let beside_page = |typed: &str| {
        let (path, suffix) = split_suffix(typed);
        let output = join(parent(url.as_deref()?.trim_start_matches('/')), &decode_url(path))?;
        assets.contains(&output).then(|| format!("/{}{suffix}", encode_path(&output)))
    };
    // Themes look there, and then from the root.
    body.settle_pictures(|path| beside_page(path).unwrap_or_else(|| format!("/{path}")));
    for key in ["image", "cover"] {
        let found = header.text(key).filter(|path| !path.starts_with('/')).and_then(|path| beside_page(&path));
        header.extend(found.map(|path| (key.into(), path.into())));
    }
    let dialect = if is_markdown { Dialect::Markdown } else { Dialect::Html };
    let body = body.write(BodySyntax { dialect, has_maths }, link, &original, findings);
    // Here they would start a component, and one that is unknown or has no end stops a build.
    if is_markdown && has_colon_lines(&body.text) {
        header.insert("markdown.components".into(), false.into());
    }
    if body.must_not_run {
        header.insert("template".into(), false.into());
    }
    format!("---\n{}---\n{}", header::to_yaml(&header), body.text)
}
