//! Links to the files of the repository that are no part of the site.

use super::settings::config_text;
use crate::content::encode_path;
use crate::diagnostic::Result;
use crate::digest::Name;
use crate::query::question;
use crate::query::reader::Reader;

/// Where a host shows a file, or with `is_raw` serves it. `repo_url` may end in a branch, as its page there does.
fn address(repo_url: &str, version: Option<&str>, path: &str, is_raw: bool) -> String {
    let typed = repo_url.trim_end_matches('/');
    let branch = ["/-/tree/", "/tree/", "/src/branch/"].into_iter().find_map(|mark| typed.split_once(mark));
    let (home, branch) = branch.unwrap_or((typed.trim_end_matches(".git"), "HEAD"));
    let host = home.split('/').nth(2).unwrap_or("");
    let is_on = |names: &[&str]| names.iter().any(|name| host.contains(name));
    let view = match is_raw {
        true => "raw",
        false if is_on(&["codeberg", "gitea", "forgejo", "bitbucket"]) => "src",
        false => "blob",
    };
    let scope = if is_on(&["gitlab"]) { "/-" } else { "" };
    format!("{home}{scope}/{view}/{}/{}", encode_path(version.unwrap_or(branch)), encode_path(path))
}

/// With `repo_url`, the address of what a path leads to from a folder of sources, if that is outside the site.
pub fn repository_url(reader: &Reader, folder: &str, path: &str, is_raw: bool) -> Result<Option<String>> {
    let Some(repo_url) = config_text(reader, "repo_url")? else { return Ok(None) };
    let Some(path) = reader.ask(question::InRepository((Name::new(folder), Name::new(path)).into()))? else {
        return Ok(None);
    };
    let version = reader.ask(question::OldVersion)?;
    Ok(Some(address(&repo_url, version.as_ref().map(|it| &*it.revision), &path, is_raw)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_host_has_its_own_form() {
        for (repo_url, expected) in [
            ("https://github.com/a/b.git", "https://github.com/a/b/blob/HEAD/c%20d"),
            ("https://github.com/a/b/tree/dev/", "https://github.com/a/b/blob/dev/c%20d"),
            ("https://gitlab.com/a/b/-/tree/dev", "https://gitlab.com/a/b/-/blob/dev/c%20d"),
            ("https://codeberg.org/a/b", "https://codeberg.org/a/b/src/HEAD/c%20d"),
        ] {
            assert_eq!(address(repo_url, None, "c d", false), expected);
        }
        assert_eq!(address("https://github.com/a/b", Some("v1"), "c", true), "https://github.com/a/b/raw/v1/c");
    }
}
