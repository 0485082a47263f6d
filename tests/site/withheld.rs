//! What stays out of a site, and what is unlisted.

use std::collections::BTreeMap;

use fastrand::Rng;

use crate::book::jpeg;
use crate::harness::*;

const SECRET: &str = "zqsecret";

#[track_caller]
fn assert_keeps_the_secret(site: &Site) {
    for (path, bytes) in site.output() {
        assert!(!path.contains(SECRET) && !String::from_utf8_lossy(&bytes).contains(SECRET), "{path} gives it away");
    }
}

fn pages(site: &Site, flags: &[&str]) -> Vec<String> {
    site.build_with(flags);
    site.output().into_keys().filter(|path| path.ends_with(".html")).collect()
}

#[test]
fn every_plain_way_to_say_draft_holds_a_post_or_a_folder_back() {
    let site = Site::bare();
    let lines = ["draft: true", "Draft: Yes", "draft: 'on'", "published: false", "PUBLISH: no", "private: true"];
    for (n, line) in lines.iter().enumerate() {
        site.post(&format!("own{n}.md"), line, "");
        let defaults = format!("defaults:\n  {line}");
        site.src(&format!("data/top{n}/_meta.yml"), line).post(&format!("top{n}/sub/a.md"), "draft: false", "");
        site.post(&format!("intro{n}/_index.md"), line, "").post(&format!("intro{n}/a.md"), "", "");
        site.src(&format!("data/meta{n}/_meta.yml"), &defaults).post(&format!("meta{n}/sub/a.md"), "", "");
        site.post(&format!("index{n}/_index.md"), &defaults, "").post(
            &format!("index{n}/a.md"),
            "draft:\npublish: ''",
            "",
        );
        site.src(&format!("data/2020-01-01-own{n}x/_meta.yml"), &defaults).post(
            &format!("2020-01-01-own{n}x/a.md"),
            "",
            "",
        );
    }
    site.src("data/toml.md", "+++\ndraft = true\n+++\n").post("both.md", "draft: false\npublish: false", "");
    site.src("data/torn/_meta.yml", "defaults: { draft: false }").post(
        "torn/_index.md",
        "defaults: { draft: true }",
        "",
    );
    site.post("torn/a.md", "", "").post("bad-date.md", "draft: true\ndate: someday", "");
    site.post("meta0/out.md", "draft: false", "").post("book.md", "published: 1984", "").post(
        "_index.md",
        "draft: true",
        "",
    );
    site.build();
    assert_eq!(pages(&site, &[]), ["book.html", "meta0/out.html"]);

    site.remove("_src/data/bad-date.md").src("templates/post.html", "{{ draft }}");
    assert_eq!(pages(&site, &["--drafts"]).len(), 6 * lines.len() + 5);
    assert_eq!([site.read("top0/sub/a.html"), site.read("book.html")], ["true", "false"]);
}

#[test]
fn what_seems_to_mean_a_draft_is_one_until_the_writer_says_otherwise() {
    for (path, header) in [("a.md", "status: Draft"), ("a.md", "draft:"), ("a.md", "publish: ~"), ("Drafts/a.md", "")] {
        let site = Site::bare();
        assert_has(&site.post(path, header, "").warnings(), &[path, "taken for a draft", "`draft: false`"]);
        assert_eq!(pages(&site, &[]), [""; 0]);
        site.post(path, "draft: false\nstatus: draft\npublish:", "").build();
        assert_eq!(pages(&site, &[]).len(), 1);
    }
    let site = Site::bare();
    site.src("data/drafts/_meta.yml", "draft: false").post("drafts/ale.md", "status: poured", "").build();
    assert!(site.has("drafts/ale.html"));
}

