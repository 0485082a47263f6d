//! What a site in several languages may have been meant to do otherwise.

use super::config::Config;
use super::ids::LanguageId;
use super::locate::is_post;
use super::post::{DATA_DIR, Post, split_date};
use super::versions::Versions;
use super::visibility::{Reason, Verdicts};
use crate::diagnostic::Diagnostic;
use crate::digest::{Digest, HashMap, HashSet};
use crate::source::{parent, stem};

/// As other generators keep translations. Its pages would stand among that language's own.
fn folders_named_like_a_language(config: &Config, posts: &[Post]) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for language in &config.languages.all()[1..] {
        let folder = [DATA_DIR, &language.folder].concat();
        let is_inside = |post: &&Post| post.path.get(..folder.len()).is_some_and(|it| it.eq_ignore_ascii_case(&folder));
        warnings.extend(posts.iter().filter(is_inside).find(|post| post.language == LanguageId::DEFAULT).map(|post| {
            let code = &language.code;
            Diagnostic::new(format!("a folder named `{code}` does not put its posts in that language"))
                .in_file(post.path.shown())
                .help(format!("keep a translation beside its original, as NAME.{code}.md, or rename the folder"))
        }));
    }
    warnings
}

/// What the files of one post have in common.
fn family_of(path: &str, config: &Config) -> Digest {
    Digest::of(parent(path)).and(split_date(config.languages.split_suffix(stem(path)).0).1)
}

/// What a post and its translation still share after one was moved: the name, or else the folder and the date.
fn traces_of(post: &Post) -> impl Iterator<Item = Digest> + use<> {
    let by_date = post.date.map(|date| Digest::of(parent(&post.data_id)).and(date.rfc3339()));
    [Digest::of(split_date(post.name()).1)].into_iter().chain(by_date)
}

/// Warns of each translation without an original, if some post without that translation seems to be it.
pub fn parted_translations(
    posts: &[Post],
    versions: &Versions,
    verdicts: &Verdicts,
    config: &Config,
) -> Vec<Diagnostic> {
    let has_own_name = |post: &&Post| !post.is_index() && !post.is_introduction;
    let lacks = |post: &Post, language| versions.in_language(post.id(), language).is_none();
    let withheld: HashSet<_> = verdicts.withheld().map(|(path, _)| family_of(path, config)).collect();
    let is_alone = |post: &&Post| {
        post.has_suffix && lacks(post, LanguageId::DEFAULT) && !withheld.contains(&family_of(&post.path, config))
    };
    let mut originals = HashMap::<_, Vec<&Post>>::default();
    for post in posts.iter().filter(|post| post.language == LanguageId::DEFAULT).filter(has_own_name) {
        traces_of(post).for_each(|trace| originals.entry(trace).or_default().push(post));
    }
    let warning = |post: &Post| {
        let mut alike = traces_of(post).filter_map(|trace| originals.get(&trace)).flatten();
        let original = alike.find(|original| lacks(original, post.language))?.path.shown();
        let warning =
            Diagnostic::new(format!("this is not taken for a translation of {original}, whose folder or name differs"));
        Some(warning.in_file(post.path.shown()).help("give both the same folder and name; if it is no translation, write its language as `lang:` and not in its name"))
    };
    posts.iter().filter(has_own_name).filter(is_alone).filter_map(warning).collect()
}

fn translations_out_early(config: &Config, posts: &[Post], verdicts: &Verdicts) -> Vec<Diagnostic> {
    let family = |path: &str| family_of(path, config);
    let is_original =
        |path: &str| config.languages.split_suffix(stem(path)).1.is_none_or(|it| it == LanguageId::DEFAULT);
    let held = verdicts.withheld().filter(|(path, _)| is_post(path, config) && is_original(path));
    let held: HashMap<_, _> = held.map(|(path, reason)| (family(path), (path, reason))).collect();
    let warning = |post: &Post| {
        let (original, reason) = held.get(&family(&post.path))?;
        let (key, is_meant) = match reason {
            Reason::Early(_) => ("date", post.date.is_some()),
            Reason::Said { .. } | Reason::Hinted { .. } => ("draft", post.meta.contains_key("draft")),
            _ => return None,
        };
        (!is_meant).then(|| {
            Diagnostic::new(format!("this translation is published, but {} is not yet", original.shown()))
                .in_file(post.path.shown())
                .help(format!("give it a `{key}:` of its own"))
        })
    };
    posts.iter().filter(|post| post.language != LanguageId::DEFAULT).filter_map(warning).collect()
}

/// Warns of folders that are named like a language, and of translations that are public before their originals.
pub fn language_warnings(config: &Config, posts: &[Post], verdicts: &Verdicts) -> Vec<Diagnostic> {
    if !config.languages.are_several() {
        return Vec::new();
    }
    [folders_named_like_a_language(config, posts), translations_out_early(config, posts, verdicts)].concat()
}
