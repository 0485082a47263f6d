//! Regular expressions. A search takes time in proportion to its text, whatever the pattern.

use std::sync::{Arc, LazyLock};

use minijinja::{Error, State, Value as Jinja};
use parking_lot::Mutex;
use regex::{Captures, Regex};

use super::bridge::plain_text;
use super::faults::raise;
use super::filters::text_of_input;
use crate::diagnostic::Diagnostic;
use crate::digest::HashMap;
use crate::formats::escape;
use crate::limits;

type Filtered = Result<Jinja, Error>;

/// A site has a few patterns, and uses each on every page.
const MOST_KEPT: usize = 200;

fn compiled(pattern: &str) -> Result<Arc<Regex>, Error> {
    static KEPT: LazyLock<Mutex<HashMap<String, Arc<Regex>>>> = LazyLock::new(Mutex::default);
    if let Some(known) = KEPT.lock().get(pattern) {
        return Ok(known.clone());
    }
    let refuse = |why: &str| {
        let help = "the syntax is that of Rust's regex crate, which has no look-around and no backreferences";
        raise(Diagnostic::new(format!("this is no regular expression: {why}")).help(help))
    };
    if pattern.len() > limits::PATTERN_BYTES {
        return Err(refuse(&format!("it passes the limit of {} bytes", limits::PATTERN_BYTES)));
    }
    let last_line = |error: regex::Error| error.to_string().lines().last().unwrap_or("").replace("error: ", "");
    let regex = Arc::new(Regex::new(pattern).map_err(|error| refuse(&last_line(error)))?);
    let mut kept = KEPT.lock();
    if kept.len() >= MOST_KEPT {
        kept.clear();
    }
    kept.insert(pattern.to_owned(), regex.clone());
    Ok(regex)
}

/// All of a match; or its one group; or a list of its groups; or a map of them, if they have names.
fn found(regex: &Regex, groups: &Captures) -> Jinja {
    let group = |number: usize| Jinja::from(groups.get(number).map(|part| part.as_str()));
    let named = regex.capture_names().enumerate().filter_map(|(number, name)| Some((name?.to_owned(), group(number))));
    let named: indexmap::IndexMap<_, _> = named.collect();
    match groups.len() {
        _ if !named.is_empty() => Jinja::from_pairs(named),
        count @ ..=2 => group(count - 1),
        count => (1..count).map(group).collect(),
    }
}

/// Whether the pattern is anywhere in the text.
pub fn matches(text: &Jinja, pattern: &str) -> Result<bool, Error> {
    Ok(compiled(pattern)?.is_match(&text_of_input(text)?))
}

/// The first match, or none.
pub fn find(text: &Jinja, pattern: &str) -> Filtered {
    let regex = compiled(pattern)?;
    Ok(regex.captures(&text_of_input(text)?).map(|groups| found(&regex, &groups)).into())
}

/// Each match.
pub fn find_all(state: &State, text: &Jinja, pattern: &str) -> Filtered {
    let (regex, text) = (compiled(pattern)?, text_of_input(text)?);
    let all = regex.captures_iter(&text).map(|groups| state.consume_fuel(10).map(|()| found(&regex, &groups)));
    Ok(all.collect::<Result<Vec<_>, _>>()?.into())
}

/// The parts between the matches.
pub fn split(state: &State, text: &Jinja, pattern: &str) -> Filtered {
    let (regex, text) = (compiled(pattern)?, text_of_input(text)?);
    let parts = regex.split(&text).map(|part| state.consume_fuel(10).map(|()| Jinja::from(part)));
    Ok(parts.collect::<Result<Vec<_>, _>>()?.into())
}

/// A `$5` that names no group would vanish.
fn check_groups(regex: &Regex, replacement: &str) -> Result<(), Error> {
    if regex.captures_len() > 1 && replacement.contains("\\1") {
        return Err(raise(Diagnostic::new("`\\1` would be printed as it stands").help("write $1 for the first group")));
    }
    for reference in compiled(r"\$(?:\$|\{([^}]*)\}|([0-9A-Za-z_]+))")?.captures_iter(replacement) {
        let Some(name) = reference.get(1).or(reference.get(2)).map(|name| name.as_str()) else { continue };
        let is_number = name.parse().is_ok_and(|number: usize| number < regex.captures_len());
        if !is_number && !regex.capture_names().any(|known| known == Some(name)) {
            return Err(raise(
                Diagnostic::new(format!("the pattern has no group `{name}`"))
                    .help("write $$ for a dollar, and ${1} for a group that a letter follows"),
            ));
        }
    }
    Ok(())
}

/// The text with each match replaced. HTML stays HTML, and so a replacement that is not HTML is escaped in it.
pub fn replace(state: &State, input: &Jinja, pattern: &str, new: &Jinja) -> Filtered {
    let (regex, text) = (compiled(pattern)?, text_of_input(input)?);
    let replacement = if input.is_safe() && !new.is_safe() { escape(&plain_text(new)) } else { plain_text(new).into() };
    check_groups(&regex, &replacement)?;
    let (mut result, mut done) = (String::new(), 0);
    for groups in regex.captures_iter(&text) {
        let (whole, earlier) = (groups.get_match(), result.len());
        result.push_str(&text[done..whole.start()]);
        groups.expand(&replacement, &mut result);
        done = whole.end();
        state.consume_fuel(1 + (result.len() - earlier) as u64 / 4)?;
    }
    result.push_str(&text[done..]);
    Ok(if input.is_safe() { Jinja::from_safe_string(result) } else { result.into() })
}
