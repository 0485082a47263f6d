//! What a reader brings back from the old site: the one model that the new site is written from.

use indexmap::IndexMap;
use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::body::TranslatedBody;
use super::extra_file::{ASSETS_DIR, ExtraFile, FileContent, UNTRANSLATED_DIR};
use super::findings::{Concern, Findings};
use super::formulas::has_formula;
use super::header::date_value;
use super::hidden_text::without_html_comments;
use super::keys::Keys;
use super::lenient::{self, Syntax};
use super::named_files::NamedFiles;
use super::names::folder_path;
use super::old_lists::OldLists;
use super::old_pattern::OldPattern;
use super::original::{Original, Spot};
use super::sass::is_sass;
use super::settings::OldSettings;
use super::snippets::Snippets;
use super::visibility::Visibility;
use crate::content::{FOLDER_KEY, humanize, is_language_folder};
use crate::digest::{HashMap, HashSet};
use crate::formats::{Data, DataMap, Date, yaml_string};

/// A post or a page.
#[derive(Default)]
pub struct OldPost {
    pub original: Original,
    /// Where its text starts in the old file.
    pub body_start: usize,
    /// What the old site knew it by, and what links to it name.
    pub key: String,
    /// The category, from the top. Like `name`, it is not yet fit for a path.
    pub folders: Vec<String>,
    /// For its file.
    pub name: String,
    pub is_markdown: bool,
    /// Whether it was an ordinary draft, which needs no report. To know what is published, ask `is_withheld`.
    pub is_draft: bool,
    pub visibility: Visibility,
    /// When the old program would have taken it down.
    pub expires: Option<Date>,
    /// Whether it is the text above its folder's list.
    pub is_introduction: bool,
    pub header: DataMap,
    /// Decoded, from the site's root.
    pub url: Option<String>,
    /// What made that URL, where the reader knows it.
    pub pattern: Option<OldPattern>,
    pub aliases: Vec<String>,
    pub body: TranslatedBody,
    /// Its code, unless it is the site's default.
    pub language: Option<String>,
    /// What it has in common with its translations.
    pub family: Option<String>,
    /// Those that were published under its URL, each with its path from there.
    pub files: Vec<ExtraFile>,
}

impl OldPost {
    /// A Markdown post of which only the header has been read.
    pub fn read(original: Original, key: &str, yaml: Syntax, findings: &mut Findings) -> Self {
        let (header, body_start) = lenient::header(&original, yaml, findings);
        Self { original, body_start, key: key.to_owned(), header, is_markdown: true, ..Self::default() }
    }

    /// Its text as it was typed.
    pub fn typed_body(&self) -> &str {
        &self.original.text[self.body_start..]
    }

    /// Writes those of the two dates that it has into its header.
    pub fn set_dates(&mut self, date: Option<Date>, updated: Option<Date>, zone: &TimeZone) {
        for (key, date) in [("date", date), ("updated_date", updated)] {
            self.header.extend(date.map(|date| (key.into(), date_value(date, zone))));
        }
    }

    /// Where it may name a file: its header and its body, and whether that is Markdown.
    pub fn texts(&self) -> (&DataMap, &TranslatedBody, bool) {
        (&self.header, &self.body, self.is_markdown)
    }

    /// Whether the new site must not publish it.
    pub fn is_withheld(&self) -> bool {
        self.is_draft || self.visibility.is_withheld()
    }

    /// Whether the old site's lists had it.
    pub fn is_listed(&self) -> bool {
        !self.is_draft && !self.is_introduction && self.visibility == Visibility::Public
    }

    /// Whether it is withheld, or dated after the moment from which posts are held back.
    pub fn is_unseen(&self, held_from: Option<Timestamp>) -> bool {
        let is_early = |now| self.header.date("date").is_some_and(|date| date.moment() > now);
        self.is_withheld() || held_from.is_some_and(is_early)
    }

    /// Empties its HTML comments, for a program that published none.
    pub fn drop_comments(&mut self, findings: &mut Findings) {
        let text = without_html_comments(&self.body.text, self.is_markdown);
        if text != self.body.text {
            findings.add(Concern::WithheldText, self.original.find("<!--"), "HTML comments");
            self.body.text = text;
        }
    }
}

