//! Hexo's `_config.yml`, its theme's, and the lists that they set up.

use jiff::Timestamp;
use jiff::tz::TimeZone;
use unicode_normalization::UnicodeNormalization;

use crate::diagnostic::Result;
use crate::formats::{Data, DataMap, zone_named};
use crate::import::findings::Findings;
use crate::import::keys::{Keys, given, merge};
use crate::import::lenient::Syntax;
use crate::import::old_lists::{BLANK, Feed, ListSubject, OldList, OldLists, Taxonomy};
use crate::import::old_site::OldSite;
use crate::import::original::Original;
use crate::import::settings::{Flavour, OldSettings, language_code, links_in, own_path};

/// The settings of a Hexo site and of its theme.
pub struct HexoConfig {
    pub original: Original,
    pub keys: DataMap,
    pub now: Timestamp,
    pub zone: TimeZone,
    pub theme: DataMap,
    /// The text of `package.json`, which names the plugins.
    packages: String,
}

/// Hexo's slug, which keeps letter case and all scripts but drops the accents of Latin letters.
pub fn slugize(text: &str) -> String {
    let plain = |c: char| match c {
        'ß' | 'ø' | 'Ø' | 'đ' | 'Đ' | 'ł' | 'Ł' | 'æ' | 'Æ' | 'œ' | 'Œ' | 'ı' => {
            deunicode::deunicode_char(c).unwrap_or("").replace("ss", "s")
        }
        _ => c.nfd().next().filter(char::is_ascii_alphabetic).unwrap_or(c).to_string(),
    };
    let text: String = text.chars().filter(|c| !c.is_control()).map(plain).collect();
    let words = text.split(|c: char| c.is_whitespace() || c.is_ascii_punctuation());
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-")
}

impl HexoConfig {
    /// Reads the settings; none if the site has no config.
    pub fn read(site: &OldSite, findings: &mut Findings) -> Result<Option<Self>> {
        let Some(file) = site.first_file(&["_config.yml", "_config.yaml", "_config.json"]) else { return Ok(None) };
        let (original, data) = file.read_data(Syntax::Yaml, findings)?;
        let keys = data.into_map();
        let name = keys.text_or("theme", "landscape");
        let mut theme = DataMap::default();
        let paths =
            [format!("themes/{name}/_config.yml"), format!("source/_data/{name}.yml"), format!("_config.{name}.yml")];
        for file in paths.iter().filter_map(|path| site.file(path)) {
            // Nothing of it is kept but the menu, the name at Disqus and what it locks.
            merge(&mut theme, &file.read_data(Syntax::Yaml, &mut Findings::default())?.1.into_map());
        }
        merge(&mut theme, &keys.section("theme_config"));
        let packages = site.file("package.json").map(|file| file.read(None)).transpose()?.unwrap_or_default();
        let zone = keys.text("timezone").and_then(|name| zone_named(&name)).unwrap_or(TimeZone::UTC);
        Ok(Some(Self { now: site.now, original, keys, zone, theme, packages: packages.text.to_string() }))
    }

    /// Whether `package.json` names a package that starts with `hexo-NAME`.
    pub fn has_plugin(&self, name: &str) -> bool {
        self.packages.contains(&format!("\"hexo-{name}"))
    }

    /// Whether a plugin took the comments out of its pages.
    pub fn is_minified(&self) -> bool {
        ["minifier", "minify", "hexo-neat", "htmlmin"].iter().any(|word| self.packages.contains(word))
    }

    /// Whether Markdown is read by marked, which knows nothing of maths.
    pub fn uses_marked(&self) -> bool {
        !["kramed", "pandoc", "markdown-it"].iter().any(|other| self.has_plugin(&format!("renderer-{other}")))
    }