#[test]
fn an_unclear_switch_stops_the_build_at_its_line() {
    for (text, line) in [
        ("---\ndraft: true\ndraft: false\n---\n", "a.md:3"),
        ("---\ndraft: false\nDraft: true\n---\n", "a.md:"),
        ("---\ntitle: A\npublish: later\n---\n", "a.md:3"),
        ("---\nunlisted: maybe\n---\n", "a.md:2"),
        ("---\nexpires: soon\n---\n", "a.md:2"),
        ("---\ntitle: A\n---\n---\ndate: 2020-01-01\ndraft: true\n---\n", "a.md:6"),
        ("---\ntitle: A\n---\npublish: false\n", "a.md:4"),
        ("---\ntitle: A\n---\n# A\n\nLong text.\n\n+++\ndraft = true\n+++\n", "a.md:9"),
    ] {
        assert_has(&Site::bare().src("data/a.md", text).fails(&["build"]), &[line]);
    }
    assert_has(&Site::bare().markdown("So:\n\n```yaml\n---\ndraft: true\n---\n```"), &["draft"]);
}

#[test]
fn a_post_or_a_folder_expires() {
    let site = Site::latest("timezone: Asia/Tokyo");
    site.post("offer.md", "expires: 2030-01-02", "").post("stays.md", "", "");
    site.src("data/fair/_meta.yml", "expires: 2030-01-02").post("fair/a.md", "", "");
    let at = |now: &str| {
        // A build that has nothing to do takes a short cut, once the files are old enough to be trusted.
        std::thread::sleep(std::time::Duration::from_millis(50));
        site.build_with(&["--now", now]);
        pages(&site, &["--future", "--now", now]).len() + pages(&site, &["--now", now]).len()
    };
    let [before, after] = ["2030-01-01T14:59:59Z", "2030-01-01T15:00:00Z"];
    assert_eq!([at(before), at(after), at(before)], [6, 2, 6]);
    assert_eq!(site.build_with(&["--now", before]).next_change.unwrap(), "2030-01-02T00:00:00+09:00");
    assert_eq!(pages(&site, &["--drafts", "--now", after]).len(), 3);
}

#[test]
fn a_script_still_runs_when_the_last_post_of_a_folder_is_withheld() {
    let site = Site::bare();
    site.post("news/a.md", "draft: true", "").src("routes.rhai", POST_ROUTE.replace("**", "news/*"));
    let template =
        "{{ site.data['news'].posts | length }} {{ site.data.get('news') is none }} {{ site.data.subs | length }}";
    assert_eq!(site.print(template), "0 true 0");
}

#[test]
fn what_is_withheld_cannot_be_read_and_a_message_says_why() {
    let site = Site::bare();
    site.post("trip/index.md", "draft: true", "").src("data/trip/costs.csv", "a\n1");
    let said = site.post("a.md", "", "{{ site.load('data/trip/costs.csv') }}").fails(&["build"]);
    assert_has(&said, &["costs.csv is withheld", "in the folder of _src/data/trip/index.md"]);
    assert_has(&site.post("a.md", "", "[c](trip/costs.csv)").warnings(), &["a.md:4", "`trip/costs.csv` is withheld"]);
}

#[test]
fn a_file_is_published_once_a_public_text_uses_it() {
    let site = Site::latest("images: false");
    site.src("data/vault/_meta.yml", "vault: true\ndefaults: { publish: false }");
    site.src("data/vault/files/Ann's map.png", "").src("data/vault/files/scan.png", "");
    site.post("vault/out.md", "publish: true", "![[Ann's map.png]]").post(
        "vault/in.md",
        "",
        "![[scan.png]] ![[Ann's map.png]]",
    );
    site.post("trip/index.md", "", "%%![](a.png) ![](b.png)%% ![](b.png)")
        .src("data/trip/a.png", "")
        .src("data/trip/b.png", "");
    site.post("elsewhere.md", "draft: true", "![](trip/c.png)").src("data/trip/c.png", "");
    let found = site.print("{{ site.files('data/**/*.png') | map(attribute='name') | join(',') | safe }}");
    assert_eq!(found, "b.png,c.png,Ann's map.png");
    assert!(site.has("vault/files/Ann's map.png") && site.has("trip/c.png") && !site.has("trip/a.png"));
}

