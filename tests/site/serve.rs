//! `plainsite serve`, over HTTP and its WebSocket.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};
use std::time::Duration;

use serde_json::Value;
use tokio_tungstenite::tungstenite::{self, WebSocket};

use crate::harness::*;

pub const PATIENCE: Duration = Duration::from_secs(30);

pub struct Server {
    process: Child,
    pub host: String,
}

impl Server {
    pub fn start(site: &Site, flags: &[&str]) -> Self {
        let port = if flags.contains(&"--port") { &[][..] } else { &["--port", "0"] };
        let mut process = site
            .command(&[&["serve"], port, flags].concat())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let mut line = String::new();
        BufReader::new(process.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
        Self { process, host: line.split('/').nth(2).expect("it says where it serves").to_owned() }
    }

    fn ask(&self, request: &str, headers: &str) -> String {
        let (mut stream, mut reply) = (TcpStream::connect(&self.host).unwrap(), String::new());
        let host = if headers.starts_with("Host") { String::new() } else { format!("Host: {}\r\n", self.host) };
        write!(stream, "{request} HTTP/1.1\r\nConnection: close\r\n{host}{headers}\r\n").unwrap();
        stream.read_to_string(&mut reply).unwrap();
        reply
    }

    fn get(&self, path: &str) -> String {
        self.ask(&format!("GET {path}"), "")
    }

    fn tab(&self) -> Tab {
        let stream = TcpStream::connect(&self.host).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        Tab(tungstenite::client(format!("ws://{}/.plainsite/socket", self.host), stream).unwrap().0)
    }

    /// Stops it, and returns what it wrote to stderr.
    fn log(mut self) -> String {
        self.process.kill().unwrap();
        std::io::read_to_string(self.process.stderr.take().unwrap()).unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

struct Tab(WebSocket<TcpStream>);

impl Tab {
    fn next(&mut self) -> Value {
        serde_json::from_str(self.0.read().unwrap().to_text().unwrap()).unwrap()
    }

    /// Waits for as many builds as it takes.
    fn until(&mut self, server: &Server, path: &str, text: &str) {
        while !server.get(path).contains(text) {
            self.next();
        }
    }
}

#[test]
fn it_answers_as_github_pages_does() {
    let site = Site::bare();
    site.src("config.yml", "url: https://me.github.io/blog")
        .post("a.md", "draft: true", "{{ site.env }}")
        .post("d/index.md", "", "D")
        .src("data/d/_meta.yml", "")
        .post("404.md", "", "Lost");
    site.post("中 文.md", "", "Han").src("assets/f.css", "0123456789");
    let server = Server::start(&site, &[]);
    for (path, expected) in [
        ("/blog/a", &["200 OK", "text/html; charset=utf-8", "no-store", "development", "reload.js"][..]),
        ("/blog/d?x=1", &["301", "location: /blog/d/?x=1"]),
        ("/blog/d/", &["200 OK", "<p>D</p>"]),
        ("/", &["302", "location: /blog/"]),
        ("/blog/%E4%B8%AD%20%E6%96%87.html", &["200 OK", "Han"]),
        ("/blog/f.css", &["text/css"]),
        ("/a.html", &["404", "Lost"]),
        ("/blog/nothing", &["404", "Lost"]),
    ] {
        assert_has(&server.get(path), expected);
    }
    assert!(server.ask("HEAD /blog/f.css", "").ends_with("\r\n\r\n"));
    assert_has(&server.ask("HEAD /blog/f.css", ""), &["content-length: 10"]);
    for (range, expected) in [
        ("2-4", ["206", "bytes 2-4/10", "\r\n234"]),
        ("-2", ["206", "bytes 8-9/10", "\r\n89"]),
        ("10-", ["416", "bytes */10", ""]),
    ] {
        assert_has(&server.ask("GET /blog/f.css", &format!("Range: bytes={range}\r\n")), &expected);
    }
    assert!(site.output().is_empty());
    site.build();
    assert_lacks(&site.read("404.html"), &["reload.js"]);
}

#[test]
fn it_serves_only_outputs_and_only_to_its_own_pages() {
    let site = Site::bare();
    site.post("a.md", "", "A").write("notes.txt", "private").commit().build();
    for flags in [&[][..], &["--cold"]] {
        let server = Server::start(&site, flags);
        assert!(server.host.starts_with("127.0.0.1:"));
        assert_eq!(server.get("/a.html").contains("reload.js"), flags.is_empty());
        for path in [
            "/_src/config.yml",
            "/.git/HEAD",
            "/notes.txt",
            "/../../../_src/config.yml",
            "/%2e%2e/lock",
            "/css/..%2f_src/config.yml",
            "//a.html",
            "/.plainsite-manifest",
        ] {
            assert_has(&server.get(path), &["404 Not Found"]);
        }
        for header in ["Host: example.org\r\n", "Origin: https://example.org\r\n", "Origin: null\r\n"] {
            assert_has(&server.ask("GET /a.html", header), &["403"]);
            assert_has(&server.ask("GET /.plainsite/socket", header), &["403"]);
        }
        assert_has(&site.fails(&["serve", "--port", server.host.split(':').nth(1).unwrap()]), &["in use", "--port"]);
    }
}

#[test]
fn every_tab_hears_of_each_kind_of_save() {
    for flags in [&[][..], &["--poll"]] {
        let site = Site::bare();
        site.post("a.md", "", "Zero").src("assets/s.css", "a {}").commit();
        let server = Server::start(&site, flags);
        let mut tabs: Vec<_> = (0..10).map(|_| server.tab()).collect();
        let mut last = tabs.iter_mut().map(Tab::next).last().unwrap();
        for text in ["One", "Two"] {
            std::fs::rename(
                site.src("data/a.md~", text).root.join("_src/data/a.md~"),
                site.root.join("_src/data/a.md"),
            )
            .unwrap();
            let states: Vec<_> = tabs.iter_mut().map(Tab::next).collect();
            assert!(states.iter().all(|state| state["pages"] != last["pages"]));
            assert_has(&server.get("/a"), &[text]);
            last = states[0].clone();
        }
        let tab = &mut tabs[0];
        site.src("assets/s.css", "b {}");
        let state = tab.next();
        assert!(state["pages"] == last["pages"] && state["styles"] != last["styles"]);

        site.post("new/deep/b.md", "", "{{ site.name }}");
        tab.until(&server, "/new/deep/b", "Bare");
        std::fs::rename(site.root.join("_src/data/new"), site.root.join("_src/data/moved")).unwrap();
        site.edit("config.yml", "Bare", "Named");
        tab.until(&server, "/moved/deep/b", "Named");
        site.remove("_src").git(&["checkout", "-q", "."]);
        tab.until(&server, "/a", "Zero");
        site.post("a.md", "", "Last");
        tab.until(&server, "/a", "Last");
    }
}

/// Each edit is one rename or removal, so the first build that a tab hears of must have it whole.
#[test]
fn after_any_edit_the_preview_is_that_of_a_clean_build() {
    let site = Site::bare();
    let layout = "{{ content }}{% for post in site.data.all_posts %}{{ post.title }}{% endfor %}";
    site.src("templates/post.html", layout).post("first.md", "title: First", "");
    let server = Server::start(&site, &[]);
    let mut tab = server.tab();
    tab.next();
    let mut random = fastrand::Rng::with_seed(1);
    for step in 0..25 {
        let post = format!("data/{}.md", random.choice(["a", "ab", "é"]).unwrap());
        let save = |path: &str, text: String| {
            std::fs::rename(site.write("passing", text).root.join("passing"), site.root.join("_src").join(path))
                .unwrap();
        };
        match random.u8(..5) {
            0 if site.has(&format!("_src/{post}")) => _ = site.remove(&format!("_src/{post}")),
            1 => save("templates/post.html", format!("{step}{layout}")),
            _ => save(&post, format!("---\ntitle: T{}\n---\nStep {step}", step / 5)),
        }
        tab.next();
        let clean = Site::copy_of(&site.root);
        clean.build();
        let shown = files_in(&site.root.join(".plainsite/preview/site"), &[]);
        assert_same_files(&shown, &clean.output(), &format!("after step {step}"));
    }
}

/// The preview keeps the posts between saves, but routes that read a body must see the new one.
#[test]
fn routes_that_read_a_body_follow_its_edits() {
    let readings = [
        "a.content",
        "a.raw_content",
        "a.word_count",
        "site.data[\"b\"].backlinks.len",
        "site.data.posts.sort_by(\"word_count\")[0].slug",
        "site.files(\"data/a.md\")[0].text",
        "site.files(\"data/a.md\")[0].size",
        "{ let found = 0; try { found = a.word_count } catch {} found }",
    ];
    for reading in readings {
        let site = Site::empty();
        let route = r#"site.route(#{ url_pattern: "seen.txt", render: |x| `${seen}` });"#;
        site.src("routes.rhai", format!("let a = site.data[\"a\"]; let seen = {reading}; {route}"));
        site.post("a.md", "title: A", "One").post("b.md", "title: B", "Two words");
        let server = Server::start(&site, &[]);
        let mut tab = server.tab();
        tab.next();
        // An edit from before the preview has read ahead would show nothing.
        std::thread::sleep(Duration::from_millis(150));
        site.post("a.md", "title: A", "Now with [a link](b.md)").build();
        tab.until(&server, "/seen.txt", &format!("\r\n\r\n{}", site.page("seen.txt")));
    }
}

#[test]
fn a_fault_at_start_is_shown_until_it_is_mended() {
    let site = Site::bare();
    site.post("a.md", "", "{{ nope }}");
    let server = Server::start(&site, &[]);
    let mut tab = server.tab();
    assert_has(tab.next()["errors"][0].as_str().unwrap(), &["_src/data/a.md:4"]);
    assert_has(&server.get("/a"), &["404", "reload.js"]);
    std::fs::rename(site.write("a.md", "{{ site.now }}").root.join("a.md"), site.root.join("_src/data/a.md")).unwrap();
    let state = tab.next();
    assert!(state["errors"] == serde_json::json!([]) && state["now"].is_string());
    tab.0.send("86400".into()).unwrap();
    assert_ne!(tab.next()["pages"], state["pages"]);
    let log = server.log();
    assert_eq!((log.matches("error:").count(), log.matches("uilt: ").count()), (1, 2), "{log}");
}

#[test]
fn a_blog_has_a_time_control_only_while_a_post_is_early_or_the_time_is_moved() {
    let site = Site::scaffold();
    let flags = ["--now", "2030-01-01"];
    assert!(Server::start(&site, &flags).tab().next()["now"].is_null());

    site.post("2030-01-02-soon.md", "", "Soon");
    let server = Server::start(&site, &flags);
    let mut tab = server.tab();
    assert_eq!(tab.next()["now"], "2030-01-01 00:00");
    tab.0.send("172800".into()).unwrap();
    assert_eq!(tab.next()["now"], "2030-01-03 00:00");
}

#[cfg(unix)]
#[test]
fn ctrl_c_stops_it_cleanly() {
    let site = Site::bare();
    let mut server = Server::start(&site, &[]);
    run(isolated("sh", &site.root).args(["-c", &format!("kill -INT {}", server.process.id())]));
    assert!(server.process.wait().unwrap().success());
}

#[test]
fn ranges_are_answered_in_full() {
    let site = Site::bare();
    let long = "0123456789".repeat(2_000_000);
    site.src("assets/long.txt", &long).src("assets/f.txt", "0123456789").src("assets/empty.txt", "");
    let server = Server::start(&site, &[]);
    let resumed = server.ask("GET /long.txt", "Range: bytes=1005-\r\n");
    let (head, body) = resumed.split_once("\r\n\r\n").unwrap();
    assert_has(head, &["206", "bytes 1005-19999999/20000000"]);
    assert!(body == &long[1005..]);
    for (headers, expected) in [
        (
            "Range: bytes=0-1, 8-, 30-",
            &["206", "multipart/byteranges", "0-1/10\r\n\r\n01\r\n", "8-9/10\r\n\r\n89\r\n"][..],
        ),
        ("Range: bytes=5-99999999999999999999999", &["206", "bytes 5-9/10"]),
        ("Range: bytes=5-2", &["200 OK", "0123456789"]),
        ("Range: bytes=5-\r\nIf-Range: \"old\"", &["200 OK", "0123456789"]),
    ] {
        assert_has(&server.ask("GET /f.txt", &format!("{headers}\r\n")), expected);
    }
    assert_has(&server.get("/empty.txt"), &["200 OK", "content-length: 0"]);
}

#[test]
fn it_recovers_when_its_files_are_deleted() {
    let site = Site::bare();
    let server = Server::start(site.post("a.md", "", "Here"), &[]);
    // Once the lock is free, the last build is over.
    let wait = || std::fs::File::open(site.root.join(".plainsite/preview/lock")).unwrap().lock().unwrap();
    wait();
    site.remove(".plainsite/preview/site/a.html");
    assert_has(&server.get("/a"), &["200 OK", "Here"]);
    wait();
    // Reading ahead, the preview may put its lock back meanwhile.
    assert!((0..5).any(|_| std::fs::remove_dir_all(site.root.join(".plainsite")).is_ok()));
    assert_has(&server.get("/a"), &["200 OK", "Here"]);
}

#[cfg(target_os = "linux")]
#[test]
fn the_watcher_comes_back_with_the_sources() {
    let site = Site::bare();
    let server = Server::start(site.post("a.md", "", "Here"), &[]);
    let mut tab = server.tab();
    std::fs::rename(site.root.join("_src"), site.root.join("away")).unwrap();
    while tab.next()["errors"] == serde_json::json!([]) {}
    std::fs::rename(site.write("away/data/a.md", "Back").root.join("away"), site.root.join("_src")).unwrap();
    tab.until(&server, "/a", "Back");
    let handles = std::fs::read_dir(format!("/proc/{}/fd", server.process.id())).unwrap();
    let mut targets = handles.filter_map(|handle| std::fs::read_link(handle.ok()?.path()).ok());
    assert!(targets.any(|target| target.ends_with("anon_inode:inotify")));
}

#[test]
fn no_comment_service_is_loaded_by_a_preview_or_a_draft() {
    const LOADERS: [&str; 3] = ["disqus.com/embed.js", "giscus.app/client.js", "utteranc.es/client.js"];
    let site = Site::latest("dest: out\ndisqus_id: d\ngiscus: { repo: a/b, repo_id: R, category: C, category_id: I }");
    site.remove("_src/templates/post.html").post("draft.md", "draft: true", "");
    site.post("a.md", "", "Words\n\n<script src=\"https://utteranc.es/client.js\"></script>").build_with(&["--drafts"]);
    assert_has(&site.read("out/a.html"), &LOADERS);
    assert_lacks(&site.read("out/draft.html"), &LOADERS);
    for flags in [&[][..], &["--env", "production"], &["--cold"]] {
        let page = Server::start(&site, flags).get("/a.html");
        assert_has(&page, &["Words"]);
        assert_lacks(&page, &LOADERS);
    }
}
