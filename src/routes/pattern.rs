//! `url_pattern`: an output path with fields in it.

use std::borrow::Cow;

use crate::content::{OutputPath, shortened, slugify};
use crate::diagnostic::{Diagnostic, Result, did_you_mean};
use crate::query::{Map, Reader, Value, field_at, names_of, plain_text, post_path};

enum Piece<'a> {
    Text(&'a str),
    Field {
        path: &'a str,
        width: usize,
    },
    /// `<name:slug>`.
    Slug(&'a str),
}

/// A parsed `url_pattern`, such as `<date.year>/<slug>.html`.
pub struct Pattern<'a>(Vec<Piece<'a>>);

impl<'a> Pattern<'a> {
    /// Finds the fields, and fails for a bracket or a width that is wrong.
    pub fn parse(typed: &'a str) -> Result<Self> {
        let fault = |why: &str| {
            Diagnostic::new(format!("the url_pattern `{typed}` {why}"))
                .help("write fields like <slug>, <date.month:02> or <name:slug>")
        };
        let mut pieces = Vec::new();
        let mut rest = typed;
        while let Some(open) = rest.find(['<', '{', '>', '}']) {
            match rest.as_bytes()[open] {
                b'<' => {}
                b'>' => return Err(fault("closes a field that it never opened")),
                _ => return Err(fault("holds a brace")),
            }
            let (field, after) = rest[open + 1..].split_once('>').ok_or_else(|| fault("never closes a field"))?;
            let (path, width) = field.split_once(':').unwrap_or((field, "0"));
            if width.trim() == "slug" {
                pieces.extend([Piece::Text(&rest[..open]), Piece::Slug(path.trim())]);
                rest = after;
                continue;
            }
            let width = width
                .trim()
                .parse()
                .ok()
                .filter(|&width| width <= 64)
                .ok_or_else(|| fault("has a width that is neither a small number nor `slug`"))?;
            if path.trim().is_empty() {
                return Err(fault("has an empty field"));
            }
            pieces.extend([Piece::Text(&rest[..open]), Piece::Field { path: path.trim(), width }]);
            rest = after;
        }
        pieces.push(Piece::Text(rest));
        Ok(Self(pieces))
    }

    /// Whether every path that it gives is that of an HTML page.
    pub fn is_html(&self) -> bool {
        matches!(self.0.last(), Some(Piece::Text(end)) if ["/", ".html", ".htm"].iter().any(|ending| end.ends_with(ending)))
    }

    /// The path for one item. It fails if a field has no value that can stand in a path.
    pub fn fill(&self, reader: &Reader, item: &Value, vars: &Map) -> Result<OutputPath> {
        let value_of = |field: &str| {
            let value = resolve(reader, item, vars, field)?.unwrap_or_default();
            let text =
                plain_text(reader, &value)?.ok_or_else(|| unresolved(reader, item, vars, field, &value))?.into_owned();
            Ok::<_, Diagnostic>((value, text))
        };
        let mut path = String::with_capacity(64);
        for piece in &self.0 {
            match *piece {
                Piece::Text(text) => path.push_str(text),
                Piece::Slug(field) => match slugify(&value_of(field)?.1) {
                    slug if slug.is_empty() => return Err(unresolved(reader, item, vars, field, &Value::None)),
                    slug => path.push_str(&slug),
                },
                Piece::Field { path: field, width } => {
                    let (value, text) = value_of(field)?;
                    let (sign, digits) = text.split_at(usize::from(matches!(value, Value::Int(..0))));
                    path.push_str(sign);
                    path.extend(std::iter::repeat_n('0', width.saturating_sub(text.chars().count())));
                    path.push_str(digits);
                }
            }
        }
        // `<slug>/` for an index post or a first page means the folder itself.
        let ends_in_field = matches!(self.0[..], [.., Piece::Field { .. } | Piece::Slug(_), Piece::Text("/")]);
        let folder =
            path.strip_suffix("index/").filter(|folder| ends_in_field && (folder.is_empty() || folder.ends_with('/')));
        OutputPath::parse(&with_names_that_fit(folder.unwrap_or(&path)))
    }
}

fn with_names_that_fit(path: &str) -> Cow<'_, str> {
    const LONGEST_NAME: usize = 255;
    let fit = |name: &str| {
        let (stem, ending) = name.split_at(name.rfind('.').filter(|dot| name.len() - dot <= 6).unwrap_or(name.len()));
        if name.len() > LONGEST_NAME { [&shortened(stem), ending].concat() } else { name.to_owned() }
    };
    if path.len() <= LONGEST_NAME { path.into() } else { path.split('/').map(fit).collect::<Vec<_>>().join("/").into() }
}

/// As in a template, `vars` stand over the item's fields.
fn resolve(reader: &Reader, item: &Value, vars: &Map, field: &str) -> Result<Option<Value>> {
    let (first, rest) = field.split_once('.').map_or((field, None), |(first, rest)| (first, Some(rest)));
    match (vars.get(first), rest) {
        (Some(var), Some(rest)) => field_at(reader, var, rest),
        (Some(var), None) => Ok(Some(var.clone())),
        (None, None) if field == "page" && item.to_text().is_some() => Ok(Some(item.clone())),
        (None, _) => field_at(reader, item, field),
    }
}

fn unresolved(reader: &Reader, item: &Value, vars: &Map, field: &str, found: &Value) -> Diagnostic {
    let file = item.as_post().and_then(|post| post_path(reader, post).ok());
    let subject = file.map_or_else(|| item.kind().to_owned(), |file| file.shown());
    if !found.is_none() {
        return Diagnostic::new(format!("<{field}> of {subject} is {}, which cannot stand in a path", found.kind()))
            .help("name a field that is text, a number or a date");
    }
    let names = names_of(reader, item).into_iter().chain(vars.keys().cloned()).collect::<Vec<_>>();
    let first = field.split('.').next().unwrap_or(field);
    let near = did_you_mean(first, &names).filter(|_| !names.iter().any(|name| &**name == first));
    Diagnostic::new(format!("<{field}> has no value for {subject}"))
        .maybe_help(near)
        .help("give it one, or leave such items out of `data`, as with posts.dated() or posts.filter(…)")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrong_pattern_is_told_what_is_wrong() {
        for (typed, why) in [
            ("<slug", "never closes"),
            ("slug>", "never opened"),
            ("{slug}", "brace"),
            ("<>", "empty field"),
            ("<a:65>", "width"),
        ] {
            assert!(Pattern::parse(typed).err().unwrap().message().contains(why), "{typed}");
        }
    }

    #[test]
    fn only_its_fixed_end_makes_a_pattern_html() {
        assert_eq!(
            ["<slug>/", "<a:02>.html", "<slug>.xml", "a.html<slug>"]
                .map(|typed| Pattern::parse(typed).unwrap().is_html()),
            [true, true, false, false]
        );
    }

    #[test]
    fn a_name_that_is_too_long_keeps_its_folder_and_extension() {
        let fitted = with_names_that_fit(&format!("blog/{}.html", "a".repeat(300))).into_owned();
        assert!(fitted.starts_with("blog/aaa") && fitted.ends_with(".html"));
        assert_eq!(fitted.len(), "blog/".len() + 131 + ".html".len());
    }
}
