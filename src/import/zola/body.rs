//! The body of a page or a section.

use super::config::ZolaConfig;
use super::{components, shortcodes};
use crate::diagnostic::Result;
use crate::digest::HashMap;
use crate::import::findings::Concern;
use crate::import::keys::Keys;
use crate::import::markdown::{
    Braces, FenceStyle, Tex, apply_attribute_lists, keep_heading_ids, mend_fences, mend_maths, redirect_links,
    without_hidden_lines,
};
use crate::import::old_content::{OldContent, OldPost};
use crate::import::old_site::OldSite;
use crate::import::path_patterns::{PathPatterns, PatternSyntax};
use crate::import::shortcodes::{ShortcodeTemplates, TemplateLanguage, Token, Writer, translate};

/// What all the bodies of a site can refer to.
pub struct Bodies<'a> {
    config: &'a ZolaConfig,
    /// By key.
    urls: HashMap<String, String>,
    templates: ShortcodeTemplates,
    /// Whether the config or a template shows that the site is for Zola 0.23 or later.
    has_components: bool,
    untemplated: PathPatterns,
}

impl<'a> Bodies<'a> {
    /// Reads the shortcodes and components of the site and of its theme.
    pub fn of(site: &OldSite, config: &'a ZolaConfig, pages: &[OldPost]) -> Result<Self> {
        let urls = pages.iter().filter_map(|post| Some((post.key.clone(), post.url.clone()?))).collect();
        let of_theme = config.keys.text("theme").map(|theme| format!("themes/{theme}/templates"));
        let folders: Vec<_> = ["templates".to_owned()].into_iter().chain(of_theme).collect();
        let of_shortcodes: Vec<_> = folders.iter().map(|folder| format!("{folder}/shortcodes")).collect();
        let mut templates = ShortcodeTemplates::read(site, &of_shortcodes, TemplateLanguage::Tera)?;
        let skipped = config.keys.texts("skip_content_templating");
        let mut has_components = !skipped.is_empty();
        for folder in &folders {
            has_components |= templates.add_components(site, folder)?;
        }
        let untemplated = PathPatterns::new(&skipped, PatternSyntax::LooseGlob, &config.original)?;
        Ok(Self { config, urls, templates, has_components, untemplated })
    }

    /// Gives a page its body.
    pub fn translate(&self, mut post: OldPost, old: &mut OldContent) -> OldPost {
        let OldPost { original, header, key, body_start, .. } = &post;
        let mut writer = Writer::new(&post, old);
        let typed = post.typed_body();
        let variable = |name: &str| match name.split_once('.')? {
            ("page" | "section", key) => header.at(key).cloned(),
            ("config", key) => self.config.keys.at(key).cloned(),
            _ => None,
        };
        // An older site may have a stray `{% raw %}` from its time with Jekyll.
        let tokens = shortcodes::tokens(&original.text, *body_start);
        let has_shortcodes = tokens.iter().any(|token| !matches!(token, Token::Text(_)));
        let text = if self.untemplated.matches(key) {
            typed.to_owned()
        } else if self.has_components || (!has_shortcodes && components::are_in(typed)) {
            components::translated(*body_start, &self.templates, &variable, &mut writer)
        } else {
            translate(tokens, &mut writer, |call, inner, writer| {
                self.templates.hides(call, inner.is_some()).then(|| writer.withhold(call))
            })
        };
        let text = without_hidden_lines(&text);
        let tex = Tex { inline_was_read: true, display_was_read: true, has_bare_brackets: false };
        let text = apply_attribute_lists(&mend_maths(&mend_fences(&text, FenceStyle::Options), tex), Braces::Headings);
        let text = keep_heading_ids(&text, |words| self.config.slug(&words.typed, "anchors"));
        let text = redirect_links(&text, |target| {
            let key = target.strip_prefix("@/")?;
            let url = self.urls.get(key);
            if url.is_none() {
                writer.findings.add(Concern::BrokenLink, original.find(target), target);
            }
            Some(writer.body.link(key, url?))
        });
        post.body = writer.finish(text);
        if self.config.keys.is_on("minify_html") {
            post.drop_comments(&mut old.findings);
        }
        post
    }
}
