//! Tells whether an old post holds maths.

use super::reading::Code;

pub const TEX_SIGNS: [char; 4] = ['\\', '^', '_', '='];

/// Whether a text has what can hardly be anything but a formula.
pub fn has_formula(text: &str) -> bool {
    let code = Code::of(text);
    let is_formula = |&(at, _): &(usize, &str)| {
        let rest = &text[at + 1..text.floor_char_boundary(at + 200)];
        let inside = rest.split_once('$').map_or("", |(inside, _)| inside);
        let is_tex = inside.contains(TEX_SIGNS) && !inside.contains('\n') && inside.trim() == inside;
        !code.holds(at) && (rest.starts_with(['$', '`']) || is_tex)
    };
    text.contains("```math") || text.contains("\\begin{") || text.match_indices('$').any(|sign| is_formula(&sign))
}
