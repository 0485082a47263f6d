//! What each file that Jekyll rendered becomes: a post, an asset, a redirect, or one of our lists.

use super::document::{JekyllDocument, Role};
use super::liquid::{JekyllSite, Liquid, Outcome};
use super::lists::TermPages;
use super::permalink::spelling_of_categories;
use crate::content::{OutputPath, slugify};
use crate::formats::Data;
use crate::import::body::TranslatedBody;
use crate::import::extra_file::ASSETS_DIR;
use crate::import::findings::Concern;
use crate::import::keys::Keys;
use crate::import::markdown::{from_kramdown, keep_heading_ids, redirect_links};
use crate::import::names::folders_of;
use crate::import::old_content::{OldContent, OldPost};
use crate::import::old_lists::{BLANK, Feed, ListSubject, OldList, OldLists, generated_page};
use crate::import::old_site::OldFile;
use crate::import::sass::is_sass;
use crate::import::settings::own_path;
use crate::import::shortcodes::Writer;
use crate::markup::strip_tags;
use crate::source::{extension, file_name, join, parent, stem};

/// A page whose Liquid cannot all be run is kept if its own text has this many letters.
const LEAST_PROSE: usize = 60;

/// Sorts documents into the imported content.
pub struct Pages<'a> {
    site: &'a JekyllSite<'a>,
    old: &'a mut OldContent,
    pub term_pages: TermPages,
    /// Those that stand for pages of the old site.
    pub lists: OldLists,
}

impl<'a> Pages<'a> {
    /// Starts with no document.
    pub fn new(site: &'a JekyllSite<'a>, old: &'a mut OldContent) -> Self {
        Self { site, old, term_pages: TermPages::default(), lists: OldLists::default() }
    }

    /// Translates a document, and adds it as what it becomes.
    pub fn add(&mut self, file: &OldFile, document: JekyllDocument) {
        let config = self.site.config;
        let text = document.post.typed_body().trim_start();
        let is_page = !matches!(document.role, Role::Post { .. }) && !document.post.is_withheld();
        let is_whole_html = text.get(..9).is_some_and(|start| start.eq_ignore_ascii_case("<!doctype"));
        if let Some(target) = document.post.header.text("redirect_to").filter(|_| !document.post.is_withheld()) {
            let target = own_path(&target, &config.address());
            self.lists
                .redirects
                .extend(document.post.aliases.iter().chain([&document.url]).map(|url| (url.clone(), target.clone())));
            return self.old.keep_unpublished(file.copy_to(document.post.key), Concern::ReplacedPage);
        }
        let is_held = !config.keys.is_on("future")
            && !matches!(document.role, Role::Page)
            && document.post.header.date("date").is_some_and(|date| date.moment() > config.now);
        let is_asset =
            !config.is_markup(&document.post.key) || (is_whole_html && is_page) || extension(&document.url) == "xml";
        let found = self.old.findings.len();
        let snippets = self.old.snippets.clone();
        let (body, outcome) = self.translate(&document, !is_asset);
        let is_named_so = generated_page(stem(document.url.trim_end_matches('/'))).is_some();
        let is_list = outcome.lists_posts && (is_named_so || document.post.header.is_on("pagination.enabled"));
        let is_only_liquid = is_page && outcome.has_gaps && (is_list || letters_outside_tags(&body.text) < LEAST_PROSE);
        let is_home = is_page && matches!(&*document.url, "/" | "/index.html");
        if (is_asset && (outcome.has_gaps || document.post.is_withheld() || is_held))
            || is_only_liquid
            || (is_home && outcome.lists_posts)
        {
            self.old.findings.truncate(found);
            self.old.snippets = snippets;
            let has_url = !document.post.is_withheld() && self.stand_in_for(&document, outcome);
            self.old.keep_unpublished(
                file.copy_to(document.post.key),
                if has_url { Concern::ReplacedPage } else { Concern::UnpublishedFile },
            );
        } else if is_asset {
            let output = OutputPath::parse(&document.url)
                .map_or_else(|_| document.post.key.clone(), |output| output.to_string());
            let ending = if is_whole_html && extension(&output).is_empty() { ".html" } else { "" };
            let output = if is_sass(&document.post.key) { document.post.key } else { output + ending };
            self.old.extras.push(file.rewritten_to(format!("{ASSETS_DIR}{output}"), body.text));
        } else if !(is_page && body.text.trim().is_empty() && self.term_pages.take(&document)) {
            self.add_post(document, body, is_home);
        }
    }

    fn translate(&mut self, document: &JekyllDocument, allows_jinja: bool) -> (TranslatedBody, Outcome) {
        if document.post.header.flag("render_with_liquid") == Some(false) {
            return (TranslatedBody::literal(document.post.typed_body()), Outcome::default());
        }
        Liquid::translate(self.site, document, Writer::new(&document.post, self.old), allows_jinja)
    }

