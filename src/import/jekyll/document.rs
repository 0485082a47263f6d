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
use crate::import::old_pattern::OldPattern;
use crate::import::old_site::OldFile;
use crate::import::original::Original;
use crate::import::sass::is_sass;
use crate::import::visibility::Visibility;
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
    pub original: Original,
    /// From Jekyll's source folder.
    pub path: String,
    pub role: Role,
    pub header: DataMap,
    pub body_start: usize,
    pub slug: String,
    pub categories: Vec<String>,
    pub is_draft: bool,
    pub visibility: Visibility,
    pub url: String,
    /// False for a draft that never had a URL, and where the URL cannot be worked out.
    pub has_url: bool,
    pub pattern: Option<OldPattern>,
    pub aliases: Vec<String>,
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
        let original = file.read(config.encoding)?;
        let (mut header, body_start) = lenient::header(&original, Syntax::OldYaml, findings);
        let kind = match &role {
            Role::Post { is_draft: true, .. } => "drafts",
            role => role.collection(),
        };
        for (key, value) in [kind, role.collection()].into_iter().flat_map(|kind| config.defaults_for(path, kind)) {
            header.entry(key).or_insert(value);
        }
        let slug = header.text("slug").unwrap_or_else(|| split_date(stem(path)).1.to_owned());
        header.shift_remove("slug");
        let mut this = Self {
            original,
            path: path.to_owned(),
            role,
            header,
            body_start,
            slug,
            categories: Vec::new(),
            is_draft: false,
            visibility: Visibility::Public,
            url: String::new(),
            has_url: true,
            pattern: None,
            aliases: Vec::new(),
        };
        this.rename_keys();
        this.find_date(findings);
        this.find_whether_public(config, findings);
        this.find_url(config, findings);
        Ok(this)
    }

    fn rename_keys(&mut self) {
        let header = &mut self.header;
        if let Role::Post { folders, .. } = &self.role {
            self.categories.clone_from(folders);
            if header.text("title").is_none() {
                let words: Vec<_> = self.slug.split('-').map(humanize).collect();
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
        self.aliases = header.texts("redirect_from").iter().map(|link| decode_url(link)).collect();
        header.shift_remove("redirect_from");
    }

    fn date_in_name(&self) -> Option<Date> {
        Date::parse(split_date(stem(&self.path)).0?, &TimeZone::UTC).ok()
    }

    fn find_date(&mut self, findings: &mut Findings) {
        for key in ["date", "updated_date"] {
            let typed = self.header.text(key).filter(|_| self.header.date(key).is_none());
            // Ruby passes over what it cannot read after a day or a time.
            let readable = typed.and_then(|typed| Some((lenient::date(&typed, &TimeZone::UTC)?, typed)));
            if let Some((date, typed)) = readable {
                let format = if typed.contains(':') { "%Y-%m-%d %H:%M" } else { "%Y-%m-%d" };
                self.header.extend(date.strftime(format).map(|text| (key.into(), text.into())));
            }
        }
        if let Some(named) = self.date_in_name().filter(|_| self.header.date("date").is_none()) {
            let why = "is not a date that plainsite can be sure of";
            header::deactivate_noting(&mut self.header, "date", why, &self.original, findings);
            self.header.insert("date".into(), named.to_string().into());
        }
    }

    fn find_whether_public(&mut self, config: &JekyllConfig, findings: &mut Findings) {
        let is_future = self.header.date("date").is_some_and(|date| date.moment() > config.now);
        if is_future && config.keys.flag("future") == Some(true) {
            findings.add(Concern::DatedAhead, self.original.whole(), "");
        }
        let is_unpublished = self.header.flag("published") == Some(false);
        self.is_draft = is_unpublished || matches!(self.role, Role::Post { is_draft: true, .. });
        if let Some(why) = self.why_unread(config) {
            self.visibility.withhold(why);
        }
        self.visibility.heed(&self.header);
        self.header.take("published");
        // Jekyll lists no page by itself, so only the sitemap could have led to this one.
        if matches!(self.role, Role::Page) && self.header.flag("sitemap") == Some(false) {
            self.visibility.unlist("it is a page outside the sitemap");
        }
    }

    /// Why its place or its name kept it from the public.
    fn why_unread(&self, config: &JekyllConfig) -> Option<&'static str> {
        let from_root = format!("/{}", self.path);
        let (above, inside) = from_root.split_once("/_posts/").unwrap_or_default();
        let is_collected = self.path.starts_with(&config.collections_dir);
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

    /// Whether the old site kept it from the public.
    pub fn is_withheld(&self) -> bool {
        self.is_draft || self.visibility.is_withheld()
    }

    fn find_url(&mut self, config: &JekyllConfig, findings: &mut Findings) {
        let own = self.header.text("permalink");
        self.header.shift_remove("permalink");
        let style = config.keys.text("permalink").unwrap_or_else(|| "date".to_owned());
        let collection = self.role.collection();
        let file = file_name(&self.path);
        let of_collection = config.collection(collection).and_then(|keys| keys.text("permalink"));
        let is_markup = config.is_markup(file);
        let (template, path) = match &self.role {
            Role::Post { .. } => (of_collection.unwrap_or(style), stem(file).to_owned()),
            Role::Collected { inside, .. } => {
                let usual =
                    || format!("/:collection/:path{}", if is_markup { suffix_of(&style) } else { ":output_ext" });
                (of_collection.unwrap_or_else(usual), without_extension(inside))
            }
            Role::Readme => ("/:path/".to_owned(), parent(&self.path).to_owned()),
            Role::Page => {
                let template = match stem(file) {
                    _ if !is_markup => "/:path/:basename:output_ext".to_owned(),
                    "index" => "/:path/".to_owned(),
                    _ => format!("/:path/:basename{}", suffix_of(&style)),
                };
                (template, parent(&self.path).to_owned())
            }
        };
        let template = own.unwrap_or(template);
        let output_ext = if config.is_markdown(file) {
            ".html"
        } else if is_sass(file) {
            ".css"
        } else {
            &file[stem(file).len()..]
        };
        let placeholders = Placeholders {
            collection,
            path: &path,
            file,
            slug: &self.slug,
            categories: &self.categories,
            date: None,
            output_ext,
        };
        self.pattern = match self.role {
            Role::Post { .. } => placeholders.pattern(template_of(&template)),
            Role::Collected { .. } => placeholders.pattern(template_of(&template)).map(OldPattern::for_one_folder),
            Role::Readme | Role::Page => None,
        };
        let url_on = |date| Placeholders { date, ..placeholders }.fill(template_of(&template));
        match url_on(self.date_in_urls(config)) {
            Ok(url) => {
                // Without `timezone` the day depended on the machine that built the site.
                if let Ok(other) = url_on(self.header.date("date"))
                    && other != url
                {
                    self.aliases.push(other);
                }
                self.url = url;
            }
            Err(name) => {
                self.has_url = false;
                self.url = format!("/{}", self.path);
                if !self.is_withheld() {
                    let detail = format!("`:{name}` has no value in {template}");
                    findings.add(Concern::LostUrl, self.original.key("permalink"), detail);
                }
            }
        }
    }

    /// Jekyll moved a date into the site's zone, and YAML takes a time with seconds and no offset for UTC.
    fn date_in_urls(&self, config: &JekyllConfig) -> Option<Date> {
        let typed = self.header.text("date")?;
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