#[test]
fn only_a_pattern_that_spells_a_skipped_name_finds_it() {
    let site = Site::bare();
    site.src("data/_photos/a.txt", "")
        .src("data/_photos/_own/b.txt", "")
        .src("data/.trash/c.txt", "")
        .src("data/d.txt", "");
    let found =
        |pattern: &str| site.print(&format!("{{{{ site.files('{pattern}') | map(attribute='stem') | join }}}}"));
    assert_eq!([found("data/**"), found("data/_photos/**"), found("**/_*/**")], ["d", "a", "ba"]);
}

#[test]
fn comments_leave_every_key_and_raw_content() {
    let site = Site::bare();
    site.post("a.md", "tags: ['sea %%zqsecret%%']\nauthor: { name: Ann %%zqsecret%% }", "One %%zqsecret%%`%%two%%`");
    assert_eq!(
        site.print("{% set a = site.data.a %}{{ a.tags[0] }} {{ a.author.name }} {{ a.raw_content }}"),
        "sea Ann One `%%two%%`"
    );
}

#[test]
fn routes_lists_what_stays_out_and_why() {
    let site = Site::bare();
    site.src("routes.rhai", "throw 1;").post("open.md", "", "%%![](scan.png)%%").src("data/scan.png", "");
    site.src("data/plans/_meta.yml", "draft: true").post("plans/a.md", "", "").src("assets/a.css.bak", "");
    site.post("2999-01-01-later.md", "", "").post("quiet.md", "unlisted: true", "").post("_old/a.md", "", "");
    let listed = site.ok(&["routes", "--withheld"]).stdout;
    let lines: Vec<_> = listed.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    assert_eq!(
        lines,
        [
            "_src/assets/a.css.bak withheld its name is that of a backup",
            "_src/data/2999-01-01-later.md withheld it is not due until 2999-01-01T00:00:00+00:00",
            "_src/data/_old/ unlisted its name starts with _ or a dot",
            "_src/data/plans/ withheld no post in its folder is public",
            "_src/data/plans/_meta.yml withheld _src/data/plans/_meta.yml says `draft: true`",
            "_src/data/plans/a.md withheld _src/data/plans/_meta.yml says `draft: true`",
            "_src/data/quiet.md unlisted its header or its folder says `unlisted: true`",
            "_src/data/scan.png unlisted only a comment in _src/data/open.md uses it",
        ]
    );
    let rows: Vec<serde_json::Value> =
        serde_json::from_str(&site.ok(&["routes", "--withheld", "--json", "--drafts", "--future"]).stdout).unwrap();
    assert_eq!(
        (rows.len(), &rows[0]["path"], &rows[0]["verdict"]),
        (4, &"_src/assets/a.css.bak".into(), &"withheld".into())
    );
}

fn starter(is_manual: bool) -> Site {
    let site = Site::empty();
    site.ok(if is_manual { &["init", "--docs"] } else { &["init"] });
    site.edit("config.yml", "lang: en", "languages: [en, de]");
    site
}

#[test]
fn an_unlisted_post_has_its_page_and_changes_no_other() {
    for is_manual in [false, true] {
        let site = starter(is_manual);
        site.post("notes/2024-02-01-open.md", "tags: [sea]", "Open.").post(
            "notes/2024-02-03-next.md",
            "tags: [sea]",
            "Next.",
        );
        site.build();
        let before = site.output();
        site.post("notes/2024-02-02-zqsecret/index.md", "unlisted: true\ntags: [sea, zqsecret]", "[[open]] zqsecret");
        site.src("data/notes/2024-02-02-zqsecret/map.txt", "").post("notes/open.de.md", "unlisted: true", "zqsecret");
        site.src("data/family/_meta.yml", "unlisted: true").post("family/zqsecret.md", "", "zqsecret");
        site.build();
        let (added, mut rest): (BTreeMap<_, _>, BTreeMap<_, _>) =
            site.output().into_iter().partition(|(path, _)| !before.contains_key(path));
        rest.insert(".plainsite-manifest".into(), before[".plainsite-manifest"].clone());
        assert_same_files(&rest, &before, "beside the unlisted posts");
        // In a manual the page keeps its folder, so that a page added beside it does not move it.
        let (page, file) = if is_manual {
            ("notes/2024-02-02-zqsecret/index.html", "notes/2024-02-02-zqsecret/map.txt")
        } else {
            ("notes/zqsecret.html", "notes/zqsecret/map.txt")
        };
        let paths = ["de/notes/open.html", "family/zqsecret.html", page, file];
        assert_eq!(Vec::from_iter(added.keys()), paths);
        for page in &paths[..3] {
            assert_has(&site.read(page), &["<head><meta name=\"robots\" content=\"noindex\">", SECRET]);
            assert_lacks(&site.read(page), &["rel=\"prev\"", "rel=\"next\""]);
        }
        site.ok(&["check"]);
        assert_lacks(&site.edit("data/family/_meta.yml", "true", "false").page("family/zqsecret.html"), &["noindex"]);
    }
}

