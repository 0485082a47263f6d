//! Random histories of edits and git operations; after each step the output must equal a clean build's.
//!
//! `PLAINSITE_HISTORIES` and `PLAINSITE_STEPS` ask for a longer run, and `PLAINSITE_SEED` for another one.

use fastrand::Rng;

use crate::extending::png;
use crate::harness::*;

const CATEGORIES: [&str; 4] = ["", "a/", "a/b/", "blog/"];
const SLUGS: [&str; 7] = ["one", "two", "three", "four", "five", "six", "index"];

/// Each file and its versions: `@` stands for a digit, and an empty version for no file.
const FILES: [(&str, &[&str]); 24] = [
    (
        "config.yml",
        &[
            "url: https://a.org\nname: N@\n",
            "url: https://b@.org/blog\nname: N\nlang: de\nunread: @\ntheme: t\ntimezone: Asia/Tokyo\n",
            "url: https://a.org\nname: N\nmarkdown: { smart_punctuation: true }\ndefault_layout: other\ncode_highlight: { theme: Nord }\n",
            "url: https://a.org\nname: N\nrenderers: { html: { function: shout, layout: other } }\n",
        ],
    ),
    (
        "lib.rhai",
        &[
            "export const WORD = \"w@\"; fn wrap(text) { `[${text}]` }",
            "export const WORD = site.name; fn wrap(text) { `@${text}` }",
        ],
    ),
    (
        "extensions/helpers.rhai",
        &[
            "fn shout(text) { text + \"@\" }\nfn related() { site.data.all_posts.filter(|p| p.tags.len > 0 && p != page).take(2) }",
            "fn shout(text) { text + inner() }\nprivate fn inner() { site.name + \"@\" }\nfn related() { site.data.all_posts.sort_by(\"title\").take(1) }",
        ],
    ),
    ("extensions/more.rhai", &["", "fn mood() { @ }", "fn upper(text) { text + \"@\" }"]),
    (
        "templates/base.html",
        &[
            "",
            "{% extends 'plainsite/base.html' %}{% block head %}@{{ asset_url('style.css') }}{% endblock %}",
            "@{% block content %}{% endblock %}",
        ],
    ),
    (
        "templates/other.html",
        &[
            "---\nlayout: base.html\n---\n@{{ content }}{% include '_side.html' ignore missing %}{{ mood is string }}{{ title | upper }}",
            "{{ raw_content }}{{ toc | tojson }}{{ word_count }}{{ breadcrumbs | join }}{{ files | length }}{{ meta | tojson }}@",
        ],
    ),
    ("templates/late.html", &["", "late@ {{ summary }} {{ prev_post }} {{ site.config | list }}"]),
    (
        "templates/_side.html",
        &[
            "",
            "{% for p in site.data.all_posts.take(2) %}{{ p.title }}{{ p.summary }}{% endfor %}@",
            "{% for p in related() %}{{ p.url }}{% endfor %}{% for g in site.data.all_posts.group_by('tags') %}{{ g.url }}{{ g.posts | length }}{% endfor %}",
            "{% for p in category.posts.dated().paginate(2) %}{{ p.url }}{{ p.posts[0].title if p.posts }}{% endfor %}{{ site.data.all_posts[-1] }}",
        ],
    ),
    (
        "templates/table.html",
        &[
            "@{{ word }}{% for row in site.load('_data/rows.csv') %}{{ row.name }}{% endfor %}{{ some.sort_by('title').take(2) | join }}",
            "{% for f in site.files('photos/*') %}{{ f.url }}{{ f.size }}{{ f.width }}{% endfor %}{{ site.env }}{{ site.now }}{{ snippet('note') }}",
        ],
    ),
    ("themes/t/templates/_side.html", &["theme@"]),
    ("themes/t/assets/extra.txt", &["", "theme@"]),
    ("assets/extra.txt", &["", "own@"]),
    ("assets/css/style.css", &["", "a { b: url(/extra.txt) } /* @ */"]),
    ("assets/style.scss", &["@use 'part'; a { b: 1 }", "a { b: 2 }"]),
    ("assets/_part.scss", &["p { q: @ }"]),
    ("assets/shape", &["", "file@"]),
    ("_data/rows.csv", &["name,n\nr@,1\n", "name;n\nr1;@\nx;2\n"]),
    (
        "data/a/_meta.yml",
        &["", "display_name: A@", "defaults: { layout: other, mood: m@ }", "defaults: { draft: true }"],
    ),
    ("data/a/file.txt", &["", "file@"]),
    (
        "snippets/note.md",
        &[
            "note@ {{ x | default('') }}",
            "early\n==== valid_from: 2030-01-0@ 12:00 ====\nlate\n==== on_env: test ====\ntest\n==== on_host: a.org ====\n{{ snippet_meta('meta').k }}",
        ],
    ),
    ("snippets/note_de.md", &["", "Notiz@"]),
    ("snippets/meta.md", &["---\nk: @\n---\n"]),
    ("code.rs", &["let a = @;"]),
    (
        "data/2020-05-05-album/post.md",
        &["", "---\ndraft: true\n---\n", "{{ photo_tag('cat', width=@) }}", "---\nslug: s@\n---\n![](cat.png)"],
    ),
];

