//! The steps to a verdict for every file.

use std::collections::BTreeMap;

use jiff::Timestamp;
use rayon::prelude::*;

use super::attachments::{Attachment, User, unused_in_public};
use super::folders::{Folder, Folders};
use super::leftovers::leftover;
use super::obsidian;
use super::reason::Reason;
use super::summaries::{CommentedOut, commented_out};
use super::verdicts::Verdicts;
use super::wishes::{Layer, Layers, Wish};
use crate::content::config::Config;
use crate::content::head::Head;
use crate::content::header_cache::{HeaderCache, head_of, read_heads};
use crate::content::ids::LanguageId;
use crate::content::locate::{data_id_of, is_hidden, is_introduction, is_post, locate, makes_a_post_folder};
use crate::content::meta::is_description;
use crate::content::post::{DATA_DIR, Visibility, language_of, split_date};
use crate::content::settings_files::has_settings;
use crate::content::vaults::Vaults;
use crate::diagnostic::{Diagnostic, Kind, Origin, Result};
use crate::digest::{HashMap, HashSet};
use crate::formats::Date;
use crate::source::{Source, SourceFile, SourcePath, file_name, folders_above, parent, stem};

/// What a build takes beyond what is public.
#[derive(Clone, Copy)]
pub struct Shown {
    pub drafts: bool,
    pub future: bool,
    pub now: Timestamp,
}

/// Gives every file its verdict, and takes those that are withheld out of `source`. Adds to `headers` those that it had
/// to parse. The faults that are returned must stop the build.
pub fn decide(
    source: &mut Source,
    config: &Config,
    shown: Shown,
    headers: &mut HeaderCache,
) -> (Verdicts, Vec<Diagnostic>) {
    source.take_all_back();
    let mut verdicts = Verdicts::default();
    withhold_leftovers(source, config, &mut verdicts);
    source.withhold(|path| verdicts.withheld.contains_key(path));

    let files: Vec<_> = source.under(DATA_DIR).iter().filter(|file| is_post(&file.path, config)).collect();
    headers.vaults = Vaults::find(source, config, &mut verdicts.warnings);
    headers.rendered = config.renderers.keys().map(|ending| ending.to_string()).collect();
    let unreadable = read_heads(source, &files, headers);
    let folders = Folders::new(source, config, headers);
    let commented_out = commented_out(source, config, &files);
    let mut judge = Judge { source, config, shown, headers, folders, commented_out, verdicts, faults: Vec::new() };
    judge.vaults(&files);
    judge.posts(&files, &unreadable);
    let doubts = judge.other_files(&files);
    let Judge { mut verdicts, faults, .. } = judge;
    let withheld_heads: Vec<_> = files
        .iter()
        .filter(|file| verdicts.withheld.contains_key(&file.path))
        .filter_map(|file| Some((file.path.clone(), head_of(source, file, headers)?)))
        .collect();
    source.withhold(|path| verdicts.withheld.contains_key(path));

    verdicts.headers = withheld_heads.iter().map(|(_, head)| head.document.meta.clone()).collect();
    verdicts.unlisted_files =
        doubts.map(|it| unlisted_files(source, config, headers, &withheld_heads, it)).unwrap_or_default();
    (verdicts, faults)
}

fn withhold_leftovers(source: &Source, config: &Config, verdicts: &mut Verdicts) {
    let found = source.under("").par_iter().filter_map(|file| Some((file.path.clone(), leftover(source, &file.path)?)));
    verdicts.withheld = found.collect();
    // Such a copy may hold edits that the post lacks.
    for (path, reason) in
        verdicts.withheld.iter().filter(|(path, _)| path.starts_with(DATA_DIR) && is_post(path, config))
    {
        let warning = Diagnostic::new(format!("this file is not published, since {reason}")).in_file(path.shown());
        verdicts
            .warnings
            .push(warning.help("take what you need from it and remove it, or rename it to make it a post"));
    }
}

