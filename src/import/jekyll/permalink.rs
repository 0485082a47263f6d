//! Jekyll's permalink styles and placeholders.

use crate::content::{decode_url, slugify};
use crate::formats::Date;
use crate::import::old_pattern::{self, DATA_ID, FOLDERS, OldPattern, SLUG, date_fields, without_empty_names};
use crate::import::reading::re;
use crate::source::stem;

/// The template that a style stands for; any other text is a template itself.
pub fn template_of(style: &str) -> &str {
    match style {
        "date" => "/:categories/:year/:month/:day/:title:output_ext",
        "pretty" => "/:categories/:year/:month/:day/:title/",
        "ordinal" => "/:categories/:year/:y_day/:title:output_ext",
        "weekdate" => "/:categories/:year/W:week/:short_day/:title:output_ext",
        "none" => "/:categories/:title:output_ext",
        template => template,
    }
}

/// How the site's style ends the URLs of pages and collections.
pub fn suffix_of(style: &str) -> &'static str {
    if template_of(style).ends_with('/') { "/" } else { ":output_ext" }
}

/// What a permalink can name of a document.
pub struct Placeholders<'a> {
    pub collection: &'a str,
    /// The folder of a page; for a document, its path in its collection without the extension.
    pub path: &'a str,
    pub file: &'a str,
    pub slug: &'a str,
    pub categories: &'a [String],
    pub date: Option<Date>,
    pub output_ext: &'a str,
}

/// Jekyll's `pretty` slug, which keeps case and some punctuation.
pub fn pretty_slug(text: &str) -> String {
    let is_kept = |c: char| "._~!$&'()+,;=@".contains(c) || !slugify(c.encode_utf8(&mut [0; 4])).is_empty();
    text.split(|c| !is_kept(c)).filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-")
}

/// Unlike plainsite, Jekyll parts words at an apostrophe.
pub fn plain_slug(text: &str) -> String {
    slugify(&text.replace(['\'', '’'], "-"))
}

/// Fails with the placeholder that has no value.
fn filled(template: &str, value_of: impl Fn(&str) -> Option<String>) -> Result<String, String> {
    let url = old_pattern::filled(&decode_url(template), re!(":([a-z_]*[a-z]|)"), str::to_owned, value_of)?;
    let path = without_empty_names(&url);
    let ending = if url.ends_with('/') && !path.is_empty() { "/" } else { "" };
    Ok(format!("/{path}{ending}"))
}

fn date_format(name: &str) -> Option<&'static str> {
    Some(match name {
        "short_year" => "%y",
        "short_month" => "%b",
        "long_month" => "%B",
        "y_day" => "%j",
        "w_year" => "%G",
        "week" => "%V",
        "w_day" => "%u",
        "short_day" => "%a",
        "long_day" => "%A",
        _ => return old_pattern::date_format(name),
    })
}

/// Each category as a template's URLs spell it. None if they do not hold it.
pub fn spelling_of_categories(template: &str) -> Option<fn(&str) -> String> {
    if template.contains(":slugified_categories") {
        return Some(plain_slug);
    }
    template.contains(":categories").then_some(str::to_lowercase)
}

impl Placeholders<'_> {
    /// The decoded URL from the site's root, or the placeholder that has no value.
    pub fn fill(&self, template: &str) -> Result<String, String> {
        filled(template, |name| self.value(name))
    }

    /// The template in a route's words, for a post or a collection's document.
    pub fn pattern(&self, template: &str) -> Option<OldPattern> {
        let field = |name: &str| match name {
            "title" | "slug" | "name" | "basename" => Some(SLUG.to_owned()),
            "path" => (!self.path.contains('/')).then(|| SLUG.to_owned()),
            "categories" | "slugified_categories" if self.collection == "posts" => Some(FOLDERS.to_owned()),
            "categories" | "slugified_categories" => self.categories.is_empty().then(String::new),
            "" | "collection" | "output_ext" => self.value(name),
            _ => date_fields(date_format(name)?),
        };
        OldPattern::new(template, filled(&template.replace(":collection/:path", DATA_ID), field).ok())
    }

    fn value(&self, name: &str) -> Option<String> {
        let categories = |spell: fn(&str) -> String| {
            let distinct: indexmap::IndexSet<_> = self.categories.iter().map(|name| spell(name)).collect();
            Vec::from_iter(distinct).join("/")
        };
        Some(match name {
            "" => ":".to_owned(),
            "title" => pretty_slug(self.slug),
            "slug" => plain_slug(self.slug),
            "name" => plain_slug(stem(self.file)),
            "basename" => stem(self.file).to_owned(),
            "path" => self.path.to_owned(),
            "collection" => self.collection.to_owned(),
            "output_ext" => self.output_ext.to_owned(),
            "categories" => categories(str::to_lowercase),
            "slugified_categories" => categories(plain_slug),
            _ => self.date?.strftime(date_format(name)?).ok()?,
        })
    }
}
