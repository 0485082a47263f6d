//! The handle that can only ask. Each page and each body has one of its own, so no state passes between them.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Instant;

use indexmap::IndexSet;
use parking_lot::Mutex;

use super::answer::{Answer, Reply};
use super::effects::{Effects, Product, Scan};
use super::missing::{Missing, SoughtIn};
use super::objects::PageRef;
use super::question::{self, Ask, Question, is_forgotten, with_all_kinds};
use super::value::Value;
use super::value_digest::digest_of;
use crate::content::{BaseUrl, LanguageId, OutputPath, PostId};
use crate::diagnostic::{Diagnostic, Kind, Result};
use crate::digest::{Digest, Memo, Name};
use crate::ledger::Trace;
use crate::limits;
use crate::locale::LanguageCode;
use crate::markup::Body;

/// What the answering side gives for a question of kind `Q`.
pub type Replied<'a, Q> = Result<Reply<'a, <Q as Ask>::Answer>>;

/// Knows the answer to one kind of question.
pub trait Answers<Q: Ask> {
    /// Runs both when a page asks and when a later build checks that page's record.
    fn answer(&self, question: &Q, asker: &Reader) -> Replied<'_, Q>;
}

macro_rules! for_every_kind {
    ($($kind:ident)*) => {
        /// Knows the answer to every kind of question, so one that nothing answers does not compile.
        pub trait Oracle: $(Answers<question::$kind> +)* Send + Sync {
            fn routes(&self) -> &dyn RouteState;
            /// Runs one of the filters or functions of templates for a script. What that reads, `caller` records.
            fn call_library(&self, caller: &Reader, name: &str, arguments: &[Value]) -> Result<Value>;
        }

        impl Reader {
            /// What `ask` would record now for a question of an earlier build.
            pub fn ask_again(&self, question: &Question) -> Digest {
                let oracle = &*self.0.oracle;
                match question {
                    $(Question::$kind(asked) => self.digest_reply(&Answers::<question::$kind>::answer(oracle, asked, self)),)*
                }
            }
        }
    };
}
with_all_kinds!(for_every_kind);

/// What a reader itself needs of the routes, without a question.
pub trait RouteState {
    /// Where the routes put a list page. That is which page it is, and so part of its digest.
    fn path_of(&self, page: &PageRef, asker: &Reader) -> Option<OutputPath>;
    /// Until this is over, URLs may still appear or move.
    fn is_routing(&self) -> bool;
    /// Told of each list that is chosen while routing.
    fn keep_list(&self, identity: Digest, members: &Arc<[PostId]>);
}

/// Asks questions for one page or body, and records each with its answer. Clones share the record.
#[derive(Clone)]
pub struct Reader(Arc<Inner>);

struct Inner {
    oracle: Arc<dyn Oracle>,
    subject: Subject,
    embedding: Option<Arc<Embedding>>,
    /// Whether it works out an answer, whose question is recorded instead.
    is_unrecorded: bool,
    /// How often it was told something that a later route may change.
    provisional_answers: AtomicUsize,
    /// Asked once, since every link needs it.
    site_path: OnceLock<BaseUrl>,
    /// Asked once, since every date and phrase needs it.
    page_language: OnceLock<LanguageCode>,
    log: Arc<Mutex<Log>>,
}

/// What a reader reads for. All of it is in the digest of its job, or follows from the id of its post.
pub struct Subject {
    /// What scripts and templates see as `page`.
    pub page: Option<Value>,
    /// Whose posts, config and helpers it sees.
    pub language: LanguageId,
    /// `lang` among its route's variables.
    pub route_lang: Option<Arc<str>>,
}

impl Subject {
    /// For a reader that renders no page, such as that of the routes.
    pub fn no_page(language: LanguageId) -> Self {
        Self { page: None, language, route_lang: None }
    }
}

struct Embedding {
    post: PostId,
    outer: Option<Arc<Embedding>>,
}

#[derive(Default)]
struct Log {
    trace: Trace<Question>,
    missing: Missing,
    warnings: IndexSet<Diagnostic, foldhash::fast::FixedState>,
    products: IndexSet<Product, foldhash::fast::FixedState>,
    scans: Vec<Scan>,
    /// A failure that depends on timing or on where the work began, and so must not be swallowed.
    fatal: Option<Diagnostic>,
    /// How many calls between scripts and templates are open, and since when the outermost is.
    nesting: Option<(usize, Instant)>,
    /// The body that was shown last, which a filter is likely to be given next.
    last_body: Option<Arc<Body>>,
}

impl Reader {
    /// A reader with an empty record.
    pub fn new(oracle: Arc<dyn Oracle>, subject: Subject) -> Self {
        Self::with(oracle, subject, None, false, Arc::default())
    }

