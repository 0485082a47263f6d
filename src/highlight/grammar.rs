//! syntect's grammars, laid out for the lexer. Each part is prepared on first use and then lives for good.

use std::collections::BTreeMap;
use std::sync::{LazyLock, OnceLock};

use parking_lot::Mutex;
use syntect::parsing::syntax_definition::{self as syntax, ContextReference, MatchOperation, MatchPattern, Pattern};
use syntect::parsing::{ParseState, SyntaxReference, SyntaxSet};

use super::candidates::{Rules, SharedCandidates};
use super::class::Class;
use super::interned::{Interned, address_of};
use super::matcher::Matcher;
use crate::digest::{HashMap, HashSet};

pub(super) static SYNTAXES: LazyLock<SyntaxSet> = LazyLock::new(two_face::syntax::extra_newlines);

/// A state of a grammar, such as the inside of a string, with the rules that hold in it.
pub struct Context {
    set: &'static SyntaxSet,
    source: &'static syntax::Context,
    /// For the whole context, with the matches that enter and leave it.
    pub outer_class: Option<Class>,
    pub inner_class: Option<Class>,
    /// Whether it drops the class of what is around it.
    pub clears: bool,
    pub uses_backrefs: bool,
    rules: OnceLock<Rules<Rule>>,
    rules_without_prototype: OnceLock<Rules<Rule>>,
}

/// What a match does to the stack of contexts.
pub enum Action {
    Stay,
    Pop,
    Push(Vec<&'static Context>),
    Set(Vec<&'static Context>),
}

/// A pattern, the classes that it gives, and where it leads.
pub struct Rule {
    set: &'static SyntaxSet,
    pub pattern: &'static MatchPattern,
    pub class: Option<Class>,
    /// In the order of their numbers, so that inner groups are painted last.
    pub captures: BTreeMap<usize, Class>,
    pub matcher: &'static Matcher,
    action: OnceLock<Option<Action>>,
}

/// The built-in grammar with this name or file extension.
pub(super) fn find_syntax(name: &str) -> Option<&'static SyntaxReference> {
    let by_name = SYNTAXES.syntaxes().iter().rev().find(|syntax| is_named(syntax, name));
    by_name.or_else(|| SYNTAXES.find_syntax_by_token(name))
}

/// In any letter case, and with hyphens for its spaces, as a fence needs them.
pub fn is_named(syntax: &SyntaxReference, name: &str) -> bool {
    let fold = |byte: u8| if byte == b' ' { b'-' } else { byte.to_ascii_lowercase() };
    syntax.name.bytes().map(fold).eq(name.bytes().map(fold))
}

/// The context that the grammar with this name or extension starts in.
pub fn start_of(name: &str) -> Option<&'static Context> {
    static STARTS: LazyLock<Mutex<HashMap<String, &'static Context>>> = LazyLock::new(Mutex::default);
    if let Some(known) = STARTS.lock().get(name) {
        return Some(known);
    }
    let start = first_context(&SYNTAXES, find_syntax(name)?)?;
    STARTS.lock().insert(name.to_owned(), start);
    Some(start)
}

