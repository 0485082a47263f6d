//! The site's answer to each question about source files and outputs.

use std::sync::Arc;

use super::file_answers::{near_names, snippet_files, verbatim};
use super::site::Site;
use crate::query::answer::Reply;
use crate::query::asking::items::unknown_column;
use crate::query::question;
use crate::query::reader::{Answers, Reader, Replied};

impl Answers<question::Exists> for Site {
    fn answer(&self, question::Exists(path): &question::Exists, _: &Reader) -> Replied<'_, question::Exists> {
        Ok(Reply::Ready(self.content.source.file(path).is_some()))
    }
}

impl Answers<question::Located> for Site {
    fn answer(&self, question::Located(way): &question::Located, _: &Reader) -> Replied<'_, question::Located> {
        let source = &self.content.source;
        let found = source.file(&source.mounts.source_at(&source.mounts.follow(&way.0, &way.1)));
        Ok(Reply::Ready(found.map(|file| file.path.clone())))
    }
}

impl Answers<question::InRepository> for Site {
    fn answer(&self, asked: &question::InRepository, asker: &Reader) -> Replied<'_, question::InRepository> {
        self.answer_once(asked, asker, |_| Ok(self.content.source.in_repository(&asked.0.0, &asked.0.1)))
    }
}

impl Answers<question::WhyWithheld> for Site {
    fn answer(
        &self,
        question::WhyWithheld(path): &question::WhyWithheld,
        _: &Reader,
    ) -> Replied<'_, question::WhyWithheld> {
        Ok(Reply::Ready(self.content.tree.verdicts.why_withheld(path).map(|reason| reason.to_string())))
    }
}

impl Answers<question::Size> for Site {
    fn answer(&self, question::Size(path): &question::Size, _: &Reader) -> Replied<'_, question::Size> {
        Ok(Reply::Ready(self.content.source.require(path)?.size))
    }
}

impl Answers<question::Text> for Site {
    fn answer(&self, question::Text(path): &question::Text, _: &Reader) -> Replied<'_, question::Text> {
        self.files.text(&self.content.source, path)
    }
}

impl Answers<question::Verbatim> for Site {
    fn answer(&self, question::Verbatim(path): &question::Verbatim, _: &Reader) -> Replied<'_, question::Verbatim> {
        verbatim(&self.content.source, path)
    }
}

impl Answers<question::Bytes> for Site {
    fn answer(&self, question::Bytes(path): &question::Bytes, _: &Reader) -> Replied<'_, question::Bytes> {
        self.content.source.digest(self.content.source.require(path)?).map(Reply::Ready)
    }
}

impl Answers<question::Data> for Site {
    fn answer(&self, question::Data(path): &question::Data, _: &Reader) -> Replied<'_, question::Data> {
        self.files.data(&self.content, path)
    }
}

impl Answers<question::DataPart> for Site {
    fn answer(&self, asked: &question::DataPart, asker: &Reader) -> Replied<'_, question::DataPart> {
        self.answer_once(asked, asker, |reader| Ok(self.data.at(reader, &asked.0)?.unwrap_or_default()))
    }
}

impl Answers<question::DataGlance> for Site {
    fn answer(&self, asked: &question::DataGlance, asker: &Reader) -> Replied<'_, question::DataGlance> {
        self.answer_once(asked, asker, |reader| self.data.glance(reader, &asked.0))
    }
}

impl Answers<question::DataLength> for Site {
    fn answer(&self, asked: &question::DataLength, asker: &Reader) -> Replied<'_, question::DataLength> {
        let found = asker.unrecorded(|reader| self.data.at(reader, &asked.0))?.unwrap_or_default();
        Ok(Reply::Ready(found.as_map().map_or(found.items().len(), |map| map.len())))
    }
}

impl Answers<question::UnknownColumn> for Site {
    fn answer(&self, asked: &question::UnknownColumn, asker: &Reader) -> Replied<'_, question::UnknownColumn> {
        self.answer_once(asked, asker, |reader| {
            Ok(unknown_column(reader, self.data.at(reader, &asked.0)?.unwrap_or_default().items(), &asked.1))
        })
    }
}

impl Answers<question::Photo> for Site {
    fn answer(&self, question::Photo(path): &question::Photo, _: &Reader) -> Replied<'_, question::Photo> {
        self.files.photo(&self.content.source, path)
    }
}

impl Answers<question::ImageSize> for Site {
    fn answer(
        &self,
        question::ImageSize(image): &question::ImageSize,
        asker: &Reader,
    ) -> Replied<'_, question::ImageSize> {
        self.files.image_size(&self.content.source, asker, image)
    }
}

impl Answers<question::Grammar> for Site {
    fn answer(&self, question::Grammar(name): &question::Grammar, _: &Reader) -> Replied<'_, question::Grammar> {
        self.files.grammar(&self.content.source, name).map(Reply::Ready)
    }
}

impl Answers<question::FileOutput> for Site {
    fn answer(
        &self,
        question::FileOutput(file): &question::FileOutput,
        asker: &Reader,
    ) -> Replied<'_, question::FileOutput> {
        self.content.source.require(&file.path)?;
        Ok(Reply::Ready(match self.routing.read(asker, |placements| placements.file(file).cloned()) {
            None if self.content.may_publish(&file.path) => Some(self.default_output(asker, file)?),
            routed => routed,
        }))
    }
}

impl Answers<question::Glob> for Site {
    fn answer(&self, asked @ question::Glob(pattern): &question::Glob, asker: &Reader) -> Replied<'_, question::Glob> {
        self.answer_once(asked, asker, |_| {
            Ok(self.content.in_natural_order(self.content.glob(pattern)?).into_iter().map(Arc::new).collect())
        })
    }
}

impl Answers<question::Output> for Site {
    fn answer(&self, question::Output(path): &question::Output, asker: &Reader) -> Replied<'_, question::Output> {
        Ok(Reply::Ready(self.routing.read(asker, |placements| Some(placements.output(path.digest())?.path.clone()))))
    }
}

impl Answers<question::Snippet> for Site {
    fn answer(&self, question::Snippet(name): &question::Snippet, _: &Reader) -> Replied<'_, question::Snippet> {
        Ok(Reply::Ready(snippet_files(&self.content.source, name)))
    }
}

impl Answers<question::Near> for Site {
    fn answer(
        &self,
        asked @ question::Near(names, typed): &question::Near,
        asker: &Reader,
    ) -> Replied<'_, question::Near> {
        self.answer_once(asked, asker, |_| Ok(near_names(&self.content, &self.phrases, *names, typed)))
    }
}
