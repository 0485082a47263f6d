//! The components that need no snippet. A snippet of the same name takes the place of one.

/// The last one folds.
const CALLOUTS: &str = "note tip important warning caution info todo abstract summary tldr hint success check done \
    question help faq attention failure fail missing danger error bug example quote cite seealso callout details";

const OTHERS: [(&str, BuiltIn); 11] = [
    ("tabs", BuiltIn::Tabs),
    ("tab-set", BuiltIn::Tabs),
    ("tab", BuiltIn::Tab),
    ("tab-item", BuiltIn::Tab),
    ("code-group", BuiltIn::CodeGroup),
    ("steps", BuiltIn::Steps),
    ("step", BuiltIn::Step),
    ("cards", BuiltIn::Cards),
    ("card", BuiltIn::Card),
    ("raw", BuiltIn::BodyAlone),
    ("v-pre", BuiltIn::BodyAlone),
];

/// What such a component is.
#[derive(Clone, Copy, PartialEq)]
pub enum BuiltIn {
    /// Of this kind.
    Callout(&'static str),
    Tabs,
    Tab,
    /// Tabs, of which each fence is one.
    CodeGroup,
    Steps,
    Step,
    Cards,
    Card,
    /// In VitePress it keeps Vue or the theme away from some text.
    BodyAlone,
}

impl BuiltIn {
    fn all() -> impl Iterator<Item = (&'static str, Self)> {
        CALLOUTS.split_whitespace().map(|kind| (kind, Self::Callout(kind))).chain(OTHERS)
    }

    /// Every name that `named` knows.
    pub fn names() -> impl Iterator<Item = &'static str> {
        Self::all().map(|(name, _)| name)
    }

    /// The one with this name, in any letter case. Quarto has `callout-` before a kind.
    pub fn named(typed: &str) -> Option<Self> {
        let name = typed.strip_prefix("callout-").unwrap_or(typed);
        Self::all().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, found)| found)
    }

    /// Whether it acts on an argument of this name.
    pub fn takes(self, key: &str) -> bool {
        match self {
            Self::Callout(_) => matches!(key, "title" | "open" | "kind"),
            Self::Card => matches!(key, "title" | "href"),
            Self::Tab => matches!(key, "title" | "selected"),
            _ => key == "title",
        }
    }
}
