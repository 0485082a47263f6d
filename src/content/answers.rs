//! Reading a field as a question for the ledger, and asking such a question again in a later build.

use std::borrow::Cow;
use std::sync::{Arc, LazyLock};

use jiff::Timestamp;

use super::group::{GROUPS_BY, Members};
use super::page::{PageRef, Pagination};
use super::{BodyPart, FileRef, Object, Placed, Site, Value};
use crate::diagnostic::Result;
use crate::digest::{Digest, Name};
use crate::ledger::{self, Question, Topic};

static SITE: LazyLock<Name> = LazyLock::new(|| Name::new("site"));

impl Site {
    /// The one way to a field, for Rhai, Jinja and URL patterns alike. None if there is no such field.
    pub fn field(&self, value: &Value, name: &str) -> Result<Option<Value>> {
        let object = match value {
            Value::Object(object) => object,
            Value::Map(map) => return Ok(map.get(name).cloned()),
            Value::Date(date) => return Ok(date.part(name).map(Value::Int)),
            _ => return Ok(None),
        };
        let placed = self.placement(object);
        // A routed page is asked as the item of its output, which outlives changes to its list.
        let object = match placed.as_deref() {
            Some(Placed { item: Value::Object(routed), .. }) => routed,
            _ => object,
        };
        let found = self.compute(object, name)?;
        if !ledger::is_tracking() {
            return Ok(found);
        }
        let (topic, subject, detail) = match (object, &placed) {
            (Object::Posts(_) | Object::Group(_), _) => return Ok(found),
            (Object::Site, _) => (Topic::Site, &*SITE, name.into()),
            (Object::Config, _) => (Topic::Config, &*SITE, name.into()),
            (Object::Post(post), _) => match &post.via {
                Some(path) if matches!(name, "prev_post" | "next_post") => (Topic::Item, path.name(), name.into()),
                _ => (Topic::Post, &self.post(post.id).data_id, name.into()),
            },
            (Object::Category(id), _) => (Topic::Category, &self.tree.category(*id).data_id, name.into()),
            (Object::Page(_), Some(placed)) => (Topic::Item, placed.path.name(), name.into()),
            (Object::Page(page), None) => {
                (Topic::Page, page.pages.name(self), Cow::from(format!("{} {name}", page.index)))
            }
            (Object::File(file), _) => (Topic::File, file.name(), name.into()),
        };
        let answer = self.stand_in(object, name).unwrap_or_else(|| Ok(self.digest_found(found.as_ref())))?;
        ledger::record(topic, subject, &detail, answer);
        Ok(found)
    }

    /// Follows `a.b.c`.
    pub fn field_at(&self, value: &Value, path: &str) -> Result<Option<Value>> {
        let (first, rest) = path.split_once('.').map_or((path, None), |(first, rest)| (first, Some(rest)));
        match (self.field(value, first)?, rest) {
            (Some(inner), Some(rest)) => self.field_at(&inner, rest),
            (found, _) => Ok(found),
        }
    }

    /// The config's keys, as a question.
    pub fn config_keys(&self) -> Vec<Arc<str>> {
        ledger::record(Topic::Config, &Name::new("keys"), "", self.config_keys_answer());
        self.config.keys.keys().cloned().collect()
    }

    fn config_keys_answer(&self) -> Digest {
        self.config.keys.keys().fold(Digest::ABSENT, |all, key| all.and(&**key))
    }

    /// A key of the config, for the build's own use.
    pub fn setting(&self, key: &str) -> Result<Value> {
        Ok(self.field(&Object::Config.into(), key)?.unwrap_or_default())
    }

    /// Asks whether a moment has come, which depends on the clock only at that moment.
    pub fn has_passed(&self, moment: Timestamp) -> bool {
        ledger::record(Topic::Passed, &Name::new(&moment.to_string()), "", self.passed_answer(moment));
        self.clock.has_passed(moment)
    }

    fn passed_answer(&self, moment: Timestamp) -> Digest {
        Digest::of([u8::from(self.clock.has_passed(moment))])
    }

    fn placement(&self, object: &Object) -> Option<Arc<Placed>> {
        let Object::Page(page) = object else { return None };
        self.with_atlas(|atlas| atlas.page(page).cloned())
    }

    /// For a field that is dear to work out, a digest that changes whenever it does.
    fn stand_in(&self, object: &Object, name: &str) -> Option<Result<Digest>> {
        match (object, name) {
            (Object::Post(post), "raw_content") => Some(Ok(self.post(post.id).body_digest)),
            (Object::Post(post), _) => BodyPart::named(name).map(|part| self.stages()?.body_answer(post.id, part)),
            (Object::File(file), "text" | "width" | "height") => Some(self.source.text_digest(&file.path)),
            _ => None,
        }
    }

