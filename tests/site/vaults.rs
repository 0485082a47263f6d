//! A vault reads as it does in Obsidian.

use crate::extending::png;
use crate::harness::*;

/// All of `data/` is one, with these lines in its `app.json`.
fn vault(settings: &str) -> Site {
    let site = Site::latest("");
    site.src("data/.obsidian/app.json", format!("{{{settings}}}"));
    site
}

#[test]
fn a_line_ends_where_it_was_ended_unless_the_settings_are_strict() {
    vault("").assert_gives(&[
        ("one\ntwo", "one<br />\ntwo"),
        ("> [!note] Title\n> one\n> two", "Title</div>\n<p>one<br />\ntwo"),
        ("- one\n  two", "one<br />\ntwo"),
        ("one\n^id", "<p>one\n<span id=\"block-id\">"),
    ]);
    assert_lacks(&vault("").markdown("So\n$$x$$\nholds"), &["<br"]);
    assert_eq!(vault("\"strictLineBreaks\": true").markdown("one\ntwo"), "<p>one\ntwo</p>\n");
}

#[test]
fn tags_in_a_text_count_and_a_nested_one_is_listed_above_too() {
    let site = vault("");
    let route = "site.route(#{ url_pattern: \"tags/<slug>.html\", template: \"tag.html\", data: site.data.all_posts.group_by(\"tags\") });";
    site.src("routes.rhai", format!("{POST_ROUTE}{route}")).src("templates/tag.html", "{{ posts | join(',') }}");
    site.src("templates/post.html", "{{ tags | join(',') }} {{ content }}");
    let text = "#inbox/to-read, #Öl #y1984 #1984 a#b `#code` [x](#top) \\#no %%#secret%% https://a.org/#b";
    site.post("a.md", "tags: ['#Bird', fish]", text).post("b.md", "tags: inbox bird", "# Heading");
    let page = site.page("a.html");
    assert!(page.starts_with("Bird,fish,inbox/to-read,Öl,y1984 "), "{page}");
    assert_has(&page, &["<a class=\"tag\" href=\"/tags/inbox-to-read.html\">#inbox/to-read</a>,"]);
    assert_eq!(
        ["inbox", "inbox-to-read", "bird"].map(|tag| site.read(&format!("tags/{tag}.html"))),
        ["a,b", "a", "a,b"]
    );

    site.edit("data/a.md", "#Öl", "#gas").build();
    assert!(site.has("tags/gas.html") && !site.has("tags/öl.html"));
    assert_eq!(Site::latest("").markdown("a #b"), "<p>a #b</p>\n");
}

#[test]
fn a_link_takes_the_note_that_obsidian_would() {
    let site = vault("");
    for path in ["Plan.md", "work/Plan.md", "work/deep/Log.md", "home/Log.md", "home/50% (a).md"] {
        site.post(path, "", "## A: *b* | c\n\nText ^1");
    }
    let leads = [
        ("[[Plan]]", "/Plan.html"),
        ("[[./Plan]]", "/work/Plan.html"),
        ("[[Log]]", "/work/deep/Log.html"),
        ("[[../home/log]]", "/home/Log.html"),
        ("[a](deep/Log)", "/work/deep/Log.html"),
        ("[a](home/Log.md)", "/home/Log.html"),
        ("[a](</home/50% (a).md>)", "/home/50%25%20%28a%29.html"),
        ("[[home/Log#A *b* c]]", "/home/Log.html#a-b--c"),
        ("[a](home/Log.md#^1)", "/home/Log.html#block-1"),
    ];
    for (number, (typed, _)) in leads.iter().enumerate() {
        site.post(&format!("work/n{number}.md"), "", typed);
    }
    site.build();
    for (number, (typed, url)) in leads.iter().enumerate() {
        assert_has(&format!("{typed} {}", site.read(&format!("work/n{number}.html"))), &[&format!("href=\"{url}\"")]);
    }
    site.assert_gives(&[
        ("[later](Not%20yet.md)", "<span class=\"stub\">later</span>"),
        ("![](home/Log.md#^1)", "<div class=\"embed\">\n<p>Text</p>"),
    ]);
}

#[test]
fn tasks_sizes_and_the_like_are_read_in_both_spellings() {
    let site = vault("");
    site.src("data/files/a.png", png(600, 300, 9)).src("data/files/a.pdf", "");
    site.assert_gives(&[
        ("- [/] half", "checked=\"\" data-task=\"/\"/>\nhalf"),
        ("1. [<] later", "data-task=\"&lt;\""),
        ("- [a](https://a.org) b", "<li><a href"),
        ("![200](a.png)", "alt=\"\" width=\"200\" height=\"100\""),
        ("![b|20x30](https://a.org/a.png)", "alt=\"b\" width=\"20\" height=\"30\""),
        ("![[a.pdf#page=2&height=400]]", "src=\"/files/a.pdf#page=2&amp;height=400\" height=\"400\""),
        ("**Label: **text, 2 ** 3 ** 4", "<strong>Label: </strong>text, 2 ** 3 ** 4"),
        ("## Parts ^a1\n\n[[#^a1|x]]", "Parts<span id=\"block-a1\"></span></h2>\n<p><a href=\"#block-a1\">"),
        ("$$ $$\nNone", "<p>\nNone"),
        (
            "[see ![[a.png|50]]](https://a.org)",
            "<a href=\"https://a.org\">see <img src=\"/files/a.png\" alt=\"a\" width=\"50\"",
        ),
        ("```mermaid\n%%{init: {}}%%\n  %% secret\ngraph\n```", "%%{init: {}}%%\ngraph"),
        ("A^[note]", "footnote-ref"),
        ("```ad-tip\ntitle: Mind\n*this*\n```", "markdown-alert-tip"),
        ("```cardlink\nurl: https://a.org\ntitle: \"A\"\n```", "<a href=\"https://a.org\">A</a>"),
    ]);
}

