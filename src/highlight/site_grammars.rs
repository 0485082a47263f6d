//! The grammars that a site adds, as `.sublime-syntax` files.

use std::hash::{Hash, Hasher};
use std::sync::{Arc, LazyLock};

use syntect::parsing::{SyntaxDefinition, SyntaxReference, SyntaxSet, SyntaxSetBuilder};

use super::grammar::{Context, SYNTAXES, first_context, is_named};
use crate::diagnostic::{Diagnostic, Origin, Result};
use crate::digest::{Digest, Memo};
use crate::formats::{Data, DataMap, parse_yaml};
use crate::limits;
use crate::source::stem;

/// Of variables inside one another.
const DEEPEST_VARIABLE: usize = 50;

/// One of them, ready to be run.
#[derive(Clone, Copy)]
pub struct SiteGrammar {
    pub(super) start: &'static Context,
    /// Stands for its name and for all the files, since one may include another.
    digest: Digest,
}

impl Hash for SiteGrammar {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.digest.hash(hasher);
    }
}

/// All of a site's.
pub struct SiteGrammars {
    set: &'static SyntaxSet,
    /// Those of their files. They are the last grammars in the set, in this order.
    stems: Vec<String>,
    digest: Digest,
}

impl SiteGrammars {
    /// Like the built-in ones they live for good, so the same files are prepared only once.
    pub fn of(files: Vec<Origin>) -> Result<Arc<Self>> {
        static KNOWN: LazyLock<Memo<Arc<SiteGrammars>>> = LazyLock::new(Memo::default);
        let digest = Digest::ABSENT.with_all(files.iter().map(|origin| Digest::of(origin.file).and(origin.text)));
        KNOWN.get_or_try(digest, || {
            let definitions = files.iter().map(|origin| definition_in(*origin)).collect::<Result<Vec<_>>>()?;
            // Linking them with the built-in ones is slow.
            let names_others = files
                .iter()
                .any(|it| ["scope:source", "scope:text", ".sublime-syntax"].iter().any(|name| it.text.contains(name)));
            let mut builder = if names_others { SYNTAXES.clone().into_builder() } else { SyntaxSetBuilder::new() };
            definitions.into_iter().for_each(|definition| builder.add(definition));
            let stems = files.iter().map(|origin| stem(origin.file).to_lowercase()).collect();
            Ok(Arc::new(Self { set: Box::leak(builder.build().into()), stems, digest }))
        })
    }

    /// The one that has this name, this name of a file, or this extension.
    pub fn named(&self, name: &str) -> Option<SiteGrammar> {
        let own = self.set.syntaxes().iter().rev().zip(self.stems.iter().rev());
        let has_extension =
            |syntax: &SyntaxReference| syntax.file_extensions.iter().any(|it| it.eq_ignore_ascii_case(name));
        let by_name = own.clone().find(|(syntax, stem)| is_named(syntax, name) || *stem == name);
        let (syntax, stem) = by_name.or_else(|| own.clone().find(|(syntax, _)| has_extension(syntax)))?;
        Some(SiteGrammar { start: first_context(self.set, syntax)?, digest: self.digest.and(stem) })
    }
}

fn definition_in(origin: Origin) -> Result<SyntaxDefinition> {
    let keys = parse_yaml(origin, 0..origin.text.len())?.into_map();
    if keys.contains_key("extends") {
        let fault = Diagnostic::new("a grammar that `extends` another cannot be read").at(origin.key("extends"));
        return Err(fault.help("take its version for Sublime Text 3, or copy in the contexts that it needs"));
    }
    let variables = keys.get("variables").cloned().unwrap_or_default().into_map();
    if spend_on(origin.text, &variables, 0, &mut { limits::GRAMMAR_BYTES }).is_none() {
        let limit = limits::GRAMMAR_BYTES / limits::MIB;
        let fault = Diagnostic::new(format!("these variables use themselves, or pass the limit of {limit} MiB"));
        return Err(fault.at(origin.key("variables")).help("let none lead back to itself"));
    }
    SyntaxDefinition::load_from_str(origin.text, true, Some(stem(origin.file))).map_err(|error| {
        let fault = Diagnostic::new(format!("this grammar cannot be read: {error}"));
        let fault = match &error {
            syntect::parsing::ParseSyntaxError::RegexCompileError(pattern, _) => {
                fault.maybe_at(origin.text.find(pattern).map(|at| origin.offset(at)))
            }
            _ => fault,
        };
        let fault = if fault.has_place() { fault } else { fault.in_file(origin.file) };
        fault.help("it needs a `scope`, and `contexts` with one named `main`; its patterns are Oniguruma's")
    })
}

/// Takes the length of a text, with its `{{variables}}` filled in, off `budget`. None if that does not suffice.
fn spend_on(text: &str, variables: &DataMap, depth: usize, budget: &mut usize) -> Option<()> {
    *budget = budget.checked_sub(text.len()).filter(|_| depth < DEEPEST_VARIABLE)?;
    let names = text.split("{{").skip(1).filter_map(|rest| Some(rest.trim_start_matches('{').split_once("}}")?.0));
    let mut values = names.filter_map(|name| variables.get(name).and_then(Data::as_str));
    values.try_for_each(|value| spend_on(value, variables, depth + 1, budget))
}
