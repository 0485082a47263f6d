//! Keeps search engines off a page, whatever template made it.

use super::tags::{COMMENT, Tag, tags};

const NOINDEX: &str = "<meta name=\"robots\" content=\"noindex\">";

/// The page with a `noindex` in its head, unless it has one.
pub fn with_noindex(mut html: String) -> String {
    let has =
        |tag: &Tag, name: &str, word: &str| tag.attribute(name).is_some_and(|it| it.to_lowercase().contains(word));
    if tags(&html).any(|tag| tag.is("meta") && has(&tag, "name", "robots") && has(&tag, "content", "noindex")) {
        return html;
    }
    let opening = tags(&html).take_while(|tag| !tag.is_end && tag.is_any(&[COMMENT, "html", "head"]));
    let at = opening.last().map_or(0, |tag| tag.range.end);
    html.insert_str(at, NOINDEX);
    html
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_goes_into_the_head_or_where_a_browser_starts_one() {
        for (before, after) in [
            ("<!doctype html>\n<html lang=\"en\"><!-- a --><HEAD>", "<title>A</title>"),
            ("<!DOCTYPE html>", "<title>A</title><header>"),
            ("", "<p>A</p>"),
        ] {
            assert_eq!(with_noindex([before, after].concat()), [before, NOINDEX, after].concat());
        }
        let own = "<head><meta content='noindex, nofollow' name=robots>";
        assert_eq!(with_noindex(own.into()), own);
    }
}
