//! Cuts a Rhai script into its top-level items, without comments or spacing, so that each can be hashed.

use crate::digest::Digest;

/// A `fn`, or a top-level statement.
#[derive(Default)]
pub struct Item {
    /// Its name, if it is a `fn`.
    pub function: Option<String>,
    pub digest: Digest,
    /// Every word in it, in strings too, and `::`.
    pub words: Vec<String>,
    /// The byte offset of each token.
    pub starts: Vec<usize>,
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn comment_length(text: &str) -> Option<usize> {
    if text.starts_with("//") {
        return Some(text.find('\n').unwrap_or(text.len()));
    }
    let (bytes, mut at, mut depth) = (text.strip_prefix("/*").map(|_| text.as_bytes())?, 2, 1);
    while depth > 0 && at < bytes.len() {
        let change = i32::from(bytes[at..].starts_with(b"/*")) - i32::from(bytes[at..].starts_with(b"*/"));
        depth += change;
        at += if change == 0 { 1 } else { 2 };
    }
    Some(at)
}

fn string_length(text: &str, quote: u8) -> usize {
    let (bytes, mut at) = (text.as_bytes(), 1);
    while at < bytes.len() {
        if bytes[at] == quote {
            return at + 1;
        } else if quote == b'`' && bytes[at..].starts_with(b"${") {
            let mut depth = 0;
            let mut inside = tokens(&text[at + 1..]).skip_while(|(_, token)| {
                depth += i32::from(*token == "{") - i32::from(*token == "}");
                depth > 0
            });
            at = inside.next().map_or(text.len(), |(close, _)| at + close + 2);
        } else {
            at += if bytes[at] == b'\\' && (quote != b'`' || bytes.get(at + 1) == Some(&b'$')) { 2 } else { 1 };
        }
    }
    text.len()
}

fn token_length(text: &str, first: char) -> usize {
    let hashes = text.len() - text.trim_start_matches('#').len();
    let is_operator = |c: char| "+-*%<>=!&|^.:?".contains(c);
    match first {
        '"' | '\'' | '`' => string_length(text, first as u8),
        '#' if text[hashes..].starts_with('"') => {
            text[hashes + 1..].find(&format!("\"{}", &text[..hashes])).map_or(text.len(), |end| end + 2 * (hashes + 1))
        }
        _ if is_word(first) => text.find(|c| !is_word(c)).unwrap_or(text.len()),
        _ if is_operator(first) => text.find(|c| !is_operator(c)).unwrap_or(text.len()),
        _ => first.len_utf8(),
    }
}

fn tokens(text: &str) -> Box<dyn Iterator<Item = (usize, &str)> + '_> {
    let mut rest = text;
    Box::new(std::iter::from_fn(move || {
        rest = rest.trim_start();
        while let Some(length) = comment_length(rest) {
            rest = rest[length..].trim_start();
        }
        let (start, length) = (text.len() - rest.len(), token_length(rest, rest.chars().next()?));
        rest = &rest[length..];
        Some((start, &text[start..start + length]))
    }))
}

/// The script must have compiled. An item may run on over several statements, but never stops short of one's end.
pub fn items(text: &str) -> Vec<Item> {
    let (mut items, mut item) = (Vec::new(), Item::default());
    let (mut depth, mut previous) = (0, "");
    for (start, token) in tokens(text) {
        let starts_function = depth == 0 && (token == "private" || (token == "fn" && previous != "private"));
        let follows_end = depth == 0
            && (previous == ";"
                || (previous == "}" && (item.function.is_some() || matches!(token, "site" | "let" | "for"))));
        if (starts_function || follows_end) && !item.starts.is_empty() {
            items.push(std::mem::take(&mut item));
        }
        // In `fn int.double()` the name is the last word before the parenthesis.
        if depth == 0 && token == "(" && item.function.is_none() && item.words.iter().take(2).any(|word| word == "fn") {
            item.function = Some(previous.to_owned());
        }
        depth += i32::from(matches!(token, "{" | "(" | "[")) - i32::from(matches!(token, "}" | ")" | "]"));
        item.digest = item.digest.and(token);
        item.starts.push(start);
        item.words.extend(token.split(|c| !is_word(c)).filter(|word| !word.is_empty()).map(str::to_owned));
        item.words.extend(token.contains("::").then(|| "::".to_owned()));
        previous = token;
    }
    items.push(item);
    items
}

#[cfg(test)]
mod tests {
    use super::*;

    fn digests(text: &str) -> Vec<(Option<String>, Digest)> {
        items(text).into_iter().map(|item| (item.function, item.digest)).collect()
    }

    #[test]
    fn comments_and_spacing_do_not_count() {
        let plain = digests("fn a(x) { `${ #{ k: \"}\" }.k } // kept` }\nlet b = '\"';");
        assert_eq!(
            plain,
            digests("// one\nfn a( x )\n{ /* two /* three */ */ `${ #{ k: \"}\" }.k } // kept` } let b='\"'; // four")
        );
        assert_eq!(plain.iter().map(|(name, _)| name.as_deref()).collect::<Vec<_>>(), [Some("a"), None]);
    }

    #[test]
    fn text_that_looks_like_a_comment_counts() {
        assert_ne!(digests("let a = \"x // 1\";"), digests("let a = \"x // 2\";"));
        assert_ne!(digests("let a = `${ `//` } 1`;"), digests("let a = `${ `//` } 2`;"));
        assert_ne!(digests("let a = #\"\" // 1\"#;"), digests("let a = #\"\" // 2\"#;"));
    }
}
