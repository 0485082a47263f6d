//! Each post's body is rendered once, kept between builds, and checked against the ledger like a page.

use std::path::Path;
use std::sync::Arc;

use parking_lot::Mutex;
use serde::{Deserialize, Serialize};

use super::body::{RenderedPost, render_post};
use super::host::ShownLink;
use crate::content::{Overview, PostId};
use crate::diagnostic::{Diagnostic, Kind, Result};
use crate::digest::{Digest, HashMap};
use crate::formats::unescape;
use crate::ledger::{Age, Ledger, Pack, Packed, Reads, Trace};
use crate::limits;
use crate::markup::{Body, HeadingEntry, Tag, tags};
use crate::query::{BodyPart, Effects, Question, Reader, Reply, ShownPart, Site, Value};
use crate::templates::{Context, Templates};

/// What is kept of a rendered body. The body itself is in the pack.
#[derive(Clone, Serialize, Deserialize)]
pub struct BodyRecord {
    pub post: PostId,
    pub reads: Reads,
    pub effects: Effects,
    body: Packed,
    links: Packed,
    summary: Overview,
    /// The digests of the parts that have been read off the body so far.
    parts: Vec<(BodyPart, Digest)>,
    #[serde(skip)]
    pub age: Age,
}

#[derive(Default)]
struct State {
    record: Option<BodyRecord>,
    /// Whether this build has checked or made the record.
    is_current: bool,
    /// Its summary, once it has been read off. Each list that shows it would read the whole body again.
    summary: Option<Box<ShownPart>>,
}

/// A body that another read while the routes were still growing.
struct Early {
    progress: usize,
    rendered: RenderedPost,
    effects: Effects,
}

type Recent = Mutex<Option<(Digest, Arc<Body>)>>;

/// The bodies of one build.
pub struct Bodies {
    site: Arc<Site>,
    /// By the rank of the post.
    states: Vec<Mutex<State>>,
    pack: Pack,
    /// Those that were used last, each in the place that its digest picks. A page asks for one part after another.
    recent: [Recent; 16],
    early: Mutex<HashMap<PostId, Early>>,
}

/// What a body is checked and rendered with.
#[derive(Clone, Copy)]
pub struct Tools<'a> {
    pub ledger: &'a Ledger<Question>,
    pub templates: &'a Arc<Templates>,
}

impl Bodies {
    /// Of two `earlier` records for one post, the later counts.
    pub fn new(site: Arc<Site>, earlier: Vec<BodyRecord>, pack: &Path, spares_pack: bool) -> Result<Self> {
        let pack =
            Pack::open(pack, earlier.iter().flat_map(|record| [record.body, record.links]))?.sparing_file(spares_pack);
        let mut states: Vec<Mutex<State>> = site.content.tree.posts().iter().map(|_| Mutex::default()).collect();
        for record in earlier {
            if let Some(rank) = site.content.tree.rank(record.post) {
                states[rank].get_mut().record = Some(record);
            }
        }
        Ok(Self { site, states, pack, recent: Default::default(), early: Mutex::default() })
    }

    fn state(&self, post: PostId) -> Result<&Mutex<State>> {
        let rank = self.site.content.tree.rank(post).ok_or_else(|| Diagnostic::new("this post is gone"))?;
        Ok(&self.states[rank])
    }

    /// Has a body rendered anew when it is next asked for.
    pub fn forget(&self, post: PostId) -> Result<()> {
        *self.state(post)?.lock() = State::default();
        Ok(())
    }

    /// What a body asked when it was last rendered.
    pub fn reads_of(&self, post: PostId) -> Option<Reads> {
        Some(self.state(post).ok()?.lock().record.as_ref()?.reads.clone())
    }

    /// The records of the bodies that this build has used so far.
    pub fn used(&self) -> Vec<BodyRecord> {
        let states = self.states.iter().map(Mutex::lock);
        states.filter(|state| state.is_current).filter_map(|state| state.record.clone()).collect()
    }

    /// The same without a copy, when no more is to be rendered.
    pub fn finish(&self) -> Vec<BodyRecord> {
        let states = self.states.iter().map(|state| std::mem::take(&mut *state.lock()));
        let mut records = Vec::with_capacity(self.states.len());
        records.extend(states.filter(|state| state.is_current).filter_map(|state| state.record));
        records
    }

    /// Writes the new bodies, and drops dead text once there is much of it. Tells whether records moved.
    pub fn save(&self, records: &mut [BodyRecord]) -> Result<bool> {
        self.pack.save(records.iter_mut().flat_map(|record| [&mut record.body, &mut record.links]).collect())
    }

