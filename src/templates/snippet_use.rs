//! The snippets and embedded notes of one page, held to the limits.

use crate::diagnostic::{Diagnostic, Kind, Result};
use crate::limits;
use crate::source::SourcePath;

/// How many snippets and embeds a page has used, and which are open.
#[derive(Default)]
pub struct SnippetUse {
    /// Those that are being rendered, from the outermost.
    pub open: Vec<SourcePath>,
    /// The embedded notes whose Jinja is running. The `markdown` filter may stand between two of them.
    pub open_embeds: usize,
    pub calls: usize,
    /// Those that the running template has started and not yet ended, from the outermost.
    pub started: Vec<Started>,
}

/// A snippet that goes around other text, with what is still to be printed of it.
pub struct Started {
    pub name: String,
    pub ending: String,
}

impl SnippetUse {
    /// Opens a snippet. It fails for one that is open already, or past a limit.
    pub fn enter(&mut self, path: &SourcePath) -> Result<()> {
        if let Some(start) = self.open.iter().position(|open| open == path) {
            return Err(
                Diagnostic::cycle(self.open[start..].iter().map(SourcePath::shown).collect()).help("break the chain")
            );
        }
        self.count(self.open.len(), "snippets")?;
        self.open.push(path.clone());
        Ok(())
    }

    /// Opens an embedded note. It fails past a limit.
    pub fn enter_embed(&mut self) -> Result<()> {
        self.count(self.open_embeds, "embedded notes")?;
        self.open_embeds += 1;
        Ok(())
    }

    /// `depth` is how many are open.
    fn count(&mut self, depth: usize, what: &str) -> Result<()> {
        let passed =
            |message: String| Diagnostic::new(message).help("embed fewer of them in one another").of_kind(Kind::Limit);
        self.calls += 1;
        if depth >= limits::EMBED_DEPTH {
            return Err(passed(format!("{what} nest deeper than the limit of {}", limits::EMBED_DEPTH)));
        }
        if self.calls > limits::SNIPPET_CALLS {
            return Err(passed(format!("this page passes the limit of {} {what}", limits::SNIPPET_CALLS)));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_snippet_cannot_be_opened_inside_itself() {
        let mut used = SnippetUse::default();
        let results = ["a.md", "b.md", "a.md"].map(|name| used.enter(&SourcePath::new(name)).is_ok());
        assert_eq!(results, [true, true, false]);
    }
}