const EXTRA_ROUTES: [&str; 7] = [
    "// Nothing but a comment, @.",
    "site.route(#{ url_pattern: \"table.html\", template: \"table.html\", vars: #{ word: lib::WORD, some: posts.filter(|p| p.title < \"T@\") } });",
    "let n = @; site.route(#{ url_pattern: \"api/<data_id>.json\", data: posts.take(3), render: |p| #{ n: n, t: lib::wrap(p.title), c: p.content }.to_json() });",
    "site.filter(\"a/**\", |text, item| text + lib::WORD + shout(\"@\"));",
    "site.route(#{ url_pattern: \"r/<data_id>.html\", template: \"post.html\", data: posts.sort_by(\"title\"), filters: [|text, p| text + p.tags.len] });",
    "site.route(#{ url_pattern: \"t/<name>\", data: site.files(\"photos/*\").map(|f| f.resize(#{ width: @ })) });",
    "site.route(#{ url_pattern: \"shape/inner.html\", template: \"list.html\", data: (posts / 2)[0], fallback: true });",
];

const HEADERS: [&str; 12] = [
    "title: T@",
    "title: T@",
    "date: 2020-01-0@",
    "date: 2021-01-0@ 23:00",
    "tags: [x, t@]",
    "draft: true",
    "layout: other",
    "layout: late",
    "lang: de",
    "mood: m@",
    "permalink: /p/#/",
    "aliases: [/old/#]",
];

const PARAGRAPHS: [&str; 13] = [
    "Text @ \"quoted\".",
    "## Head @",
    "<!-- more -->",
    "```rust\nlet a = @;\n```",
    "[[a/one]] [[two]] [[blog]]",
    "[x](../one.md) [y](/a/two.html) [z](file.txt)",
    "{{ site.name }} {{ title }} {{ url }}",
    "{{ snippet('note', x=@) }}",
    "{{ shout('a') }}",
    "{{ code_file('code.rs') }}",
    "![]({{ image_file('photos/p.png', width=@).url }})",
    "{{ site.data.get('a/three').title if site.data.get('a/three') }}",
    "{{ site.data['2020-05-05-album'].summary if site.data.get('2020-05-05-album') }} {{ url_for('extra.txt') }}",
];

const FLAGS: [&[&str]; 6] = [
    &["--local"],
    &["--drafts"],
    &["--base-url", "https://c.org/a"],
    &["--env", "test"],
    &["--dest", "out"],
    &["-j", "1"],
];

struct History {
    site: Site,
    random: Rng,
    flags: Vec<&'static [&'static str]>,
    now: String,
    /// The destinations that git or damage may have left stray files in.
    disturbed: Vec<&'static str>,
}

impl History {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    fn fill(&mut self, text: &str) -> String {
        text.replace("@use", "\0").replace('@', &self.random.u8(1..4).to_string()).replace('\0', "@use")
    }

    fn post_path(&mut self) -> String {
        let slug = self.pick(&SLUGS);
        format!("data/{}{slug}.{}", self.pick(&CATEGORIES), if slug == "six" { "html" } else { "md" })
    }

