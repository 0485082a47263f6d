//! Keys of the config that are a slip away from real ones. Any other unknown key is the site's own.

use super::config::{CONFIG_FILE, Config};
use super::markdown_settings::section;
use super::post::DATA_DIR;
use crate::diagnostic::{Diagnostic, Origin};
use crate::formats::CONFIG_KEYS;
use crate::source::{Source, SourcePath, extension};

const OF_CODE_HIGHLIGHT: [&str; 2] = ["theme", "dark_theme"];
const OF_A_LANGUAGE: [&str; 2] = ["language_name", "language_folder"];

/// The known key that this one is a slip for.
fn meant_by<'k>(typed: &str, known: &[&'k str]) -> Option<&'k str> {
    let bare = |key: &str| key.to_lowercase().replace(['_', '-', ' '], "");
    let elsewhere = [("language", "lang"), ("baseurl", "url"), ("siteurl", "url")];
    if let Some((_, own)) = elsewhere.into_iter().find(|(other, _)| *other == bare(typed)) {
        return known.iter().copied().find(|key| *key == own);
    }
    let distance = |key: &&str| strsim::damerau_levenshtein(&bare(typed), &bare(key));
    let is_near = |key: &&str| {
        let has_same_letters = key.len() == typed.len() && key.chars().all(|letter| typed.contains(letter));
        match key.len() {
            // Many words are one letter from a short one: `game`, `uri`, `land`.
            ..=4 => distance(key) <= usize::from(has_same_letters || typed.len() != key.len()),
            5..=7 => distance(key) <= 1,
            _ => distance(key) <= 2,
        }
    };
    known.iter().copied().filter(|_| !known.contains(&typed) && typed.len() < 40).filter(is_near).min_by_key(distance)
}

/// Whether a template or a script reads a key, which shows that it is meant.
fn is_read(source: &Source, key: &str) -> bool {
    let is_code = |path: &str| !path.starts_with(DATA_DIR) && !path.starts_with("assets/") && extension(path) != "yml";
    let ways = [format!(".{key}"), format!("\"{key}\""), format!("'{key}'")];
    let mut texts =
        source.under("").iter().filter(|file| is_code(&file.path)).filter_map(|file| source.text(file).ok());
    texts.any(|text| ways.iter().any(|way| text.contains(way)))
}

/// A warning for each.
pub fn misspelt_keys(config: &Config, source: &Source) -> Vec<Diagnostic> {
    let origin = Origin { file: &SourcePath::new(CONFIG_FILE).shown(), text: &config.text };
    let warning = |typed: &str, known: &[&str], is_given: &dyn Fn(&str) -> bool| {
        let meant = meant_by(typed, known).filter(|meant| !is_given(meant) && !is_read(source, typed))?;
        let warning = Diagnostic::new(format!("`{typed}` is no setting, so it does nothing"));
        Some(
            warning.help(format!("did you mean `{meant}`? If the key is your own, rename it or read it in a template")),
        )
    };
    let mut warnings = Vec::new();
    // The site's `url` is always filled in.
    let is_given = |key: &str| if key == "url" { !config.typed_url.is_empty() } else { config.keys.contains_key(key) };
    for key in config.keys.keys() {
        let outermost = key.split('.').next().unwrap_or(key);
        warnings.extend(warning(outermost, &CONFIG_KEYS, &is_given).map(|it| it.at(origin.key(key))));
    }
    for (key, _) in section(&config.keys, "code_highlight") {
        warnings
            .extend(warning(key, &OF_CODE_HIGHLIGHT, &|_| false).map(|it| it.at(origin.key_in("code_highlight", key))));
    }
    for own in config.languages.all().iter().map(|language| &language.keys) {
        for key in own.keys().filter(|key| !config.keys.contains_key(*key)) {
            let found = warning(key, &[&CONFIG_KEYS[..], &OF_A_LANGUAGE].concat(), &|key| own.contains_key(key));
            warnings.extend(found.map(|it| it.at(origin.key_in("languages", key))));
        }
    }
    warnings
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slip_is_told_from_another_word() {
        for (typed, meant) in
            [("langauges", "languages"), ("time_zone", "timezone"), ("nmae", "name"), ("language", "lang")]
        {
            assert_eq!(meant_by(typed, &CONFIG_KEYS), Some(meant));
        }
        for own in ["motto", "title", "game", "test", "image", "date", "email", "logo", "twitter"] {
            assert_eq!(meant_by(own, &CONFIG_KEYS), None, "{own}");
        }
    }
}
