//! A file that Jekyll rendered: its header under plainsite's names, and its URL.

use jiff::tz::TimeZone;

use super::config::JekyllConfig;
use super::entries::is_special;
use super::permalink::{Placeholders, suffix_of, template_of};
use crate::content::{decode_url, humanize, split_date};
use crate::diagnostic::Result;
use crate::formats::{Data, DataMap, Date};
use crate::import::findings::{Concern, Findings};
use crate::import::header;
use crate::import::keys::Keys;
use crate::import::lenient::{self, Syntax};
use crate::import::names::without_extension;
use crate::import::old_content::OldPost;
use crate::import::old_pattern::OldPattern;
use crate::import::old_site::OldFile;
use crate::import::sass::is_sass;
use crate::source::{file_name, parent, stem};

const IMAGE_KEYS: [&str; 8] = [
    "header.image",
    "header.overlay_image",
    "header.teaser",
    "cover-img",
    "thumbnail-img",
    "header-img",
    "thumbnail",
    "featured_image",
];

/// What a file was to Jekyll, which decides its URL.
pub enum Role {
    /// The folders above `_posts` or `_drafts` are categories.
    Post {
        folders: Vec<String>,
        is_draft: bool,
    },
    Collected {
        label: String,
        inside: String,
    },
    Page,
    /// A page that stands for its folder's index.
    Readme,
}

/// A file whose header has been read.
pub struct JekyllDocument {
    /// Without its body so far. Its key is its path from Jekyll's source folder, and its name is its slug.
    pub post: OldPost,
    pub role: Role,
    pub categories: Vec<String>,
    /// The post's, or else its path, where no URL can be worked out.
    pub url: String,
}

/// Takes out a list that Jekyll read from either of two keys; the plural may be a line of words.
fn take_words(header: &mut DataMap, singular: &str, plural: &str) -> Vec<String> {
    let mut words = header.texts(singular);
    match header.get(plural).and_then(Data::as_str) {
        Some(line) => words.extend(line.split_whitespace().map(str::to_owned)),
        None => words.extend(header.texts(plural)),
    }
    header.retain(|key, _| **key != *singular && **key != *plural);
    words
}

impl JekyllDocument {
    /// Reads a file's header, and works out its date, its URL and who could see it.
    pub fn read(
        file: &OldFile,
        path: &str,
        role: Role,
        config: &JekyllConfig,
        findings: &mut Findings,
    ) -> Result<Self> {
        let mut post = OldPost::read(file.read(config.encoding)?, path, Syntax::OldYaml, findings);
        post.is_markdown = config.is_markdown(path);
        let header = &mut post.header;
        let kind = match &role {
            Role::Post { is_draft: true, .. } => "drafts",
            role => role.collection(),
        };
        for (key, value) in [kind, role.collection()].into_iter().flat_map(|kind| config.defaults_for(path, kind)) {
            header.entry(key).or_insert(value);
        }
        post.name = header.text("slug").unwrap_or_else(|| split_date(stem(path)).1.to_owned());
        header.shift_remove("slug");
        let mut this = Self { post, role, categories: Vec::new(), url: String::new() };
        this.rename_keys();
        this.find_date(findings);
        this.find_whether_public(config, findings);
        this.find_url(config, findings);
        Ok(this)
    }

    fn rename_keys(&mut self) {
        let header = &mut self.post.header;
        if let Role::Post { folders, .. } = &self.role {
            self.categories.clone_from(folders);
            if header.text("title").is_none() {
                let words: Vec<_> = self.post.name.split('-').map(humanize).collect();
                header.entry("title".into()).or_insert_with(|| words.join(" ").into());
            }
        }
        self.categories.extend(take_words(header, "category", "categories"));
        let tags = take_words(header, "tag", "tags");
        for (key, words) in [("categories", &self.categories), ("tags", &tags)] {
            if !words.is_empty() {
                header.insert(key.into(), words.iter().map(|word| word.trim_end_matches(',')).collect());
            }
        }
        header::choose_image(header, &IMAGE_KEYS);
        header::choose_summary(header);
        if let Some(name) = header.text("author.name") {
            header::deactivate(header, "author");
            header.insert("author".into(), name.into());
        }
        if let Some(date) = header.shift_remove("last_modified_at") {
            header.entry("updated_date".into()).or_insert(date);
        }
        self.post.aliases = header.texts("redirect_from").iter().map(|link| decode_url(link)).collect();
        header.shift_remove("redirect_from");
    }

    fn date_in_name(&self) -> Option<Date> {
        Date::parse(split_date(stem(&self.post.key)).0?, &TimeZone::UTC).ok()
    }

    fn find_date(&mut self, findings: &mut Findings) {
        for key in ["date", "updated_date"] {
            let typed = self.post.header.text(key).filter(|_| self.post.header.date(key).is_none());
            // Ruby passes over what it cannot read after a day or a time.
            let readable = typed.and_then(|typed| Some((lenient::date(&typed, &TimeZone::UTC)?, typed)));
            if let Some((date, typed)) = readable {
                let format = if typed.contains(':') { "%Y-%m-%d %H:%M" } else { "%Y-%m-%d" };
                self.post.header.extend(date.strftime(format).map(|text| (key.into(), text.into())));
            }
        }
        if let Some(named) = self.date_in_name().filter(|_| self.post.header.date("date").is_none()) {
            let why = "is not a date that plainsite can be sure of";
            header::deactivate_noting(&mut self.post.header, "date", why, &self.post.original, findings);
            self.post.header.insert("date".into(), named.to_string().into());
        }
    }