/// `source` has only what is in the build by now. `doubts` are the files in folders that make drafts.
fn unlisted_files(
    source: &Source,
    config: &Config,
    headers: &HeaderCache,
    withheld: &[(SourcePath, &Head)],
    mut doubts: HashMap<SourcePath, Reason>,
) -> BTreeMap<SourcePath, Reason> {
    let (posts, others) = locate(source, config);
    let post_folders: HashSet<_> = posts.iter().filter_map(|(_, at)| at.folder).collect();
    let attachments = others.iter().map(|file| {
        let post_folder = folders_above(&file.path).find(|folder| post_folders.contains(folder));
        Attachment { path: &file.path, post_folder, doubt: doubts.remove(&file.path).filter(|_| post_folder.is_none()) }
    });
    let shown = posts.iter().filter_map(|(file, _)| {
        Some(User { path: &file.path, head: head_of(source, file, headers)?, is_withheld: false })
    });
    let users = withheld.iter().map(|(path, head)| User { path, head, is_withheld: true }).chain(shown);
    unused_in_public(attachments.collect(), &users.collect::<Vec<_>>())
}

struct Judge<'a> {
    source: &'a Source,
    config: &'a Config,
    shown: Shown,
    headers: &'a HeaderCache,
    folders: Folders<'a>,
    commented_out: CommentedOut,
    verdicts: Verdicts,
    faults: Vec<Diagnostic>,
}

