//! The tags of plugins and themes that kept their text from readers.

/// A tag with one of these anywhere in its name kept its text from some readers.
const LOCKING_STEMS: [&str; 13] = [
    "encrypt",
    "protect",
    "passw",
    "paywall",
    "restrict",
    "loggedin",
    "membership",
    "membersonly",
    "premiumcontent",
    "notetoself",
    "s2if",
    "mepr",
    "pmpro",
];
/// So did one with one of these among the words of its name.
const HIDING_WORDS: [&str; 14] = [
    "comment",
    "private",
    "secret",
    "hidden",
    "hide",
    "draft",
    "unpublished",
    "confidential",
    "redact",
    "redacted",
    "members",
    "subscribers",
    "premium",
    "locked",
];
/// In a longer name these mean other things, as in `internal-link`.
const HIDING_NAMES: [&str; 12] =
    ["todo", "fixme", "internal", "ignore", "omit", "member", "subscriber", "paid", "lock", "access", "devonly", "wip"];
const LOCKING_ARGUMENTS: [&str; 6] = ["password", "passphrase", "capability", "roles", "membership", "memberships"];

/// Whether a tag of a plugin or a theme seems to have kept what it encloses from the public.
pub fn hides_its_text(name: &str, has_argument: impl Fn(&str) -> bool) -> bool {
    let name = name.to_lowercase();
    let words: Vec<_> = name.split(|c: char| !c.is_alphanumeric()).collect();
    let joined = words.concat();
    is_hiding_name(&joined)
        || LOCKING_STEMS.iter().any(|stem| joined.contains(stem))
        || words.iter().any(|word| HIDING_WORDS.contains(word))
        || LOCKING_ARGUMENTS.into_iter().any(has_argument)
}

/// Whether the whole name says so, which makes even the tag's arguments private.
pub fn is_hiding_name(name: &str) -> bool {
    HIDING_WORDS.iter().chain(&HIDING_NAMES).any(|word| name.eq_ignore_ascii_case(word))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_that_hide_are_told_from_those_that_do_not() {
        for name in ["hugo-encryptor", "members_only", "um_loggedin", "s2If", "TODO", "dev-only"] {
            assert!(hides_its_text(name, |_| false), "{name}");
        }
        for name in ["internal-link", "team_member", "hideToggle", "spoiler", "note"] {
            assert!(!hides_its_text(name, |_| false), "{name}");
        }
    }
}