    pub(super) fn digest_found(&self, found: Option<&Value>) -> Digest {
        found.map_or(Digest::ABSENT, |value| self.digest(value))
    }

    /// Stands for plain data in full, and for an object by which one it is.
    pub fn digest(&self, value: &Value) -> Digest {
        let tagged = |tag: u8, digest: Digest| digest.and([tag]);
        match value {
            Value::None => Digest::of("none"),
            Value::Bool(flag) => Digest::of([1, u8::from(*flag)]),
            Value::Int(number) => tagged(2, Digest::of(number.to_le_bytes())),
            Value::Float(number) => tagged(3, Digest::of(number.to_le_bytes())),
            Value::Text(text) => tagged(4, Digest::of(&**text)),
            Value::Html(text) => tagged(5, Digest::of(&**text)),
            Value::Date(date) => tagged(6, Digest::of(date.identity().map(u64::to_le_bytes).as_flattened())),
            Value::List(items) => Digest::of("list").with_all(items.iter().map(|item| self.digest(item))),
            Value::Map(map) => {
                map.iter().fold(Digest::of("map"), |all, (key, value)| all.and(&**key).with(self.digest(value)))
            }
            Value::Object(Object::Site) => Digest::of("site"),
            Value::Object(Object::Config) => Digest::of("config"),
            Value::Object(Object::Post(post)) => tagged(7, self.post(post.id).data_id.digest()),
            Value::Object(Object::Category(id)) => tagged(8, self.tree.category(*id).data_id.digest()),
            Value::Object(Object::Posts(list)) => tagged(9, list.identity),
            Value::Object(Object::File(file)) => tagged(10, file.name().digest()),
            Value::Object(object @ Object::Page(page)) => match self.placement(object) {
                Some(placed) => tagged(11, placed.path.digest()),
                None => tagged(12, page.pages.identity.and_number(page.index as u64)),
            },
            Value::Object(Object::Group(group)) => group.label.digest().with(match &group.posts {
                Members::List(list) => list.identity,
                Members::Of(page) => self.digest(&page.clone().into()),
            }),
        }
    }

    /// Today's answer to a question of an earlier build; none if it can no longer be asked.
    pub fn answer(&self, Question { topic, subject, detail }: Question) -> Option<Digest> {
        let field = |value: Value, name: &str| {
            let Value::Object(object) = &value else { return None };
            self.stand_in(object, name)
                .unwrap_or_else(|| Ok(self.digest_found(self.compute(object, name)?.as_ref())))
                .ok()
        };
        match topic {
            Topic::Site => field(Object::Site.into(), detail),
            Topic::Config if &**subject == "keys" => Some(self.config_keys_answer()),
            Topic::Config => field(Object::Config.into(), detail),
            Topic::Post => field(self.tree.post_named(subject.digest())?.into(), detail),
            Topic::Category => field(self.tree.category_named(subject.digest())?.into(), detail),
            Topic::Item => field(self.with_atlas(|atlas| Some(atlas.output(subject.digest())?.item.clone()))?, detail),
            Topic::File => field(FileRef::named(subject)?.into(), detail),
            Topic::Page => {
                let pages = Pagination::named(self, subject)?;
                let Some((index, name)) = detail.split_once(' ') else { return Some(self.digest(&pages.pages(None))) };
                let index = index.parse().ok().filter(|&index| index < pages.count())?;
                let page = PageRef { pages, index, route: None };
                // Once a route has placed the page, it is asked in another way.
                self.placement(&Object::Page(page.clone())).map_or_else(|| field(page.into(), name), |_| None)
            }
            Topic::List => {
                let list = self.follow(serde_json::from_str(subject).ok()?)?;
                match detail.strip_prefix(GROUPS_BY) {
                    Some(key) => Some(self.grouping(&list, key).ok()?.digest),
                    None => list.answer(self, detail),
                }
            }
            Topic::Text => self.source.text_digest(subject).ok(),
            Topic::Glob => Some(self.glob(subject).ok()?.1),
            Topic::Lookup => {
                Some(self.digest_found(self.find(self.tree.category_named(subject.digest())?, detail).as_ref()))
            }
            Topic::Output => Some(self.output_answer(subject.digest())),
            Topic::GroupUrl => Some(self.digest(&self.find_group_url(detail, subject).into())),
            Topic::Link => Some(self.digest_found(self.find_linked(subject).as_ref())),
            Topic::Passed => Some(self.passed_answer(subject.parse().ok()?)),
            Topic::Template | Topic::Snippet | Topic::Helper | Topic::Asset => None,
        }
    }
}
