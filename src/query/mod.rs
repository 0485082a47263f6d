//! Everything that a page can learn of the site, as questions.
//!
//! Code that renders holds a [`Reader`], which can only ask, and records each answer. The [`Site`]
//! that answers is out of its reach, so a read that skips the ledger does not compile. The next
//! build puts the same [`Question`] to the same code.

// What is asked, and what comes back.
mod answer;
mod effects;
mod field_names;
mod header_key;
mod objects;
mod question;
mod recipe;
mod value;

// Asking. These see only a reader.
mod dates;
mod fields;
mod files;
mod group_urls;
mod grouping;
mod json;
mod languages;
mod lists;
mod manuals;
mod methods;
mod notes;
mod pages;
mod phrases;
mod reader;
mod settings;
mod steps;
mod twins;
mod urls;

// Answering. These see the content.
mod clock;
mod file_answers;
mod language_answers;
mod link_graph;
mod list_answers;
mod manual_answers;
mod name_index;
mod placements;
mod related;
mod search_answers;
mod site;
mod tree_answers;

pub use answer::{Answer, BodySource, Reply, TemplateSource};
pub use clock::{Clock, Now};
pub use dates::{compare_dates, exact_date, format_date, has_passed, parse_date, strftime};
pub use effects::{Effects, Product, ProductKind, Scan};
pub use field_names::{BodyPart, PostField, field_names, is_post_field};
pub use fields::{
    config_keys, field, field_at, index, key_text, lookup, lookup_miss, names_of, plain_text, post_path,
    translations_at,
};
pub use file_answers::SNIPPETS_DIR;
pub use files::{
    ImageFacts, config_place, config_place_in, image_facts, near_name, no_such_file, place_of, read_text, resize,
    usual_format,
};
pub use json::to_json;
pub use languages::{given_language, knows_languages, page_language, sorting_language};
pub use link_graph::LinkCache;
pub use lists::{choose, is_empty, length, list_of, members, post_at};
pub use methods::{METHODS, call};
pub use notes::LinkOrigin;
pub use objects::{PageRef, PostList, PostRef, RouteId};
pub use phrases::translate;
pub use placements::{Placed, Placements};
pub use question::{Names, Question, Switch};
pub use reader::{Oracle, Reader, Subject};
pub use recipe::{Recipe, fold_name};
pub use settings::{absolute, config_text, config_value, site_path, url_of};
pub use site::{Settings, Site};
pub use steps::add;
pub use twins::list_likeness;
pub use urls::{linked, output, served, title_of, url, url_for};
pub use value::{Map, Object, Value};
