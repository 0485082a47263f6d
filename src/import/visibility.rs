//! Who could see an old post, and why. Each reader adds its program's rules to the keys that many themes share.

use super::keys::{Keys, has_value};
use crate::formats::{Data, DataMap};

/// Switches with which plugins and themes kept a post from the public.
const LOCKS: [&str; 6] = ["private", "protected", "encrypt", "encrypted", "locked", "secret"];
/// Switches with which they left a page out of their lists, or kept search engines off it.
const HIDERS: [&str; 7] = ["unlisted", "hidden", "hide", "bookHidden", "sage", "noindex", "robotsNoIndex"];
/// Keys whose value may be one of the words below.
const STATES: [&str; 6] = ["status", "visibility", "visible", "access", "layout", "robots"];
const LOCKED_STATES: [&str; 8] =
    ["draft", "pending", "unpublished", "private", "protected", "encrypted", "members", "paid"];
const HIDDEN_STATES: [&str; 4] = ["unlisted", "hidden", "hide", "noindex"];
const OUT_OF_SEARCH: [&str; 7] = [
    "searchHidden",
    "hiddenFromSearch",
    "bookSearchExclude",
    "excludeFromSearch",
    "exclude_from_search",
    "exclude_search",
    "search_exclude",
];
const OUT_OF_SITEMAP: [&str; 3] = ["sitemap.disable", "sitemap_exclude", "sitemapExclude"];

/// The most open comes first. A reason is a clause for the report.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Visibility {
    #[default]
    Public,
    /// It had a page that no list led to.
    Unlisted(String),
    /// The public could not read it, or it is not certain that they could.
    Withheld(String),
}

impl Visibility {
    /// Whether the public could not see the post at all.
    pub fn is_withheld(&self) -> bool {
        matches!(self, Self::Withheld(_))
    }

    /// The first reason stays.
    pub fn withhold(&mut self, why: impl Into<String>) {
        if !self.is_withheld() {
            *self = Self::Withheld(why.into());
        }
    }

    /// Has no effect on what is withheld.
    pub fn unlist(&mut self, why: impl Into<String>) {
        if *self == Self::Public {
            *self = Self::Unlisted(why.into());
        }
    }

    /// Follows the keys that mean much the same to any theme, whether or not the old one read them.
    pub fn heed(&mut self, header: &DataMap) {
        // Zola keeps a theme's keys apart.
        for keys in [header, &header.section("extra")] {
            if let Some(why) = why_locked(keys) {
                self.withhold(why);
            } else if let Some(why) = switch_among(keys, &HIDERS).or_else(|| state_among(keys, &HIDDEN_STATES)) {
                self.unlist(why);
            }
        }
    }
}

fn why_locked(keys: &DataMap) -> Option<String> {
    let has_password =
        |path: &&str| keys.at(path).is_some_and(|value| has_value(value) && !matches!(value, Data::Bool(false)));
    if ["password", "passphrase", "encrypt.password"].iter().any(has_password) {
        return Some("it has a password".to_owned());
    }
    // `published` may also hold a date.
    let withholds = |(key, value): &(&std::sync::Arc<str>, &Data)| match &*key.to_lowercase() {
        "draft" => value.to_flag() != Some(false),
        "published" | "publish" => value.to_flag() == Some(false) || !has_value(value),
        _ => false,
    };
    let as_draft = keys.iter().find(withholds).map(|(key, _)| format!("`{key}` does not say that it is public"));
    as_draft.or_else(|| switch_among(keys, &LOCKS)).or_else(|| state_among(keys, &LOCKED_STATES))
}

/// Any single value but a plain no counts as on.
fn switch_among(keys: &DataMap, names: &[&str]) -> Option<String> {
    let name = names.iter().find(|name| keys.text(name).is_some() && keys.flag(name) != Some(false))?;
    Some(format!("it has `{name}`"))
}

fn state_among(keys: &DataMap, words: &[&str]) -> Option<String> {
    STATES.iter().find_map(|key| {
        let value = keys.texts(key).join(",").to_lowercase();
        let word = value.split(',').map(str::trim).find(|word| words.contains(word))?;
        Some(format!("its `{key}` is `{word}`"))
    })
}

/// Says with plainsite's keys what kept a listed post out of the search index or the sitemap.
pub fn keep_out_of_indexes(header: &mut DataMap) {
    let places = [header.clone(), header.section("extra")];
    let says =
        |names: &[&str], value| places.iter().any(|keys| names.iter().any(|name| keys.flag(name) == Some(value)));
    if says(&OUT_OF_SEARCH, true) || says(&["in_search_index", "indexing", "searchable"], false) {
        header.insert("search".into(), false.into());
    }
    if says(&OUT_OF_SITEMAP, true) {
        header.insert("sitemap".into(), false.into());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of(key: &str, value: Data) -> Visibility {
        let mut visibility = Visibility::Public;
        visibility.heed(&DataMap::from_iter([(key.into(), value)]));
        visibility
    }

    #[test]
    fn an_unclear_key_withholds() {
        for (key, value) in [("Draft", Data::None), ("draft", "maybe".into()), ("published", "".into())] {
            assert!(of(key, value).is_withheld(), "{key}");
        }
    }

    #[test]
    fn a_key_of_another_meaning_does_not() {
        let parts = Data::from_iter(["toc"]);
        for (key, value) in [("published", "2020-01-01".into()), ("hide", parts), ("password", "".into())] {
            assert_eq!(of(key, value), Visibility::Public, "{key}");
        }
    }

    #[test]
    fn the_narrowest_verdict_stays() {
        let mut visibility = of("password", Data::Int(1234));
        visibility.unlist("later");
        assert_eq!(visibility, Visibility::Withheld("it has a password".into()));
    }
}
