//! Says what a tag from another generator is, where one has stopped a body.

use crate::diagnostic::Diagnostic;
use crate::markup::{JinjaKind, JinjaTag, jinja_tags};

const LIQUID_STATEMENTS: &str = "assign capture unless case when elsif highlight endhighlight post_url link comment \
    include_relative render cycle tablerow increment decrement echo liquid gist seo";

const KEEP_AS_TEXT: &str = "to show it as text, put it in backticks";

fn name_in(tag: &JinjaTag) -> String {
    let inside = tag.text.trim_start_matches(['{', '<', '%', '-', '/', '*', ' ', '\n']);
    inside.chars().take_while(|c| c.is_alphanumeric() || "_-".contains(*c)).collect()
}

/// What to write for the shortcodes that many sites have.
fn replacement(name: &str) -> String {
    match name {
        "figure" | "img" | "image" => "write an image as ![text](photo.jpg)".into(),
        "ref" | "relref" => "link to a post by its file, as in [text](other.md)".into(),
        "highlight" | "code" => "write code in a fence, as in ```rust".into(),
        "katex" | "math" => "write maths between dollars".into(),
        _ => format!(
            "put its HTML in _src/snippets/{name}.html, and call it as {{{{ snippet(\"{name}\", key=\"value\") }}}}"
        ),
    }
}

fn is_liquid(tag: &JinjaTag, fault: &Diagnostic) -> bool {
    let name = name_in(tag);
    let has_filter_with_colon = tag.text.split('|').skip(1).any(|filter| {
        filter.trim_start().trim_start_matches(|c: char| c.is_alphanumeric() || c == '_').starts_with(':')
    });
    let has_word_of_jekyll = ["site.baseurl", "relative_url", "forloop.", "site.posts"]
        .iter()
        .any(|word| tag.text.contains(word) && fault.message().contains(word.trim_end_matches('.')));
    let is_bare_include =
        name == "include" && tag.words().nth(1).is_some_and(|file| file.contains('.') && !file.contains(['"', '\'']));
    let is_statement = tag.kind == JinjaKind::Statement
        && (is_bare_include || LIQUID_STATEMENTS.split(' ').any(|known| known == name));
    is_statement || has_word_of_jekyll || (has_filter_with_colon && fault.message().starts_with("syntax error"))
}

/// `fault` is what Jinja said of the body in `file`.
pub fn explain(fault: Diagnostic, file: &str, text: &str) -> Diagnostic {
    let line = fault.place().filter(|place| place.file() == file).and_then(|place| place.line());
    let Some(line) = line.and_then(|line| text.lines().nth(line - 1)) else { return fault };
    let is_syntax = fault.message().starts_with("syntax error");
    for tag in jinja_tags(line).filter(JinjaTag::is_code) {
        let name = name_in(&tag);
        let is_call = tag.text.contains(&format!("{name}("));
        let is_unknown = |start: &str| fault.message().contains(&format!("{start}{name}"));
        let generator = match tag.text.get(2..3) {
            Some("<" | "%") if is_syntax && tag.kind == JinjaKind::Expression => "Hugo",
            _ if is_call && (is_unknown("unknown function: ") || is_unknown("unknown statement ")) => "Zola",
            _ if name == "comment" && is_unknown("unknown statement ") => {
                let fault = fault.reworded("`comment` is Liquid, as Jekyll has it, and bodies here are Jinja".into());
                return fault.helped_instead("write %%…%%, or {% if false %}…{% endif %}".into());
            }
            _ if is_liquid(&tag, &fault) => {
                let message =
                    format!("this is Liquid, as Jekyll has it, and bodies here are Jinja: {}", fault.message());
                return fault.reworded(message).note("`plainsite import jekyll` translates a whole site");
            }
            _ if is_unknown("unknown statement ") && !name.starts_with("end") && !name.starts_with("el") => {
                return fault.note(format!("if it is a Liquid tag of a Jekyll or Hexo plugin, {}", replacement(&name)));
            }
            _ => continue,
        };
        let message = match generator {
            "Zola" if tag.kind == JinjaKind::Expression => {
                format!("unknown function `{name}`; if it is a Zola shortcode, plainsite has none")
            }
            _ => format!("`{name}` is a {generator} shortcode, and plainsite has none"),
        };
        let fault = fault
            .reworded(message)
            .note(format!("`plainsite import {}` translates a whole site", generator.to_lowercase()));
        return fault.helped_instead(format!("{}; {KEEP_AS_TEXT}", replacement(&name)));
    }
    fault
}
