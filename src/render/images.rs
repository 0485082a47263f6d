//! The tag for an image in Markdown: its size, lazy loading, and copies in several widths.

use std::sync::Arc;

use crate::content::{FileRef, ImageSettings};
use crate::diagnostic::Result;
use crate::formats::escape;
use crate::limits;
use crate::markup::Image;
use crate::media::{Fit, ImageFormat, LARGEST_SIDE, Resize};
use crate::query::{self, Answer, ImageFacts, Object, Question, Reader};
use crate::source::extension;

pub fn settings(reader: &Reader) -> Result<Option<Arc<ImageSettings>>> {
    Ok(if let Answer::ImageSettings(settings) = reader.ask(Question::ImageSettings)? { Some(settings) } else { None })
}

/// An image that a link leads to.
pub struct Local {
    pub file: Arc<FileRef>,
    /// For an asset, which has its URL already.
    pub url: Option<String>,
}

impl Local {
    fn url(&self, reader: &Reader) -> Result<String> {
        self.url.clone().map_or_else(|| url_of_file(reader, self.file.clone()), Ok)
    }
}

fn url_of_file(reader: &Reader, file: Arc<FileRef>) -> Result<String> {
    Ok(query::url(reader, &Object::File(file).into())?.unwrap_or_default())
}

/// `suffix` is the query and fragment that were typed.
pub fn tag(reader: &Reader, local: &Local, suffix: &str, typed: &Image) -> Result<String> {
    let mut image = Image { source: String::new(), alt: typed.alt.clone(), title: typed.title.clone(), ..*typed };
    let Some(settings) = settings(reader)? else {
        return Ok(Image { source: local.url(reader)? + suffix, ..image }.tag(""));
    };
    let mut more = String::new();
    if let Some(facts) = query::image_facts(reader, &local.file)? {
        let shown_width = *image.width.get_or_insert(facts.width);
        image.height.get_or_insert(scaled_height(facts, shown_width));
        let copies = copies(reader, &local.file, facts, &settings)?;
        if let Some((largest, _)) = copies.last() {
            let set: Vec<_> = copies.iter().map(|(url, width)| format!("{url} {width}w")).collect();
            let usual_sizes = || format!("(max-width: {shown_width}px) 100vw, {shown_width}px");
            let sizes = settings.sizes.clone().filter(|_| typed.width.is_none()).unwrap_or_else(usual_sizes);
            more = format!(" srcset=\"{}\" sizes=\"{}\"", set.join(", "), escape(&sizes));
            if !settings.publishes_originals {
                image.source.clone_from(largest);
            }
        }
    }
    if image.source.is_empty() {
        image.source = local.url(reader)?;
    }
    image.source += suffix;
    Ok(image.tag(&(more + " loading=\"lazy\"")))
}

fn scaled_height(facts: ImageFacts, width: u32) -> u32 {
    ((f64::from(facts.height) * f64::from(width) / f64::from(facts.width.max(1))).round() as u32).max(1)
}

/// The URL and the width of each, rising. An image that is narrower than the widest gets a copy of its own width.
fn copies(reader: &Reader, file: &FileRef, facts: ImageFacts, settings: &ImageSettings) -> Result<Vec<(String, u32)>> {
    let is_too_large = u64::from(facts.width) * u64::from(facts.height) > limits::IMAGE_PIXELS;
    let Some(own_format) = ImageFormat::named(&extension(&file.path)).filter(|_| !facts.is_animated && !is_too_large)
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
    let copy = |width: u32| {
        let resize = Resize {
            width: Some(width),
            height: None,
            fit: Fit::Contain,
            format,
            quality: settings.quality,
            grayscale: false,
        };
        Ok((url_of_file(reader, FileRef { path: file.path.clone(), resizes: vec![resize] }.into())?, width))
    };
    widths.into_iter().map(copy).collect()
}
