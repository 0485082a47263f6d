//! A body as Zola reads it since 0.23: a Tera template, in which components stand where shortcodes stood.

use crate::diagnostic::Origin;
use crate::formats::{Data, parse_yaml};
use crate::import::findings::Concern;
use crate::import::reading::{Code, re};
use crate::import::shortcodes::{
    Call, Found, ShortcodeTemplates, Token, Writer, cut_without_comments, jinja_like, near, translate,
};

const STRING: &str = r#""(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`[^`]*`"#;

/// Looks up a name like `page.title`.
type Variable<'a> = &'a dyn Fn(&str) -> Option<Data>;

/// `{{ <name … /> }}`, `{% <name …> %}` or `{% </name> %}`.
fn tag_at(text: &str, at: usize) -> Option<regex::Captures<'_>> {
    let tag = re!(&format!(r#"(?s)\A\{{[{{%]-?\s*<(/?)([A-Za-z_][\w.]*)((?:{STRING}|[^"'`<])*?)>\s*-?[}}%]\}}"#));
    tag.captures(near(&text[at..]))
}

/// Whether a body has a tag outside its code that older versions would have shown as text.
pub fn are_in(body: &str) -> bool {
    let code = Code::of(body);
    let is_new = |at: usize| tag_at(body, at).is_some() || body[at..].starts_with("{% raw %}");
    body.match_indices('{').any(|(at, _)| !code.holds(at) && is_new(at))
}

fn value_of(code: &str, variable: Variable) -> Option<Data> {
    if let Some(text) = ['"', '\'', '`'].iter().find_map(|quote| code.strip_prefix(*quote)?.strip_suffix(*quote)) {
        let unescaped = |part: &str| part.replace("\\n", "\n").replace("\\\"", "\"").replace("\\'", "'");
        return Some(text.split("\\\\").map(unescaped).collect::<Vec<_>>().join("\\").into());
    }
    // Its numbers, switches and lists are YAML's too.
    let literal = parse_yaml(Origin { file: "", text: code }, 0..code.len()).ok();
    literal.filter(|value| value.as_str().is_none()).or_else(|| variable(code))
}

fn component_at<'a>(text: &'a str, at: usize, variable: Variable, writer: &mut Writer) -> Option<Found<'a>> {
    let (typed, [slash, name, arguments]) = tag_at(text, at)?.extract();
    let mut call = Call { name: name.to_owned(), typed: typed.to_owned(), offset: at, ..Call::default() };
    // `key="text"` or `key={expression}`. A bare name or a spread passes variables, which a stand-in has no use for.
    let argument = re!(&format!(r"(?s)(\w+)\s*=\s*(?:({STRING})|\{{((?:{STRING}|[^{{}}]|\{{[^{{}}]*\}})*)\}})"));
    for (_, [key, code]) in argument.captures_iter(arguments).map(|argument| argument.extract()) {
        let value = value_of(code.trim(), variable).unwrap_or_else(|| {
            writer.findings.add(Concern::BrokenLink, writer.original.at(at), format!("`{key}` has no known value"));
            "".into()
        });
        call.named.insert(key.into(), value);
    }
    let token = match slash {
        "/" => Token::Close(call),
        _ if typed.starts_with("{{") => Token::Single(call),
        _ => Token::Open(call, name.to_owned()),
    };
    Some((vec![token], at + typed.len()))
}

/// The body with each component and each other tag replaced.
pub fn translated(
    body_start: usize,
    templates: &ShortcodeTemplates,
    variable: Variable,
    writer: &mut Writer,
) -> String {
    let text = &*writer.original.text;
    let unclosed = &mut Default::default();
    let tokens = cut_without_comments(text, body_start, |at| {
        let (mut tokens, end) =
            component_at(text, at, variable, writer).or_else(|| jinja_like::tag_at(text, at, unclosed))?;
        // What `raw` encloses stays where it is, with all its spaces.
        if tokens.len() > 1 {
            tokens.retain(|token| matches!(token, Token::Text(_)));
        }
        Some((tokens, end))
    });
    translate(tokens, writer, |call, inner, writer| match templates.hides(call, inner.is_some()) {
        true => Some(writer.withhold(call)),
        false => jinja_like::evaluated(call, writer, |name| Some(variable(name)?.to_text()?.into_owned())),
    })
}
