//! The Markdown of Python-Markdown and its extensions, rewritten so that it shows the same here.

use std::ops::Range;

use pulldown_cmark::{Event, Tag, TagEnd};
use unicode_normalization::UnicodeNormalization;

use super::config::Config;
use crate::content::humanize;
use crate::digest::HashMap;
use crate::formats::escape;
use crate::import::findings::{Concern, Findings};
use crate::import::keys::Keys;
use crate::import::manuals::text::{fences, group, replace_in_prose, with_components, with_old_ids};
use crate::import::markdown::{Braces, apply_attribute_lists, part_html_blocks};
use crate::import::original::Original;
use crate::import::reading::{edited, events, lines, re};

/// The id that the `toc` extension gives a heading.
fn slug(words: &str, config: &Config) -> String {
    let toc = config.features.section("toc");
    let sign = toc.text("separator").unwrap_or("-".into());
    let words = re!(r":([\w+-]+):").replace_all(words, |found: &regex::Captures| {
        let is_picture = config.has(&["emoji"]) && emojis::get_by_shortcode(&found[1]).is_some();
        if is_picture { String::new() } else { found[0].to_owned() }
    });
    let function = toc.text("slugify");
    let words: String =
        if toc.at("slugify").is_some() { words.nfc().collect() } else { words.nfkd().filter(char::is_ascii).collect() };
    let kept = re!(r"[^\w\s-]").replace_all(words.trim(), "").to_lowercase();
    if toc.at("slugify").is_some() && function.is_none_or(|name| name.starts_with("pymdownx")) {
        return kept.replace(' ', &sign);
    }
    re!(r"[\s-]+").replace_all(kept.trim(), regex::NoExpand(&sign)).into_owned()
}

/// Marks each word that a line like `*[HTML]: …` explains, and drops those lines.
fn with_abbreviations(text: &str) -> String {
    let mut meanings = HashMap::default();
    let text = replace_in_prose(text, re!(r"(?m)^\*\[([^\]\n]+)\] ?: *(.*)\n?"), |found| {
        meanings.insert(found[1].to_owned(), escape(found[2].trim()).to_string());
        Some(String::new())
    });
    let (mut edits, mut depth) = (Vec::new(), 0);
    for (event, range) in events(if meanings.is_empty() { "" } else { &text }) {
        match event {
            Event::Start(Tag::Heading { .. } | Tag::CodeBlock(_) | Tag::Image { .. } | Tag::Link { .. }) => depth += 1,
            Event::End(TagEnd::Heading(_) | TagEnd::CodeBlock | TagEnd::Image | TagEnd::Link) => depth -= 1,
            Event::Text(_) if depth == 0 => {
                for word in re!(r"\w+").find_iter(&text[range.clone()]) {
                    let at = range.start + word.start();
                    let is_title = text[..at].rsplit('\n').next().is_some_and(|line| line.contains(":::"));
                    let Some(meaning) = meanings.get(word.as_str()).filter(|_| !is_title) else { continue };
                    edits.push((at..at + word.len(), format!("<abbr title=\"{meaning}\">{}</abbr>", word.as_str())));
                }
            }
            _ => {}
        }
    }
    edited(&text, edits)
}

