//! The book builds, its examples run, and its reference lacks nothing that the program has.

use std::collections::BTreeSet;
use std::fs;
use std::io::Cursor;
use std::path::Path;

use crate::harness::{POST_ROUTE, PROGRAM, PROJECT, Site, assert_has, assert_lacks, files_in, git, isolated, run};

const PARTS: [&str; 5] = ["guide", "reference", "recipes", "moving", "internals"];

/// A fenced block. It is a file if the line above it holds only a path in backticks.
struct Block {
    path: Option<String>,
    language: String,
    text: String,
}

fn project_file(path: &str) -> String {
    let text = fs::read_to_string(Path::new(PROJECT).join(path)).unwrap_or_else(|error| panic!("{path}: {error}"));
    text.replace("\r\n", "\n")
}

fn page(name: &str) -> String {
    project_file(&format!("book/_src/data/{name}.md"))
}

/// The names of the pages in one part of the book.
pub fn pages_in(part: &str) -> Vec<String> {
    let files = files_in(&Path::new(PROJECT).join("book/_src/data").join(part), &[]);
    files.keys().filter_map(|file| Some(format!("{part}/{}", file.strip_suffix(".md")?))).collect()
}

fn blocks(name: &str) -> Vec<Block> {
    let page = page(name);
    let (mut lines, mut above, mut blocks) = (page.lines(), "", Vec::new());
    while let Some(line) = lines.next() {
        if line.starts_with("```") {
            let (fence, language) = line.split_at(line.len() - line.trim_start_matches('`').len());
            let text = lines.by_ref().take_while(|line| *line != fence).flat_map(|line| [line, "\n"]).collect();
            let path = above.strip_prefix('`').and_then(|rest| rest.strip_suffix('`'));
            let path = path.filter(|path| !path.contains(['`', ' '])).map(str::to_owned);
            blocks.push(Block { path, language: language.to_owned(), text });
        }
        if !line.is_empty() {
            above = line;
        }
    }
    blocks
}

/// Writes the files that a page shows.
pub fn write_files(site: &Site, name: &str) {
    for block in blocks(name) {
        if let Some(path) = block.path {
            site.write(&path, block.text);
        }
    }
}

pub fn jpeg(width: u32, height: u32) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    let image = image::RgbImage::from_fn(width, height, |x, y| image::Rgb([x as u8, y as u8, 128]));
    image.write_to(&mut bytes, image::ImageFormat::Jpeg).unwrap();
    bytes.into_inner()
}

fn book() -> Site {
    Site::copy_of(Path::new(PROJECT).join("book"))
}

#[test]
fn builds_without_a_warning() {
    let book = book();
    book.build();
    assert_has(&book.read("public/index.html"), &["href=\"/guide/start.html\""]);
    assert_eq!(book.build_with(&["--local"]).warnings, [""; 0]);
    assert_lacks(&book.read("public/guide/start.html"), &["href=\"/"]);
}

#[test]
fn has_no_broken_link() {
    book().ok(&["check"]);
}

#[test]
fn next_leads_through_every_page_in_the_order_of_the_sidebar() {
    let book = book();
    let home = book.page("public/index.html");
    let sidebar = after(&home, "<li><a href=\"/");
    assert_eq!(sidebar[..4], ["", "guide/start.html", "guide/preview.html", "guide/publishing.html"]);
    assert_eq!(sidebar.len(), 1 + PARTS.iter().flat_map(|part| pages_in(part)).count());
    for (at, path) in sidebar.iter().enumerate() {
        let html = book.read(&format!("public/{}", if at == 0 { "index.html" } else { path }));
        assert_eq!(after(&html, "rel=\"prev\" href=\"/").first(), sidebar[..at].last(), "{path}");
        assert_eq!(after(&html, "rel=\"next\" href=\"/").first(), sidebar.get(at + 1), "{path}");
    }
}

