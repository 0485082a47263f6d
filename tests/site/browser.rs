//! The preview and `--local` output in headless Chromium: `cargo test browser -- --ignored`.
//!
//! The browser is `chromium` on the PATH, or what `CHROMIUM` names.

use std::io::{BufRead, BufReader};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use tokio_tungstenite::tungstenite::{self, WebSocket};

use crate::harness::*;
use crate::serve::{PATIENCE, Server};

struct Browser {
    process: Child,
    socket: WebSocket<TcpStream>,
    calls: u64,
    _profile: tempfile::TempDir,
}

impl Browser {
    fn start() -> Self {
        let profile = tempfile::tempdir().unwrap();
        let mut command = Command::new(std::env::var("CHROMIUM").unwrap_or("chromium".into()));
        command.args("--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync".split(' '));
        command.arg("--remote-debugging-port=0").arg(format!("--user-data-dir={}", profile.path().display()));
        // Chromium's sandbox does not run as root.
        #[cfg(unix)]
        command.args(
            (std::os::unix::fs::MetadataExt::uid(&profile.path().metadata().unwrap()) == 0).then_some("--no-sandbox"),
        );
        let mut process = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().expect("Chromium is installed");
        let mut lines = BufReader::new(process.stderr.take().unwrap()).lines().map_while(Result::ok);
        let url = lines.find_map(|line| Some(line.strip_prefix("DevTools listening on ")?.to_owned())).unwrap();
        std::thread::spawn(move || lines.count());
        let stream = TcpStream::connect(url.split('/').nth(2).unwrap()).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        Self { process, socket: tungstenite::client(url, stream).unwrap().0, calls: 0, _profile: profile }
    }

    fn call(&mut self, tab: Option<&Value>, method: &str, parameters: Value) -> Value {
        self.calls += 1;
        let mut call = json!({ "id": self.calls, "method": method, "params": parameters });
        tab.into_iter().for_each(|tab| call["sessionId"] = tab.clone());
        self.socket.send(call.to_string().into()).unwrap();
        loop {
            let reply: Value = serde_json::from_str(self.socket.read().unwrap().to_text().unwrap()).unwrap();
            if reply["id"] == self.calls {
                return reply["result"].clone();
            }
        }
    }

    fn open(&mut self, url: &str) -> Value {
        let target = self.call(None, "Target.createTarget", json!({ "url": url }))["targetId"].clone();
        let tab = self.call(None, "Target.attachToTarget", json!({ "targetId": target, "flatten": true }))["sessionId"]
            .clone();
        self.wait(&tab, "location.href != 'about:blank' && document.readyState == 'complete'");
        tab
    }

    fn evaluate(&mut self, tab: &Value, script: &str) -> Value {
        self.call(Some(tab), "Runtime.evaluate", json!({ "expression": script, "returnByValue": true }))["result"]["value"].clone()
    }

    #[track_caller]
    fn wait(&mut self, tab: &Value, condition: &str) {
        let started = Instant::now();
        while self.evaluate(tab, condition) != true {
            assert!(started.elapsed() < PATIENCE, "never true: {condition}");
            std::thread::sleep(Duration::from_millis(30));
        }
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        let _ = self.socket.send(json!({ "id": 0, "method": "Browser.close" }).to_string().into());
        std::thread::sleep(Duration::from_millis(300));
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

fn shows(text: &str) -> String {
    format!("document.documentElement.textContent.includes({text:?})")
}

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
    site.edit("assets/css/style.css", "max-width: 45rem", "max-width: 333px");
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
        assert_eq!(browser.evaluate(&tab, "getComputedStyle(document.body).maxWidth"), "720px", "{page}");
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
