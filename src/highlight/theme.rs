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
.highlight [data-line]::before { content: attr(data-line); display: inline-block; min-width: 3ch; margin-right: 1.5ch; text-align: right; opacity: .7; user-select: none; }
.highlight .gp { user-select: none; }
";

/// The contrast that WCAG asks of text is 4.5; the rest allows for rounding.
const LEAST_CONTRAST: f64 = 4.6;
const MARKED_LINE: Color = Color { r: 255, g: 200, b: 0, a: 255 };

type Fault = (&'static str, Diagnostic);

/// Themes are named without regard to case or punctuation. A fault comes with the config key to blame.
fn themes(light: Option<&str>, dark: Option<&str>) -> Result<[Theme; 2], Fault> {
    let light = theme_named(light.unwrap_or("InspiredGitHub")).map_err(|fault| ("theme", fault))?;
    let dark = theme_named(dark.unwrap_or("Catppuccin Mocha")).map_err(|fault| ("dark_theme", fault))?;
    let all = two_face::theme::extra();
    Ok([light, dark].map(|name| all.get(name).clone()))
}

/// The CSS for two themes, adjusted for contrast. `data-theme` on the page overrides the system's choice, and print is
/// light.
pub fn stylesheet(light: Option<&str>, dark: Option<&str>) -> Result<String, Fault> {
    let [light, dark] = themes(light, dark)?;
    Ok(format!(
        "{LAYOUT}{}@media screen and (prefers-color-scheme: dark) {{\n{}}}\n@media screen {{\n{}}}\n",
        rules(&light, ""),
        rules(&dark, ":where(html:not([data-theme=light])) "),
        rules(&dark, ":where([data-theme=dark]) "),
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

fn mixed(color: Color, other: Color, percent: u16) -> Color {
    let mix = |own: u8, other: u8| ((u16::from(own) * (100 - percent) + u16::from(other) * percent) / 100) as u8;
    Color { r: mix(color.r, other.r), g: mix(color.g, other.g), b: mix(color.b, other.b), a: 255 }
}

fn luminance(Color { r, g, b, .. }: Color) -> f64 {
    // Close to sRGB's curve, in arithmetic that gives the same on every machine.
    let linear = |level: u8| {
        let level = f64::from(level) / 255.0;
        level * (level * (level * 0.305306 + 0.682171) + 0.012523)
    };
    0.2126 * linear(r) + 0.7152 * linear(g) + 0.0722 * linear(b)
}

/// Moves a colour towards black or white, until it can be read on a plain line and on a marked one.
fn legible(color: Color, background: Color) -> Color {
    let extreme = if luminance(background) > 0.18 { Color::BLACK } else { Color::WHITE };
    let is_legible = |color: &Color| {
        [background, mixed(background, MARKED_LINE, 20)].into_iter().all(|behind| {
            let ratio = (luminance(*color) + 0.05) / (luminance(behind) + 0.05);
            ratio.max(1.0 / ratio) >= LEAST_CONTRAST
        })
    };
    (0..100).step_by(2).map(|percent| mixed(color, extreme, percent)).find(is_legible).unwrap_or(extreme)
}

/// `scope` goes before each selector.
fn rules(theme: &Theme, scope: &str) -> String {
    let highlighter = Highlighter::new(theme);
    let plain = highlighter.get_default();
    let rgb = |r, g, b| Color { r, g, b, a: 255 };
    // On a white page a white block would not stand out.
    let background = if plain.background == Color::WHITE { rgb(0xf6, 0xf8, 0xfa) } else { plain.background };
    let shown = |color: Color| hex(legible(color, background));
    let mut css =
        format!("{scope}.highlight {{ color: {}; background: {}; }}\n", shown(plain.foreground), hex(background));
    for (class, name, of_grammar) in CLASSES {
        let style = highlighter.style_for_stack(Scope::new(of_grammar).ok().as_slice());
        let color = shown(match class {
            Class::Inserted => rgb(0x2a, 0x9d, 0x4b),
            Class::Deleted => rgb(0xe5, 0x53, 0x4b),
            _ => style.foreground,
        });
        let slant = if style.font_style.contains(FontStyle::ITALIC) { "italic" } else { "normal" };
        let _ = writeln!(css, "{scope}.highlight .{name} {{ color: {color}; font-style: {slant}; }}");
    }
    css
}
