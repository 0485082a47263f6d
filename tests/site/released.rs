//! Sites as version 0.1.0 built them, which every later version must build alike.
//!
//! Each folder in `tests/released` holds a `_src` and what that version made of it. The sites bring their own
//! templates, since the look of the built-in ones is free to change.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use serde_json::Value as Json;

use crate::harness::{Built, PROJECT, Site, assert_has, assert_same_files, files_in, isolated, run};

type Files = BTreeMap<String, Vec<u8>>;

const MANIFEST: &str = ".plainsite-manifest";
/// What `SOURCE_DATE_EPOCH` is in every build: 2024-07-15 10:20:30 UTC.
const EPOCH: &str = "1721038830";
/// A post that every site has, and that nothing links to.
const SPARE: &str = "data/spare.md";

/// One build of one site.
struct Stored {
    site: &'static str,
    /// The folder beside `_src` that holds the output.
    output: &'static str,
    /// Where the build writes, from the site's root.
    dest: &'static str,
    flags: &'static [&'static str],
    spare_page: &'static str,
    /// How the paths start whose bytes are the program's to choose.
    loose: &'static [&'static str],
    /// Adds what a folder of sources cannot hold.
    prepare: fn(&Site),
}

const USUAL: Stored =
    Stored { site: "", output: "built", dest: "", flags: &[], spare_page: "spare.html", loose: &[], prepare: |_| () };

const JINJA: Stored = Stored { site: "jinja", dest: "public", ..USUAL };
const RHAI: Stored = Stored { site: "rhai", spare_page: "spare/index.html", ..USUAL };
const PHOTOS: Stored = Stored { site: "photos", loose: &["derived/", "resized/"], ..USUAL };
const SUPPLIED: Stored = Stored { site: "supplied", loose: &["css/", "before.html", "long/before/"], ..USUAL };
const HISTORY: Stored = Stored { site: "history", prepare: make_history, ..USUAL };
#[cfg(unix)]
const COMMAND: Stored = Stored { site: "command", flags: &["--allow-commands"], ..USUAL };
const NO_FLAGS: Stored = Stored { site: "flags", spare_page: "spare/index.html", ..USUAL };
const LOCAL: Stored = Stored {
    output: "built-local",
    dest: "disk",
    flags: &[
        "--local",
        "--dest",
        "disk",
        "--base-url",
        "https://mirror.example.net/ferry",
        "--now",
        "2024-12-26 23:00",
    ],
    ..NO_FLAGS
};
const STAGING: Stored = Stored {
    output: "built-staging",
    flags: &["--drafts", "--env", "staging", "--base-url", "http://test.example.org", "--now", "+300d", "--jobs", "1"],
    ..NO_FLAGS
};