    /// Gives the URL of a page that cannot be translated to the nearest of ours, if there is one.
    fn stand_in_for(&mut self, document: &JekyllDocument, outcome: Outcome) -> bool {
        let url = &document.url;
        let says = |words: &str| document.post.original.text.contains(words);
        let list = match &*extension(url) {
            _ if matches!(&**url, "/" | "/index.html" | "/robots.txt" | "/sitemap.xml" | "/404.html") => return true,
            "" | "html" if document.post.header.is_on("pagination.enabled") => {
                let own =
                    |key: &str| document.post.header.at(key).or(self.site.config.keys.at(key)).and_then(Data::to_text);
                let size = own("pagination.per_page").and_then(|size| size.parse().ok()).or(Some(10));
                let pager = own("pagination.permalink")
                    .map(|path| format!("{}/", path.replace(":num", BLANK).trim_matches('/')));
                OldList { pager, ..OldList::new(ListSubject::Home(Vec::new()), url).paged(size) }
            }
            _ if says("<feed") => Feed::atom(url).of_site(),
            _ if says("<rss") => Feed::rss(url).of_site(),
            _ if says("<urlset") => OldList::new(ListSubject::Machine("sitemap.xml"), url),
            "" | "html" | "htm" if self.term_pages.take(document) => return true,
            "" | "html" | "htm" => {
                let by_text = ["tags", "categories"]
                    .into_iter()
                    .find(|key| says(&format!("in site.{key} ")) || says(&format!("= site.{key} ")));
                let by_name = generated_page(stem(url.trim_end_matches('/')));
                let subject = by_text
                    .map(|key| ListSubject::Topics(key.into()))
                    .or(by_name)
                    .or(outcome.lists_posts.then_some(ListSubject::Archive));
                let Some(subject) = subject else {
                    self.lists.redirects.insert(url.clone(), "/".into());
                    return true;
                };
                OldList::new(subject, url)
            }
            _ => return false,
        };
        self.lists.redirects.extend(document.post.aliases.iter().map(|alias| (alias.clone(), url.clone())));
        self.lists.lists.push(list);
        true
    }

    fn add_post(&mut self, document: JekyllDocument, mut body: TranslatedBody, is_home: bool) {
        let config = self.site.config;
        let separator =
            document.post.header.text("excerpt_separator").or_else(|| config.keys.text("excerpt_separator"));
        if let Some(separator) = separator.filter(|mark| mark.starts_with("<!--")) {
            body.text = body.text.replace(&separator, "<!-- more -->");
        }
        if document.post.is_markdown {
            let text = from_kramdown(&body.text, config.keys.is_on("kramdown.parse_block_html"));
            let text = keep_heading_ids(&text, |words| config.heading_id(words));
            body.text = redirect_links(&text, |target| {
                let path = join(parent(&document.post.key), target).filter(|path| config.is_markdown(path))?;
                let (key, url) = self.site.targets.file(&path)?;
                Some(body.link(key, url))
            });
        }
        let folders = self.folders_for(&document);
        let folders = if is_home { Vec::new() } else { folders };
        self.old.posts.push(OldPost { folders, is_introduction: is_home, body, ..document.post });
    }

    /// All its categories where its URL holds them, so that a route can name them. Else the first.
    fn folders_for_post(&mut self, document: &JekyllDocument) -> Vec<String> {
        let in_url = document.post.pattern.as_ref().and_then(|pattern| spelling_of_categories(&pattern.typed));
        let mut folders = Vec::new();
        for category in &document.categories {
            let folder = in_url.unwrap_or(slugify)(category);
            if !folder.is_empty() && !folders.contains(&folder) && (in_url.is_some() || folders.is_empty()) {
                folders.extend(folders_of(&folder));
                self.old.name_category(&folders, category);
            }
        }
        folders
    }

    fn folders_for(&mut self, document: &JekyllDocument) -> Vec<String> {
        if let Role::Post { .. } = document.role {
            return self.folders_for_post(document);
        }
        let inside = document.post.key.strip_prefix(&self.site.config.collections_dir).unwrap_or(&document.post.key);
        // These keep the top folder tidy, and are no categories.
        let inside = inside.strip_prefix("_pages/").or(inside.strip_prefix("_tabs/")).unwrap_or(inside);
        folders_of(&inside[..inside.len() - file_name(inside).len()])
    }
}

/// Those from its first tag of Liquid to its last do not count.
fn letters_outside_tags(text: &str) -> usize {
    let before = text.split("{%").next().and_then(|before| before.split("{{").next()).unwrap_or(text);
    let after = if before.len() < text.len() { text.rsplit('}').next().unwrap_or("") } else { "" };
    strip_tags(&[before, after].concat()).chars().filter(|c| c.is_alphabetic()).count()
}
