//! The parts of a frame that are the same on every page.

use super::languages::page_language;
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::Name;
use crate::query::question;
use crate::query::reader::Reader;
use crate::query::value::Value;

/// What the template in a file gives without a page, in the language of the reader's.
pub fn shared_part(reader: &Reader, file: &str) -> Result<Value> {
    if reader.is_unrecorded() {
        return Err(Diagnostic::new("one shared part cannot use another").help("write {% include %} here"));
    }
    let sought = (page_language(reader)?.clone(), Name::new(file));
    let part = reader.ask(question::SharedPart(reader.language(), sought.into()))?;
    reader.adopt(&part.effects);
    Ok(part.value)
}
