//! Files under `_src` as values, and images derived from them.

use globset::{GlobBuilder, GlobSet};
use serde::{Deserialize, Serialize};

use super::list::to_name;
use super::tree::is_hidden;
use super::{DATA_DIR, Map, OutputPath, PostId, Site, Value, data_file};
use crate::diagnostic::{Diagnostic, Origin, Result, did_you_mean};
use crate::digest::{Digest, Name};
use crate::ledger::{self, Product, Topic};
use crate::limits;
use crate::source::{SourcePath, extension, file_name, stem};

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Fit {
    /// As large as fits in the box, and never larger than it was.
    Contain,
    /// Fills the box, cropped about the centre.
    Cover,
    /// Fills the box, whatever its proportions.
    Fill,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum ImageFormat {
    Jpeg,
    Png,
    Webp,
    Gif,
}

impl ImageFormat {
    const NAMES: [(&str, Self); 5] =
        [("jpg", Self::Jpeg), ("jpeg", Self::Jpeg), ("png", Self::Png), ("webp", Self::Webp), ("gif", Self::Gif)];

    pub fn named(name: &str) -> Option<Self> {
        Self::NAMES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, format)| *format)
    }

    fn extension(self) -> &'static str {
        Self::NAMES.iter().find(|(_, format)| *format == self).map_or("", |(name, _)| name)
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Resize {
    pub width: Option<u32>,
    pub height: Option<u32>,
    pub fit: Fit,
    pub format: ImageFormat,
    pub quality: u8,
    pub grayscale: bool,
}

#[derive(Clone)]
pub struct FileRef {
    pub path: SourcePath,
    /// Applied in order; empty for the file as it is.
    pub resizes: Vec<Resize>,
    name: Name,
}

impl FileRef {
    pub fn new(path: SourcePath) -> Self {
        Self::with(path, Vec::new())
    }

    fn with(path: SourcePath, resizes: Vec<Resize>) -> Self {
        Self { name: to_name(&(&path, &resizes)), path, resizes }
    }

    /// All that it takes to make the file again.
    pub fn name(&self) -> &Name {
        &self.name
    }

    pub fn named(name: &str) -> Option<Self> {
        serde_json::from_str(name).ok().map(|(path, resizes)| Self::with(path, resizes))
    }

    /// The source's name, with another extension if it is converted.
    pub fn file_name(&self) -> String {
        match self.resizes.last().filter(|resize| ImageFormat::named(&extension(&self.path)) != Some(resize.format)) {
            Some(resize) => format!("{}.{}", stem(&self.path), resize.format.extension()),
            None => file_name(&self.path).to_owned(),
        }
    }

    pub fn resize(&self, options: &Map) -> Result<Self> {
        const KEYS: [&str; 6] = ["width", "height", "fit", "format", "quality", "grayscale"];
        let own_format = ImageFormat::named(&extension(&self.file_name())).ok_or_else(|| {
            Diagnostic::new(format!("{} cannot be resized", self.path.shown()))
                .help("images are JPEG, PNG, WebP or GIF files")
        })?;
        let mut resize =
            Resize { width: None, height: None, fit: Fit::Contain, format: own_format, quality: 80, grayscale: false };
        for (key, value) in options.iter().filter(|(_, value)| !value.is_none()) {
            let wrong = |expected: &str| Diagnostic::new(format!("`{key}` must be {expected}"));
            let number = |most: i64| match value {
                Value::Int(number) if (1..=most).contains(number) => Ok(*number as u32),
                _ => Err(wrong(&format!("a whole number from 1 to {most}"))),
            };
            match (&**key, value.as_str()) {
                ("width", _) => resize.width = Some(number(16_000)?),
                ("height", _) => resize.height = Some(number(16_000)?),
                ("quality", _) => resize.quality = number(100)? as u8,
                ("grayscale", _) => resize.grayscale = value.to_flag().ok_or_else(|| wrong("true or false"))?,
                ("format", name) => {
                    resize.format = name.and_then(ImageFormat::named).ok_or_else(|| wrong("jpeg, png, webp or gif"))?
                }
                ("fit", Some("contain")) => resize.fit = Fit::Contain,
                ("fit", Some("cover")) => resize.fit = Fit::Cover,
                ("fit", Some("fill")) => resize.fit = Fit::Fill,
                ("fit", _) => return Err(wrong("contain, cover or fill")),
                _ => {
                    let fault = Diagnostic::new(format!("unknown image option `{key}`"));
                    return Err(fault
                        .maybe_help(did_you_mean(key, KEYS))
                        .help(format!("the options are {}", KEYS.join(", "))));
                }
            }
        }
        Ok(Self::with(self.path.clone(), self.resizes.iter().cloned().chain([resize]).collect()))
    }
}

/// Where a file in `assets/` goes: Sass becomes CSS, and a Sass partial goes nowhere.
pub fn asset_output(path: &str) -> Option<String> {
    if !matches!(&*extension(path), "scss" | "sass") {
        return Some(path.to_owned());
    }
    (!file_name(path).starts_with('_')).then(|| format!("{}css", &path[..path.len() - 4]))
}

