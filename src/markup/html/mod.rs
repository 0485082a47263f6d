//! Tools for HTML that is finished, or that comes from elsewhere.

pub mod links;
pub mod robots;
pub mod tags;
pub mod text;
