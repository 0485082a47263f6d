//! The site's answer to each question about the config, the command line and the time.

use super::clock::moment_at;
use super::site::Site;

use crate::formats::{Data, Date};
use crate::locale::format_date;
use crate::query::answer::Reply;
use crate::query::question;
use crate::query::question::{TimeFormat, TimeMark};
use crate::query::reader::{Answers, Reader, Replied};
use crate::query::value::Value;

impl Answers<question::ConfigKey> for Site {
    fn answer(
        &self,
        asked @ question::ConfigKey(language, key): &question::ConfigKey,
        asker: &Reader,
    ) -> Replied<'_, question::ConfigKey> {
        match self.content.config.value(*language, key)? {
            Some(nested @ (Data::List(_) | Data::Map(_))) => {
                self.answer_once(asked, asker, |_| Ok(Some(nested.into())))
            }
            other => Ok(Reply::Ready(other.map(Value::from))),
        }
    }
}

impl Answers<question::ConfigKeys> for Site {
    fn answer(
        &self,
        question::ConfigKeys(language): &question::ConfigKeys,
        _: &Reader,
    ) -> Replied<'_, question::ConfigKeys> {
        Ok(Reply::Ready(self.content.config.key_names(*language)?.collect()))
    }
}

impl Answers<question::Origin> for Site {
    fn answer(&self, _: &question::Origin, _: &Reader) -> Replied<'_, question::Origin> {
        Ok(Reply::Ready(self.content.config.url.origin.clone()))
    }
}

impl Answers<question::SitePath> for Site {
    fn answer(&self, _: &question::SitePath, _: &Reader) -> Replied<'_, question::SitePath> {
        Ok(Reply::Ready(self.content.config.url.path.clone()))
    }
}

impl Answers<question::Markdown> for Site {
    fn answer(&self, _: &question::Markdown, _: &Reader) -> Replied<'_, question::Markdown> {
        Ok(Reply::Ready(self.content.config.markdown.options))
    }
}

impl Answers<question::Macros> for Site {
    fn answer(&self, asked: &question::Macros, asker: &Reader) -> Replied<'_, question::Macros> {
        self.answer_once(asked, asker, |_| Ok(self.content.config.markdown.macros.as_slice().into()))
    }
}

impl Answers<question::ImageSettings> for Site {
    fn answer(&self, _: &question::ImageSettings, _: &Reader) -> Replied<'_, question::ImageSettings> {
        Ok(Reply::Ready(self.content.config.images.clone()))
    }
}

impl Answers<question::KeepsLocation> for Site {
    fn answer(&self, _: &question::KeepsLocation, _: &Reader) -> Replied<'_, question::KeepsLocation> {
        Ok(Reply::Ready(self.content.config.keeps_location))
    }
}

impl Answers<question::CustomType> for Site {
    fn answer(
        &self,
        question::CustomType(name): &question::CustomType,
        _: &Reader,
    ) -> Replied<'_, question::CustomType> {
        Ok(Reply::Ready(self.content.config.renderers.get(&**name).cloned()))
    }
}

impl Answers<question::Env> for Site {
    fn answer(&self, _: &question::Env, _: &Reader) -> Replied<'_, question::Env> {
        Ok(Reply::Ready(self.settings.env.clone()))
    }
}

impl Answers<question::Local> for Site {
    fn answer(&self, _: &question::Local, _: &Reader) -> Replied<'_, question::Local> {
        Ok(Reply::Ready(self.settings.local))
    }
}

impl Answers<question::Fence> for Site {
    fn answer(&self, question::Fence(language): &question::Fence, _: &Reader) -> Replied<'_, question::Fence> {
        Ok(Reply::Ready(self.content.config.fences.get(&**language).cloned()))
    }
}

impl Answers<question::Date> for Site {
    fn answer(&self, question::Date(typed): &question::Date, _: &Reader) -> Replied<'_, question::Date> {
        Date::parse(typed, &self.content.config.zone).map(Reply::Ready)
    }
}

impl Answers<question::Now> for Site {
    fn answer(&self, _: &question::Now, _: &Reader) -> Replied<'_, question::Now> {
        Ok(Reply::Ready(self.clock.now()))
    }
}

impl Answers<question::NowPart> for Site {
    fn answer(&self, question::NowPart(part): &question::NowPart, _: &Reader) -> Replied<'_, question::NowPart> {
        Ok(Reply::Ready(self.clock.now().part(*part)))
    }
}

impl Answers<question::NowAsText> for Site {
    fn answer(
        &self,
        question::NowAsText(format): &question::NowAsText,
        _: &Reader,
    ) -> Replied<'_, question::NowAsText> {
        Ok(Reply::Ready(match format {
            TimeFormat::Strftime(format) => self.clock.now().strftime(format)?,
            TimeFormat::InLanguage(how) => format_date(self.clock.now(), &how.0, &how.1)?,
        }))
    }
}

impl Answers<question::NowAgainst> for Site {
    fn answer(
        &self,
        question::NowAgainst(mark): &question::NowAgainst,
        _: &Reader,
    ) -> Replied<'_, question::NowAgainst> {
        Ok(Reply::Ready(match *mark {
            TimeMark::Moment(seconds, nanos) => self.clock.now().moment().cmp(&moment_at(seconds, nanos)),
            TimeMark::Day(year, month, day) => self.clock.now().day().cmp(&(year, month, day)),
        }))
    }
}

impl Answers<question::Passed> for Site {
    fn answer(&self, question::Passed(seconds, nanos): &question::Passed, _: &Reader) -> Replied<'_, question::Passed> {
        Ok(Reply::Ready(self.clock.has_passed(moment_at(*seconds, *nanos))))
    }
}