    /// The answer to `question::Body`.
    pub fn answer<'a>(
        &'a self,
        tools: Tools<'a>,
        asker: &Reader,
        post: PostId,
        part: BodyPart,
    ) -> Result<Reply<'a, ShownPart>> {
        if let Some((rendered, effects)) = self.unrecorded(tools, asker, post)? {
            return Ok(Reply::Ready(read_off(rendered.body, rendered.summary, part, effects)));
        }
        let state = self.state(post)?;
        let fresh = self.make_current(tools, asker, post)?;
        let Stored { packed, summary, effects, known } = state.lock().stored(part)?;
        let waiting = asker.clone();
        let read = move || {
            if let Some(summary) = state.lock().summary.as_deref().filter(|_| part == BodyPart::Summary) {
                return Ok(summary.clone());
            }
            let body = match fresh.or_else(|| self.unpack(packed)) {
                Some(body) => body,
                None => self.with_reader(&waiting, post, |reader| self.render(tools, reader, post))?.body,
            };
            let answer = read_off(body, summary, part, effects);
            if part == BodyPart::Summary && is_short(&answer) {
                state.lock().summary = Some(answer.clone().into());
            }
            Ok(answer)
        };
        if let Some(digest) = known {
            return Ok(Reply::deferred(digest, read));
        }
        let answer = read()?;
        let digest = asker.digest_answer(&answer);
        if let Some(record) = &mut state.lock().record {
            record.parts.push((part, digest));
            record.age = Age::New;
        }
        Ok(Reply::Digested(answer, digest))
    }

    /// The typed links that a body shows.
    pub fn links(&self, tools: Tools, asker: &Reader, post: PostId) -> Result<Vec<ShownLink>> {
        if let Some((rendered, _)) = self.unrecorded(tools, asker, post)? {
            return Ok(rendered.links);
        }
        self.make_current(tools, asker, post)?;
        let packed = self.state(post)?.lock().record.as_ref().map(|record| record.links);
        match packed.and_then(|packed| postcard::from_bytes(&self.pack.get(packed)?).ok()) {
            Some(links) => Ok(links),
            None => Ok(self.with_reader(asker, post, |reader| self.render(tools, reader, post))?.links),
        }
    }

    fn recent_place(&self, packed: Packed) -> &Recent {
        &self.recent[packed.digest.below(self.recent.len() as u32) as usize]
    }

    fn unpack(&self, packed: Packed) -> Option<Arc<Body>> {
        let place = self.recent_place(packed);
        if let Some((_, body)) = place.lock().as_ref().filter(|(digest, _)| *digest == packed.digest) {
            return Some(body.clone());
        }
        let body = Arc::<Body>::new(postcard::from_bytes(&self.pack.get(packed)?).ok()?);
        *place.lock() = Some((packed.digest, body.clone()));
        Some(body)
    }

    /// Renders a body for which no record can serve. One that reads itself must fail even if another thread has
    /// finished it meanwhile.
    fn unrecorded(&self, tools: Tools, asker: &Reader, post: PostId) -> Result<Option<(RenderedPost, Effects)>> {
        let is_embedded = asker.embedding_posts().next().is_some();
        let render = || self.with_reader(asker, post, |reader| self.render_early(tools, reader, post, is_embedded));
        (asker.is_routing() || asker.embedding_posts().any(|open| open == post)).then(render).transpose()
    }

    /// URLs are not final while the script runs, so what is rendered then holds only until the next route.
    fn render_early(&self, tools: Tools, reader: &Reader, post: PostId, keep: bool) -> Result<(RenderedPost, Effects)> {
        let progress = self.site.routing.progress();
        if let Some(known) = self.early.lock().get(&post).filter(|known| known.progress == progress) {
            return Ok((known.rendered.clone(), known.effects.clone()));
        }
        let (rendered, _, effects) = render_alone(tools, reader, post)?;
        if keep {
            self.early.lock().insert(post, Early { progress, rendered: rendered.clone(), effects: effects.clone() });
        }
        Ok((rendered, effects))
    }

    /// Returns the body if that took rendering it.
    ///
    /// No lock is held meanwhile: two threads may both render a body, but bodies that embed each other cannot deadlock.
    fn make_current(&self, tools: Tools, asker: &Reader, post: PostId) -> Result<Option<Arc<Body>>> {
        let state = self.state(post)?;
        let earlier = match &*state.lock() {
            State { is_current: true, .. } => return Ok(None),
            State { record, .. } => record.as_ref().map(|record| record.reads.clone()),
        };
        self.with_reader(asker, post, |reader| {
            let ask = |question: &Question| reader.ask_again(question);
            if earlier.is_some_and(|reads| tools.ledger.first_change(&reads, ask).is_none()) {
                state.lock().is_current = true;
                return Ok(None);
            }
            Ok(Some(self.render(tools, reader, post)?.body))
        })
    }

    fn render(&self, tools: Tools, reader: &Reader, post: PostId) -> Result<RenderedPost> {
        let (rendered, trace, effects) = render_alone(tools, reader, post)?;
        let room = Vec::with_capacity(rendered.body.html.len() * 5 / 4);
        let body = self.pack.put(postcard::to_extend(&*rendered.body, room).unwrap_or_default())?;
        let links = self.pack.put(postcard::to_stdvec(&rendered.links).unwrap_or_default())?;
        *self.recent_place(body).lock() = Some((body.digest, rendered.body.clone()));
        let (reads, summary) = (tools.ledger.enter(&trace), rendered.summary.clone());
        let record = BodyRecord { post, reads, effects, body, links, summary, parts: Vec::new(), age: Age::New };
        *self.state(post)?.lock() = State { record: Some(record), is_current: true, summary: None };
        Ok(rendered)
    }

    /// How deep a chain of embedded posts runs depends on which of them are done already, so no limit
    /// may apply to it. A long one goes on with the stack of a new thread.
    fn with_reader<T: Send>(
        &self,
        asker: &Reader,
        post: PostId,
        work: impl FnOnce(&Reader) -> Result<T> + Send,
    ) -> Result<T> {
        let (reader, depth) = self.site.reader_for_body(asker, post)?;
        if (depth + 1) % limits::EMBED_DEPTH != 0 {
            return work(&reader);
        }
        std::thread::scope(|scope| {
            let thread =
                std::thread::Builder::new().stack_size(limits::STACK_BYTES).spawn_scoped(scope, || work(&reader));
            let thread = thread.map_err(|error| {
                Diagnostic::new(format!("posts embed one another deeper than this system allows: {error}"))
                    .help("embed fewer of them in one another")
                    .of_kind(Kind::Limit)
            })?;
            thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }
}

/// What it takes to answer for one part of a body.
struct Stored {
    packed: Packed,
    summary: Overview,
    /// What passes to whoever shows it.
    effects: Effects,
    /// The part's digest, if it has been read off before.
    known: Option<Digest>,
}

impl State {
    fn stored(&self, part: BodyPart) -> Result<Stored> {
        let record = self.record.as_ref().ok_or_else(|| Diagnostic::new("the build is over"))?;
        let effects = Effects { products: record.effects.products.clone(), ..Effects::default() };
        let digest = match part {
            BodyPart::Content => Some(record.body.digest.with(Digest::of_value(&effects.products))),
            _ => record.parts.iter().find(|(known, _)| *known == part).map(|(_, digest)| *digest),
        };
        Ok(Stored { packed: record.body, summary: record.summary.clone(), effects, known: digest })
    }
}

fn render_alone(tools: Tools, reader: &Reader, post: PostId) -> Result<(RenderedPost, Trace<Question>, Effects)> {
    reader.finish(render_post(&Context::new(reader.clone(), tools.templates), post))
}

/// A part needs only the files that it shows.
fn read_off(body: Arc<Body>, summary: Overview, part: BodyPart, mut effects: Effects) -> ShownPart {
    let value = match part {
        BodyPart::Content => {
            return ShownPart { value: Value::Html(body.html.clone()), effects: effects.into(), body: Some(body) };
        }
        BodyPart::Summary => {
            Value::Html(summary.given.unwrap_or_else(|| body.summary(summary.description.as_deref()).into()))
        }
        BodyPart::Toc => toc(body.headings()),
        BodyPart::Links => {
            let link = |(href, text): (String, String)| Value::map([("href", href.into()), ("text", text.into())]);
            body.links().into_iter().map(link).collect()
        }
        BodyPart::Images => tags(&body.html).filter(|tag| tag.is("img") && !tag.is_end).map(image).collect(),
        BodyPart::WordCount => body.length().0.into(),
        BodyPart::ReadingTime => body.length().1.into(),
    };
    let fields = value.items().iter().filter_map(Value::as_map).flat_map(|map| map.values());
    effects
        .products
        .retain(|product| fields.clone().chain([&value]).filter_map(Value::as_str).any(|it| product.is_in(it)));
    ShownPart { value, effects: effects.into(), body: None }
}

fn image(tag: Tag) -> Value {
    let text = |name: &str| unescape(tag.attribute(name).unwrap_or("")).into_owned();
    let number = |name: &str| text(name).parse::<i64>().ok().into();
    Value::map([
        ("src", text("src").into()),
        ("alt", text("alt").into()),
        ("width", number("width")),
        ("height", number("height")),
    ])
}

fn is_short(answer: &ShownPart) -> bool {
    const MOST_BYTES: usize = 2000;
    matches!(&answer.value, Value::Html(html) if html.len() <= MOST_BYTES)
}

fn toc(headings: Vec<HeadingEntry>) -> Value {
    let entry = |heading: HeadingEntry| {
        Value::map([
            ("level", i64::from(heading.level).into()),
            ("id", heading.id.into()),
            ("title", heading.title.into()),
            ("children", toc(heading.children)),
        ])
    };
    headings.into_iter().map(entry).collect()
}
