//! A site in a scratch folder, to edit, build and look at through the real binary.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use tempfile::TempDir;

/// `PLAINSITE_PROGRAM` puts another build to the test, such as a release build for a long random run.
pub static PROGRAM: LazyLock<String> =
    LazyLock::new(|| std::env::var("PLAINSITE_PROGRAM").unwrap_or(env!("CARGO_BIN_EXE_plainsite").into()));
pub const PROJECT: &str = env!("CARGO_MANIFEST_DIR");

/// Each post at `<data_id>.html`.
pub const POST_ROUTE: &str = "site.route(#{ url_pattern: \"<data_id>.html\", data: \"**\" });\n";

pub struct Site {
    pub root: PathBuf,
    scratch: TempDir,
}

pub struct Run {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

#[derive(Debug, serde::Deserialize)]
pub struct Built {
    pub rendered: Vec<String>,
    pub written: Vec<String>,
    pub pruned: Vec<String>,
    pub warnings: Vec<String>,
    pub next_change: Option<String>,
    #[serde(default)]
    pub reasons: BTreeMap<String, String>,
}

/// Keeps the machine's own settings out of a test.
pub fn isolated(program: &str, dir: &Path) -> Command {
    let mut command = Command::new(program);
    command
        .current_dir(dir)
        .env_remove("SOURCE_DATE_EPOCH")
        .env_remove("CLICOLOR_FORCE")
        .stdin(std::process::Stdio::null());
    command.env("GIT_CONFIG_NOSYSTEM", "1").env("GIT_CONFIG_GLOBAL", dir.join("no-such-config"));
    for role in ["AUTHOR", "COMMITTER"] {
        command.env(format!("GIT_{role}_NAME"), "Test").env(format!("GIT_{role}_EMAIL"), "test@example.com");
    }
    command
}

pub fn run(command: &mut Command) -> Run {
    let output = command.output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    assert!(!stderr.contains("panicked"), "{stderr}");
    Run { code: output.status.code(), stdout, stderr }
}

#[track_caller]
pub fn git(dir: &Path, arguments: &[&str]) -> String {
    let done = run(isolated("git", dir).args(["-c", "protocol.file.allow=always", "-c", "gc.auto=0"]).args(arguments));
    assert_eq!(done.code, Some(0), "git {arguments:?}: {}{}", done.stdout, done.stderr);
    done.stdout.trim().to_owned()
}

/// Every file below `dir`, bar the top-level names in `skipped`.
pub fn files_in(dir: &Path, skipped: &[&str]) -> BTreeMap<String, Vec<u8>> {
    let mut files = BTreeMap::new();
    for entry in fs::read_dir(dir).into_iter().flatten().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        if skipped.contains(&&*name) {
        } else if entry.file_type().unwrap().is_dir() {
            let inside = files_in(&entry.path(), &[]);
            files.extend(inside.is_empty().then(|| (format!("{name}/"), Vec::new())));
            files.extend(inside.into_iter().map(|(path, bytes)| (format!("{name}/{path}"), bytes)));
        } else {
            files.insert(name, fs::read(entry.path()).unwrap_or_default());
        }
    }
    files
}

#[track_caller]
pub fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "expected to find\n  {part}\nin\n{text}");
    }
}

#[track_caller]
pub fn assert_lacks(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(!text.contains(part), "expected not to find\n  {part}\nin\n{text}");
    }
}

#[track_caller]
pub fn assert_same_files(actual: &BTreeMap<String, Vec<u8>>, expected: &BTreeMap<String, Vec<u8>>, context: &str) {
    let only_in = |a: &BTreeMap<String, _>, b: &BTreeMap<String, _>| {
        a.keys().filter(|path| !b.contains_key(*path)).cloned().collect::<Vec<_>>()
    };
    let (extra, missing) = (only_in(actual, expected), only_in(expected, actual));
    assert!(extra.is_empty() && missing.is_empty(), "extra {extra:?} and missing {missing:?} {context}");
    // Backwards, so that a page is blamed before the manifest is.
    for (path, bytes) in expected.iter().rev() {
        let [actual, expected] = [&actual[path], bytes].map(|bytes| String::from_utf8_lossy(bytes));
        assert!(actual == expected, "{path} differs {context}\n--- actual\n{actual}\n--- expected\n{expected}");
    }
}

