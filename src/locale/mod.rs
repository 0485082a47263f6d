//! What differs between languages: codes, dates, the order of words, plurals and word breaks.
//!
//! The data is Unicode's and is built in, so that all machines agree.

mod breaks;
mod code;
mod collation;
mod dates;
mod phrases;
mod shared;

pub use breaks::line_breaks;
pub use code::LanguageCode;
pub use collation::Collation;
pub use dates::format_date;
pub use phrases::{PLURAL_FORMS, PhrasePart, pieces, plural_form};