    fn find_whether_public(&mut self, config: &JekyllConfig, findings: &mut Findings) {
        let is_future = self.post.header.date("date").is_some_and(|date| date.moment() > config.now);
        if is_future && config.keys.flag("future") == Some(true) {
            findings.add(Concern::DatedAhead, self.post.original.whole(), "");
        }
        let is_unpublished = self.post.header.flag("published") == Some(false);
        self.post.is_draft = is_unpublished || matches!(self.role, Role::Post { is_draft: true, .. });
        if let Some(why) = self.why_unread(config) {
            self.post.visibility.withhold(why);
        }
        self.post.visibility.heed(&self.post.header);
        self.post.header.take("published");
        // Jekyll lists no page by itself, so only the sitemap could have led to this one.
        if matches!(self.role, Role::Page) && self.post.header.flag("sitemap") == Some(false) {
            self.post.visibility.unlist("it is a page outside the sitemap");
        }
    }

    /// Why its place or its name kept it from the public.
    fn why_unread(&self, config: &JekyllConfig) -> Option<&'static str> {
        let from_root = format!("/{}", self.post.key);
        let (above, inside) = from_root.split_once("/_posts/").unwrap_or_default();
        let is_collected = self.post.key.starts_with(&config.collections_dir);
        // Of the folders in `_posts`, only the first is looked at.
        let is_skipped = (is_special(inside) && !config.entries.is_included(inside)) || inside.contains("/_drafts/");
        match &self.role {
            Role::Post { .. } if is_skipped => Some("Jekyll skips its name, or its folder's"),
            Role::Post { .. } if !is_collected || config.entries.is_hidden(above.trim_start_matches('/')) => {
                Some("Jekyll did not look there")
            }
            Role::Post { .. } if self.date_in_name().is_none() => Some("its name starts with no date"),
            Role::Collected { label, .. } if !config.publishes(label) => Some("its collection has no `output: true`"),
            Role::Collected { label, .. } if config.locks(label) => Some("a plugin may have locked its collection"),
            _ => None,
        }
    }

    fn find_url(&mut self, config: &JekyllConfig, findings: &mut Findings) {
        let own = self.post.header.take_text("permalink").filter(|own| !own.trim().is_empty());
        let style = config.keys.text_or("permalink", "date");
        let collection = self.role.collection();
        let file = file_name(&self.post.key);
        let of_collection = config.collection(collection).text("permalink");
        let is_markup = config.is_markup(file);
        let (template, path) = match &self.role {
            Role::Post { .. } => (of_collection.unwrap_or(style), stem(file).to_owned()),
            Role::Collected { inside, .. } => {
                let usual =
                    || format!("/:collection/:path{}", if is_markup { suffix_of(&style) } else { ":output_ext" });
                (of_collection.unwrap_or_else(usual), without_extension(inside))
            }
            Role::Readme => ("/:path/".to_owned(), parent(&self.post.key).to_owned()),
            Role::Page => {
                let template = match stem(file) {
                    _ if !is_markup => "/:path/:basename:output_ext".to_owned(),
                    "index" => "/:path/".to_owned(),
                    _ => format!("/:path/:basename{}", suffix_of(&style)),
                };
                (template, parent(&self.post.key).to_owned())
            }
        };
        let template = own.unwrap_or(template);
        let output_ext = match file {
            _ if self.post.is_markdown => ".html",
            _ if is_sass(file) => ".css",
            _ => &file[stem(file).len()..],
        };
        let (slug, categories) = (&self.post.name, &self.categories);
        let placeholders = Placeholders { collection, path: &path, file, slug, categories, date: None, output_ext };
        self.post.pattern = match self.role {
            Role::Post { .. } => placeholders.pattern(template_of(&template)),
            Role::Collected { .. } => placeholders.pattern(template_of(&template)).map(OldPattern::for_one_folder),
            Role::Readme | Role::Page => None,
        };
        let url_on = |date| Placeholders { date, ..placeholders }.fill(template_of(&template));
        match url_on(self.date_in_urls(config)) {
            Ok(url) => {
                // Without `timezone` the day depended on the machine that built the site.
                if let Ok(other) = url_on(self.post.header.date("date"))
                    && other != url
                {
                    self.post.aliases.push(other);
                }
                self.post.url = Some(url.clone());
                self.url = url;
            }
            Err(name) => {
                self.url = format!("/{}", self.post.key);
                if !self.post.is_withheld() {
                    let detail = format!("`:{name}` has no value in {template}");
                    findings.add(Concern::LostUrl, self.post.original.key("permalink"), detail);
                }
            }
        }
    }

    /// Jekyll moved a date into the site's zone, and YAML takes a time with seconds and no offset for UTC.
    fn date_in_urls(&self, config: &JekyllConfig) -> Option<Date> {
        let typed = self.post.header.text("date")?;
        let zone = &if typed.matches(':').count() >= 2 { TimeZone::UTC } else { config.zone.clone() };
        Some(Date::at(Date::parse(&typed, zone).ok()?.moment(), &config.zone))
    }
}

impl Role {
    fn collection(&self) -> &str {
        match self {
            Self::Post { .. } => "posts",
            Self::Collected { label, .. } => label,
            Self::Page | Self::Readme => "pages",
        }
    }
}
