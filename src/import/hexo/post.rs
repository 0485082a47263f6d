//! A post or a page: its header under plainsite's names, and its URL.

use jiff::Timestamp;
use jiff::tz::TimeZone;
use sha1::{Digest, Sha1};

use super::config::{HexoConfig, category_chains, slugize};
use super::withholding;
use crate::content::{decode_url, split_date};
use crate::diagnostic::Result;
use crate::formats::{Data, DataMap, Date};
use crate::import::findings::{Concern, Findings};
use crate::import::header;
use crate::import::keys::Keys;
use crate::import::lenient::{self, Syntax};
use crate::import::names::{folders_of, without_extension};
use crate::import::old_content::OldPost;
use crate::import::old_pattern::{DATA_ID, FOLDERS, OldPattern, SLUG, date_fields, date_format, filled};
use crate::import::old_site::OldFile;
use crate::import::reading::re;
use crate::source::{extension, file_name, parent, stem};

const IMAGE_KEYS: [&str; 9] =
    ["coverImage", "cover_image", "thumbnail", "index_img", "banner_img", "top_img", "banner", "img", "photos"];

/// A post or a page whose header has been read.
pub struct HexoPost {
    /// Without its body so far. Its key is its path in `source`.
    pub post: OldPost,
    /// What `post_link` knows it by. None for a page.
    pub slug: Option<String>,
    /// Each of its categories with its spelling in URLs.
    pub categories: Vec<(String, String)>,
}

fn placeholder() -> &'static regex::Regex {
    re!(":([[:word:]]*[[:alnum:]])")
}

/// The values that a file's name holds, if it fits `new_post_name`.
fn values_in(path: &str, pattern: &str) -> Option<DataMap> {
    let group = |name: &str| match name {
        "year" => "([0-9]{4})",
        "month" | "day" => "([0-9]{2})",
        "i_month" | "i_day" => "([0-9]{1,2})",
        _ => "(.+?)",
    };
    let groups = filled(pattern, placeholder(), regex::escape, |name| Some(group(name).into())).ok()?;
    let values = regex::Regex::new(&format!("^{groups}$")).ok()?.captures(path)?;
    let names = placeholder().captures_iter(pattern).map(|name| name[1].trim_start_matches("i_").into());
    Some(names.zip(values.iter().skip(1).flatten().map(|value| value.as_str().into())).collect())
}

fn finished(url: &str, config: &HexoConfig) -> String {
    let needs_slash = config.keys.is_on("post_asset_folder") && !url.ends_with('/') && !url.ends_with(".html");
    format!("/{}{}", url.trim_start_matches('/'), if needs_slash { "/" } else { "" })
}

fn read_any(file: &OldFile, findings: &mut Findings) -> Result<HexoPost> {
    let mut post = OldPost::read(file.read(None)?, &file.path, Syntax::Yaml, findings);
    let header = &mut post.header;
    header::choose_image(header, &IMAGE_KEYS);
    header::choose_summary(header);
    post.is_draft = header.flag("published") == Some(false);
    if header.flag("published").is_some() {
        header.take("published");
    }
    post.aliases =
        [header.texts("alias"), header.texts("aliases")].concat().iter().map(|alias| decode_url(alias)).collect();
    ["alias", "aliases", "slug"].iter().for_each(|key| _ = header.take(key));
    post.is_markdown = !extension(&file.path).starts_with("htm");
    Ok(HexoPost { post, slug: None, categories: Vec::new() })
}

impl HexoPost {
    /// Reads a file outside `_posts` and `_drafts`.
    pub fn page(file: &OldFile, config: &HexoConfig, findings: &mut Findings) -> Result<Self> {
        let mut this = read_any(file, findings)?;
        let post = &mut this.post;
        post.folders = folders_of(parent(&file.path));
        post.name = stem(&file.path).to_owned();
        let own = post.header.take_text("permalink").map(|url| decode_url(&url));
        let path = own.unwrap_or_else(|| without_extension(&file.path) + ".html");
        post.url = Some(format!("/{}", path.trim_start_matches('/')));
        // A date would put it into the lists and the feeds.
        header::deactivate(&mut post.header, "date");
        withholding::judge(post, config);
        // Hexo lists no page by itself, so only the sitemap could have led to this one.
        if post.header.flag("sitemap") == Some(false) {
            post.visibility.unlist("it is a page outside the sitemap");
        }
        Ok(this)
    }

