//! Each post's body is rendered once, kept between builds, and checked against the ledger like a page.

use std::path::Path;

use parking_lot::Mutex;
use serde::{Deserialize, Serialize};

use super::{Renderer, faults, links, nesting};
use crate::content::{BodyPart, PostId, Site, Value, encode_path};
use crate::diagnostic::Result;
use crate::digest::{Digest, HashMap};
use crate::ledger::{self, Age, Effects, Pack, Product, Reads, Stored};
use crate::markup::{self, Heading};

const WORDS_PER_MINUTE: usize = 200;

#[derive(Clone, Serialize, Deserialize)]
pub struct BodyRecord {
    /// The digest of the post's data id.
    post: Digest,
    job: Digest,
    pub reads: Reads,
    pub effects: Effects,
    html: Stored,
    /// For the parts that have been read off the HTML so far.
    answers: Vec<(BodyPart, Digest)>,
    #[serde(skip)]
    pub age: Age,
}

enum State {
    Unknown,
    /// From the last build, and not checked yet.
    Earlier(BodyRecord),
    Current(BodyRecord),
}

pub struct Bodies {
    /// By post.
    states: Vec<Mutex<State>>,
    pack: Pack,
}

impl Bodies {
    pub fn new(site: &Site, earlier: Vec<BodyRecord>, pack: &Path) -> Result<Self> {
        let pack = Pack::open(pack, earlier.iter().map(|record| record.html))?;
        let mut earlier: HashMap<_, _> = earlier.into_iter().map(|record| (record.post, record)).collect();
        let states = site
            .tree
            .posts()
            .map(|(_, post)| earlier.remove(&post.data_id.digest()).map_or(State::Unknown, State::Earlier).into())
            .collect();
        Ok(Self { states, pack })
    }

    pub fn forget(&self, post: PostId) {
        *self.states[post.index()].lock() = State::Unknown;
    }

    /// The records of the bodies that this build used.
    pub fn finish(&self) -> Vec<BodyRecord> {
        let take = |state: &Mutex<State>| {
            if let State::Current(record) = std::mem::replace(&mut *state.lock(), State::Unknown) {
                Some(record)
            } else {
                None
            }
        };
        self.states.iter().filter_map(take).collect()
    }

    /// Drops dead text from the disk, once there is much of it. Tells whether records moved.
    pub fn tidy(&self, records: &mut [BodyRecord]) -> Result<bool> {
        self.pack.compact(records.iter_mut().map(|record| &mut record.html).collect())
    }

    pub(super) fn reads_of(&self, post: PostId) -> Option<Reads> {
        self.current(post, |record| record.reads.clone())
    }

    fn current<T>(&self, post: PostId, read: impl FnOnce(&mut BodyRecord) -> T) -> Option<T> {
        if let State::Current(record) = &mut *self.states[post.index()].lock() { Some(read(record)) } else { None }
    }
}

fn with_products(digest: Digest, products: &[Product]) -> Digest {
    digest.with_all(products.iter().map(|product| product.path.digest().with(product.recipe.digest())))
}

fn toc(headings: Vec<Heading>) -> Value {
    let entry = |heading: Heading| {
        Value::map([
            ("level", i64::from(heading.level).into()),
            ("id", heading.id.into()),
            ("title", heading.title.into()),
            ("children", toc(heading.children)),
        ])
    };
    headings.into_iter().map(entry).collect()
}

impl Renderer {
    fn body_job(&self, id: PostId) -> Digest {
        let post = self.site.post(id);
        self.settings
            .with(post.body_digest)
            .with(post.path.digest())
            .and(&*post.content_type)
            .and([u8::from(post.is_template)])
    }

