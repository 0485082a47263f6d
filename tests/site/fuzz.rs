//! Random splices of awkward text through our own parsers.
//!
//! An input that is refused must be named with its line, and the output must stay as it was. One that is taken must
//! keep its words and show no marker of ours. Enough of each kind must be taken for that to mean something.
//!
//! `PLAINSITE_FUZZ_ROUNDS` asks for a longer run, and `PLAINSITE_SEED` for another one.

use std::collections::BTreeMap;

use fastrand::Rng;

use crate::harness::*;

const COMMON: [&str; 14] = ["\n", "\n", "\n\n", " ", "    ", "\t", "é", "中", "\u{0}", "\r", "a", "1", "\\", "\""];
const HEADER: [&str; 22] = [
    "---\n", "---", "+++\n", "...\n", "title: ", "date: ", "tags: ", "slug: ", "2020-", "12", ":", "T", "+", "[", "]",
    "&x ", "*x", "= ", "- ", "<<: ", "#", "'",
];
const BODY: [&str; 40] = [
    "<highlight",
    "<highlight>",
    "<highlight ruby linenos>",
    "</highlight>",
    ">",
    "> ",
    "- ",
    "`",
    "```",
    "{{",
    "}}",
    "{{ title }}",
    "{%",
    "%}",
    "{% raw %}",
    "{% endraw %}",
    "{#",
    "<pre>",
    "</pre>",
    "<code",
    "<script>",
    "</script>",
    "<!--",
    "-->",
    "<!-- more -->",
    "[[",
    "]]",
    "|",
    "[a](",
    ")",
    "<a href=",
    "'",
    "<img srcset=",
    "<style>url(",
    "# ",
    "{#a}",
    "zq0000000000x0z",
    "<h1>",
    "{{ '<p>' | safe }}",
    "[^a]",
];
const WRITING: &str = "$¦$$¦$`¦`¦```math\n¦```¦\\begin{align}¦\\end{align}¦\\eqref{¦\\def\\a{\\a¦\\frac¦{¦}¦#1¦%%¦[[¦]]¦![[¦m1¦#¦^¦^abc¦^[¦[¦]¦|¦\
    > ¦> [!tip]¦-¦- ¦==¦*¦**¦~~¦：¦:¦: ¦:smile:¦https://a.b¦www.a¦@¦.¦_¦(¦)¦&a;¦[^a]¦[^a]: ¦# ¦[TOC]¦![a|3](¦<b>¦<a x='¦|-|\n¦\u{fdd0}¦\u{2e3a}";
const TEX: &str = r"{¦}¦{a}¦^¦_¦'¦&¦\\¦\frac¦\sqrt¦[¦]¦\left(¦\right.¦\middle|¦\text{¦\begin{array}{c|}¦\end{array}¦\hline¦\begin{align}¦\end{align}¦\begin{cases}¦\end{cases}¦\tag{¦\label{a}¦\eqref{a}¦\color{red}¦\not¦\big¦\mathbb¦\over¦\limits¦\sum¦\operatorname¦\hspace{¦1¦em¦\boxed¦\hat¦\rm¦%¦~";
const SEGMENTS: [&str; 14] = [
    "====",
    "==== valid_from: 2020-01-01 ====\n",
    "==== on_env: production ====\n",
    "valid_between:",
    " - ",
    "2020-1-1",
    ":",
    "---\n",
    "a: b\n",
    "```\n",
    "~~~",
    "_include: s",
    "{{ a }}",
    "=",
];
const PATTERN: [&str; 14] =
    ["<", ">", "{", "}", "<slug>", "<date.year:04>", "date.", ":", "99", "/", "..", ".", "_src", "tags"];
const MANIFEST: [&str; 11] = [
    "plainsite manifest ",
    "2d06800538d394c2 ",
    "2d06800538d394c",
    "../",
    "/",
    ".",
    "_src/",
    "kept",
    "<<<<<<< ",
    ".git/",
    "+",
];

