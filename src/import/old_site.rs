//! The files of a folder that is being imported. Nothing outside it is read.

use std::fs;
use std::path::{Path, PathBuf};

use encoding_rs::Encoding;
use jiff::Timestamp;

use super::body::without_holes;
use super::extra_file::{ExtraFile, FileContent};
use super::findings::{Concern, Findings};
use super::lenient::{self, Syntax};
use super::names::within;
use super::new_site::NewSite;
use super::original::{Original, Spot};
use crate::diagnostic::{Diagnostic, Result};
use crate::formats::{Data, decode};
use crate::limits;
use crate::source::{SOURCE_DIR, extension, is_litter, join, nfc};

/// One file of the old site, not yet read.
pub struct OldFile {
    /// From the top of the old site, or from the folder that was listed.
    pub path: String,
    /// The path as the user would type it.
    pub shown: String,
    disk: PathBuf,
}

/// The folder that is being imported.
pub struct OldSite {
    typed: PathBuf,
    top: PathBuf,
    /// The new site, which may be a folder of the old one.
    new_root: PathBuf,
    pub now: Timestamp,
}

impl OldSite {
    /// Checks that the folder can be imported into `new_site`.
    pub fn open(folder: &Path, new_site: &NewSite) -> Result<Self> {
        let top = dunce::canonicalize(folder).map_err(|error| Diagnostic::io("read", folder, error))?;
        if !top.is_dir() {
            return Err(Diagnostic::new(format!("{} is not a folder", folder.display()))
                .help("name the folder of the old site"));
        }
        if top == new_site.root || top.starts_with(new_site.root.join(SOURCE_DIR)) {
            return Err(Diagnostic::new("a site cannot be imported into itself")
                .help("make a new site with `plainsite init ../new`, and run the import there"));
        }
        Ok(Self { typed: folder.to_owned(), top, new_root: new_site.root.clone(), now: new_site.now })
    }

    /// The name of the site's folder.
    pub fn name(&self) -> String {
        self.top.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// A path as the user would type it.
    pub fn shown(&self, path: &str) -> String {
        self.typed.join(path).display().to_string()
    }

    /// The file at `path`, unless a link leads from there out of the site.
    pub fn file(&self, path: &str) -> Option<OldFile> {
        let disk = dunce::canonicalize(self.top.join(path)).ok()?;
        if !disk.starts_with(&self.top) || !disk.is_file() {
            return None;
        }
        Some(OldFile { path: path.to_owned(), shown: self.shown(path), disk })
    }

    /// The first of these files that the site has.
    pub fn first_file(&self, paths: &[&str]) -> Option<OldFile> {
        paths.iter().find_map(|path| self.file(path))
    }

    /// The files in and below a folder, in path order, each with its path from there.
    pub fn files_under(&self, folder: &str, findings: &mut Findings) -> Result<Vec<OldFile>> {
        let Some(inside) = join("", folder).filter(|inside| self.file(inside).is_none()) else {
            findings.add(Concern::LeftOut, Spot::file(&self.shown(folder)), "it is no folder within the old site");
            return Ok(Vec::new());
        };
        let inside = within(&inside, "");
        let is_on_the_way = |path: &str| path.starts_with(&inside) || inside.starts_with(&format!("{path}/"));
        let files = self.files(&is_on_the_way, findings)?.into_iter();
        Ok(files
            .filter_map(|file| Some(OldFile { path: file.path.strip_prefix(&inside)?.to_owned(), ..file }))
            .collect())
    }

    /// Copies of the files in and below a folder, with `start` before their paths.
    pub fn copies(&self, folder: &str, start: &str, findings: &mut Findings) -> Result<Vec<ExtraFile>> {
        Ok(self
            .files_under(folder, findings)?
            .iter()
            .map(|file| file.copy_to(format!("{start}{}", file.path)))
            .collect())
    }

    /// The site's files for which `wanted` holds, in path order. It is asked of folders too.
    pub fn files(&self, wanted: &dyn Fn(&str) -> bool, findings: &mut Findings) -> Result<Vec<OldFile>> {
        let mut files = Vec::new();
        let mut links_followed = 0;
        // Each folder comes with the chain of real folders that led to it, which shows a loop.
        let mut pending = vec![(String::new(), self.top.clone(), Vec::new())];
        while let Some((prefix, folder, mut above)) = pending.pop() {
            let unreadable = |error| Diagnostic::io("read", &folder, error);
            above.push(folder.clone());
            for entry in fs::read_dir(&folder).map_err(unreadable)? {
                let entry = entry.map_err(unreadable)?;
                let name = entry.file_name().to_string_lossy().into_owned();
                let path = format!("{prefix}{}", nfc(&name));
                if is_litter(&name) || !wanted(&path) {
                    continue;
                }
                let shown = self.shown(&path);
                let mut skip = |why: &str| findings.add(Concern::LeftOut, Spot::file(&shown), why);
                match dunce::canonicalize(entry.path()) {
                    Err(_) => skip("it is a link that leads nowhere"),
                    Ok(disk) if !disk.starts_with(&self.top) => skip("it is a link that leads out of the old site"),
                    Ok(disk) if disk.starts_with(&self.new_root) && self.new_root.starts_with(&self.top) => {}
                    Ok(disk) if disk.is_file() => files.push(OldFile { path, shown, disk }),
                    Ok(disk) if !disk.is_dir() => skip("it is neither a file nor a folder"),
                    Ok(disk) if above.contains(&disk) => skip("it is a link to a folder that holds it"),
                    Ok(_) if above.len() + 2 >= limits::FOLDER_DEPTH => skip("it lies too many folders deep"),
                    Ok(disk) if disk != entry.path() && links_followed >= limits::FOLDER_LINKS => {
                        skip("there are too many links to folders")
                    }
                    Ok(disk) => {
                        if disk != entry.path() {
                            links_followed += 1;
                        }
                        pending.push((path + "/", disk, above.clone()));
                    }
                }
            }
        }
        files.sort_by(|a, b| a.path.cmp(&b.path));
        Ok(files)
    }
}

impl OldFile {
    /// When the file was last written.
    pub fn modified(&self) -> Option<Timestamp> {
        fs::metadata(&self.disk).ok()?.modified().ok()?.try_into().ok()
    }

