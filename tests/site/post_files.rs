//! Files as people keep them: bundles, sections, loose headers, and posts that are not due yet.

use crate::harness::*;

fn blog() -> Site {
    let site = Site::scaffold();
    site.remove("_src/data");
    site
}

#[test]
fn a_folder_with_only_its_index_is_one_post() {
    let site = blog();
    site.post("posts/trip/index.md", "date: 2024-02-02", "[Map](maps/a.txt)").src("data/posts/trip/maps/a.txt", "");
    site.post("posts/draft/index.md", "draft: true", "").src("data/posts/draft/secret.txt", "");
    site.post("docs/index.md", "", "").post("docs/deep/a.md", "", "");
    site.post("kept/index.md", "", "").src("data/kept/_meta.yml", "");
    assert_has(&site.page("posts/trip.html"), &["<title>trip", "href=\"/posts/trip/maps/a.txt\""]);
    assert_eq!(site.read("posts/index.html").matches("trip").count(), 2);
    let below: Vec<_> = site.output().into_keys().filter(|path| path.starts_with("posts/")).collect();
    assert_eq!(below, ["posts/index.html", "posts/trip.html", "posts/trip/maps/a.txt"]);
    assert!(site.has("docs/index.html") && site.has("kept/index.html") && !site.has("kept/page/a.html"));
}

#[test]
fn an_underscore_index_describes_its_section() {
    let site = blog();
    site.post("posts/_index.md", "title: Diary\ndescription: Days\ndate: 2020-01-01", "About [one](p1.md).")
        .numbered("posts", 22);
    site.src("data/own/_index.md", "# Only").post("soon/_index.md", "title: _index\ndate: 2999-01-01", "");
    assert_eq!(site.page("own/index.html").matches("Only</h1>").count(), 1);
    site.src("data/_index.md", "Welcome to [the diary](posts/_index.md).");
    assert_has(&site.page("posts/index.html"), &["<h1>Diary</h1>", "Days", "About <a href=\"/posts/p1.html\">"]);
    assert_lacks(&site.read("posts/page/a.html"), &["About"]);
    assert_has(&site.read("index.html"), &["Welcome to <a href=\"/posts/\">", "Post 22"]);
    assert!(
        !site.output().iter().any(|(path, bytes)| (path.clone() + &String::from_utf8_lossy(bytes)).contains("_index"))
    );
}

#[test]
fn what_is_skipped_for_an_underscore_is_mentioned() {
    let site = Site::bare();
    site.post("_posts/a.md", "", "").post("_posts/old/b.md", "", "").post("docs/_index.md", "", "");
    site.post(".quiet/_c/d.md", "", "").post("_note.md", "", "").src("data/_images/a.png", "");
    let warnings = site.build_with(&[]).warnings;
    assert_eq!(warnings.len(), 1, "{warnings:?}");
    assert_has(&warnings.join("\n"), &["_src/data/_posts: "]);
}

#[test]
fn no_slip_in_a_header_publishes_a_draft() {
    for text in [
        "title: A\ndraft: true\ntags:\n- a\n---\nText",
        " ---\ndraft: true\n---\nText",
        "publish: false\n---\nText",
        "\n  ---\n  draft: true\n  ---\nText",
        "\u{200b}+++\ndraft = true\n+++\nText",
    ] {
        let site = Site::latest("");
        site.src("data/a.md", text).build();
        assert!(!site.has("a.html"), "{text}");
        site.ok(&["publish", "a"]);
        assert_eq!(site.page("a.html"), "<p>Text</p>\n");
    }
    for text in [
        "{\n  \"draft\": true,\n  \"a\": 1\n}\nText",
        "<!-- old -->\n---\ndraft: true\n---\n",
        "--\ntitle: A\ndraft: true\n--\n",
        "Title: A\nDraft: true\n\nText",
    ] {
        assert_has(&Site::bare().src("data/a.md", text).fails(&["build"]), &["a.md:", "in no header"]);
    }
    for text in ["Title: A\nDate: 2020-01-01\n\nText", "<!-- c -->\n---\ndate: 2099-01-01\n---"] {
        assert_has(&Site::bare().src("data/a.md", text).warnings(), &["look like a header"]);
    }
    assert_has(&Site::bare().src("data/a.md", "Note: a heading\n---\n```\ndraft: true\n```").page("a.html"), &["<h2"]);
}

#[test]
fn only_a_leading_heading_is_the_title() {
    let site = Site::latest("");
    site.src("templates/post.html", "{{ title }}");
    site.src("data/Shed roof.md", "Tin.\n\n## Sources").src("data/b.md", "<!-- c -->\n\nBig *one* :tada:\n===");
    site.src("data/c.html", "<header>\n<h1>In HTML</h1>").post("2020-01-01-Own name.md", "slug: d", "").build();
    let titles = ["Shed roof", "b", "c", "d"].map(|name| site.read(&format!("{name}.html")));
    assert_eq!(titles, ["Shed roof", "Big one 🎉", "In HTML", "Own name"]);
}