/// Splits a command line at the spaces outside double quotes.
fn words(line: &str) -> Vec<&str> {
    let pieces = line.split('"').enumerate();
    pieces.flat_map(|(at, piece)| if at % 2 == 1 { vec![piece] } else { piece.split_whitespace().collect() }).collect()
}

/// A bare repository stands in for GitHub.
#[test]
fn the_guide_leads_to_a_published_blog() {
    let mut site = Site::empty();
    let remote = site.beside("remote.git");
    git(&site.root, &["init", "-q", "--bare", remote.to_str().unwrap()]);
    for name in ["guide/start", "guide/preview", "guide/publishing"] {
        for Block { path, language, text } in blocks(name) {
            if let Some(path) = path {
                site.write(&path, &text);
            }
            if text.contains("Build the site") {
                site.edit("config.yml", "lang: en", "lang: en\ndest: docs");
            }
            if text.contains("(heron.jpg)") {
                site.src("data/essays/heron.jpg", jpeg(40, 30));
            }
            for line in text.lines().filter(|_| language == "sh") {
                match &words(line)[..] {
                    ["cargo", "install", ..] => {}
                    ["cd", folder] => site.root.push(folder),
                    ["git", "remote", "add", name, _] => {
                        site.git(&["remote", "add", name, remote.to_str().unwrap()]);
                    }
                    ["git", arguments @ ..] => {
                        site.git(arguments);
                    }
                    // It would never end, so only its flags are tried.
                    ["plainsite", "serve", flags @ ..] => {
                        site.ok(&[&["serve"], flags, &["--help"]].concat());
                    }
                    ["plainsite", arguments @ ..] => assert_lacks(&site.ok(arguments).stderr, &["warning"]),
                    _ => panic!("{name}: cannot run `{line}`"),
                }
            }
        }
    }
    let published = |path: &str| git(&remote, &["show", &format!("gh-pages:{path}")]);
    let links = ["src=\"/myblog/essays/heron.jpg\"", "href=\"/myblog/about.html\""];
    assert_has(&published("essays/first-walk.html"), &links);
    for path in ["index.html", "essays/index.html", "tags/birds/index.html", "rss.xml"] {
        assert_has(&published(path), &["A first walk"]);
    }
}

/// What the reference's examples take for granted, with the files that one page shows.
fn sample_site(name: &str) -> Site {
    let site = Site::empty();
    site.src("config.yml", "url: https://example.org\nname: Sample\n")
        .src("routes.rhai", POST_ROUTE)
        .src("photos/heron.jpg", jpeg(400, 300))
        .src("data/essays/2024-04-03-kittens/kitten.jpg", jpeg(500, 300))
        .post("essays/2024-04-03-kittens/post.md", "title: Kittens\ntags: [cats]", "Small.\n\n## Sleep\n")
        .post("essays/2024-01-02-hello.md", "title: Hello\ntags: [birds]", "Hello.")
        .post("about.md", "title: About", "About.");
    write_files(&site, name);
    site
}

/// Gives a site the files and the refs that an example names.
fn put_in_a_project(site: &Site, example: &str) {
    site.write("README.md", "# Tool").write("examples/hello.rs", "// #region setup\nrun();\n// #endregion\n");
    site.src("config.yml", "repo_folders: [examples, README.md]").git(&["init", "-q"]);
    site.commit();
    for name in ["v1.0", "v2.4.1", "release/1"] {
        site.git(&["tag", name]);
    }
    if example.contains("data_folder") {
        std::fs::rename(site.root.join("_src/data"), site.root.join("docs")).unwrap();
    }
}

