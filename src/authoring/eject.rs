//! `plainsite eject`: a built-in template becomes the site's own.

use std::path::Path;

use super::create::create_new;
use crate::diagnostic::{Diagnostic, Faults, did_you_mean};
use crate::source::SOURCE_DIR;
use crate::templates::{built_in, built_in_names};

/// Copies a built-in template into the site. Returns the new file's path from the site's root; without a name, the
/// names that there are.
pub fn eject(root: &Path, typed: Option<&str>) -> Result<Vec<String>, Faults> {
    let Some(typed) = typed else { return Ok(built_in_names().map(str::to_owned).collect()) };
    let found = [typed.to_owned(), format!("{typed}.html")].into_iter().find_map(|it| Some((built_in(&it)?, it)));
    let (text, name) = found.ok_or_else(|| {
        Diagnostic::new(format!("there is no built-in template `{typed}`"))
            .maybe_help(did_you_mean(typed, built_in_names()))
            .help("`plainsite eject` lists them")
    })?;
    let shown = format!("{SOURCE_DIR}/templates/{name}");
    if root.join(&shown).symlink_metadata().is_ok() {
        return Err(Diagnostic::new(format!("{shown} exists already"))
            .help("edit it, or move it away to get a new copy")
            .into());
    }
    create_new(&root.join(&shown), text.as_bytes())?;
    Ok(vec![shown])
}
