//! One of the site's own values inside a script.

use crate::query::Value;

/// An object or a date.
#[derive(Clone)]
pub struct Bound(pub Value);
