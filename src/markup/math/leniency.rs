//! Rewrites what MathJax lets pass, and so blogs are full of, into what math-core takes.

use super::macros::next_argument;

/// What math-core lacks, and the nearest that it has.
const NEAREST: [(&str, &str); 7] = [
    ("\\tag*", "\\tag"),
    ("{split}", "{aligned}"),
    ("{eqnarray}", "{align}"),
    ("{eqnarray*}", "{align*}"),
    ("{smallmatrix}", "{matrix}"),
    ("{displaymath}", "{equation*}"),
    ("{multline*}", "{gather*}"),
];

const TEXT_COMMANDS: [&str; 6] = ["\\text", "\\textrm", "\\textbf", "\\textit", "\\texttt", "\\textsf"];

/// LaTeX has these for text alone, and passes over them in maths.
const SIZES: [&str; 7] = ["\\tiny", "\\scriptsize", "\\footnotesize", "\\small", "\\normalsize", "\\large", "\\Large"];

/// These hold to the end of their cell. In math-core they would run on, and swallow the rows that follow.
const SWITCHES: [&str; 11] = [
    "\\color",
    "\\displaystyle",
    "\\textstyle",
    "\\scriptstyle",
    "\\scriptscriptstyle",
    "\\rm",
    "\\bf",
    "\\it",
    "\\sf",
    "\\tt",
    "\\cal",
];

/// A command or a character, and what follows it. A comment is as good as a space.
pub fn next_token(tex: &str) -> Option<(&str, &str)> {
    match tex.chars().next()? {
        '\\' => next_argument(tex),
        '%' => Some((" ", tex.split_once('\n').map_or("", |(_, rest)| rest))),
        other => Some(tex.split_at(other.len_utf8())),
    }
}

pub fn made_strict(tex: &str) -> String {
    let mut out = String::new();
    let mut rest = tex;
    // The groups that were opened for switches: here, and in each group around this one.
    let mut switches = 0;
    let mut outer = Vec::new();
    while let Some((token, after)) = next_token(rest) {
        rest = after;
        if matches!(token, "&" | "\\\\" | "\\middle" | "}" | "\\end" | "\\right") {
            out += &"}".repeat(std::mem::take(&mut switches));
        }
        match token {
            "{" | "\\begin" | "\\left" => outer.push(std::mem::take(&mut switches)),
            "}" | "\\end" | "\\right" => switches = outer.pop().unwrap_or(0),
            _ if SWITCHES.contains(&token) && !out.trim_end().ends_with(['^', '_']) => {
                out.push('{');
                switches += 1;
            }
            _ => {}
        }
        if let Some((words, after)) = TEXT_COMMANDS.contains(&token).then(|| next_argument(rest)).flatten() {
            out += &as_text(token, words);
            rest = after;
        } else if let Some((name, after)) =
            matches!(token, "\\label" | "\\eqref").then(|| next_argument(rest)).flatten()
        {
            out += &format!("{token}{{{}}}", name.replace(['_', '^', '&', '#', '~', '\''], "-"));
            rest = after;
        } else {
            out.push_str(if SIZES.contains(&token) { " " } else { token });
        }
    }
    NEAREST.iter().fold(out + "}".repeat(switches).as_str(), |tex, (typed, nearest)| tex.replace(typed, nearest))
}

/// Escapes the signs that text may not hold, and steps out of it for maths between dollars.
fn as_text(command: &str, words: &str) -> String {
    let mut out = format!("{{{command}{{");
    let mut is_maths = false;
    let mut chars = words.chars().peekable();
    while let Some(c) = chars.next() {
        match c {
            '\\' if !is_maths && chars.peek().is_some_and(|next| "_&#%".contains(*next)) => {}
            '\\' => out.extend([Some(c), chars.next()].into_iter().flatten()),
            '$' if std::mem::take(&mut is_maths) => out.extend([" ", command, "{"]),
            '$' => {
                is_maths = true;
                out.push('}');
            }
            // Without the braces, a space after it would be lost.
            '_' | '&' | '#' | '%' if !is_maths => out.extend(['{', '\\', c, '}']),
            _ => out.push(c),
        }
    }
    out + "}}"
}
