//! A path that a build may write.

use std::borrow::Cow;
use std::fmt;
use std::ops::Deref;

use serde::{Deserialize, Serialize};

use super::url::{decode_url, is_external};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::{Digest, Name};
use crate::source::{SOURCE_DIR, extension, file_name, folders_above, nfc, parent};

/// Relative to the destination, in NFC, and sure to stay inside it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct OutputPath(Name);

/// A digest that is the same for names that differ only in letter case, which some file systems take for one.
pub fn folded(path: &str) -> Digest {
    Digest::of(path.to_lowercase())
}

/// Characters that Windows refuses in a name, beyond those that no output may have.
const NOT_ON_WINDOWS: [char; 7] = ['<', '>', ':', '"', '|', '?', '*'];

/// Windows takes these for devices, in any letter case and with any extension.
fn is_device(name: &str) -> bool {
    let stem = name.split_once('.').map_or(name, |(stem, _)| stem).trim_end_matches(' ');
    let Some((start, rest)) = stem.split_at_checked(3) else { return false };
    let starts_as = |device: &str| start.eq_ignore_ascii_case(device);
    match rest {
        "" => ["con", "prn", "aux", "nul"].into_iter().any(starts_as),
        "0" => starts_as("lpt"),
        "1" | "2" | "3" | "4" | "5" | "6" | "7" | "8" | "9" | "¹" | "²" | "³" => {
            starts_as("com") || starts_as("lpt")
        }
        _ => starts_as("con") && (rest.eq_ignore_ascii_case("in$") || rest.eq_ignore_ascii_case("out$")),
    }
}

/// Why Windows cannot give a file or folder this name.
fn windows_objection(name: &str) -> Option<String> {
    if let Some(refused) = name.chars().find(|c| NOT_ON_WINDOWS.contains(c)) {
        Some(format!("holds `{refused}`"))
    } else if name.ends_with('.') {
        Some("ends in a dot".into())
    } else if name.ends_with(' ') {
        Some("ends in a space".into())
    } else {
        is_device(name).then(|| "is that of a device".into())
    }
}

impl OutputPath {
    /// Checks a path as a user typed it. A leading slash is optional; a trailing one adds `index.html`.
    pub fn parse(typed: &str) -> Result<Self> {
        let fault = |why: &str| {
            Diagnostic::new(format!("the output path `{}` {why}", typed.escape_debug()))
                .help("choose a plain path inside the site, like blog/hello.html")
        };
        let mut path = String::with_capacity(typed.len());
        for part in typed.split('/').filter(|part| !matches!(*part, "" | ".")) {
            // Windows ignores dots and spaces at the end of a name, and two file systems ignore case.
            let name = part.trim_end_matches(['.', ' ']);
            let is_ours = || name.get(..10).is_some_and(|start| start.eq_ignore_ascii_case(".plainsite"));
            if name.is_empty() {
                return Err(fault("leaves the destination"));
            } else if name.eq_ignore_ascii_case(".git")
                || is_ours()
                || (path.is_empty() && name.eq_ignore_ascii_case(SOURCE_DIR))
            {
                return Err(fault(&format!("enters `{name}`, which no build may write")));
            } else if part
                .contains(|c: char| c.is_control() || c == '\\' || (cfg!(windows) && NOT_ON_WINDOWS.contains(&c)))
            {
                return Err(fault("holds a character that a file name cannot"));
            } else if part.len() > 255 || typed.len() > 2000 {
                return Err(fault("is too long for a file name"));
            }
            path.extend([part, "/"]);
        }
        if path.is_empty() || typed.ends_with('/') {
            path.push_str("index.html");
        } else {
            path.pop();
        }
        Ok(Self(Name::new(&nfc(&path))))
    }

