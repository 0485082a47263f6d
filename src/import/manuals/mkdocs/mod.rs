//! A manual made with MkDocs.

mod config;
mod directives;
mod nav;
mod syntax;

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use super::includes::Includes;
use super::manual::{Manual, Page, Target, output_of};
use super::text::replace_in_prose;
use crate::content::{is_external, split_suffix};
use crate::diagnostic::{Diagnostic, Result};
use crate::formats::{Data, DataMap};
use crate::import::extra_file::ASSETS_DIR;
use crate::import::findings::{Concern, Findings};
use crate::import::header::{deactivate_unfit_keys, take_draft};
use crate::import::keys::Keys;
use crate::import::lenient::{self, Syntax};
use crate::import::names::within;
use crate::import::new_site::NewSite;
use crate::import::old_site::OldSite;
use crate::import::original::Original;
use crate::import::reading::re;
use crate::source::{extension, file_name, parent, stem};
use config::Config;
use nav::Nav;

/// The URL that Material's blog plugin gives the page at `path`, if that is one of its posts.
fn blog_url(path: &str, header: &DataMap, body: &str, config: &Config) -> Option<String> {
    let options = config.features.section("blog");
    let folder = options.text("blog_dir").unwrap_or("blog".into());
    let folder = folder.trim_start_matches('.');
    path.strip_prefix(&within(folder, "posts/")).filter(|_| config.has(&["blog"]))?;
    let date = header.first_text(&["date.created", "date"])?;
    let title = header.text("title").or_else(|| Some(re!(r"(?m)^# +(.*)").captures(body)?[1].to_owned()))?;
    let made = re!(r"[^\w -]").replace_all(title.trim(), "").to_lowercase().replace(' ', "-");
    let mut day = options.text("post_url_date_format").unwrap_or("yyyy/MM/dd".into());
    for (sign, range) in [("yyyy", 0..4), ("MM", 5..7), ("dd", 8..10)] {
        day = day.replace(sign, date.get(range)?);
    }
    let url = options.text("post_url_format").unwrap_or("{date}/{slug}".into());
    let url = url.replace("{date}", &day).replace("{slug}", &header.text("slug").unwrap_or(made));
    let url = url.replace("{file}", stem(path));
    (!url.contains('{')).then(|| within(folder, &url))
}

fn page(path: String, original: Original, config: &Config, includes: &mut Includes, findings: &mut Findings) -> Page {
    let has_header = original.text.starts_with("---");
    let (mut header, start) =
        if has_header { lenient::header(&original, Syntax::OldYaml, findings) } else { Default::default() };
    let text = original.text[start..].replace("\r\n", "\n");
    let url = blog_url(&path, &header, &text, config);
    if let Some(created) = header.at("date.created").cloned() {
        header.insert("date".into(), created);
    }
    let is_draft = take_draft(&mut header, &original, findings);
    deactivate_unfit_keys(&mut header, &original, findings);
    header.extend(is_draft.then(|| ("draft".into(), true.into())));
    let ending = if config.keys.flag("use_directory_urls") == Some(false) { ".html" } else { "/" };
    header.extend(url.map(|url| ("permalink".into(), format!("/{url}{ending}").into())));
    let text = directives::spelt_out(&syntax::without_stray_fences(&text), config);
    let text = includes.expand(&text, &within(&config.folder, &path), &original, &mut header, findings);
    if config.has_variables() && header.flag("template") == Some(false) {
        replace_in_prose(&text, re!(r"\{[{%].*?[}%]\}"), |found| {
            findings.add(Concern::Leftover, original.find(&found[0]), &found[0]);
            None
        });
    }
    Page { body: syntax::translated(&text, config, &original, findings), path, original, header }
}

/// Reads the manual whose `mkdocs.yml` is in `folder`.
pub fn read(folder: &Path, new_site: &NewSite) -> Result<Manual> {
    let site = OldSite::open(folder, new_site)?;
    let mut findings = Findings::default();
    let config = Config::read(&site, &mut findings)?;
    let has_folder_urls = config.keys.flag("use_directory_urls").unwrap_or(!config.has(&["offline"]));
    let (mut originals, mut files) = (BTreeMap::new(), Vec::new());
    for file in site.files_under(&config.folder, &mut findings)? {
        let index = within(&config.folder, &within(parent(&file.path), "index.md"));
        if config.excludes(&file.path) || (file_name(&file.path) == "README.md" && site.file(&index).is_some()) {
            file.note_excluded("", &mut findings);
        } else if matches!(&*extension(&file.path), "md" | "markdown" | "mdown" | "mkdn" | "mkd") {
            originals.insert(file.path.clone(), file.read(None)?);
        } else {
            files.push(file.copy_to(format!("{ASSETS_DIR}{}", file.path)));
        }
    }
    if originals.is_empty() {
        return Err(Diagnostic::new(format!("there are no pages in {}", site.shown(&config.folder)))
            .help("`docs_dir` must name a folder within the one that holds mkdocs.yml"));
    }
    let summary = Nav { site: &site, config: &config, pages: &originals, findings: &mut findings }.summary();
    let find = |text: &str, path: &str| directives::directives(text, path, &config);
    let mut includes = Includes::new(&site, folder, new_site, &find);
    let pages = originals.into_iter().map(|(path, it)| page(path, it, &config, &mut includes, &mut findings)).collect();
    files.append(&mut includes.files);
    let redirect = |(from, to): (&Arc<str>, &Data)| {
        let to = to.as_str()?;
        let target = match split_suffix(to) {
            _ if to.starts_with("http") && is_external(to) => Target::Link(to.to_owned()),
            (page, "") => Target::Page(page.to_owned()),
            (page, part) => {
                Target::Link(format!("/{}{part}", output_of(page, has_folder_urls).trim_end_matches("index.html")))
            }
        };
        Some((output_of(from, has_folder_urls), target))
    };
    let redirects = config.features.section("redirects.redirect_maps").iter().filter_map(redirect).collect();
    Ok(Manual { settings: config.settings(), has_folder_urls, summary, pages, redirects, files, findings })
}
