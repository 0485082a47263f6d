//! What math-core cannot draw is drawn by CSS. It is asked for a colour with a number, which then gives way to the style.

use crate::diagnostic::{Diagnostic, Result};
use crate::formats::escape;

/// Those of one formula, by their numbers.
#[derive(Default)]
pub struct Styles(Vec<String>);

impl Styles {
    /// The TeX that gives this style to the rest of its group.
    pub fn switch_to(&mut self, css: String) -> String {
        self.0.push(css);
        format!("\\color[HTML]{{{:06X}}}", self.0.len() - 1)
    }

    /// The MathML with the styles in place of their numbers, and with its strokes drawn.
    pub fn apply(&self, mathml: &str) -> String {
        const NUMBERED: &str = " style=\"color:#";
        let mut parts = mathml.split(NUMBERED);
        let mut styled = parts.next().unwrap_or("").to_owned();
        for part in parts {
            let (number, rest) = part.split_at_checked(6).unwrap_or(("", part));
            match usize::from_str_radix(number, 16).ok().and_then(|number| self.0.get(number)) {
                Some(css) => styled.extend([" style=\"", &escape(css), rest]),
                None => styled.extend([NUMBERED, part]),
            }
        }
        // Fonts have wider forms only of the combining tilde.
        let styled = styled.replace("<mo stretchy=\"true\">~</mo>", "<mo stretchy=\"true\">\u{303}</mo>");
        if styled.contains("<menclose") { with_strokes(styled) } else { styled }
    }
}

/// Chromium has no `<menclose>`, and without its stroke `\cancel{a}` is another formula. So no stylesheet is relied on.
fn with_strokes(mathml: String) -> String {
    let stroke = |corner: &str| {
        format!("linear-gradient(to top {corner},#0000 calc(50% - .04em),currentcolor 0 calc(50% + .04em),#0000 0)")
    };
    let notations = [
        ("updiagonalstrike", stroke("left")),
        ("downdiagonalstrike", stroke("right")),
        ("updiagonalstrike downdiagonalstrike", [stroke("left"), stroke("right")].join(",")),
    ];
    notations.iter().fold(mathml, |mathml, (notation, strokes)| {
        let attribute = format!(" notation=\"{notation}\"");
        let helper = format!("<mrow class=\"menclose-{notation}\"></mrow>");
        mathml
            .replace(&attribute, &format!("{attribute} style=\"padding:.15em 0;background:{strokes}\""))
            .replace(&helper, "")
    })
}

/// The CSS for one of MathJax's notations around something.
pub fn enclosure(notation: &str) -> Result<String> {
    let css = match notation.trim() {
        "box" => "border:0.05em solid;padding:0.25em",
        "roundedbox" => "border:0.05em solid;border-radius:0.4em;padding:0.25em",
        "circle" => "border:0.05em solid;border-radius:50%;padding:0.25em 0.35em",
        "actuarial" => "border-top:0.05em solid;border-right:0.05em solid;padding:0.1em",
        "horizontalstrike" => "background:linear-gradient(currentcolor,currentcolor) center/100% 0.06em no-repeat",
        "top" => "border-top:0.05em solid;padding-top:0.15em",
        "bottom" => "border-bottom:0.05em solid;padding-bottom:0.15em",
        other => return Err(Diagnostic::new(format!("nothing can be enclosed in `{other}`"))),
    };
    Ok(css.into())
}

/// For CSS, a colour as KaTeX takes it, or in one of xcolor's models.
pub fn colour(model: Option<&str>, typed: &str) -> Result<String> {
    let typed = typed.trim();
    let digits = typed.trim_start_matches('#');
    let is_hex = digits.bytes().all(|byte| byte.is_ascii_hexdigit());
    let numbers: Option<Vec<f64>> = typed.split(',').map(|number| number.trim().parse().ok()).collect();
    Ok(match (model, numbers.as_deref()) {
        (None | Some("HTML"), _)
            if is_hex && (digits.len() == 6 || (typed != digits && [3, 4, 8].contains(&digits.len()))) =>
        {
            format!("#{digits}")
        }
        (None, _) if typed.bytes().all(|byte| byte.is_ascii_alphabetic()) && !typed.is_empty() => typed.to_owned(),
        (Some("RGB"), Some([red, green, blue])) => format!("rgb({red} {green} {blue})"),
        (Some("rgb"), Some([red, green, blue])) => format!("color(srgb {red} {green} {blue})"),
        (Some("gray"), Some([level])) => format!("color(srgb {level} {level} {level})"),
        _ => return Err(Diagnostic::new(format!("`{typed}` is not a colour"))),
    })
}

/// In ems, the length that a text starts with, like `4pt`; and what follows it. It grows with the type, as in KaTeX.
pub fn length(text: &str) -> Option<(f64, &str)> {
    let text = text.trim_start();
    let (number, rest) = text.split_at(text.find(|c: char| !c.is_ascii_digit() && !"+-.".contains(c))?);
    let (unit, rest) = rest.trim_start().split_at_checked(2)?;
    let ems = match unit {
        "em" => 1.0,
        "ex" => 0.431,
        "mu" => 1.0 / 18.0,
        "pt" | "bp" | "px" => 0.1,
        "pc" => 1.2,
        "mm" => 0.2845,
        "cm" => 2.845,
        "in" => 7.227,
        _ => return None,
    };
    Some(((number.parse::<f64>().ok()? * ems * 1000.0).round() / 1000.0, rest))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn colours_and_lengths_become_css() {
        let colours = [(None, "#1f77b4"), (None, "ff0000"), (None, "teal"), (Some("RGB"), "1, 2,3")];
        assert_eq!(colours.map(|(model, it)| colour(model, it).unwrap()), ["#1f77b4", "#ff0000", "teal", "rgb(1 2 3)"]);
        assert!(colour(None, "red;top:0").is_err());
        assert_eq!([length("4pt]"), length(" -.5 em"), length("x]")], [Some((0.4, "]")), Some((-0.5, "")), None]);
    }
}