    /// From a `permalink` or an alias: `/about` gives `about.html`.
    pub fn from_link(link: &str) -> Result<Self> {
        if is_external(link) {
            return Err(Diagnostic::new(format!("`{link}` is not a path in this site"))
                .help("leave out the site's `url`, like /about/"));
        }
        let path = decode_url(link.trim());
        let complete =
            path.ends_with('/') || matches!(&*extension(&path), "html" | "htm" | "xhtml" | "xml" | "json" | "txt");
        let checked = Self::parse(&path)?;
        if complete { Ok(checked) } else { Self::parse(&format!("{checked}.html")) }
    }

    /// The files that GitHub Pages tries, in order, for a decoded path without its leading slash.
    pub fn candidates(path: &str) -> impl Iterator<Item = Cow<'_, str>> {
        let is_folder = path.is_empty() || path.ends_with('/');
        let endings: &[&str] = if is_folder { &["index.html"] } else { &["", ".html", "/index.html"] };
        endings.iter().map(move |ending| if ending.is_empty() { path.into() } else { [path, ending].concat().into() })
    }

    /// Names the outermost part that Windows cannot hold, so all files in such a folder give the same warning.
    pub fn windows_warning(&self) -> Option<Diagnostic> {
        let mut start = 0;
        for name in self.split('/') {
            let end = start + name.len();
            if let Some(why) = windows_objection(name) {
                let kind = if end == self.len() { "output" } else { "output folder" };
                let message = format!("the {kind} `{}` cannot exist on Windows, since its name {why}", &self[..end]);
                return Some(Diagnostic::new(message).help(
                    "rename the file, slug, tag or route that it comes from, or git cannot check the site out there",
                ));
            }
            start = end + 1;
        }
        None
    }

    /// Whether it ends in `.html` or `.htm`, in any letter case.
    pub fn is_html(&self) -> bool {
        matches!(&*extension(self), "html" | "htm")
    }

    /// `a/b` for the page `a/b.html` or `a/b/index.html`.
    pub fn as_folder(&self) -> &str {
        if file_name(self) == "index.html" {
            parent(self)
        } else {
            self.rsplit_once('.').map_or(self, |(start, _)| start)
        }
    }

    /// The hash of the path, which was worked out when it was made.
    pub fn digest(&self) -> Digest {
        self.0.digest()
    }

    /// A digest that is the same for paths that differ only in letter case.
    pub fn folded(&self) -> Digest {
        folded(self)
    }

    /// The folders that hold it, from the innermost.
    pub fn folders(&self) -> impl Iterator<Item = &str> {
        folders_above(self).rev()
    }
}

impl Deref for OutputPath {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for OutputPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_is_tidied() {
        for (typed, path) in [("", "index.html"), ("/a//./b/", "a/b/index.html"), ("a\u{308}.html", "ä.html")] {
            assert_eq!(&*OutputPath::parse(typed).unwrap(), path);
        }
    }

    #[test]
    fn no_path_leaves_the_destination_or_enters_what_is_not_output() {
        for typed in ["../a", "a/.. /b", "a/.GIT./config", "_SRC/a", ".plainsite-x", "a\\b", "a\nb", &"a".repeat(256)] {
            assert!(OutputPath::parse(typed).is_err(), "{typed}");
        }
    }

    #[test]
    fn a_link_gets_the_file_that_serves_it() {
        for (link, path) in
            [("/about", "about.html"), ("/v1.2", "v1.2.html"), ("a%20b/", "a b/index.html"), ("a.xml", "a.xml")]
        {
            assert_eq!(&*OutputPath::from_link(link).unwrap(), path);
        }
        assert_eq!(Vec::from_iter(OutputPath::candidates("a")), ["a", "a.html", "a/index.html"]);
    }

    #[test]
    fn windows_is_warned_of_only_for_its_own_names() {
        let warns = |path| OutputPath::parse(path).unwrap().windows_warning().is_some();
        assert_eq!(
            ["Con.html", "a/com1/b", "a./b", "console.html", "com10"].map(warns),
            [true, true, true, false, false]
        );
    }
}
