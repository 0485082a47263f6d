//! The fast path for a build with nothing to do reports what the whole build would.

use std::fs;
use std::time::Duration;

use fastrand::Rng;

use crate::harness::*;

const NOTE: &str = ".plainsite/build/idle";

/// What a build would do, or its message.
fn forecast(site: &Site, flags: &[&str]) -> String {
    let done = site.run(&[&["build", "--dry-run", "--json"], flags].concat());
    let Ok(report) = serde_json::from_str::<serde_json::Value>(&done.stdout) else { return done.stderr };
    ["rendered", "written", "pruned", "unchanged", "warnings", "next_change"]
        .map(|key| report[key].to_string())
        .join(" ")
}

#[test]
fn after_any_change_or_none_it_agrees_with_the_whole_build() {
    let site = Site::bare();
    site.src("templates/post.html", "{{ site.env }} {{ content }}").post("a.md", "", "[[missing]]").build_with(&[]);
    let noted_at = || fs::metadata(site.root.join(NOTE)).and_then(|note| note.modified()).ok();
    let mut random = Rng::with_seed(1);
    let (mut compared, mut taken) = (0, 0);
    for step in 0..30 {
        let mut flags: &[&str] = &[];
        let digit = random.digit(10).to_string();
        match step % 10 {
            0 => _ = site.post("b.md", "", &digit),
            1 => _ = site.post("b.md", &format!("draft: {}", random.bool()), "B"),
            2 => _ = site.src("assets/c.txt", &digit),
            3 => _ = site.remove("a.html"),
            4 => _ = site.write_output("a.html", site.read("a.html")),
            5 => _ = site.write_output("c.txt", "x"),
            6 => flags = random.choice([&["--drafts"][..], &["--env", "staging"], &["--local"]]).unwrap(),
            7 => _ = site.remove("_src/assets/c.txt"),
            8 => _ = site.src(&format!("unread{digit}.txt"), ""),
            _ => {}
        }
        // A build trusts no file time that is as new as the build.
        std::thread::sleep(Duration::from_millis(30));
        let fast = forecast(&site, flags);
        if let Ok(note) = fs::read(site.root.join(NOTE)) {
            assert_eq!(fast, forecast(site.remove(NOTE), flags), "step {step}");
            site.write(NOTE, note);
            compared += 1;
        }
        site.build_with(&["--force"]);
        std::thread::sleep(Duration::from_millis(30));
        site.build_with(&[]);
        // Only the fast path leaves the note as it is.
        let before = noted_at();
        site.build_with(&[]);
        taken += usize::from(before.is_some() && before == noted_at());
    }
    assert!(compared > 20 && taken > 20, "compared {compared} times, and taken {taken} times");
}
