//! `{% include %}`: which file it names, and what stands in for one that cannot be run.

use super::scope::{Stuck, printed};
use super::state::Liquid;
use crate::formats::{Data, DataMap, escape};
use crate::import::keys::Keys;
use crate::import::names::without_extension;
use crate::import::original::Original;
use crate::import::shortcodes::{Call, Replacement, split_arguments};
use crate::source::{join, parent};

/// The file that an include names, and the values that it passes.
pub struct Include {
    name: String,
    pub given: DataMap,
}

impl Include {
    /// Splits the tag's text into the name, which may hold a `{{ … }}`, and what follows it.
    pub fn split(arguments: &str) -> (&str, &str) {
        let least = if arguments.contains("{{") { arguments.find("}}").unwrap_or(0) } else { 0 };
        arguments.split_at(arguments[least..].find(char::is_whitespace).map_or(arguments.len(), |gap| least + gap))
    }

    /// Computes the include's arguments.
    pub fn read(liquid: &Liquid, name: &str, arguments: &str) -> Result<Self, Stuck> {
        let mut given = DataMap::default();
        for word in split_arguments(arguments, char::is_whitespace) {
            let value = if word.is_quoted { word.value.into() } else { liquid.expression(&word.value).value()? };
            given.extend(word.key.map(|key| (key.into(), value)));
        }
        Ok(Self { name: name.trim_matches(['"', '\'']).to_owned(), given })
    }

    /// Reads the included file, if the site has it.
    pub fn file(&self, liquid: &mut Liquid, is_relative: bool) -> Option<Original> {
        let site = liquid.scope.site;
        let folder = match is_relative {
            true => parent(&liquid.scope.document.post.key).to_owned(),
            false => site.config.keys.text("includes_dir").unwrap_or_else(|| "_includes".into()),
        };
        let path = join(&format!("{}{folder}", site.config.source_dir), &self.name)?;
        site.files.file(&path)?.read(site.config.encoding).ok()
    }

    /// Writes a snippet's call for an include that is the theme's, or needs more than can be known here.
    pub fn stand_in(self, liquid: &mut Liquid, typed: &str, out: &mut String) -> Result<(), Stuck> {
        if !liquid.allows_jinja {
            return Err(Stuck::Unknown);
        }
        let name = without_extension(&self.name);
        let call = Call { name, named: self.given, typed: typed.to_owned(), offset: liquid.offset, ..Call::default() };
        match gallery(&call, &liquid.scope.document.post.header) {
            Some(html) => liquid.writer.put(out, Replacement::Block(html), &call),
            None => liquid.writer.put_theme_call(out, &call, None),
        }
        Ok(())
    }
}

/// That of the Minimal Mistakes theme, whose pictures are in the header.
fn gallery(call: &Call, header: &DataMap) -> Option<String> {
    let listed = header.items(&call.named.text("id").unwrap_or_else(|| "gallery".into()));
    let picture = |item: &Data| {
        let item = item.as_map()?;
        let [path, alt] = ["image_path", "alt"].map(|key| escape(&item.text(key).unwrap_or_default()));
        Some(format!(
            "<img src=\"{}{path}\" alt=\"{alt}\">\n",
            if path.contains("//") || path.starts_with('/') { "" } else { "/" }
        ))
    };
    let pictures: String = listed.iter().filter_map(picture).collect();
    let caption =
        call.named.at("caption").map(|caption| format!("<figcaption>{}</figcaption>\n", escape(&printed(caption))));
    (call.name == "gallery" && !pictures.is_empty())
        .then(|| format!("<figure>\n{pictures}{}</figure>", caption.unwrap_or_default()))
}