/// Keys, raised and lowered text, icons, and languages in spans of code.
fn with_plain_spans(mut text: String, config: &Config, original: &Original, findings: &mut Findings) -> String {
    let wrapped = [
        ("caret", re!(r"\^\^([^^\n]+)\^\^"), "ins"),
        ("caret", re!(r"\[\^[^\]]*\]|\$[^$\n]+\$|\^([\w+-]+)\^"), "sup"),
        ("tilde", re!(r"~~+|~([\w+-]+)~"), "sub"),
    ];
    for (_, pattern, tag) in wrapped.into_iter().filter(|(name, ..)| config.has(&[name])) {
        text = replace_in_prose(&text, pattern, |found| Some(format!("<{tag}>{}</{tag}>", found.get(1)?.as_str())));
    }
    if config.has(&["keys"]) {
        text = replace_in_prose(&text, re!(r#"\+\+((?:[\w-]+|"[^"\n]+")(?:\+(?:[\w-]+|"[^"\n]+"))*)\+\+"#), |found| {
            let key = |name: &str| format!("<kbd>{}</kbd>", escape(&humanize(name.trim_matches('"'))));
            Some(found[1].split('+').map(key).collect::<Vec<_>>().join("+"))
        });
    }
    if config.has(&["emoji"]) {
        let icons = re!(r":(?:material|fontawesome|octicons|simple)-[a-z0-9-]+:(?:\{[^}\n]*\})? ?");
        text = replace_in_prose(&text, icons, |found| {
            findings.add(Concern::Dropped, original.whole(), "icons");
            // In a table such an icon is all that a cell says.
            let signs = [("-check", "✓ "), ("-close", "✗ "), ("-arrow-right", "→ ")];
            Some(signs.iter().find(|(name, _)| found[0].contains(name)).map_or("", |(_, sign)| sign).to_owned())
        });
    }
    if config.has(&["inlinehilite"]) {
        let language = |(event, range): (Event, Range<usize>)| {
            let found = re!(r"^`+(#![\w+-]+ +)")
                .captures(&text[range.clone()])
                .filter(|_| matches!(event, Event::Code(_)))?
                .get(1)?;
            Some((range.start + found.start()..range.start + found.end(), String::new()))
        };
        text = edited(&text, events(&text).filter_map(language).collect());
    }
    text
}

