//! Every integration test, in one binary so that it is linked once.

mod harness;

mod bodies;
mod book;
mod browser;
mod check;
mod commands;
mod comparisons;
mod deploy;
mod destination;
mod exactness;
mod extending;
mod faults;
mod fuzz;
mod hints;
mod histories;
mod import;
mod incremental;
mod limits;
mod links;
mod names;
mod posts;
mod recipes;
mod released;
mod routes;
mod sass;
mod saved_files;
mod serve;
mod shared_data;
mod structure;
mod templates;
mod work;
mod wrong_answers;
