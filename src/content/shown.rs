//! Which posts a build takes.

use jiff::Timestamp;

use super::config::Config;
use super::post::Post;

#[derive(Clone, Copy)]
pub struct Shown {
    pub drafts: bool,
    /// Where the site holds posts back until their date, those after this moment.
    pub until: Option<Timestamp>,
}

impl Shown {
    pub const ALL: Self = Self { drafts: true, until: None };

    pub(super) fn for_site(self, config: &Config) -> Self {
        Self { until: self.until.filter(|_| config.holds_future_posts), ..self }
    }

    pub(super) fn is_too_early_for(self, post: &Post) -> bool {
        self.until.zip(post.date).is_some_and(|(until, date)| date.moment() > until)
    }
}
