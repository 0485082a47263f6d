//! Each recipe of the book, built from the files that its page shows.

use crate::book::{jpeg, pages_in, write_files};
use crate::harness::{Built, Site, assert_has, assert_lacks};

fn recipe(name: &str) -> Site {
    let site = Site::empty();
    write_files(&site, &format!("recipes/{name}"));
    site
}

/// Builds without a warning, and sees that a second build has nothing to do.
#[track_caller]
fn settle(site: &Site, flags: &[&str]) -> Built {
    let [first, second] = [(); 2].map(|()| site.build_with(flags));
    assert_eq!(first.warnings, [""; 0]);
    assert_eq!([second.rendered, second.written, second.pruned].concat(), [""; 0]);
    first
}

/// The output path in the first `attribute="/…"` after `start`.
#[track_caller]
fn linked<'a>(html: &'a str, start: &str) -> &'a str {
    html.split_once(start).unwrap().1.split_once("\"/").unwrap().1.split_once('"').unwrap().0
}

#[track_caller]
fn image_size(site: &Site, path: &str) -> (u32, u32) {
    image::image_dimensions(site.path(path)).unwrap()
}

#[test]
fn every_recipe_has_a_test() {
    for page in pages_in("recipes") {
        let call = format!("recipe({:?})", page.trim_start_matches("recipes/"));
        assert!(include_str!("recipes.rs").contains(&call), "no test builds {page}");
    }
}

#[test]
fn gallery() {
    let site = recipe("gallery");
    site.src("photos/heron.jpg", jpeg(400, 300)).src("photos/WEIR.JPG", jpeg(300, 500)).src("photos/notes.txt", "");
    settle(&site, &[]);
    for name in ["heron.jpg", "WEIR.JPG"] {
        assert_has(&site.read("index.html"), &[&format!("<a href=\"/full/{name}\"><img src=\"/thumbs/{name}\"")]);
        assert_eq!(image_size(&site, &format!("thumbs/{name}")), (240, 240));
    }
    assert_eq!(site.output()["full/heron.jpg"], jpeg(400, 300));
    assert!(!site.has("full/notes.txt") && !site.has("derived"));

    site.src("photos/owl.jpg", jpeg(250, 250)).remove("_src/photos/heron.jpg");
    let built = settle(&site, &[]);
    assert_eq!(built.written, ["full/owl.jpg", "index.html", "thumbs/owl.jpg"]);
    assert_eq!(built.pruned, ["full/heron.jpg", "thumbs/heron.jpg"]);
}

#[test]
fn post_folder() {
    let site = recipe("post-folder");
    site.src("data/2024-04-03-kittens/sleepy-kitten.jpg", jpeg(600, 300));
    settle(&site, &[]);
    let html = site.read("2024/kittens/index.html");
    assert_has(&html, &["width=\"600\" height=\"300\"", " 480w, ", "alt=\"A kitten asleep in a shoe\""]);
    assert_has(&html, &["<a href=\"/2024/kittens/weights.csv\">their weights</a>", "weights.csv</a>, 23 bytes</li>"]);
    assert_eq!(image_size(&site, linked(&html, "<img")), (600, 300));
    assert_has(&site.read("2024/kittens/weights.csv"), &["week,grams"]);
}

#[test]
fn banner() {
    let site = recipe("banner");
    let before = settle(&site, &["--now", "2030-04-01"]);
    assert_eq!(before.next_change.unwrap(), "2030-05-01T00:00:00+00:00");
    assert_has(&site.read("index.html"), &["Guided walks for <strong>20 euros"]);
    assert_has(&site.read("students.html"), &["Guided walks for <strong>12 euros"]);
    assert_has(&site.read("wandern.html"), &["Geführte Wanderungen für <strong>20 Euro"]);
    assert_eq!(settle(&site, &["--now", "2030-04-30 23:59"]).rendered, [""; 0]);

    settle(&site, &["--now", "2030-05-14 23:59"]);
    assert_has(&site.read("students.html"), &["Spring offer: two walks for <strong>12 euros"]);
    assert_has(&site.read("wandern.html"), &["Frühlingsangebot: zwei Wanderungen für <strong>20 Euro"]);

    assert_eq!(settle(&site, &["--now", "2030-05-15"]).next_change, None);
    assert_lacks(&site.read("index.html"), &["Spring offer"]);
}

