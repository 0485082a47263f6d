//! `{% include %}`: which file it names, and what stands in for one that cannot be run.

use super::parse::{Tag, parse};
use super::scope::{JekyllSite, Stuck, printed};
use super::state::Liquid;
use crate::formats::{Data, DataMap, escape};
use crate::import::keys::Keys;
use crate::import::names::without_extension;
use crate::import::reading::re;
use crate::import::shortcodes::{Call, Replacement, split_arguments};
use crate::source::{join, parent};

const DEEPEST: usize = 10;

impl Liquid<'_, '_> {
    /// Runs the included file. One that is the theme's, or needs more than can be known here, becomes a snippet.
    pub(super) fn include(&mut self, tag: &Tag, out: &mut String) -> Result<(), Stuck> {
        if self.depth >= DEEPEST {
            return Err(Stuck::Unknown);
        }
        // The name may hold a `{{ … }}`.
        let (name, arguments) =
            tag.arguments.split_at(re!(r"^(?:\{\{.*?\}\}|\S)*").find(tag.arguments).map_or(0, |name| name.end()));
        let name = self.printed_words(name)?.trim_matches(['"', '\'']).to_owned();
        let mut named = DataMap::default();
        for word in split_arguments(arguments, char::is_whitespace) {
            let value = if word.is_quoted { word.value.into() } else { self.expression(&word.value).value()? };
            named.extend(word.key.map(|key| (key.into(), value)));
        }
        if let Some(text) = self.included_text(&name, tag.name == "include_relative") {
            let outer = self.scope.variables.insert("include".into(), Ok(named.clone().into()));
            self.depth += 1;
            let ran = self.attempt(out, |this, out| this.run_all(&parse(&text, 0), out));
            self.depth -= 1;
            self.scope.variables.insert("include".into(), outer.unwrap_or(Ok(Data::None)));
            if ran != Err(Stuck::Unknown) || self.depth > 0 {
                return ran.map(drop);
            }
        }
        if !self.allows_jinja {
            return Err(Stuck::Unknown);
        }
        let name = without_extension(&name);
        let call = Call { name, named, typed: tag.typed.to_owned(), offset: self.offset, ..Call::default() };
        match gallery(&call, &self.scope.document.post.header) {
            Some(html) => self.writer.put(out, Replacement::Block(html), &call),
            None => self.writer.put_theme_call(out, &call, None),
        }
        Ok(())
    }

    fn included_text(&self, name: &str, is_relative: bool) -> Option<std::sync::Arc<str>> {
        let JekyllSite { files, config, .. } = self.scope.site;
        let usual = config.keys.text_or("includes_dir", "_includes");
        let folder = if is_relative { parent(&self.scope.document.post.key) } else { &usual };
        let path = join(&format!("{}{folder}", config.source_dir), name)?;
        Some(files.file(&path)?.read(config.encoding).ok()?.text)
    }
}

/// That of the Minimal Mistakes theme, whose pictures are in the header.
fn gallery(call: &Call, header: &DataMap) -> Option<String> {
    let listed = header.items(&call.named.text_or("id", "gallery"));
    let picture = |item: &Data| {
        let item = item.as_map()?;
        let [path, alt] = ["image_path", "alt"].map(|key| escape(&item.text(key).unwrap_or_default()));
        let root = if path.contains("//") || path.starts_with('/') { "" } else { "/" };
        Some(format!("<img src=\"{root}{path}\" alt=\"{alt}\">\n"))
    };
    let pictures: String = listed.iter().filter_map(picture).collect();
    let caption =
        call.named.at("caption").map(|caption| format!("<figcaption>{}</figcaption>\n", escape(&printed(caption))));
    (call.name == "gallery" && !pictures.is_empty())
        .then(|| format!("<figure>\n{pictures}{}</figure>", caption.unwrap_or_default()))
}
