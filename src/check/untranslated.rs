//! The posts that some language lacks.

use crate::content::Content;
use crate::diagnostic::{Diagnostic, Result};

/// A line for each post that some language lacks, in the order of their files.
pub fn untranslated(content: &Content) -> Result<Vec<String>> {
    let languages = content.config.languages.all();
    if languages.len() < 2 {
        return Err(Diagnostic::new("this site has one language, so nothing can be untranslated")
            .help("list several in config.yml, like `languages: [en, de]`"));
    }
    let mut lines = Vec::new();
    for post in content.tree.posts() {
        let (present, missing): (Vec<_>, Vec<_>) =
            languages.iter().partition(|language| content.tree.version(post, language.id).is_some());
        // The first of its versions stands for all.
        if !missing.is_empty() && present.first().is_some_and(|first| first.id == post.language) {
            let codes: Vec<_> = missing.iter().map(|language| &*language.code).collect();
            lines.push(format!("{}: no translation in {}", post.path.shown(), codes.join(", ")));
        }
    }
    lines.sort();
    Ok(lines)
}
