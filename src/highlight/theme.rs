//! The stylesheet for highlighted code, in a light and a dark theme.

use std::fmt::Write;

use syntect::highlighting::{Color, FontStyle, Highlighter, Theme};
use syntect::parsing::Scope;
use two_face::theme::{EmbeddedLazyThemeSet, EmbeddedThemeName};

use super::class::{CLASSES, Class};
use crate::diagnostic::{Diagnostic, Result, did_you_mean};

/// Numbers are generated content, so they are never copied with the code.
const LAYOUT: &str = "\
pre.highlight { overflow-x: auto; }
pre.highlight > code { display: block; width: max-content; min-width: 100%; }
.highlight .line { display: block; }
.highlight .hl { background: rgba(255, 200, 0, .2); }
.highlight [data-line]::before { content: attr(data-line); display: inline-block; min-width: 3ch; margin-right: 1.5ch; text-align: right; opacity: .5; user-select: none; }
.highlight .gp { user-select: none; }
";

/// Themes are named without regard to case or punctuation. A fault comes with the config key to blame.
pub fn stylesheet(light: Option<&str>, dark: Option<&str>) -> Result<String, (&'static str, Diagnostic)> {
    let themes = two_face::theme::extra();
    let light = theme_named(light.unwrap_or("InspiredGitHub")).map_err(|fault| ("theme", fault))?;
    let dark = theme_named(dark.unwrap_or("Catppuccin Mocha")).map_err(|fault| ("dark_theme", fault))?;
    Ok(format!(
        "{LAYOUT}{}@media (prefers-color-scheme: dark) {{\n{}}}\n",
        rules(themes.get(light)),
        rules(themes.get(dark))
    ))
}

fn theme_named(typed: &str) -> Result<EmbeddedThemeName> {
    use EmbeddedThemeName::{Ansi, Base16, Base16_256};
    let fold = |name: &str| name.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
    // These three hold a terminal's colour numbers, not colours.
    let all = || {
        EmbeddedLazyThemeSet::theme_names().iter().copied().filter(|theme| !matches!(theme, Ansi | Base16 | Base16_256))
    };
    all().find(|theme| fold(theme.as_name()) == fold(typed)).ok_or_else(|| {
        let names: Vec<_> = all().map(EmbeddedThemeName::as_name).collect();
        let fault = Diagnostic::new(format!("there is no highlighting theme `{typed}`"))
            .note(format!("the themes are {}", names.join(", ")));
        fault.maybe_help(did_you_mean(typed, &names))
    })
}

fn hex(Color { r, g, b, .. }: Color) -> String {
    format!("#{r:02x}{g:02x}{b:02x}")
}

fn rules(theme: &Theme) -> String {
    let highlighter = Highlighter::new(theme);
    let plain = highlighter.get_default();
    // On a white page a white block would not stand out.
    let background = if plain.background == Color::WHITE { "#f6f8fa".into() } else { hex(plain.background) };
    let mut css = format!(".highlight {{ color: {}; background: {background}; }}\n", hex(plain.foreground));
    for (class, name, scope) in CLASSES {
        let style = highlighter.style_for_stack(Scope::new(scope).ok().as_slice());
        let color = match class {
            Class::Inserted => "#2a9d4b".into(),
            Class::Deleted => "#e5534b".into(),
            _ => hex(style.foreground),
        };
        let slant = if style.font_style.contains(FontStyle::ITALIC) { "italic" } else { "normal" };
        let _ = writeln!(css, ".highlight .{name} {{ color: {color}; font-style: {slant}; }}");
    }
    css
}