#[test]
fn the_examples_of_the_reference_build() {
    let mut tried = 0;
    for name in pages_in("reference") {
        for Block { path, language, text } in blocks(&name) {
            println!("{name}:\n{text}");
            let site = sample_site(&name);
            if name == "reference/repository" {
                put_in_a_project(&site, &text);
            }
            let show_post = |template: &str| {
                let keys = format!("url_pattern: \"example.html\", template: {template:?}, data: \"essays/kittens\"");
                site.src("routes.rhai", format!("{POST_ROUTE}site.route(#{{ {keys} }});"))
            };
            match (path.as_deref(), &*language) {
                (Some(path), "jinja") => show_post(path.strip_prefix("_src/templates/").unwrap()),
                (Some(_), _) => &site,
                (None, "jinja") => show_post("example.html").src("templates/example.html", text),
                (None, "rhai") => site.src("routes.rhai", text),
                (None, "markdown") => site.src("data/example.md", text),
                (None, "yaml") => site.src("config.yml", text),
                _ => panic!("{name}: cannot try an example in `{language}`"),
            };
            assert!(!site.build().rendered.is_empty());
            tried += 1;
        }
    }
    assert!(tried >= 20, "{tried}");
}

#[test]
fn the_examples_of_the_look_and_the_manual_build() {
    let site = Site::scaffold();
    site.post("guide/a.md", "", "");
    for name in ["guide/look", "guide/manual"] {
        for Block { path, language, text } in blocks(name) {
            match (path, &*language) {
                (Some(path), _) => site.write(&path, text),
                (None, "yaml") => site.src("config.yml", site.read("_src/config.yml") + &text),
                (None, "rhai") => site.src("routes.rhai", site.read("_src/routes.rhai") + &text),
                _ => continue,
            };
            assert!(!site.build_with(&["--all"]).rendered.is_empty());
        }
    }
    for page in ["guide/index.html", "guide/a.html"] {
        assert_has(&site.read(page), &["id=\"sidebar\""]);
    }
    assert!(site.has("tags/code/atom.xml") && site.has("essays/atom.xml"));
}

#[test]
fn the_commands_of_the_page_on_debugging_run() {
    let site = Site::scaffold();
    let lines: Vec<_> = blocks("guide/debugging").into_iter().map(|block| block.text).collect();
    for line in lines.concat().lines() {
        assert!(!site.ok(&words(line)[1..]).stdout.trim().is_empty(), "{line}");
    }
}

#[test]
fn the_reference_has_every_phrase() {
    let phrases = project_file("templates-default/strings/en.yml");
    let keys = phrases.lines().filter_map(|line| Some(line.split_once(':')?.0));
    assert_documents(&(section("languages", "Phrases") + &section("search", "The box")), keys, 40);
}

#[test]
fn the_book_is_the_manual_starter_with_no_template_of_its_own() {
    assert!(!book().has("_src/templates"));
    let routes_of_pages = |folder: &str| {
        let script = project_file(&format!("{folder}/_src/routes.rhai"));
        script.rsplit_once("\n\n").unwrap().0.to_owned()
    };
    assert_eq!(routes_of_pages("book"), routes_of_pages("scaffold/docs"));
}

#[test]
fn the_reference_is_right_about_layouts_and_dates() {
    let site = sample_site("reference/templates");
    site.post("nested.md", "title: Nested\nlayout: essay", "Text.");
    assert_has(
        &site.page("nested.html"),
        &["<main id=\"Site-main\">", "<div class=\"frame\"><h1>Essay: Nested</h1>\n<p>Text.</p>"],
    );

    let dates = section("posts", "Dates");
    let forms = code_spans(dates.split_once("| Form |").unwrap().1.split("\n\n").next().unwrap());
    assert!(forms.len() >= 10);
    for (at, form) in forms.iter().enumerate() {
        site.post(&format!("date{at}.md"), &format!("date: {form}"), "");
    }
    site.build();
}

/// The part of a reference page under a heading; with no heading, the part above the first.
fn section(name: &str, heading: &str) -> String {
    let page = page(&format!("reference/{name}"));
    let found = page.split("\n## ").find(|part| heading.is_empty() || part.lines().next() == Some(heading));
    found.unwrap_or_else(|| panic!("reference/{name}.md has no section `{heading}`")).to_owned()
}