fn with_attributes(text: &str) -> String {
    let lists = re!(r#"(?m)\{:? *((?:[.#][A-Za-z_]|[\w-]+=)[^{}\n]*)\}( *#* *$)?"#);
    let text = replace_in_prose(text, lists, |found| {
        let before = text[..found.get(0)?.start()].rsplit('\n').next()?;
        let id = re!(r#"(?:^|\s)(?:#|id="?)([^\s"]+)"#).captures(&found[1]);
        if re!(r"^[\s>]*#+ ").is_match(before) && before.ends_with(' ') && found.get(2).is_some() {
            return Some(id.map(|id| format!("{{#{}}}", &id[1])).unwrap_or_default());
        }
        let is_alone = before.trim().is_empty() && found.get(2).is_some();
        let is_attached = before.ends_with([')', ']', '*', '_', '`', '>']);
        let is_in_cell = before.trim_start().starts_with('|') && before.ends_with(' ');
        let list = if is_in_cell { String::new() } else { format!("{{: {}}}", &found[1]) };
        (is_alone || is_attached || is_in_cell).then(|| list + group(found, 2))
    });
    apply_attribute_lists(&text, Braces::Kramdown)
}

/// Drops each indented fence that its box or tab does not close. It was text, and here would hide the end of the box.
pub fn without_stray_fences(text: &str) -> String {
    let mut edits = Vec::new();
    let mut open: Option<(&str, usize, Range<usize>)> = None;
    for (start, line) in lines(text).filter(|(_, line)| !line.trim().is_empty()) {
        let words = line.trim_start_matches(' ');
        let indent = line.len() - words.len();
        if let Some((.., range)) = open.take_if(|(_, depth, _)| indent + 4 <= *depth) {
            edits.push((range, String::new()));
        }
        let signs = re!(r"^(`{3,}|~{3,})[^`]*$").captures(words).map(|found| group(&found, 1));
        match (&open, signs) {
            (None, Some(signs)) => open = Some((signs, indent, start..start + line.len())),
            (Some((opening, depth, _)), _) if words.trim_end() == *opening && indent < depth + 4 => open = None,
            _ => {}
        }
    }
    edits.extend(open.filter(|(_, depth, _)| *depth >= 4).map(|(.., range)| (range, String::new())));
    edited(text, edits)
}

/// Leaves only the name of each `::: name` of mkdocstrings that holds `sign`.
fn without_generated(text: &str, sign: &str, original: &Original, findings: &mut Findings) -> String {
    let generated = re!(r"(?m)^((?:> )?#+ )?::: +([\w.:-]+) *(?:\n[ \t]+\S.*|\n+ {4}\w+:.*)*$");
    replace_in_prose(text, generated, |found| {
        let name = Some(&found[2]).filter(|name| name.contains(sign))?;
        findings.add(Concern::Generated, original.find(&format!("::: {name}")), name);
        Some(format!("{}`{name}`", group(found, 1)))
    })
}

/// A page's body, after its includes.
pub fn translated(text: &str, config: &Config, original: &Original, findings: &mut Findings) -> String {
    // A name without a dot must go before boxes become components, and one within a box is seen only after that.
    let text = without_generated(text, "", original, findings);
    let mut text = without_generated(&with_components(&text), ".", original, findings);
    // Fences were found before HTML was, so a tag on the line above did not hide one.
    let is_below_tag = |at: &usize| text[..*at].ends_with(">\n");
    let starts = fences(&text).into_iter().map(|fence| fence.whole.start).filter(is_below_tag);
    text = edited(&text, starts.map(|at| (at..at, "\n".to_owned())).collect());
    let other_blocks = re!(r"(?m)^ *///+(?: +([\w-]+).*(?:\n {4,}\w+:.*)*)? *$");
    text = replace_in_prose(&text, other_blocks, |found| {
        found.get(1).inspect(|name| findings.add(Concern::Dropped, original.whole(), format!("/// {}", name.as_str())));
        config.features.keys().any(|name| name.starts_with("blocks.")).then(String::new)
    });
    text =
        replace_in_prose(&text, re!(r"(?m)^(#{1,6})([\p{L}`])"), |found| Some(format!("{} {}", &found[1], &found[2])));
    if config.has(&["callouts"]) {
        let starts = re!(r"(?m)^(?:> ?)?(NOTE|TIP|INFO|WARNING|DANGER|EXAMPLE|IMPORTANT|NEW|BUG|QUESTION):\s");
        text = replace_in_prose(&text, starts, |found| {
            Some(format!("> [!{}]\n{}", &found[1], if found[0].ends_with('\n') { "" } else { "> " }))
        });
    }
    if config.has(&["md_in_html", "extra"]) && re!(r"<\w+\s[^<>]*\bmarkdown\b").is_match(&text) {
        // A fence was read in any element.
        text = replace_in_prose(&text, re!(r"(?m)^(<div[^<>\n]*)(>\s*```)"), |found| {
            (!found[1].contains("markdown")).then(|| format!("{} markdown=\"1\"{}", &found[1], &found[2]))
        });
        text = part_html_blocks(&text, false);
    }
    if config.has(&["arithmatex", "mdx_math"]) {
        // Within a line, `\[` is only an escaped bracket.
        text = replace_in_prose(&text, re!(r"\\\((.+?)\\\)|(?ms)^( *)\\\[(\s.+?)\\\] *$"), |found| {
            let inline = found.get(1).map(|tex| format!("${}$", tex.as_str().trim()));
            inline.or_else(|| Some(format!("{}$${}$$", &found[2], &found[3])))
        });
    }
    text = with_plain_spans(text, config, original, findings);
    if config.has(&["attr_list", "extra"]) {
        text = with_attributes(&text);
    }
    if config.has(&["abbr", "extra"]) {
        text = with_abbreviations(&text);
    }
    // The number of an annotation stays, and leads the eye to the list below.
    let without_marks = |body: Range<usize>| {
        (body.clone(), re!(r"(?m)( \(\d+\))!( *(?:-->|\*/)?)$").replace_all(&text[body], "$1$2").into_owned())
    };
    text = edited(&text, fences(&text).into_iter().map(|fence| without_marks(fence.body)).collect());
    with_old_ids(&text, '_', |words| slug(&words.typed, config))
}