/// The context that a grammar of this set starts in.
pub fn first_context(set: &'static SyntaxSet, syntax: &SyntaxReference) -> Option<&'static Context> {
    // syntect shows a grammar's first context nowhere but in the Debug form of a new parse state.
    let shown = format!("{:?}", ParseState::new(syntax));
    let number = |field: &str| {
        shown.split_once(field)?.1.split(|c: char| !c.is_ascii_digit()).find_map(|digits| digits.parse::<usize>().ok())
    };
    let id = serde_json::json!({ "syntax_index": number("syntax_index")?, "context_index": number("context_index")? });
    Context::with_id(set, serde_json::from_value(id).ok()?)
}

impl Context {
    fn with_id(set: &'static SyntaxSet, id: syntax::ContextId) -> Option<&'static Self> {
        Self::at(set, &serde_json::from_value(serde_json::json!({ "Direct": id })).ok()?)
    }

    /// The context that a rule refers to, if the set has its grammar.
    fn at(set: &'static SyntaxSet, reference: &ContextReference) -> Option<&'static Self> {
        static CONTEXTS: Interned<usize, Context> = Interned::new();
        let source = reference.resolve(set).ok()?;
        Some(CONTEXTS.get(address_of(source), || Self {
            set,
            source,
            outer_class: Class::of(&source.meta_scope),
            inner_class: Class::of(&source.meta_content_scope),
            clears: source.clear_scopes.is_some(),
            uses_backrefs: source.uses_backrefs,
            rules: OnceLock::new(),
            rules_without_prototype: OnceLock::new(),
        }))
    }

    /// The rules to try in this context, those that its grammar has everywhere first.
    pub fn rules(&self) -> &Rules<Rule> {
        self.rules.get_or_init(|| {
            let prototype =
                self.source.prototype.and_then(|id| Self::with_id(self.set, id)).map(|prototype| prototype.source);
            rules_of(self.set, prototype.into_iter().chain([self.source]))
        })
    }

    /// Its rules when it is laid over other contexts.
    pub fn own_rules(&self) -> &Rules<Rule> {
        self.rules_without_prototype.get_or_init(|| rules_of(self.set, [self.source].into_iter()))
    }
}

/// With those of the contexts that they include, each once: a site's own grammar may include in a circle.
fn rules_of(set: &'static SyntaxSet, contexts: impl Iterator<Item = &'static syntax::Context>) -> Rules<Rule> {
    static SHARED: SharedCandidates<Rule> = Interned::new();
    let (mut rules, mut included) = (Vec::new(), HashSet::default());
    for context in contexts {
        let mut open = vec![context.patterns.iter()];
        while let Some(innermost) = open.last_mut() {
            match innermost.next() {
                Some(Pattern::Match(pattern)) => rules.push(Rule::of(set, pattern)),
                Some(Pattern::Include(reference)) => {
                    let new = reference.resolve(set).ok().filter(|inner| included.insert(address_of(*inner)));
                    open.extend(new.map(|inner| inner.patterns.iter()));
                }
                None => _ = open.pop(),
            }
        }
    }
    Rules::new(rules, &SHARED)
}

impl AsRef<Matcher> for Rule {
    fn as_ref(&self) -> &Matcher {
        self.matcher
    }
}

impl Rule {
    fn of(set: &'static SyntaxSet, pattern: &'static MatchPattern) -> &'static Self {
        static RULES: Interned<usize, Rule> = Interned::new();
        let class_of_group = |(group, scopes): &(usize, Vec<_>)| Some((*group, Class::of(scopes)?));
        RULES.get(address_of(pattern), || Self {
            set,
            pattern,
            class: Class::of(&pattern.scope),
            captures: pattern.captures.iter().flatten().filter_map(class_of_group).collect(),
            matcher: Matcher::of(pattern.regex.regex_str()),
            action: OnceLock::new(),
        })
    }

    /// Whether the end that the sketch finds is all that the lexer needs, so that the regex need not run.
    pub fn is_told_by_sketch(&self) -> bool {
        let needs_groups = || match self.action() {
            Some(Action::Stay | Action::Pop) => false,
            Some(Action::Push(targets) | Action::Set(targets)) => {
                self.pattern.with_prototype.is_some() || targets.iter().any(|context| context.uses_backrefs)
            }
            None => true,
        };
        self.matcher.is_sketch_exact && self.captures.is_empty() && !needs_groups()
    }

    /// The context whose rules it lays over those that it leads to.
    pub fn overlay(&self) -> Option<&'static Context> {
        Context::at(self.set, self.pattern.with_prototype.as_ref()?)
    }

    /// What a match leads to; none if that is a grammar which is not there.
    pub fn action(&self) -> Option<&Action> {
        let resolve = |targets: &[ContextReference]| {
            targets.iter().map(|target| Context::at(self.set, target)).collect::<Option<_>>()
        };
        let prepare = || match &self.pattern.operation {
            MatchOperation::None => Some(Action::Stay),
            MatchOperation::Pop => Some(Action::Pop),
            MatchOperation::Push(targets) => resolve(targets).map(Action::Push),
            MatchOperation::Set(targets) => resolve(targets).map(Action::Set),
        };
        self.action.get_or_init(prepare).as_ref()
    }
}
