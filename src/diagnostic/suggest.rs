//! The names nearest to a mistyped one.

/// A help that offers the names nearest to `typed`, if any is near.
pub fn did_you_mean<S: AsRef<str>>(typed: &str, names: impl IntoIterator<Item = S>) -> Option<String> {
    let typed: String = typed.to_lowercase().chars().take(200).collect();
    let scored = names.into_iter().map(|name| {
        let lower = name.as_ref().to_lowercase();
        let same_ending = lower.rsplit('/').next() == typed.rsplit('/').next();
        let score = strsim::normalized_damerau_levenshtein(&typed, &lower);
        (if same_ending { score.max(0.9) } else { score }, name)
    });
    let mut near: Vec<_> = scored.filter(|(score, _)| *score >= 0.5).collect();
    near.sort_by(|a, b| b.0.total_cmp(&a.0).then_with(|| a.1.as_ref().cmp(b.1.as_ref())));
    near.dedup_by(|a, b| a.1.as_ref() == b.1.as_ref());
    let quoted: Vec<_> = near.iter().take(3).map(|(_, name)| format!("`{}`", name.as_ref())).collect();
    (!quoted.is_empty()).then(|| format!("did you mean {}?", quoted.join(" or ")))
}

/// The same among many short names, which have half their letters in common by chance. It offers only the fewest slips.
pub fn nearest<'a>(typed: &str, names: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let scored = names.into_iter().map(|name| (strsim::damerau_levenshtein(name, typed), name));
    let near: Vec<_> = scored.filter(|(slips, _)| (1..=typed.len().div_ceil(4)).contains(slips)).collect();
    let fewest = near.iter().map(|(slips, _)| *slips).min()?;
    did_you_mean(typed, near.into_iter().filter(|(slips, _)| *slips == fewest).map(|(_, name)| name))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_near_names_are_offered() {
        let names = ["title", "date", "birds/heron"];
        assert_eq!(did_you_mean("Titel", names).as_deref(), Some("did you mean `title`?"));
        assert_eq!(did_you_mean("heron", names).as_deref(), Some("did you mean `birds/heron`?"));
        assert_eq!(did_you_mean("quux", names), None);
    }
}
