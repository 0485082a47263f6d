//! Reads a Hugo site.

mod code_shortcodes;
mod config;
mod content;
mod lists;
mod page;
mod shortcodes;
mod targets;
mod tokens;
mod urls;

use std::path::Path;

use super::extra_file::ASSETS_DIR;
use super::findings::Concern;
use super::keys::Keys;
use super::lenient::Syntax;
use super::markdown::{
    Braces, FenceStyle, Rule, Tex, apply_attribute_lists, keep_heading_ids, mend_fences, mend_maths, mend_tables,
    redirect_links,
};
use super::new_site::NewSite;
use super::old_content::{OldContent, OldPost};
use super::old_site::OldSite;
use super::settings::menu;
use super::shortcodes::Writer;
use crate::diagnostic::{Diagnostic, Result};
use code_shortcodes::CodeShortcodes;
use config::{HugoConfig, Mount, language_settings};
use page::HugoPage;
use shortcodes::Shortcodes;
use targets::Targets;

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
    let code_shortcodes = CodeShortcodes::read(&site, &config.themes())?;
    for page in pages {
        let post = translated(page, &config, &targets, &code_shortcodes, &mut old);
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
    for_code: &CodeShortcodes,
    old: &mut OldContent,
) -> OldPost {
    let HugoPage { mut post, body_start, language, folder, .. } = page;
    let settings = &config.languages[language].keys;
    let own = (&*post.key, post.url.as_deref().unwrap_or("/"));
    let mut writer = Writer {
        original: &post.original,
        is_markdown: post.is_markdown,
        files: &post.files,
        body: &mut post.body,
        snippets: &mut old.snippets,
        findings: &mut old.findings,
    };
    let shortcodes = Shortcodes { targets, for_code, header: &post.header, settings, folder: &folder, language, own };
    let mut text = shortcodes.translate(body_start, &mut writer);
    if post.is_markdown {
        let is_passed_through = settings.is_on("markup.goldmark.extensions.passthrough.enable");
        let was_read = !is_passed_through && !post.original.text.contains("katex >}}");
        let tex = Tex { inline_was_read: was_read, display_was_read: was_read, has_bare_brackets: !was_read };
        text = mend_tables(&text, Rule::UnderHeader);
        text = apply_attribute_lists(&mend_maths(&mend_fences(&text, FenceStyle::Options), tex), Braces::Goldmark);
        text = keep_heading_ids(&text, |words| urls::heading_id(words, settings));
        text = redirect_links(&text, |path| {
            let (key, url) = targets.find(path, &folder, language).filter(|_| path.ends_with(".md"))?;
            Some(post.body.link(key, url))
        });
    }
    post.body.text = text;
    post
}

fn add_files(site: &OldSite, config: &HugoConfig, old: &mut OldContent) -> Result<()> {
    for Mount { folder, inside, .. } in config.mounts("static", "staticDir") {
        let copies = site.copies(&folder, &format!("{ASSETS_DIR}{inside}"), &mut old.findings)?;
        old.extras.extend(copies);
    }
    for Mount { folder, inside, .. } in config.mounts("data", "dataDir") {
        let files = site.files_under(&folder, &mut old.findings)?;
        old.extras
            .extend(files.iter().map(|file| file.data_to(format!("_data/{inside}{}", file.path), Syntax::OldYaml)));
    }
    for folder in ["layouts", "i18n"] {
        for file in site.copies(folder, &format!("{folder}/"), &mut old.findings)? {
            old.keep_aside(file, Concern::Template);
        }
    }
    let of_themes = config.themes().into_iter().map(|theme| theme + "/static");
    for folder in [config.keys.text("assetDir").unwrap_or_else(|| "assets".into())].into_iter().chain(of_themes) {
        let candidates = site.copies(&folder, "", &mut old.findings)?;
        old.add_named_assets(candidates);
    }
    Ok(())
}
