//! Tests in headless Chromium: `cargo test browser -- --ignored`.
//!
//! The browser is `chromium` on the PATH, or what `CHROMIUM` names.

mod diagrams;
mod look;
mod preview;
mod search;

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use tokio_tungstenite::tungstenite::{self, WebSocket};

use crate::harness::Site;
use crate::serve::PATIENCE;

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
        let parameters = json!({ "expression": script, "returnByValue": true, "awaitPromise": true });
        self.call(Some(tab), "Runtime.evaluate", parameters)["result"]["value"].clone()
    }

    /// `key` is a character, or a name like `Enter`.
    fn press(&mut self, tab: &Value, key: &str) {
        let text = if key == "Enter" {
            "\r"
        } else if key.chars().count() == 1 {
            key
        } else {
            ""
        };
        self.call(Some(tab), "Input.dispatchKeyEvent", json!({ "type": "keyDown", "key": key, "text": text }));
        self.call(Some(tab), "Input.dispatchKeyEvent", json!({ "type": "keyUp", "key": key }));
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

/// Serves the site's folder below `prefix` and does nothing else, like a host. Returns the address.
fn host(site: &Site, prefix: &'static str) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("http://{}{prefix}", listener.local_addr().unwrap());
    let root = site.dest();
    let answer = move |mut stream: TcpStream| {
        let head: Vec<_> =
            BufReader::new(&stream).lines().map_while(Result::ok).take_while(|l| !l.is_empty()).collect();
        let path = head.first()?.split([' ', '?']).nth(1)?;
        let file = path.strip_prefix(prefix).and_then(|inside| std::fs::read(root.join(&inside[1..])).ok());
        let kind = mime_guess::from_path(path).first_or_octet_stream();
        let (status, seconds) = if file.is_some() { (200, 600) } else { (404, 0) };
        write!(stream, "HTTP/1.0 {status} -\r\nContent-Type: {kind}\r\nCache-Control: max-age={seconds}\r\n\r\n")
            .ok()?;
        stream.write_all(&file.or_else(|| std::fs::read(root.join("404.html")).ok())?).ok()
    };
    std::thread::spawn(move || {
        for stream in listener.incoming().map_while(Result::ok) {
            let answer = answer.clone();
            std::thread::spawn(move || answer(stream));
        }
    });
    address
}

fn shows(text: &str) -> String {
    format!("document.documentElement.textContent.includes({text:?})")
}