    fn set(&mut self, path: &str, text: &str) {
        let text = self.fill(text);
        if text.is_empty() {
            let _ = std::fs::remove_file(self.site.root.join("_src").join(path));
        } else {
            self.site.src(path, text);
        }
    }

    fn write_post(&mut self, path: &str) {
        let mut header: Vec<_> = (0..self.random.usize(..5)).map(|_| self.pick(&HEADERS)).collect();
        header.sort();
        header.dedup_by_key(|line| line.split(':').next());
        let body: Vec<_> = (0..self.random.usize(1..4)).map(|_| self.pick(&PARAGRAPHS)).collect();
        let unique = self.random.u32(..).to_string();
        self.set(path, &format!("---\n{}\n---\n{}\n", header.join("\n").replace('#', &unique), body.join("\n\n")));
    }

    fn write_routes(&mut self) {
        let scaffold = std::fs::read_to_string(format!("{PROJECT}/scaffold/_src/routes.rhai"))
            .unwrap()
            .replace("/ 10", self.pick(&["/ 2", "/ 2", "/ 3"]));
        let extra: Vec<_> = EXTRA_ROUTES.into_iter().filter(|_| self.random.u8(..3) > 0).collect();
        self.set("routes.rhai", &format!("import \"lib\" as lib;\n{scaffold}{}", extra.join("\n")));
    }

    fn write_image(&mut self, path: &str) {
        self.site.src(path, png(self.random.u32(4..7), 4, self.random.u8(..2)));
    }

    /// Some of these fail, as on a conflict, and leave what git leaves.
    fn git(&mut self) -> String {
        self.disturbed.push(".");
        let script = self.pick(&[
            "add -A;commit -qm edit",
            "add -A;commit -qm edit",
            "add -A;commit -q --amend -m again",
            "add _src",
            "stash -q",
            "stash -qu",
            "stash pop -q;checkout HEAD -- _src",
            "reset -q --hard",
            "reset -q --hard HEAD~1",
            "checkout HEAD -- _src/data",
            "add -A;commit -qm edit;checkout -q side",
            "add -A;commit -qm edit;checkout -q main",
            "add -A;commit -qm edit;pull -q --no-rebase --no-edit . side;checkout HEAD -- _src;add -A;commit -qm merge",
        ]);
        script.split(';').for_each(|command| _ = run(isolated("git", &self.site.root).args(command.split(' '))));
        format!("git {script}")
    }

    fn damage(&mut self, folder: &str, skipped: &[&str]) -> String {
        let files: Vec<_> = files_in(&self.site.root.join(folder), skipped)
            .into_iter()
            .filter(|(path, _)| !path.ends_with('/'))
            .collect();
        let Some((path, bytes)) = self.random.choice(files) else { return "nothing".into() };
        let path = format!("{folder}/{path}");
        self.disturbed.extend((folder == ".").then_some("."));
        match self.random.u8(..3) {
            0 => self.site.remove(&path),
            1 => self.site.write(&path, &bytes[..bytes.len() / 2]),
            _ => self.site.write(&path, bytes.iter().map(|_| self.random.u8(..)).collect::<Vec<_>>()),
        };
        format!("damage {path}")
    }

    /// Makes one change and says what it was.
    fn step(&mut self) -> String {
        let post = self.post_path();
        match self.random.u8(..24) {
            0..=4 => self.write_post(&post),
            5 | 6 => {
                let (old, new) = self.pick(&[
                    ("title: T", "title: U"),
                    ("Text", "Test"),
                    ("2020-", "2022-"),
                    ("[x,", "[y,"),
                    ("draft: true", "draft: no"),
                ]);
                let text = std::fs::read_to_string(self.site.root.join("_src").join(&post)).unwrap_or_default();
                self.set(&post, &text.replace(old, new));
            }
            7 => self.set(&post, ""),
            8 => {
                _ = std::fs::rename(
                    self.site.root.join("_src").join(&post),
                    self.site.root.join("_src").join(self.post_path()),
                )
            }
            9..=15 => {
                let (path, versions) = self.pick(&FILES);
                let version = self.pick(versions);
                self.set(path, version);
                return format!("{path}: {version}");
            }
            16 => self.write_routes(),
            17 => {
                let path = self.pick(&["photos/p.png", "photos/q.png", "data/2020-05-05-album/cat.png"]);
                self.write_image(path);
            }
            18 => self.flags = FLAGS.into_iter().filter(|_| self.random.u8(..4) == 0).collect(),
            19 => self.now = format!("2030-01-0{}", self.random.u8(1..6)),
            20 => return self.damage(".plainsite", &[".gitignore"]),
            21 => {
                return self.damage(
                    ".",
                    &["_src", ".git", ".gitignore", ".plainsite", ".plainsite-saved", ".plainsite-manifest", "out"],
                );
            }
            _ => return self.git(),
        }
        format!("a change near {post}, with {:?}", self.flags)
    }