#[test]
fn helpers() {
    let site = recipe("helpers");
    settle(&site, &[]);
    let html = site.read("herons.html");
    assert_has(
        &html,
        &[
            "<span class=\"badge info\">New</span>",
            "<span class=\"badge warning\">Mud &amp; nettles</span>",
            "<details><summary>Where they nest</summary>Behind the <em>old mill</em>.</details>",
            "<li><a href=\"/owls.html\">Owls</a></li>",
        ],
    );
    assert_lacks(&html, &["Boots", "Herons</a>"]);
    assert_has(&site.read("owls.html"), &["<li><a href=\"/herons.html\">Herons</a></li>"]);

    site.edit("data/2024-05-01-boots.md", "[gear]", "[gear, river]");
    assert_eq!(settle(&site, &[]).written, ["boots.html", "herons.html"]);
    assert_has(&site.read("herons.html"), &["Boots</a>"]);
}

#[test]
fn filters() {
    let site = recipe("filters");
    settle(&site, &[]);
    let crumbs = "<main><nav><a href=\"/\">Shop</a> › <a href=\"/boots.html\">Boots</a> › Laces</nav><h1";
    assert_has(&site.read("laces.html"), &["<title>Laces</title>", "<header>Outfitters</header>", crumbs]);
    assert_has(&site.read("index.html"), &["<main><h1"]);

    site.edit("data/boots.md", "# Boots", "# Shoes");
    assert_eq!(settle(&site, &[]).rendered, ["boots.html", "laces.html"]);
    assert_has(&site.read("laces.html"), &["Shoes</a> › Laces"]);
}

#[test]
fn data() {
    let site = recipe("data");
    settle(&site, &[]);
    let json = |path: &str| serde_json::from_str::<serde_json::Value>(&site.read(path)).unwrap();
    assert_has(&site.read("trails/river-loop.html"), &["<h1>River Loop</h1>", "7 km. Flat, often muddy."]);
    assert_eq!(json("api/posts.json")[1]["url"], "/fog.html");
    assert_eq!(
        json("api/posts/thaw.json"),
        serde_json::json!({ "title": "Thaw", "date": "2024-03-09", "html": "<p>Saw <em>everything</em>.</p>\n" })
    );
    assert_has(&site.read("2023/index.html"), &["Posts of 2023", "Fog"]);
    assert_lacks(&site.read("2024/index.html"), &["Fog"]);

    site.edit("_data/trails.csv", "Steep", "Windy");
    assert_eq!(settle(&site, &[]).rendered, ["trails/high-ridge.html"]);
}

#[test]
fn rhai_renderer() {
    let site = recipe("renderers");
    assert_has(&site.fails(&["build"]), &["`pandoc`", "--allow-commands"]);
    site.remove("_src/data/notes.textile");
    settle(&site, &[]);
    assert_has(&site.read("rain.html"), &["<div class=\"poem\"><p>Rain on the weir,<br>", "<p>Heron &amp; I<br>"]);
}

/// A script that knows one rule of Textile stands in for Pandoc.
#[cfg(unix)]
#[test]
fn command_renderer() {
    use std::os::unix::fs::PermissionsExt;

    let site = recipe("renderers");
    site.write("bin/pandoc", "#!/bin/sh\necho \"$@\" >> calls\nsed 's|^h2\\. \\(.*\\)|<h2>\\1</h2>|'\n");
    std::fs::set_permissions(site.root.join("bin/pandoc"), std::fs::Permissions::from_mode(0o755)).unwrap();
    let path = format!("{}:{}", site.root.join("bin").display(), std::env::var("PATH").unwrap());
    let build = || {
        let done =
            crate::harness::run(site.command(&["build", "--allow-commands", "--json", "-j", "1"]).env("PATH", &path));
        assert_eq!(done.code, Some(0), "{}", done.stderr);
        serde_json::from_str::<Built>(&done.stdout).unwrap()
    };
    assert_eq!(build().warnings, [""; 0]);
    assert_has(&site.read("notes.html"), &["<h2>Written in Textile</h2>"]);
    assert_eq!(build().rendered, [""; 0]);
    assert_eq!(site.read("calls"), "-f textile\n");
}

#[test]
fn theme() {
    let site = recipe("theme");
    settle(&site, &[]);
    let html = site.read("index.html");
    assert_has(&html, &["<article>", "<footer>© Field notes</footer>"]);
    let old = linked(&html, "stylesheet");
    assert!(old.starts_with("css/paper.") && old != "css/paper.css", "{old}");
    assert_has(&site.read(old), &["body a {", "#204a87"]);
    assert!(!site.has("css/_colors.css") && !site.has("css/_colors.scss"));

    site.edit("themes/paper/assets/css/_colors.scss", "#204a87", "#a40000");
    assert_eq!(settle(&site, &[]).pruned, [old]);
    assert_has(&site.read(linked(&site.read("index.html"), "stylesheet")), &["#a40000"]);
}

