//! `plainsite check`: links, images and anchors that lead nowhere, blamed on the file that holds them.

use std::collections::BTreeMap;

use html_escape::decode_html_entities;
use rayon::prelude::*;

use crate::build::{Builder, Options, Report, read_source};
use crate::content::{BaseUrl, OutputPath, decode_url, is_external, split_suffix};
use crate::diagnostic::{Diagnostic, Faults, Origin, Result, count_lines};
use crate::digest::{HashMap, HashSet};
use crate::markup;
use crate::source::{Source, below_source, extension, file_name, join, parent};

pub struct Found {
    /// In the order of their files and lines.
    pub broken: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    pub checked: usize,
}

#[derive(Default)]
struct Document {
    links: Vec<String>,
    /// None for what is not HTML.
    anchors: Option<HashSet<String>>,
}

pub fn check(builder: &Builder, options: Options) -> Result<Found, Faults> {
    let options = Options { list_sources: true, ..options };
    builder.build_then(&options, |report| {
        let read = report.outputs.par_iter().map(|(path, _)| Ok((&**path, read(&report, path)?)));
        let documents: HashMap<_, _> = read.collect::<Result<_>>()?;
        let ((source, _), mut broken) = (read_source(&options)?, BTreeMap::new());
        let mut texts = Texts { source, known: HashMap::default() };
        for ((page, _), sources) in report.outputs.iter().zip(&report.sources) {
            for link in &documents[&**page].links {
                let Some(cause) = fault_in(link, page, &report.url, &documents) else { continue };
                let (file, line) = texts
                    .holder(link, &report.url, sources)
                    .unwrap_or_else(|| (sources.first().map_or(&**page, String::as_str).to_owned(), None));
                broken.entry((file, line, link)).or_insert((page, cause));
            }
        }
        let describe =
            |((file, line, link), (page, cause)): ((String, Option<usize>, &String), (&OutputPath, String))| {
                let fault = Diagnostic::new(format!("{link}: {cause} (on {page})"));
                match line {
                    Some(line) => fault.at(Origin { file: &file, text: "" }.line(line)),
                    None => fault.in_file(file),
                }
            };
        let checked = report.outputs.iter().filter(|(path, _)| has_links(path)).count();
        Ok(Found { broken: broken.into_iter().map(describe).collect(), warnings: report.warnings.clone(), checked })
    })
}

fn has_links(path: &OutputPath) -> bool {
    path.is_html() || extension(path) == "css"
}

fn read(report: &Report, path: &OutputPath) -> Result<Document> {
    let mut document = Document::default();
    if has_links(path) {
        let file = report.destination.join(&**path);
        let bytes = std::fs::read(&file).map_err(|error| Diagnostic::io("read", &file, error))?;
        let text = String::from_utf8_lossy(&bytes);
        markup::each_link(&text, !path.is_html(), |link| document.links.push(link.to_owned()));
        document.anchors = path.is_html().then(|| {
            let names = markup::tags(&text).flat_map(|tag| {
                let is_link = tag.is("a");
                markup::attributes(&text, &tag).filter(move |found| {
                    found.name.eq_ignore_ascii_case("id") || (is_link && found.name.eq_ignore_ascii_case("name"))
                })
            });
            names.map(|name| decode_html_entities(name.value).into_owned()).collect()
        });
    }
    Ok(document)
}

/// Why a link on `page` leads nowhere, if it does.
fn fault_in(link: &str, page: &OutputPath, base: &BaseUrl, documents: &HashMap<&str, Document>) -> Option<String> {
    let own = link
        .strip_prefix(&base.origin)
        .filter(|rest| !base.origin.is_empty() && base.strip(split_suffix(rest).0).is_some());
    let (path, suffix) = split_suffix(own.or(Some(link).filter(|link| !is_external(link)))?);
    let target = match (path.starts_with('/') || own.is_some(), base.strip(path)) {
        (true, Some(inside)) => join("", &decode_url(inside)),
        (true, None) => return Some(format!("it lacks the site's path, {}", base.path)),
        (false, _) if path.is_empty() => Some(page.to_string()),
        (false, _) => join(parent(page), &decode_url(path)),
    };
    let target = target.map(|target| if path.ends_with('/') && !target.is_empty() { target + "/" } else { target });
    let found = target
        .and_then(|target| OutputPath::candidates(&target).iter().find_map(|path| documents.get_key_value(&**path)));
    let Some((target, document)) = found else { return Some("the site has no such file".into()) };
    let (anchor, anchors) = (suffix.split_once('#')?.1.split(":~:").next()?, document.anchors.as_ref()?);
    let is_there = anchor.is_empty()
        || anchor.eq_ignore_ascii_case("top")
        || anchors.contains(anchor)
        || anchors.contains(&decode_url(anchor));
    (!is_there).then(|| format!("{target} has no such anchor"))
}

struct Texts {
    source: Source,
    known: HashMap<String, String>,
}

impl Texts {
    /// The file and line where a link was typed. The build may have rewritten it, so ever less of it is sought.
    fn holder(&mut self, link: &str, base: &BaseUrl, files: &[String]) -> Option<(String, Option<usize>)> {
        let (path, suffix) = split_suffix(link);
        let inside = base.strip(link).unwrap_or(link);
        let is_name = |c: char| c.is_alphanumeric() || "-_".contains(c);
        let spellings = [
            link.to_owned(),
            decode_url(link),
            markup::escape(link),
            decode_url(inside),
            decode_url(suffix),
            decode_url(file_name(path)),
        ];
        spellings.iter().filter(|spelling| !spelling.is_empty()).find_map(|spelling| {
            files.iter().find_map(|file| {
                let read = || self.source.text(self.source.file(below_source(file)?)?).ok();
                let text = self.known.entry(file.clone()).or_insert_with(|| read().unwrap_or_default());
                let stands_alone = |&(at, _): &(usize, &str)| {
                    !text[at + spelling.len()..].starts_with(is_name)
                        && (spelling.starts_with('#')
                            || text[..at].ends_with(|c: char| "\"'(<=[/,".contains(c) || c.is_whitespace()))
                };
                let (at, _) = text.match_indices(spelling.as_str()).find(stands_alone)?;
                Some((file.clone(), Some(count_lines(&text[..at]) + 1)))
            })
        })
    }
}
