//! From a language's name to its grammar.

use super::grammar::{self, Context};
use crate::diagnostic::did_you_mean;

/// How a block of code is to be read.
#[derive(Clone, Copy)]
pub enum CodeLanguage {
    Plain,
    Grammar(&'static Context),
    /// A terminal session: commands after a prompt, among plain output.
    Session(&'static Context),
}

/// Also what other tools draw in the browser, and rustdoc's words for a block.
const PLAIN: [&str; 12] =
    ["", "text", "txt", "plain", "plaintext", "none", "nohighlight", "output", "raw", "mermaid", "math", "ignore"];
const SESSIONS: [&str; 5] = ["console", "shell-session", "shellsession", "sh-session", "terminal"];

/// Pygments' and GitHub's names that are neither a grammar's name nor one of its extensions.
const ALIASES: [(&[&str], &str); 27] = [
    (&["shell", "shellscript", "shell-script", "ksh"], "bash"),
    (&["golang"], "go"),
    (&["csharp", "c-sharp"], "c#"),
    (&["fsharp"], "f#"),
    (&["objc", "obj-c", "objectivec"], "objective-c"),
    (&["objc++", "objcpp"], "objective-c++"),
    (&["gas", "nasm", "assembly", "x86asm", "x86"], "asm"),
    (&["rhai"], "rust"),
    (&["python2", "python3", "py2", "pycon", "ipython"], "python"),
    (&["node", "nodejs", "jsx", "ecmascript"], "javascript"),
    (&["json5", "jsonc", "jsonld", "json-ld", "jsonl"], "json"),
    (&["llvm-ir", "llvmir"], "llvm"),
    (&["cargo"], "toml"),
    (&["docker", "containerfile"], "dockerfile"),
    (&["batch", "dosbatch", "winbatch"], "bat"),
    (&["pwsh", "posh"], "powershell"),
    (&["jinja", "html+jinja", "django", "liquid", "nunjucks", "tera"], "jinja2"),
    (&["elisp", "emacs-lisp", "common-lisp", "scheme"], "lisp"),
    (&["viml", "vimscript"], "vim"),
    (&["udiff"], "diff"),
    (&["irb", "rbcon"], "ruby"),
    (&["mysql", "postgres", "postgresql", "psql", "sqlite", "plsql"], "sql"),
    (&["apacheconf", "apache"], "htaccess"),
    (&["html+erb", "eruby"], "erb"),
    (&["html+php", "php3", "php5"], "php"),
    (&["dosini"], "ini"),
    (&["hcl"], "terraform"),
];

impl CodeLanguage {
    /// The language with this name or alias, if it is known.
    pub fn named(name: &str, code: &str) -> Option<Self> {
        if PLAIN.contains(&name) {
            return Some(Self::Plain);
        }
        if SESSIONS.contains(&name) {
            return grammar::start_of("bash").map(Self::Session);
        }
        let name = ALIASES.iter().find(|(aliases, _)| aliases.contains(&name)).map_or(name, |(_, name)| name);
        // The PHP grammar starts out in HTML.
        grammar::start_of(if name == "php" && !code.contains("<?") { "php source" } else { name }).map(Self::Grammar)
    }
}

/// A help that offers a known language near to a mistyped one.
pub fn near_name(typed: &str) -> Option<String> {
    let of_grammars = grammar::SYNTAXES.syntaxes().iter().map(|syntax| syntax.name.to_lowercase());
    let others = ALIASES.iter().flat_map(|(aliases, _)| *aliases).chain(&PLAIN).chain(&SESSIONS);
    let names = of_grammars.chain(others.map(|&name| name.to_owned()));
    // Few typos are in the first letter, and this is asked for each block.
    did_you_mean(typed, names.filter(|name| name.chars().next() == typed.chars().next() && !name.contains(' ')))
}

/// The length of the prompt, such as `$ ` or `me@host:~$ `, that a session's line starts with.
pub fn prompt_length(line: &str) -> Option<usize> {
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
        for alias in ALIASES.iter().flat_map(|(aliases, _)| *aliases) {
            assert!(matches!(CodeLanguage::named(alias, ""), Some(CodeLanguage::Grammar(_))), "{alias}");
        }
    }
}
