//! The preview, and `--local` output.

use super::{Browser, shows};
use crate::harness::*;
use crate::serve::Server;

#[test]
#[ignore = "needs Chromium"]
fn tabs_reload_in_place_swap_styles_show_faults_and_reconnect() {
    let site = Site::scaffold();
    site.post("a.md", "title: A", &format!("First\n\n{}", "Line.\n\n".repeat(200)));
    let (server, mut browser) = (Server::start(&site, &[]), Browser::start());
    let tabs: Vec<_> = (0..10).map(|_| browser.open(&format!("http://{}/a", server.host))).collect();
    let tab = &tabs[9];
    browser.evaluate(tab, "scrollTo(0, 900)");
    site.edit("data/a.md", "First", "Second");
    tabs.iter().for_each(|tab| browser.wait(tab, &shows("Second")));
    browser.wait(tab, "scrollY == 900 && !document.getElementById('plainsite-time')");

    browser.evaluate(tab, "window.sameLoad = true");
    site.src("assets/css/custom.css", "body { max-width: 333px }");
    browser.wait(tab, "getComputedStyle(document.body).maxWidth == '333px' && window.sameLoad");

    site.edit("data/a.md", "Second", "{{ nope }} <img id=injected>");
    browser.wait(
        tab,
        &[
            shows("_src/data/a.md:4"),
            shows("Second"),
            shows("<img id=injected>"),
            "!document.getElementById('injected')".into(),
        ]
        .join(" && "),
    );
    site.edit("data/a.md", "{{ nope }} <img id=injected>", "Second");
    browser.wait(tab, "!document.getElementById('plainsite-overlay')");

    let port = server.host.split(':').nth(1).unwrap().to_owned();
    drop(server);
    site.src("snippets/s.md", "Before\n==== valid_from: 2030-01-02 ====\nAfter").edit(
        "data/a.md",
        "Second",
        "{{ snippet('s') }}",
    );
    let _restarted = Server::start(&site, &["--port", &port, "--now", "2030-01-01"]);
    browser.wait(tab, &format!("{} && {}", shows("Before"), shows("+1d")));
    browser.evaluate(
        tab,
        "[...document.querySelectorAll('#plainsite-time button')].find(button => button.textContent == '+1d').click()",
    );
    browser.wait(tab, &shows("After"));
}

#[test]
#[ignore = "needs Chromium"]
fn a_local_build_works_from_disk_wherever_it_is_moved() {
    let site = Site::scaffold();
    site.edit("config.yml", "https://example.com", "https://me.github.io/blog")
        .numbered("blog", 12)
        .build_with(&["--local", "--dest", "out"]);
    let moved = site.beside("moved");
    std::fs::rename(site.root.join("out"), &moved).unwrap();
    let mut browser = Browser::start();
    for page in files_in(&moved, &[]).keys().filter(|path| path.ends_with(".html")) {
        let tab = browser.open(&format!("file://{}/{page}", moved.display()));
        assert_eq!(browser.evaluate(&tab, "getComputedStyle(document.body).display"), "flex", "{page}");
        let links = browser.evaluate(
            &tab,
            "[...document.querySelectorAll('a, link:not([rel=canonical])')].map(link => new URL(link.href).pathname)",
        );
        assert!(
            links.as_array().unwrap().iter().all(|path| std::path::Path::new(path.as_str().unwrap()).is_file()),
            "{page}: {links}"
        );
        browser.evaluate(&tab, "window.close()");
    }
}
