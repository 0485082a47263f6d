//! `old-urls.yml`: how terms were spelled, and the redirects for list pages that cannot match.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use jiff::Timestamp;

use super::places::{Wish, output_of};
use crate::content::{folded, slugify};
use crate::digest::HashSet;
use crate::formats::{DataMap, Date};
use crate::import::findings::{Concern, Findings};
use crate::import::header;
use crate::import::keys::Keys;
use crate::import::old_content::OldPost;
use crate::import::old_lists::{BLANK, ListSubject, OldList, OldLists, Taxonomy};
use crate::import::original::Spot;
use crate::query::fold_name;
use crate::source::folders_above;

pub const FILE: &str = "old-urls.yml";

/// The data with which the new routes keep the URLs of old lists.
#[derive(Default)]
pub struct OldUrls {
    /// By header key, and then by a term's name in lower case. Only those that are not its slug.
    pub spellings: IndexMap<String, BTreeMap<String, String>>,
    /// From an output path to a URL.
    pub redirects: IndexMap<String, String>,
}

type ListedPost<'a> = (&'a OldPost, &'a Wish);

/// One list in one language, such as a tag's.
struct Instance {
    /// From the site's root.
    url: String,
    /// Further URLs that showed some of the same posts.
    others: Vec<String>,
    /// The items that the old list may have had, and the pages that the new one has.
    old_length: usize,
    pages: usize,
}

fn is_plain(spelled: &str) -> bool {
    !spelled.contains(['<', '>', '{', '}'])
        && output_of(&format!("{spelled}/")).is_some()
        && !spelled.trim_matches('/').is_empty()
}

/// By folded name: all the spellings, the main one first.
fn by_name(terms: &Taxonomy) -> IndexMap<String, Vec<&str>> {
    let mut names = IndexMap::<_, Vec<_>>::new();
    for (name, spelled) in terms.spellings.iter().filter(|(_, spelled)| is_plain(spelled)) {
        let known = names.entry(fold_name(name)).or_default();
        if !known.contains(&&**spelled) {
            known.push(&**spelled);
        }
    }
    names
}

fn dated_url(pattern: &str, date: Date) -> String {
    let (year, month, day) = date.day();
    let pattern = pattern.replace("<year>", &year.to_string()).replace("<month:02>", &format!("{month:02}"));
    pattern.replace("<day:02>", &format!("{day:02}"))
}

impl OldUrls {
    /// Works out the spellings and the redirects for these lists.
    pub fn of(lists: &OldLists, posts: &[ListedPost], now: Timestamp, findings: &mut Findings) -> Self {
        let mut this = Self::default();
        let mut by_language = BTreeMap::<&str, Vec<ListedPost>>::new();
        for shown in posts.iter().filter(|(post, _)| post.is_listed()) {
            by_language.entry(&shown.1.top).or_default().push(*shown);
        }
        let held_from = findings.held_from(now);
        for list in &lists.lists {
            if let ListSubject::Taxonomy(terms) = &list.subject {
                this.add_spellings(terms, list, findings);
            }
            for (top, posts) in &by_language {
                let top = if list.skips_top && *top == lists.top { "" } else { top };
                // A redirect would give away the terms, folders and dates of posts that are not out.
                let is_out = |(post, _): &ListedPost| !post.is_unseen(held_from) && post.expires.is_none();
                let out: Vec<_> = posts.iter().copied().filter(is_out).collect();
                let known: HashSet<_> = Self::instances(list, top, &out, now).into_iter().map(|it| it.url).collect();
                for instance in Self::instances(list, top, posts, now).into_iter().filter(|it| known.contains(&it.url))
                {
                    this.add_later_pages(lists, list, instance);
                }
            }
        }
        for (from, to) in &lists.redirects {
            this.redirect(from, to);
        }
        this
    }

    fn redirect(&mut self, from: &str, to: &str) {
        let path =
            output_of(from).filter(|path| !path.contains(['<', '>', '{', '}']) && Some(path) != output_of(to).as_ref());
        if let Some(path) = path {
            self.redirects.entry(path.to_string()).or_insert_with(|| to.to_owned());
        }
    }

    fn add_spellings(&mut self, terms: &Taxonomy, list: &OldList, findings: &mut Findings) {
        let names = by_name(terms);
        let mut uses = BTreeMap::<String, usize>::new();
        names.keys().for_each(|name| *uses.entry(slugify(name)).or_default() += 1);
        let mut first_spellings = crate::digest::HashMap::default();
        for (name, spellings) in &names {
            if name.contains(['+', '#']) || slugify(name) != spellings[0] || uses[&slugify(name)] > 1 {
                self.spellings.entry(terms.key.clone()).or_default().insert(name.clone(), spellings[0].to_owned());
            }
            for spelled in spellings {
                let first = *first_spellings.entry(folded(spelled)).or_insert(*spelled);
                if first != *spelled {
                    let url = format!("/{}", list.url.replace(BLANK, spelled));
                    findings.add(Concern::LostUrl, Spot::file(&url), format!("only its case differs from `{first}`"));
                }
            }
        }
    }

