//! The size at which a browser shows an SVG.

use super::resize::Size;

/// In pixels; none for a percentage.
fn length(typed: &str) -> Option<f64> {
    let number = typed.trim().trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let unit = match &typed.trim()[number.len()..] {
        "" | "px" => 1.0,
        "pt" => 96.0 / 72.0,
        "pc" | "em" | "rem" => 16.0,
        "ex" => 8.0,
        "in" => 96.0,
        "cm" => 96.0 / 2.54,
        "mm" => 96.0 / 25.4,
        _ => return None,
    };
    Some(number.trim().parse::<f64>().ok()? * unit).filter(|pixels| pixels.is_finite() && *pixels > 0.0)
}

/// Reads an SVG's size from `width` and `height`, with the `viewBox` for what those leave out. Also tells whether
/// it has nothing but that box. None if it lacks that too.
pub fn svg_size(text: &str) -> Option<(Size, bool)> {
    let root = crate::markup::tags(text).find(|tag| tag.is("svg") || tag.name.ends_with(":svg"))?;
    let given = |name: &str| root.attribute(name);
    let view: Vec<_> =
        given("viewBox").unwrap_or("").split([' ', ',', '\n', '\t']).filter(|part| !part.is_empty()).collect();
    let view = if let [_, _, width, height] = view[..] { length(width).zip(length(height)) } else { None };
    let stated = ["width", "height"].map(|name| given(name).and_then(length));
    let (width, height) = match (stated[0], stated[1], view) {
        (Some(width), Some(height), _) => (width, height),
        (Some(width), None, Some((across, down))) => (width, width * down / across),
        (None, Some(height), Some((across, down))) => (height * across / down, height),
        (_, _, view) => view?,
    };
    Some((((width.round() as u32).max(1), (height.round() as u32).max(1)), stated == [None, None]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_view_box_fills_in_what_is_not_stated() {
        for (attributes, expected) in [
            ("width='1in' height='30'", Some(((96, 30), false))),
            ("width='40' viewBox='0 0 4 3'", Some(((40, 30), false))),
            ("width='100%' viewBox='0,0,4,3'", Some(((4, 3), true))),
            ("width='40'", None),
        ] {
            assert_eq!(svg_size(&format!("<?xml version='1.0'?><svg {attributes}/>")), expected, "{attributes}");
        }
    }
}
