//! One of the site's own values inside a script.

use crate::query::Value;

/// A post, list, date or other object of the site, wrapped so that Rhai can hold it.
#[derive(Clone)]
pub struct Bound(pub Value);
