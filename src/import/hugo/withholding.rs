//! Hugo's rules for which pages it made, and which it listed.

use super::config::HugoConfig;
use crate::formats::{DataMap, Date};
use crate::import::keys::Keys;
use crate::import::lenient;
use crate::import::old_content::OldPost;
use crate::import::visibility::Visibility;

pub const PUBLISHED: [&str; 3] = ["publishDate", "pubDate", "published"];

/// Year 1 is Go's way to give none.
pub fn date_at(header: &DataMap, key: &str, config: &HugoConfig) -> Option<Date> {
    lenient::date(&header.text(key)?, &config.zone).filter(|date| date.day().0 > 1)
}

/// One of `build`, which older versions spell `_build`.
fn build_option(header: &DataMap, name: &str) -> Option<String> {
    Some(header.first_text(&[&format!("build.{name}"), &format!("_build.{name}")])?.to_lowercase())
}

/// Whether the files beside a page were published even if nothing asked for them.
pub fn publishes_all_files(header: &DataMap) -> bool {
    build_option(header, "publishResources").is_none_or(|value| value == "true")
}

/// The first date under the keys that `frontmatter` names for `setting`, or under the `usual` ones.
/// Withholds the post if such a key holds no date.
fn deadline(post: &mut OldPost, setting: &str, usual: &[&str], config: &HugoConfig) -> Option<Date> {
    let named = config.keys.texts(&format!("frontmatter.{setting}"));
    let keys = named.iter().map(String::as_str).chain(usual.iter().copied());
    // Year 1 is Go's way to give none, and `published` may be a switch.
    let is_given = |key: &&str| {
        post.header.text(key).is_some_and(|text| !text.starts_with("0001")) && post.header.flag(key).is_none()
    };
    let key = keys.into_iter().find(is_given)?;
    let date = date_at(&post.header, key, config);
    if date.is_none() {
        post.visibility.withhold(format!("its `{key}` is not a date"));
    }
    date
}

/// Gives a page its visibility. Returns the date from which it is public, if that is still to come.
pub fn judge(post: &mut OldPost, kind: &str, language: usize, config: &HugoConfig) -> Option<Date> {
    if let Some(is_draft) = post.header.flag("draft") {
        post.is_draft = is_draft && !config.keys.is_on("buildDrafts");
        post.header.take("draft");
    }
    post.is_draft |= post.header.flag("published") == Some(false);
    let end = deadline(post, "expiryDate", &["expiryDate", "unpublishDate"], config);
    post.expires = end.filter(|_| !config.keys.is_on("buildExpired"));
    if post.expires.is_some_and(|end| end.moment() < config.now) {
        post.visibility.withhold("it has expired");
    }
    let due = deadline(post, "publishDate", &PUBLISHED, config);
    post.visibility.heed(&post.header);
    if config.lacks(kind) {
        post.visibility.withhold(format!("`disableKinds` has `{kind}`"));
    }
    heed_build_options(&post.header, &mut post.visibility);
    let keys = &config.languages[language].keys;
    if keys.is_on("sitemap.disable") && post.header.flag("sitemap.disable").is_none() {
        post.header.insert("sitemap".into(), false.into());
    }
    due.filter(|due| due.moment() > config.now)
}

fn heed_build_options(header: &DataMap, visibility: &mut Visibility) {
    let is_always = |name| build_option(header, name).is_none_or(|value| matches!(&*value, "always" | "true"));
    let formats = header.texts("outputs");
    let lacks_html = !formats.is_empty() && !formats.iter().any(|format| format.eq_ignore_ascii_case("html"));
    if header.is_on("headless") || !is_always("render") || lacks_html {
        visibility.withhold("it had no page");
    } else if ["build", "_build"].iter().any(|key| header.text(key).is_some()) {
        visibility.withhold("its `build` is not understood");
    } else if header.at("sites.matrix.roles").is_some() {
        visibility.withhold("it is only for some roles");
    } else if !is_always("list") {
        visibility.unlist("its `build.list` is not `always`");
    }
}

/// What a section's dates and `draft` meant for the pages in it. Older versions of Hugo left those out, and newer ones
/// do not; the config does not tell which it was.
pub struct SectionLimits {
    is_closed: bool,
    expires: Option<Date>,
}

impl SectionLimits {
    /// What a section's header means for the pages in it.
    pub fn of(section: &OldPost, config: &HugoConfig) -> Self {
        let OldPost { is_draft, expires, header, .. } = section;
        let is_early =
            !config.keys.is_on("buildFuture") && header.date("date").is_some_and(|it| it.moment() > config.now);
        Self {
            is_closed: *is_draft || is_early || expires.is_some_and(|end| end.moment() < config.now),
            expires: *expires,
        }
    }

    /// Withholds a page of a closed section, and lets it expire no later than the section.
    pub fn apply(&self, post: &mut OldPost) {
        if self.is_closed {
            post.visibility.withhold("its section is a draft, has expired or is not yet due");
        }
        post.expires = post.expires.into_iter().chain(self.expires).min_by_key(|date| date.moment());
    }
}
