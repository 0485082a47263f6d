//! The site as one text sees it while it is written.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use minijinja::Value as Jinja;
use serde::{Deserialize, Serialize};

use super::command::draw_fence;
use super::content_types::custom_type;
use super::images;
use super::text::Text;
use crate::content::{PostId, decode_url, is_built_in_phrase, is_external, split_suffix};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::HashMap;
use crate::highlight::SiteGrammar;
use crate::markup::{
    Document, Hooked, Host, Image, Located, Macros, MathMode, Named, Note, Placed, WikiLink, has_jinja, is_heic,
};
use crate::query::{self, BodySource, LinkOrigin, Map, Product, Reader, WikiTarget, question};
use crate::source::extension;
use crate::templates::{Context, PageScope};

/// A link into the site that was typed in a post, and that a body shows.
#[derive(Clone, Serialize, Deserialize)]
pub struct ShownLink {
    pub typed: String,
    /// As the page has it.
    pub url: String,
    pub post: PostId,
    /// In that post's body.
    pub at: usize,
}

/// What a text shares with the notes that it embeds.
#[derive(Default)]
pub struct Shared {
    pub notes: HashMap<PostId, (Text, Arc<Document>)>,
    pub links: Vec<ShownLink>,
    /// The files that were asked for by what may not be shown: those notes, and what hooks and components are given.
    pub offered: Vec<Product>,
    /// The file of the hook for each kind of node that has been met, if there is one.
    pub hooks: Vec<(String, Option<Arc<str>>)>,
}

/// Answers the writer for one text.
pub struct TextHost {
    pub context: Context,
    pub text: Text,
    pub document: Arc<Document>,
    /// Whether the text is shown inside another, away from its own anchors.
    pub is_embedded: bool,
    pub shared: Rc<RefCell<Shared>>,
}

/// The variables of a post's body.
pub fn scope_of(reader: &Reader, post: PostId) -> Jinja {
    Jinja::from_object(PageScope::new(reader, post.into(), None, None))
}

impl TextHost {
    pub(super) fn reader(&self) -> &Reader {
        self.context.reader()
    }

    pub(super) fn origin(&self) -> LinkOrigin<'_> {
        LinkOrigin {
            post: self.text.post.map(|post| (post, &self.text.source.path)),
            language: self.reader().language(),
            seeks_everywhere: self.text.source.markdown.note_links,
            is_in_vault: self.text.source.markdown.is_in_vault,
        }
    }

    fn note_link(&self, typed: &str, url: &str, at: usize) {
        let post = self.text.body_of().filter(|_| !is_external(url));
        self.shared.borrow_mut().links.extend(post.map(|post| ShownLink {
            typed: typed.into(),
            url: url.into(),
            post,
            at,
        }));
    }

    /// One without Jinja is read once a build, however many posts show a part of it.
    fn read_note(&self, post: PostId) -> Result<(Text, Arc<Document>)> {
        let reader = self.reader();
        let (source, document, warnings) = match self.context.documents().get(post.0) {
            Some(known) => {
                reader.rely_on(question::BodySource(post));
                custom_type(reader, &known.0)?;
                known
            }
            None => self.read_anew(post)?,
        };
        let text = Text::in_file(source, Some(post));
        warnings.into_iter().for_each(|warning| text.warn(reader, warning));
        Ok((text, document))
    }

    fn read_anew(&self, post: PostId) -> Result<(Arc<BodySource>, Arc<Document>, Vec<Located>)> {
        let reader = self.reader();
        let text = Text::of_post(reader, post)?;
        let read = |context: &Context| {
            let mut warnings = Vec::new();
            let document = text.read(context, scope_of(context.reader(), post), &mut warnings)?;
            Ok((text.source.clone(), Arc::new(document), warnings))
        };
        if (text.source.is_template && has_jinja(text.typed())) || custom_type(reader, &text.source)?.is_some() {
            let (result, products) = reader.catching_products(|| self.context.inside_note(post, read));
            self.shared.borrow_mut().offered.extend(products);
            return result;
        }
        self.context.documents().get_or_try(post.0, || read(&self.context))
    }
}

impl Host for TextHost {
    fn url(&self, link: &str, is_printed: bool, at: usize) -> Result<Option<String>> {
        let url = self.resolve(link, is_printed, at)?;
        if !is_printed {
            self.note_link(link, url.as_deref().unwrap_or(link), at);
        }
        Ok(url)
    }

    fn leads_nowhere(&self, link: &str) -> Result<bool> {
        self.names_nothing_in_vault(link)
    }

