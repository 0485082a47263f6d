//! Where maths starts and ends, and which dollars are only money.

use crate::limits;
use crate::markup::lines::{ends_line, has_blank_line, line_lead, unquote, without_indent_and_quotes};
use crate::markup::nodes::Formula;
use crate::markup::writing_systems::is_unspaced_cjk;

/// These keep the search linear.
pub const LONGEST_INLINE: usize = 4000;
pub const LONGEST_DISPLAY: usize = limits::FORMULA_BYTES;

/// Those that MathJax finds without dollars around them.
const ENVIRONMENTS: [&str; 6] = ["equation", "align", "gather", "multline", "eqnarray", "alignat"];

/// A formula, and where it ends.
pub struct Found {
    pub formula: Formula,
    pub end: usize,
}

/// `inside` is its TeX, and stands between `start` and `end`.
pub fn found(text: &str, start: usize, inside: &str, end: usize, is_display: bool) -> Found {
    let mut tex = unquote(text, start, inside);
    // Other generators need these to leave maths alone.
    if tex.contains("{% endraw %}") {
        tex = tex.replace("{% raw %}", "").replace("{% endraw %}", "");
    }
    let typed = unquote(text, start, &text[start..end]);
    Found { formula: Formula { tex, typed, is_display, offset: start }, end }
}

/// At most so many bytes from `start` on.
pub fn window(text: &str, start: usize, length: usize) -> &str {
    &text[start..text.floor_char_boundary(start + length)]
}

/// Each dollar that no backslash escapes, with whether it stands outside all braces.
fn dollars(text: &str) -> impl Iterator<Item = (usize, bool)> {
    let mut depth = 0usize;
    let mut is_escaped = false;
    text.bytes().enumerate().filter_map(move |(at, byte)| {
        match byte {
            _ if std::mem::take(&mut is_escaped) => {}
            b'\\' => is_escaped = true,
            b'{' => depth += 1,
            b'}' => depth = depth.saturating_sub(1),
            b'$' => return Some((at, depth == 0)),
            _ => {}
        }
        None
    })
}

/// The maths that the dollar at `start` opens. It must close before `code`, where Markdown's next code starts.
pub fn dollars_at(text: &str, start: usize, code: usize, is_in_vault: bool) -> Option<Found> {
    let rest = &text[start + 1..];
    // As in 5$ a month. No price is followed by a second dollar and a word.
    let opens_display =
        rest.strip_prefix('$').is_some_and(|tex| tex.starts_with(|c: char| c.is_ascii_alphanumeric() || c == '\\'));
    // Obsidian draws 2$\lambda$ and 10$^3$.
    let opens_tex = is_in_vault && rest.starts_with(['\\', '^', '_']);
    if text[..start].ends_with(char::is_numeric) && !opens_display && !opens_tex {
        return None;
    }
    if rest.starts_with('$') {
        return display(text, start, code, is_in_vault);
    }
    // GitHub's form, with backticks inside the dollars.
    if let Some((inside, after)) = window(rest, 0, LONGEST_INLINE).strip_prefix('`').and_then(|it| it.split_once('`'))
        && after.starts_with('$')
        && !has_blank_line(inside)
    {
        return Some(found(text, start, inside, start + inside.len() + 4, false));
    }
    if starts_with_jinja(rest) {
        return None;
    }
    let mut near = window(text, start + 1, LONGEST_INLINE.min(code.saturating_sub(start + 1)));
    // After a space it must close on its line, and there is many a shell's prompt to pass over.
    if near.starts_with(' ') {
        near = near.lines().next().unwrap_or(near);
    }
    memchr::memchr(b'$', near.as_bytes())?;
    let closes = |&(length, _): &(usize, bool)| is_inline(&near[..length], &rest[length + 1..]);
    // A dollar in braces may be part of a \text{…}; if not, the braces are a slip to report.
    let outside_braces = dollars(near).find(|(_, is_outside)| *is_outside).filter(closes);
    let (length, _) = outside_braces.or_else(|| dollars(near).next().filter(closes))?;
    Some(found(text, start, &near[..length], start + length + 2, false))
}

fn display(text: &str, start: usize, code: usize, is_in_vault: bool) -> Option<Found> {
    let near = window(text, start + 2, LONGEST_DISPLAY.min(code.saturating_sub(start + 2)));
    let (length, _) = dollars(near).find(|&(at, _)| near[at..].starts_with("$$"))?;
    let inside = &near[..length];
    let end = start + length + 4;
    let is_block = || line_lead(text, start).is_some() && ends_line(text, end);
    // As in a rating from $$ to $$$.
    let is_in_a_run = inside.starts_with('$') || (text[end..].starts_with('$') && inside.ends_with(' '));
    let is_rating = is_in_a_run || (is_only_words(inside) && !is_block());
    // Obsidian types both pairs at once, and shows nothing for one that stays empty.
    let is_meant = if inside.trim().is_empty() { is_in_vault && is_block() } else { !is_rating };
    let is_sound = is_meant && (!has_blank_line(inside) || is_block());
    is_sound.then(|| found(text, start, inside, end, true))
}