    /// Reads a post. `inside` is its path in `_posts` or `_drafts`.
    pub fn post(file: &OldFile, inside: &str, config: &HexoConfig, findings: &mut Findings) -> Result<Self> {
        let mut this = read_any(file, findings)?;
        let path = without_extension(inside);
        let in_name = values_in(&path, &without_extension(&config.keys.text_or("new_post_name", ":title.md")))
            .unwrap_or_default();
        let slug = in_name.text("title").unwrap_or_else(|| slugize(&path));
        let post = &mut this.post;
        post.is_draft |= file.path.starts_with("_drafts/") && !config.keys.is_on("render_drafts");
        post.name = split_date(file_name(&slug)).1.to_owned();
        let is_of_date = |key: &str| ["title", "year", "month", "day", "hash"].contains(&key);
        post.header.extend(
            in_name.iter().filter(|(key, _)| !is_of_date(key)).map(|(key, value)| (key.clone(), value.clone())),
        );
        this.find_terms(config);
        withholding::judge(&mut this.post, config);
        let date = this.find_date(file, &in_name, config, findings);
        this.post.folders = this.folders(&slug, config);
        this.slug = Some(slug);
        this.find_url(date, config, findings);
        Ok(this)
    }

    fn find_date(
        &mut self,
        file: &OldFile,
        in_name: &DataMap,
        config: &HexoConfig,
        findings: &mut Findings,
    ) -> Option<Date> {
        let post = &mut self.post;
        let read = |typed: String| {
            let date = lenient::date(&typed, &config.zone)?;
            // Of a time with an offset, Hexo shows the time in UTC.
            let has_offset =
                lenient::date(&typed, &TimeZone::fixed(jiff::tz::offset(13))) == Some(date) && typed.contains(':');
            Some(if has_offset { Date::at(date.moment(), &TimeZone::UTC) } else { date })
        };
        let named = || Some(format!("{}-{}-{}", in_name.text("year")?, in_name.text("month")?, in_name.text("day")?));
        let mut date = post.header.text("date").and_then(read).or_else(|| read(named()?));
        if date.is_none() && !post.is_draft {
            findings.add(Concern::GuessedDate, post.original.whole(), "");
            header::deactivate(&mut post.header, "date");
            date = file
                .modified()
                .and_then(|moment| Timestamp::from_second(moment.as_second()).ok())
                .map(|moment| Date::at(moment, &config.zone));
        }
        if date.is_some_and(|date| date.moment() > config.now)
            && config.keys.flag("future") != Some(false)
            && !post.is_withheld()
        {
            findings.add(Concern::DatedAhead, post.original.whole(), "");
        }
        let updated = post.header.text("updated").and_then(read);
        if updated.is_some() {
            post.header.take("updated");
        }
        post.set_dates(date, updated, &config.zone);
        date
    }

    fn find_terms(&mut self, config: &HexoConfig) {
        let header = &mut self.post.header;
        let mut take = |plural: &str, singular: &str| {
            [header.take(plural), header.take(singular)].into_iter().flatten().next().unwrap_or_default()
        };
        let chains = category_chains(&take("categories", "category"));
        let tags: indexmap::IndexSet<_> = category_chains(&take("tags", "tag")).concat().into_iter().collect();
        for chain in chains {
            let mut path = Vec::new();
            for name in chain {
                path.push(config.term_slug(&name, "category_map"));
                self.categories.push((name, path.join("/")));
            }
        }
        let names: indexmap::IndexSet<_> = self.categories.iter().map(|(name, _)| name.clone()).collect();
        for (key, terms) in [("categories", names), ("tags", tags)] {
            header.extend((!terms.is_empty()).then(|| (key.into(), terms.into_iter().collect::<Data>())));
        }
    }