    fn build_and_compare(&mut self, context: &str) {
        let flags = [&self.flags.concat()[..], &["--force", "--now", &self.now]].concat();
        let clean = Site::copy_of(&self.site.root);
        let expected = clean.run(&[&["build", "--json"], &flags[..]].concat());
        if expected.code != Some(0) {
            // A post that was moved and then restored has a twin with its permalink.
            assert_eq!(self.site.fails(&[&["build"], &flags[..]].concat()), expected.stderr, "{context}");
            assert_has(&expected.stderr, &["two outputs want the path"]);
            self.site.remove(expected.stderr.split_whitespace().find(|word| word.starts_with("_src/data/")).unwrap());
            return self.build_and_compare(context);
        }
        let (expected, actual): (Built, _) =
            (serde_json::from_str(&expected.stdout).unwrap(), self.site.build_with(&flags));
        let about_the_site = |warnings: Vec<String>| {
            warnings.into_iter().filter(|warning| warning.starts_with("_src")).collect::<Vec<_>>()
        };
        assert_eq!(about_the_site(actual.warnings), about_the_site(expected.warnings), "{context}");
        let dest = if flags.contains(&"out") { "out" } else { "." };
        let files = |site: &Site| {
            files_in(&site.root.join(dest), &["_src", ".git", ".gitignore", ".plainsite", ".plainsite-saved", "out"])
        };
        let (mut actual, expected) = (files(&self.site), files(&clean));
        // Git and damage can leave files that no manifest vouches for. Those are rightly kept, so they go here.
        if self.disturbed.contains(&dest) {
            self.disturbed.retain(|other| *other != dest);
            for stray in actual.keys().filter(|path| !expected.contains_key(*path)) {
                self.site.remove(&format!("{dest}/{stray}"));
                std::path::Path::new(stray)
                    .ancestors()
                    .for_each(|folder| _ = std::fs::remove_dir(self.site.root.join(dest).join(folder)));
            }
            actual.retain(|path, _| expected.contains_key(path));
        }
        assert_same_files(&actual, &expected, context);
    }
}

fn play(seed: u64, steps: u64) {
    let mut history = History {
        site: Site::empty(),
        random: Rng::with_seed(seed),
        flags: Vec::new(),
        now: "2030-01-01".into(),
        disturbed: Vec::new(),
    };
    for (path, versions) in FILES {
        let version = history.pick(versions);
        history.set(path, version);
    }
    history.write_routes();
    history.write_image("photos/p.png");
    history.write_image("data/2020-05-05-album/cat.png");
    for _ in 0..20 {
        let path = history.post_path();
        history.write_post(&path);
    }
    history.site.write(".gitignore", "/out\nfive.md\n").commit().git(&["branch", "side"]);
    history.build_and_compare("at the start");
    for step in 0..steps {
        let changes: Vec<_> = (0..history.pick(&[1, 1, 1, 3])).map(|_| history.step()).collect();
        history.build_and_compare(&format!("with seed {seed} after step {step}: {changes:?}"));
    }
}

#[test]
fn any_history_builds_what_a_clean_build_does() {
    let setting = |name: &str, usual: u64| std::env::var(name).map_or(usual, |value| value.parse().unwrap());
    let first = setting("PLAINSITE_SEED", 0);
    (first..first + setting("PLAINSITE_HISTORIES", 4)).for_each(|seed| play(seed, setting("PLAINSITE_STEPS", 40)));
}