    /// The id that the site's renderer gives a heading with these words.
    pub fn heading_id(&self, words: &str) -> String {
        if self.has_plugin("renderer-pandoc") {
            let kept = words.to_lowercase().replace(|c: char| !c.is_alphanumeric() && !" _-.".contains(c), "");
            let words: Vec<_> = kept.trim_start_matches(|c: char| !c.is_alphabetic()).split_whitespace().collect();
            return words.join("-");
        }
        let key =
            if self.has_plugin("renderer-markdown-it") { "markdown.anchors.case" } else { "marked.modifyAnchors" };
        self.slug_in_case(words, key)
    }

    /// `key` is the setting that asks for lower or upper case.
    fn slug_in_case(&self, text: &str, key: &str) -> String {
        match self.keys.number(key) {
            Some(1) => slugize(text).to_lowercase(),
            Some(2) => slugize(text).to_uppercase(),
            _ => slugize(text),
        }
    }

    fn disqus_id(&self) -> Option<String> {
        let in_section =
            self.theme.text("disqus.shortname").filter(|_| self.theme.flag("disqus.enable") != Some(false));
        self.keys.text("disqus_shortname").or_else(|| self.theme.text("disqus_shortname")).or(in_section)
    }

    /// Whether the renderer may read `:::`.
    pub fn has_containers(&self) -> bool {
        self.packages.contains("markdown-it") || self.has_plugin("renderer-pandoc")
    }

    /// The spelling of a tag or a category in URLs. `map` is the setting that renames some.
    pub fn term_slug(&self, name: &str, map: &str) -> String {
        let renamed = self.keys.section(map).get(name).and_then(|slug| Some(slug.to_text()?.into_owned()));
        self.slug_in_case(renamed.as_deref().unwrap_or(name), "filename_case")
    }

    /// The pattern for the URLs of posts.
    pub fn permalink(&self) -> String {
        self.keys.text_or("permalink", ":year/:month/:day/:title/")
    }

    /// What a placeholder stands for where a header lacks it.
    pub fn permalink_default(&self, name: &str) -> Option<String> {
        self.keys.section("permalink_defaults").text(name)
    }

    /// The site's `url` with its `root`, without a slash at the end.
    pub fn address(&self) -> String {
        let url = self.keys.text_or("url", "").trim_end_matches('/').to_owned();
        let root = self.keys.text_or("root", "").trim_end_matches('/').to_owned();
        if url.ends_with(&root) { url } else { url + &*root }
    }

    /// The settings under plainsite's names, then the user's own.
    pub fn settings(&self) -> OldSettings {
        let keys = &self.keys;
        let own = given([
            ("url", Some(self.address()).filter(|url| url.contains("//")).into()),
            ("name", keys.text("title").into()),
            ("description", keys.first_text(&["description", "subtitle"]).into()),
            ("author", keys.text("author").into()),
            ("lang", keys.texts("language").iter().find_map(|typed| language_code(typed)).into()),
            ("timezone", keys.text("timezone").into()),
            ("disqus_id", self.disqus_id().into()),
            ("subtitle", keys.text("subtitle").into()),
            ("keywords", keys.at("keywords").cloned().into()),
        ]);
        let is_on = |keys_of_renderers: [&str; 3]| keys_of_renderers.iter().all(|key| keys.flag(key) != Some(false));
        let flavour = Flavour {
            hard_breaks: is_on(["marked.breaks", "markdown.render.breaks", "kramed.breaks"])
                && !self.has_plugin("renderer-pandoc"),
            smart_punctuation: is_on(["marked.smartypants", "markdown.render.typographer", "kramed.smartypants"]),
            autolinks: is_on(["marked.autolink", "markdown.render.linkify", "kramed.gfm"]),
            emoji: self.packages.contains("emoji"),
            ..Flavour::default()
        };
        let mut settings =
            OldSettings { original: self.original.clone(), keys: own, flavour, ..OldSettings::default() };
        let menu = ["menu", "navbar.menu", "nav", "navbar"].iter().find_map(|key| self.theme.at(key));
        // An icon may follow the URL.
        let bare = |text: &str| text.split("||").next().unwrap_or(text).trim().to_owned();
        let link = |(name, url): (String, String)| {
            (!bare(&url).is_empty()).then(|| (bare(&name), own_path(&bare(&url), &self.address())))
        };
        settings.set_menu(menu.map(links_in).unwrap_or_default().into_iter().filter_map(link).collect());
        settings
    }