    /// A route can put a post's folders into its URL only if they are all of them.
    fn folders(&self, slug: &str, config: &HexoConfig) -> Vec<String> {
        let pattern = config.permalink();
        let in_url = if pattern.contains(":title") { parent(slug) } else { "" };
        if pattern.contains(":category") {
            folders_of(&format!("{}/{in_url}", self.category_path(config)))
        } else if in_url.is_empty() {
            folders_of(&format!("posts/{}", parent(slug)))
        } else {
            folders_of(in_url)
        }
    }

    fn category_path(&self, config: &HexoConfig) -> String {
        let own = self.categories.last().map(|(_, path)| path.clone());
        own.unwrap_or_else(|| config.keys.text_or("default_category", "uncategorized"))
    }

    fn pattern(&self, pattern: &str, config: &HexoConfig) -> Option<OldPattern> {
        let has_own_folders = self.slug.as_ref()?.contains('/') && !pattern.contains(":category");
        let has_name = [":title", ":name", ":post_title"].iter().any(|name| pattern.contains(name));
        let field = |name: &str| {
            if let Some(format) = date_format(name) {
                return date_fields(format);
            }
            match name {
                "title" if has_own_folders => Some(DATA_ID.to_owned()),
                "title" | "name" | "post_title" => Some(SLUG.to_owned()),
                "category" => Some(FOLDERS.to_owned()),
                // Such as `:abbrlink` or `:hash`, which then tells the posts apart.
                _ => config.permalink_default(name).or_else(|| (!has_name).then(|| SLUG.to_owned())),
            }
        };
        OldPattern::new(pattern, filled(pattern, placeholder(), str::to_owned, field).ok())
    }

    fn find_url(&mut self, date: Option<Date>, config: &HexoConfig, findings: &mut Findings) {
        if let Some(own) = self.post.header.take_text("permalink") {
            self.post.url = Some(finished(&decode_url(&own), config));
            return;
        }
        let Some(date) = date else { return };
        let pattern = config.permalink();
        match self.url_on(date, &pattern, config) {
            Ok(url) => {
                // Hexo takes the day from the zone of the machine that builds, which in CI is UTC.
                let in_utc = self.url_on(Date::at(date.moment(), &TimeZone::UTC), &pattern, config);
                self.post.aliases.extend(in_utc.ok().filter(|other| *other != url && !self.post.is_withheld()));
                self.post.url = Some(url);
                self.post.pattern = self.pattern(&pattern, config);
            }
            Err(_) if self.post.is_withheld() => {}
            Err(name) => {
                let detail = format!("`:{name}` has no value in {pattern}");
                findings.add(Concern::LostUrl, self.post.original.whole(), detail);
            }
        }
    }

    fn url_on(&self, date: Date, pattern: &str, config: &HexoConfig) -> Result<String, String> {
        Ok(finished(&filled(pattern, placeholder(), str::to_owned, |name| self.value(name, date, config))?, config))
    }

    fn value(&self, name: &str, date: Date, config: &HexoConfig) -> Option<String> {
        let slug = self.slug.as_deref()?;
        let header = &self.post.header;
        Some(match name {
            "title" => slug.to_owned(),
            "name" => file_name(slug).to_owned(),
            "post_title" => slugize(&header.text("title")?).to_lowercase(),
            "category" => self.category_path(config),
            "timestamp" => date.moment().as_second().to_string(),
            "hash" => Sha1::digest(format!("{slug}{}", date.moment().as_second()))[..6]
                .iter()
                .map(|byte| format!("{byte:02x}"))
                .collect(),
            _ => match date_format(name) {
                Some(format) => date.strftime(format).ok()?,
                None => header.text(name).or_else(|| config.permalink_default(name))?,
            },
        })
    }
}
