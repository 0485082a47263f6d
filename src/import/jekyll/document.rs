//! A file that Jekyll rendered: its header under plainsite's names, and its URL.

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::config::JekyllConfig;
use super::permalink::{Placeholders, suffix_of, template_of, without_extension};
use crate::content::{decode_url, humanize, split_date};
use crate::diagnostic::{Diagnostic, Result};
use crate::formats::{Data, DataMap, Date};
use crate::import::header;
use crate::import::old_site::OldFile;
use crate::import::original::Original;
use crate::import::sass::is_sass;
use crate::source::{file_name, parent, stem};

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
}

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
    pub url: String,
    /// False for a draft that never had a URL, and where the URL cannot be worked out.
    pub has_url: bool,
    pub aliases: Vec<String>,
}

/// Takes out a list that Jekyll read from either of two keys; the plural may be a line of words.
fn take_words(header: &mut DataMap, singular: &str, plural: &str) -> Vec<String> {
    let mut words = header::texts(header, singular);
    match header.get(plural).and_then(Data::as_str) {
        Some(line) => words.extend(line.split_whitespace().map(str::to_owned)),
        None => words.extend(header::texts(header, plural)),
    }
    header.retain(|key, _| **key != *singular && **key != *plural);
    words
}

impl JekyllDocument {
    pub fn read(
        file: &OldFile,
        path: &str,
        role: Role,
        config: &JekyllConfig,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        let original = file.read(config.encoding, warnings)?;
        let (mut header, body_start) = header::read(&original, warnings);
        let kind = match &role {
            Role::Post { is_draft: true, .. } => "drafts",
            role => role.collection(),
        };
        for (key, value) in [kind, role.collection()].into_iter().flat_map(|kind| config.defaults_for(path, kind)) {
            header.entry(key).or_insert(value);
        }
        let slug = header::text(&header, "slug").unwrap_or_else(|| split_date(stem(path)).1.to_owned());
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
            url: String::new(),
            has_url: true,
            aliases: Vec::new(),
        };
        this.rename_keys(warnings);
        this.find_date(warnings);
        this.find_whether_public(config, warnings);
        this.find_url(config, warnings);
        Ok(this)
    }

    fn rename_keys(&mut self, warnings: &mut Vec<Diagnostic>) {
        let header = &mut self.header;
        if let Role::Post { folders, .. } = &self.role {
            self.categories.clone_from(folders);
            if header::text(header, "title").is_none() {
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
        if let Some(name) = header.get("author").and_then(|author| header::text(author.as_map()?, "name")) {
            header::set_aside(header, "author");
            header.insert("author".into(), name.into());
        }
        if let Some(date) = header.shift_remove("last_modified_at") {
            header.entry("updated_date".into()).or_insert(date);
        }
        self.aliases = header::texts(header, "redirect_from").iter().map(|link| decode_url(link)).collect();
        header.shift_remove("redirect_from");
        if header::text(header, "redirect_to").is_some() {
            let warning = Diagnostic::new("`redirect_to` is not translated, so this stays a page of its own");
            let help = "add its URL to the `aliases` of the post that it led to, and remove this one";
            warnings.push(warning.at(self.original.key("redirect_to")).help(help));
        }
    }

    fn date_in_name(&self) -> Option<Date> {
        Date::parse(split_date(stem(&self.path)).0?, &TimeZone::UTC).ok()
    }

    fn find_date(&mut self, warnings: &mut Vec<Diagnostic>) {
        if let Some(named) = self.date_in_name().filter(|_| header::date(&self.header, "date").is_none()) {
            let why = "is not a date that plainsite can be sure of";
            warnings.extend(header::set_aside_with_warning(&mut self.header, "date", why, &self.original));
            self.header.insert("date".into(), named.to_string().into());
        }
    }

    fn find_whether_public(&mut self, config: &JekyllConfig, warnings: &mut Vec<Diagnostic>) {
        let is_future = header::date(&self.header, "date").is_some_and(|date| date.moment() > Timestamp::now());
        if is_future && header::flag(&config.keys, "future") == Some(true) {
            let warning = Diagnostic::new("this is dated in the future, and is held back until then");
            warnings.push(warning.in_file(&*self.original.file).help("build with --future to publish it now"));
        }
        let why_not = match &self.role {
            Role::Post { is_draft: false, .. } if self.date_in_name().is_none() => Some("its name starts with no date"),
            Role::Collected { label, .. } if !config.publishes(label) => Some("its collection has no `output: true`"),
            _ => None,
        };
        if let Some(why) = why_not {
            let warning =
                Diagnostic::new(format!("Jekyll did not publish this, since {why}, so it is imported as a draft"));
            warnings.push(warning.in_file(&*self.original.file).help("remove `draft` from the new file to publish it"));
        }
        let is_withheld = self.header.shift_remove("published").and_then(|value| value.to_flag()) == Some(false);
        self.is_draft = header::take_draft(&mut self.header, &self.original, warnings)
            || is_withheld
            || why_not.is_some()
            || matches!(self.role, Role::Post { is_draft: true, .. });
    }

    fn find_url(&mut self, config: &JekyllConfig, warnings: &mut Vec<Diagnostic>) {
        let own = header::text(&self.header, "permalink");
        self.header.shift_remove("permalink");
        let style = header::text(&config.keys, "permalink").unwrap_or_else(|| "date".to_owned());
        let collection = self.role.collection();
        let file = file_name(&self.path);
        let of_collection = config.collection(collection).and_then(|keys| header::text(keys, "permalink"));
        let is_markup = config.is_markup(file);
        let (template, path) = match &self.role {
            Role::Post { .. } => (of_collection.unwrap_or(style), stem(file).to_owned()),
            Role::Collected { inside, .. } => {
                let usual =
                    || format!("/:collection/:path{}", if is_markup { suffix_of(&style) } else { ":output_ext" });
                (of_collection.unwrap_or_else(usual), without_extension(inside))
            }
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
        let url_on = |date| {
            let placeholders = Placeholders {
                collection,
                path: &path,
                file,
                slug: &self.slug,
                categories: &self.categories,
                date,
                output_ext,
            };
            placeholders.fill(template_of(&template))
        };
        match url_on(self.date_in_urls(config)) {
            Ok(url) => {
                // Without `timezone` the day depended on the machine that built the site.
                if let Ok(other) = url_on(header::date(&self.header, "date"))
                    && other != url
                {
                    self.aliases.push(other);
                }
                self.url = url;
            }
            Err(name) => {
                self.has_url = false;
                self.url = format!("/{}", self.path);
                if !self.is_draft {
                    let message =
                        format!("`:{name}` has no value in the permalink {template}, so the old URL is not kept");
                    let warning = Diagnostic::new(message).at(self.original.key("permalink"));
                    warnings.push(warning.help("put the old URL in the new file as `permalink`"));
                }
            }
        }
    }

    /// Jekyll moved a date into the site's zone, and YAML takes a time with seconds and no offset for UTC.
    fn date_in_urls(&self, config: &JekyllConfig) -> Option<Date> {
        let typed = header::text(&self.header, "date")?;
        let zone = &if typed.matches(':').count() >= 2 { TimeZone::UTC } else { config.zone.clone() };
        Some(Date::at(Date::parse(&typed, zone).ok()?.moment(), &config.zone))
    }
}

impl Role {
    fn collection(&self) -> &str {
        match self {
            Self::Post { .. } => "posts",
            Self::Collected { label, .. } => label,
            Self::Page => "pages",
        }
    }
}
