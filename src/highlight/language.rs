//! From a language's name to its grammar.

use super::grammar::{self, Context};
use super::names::{ALIASES, PLAIN, SESSIONS};
use crate::diagnostic::did_you_mean;

/// How a block of code is to be read.
#[derive(Clone, Copy)]
pub enum CodeLanguage {
    Plain,
    Grammar(&'static Context),
    /// A terminal session: commands after a prompt, among plain output.
    Session(&'static Context),
}

impl CodeLanguage {
    /// The language with this name or alias, if it is known.
    pub fn named(name: &str, code: &str) -> Option<Self> {
        let is_among = |names: &str| names.split(' ').any(|known| known == name);
        if name.is_empty() || is_among(PLAIN) {
            return Some(Self::Plain);
        }
        if let Some((_, shell)) = SESSIONS.iter().find(|(names, _)| is_among(names)) {
            return grammar::start_of(shell).map(Self::Session);
        }
        let own = ALIASES.iter().find(|(_, aliases)| is_among(aliases)).map_or(name, |(grammar, _)| grammar);
        // The PHP grammar starts out in HTML.
        let found = grammar::start_of(if own == "php" && !code.contains("<?") { "php source" } else { own });
        // As in `css+mako`, a language and the templates around it.
        let outer =
            || name.split_once('+').filter(|(outer, _)| outer.len() > 1).and_then(|(it, _)| Self::named(it, code));
        found.map(Self::Grammar).or_else(outer)
    }
}

/// A help that offers a known language near to a mistyped one.
pub fn near_name(typed: &str) -> Option<String> {
    let of_grammars = grammar::SYNTAXES.syntaxes().iter().map(|syntax| syntax.name.to_lowercase());
    let lists =
        ALIASES.iter().map(|(_, aliases)| aliases).chain(SESSIONS.iter().map(|(names, _)| names)).chain([&PLAIN]);
    let names = of_grammars.chain(lists.flat_map(|list| list.split(' ')).map(str::to_owned));
    // Few typos are in the first letter, and this is asked for each block.
    did_you_mean(typed, names.filter(|name| name.chars().next() == typed.chars().next() && !name.contains(' ')))
}

/// The length of the prompt, such as `$ ` or `me@host:~$ `, that a session's line starts with.
pub fn prompt_length(line: &str) -> Option<usize> {
    // Those of Windows, such as `PS C:\> `.
    if let Some((prompt, _)) = line.split_once('>').filter(|_| line.starts_with("PS") || line.get(1..3) == Some(":\\"))
    {
        return Some(prompt.len() + 1 + usize::from(line[prompt.len()..].starts_with("> ")));
    }
    let (prompt, _) = line.split_once(' ')?;
    let is_prompt =
        matches!(prompt, "$" | "#" | "%" | ">" | "❯") || (prompt.ends_with(['$', '#']) && prompt.contains(['@', '~']));
    is_prompt.then_some(prompt.len() + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_prompt_ends_at_its_first_space() {
        let lines = ["$ ls", "me@host:~$ ls", "total 4", "5$ each"];
        assert_eq!(lines.map(prompt_length), [Some(2), Some(11), None, None]);
    }

    #[test]
    fn every_alias_leads_to_a_grammar() {
        for alias in ALIASES.iter().flat_map(|(_, aliases)| aliases.split(' ')) {
            assert!(matches!(CodeLanguage::named(alias, ""), Some(CodeLanguage::Grammar(_))), "{alias}");
        }
    }
}
