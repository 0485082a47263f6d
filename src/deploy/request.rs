//! What the command line asks of a deploy.

/// Where to push, and how cautiously.
pub struct DeployOptions {
    pub remote: String,
    pub branch: String,
    pub overwrite: bool,
    pub dry_run: bool,
}