    fn with(
        oracle: Arc<dyn Oracle>,
        subject: Subject,
        embedding: Option<Arc<Embedding>>,
        is_unrecorded: bool,
        log: Arc<Mutex<Log>>,
    ) -> Self {
        let provisional_answers = AtomicUsize::new(0);
        Self(Arc::new(Inner {
            oracle,
            subject,
            page_language: OnceLock::new(),
            embedding,
            is_unrecorded,
            provisional_answers,
            site_path: OnceLock::new(),
            log,
        }))
    }

    /// For the text of a post that is embedded in this reader's: it has that post as its page, and shares the record.
    pub fn for_note(&self, post: PostId) -> Self {
        self.about(Subject { page: Some(post.into()), ..Subject::no_page(self.language()) })
    }

    /// One that reads for something else, and shares the record.
    pub fn about(&self, subject: Subject) -> Self {
        let Inner { oracle, embedding, is_unrecorded, log, .. } = &*self.0;
        Self::with(oracle.clone(), subject, embedding.clone(), *is_unrecorded, log.clone())
    }

    /// The only way to learn anything about the site. Records the answer, or the failure.
    pub fn ask<Q: Ask>(&self, question: Q) -> Result<Q::Answer>
    where
        dyn Oracle: Answers<Q>,
    {
        let reply = Answers::<Q>::answer(&*self.0.oracle, &question, self);
        self.open(question, reply)
    }

    /// Records a question whose answer another reader of this build was given, without making that again.
    pub fn rely_on<Q: Ask>(&self, question: Q)
    where
        dyn Oracle: Answers<Q>,
    {
        let reply = Answers::<Q>::answer(&*self.0.oracle, &question, self);
        if let Some(digest) = self.digest_to_record::<Q>(&reply) {
            self.record(question.into(), digest);
        }
    }

    /// What a post's header has under a key.
    pub fn header_key(&self, post: PostId, key: &str) -> Result<Option<Value>> {
        let question = question::HeaderKey(post, Name::new(key));
        match self.0.oracle.answer(&question, self) {
            Ok(Reply::Ready(None)) if self.note_missing(SoughtIn::Header(post), key) => Ok(None),
            reply => self.open(question, reply),
        }
    }

    /// Whether an extension has a function of this name.
    pub fn has_helper(&self, name: &str) -> Result<bool> {
        let question = question::HasHelper(Name::new(name));
        match self.0.oracle.answer(&question, self) {
            Ok(Reply::Ready(false)) if self.note_missing(SoughtIn::Helpers, name) => Ok(false),
            reply => self.open(question, reply),
        }
    }

    fn note_missing(&self, place: SoughtIn, name: &str) -> bool {
        self.0.is_unrecorded || is_forgotten(question::HasAny::KIND) || self.0.log.lock().missing.add(place, name)
    }

    fn open<Q: Ask>(&self, question: Q, reply: Replied<Q>) -> Result<Q::Answer> {
        let digest = self.digest_to_record::<Q>(&reply);
        let answer = reply.and_then(Reply::open);
        if let Some(digest) = digest {
            self.record(question.into(), digest);
        }
        answer.inspect_err(|fault| self.note_if_fatal(fault))
    }

    fn digest_to_record<Q: Ask>(&self, reply: &Replied<Q>) -> Option<Digest> {
        (!self.0.is_unrecorded && !is_forgotten(Q::KIND)).then(|| self.digest_reply(reply))
    }

    fn record(&self, question: Question, answer: Digest) {
        self.0.log.lock().trace.record(question, answer);
    }

    fn note_if_fatal(&self, fault: &Diagnostic) {
        if matches!(fault.kind(), Kind::Limit | Kind::Cycle | Kind::Raced) {
            self.0.log.lock().fatal.get_or_insert_with(|| fault.clone());
        }
    }

    /// Fails once a fatal failure was met. Otherwise posts that all read one another would be tried in every order.
    pub fn check_no_fatal_fault(&self) -> Result<()> {
        self.0.log.lock().fatal.clone().map_or(Ok(()), Err)
    }

    /// The item whose page or body is being rendered, if any.
    pub fn page(&self) -> Option<&Value> {
        self.0.subject.page.as_ref()
    }

    /// The language that it reads for. No answer may depend on that of its asker: a question names the language that it
    /// is about.
    pub fn language(&self) -> LanguageId {
        self.0.subject.language
    }

    /// Whether the routes are still being read, so that URLs may yet appear or move.
    pub fn is_routing(&self) -> bool {
        self.0.oracle.routes().is_routing()
    }

