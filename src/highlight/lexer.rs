//! Runs a grammar over lines of code.
//!
//! syntect's own parser cannot be stopped once a grammar spins, and searches the rest of the line
//! with every rule. This one counts its steps, so that it gives up at the same point on every
//! machine, and tries at each spot only the rules that can start there.

use std::rc::Rc;

use onig::{MatchParam, Regex, Region, SearchOptions};

use super::candidates::Candidate;
use super::class::Class;
use super::grammar::{Action, Context, Rule};
use super::regex::compile;
use super::sketch::{LineBytes, Verdict};
use crate::digest::HashMap;

/// Why the code could not be highlighted.
pub struct Stuck(pub &'static str);

const SPINS: Stuck = Stuck("its grammar does not come to an end on it");
const BROKEN: Stuck = Stuck("its grammar fails on it");

const DEEPEST: usize = 500;
const MOST_MOVES_IN_PLACE: usize = 200;
/// A step is one try of a rule, or `RETRIES_PER_STEP` times that it backtracks.
const STEPS_PER_BYTE: usize = 300;
const RETRIES_PER_STEP: usize = 32;
const FIRST_RETRY_LIMIT: usize = 256;

/// The groups of the match that entered a context, for rules that refer back to them.
type Groups = Option<Rc<[String]>>;

#[derive(Clone)]
struct Level {
    context: &'static Context,
    outer_class: Class,
    inner_class: Class,
    groups: Groups,
    /// Contexts whose rules come first, such as the end of a script embedded in HTML.
    overlays: Rc<[(&'static Context, Groups)]>,
}

/// Colours one block of code, a line at a time.
pub struct Lexer {
    stack: Vec<Level>,
    steps_left: usize,
    region: Region,
    /// The bytes that the current line holds.
    bytes: LineBytes,
    with_backrefs: HashMap<String, Option<Regex>>,
}

struct RuleMatch {
    rule: &'static Rule,
    action: &'static Action,
    end: usize,
    from_overlay: bool,
}

impl Lexer {
    /// Starts in a grammar's first context, with a budget of steps for so many bytes.
    pub fn new(start: &'static Context, bytes: usize) -> Self {
        let mut lexer = Self {
            stack: Vec::new(),
            steps_left: (bytes + 1000) * STEPS_PER_BYTE,
            region: Region::new(),
            bytes: LineBytes::default(),
            with_backrefs: HashMap::default(),
        };
        lexer.restart(start);
        lexer
    }

    /// Forgets all open contexts, as at a new prompt. The budget is not renewed.
    pub fn restart(&mut self, context: &'static Context) {
        self.stack = vec![Level {
            context,
            outer_class: Class::Plain,
            inner_class: Class::Plain,
            groups: None,
            overlays: Rc::default(),
        }];
    }

    /// Sets the class of each of the line's bytes.
    pub fn line(&mut self, line: &str, classes: &mut [Class]) -> Result<(), Stuck> {
        self.bytes = LineBytes::of(line);
        let mut origin = 0;
        let mut at = 0;
        let mut moves_in_place = 0;
        // Leaving a context at the spot where it was entered would only enter it again.
        let mut entered_in_place = None;
        let mut level = self.stack.last().ok_or(BROKEN)?.clone();
        loop {
            let may_pop_in_place = entered_in_place != Some((at, self.stack.len()));
            let Some(found) = self.first_match(&level, line, origin, at, may_pop_in_place)? else {
                if at == line.len() {
                    return Ok(());
                }
                let mut next = line.ceil_char_boundary(at + 1);
                if level.overlays.is_empty() {
                    next = level.context.rules().next_start(line.as_bytes(), next);
                }
                classes[at..next].fill(level.inner_class);
                at = next;
                moves_in_place = 0;
                continue;
            };
            self.paint(&level, &found, &mut classes[at..found.end], at);
            moves_in_place = if found.end == at { moves_in_place + 1 } else { 0 };
            if found.end == at && matches!(found.action, Action::Push(_)) {
                entered_in_place = Some((at, self.stack.len() + 1));
            }
            if !matches!(found.action, Action::Stay) {
                self.follow(&level, &found, line);
                level = self.stack.last().ok_or(BROKEN)?.clone();
            }
            if moves_in_place > MOST_MOVES_IN_PLACE || self.stack.len() > DEEPEST {
                return Err(SPINS);
            }
            origin = found.end;
            at = found.end;
        }
    }

    fn first_match(
        &mut self,
        level: &Level,
        line: &str,
        origin: usize,
        at: usize,
        may_pop_in_place: bool,
    ) -> Result<Option<RuleMatch>, Stuck> {
        let overlays = level.overlays.iter().map(|(context, groups)| (context.own_rules(), groups, true));
        for (rules, groups, from_overlay) in overlays.chain([(level.context.rules(), &level.groups, false)]) {
            for &Candidate { rule, sketch, needed_bytes } in rules.at(line.as_bytes(), at) {
                if self.bytes.lacks_all(needed_bytes) {
                    continue;
                }
                let end = match sketch.verdict(line.as_bytes(), at) {
                    Verdict::Never => None,
                    Verdict::OnlyUpTo(end) if rule.is_told_by_sketch() => Some(end),
                    _ => self.try_rule(rule, groups, line, origin, at)?,
                };
                let Some(end) = end else { continue };
                let action = rule.action().ok_or(BROKEN)?;
                let does_nothing = matches!(action, Action::Stay)
                    || (matches!(action, Action::Pop) && !(may_pop_in_place && self.stack.len() > 1));
                if end > at || !does_nothing {
                    return Ok(Some(RuleMatch { rule, action, end, from_overlay }));
                }
            }
        }
        Ok(None)
    }

    /// Where the rule's match at `at` ends. Its groups are left in `self.region`.
    fn try_rule(
        &mut self,
        rule: &'static Rule,
        groups: &Groups,
        line: &str,
        origin: usize,
        at: usize,
    ) -> Result<Option<usize>, Stuck> {
        let regex = match groups {
            Some(groups) if rule.pattern.has_captures => {
                let pattern = fill_backrefs(rule.matcher.source, groups);
                self.with_backrefs.entry(pattern).or_insert_with_key(|pattern| compile(pattern)).as_ref()
            }
            _ => rule.matcher.regex(),
        };
        let regex = regex.ok_or(BROKEN)?;
        let none = SearchOptions::SEARCH_OPTION_NONE;
        // Backtracking cannot be counted, only capped: so start with a low cap, and pay for each raise.
        let mut retries = FIRST_RETRY_LIMIT;
        let mut cost = if rule.matcher.needs_origin { 1 + (at - origin) / 8 } else { 1 };
        loop {
            self.steps_left = self.steps_left.checked_sub(cost).ok_or(SPINS)?;
            let mut limits = MatchParam::default();
            limits.set_retry_limit_in_match(retries.min(u32::MAX as usize) as u32);
            let region = Some(&mut self.region);
            let matched = if rule.matcher.needs_origin {
                regex.search_with_param(line, origin, line.len(), none, region, limits).map(|start| start == Some(at))
            } else {
                regex.match_with_param(line, at, none, region, limits).map(|length| length.is_some())
            };
            match matched {
                Ok(true) => return Ok(self.region.pos(0).map(|(_, end)| end.max(at))),
                Ok(false) => return Ok(None),
                Err(_) => {}
            }
            retries *= 4;
            cost = retries / RETRIES_PER_STEP;
        }
    }

    /// `classes` covers the match, which starts at `start`.
    fn paint(&self, level: &Level, found: &RuleMatch, classes: &mut [Class], start: usize) {
        let around = match found.action {
            Action::Stay => level.inner_class,
            Action::Pop => level.outer_class,
            Action::Push(targets) | Action::Set(targets) => {
                targets.iter().fold(level.inner_class, |class, target| enter(target, class))
            }
        };
        classes.fill(found.rule.class.unwrap_or(around));
        for (&group, &class) in &found.rule.captures {
            let within = |offset: usize| offset.saturating_sub(start).min(classes.len());
            let Some((from, to)) = self.region.pos(group) else { continue };
            let from = within(from);
            let to = within(to);
            if from < to {
                classes[from..to].fill(class);
            }
        }
    }

    fn follow(&mut self, level: &Level, found: &RuleMatch, line: &str) {
        let (Action::Push(targets) | Action::Set(targets)) = found.action else {
            self.stack.truncate((self.stack.len() - 1).max(1));
            return;
        };
        let is_set = matches!(found.action, Action::Set(_));
        if is_set {
            self.stack.pop();
        }
        let overlay = found.rule.overlay();
        let group = |index| self.region.pos(index).and_then(|(from, to)| line.get(from..to)).unwrap_or("").to_owned();
        let uses_backrefs = targets.iter().chain(&overlay).any(|context| context.uses_backrefs);
        let groups: Groups = uses_backrefs.then(|| (0..10).map(group).collect());
        let inherited = if found.from_overlay && !is_set { Rc::default() } else { level.overlays.clone() };
        for (index, &context) in targets.iter().enumerate() {
            let outer_class = enter(context, self.stack.last().map_or(Class::Plain, |below| below.inner_class));
            let overlays = match overlay.filter(|_| index + 1 == targets.len()) {
                Some(overlay) => inherited.iter().cloned().chain([(overlay, groups.clone())]).collect(),
                None => inherited.clone(),
            };
            self.stack.push(Level {
                context,
                outer_class,
                inner_class: context.inner_class.unwrap_or(outer_class),
                groups: groups.clone(),
                overlays,
            });
        }
    }
}

fn enter(context: &Context, around: Class) -> Class {
    context.outer_class.unwrap_or(if context.clears { Class::Plain } else { around })
}

/// Puts the text of each group, as literals, in place of `\1` and the like.
fn fill_backrefs(pattern: &str, groups: &[String]) -> String {
    let mut filled = String::new();
    let mut chars = pattern.chars();
    while let Some(c) = chars.next() {
        let escaped = if c == '\\' { chars.next() } else { None };
        match escaped.and_then(|digit| groups.get(digit.to_digit(10)? as usize)) {
            Some(group) => filled.extend(group.chars().map(|c| format!("\\x{{{:x}}}", u32::from(c)))),
            None => {
                filled.push(c);
                filled.extend(escaped);
            }
        }
    }
    filled
}