    fn tag_url(&self, tag: &str) -> Result<Option<String>> {
        query::url_of_group(self.reader(), "tags", tag)
    }

    fn named(&self, link: &WikiLink, at: usize) -> Result<Option<Named>> {
        let named = self.wiki_link(link, at)?;
        if let Some(Named::Link { url, .. }) = &named {
            self.note_link(&link.target, url, at);
        }
        Ok(named)
    }

    fn note(&self, link: &WikiLink, at: usize) -> Result<Option<Note>> {
        let target = self.origin().wiki_target(self.reader(), &link.target)?;
        let Some(WikiTarget { candidates, name, suffix }) = target else { return Ok(None) };
        let Some(post) = candidates[0].as_post() else { return Ok(None) };
        self.warn_if_ambiguous(name, &candidates, at)?;
        self.note_link(&link.target, "", at);
        if self.is_drawing(post)? {
            return Ok(None);
        }
        let part = suffix.trim_start_matches('#');
        let (post, part) = self.place_in_translation(post, part)?.unwrap_or_else(|| (post, part.to_owned()));
        // The writer shows no page inside itself, so that need not be read.
        let is_the_page = part.is_empty() && self.reader().page().and_then(|page| page.as_post()) == Some(post);
        let known = self.shared.borrow().notes.get(&post).cloned();
        let (text, document) = match known {
            Some(note) => note,
            None if is_the_page => (self.text.clone(), self.document.clone()),
            None => {
                self.read_note(post).inspect(|note| _ = self.shared.borrow_mut().notes.insert(post, note.clone()))?
            }
        };
        let (context, shared) = (self.context.clone(), self.shared.clone());
        let host = Self { context, text, document: document.clone(), is_embedded: true, shared };
        Ok(Some(Note { id: post.0, part, document, host: Box::new(host) }))
    }

    fn image(&self, image: &Image, at: usize) -> Result<Option<(Image, String)>> {
        let (path, suffix) = split_suffix(&image.source);
        if path.is_empty()
            || is_external(path)
            || (images::settings(self.reader())?.is_none() && !is_heic(&extension(path)))
        {
            return Ok(None);
        }
        let path = decode_url(path);
        let (local, candidates) = images::find(self.reader(), self.origin(), &path)?;
        self.warn_if_ambiguous(&path, &candidates, at)?;
        let picture = local.map(|local| images::picture(self.reader(), &local, image, None)).transpose()?;
        Ok(picture.map(|(image, more)| (Image { source: image.source + suffix, ..image }, more)))
    }

    /// A strings file that cannot be read is reported by whatever else needs it.
    fn phrase(&self, key: &str, name: &str) -> Option<String> {
        let gaps = is_built_in_phrase(key).then(|| Map::from_iter([("name".into(), name.into())]))?;
        Some(query::translate(self.reader(), key, &gaps).ok()?.to_text()?.into_owned())
    }

    fn grammar(&self, language: &str) -> Result<Option<SiteGrammar>> {
        query::grammar(self.reader(), language)
    }

    fn macros(&self) -> Result<Macros> {
        let mut macros = Macros::default();
        if self.text.source.markdown.math == MathMode::MathMl {
            self.reader().ask(question::Macros)?.iter().for_each(|(name, body)| macros.define(name, body));
        }
        Ok(macros)
    }

    fn hook(&self, kind: &str) -> Result<Option<Arc<str>>> {
        self.find_hook(kind)
    }

    fn run_hook(&self, file: &str, node: Hooked, html: &str) -> Result<String> {
        self.write_with_hook(file, node, html)
    }

    fn draw(&self, language: &str, code: &str) -> Result<Option<String>> {
        draw_fence(self.reader(), language, code)
    }

    fn has_component(&self, name: &str) -> Result<bool> {
        self.has_snippet(name)
    }

    fn run_component(&self, component: &Placed, parent: Option<&Placed>) -> Result<String> {
        self.write_component(component, parent)
    }

    fn near_component(&self, name: &str, others: &[&str]) -> Option<String> {
        self.component_like(name, others)
    }

    fn tentatively(&self, write: &mut dyn FnMut() -> Result<()>) -> Result<()> {
        let (result, products) = self.reader().catching_products(write);
        self.shared.borrow_mut().offered.extend(products);
        result
    }

    fn locate(&self, fault: Located) -> Diagnostic {
        self.text.locate(fault)
    }

    fn warn(&self, warning: Located) {
        self.text.warn(self.reader(), warning);
    }
}
