//! The way from a page to the same page in each other version.

use super::site::Site;
use super::version_set::{Version, VersionSet};
use crate::content::{OutputPath, decode_url, encode_path};
use crate::digest::Digest;
use crate::markup::relative_url;
use crate::query::answer::Reply;
use crate::query::question;
use crate::query::reader::{Answers, Reader, Replied};
use crate::query::value::Value;

impl Site {
    fn version_links(&self, versions: &VersionSet, url: &str) -> Option<Value> {
        let config = &self.content.config;
        let own_name = self.settings.old_version.as_ref().map(|own| &own.name);
        let own = versions.all.iter().skip(1).find(|it| it.name.as_ref() == own_name).or(versions.all.first())?;
        let page = OutputPath::parse(&decode_url(config.url.strip(url).unwrap_or(""))).ok()?;
        let language = config.languages.all().iter().rfind(|language| page.starts_with(&language.folder))?;
        let home = language.folder.clone() + "index.html";
        let link = |(position, version): (usize, &Version)| {
            let has = |path: &&str| [own, version].iter().all(|it| it.pages.contains(&Digest::of(path)));
            let path = [&version.folder, [&*page, &home].into_iter().find(has).unwrap_or("index.html")].concat();
            let from_root = versions.url.of(&path);
            let url = match self.settings.local {
                true => relative_url(&encode_path(&[&own.folder, &*page].concat()), &encode_path(&path)),
                false => from_root.clone(),
            };
            Value::map([
                ("name", version.name.clone().into()),
                ("url", url.into()),
                ("permalink", versions.url.absolute(&from_root).into()),
                ("has_page", has(&&*page).into()),
                ("is_current", (version.folder == own.folder).into()),
                ("is_newest", (position == 0).into()),
            ])
        };
        Some(versions.all.iter().enumerate().map(link).collect())
    }
}

impl Answers<question::VersionLinks> for Site {
    fn answer(&self, asked: &question::VersionLinks, _: &Reader) -> Replied<'_, question::VersionLinks> {
        let links = self.versions.get().and_then(|versions| self.version_links(versions, &asked.0));
        Ok(Reply::Ready(links.unwrap_or_else(|| Value::List(Default::default()))))
    }
}

impl Answers<question::OldVersion> for Site {
    fn answer(&self, _: &question::OldVersion, _: &Reader) -> Replied<'_, question::OldVersion> {
        Ok(Reply::Ready(self.settings.old_version.clone()))
    }
}
