//! From what scripts and templates do to the questions that it means. These files see only a reader.

pub mod data_parts;
pub mod dates;
pub mod describe;
pub mod equal_lists;
pub mod fields;
pub mod files;
pub mod group_urls;
pub mod grouping;
pub mod items;
pub mod json;
pub mod languages;
pub mod link_targets;
pub mod lists;
pub mod manuals;
pub mod methods;
pub mod notes;
pub mod pages;
pub mod phrases;
pub mod repository;
pub mod routed;
pub mod settings;
pub mod shared_parts;
pub mod steps;
pub mod urls;
