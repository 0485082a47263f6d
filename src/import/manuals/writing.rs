//! From an old manual to the new site's files.

use pulldown_cmark::{Event, HeadingLevel, Tag};

use super::manual::{Manual, Page, Target, output_of};
use super::text::{replace_in_prose, with_known_languages};
use crate::authoring::Starter;
use crate::content::{DATA_DIR, OutputPath, decode_url, encode_path, folded, is_external, split_suffix};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::{HashMap, HashSet};
use crate::formats::{DataMap, json_string};
use crate::import::extra_file::{ASSETS_DIR, ExtraFile, FileContent};
use crate::import::findings::Concern;
use crate::import::header::to_yaml;
use crate::import::keys::{Keys, given};
use crate::import::markdown::redirect_links;
use crate::import::names::{numbered, safe_name, within, without_extension};
use crate::import::new_site::{CONFIG_FILE, NewSite};
use crate::import::reading::{events, re};
use crate::import::writing::{Arrangement, FileChanges, Files};
use crate::markup::{SummaryEntry, Syntax, parse_as_typed, summary_of};
use crate::routes::ROUTES_FILE;
use crate::source::{SOURCE_DIR, file_name, join, parent};

/// The outputs of the built-in look, which an old file of the same path would undo.
const OF_THE_LOOK: [&str; 3] = ["css/style.css", "js/site.js", "outline.js"];

/// The label that a `SUMMARY.md` gives each path, in its order.
pub fn listed_in(summary: &str) -> Vec<(String, String)> {
    let parsed = parse_as_typed(summary, Syntax { is_template: false, ..Syntax::USUAL });
    let mut pending: Vec<SummaryEntry> = parsed.map(|parsed| summary_of(&parsed.0)).unwrap_or_default();
    pending.reverse();
    let mut listed = Vec::new();
    while let Some(SummaryEntry { label, target, children, .. }) = pending.pop() {
        let path = decode_url(split_suffix(&target).0);
        if !path.is_empty() && !is_external(&target) {
            listed.push((join("", &path).unwrap_or(path), label));
        }
        pending.extend(children.into_iter().rev());
    }
    listed
}

/// For each page, a path that a build neither skips nor reads a date from.
fn new_paths(pages: &[Page]) -> HashMap<String, String> {
    let mut taken = HashSet::from_iter([folded("SUMMARY")]);
    let new_path = |page: &Page| {
        let old = without_extension(&page.path);
        let safe = old.split('/').map(safe_name).collect::<Vec<_>>().join("/");
        let safe = if file_name(&safe) == "SUMMARY" { safe + "-page" } else { safe };
        let free = numbered(&safe).find(|name| taken.insert(folded(name))).unwrap_or_default();
        (page.path.clone(), free + ".md")
    };
    pages.iter().map(new_path).collect()
}

/// The text with each link to a page leading to its new file, and each to another file to where that is published.
fn with_new_links(text: &str, from: &str, paths: &HashMap<String, String>, assets: &HashSet<String>) -> String {
    let new_target = |link: &str| {
        let target = join(parent(from), link)?;
        match paths.get(&target) {
            Some(new)
                if *new != target
                    || link.starts_with('/')
                    || paths.get(from).is_some_and(|it| parent(it) != parent(from)) =>
            {
                Some("../".repeat(from.matches('/').count()) + &*encode_path(new))
            }
            None if assets.contains(&target) => Some(format!("/{}", encode_path(&target))),
            _ => None,
        }
    };
    // Links and pictures that had attributes are HTML by now.
    let tags = re!(r##"(<(?:a href|img src)=")([^"#?:]+)(["#?])"##);
    replace_in_prose(&redirect_links(text, new_target), tags, |found| {
        Some(format!("{}{}{}", &found[1], new_target(&decode_url(&found[2]))?, &found[3]))
    })
}

/// Gives the page a title: its first heading if that stands over all others, else its label in the contents.
fn with_title(body: String, label: &str, header: &mut DataMap) -> String {
    let level_of = |(event, _)| if let Event::Start(Tag::Heading { level, .. }) = event { Some(level) } else { None };
    let levels: Vec<_> = events(&body).filter_map(level_of).collect();
    if levels.contains(&HeadingLevel::H1) || header.contains_key("title") {
        return body;
    } else if body.trim_start().starts_with("## ") && !levels.iter().skip(1).any(|level| *level == HeadingLevel::H2) {
        return replace_in_prose(&body, re!(r"(?m)^#(#+ )"), |found| Some(found[1].to_owned()));
    }
    header.extend(given([("title", label.into())]));
    body
}

fn text_file(path: &str, text: String) -> ExtraFile {
    ExtraFile { shown: "the old site".into(), path: path.to_owned(), content: FileContent::Text(text) }
}

/// Takes the untouched files of `init --docs` for the scaffold's too, and returns its routes.
fn adopt_starter(new_site: &mut NewSite) -> &'static str {
    let mut routes = "";
    for (name, text) in Starter::Manual.files() {
        let path = &name[SOURCE_DIR.len() + 1..];
        let is_new = new_site.has_same(path, &FileContent::Text(text.into())) && new_site.untouched.insert(path.into());
        new_site.samples.extend((is_new && path.starts_with(DATA_DIR)).then(|| path.to_owned()));
        routes = if path == ROUTES_FILE { text } else { routes };
    }
    routes
}

