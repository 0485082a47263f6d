//! The lists that the new site generates, and the pages of the old one that only held a place for them.

use super::places::{Wish, output_of};
use crate::digest::{HashMap, HashSet};
use crate::import::keys::Keys;
use crate::import::names::folder_path;
use crate::import::old_content::OldPost;
use crate::import::old_lists::{BLANK, ListSubject, OldList, OldLists, Taxonomy, generated_page};
use crate::source::folders_above;

/// Whether it has nothing that a reader would see.
fn is_blank(post: &OldPost) -> bool {
    let text = &post.body.text;
    crate::markup::strip_tags(text).is_empty() && crate::markup::tags(text).all(|tag| tag.name == "!--")
}

fn subject_of(post: &OldPost) -> Option<ListSubject> {
    const NAMES: [&str; 6] = ["search", "tags", "categories", "archive", "archives", "topics"];
    let name = if post.name == "index" || post.is_introduction { post.folders.last()? } else { &post.name };
    let layouts = ["layout", "original_template", "type"].iter().filter_map(|key| post.header.text(key));
    let mut hints = layouts.chain(NAMES.contains(&&*name.to_lowercase()).then(|| name.clone()));
    hints.find_map(|hint| generated_page(&hint))
}

/// Takes placeholder pages out, and adds lists and redirects for their URLs and for those of introductions.
pub fn give_way(posts: &mut Vec<OldPost>, lists: &mut OldLists, language_folders: &HashMap<String, String>) {
    let folders = posts.iter().filter(|post| !post.is_introduction).map(|post| &post.folders);
    let with_posts: HashSet<_> = folders.flat_map(|all| (0..=all.len()).map(|end| all[..end].to_vec())).collect();
    posts.retain(|post| {
        let Some(url) = post.url.as_deref().filter(|_| !post.is_withheld()) else { return true };
        let top = post.language.as_ref().and_then(|code| language_folders.get(code)).unwrap_or(&lists.top).clone();
        let inner = url.trim_start_matches('/').strip_prefix(&top);
        let is_page = match post.is_introduction {
            true => !post.folders.is_empty() && !with_posts.contains(&post.folders),
            false => post.header.at("date").is_none() || post.folders.len() <= usize::from(post.name == "index"),
        };
        if let Some(inner) = inner.filter(|_| is_page && is_blank(post))
            && takes_over(lists, subject_of(post), inner, &top)
        {
            return false;
        }
        if post.is_introduction {
            keep_section_urls(lists, post, inner, &top);
        }
        true
    });
}

/// Whether a list has this URL now.
fn takes_over(lists: &mut OldLists, subject: Option<ListSubject>, url: &str, top: &str) -> bool {
    let is_listed = |list: &OldList| output_of(&list.url) == output_of(url);
    if lists.lists.iter().any(is_listed) {
        return true;
    }
    let Some(subject) = subject else { return false };
    match lists.of(&subject) {
        Some(first) => _ = lists.redirects.insert(format!("/{top}{url}"), format!("/{top}{}", first.url)),
        None => lists.lists.push(OldList::new(subject, url)),
    }
    true
}

fn keep_section_urls(lists: &mut OldLists, section: &OldPost, url: Option<&str>, top: &str) {
    let folder = folder_path(&section.folders);
    let subject = ListSubject::Folder(folder.clone());
    let usual = OldList::new(subject.clone(), &format!("{folder}/"));
    let all_folders = lists.of(&ListSubject::Folders).cloned();
    let skips_top = url.is_none();
    if let Some((url, model)) = url.or(section.url.as_deref()).zip(all_folders)
        && lists.of(&subject).is_none()
        && section.language.is_none()
        && !folder.is_empty()
        && (skips_top || OldList::new(subject.clone(), url).folder() != usual.url)
    {
        let own = OldList::new(subject.clone(), url).paged(model.page_size).with_feeds(model.feeds);
        lists.lists.push(OldList { skips_top, ..own });
    }
    let list = lists.of(&subject).unwrap_or(&usual);
    let top = if list.skips_top && section.language.is_none() { "" } else { top };
    let target = format!("/{top}{}", list.folder());
    for old in section.aliases.iter().chain(&section.url).filter(|old| output_of(old) != output_of(&target)) {
        lists.redirects.insert(old.clone(), target.clone());
    }
}

/// Adds the lists that any new site has, where the old one had none of their kind.
pub fn add_usual_lists(lists: &mut OldLists, posts: &[OldPost]) {
    if !lists.has_terms("tags") {
        let terms = Taxonomy { key: "tags".into(), ..Taxonomy::default() };
        lists.lists.push(OldList::new(ListSubject::Taxonomy(terms), &format!("tags/{BLANK}/")));
    }
    if !lists.lists.iter().any(|list| matches!(list.subject, ListSubject::Home(_)) && list.folder().is_empty()) {
        lists.lists.push(OldList::new(ListSubject::Home(Vec::new()), ""));
    }
    if lists.of(&ListSubject::Folders).is_none() {
        lists.lists.push(OldList::new(ListSubject::Folders, &format!("{BLANK}/")));
    }
    let insides: Vec<_> = posts.iter().map(|post| Wish::of(post, &HashMap::default(), "").folder + "/").collect();
    let folders: HashSet<_> = insides.iter().flat_map(|inside| folders_above(inside)).map(str::to_owned).collect();
    lists.lists.retain_mut(|list| match &mut list.subject {
        ListSubject::Folder(folder) => folders.contains(folder),
        ListSubject::Home(shown) => {
            shown.retain(|folder| folders.contains(folder));
            true
        }
        _ => true,
    });
}