/// Inline code, outside fenced blocks.
fn code_spans(markdown: &str) -> Vec<&str> {
    markdown.split("\n```").step_by(2).flat_map(|prose| prose.split('`').skip(1).step_by(2)).collect()
}

/// Each name must be a whole word of some inline code. `least` guards against a scan that has gone blind.
#[track_caller]
fn assert_documents<'a>(markdown: &str, names: impl IntoIterator<Item = &'a str>, least: usize) {
    let names: BTreeSet<_> = names.into_iter().collect();
    assert!(names.len() >= least, "expected at least {least} names, but the scan found {names:?}");
    let is_border = |c: char| !c.is_alphanumeric() && c != '_' && c != '-';
    let known: BTreeSet<_> = code_spans(markdown).into_iter().flat_map(|span| span.split(is_border)).collect();
    let missing: Vec<_> = names.difference(&known).collect();
    assert!(missing.is_empty(), "the book lacks {missing:?} in\n{markdown}");
}

/// What stands between each `start` and the next double quote.
fn after<'a>(text: &'a str, start: &str) -> Vec<&'a str> {
    text.split(start).skip(1).filter_map(|rest| rest.split('"').next()).collect()
}

fn strings(code: &str) -> impl Iterator<Item = &str> {
    code.split('"').skip(1).step_by(2)
}

fn is_name(text: &&str) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

/// The program's code without its unit tests, and without the white space that formatting may move.
fn code_in(folder: &str) -> String {
    let files = files_in(&Path::new(PROJECT).join(folder), &[]);
    let texts = files.into_values().map(|bytes| String::from_utf8(bytes).unwrap());
    texts.map(|text| text.split("#[cfg(test)]").next().unwrap().replace(char::is_whitespace, "")).collect()
}

/// The names among the strings of each constant array that is called `name`.
fn table<'a>(code: &'a str, name: &str) -> Vec<&'a str> {
    let arrays = code.split(&format!("const{name}:")).skip(1).collect::<Vec<_>>();
    let bodies = arrays.into_iter().map(|rest| rest.split_once('=').unwrap().1.split_once("];").unwrap().0);
    bodies.flat_map(strings).filter(is_name).collect()
}

fn help(arguments: &[&str]) -> String {
    let text = run(isolated(&PROGRAM, Path::new(PROJECT)).args(arguments).arg("--help")).stdout;
    let example = text.split_once("Example").map_or("", |(_, example)| example);
    assert_has(example, &[&[&["plainsite"], arguments].concat().join(" ")]);
    text
}

fn flags(help: &str) -> impl Iterator<Item = &str> {
    let heads = help.lines().map(|line| line.split_whitespace().take_while(|word| word.starts_with('-')));
    heads.flatten().map(|word| word.trim_end_matches(',')).filter(|word| word.len() > 1)
}

#[test]
fn the_reference_has_every_command_and_flag() {
    let (top, everywhere, shared) = (help(&[]), section("commands", ""), section("commands", "Shared flags"));
    assert_documents(&everywhere, flags(&top), 6);
    let listed = top.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let commands: Vec<_> =
        listed.filter_map(|line| line.split_whitespace().next()).filter(|&command| command != "help").collect();
    assert!(commands.len() >= 11, "{commands:?}");
    for command in commands {
        let shared = if code_spans(&shared).contains(&command) { &shared } else { "" };
        let least = if command == "build" { 20 } else { 4 };
        assert_documents(
            &[&everywhere, shared, &section("commands", command)].concat(),
            flags(&help(&[command])),
            least,
        );
    }
}

