//! The site's answer to each question about lists, their groups and their pages.

use super::list_answers::{group_page, unknown_key};
use super::other_pages;
use super::search_answers::search_of;
use super::site::Site;
use crate::content::OutputPath;
use crate::diagnostic::Result;
use crate::digest::Digest;
use crate::query::answer::Reply;
use crate::query::asking::equal_lists::index_by_contents;
use crate::query::asking::group_urls::find_group_url;
use crate::query::asking::pages::work_out;
use crate::query::objects::{PageRef, PostList};
use crate::query::question;
use crate::query::reader::{Answers, Reader, Replied};
use crate::query::value::{Object, Value};

impl Site {
    /// What `read` makes of the list page at a path, if there is one.
    fn read_page<T>(
        &self,
        path: &OutputPath,
        asker: &Reader,
        read: impl FnOnce(&Reader, &PageRef) -> Result<T>,
    ) -> Result<Option<T>> {
        let placed = self.routing.read(asker, |placements| placements.output(path.digest()).cloned());
        match placed.as_ref().map(|placed| &placed.item) {
            Some(Value::Object(Object::Page(page))) => asker.unrecorded(|reader| read(reader, page)).map(Some),
            _ => Ok(None),
        }
    }
}

impl Answers<question::Members> for Site {
    fn answer(
        &self,
        question::Members(recipe, range): &question::Members,
        asker: &Reader,
    ) -> Replied<'_, question::Members> {
        self.lists.members_in(&self.content, asker, recipe, range.clone())
    }
}

impl Answers<question::Length> for Site {
    fn answer(&self, question::Length(recipe): &question::Length, asker: &Reader) -> Replied<'_, question::Length> {
        self.lists.length(&self.content, asker, recipe).map(Reply::Ready)
    }
}

impl Answers<question::IsEmpty> for Site {
    fn answer(&self, question::IsEmpty(recipe): &question::IsEmpty, asker: &Reader) -> Replied<'_, question::IsEmpty> {
        Ok(Reply::Ready(self.lists.length(&self.content, asker, recipe)? == 0))
    }
}

impl Answers<question::Groups> for Site {
    fn answer(
        &self,
        asked @ question::Groups(recipe, by): &question::Groups,
        asker: &Reader,
    ) -> Replied<'_, question::Groups> {
        self.answer_once(asked, asker, |reader| self.lists.groups(&self.content, reader, recipe, &by.0, &by.1))
    }
}

impl Answers<question::GroupUrl> for Site {
    fn answer(
        &self,
        asked @ question::GroupUrl(recipe): &question::GroupUrl,
        asker: &Reader,
    ) -> Replied<'_, question::GroupUrl> {
        self.answer_once(asked, asker, |reader| find_group_url(reader, &PostList::Recipe(recipe.clone())))
    }
}

impl Answers<question::NamedGroupUrl> for Site {
    fn answer(
        &self,
        question::NamedGroupUrl(group): &question::NamedGroupUrl,
        asker: &Reader,
    ) -> Replied<'_, question::NamedGroupUrl> {
        group_page(&self.content.config.url, &self.routing, asker, group).map(Reply::Ready)
    }
}

impl Answers<question::UnknownKey> for Site {
    fn answer(
        &self,
        asked @ question::UnknownKey(key): &question::UnknownKey,
        asker: &Reader,
    ) -> Replied<'_, question::UnknownKey> {
        self.answer_once(asked, asker, |reader| Ok(unknown_key(&self.content, reader, key)))
    }
}

impl Answers<question::Page> for Site {
    fn answer(&self, question::Page(path, field): &question::Page, asker: &Reader) -> Replied<'_, question::Page> {
        self.read_page(path, asker, |reader, page| work_out(reader, page, *field)).map(Reply::Ready)
    }
}

impl Answers<question::PageGroupUrl> for Site {
    fn answer(
        &self,
        question::PageGroupUrl(path): &question::PageGroupUrl,
        asker: &Reader,
    ) -> Replied<'_, question::PageGroupUrl> {
        self.read_page(path, asker, |reader, page| find_group_url(reader, &page.pages.list)).map(Reply::Ready)
    }
}

impl Answers<question::PagePaths> for Site {
    fn answer(
        &self,
        asked @ question::PagePaths(pages, route, count): &question::PagePaths,
        asker: &Reader,
    ) -> Replied<'_, question::PagePaths> {
        self.answer_once(asked, asker, |reader| {
            Ok(self.routing.read(reader, |placements| {
                let paths: Vec<_> = (0..*count).map(|index| placements.page_at(*pages, index, *route)).collect();
                Digest::of_value(&paths)
            }))
        })
    }
}

impl Answers<question::EqualRoutedList> for Site {
    fn answer(
        &self,
        question::EqualRoutedList(contents): &question::EqualRoutedList,
        asker: &Reader,
    ) -> Replied<'_, question::EqualRoutedList> {
        let index = asker.once(&self.routed_lists, Digest::ABSENT, |reader| {
            index_by_contents(reader, self.routing.read(reader, |placements| placements.lists.clone()))
        })?;
        Ok(Reply::Ready(index.get(contents).cloned()))
    }
}

impl Answers<question::ItemPath> for Site {
    fn answer(&self, asked: &question::ItemPath, asker: &Reader) -> Replied<'_, question::ItemPath> {
        Ok(Reply::Ready(self.routing.read(asker, |placements| placements.item(asked.0, asked.1).cloned())))
    }
}

impl Answers<question::Beside> for Site {
    fn answer(
        &self,
        question::Beside(path, is_next): &question::Beside,
        asker: &Reader,
    ) -> Replied<'_, question::Beside> {
        let placed = self.routing.read(asker, |placements| placements.output(*path).cloned());
        Ok(Reply::Ready(placed.as_ref().and_then(|placed| placed.among.as_ref()).map(|among| {
            let index = among.index.checked_add_signed(if *is_next { 1 } else { -1 });
            index.and_then(|index| among.items.get(index).cloned()).into()
        })))
    }
}

impl Answers<question::OtherPages> for Site {
    fn answer(&self, asked: &question::OtherPages, asker: &Reader) -> Replied<'_, question::OtherPages> {
        self.answer_once(asked, asker, |reader| {
            let all =
                self.routing.read(reader, |placements| other_pages::candidates(&self.content, placements, asked.0));
            other_pages::addresses(&self.content, reader, &all)
        })
    }
}

impl Answers<question::Search> for Site {
    fn answer(&self, question::Search(language): &question::Search, asker: &Reader) -> Replied<'_, question::Search> {
        Ok(Reply::Ready(self.routing.read(asker, |placements| search_of(&self.content.config, placements, *language))))
    }
}
