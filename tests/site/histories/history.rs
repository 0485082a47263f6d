//! One history: what happens at each step.

use std::fmt;
use std::path::PathBuf;

use fastrand::Rng;

use super::compare::{Agreed, Builds};
use super::damage::damage_a_file;
use super::destination::{Destination, NOT_OUTPUT};
use super::git;
use super::sources::Sources;
use super::topics::Topics;
use crate::harness::{Site, run};

/// One edit cannot hide behind another; several get through the choices sooner.
const EDITS_IN_A_STEP: [u8; 10] = [0, 1, 1, 1, 1, 2, 3, 4, 6, 8];

#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub steps: u64,
    /// The steps after which both builds failed.
    pub broken: u64,
}

impl Tally {
    pub fn add(&mut self, other: Self) {
        self.steps += other.steps;
        self.broken += other.broken;
    }
}

/// The first way in which a build was unlike a clean one.
pub struct Difference {
    pub seed: u64,
    /// Step 0 is the first build.
    pub step: u64,
    description: String,
    site: Site,
}

impl Difference {
    pub fn keep_site(self) -> PathBuf {
        let root = self.site.root.clone();
        std::mem::forget(self.site);
        root
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "With seed {} at step {}: {}", self.seed, self.step, self.description)
    }
}

/// Plays one history. The program gets `environment` in every build, the clean ones too.
///
/// Panics if a site without a fault does not build. That is a mistake in a topic, and must not pass for a difference.
pub fn play(seed: u64, steps: u64, environment: &[(&str, &str)]) -> Result<Tally, Difference> {
    let topics = Topics::for_seed(seed);
    let names = topics.names.join(",");
    let mut history = History::start(seed, topics, environment);
    let mut tally = Tally { steps, broken: 0 };
    for step in 0..=steps {
        let changes = if step == 0 { Vec::new() } else { history.change(step) };
        match history.compare() {
            Ok(Agreed::Built) => {}
            Ok(Agreed::Failed(error)) => {
                assert!(
                    history.is_astray,
                    "With seed {seed} at step {step}, the topics {names} do not build:\n{error}"
                );
                tally.broken += 1;
            }
            Err(difference) => {
                let flags = history.sources.flags.join(" ");
                let description = format!("{difference}\nTopics: {names}\nFlags: {flags}\n{}", changes.join("\n"));
                return Err(Difference { seed, step, description, site: history.site });
            }
        }
    }
    Ok(tally)
}

struct History<'a> {
    site: Site,
    environment: &'a [(&'a str, &'a str)],
    random: Rng,
    sources: Sources,
    /// The site's own folder, which is in git, and a folder in it that git ignores.
    destinations: [Destination; 2],
    in_use: usize,
    /// Whether a fault or git may have made `_src` something else than the sound site.
    is_astray: bool,
}

impl<'a> History<'a> {
    fn start(seed: u64, topics: Topics, environment: &'a [(&'a str, &'a str)]) -> Self {
        let site = Site::empty();
        let mut random = Rng::with_seed(seed);
        let sources = Sources::write(topics, &site, &mut random);
        if *git::IS_USED {
            git::start(&site);
        }
        let destinations = [site.root.clone(), site.root.join("out")].map(Destination::new);
        Self { site, environment, random, sources, destinations, in_use: 0, is_astray: false }
    }

    /// Makes the changes of one step, and says what they were.
    fn change(&mut self, step: u64) -> Vec<String> {
        let mut changes = Vec::new();
        if self.is_astray && self.random.u8(..3) > 0 {
            self.sources.restore(&self.site);
            self.is_astray = false;
            changes.push("restored the sound site".to_owned());
        }
        for _ in 0..self.random.choice(EDITS_IN_A_STEP).unwrap() {
            changes.push(self.sources.edit(&self.site, &mut self.random));
        }
        match self.random.u8(..100) {
            0..8 => changes.push(self.add_fault()),
            8..10 => changes.extend([self.add_fault(), self.add_fault()]),
            10..15 => changes.extend(self.operate_git(step)),
            15..17 => changes.push(self.damage_cache()),
            17..20 => changes.push(self.damage_output()),
            20 => changes.push(self.switch_destination()),
            21 => changes.push(self.dry_run()),
            22 => changes.push(self.diff()),
            23..26 => changes.extend(self.operate_git(step)),
            _ => {}
        }
        if self.random.u8(..4) == 0 {
            std::thread::sleep(git::TIME_TO_SETTLE);
        }
        changes
    }

    fn add_fault(&mut self) -> String {
        self.is_astray = true;
        self.sources.add_fault(&self.site, &mut self.random)
    }

    fn operate_git(&mut self, step: u64) -> Option<String> {
        // Forked in any case, so that a seed makes the same edits with git and without.
        let mut random = self.random.fork();
        self.is_astray = true;
        self.destinations[0].is_disturbed |= *git::IS_USED;
        git::IS_USED.then(|| git::operate(&self.site, step, &mut random))
    }

    fn damage_cache(&mut self) -> String {
        for destination in &mut self.destinations {
            destination.cached_manifest.clear();
            destination.ever_written.clear();
        }
        let harm = damage_a_file(&self.site.root.join(".plainsite"), &[".gitignore"], self.random.fork());
        format!("{harm} in the cache")
    }

    fn damage_output(&mut self) -> String {
        let destination = &mut self.destinations[self.in_use];
        destination.is_disturbed = true;
        damage_a_file(&destination.folder, &NOT_OUTPUT, self.random.fork())
    }

    fn switch_destination(&mut self) -> String {
        self.in_use = 1 - self.in_use;
        "took the other destination".to_owned()
    }

    /// It must leave nothing in the cache that makes the next build skip work.
    fn dry_run(&self) -> String {
        let builds = Builds { site: &self.site, flags: &self.sources.flags, environment: self.environment };
        builds.build(&self.destinations[self.in_use].folder, &["--dry-run"]);
        "made a dry run".to_owned()
    }

    /// It shares the cache with builds, and must do it no harm.
    fn diff(&self) -> String {
        run(self.site.command(&["diff", "--patch"]).envs(self.environment.iter().copied()));
        "ran diff".to_owned()
    }

    fn compare(&mut self) -> Result<Agreed, String> {
        let builds = Builds { site: &self.site, flags: &self.sources.flags, environment: self.environment };
        builds.compare(&mut self.destinations[self.in_use], &mut self.random)
    }
}
