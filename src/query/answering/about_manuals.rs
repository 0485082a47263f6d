//! The site's answer to each question about the contents of a manual.

use super::manuals::{Sidebar, entries_in};
use super::site::Site;
use crate::content::CategoryId;
use crate::diagnostic::Result;
use crate::query::answer::Reply;
use crate::query::objects::ManualEntry;
use crate::query::question;
use crate::query::reader::{Answers, Reader, Replied};
use crate::query::value::Value;

impl Site {
    fn with_sidebar(
        &self,
        asker: &Reader,
        root: CategoryId,
        here: Option<ManualEntry>,
        read: impl FnOnce(Sidebar) -> Result<Value>,
    ) -> Result<Reply<'_, Value>> {
        let contents = self.manuals.contents(&self.content, root)?;
        self.routing
            .read(asker, |placements| read(Sidebar::new(&self.content, placements, &contents, here)))
            .map(Reply::Ready)
    }
}

impl Answers<question::Entries> for Site {
    fn answer(&self, asked: &question::Entries, asker: &Reader) -> Replied<'_, question::Entries> {
        self.answer_once(asked, asker, |_| Ok(entries_in(&self.content, self.content.category(asked.0)?)?.into()))
    }
}

impl Answers<question::ReadingOrder> for Site {
    fn answer(&self, asked: &question::ReadingOrder, asker: &Reader) -> Replied<'_, question::ReadingOrder> {
        self.answer_once(asked, asker, |_| Ok(self.manuals.contents(&self.content, asked.0)?.reading_order.clone()))
    }
}

impl Answers<question::Outline> for Site {
    fn answer(&self, asked: &question::Outline, asker: &Reader) -> Replied<'_, question::Outline> {
        self.with_sidebar(asker, asked.0, asked.1, |sidebar| Ok(sidebar.around_the_reader()))
    }
}

impl Answers<question::WholeOutline> for Site {
    fn answer(&self, asked: &question::WholeOutline, asker: &Reader) -> Replied<'_, question::WholeOutline> {
        self.with_sidebar(asker, asked.0, None, |sidebar| Ok(sidebar.whole()))
    }
}

impl Answers<question::Position> for Site {
    fn answer(
        &self,
        &question::Position(root, here): &question::Position,
        asker: &Reader,
    ) -> Replied<'_, question::Position> {
        self.with_sidebar(asker, root, Some(here), |sidebar| sidebar.position(root, here))
    }
}