    fn instances(list: &OldList, top: &str, posts: &[ListedPost], now: Timestamp) -> Vec<Instance> {
        let size = list.page_size.unwrap_or(usize::MAX);
        let url = |blank: &str| format!("/{top}{}", list.url.replace(BLANK, blank));
        let paged = |url: String, posts: &[ListedPost]| {
            let dated = posts.iter().filter(|(_, wish)| wish.date.is_some_and(|date| date.moment() <= now)).count();
            Instance { url, others: Vec::new(), old_length: posts.len(), pages: dated.div_ceil(size).max(1) }
        };
        let single = |url: String, old_length| Instance { url, others: Vec::new(), old_length, pages: 1 };
        let in_folder = |wish: &Wish, folder: &str| format!("{}/", wish.folder).starts_with(&format!("{folder}/"));
        match &list.subject {
            ListSubject::Home(folders) => {
                let is_listed =
                    |(_, wish): &ListedPost| folders.is_empty() || folders.iter().any(|it| in_folder(wish, it));
                let home = paged(url(""), &Vec::from_iter(posts.iter().copied().filter(is_listed)));
                vec![Instance { old_length: posts.len(), ..home }]
            }
            ListSubject::Folder(folder) => {
                vec![paged(url(""), &Vec::from_iter(posts.iter().copied().filter(|(_, wish)| in_folder(wish, folder))))]
            }
            ListSubject::Folders => {
                let folders = |(_, wish): &ListedPost| {
                    let inside = format!("{}/", wish.folder);
                    folders_above(&inside).filter(|folder| !folder.is_empty()).map(str::to_owned).collect()
                };
                grouped(posts, folders).iter().map(|(folder, posts)| paged(url(folder), posts)).collect()
            }
            ListSubject::Taxonomy(terms) => {
                let names = by_name(terms);
                let groups =
                    grouped(posts, |(post, _)| post.header.texts(&terms.key).iter().map(|it| fold_name(it)).collect());
                let instance = |(name, posts): (&String, &Vec<ListedPost>)| {
                    let (main, others) = names.get(name)?.split_first()?;
                    Some(Instance {
                        others: others.iter().map(|other| url(other)).collect(),
                        ..paged(url(main), posts)
                    })
                };
                groups.iter().filter_map(instance).collect()
            }
            ListSubject::Topics(key) => vec![single(url(""), grouped(posts, |(post, _)| post.header.texts(key)).len())],
            ListSubject::Archive => vec![single(url(""), posts.len())],
            ListSubject::Dates => {
                let groups =
                    grouped(posts, |(_, wish)| Vec::from_iter(wish.date.map(|date| dated_url(&url(""), date))));
                groups.into_iter().map(|(url, posts)| single(url, posts.len())).collect()
            }
            ListSubject::Search | ListSubject::FeedOf { .. } | ListSubject::Machine(_) => Vec::new(),
        }
    }

    fn add_later_pages(&mut self, lists: &OldLists, list: &OldList, instance: Instance) {
        let folder_of = |url: &str| format!("/{}", OldList::new(ListSubject::Archive, url).folder());
        let is_paged = !matches!(list.subject, ListSubject::Topics(_) | ListSubject::Archive | ListSubject::Dates);
        let target = if is_paged { folder_of(&instance.url) } else { instance.url.clone() };
        let pager = list.pager.as_ref().unwrap_or(&lists.pager);
        let old_pages = list.page_size.map_or(0, |size| instance.old_length.div_ceil(size).max(1));
        if list.had_file_urls {
            let folder = folder_of(&instance.url);
            let as_file = |url: &str| format!("{}.html", url.trim_end_matches('/'));
            if folder != "/" {
                self.redirect(&as_file(&folder), &target);
            }
            for number in 1..=old_pages {
                let page = folder.clone() + &*pager.replace(BLANK, &number.to_string());
                self.redirect(&as_file(&page), if (2..=instance.pages).contains(&number) { &page } else { &target });
            }
        }
        for (index, url) in [&instance.url].into_iter().chain(&instance.others).enumerate() {
            self.redirect(url, &target);
            let is_routed = is_paged && index == 0 && *pager == lists.pager;
            let first = if is_routed { instance.pages + 1 } else { 2 - usize::from(lists.numbers_first_page) };
            for number in first..=old_pages {
                self.redirect(&(folder_of(url) + &*pager.replace(BLANK, &number.to_string())), &target);
            }
        }
    }

    /// Whether the routes need no such file.
    pub fn is_empty(&self) -> bool {
        self.spellings.is_empty() && self.redirects.is_empty()
    }

    /// The file's text; none if it would be empty.
    pub fn text(&self) -> Option<String> {
        fn as_map<'a>(pairs: impl IntoIterator<Item = (&'a String, &'a String)>) -> DataMap {
            pairs.into_iter().map(|(key, value)| (key.as_str().into(), value.as_str().into())).collect()
        }
        let part = |comment: &str, key: &str, map: DataMap| match map.is_empty() {
            true => String::new(),
            false => format!("# {comment}\n{}", header::to_yaml(&DataMap::from_iter([(key.into(), map.into())]))),
        };
        let spellings = self.spellings.iter().map(|(key, names)| (key.as_str().into(), as_map(names).into())).collect();
        let of_spellings = "The terms whose URLs do not have their slugs, by their names in lower case.";
        let of_redirects = "Old pages, and where each leads now. Any real page at such a path comes first.";
        let text =
            part(of_spellings, "spellings", spellings) + &*part(of_redirects, "redirects", as_map(&self.redirects));
        Some(text).filter(|text| !text.is_empty())
    }
}

fn grouped<'a>(
    posts: &[ListedPost<'a>],
    names_of: impl Fn(&ListedPost) -> Vec<String>,
) -> BTreeMap<String, Vec<ListedPost<'a>>> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for shown in posts {
        names_of(shown).into_iter().for_each(|name| groups.entry(name).or_default().push(*shown));
    }
    groups
}
