//! A phrase's plural forms, and the gaps in it.

use fixed_decimal::Decimal;
use icu_plurals::{PluralCategory, PluralOperands, PluralRules};

use super::code::LanguageCode;

pub const PLURAL_FORMS: [&str; 6] = ["zero", "one", "two", "few", "many", "other"];

/// Which of `PLURAL_FORMS` a number takes. None if `count` is no number.
pub fn plural_form(language: &LanguageCode, count: &str) -> Option<&'static str> {
    let operands = PluralOperands::from(&count.parse::<Decimal>().ok()?);
    Some(match PluralRules::try_new_cardinal(language.identifier().into()).ok()?.category_for(operands) {
        PluralCategory::Zero => "zero",
        PluralCategory::One => "one",
        PluralCategory::Two => "two",
        PluralCategory::Few => "few",
        PluralCategory::Many => "many",
        PluralCategory::Other => "other",
    })
}

/// A piece of a phrase: fixed text, or a gap for an argument.
pub enum PhrasePart<'a> {
    Text(&'a str),
    /// `{name}`.
    Gap(&'a str),
}

/// Cuts a phrase at its gaps. A gap is `{name}`, or `{{ name }}` as in a template. Braces around anything else are
/// text.
pub fn pieces(phrase: &str) -> Vec<PhrasePart<'_>> {
    let mut all = Vec::new();
    let mut done = 0;
    for (open, _) in phrase.match_indices('{') {
        let rest = &phrase[open + 1..];
        let inside = &rest[..rest.find(|c: char| !c.is_alphanumeric() && c != '_' && c != ' ').unwrap_or(rest.len())];
        let name = inside.trim();
        if rest[inside.len()..].starts_with('}') && name.starts_with(char::is_alphabetic) && !name.contains(' ') {
            let end = open + inside.len() + 2;
            let doubled = usize::from(phrase[done..open].ends_with('{') && phrase[end..].starts_with('}'));
            all.extend([PhrasePart::Text(&phrase[done..open - doubled]), PhrasePart::Gap(name)]);
            done = end + doubled;
        }
    }
    all.push(PhrasePart::Text(&phrase[done..]));
    all
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_takes_the_form_of_its_language() {
        let polish = LanguageCode::parse("pl").unwrap();
        let forms = ["1", "3", "5", "1.5", "x"].map(|count| plural_form(&polish, count));
        assert_eq!(forms, [Some("one"), Some("few"), Some("many"), Some("other"), None]);
    }

    #[test]
    fn only_a_name_in_braces_is_a_gap() {
        let shown = pieces("{n} of {{ all }} {1} {a b}").into_iter().map(|part| match part {
            PhrasePart::Text(text) => text.to_owned(),
            PhrasePart::Gap(name) => format!("<{name}>"),
        });
        assert_eq!(shown.collect::<String>(), "<n> of <all> {1} {a b}");
    }
}
