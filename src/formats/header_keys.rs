//! Every key that plainsite acts on in a header or the config, and how each is to be read.

use std::sync::LazyLock;

use KeyRule::{AnyCase, HidesIf, OursAlone, ShowsHeader, Text};

/// Something that holds for a key.
#[derive(Clone, Copy, PartialEq)]
pub enum KeyRule {
    /// It is taken in any letter case.
    AnyCase,
    /// Its value is words even when it looks like a number: `title: 1.10` is not 1.1.
    Text,
    /// A line that sets it shows that the lines around it are a header, though they lack their `---`.
    ShowsHeader,
    /// With this value it makes a post a draft.
    HidesIf(bool),
    /// Other generators mean something else by it, so an import must not carry it over as it is.
    OursAlone,
}

type Keys = &'static [(&'static str, &'static [KeyRule])];

/// The keys of a post's header. A test holds the book to them.
const POST_KEYS: Keys = &[
    ("title", &[AnyCase, Text, ShowsHeader]),
    ("slug", &[AnyCase, Text, ShowsHeader, OursAlone]),
    ("date", &[AnyCase, ShowsHeader]),
    ("updated_date", &[AnyCase]),
    ("tags", &[AnyCase, Text, ShowsHeader]),
    ("tag", &[AnyCase, Text]),
    ("permalink", &[AnyCase, Text, ShowsHeader, OursAlone]),
    ("aliases", &[AnyCase, Text, ShowsHeader, OursAlone]),
    ("parent", &[AnyCase, Text, OursAlone]),
    ("layout", &[AnyCase, Text, ShowsHeader]),
    ("template", &[AnyCase, OursAlone]),
    ("content_type", &[AnyCase, OursAlone]),
    ("draft", &[AnyCase, ShowsHeader, OursAlone, HidesIf(true)]),
    ("published", &[AnyCase, ShowsHeader, OursAlone, HidesIf(false)]),
    ("publish", &[AnyCase, ShowsHeader, OursAlone, HidesIf(false)]),
    ("private", &[AnyCase, OursAlone, HidesIf(true)]),
    ("unlisted", &[AnyCase, OursAlone]),
    ("expires", &[AnyCase, OursAlone]),
    ("search", &[AnyCase]),
    ("markdown", &[AnyCase]),
    ("math", &[]),
    ("summary", &[AnyCase]),
    ("description", &[AnyCase, Text]),
    ("lang", &[AnyCase, Text]),
    ("author", &[AnyCase, Text]),
    ("authors", &[]),
    ("image", &[AnyCase]),
    ("cover", &[]),
    ("toc", &[]),
    ("comments", &[]),
    ("sitemap", &[]),
    ("atom_id", &[]),
    ("order", &[]),
    ("weight", &[]),
    ("sidebar", &[]),
    ("cssclasses", &[]),
    ("dir", &[]),
];

/// The other keys that have a rule: those of the config, of a folder's description, and of other generators.
const OTHER_KEYS: Keys = &[
    ("name", &[AnyCase, Text]),
    ("display_name", &[AnyCase, Text]),
    ("defaults", &[AnyCase]),
    ("url", &[AnyCase]),
    ("timezone", &[AnyCase]),
    ("encoding", &[AnyCase]),
    ("theme", &[AnyCase, Text]),
    ("dest", &[AnyCase, Text]),
    ("default_layout", &[AnyCase]),
    ("code_highlight", &[AnyCase]),
    ("renderers", &[AnyCase]),
    ("fences", &[AnyCase]),
    ("disqus_id", &[AnyCase, Text]),
    ("versions", &[Text]),
    ("data_folder", &[Text]),
    ("repo_folders", &[Text]),
    ("categories", &[ShowsHeader]),
];

/// What other tools call `updated_date`, the likeliest first. Letter case and the signs between words do not count.
const REVISION_KEYS: [&str; 16] = [
    "updated",
    "lastmod",
    "lastmodifiedat",
    "lastmodified",
    "lastmodifieddate",
    "lastupdated",
    "lastupdate",
    "updateddate",
    "updatedat",
    "dateupdated",
    "modified",
    "modifieddate",
    "modifiedat",
    "datemodified",
    "moddatetime",
    "revised",
];

/// The keys of the config. A test holds the book to them.
pub const CONFIG_KEYS: [&str; 31] = [
    "url",
    "name",
    "description",
    "author",
    "lang",
    "languages",
    "timezone",
    "future",
    "encoding",
    "dest",
    "theme",
    "default_layout",
    "accent",
    "menu",
    "social",
    "image",
    "taxonomies",
    "look_folder",
    "giscus",
    "disqus_id",
    "edit_url",
    "repo_url",
    "data_folder",
    "repo_folders",
    "version",
    "versions",
    "markdown",
    "images",
    "code_highlight",
    "renderers",
    "fences",
];

/// If a key gives the day of a revision, how likely it is meant: the lower, the more.
pub fn rank_as_revision(key: &str) -> Option<usize> {
    let letters = || key.bytes().filter(|byte| !b"_- ".contains(byte)).map(|byte| byte.to_ascii_lowercase());
    REVISION_KEYS.iter().position(|known| known.bytes().eq(letters()))
}

impl KeyRule {
    /// The keys that it holds for, in the order of the tables.
    pub fn keys(self) -> impl Iterator<Item = &'static str> {
        POST_KEYS.iter().chain(OTHER_KEYS).filter(move |(_, rules)| rules.contains(&self)).map(|(key, _)| *key)
    }

    /// Whether it holds for a key, whatever that key's letter case.
    pub fn holds_for(self, key: &str) -> bool {
        let mut all = POST_KEYS.iter().chain(OTHER_KEYS);
        all.any(|(known, rules)| known.eq_ignore_ascii_case(key) && rules.contains(&self))
    }
}

/// Whether plainsite acts on this key of a post's header.
pub fn is_post_key(key: &str) -> bool {
    POST_KEYS.iter().any(|(known, _)| *known == key)
}

/// Each key that makes a draft, and the value with which it does.
pub fn draft_switches() -> impl Iterator<Item = (&'static str, bool)> {
    static ALL: LazyLock<Vec<(&str, bool)>> = LazyLock::new(|| {
        let hiding_value = |rule: &KeyRule| if let HidesIf(value) = rule { Some(*value) } else { None };
        POST_KEYS.iter().filter_map(|(key, rules)| Some((*key, rules.iter().find_map(hiding_value)?))).collect()
    });
    ALL.iter().copied()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_key_is_declared_once_and_in_lower_case() {
        let keys: Vec<_> = POST_KEYS.iter().chain(OTHER_KEYS).map(|(key, _)| *key).collect();
        for (at, key) in keys.iter().enumerate() {
            assert!(!keys[..at].contains(key) && *key == key.to_lowercase(), "{key}");
        }
    }

    #[test]
    fn a_rule_holds_in_any_letter_case_and_only_for_its_keys() {
        assert!(Text.holds_for("Title") && Text.holds_for("dest"));
        assert!(!Text.holds_for("date") && !Text.holds_for("mood"));
    }

    #[test]
    fn a_key_that_hides_a_post_does_so_in_any_letter_case() {
        let switches: Vec<_> = draft_switches().collect();
        assert_eq!(switches, [("draft", true), ("published", false), ("publish", false), ("private", true)]);
        assert!(switches.iter().all(|(key, _)| AnyCase.holds_for(key)));
    }
}
