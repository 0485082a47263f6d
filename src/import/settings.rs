//! The old site's settings as a `config.yml` that builds.

use super::header;
use super::original::Original;
use crate::content::{BaseUrl, EDITION_KEY, LATEST_EDITION};
use crate::diagnostic::Diagnostic;
use crate::formats::{Data, DataMap, zone_named};

pub fn config_text(mut settings: DataMap, original: &Original, warnings: &mut Vec<Diagnostic>) -> String {
    let text = |key: &str| header::text(&settings, key);
    let mut unfit = header::ACTING_SETTINGS.map(|key| (key, "means something else here")).to_vec();
    if text("url").is_none_or(|url| BaseUrl::parse(&url).is_err()) {
        unfit.push(("url", "is not the full address of a site"));
    }
    if header::has_unknown_lang(&settings) {
        unfit.push(("lang", "is not the code of a language"));
    }
    if text("timezone").and_then(|name| zone_named(&name)).is_none() {
        unfit.push(("timezone", "is not a known time zone"));
    }
    for key in ["name", "author", "description", "lang", "disqus_id"] {
        if text(key).is_none() {
            unfit.push((key, "is not text"));
        }
    }
    for (key, why) in unfit {
        warnings.extend(header::set_aside_with_warning(&mut settings, key, why, original));
    }
    // The gem and Jekyll use kramdown, and WordPress curls quotes too.
    settings
        .insert("markdown".into(), Data::map([("smart_punctuation", true.into()), ("kramdown_dollars", true.into())]));
    settings.shift_insert(0, EDITION_KEY.into(), LATEST_EDITION.into());
    header::to_yaml(&settings)
}
