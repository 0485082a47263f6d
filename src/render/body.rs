//! A post's or a snippet's text to HTML, with the notes that it embeds.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use minijinja::Value as Jinja;

use super::host::{Shared, ShownLink, TextHost, scope_of};
use super::text::Text;
use crate::content::{Overview, PostId, decode_url};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::{Digest, HashSet};
use crate::formats::escape;
use crate::markup::{self, Body, MarkdownOptions, Syntax, without_comments};
use crate::query::{self, BodySource, question};
use crate::source::SourcePath;
use crate::templates::Context;

/// A post's body, and what its summary is chosen by. The texts of that are HTML by now.
#[derive(Clone)]
pub struct RenderedPost {
    pub body: Arc<Body>,
    pub summary: Overview,
    pub links: Vec<ShownLink>,
}

/// A post's body and the summary in its header.
pub fn render_post(context: &Context, id: PostId) -> Result<RenderedPost> {
    let reader = context.reader();
    let text = Text::of_post(reader, id)?;
    let source = text.source.clone();
    let (body, links) = render_text(context, text, scope_of(reader, id))?;
    let from_markdown = |typed: &Arc<str>| {
        let text = Text::of_value(markdown_source(typed, source.path.clone(), source.markdown), Some(id));
        let (result, warnings) = reader.catching_warnings(|| render_text(context, text, Jinja::UNDEFINED));
        let in_header = |fault: Diagnostic| fault.reached_from(query::place_of(reader, &source.path, "summary"));
        warnings.into_iter().for_each(|warning| reader.warn(in_header(warning)));
        result.map(|(body, _)| Arc::from(body.html.trim_end())).map_err(in_header)
    };
    let summary = Overview {
        given: source.summary.given.as_ref().map(from_markdown).transpose()?,
        description: source.summary.description.as_ref().map(|text| format!("<p>{}</p>", escape(text.trim())).into()),
    };
    Ok(RenderedPost { body: body.into(), summary, links })
}

/// For the `markdown` filter.
pub fn render_markdown(context: &Context, typed: &str) -> Result<String> {
    let source = markdown_source(typed, SourcePath::new(""), context.reader().ask(question::Markdown)?);
    Ok(render_text(context, Text::of_value(source, None), Jinja::UNDEFINED)?.0.html.to_string())
}

fn markdown_source(text: &str, path: SourcePath, markdown: MarkdownOptions) -> BodySource {
    let (text, content_type) = (text.to_owned(), "md".into());
    BodySource { path, text, start: 0, content_type, is_template: false, markdown, summary: Overview::default() }
}

/// Reads and writes a text. `scope` has the variables for its Jinja.
pub fn render_text(context: &Context, text: Text, scope: Jinja) -> Result<(Body, Vec<ShownLink>)> {
    let reader = context.reader();
    let mut warnings = Vec::new();
    let (document, mut offered) = reader.catching_products(|| text.read(context, scope, &mut warnings));
    let document = Arc::new(document?);
    let has_components = document.has_components();
    if !has_components {
        offered.drain(..).for_each(|product| reader.publish(product));
    }
    warnings.into_iter().for_each(|warning| text.warn(reader, warning));

    let own = text.body_of();
    let syntax = Syntax { options: text.source.markdown, ..Syntax::USUAL };
    let id =
        own.map_or_else(|| Digest::of(&*without_comments(text.typed(), syntax).unwrap_or_default()), |post| post.0);
    let page = reader.page().and_then(|page| page.as_post()).map_or(Digest::ABSENT, |post| post.0);
    let notes = own.map(|post| (post, (text.clone(), document.clone()))).into_iter().collect();
    let shared = Rc::new(RefCell::new(Shared { notes, offered, ..Shared::default() }));
    let host = TextHost {
        context: context.clone(),
        text,
        document: document.clone(),
        is_embedded: false,
        shared: shared.clone(),
    };
    let body = markup::write(document, Box::new(host), id, page)?;

    let Shared { mut links, offered, .. } = shared.take();
    if has_components {
        let shown: HashSet<_> = body.links().into_iter().map(|(href, _)| decode_url(&href)).collect();
        let is_in_page = |url: &str| shown.contains(&decode_url(url)) || body.html.contains(&format!("{url}\""));
        links.retain(|link| is_in_page(&link.url));
    }
    offered.into_iter().filter(|product| product.is_in(&body.html)).for_each(|product| reader.publish(product));
    Ok((body, links))
}
