//! What another tool would have made something of, and that is shown here as it was typed. Each kind gets one warning.

use super::document::Document;
use super::edits::Located;
use super::nodes::{Code, HtmlTag, Kind, Node, Role, walk};
use crate::diagnostic::Diagnostic;

/// What something is, and what to write in its place.
type Foreign = (&'static str, &'static str);

const INCLUDE: Foreign = ("an include", "write {{ code_file(\"PATH\") }} or {{ markdown_file(\"PATH\") }}");
const BOX: Foreign = ("a box or a tab of MkDocs", "put its title in quotes, and indent what it holds by four spaces");
const BLOCK: Foreign = ("a block of MkDocs", "write a component: `::: name`, its text, and `:::`");
const GENERATED: Foreign = ("a place for generated pages", "have your tool write them as Markdown, and include that");
const IMPORT: Foreign = ("an import of MDX or Vue", "remove it, and write a snippet for the component");
const COMPONENT: Foreign = ("a component of MDX or Vue", "write a component: `::: name`, its text, and `:::`");
const ABBREVIATION: Foreign = ("an abbreviation", "write <abbr title=\"…\">…</abbr> where the word stands");
const ATTRIBUTES: Foreign = ("a list of attributes", "write that element in HTML");
const ICON: Foreign = ("an icon of Material for MkDocs", "use an emoji or a picture");
const KEYS: Foreign = ("a key of MkDocs", "write <kbd>Ctrl</kbd>+<kbd>C</kbd>");
const CODE_MARK: Foreign = ("a mark in code", "put hl_lines=2,4 after the language, or explain it in the text");
const DIRECTIVE: Foreign = ("a directive of Sphinx", "write a component: `::: name`, its text, and `:::`");

fn is_include(line: &str) -> bool {
    ["--8<--", "{{#include ", "{{#rustdoc_include ", "{{#playground ", "<<< @", "<<< ."]
        .iter()
        .any(|it| line.starts_with(it))
        || (line.starts_with("{!") && line.ends_with("!}"))
        || (line.starts_with("{* ") && line.ends_with("*}"))
}

fn of_line(line: &str) -> Option<Foreign> {
    let (first, rest) = line.split_once(' ')?;
    let has_title = rest.starts_with('"') || rest.split(' ').nth(1).is_some_and(|word| word.starts_with('"'));
    match first {
        _ if is_include(line) => Some(INCLUDE),
        "!!!" | "???" | "???+" | "===" if has_title => Some(BOX),
        "///" | "////" if rest.starts_with(|c: char| c.is_ascii_lowercase()) => Some(BLOCK),
        ":::" if rest.contains('.') && rest.starts_with(char::is_alphabetic) && !rest.contains(' ') => Some(GENERATED),
        "import" if rest.contains(" from '") || rest.contains(" from \"") => Some(IMPORT),
        ".." if rest.split(' ').next()?.ends_with("::") => Some(DIRECTIVE),
        _ => (first.starts_with("*[") && line.contains("]: ")).then_some(ABBREVIATION),
    }
}

/// What follows a brace, as in `{: .note }` or `{ width="300" }`. `is_attached` if the brace follows a link or a picture.
fn is_attribute_list(rest: &str, is_attached: bool) -> bool {
    let Some((inside, _)) = rest[..rest.floor_char_boundary(300)].split_once('}') else { return false };
    let first = inside.trim_start_matches(':').split_whitespace().next().unwrap_or("");
    let is_class = first.strip_prefix(['.', '#']).is_some_and(|name| name.starts_with(char::is_alphabetic));
    let is_pair = first.split_once('=').is_some_and(|(key, _)| key.len() > 1 && !key.contains(['{', '(']));
    is_class || (is_pair && (is_attached || inside.starts_with(':')))
}

fn in_words(text: &str, follows_markup: bool) -> Option<Foreign> {
    let word_before = |rest: &str, end: &str| {
        let after = rest.trim_start_matches(|c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '-');
        after.len() < rest.len() && after.starts_with(end)
    };
    memchr::memchr3_iter(b'{', b':', b'+', text.as_bytes()).find_map(|at| match text.split_at(at + 1) {
        (before, rest) if before.ends_with('{') => {
            is_attribute_list(rest, follows_markup && at == 0).then_some(ATTRIBUTES)
        }
        (before, rest) if before.ends_with(':') => {
            let is_of_a_set =
                ["material-", "fontawesome-", "octicons-", "simple-"].iter().any(|it| rest.starts_with(it));
            (is_of_a_set && word_before(rest, ":")).then_some(ICON)
        }
        (before, rest) => {
            let starts_word = before.strip_suffix("++").is_some_and(|it| it.is_empty() || it.ends_with([' ', '(']));
            let keys = rest.split(' ').next().filter(|_| starts_word)?.split_once("++")?.0;
            (!keys.is_empty() && keys.chars().all(|c| c.is_ascii_alphanumeric() || "+-".contains(c))).then_some(KEYS)
        }
    })
}