impl Site {
    /// An empty folder.
    pub fn empty() -> Self {
        let scratch = TempDir::new().unwrap();
        let root = scratch.path().join("site");
        fs::create_dir(&root).unwrap();
        Self { root, scratch }
    }

    /// What `plainsite init` makes.
    pub fn scaffold() -> Self {
        let site = Self::empty();
        site.ok(&["init"]);
        site
    }

    /// A page for each post, which shows just its content.
    pub fn bare() -> Self {
        let site = Self::empty();
        site.src("config.yml", "url: https://example.org\nname: Bare\n")
            .src("routes.rhai", POST_ROUTE)
            .src("templates/post.html", "{{ content }}");
        site
    }

    /// The same with more lines for its config.
    pub fn latest(config: &str) -> Self {
        let site = Self::bare();
        site.src("config.yml", format!("url: https://example.org\n{config}"));
        site
    }

    /// A copy of the `_src` in a folder.
    pub fn copy_of(dir: impl AsRef<Path>) -> Self {
        let site = Self::empty();
        for (path, bytes) in
            files_in(&dir.as_ref().join("_src"), &[]).into_iter().filter(|(path, _)| !path.ends_with('/'))
        {
            site.src(&path, bytes);
        }
        site
    }

    /// A path beside the site, which goes when the site does.
    pub fn beside(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }

    /// Writes a file by its path from the site's root.
    pub fn write(&self, path: &str, bytes: impl AsRef<[u8]>) -> &Self {
        let path = self.root.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
        self
    }

    /// Writes a file among the output of an earlier build.
    pub fn write_output(&self, path: &str, bytes: impl AsRef<[u8]>) -> &Self {
        self.write(self.dest().join(path).to_str().unwrap(), bytes)
    }

    /// Writes a file under `_src`.
    pub fn src(&self, path: &str, bytes: impl AsRef<[u8]>) -> &Self {
        self.write(&format!("_src/{path}"), bytes)
    }

    /// Writes a file under `_src/data` with these header lines.
    pub fn post(&self, path: &str, header: &str, body: &str) -> &Self {
        self.src(&format!("data/{path}"), format!("---\n{header}\n---\n{body}"))
    }

    /// Replaces text in a file under `_src`.
    #[track_caller]
    pub fn edit(&self, path: &str, old: &str, new: &str) -> &Self {
        let text = self.read(&format!("_src/{path}"));
        assert_has(&text, &[old]);
        self.src(path, text.replace(old, new))
    }

    pub fn remove(&self, path: &str) -> &Self {
        let path = self.path(path);
        if path.is_dir() { fs::remove_dir_all(path) } else { fs::remove_file(path) }.unwrap();
        self
    }

    /// Where builds without `--dest` write: `public`, else beside `_src`.
    pub fn dest(&self) -> PathBuf {
        Some(self.root.join("public")).filter(|public| public.exists()).unwrap_or(self.root.clone())
    }

    /// A path that starts with a name in the site's folder is from there. Any other is that of an output.
    pub fn path(&self, path: &str) -> PathBuf {
        let first = self.root.join(path.split('/').next().unwrap());
        if first.symlink_metadata().is_ok() { self.root.join(path) } else { self.dest().join(path) }
    }

