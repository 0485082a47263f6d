//! Random histories of edits, faults, damage and git operations. After each step a build must do what a clean one does.
//!
//! | Variable | Sets |
//! |---|---|
//! | `PLAINSITE_HISTORIES`, `PLAINSITE_STEPS` | How many histories are played, and the length of each. |
//! | `PLAINSITE_SEED` | The seed of the first history. The others count on from it. |
//! | `PLAINSITE_TOPICS` | The files in `topics/` that make every site, such as `lists,groups`. |
//! | `PLAINSITE_NO_GIT` | Leaves out git operations, as happens anyway where there is no git. |

mod choices;
mod compare;
mod damage;
mod destination;
mod forgetting;
mod git;
mod history;
mod preview;
mod sources;
mod strays;
mod topics;

use std::ops::Range;
use std::sync::Mutex;
use std::time::Instant;

use history::{Difference, Tally, play};

fn setting(name: &str, usual: u64) -> u64 {
    std::env::var(name).map_or(usual, |value| value.parse().unwrap())
}

/// One thread's hold on the seeds that are left to play.
struct Seeds<'a>(&'a Mutex<Range<u64>>);

impl Seeds<'_> {
    fn next(&self) -> Option<u64> {
        self.0.lock().unwrap().next()
    }
}

impl Drop for Seeds<'_> {
    /// When one thread stops, at a difference or a panic, the others start no further history.
    fn drop(&mut self) {
        *self.0.lock().unwrap() = 0..0;
    }
}

fn play_each(seeds: Seeds, steps: u64) -> Result<Tally, Difference> {
    let mut tally = Tally::default();
    while let Some(seed) = seeds.next() {
        tally.add(play(seed, steps, &[])?);
    }
    Ok(tally)
}

#[test]
fn any_history_builds_what_a_clean_build_does() {
    let started = Instant::now();
    let first = setting("PLAINSITE_SEED", 0);
    let histories = setting("PLAINSITE_HISTORIES", topics::HISTORIES_FOR_ALL);
    let steps = setting("PLAINSITE_STEPS", 50);
    let seeds = Mutex::new(first..first + histories);
    // One more than there are cores, because a history sleeps now and then.
    let threads = std::thread::available_parallelism().map_or(1, usize::from) + 1;
    let results: Vec<_> = std::thread::scope(|scope| {
        let players: Vec<_> = (0..threads).map(|_| scope.spawn(|| play_each(Seeds(&seeds), steps))).collect();
        players.into_iter().map(|player| player.join().unwrap()).collect()
    });
    let mut tally = Tally::default();
    let mut differences = Vec::new();
    for result in results {
        match result {
            Ok(played) => tally.add(played),
            Err(difference) => differences.push(difference),
        }
    }
    if let Some(difference) = differences.into_iter().min_by_key(|difference| difference.step) {
        let description = difference.to_string();
        panic!("{description}\nThe site is kept in {}", difference.keep_site().display());
    }
    let seconds = started.elapsed().as_secs();
    println!("{} steps in {histories} histories, {} of them broken states, in {seconds} s", tally.steps, tally.broken);
}
