//! How far a site's scripts can share large data without being able to tell.

use super::outline::Outline;
use super::syntax::bare_engine;

#[derive(Clone, Copy, PartialEq, Hash)]
pub enum Sharing {
    Nothing,
    Maps,
    /// Sharing arrays slows Rhai's operators, so it is for sites with much data.
    MapsAndArrays,
}

impl Sharing {
    /// `scripts` are the texts of all that the site has, since any may be imported.
    pub fn choose(mut scripts: impl Iterator<Item = String>, has_much_data: bool) -> Self {
        if scripts.any(|text| needs_real_items(&text)) {
            Self::Nothing
        } else if has_much_data {
            Self::MapsAndArrays
        } else {
            Self::Maps
        }
    }
}

fn needs_real_items(script: &str) -> bool {
    if !script.contains("this") && !script.contains('|') {
        return false;
    }
    bare_engine().compile(script).is_ok_and(|ast| Outline::of(&ast).needs_real_items)
}
