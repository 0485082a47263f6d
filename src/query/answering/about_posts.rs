//! The site's answer to each question about posts, categories and languages.

use super::language_answers::{header_key, language_field, meta_key, translated_anchor, translations_of};
use super::name_index::NameIndex;
use super::site::Site;
use super::tree_answers::{body_source, category_field, linked, lookup, neighbour, post_field};
use crate::content::with_parents;
use crate::query::answer::Reply;
use crate::query::question;
use crate::query::reader::{Answers, Reader, Replied};

impl Answers<question::Post> for Site {
    fn answer(&self, question::Post(id, field): &question::Post, asker: &Reader) -> Replied<'_, question::Post> {
        post_field(&self.content, &self.routing, asker, self.content.post(*id)?, *field)
    }
}

impl Answers<question::HeaderKey> for Site {
    fn answer(
        &self,
        question::HeaderKey(id, key): &question::HeaderKey,
        _: &Reader,
    ) -> Replied<'_, question::HeaderKey> {
        header_key(&self.content, self.content.post(*id)?, key).map(Reply::Ready)
    }
}

impl Answers<question::TagsAndParents> for Site {
    fn answer(&self, asked: &question::TagsAndParents, _: &Reader) -> Replied<'_, question::TagsAndParents> {
        Ok(Reply::Ready(with_parents(self.content.post(asked.0)?).into_iter().collect()))
    }
}

impl Answers<question::OrderKey> for Site {
    fn answer(&self, question::OrderKey(id): &question::OrderKey, _: &Reader) -> Replied<'_, question::OrderKey> {
        Ok(Reply::Ready(self.content.post(*id)?.order_key(&self.content.config).into()))
    }
}

impl Answers<question::Neighbour> for Site {
    fn answer(
        &self,
        question::Neighbour(path, field): &question::Neighbour,
        asker: &Reader,
    ) -> Replied<'_, question::Neighbour> {
        Ok(Reply::Ready(self.routing.read(asker, |placements| neighbour(placements.output(*path), *field))))
    }
}

impl Answers<question::PostAt> for Site {
    fn answer(&self, asked: &question::PostAt, asker: &Reader) -> Replied<'_, question::PostAt> {
        Ok(Reply::Ready(self.routing.read(asker, |placements| placements.output(asked.0)?.item.as_post())))
    }
}

impl Answers<question::BodySource> for Site {
    fn answer(&self, question::BodySource(id): &question::BodySource, _: &Reader) -> Replied<'_, question::BodySource> {
        Ok(body_source(&self.content, self.content.post(*id)?))
    }
}

impl Answers<question::Anchor> for Site {
    fn answer(&self, question::Anchor(id, name): &question::Anchor, _: &Reader) -> Replied<'_, question::Anchor> {
        let outline = self.content.outline(self.content.post(*id)?)?;
        Ok(Reply::Ready(outline.anchors.find(name).map(|anchor| anchor.id.clone())))
    }
}

impl Answers<question::TranslatedAnchor> for Site {
    fn answer(&self, asked: &question::TranslatedAnchor, _: &Reader) -> Replied<'_, question::TranslatedAnchor> {
        translated_anchor(&self.content, self.content.post(asked.0)?, &asked.1).map(Reply::Ready)
    }
}

impl Answers<question::Category> for Site {
    fn answer(
        &self,
        question::Category(id, field): &question::Category,
        asker: &Reader,
    ) -> Replied<'_, question::Category> {
        category_field(&self.content, &self.routing, asker, *id, *field).map(Reply::Ready)
    }
}

impl Answers<question::MetaKey> for Site {
    fn answer(&self, question::MetaKey(id, key): &question::MetaKey, _: &Reader) -> Replied<'_, question::MetaKey> {
        meta_key(&self.content, *id, key).map(Reply::Ready)
    }
}

impl Answers<question::Introduction> for Site {
    fn answer(
        &self,
        question::Introduction(id): &question::Introduction,
        _: &Reader,
    ) -> Replied<'_, question::Introduction> {
        Ok(Reply::Ready(self.content.category(*id)?.introduction))
    }
}

impl Answers<question::Named> for Site {
    fn answer(&self, question::Named(language, name): &question::Named, _: &Reader) -> Replied<'_, question::Named> {
        let index = self.names.get_or_init(|| NameIndex::new(&self.content));
        Ok(Reply::Ready(index.find(&self.content, *language, name)))
    }
}

impl Answers<question::InVault> for Site {
    fn answer(
        &self,
        question::InVault(language, link): &question::InVault,
        _: &Reader,
    ) -> Replied<'_, question::InVault> {
        let index = self.names.get_or_init(|| NameIndex::new(&self.content));
        Ok(Reply::Ready(index.find_in_vault(&self.content, *language, &link.0, &link.1)))
    }
}

impl Answers<question::Lookup> for Site {
    fn answer(&self, question::Lookup(from, path): &question::Lookup, _: &Reader) -> Replied<'_, question::Lookup> {
        Ok(Reply::Ready(lookup(&self.content, self.content.category(*from)?, path, false)))
    }
}

impl Answers<question::EmptyLookup> for Site {
    fn answer(
        &self,
        question::EmptyLookup(from, path): &question::EmptyLookup,
        _: &Reader,
    ) -> Replied<'_, question::EmptyLookup> {
        Ok(Reply::Ready(lookup(&self.content, self.content.category(*from)?, path, true)))
    }
}

impl Answers<question::Linked> for Site {
    fn answer(&self, question::Linked(language, path): &question::Linked, _: &Reader) -> Replied<'_, question::Linked> {
        Ok(Reply::Ready(linked(&self.content, *language, path)))
    }
}

impl Answers<question::Languages> for Site {
    fn answer(&self, _: &question::Languages, _: &Reader) -> Replied<'_, question::Languages> {
        Ok(Reply::Ready(self.content.config.languages.all().iter().map(|language| language.id).collect()))
    }
}

impl Answers<question::Language> for Site {
    fn answer(
        &self,
        question::Language(id, field): &question::Language,
        _: &Reader,
    ) -> Replied<'_, question::Language> {
        Ok(Reply::Ready(language_field(&self.content, self.content.config.languages.get(*id)?, *field)))
    }
}

impl Answers<question::Translations> for Site {
    fn answer(
        &self,
        question::Translations(path): &question::Translations,
        asker: &Reader,
    ) -> Replied<'_, question::Translations> {
        self.routing.read(asker, |placements| translations_of(&self.content, placements, path)).map(Reply::Ready)
    }
}

impl Answers<question::Phrase> for Site {
    fn answer(&self, question::Phrase(sought): &question::Phrase, _: &Reader) -> Replied<'_, question::Phrase> {
        self.phrases.get(&self.content, &sought.0, &sought.1).map(Reply::Ready)
    }
}
