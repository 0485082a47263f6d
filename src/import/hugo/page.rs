//! One content file: its header under plainsite's names, and its URL.

use super::config::{HugoConfig, HugoLanguage};
use super::urls::{Tokens, finished, is_ugly, pattern_for, spelled};
use super::withholding::{self, PUBLISHED, date_at};
use crate::content::{decode_url, is_external, split_date};
use crate::formats::{Data, DataMap, Date};
use crate::import::findings::{Concern, Findings};
use crate::import::keys::Keys;
use crate::import::old_content::OldPost;
use crate::import::old_lists::Taxonomy;
use crate::import::{header, lenient};
use crate::source::{extension, join, parent};

const IMAGE_KEYS: [&str; 8] =
    ["featured_image", "featuredImage", "featureImage", "feature", "thumbnail", "banner", "header_image", "images"];

/// A page whose header has been read.
#[derive(Default)]
pub struct HugoPage {
    /// Without its body so far.
    pub post: OldPost,
    /// Its position among the config's.
    pub language: usize,
    /// From the content's root, without a language, an ending or `index`.
    pub path: String,
    /// Where its file is, from there.
    pub folder: String,
    pub slug: Option<String>,
    /// The folders above it that are sections, from the top; and what `:sectionslugs` has for them.
    pub sections: Vec<String>,
    pub section_slugs: Vec<String>,
    /// The entries that it adds to menus.
    pub menus: Option<Data>,
}