#[test]
fn link_hook() {
    let site = recipe("link-hook");
    settle(&site, &[]);
    let expected = ["<a href=\"/weir.html\" title=\"Where the herons stand\">the weir</a>, with", "a map ↗</a>."];
    assert_has(&site.read("thaw.html"), &expected);
}

#[test]
fn card() {
    let site = recipe("card");
    settle(&site, &[]);
    let expected = ["<a href=\"/thaw.html\">The thaw</a>", "<strong>The ridge</strong>", "<strong>flat</strong>"];
    assert_has(&site.read("walks.html"), &expected);
}

#[test]
fn series() {
    let site = recipe("series");
    site.post("2020-01-01-old.md", "series: Other", "").post("2021-01-01-between.md", "", "");
    settle(&site, &[]);
    assert_has(
        &site.read("thaw.html"),
        &["Part 2 of 2 in A year", "<li><a href=\"/fog.html\">Fog</a></li><li>Thaw</li>"],
    );
    site.post("2024-06-01-heat.md", "series: A year at the weir", "");
    assert_eq!(settle(&site, &[]).rendered, ["fog.html", "heat.html", "index.html", "thaw.html"]);
}

#[test]
fn authors() {
    let site = recipe("authors");
    settle(&site, &[]);
    assert_has(&site.read("thaw.html"), &["By <a href=\"/authors/editor.html\">The editor</a>"]);
    assert_has(
        &site.read("authors/editor.html"),
        &["<a href=\"/thaw.html\">", "<a href=\"/authors/guest.html\">A guest"],
    );
    site.edit("authors.yml", "sandwiches", "tea");
    assert_eq!(settle(&site, &[]).written, ["authors/guest.html"]);
    assert!(!site.edit("authors.yml", "tea", "cake").build().rendered.contains(&"thaw.html".into()));
}

#[test]
fn album() {
    let site = recipe("album");
    for n in 1..=12 {
        site.src(&format!("photos/IMG {n}.jpg"), jpeg(30 + n, 20));
    }
    let taken = [(exif::Tag::DateTimeOriginal, "2024:05:01 07:30:00"), (exif::Tag::Model, "Box")];
    site.src("photos/z.jpg", crate::lists::photo(&taken, ""));
    settle(&site, &[]);
    assert_has(&site.read("index.html"), &["/photo/z.html", "Page 1 of 2", "href=\"/page/b.html\""]);
    assert_has(&site.read("page/b.html"), &["/photo/img-12.html"]);
    assert_has(&site.read("photo/z.html"), &["2024 · Box", "href=\"/photo/img-1.html\">Next"]);
    assert!(!site.has("photos"));
}

#[test]
fn json_feed() {
    let site = recipe("json-feed");
    settle(&site, &[]);
    let feed: serde_json::Value = serde_json::from_str(&site.read("feed.json")).unwrap();
    assert_eq!(feed["feed_url"], "https://example.org/walks/feed.json");
    assert_eq!(feed["items"][0]["date_published"], "2024-03-09T00:00:00+00:00");
    assert_has(feed["items"][0]["content_html"].as_str().unwrap(), &["href=\"https://example.org/walks/\""]);
}

#[test]
#[ignore = "needs Graphviz, npm and its registry"]
fn tools() {
    let site = recipe("tools");
    let packages = ["install", "--prefix", "_src/web", "tailwindcss", "@tailwindcss/cli", "esbuild"];
    assert!(std::process::Command::new("npm").args(packages).current_dir(&site.root).status().unwrap().success());
    settle(&site, &["--allow-commands"]);
    assert_has(&site.read("site.css"), &[".max-w-prose{"]);
    assert_has(&site.read("app.js"), &["\"Good morning\""]);
    assert_has(&site.read("index.html"), &["p-4\"><svg ", ">weir</text>"]);
    site.edit("templates/post.html", "p-4", "p-8").build_with(&["--allow-commands"]);
    assert_has(&site.read("site.css"), &[".p-8{"]);
    assert_eq!(site.build_with(&["--allow-commands", "--all"]).written, [""; 0]);
}
