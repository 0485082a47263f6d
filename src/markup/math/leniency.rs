//! Rewrites what KaTeX and MathJax take, and so blogs are full of, into what math-core draws the same.

use super::macros::{in_square_brackets, next_argument};
use super::styles::{Styles, colour, enclosure, length};
use super::tags::encoded_tag;
use crate::diagnostic::{Diagnostic, Result};

/// The environments that math-core lacks, and the nearest that it has.
const NEAREST: [(&str, &str); 11] = [
    ("split", "aligned"),
    ("alignedat", "aligned"),
    ("alignat", "align"),
    ("alignat*", "align*"),
    ("flalign", "align"),
    ("flalign*", "align*"),
    ("eqnarray", "align"),
    ("eqnarray*", "align*"),
    ("smallmatrix", "matrix"),
    ("displaymath", "equation*"),
    ("multline*", "gather*"),
];

const LONGEST_TAG: usize = 200;

const TEXT_COMMANDS: [&str; 6] = ["\\text", "\\textrm", "\\textbf", "\\textit", "\\texttt", "\\textsf"];

/// These hold to the end of their cell. In math-core they would run on, and swallow the rows that follow.
const SWITCHES: [&str; 10] = [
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

/// A group, an environment or a `\left` that has not ended.
#[derive(Default)]
struct Open {
    /// The groups that were opened for switches in it.
    switches: usize,
    table: Option<Table>,
}

#[derive(Default)]
struct Table {
    /// Where its `\begin` is in the result.
    start: usize,
    /// As many as an array declares, so that its lines run all the way.
    columns: usize,
    cells_in_row: usize,
    /// For all of it.
    style: String,
}

struct Rewriter<'t> {
    rest: &'t str,
    out: String,
    styles: Styles,
    open: Open,
    outer: Vec<Open>,
}

/// The TeX for math-core, and the styles that its result needs.
pub fn made_strict(tex: &str) -> Result<(String, Styles)> {
    let mut rewriter =
        Rewriter { rest: tex, out: String::new(), styles: Styles::default(), open: Open::default(), outer: Vec::new() };
    while let Some((token, after)) = next_token(rewriter.rest) {
        rewriter.rest = after;
        rewriter.token(token)?;
    }
    rewriter.end_switches();
    Ok((rewriter.out, rewriter.styles))
}

impl<'t> Rewriter<'t> {
    fn token(&mut self, token: &'t str) -> Result<()> {
        match token {
            "{" | "\\left" => self.outer.push(std::mem::take(&mut self.open)),
            "}" | "\\right" => _ = self.close(),
            "\\\n" | "\\\t" => return self.token("\\ "),
            "\\middle" => self.end_switches(),
            "&" => self.end_cell()?,
            "\\\\" => return self.end_row(),
            "\\begin" => return self.begin(),
            "\\end" => return self.end(),
            "\\color" | "\\withStyle" | "\\withBackground" | "\\withBorder" | "\\withEnclosure" => {
                return self.style(token);
            }
            "\\kern" | "\\mkern" | "\\hskip" | "\\mskip" | "\\hspace" => return self.space(token),
            "\\tag" => return self.tag(),
            // math-core would leave digits thin, and the zero vector would be a number.
            "\\boldsymbol" | "\\bm" if next_argument(self.rest).is_some_and(|(it, _)| it.parse::<f64>().is_ok()) => {
                return self.token("\\mathbf");
            }
            "\\label" | "\\eqref" => {
                let name = self.argument(token)?.replace(['_', '^', '&', '#', '~', '\''], "-");
                self.out.extend([token, "{", &name, "}"]);
                return Ok(());
            }
            _ if TEXT_COMMANDS.contains(&token) => {
                let words = self.argument(token)?;
                self.out += &as_text(token, words);
                return Ok(());
            }
            _ if SWITCHES.contains(&token) => self.start_switch(),
            _ => {}
        }
        self.out.push_str(token);
        // math-core would take the sign in `\alpha*x` for a part of the name.
        if self.rest.starts_with('*') && token.starts_with('\\') && token != "\\operatorname" {
            self.out.push(' ');
        }
        let sized = token.strip_suffix(['l', 'r', 'm']).unwrap_or(token);
        if matches!(token, "\\left" | "\\right" | "\\middle")
            || matches!(sized, "\\big" | "\\Big" | "\\bigg" | "\\Bigg")
        {
            self.angle_bracket();
        }
        Ok(())
    }