impl HugoPage {
    /// As `disableKinds` and `cascade` name it.
    pub fn kind(&self) -> &'static str {
        match self.post.is_introduction {
            true if self.path.is_empty() => "home",
            true => "section",
            false => "page",
        }
    }

    /// Works out the page's URL and what else depends on its header.
    pub fn resolve(&mut self, config: &HugoConfig, findings: &mut Findings) {
        let language = &config.languages[self.language];
        let header = &mut self.post.header;
        self.menus = header.take("menus").or_else(|| header.take("menu"));
        let slug = header.take_text("slug").map(|slug| slug.trim_matches('/').to_owned());
        self.slug = slug.filter(|slug| !slug.is_empty());
        let kind = self.kind();
        let due = withholding::judge(&mut self.post, kind, self.language, config);
        let date = self.find_dates(config, due, findings);
        self.post.url = self.find_url(language, date, findings);
        self.find_aliases(language);
        self.rename_keys(config);
    }

    /// Returns the date for its URL. `due` is the later one that holds it back, if any.
    fn find_dates(&mut self, config: &HugoConfig, due: Option<Date>, findings: &mut Findings) -> Option<Date> {
        const MODIFIED: [&str; 2] = ["lastmod", "modified"];
        let post = &mut self.post;
        let read = |key: &str| date_at(&post.header, key, config);
        let usual = || ["date"].into_iter().chain(PUBLISHED).chain(MODIFIED).find_map(read);
        let (day_in_name, rest_of_name) = split_date(&post.name);
        let mut sources = config.keys.texts("frontmatter.date");
        sources.extend(sources.is_empty().then(|| ":default".to_owned()));
        let date = sources.iter().find_map(|source| match &*source.to_lowercase() {
            ":default" => usual(),
            ":filename" => {
                let date = lenient::date(day_in_name?, &config.zone)?;
                self.slug.get_or_insert_with(|| rest_of_name.to_owned());
                Some(date)
            }
            key => read(key),
        });
        let updated = MODIFIED.into_iter().find_map(read).filter(|updated| date.is_some_and(|date| date < *updated));
        // Where `frontmatter.date` passes over `date`, Hugo still waited for it.
        let shown = due.or(read("date").filter(|date| date.moment() > config.now)).or(date);
        if shown.is_some_and(|date| date.moment() > config.now) && config.keys.is_on("buildFuture") {
            findings.add(Concern::DatedAhead, post.original.whole(), "");
        }
        let is_read = |key: &&str| {
            read(key).is_some()
                || post.header.flag(key).is_some()
                || post.header.text(key).is_some_and(|text| text.starts_with("0001"))
        };
        let known: Vec<_> = ["date", "published", "lastmod"].into_iter().filter(is_read).collect();
        known.into_iter().filter(|key| *key != "date" || shown.is_none()).for_each(|key| _ = post.header.take(key));
        post.set_dates(shown, updated, &config.zone);
        date
    }

    fn find_url(&mut self, language: &HugoLanguage, date: Option<Date>, findings: &mut Findings) -> Option<String> {
        let HugoLanguage { top, keys, .. } = language;
        let kind = self.kind();
        let (post, slug) = (&mut self.post, self.slug.as_deref());
        let (sections, section_slugs) = (&self.sections, &self.section_slugs);
        let section = sections.first().map_or("", String::as_str);
        let title = post.header.text("title").unwrap_or_default();
        let tokens = Tokens { sections, section_slugs, name: &post.name, slug, title: &title, date };
        let own = post.header.text("url").filter(|url| !is_external(url));
        if let Some(own) = own {
            post.header.take("url");
            let filled = tokens.fill(&own).ok().filter(|_| own.contains(':'));
            let own = filled.map_or_else(|| decode_url(&own), |url| spelled(&url, keys));
            let path = if own.starts_with('/') { own } else { format!("{top}{own}") };
            let is_file = !path.ends_with('/') && !extension(&path).is_empty();
            return Some(if is_file { format!("/{}", path.trim_start_matches('/')) } else { finished(&path, false) });
        }
        let path = match pattern_for(language, kind, section, &self.path) {
            Some(pattern) if !self.path.is_empty() => match tokens.fill(&pattern) {
                Ok(path) => {
                    post.pattern = tokens.pattern(&pattern, &post.folders.join("/"), keys);
                    path
                }
                Err(token) => {
                    let detail = format!("`:{token}` in {pattern} is not known");
                    findings.add(Concern::LostUrl, post.original.whole(), detail);
                    return None;
                }
            },
            _ if post.is_introduction => self.path.clone(),
            _ => format!("{}/{}", parent(&self.path), slug.unwrap_or(&post.name)),
        };
        Some(finished(&format!("{top}{}", spelled(&path, keys)), is_ugly(keys, section) && !post.is_introduction))
    }

    fn find_aliases(&mut self, language: &HugoLanguage) {
        let post = &mut self.post;
        let beside = parent(post.url.as_deref().unwrap_or("").trim_end_matches('/')).to_owned();
        for alias in post.header.texts("aliases").iter().filter(|alias| !is_external(alias)) {
            let Some(path) = join(&beside, &decode_url(alias)) else { continue };
            let is_ugly = is_ugly(&language.keys, post.folders.first().map_or("", String::as_str));
            post.aliases.push(finished(&path, is_ugly));
            // Newer versions put the language in front.
            if alias.starts_with('/') && !path.starts_with(&language.top) {
                post.aliases.push(finished(&format!("{}{path}", language.top), is_ugly));
            }
        }
        post.header.take("aliases");
        // Older versions tidied the hyphens in a file's name.
        let tidy_name = post.name.split('-').filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-");
        if let Some(url) = post.url.as_ref().filter(|_| !tidy_name.is_empty() && !post.is_introduction) {
            let older = url.replace(&spelled(&post.name, &language.keys), &spelled(&tidy_name, &language.keys));
            post.aliases.extend((older != *url).then_some(older));
        }
    }

    fn rename_keys(&mut self, config: &HugoConfig) {
        let header = &mut self.post.header;
        for taxonomy in config.taxonomies().into_iter().chain(["tags".to_owned()]) {
            let terms = header.texts(&taxonomy);
            header.take(&taxonomy);
            header.extend(
                (!terms.is_empty()).then(|| (Taxonomy::key_for(&taxonomy).into(), terms.into_iter().collect())),
            );
        }
        header::choose_image(header, &IMAGE_KEYS);
        let renamed: DataMap = crate::import::keys::given([
            ("toc", ["toc", "toc.enable", "showToc", "TableOfContents"].iter().find_map(|key| header.flag(key)).into()),
            ("author", header.text("author.name").into()),
        ]);
        header.extend(renamed);
        // A theme's switch for its script says nothing of the dollars in a post that lacks it.
        if header.at("math").is_some_and(|math| math.to_flag().is_none()) {
            header::deactivate(header, "math");
        }
    }
}
