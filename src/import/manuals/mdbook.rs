//! A book made with mdBook.

use std::ops::Range;
use std::path::Path;

use super::includes::{Directive, Include, Includes, Part};
use super::manual::{Manual, Page, Target, output_of};
use super::text::{Fence, fences, group, replace_in_prose, with_old_ids};
use super::writing::listed_in;
use crate::content::{is_external, split_suffix};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::{HashMap, HashSet};
use crate::formats::DataMap;
use crate::import::extra_file::ASSETS_DIR;
use crate::import::findings::{Concern, Findings};
use crate::import::keys::{Keys, given};
use crate::import::lenient::Syntax;
use crate::import::markdown::{Braces, apply_attribute_lists};
use crate::import::names::within;
use crate::import::new_site::NewSite;
use crate::import::old_site::OldSite;
use crate::import::original::Original;
use crate::import::reading::{edited, re};
use crate::import::settings::{Flavour, OldSettings};
use crate::source::{extension, join, parent, stem};

/// The preprocessors whose work is carried over.
const KNOWN: [&str; 7] = ["links", "index", "admonish", "alerts", "katex", "mermaid", "toc"];

/// `{{#include}}` and its kin, in the file at `path`.
fn directives(text: &str, path: &str) -> Vec<(Range<usize>, Directive)> {
    let tags = re!(r"\\(\{\{#.*\}\})|\{\{\s*#(include|rustdoc_include|playground|playpen|title)\s+([^}]+)\}\}");
    let directive = |found: regex::Captures| {
        let typed = group(&found, 3).split_whitespace().next().unwrap_or("");
        let (file, part) = typed.split_once(':').unwrap_or((typed, ""));
        let part = match (part.split_once(':'), part.parse()) {
            _ if part.is_empty() => Part::Whole,
            (_, Ok(line)) => Part::Lines(vec![(line, line)]),
            (Some((first, last)), _) => {
                Part::Lines(vec![(first.parse().unwrap_or(1), last.parse().unwrap_or(usize::MAX))])
            }
            (None, _) => Part::Region(part.to_owned()),
        };
        let directive = match group(&found, 2) {
            "" => Directive::Text(group(&found, 1).to_owned()),
            "title" => Directive::Text(String::new()),
            _ => Directive::Include(Include { paths: vec![within(parent(path), file)], part, ..Include::default() }),
        };
        Some((found.get(0)?.range(), directive))
    };
    tags.captures_iter(text).filter_map(directive).collect()
}

