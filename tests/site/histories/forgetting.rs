//! Shows that the histories bite: with the record of any one kind of question dropped, one of them fails.

use super::history::play;
use super::setting;
use crate::harness::PROJECT;

/// The first only chooses the words of a failure. The second is recorded with the `Run` that follows it. The others are
/// asked while a list is worked out, and the list is recorded.
const NOT_SEEN_BY_PAGES: [&str; 4] = ["Near", "Program", "ShowsLink", "TagsAndParents"];

/// These need a repository with tags, and so have a history of their own, in `versions`.
const OF_THE_REPOSITORY: [&str; 4] = ["Located", "InRepository", "OldVersion", "VersionLinks"];

/// The name of each line in the table of questions.
fn kinds() -> Vec<String> {
    let code = std::fs::read_to_string(format!("{PROJECT}/src/query/question.rs")).unwrap();
    let body = code.split_once("\nquestions! {").unwrap().1.split_once("\n}").unwrap().0;
    let lines = body.lines().map(str::trim).filter(|line| line.starts_with(char::is_uppercase));
    lines.map(|line| line.split(['(', ' ']).next().unwrap().to_owned()).collect()
}

/// The steps that it took to find a difference.
fn steps_to_notice(kind: &str) -> Option<u64> {
    let steps = setting("PLAINSITE_STEPS", 50);
    let first = setting("PLAINSITE_SEED", 0);
    (0..setting("PLAINSITE_HISTORIES", 60)).find_map(|history| {
        let difference = play(first + history, steps, &[("PLAINSITE_FORGET", kind)]).err()?;
        if let Err(other) = play(first + history, difference.step, &[]) {
            panic!("this history fails with nothing forgotten, and so shows nothing. {other}");
        }
        Some(history * steps + difference.step)
    })
}

/// Needs a program with debug assertions, since only that can be told to forget. `PLAINSITE_KINDS` picks some.
#[test]
#[ignore = "plays thousands of steps"]
fn a_lost_record_of_any_kind_is_noticed() {
    let wanted = std::env::var("PLAINSITE_KINDS").ok();
    let kinds = kinds();
    assert!(kinds.len() > 40, "{kinds:?}");
    for name in wanted.iter().flat_map(|wanted| wanted.split(',')) {
        assert!(kinds.iter().any(|kind| kind == name), "there is no question `{name}`");
    }
    let mut unnoticed = Vec::new();
    for kind in &kinds {
        let is_wanted = wanted.as_ref().is_none_or(|wanted| wanted.split(',').any(|name| name == kind));
        if !is_wanted || NOT_SEEN_BY_PAGES.contains(&&**kind) || OF_THE_REPOSITORY.contains(&&**kind) {
            continue;
        }
        match steps_to_notice(kind) {
            Some(steps) => println!("{kind}: noticed after {steps} steps"),
            None => {
                println!("{kind}: not noticed");
                unnoticed.push(kind);
            }
        }
    }
    assert!(unnoticed.is_empty(), "no history noticed the loss of {unnoticed:?}");
}
