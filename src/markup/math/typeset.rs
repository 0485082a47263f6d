//! A body's formulas to HTML. They are done together, so that they can refer to one another.

use math_core::{LatexToMathML, MathCoreConfig, MathDisplay};

use super::leniency::{made_strict, next_token};
use super::macros::Macros;
use super::plain::plain_text;
use super::styles::Styles;
use super::tags::with_tags_decoded;
use crate::diagnostic::{Diagnostic, Result};
use crate::formats::escape;
use crate::limits;
use crate::markup::edits::Located;
use crate::markup::nodes::Formula;
use crate::markup::options::MathMode;

/// `id_prefix` keeps the labels of posts apart when several stand on one page.
pub fn typeset(
    formulas: &[&Formula],
    mode: MathMode,
    mut macros: Macros,
    id_prefix: &str,
    warnings: &mut Vec<Located>,
) -> Vec<String> {
    if mode == MathMode::Tex {
        return formulas.iter().map(|formula| for_a_script(formula)).collect();
    }
    let prepared: Vec<_> = formulas.iter().map(|formula| prepare(formula, &mut macros)).collect();
    let display = |formula: &Formula| if formula.is_display { MathDisplay::Block } else { MathDisplay::Inline };
    let sources: Vec<_> = prepared
        .iter()
        .zip(formulas)
        .map(|(tex, formula)| (tex.as_ref().map_or("", |(tex, _)| tex), display(formula)))
        .collect();
    let config = MathCoreConfig { allow_unreliable_rendering: true, ..MathCoreConfig::default() };
    let converted = LatexToMathML::new(config).unwrap_or_default().convert_all(&sources);

    let mut all = Vec::new();
    for ((formula, tex), result) in formulas.iter().zip(&prepared).zip(converted) {
        let mut warn =
            |message: String, help: &str| warnings.push((formula.offset, Diagnostic::new(message).help(help)));
        let result = match tex {
            Ok((tex, styles)) => result.map(|done| (done, tex, styles)).map_err(|error| error.error_message()),
            Err(fault) => Err(fault.message().to_owned()),
        };
        all.push(match result {
            // It only defined macros.
            Ok((_, tex, _)) if tex.trim().is_empty() => String::new(),
            Ok((done, _, styles)) => {
                if done.warnings.has_undefined_references() {
                    warn("this refers to an equation that is not here".into(), "give one in this post that \\label");
                }
                finish(&with_tags_decoded(&styles.apply(&done.mathml)), id_prefix)
            }
            Err(why) => {
                let help =
                    "correct it, define the command under markdown.macros in config.yml, or write \\$ for a dollar";
                warn(format!("this formula is shown as typed: {}", why.trim_end_matches('.')), help);
                format!("<code class=\"math-error\">{}</code>", html_escape::encode_text(&formula.typed))
            }
        });
    }
    all
}

/// Both KaTeX and MathJax look for these delimiters by default.
fn for_a_script(formula: &Formula) -> String {
    let tex = html_escape::encode_text(&formula.tex);
    match formula.is_display {
        true => format!("<span class=\"math display\">\\[{tex}\\]</span>"),
        false => format!("<span class=\"math inline\">\\({tex}\\)</span>"),
    }
}

fn prepare(formula: &Formula, macros: &mut Macros) -> Result<(String, Styles)> {
    let tex = macros.expand(&formula.tex)?;
    if tex.len() > limits::FORMULA_BYTES {
        return Err(Diagnostic::new(format!("it passes the limit of {} bytes", limits::FORMULA_BYTES)));
    }
    let (tex, styles) = made_strict(&tex)?;
    if greatest_possible_depth(&tex) > limits::FORMULA_DEPTH {
        let limit = limits::FORMULA_DEPTH;
        return Err(Diagnostic::new(format!("it passes the limit of {limit} commands in a row or inside one another")));
    }
    let numbers_its_lines = ["equation", "align}", "align*", "gather}", "gather*", "multline"]
        .iter()
        .any(|name| tex.contains(&format!("\\begin{{{name}")));
    // Outside an environment math-core has no numbers, and no line breaks.
    let outermost = outside_environments(&tex);
    let environment = match (outermost.contains("\\\\"), tex.contains("\\tag"), tex.contains("\\label")) {
        _ if numbers_its_lines => return Ok((tex, styles)),
        (true, ..) if outermost.replace("\\&", "").contains('&') => "align*",
        (true, ..) => "gather*",
        (_, true, _) => "equation*",
        (_, _, true) => "equation",
        _ => return Ok((tex.replace("\\nonumber", "").replace("\\notag", ""), styles)),
    };
    Ok((format!("\\begin{{{environment}}}{tex}\n\\end{{{environment}}}"), styles))
}

/// Any command may take the next as its argument, as in `\frac a\frac b c`, so each counts until its group ends.
/// So does `~`, a run of which takes math-core quadratic time.
fn greatest_possible_depth(tex: &str) -> usize {
    let mut rest = tex;
    let mut depth = 0;
    let mut greatest = 0;
    let mut outer = Vec::new();
    while let Some((token, after)) = next_token(rest) {
        rest = after;
        match token {
            "{" => {
                outer.push(depth);
                depth += 1;
            }
            "}" => depth = outer.pop().unwrap_or(depth),
            _ if token.starts_with(['\\', '^', '_', '~']) => depth += 1,
            _ => {}
        }
        greatest = greatest.max(depth);
    }
    greatest
}

fn outside_environments(tex: &str) -> String {
    let mut depth = 0usize;
    let mut outside = String::new();
    for (at, c) in tex.char_indices() {
        if tex[at..].starts_with("\\begin") {
            depth += 1;
        } else if tex[at..].starts_with("\\end") {
            depth = depth.saturating_sub(1);
        } else if depth == 0 {
            outside.push(c);
        }
    }
    outside
}

fn finish(mathml: &str, id_prefix: &str) -> String {
    let mut html = String::new();
    let mut rest = mathml.strip_prefix("<math").unwrap_or(mathml);
    html.extend(["<math alttext=\"", &escape(&plain_text(mathml)), "\""]);
    let marks = ["\" id=\"", "<a href=\"#"];
    while let Some(start) = marks.iter().filter_map(|mark| Some(rest.find(mark)? + mark.len())).min()
        && let Some((label, after)) = rest[start..].split_once('"')
    {
        html.extend([&rest[..start], id_prefix, &label.replace('%', "-"), "\""]);
        rest = after;
    }
    html + rest
}
