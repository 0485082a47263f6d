//! Files as people really save them give the same site, or a message that names the cause.

use crate::harness::*;

fn resavings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let utf16 = [u16::to_le_bytes, u16::to_be_bytes].map(|bytes| marked.encode_utf16().flat_map(bytes).collect());
    [marked.clone(), text.replace('\n', "\r\n"), text.replace('\n', "\r")]
        .map(String::into_bytes)
        .into_iter()
        .chain(utf16)
        .collect()
}

#[test]
fn every_typed_file_is_read_in_any_marked_encoding_and_line_end() {
    let files = [
        ("config.yml", "name: Café\nurl: https://example.org\n"),
        ("routes.rhai", "// é\nsite.route(#{ url_pattern: \"<data_id>.html\", data: \"**\" });\n"),
        (
            "templates/post.html",
            "{{ site.name }} {{ category.display_name }}\n{{ content }}{{ site.load('r.csv') | tojson }}{{ snippet('s') }}{{ f() }}\n",
        ),
        ("data/c/_meta.yml", "display_name: Été\n"),
        ("data/c/a.md", "---\ntitle: é\n---\n{{ title }}\n\n```rust\nlet a;\n```\n"),
        ("snippets/s.md", "---\na: é\n---\n{{ a }}\n"),
        ("extensions/f.rhai", "// é\nfn f() { \"é\" }\n"),
        ("r.csv", "a,b\né,2\n"),
    ];
    let site = Site::empty();
    files.iter().for_each(|(path, text)| _ = site.src(path, text));
    let expected = site.page("c/a.html");
    for variant in 0..resavings("").len() {
        files.iter().for_each(|(path, text)| _ = site.src(path, &resavings(text)[variant]));
        assert_eq!(site.page("c/a.html"), expected, "variant {variant}");
    }
}

#[test]
fn headers_are_read_as_meant() {
    let site = Site::bare();
    site.src("templates/post.html", "{{ title }}|{{ tags | join('+') }}|{{ date }}|{{ raw_content }}");
    for (text, expected) in [
        ("\n\n---  \nTitle: T\n--- \nB", "T|||B"),
        ("---\ntitle: 1.10\ntags: [2024, 1.50, No, true]\n...", "1.10|2024+1.50+No+true||"),
        ("---\ntitle: 404\ntag: 007\n---\n", "404|007||"),
        ("---\ntitle: No\ntags:\n---\n", "No|||"),
        ("---\ntitle: 2020-01-02\nTags: a, b,\nDate: Dec 25, 2020\n---\n", "2020-01-02|a+b|2020-12-25|"),
        ("+++\ntitle = 1.10\ndate = 2020-12-25T23:00:00-08:00\n+++\n", "1.10||2020-12-25|"),
        ("---\n---\nB", "a|||B"),
        ("B", "a|||B"),
    ] {
        assert_eq!(site.src("data/2024/a.md", text).page("2024/a.html"), expected);
    }
    assert_eq!(site.post("2024/a.md", "draft: yes", "").build().pruned, ["2024/a.html"]);
}

#[test]
fn what_is_ambiguous_is_refused_with_cause_and_fix() {
    for (text, expected) in [
        (&b"---\n\ndate: 01/02/2020\n---"[..], &["a.md:3", "ambiguous", "2020-12-25"][..]),
        (b"---\ndate: 2021-02-30\n---", &["a.md:2", "calendar"]),
        (b"---\ntitle: Rust: a story\n---", &["a.md:2", "title: \"Rust: a story\""]),
        (b"---\ntags:\n\t- a\n---", &["a.md:3", "tab"]),
        (b"---\ntitle: a\nb: c\ntitle: d\n---", &["a.md:4", "twice"]),
        (b"---\ntitle: a\nTitle: d\n---", &["twice"]),
        (b"---\ntitle: a\n\nText", &["a.md:1", "never closed"]),
        (b"---\na: b\ntitle:\xc2\xa0c\nd: e\n---", &["no-break space"]),
        (b"---\ntitle:\xc2\xa0c\nd: e\n---", &["a.md:2", "no-break space"]),
        (b"---\n# Mine\ntitle:c\nd: e\n---", &["a.md:3", "a space after the colon"]),
        (b"---\na: b\ntitle:c\nd: e\n---", &["a.md:3", "a space after the colon"]),
        (b"+++\ntitle =\xc2\xa0'c'\n+++", &["a.md:2", "no-break space"]),
        (b"---\ndraft: maybe\n---", &["a.md:2", "true or false"]),
        (b"a\n\n<highlight ruby>\nb", &["a.md:3", "never closed"]),
        (b"a\ncaf\xe9", &["a.md:2", "UTF-8", "encoding:"]),
    ] {
        assert_has(&Site::bare().src("data/a.md", text).fails(&["build"]), expected);
    }
}

#[test]
fn the_config_can_name_an_encoding_for_old_files() {
    let site = Site::bare();
    site.src("config.yml", b"encoding: latin-1\nname: caf\xe9")
        .src("data/old.md", b"\xe9 {{ site.name }}")
        .src("data/new.md", "é");
    assert_eq!([site.page("old.html"), site.read("new.html")], ["<p>é café</p>\n", "<p>é</p>\n"]);
}

#[test]
fn any_file_name_gets_a_url_that_works() {
    let site = Site::bare();
    for name in ["a b#1%+.v2", "中文", "Cafe\u{301}"] {
        site.post(&format!("{name}.md"), "", "");
    }
    let html = site.markdown("[[a b#1%+.v2]] [[中文]] [x](Café.md)");
    assert_has(&html, &["\"/a%20b%231%25%2B.v2.html\"", "\"/%E4%B8%AD%E6%96%87.html\"", "\"/Caf%C3%A9.html\""]);
    site.ok(&["check"]);
}

#[test]
fn a_post_with_an_unknown_extension_gets_a_warning() {
    let site = Site::bare();
    site.post("a.mdown", "", "")
        .post("b", "", "")
        .post("c.txt", "title: C", "")
        .src("data/notes.txt", "plain")
        .src("data/2020-01-01-photo.jpg", "");
    let warnings = site.build_with(&[]).warnings;
    assert_eq!(
        warnings.iter().map(|warning| warning.split(':').next().unwrap()).collect::<Vec<_>>(),
        ["_src/data/a.mdown", "_src/data/b", "_src/data/c.txt"]
    );
}

#[test]
fn csv_is_read_as_spreadsheets_write_it() {
    let site = Site::bare();
    for text in [
        "name,price\n\"Tea, green\",007\nJam,2",
        "\u{feff}sep=;\r\nname;price\r\nTea, green;007\r\nJam;2\r\n\r\n",
        ",name,price\n0,\"Tea, green\",007\n1,Jam,2\n",
    ] {
        assert_eq!(
            site.src("a.csv", text).print("{{ site.load('a.csv') | tojson }}"),
            r#"[{"name":"Tea, green","price":"007"},{"name":"Jam","price":"2"}]"#,
            "{text}"
        );
    }
    assert_has(&site.src("a.csv", "Prices\na;b\n1;2\n").fails(&["build"]), &["a.csv:2", "remove the title"]);
    assert_has(&site.src("a.csv", "Details,Values,\na,b,c\n1,2,3\n").fails(&["build"]), &["a.csv:1", "column 3"]);
    assert_has(&site.src("a.csv", "a,b\n1,2\n\n1,2,3\n").fails(&["build"]), &["a.csv:4", "3 cells"]);
}
