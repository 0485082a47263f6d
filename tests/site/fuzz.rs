//! Random splices of awkward text through our own parsers: each must build or fail with a message.
//!
//! `PLAINSITE_FUZZ_ROUNDS` asks for a longer run, and `PLAINSITE_SEED` for another one.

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
    "zqslotx0z",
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

/// `write` puts a batch of inputs into a fresh site.
pub fn fuzz(pieces: &[&'static str], write: impl Fn(&Site, &mut dyn FnMut() -> String)) {
    let setting = |name: &str, usual: u64| std::env::var(name).map_or(usual, |value| value.parse().unwrap());
    let mut random = Rng::with_seed(setting("PLAINSITE_SEED", 0));
    for _ in 0..setting("PLAINSITE_FUZZ_ROUNDS", 3) {
        let site = Site::bare();
        site.src("kept", "")
            .src("templates/post.html", "{{ content }}{{ summary }}{{ toc | length }}{{ word_count }}{{ tags }}");
        write(&site, &mut || splice(&mut random, pieces));
        let done = site.run(&["build", "--local"]);
        assert!(
            done.code == Some(0) || (done.code == Some(1) && done.stderr.contains("error: ")),
            "{:?}: {}",
            done.code,
            done.stderr
        );
        assert!(site.has("_src/kept"));
    }
}

const BATCH: usize = 300;
const SEARCH_ROUTE: &str = "site.route(#{ url_pattern: \"search.html\", search: \"**\" });";

#[test]
fn headers() {
    fuzz(&HEADER, |site, next| {
        (0..BATCH).for_each(|n| {
            _ = site.src(
                &format!("data/{n}.md"),
                [next(), format!("---\n{}\n---", next()), format!("---\ndate: {:?}\n---", next())][n % 3].clone(),
            )
        })
    });
}

#[test]
fn highlight_tags_and_code_masking() {
    fuzz(&BODY, |site, next| {
        for n in 0..BATCH / 3 {
            site.src(&format!("data/m{n}.md"), next()).src(&format!("data/h{n}.html"), next());
            site.post(&format!("t{n}.md"), &format!("layout: t{n}"), "").src(&format!("templates/t{n}.html"), next());
        }
    });
}

/// Without Jinja nothing here is an error, and none of our own stand-ins may show.
#[test]
fn maths_notes_and_bare_addresses() {
    fuzz(&Vec::from_iter(WRITING.split('¦')), |site, next| {
        site.src("data/_meta.yml", "defaults: { template: false }");
        site.src("templates/post.html", "{{ title }}{{ content }}{{ summary }}{{ backlinks | length }}");
        (0..BATCH).for_each(|n| _ = site.post(&format!("m{n}.md"), "", &next()));
        site.ok(&["build"]);
        for (path, page) in site.output() {
            let source = || site.read(&format!("_src/data/{}", path.replace(".html", ".md")));
            assert!(!String::from_utf8_lossy(&page).contains("zqslot"), "{:?}\n{}", source(), site.read(&path));
        }
    });
}

#[test]
fn search_words() {
    let pieces =
        "_¦__¦.¦1.2¦v¦+¦++¦#¦ال¦وال¦ß¦İ¦™¦\u{301}¦\u{200d}¦ﷺ¦ก¦한¦٣¦`¦${¦</script>¦<h2>¦</h2>¦<p hidden>¦&amp;¦😀";
    fuzz(&Vec::from_iter(pieces.split('¦')), |site, next| {
        site.src("config.yml", "url: https://example.org");
        site.src("routes.rhai", [POST_ROUTE, SEARCH_ROUTE].concat());
        for _ in 0..2 {
            (0..BATCH / 3).for_each(|n| _ = site.post(&format!("s{n}.md"), "template: false", &next()));
            site.ok(&["build"]);
        }
        site.assert_clean(&[]);
    });
}

#[test]
fn formulas() {
    fuzz(&Vec::from_iter(TEX.split('¦')), |site, next| {
        site.post("a.md", "template: false", &(0..BATCH).map(|_| format!("$$x{}$$\n\n", next())).collect::<String>());
        site.ok(&["build"]);
    });
}

#[test]
fn segments() {
    fuzz(&SEGMENTS, |site, next| {
        (0..BATCH).for_each(|n| {
            _ = site
                .src(&format!("snippets/{n}.md"), next())
                .src(&format!("data/{n}.md"), format!("{{{{ snippet('{n}') }}}}"))
        })
    });
}

#[test]
fn url_patterns() {
    fuzz(&PATTERN, |site, next| {
        site.post("2020-01-01-a.md", "", "")
            .src("patterns.json", serde_json::to_string(&(0..BATCH).map(|_| next()).collect::<Vec<_>>()).unwrap());
        site.src("routes.rhai", "for p in site.load(\"patterns.json\") { try { site.route(#{ url_pattern: p, data: \"**\", fallback: true }) } catch {} }");
    });
}

#[test]
fn manifests() {
    fuzz(&MANIFEST, |site, next| {
        _ = site.write_output(".plainsite-manifest", (0..BATCH * 10).map(|_| next() + "\n").collect::<String>())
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