macro_rules! pin {
    ($($(#[$only:meta])? $name:ident: $stored:ident,)*) => {
        const ALL: &[Stored] = &[$($(#[$only])? $stored),*];

        $($(#[$only])? mod $name {
            #[test]
            fn a_clean_build_gives_the_stored_files() {
                super::$stored.check_clean_build();
            }

            #[test]
            fn a_build_over_the_stored_files_rewrites_nothing() {
                super::$stored.check_build_over_output();
            }

            #[test]
            fn the_stored_manifest_lets_a_page_be_pruned() {
                super::$stored.check_pruning();
            }

            #[test]
            fn the_stored_manifest_lets_a_page_be_replaced() {
                super::$stored.check_replacing();
            }

            #[test]
            fn a_rebuild_with_the_cache_changes_nothing() {
                super::$stored.check_rebuild();
            }
        })*
    };
}

pin! {
    jinja: JINJA,
    rhai: RHAI,
    photos: PHOTOS,
    supplied: SUPPLIED,
    no_flags: NO_FLAGS,
    local: LOCAL,
    staging: STAGING,
    history: HISTORY,
    #[cfg(unix)]
    command: COMMAND,
}

impl Stored {
    fn folder(&self) -> PathBuf {
        Path::new(PROJECT).join("tests/released").join(self.site)
    }

    fn stored_files(&self) -> Files {
        let files = files_in(&self.folder().join(self.output), &[]);
        assert!(files.contains_key(MANIFEST), "{}/{} has no manifest", self.site, self.output);
        files
    }

    fn built_files(&self, site: &Site) -> Files {
        files_in(&site.root.join(self.dest), &["_src", ".git", ".plainsite"])
    }

    fn sources(&self) -> Site {
        let site = Site::copy_of(self.folder());
        (self.prepare)(&site);
        site
    }

    /// As after a clone of a repository that holds the output: there is no cache.
    fn sources_and_output(&self) -> Site {
        let site = self.sources();
        write_files(&site.root.join(self.dest), &self.stored_files());
        site
    }

    #[track_caller]
    fn report(&self, site: &Site, flags: &[&str]) -> Json {
        let mut command = site.command(&[&["build", "--json"], self.flags, flags].concat());
        let done = run(command.env("SOURCE_DATE_EPOCH", EPOCH));
        assert_eq!(done.code, Some(0), "{}", done.stderr);
        serde_json::from_str(&done.stdout).unwrap()
    }

    #[track_caller]
    fn build(&self, site: &Site, flags: &[&str]) -> Built {
        serde_json::from_value(self.report(site, flags)).unwrap()
    }

    fn is_loose(&self, path: &str) -> bool {
        self.loose.iter().any(|start| path.starts_with(start))
    }

    /// The files without what is free to change: the bytes of the loose ones, and their hashes in the manifest.
    fn pinned(&self, mut files: Files) -> Files {
        for (path, bytes) in &mut files {
            if self.is_loose(path) {
                *bytes = describe_image(bytes).unwrap_or_default().into_bytes();
            }
        }
        let manifest = String::from_utf8(files[MANIFEST].clone()).unwrap();
        let lines = manifest.split_inclusive('\n').map(|line| match line.split_once(' ') {
            Some((_, path)) if self.is_loose(path) => path,
            _ => line,
        });
        files.insert(MANIFEST.into(), lines.collect::<String>().into_bytes());
        files
    }

    #[track_caller]
    fn assert_as_stored(&self, site: &Site) {
        let built = self.pinned(self.built_files(site));
        let stored = self.pinned(self.stored_files());
        assert_same_files(&built, &stored, "from the release's");
        // That compares them as text, and says how they differ.
        assert!(built == stored, "a file that is not text differs from the release's");
    }

    /// When each file that must stay as it is was last written.
    fn times(&self, site: &Site) -> BTreeMap<String, SystemTime> {
        let dest = site.root.join(self.dest);
        let may_change = |path: &str| self.is_loose(path) || (path == MANIFEST && !self.loose.is_empty());
        let paths = self.built_files(site).into_keys().filter(|path| !may_change(path));
        paths.map(|path| (path.clone(), fs::metadata(dest.join(path)).unwrap().modified().unwrap())).collect()
    }

    fn check_clean_build(&self) {
        let site = self.sources();
        self.build(&site, &[]);
        self.assert_as_stored(&site);
    }

    fn check_build_over_output(&self) {
        let site = self.sources_and_output();
        let times = self.times(&site);
        let built = self.build(&site, &[]);
        assert!(built.written.iter().all(|path| self.is_loose(path)), "{:?}", built.written);
        assert_eq!(built.pruned, [""; 0]);
        assert_eq!(self.times(&site), times);
        self.assert_as_stored(&site);
    }

    /// The source goes before the first build, so only the stored manifest can tell that a build owns the page.
    fn check_pruning(&self) {
        let site = self.sources_and_output();
        site.remove(&format!("_src/{SPARE}"));
        assert_eq!(self.build(&site, &[]).pruned, [self.spare_page]);

        let clean = self.sources();
        clean.remove(&format!("_src/{SPARE}"));
        self.build(&clean, &[]);
        assert_same_files(&self.built_files(&site), &self.built_files(&clean), "from a clean build");
    }

    fn check_replacing(&self) {
        let site = self.sources_and_output();
        site.src(SPARE, "Other words.\n");
        self.build(&site, &[]);
        assert_has(&fs::read_to_string(site.root.join(self.dest).join(self.spare_page)).unwrap(), &["Other words."]);
        assert!(!site.has(".plainsite-saved"));
    }

    fn check_rebuild(&self) {
        let site = self.sources();
        self.build(&site, &[]);
        let files = self.built_files(&site);
        let times = self.times(&site);
        self.assert_idle(&site);
        // A file that no page reads keeps the build from ending before it has asked the cache about each page.
        site.src("unread.txt", "");
        self.assert_idle(&site);
        assert_eq!(self.times(&site), times);
        assert!(self.built_files(&site) == files);
    }

    #[track_caller]
    fn assert_idle(&self, site: &Site) {
        let built = self.build(site, &[]);
        assert_eq!(built.written, [""; 0]);
        assert_eq!(built.pruned, [""; 0]);
    }
}

fn write_files(dir: &Path, files: &Files) {
    for (path, bytes) in files {
        let path = dir.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
}

/// What any encoder must agree on.
fn describe_image(bytes: &[u8]) -> Option<String> {
    let format = image::guess_format(bytes).ok()?;
    let pixels = image::load_from_memory(bytes).unwrap().into_rgb8();
    let is_grey = pixels.pixels().all(|image::Rgb([red, green, blue])| red == green && green == blue);
    Some(format!("{format:?}, {} by {}, grey: {is_grey}", pixels.width(), pixels.height()))
}

fn make_history(site: &Site) {
    let commit = |path: &str, author: &str, date: &str| {
        site.git(&["add", path]);
        let mut command = isolated("git", &site.root);
        command.args(["commit", "-q", "-m", "Edit"]);
        command.env("GIT_AUTHOR_NAME", author).env("GIT_AUTHOR_DATE", date).env("GIT_COMMITTER_DATE", date);
        let done = run(&mut command);
        assert_eq!(done.code, Some(0), "{}", done.stderr);
    };
    let edited = site.read("_src/data/edited.md");
    site.git(&["init", "-q", "-b", "main"]);
    site.src("data/edited.md", "A first try.\n");
    commit("_src/data/edited.md", "Mara", "2021-12-31T23:30:00-05:00");
    commit("_src/data/once.md", "Ivo", "2022-03-04T08:00:00+00:00");
    site.src("data/edited.md", edited);
    commit("_src/data/edited.md", "Noor", "2023-06-07T09:10:11+05:30");
}

#[test]
#[ignore = "stores the output of a site that has none; PLAINSITE_PROGRAM must name the released program"]
fn store_missing_output() {
    for stored in ALL.iter().filter(|stored| !stored.folder().join(stored.output).exists()) {
        assert!(std::env::var_os("PLAINSITE_PROGRAM").is_some(), "set PLAINSITE_PROGRAM to the released program");
        let site = stored.sources();
        stored.build(&site, &[]);
        write_files(&stored.folder().join(stored.output), &stored.built_files(&site));
    }
}

#[test]
fn aliases_redirect_and_the_stylesheets_have_the_configured_themes() {
    let site = SUPPLIED.sources();
    SUPPLIED.build(&site, &[]);
    for alias in ["before.html", "long/before/index.html"] {
        assert_has(&site.read(alias), &["refresh", "url=/moved/here.html", "https://example.org/moved/here.html"]);
    }
    // The backgrounds of Solarized (light) and of Nord.
    assert_has(&site.read("css/highlight.css"), &[".highlight", "#fdf6e3", "#2e3440"]);
    assert_eq!(site.read("css/pygments.css"), site.read("css/highlight.css"));
}

#[cfg(unix)]
#[test]
fn a_command_runs_only_when_it_is_allowed() {
    let site = COMMAND.sources();
    site.fails(&["build"]);
    assert!(!site.has("call.html"));
}

#[test]
fn the_json_report_keeps_its_keys() {
    let site = NO_FLAGS.sources();
    let pages = ["always.txt", "clock.txt", "index.html", "spare/index.html", "times/winter/index.html"];
    let outputs: Vec<_> = NO_FLAGS.stored_files().into_keys().filter(|path| path != MANIFEST).collect();
    let report = NO_FLAGS.report(&site, &[]);
    assert_eq!(report["rendered"], Json::from(pages));
    assert_eq!(report["written"], Json::from(outputs.clone()));
    assert_eq!(report["pruned"], Json::from([""; 0]));
    assert_eq!(report["unchanged"], 0);
    assert_eq!(report["next_change"], "2024-12-24T00:00:00+00:00");
    assert!(report["warnings"].is_array());
    assert!(report["seconds"].is_number());
    assert!(report.get("reasons").is_none());

    let report = NO_FLAGS.report(&site, &["--all", "--explain"]);
    assert_eq!(report["rendered"], Json::from(pages));
    assert_eq!(report["unchanged"], outputs.len());
    assert!(pages.iter().all(|page| report["reasons"][page].is_string()), "{report}");

    site.src(SPARE, "{{ url_for(\"absent.html\") }}");
    let report = NO_FLAGS.report(&site, &["--now", "2026-01-01"]);
    assert_eq!(report.get("next_change"), Some(&Json::Null));
    assert_has(report["warnings"][0].as_str().unwrap(), &["absent.html"]);
}

#[test]
fn named_files_and_build_anyway_render_what_is_up_to_date() {
    let site = NO_FLAGS.sources();
    let rendered = |flags: &[&str]| NO_FLAGS.build(&site, flags).rendered;
    rendered(&[]);
    assert_eq!(rendered(&[]), ["always.txt"]);
    assert_eq!(rendered(&["_src/data/spare.md"]), ["always.txt", "spare/index.html"]);
    assert_eq!(
        rendered(&["templates/post.html", "data/spare.md"]),
        ["always.txt", "index.html", "spare/index.html", "times/winter/index.html"]
    );
    NO_FLAGS.assert_as_stored(&site);
}

#[test]
fn a_dry_run_tells_and_changes_nothing() {
    let site = NO_FLAGS.sources_and_output();
    site.remove(&format!("_src/{SPARE}"));
    let built = NO_FLAGS.build(&site, &["--dry-run"]);
    assert_eq!(built.written, ["always.txt"]);
    assert_eq!(built.pruned, ["spare/index.html"]);
    NO_FLAGS.assert_as_stored(&site);
}

#[test]
fn only_force_replaces_a_file_that_no_build_owns() {
    let site = NO_FLAGS.sources();
    site.write("index.html", "Mine.");
    site.fails(&["build"]);
    assert_eq!(site.read("index.html"), "Mine.");

    NO_FLAGS.build(&site, &["--force"]);
    let saved = files_in(&site.root.join(".plainsite-saved"), &[]);
    assert!(saved.iter().any(|(path, bytes)| path.ends_with("index.html") && bytes == b"Mine."), "{:?}", saved.keys());
    site.remove(".plainsite-saved");
    NO_FLAGS.assert_as_stored(&site);
}

#[test]
fn short_flags_mean_the_long_ones() {
    let site = LOCAL.sources();
    let mut command = site.command(&["-r", "site", "build", "-q", "-a", "-l", "-j", "2", "-d", "site/disk"]);
    command.args(["--base-url", "https://mirror.example.net/ferry", "--now", "2024-12-26 23:00"]);
    let done = run(command.current_dir(site.beside("")));
    assert_eq!(done.code, Some(0), "{}", done.stderr);
    assert_eq!(done.stdout, "");
    LOCAL.assert_as_stored(&site);
}

#[test]
fn routes_as_json_keeps_its_rows() {
    let stored: Vec<Json> = serde_json::from_slice(&fs::read(NO_FLAGS.folder().join("routes.json")).unwrap()).unwrap();
    let listed = NO_FLAGS.sources().ok(&["routes", "--json", "--drafts"]);
    let listed: Vec<Json> = serde_json::from_str(&listed.stdout).unwrap();
    assert_eq!(listed.len(), stored.len(), "{listed:#?}");
    // A later version may add keys.
    for (listed, stored) in listed.iter().zip(&stored) {
        for (key, value) in stored.as_object().unwrap() {
            assert_eq!(listed.get(key), Some(value), "`{key}` of {listed}");
        }
    }
}

/// The sites call each kind of object by one name, so that a field is sought on its own kind.
const FIELDS: [(&str, &str); 9] = [
    ("site", "data config env now"),
    (
        "post",
        "title url date permalink slug data_id updated_date tags category category_path is_index draft prev_post \
         next_post breadcrumbs meta raw_content content_type filename relpath files git content summary toc \
         word_count reading_time",
    ),
    (
        "category",
        "name display_name data_id url permalink meta meta_info parent parents breadcrumbs subs is_root index \
         has_index posts all_posts sub_posts first_page",
    ),
    ("posts", "len length is_empty"),
    (
        "pager",
        "posts slug page_path num display_num url permalink prev_page next_page all_pages all_posts \
         total_pages_count total_posts_count page_size category group",
    ),
    ("group", "name key slug url posts"),
    ("file", "path name stem ext size text url width height"),
    ("date", "year month day hour minute second"),
    ("git", "created updated author"),
];
const METHODS: &str = "load files url_for produces group_url get len is_empty take drop reverse dated undated where \
    sort_by group_by paginate resize strftime";
const OPTIONS: &str = "page_size revert_nos width height fit format quality grayscale";
const RHAI_FUNCTIONS: &str =
    "route filter map to_array contains join to_json to_string to_debug slugify striptags html escape";
const JINJA_FUNCTIONS: &str =
    "url_for link_to asset_url code_file snippet snippet_meta image_file photo_tag range dict namespace";
const FILTERS: &str = "strftime rfc2822 rfc3339 markdown slugify striptags truncate tojson urlencode forceescape \
    absolute_urls highlight iframe escape e default d safe lower upper title capitalize replace length count dictsort \
    items reverse trim join split lines round abs int float attr first last min max sort list string bool batch slice \
    sum indent select reject selectattr rejectattr map groupby unique chain zip pprint format";
const JINJA_TESTS: &str = "undefined defined none safe escaped boolean odd even divisibleby number integer int float \
    string sequence iterable mapping startingwith endingwith lower upper sameas eq equalto ne lt lessthan le gt \
    greaterthan ge in true false filter test";
const PYTHON_METHODS: &str = "upper lower islower isupper isspace isdigit isnumeric isalnum isalpha isascii strip \
    lstrip rstrip replace title split splitlines capitalize count find format rfind startswith endswith join keys \
    values items get";
const ROUTE_KEYS: &str = "url_pattern data template render vars filters build_anyway fallback replace";
const CONFIG_KEYS: &str = "url name description author lang timezone encoding dest theme default_layout disqus_id \
    markdown smart_punctuation code_highlight dark_theme pygments_css_list engine renderers function command layout";
const HEADER_KEYS: &str = "title slug date updated_date tags tag draft published layout permalink aliases parent \
    template disable_erb content_type lang description author display_name defaults";
const SNIPPET_KEYS: &str = "_include content_type template valid_from valid_until valid_between on_env on_host";

/// The text of the sources, in all the sites, whose path from `_src` passes the test.
fn text_of(is_wanted: impl Fn(&str) -> bool) -> String {
    let files = files_in(&Path::new(PROJECT).join("tests/released"), &[]);
    let wanted = files.iter().filter(|(path, _)| path.split_once("/_src/").is_some_and(|(_, path)| is_wanted(path)));
    wanted.map(|(_, bytes)| String::from_utf8_lossy(bytes) + "\n").collect()
}

/// `form` is how a name is used, with `*` in its place.
#[track_caller]
fn assert_names(text: &str, form: &str, names: &str) {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let is_used = |name: &str| {
        let usage = form.replace('*', name);
        text.match_indices(&usage).any(|(start, _)| {
            let joins_before = usage.starts_with(is_word) && text[..start].ends_with(is_word);
            let joins_after = usage.ends_with(is_word) && text[start + usage.len()..].starts_with(is_word);
            !joins_before && !joins_after
        })
    };
    let unused: Vec<_> = names.split_whitespace().filter(|name| !is_used(name)).collect();
    assert!(unused.is_empty(), "no site has `{form}` for {unused:?}");
}

#[test]
fn the_sites_use_every_released_name() {
    let jinja = text_of(|path| path.starts_with("templates/") || path.ends_with(".md"));
    let rhai = text_of(|path| path.ends_with(".rhai"));
    for text in [&jinja, &rhai] {
        for (object, fields) in FIELDS {
            assert_names(text, &format!("{object}.*"), fields);
        }
        assert_names(text, ".*(", METHODS);
    }
    assert_names(&jinja, "*", OPTIONS);
    assert_names(&jinja, "*(", JINJA_FUNCTIONS);
    assert_names(&jinja.replace("{% filter ", "| "), "| *", FILTERS);
    assert_names(&jinja, " is *", JINJA_TESTS);
    assert_names(&jinja, ".*(", PYTHON_METHODS);
    assert_names(&rhai, "*(", RHAI_FUNCTIONS);
    assert_names(&rhai, "*:", ROUTE_KEYS);
    assert_names(&text_of(|path| path == "config.yml"), "*:", CONFIG_KEYS);
    assert_names(&text_of(|path| path.starts_with("data/")), "\n*:", HEADER_KEYS);
    assert_names(&text_of(|path| path.starts_with("snippets/")), "*:", SNIPPET_KEYS);
}