    #[track_caller]
    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.path(path))
            .unwrap_or_else(|error| panic!("{path}: {error}; there are {:?}", self.output().keys()))
    }

    pub fn has(&self, path: &str) -> bool {
        self.path(path).exists()
    }

    /// What builds have left in the default destination.
    pub fn output(&self) -> BTreeMap<String, Vec<u8>> {
        files_in(&self.dest(), &["_src", ".git", ".gitignore", ".plainsite", ".plainsite-saved"])
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = isolated(&PROGRAM, &self.root);
        command.args(arguments);
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        run(&mut self.command(arguments))
    }

    #[track_caller]
    pub fn ok(&self, arguments: &[&str]) -> Run {
        let done = self.run(arguments);
        assert_eq!(done.code, Some(0), "{arguments:?}: {}{}", done.stdout, done.stderr);
        done
    }

    /// The stderr of a command that must end with a fault.
    #[track_caller]
    pub fn fails(&self, arguments: &[&str]) -> String {
        let done = self.run(arguments);
        assert_eq!(done.code, Some(1), "{arguments:?}: {}{}", done.stdout, done.stderr);
        done.stderr
    }

    #[track_caller]
    pub fn build_with(&self, flags: &[&str]) -> Built {
        serde_json::from_str(&self.ok(&[&["build", "--json", "--explain"], flags].concat()).stdout).unwrap()
    }

    /// A build that must give no warning.
    #[track_caller]
    pub fn build(&self) -> Built {
        let built = self.build_with(&[]);
        assert!(built.warnings.is_empty(), "{:#?}", built.warnings);
        built
    }

    /// Builds, and returns one output.
    #[track_caller]
    pub fn page(&self, path: &str) -> String {
        self.build();
        self.read(path)
    }

    #[track_caller]
    pub fn git(&self, arguments: &[&str]) -> String {
        git(&self.root, arguments)
    }

    pub fn commit(&self) -> &Self {
        if !self.has(".git") {
            self.git(&["init", "-q", "-b", "main"]);
        }
        self.git(&["add", "-A"]);
        self.git(&["commit", "-q", "--allow-empty", "-m", "Edit"]);
        self
    }

    /// Checks the output against that of a clean build of the same sources.
    #[track_caller]
    pub fn assert_clean(&self, flags: &[&str]) {
        let clean = Self::copy_of(&self.root);
        clean.build_with(flags);
        assert_same_files(&self.output(), &clean.output(), "from a clean build");
    }
}

impl Site {
    /// What a template prints, as the one page of a route of its own.
    #[track_caller]
    pub fn print(&self, template: &str) -> String {
        const ROUTE: &str = "site.route(#{ url_pattern: \"printed.html\", template: \"printed.html\" });\n";
        let routes = self.read("_src/routes.rhai");
        self.src("routes.rhai", routes.replace(ROUTE, "") + ROUTE)
            .src("templates/printed.html", template)
            .page("printed.html")
    }

    /// The content of a post with this Markdown body.
    #[track_caller]
    pub fn markdown(&self, body: &str) -> String {
        self.post("body.md", "title: Body", body).page("body.html")
    }

    /// The content of a post for each of these Markdown bodies, from one build.
    #[track_caller]
    pub fn contents<'a>(&self, bodies: impl IntoIterator<Item = &'a str>) -> Vec<String> {
        let count =
            bodies.into_iter().enumerate().map(|(n, body)| self.post(&format!("b{n}.md"), "title: B", body)).count();
        self.build();
        (0..count).map(|n| self.read(&format!("b{n}.html"))).collect()
    }

    /// Each body must give HTML that holds the text beside it.
    #[track_caller]
    pub fn assert_gives(&self, cases: &[(&str, &str)]) {
        for (html, (body, expected)) in self.contents(cases.iter().map(|(body, _)| *body)).iter().zip(cases) {
            assert!(html.contains(expected), "{body}\nwas to give\n{expected}\nbut gave\n{html}");
        }
    }

    /// The warnings of a build, one to a line.
    #[track_caller]
    pub fn warnings(&self) -> String {
        self.build_with(&[]).warnings.join("\n")
    }

    /// Posts `p1` to `pN` in a category, the first being the oldest.
    pub fn numbered(&self, category: &str, count: usize) -> &Self {
        for n in 1..=count {
            self.post(
                &format!("{category}/p{n}.md"),
                &format!("title: Post {n}\ndate: {}-01-01", 1900 + n),
                &format!("Text {n}.\n\nMore {n}.\n"),
            );
        }
        self
    }
}
