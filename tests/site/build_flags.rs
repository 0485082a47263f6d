//! The flags of `build` and `routes`, and what they print for other programs.

use serde_json::{Value as Json, json};

use crate::harness::*;

const PAGES: [&str; 4] = ["always.txt", "clock.txt", "index.html", "times/winter/index.html"];

fn ferry() -> Site {
    let site = Site::bare();
    let routes = r#"site.route(#{ url_pattern: "<data_id>/", data: "**" });
site.route(#{ url_pattern: "clock.txt", render: || `${site.env} ${site.now.strftime("%F %R")} ${site.url}` });
site.route(#{ url_pattern: "always.txt", template: "always.txt", build_anyway: true });"#;
    site.src("routes.rhai", routes).src("templates/always.txt", "{{ site.data.all_posts | join(' ') }}");
    site.src("snippets/notice.html", "Sailing.\n==== valid_from: 2024-12-24 ====\nHolidays.");
    site.post("index.md", "", "[Winter](times/winter.md) {{ snippet('notice') }}");
    site.post("times/winter.md", "", "Ice.").post("times/night.md", "draft: true", "Perhaps.");
    site
}

/// Builds at 2024-07-15 10:20:30 UTC.
#[track_caller]
fn report(site: &Site, flags: &[&str]) -> Json {
    let done = run(site.command(&[&["build", "--json"], flags].concat()).env("SOURCE_DATE_EPOCH", "1721038830"));
    assert_eq!(done.code, Some(0), "{}", done.stderr);
    serde_json::from_str(&done.stdout).unwrap()
}

#[test]
fn the_json_report_keeps_its_keys() {
    let site = ferry();
    let first = report(&site, &[]);
    let outputs: Vec<_> = site.output().into_keys().filter(|path| path != ".plainsite-manifest").collect();
    assert_eq!([&first["rendered"], &first["written"]], [&json!(PAGES), &json!(outputs)]);
    assert_eq!([&first["pruned"], &first["warnings"]], [&json!([]); 2]);
    assert_eq!([&first["unchanged"], &first["held_back"]], [0, 0]);
    assert_eq!(first["next_change"], "2024-12-24T00:00:00+00:00");
    assert!(first["seconds"].is_number() && first.get("reasons").is_none());

    let again = report(&site, &["--all", "--explain"]);
    assert_eq!([&again["rendered"], &again["unchanged"]], [&json!(PAGES), &json!(outputs.len())]);
    assert!(PAGES.iter().all(|page| again["reasons"][page].is_string()), "{again}");

    let later = report(site.post("a.md", "", "{{ url_for('absent.html') }}"), &["--now", "2026-01-01"]);
    assert_eq!(later.get("next_change"), Some(&Json::Null));
    assert_has(later["warnings"][0].as_str().unwrap(), &["absent.html"]);
}

#[test]
fn the_flags_set_the_time_the_environment_and_the_address() {
    let site = ferry();
    report(&site, &[]);
    assert_eq!(site.read("clock.txt"), "production 2024-07-15 10:20 https://example.org");
    report(&site, &["--drafts", "--env", "staging", "--base-url", "http://test.example.org", "--now", "+300d"]);
    assert_eq!(site.read("clock.txt"), "staging 2025-05-11 10:20 http://test.example.org");
    assert_eq!(site.read("always.txt"), "index times/night times/winter");
    assert_has(&site.read("index.html"), &["Holidays."]);
}

#[test]
fn named_files_and_build_anyway_render_what_is_up_to_date() {
    let site = ferry();
    let rendered = |flags: &[&str]| report(&site, flags)["rendered"].clone();
    rendered(&[]);
    assert_eq!(rendered(&[]), json!(["always.txt"]));
    assert_eq!(rendered(&["_src/data/index.md"]), json!(["always.txt", "index.html"]));
    assert_eq!(rendered(&["templates/post.html"]), json!(["always.txt", "index.html", "times/winter/index.html"]));
}

#[test]
fn a_dry_run_tells_and_changes_nothing() {
    let site = ferry();
    report(&site, &[]);
    let before = site.post("times/winter.md", "draft: true", "").output();
    let told = report(&site, &["--dry-run"]);
    assert_eq!(told["written"], json!(["always.txt", "index.html"]));
    assert_eq!(told["pruned"], json!(["times/winter/index.html"]));
    assert_same_files(&site.output(), &before, "after a dry run");
}

#[test]
fn short_flags_mean_the_long_ones() {
    let site = ferry();
    let mut command = site.command(&["-r", "site", "build", "-q", "-a", "-l", "-j", "2", "-d", "site/short"]);
    let done = run(command.args(["--now", "2024-12-26"]).current_dir(site.beside("")));
    assert_eq!((done.code, &*done.stdout, &*done.stderr), (Some(0), "", ""));
    site.ok(&["build", "--all", "--local", "--jobs", "2", "--dest", "long", "--now", "2024-12-26"]);
    assert_has(&site.read("short/index.html"), &["href=\"times/winter/index.html\""]);
    assert_same_files(&files_in(&site.path("short"), &[]), &files_in(&site.path("long"), &[]), "with short flags");
}

#[test]
fn routes_as_json_keeps_its_keys() {
    let rows: Vec<Json> = serde_json::from_str(&ferry().ok(&["routes", "--json", "--drafts"]).stdout).unwrap();
    let page = json!({
        "path": "times/night/index.html",
        "template": "post.html",
        "source": "_src/data/times/night.md",
        "script": "_src/routes.rhai",
        "line": 1,
    });
    let implicit = json!({ "path": ".nojekyll", "template": null, "source": null, "script": null, "line": null });
    assert!(rows.contains(&page) && rows.contains(&implicit), "{rows:#?}");
}