/// Makes a box of each fence of mdbook-admonish, and a fence of each `{{#playground}}`.
fn spelt_out(text: &str) -> String {
    let as_box = |fence: Fence| {
        let options = text[fence.info].trim().strip_prefix("admonish")?;
        let kind = re!(r"^ +(\w+)(?: |$)").captures(options).map_or("note", |found| group(&found, 1));
        let title = re!(r#"(?:title=| )"([^"]*)""#).captures(options).map(|found| format!("[{}]", &found[1]));
        let margin = text[fence.body.end..fence.whole.end].trim_end().trim_end_matches(['`', '~']);
        Some((
            fence.whole,
            format!("::: callout{} kind={kind}{}{margin}:::", title.unwrap_or_default(), &text[fence.body]),
        ))
    };
    let text = edited(text, fences(text).into_iter().filter_map(as_box).collect());
    let playgrounds = re!(r"(?m)^\{\{\s*#play(?:ground|pen)\s.*\}\}");
    replace_in_prose(&text, playgrounds, |found| Some(format!("```rust\n{}\n```", &found[0])))
}

/// Says on each fence what its hidden lines start with.
fn with_hidden_lines(text: &str, config: &DataMap) -> String {
    let marked = |fence: Fence| {
        let info = text[fence.info.clone()].trim();
        let language = info.split([',', ' ']).next()?;
        let given = config.section("output.html.code.hidelines").text(language);
        let prefix = given.or((language == "rust").then(|| "#".to_owned())).filter(|_| !info.contains("hidelines="))?;
        let is_hidden = |line: &str| line.trim_start_matches([' ', '\t', '>']).starts_with(&prefix);
        let may_hide = info.ends_with(" jinja") || text[fence.body].lines().any(is_hidden);
        may_hide.then(|| (fence.info, format!("{info} hidelines={prefix}")))
    };
    edited(text, fences(text).into_iter().filter_map(marked).collect())
}

/// Drops the tags that only a preprocessor knew. A caption stays.
fn without_own_tags(text: &str, original: &Original, findings: &mut Findings) -> String {
    let tags = re!(r#"(?m)^([ >]*)</?([A-Z][a-z]\w*)((?:\s+[\w-]+=(?:"[^"]*"|'[^']*'))*)\s*/?> *$"#);
    replace_in_prose(text, tags, |found| {
        findings.add(Concern::Dropped, original.find(&format!("<{}", &found[2])), format!("<{}>", &found[2]));
        let values = re!(r#"(?:number|file-name|caption|title)=(?:"([^"]*)"|'([^']*)')"#).captures_iter(&found[3]);
        let words: Vec<_> = values.map(|value| [group(&value, 1), group(&value, 2)].concat()).collect();
        Some(found[1].to_owned() + &*words.join(" · "))
    })
}

fn translated(text: &str, config: &DataMap, flavour: Flavour, original: &Original, findings: &mut Findings) -> String {
    let mut text = with_hidden_lines(text, config);
    if config.section("preprocessor").keys().any(|name| !KNOWN.contains(&&**name)) {
        text = without_own_tags(&text, original, findings);
        replace_in_prose(&text, re!(r"\{\{\s*[#\w][^}\n]*\}\}"), |found| {
            let is_typed = original.text.contains(&found[0]) && !original.text.contains(&format!("\\{}", &found[0]));
            is_typed.then(|| findings.add(Concern::Leftover, original.find(&found[0]), &found[0]));
            None
        });
    }
    if config.at("preprocessor.toc").is_some() {
        text = replace_in_prose(&text, re!(r"<!-- toc -->"), |_| Some("[TOC]".to_owned()));
    }
    if config.is_on("output.html.mathjax-support") {
        text = replace_in_prose(&text, re!(r"(?s)\\\\\((.+?)\\\\\)|\\\\\[(.+?)\\\\\]"), |found| {
            let signs = if found.get(1).is_some() { "$" } else { "$$" };
            let tex = [group(found, 1), group(found, 2)].concat().replace(r"\\", r"\").replace(r"\_", "_");
            Some(format!("{signs}{}{signs}", tex.trim()))
        });
    }
    with_old_ids(&apply_attribute_lists(&text, Braces::Headings), '-', |words| {
        let words = if flavour.smart_punctuation { &words.with_dashes } else { &words.typed };
        let kept = words.trim().chars().filter(|&c| c.is_alphanumeric() || c.is_whitespace() || "-_".contains(c));
        kept.map(|c| if c.is_whitespace() { '-' } else { c }).collect::<String>().to_lowercase()
    })
}

fn settings_of(config: &DataMap, original: Original, findings: &mut Findings) -> OldSettings {
    let html = config.section("output.html");
    for name in config.section("preprocessor").keys().filter(|name| !KNOWN.contains(&&***name)) {
        findings.add(Concern::Plugin, original.find(&format!("preprocessor.{name}")), &**name);
    }
    for key in ["additional-css", "additional-js", "theme"].into_iter().filter(|key| html.at(key).is_some()) {
        findings.add(Concern::LeftOut, original.find(key), format!("`{key}`, which is for the old look"));
    }
    let address = html.text("cname").map(|host| format!("https://{host}"));
    let keys = given([
        ("url", html.text("site-url").filter(|url| is_external(url)).or(address).into()),
        ("name", config.text("book.title").into()),
        ("description", config.text("book.description").into()),
        ("author", config.texts("book.authors").join(", ").into()),
        ("lang", config.text("book.language").into()),
    ]);
    let flavour = Flavour {
        smart_punctuation: html.flag("smart-punctuation").or(html.flag("curly-quotes")).unwrap_or(true),
        lacks_maths: !html.is_on("mathjax-support") && config.at("preprocessor.katex").is_none(),
        ..Flavour::default()
    };
    let source = html.text("git-repository-url").map(|url| ("Source".to_owned(), url));
    let mut settings = OldSettings { original, keys, flavour, ..OldSettings::default() };
    settings.set_menu(Vec::from_iter(source));
    settings
}

/// Those of the config, and those that stand for the pages that mdBook makes by itself.
fn add_redirects(manual: &mut Manual, config: &DataMap) {
    let by_output: HashMap<_, _> = manual.pages.iter().map(|page| (output_of(&page.path, false), &page.path)).collect();
    for (typed, to) in config.section("output.html.redirect") {
        let (from, to) = (join("", &typed).unwrap_or_default(), to.as_str().unwrap_or(""));
        let (path, fragment) = split_suffix(to);
        let target = match join(parent(&from), path) {
            _ if to.starts_with("http") && is_external(to) => Target::Link(to.to_owned()),
            Some(path) => match by_output.get(&path).filter(|_| fragment.is_empty()) {
                Some(&page) => Target::Page(page.clone()),
                None => Target::Link(format!("/{path}{fragment}")),
            },
            None => {
                manual.findings.add(
                    Concern::LostUrl,
                    manual.settings.original.find(&typed),
                    "it leads out of the book",
                );
                continue;
            }
        };
        manual.redirects.push((from, target));
    }
    manual.redirects.extend(manual.pages.first().map(|first| ("index.html".into(), Target::Page(first.path.clone()))));
    manual.redirects.push(("print.html".into(), Target::Link("/all-pages.html".into())));
    manual.redirects.push(("toc.html".into(), Target::Link("/".into())));
}

/// Reads the book whose `book.toml` is in `folder`.
pub fn read(folder: &Path, new_site: &NewSite) -> Result<Manual> {
    let site = OldSite::open(folder, new_site)?;
    let mut findings = Findings::default();
    let (original, config) =
        site.file("book.toml").map(|file| file.read_data(Syntax::Toml, &mut findings)).transpose()?.unwrap_or_default();
    let config = config.as_map().map(|map| DataMap::clone(map)).unwrap_or_default();
    let source = config.text("book.src").unwrap_or("src".into());
    let summary = site.file(&within(&source, "SUMMARY.md")).ok_or_else(|| {
        Diagnostic::new(format!("there is no {}", site.shown(&within(&source, "SUMMARY.md"))))
            .help("name the folder that holds book.toml")
    })?;
    let summary = summary.read(None)?;
    let settings = settings_of(&config, original, &mut findings);
    let built = config.text("build.build-dir").and_then(|path| join("", &path)).unwrap_or("book".into()) + "/";
    let (mut chapters, mut files) = (HashMap::default(), Vec::new());
    for file in site.files_under(&source, &mut findings)? {
        let is_built = join(&source, &file.path)
            .is_some_and(|path| path.starts_with(&built) && !source.starts_with(built.trim_end_matches('/')));
        if extension(&file.path) == "md" {
            chapters.insert(file.path.clone(), file);
        } else if !is_built && !file.path.split('/').any(|name| name.starts_with('.')) {
            files.push(file.copy_to(format!("{ASSETS_DIR}{}", file.path)));
        }
    }
    let mut includes = Includes::new(&site, folder, new_site, &directives);
    let (mut pages, mut seen) = (Vec::new(), HashSet::default());
    chapters.remove("SUMMARY.md");
    for (path, _) in listed_in(&summary.text).into_iter().filter(|(path, _)| seen.insert(path.clone())) {
        let Some(file) = chapters.remove(&path) else {
            findings.add(Concern::BrokenLink, summary.find(&path), format!("there is no {path}"));
            continue;
        };
        let original = file.read(None)?;
        let text = original.text.replace("\r\n", "\n");
        let title = re!(r"(?m)^\{\{\s*#title\s+([^}]+)\}\}").captures(&text).map(|found| found[1].trim().to_owned());
        let mut header = given([("title", title.into())]);
        if stem(&path).eq_ignore_ascii_case("readme") && stem(&path) != "README" {
            header.insert("permalink".into(), format!("/{}", within(parent(&path), "")).into());
        }
        let text = includes.expand(&spelt_out(&text), &within(&source, &path), &original, &mut header, &mut findings);
        let body = translated(&text, &config, settings.flavour, &original, &mut findings);
        pages.push(Page { path, original, header, body });
    }
    chapters.values().for_each(|file| file.note_excluded("SUMMARY.md does not list it", &mut findings));
    files.append(&mut includes.files);
    let summary = summary.text.to_string();
    let mut manual = Manual { settings, summary, pages, files, findings, ..Manual::default() };
    add_redirects(&mut manual, &config);
    Ok(manual)
}