#[test]
fn attachments_may_lie_under_any_name_but_skipped_notes_keep_theirs() {
    let site = vault("\"attachmentFolderPath\": \"_all\"");
    for folder in ["_files", "_all", "_private", ".trash"] {
        site.src(&format!("data/{folder}/in{folder}.txt"), "");
    }
    site.src("data/_files/unused.txt", "").post("_all/a.md", "", "").post("_private/a.md", "", "");
    site.post("a.md", "", "[[in_files.txt]] [[in_all.txt]] [[in_private.txt]] [[in.trash.txt]]").build_with(&[]);
    let published: Vec<_> = site.output().into_keys().filter(|path| path.ends_with(".txt")).collect();
    assert_eq!(published, ["_all/in_all.txt", "_files/in_files.txt"]);
}

#[test]
fn what_only_obsidian_can_show_is_a_notice_and_one_line_of_the_report() {
    let site = vault("");
    let drawing = "---\nexcalidraw-plugin: parsed\n---\n# Text Elements\n```json\n{\"elements\": 1}\n```";
    site.src("data/Map.canvas", "{\"nodes\": []}").src("data/Bare.excalidraw.md", drawing);
    site.src("data/Boat.excalidraw.md", drawing).src("data/Boat.excalidraw.svg", "<svg width='4' height='3'/>");
    site.post("a.md", "", "![[Map.canvas]] [[Map.canvas]] ![[Boat.excalidraw|40]] ![[Bare.excalidraw]]");
    site.post("b.md", "", "```dataview\nLIST FROM x\n```\n\n`= this.mood`\n\n![[gone.png]] ![](lost.jpg)");
    let warnings = site.warnings();
    for once in ["a canvas cannot", "a drawing cannot", "a `dataview` block cannot", "`gone.png`", "`lost.jpg`"] {
        assert_eq!(warnings.matches(once).count(), 1, "{once} in {warnings}");
    }
    assert_has(&site.read("a.html"), &["Not shown here: Map.canvas", "here: Bare<", "src=\"/Boat.excalidraw.svg\""]);
    assert_has(&site.read("Boat.excalidraw.html"), &["<img src=\"/Boat.excalidraw.svg\""]);
    for bytes in site.output().values() {
        assert_lacks(&String::from_utf8_lossy(bytes), &["nodes", "lements", "LIST FROM", "this.mood"]);
    }
}

#[test]
fn a_clone_without_the_settings_does_not_differ_in_silence() {
    let site = vault("");
    site.post("a.md", "", "[[b]]").post("b.md", "", "").write(".gitignore", "/public\n.obsidian\n").commit();
    assert_has(&site.warnings(), &["a clone would build the vault differently", "vault: true"]);
    let clone = Site::empty();
    clone.git(&["clone", "-q", site.root.to_str().unwrap(), "."]);
    assert_has(&clone.warnings(), &["git ignores .obsidian/"]);

    for copy in [&site, &clone] {
        copy.src("data/_meta.yml", "vault: true").build();
    }
    assert_has(&site.src("data/.obsidian/app.json", "{\"strictLineBreaks\": true}").warnings(), &["git add -f"]);
    site.git(&["add", "-f", "_src/data/.obsidian/app.json"]);
    site.build();
}

#[test]
fn a_folder_whose_own_gitignore_names_the_settings_is_a_vault_without_them() {
    let site = Site::latest("");
    site.src("data/v/.gitignore", ".obsidian/\n").post("v/a.md", "", "{{a}}\nb").post("v/Templates/t.md", "", "");
    assert_has(&site.warnings(), &["Obsidian's usual settings", "vault: true"]);
    assert_eq!(site.read("v/a.html"), "<p>{{a}}<br />\nb</p>\n");
    assert!(!site.has("v/Templates"));
    assert_has(&site.fails(&["build", "--for-deploy"]), &["usual settings"]);
}

#[test]
fn notes_that_want_one_address_each_get_a_page() {
    let site = vault("");
    site.post("Plan.md", "", "A").post("b.md", "slug: plan", "B").post("plan-2.md", "", "C [[b]]");
    site.post("d.md", "permalink: /same", "D").post("e.md", "permalink: same", "E");
    assert_has(&site.warnings(), &["this note is `plan-3`", "`permalink` is passed over"]);
    for (page, text) in [("Plan", "A"), ("plan-3", "B"), ("plan-2", "/plan-3.html"), ("same", "D"), ("e", "E")] {
        assert_has(&site.read(&format!("{page}.html")), &[text]);
    }
}

#[test]
fn a_note_with_several_top_headings_is_named_by_its_file_and_shown_properties_lose_their_brackets() {
    let site = vault("");
    site.src("templates/post.html", "{{ title }}; {{ author | join(',') }}");
    site.post("Plan.md", "author: ['[[Ada]] L', '[[b|Bo]]']", "# One\n\n# Two");
    assert_eq!(site.page("Plan.html"), "Plan; Ada L,Bo");
}

#[test]
fn the_look_takes_a_notes_classes_and_direction() {
    let site = vault("\"rightToLeft\": true");
    site.remove("_src/templates").post("a.md", "cssclasses: [wide, 'a\"b']\nalias: One, Two", "[[Two]]");
    assert_has(&site.page("a.html"), &["class=\"prose wide a&quot;b\" dir=\"rtl\"", "href=\"/a.html\">Two</a>"]);
}
