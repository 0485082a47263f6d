//! Reads a Hexo site.

mod config;
mod post;
mod tags;
mod withholding;

use std::path::Path;

use super::body::TranslatedBody;
use super::extra_file::ASSETS_DIR;
use super::findings::Concern;
use super::keys::Keys;
use super::markdown::{
    FenceStyle, Tex, keep_heading_ids, mend_containers, mend_emphasis, mend_fences, mend_maths, part_fences_from_html,
    redirect_links,
};
use super::names::without_extension;
use super::new_site::NewSite;
use super::old_content::{OldContent, OldPost};
use super::old_lists::Taxonomy;
use super::old_site::{OldFile, OldSite};
use super::reading::{Code, edited, lines, re};
use super::shortcodes::{Writer, cut_without_comments, jinja_like, translate};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::HashMap;
use crate::source::{extension, folders_above, join, parent, stem};
use config::HexoConfig;
use post::HexoPost;
use tags::{Tags, Target};
use withholding::FileRules;

/// Those that a renderer turned into other files.
const COMPILED: [&str; 13] =
    ["yml", "yaml", "coffee", "j2", "styl", "less", "ejs", "pug", "jade", "njk", "swig", "adoc", "org"];

/// Reads the whole site in the folder `source`.
pub fn read(source: &Path, new_site: &NewSite) -> Result<OldContent> {
    let site = OldSite::open(source, new_site)?;
    let mut old = OldContent::default();
    let config = HexoConfig::read(&site, &mut old.findings)?.ok_or_else(|| {
        Diagnostic::new(format!("{} holds no _config.yml", source.display()))
            .help("name the folder in which you ran `hexo generate`")
    })?;
    old.set_settings(config.settings(), &site.name());
    let posts = sort_out(
        site.files_under(&config.keys.text_or("source_dir", "source"), &mut old.findings)?,
        &config,
        &mut old,
    )?;

    let mut targets = HashMap::default();
    let mut by_file = HashMap::default();
    for HexoPost { post, slug, .. } in &posts {
        let title = post.header.text("title").or(slug.clone()).unwrap_or_default();
        let target = Target { key: post.key.clone(), url: post.url.clone().unwrap_or_default(), title };
        if let Some(slug) = slug {
            targets.entry(target.title.clone()).or_insert_with(|| target.clone());
            targets.insert(slug.clone(), target.clone());
        }
        by_file.insert(post.key.clone(), target);
    }
    let mut categories = indexmap::IndexSet::new();
    for HexoPost { mut post, categories: own, .. } in posts {
        categories.extend(own.into_iter().filter(|_| post.is_listed()));
        let tags = Tags { site: &site, config: &config, posts: &targets, header: &post.header };
        post.body = translated_body(&post, &tags, &by_file, &mut old);
        if config.is_minified() {
            post.drop_comments(&mut old.findings);
        }
        old.posts.push(post);
    }
    let theme =
        site.copies(&format!("themes/{}/source", config.keys.text_or("theme", "landscape")), "", &mut old.findings)?;
    old.add_named_assets(theme, site.now);
    for file in site.copies("scripts", "scripts/", &mut old.findings)? {
        old.keep_unpublished(file, Concern::Template);
    }
    let dated = old.public_headers().filter(|header| header.at("date").is_some());
    let tags = Taxonomy::spelled("tags", dated, |name| config.term_slug(name, "tag_map"));
    old.lists =
        Some(config.lists(tags, Taxonomy { key: "categories".into(), spellings: categories.into_iter().collect() }));
    Ok(old)
}

/// The posts and pages, with their files. All else joins the extras.
fn sort_out(files: Vec<OldFile>, config: &HexoConfig, old: &mut OldContent) -> Result<Vec<HexoPost>> {
    let rules = FileRules::new(config)?;
    // With asset folders, only files with the ending of a new post are posts.
    let post_ending = extension(&config.keys.text_or("new_post_name", ":title.md")).into_owned();
    let has_asset_folders = config.keys.is_on("post_asset_folder");
    let mut posts = Vec::new();
    let mut others = Vec::new();
    for file in files {
        let path = &*file.path;
        let in_posts = path.strip_prefix("_posts/").or(path.strip_prefix("_drafts/"));
        let ending = extension(path);
        let is_markdown = matches!(&*ending, "md" | "markdown" | "mkd" | "mkdn" | "mdwn" | "mdown");
        let is_rendered = (is_markdown || (ending.starts_with("htm") && !file.starts_with_markup()))
            && !rules.unrendered.matches(path);
        if path.starts_with("_data/") {
            old.extras.push(file.copy_to(path.to_owned()));
        } else if let Some(setting) = rules.setting_against(&file) {
            file.note_excluded(setting, &mut old.findings);
        } else if rules.is_hidden(path, in_posts) {
            if is_markdown {
                file.note_excluded("Hexo skips its name, or its folder's", &mut old.findings);
            }
        } else if let Some(inside) = in_posts {
            match is_rendered && (!has_asset_folders || ending == post_ending) {
                true => posts.push(HexoPost::post(&file, inside, config, &mut old.findings)?),
                false => others.push(file),
            }
        } else if is_rendered {
            add_page(&file, config, &mut posts, old)?;
        } else if COMPILED.contains(&&*ending) && !rules.unrendered.matches(path) {
            old.keep_unpublished(file.copy_to(path.to_owned()), Concern::UnpublishedFile);
        } else {
            old.extras.push(file.copy_to(format!("{ASSETS_DIR}{path}")));
        }
    }
    let owners: HashMap<_, _> =
        posts.iter().enumerate().map(|(index, one)| (without_extension(&one.post.key), index)).collect();
    for file in others {
        let mut folders = folders_above(&file.path).rev();
        match folders.find_map(|folder| Some((folder, *owners.get(folder)?))).filter(|_| has_asset_folders) {
            Some((folder, _)) if rules.excluded.matches(&file.path[folder.len() + 1..]) => {
                file.note_excluded("`exclude`", &mut old.findings)
            }
            Some((folder, owner)) => {
                posts[owner].post.files.push(file.copy_to(file.path[folder.len() + 1..].to_owned()))
            }
            None => old.keep_unpublished(file.copy_to(file.path.clone()), Concern::UnpublishedFile),
        }
    }
    Ok(posts)
}