    /// The lists, archives and feeds that Hexo's generators made.
    pub fn lists(&self, tags: Taxonomy, categories: Taxonomy) -> OldLists {
        let keys = &self.keys;
        let size = |generator: &str| {
            keys.number(&format!("{generator}_generator.per_page")).or(keys.number("per_page")).or(Some(10))
        };
        let list = |subject, url: String, generator: &str| OldList::new(subject, &url).paged(size(generator));
        let home = list(ListSubject::Home(Vec::new()), self.keys.text_or("index_generator.path", "") + "/", "index");
        let pager = keys.text("index_generator.pagination_dir").map(|folder| format!("{folder}/{BLANK}/"));
        let mut lists = vec![OldList { pager, ..home }];
        let archives = self.keys.text_or("archive_dir", "archives");
        lists.push(list(ListSubject::Archive, format!("{archives}/"), "archive"));
        let mut pattern = format!("{archives}/");
        for (key, field, is_usual) in
            [("yearly", "<year>/", true), ("monthly", "<month:02>/", true), ("daily", "<day:02>/", false)]
        {
            pattern += field;
            if keys.flag(&format!("archive_generator.{key}")).unwrap_or(is_usual) {
                lists.push(list(ListSubject::Dates, pattern.clone(), "archive"));
            }
        }
        for (terms, generator, usual) in [(tags, "tag", "tags"), (categories, "category", "categories")] {
            let folder = self.keys.text_or(&format!("{generator}_dir"), usual);
            if !terms.spellings.is_empty() {
                lists.push(OldList::new(ListSubject::Topics(terms.key.clone()), &format!("{folder}/")));
            }
            lists.push(list(ListSubject::Taxonomy(terms), format!("{folder}/{BLANK}/"), generator));
        }
        let paths = keys.texts("feed.path");
        let mut kinds = keys.texts("feed.type");
        kinds.extend(kinds.is_empty().then(|| "atom".to_owned()));
        for (index, kind) in kinds.iter().enumerate() {
            let path = paths.get(index).cloned().unwrap_or_else(|| format!("{kind}.xml"));
            let path = if path.contains('.') { path } else { path + ".xml" };
            if path != "atom.xml" {
                lists.push(if kind == "atom" { Feed::atom(&path) } else { Feed::rss(&path) }.of_site());
            }
        }
        let mut sitemaps = [keys.texts("sitemap.path"), keys.texts("baidusitemap.path")].concat();
        sitemaps.extend(self.has_plugin("generator-baidu-sitemap").then(|| "baidusitemap.xml".to_owned()));
        let sitemaps: indexmap::IndexSet<_> =
            sitemaps.iter().filter(|path| path.ends_with(".xml") && *path != "sitemap.xml").collect();
        lists.extend(sitemaps.into_iter().map(|path| OldList::new(ListSubject::Machine("sitemap.xml"), path)));
        OldLists {
            lists,
            pager: format!("{}/{BLANK}/", self.keys.text_or("pagination_dir", "page")),
            ..OldLists::default()
        }
    }
}

/// Each chain of categories that a header gives, from the top.
pub fn category_chains(given: &Data) -> Vec<Vec<String>> {
    let names = |items: &[Data]| {
        items.iter().filter_map(|name| Some(name.to_text()?.into_owned())).filter(|name| !name.is_empty()).collect()
    };
    match given.items().iter().any(|item| matches!(item, Data::List(_))) {
        true => given.items().iter().map(|chain| names(chain.items())).collect(),
        false => vec![names(given.items())],
    }
}