    fn argument(&mut self, command: &str) -> Result<&'t str> {
        let (argument, rest) =
            next_argument(self.rest).ok_or_else(|| Diagnostic::new(format!("`{command}` lacks an argument")))?;
        self.rest = rest;
        Ok(argument)
    }

    /// What stands in square brackets next, if `is_one` takes it for an option.
    fn option(&mut self, is_one: impl Fn(&str) -> bool) -> Option<&'t str> {
        let (option, rest) = in_square_brackets(self.rest).filter(|(option, _)| is_one(option.trim()))?;
        self.rest = rest;
        Some(option.trim())
    }

    fn start_switch(&mut self) {
        if !self.out.trim_end().ends_with(['^', '_']) {
            self.out.push('{');
            self.open.switches += 1;
        }
    }

    fn end_switches(&mut self) {
        self.out += &"}".repeat(std::mem::take(&mut self.open.switches));
    }

    fn close(&mut self) -> Option<Table> {
        self.end_switches();
        std::mem::replace(&mut self.open, self.outer.pop().unwrap_or_default()).table
    }

    /// After `\left` and its kin, `<` is one.
    fn angle_bracket(&mut self) {
        let (bracket, rest) = match next_argument(self.rest) {
            Some(("<" | "\\lt", rest)) => ("\\langle ", rest),
            Some((">" | "\\gt", rest)) => ("\\rangle ", rest),
            _ => return,
        };
        self.out.push_str(bracket);
        self.rest = rest;
    }

    fn style(&mut self, command: &str) -> Result<()> {
        let model = self.option(|_| true);
        let typed = self.argument(command)?;
        let css = match command {
            "\\withStyle" => typed.to_owned(),
            "\\withBackground" => format!("background:{0};color:contrast-color({0})", colour(model, typed)?),
            "\\withBorder" => format!("border:0.05em solid {}", colour(model, typed)?),
            "\\withEnclosure" => enclosure(typed)?,
            _ => format!("color:{}", colour(model, typed)?),
        };
        self.start_switch();
        self.out += &self.styles.switch_to(css);
        Ok(())
    }

    fn space(&mut self, command: &str) -> Result<()> {
        self.rest = self.rest.trim_start_matches('*');
        let in_braces = || next_argument(self.rest).and_then(|(inside, rest)| Some((length(inside)?.0, rest)));
        let (ems, rest) = length(self.rest)
            .or_else(in_braces)
            .ok_or_else(|| Diagnostic::new(format!("`{command}` lacks a length")))?;
        self.rest = rest;
        self.out += &format!("\\hspace{{{ems}em}}");
        Ok(())
    }

    fn tag(&mut self) -> Result<()> {
        let has_brackets = !self.rest.starts_with('*');
        self.rest = self.rest.trim_start_matches('*');
        let name = self.argument("\\tag")?;
        if name.len() > LONGEST_TAG {
            return Err(Diagnostic::new(format!("its tag passes the limit of {LONGEST_TAG} bytes")));
        }
        let name = encoded_tag(&as_text("\\text", name), has_brackets)?;
        self.out.extend(["\\tag{", &name, "}"]);
        Ok(())
    }

    fn begin(&mut self) -> Result<()> {
        let typed = self.argument("\\begin")?;
        let mut table = Table { start: self.out.len(), ..Table::default() };
        self.out.extend(["\\begin{", nearest(typed), "}"]);
        if typed.ends_with("matrix*") {
            table.style = match self.option(|side| matches!(side, "l" | "c" | "r")) {
                Some("l") => "--cells:start".into(),
                Some("r") => "--cells:end".into(),
                _ => String::new(),
            };
        } else if typed == "smallmatrix" {
            table.style = "font-size:0.7em".into();
        } else if matches!(typed, "aligned" | "alignedat" | "gathered" | "array") {
            self.option(|place| matches!(place, "t" | "c" | "b"));
        }
        if typed.starts_with("alignat") || typed == "alignedat" {
            self.argument("\\begin")?;
        } else if matches!(typed, "array" | "darray") {
            let columns = self.argument("\\begin")?.replace("@{}", "");
            table.columns = columns.matches(['l', 'c', 'r']).count();
            self.out.extend(["{", &columns, "}"]);
        }
        self.outer.push(std::mem::replace(&mut self.open, Open { switches: 0, table: Some(table) }));
        Ok(())
    }

    fn end_cell(&mut self) -> Result<()> {
        self.end_switches();
        match &mut self.open.table {
            Some(table) => table.cells_in_row += 1,
            None if self.outer.is_empty() => {}
            None => return Err(Diagnostic::new("an `&` stands inside braces or `\\left`, where it parts no cells")),
        }
        Ok(())
    }

    fn fill_row(&mut self) {
        self.end_switches();
        if let Some(table) = &mut self.open.table {
            self.out += &"&".repeat(table.columns.saturating_sub(std::mem::take(&mut table.cells_in_row) + 1));
        }
    }

    fn end_row(&mut self) -> Result<()> {
        let is_length = |option: &str| length(option).is_some_and(|(_, rest)| rest.is_empty());
        let gap = self.option(is_length).and_then(length).map(|(ems, _)| ems).filter(|ems| *ems > 0.0);
        // As in TeX, it is the depth of something without width.
        if let Some(ems) = gap {
            let strut = self.styles.switch_to(format!("padding-bottom:{ems}em"));
            self.out.extend(["{", &strut, "\\vphantom{(}}"]);
        }
        let (mut after_lines, mut line) = (self.rest.trim_start(), None);
        for (command, kind) in [("\\hline", "solid"), ("\\hline", "solid"), ("\\hdashline", "dashed")] {
            if let Some(rest) = after_lines.strip_prefix(command) {
                (after_lines, line) = (rest.trim_start(), Some(kind));
            }
        }
        // Nothing follows, so it starts no row.
        match &mut self.open.table {
            Some(table) if after_lines.starts_with("\\end") => {
                table.style.extend(line.map(|kind| format!("border-bottom:0.05em {kind}")));
                self.rest = after_lines;
            }
            // Inside braces it does nothing.
            None if self.rest.trim().is_empty() || !self.outer.is_empty() => self.out.push(' '),
            _ => {
                self.fill_row();
                self.out.push_str("\\\\");
            }
        }
        Ok(())
    }

    fn end(&mut self) -> Result<()> {
        let typed = self.argument("\\end")?;
        self.fill_row();
        let table = self.close();
        self.out.extend(["\\end{", nearest(typed), "}"]);
        if let Some(Table { start, style, .. }) = table.filter(|table| !table.style.is_empty()) {
            self.out.insert_str(start, &format!("{{{}", self.styles.switch_to(style)));
            self.out.push('}');
        }
        Ok(())
    }
}

fn nearest(environment: &str) -> &str {
    let known = NEAREST.iter().find(|(typed, _)| *typed == environment).map(|(_, nearest)| *nearest);
    known.or_else(|| environment.strip_suffix('*').filter(|name| name.ends_with("matrix"))).unwrap_or(environment)
}

/// Joins dashes and quotes as TeX does, escapes the signs that text may not hold, and steps out of it for maths between dollars.
fn as_text(command: &str, words: &str) -> String {
    let mut out = format!("{{{command}{{");
    let mut is_maths = false;
    let ligatures = [("---", "—"), ("--", "–"), ("``", "“"), ("''", "”")];
    let is_plain = command != "\\texttt" && !words.contains(['$', '\\']);
    let words =
        ligatures.iter().filter(|_| is_plain).fold(words.to_owned(), |words, (typed, sign)| words.replace(typed, sign));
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