/// `*` stays within one folder, and `**` does not.
pub fn glob_matcher(pattern: &str) -> Result<GlobSet> {
    let fault = |why: String| Diagnostic::new(why).help("write a pattern like \"**/*.html\"");
    if pattern.len() > limits::PATTERN_BYTES {
        return Err(fault(format!("this pattern passes the limit of {} bytes", limits::PATTERN_BYTES)));
    }
    let glob = GlobBuilder::new(pattern).literal_separator(true).backslash_escape(true).build();
    // A set reports what a lone glob's matcher would panic over.
    glob.and_then(|glob| GlobSet::new([glob]))
        .map_err(|error| fault(format!("`{pattern}` is not a pattern: {}", error.kind())))
}

impl Site {
    /// The other files in a post's folder.
    pub fn post_files(&self, id: PostId) -> impl Iterator<Item = FileRef> {
        let post = self.post(id);
        let inside = post.folder.as_ref().map_or(&[][..], |folder| self.source.under(&format!("{folder}/")));
        inside
            .iter()
            .filter(|file| file.path != post.path && !is_hidden(&file.path))
            .map(|file| FileRef::new(file.path.clone()))
    }

    /// In `data/`, posts' sources, skipped names and the files of drafts are never published.
    pub(super) fn may_publish(&self, path: &str) -> bool {
        let is_private = || {
            let of_draft = matches!(self.tree.folder_around(path), Some((_, None)));
            of_draft || is_hidden(path) || self.config.content_type(&extension(path)).is_some()
        };
        !(path.starts_with(DATA_DIR) && is_private())
    }

    /// Where a file goes that no route places.
    pub fn default_output(&self, file: &FileRef) -> Result<OutputPath> {
        if !file.resizes.is_empty() {
            let hash = self.source.digest(self.source.require(&file.path)?)?.with(to_name(&file.resizes).digest());
            return OutputPath::parse(&format!(
                "derived/{}.{}.{}",
                stem(&file.path),
                hash.short(),
                extension(&file.file_name())
            ));
        }
        OutputPath::parse(&match self.tree.folder_around(&file.path) {
            Some((folder, Some(post))) => format!("{}{}", self.post(post).data_id, &file.path[folder.len()..]),
            _ => file.path.strip_prefix(DATA_DIR).unwrap_or(&file.path).to_owned(),
        })
    }

    /// Reading a file's URL is what publishes it, unless a route has.
    pub(super) fn file_url(&self, file: &FileRef) -> Result<Option<String>> {
        self.source.require(&file.path)?;
        let path = match self.with_atlas(|atlas| atlas.file(file).cloned()) {
            Some(path) => path,
            None if self.may_publish(&file.path) => self.default_output(file)?,
            None => return Ok(None),
        };
        ledger::emit(Product { path: path.name().clone(), recipe: file.name().clone() });
        Ok(Some(self.config.url.of(&path)))
    }

    pub(super) fn glob(&self, pattern: &str) -> Result<(Value, Digest)> {
        self.globs.get_or_try(Digest::of(pattern), || {
            let inside = SourcePath::resolve("", pattern)?;
            let matcher = glob_matcher(&inside)?;
            let fixed_start = &inside[..inside.find(['*', '?', '[', '{', '\\']).unwrap_or(inside.len())];
            let of_draft = |path: &str| matches!(self.tree.folder_around(path), Some((_, None)));
            let matches = self
                .source
                .under(fixed_start)
                .iter()
                .filter(|file| matcher.is_match(&*file.path) && !of_draft(&file.path));
            let files: Value = matches.map(|file| FileRef::new(file.path.clone())).collect();
            Ok((files.clone(), self.digest(&files)))
        })
    }

    pub(super) fn files(&self, pattern: &str) -> Result<Value> {
        let (files, answer) = self.glob(pattern)?;
        ledger::record(Topic::Glob, &Name::new(pattern), "", answer);
        Ok(files)
    }

    /// Records the file's content, or that there is no such file, as a read.
    pub fn depend_on(&self, path: &str) -> Result<bool> {
        let answer = self.source.text_digest(path)?;
        ledger::record(Topic::Text, &Name::new(path), "", answer);
        Ok(answer != Digest::ABSENT)
    }

    /// The text of a file under `_src`, as a recorded read.
    pub fn read_text(&self, path: &str) -> Result<String> {
        self.depend_on(path)?;
        self.source.text(self.source.require(path)?)
    }

    pub(super) fn load_data(&self, typed: &str) -> Result<Value> {
        let path = SourcePath::resolve("", typed)?;
        self.depend_on(&path)?;
        self.loaded.get_or_try(path.digest(), || {
            let text = self.source.text_up_to(self.source.require(&path)?, limits::DATA_BYTES)?;
            data_file::parse(Origin { file: &path.shown(), text: &text })
        })
    }
}