    /// Makes the post's record current, and returns the HTML if that took rendering it.
    ///
    /// No lock is held meanwhile: two threads may both render a body, but bodies that embed each other cannot deadlock.
    fn settle(&self, id: PostId, force: bool) -> Result<Option<String>> {
        let state = &self.bodies.states[id.index()];
        let earlier = match &*state.lock() {
            State::Current(_) if !force => return Ok(None),
            State::Earlier(record) if !force && record.job == self.body_job(id) => Some(record.reads.clone()),
            _ => None,
        };
        nesting::inside(&self.site.post(id).path, || {
            if earlier.is_some_and(|reads| self.ledger.first_change(&reads, |question| self.answer(question)).is_none())
            {
                let state = &mut *state.lock();
                *state = match std::mem::replace(state, State::Unknown) {
                    State::Earlier(record) => State::Current(record),
                    other => other,
                };
                return Ok(None);
            }
            let (html, trace) = ledger::track(|| self.render_alone(id));
            let (html, post) = (html?, self.site.post(id).data_id.digest());
            let (reads, stored) = (self.ledger.enter(&trace), self.bodies.pack.put(&html)?);
            *state.lock() = State::Current(BodyRecord {
                post,
                job: self.body_job(id),
                reads,
                effects: trace.effects,
                html: stored,
                answers: Vec::new(),
                age: Age::New,
            });
            Ok(Some(html))
        })
    }

    fn render_alone(&self, id: PostId) -> Result<String> {
        faults::unwatched(|| nesting::with_own_allowance(|| self.render_post(id)))
    }

    fn body_html(&self, id: PostId) -> Result<String> {
        // URLs are not final while the script runs, so what is rendered then is not kept.
        if !self.site.is_routed() {
            return nesting::inside(&self.site.post(id).path, || self.render_alone(id));
        }
        let kept = || self.bodies.pack.get(self.bodies.current(id, |record| record.html)?);
        self.settle(id, false)?.or_else(kept).map_or_else(|| Ok(self.settle(id, true)?.unwrap_or_default()), Ok)
    }

    /// Whoever shows a body needs the files that it refers to, so those pass to the reader.
    pub(super) fn read_body(&self, id: PostId, part: BodyPart) -> Result<Value> {
        let html = self.body_html(id)?;
        let mut products = self.bodies.current(id, |record| record.effects.products.clone()).unwrap_or_default();
        let value = match part {
            BodyPart::Content => Value::Html(html.into()),
            BodyPart::Summary => Value::Html(markup::summary(&html).into()),
            BodyPart::Toc => toc(markup::headings(&html)),
            BodyPart::WordCount => markup::word_count(&html).into(),
            BodyPart::ReadingTime => markup::word_count(&html).div_ceil(WORDS_PER_MINUTE).max(1).into(),
        };
        if part != BodyPart::Content {
            products.retain(|product| value.as_str().is_some_and(|shown| shown.contains(&*encode_path(&product.path))));
            let answer = with_products(self.site.digest(&value), &products);
            self.bodies.current(id, |record| {
                if !record.answers.contains(&(part, answer)) {
                    record.answers.push((part, answer));
                    record.age = Age::New;
                }
            });
        }
        products.into_iter().for_each(ledger::emit);
        match (part, value.as_str()) {
            (BodyPart::Summary, Some(summary)) => {
                Ok(Value::Html(links::anchor_to_post(&self.site, id, summary)?.into()))
            }
            _ => Ok(value),
        }
    }

    pub(super) fn answer_for_body(&self, id: PostId, part: BodyPart) -> Result<Digest> {
        if !self.site.is_routed() {
            return Ok(self.body_job(id));
        }
        let known = |record: &mut BodyRecord| match part {
            BodyPart::Content => Some(with_products(record.html.digest, &record.effects.products)),
            _ => record.answers.iter().find(|(known, _)| *known == part).map(|(_, answer)| *answer),
        };
        self.settle(id, false)?;
        // Another thread that rendered the body too may have replaced the record meanwhile.
        loop {
            match self.bodies.current(id, known).flatten() {
                Some(answer) => return Ok(answer),
                None => ledger::untracked(|| self.read_body(id, part))?,
            };
        }
    }
}