/// As in `${{ price }}`, but not `${{a} \over {b}}$` or `${{x}}^2$`.
fn starts_with_jinja(text: &str) -> bool {
    let Some(expression) = window(text, 0, LONGEST_INLINE).strip_prefix("{{") else {
        // A tag that ends a block prints no price.
        let statement = text.strip_prefix("{%").map(|tag| tag.trim_start_matches(['-', '+', ' ']));
        return statement.is_some_and(|statement| !statement.starts_with("end") && !statement.starts_with("el"));
    };
    let rest = expression.trim_start_matches(|c| !matches!(c, '{' | '}' | '\\' | '$'));
    rest.strip_prefix("}}").is_some_and(|after| !after.starts_with(['^', '_']))
}

/// Whether what stands between two dollars is maths; `after` follows the second.
fn is_inline(inside: &str, after: &str) -> bool {
    let (Some(first), Some(last)) = (inside.chars().next(), inside.chars().next_back()) else { return false };
    let is_spaced_well = match (first.is_whitespace(), last.is_whitespace()) {
        (false, false) => true,
        (true, true) => inside.contains(['\\', '^', '_', '=']) && !inside.contains('\n'),
        (true, false) => inside.contains('\\') && !inside.contains('\n'),
        (false, true) => first == '\\',
    };
    let is_price = after.starts_with(|c: char| c.is_ascii_digit())
        || (first == '.' && after.starts_with('.'))
        || starts_with_jinja(after)
        || (first.is_ascii_digit() && ((inside.contains(" | ") && !inside.contains('\\')) || is_prose(inside)));
    // As in $HOME/bin:$PATH and $a->$b, but not in $n$th.
    let is_variable = after.starts_with(|c: char| c.is_ascii_alphabetic() || c == '{') && "/:;,.=>-_".contains(last);
    let is_the_sign_itself = "),;\"".contains(first) || (last == '(' && !inside.ends_with("\\("));
    is_spaced_well && !is_price && !is_variable && !is_the_sign_itself && !inside.split('\n').skip(1).any(starts_block)
}

/// As between the dollars of `$5 and 10$`.
fn is_prose(inside: &str) -> bool {
    let has_words = inside.split(' ').any(is_word) || inside.contains(is_unspaced_cjk);
    // As in `$5 (7 C$)` and `$20k. A$`.
    let is_cut_short = inside.contains(". ") || (inside.contains(" (") && !inside.contains([')', ']']));
    let ends_in_a_currency = is_cut_short && inside.ends_with(|c: char| c.is_ascii_uppercase());
    (has_words || ends_in_a_currency) && !inside.contains(['\\', '^', '_', '=', '+'])
}

fn is_word(text: &str) -> bool {
    text.len() >= 2 && text.chars().all(char::is_alphabetic)
}

/// As between the signs of `rated $$ and the bistro $$`.
fn is_only_words(inside: &str) -> bool {
    let words = || inside.split_whitespace().map(|word| word.trim_end_matches(','));
    inside.ends_with(' ')
        && words().all(is_word)
        && words().any(|word| word.len() >= 3 && !word.contains(char::is_uppercase))
}

fn starts_block(line: &str) -> bool {
    let line = without_indent_and_quotes(line);
    let is_numbered = line.split_once(". ").is_some_and(|(number, _)| number.parse::<u32>().is_ok());
    line.is_empty() || is_numbered || line.starts_with(['#', '|']) || line.starts_with("- ") || line.starts_with("* ")
}

/// An `\eqref`, or an environment that starts a line, at the backslash at `start`.
pub fn bare_at(text: &str, start: usize, code: usize) -> Option<Found> {
    let rest = &text[start..];
    if rest.starts_with("\\eqref{") {
        let length = window(rest, 0, 200).lines().next()?.find('}')? + 1;
        return Some(found(text, start, &rest[..length], start + length, false));
    }
    let (name, _) = window(rest, 0, 30).strip_prefix("\\begin{")?.split_once('}')?;
    line_lead(text, start).filter(|_| ENVIRONMENTS.contains(&name.trim_end_matches('*')))?;
    let close = format!("\\end{{{name}}}");
    let length = window(rest, 0, LONGEST_DISPLAY.min(code.saturating_sub(start))).find(&close)? + close.len();
    Some(found(text, start, &rest[..length], start + length, true))
}

/// The maths in a block of code, if that is a `math` fence.
pub fn fenced(text: &str, block: std::ops::Range<usize>) -> Option<Found> {
    let typed = text[block.clone()].trim_end();
    let (opening, rest) = typed.split_once('\n')?;
    let info = opening.trim_start_matches(['`', '~']);
    if opening.len() - info.len() < 3 || !info.trim().eq_ignore_ascii_case("math") {
        return None;
    }
    let is_closing = |line: &str| without_indent_and_quotes(line).starts_with(&opening[..3]);
    let inside = match rest.rsplit_once('\n') {
        Some((inside, last)) if is_closing(last) => inside,
        None if is_closing(rest) => "",
        _ => rest,
    };
    Some(found(
        text,
        block.start,
        &typed[opening.len()..=opening.len() + inside.len()],
        block.start + typed.len(),
        true,
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn first_formula(text: &str) -> Option<String> {
        text.match_indices('$').find_map(|(at, _)| Some(dollars_at(text, at, text.len(), false)?.formula.tex))
    }

    #[test]
    fn a_price_is_no_formula_on_either_side_of_its_number() {
        for text in ["5$/month or 50$/year", "(0.08$/GB), not (0.04$/GB)", "$5-$10", "５$か６$", "from 5$$ to 9$$"] {
            assert_eq!(first_formula(text), None, "{text}");
        }
        assert_eq!(first_formula("5$ for $x_1$").as_deref(), Some("x_1"));
    }
}
