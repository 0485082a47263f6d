//! Every integration test, in one binary so that it is linked once.

mod harness;

mod bodies;
mod book;
mod browser;
mod check;
mod commands;
mod deploy;
mod destination;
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
mod templates;
