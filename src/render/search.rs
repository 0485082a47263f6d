//! The files of a search index that come from asking: each post's text, and the script.

use std::sync::Arc;

use crate::content::{OutputPath, decode_url, encode_path};
use crate::diagnostic::Result;
use crate::markup;
use crate::query::{self, Map, Reader, Value, question};
use crate::search::{self, IndexedPost};
use crate::source::parent;

/// From disk there is no root to start from, and a folder does not lead to its `index.html`.
fn link(reader: &Reader, post: &Value, text_path: &OutputPath) -> Result<String> {
    let url = query::url_for(reader, post)?;
    if !reader.ask(question::Local)? {
        return Ok(url);
    }
    let path = decode_url(query::site_path(reader)?.strip(&url).unwrap_or(&url));
    let page = OutputPath::parse(&path)?;
    // The folder of the texts is in that of the index, like a file.
    Ok(markup::relative_url(&encode_path(parent(text_path)), &encode_path(&page)))
}

pub fn document(reader: &Reader, post: &Value, text_path: &OutputPath) -> Result<IndexedPost> {
    let field = |name: &str| query::field(reader, post, name).map(Option::unwrap_or_default);
    let title = query::title_of(reader, post)?;
    let mut sections = reader.body_of(field("content")?.as_str().unwrap_or("")).sections();
    if let Some(opening) = sections.first_mut().filter(|first| first.heading == title) {
        opening.heading.clear();
        opening.id.clear();
    }
    Ok(IndexedPost {
        link: link(reader, post, text_path)?,
        date: if let Value::Date(date) = field("date")? { Some(date.strftime("%Y-%m-%d")?) } else { None },
        tags: field("tags")?.items().iter().filter_map(Value::as_str).map(Arc::from).collect(),
        title,
        sections,
    })
}

pub fn script(reader: &Reader) -> Result<String> {
    // The browser fills this gap.
    let gaps = Map::from_iter([("count".into(), "{count}".into())]);
    let phrase = |key: &&str| Ok(query::translate(reader, key, &gaps)?.to_text().unwrap_or_default().into_owned());
    let phrases = search::PHRASES.iter().map(phrase).collect::<Result<Vec<_>>>()?;
    Ok(search::script(query::page_language(reader)?, &phrases))
}