#[test]
fn the_reference_has_every_config_key() {
    // The importers read the keys of other generators.
    let code = code_in("src").replace(&code_in("src/import"), "");
    let config = project_file("src/content/config.rs").replace(char::is_whitespace, "");
    let mut keys =
        ["config.text(\"", "config_value(reader,\"", "config_text(reader,\""].map(|call| after(&code, call)).concat();
    keys.extend(after(&config, "word(\""));
    keys.extend(after(&code, "section(keys,\""));
    for list in config.split("forkeyin[").skip(1) {
        keys.extend(strings(list.split(']').next().unwrap()));
    }
    // The built-in templates read keys of their own.
    let sources = files_in(&Path::new(PROJECT).join("templates-default"), &["_style.css", "_docs.css"]);
    let sources: String = sources.values().map(|bytes| String::from_utf8_lossy(bytes).replace("site.js", "")).collect();
    let fields = field_tables();
    let members = fields_of(&fields, "SiteField").into_iter().chain(table(&code, "METHODS")).collect::<Vec<_>>();
    let read =
        sources.split("site.").skip(1).filter_map(|rest| rest.split(|c: char| !c.is_alphanumeric() && c != '_').next());
    keys.extend(read.filter(is_name).filter(|name| !members.contains(name)));
    // The list that slips are sought in has them all too.
    let listed = table(&code, "CONFIG_KEYS");
    for key in keys.iter().filter(|key| !key.contains('.')) {
        assert!(listed.contains(key), "CONFIG_KEYS lacks {key}");
    }
    assert_documents(&section("config", "Keys"), keys.into_iter().chain(listed), 15);
}

#[test]
fn the_reference_has_every_header_key() {
    assert_documents(&section("posts", "Header keys"), table(&code_in("src/formats"), "POST_KEYS"), 30);
}

/// The names and aliases in the `fields!` table of a type.
fn fields_of<'a>(code: &'a str, kind: &str) -> Vec<&'a str> {
    let rest = code.split_once(&format!("{kind}{{")).unwrap_or_else(|| panic!("there is no {kind}")).1;
    strings(rest.split_once('}').unwrap().0).collect()
}

fn field_tables() -> String {
    project_file("src/query/field_names.rs").replace(char::is_whitespace, "")
}

#[test]
fn the_reference_has_every_field() {
    let code = field_tables();
    let kinds = [
        ("PostField", "posts", "Post fields", 20),
        ("BodyPart", "posts", "Post fields", 5),
        ("CategoryField", "posts", "Categories", 15),
        ("ListField", "posts", "Lists", 3),
        ("GroupField", "posts", "Groups", 5),
        ("RoutedField", "posts", "Other lists", 5),
        ("PageField", "posts", "Pages", 15),
        ("FileField", "files", "File fields", 9),
        ("LanguageField", "languages", "Language fields", 8),
        ("SiteField", "routes", "The site", 4),
    ];
    assert_eq!(code.matches("fields!{").count(), kinds.len(), "each kind of object needs a section");
    for (kind, name, heading, least) in kinds {
        assert_documents(&section(name, heading), fields_of(&code, kind), least);
    }
    assert_documents(&section("posts", "Dates"), table(&code_in("src/formats"), "NAMES"), 6);
}

#[test]
fn the_reference_has_every_route_key_method_function_and_filter() {
    let code = code_in("src");
    let whole = |names: &[&str]| names.iter().map(|name| page(&format!("reference/{name}"))).collect::<String>();
    assert_documents(&section("routes", "Route keys"), table(&code, "ROUTE_KEYS"), 9);
    assert_documents(&whole(&["posts", "routes", "files"]), table(&code, "METHODS"), 19);
    assert_documents(&section("snippets", "Segments"), table(&code, "CONDITIONS"), 5);
    assert_documents(&section("templates", "Functions"), table(&code, "FUNCTIONS"), 14);
    assert_documents(&section("templates", "Filters"), table(&code, "FILTERS"), 30);
    // A page that uses a filter is rendered again when a helper hides it only if the table names it, or Jinja has it.
    assert_eq!([after(&code, "add_filter(\""), after(&code, "add_function(\"")].concat(), [""; 0]);
    assert_documents(&whole(&["routes"]), after(&code, "register_fn(\"").into_iter().filter(is_name), 10);
}