/// A whole HTML document stays as it is, without its header.
fn add_page(file: &OldFile, config: &HexoConfig, posts: &mut Vec<HexoPost>, old: &mut OldContent) -> Result<()> {
    let page = HexoPost::page(file, config, &mut old.findings)?;
    let text = page.post.typed_body().trim_start();
    let is_whole =
        !page.post.is_markdown && (page.post.body_start == 0 || page.post.header.flag("layout") == Some(false));
    match page.post.url.as_deref().and_then(|url| crate::content::OutputPath::parse(url).ok()) {
        Some(output) if is_whole && !page.post.is_withheld() => {
            old.extras.push(file.rewritten_to(format!("{ASSETS_DIR}{output}"), text.to_owned()))
        }
        _ => posts.push(page),
    }
    Ok(())
}

fn translated_body(
    post: &OldPost,
    tags: &Tags,
    by_file: &HashMap<String, Target>,
    old: &mut OldContent,
) -> TranslatedBody {
    let OldPost { original, files, key, header, body_start, .. } = post;
    let mut writer = Writer::new(post, old);
    let text = match header.is_on("disableNunjucks") {
        true => post.typed_body().to_owned(),
        false => {
            // Hexo leaves code alone.
            let code = Code::fenced_or_inline(post.typed_body());
            let unclosed = &mut Default::default();
            let tag_at =
                |at| (!code.holds(at - body_start)).then(|| jinja_like::tag_at(&original.text, at, unclosed))?;
            let tokens = cut_without_comments(&original.text, *body_start, tag_at);
            translate(tokens, &mut writer, |call, inner, writer| tags.built_in(call, inner, writer))
        }
    };
    // Editors show a post's files only by way of its folder, and plugins took that off again.
    let own_folder = format!("{}/", stem(key));
    let text = if files.is_empty() { text } else { text.replace(&format!("src=\"{own_folder}"), "src=\"") };
    if !post.is_markdown {
        return writer.finish(text);
    }
    let was_read =
        tags.config.uses_marked() && !tags.config.has_plugin("filter-mathjax") && !original.text.contains("{% raw %}");
    let tex = Tex { inline_was_read: was_read, display_was_read: was_read, has_bare_brackets: !was_read };
    let text = tab_titles(&part_fences_from_html(&text));
    let text = if tags.config.has_containers() { mend_containers(&text) } else { text };
    let text = mend_emphasis(&mend_maths(&mend_fences(&text, FenceStyle::Caption), tex));
    let text = keep_heading_ids(&text, |words| tags.config.heading_id(&words.typed));
    let text = redirect_links(&text, |target| {
        let inside = target.trim_start_matches("./").trim_start_matches('/').strip_prefix(&own_folder);
        if let Some(file) = inside.filter(|_| !files.is_empty()) {
            return Some(crate::content::encode_path(file).into_owned());
        }
        let Target { key, url, .. } = by_file.get(&join(parent(key), target)?)?;
        Some(writer.body.link(key, url))
    });
    writer.finish(text)
}

/// The `tabs` of many themes have their titles in comments.
fn tab_titles(text: &str) -> String {
    let code = Code::fenced_or_inline(text);
    let titled = |(start, line): (usize, &str)| {
        let (_, [title]) = re!(r"^\s*<!-- tab \s*([^@\s][^@]*?)\s*(?:@.*)?-->\s*$").captures(line)?.extract();
        let html = format!("\n<p><strong>{}</strong></p>\n", crate::formats::escape(title));
        (!code.holds(start)).then_some((start..start + line.len(), html))
    };
    edited(text, lines(text).filter_map(titled).collect())
}
