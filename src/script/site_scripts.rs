//! The scripts of a site, in each of its languages.

use super::scripts::Scripts;
use crate::content::{Language, LanguageId};

/// The scripts for each language, the default one first.
pub struct SiteScripts(Vec<(LanguageId, Scripts)>);

impl SiteScripts {
    /// Scripts of which none has run yet. `copies_data` is what `needs_copies` says of them.
    /// `library` names the filters and functions of templates.
    pub fn new(copies_data: bool, library: Vec<&'static str>, languages: &[Language]) -> Self {
        let mut all = vec![(LanguageId::DEFAULT, Scripts::new(copies_data, library))];
        for language in &languages[1..] {
            all.push((language.id, all[0].1.for_another_language()));
        }
        Self(all)
    }

    /// The scripts for a language, or the default one's if it is unknown.
    pub fn of(&self, language: LanguageId) -> &Scripts {
        &self.0.iter().find(|(own, _)| *own == language).unwrap_or(&self.0[0]).1
    }

    /// Whether the helpers are known in every language.
    pub fn have_loaded_extensions(&self) -> bool {
        self.0.iter().all(|(_, scripts)| scripts.has_loaded_extensions())
    }
}
