//! `[TOC]`, which can be filled only when the body is finished.

use super::html::ASIDE;
use super::lines::has_sign;
use super::outline::{Heading, headings};
use crate::formats::escape;

pub const TOC_PLACE: &str = "<nav data-toc-to-come></nav>\n";

fn list(headings: &[Heading]) -> String {
    let item = |heading: &Heading| {
        let title = escape(&heading.title);
        let link = heading.id.as_ref().map(|id| format!("<a href=\"#{}\">{title}</a>", escape(id)));
        format!("<li>{}{}</li>\n", link.unwrap_or(title), list(&heading.children))
    };
    if headings.is_empty() {
        String::new()
    } else {
        format!("\n<ul>\n{}</ul>\n", headings.iter().map(item).collect::<String>())
    }
}

pub fn fill_toc(html: String) -> String {
    if !has_sign(&html, TOC_PLACE) {
        return html;
    }
    let all = headings(&html);
    // A title above the list is not a part of it.
    let shown = match &all[..] {
        [title] if title.level == 1 && html.trim_start().starts_with("<h1") => &title.children,
        _ => &all,
    };
    html.replace(TOC_PLACE, &format!("<nav class=\"toc\"{ASIDE}{}</nav>\n", list(shown)))
}
