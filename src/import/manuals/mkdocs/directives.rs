//! The includes and the variables of MkDocs' extensions and plugins.

use std::ops::Range;

use regex::{Captures, Regex};

use super::config::Config;
use crate::import::keys::Keys;
use crate::import::manuals::includes::{Directive, Include, Part};
use crate::import::manuals::text::{group, replace_in_prose};
use crate::import::names::within;
use crate::import::reading::re;
use crate::source::{extension, parent};

/// Ranges such as `1:4,7`, with `sign` in place of the colon.
fn line_ranges(typed: &str, sign: char) -> Part {
    let range = |range: &str| {
        let (first, last) = range.split_once(sign).unwrap_or((range, range));
        (first.trim().parse().unwrap_or(1), last.trim().parse().unwrap_or(usize::MAX))
    };
    if typed.is_empty() { Part::Whole } else { Part::Lines(typed.split(',').map(range).collect()) }
}

/// The short forms, spelt out as directives that stand for one file each.
pub fn spelt_out(text: &str, config: &Config) -> String {
    let mut text = text.to_owned();
    if config.has(&["snippets"]) {
        let blocks = re!(r"(?m)^[ \t]*-+8<-+ *\n((?:.*\n)*?)[ \t]*-+8<-+ *$");
        let each_line = |found: &Captures| {
            re!(r"(?m)^([ \t]*)([^;\s].*)$|^[ \t]*;.*\n")
                .replace_all(found[1].trim_end(), "$1--8<-- \"$2\"")
                .into_owned()
        };
        text = blocks.replace_all(&text, each_line).replace("--8<-- \"\"", "");
        for path in config.features.texts("snippets.auto_append") {
            text += &format!("\n\n--8<-- \"{path}\"\n");
        }
    }
    if config.has(&["markdown_include_variants"]) {
        text = replace_in_prose(&text, re!(r"(?m)^\{\* *(\S+)(.*)\*\}"), |found| {
            let option = |name: &str| Some(found[2].split_once(name)?.1.split(']').next()?.replace(':', "-"));
            let shown = option("ln[").map(|lines| format!("[ln:{lines}]"));
            // The numbers are those of the whole file.
            let marks = option("hl[").filter(|_| shown.is_none()).map(|lines| format!(" hl_lines={lines}"));
            let (path, language) = (&found[1], extension(&found[1]));
            Some(format!("```{language}{}\n{{!{path}{}!}}\n```", marks.unwrap_or_default(), shown.unwrap_or_default()))
        });
    }
    text
}

/// One of include-markdown's, in the file at `path`.
fn of_plugin(found: &Captures, path: &str, config: &Config) -> Directive {
    let options = re!(r#"([\w-]+)=(?:"([^"]*)"|'([^']*)'|(\S+))"#);
    let option = |name: &str| {
        let given = options.captures_iter(&found[3]).find(|option| &option[1] == name);
        given.map(|option| [2, 3, 4].map(|at| group(&option, at)).concat().replace("\\n", "\n")).unwrap_or_default()
    };
    let (start, end) = (option("start"), option("end"));
    let folders = [parent(path), &config.folder, ""];
    Directive::Include(Include {
        paths: folders.iter().skip(usize::from(!found[2].starts_with('.'))).map(|it| within(it, &found[2])).collect(),
        part: if start.is_empty() && end.is_empty() { Part::Whole } else { Part::Between(start, end) },
        is_indented: true,
        has_own_links: found.get(1).is_some() && option("rewrite-relative-urls") != "false",
        heading_offset: option("heading-offset").parse().unwrap_or(0),
    })
}

fn variable(typed: &str, config: &Config) -> Option<Directive> {
    let (old, new) = match typed.trim_start_matches("config.") {
        name @ ("site_name" | "site_description" | "site_author") => (name.to_owned(), Some(name.replace('_', "."))),
        name if typed.starts_with("config.") && !name.starts_with("extra.") => (name.to_owned(), None),
        name => {
            let name = format!("extra.{}", name.trim_start_matches("extra."));
            (name.clone(), Some(format!("site.{name}")))
        }
    };
    let value = config.keys.text(&old)?;
    // What is printed here is not read as Markdown, nor as part of a link.
    Some(match new.filter(|_| !value.contains(['<', '*', '[', '`', '/', '&'])) {
        Some(name) => Directive::Variable(name, value),
        None => Directive::Text(value),
    })
}

/// Those in the file at `path`.
pub fn directives(text: &str, path: &str, config: &Config) -> Vec<(Range<usize>, Directive)> {
    let mut all = Vec::new();
    let mut seek = |is_on: bool, pattern: &Regex, make: &dyn Fn(&Captures) -> Option<Directive>| {
        for found in pattern.captures_iter(if is_on { text } else { "" }) {
            let range = found.name("own").or(found.get(0)).map(|own| own.range());
            all.extend(range.zip(make(&found)));
        }
    };
    let include = |key: &str, file: &str, part: Part| {
        let bases = config.features.section(key).texts("base_path").into_iter().chain([String::new()]);
        let paths = bases.map(|base| within(&base, file)).collect();
        Some(Directive::Include(Include { paths, part, is_indented: true, ..Include::default() }))
    };
    let snippets = re!(r#"(?m)^[ \t>]*(?<own>(;?)(;*-+8<-+(?: +["']([^"'\n]+)["'])?)) *$"#);
    seek(config.has(&["snippets"]), snippets, &|found| {
        if !found[2].is_empty() {
            return Some(Directive::Text(found[3].to_owned()));
        }
        let typed = found.get(4)?.as_str();
        let (file, part) = typed.split_once(':').filter(|_| !typed.contains("://")).unwrap_or((typed, ""));
        let is_region = part.starts_with(char::is_alphabetic);
        include("snippets", file, if is_region { Part::Region(part.to_owned()) } else { line_ranges(part, ':') })
    });
    let extension = if config.has(&["markdown_include.include"]) { "markdown_include.include" } else { "mdx_include" };
    let exclaimed = re!(r"\{!>? *([^\s!\[]+) *(?:\[ln:([\d,-]+)\])? *!(?:lines=([\d -]+))?\}");
    seek(config.has(&[extension, "markdown_include_variants"]), exclaimed, &|found| {
        include(extension, &found[1], line_ranges(&[group(found, 2), group(found, 3)].concat().replace(' ', ","), '-'))
    });
    let tags = re!(r#"(?s)\{%-?\s*include(-markdown)?\s+["']([^"']+)["'](.*?)-?%\}"#);
    seek(config.has(&["include-markdown", "macros"]), tags, &|found| Some(of_plugin(found, path, config)));
    let variables = re!(r"(?s)\{%-? *raw *-?%\}(.*?)\{%-? *endraw *-?%\}|\{\{ *([\w.]+) *\}\}");
    seek(config.has_variables(), variables, &|found| match found.get(1) {
        Some(raw) => Some(Directive::Text(raw.as_str().to_owned())),
        None => variable(&found[2], config),
    });
    all
}