#[test]
fn summary_description_and_authors_show() {
    let site = blog();
    site.post("2020-01-01-a.md", "summary: A *short* one\nauthors: [Ann, {name: Ben}]", "First.\n<!-- more -->");
    site.post("2020-01-02-b.md", "description: 1 < 2", "First.");
    site.post("2020-01-03-c.md", "", "[![Cover](https://a.org/c.png)](https://a.org)\n\nReal words.");
    assert_has(&site.page("a.html"), &["name=\"description\" content=\"A short one\"", "<span>Ann, Ben</span>"]);
    assert_has(&site.read("b.html"), &["name=\"description\" content=\"1 &lt; 2\""]);
    assert_has(&site.read("c.html"), &["name=\"description\" content=\"Real words.\""]);
    assert_has(
        &site.read("atom.xml"),
        &["<name>Ann</name>", "<name>Ben</name>", "<summary type=\"html\">&lt;p&gt;1 &amp;lt; 2"],
    );
    let summaries = "{{ site.data.all_posts | map(attribute='summary') | join }}";
    assert_eq!(site.print(summaries), "<p>Real words.</p><p>1 &lt; 2</p><p>A <em>short</em> one</p>");
}

#[test]
fn an_overlong_slug_is_shortened_stably() {
    let site = blog();
    let long = "长".repeat(90);
    site.post("2020-01-01-a.md", &format!("slug: {long}\ntags: [{long}甲, {long}乙]"), "").build();
    let tags = |site: &Site| site.output().into_keys().filter(|path| path.starts_with("tags/长")).collect::<Vec<_>>();
    let before = tags(&site);
    assert_eq!(before.len(), 2);
    site.post("2021-01-01-b.md", "tags: [other]", "").build();
    assert_eq!(tags(&site), before);
    site.ok(&["check"]);
    site.src(
        "routes.rhai",
        format!("site.route(#{{ url_pattern: \"<name>.txt\", data: #{{ name: \"{long}\" }}, render: || \"\" }});"),
    );
    assert!(site.build().written.iter().any(|path| path.starts_with('长') && path.ends_with(".txt")));
}

#[test]
fn a_future_post_waits_for_its_time() {
    let site = blog();
    site.edit("config.yml", "lang: en", "timezone: Asia/Tokyo").post("2020-01-01-old.md", "", "");
    site.post("2030-01-02-parsnips/post.md", "tags: [parsnips]", "").src("data/2030-01-02-parsnips/parsnips.txt", "");
    let is_shown = |flags: &[&str]| {
        // A build that has nothing to do takes a short cut, once the files are old enough to be trusted.
        std::thread::sleep(std::time::Duration::from_millis(50));
        site.build_with(flags);
        site.build_with(flags);
        site.output().values().any(|bytes| String::from_utf8_lossy(bytes).contains("parsnips"))
    };
    let [before, after] = [["--now", "2030-01-01T14:59:59Z"], ["--now", "2030-01-01T15:00:30Z"]];
    assert!(!is_shown(&before) && is_shown(&after) && !is_shown(&before));
    assert_has(&site.ok(&[&["build"], &before[..]].concat()).stderr, &["Held back 1 post", "2030-01-02 00:00 +09:00"]);
    assert_eq!(site.build_with(&before).next_change.unwrap(), "2030-01-02T00:00:00+09:00");
    assert!(is_shown(&["--future", before[0], before[1]]));

    site.edit("config.yml", "timezone: Asia", "future: true\ntimezone: Asia");
    assert!(is_shown(&before));
    site.edit("config.yml", "future: true", "future: false");
    assert!(!is_shown(&before));
    site.edit("config.yml", "future: false", "future: bright");
    assert_has(&site.fails(&["build"]), &["config.yml:", "`future` is a switch"]);
}

#[test]
fn the_files_of_a_post_folder_follow_its_page() {
    let site = Site::latest("");
    site.post("trips/2024-05-01-coast/index.md", "", "[map](maps/a.txt)")
        .src("data/trips/2024-05-01-coast/maps/a.txt", "A");
    site.src("routes.rhai", "site.route(#{ url_pattern: \"<date.year>/<slug>/\", data: \"**\" });");
    assert_has(&site.page("2024/coast/index.html"), &["href=\"/2024/coast/maps/a.txt\""]);
    assert!(site.has("2024/coast/maps/a.txt") && !site.has("trips"));
}