    /// The bodies that wait for this reader's work, from the innermost.
    pub fn embedding_posts(&self) -> impl Iterator<Item = PostId> {
        std::iter::successors(self.0.embedding.as_deref(), |link| link.outer.as_deref()).map(|link| link.post)
    }

    /// Ends the reading that came to `result`. A fatal failure counts even if it was swallowed on the way.
    pub fn finish<T>(&self, result: Result<T>) -> Result<(T, Trace<Question>, Effects)> {
        let mut log = std::mem::take(&mut *self.0.log.lock());
        // They may have led to any of the other questions, so they are checked first.
        let has_any = log.missing.into_lists().map(|(place, names)| question::HasAny(place, names).into());
        log.trace.put_first(has_any, self.digest_answer(&false));
        let effects = Effects {
            warnings: log.warnings.into_iter().collect(),
            products: log.products.into_iter().collect(),
            scans: log.scans,
        };
        match (result, log.fatal) {
            (Ok(value), None) => Ok((value, log.trace, effects)),
            (Err(fault), Some(fatal)) if fault.kind() != fatal.kind() => Err(fatal),
            (Err(fault), _) | (_, Some(fault)) => Err(fault),
        }
    }
}

/// Calls between scripts and templates.
impl Reader {
    /// What one of the filters or functions of templates gives.
    pub fn call_library(&self, name: &str, arguments: &[Value]) -> Result<Value> {
        self.nested(|| self.0.oracle.call_library(self, name, arguments))
    }

    /// Runs `work` within the limits. Each engine counts only its own depth and time, and `work` may start another.
    pub fn nested<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let outer = self.0.log.lock().nesting;
        let (depth, started) = outer.unwrap_or_else(|| (0, Instant::now()));
        if depth >= limits::SCRIPT_CALL_DEPTH || (depth > 0 && started.elapsed() > limits::SCRIPT_TIME) {
            let (calls, seconds) = (limits::SCRIPT_CALL_DEPTH, limits::SCRIPT_TIME.as_secs());
            let message = format!(
                "templates and scripts that call one another pass the limit of {calls} levels or {seconds} seconds"
            );
            let fault = Diagnostic::new(message).help("look for one that leads back to itself").of_kind(Kind::Limit);
            self.note_if_fatal(&fault);
            return Err(fault);
        }
        self.check_no_fatal_fault()?;
        self.0.log.lock().nesting = Some((depth + 1, started));
        let result = work();
        self.0.log.lock().nesting = outer;
        result
    }
}

/// Effects.
impl Reader {
    /// Has the build also write a file that this result refers to.
    pub fn publish(&self, product: Product) {
        self.0.log.lock().products.insert(product);
    }

    /// Notes that a script went through a long list, for the warning about slow scripts.
    pub fn note_scan(&self, scan: Scan) {
        let scans = &mut self.0.log.lock().scans;
        match scans.iter_mut().find(|known| known.call == scan.call) {
            Some(known) => known.posts += scan.posts,
            None => scans.push(scan),
        }
    }

    /// Takes over the files and warnings of something that this result shows.
    pub fn adopt(&self, effects: &Effects) {
        effects.products.iter().for_each(|product| self.publish(product.clone()));
        effects.warnings.iter().for_each(|warning| self.warn(warning.clone()));
    }

    /// Adds a warning to the result. It is shown again whenever the result is reused.
    pub fn warn(&self, warning: Diagnostic) {
        self.0.log.lock().warnings.insert(warning);
    }

    /// How many warnings it has so far.
    pub fn warning_count(&self) -> usize {
        self.0.log.lock().warnings.len()
    }

    /// Takes back the warnings without a place, of those that came after the first `earlier`.
    pub fn take_unplaced(&self, earlier: usize) -> Vec<Diagnostic> {
        let warnings = &mut self.0.log.lock().warnings;
        let (placed, unplaced): (Vec<_>, _) =
            warnings.drain(earlier.min(warnings.len())..).partition(Diagnostic::has_place);
        warnings.extend(placed);
        unplaced
    }

    /// Runs `work`, and takes back the warnings that it gave without a place.
    pub fn catching_warnings<T>(&self, work: impl FnOnce() -> T) -> (T, Vec<Diagnostic>) {
        let earlier = self.warning_count();
        (work(), self.take_unplaced(earlier))
    }

    /// Runs `work`, and takes back the files that it published.
    pub fn catching_products<T>(&self, work: impl FnOnce() -> T) -> (T, Vec<Product>) {
        let earlier = self.0.log.lock().products.len();
        (work(), self.0.log.lock().products.drain(earlier..).collect())
    }