#[test]
fn an_unlisted_post_goes_to_the_route_that_would_take_it() {
    let site = Site::bare();
    site.post("a/2020-01-01-x.md", "unlisted: true\nkind: talk", "").post("a/2020-02-02-open.md", "kind: walk", "");
    for (list, is_taken) in [
        ("\"a/*\"", true),
        ("\"*\"", false),
        ("all.where(\"kind\", \"talk\").sort_by(\"title\")", true),
        ("all.where(\"kind\", \"walk\")", false),
        ("all.filter(|post| post.kind == \"talk\").dated().reverse()", true),
        ("all.filter(|post| post.kind == \"walk\")", false),
        ("all.filter(|post| true).undated() + all.filter(|post| true).drop(5)", true),
        ("all.take(5)", false),
        ("all.group_by(\"date.year\")[0].posts", true),
        ("all.to_array()", false),
        ("site.data.unlisted_posts", true),
        ("\"a/x\"", true),
    ] {
        site.src("routes.rhai", format!("let all = site.data.all_posts;\n{}", POST_ROUTE.replace("\"**\"", list)));
        let warns = site.warnings().contains("no route takes this unlisted post");
        assert_eq!([site.has("a/x.html"), !warns], [is_taken; 2], "{list}");
    }
}

/// Each file's path in `_src`, and its bytes.
type Files = Vec<(String, Vec<u8>)>;

const FOLDERS: [&str; 8] = ["", "essays/", "guide/", "trip/", "2024-03-01-coast/", "empty/", "vault/", "vault/sub/"];