fn splice(random: &mut Rng, pieces: &[&'static str]) -> String {
    (0..random.usize(1..24))
        .map(|_| *(if random.u8(..3) == 0 { random.choice(&COMMON) } else { random.choice(pieces) }).unwrap())
        .collect()
}

/// Calls `round` with a fresh site, and a source of random texts.
pub fn fuzz(pieces: &[&'static str], round: impl Fn(&Site, &mut dyn FnMut() -> String)) {
    let setting = |name: &str, usual: u64| std::env::var(name).map_or(usual, |value| value.parse().unwrap());
    let mut random = Rng::with_seed(setting("PLAINSITE_SEED", 0));
    for _ in 0..setting("PLAINSITE_FUZZ_ROUNDS", 2) {
        let site = Site::bare();
        site.src("kept", "")
            .src("templates/post.html", "{{ content }}{{ summary }}{{ toc | length }}{{ word_count }}{{ tags }}");
        round(&site, &mut || splice(&mut random, pieces));
        assert!(site.has("_src/kept"));
    }
}

const BATCH: usize = 150;
const SEARCH_ROUTE: &str = "site.route(#{ url_pattern: \"search.html\", search: \"**\" });";
const FIRST_WORD: &str = "Aardvark";
const LAST_WORD: &str = "Zebra";

/// The random text between two paragraphs that a page must show.
pub fn between_words(text: &str) -> String {
    format!("{FIRST_WORD}\n\n{text}\n\n{LAST_WORD}\n")
}

/// The page must have the words around the input, and no marker that the input lacks. The last word may be missing if
/// the input holds one of the `openers`, which can hide what follows them.
#[track_caller]
pub fn assert_sound(input: &str, page: &str, openers: &[&str]) {
    let may_be_hidden = openers.iter().any(|opener| input.contains(opener));
    let has_words = page.contains(FIRST_WORD) && (page.contains(LAST_WORD) || may_be_hidden);
    assert!(has_words, "a word of {input:?} is lost in\n{page}");
    let is_marker = |c: char| {
        matches!(c, '\u{e000}'..='\u{f8ff}' | '\u{fdd0}'..='\u{fdef}' | '\u{fffe}' | '\u{ffff}' | '\u{f0000}'..)
            || (c.is_control() && !c.is_whitespace())
    };
    let stand_ins = page.match_indices("zq").filter_map(|(at, _)| page.get(at..at + 12));
    let stand_ins = stand_ins.filter(|word| word[2..].bytes().all(|byte| byte.is_ascii_digit()));
    let mut markers = page.matches(is_marker).chain(stand_ins);
    assert_eq!(markers.find(|marker| !input.contains(marker)), None, "{input:?} gives\n{page}");
}

/// The file under `_src` and the line that each error of a failed build names.
#[track_caller]
fn blamed(stderr: &str) -> Vec<(String, usize)> {
    let place_in = |error: &str| {
        let mut place = error.split_once("\n  --> _src/")?.1.lines().next()?.split(':');
        Some((place.next()?.to_owned(), place.next()?.parse().ok()?))
    };
    let stderr = format!("\n\n{stderr}");
    let errors = stderr.split("\n\nerror: ").skip(1).filter_map(|rest| rest.split("\n\nwarning: ").next());
    errors.map(|error| place_in(error).unwrap_or_else(|| panic!("no file and line in\n{error}"))).collect()
}

/// Writes the inputs, and replaces those that the build refuses until it succeeds. Returns the others.
#[track_caller]
fn build_what_is_taken(site: &Site, inputs: impl IntoIterator<Item = (String, String)>) -> BTreeMap<String, String> {
    let mut inputs = BTreeMap::from_iter(inputs);
    inputs.keys().for_each(|path| _ = site.src(path, "Plain."));
    site.ok(&["build"]);
    let before = site.output();
    inputs.iter().for_each(|(path, text)| _ = site.src(path, text));
    loop {
        let done = site.run(&["build"]);
        if done.code == Some(0) {
            return inputs;
        }
        assert_eq!(done.code, Some(1), "{}", done.stderr);
        assert_same_files(&site.output(), &before, "after a failed build");
        let places = blamed(&done.stderr);
        assert!(!places.is_empty(), "{}", done.stderr);
        for (path, line) in &places {
            let text = inputs.get(path).unwrap_or_else(|| panic!("{path} is sound, but:\n{}", done.stderr));
            assert!((1..=text.split(['\n', '\r']).count()).contains(line), "{path} has no line {line}: {text:?}");
        }
        for (path, _) in places {
            inputs.remove(&path);
            site.src(&path, "Plain.");
        }
    }
}

/// The page of the post that has the same name as an input.
#[track_caller]
fn page_of(site: &Site, input: &str) -> String {
    site.read(&format!("{}.html", input.split(['/', '.']).nth(1).unwrap()))
}

#[track_caller]
fn assert_enough(taken: usize, least: usize) {
    assert!(taken >= least, "only {taken} inputs were taken");
}

#[test]
fn headers() {
    fuzz(&HEADER, |site, next| {
        // The pages are found by their files' names, whatever slug or date a header gives.
        site.src("routes.rhai", "site.route(#{ url_pattern: \"<filename>.html\", data: \"**\" });");
        let header = |n: usize, text: String| match n % 4 {
            0 => format!("\n{text}"),
            1 => format!("---\n{text}\n---"),
            2 => format!("---\ndate: {text:?}\n---"),
            _ => format!("---\ntitle: {}\n---", serde_json::json!(text)),
        };
        let post = |n| (format!("data/{n}.md"), format!("{}\n\n{}", header(n, next()), between_words("")));
        let taken = build_what_is_taken(site, (0..BATCH).map(post));
        assert_enough(taken.len(), BATCH / 3);
        for (path, text) in &taken {
            assert_sound(text, &site.read(&format!("{}.html", &path["data/".len()..])), &[]);
        }
    });
}

#[test]
fn highlight_tags_and_code_masking() {
    fuzz(&BODY, |site, next| {
        let mut inputs = Vec::new();
        for n in 0..BATCH / 3 {
            site.post(&format!("t{n}.md"), &format!("layout: t{n}"), "");
            let paths = [format!("data/m{n}.md"), format!("data/h{n}.html"), format!("templates/t{n}.html")];
            inputs.extend(paths.map(|path| (path, between_words(&next()))));
        }
        let taken = build_what_is_taken(site, inputs);
        assert_enough(taken.len(), BATCH / 5);
        taken.iter().for_each(|(path, text)| assert_sound(text, &page_of(site, path), &["<!--"]));
    });
}

#[test]
fn maths_notes_and_bare_addresses() {
    fuzz(&Vec::from_iter(WRITING.split('¦')), |site, next| {
        site.src("data/_meta.yml", "defaults: { template: false }");
        site.src("templates/post.html", "{{ title }}{{ content }}{{ summary }}{{ backlinks | length }}");
        let taken =
            build_what_is_taken(site, (0..2 * BATCH).map(|n| (format!("data/m{n}.md"), between_words(&next()))));
        assert_enough(taken.len(), BATCH);
        taken.iter().for_each(|(path, text)| assert_sound(text, &page_of(site, path), &["%%"]));
    });
}

#[test]
fn search_words() {
    let pieces =
        "_¦__¦.¦1.2¦v¦+¦++¦#¦ال¦وال¦ß¦İ¦™¦\u{301}¦\u{200d}¦ﷺ¦ก¦한¦٣¦`¦${¦</script>¦<h2>¦</h2>¦<p hidden>¦&amp;¦😀";
    fuzz(&Vec::from_iter(pieces.split('¦')), |site, next| {
        site.src("config.yml", "url: https://example.org").src("data/_meta.yml", "defaults: { template: false }");
        site.src("routes.rhai", [POST_ROUTE, SEARCH_ROUTE].concat());
        for round in 0..2 {
            let post = |n| (format!("data/s{n}.md"), format!("word{round}x{n}\n\n{}", next()));
            let taken = build_what_is_taken(site, (0..BATCH / 2).map(post));
            assert_enough(taken.len(), BATCH / 4);
            let shards = site.output().into_iter().filter(|(path, _)| path.contains("/words/"));
            let shards: String = shards.map(|(_, bytes)| String::from_utf8(bytes).unwrap()).collect();
            for text in taken.values() {
                assert_has(&shards, &[&format!("{} ", text.lines().next().unwrap())]);
            }
            assert_lacks(&shards, &[&format!("word{}x", 1 - round), "${", "\\"]);
        }
        site.assert_clean(&[]);
    });
}

/// A formula that cannot be typeset is a warning, and takes nothing around it along.
#[test]
fn formulas() {
    fuzz(&Vec::from_iter(TEX.split('¦')), |site, next| {
        site.src("data/_meta.yml", "defaults: { template: false }");
        let post = |n| (format!("data/f{n}.md"), between_words(&format!("$$x{}$$", next())));
        let taken = build_what_is_taken(site, (0..2 * BATCH).map(post));
        assert_enough(taken.len(), BATCH);
        let mut typeset = 0;
        for (path, text) in &taken {
            let page = page_of(site, path);
            assert_sound(text, &page, &["%%"]);
            assert_eq!(page.matches("<math").count(), page.matches("</math>").count(), "{text:?}");
            typeset += usize::from(page.contains("<mi>x</mi>"));
        }
        assert_enough(typeset, 10);
    });
}

#[test]
fn segments() {
    fuzz(&SEGMENTS, |site, next| {
        (0..BATCH)
            .for_each(|n| _ = site.src(&format!("data/{n}.md"), between_words(&format!("{{{{ snippet('{n}') }}}}"))));
        let snippet = |n| (format!("snippets/{n}.md"), format!("\n{}\n\nMiddle\n", next()));
        let taken = build_what_is_taken(site, (0..BATCH).map(snippet));
        assert_enough(taken.len(), BATCH / 5);
        for (path, text) in &taken {
            let page = page_of(site, path);
            assert_sound(text, &page, &[]);
            assert!(page.contains("Middle") || text.contains("===="), "{text:?} gives\n{page}");
        }
    });
}

/// A pattern is refused, or gives a page inside the destination.
#[test]
fn url_patterns() {
    fuzz(&PATTERN, |site, next| {
        let patterns = Vec::from_iter((0..4 * BATCH).map(|n| format!("{}/{n}", next())));
        site.post("2020-01-01-a.md", "", FIRST_WORD).src("patterns.json", serde_json::to_string(&patterns).unwrap());
        site.src("routes.rhai", "for p in site.load(\"patterns.json\") { try { site.route(#{ url_pattern: p, data: \"**\", fallback: true }) } catch {} }");
        let sources = files_in(&site.root, &[]);
        let mut written = site.build_with(&[]).written;
        written.retain(|path| path.ends_with(|c: char| c.is_ascii_digit()));
        assert_enough(written.len(), 10);
        for path in written {
            assert_has(&std::fs::read_to_string(site.root.join("public").join(path)).unwrap(), &[FIRST_WORD]);
        }
        assert_same_files(&files_in(&site.root, &["public", ".plainsite"]), &sources, "outside the destination");
        assert!(files_in(&site.beside(""), &["site"]).is_empty());
    });
}

/// Whatever a manifest lists, a build removes nothing that it did not write.
#[test]
fn manifests() {
    fuzz(&MANIFEST, |site, next| {
        site.src("config.yml", "url: https://example.org\ndest: .").post("a.md", "", FIRST_WORD);
        // The hash among the pieces is that of an empty file, such as `_src/kept`.
        site.write("kept", "Mine.").write(".git/kept", "");
        let before = files_in(&site.root, &[]);
        site.write(".plainsite-manifest", (0..BATCH * 20).map(|_| next() + "\n").collect::<String>());
        site.ok(&["build"]);
        assert_has(&site.read("a.html"), &[FIRST_WORD]);
        let after = files_in(&site.root, &["a.html", "css", ".nojekyll", ".plainsite", ".plainsite-manifest"]);
        assert_same_files(&after, &before, "after a build");
    });
}

#[test]
fn caches() {
    fuzz(&MANIFEST, |site, next| {
        site.src("config.yml", "url: https://example.org");
        site.src("routes.rhai", [POST_ROUTE, SEARCH_ROUTE].concat());
        site.src("templates/post.html", "{{ content }}{{ backlinks | length }}");
        site.post("a.md", "", "[[b]]").post("b.md", "", "B").post("gone.md", "", "").build();
        site.remove("_src/data/gone.md").build();
        for (round, name) in files_in(&site.root.join(".plainsite"), &[]).into_keys().enumerate() {
            let path = format!(".plainsite/{name}");
            let Ok(mut bytes) = std::fs::read(site.root.join(&path)) else { continue };
            let at = bytes.len() * next().len().min(64) / 64;
            bytes.splice(at..(at + next().len()).min(bytes.len()), next().into_bytes());
            site.write(&path, bytes).post("b.md", "", &format!("B{round}")).build();
            site.assert_clean(&[]);
        }
    });
}