    /// Some HTML with the places that matter in it. That of a post which was just shown need not be read for them.
    pub fn body_of(&self, html: &str) -> Arc<Body> {
        let last = self.0.log.lock().last_body.clone();
        last.filter(|body| *body.html == *html).unwrap_or_else(|| Body::of_html(html).into())
    }

    pub(super) fn note_body(&self, body: Arc<Body>) {
        self.0.log.lock().last_body = Some(body);
    }
}

/// Digests.
impl Reader {
    fn digest_reply(&self, reply: &Result<Reply<impl Answer>>) -> Digest {
        match reply {
            Ok(Reply::Ready(answer)) => self.digest_answer(answer),
            Ok(Reply::Digested(_, digest) | Reply::Deferred(digest, _)) => *digest,
            Err(fault) => Digest::of("failure").and(fault.message()),
        }
    }

    /// What the ledger records for an answer.
    pub fn digest_answer(&self, answer: &impl Answer) -> Digest {
        answer.digest(&|value| self.digest(value))
    }

    /// Stands for plain data in full, and for an object by which one it is.
    pub fn digest(&self, value: &Value) -> Digest {
        digest_of(value, &|page| self.path_of(page))
    }
}

/// For `query` itself. Other code reaches these only through a `Site`, which no page has.
impl Reader {
    /// Where the site's path is kept once it has been asked for.
    pub(super) fn site_path(&self) -> &OnceLock<BaseUrl> {
        &self.0.site_path
    }

    /// Where the page's language is kept once it has been asked for.
    pub(super) fn page_language(&self) -> &OnceLock<LanguageCode> {
        &self.0.page_language
    }

    /// The `lang` that the page's route gives, if any.
    pub(super) fn route_lang(&self) -> Option<&Arc<str>> {
        self.0.subject.route_lang.as_ref()
    }

    /// Where the routes put a list page, if they did.
    pub(super) fn path_of(&self, page: &PageRef) -> Option<OutputPath> {
        self.0.oracle.routes().path_of(page, self)
    }

    /// Offers the site a chosen list to remember, and tells whether it did. It does so only while routing.
    pub(super) fn keep_list(&self, identity: Digest, members: &Arc<[PostId]>) -> bool {
        let is_kept = self.is_routing();
        if is_kept {
            self.0.oracle.routes().keep_list(identity, members);
        }
        is_kept
    }

    /// Notes that it was told something that a later route may change.
    pub(super) fn note_provisional(&self) {
        self.0.provisional_answers.fetch_add(1, Ordering::Relaxed);
    }

    /// Runs `work`, and tells whether all that it learned will still hold when the routing is over.
    pub(super) fn with_finality<T>(&self, work: impl FnOnce() -> T) -> (T, bool) {
        let earlier = self.0.provisional_answers.load(Ordering::Relaxed);
        let value = work();
        (value, self.0.provisional_answers.load(Ordering::Relaxed) == earlier)
    }

    /// Works an answer out by asking further questions, which are not recorded.
    pub(super) fn unrecorded<T>(&self, work: impl FnOnce(&Self) -> Result<T>) -> Result<T> {
        self.check_no_fatal_fault()?;
        let reader = Self::with(
            self.0.oracle.clone(),
            Subject::no_page(LanguageId::DEFAULT),
            self.0.embedding.clone(),
            true,
            Arc::default(),
        );
        let (result, is_final) = reader.with_finality(|| work(&reader));
        if !is_final {
            self.note_provisional();
        }
        let value = result?;
        reader.0.log.lock().fatal.take().map_or(Ok(value), Err)
    }

    /// `unrecorded`, once a build. What rests on routes that are still being read is not kept.
    pub(super) fn once<T: Clone>(
        &self,
        memo: &Memo<T>,
        key: Digest,
        work: impl FnOnce(&Self) -> Result<T>,
    ) -> Result<T> {
        if let Some(known) = memo.get(key) {
            return Ok(known);
        }
        let (made, is_final) = self.with_finality(|| self.unrecorded(work));
        if is_final { Ok(memo.keep(key, made?)) } else { made }
    }

    /// Whether it works out an answer for another reader, and so records nothing.
    pub(super) fn is_unrecorded(&self) -> bool {
        self.0.is_unrecorded
    }

    /// A new reader for the body of a post that this one waits for.
    pub(super) fn for_body(&self, post: PostId, language: LanguageId) -> Self {
        let embedding = Embedding { post, outer: self.0.embedding.clone() };
        Self::with(
            self.0.oracle.clone(),
            Subject { page: Some(post.into()), ..Subject::no_page(language) },
            Some(embedding.into()),
            false,
            Arc::default(),
        )
    }
}
