//! The scripts of a site, in each of its languages.

use super::scripts::Scripts;
use crate::content::{Language, LanguageId};

/// The default language comes first.
pub struct SiteScripts(Vec<(LanguageId, Scripts)>);

impl SiteScripts {
    pub fn new(copies_data: bool, languages: &[Language]) -> Self {
        let mut all = vec![(LanguageId::DEFAULT, Scripts::new(copies_data))];
        for language in &languages[1..] {
            all.push((language.id, all[0].1.for_another_language()));
        }
        Self(all)
    }

    pub fn of(&self, language: LanguageId) -> &Scripts {
        &self.0.iter().find(|(own, _)| *own == language).unwrap_or(&self.0[0]).1
    }

    pub fn have_loaded_extensions(&self) -> bool {
        self.0.iter().all(|(_, scripts)| scripts.has_loaded_extensions())
    }
}
