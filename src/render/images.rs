//! The tag for an image in Markdown: its size, lazy loading, and copies in several widths.

use std::sync::Arc;

use crate::content::{FileRef, ImageSettings, asset_folders};
use crate::diagnostic::Result;
use crate::formats::escape;
use crate::limits;
use crate::markup::{Image, is_heic};
use crate::media::{Fit, ImageFormat, LARGEST_SIDE, Resize, USUAL_QUALITY};
use crate::query::{self, ImageFacts, LinkOrigin, Object, Reader, Value, question};
use crate::source::{SourcePath, extension, join, parent};

pub const LAZY: &str = " loading=\"lazy\"";

pub fn settings(reader: &Reader) -> Result<Option<Arc<ImageSettings>>> {
    reader.ask(question::ImageSettings)
}

/// An image that a link leads to.
pub struct SiteImage {
    pub file: Arc<FileRef>,
    /// For an asset, which has its URL already.
    pub url: Option<String>,
}

impl SiteImage {
    /// That of the file itself, unless browsers need it as a JPEG. That is at most so wide.
    fn url(&self, reader: &Reader, widest: Option<u32>) -> Result<String> {
        if is_heic(&extension(&self.file.file_name())) {
            return url_of_copy(reader, &self.file, widest, ImageFormat::Jpeg, USUAL_QUALITY);
        }
        self.url.clone().map_or_else(|| url_of_file(reader, self.file.clone()), Ok)
    }
}

fn url_of_file(reader: &Reader, file: Arc<FileRef>) -> Result<String> {
    Ok(query::url(reader, &Object::File(file).into())?.unwrap_or_default())
}

fn url_of_copy(
    reader: &Reader,
    file: &FileRef,
    width: Option<u32>,
    format: ImageFormat,
    quality: u8,
) -> Result<String> {
    let resize = Resize { width, height: None, fit: Fit::Contain, format, quality, grayscale: false };
    let resizes = file.resizes.iter().cloned().chain([resize]).collect();
    url_of_file(reader, FileRef { path: file.path.clone(), resizes }.into())
}

/// The asset that is published at this path.
fn asset(reader: &Reader, path: &str) -> Result<Option<SiteImage>> {
    let Some(output) = query::output(reader, path)? else { return Ok(None) };
    for folder in asset_folders(query::config_text(reader, "theme")?.as_deref()) {
        let source = SourcePath::resolve(&folder, path)?;
        if reader.ask(question::Exists(source.clone()))? {
            return Ok(Some(SiteImage {
                file: FileRef::new(source).into(),
                url: Some(query::url_of(reader, &output)?),
            }));
        }
    }
    Ok(None)
}

/// The image that a path in a post leads to, and all that the path could mean.
pub fn find(reader: &Reader, origin: LinkOrigin, path: &str) -> Result<(Option<SiteImage>, Vec<Value>)> {
    let beside = origin.post.and_then(|(_, file)| join(parent(file), path));
    let in_assets = path.strip_prefix('/').or_else(|| beside.as_deref()?.strip_prefix("assets/"));
    if let Some(asset) = in_assets.map(|path| asset(reader, path)).transpose()?.flatten() {
        return Ok((Some(asset), Vec::new()));
    }
    let found = origin.sources(reader, path)?;
    Ok((found.first().and_then(Value::as_file).map(|file| SiteImage { file: file.clone(), url: None }), found))
}

/// The image with its URL and size, and further attributes for its tag.
pub fn picture(reader: &Reader, local: &SiteImage, typed: &Image, sizes: Option<&str>) -> Result<(Image, String)> {
    let mut image = Image { source: String::new(), alt: typed.alt.clone(), title: typed.title.clone(), ..*typed };
    let Some(settings) = settings(reader)? else {
        return Ok((Image { source: local.url(reader, None)?, ..image }, String::new()));
    };
    let mut more = String::new();
    if let Some(facts) = query::image_facts(reader, &local.file)?.filter(|facts| !facts.fills_its_place) {
        let shown_width = *image.width.get_or_insert(facts.width);
        image.height.get_or_insert(scaled_height(facts, shown_width));
        let copies = copies(reader, &local.file, facts, &settings)?;
        if let Some((largest, _)) = copies.last() {
            let set: Vec<_> = copies.iter().map(|(url, width)| format!("{url} {width}w")).collect();
            let usual_sizes = || format!("(max-width: {shown_width}px) 100vw, {shown_width}px");
            let of_site = settings.sizes.as_deref().filter(|_| typed.width.is_none());
            let sizes = sizes.or(of_site).map_or_else(usual_sizes, str::to_owned);
            more = format!(" srcset=\"{}\" sizes=\"{}\"", set.join(", "), escape(&sizes));
            if !settings.publishes_originals {
                image.source.clone_from(largest);
            }
        }
    }
    if image.source.is_empty() {
        image.source = local.url(reader, settings.widths.last().copied())?;
    }
    Ok((image, more + LAZY))
}

fn scaled_height(facts: ImageFacts, width: u32) -> u32 {
    ((f64::from(facts.height) * f64::from(width) / f64::from(facts.width.max(1))).round() as u32).max(1)
}

/// The URL and the width of each, rising. An image that is narrower than the widest gets a copy of its own width.
fn copies(reader: &Reader, file: &FileRef, facts: ImageFacts, settings: &ImageSettings) -> Result<Vec<(String, u32)>> {
    let is_too_large = u64::from(facts.width) * u64::from(facts.height) > limits::IMAGE_PIXELS;
    let Some(own_format) =
        ImageFormat::for_copies_of(&extension(&file.file_name())).filter(|_| !facts.is_animated && !is_too_large)
    else {
        return Ok(Vec::new());
    };
    let format = settings.format.unwrap_or(own_format.lossy());
    let mut widths: Vec<_> = settings.widths.iter().map(|&width| width.min(facts.width)).collect();
    widths.dedup();
    // Without its widest copy a very tall image would be shown blurred.
    if widths.last().is_some_and(|&widest| scaled_height(facts, widest) > LARGEST_SIDE) {
        return Ok(Vec::new());
    }
    let copy = |width: u32| Ok((url_of_copy(reader, file, Some(width), format, settings.quality)?, width));
    widths.into_iter().map(copy).collect()
}
