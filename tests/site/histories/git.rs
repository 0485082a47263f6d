//! Git operations on a site whose output is committed with its sources.

use std::process::Command;
use std::sync::LazyLock;
use std::time::Duration;

use fastrand::Rng;

use crate::harness::{Site, isolated, run};

/// A build trusts a file's stamp, and takes its short cuts, only once the file is about this old.
pub const TIME_TO_SETTLE: Duration = Duration::from_millis(22);

pub static IS_USED: LazyLock<bool> = LazyLock::new(|| {
    std::env::var_os("PLAINSITE_NO_GIT").is_none() && Command::new("git").arg("--version").output().is_ok()
});

/// Some of these fail, as on a conflict, and leave what git leaves.
const SCRIPTS: [&str; 21] = [
    "add -A; commit -qm edit",
    "add -A; commit -qm edit",
    "add -A; commit -q --amend -m again",
    "add _src",
    "stash -q",
    "stash -qu",
    "stash pop -q",
    "stash pop -q; checkout HEAD -- _src",
    "reset -q --hard",
    "reset -q --hard HEAD~1",
    "checkout HEAD -- _src/data",
    "add -A; commit -qm edit; checkout -q side",
    "add -A; commit -qm edit; checkout -q main",
    "add -A; commit -qm edit; merge -q --no-edit side; checkout HEAD -- _src; add -A; commit -qm merge",
    // These give every source a new stamp, as a clone does.
    "add -A; commit -qm edit; rm -rqf _src; checkout HEAD -- _src",
    "rm -rqf _src; checkout HEAD -- _src",
    "add -A; commit -qm edit; rm -rqf _src; -c core.autocrlf=true checkout HEAD -- _src",
    "add -A; commit -q --amend -m lost; reflog expire --expire=now --all; prune; rm -rqf _src; checkout HEAD -- _src",
    "update-index --assume-unchanged _src/config.yml _src/routes.rhai",
    "update-index --no-assume-unchanged _src/config.yml _src/routes.rhai",
    "mv _src away; commit -qm away; mv away _src; commit -qm back",
];

pub fn start(site: &Site) {
    site.write(".gitignore", "/out\nignored-*\n");
    run_script(site, "init -q -b main --template=; add -A; commit -qm start; branch side", 0);
    assert!(site.has(".git"));
}

pub fn operate(site: &Site, step: u64, random: &mut Rng) -> String {
    let script = random.choice(SCRIPTS).unwrap();
    run_script(site, script, step);
    if random.u8(..4) == 0 {
        site.write(".mailmap", format!("Name {step} <test@example.com>\n"));
    }
    // Only an index that is newer than a file can vouch for it.
    std::thread::sleep(TIME_TO_SETTLE);
    run_script(site, "update-index -q --refresh --force-write-index", step);
    format!("git {script}")
}

fn run_script(site: &Site, script: &str, step: u64) {
    // Pages show the dates of commits, so those must not come from the clock.
    let date = format!("{} +0000", 1_600_000_000 + step * 86_400);
    for arguments in script.split("; ") {
        let mut command = isolated("git", &site.root);
        command.env("GIT_AUTHOR_DATE", &date);
        command.env("GIT_COMMITTER_DATE", &date);
        command.args(["-c", "gc.auto=0", "-c", "maintenance.auto=false"]);
        run(command.args(arguments.split(' ')));
    }
}