/// The posts, files and settings of the old site.
#[derive(Default)]
pub struct OldContent {
    /// Tells this site's posts from those that another import brought.
    pub label: String,
    pub posts: Vec<OldPost>,
    pub extras: Vec<ExtraFile>,
    pub settings: OldSettings,
    /// If there are several: each code with its own settings, the default language first.
    pub languages: IndexMap<String, DataMap>,
    /// None if the new site is to keep its routes.
    pub lists: Option<OldLists>,
    pub snippets: Snippets,
    /// Rules that the bodies need.
    pub styles: &'static str,
    pub findings: Findings,
    /// The `_meta.yml` files among the extras.
    named_categories: HashSet<String>,
}

impl OldContent {
    /// Adds a language with its settings. `folder` is the name that its URLs started with.
    pub fn add_language(&mut self, code: String, folder: &str, mut keys: DataMap) {
        if !self.languages.is_empty() && folder != code.to_lowercase() && is_language_folder(folder) {
            keys.insert(FOLDER_KEY.into(), folder.into());
        }
        self.languages.entry(code).or_insert(keys);
    }

    /// What the URLs of each language but the default one start with, by its code.
    pub fn language_folders(&self) -> HashMap<String, String> {
        let folder = |code: &str, keys: &DataMap| keys.text(FOLDER_KEY).unwrap_or_else(|| code.to_lowercase()) + "/";
        self.languages.iter().skip(1).map(|(code, keys)| (code.clone(), folder(code, keys))).collect()
    }

    /// Labels the content by the site's address, else by its name, else by `fallback`.
    pub fn set_settings(&mut self, settings: OldSettings, fallback: &str) {
        self.label = settings.keys.first_text(&["url", "name"]).unwrap_or_else(|| fallback.to_owned());
        self.settings = settings;
    }

    /// Gives a category the name that it had, where its folder's name would not.
    pub fn name_category(&mut self, folders: &[String], name: &str) {
        let path = format!("data/{}/_meta.yml", folder_path(folders));
        let differs = folders.last().is_some_and(|folder| !humanize(folder).eq_ignore_ascii_case(name));
        if differs && self.named_categories.insert(path.clone()) {
            let content = FileContent::Text(format!("display_name: {}\n", yaml_string(name)));
            self.extras.push(ExtraFile { shown: self.settings.original.file.to_string(), path, content });
        }
    }

    /// Keeps a file where no build reads it. Its `path` is from there.
    pub fn keep_unpublished(&mut self, mut file: ExtraFile, concern: Concern) {
        if file.path.ends_with("/.gitkeep") {
            return;
        }
        file.path = format!("{UNTRANSLATED_DIR}/{}", file.path);
        let detail =
            if concern == Concern::UnpublishedFile { format!("kept as _src/{}", file.path) } else { String::new() };
        self.findings.add(concern, Spot::file(&file.shown), detail);
        self.extras.push(file);
    }

    /// Whether a post has a formula, or a setting asks for a script that typesets them.
    pub fn has_maths(&self) -> bool {
        let has_some =
            |post: &OldPost| asks_for_maths(&post.header) || (post.is_markdown && has_formula(&post.body.text));
        asks_for_maths(&self.settings.keys) || self.posts.iter().any(has_some)
    }

    /// The headers of the posts that the old site showed.
    pub fn public_headers(&self) -> impl Iterator<Item = &DataMap> {
        self.posts.iter().filter(|post| post.is_listed()).map(|post| &post.header)
    }

    /// Of files that may be the old look's, adds the icon and those that a public post names. Their paths are from the
    /// site's root.
    pub fn add_named_assets(&mut self, candidates: Vec<ExtraFile>, now: Timestamp) {
        if candidates.is_empty() {
            return;
        }
        let held_from = self.findings.held_from(now);
        let (unseen, seen): (Vec<_>, Vec<_>) = self.posts.iter().partition(|post| post.is_unseen(held_from));
        let [unseen, seen] = [unseen, seen].map(|posts| NamedFiles::in_posts(posts.into_iter().map(OldPost::texts)));
        for file in candidates.into_iter().filter(|file| !is_sass(&file.path)) {
            if file.path == "favicon.ico" || seen.has(&file.path) {
                self.extras.push(ExtraFile { path: format!("{ASSETS_DIR}{}", file.path), ..file });
            } else if unseen.has(&file.path) {
                self.keep_unpublished(file, Concern::UnpublishedFile);
            }
        }
    }
}

fn asks_for_maths(keys: &DataMap) -> bool {
    keys.iter().any(|(key, value)| {
        let is_named = ["math", "katex", "latex"].iter().any(|word| key.to_lowercase().contains(word));
        let mut inner = value.items().iter().filter_map(Data::as_map);
        (is_named && value.to_flag() != Some(false)) || inner.any(|keys| asks_for_maths(keys))
    })
}