fn in_code(code: &Code) -> Option<Foreign> {
    // These are for showing such syntax.
    if matches!(&*code.options.language, "md" | "markdown" | "mdx" | "hbs" | "handlebars") {
        return None;
    }
    let is_marked =
        |line: &str| line.ends_with(")!") && line.contains(" (") || line.ends_with(']') && line.contains("[!code ");
    let of_line = |line: &str| if is_include(line) { Some(INCLUDE) } else { is_marked(line).then_some(CODE_MARK) };
    code.text.lines().map(str::trim).find_map(of_line)
}

fn of_tag(tag: &HtmlTag) -> Option<Foreign> {
    const IN_HTML: &str =
        "br hr img em strong span div center font code pre sub sup table tr td th ul ol li details summary";
    if tag.html.starts_with("<!--@include:") {
        return Some(INCLUDE);
    }
    let is_named_so = matches!(tag.html.as_bytes(), [b'<', b'A'..=b'Z', b'a'..=b'z', ..]);
    let is_meant = matches!(tag.role, Role::Start | Role::SelfClosing) || tag.html.ends_with("/>");
    (is_named_so && is_meant && !IN_HTML.split(' ').any(|name| name == tag.name)).then_some(COMPONENT)
}

fn in_children(nodes: &[Node], found: &mut impl FnMut(Option<Foreign>, usize)) {
    let mut before = None::<&Node>;
    for node in nodes {
        match &node.kind {
            Kind::Text(text) => {
                if before.is_none_or(|it| matches!(it.kind, Kind::SoftBreak) || it.is("br")) {
                    found(of_line(text), node.at);
                }
                found(in_words(text, before.is_some_and(|it| !it.is_blank())), node.at);
            }
            Kind::Code(code) => found(in_code(code), node.at),
            Kind::Tag(tag) => found(of_tag(tag), node.at),
            _ => {}
        }
        before = Some(node);
    }
}

impl Document {
    /// A warning at the first of each kind. A vault's notes were written for Obsidian alone.
    pub fn other_syntax(&self) -> Vec<Located> {
        if !self.options.other_syntax_warnings || self.options.is_in_vault {
            return Vec::new();
        }
        let mut firsts = Vec::<(Foreign, usize)>::new();
        let mut found = |foreign: Option<Foreign>, at: usize| {
            firsts.extend(foreign.filter(|new| firsts.iter().all(|(known, _)| known != new)).map(|new| (new, at)));
        };
        in_children(&self.nodes, &mut found);
        walk(&self.nodes, &mut |node| {
            if !node.is("code") && !node.is("pre") {
                in_children(&node.children, &mut found);
            }
        });
        let warning = |((what, help), at): (Foreign, usize)| {
            let warning = Diagnostic::new(format!("this looks like {what}, which plainsite does not read"));
            (at, warning.help(help).note("if it is meant as it stands, set markdown.other_syntax_warnings to false"))
        };
        firsts.sort_by_key(|(_, at)| *at);
        firsts.into_iter().map(warning).collect()
    }
}

#[cfg(test)]
mod tests {
    use crate::markup::{Syntax, parse_as_typed};

    fn warnings(text: &str) -> String {
        let (mut document, _) = parse_as_typed(text, Syntax { is_template: false, ..Syntax::USUAL }).unwrap();
        document.mend().unwrap();
        document.other_syntax().iter().map(|(_, warning)| warning.message()).collect()
    }

    #[test]
    fn each_kind_is_named() {
        for (text, what) in [
            ("--8<-- \"a.md\"", "an include"),
            ("```rust\n{{#include a.rs}}\n```", "an include"),
            ("<<< @/a.js", "an include"),
            ("<!--@include: ./a.md-->", "an include"),
            ("{* ../a.py hl[2] *}", "an include"),
            ("=== \"A\"\n\nnot indented", "a tab"),
            ("/// caption\nA\n///", "a block"),
            ("::: a.b.C\n    options:", "generated"),
            ("import Tabs from '@theme/Tabs';", "an import"),
            ("A <Badge text=\"b\" />", "a component"),
            ("*[HTML]: Markup", "an abbreviation"),
            ("![a](b.png){ width=\"3\" }", "attributes"),
            ("A\n{: .note }", "attributes"),
            ("See :material-check-all: it", "an icon"),
            ("Press ++ctrl+c++.", "a key"),
            ("```js\na // [!code ++]\n```", "a mark"),
            ("```yaml\na: b # (1)!\n```", "a mark"),
            (".. note:: A", "Sphinx"),
        ] {
            assert!(warnings(text).contains(what), "{text}");
        }
    }

    #[test]
    fn ordinary_text_gets_none() {
        let text = "C++ and ++i or i++, {a=1}, GET /{id}, a:simple-b, `++a++` `--8<-- x`, Vec<String>, <Br/>\n\n\
            !!! so good\n\nimport duty from China\n\n```md\n--8<-- \"a\"\n```\n```rust\n/// note this\n```";
        assert_eq!(warnings(text), "");
    }
}
