//! Reads a Hugo site.

mod cascade;
mod code_shortcodes;
mod config;
mod content;
mod lists;
mod matcher;
mod mounts;
mod page;
mod raw_html;
mod shortcodes;
mod targets;
mod tokens;
mod urls;
mod withholding;

use std::path::Path;

use super::extra_file::{ASSETS_DIR, ExtraFile};
use super::findings::{Concern, Findings};
use super::keys::Keys;
use super::lenient::Syntax;
use super::markdown::{
    Braces, FenceStyle, Rule, Tex, apply_attribute_lists, keep_heading_ids, mend_fences, mend_maths, mend_tables,
    redirect_links,
};
use super::named_files::NamedFiles;
use super::names::within;
use super::new_site::NewSite;
use super::old_content::{OldContent, OldPost};
use super::old_site::OldSite;
use super::settings::menu;
use super::shortcodes::{ShortcodeTemplates, TemplateLanguage, Writer};
use crate::diagnostic::{Diagnostic, Result};
use crate::source::parent;
use config::{HugoConfig, language_settings};
use mounts::mounts;
use page::HugoPage;
use shortcodes::Shortcodes;
use targets::Targets;
use withholding::publishes_all_files;

/// Reads the whole site in the folder `source`.
pub fn read(source: &Path, new_site: &NewSite) -> Result<OldContent> {
    let site = OldSite::open(source, new_site)?;
    let mut old = OldContent::default();
    let config = HugoConfig::read(&site, &mut old.findings)?;
    if config.original.file.is_empty() {
        return Err(Diagnostic::new(format!(
            "{} holds neither hugo.toml nor another config of Hugo's",
            source.display()
        ))
        .help("name the folder in which you ran `hugo`"));
    }
    old.set_settings(config.settings(), &site.name());
    let content::HugoContent { pages, terms } = content::read(&site, &config, &mut old)?;
    let targets = Targets::of(&pages, &config);
    add_languages(&config, &pages, &targets, &mut old);
    let tops = [String::new()].into_iter().chain(config.themes().into_iter().map(|theme| theme + "/"));
    let folders = tops.flat_map(|top| ["shortcodes", "_shortcodes"].map(|name| format!("{top}layouts/{name}")));
    let templates = ShortcodeTemplates::read(&site, &Vec::from_iter(folders), TemplateLanguage::Go)?;
    for page in pages {
        let post = translated(page, &config, &targets, &templates, &mut old);
        old.posts.push(post);
    }
    add_files(&site, &config, &mut old)?;
    old.lists = Some(lists::lists(&config, &terms, &mut old));
    Ok(old)
}

fn add_languages(config: &HugoConfig, pages: &[HugoPage], targets: &Targets, old: &mut OldContent) {
    for (index, language) in config.languages.iter().enumerate() {
        let links = lists::menu(config, index, pages, |path| Some(targets.find(path, "", index)?.1.to_owned()));
        let mut own = language_settings(&language.keys);
        own.retain(|key, value| old.settings.keys.text(key).as_deref() != value.as_str());
        own.extend(
            language.keys.first_text(&["label", "languageName"]).map(|name| ("language_name".into(), name.into())),
        );
        match index {
            0 => old.settings.set_menu(links),
            _ => own.extend(menu(links).map(|menu| ("menu".into(), menu))),
        }
        let code = language.code.clone().or_else(|| (index == 0).then(|| "en".to_owned()));
        if let Some(code) = code.filter(|_| config.is_multilingual()) {
            old.add_language(code, &language.key, own);
        }
    }
}

fn translated(
    page: HugoPage,
    config: &HugoConfig,
    targets: &Targets,
    templates: &ShortcodeTemplates,
    old: &mut OldContent,
) -> OldPost {
    let HugoPage { mut post, language, folder, .. } = page;
    let settings = &config.languages[language].keys;
    let own = (&*post.key, post.url.as_deref().unwrap_or("/"));
    let mut writer = Writer::new(&post, old);
    let omits_html = post.is_markdown && !config.passes_html(language);
    let shortcodes =
        Shortcodes { targets, templates, omits_html, header: &post.header, settings, folder: &folder, language, own };
    let mut text = shortcodes.translate(post.body_start, &mut writer);
    if post.is_markdown {
        let is_passed_through = settings.is_on("markup.goldmark.extensions.passthrough.enable");
        let was_read = !is_passed_through && !post.original.text.contains("katex >}}");
        let tex = Tex { inline_was_read: was_read, display_was_read: was_read, has_bare_brackets: !was_read };
        text = mend_tables(&text, Rule::UnderHeader);
        text = apply_attribute_lists(&mend_maths(&mend_fences(&text, FenceStyle::Options), tex), Braces::Goldmark);
        text = keep_heading_ids(&text, |words| urls::heading_id(words, settings));
        text = redirect_links(&text, |path| {
            let (key, url) = targets.find(path, &folder, language).filter(|_| path.ends_with(".md"))?;
            Some(writer.body.link(key, url))
        });
    }
    post.body = writer.finish(text);
    if omits_html || config.is_minified {
        post.drop_comments(&mut old.findings);
    }
    if !publishes_all_files(&post.header) {
        keep_only_named_files(&mut post, old);
    }
    post
}

/// Hugo then published those that a template asked for, which the post must have named.
fn keep_only_named_files(post: &mut OldPost, old: &mut OldContent) {
    let named = NamedFiles::in_posts([post.texts()]);
    for file in post.files.extract_if(.., |file| !named.has(&file.path)) {
        let path = within(parent(&post.key), &file.path);
        old.keep_unpublished(ExtraFile { path, ..file }, Concern::UnpublishedFile);
    }
}

fn add_files(site: &OldSite, config: &HugoConfig, old: &mut OldContent) -> Result<()> {
    for mount in mounts(config, "static", "staticDir")? {
        let files = mount.files(site, &mut old.findings)?;
        old.extras.extend(files.iter().map(|file| file.copy_to(format!("{ASSETS_DIR}{}{}", mount.inside, file.path))));
    }
    for mount in mounts(config, "data", "dataDir")? {
        for file in mount.files(site, &mut old.findings)? {
            old.extras.push(file.data_to(format!("_data/{}{}", mount.inside, file.path), Syntax::OldYaml));
        }
    }
    for folder in ["layouts", "i18n"] {
        for file in site.copies(folder, &format!("{folder}/"), &mut old.findings)? {
            old.keep_unpublished(file, Concern::Template);
        }
    }
    let mut candidates = Vec::new();
    for mount in mounts(config, "assets", "assetDir")? {
        // Those that no post names are left out in any case.
        let files = mount.files(site, &mut Findings::default())?;
        candidates.extend(files.iter().map(|file| file.copy_to(format!("{}{}", mount.inside, file.path))));
    }
    for theme in config.themes() {
        candidates.extend(site.copies(&format!("{theme}/static"), "", &mut old.findings)?);
    }
    old.add_named_assets(candidates, site.now);
    Ok(())
}