fn public_files(random: &mut Rng) -> Files {
    let post = |path: &str, header: &str, body: &str| {
        (format!("data/{path}"), format!("---\n{header}\n---\n{body}").into_bytes())
    };
    let mut files = vec![
        post("trip/index.md", "tags: [sea]\ndate: 2024-02-02", "![](photo.jpg) [[plan]] [gone](../zq0.md)"),
        ("data/trip/photo.jpg".into(), jpeg(8, 8)),
        ("data/trip/map.txt".into(), b"Map".to_vec()),
        post("2024-03-01-coast/post.md", "tags: [sea]", "Coast. ![[shared.jpg]]"),
        ("data/empty/_meta.yml".into(), b"display_name: Empty".to_vec()),
        ("data/vault/.obsidian/templates.json".into(), br#"{"folder": "Forms"}"#.to_vec()),
        post("vault/plan.md", "", "![[shared.jpg]] [[zq1]] [[trip]]"),
        ("data/vault/sub/files/shared.jpg".into(), jpeg(6, 6)),
    ];
    for n in 0..random.usize(..25) {
        let header = format!("date: 2023-01-{:02}\ntags: [{}]", n + 1, random.choice(["sea", "hills"]).unwrap());
        files.push(post(&format!("{}p{n}.md", random.choice(["", "essays/", "vault/"]).unwrap()), &header, "[[plan]]"));
    }
    files
}

/// Something to be withheld, with the files that only it uses.
fn withheld_files(random: &mut Rng, n: usize) -> Files {
    let folder = random.choice(FOLDERS).unwrap();
    let switches = ["draft: true", "published: no", "publish: false", "private: yes", "expires: 2001-01-01"];
    let switch = random.choice(switches).unwrap();
    let text = |line: &str| {
        format!(
            "---\n{line}\ntags: [sea, {SECRET}]\naliases: [/{SECRET}{n}]\n---\n# {SECRET}\n\n[[plan]] [[trip]] ![[shared.jpg]]\n"
        )
    };
    let file = |path: &str, text: &str| (format!("data/{path}"), text.as_bytes().to_vec());
    let own = format!("{folder}{SECRET}{n}");
    match random.usize(..12) {
        0 => vec![file(&format!("{folder}zq{n}.md"), &text(switch))],
        1 => vec![file(&format!("{folder}2999-01-01-zq{n}.md"), &text("title: Later"))],
        2 => vec![
            file(&format!("{own}.de.md"), &format!("{}![](scan{n}.png) [a](../trip/photo.jpg)", text(switch))),
            file(&format!("{folder}scan{n}.png"), SECRET),
        ],
        3 => vec![
            file(&format!("{own}/index.md"), &text(switch)),
            file(&format!("{own}/shared.jpg"), SECRET),
            file(&format!("{own}/b.md"), &text(switch)),
        ],
        4 => vec![
            file(&format!("{own}/_meta.yml"), switch),
            file(&format!("{own}/sub/a.md"), &text("draft: false")),
            file(&format!("{own}/a.txt"), SECRET),
        ],
        5 => vec![
            file(&format!("{own}/_index.md"), &text(&format!("defaults:\n  {switch}"))),
            file(&format!("{own}/a.md"), &text("draft:")),
            file(&format!("{own}/a.txt"), SECRET),
        ],
        6 => {
            vec![file(&format!("trip/index.md.{}", random.choice(["orig", "bak", "save.1", "2024"]).unwrap()), SECRET)]
        }
        7 => vec![file(&format!("{folder}plan (conflicted copy 2024-03-03 09150{n}).md"), &text("date: 2024-01-01"))],
        8 => vec![
            file(&format!("vault/Forms/{SECRET}{n}.md"), &text("date: {{date}}")),
            file("vault/Forms/plan.md", SECRET),
        ],
        9 => vec![file(
            &format!("{folder}{}/{SECRET}{n}.md", random.choice(["_drafts", ".trash", "drafts"]).unwrap()),
            &text(""),
        )],
        10 => vec![file(
            random.choice(["trip/index.de.md", "about/a.md", "vault/index.md", "essays/_index.de.md"]).unwrap(),
            &text(switch),
        )],
        _ => vec![
            (format!("assets/{SECRET}{n}.css.orig"), SECRET.into()),
            file(&format!("vault/bad{n}.md"), &text("draft: perhaps")),
        ],
    }
}

#[test]
fn adding_changing_or_removing_what_is_withheld_changes_no_byte() {
    let rounds = std::env::var("PLAINSITE_FUZZ_ROUNDS").map_or(4, |rounds| rounds.parse().unwrap());
    for seed in 0..rounds {
        let mut random = Rng::with_seed(seed);
        let site = starter(seed % 2 == 1);
        let all_files = "site.route(#{ url_pattern: \"files.txt\", once: true, render: || site.files(\"**\").map(|file| file.path).join(\" \") });";
        site.src("routes.rhai", site.read("_src/routes.rhai") + all_files);
        public_files(&mut random).iter().for_each(|(path, bytes)| _ = site.src(path, bytes));
        site.build_with(&[]);
        let expected = site.output();
        let mut slots: [Files; 5] = Default::default();
        for step in 0..10 {
            for (path, _) in slots.iter().flatten().filter(|(path, _)| site.has(&format!("_src/{path}"))) {
                site.remove(&format!("_src/{path}"));
            }
            for (n, slot) in slots.iter_mut().enumerate() {
                match random.usize(..4) {
                    0 => slot.clear(),
                    1 => {}
                    _ => *slot = withheld_files(&mut random, n),
                }
            }
            slots.iter().flatten().for_each(|(path, bytes)| _ = site.src(path, bytes));
            site.build_with(if step % 3 == 0 { &["--all"] } else { &[] });
            let paths: Vec<_> = slots.iter().flatten().map(|(path, _)| path).collect();
            assert_same_files(&site.output(), &expected, &format!("with seed {seed} and {paths:#?}"));
        }
        assert_keeps_the_secret(&site);
    }
}
