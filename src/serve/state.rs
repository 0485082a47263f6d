//! What the last build left for the server and the open tabs to know.

use serde::Serialize;

/// What every tab is told when it connects, and again whenever it changes.
#[derive(Clone, Default, PartialEq, Serialize)]
pub struct PreviewState {
    /// A tab that loaded under another value reloads.
    pub pages: String,
    /// A tab that loaded under another value swaps its stylesheets.
    pub styles: String,
    pub errors: Vec<String>,
    /// The time that the site was built for, if it read the time.
    pub now: Option<String>,
    /// Seconds from `now` to the next change of a timed segment, or to the next post that is due.
    pub next_change: Option<i64>,
    /// The path of `config.url`.
    #[serde(skip)]
    pub base: String,
}
