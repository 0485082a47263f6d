//! `plainsite check`: links, images and anchors that lead nowhere, blamed on the file that holds them.

mod blame;
mod document;
mod resolve;
mod untranslated;

use std::collections::BTreeMap;

use indexmap::IndexSet;
use rayon::prelude::*;

use crate::build::{Builder, Options, read_source};
use crate::content::{OutputPath, decode_url};
use crate::diagnostic::{Diagnostic, Faults, Origin, Result};
use crate::digest::HashMap;
use blame::SourceTexts;
use document::{LinksAndAnchors, has_links, read_document};
use resolve::{LinkTarget, Resolver};
pub use untranslated::untranslated;

const MOST_REDIRECTS: usize = 10;
const NO_SUCH_FILE: &str = "the site has no such file";
const NO_PAGE: &str = "that post has no page, since it is a draft, is dated in the future or has no route";

pub struct Checked {
    /// In the order of their files and lines.
    pub broken: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    pub checked: usize,
}

pub fn check(builder: &Builder, options: Options) -> Result<Checked, Faults> {
    let options = Options { list_sources: true, ..options };
    builder.build_then(&options, |report| {
        let read = report.outputs.par_iter().map(|(path, _)| Ok((&**path, read_document(&report, path)?)));
        let documents: HashMap<_, _> = read.collect::<Result<_>>()?;
        let (source, config) = read_source(&options)?;
        let resolver = Resolver::new(&report.url).map_err(|error| {
            Diagnostic::new(format!("no browser would accept the site's address: {error}")).at(config.place_of("url"))
        })?;
        let mut texts = SourceTexts::new(source, &report.typed_links);
        // A link in a shared file is reported once, on the first page that shows it.
        let mut by_place = BTreeMap::new();
        for (page, sources) in &report.sources {
            let document = &documents[&**page];
            let start = resolver.start_of(page, document.base.as_deref());
            for link in IndexSet::<&String>::from_iter(&document.links) {
                let Some(cause) = fault_in(resolver.resolve(&start, link), &resolver, &documents, 0) else { continue };
                let mut places = texts.in_bodies(link, sources);
                if places.is_empty() {
                    let unknown = || (sources.first().map_or(&**page, String::as_str).to_owned(), None);
                    places.push(texts.where_typed(link, &report.url, sources).unwrap_or_else(unknown));
                }
                for (file, line) in places {
                    let has_no_page = cause == NO_SUCH_FILE && texts.names_a_post(&file, link);
                    let cause = if has_no_page { NO_PAGE.into() } else { cause.clone() };
                    by_place.entry((file, line, link)).or_insert((page, cause));
                }
            }
        }
        let mut broken = Vec::new();
        for ((file, line, link), (page, cause)) in by_place {
            let fault = Diagnostic::new(format!("{link}: {cause} (on {page})"));
            broken.push(match line {
                Some(line) => fault.at(Origin { file: &file, text: "" }.line(line)),
                None => fault.in_file(file),
            });
        }
        let checked = report.sources.iter().filter(|(path, _)| has_links(path)).count();
        Ok(Checked { broken, warnings: report.warnings.clone(), checked })
    })
}

/// Why a link leads nowhere, if it does. So many `redirects` have been followed.
fn fault_in(
    target: LinkTarget,
    resolver: &Resolver,
    documents: &HashMap<&str, LinksAndAnchors>,
    redirects: usize,
) -> Option<String> {
    let (path, fragment) = match target {
        LinkTarget::Elsewhere => return None,
        LinkTarget::Outside => return Some(format!("it lacks the site's path, {}", resolver.base.path)),
        LinkTarget::Malformed(error) => return Some(format!("no browser can follow it: {error}")),
        LinkTarget::Inside { path, fragment } => (path, fragment),
    };
    let found = OutputPath::candidates(&path).find_map(|path| documents.get_key_value(&*path));
    let Some((target, document)) = found else { return Some(NO_SUCH_FILE.into()) };
    let fragment = fragment?;
    // A redirect passes the fragment on, unless it has one of its own. Its own link is checked with it.
    if let Some(next) = document.redirect.as_ref().filter(|_| redirects < MOST_REDIRECTS) {
        let start = resolver.start_of(target, document.base.as_deref());
        let onward = (!next.contains('#')).then(|| resolver.resolve(&start, &format!("{next}#{fragment}")))?;
        return fault_in(onward, resolver, documents, redirects + 1).filter(|cause| cause != NO_SUCH_FILE);
    }
    let anchor = fragment.split(":~:").next()?;
    let anchors = document.anchors.as_ref()?;
    let is_there = anchor.is_empty()
        || anchor.eq_ignore_ascii_case("top")
        || anchors.contains(anchor)
        || anchors.contains(&decode_url(anchor));
    (!is_there).then(|| format!("{target} has no such anchor"))
}