/// Gives every page and file its place and its text, without touching the disk.
pub fn arrange(manual: Manual, mut new_site: NewSite) -> Result<Arrangement> {
    let Manual { settings, has_folder_urls, summary, mut pages, redirects, files, mut findings } = manual;
    if !new_site.may_write("data") || new_site.files.blocks_way_to(DATA_DIR) {
        return Err(Diagnostic::new(format!("{SOURCE_DIR}/data is a link or a file"))
            .help("an import writes only into real folders: make it one"));
    }
    let mut routes = adopt_starter(&mut new_site).to_owned();
    if has_folder_urls {
        routes = routes.replace("<manual_path>.html", "<manual_path>/");
    }
    let paths = new_paths(&pages);
    let mut outputs = HashSet::default();
    for page in &mut pages {
        let own = page.header.text("permalink").and_then(|link| OutputPath::from_link(&link).ok());
        let output = own.map_or_else(|| output_of(&page.path, has_folder_urls), |path| path.to_string());
        let new = &paths[&page.path];
        if output != output_of(new, has_folder_urls) {
            page.header.insert("permalink".into(), format!("/{}", output.trim_end_matches("index.html")).into());
        }
        new_site.outputs.insert(&output);
        outputs.insert(folded(&output));
    }
    OF_THE_LOOK.iter().for_each(|path| new_site.outputs.insert(path));
    let assets: HashSet<_> =
        files.iter().filter_map(|file| Some(file.path.strip_prefix(ASSETS_DIR)?.to_owned())).collect();

    let mut moved = String::new();
    for (from, target) in redirects {
        if assets.contains(&from) || outputs.contains(&folded(&from)) {
            continue;
        } else if OutputPath::parse(&from).is_err() || from.contains(['<', '#']) {
            findings.add(Concern::LostUrl, settings.original.find(&from), from);
            continue;
        }
        outputs.insert(folded(&from));
        match target {
            Target::Link(link) => {
                moved += &format!(
                    "site.route(#{{ url_pattern: {}, redirect: {} }});\n",
                    json_string(&from),
                    json_string(&link)
                );
            }
            Target::Page(path) => match pages.iter_mut().find(|page| page.path == path) {
                Some(Page { header, .. }) => {
                    let aliases = header.texts("aliases").into_iter().chain([format!("/{from}")]);
                    header.insert("aliases".into(), aliases.collect());
                }
                None => findings.add(Concern::LostUrl, settings.original.find(&path), format!("{from} led to no page")),
            },
        }
    }
    if !moved.is_empty() {
        routes +=
            &format!("\n// Old addresses. For a page of this site, `aliases` in its header does the same.\n{moved}");
    }

    let labels: HashMap<_, _> = listed_in(&summary).into_iter().rev().collect();
    let mut posts = Vec::new();
    for Page { path, original, mut header, body } in pages {
        let body = with_known_languages(&with_new_links(&body, &path, &paths, &assets), &original, &mut findings);
        let body = with_title(body, labels.get(&path).map_or("", String::as_str), &mut header);
        header.extend((!labels.contains_key(&path)).then(|| ("sidebar.hidden".into(), true.into())));
        // Without a header, a rule on the first line would start one.
        let needs_header = !header.is_empty() || body.starts_with(['-', '+']);
        let text = if needs_header {
            format!("---\n{}---\n\n{}", to_yaml(&header), body.trim_start_matches('\n'))
        } else {
            body
        };
        posts.push(ExtraFile { shown: original.file.to_string(), ..text_file(&within("data", &paths[&path]), text) });
    }

    let mut changes = FileChanges::default();
    let config = settings.config_text(&mut findings);
    let mut placing = Files { new_site: &mut new_site, changes: &mut changes, findings: &mut findings };
    let written: HashSet<_> = posts.iter().map(|post| post.path.clone()).collect();
    posts.into_iter().for_each(|post| placing.put(post));
    placing.changes.posts = std::mem::take(&mut placing.changes.files);
    placing.put(text_file("data/SUMMARY.md", with_new_links(&summary, "", &paths, &HashSet::default())));
    placing.put(text_file(CONFIG_FILE, config));
    placing.put(text_file(ROUTES_FILE, routes));
    placing.add_all(files);
    changes.removed.extend(new_site.samples.into_iter().filter(|sample| !written.contains(sample)));
    Ok(Arrangement { changes, pages: Vec::new(), findings })
}
