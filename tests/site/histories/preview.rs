//! Histories in a running preview, which works ahead between saves. Most saves change only a body.

use std::time::{Duration, Instant};

use fastrand::Rng;

use super::setting;
use super::sources::Sources;
use super::topics::{HISTORIES_FOR_ALL, Topics};
use crate::harness::{Site, assert_same_files, files_in};
use crate::serve::{PATIENCE, Server};

const FLAGS: [&str; 5] = ["--env", "test", "--now", "2030-01-03T06:00:00Z", "--allow-commands"];

fn play(seed: u64, steps: u64) {
    let site = Site::empty();
    let mut random = Rng::with_seed(seed);
    let mut sources = Sources::write(Topics::for_seed(seed), &site, &mut random);
    // With a link in `_src`, the preview scans it anew for each save.
    let _ = std::fs::remove_file(site.root.join("_src/dangling.md"));
    let _server = Server::start(&site, &FLAGS);
    for step in 0..steps {
        std::thread::sleep(Duration::from_millis(50));
        let words = "More words. ".repeat(random.usize(1..300));
        let added = (random.u8(..4) > 0).then(|| sources.add_words(&site, &mut random, &words)).flatten();
        let change = added.unwrap_or_else(|| sources.edit(&site, &mut random));

        let clean = site.beside(&format!("clean-{step}"));
        site.ok(&[&["build", "--all", "--drafts", "--future", "--dest", clean.to_str().unwrap()], &FLAGS[..]].concat());
        let expected = files_in(&clean, &[]);
        let shown = || files_in(&site.root.join(".plainsite/preview/site"), &[]);
        let started = Instant::now();
        while shown() != expected && started.elapsed() < PATIENCE {
            std::thread::sleep(Duration::from_millis(20));
        }
        assert_same_files(&shown(), &expected, &format!("with seed {seed} at step {step}: {change}"));
    }
}

#[test]
fn a_preview_comes_to_what_a_clean_build_does() {
    let first = setting("PLAINSITE_SEED", 0);
    for seed in first..first + setting("PLAINSITE_HISTORIES", HISTORIES_FOR_ALL) {
        play(seed, setting("PLAINSITE_STEPS", 12));
    }
}
