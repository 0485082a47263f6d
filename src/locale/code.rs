//! A language's code, however it was typed.

use std::fmt;
use std::ops::Deref;

use icu_locale::subtags::Region;
use icu_locale::{LanguageIdentifier, Locale, LocaleCanonicalizer, LocaleDirectionality, LocaleExpander};
use isolang::Language;
use language_tags::LanguageTag;
use serde::{Deserialize, Serialize};

use super::shared::Shared;
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::{Digest, Name};

/// A valid language tag, spelled as BCP 47 has it: `de`, `pt-BR`, `zh-Hans`.
#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct LanguageCode(Name);

/// The tag as ICU4X takes it. That knows no extended languages, such as `zh-yue`, and none of the irregular tags.
fn identifier_of(tag: &str) -> Option<LanguageIdentifier> {
    let mut locale: Locale = tag.parse().ok().or_else(|| {
        let tag = LanguageTag::parse(tag).ok()?.canonicalize().ok()?;
        tag.as_str().parse().or_else(|_| tag.primary_language().parse()).ok()
    })?;
    // Its data has only the present code of each language: `he` for `iw`, `fil` for `tl`.
    LocaleCanonicalizer::new_common().canonicalize(&mut locale);
    Some(locale.id)
}

/// A language that has a code of two letters goes by that one.
fn language_coded(code: &str) -> Option<Language> {
    Language::from_639_1(code).or_else(|| Language::from_639_3(code).filter(|found| found.to_639_1().is_none()))
}

/// People type a country's code, the three letters of another standard, or the name.
fn nearest(typed: &str) -> Option<Language> {
    let word = typed.trim().split(['-', '_']).next()?.to_lowercase();
    let of_country = || {
        let mut guess = LanguageIdentifier::UNKNOWN;
        guess.region = Some(word.parse::<Region>().ok()?);
        LocaleExpander::new_common().maximize(&mut guess);
        Language::from_639_1(guess.language.as_str())
    };
    let likeness = |language: &Language| {
        let names = [Some(language.to_name()), language.to_autonym(), language.to_639_1()];
        let scores = names.into_iter().flatten().map(|name| strsim::jaro_winkler(&word, &name.to_lowercase()));
        (scores.fold(0.0, f64::max) * 100.0) as u32
    };
    let by_name = || {
        let common = isolang::languages().filter(|language| language.to_639_1().is_some());
        common.max_by_key(likeness).filter(|best| likeness(best) >= 80)
    };
    of_country().or_else(|| Language::from_639_3(&word)).or_else(by_name)
}

impl LanguageCode {
    /// The language of a site that names none.
    pub fn english() -> Self {
        Self(Name::new("en"))
    }

    /// The code in its standard spelling; none if it names no language.
    pub fn known(typed: &str) -> Option<Self> {
        // A system's locale may end in its encoding, as in de_DE.UTF-8.
        let tag = LanguageTag::parse(&typed.trim().trim_end_matches(".UTF-8").replace('_', "-")).ok()?;
        // ISO's list is newer than the crate's copy of the registry.
        let is_valid = language_coded(tag.primary_language()).is_some() || tag.validate().is_ok();
        is_valid.then(|| Self(Name::new(tag.as_str())))
    }

    /// As `known`, with an error that suggests a near code.
    pub fn parse(typed: &str) -> Result<Self> {
        Self::known(typed).ok_or_else(|| {
            let near = nearest(typed).map(|near| {
                format!("did you mean `{}`, for {}?", near.to_639_1().unwrap_or(near.to_639_3()), near.to_name())
            });
            Diagnostic::new(format!("`{typed}` is not the code of a language"))
                .maybe_help(near)
                .help("write a code like de, pt-BR or zh-Hans")
        })
    }

    /// A key for what is cached for each language.
    pub fn digest(&self) -> Digest {
        self.0.digest()
    }

    /// The code as ICU4X takes it.
    pub(super) fn identifier(&self) -> LanguageIdentifier {
        static KNOWN: Shared<LanguageIdentifier> = Shared::new();
        LanguageIdentifier::clone(
            &KNOWN.get(self.digest(), || identifier_of(self).unwrap_or(LanguageIdentifier::UNKNOWN)),
        )
    }

    /// The language without its script or region: `pt` of `pt-BR`.
    pub fn base(&self) -> &str {
        self.split('-').next().unwrap_or(self)
    }

    /// Whether `typed` is a spelling of it.
    pub fn is(&self, typed: &str) -> bool {
        let fold = |byte: u8| if byte == b'_' { b'-' } else { byte.to_ascii_lowercase() };
        self.bytes().map(fold).eq(typed.bytes().map(fold))
    }

    /// From the code itself to its language alone, by way of its script: `zh-TW`, `zh-Hant`, `zh`.
    pub fn with_wider(&self) -> Vec<Self> {
        let mut full = self.identifier();
        LocaleExpander::new_common().maximize(&mut full);
        let with_script = full.script.map(|script| format!("{}-{script}", self.base()));
        let mut all = vec![self.clone()];
        for wider in with_script.as_deref().into_iter().chain([self.base()]).filter(|wider| *wider != &**self) {
            all.push(Self(Name::new(wider)));
        }
        all
    }

    /// `ltr` or `rtl`, for the `dir` attribute.
    pub fn direction(&self) -> &'static str {
        if LocaleDirectionality::new_common().is_right_to_left(&self.identifier()) { "rtl" } else { "ltr" }
    }

    /// What its speakers call it. `is_exact` adds the region or script.
    pub fn own_name(&self, is_exact: bool) -> String {
        let language = language_coded(self.base());
        let name = language.map_or(&**self, |language| language.to_autonym().unwrap_or(language.to_name()));
        // Some come with a second name, or a remark.
        let mut letters = name.split([',', '(']).next().unwrap_or(name).trim().chars();
        let capital = |first: char| if first < '\u{600}' { first.to_uppercase().collect() } else { first.to_string() };
        let name = letters.next().map(capital).unwrap_or_default() + letters.as_str();
        match (&**self, self.split_once('-')) {
            ("zh-Hans", _) => "简体中文".into(),
            ("zh-Hant", _) => "繁體中文".into(),
            (_, Some((_, rest))) if is_exact => format!("{name} ({rest})"),
            _ => name,
        }
    }
}

impl Deref for LanguageCode {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for LanguageCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_code_gets_its_standard_spelling_and_direction() {
        let code = |typed| LanguageCode::parse(typed).unwrap();
        assert!(code("pt_br") == code("pt-BR") && code("de_DE.UTF-8").is("de-DE"));
        assert_eq!(code("pt-BR").base(), "pt");
        assert_eq!([code("ar").direction(), code("de").direction()], ["rtl", "ltr"]);
        assert!(LanguageCode::known("no such").is_none());
    }
}
