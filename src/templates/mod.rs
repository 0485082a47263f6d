//! The Jinja environment: a thin bridge from templates to `query`.

mod adding;
mod bridge;
mod built_in;
mod callables;
mod comparing;
mod config_filters;
mod context;
mod date_filters;
mod environment;
mod faults;
mod file_parts;
mod filters;
mod functions;
mod layout;
mod library;
mod looking;
mod named_files;
mod names;
mod namespaces;
mod ordering;
mod page_filters;
mod progress;
mod regex_filters;
mod regions;
mod rewriting;
mod run;
mod scope;
mod snippet_use;
mod store_rewriting;

pub use adding::Adding;
pub use bridge::{from_jinja, keywords, to_jinja};
pub use built_in::{built_in, built_in_names};
pub use callables::{Rendering, hidden_built_ins, library_names};
pub use context::{Context, Templates};
pub use environment::{is_markup, set_up};
pub use faults::with_context;
pub use file_parts::{FilePart, file_part};
pub use filters::text_of_input;
pub use library::call_library;
pub use names::{
    find_template, no_such_template, require_template, resolve_template, shows_posts, template_name, template_source,
};
pub use regions::without_marks;
pub use run::{evaluate, run_body, run_file};
pub use scope::{PageScope, SnippetScope};
