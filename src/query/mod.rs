//! Everything that a page can learn of the site, as questions.
//!
//! Code that renders holds a [`Reader`], which can only ask, and records each answer. The [`Site`]
//! that answers is out of its reach, so a read that skips the ledger does not compile. The next
//! build puts the same [`Question`] to the same code.

// What is asked, and what comes back.
mod answer;
mod effects;
mod field_names;
mod missing;
mod objects;
pub mod question;
mod reader;
mod recipe;
mod value;
mod value_digest;

mod answering;
mod asking;

pub use answer::{BodySource, FoundProgram, ImageFacts, OldVersion, Reply, ShownPart, TemplateSource};
pub use answering::clock::{Clock, Now};
pub use answering::file_answers::SNIPPETS_DIR;
pub use answering::placements::{Among, Placed, Placements};
pub use answering::site::{Settings, Site};
pub use answering::version_set::{Version, VersionSet};
pub use asking::data_parts::{Found, Unread, load_unread};
pub use asking::dates::{compare_dates, day_of, exact_date, format_date, has_passed, parse_date, strftime};
pub use asking::describe::{describe, members_of, near_field};
pub use asking::equal_lists::digest_of_list;
pub use asking::fields::{
    config_keys, field, field_at, index, key_text, lookup, names_of, plain_text, post_path, require, translations_at,
};
pub use asking::files::{
    config_place, config_place_in, grammar, image_facts, located, near_name, no_such_file, place_of, read_text, resize,
    unless_location_is_kept, why_withheld,
};
pub use asking::group_urls::url_of_group;
pub use asking::json::to_json;
pub use asking::languages::{given_language, page_language};
pub use asking::link_targets::link_fields;
pub use asking::lists::{choose, is_empty, length, list_of, members, post_at};
pub use asking::methods::{LIST_METHODS, METHODS, call};
pub use asking::notes::{LinkOrigin, WikiTarget};
pub use asking::phrases::translate;
pub use asking::repository::repository_url;
pub use asking::routed::beside;
pub use asking::settings::{absolute, config_text, config_value, site_path, url_of};
pub use asking::shared_parts::shared_part;
pub use asking::steps::{add, unlisted_in};
pub use asking::urls::{linked, output, served, title_of, url, url_for};
pub use effects::{Effects, Product, ProductKind, Scan};
pub use field_names::{BodyPart, field_names, is_post_field, is_routed_field};
pub use missing::SoughtIn;
pub use objects::{PostList, PostRef, RouteId};
pub use question::{Ask, Names, Question, Stdin};
pub use reader::{Answers, Oracle, Reader, Replied, RouteState, Subject};
pub use recipe::{Recipe, fold_name};
pub use value::{Map, Object, Value};
