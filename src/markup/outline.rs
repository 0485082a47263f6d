//! What can be known of a post without a route and without running its Jinja: its title, its links and its anchors.

use serde::{Deserialize, Serialize};

use super::anchors::Anchors;
use super::edits::range_around;
use super::html::text::strip_tags;
use super::math::{Macros, typeset};
use super::nodes::{Kind, Node, walk, walk_mut, words};
use super::options::{MarkdownOptions, MathMode, Syntax};
use super::parse::Prepared;
use super::scan::scan;

/// It is kept between builds, by the digest of what it was read from.
#[derive(Default, Serialize, Deserialize)]
pub struct Outline {
    pub title: Option<Title>,
    /// Where the heading that gives it was typed.
    pub title_at: usize,
    pub links: Vec<TypedLink>,
    pub anchors: Anchors,
}

/// What the heading that names a page says.
#[derive(Clone, Serialize, Deserialize)]
pub enum Title {
    Words(String),
    /// Jinja that prints them.
    Template(String),
}

/// A link that may lead to a post.
#[derive(Serialize, Deserialize)]
pub struct TypedLink {
    pub target: String,
    pub is_wiki: bool,
    /// Whether it stands in a block of Jinja, which decides whether the page shows it.
    pub is_conditional: bool,
}

impl Outline {
    /// False for most bodies that have no title, which spares them a second parse.
    pub fn may_have_title(body: &str) -> bool {
        let opens_one = |(at, _): (usize, &str)| !body[..at].ends_with('#') && body[at + 1..].starts_with([' ', '\t']);
        let is_underline = |line: &str| line.contains('=') && line.trim().trim_matches('=').is_empty();
        body.match_indices('#').any(opens_one)
            || ["<h1", "<H1", "%%"].iter().any(|sign| body.contains(sign))
            || body.lines().any(is_underline)
    }

    /// Whatever is wrong with the text is reported when it is rendered.
    pub fn of(body: &str, syntax: Syntax, macros: impl FnOnce() -> Macros) -> Self {
        // A title is plain text, like one in a header.
        let syntax = Syntax { options: MarkdownOptions { smart_punctuation: false, ..syntax.options }, ..syntax };
        let Ok((document, blocks)) = scan(body, syntax).and_then(Prepared::new).and_then(Prepared::parse) else {
            return Self::default();
        };
        let (mut heading, mut links) = (None, Vec::new());
        walk(&document.nodes, &mut |node| {
            let is_conditional = range_around(&blocks, node.at).is_some();
            let (target, is_wiki) = match &node.kind {
                Kind::WikiLink(link) => (&*link.target, true),
                Kind::Link(link) => (&*link.url, false),
                Kind::Tag(tag) => (tag.attribute("href").unwrap_or("").trim_ascii(), false),
                Kind::Heading(it) if it.is_title && !is_conditional => return heading = Some(node),
                _ => return,
            };
            if !target.is_empty() && !target.starts_with('#') && !target.contains("://") {
                links.push(TypedLink { target: target.to_owned(), is_wiki, is_conditional });
            }
        });
        let title = heading.and_then(|heading| title_of(heading.children.clone(), syntax.options.math, macros));
        Self { title, title_at: heading.map_or(0, |heading| heading.at), links, anchors: document.anchors }
    }
}

fn title_of(mut nodes: Vec<Node>, math: MathMode, macros: impl FnOnce() -> Macros) -> Option<Title> {
    let macros = std::cell::LazyCell::new(macros);
    let mut is_template = false;
    walk(&nodes, &mut |node| is_template |= matches!(node.kind, Kind::Jinja(_)));
    walk_mut(&mut nodes, &mut |kind, _| {
        if let Kind::Formula(formula) = kind {
            *kind = Kind::Text(strip_tags(&typeset(&[formula], math, macros.clone(), "", &mut Vec::new()).concat()));
        }
        if let (Kind::Text(text), true) = (kind, is_template) {
            *text = text.replace('{', "{{ '{' }}");
        }
    });
    let words = Some(words(&nodes)).filter(|words| !words.is_empty())?;
    Some(if is_template { Title::Template(words) } else { Title::Words(words) })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outline(body: &str) -> Outline {
        Outline::of(body, Syntax::USUAL, Macros::default)
    }

    #[test]
    fn only_a_first_level_heading_that_no_words_precede_is_a_title() {
        for (body, expected) in [
            ("<!-- a -->\n<a id=b></a>\n\n[![Logo](c.png)](d)\n\n# The *one*[^1] {#e}\n\n[^1]: f", "The one"),
            ("%%\n# No\n%%\nOn [Rust][r] %%a\nb%%\n===\n\n[r]: c", "On Rust"),
            ("<div align=center>\n<img src=a alt=Logo><h1>A &amp; $\\alpha$</h1></div>", "A & α"),
            ("# `{a}` of {{ site.name }}", "{{ '{' }}a} of {{ site.name }}"),
            ("## Overview\n\n# Late", ""),
            ("Words\n\n# Late", ""),
            ("> # Quoted", ""),
            ("$$\na\n=\nb\n$$", ""),
            ("{% if false %}\n# Hidden\n{% endif %}\n", ""),
        ] {
            let title = outline(body).title.map(|(Title::Words(text) | Title::Template(text))| text);
            assert_eq!(title.unwrap_or_default(), expected, "{body}");
        }
    }

    #[test]
    fn only_the_links_that_a_page_can_show_count() {
        let body = "[[a]] `[[no]]` $[[no]]$ %%[[no]]%% <!-- [[no]] --> <highlight>[[no]]</highlight> [b][^b] ![no](no.md)\n\n\
                    <div><a href='c.md'>[[no]]</a> [[d]]<!--\n\n[[no]]\n\n--></div>\n\n{% if x %}[[e]]{% endif %}\n\n\
                    [^b]: [b](b.md)\n[^unused]: [[no]]";
        let shown = |link: &TypedLink| format!("{}{}", link.target, if link.is_conditional { "?" } else { "" });
        assert_eq!(Vec::from_iter(outline(body).links.iter().map(shown)), ["a", "c.md", "d", "e?", "b.md"]);
    }
}
