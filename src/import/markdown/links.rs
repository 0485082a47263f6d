//! The targets of links and images.

use pulldown_cmark::{Event, LinkType, Parser, Tag};

use crate::content::{decode_url, is_external, split_suffix};
use crate::import::reading::{edited, events};
use crate::markup::EXTENSIONS;

/// `new_target` gets the decoded path of each link within the site. Its query and its fragment stay.
pub fn redirect_links(text: &str, mut new_target: impl FnMut(&str) -> Option<String>) -> String {
    let inline = events(text).filter_map(|(event, range)| match event {
        Event::Start(Tag::Link { link_type: LinkType::Inline, dest_url, .. })
        | Event::Start(Tag::Image { link_type: LinkType::Inline, dest_url, .. }) => {
            Some((dest_url.into_string(), range))
        }
        _ => None,
    });
    let parser = Parser::new_ext(text, EXTENSIONS);
    let defined = parser.reference_definitions().iter().map(|(_, link)| (link.dest.to_string(), link.span.clone()));
    let mut links: Vec<_> = inline.chain(defined).collect();
    links.sort_by_key(|(_, range)| range.start);
    let mut edits = Vec::new();
    for (target, range) in links.iter().filter(|(target, _)| !is_external(target)) {
        let path = split_suffix(target).0;
        let source = &text[range.clone()];
        let follows_text =
            |(at, _): &(usize, &str)| source[..*at].trim_end().trim_end_matches('<').trim_end().ends_with(['(', ':']);
        if !path.is_empty()
            && let Some((at, _)) = source.rmatch_indices(path).find(follows_text)
            && let Some(new) = new_target(&decode_url(path))
        {
            edits.push((range.start + at..range.start + at + path.len(), new));
        }
    }
    edited(text, edits)
}
