//! MathML as one line of text, for titles, descriptions and tables of contents.

use crate::formats::unescape;
use crate::markup::html::tags::tags;

/// Only what is more than a name or a number needs brackets.
fn grouped(text: &str) -> String {
    let is_single = text.chars().count() < 2 || text.chars().all(|c| c.is_alphanumeric() || c == '.');
    if is_single { text.to_owned() } else { format!("({})", text.trim()) }
}

fn is_accent(c: char) -> bool {
    !c.is_alphanumeric() || ('\u{2b0}'..='\u{2ff}').contains(&c)
}

fn element(name: &str, children: &[String]) -> String {
    match (name, children) {
        ("binomial", [above, below]) => format!("{above} choose {below}"),
        ("mi" | "mo", [function]) if function.chars().nth(1).is_some_and(char::is_alphabetic) => {
            format!(" {function} ")
        }
        ("mfrac", [above, below]) => format!("{}/{}", grouped(above), grouped(below)),
        ("msup" | "mover", [base, mark]) if mark.chars().all(is_accent) => format!("{base}{mark}"),
        ("msup" | "mover", [base, above]) => format!("{}^{}", base.trim_end(), grouped(above)),
        ("msub" | "munder", [base, below]) => format!("{}_{}", base.trim_end(), grouped(below)),
        ("msubsup" | "munderover", [base, below, above]) => format!("{base}_{}^{} ", grouped(below), grouped(above)),
        ("msqrt", _) => format!("√{}", grouped(&children.concat())),
        ("mroot", [base, index]) => format!("{}^(1/{index})", grouped(base)),
        ("mo", [sign]) if sign.chars().all(|c| "=≠≈≤≥<>→∈".contains(c)) => format!(" {sign} "),
        ("mtable", _) => children.iter().map(|row| row.trim()).collect::<Vec<_>>().join("; "),
        ("mtr", _) => children.join(" "),
        ("mspace", _) => " ".into(),
        ("mphantom", _) => String::new(),
        _ => children.concat(),
    }
}

pub fn plain_text(mathml: &str) -> String {
    let mut open = Vec::<(&str, Vec<String>)>::new();
    let mut children = Vec::new();
    let mut done = 0;
    for tag in tags(mathml) {
        if done < tag.range.start {
            children.push(unescape(&mathml[done..tag.range.start]).into_owned());
        }
        done = tag.range.end;
        if !tag.is_end {
            let has_no_bar = tag.attribute("linethickness").is_some_and(|width| width.starts_with('0'));
            open.push((if has_no_bar { "binomial" } else { tag.name }, std::mem::take(&mut children)));
        }
        if tag.is_end || tag.is_self_closing {
            let (name, outer) = open.pop().unwrap_or_default();
            let text = element(name, &std::mem::replace(&mut children, outer));
            children.push(text);
        }
    }
    // MathML marks the application of a function with a character that shows as nothing.
    let text = children.concat().replace(|c| ('\u{2061}'..='\u{2064}').contains(&c), " ");
    text.split_whitespace().collect::<Vec<_>>().join(" ").replace("( ", "(").replace(" )", ")")
}
