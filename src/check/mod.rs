//! `plainsite check`: links, images and anchors that lead nowhere, blamed on the file that holds them.

mod resolve;

use std::collections::BTreeMap;

use html_escape::decode_html_entities;
use rayon::prelude::*;

use crate::build::{Builder, Options, Report, read_source};
use crate::content::{BaseUrl, Content, OutputPath, decode_url, split_suffix};
use crate::diagnostic::{Diagnostic, Faults, Origin, Result, count_lines};
use crate::digest::{HashMap, HashSet};
use crate::markup;
use crate::source::{Source, below_source, extension, file_name};
use resolve::{Resolver, Target};

pub struct Findings {
    /// In the order of their files and lines.
    pub broken: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    pub checked: usize,
}

#[derive(Default)]
struct LinksAndAnchors {
    links: Vec<String>,
    /// The `href` of its first `<base>`.
    base: Option<String>,
    /// None for what is not HTML.
    anchors: Option<HashSet<String>>,
}

pub fn check(builder: &Builder, options: Options) -> Result<Findings, Faults> {
    let options = Options { list_sources: true, ..options };
    builder.build_then(&options, |report| {
        let read = report.outputs.par_iter().map(|(path, _)| Ok((&**path, read(&report, path)?)));
        let documents: HashMap<_, _> = read.collect::<Result<_>>()?;
        let (source, config) = read_source(&options)?;
        let resolver = Resolver::new(&report.url).map_err(|error| {
            Diagnostic::new(format!("no browser would accept the site's address: {error}")).at(config.place_of("url"))
        })?;
        let mut texts = SourceTexts { source, known: HashMap::default() };
        // A link in a shared file is reported once, on the first page that shows it.
        let mut by_place = BTreeMap::new();
        for ((page, _), sources) in report.outputs.iter().zip(&report.sources) {
            let document = &documents[&**page];
            let start = resolver.start_of(page, document.base.as_deref());
            for link in &document.links {
                let Some(cause) = fault_in(resolver.resolve(&start, link), &report.url, &documents) else { continue };
                let (file, line) = texts
                    .where_typed(link, &report.url, sources)
                    .unwrap_or_else(|| (sources.first().map_or(&**page, String::as_str).to_owned(), None));
                by_place.entry((file, line, link)).or_insert((page, cause));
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
        let checked = report.outputs.iter().filter(|(path, _)| has_links(path)).count();
        Ok(Findings { broken, warnings: report.warnings.clone(), checked })
    })
}

/// A line for each post that some language lacks, in the order of their files.
pub fn untranslated(content: &Content) -> Result<Vec<String>> {
    let languages = content.config.languages.all();
    if languages.len() < 2 {
        return Err(Diagnostic::new("this site has one language, so nothing can be untranslated")
            .help("list several in config.yml, like `languages: [en, de]`; that needs edition 2"));
    }
    let mut lines = Vec::new();
    for post in content.tree.posts() {
        let (present, missing): (Vec<_>, Vec<_>) =
            languages.iter().partition(|language| content.tree.version(post, language.id).is_some());
        // The first of its versions stands for all.
        if !missing.is_empty() && present.first().is_some_and(|first| first.id == post.language) {
            let codes: Vec<_> = missing.iter().map(|language| &*language.code).collect();
            lines.push(format!("{}: no translation in {}", post.path.shown(), codes.join(", ")));
        }
    }
    lines.sort();
    Ok(lines)
}

fn has_links(path: &OutputPath) -> bool {
    path.is_html() || extension(path) == "css"
}

fn read(report: &Report, path: &OutputPath) -> Result<LinksAndAnchors> {
    let mut document = LinksAndAnchors::default();
    if has_links(path) {
        let file = report.destination.join(&**path);
        let bytes = std::fs::read(&file).map_err(|error| Diagnostic::io("read", &file, error))?;
        let text = String::from_utf8_lossy(&bytes);
        markup::each_link(&text, !path.is_html(), |link| document.links.push(link.to_owned()));
        if path.is_html() {
            read_tags(&text, &mut document);
        }
    }
    Ok(document)
}

fn read_tags(html: &str, document: &mut LinksAndAnchors) {
    let anchors = document.anchors.insert(HashSet::default());
    for tag in markup::tags(html) {
        for attribute in markup::attributes(html, &tag) {
            let is = |name: &str| attribute.name.eq_ignore_ascii_case(name);
            let value = || decode_html_entities(attribute.value).into_owned();
            if is("id") || (is("name") && tag.is("a")) {
                anchors.insert(value());
            } else if is("href") && tag.is("base") {
                let href = value();
                // It is nothing that a browser goes to.
                if let Some(at) = document.links.iter().position(|link| link == href.trim_ascii()) {
                    document.links.remove(at);
                }
                document.base.get_or_insert(href);
            }
        }
    }
}

/// Why a link leads nowhere, if it does.
fn fault_in(target: Target, base: &BaseUrl, documents: &HashMap<&str, LinksAndAnchors>) -> Option<String> {
    let (path, fragment) = match target {
        Target::Elsewhere => return None,
        Target::Outside => return Some(format!("it lacks the site's path, {}", base.path)),
        Target::Malformed(error) => return Some(format!("no browser can follow it: {error}")),
        Target::Inside { path, fragment } => (path, fragment),
    };
    let found = OutputPath::candidates(&path).find_map(|path| documents.get_key_value(&*path));
    let Some((target, document)) = found else { return Some("the site has no such file".into()) };
    let fragment = fragment?;
    let anchor = fragment.split(":~:").next()?;
    let anchors = document.anchors.as_ref()?;
    let is_there = anchor.is_empty()
        || anchor.eq_ignore_ascii_case("top")
        || anchors.contains(anchor)
        || anchors.contains(&decode_url(anchor));
    (!is_there).then(|| format!("{target} has no such anchor"))
}

struct SourceTexts {
    source: Source,
    known: HashMap<String, String>,
}

impl SourceTexts {
    /// The file and line where a link was typed. The build may have rewritten it, so ever less of it is sought.
    fn where_typed(&mut self, link: &str, base: &BaseUrl, files: &[String]) -> Option<(String, Option<usize>)> {
        let (path, suffix) = split_suffix(link);
        let inside = base.strip(link).unwrap_or(link);
        let spellings = [
            link.to_owned(),
            decode_url(link),
            crate::formats::escape(link),
            decode_url(inside),
            decode_url(suffix),
            decode_url(file_name(path)),
        ];
        for spelling in spellings.iter().filter(|spelling| !spelling.is_empty()) {
            for file in files {
                let text = self.text_of(file);
                if let Some(at) = find_alone(text, spelling) {
                    return Some((file.clone(), Some(count_lines(&text[..at]) + 1)));
                }
            }
        }
        None
    }

    /// Empty for what is not a readable file under `_src`.
    fn text_of(&mut self, file: &str) -> &str {
        let read = || self.source.text(self.source.file(below_source(file)?)?).ok();
        self.known.entry(file.to_owned()).or_insert_with(|| read().unwrap_or_default())
    }
}

/// Where `link` first stands in `text`, other than as a part of a longer name.
fn find_alone(text: &str, link: &str) -> Option<usize> {
    let is_name = |c: char| c.is_alphanumeric() || "-_".contains(c);
    let is_opener = |c: char| "\"'(<=[/,".contains(c) || c.is_whitespace();
    text.match_indices(link).map(|(at, _)| at).find(|&at| {
        let runs_on = text[at + link.len()..].starts_with(is_name);
        !runs_on && (link.starts_with('#') || text[..at].ends_with(is_opener))
    })
}
