//! Asking which language a page is in.

use std::sync::Arc;

use crate::content::LanguageId;
use crate::diagnostic::Result;
use crate::digest::Name;
use crate::locale::LanguageCode;
use crate::query::field_names::LanguageField;
use crate::query::question;
use crate::query::reader::Reader;
use crate::query::value::{Object, Value};
use crate::source::file_name;

/// The code of one of the site's languages, such as `de`.
pub fn code_of(reader: &Reader, language: LanguageId) -> Result<LanguageCode> {
    let code = reader.ask(question::Language(language, LanguageField::Code))?.into_text();
    Ok(code.and_then(|code| LanguageCode::known(&code)).unwrap_or_else(LanguageCode::english))
}

/// What the output paths of the reader's language start with. Empty for the default one.
pub fn own_folder(reader: &Reader) -> Result<String> {
    if reader.language() == LanguageId::DEFAULT {
        return Ok(String::new());
    }
    let url = reader.ask(question::Language(reader.language(), LanguageField::Url))?.into_text().unwrap_or_default();
    Ok(format!("{}/", file_name(url.trim_end_matches('/'))))
}

/// The route's `lang`, else the item's.
fn own_lang(reader: &Reader) -> Result<Option<Arc<str>>> {
    const KEY: &str = "lang";
    let found = match (reader.route_lang(), reader.page()) {
        (Some(given), _) => return Ok(Some(given.clone())),
        (_, Some(Value::Object(Object::Post(post)))) => reader.header_key(post.id, KEY)?,
        (_, Some(Value::Object(Object::Category(id)))) => reader.ask(question::MetaKey(*id, Name::new(KEY)))?,
        (_, Some(Value::Map(data))) => data.get(KEY).cloned(),
        _ => None,
    };
    Ok(found.as_ref().and_then(Value::as_str).map(Arc::from))
}

/// The language that the page is written in, which need not be one of the site's.
pub fn page_language(reader: &Reader) -> Result<&LanguageCode> {
    if let Some(known) = reader.page_language().get() {
        return Ok(known);
    }
    let own = own_lang(reader)?.and_then(|typed| LanguageCode::known(&typed));
    let code = own.map_or_else(|| code_of(reader, reader.language()), Ok)?;
    Ok(reader.page_language().get_or_init(|| code))
}

/// The language that an argument named `lang` asks for, else the page's.
pub fn given_language(reader: &Reader, given: Option<&Value>) -> Result<LanguageCode> {
    match given {
        Some(Value::Object(Object::Language(id))) => code_of(reader, *id),
        None | Some(Value::None) => page_language(reader).cloned(),
        Some(other) => LanguageCode::parse(&other.to_text().unwrap_or(other.kind().into())),
    }
}
