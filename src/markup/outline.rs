//! What can be known of a post without a route and without running its Jinja: its title, links, tags and anchors.

use serde::{Deserialize, Serialize};

use super::anchors::Anchors;
use super::edits::range_around;
use super::html::text::strip_tags;
use super::math::{Macros, typeset};
use super::nodes::{Kind, Node, walk, walk_mut, words};
use super::options::{MarkdownOptions, MathMode, Syntax};
use super::parse::parse_as_typed;

/// It is kept between builds, by the digest of what it was read from.
#[derive(Default, Serialize, Deserialize)]
pub struct Outline {
    pub title: Option<Title>,
    /// Where the heading that gives it was typed.
    pub title_at: usize,
    pub links: Vec<TypedLink>,
    /// Its `#tags`, without their signs.
    pub tags: Vec<String>,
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
    /// Whether it stands in a component or a block of Jinja, which decides whether the page shows it.
    pub is_conditional: bool,
}

impl Outline {
    /// Spares most bodies a second parse: they have no wiki link, and name a post's file only in an address with a host.
    /// `is_post` is given an extension.
    pub fn may_link_to_a_post(body: &str, is_post: impl Fn(&str) -> bool) -> bool {
        let ends_a_file = |dot: usize| {
            let ending = body[dot + 1..].split(|c: char| !c.is_alphanumeric() && !matches!(c, '-' | '_')).next();
            let before = &body[body.floor_char_boundary(dot.saturating_sub(500))..dot];
            let word = || before.rsplit([' ', '\t', '\n', '(', '<', ']', '"', '\'']).next();
            ending.is_some_and(|ending| is_post(&ending.to_lowercase())) && !word().is_some_and(|it| it.contains("://"))
        };
        let mut dots =
            memchr::memchr_iter(b'.', body.as_bytes()).filter(|dot| !body[dot + 1..].starts_with([' ', '\n']));
        ["[[", "%%"].iter().any(|sign| memchr::memmem::find(body.as_bytes(), sign.as_bytes()).is_some())
            || dots.any(ends_a_file)
    }

    /// Whatever is wrong with the text is reported when it is rendered.
    pub fn of(body: &str, syntax: Syntax, macros: impl FnOnce() -> Macros) -> Self {
        // A title is plain text, like one in a header.
        let syntax = Syntax { options: MarkdownOptions { smart_punctuation: false, ..syntax.options }, ..syntax };
        let Ok((document, blocks)) = parse_as_typed(body, syntax) else {
            return Self::default();
        };
        let in_components = if document.has_components() { links_in_components(&document.nodes) } else { Vec::new() };
        let (mut heading, mut links, mut tags) = (None, Vec::new(), Vec::new());
        walk(&document.nodes, &mut |node| {
            let is_conditional = range_around(&blocks, node.at).is_some();
            let (target, is_wiki) = match &node.kind {
                Kind::WikiLink(link) => (&*link.target, true),
                Kind::Link(link) => (&*link.url, false),
                Kind::Component(it) => (it.argument("href").and_then(|href| href.as_str()).unwrap_or(""), false),
                Kind::Tag(tag) => (tag.attribute("href").unwrap_or("").trim_ascii(), false),
                Kind::Heading(it) if it.is_title && !is_conditional => return heading = Some(node),
                Kind::Hashtag(name) if !is_conditional => return tags.push(name.clone()),
                _ => return,
            };
            if !target.is_empty() && !target.starts_with('#') && !target.contains("://") {
                let is_conditional = is_conditional || in_components.binary_search(&node.at).is_ok();
                links.push(TypedLink { target: target.to_owned(), is_wiki, is_conditional });
            }
        });
        let title = heading.and_then(|heading| title_of(heading.children.clone(), syntax.options.math, macros));
        Self {
            title,
            title_at: heading.map_or(0, |heading| heading.at),
            links,
            tags,
            anchors: Anchors::of(&document.nodes),
        }
    }
}

/// Where each node that a component holds was typed, in rising order.
fn links_in_components(nodes: &[Node]) -> Vec<usize> {
    let mut places = Vec::new();
    walk(nodes, &mut |node| {
        // A footnote is shown only if the reference to it is.
        if matches!(node.kind, Kind::Component(_) | Kind::Notes) {
            walk(std::slice::from_ref(node), &mut |inner| places.push(inner.at));
        }
    });
    places.sort_unstable();
    places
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
    fn a_body_that_is_passed_over_has_no_link_to_a_post() {
        let pieces = "[a](|)|b|.md|.MD|#c|https://d.org/|[[|]]|[|]|%%|<a href='|'>|\n\n[a]: |[a]| |<|>".split('|');
        let (pieces, mut random) = (Vec::from_iter(pieces), fastrand::Rng::with_seed(0));
        let is_to_a_post =
            |link: &TypedLink| link.is_wiki || link.target.split('#').next().unwrap().to_lowercase().ends_with(".md");
        let mut linking = 0;
        for _ in 0..20_000 {
            let body: String = (0..7).map(|_| *random.choice(&pieces).unwrap()).collect();
            if outline(&body).links.iter().any(is_to_a_post) {
                assert!(Outline::may_link_to_a_post(&body, |ending| ending == "md"), "{body}");
                linking += 1;
            }
        }
        assert!(linking > 100, "{linking}");
    }

    #[test]
    fn only_the_links_that_a_page_can_show_count() {
        let body = "[[a]] `[[no]]` $[[no]]$ %%[[no]]%% <!-- [[no]] --> <highlight>[[no]]</highlight> [b][^b] ![no](no.png)\n\n\
                    <div><a href='c.md'>[[no]]</a> [[d]]<!--\n\n[[no]]\n\n--></div>\n\n{% if x %}[[e]]{% endif %}\n\n\
                    [^b]: [b](b.md)\n[^unused]: [[no]]";
        let shown = |link: &TypedLink| format!("{}{}", link.target, if link.is_conditional { "?" } else { "" });
        assert_eq!(Vec::from_iter(outline(body).links.iter().map(shown)), ["a", "c.md", "d", "e?", "b.md"]);
    }
}