    /// From the root of the file system, with slashes.
    pub fn whole_path(&self) -> String {
        self.disk.to_string_lossy().replace('\\', "/")
    }

    /// Reports that the old program did not read it.
    pub fn note_excluded(&self, why: &str, findings: &mut Findings) {
        findings.add(Concern::Excluded, Spot::file(&self.shown), why);
    }

    /// Reads a file of settings, and returns its text and its data.
    pub fn read_data(&self, yaml: Syntax, findings: &mut Findings) -> Result<(Original, Data)> {
        let original = self.read(None)?;
        let data = lenient::file(&original, yaml, findings)?;
        Ok((original, data))
    }

    /// A copy of a data file that means to `site.load` what it meant to the old program.
    pub fn data_to(&self, path: String, yaml: Syntax) -> ExtraFile {
        let is_old_yaml = yaml == Syntax::OldYaml && matches!(&*extension(&path), "yml" | "yaml");
        let text = is_old_yaml.then(|| fs::read_to_string(&self.disk).ok()).flatten();
        match text {
            Some(text) => self.rewritten_to(path, lenient::with_plain_switches(&text)),
            None => self.copy_to(path),
        }
    }

    /// The file as it is, for a path under `_src`.
    pub fn copy_to(&self, path: String) -> ExtraFile {
        ExtraFile { shown: self.shown.clone(), path, content: FileContent::Copy(self.disk.clone()) }
    }

    /// The file with other text, for a path under `_src`.
    pub fn rewritten_to(&self, path: String, text: String) -> ExtraFile {
        ExtraFile { shown: self.shown.clone(), path, content: FileContent::Text(text) }
    }

    fn first_line(&self) -> String {
        let mut start = [0; 64];
        let read = fs::File::open(&self.disk).and_then(|mut file| std::io::Read::read(&mut file, &mut start));
        let start = String::from_utf8_lossy(&start[..read.unwrap_or(0)]);
        start.trim_start_matches('\u{feff}').split(['\n', '\r']).next().unwrap_or("").trim_end().to_owned()
    }

    /// Whether its first line is `---`.
    pub fn has_header(&self) -> bool {
        self.first_line() == "---"
    }

    /// Whether its first line starts with a tag.
    pub fn starts_with_markup(&self) -> bool {
        self.first_line().trim_start().starts_with('<')
    }

    /// Reads the file as text. `encoding` is the one that the old site's config names, if any.
    pub fn read(&self, encoding: Option<&'static Encoding>) -> Result<Original> {
        let unreadable = |error| Diagnostic::io("read", Path::new(&self.shown), error);
        if fs::metadata(&self.disk).map_err(unreadable)?.len() > limits::TEXT_BYTES as u64 {
            let message = format!("this file is larger than the limit of {} MiB", limits::TEXT_BYTES / limits::MIB);
            return Err(Diagnostic::new(message).in_file(&self.shown).help("split it, or move it out of the old site"));
        }
        read_text(&fs::read(&self.disk).map_err(unreadable)?, &self.shown, encoding)
    }
}

/// Decodes a file of the old site. `encoding` is the one that its config names, if any.
pub fn read_text(bytes: &[u8], shown: &str, encoding: Option<&'static Encoding>) -> Result<Original> {
    let text = decode(bytes, encoding, || shown.to_owned())?;
    Ok(Original { file: shown.into(), text: without_holes(&text).into(), start: 0 })
}
