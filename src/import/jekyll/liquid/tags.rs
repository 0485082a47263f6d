//! The tags that Jekyll and its plugins add to Liquid.

use super::parse::{Tag, parse};
use super::run::{Liquid, is_link_start};
use super::scope::{Stuck, printed};
use crate::content::encode_path;
use crate::formats::{Data, DataMap, escape};
use crate::import::body::known_language;
use crate::import::findings::Concern;
use crate::import::keys::Keys;
use crate::import::names::without_extension;
use crate::import::shortcodes::{Call, Output, code_info, split_arguments};
use crate::source::{join, parent};

const MOST_INCLUDES_OPEN: usize = 10;
/// Liquid's own, which are in the wrong place or are not run here.
const OWN: [&str; 14] = [
    "if",
    "unless",
    "case",
    "for",
    "capture",
    "else",
    "elsif",
    "when",
    "raw",
    "comment",
    "highlight",
    "cycle",
    "tablerow",
    "liquid",
];

/// The words of a tag, with each `{{ … }}` in them printed.
fn printed_words(liquid: &mut Liquid, arguments: &str) -> Result<String, Stuck> {
    let mut words = String::new();
    liquid.includes_open += 1;
    let result = liquid.run_all(&parse(arguments, 0), arguments, &mut words);
    liquid.includes_open -= 1;
    result.map(|_| words)
}

pub fn single(liquid: &mut Liquid, tag: &Tag, typed: &str, out: &mut String) -> Result<(), Stuck> {
    match tag.name {
        "include" | "include_relative" | "include_cached" => include(liquid, tag, typed, out),
        "link" | "post_url" => link(liquid, tag, out),
        // They fill a page's head.
        "seo" | "feed_meta" => Ok(()),
        _ => plugin(liquid, tag, typed, None, out),
    }
}

pub fn pair(liquid: &mut Liquid, tag: &Tag, typed: &str, inner: &str, out: &mut String) -> Result<(), Stuck> {
    if tag.name != "highlight" {
        return plugin(liquid, tag, typed, Some(inner), out);
    } else if !liquid.allows_jinja || inner.contains("</highlight>") {
        return Err(Stuck::Unknown);
    }
    let words = split_arguments(tag.arguments, char::is_whitespace);
    let given = words.first().map_or("text", |word| &word.value);
    let language = known_language(given);
    if language != given {
        liquid.writer.findings.add(Concern::UnknownLanguage, liquid.writer.original.at(liquid.offset), given);
    }
    let marked = words.iter().find(|word| matches!(word.key.as_deref(), Some("mark_lines" | "hl_lines")));
    let info =
        code_info(language, tag.arguments.contains("linenos").then_some(1), marked.map_or("", |word| &word.value), "");
    // Without a line break it would be inline code, which Jekyll's never is.
    *out += &format!("<highlight {info}>{}{inner}</highlight>", if inner.contains('\n') { "" } else { "\n" });
    Ok(())
}

fn plugin(liquid: &mut Liquid, tag: &Tag, typed: &str, inner: Option<&str>, out: &mut String) -> Result<(), Stuck> {
    if OWN.contains(&tag.name) || tag.name.starts_with("end") || !liquid.allows_jinja {
        return Err(Stuck::Unknown);
    }
    let mut call =
        Call { name: tag.name.to_owned(), typed: typed.to_owned(), offset: liquid.offset, ..Call::default() };
    for word in split_arguments(&printed_words(liquid, tag.arguments)?, char::is_whitespace) {
        match word.key {
            Some(key) => _ = call.named.insert(key.into(), word.value.into()),
            None => call.positional.push(word.value),
        }
    }
    liquid.writer.put_themes(out, &call, inner);
    Ok(())
}

fn link(liquid: &mut Liquid, tag: &Tag, out: &mut String) -> Result<(), Stuck> {
    let site = liquid.scope.site;
    let typed = printed_words(liquid, tag.arguments)?;
    let Some((path, url)) = site.targets.find(tag.name, &typed, &site.config.collections_dir) else {
        liquid.writer.findings.add(Concern::BrokenLink, liquid.writer.original.at(liquid.offset), &*typed);
        *out += &encode_path(&typed);
        return Ok(());
    };
    if liquid.allows_jinja && is_link_start(out) {
        *out += &liquid.writer.body.link(path, url);
    } else {
        let base = site.config.base_path();
        out.extend([if out.ends_with(&base) { "" } else { &base }, &encode_path(url)]);
    }
    Ok(())
}

fn include(liquid: &mut Liquid, tag: &Tag, typed: &str, out: &mut String) -> Result<(), Stuck> {
    let name_end = if tag.arguments.contains("{{") { tag.arguments.find("}}").unwrap_or(0) } else { 0 };
    let name_end =
        tag.arguments[name_end..].find(char::is_whitespace).map_or(tag.arguments.len(), |gap| name_end + gap);
    let name = printed_words(liquid, &tag.arguments[..name_end])?.trim_matches(['"', '\'']).to_owned();
    let mut given = DataMap::default();
    for word in split_arguments(&tag.arguments[name_end..], char::is_whitespace) {
        let value = if word.is_quoted { word.value.into() } else { liquid.expression(&word.value).value()? };
        given.extend(word.key.map(|key| (key.into(), value)));
    }
    let site = liquid.scope.site;
    let folder = match tag.name {
        "include_relative" => parent(&liquid.scope.document.path).to_owned(),
        _ => site.config.keys.text("includes_dir").unwrap_or_else(|| "_includes".into()),
    };
    let file = join(&format!("{}{folder}", site.config.source_dir), &name).and_then(|path| site.files.file(&path));
    let original = file
        .filter(|_| liquid.includes_open < MOST_INCLUDES_OPEN)
        .and_then(|file| file.read(site.config.encoding, liquid.writer.findings).ok());
    if let Some(original) = original {
        let outer = liquid.scope.variables.insert("include".into(), Ok(given.clone().into()));
        liquid.includes_open += 1;
        let ran = liquid.attempt(out, |liquid, out| liquid.run_all(&parse(&original.text, 0), &original.text, out));
        liquid.includes_open -= 1;
        liquid.scope.variables.insert("include".into(), outer.unwrap_or(Ok(Data::None)));
        match ran {
            Err(Stuck::Unknown) if liquid.includes_open == 0 => {}
            other => return other.map(drop),
        }
    }
    if !liquid.allows_jinja || liquid.includes_open >= MOST_INCLUDES_OPEN {
        return Err(Stuck::Unknown);
    }
    // It is the theme's, or needs more than can be known here.
    let call = Call {
        name: without_extension(&name),
        named: given,
        typed: typed.to_owned(),
        offset: liquid.offset,
        ..Call::default()
    };
    match gallery(&call, &liquid.scope.document.header) {
        Some(html) => liquid.writer.put(out, Output::Block(html), &call),
        None => liquid.writer.put_themes(out, &call, None),
    }
    Ok(())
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