/// The steps.
impl<'a> Judge<'a> {
    fn vaults(&mut self, posts: &[&'a SourceFile]) {
        let mut seen = HashSet::default();
        for neighbours in posts.chunk_by(|a, b| parent(&a.path) == parent(&b.path)) {
            for path in folders_above(&neighbours[0].path).filter(|path| seen.insert(*path)) {
                let has_settings = has_settings(self.source, &format!("{path}/"));
                if has_settings || self.folders.get(path, LanguageId::DEFAULT).is_ok_and(|it| it.starts_vault) {
                    match obsidian::excluded_files(self.source, path) {
                        Ok(files) => self.verdicts.withheld.extend(files),
                        Err(fault) => self.faults.push(fault),
                    }
                }
            }
        }
    }

    fn posts(&mut self, posts: &[&'a SourceFile], unreadable: &BTreeMap<SourcePath, Diagnostic>) {
        for &file in posts {
            if self.verdicts.withheld.contains_key(&file.path) {
                continue;
            }
            match self.post(file, unreadable.get(&file.path)) {
                Ok(Ok(visibility)) if visibility == Visibility::default() => {}
                Ok(Ok(visibility)) => _ = self.verdicts.posts.insert(file.path.digest(), visibility),
                Ok(Err(reason)) => self.withhold_post(file, reason),
                Err(fault) => {
                    self.faults.push(fault);
                    self.withhold_post(file, Reason::Unreadable);
                }
            }
        }
    }

    /// Withholds the files of withheld folders. Returns those that are among drafts, or none if no file is left.
    fn other_files(&mut self, posts: &[&'a SourceFile]) -> Option<HashMap<SourcePath, Reason>> {
        let Self { source, config, .. } = *self;
        let (withheld, shown): (Vec<&SourceFile>, Vec<_>) =
            posts.iter().partition(|file| self.verdicts.withheld.contains_key(&file.path));
        let shown = shown.into_iter().filter(|file| !is_introduction(&file.path, config));
        let mut with_posts = HashSet::default();
        for folder in shown.map(|file| parent(&file.path)).collect::<HashSet<_>>() {
            with_posts.extend(folders_above(folder).chain([folder]));
        }
        let mut post_folders = HashMap::default();
        for file in withheld {
            let folder = parent(&file.path);
            let is_its_own = !with_posts.contains(folder) && makes_a_post_folder(source, config, &file.path);
            post_folders.extend(is_its_own.then_some((folder, &file.path)));
            self.verdicts.categories.insert(data_id_of(if is_its_own { parent(folder) } else { folder }).to_owned());
        }

        let mut doubts = None::<HashMap<_, _>>;
        for file in source.under(DATA_DIR) {
            let path = &file.path;
            let describes = is_description(path, config) && !is_hidden(parent(path));
            if (!describes && is_post(path, config)) || self.verdicts.withheld.contains_key(path) {
                continue;
            }
            let owner = folders_above(path).find_map(|folder| post_folders.get(folder));
            let by_folder = self.by_folder(path, describes, with_posts.contains(parent(path)));
            match (owner, by_folder) {
                (Some(&post), _) if !describes => {
                    _ = self.verdicts.withheld.insert(path.clone(), Reason::InFolderOf(post.clone()))
                }
                (_, Ok(ByFolder::Withheld(reason))) => {
                    self.verdicts.categories.extend(describes.then(|| data_id_of(parent(path)).to_owned()));
                    self.verdicts.withheld.insert(path.clone(), reason);
                }
                _ if describes || is_hidden(path) => {}
                (_, Ok(ByFolder::AmongDrafts(reason))) => {
                    _ = doubts.get_or_insert_default().insert(path.clone(), reason)
                }
                (_, Ok(ByFolder::Public)) => _ = doubts.get_or_insert_default(),
                (_, Err(fault)) => self.faults.push(fault),
            }
        }
        doubts
    }
}

/// What its folder says of a file that is no post.
enum ByFolder {
    Public,
    AmongDrafts(Reason),
    Withheld(Reason),
}

/// The verdict on one file.
impl<'a> Judge<'a> {
    fn layers<'l>(&'l self, own: &'l [Layer], inherited: &'l [Layer], subject: &'l SourcePath) -> Layers<'l> {
        Layers { own, inherited, subject: Some(subject), source: self.source, zone: &self.config.zone }
    }

    /// How the post is shown, or why it is not.
    fn post(&mut self, file: &'a SourceFile, fault: Option<&Diagnostic>) -> Result<Result<Visibility, Reason>> {
        let head = head_of(self.source, file, self.headers);
        let by_name = self.config.languages.split_suffix(stem(&file.path)).1;
        let language = head.map_or(by_name.unwrap_or(LanguageId::DEFAULT), |head| {
            language_of(&head.document.meta, by_name, self.config)
        });
        let folder = self.folders.get(parent(&file.path), language)?;
        let fault = match (head, fault) {
            (Some(head), None) => match self.wish_of(file, head, &folder) {
                Ok(wish) => return Ok(self.grant(&wish)),
                Err(fault) => fault,
            },
            (_, fault) => fault
                .cloned()
                .unwrap_or_else(|| Diagnostic::new("this header cannot be read").in_file(file.path.shown())),
        };
        // The fault may be in a template's placeholder, or in a post that nobody is to see yet.
        let is_among_drafts = || self.usual_wish(&folder, &file.path).is_ok_and(|wish| wish.draft.is_some());
        if fault.kind() != Kind::Plain || !(folder.is_in_vault || is_among_drafts()) {
            return Err(fault);
        }
        let message =
            format!("this {} is left out: {}", if folder.is_in_vault { "note" } else { "post" }, fault.message());
        self.verdicts.warnings.push(fault.reworded(message));
        Ok(Err(Reason::Unreadable))
    }

    /// For a post in this folder whose header says nothing.
    fn usual_wish(&self, folder: &Folder, subject: &SourcePath) -> Result<Wish> {
        Ok(self.layers(&[], &folder.defaults, subject).wish()?.and(&folder.wish))
    }

    fn wish_of(&self, file: &SourceFile, head: &Head, folder: &Folder) -> Result<Wish> {
        let own = [Layer { keys: head.document.meta.clone(), file: Some(file.path.clone()), rank: usize::MAX }];
        // The `defaults` of an `_index.md` are for the other posts.
        let from_others: Vec<_>;
        let mut inherited = &folder.defaults[..];
        if inherited.iter().any(|layer| layer.file.as_ref() == Some(&file.path)) {
            from_others = inherited.iter().filter(|layer| layer.file.as_ref() != Some(&file.path)).cloned().collect();
            inherited = &from_others;
        }
        let layers = self.layers(&own, inherited, &file.path);
        let mut wish = layers.wish()?.and(&folder.wish);
        if !head.document.meta.contains_key("draft") {
            wish.draft = wish.draft.take().or_else(|| self.commented_out.reason(&file.path, self.config));
        }
        let in_name = |name: &str| Date::parse(split_date(name).0?, &self.config.zone).ok();
        let named = || in_name(stem(&file.path)).max(in_name(file_name(parent(&file.path))));
        let is_unread = |_: &&str| self.layers(&own, &[], &file.path).date().is_none();
        let unread =
            head.day_at_top.as_deref().filter(is_unread).and_then(|day| Date::parse(day, &self.config.zone).ok());
        wish.from = wish.from.max(layers.date().or_else(named)).max(unread);
        match head.stray_switch.filter(|_| wish.draft.is_none()) {
            Some(offset) => Err(self.stray_switch(file, offset)),
            None => Ok(wish),
        }
    }

    fn stray_switch(&self, file: &SourceFile, offset: usize) -> Diagnostic {
        let text = self.source.text(file).unwrap_or_default();
        Diagnostic::new("this line would hold the post back, but it is not in the post's header")
            .at(Origin { file: &file.path.shown(), text: &text }.offset(offset.min(text.len())))
            .help("move it between the two lines of --- at the very top; if the line is text, put it in backticks")
    }

    fn grant(&mut self, wish: &Wish) -> Result<Visibility, Reason> {
        let Shown { drafts, future, now } = self.shown;
        let mut visibility = Visibility { is_unlisted: wish.is_unlisted, ..Visibility::default() };
        let expired = || wish.until.filter(|until| self.verdicts.has_come(until.moment(), now)).map(Reason::Expired);
        match wish.draft.clone().or_else(expired) {
            Some(reason) if !drafts => return Err(reason),
            reason => visibility.is_draft = reason.is_some(),
        }
        let waits = |from: &Date| self.config.holds_future_posts && !self.verdicts.has_come(from.moment(), now);
        match wish.from.filter(waits) {
            Some(from) if !future => return Err(Reason::Early(from)),
            from => visibility.is_early = from.is_some(),
        }
        Ok(visibility)
    }

    fn withhold_post(&mut self, file: &SourceFile, reason: Reason) {
        if reason.is_a_guess() {
            let warning = Diagnostic::new(format!("this post is taken for a draft, since {reason}"))
                .in_file(file.path.shown())
                .help("say which you mean with `draft: true` or `draft: false`; `plainsite routes --withheld` lists all such posts");
            self.verdicts.warnings.push(warning.of_kind(Kind::Once));
        }
        self.verdicts.withheld.insert(file.path.clone(), reason);
    }

    /// `describes` is for a `_meta.yml` or an `_index.md`, which goes with the last of the posts that it holds back.
    fn by_folder(&mut self, path: &'a SourcePath, describes: bool, has_posts: bool) -> Result<ByFolder> {
        let language = self.config.languages.split_suffix(stem(path)).1.filter(|_| describes);
        let folder = self.folders.get(parent(path), language.unwrap_or(LanguageId::DEFAULT))?;
        if let Err(reason) = self.grant(&folder.wish) {
            // Another language may still need the folder.
            let is_needed = has_posts && language.is_none();
            let reason = if matches!(reason, Reason::Early(_)) { Reason::NoPublicPost } else { reason };
            return Ok(if is_needed { ByFolder::Public } else { ByFolder::Withheld(reason) });
        }
        let usual = self.usual_wish(&folder, path)?;
        Ok(match self.grant(&usual) {
            Err(_) if describes && !has_posts && !data_id_of(parent(path)).is_empty() => {
                ByFolder::Withheld(Reason::NoPublicPost)
            }
            Err(reason) => ByFolder::AmongDrafts(reason),
            Ok(_) => ByFolder::Public,
        })
    }
}
