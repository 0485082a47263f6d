//! `site.route` and what scripts can do.

use crate::harness::*;

fn with_routes(routes: &str) -> Site {
    let site = Site::bare();
    site.post("a/2020-3-4-x.md", "title: X", "Body").src("routes.rhai", routes);
    site
}

#[test]
fn patterns_take_fields_vars_and_widths() {
    let site = with_routes(
        r#"site.route(#{ url_pattern: "/<lang>/<date.year>/<date.month:02>/<slug>/", data: "a/*", vars: #{ lang: "de" } });"#,
    );
    assert_eq!(site.build().rendered, ["de/2020/03/x/index.html"]);
    assert_eq!(site.print("{{ url_for('a/x') }}"), "/de/2020/03/x/");
}

#[test]
fn with_folder_urls_an_index_is_its_folder() {
    let site = with_routes(
        r#"site.route(#{ url_pattern: "<data_id>/", data: "**" });
        site.route(#{ url_pattern: "n/<page_path>/", render: || "", data: site.data.all_posts / 5 });"#,
    );
    assert_eq!(
        site.post("index.md", "", "").post("a/index.md", "", "").build().rendered,
        ["a/index.html", "a/x/index.html", "index.html", "n/index.html"]
    );
}

#[test]
fn dates_compare_with_text_on_either_side() {
    let site = with_routes(
        r#"site.route(#{ url_pattern: "o", data: "t", render: |p|
        ["2019-1-1" < p.date, "2020-01-01" == p.date, p.date <= "2020-01-01", p.date > "2020-01-01 11:00"].join(" ") });"#,
    );
    assert_eq!(site.post("t.md", "date: 2020-01-01 10:00", "").page("o"), "true true true false");
}

#[test]
fn a_bad_route_is_a_fault_at_its_line() {
    for (keys, cause) in [
        (r#"url_patern: "a""#, "did you mean `url_pattern`"),
        (r#"url_pattern: "<slgu>.html", data: "**""#, "did you mean `slug`"),
        (r#"url_pattern: "<slug", data: "**""#, "never closes"),
        (r#"url_pattern: "../a.html", template: "post.html""#, "leaves the destination"),
        (r#"url_pattern: "_SRC/a.html", template: "post.html""#, "enters `_SRC`"),
        (r#"url_pattern: "a/.git/config", template: "post.html""#, "enters `.git`"),
        (r#"url_pattern: ".plainsite-manifest", template: "post.html""#, "no build may write"),
        (r#"url_pattern: "a.html", data: "a/y""#, "did you mean `a/x`"),
        (r#"url_pattern: "a.html", template: "_pager.html""#, "not routed"),
        (r#"url_pattern: "a.html", template: "lst.html""#, "did you mean `list.html`"),
        (r#"url_pattern: "a.html""#, "needs a `template`"),
        (r#"url_pattern: "a.html", render: |x| 1"#, "not text"),
        (r#"url_pattern: "a.html", render: |a, b| "a""#, "number of arguments"),
    ] {
        assert_has(
            &with_routes(&format!("// one\nsite.route(#{{ {keys} }});")).fails(&["build"]),
            &["_src/routes.rhai:2", cause],
        );
    }
}

#[test]
fn two_outputs_on_one_path_need_fallback_or_replace() {
    let route = |path: &str, text: &str, key: &str| {
        format!("site.route(#{{ url_pattern: \"{path}\", render: || \"{text}\", {key} }});\n")
    };
    for second in ["é.txt", "É.txt", "e\u{301}.txt", "é.txt/inside"] {
        assert_has(
            &with_routes(&(route("é.txt", "", "") + &route(second, "", ""))).fails(&["build"]),
            &["routes.rhai:1", "routes.rhai:2"],
        );
    }
    assert_eq!(with_routes(&(route("a", "1", "fallback: true") + &route("a", "2", ""))).page("a"), "2");
    assert_eq!(with_routes(&(route("a", "1", "") + &route("a", "2", "fallback: true"))).page("a"), "1");
    assert_eq!(with_routes(&route("a", "2", "replace: true")).src("assets/a", "1").page("a"), "2");
    assert_has(&with_routes(&route("a", "2", "")).src("assets/a", "1").fails(&["build"]), &["_src/assets/a"]);
}

#[test]
fn closures_keep_what_they_captured_and_share_nothing() {
    let site = with_routes(
        r#"
        let seen = [];
        for n in 1..=2 {
            site.route(#{ url_pattern: `${n}/<i>.txt`, data: [#{ i: 1 }, #{ i: 2 }], render: |item| { seen.push(n); `${n} ${seen.len} ${site.name} ${page.i}` } });
        }
        seen.push(0);"#,
    );
    assert_eq!([site.page("1/2.txt"), site.read("2/1.txt")], ["1 1 Bare 2", "2 1 Bare 1"]);
}

#[test]
fn scripts_import_and_load_only_from_the_source_folder() {
    let site = with_routes(
        r#"import "lib/words" as words;
        const END = "!";
        site.route(#{ url_pattern: "<name>.json", data: site.load("_data/rows.json"), render: |row| #{ a: words::loud(row.name) + global::END }.to_json() });"#,
    );
    site.src("lib/words.rhai", "import \"more\" as more;\nfn loud(text) { text.to_upper() + more::TAIL }")
        .src("lib/more.rhai", "export const TAIL = \"\\x01\";");
    assert_eq!(site.src("_data/rows.json", r#"[{"name": "é"}]"#).page("é.json"), r#"{"a":"É\u0001!"}"#);
    site.write("secret.rhai", "").write("secret.yml", "a: 1");
    for script in ["import \"../secret\" as s;", "site.load(\"../secret.yml\");", "site.files(\"../*\");"] {
        assert_has(&site.src("routes.rhai", script).fails(&["build"]), &["outside _src"]);
    }
    site.src("routes.rhai", "import \"lib/words\" as w;").src("lib/more.rhai", "import \"words\" as w;");
    assert_has(&site.fails(&["build"]), &["lib/words.rhai → lib/more.rhai → lib/words.rhai"]);
}

#[test]
fn filters_run_in_order_and_site_filters_reach_assets() {
    let site = with_routes(
        r#"site.route(#{ url_pattern: "<slug>.html", data: "**", filters: [|text, post| `[${text}]`, |text, post| post.title + text] });
        site.filter("**/*.html", |text, item| text + "!");"#,
    );
    site.src("assets/deep/b.html", "asset")
        .src("assets/c.txt", "text")
        .src("assets/.well-known/d", "dot")
        .src("assets/.DS_Store", "");
    assert_eq!(
        [site.page("x.html"), site.read("deep/b.html"), site.read("c.txt"), site.read(".well-known/d")],
        ["X[<p>Body</p>\n]!", "asset!", "text", "dot"]
    );
    assert!(!site.has(".DS_Store"));
}

#[test]
fn a_script_can_read_a_body() {
    let site = with_routes(
        r#"site.route(#{ url_pattern: "<word_count>.html", data: site.data.all_posts.filter(|p| p.content.contains("Body")) });"#,
    );
    assert_eq!(site.build().rendered, ["1.html"]);
}

#[test]
fn a_route_can_redirect_to_a_page_or_an_address() {
    let site = Site::bare();
    site.src("config.yml", "url: https://example.org/blog");
    let routes = |to: &str| {
        let redirect = format!("site.route(#{{ url_pattern: \"old/\", data: \"a\", redirect: {to} }});\n");
        site.post("a.md", "title: A", "").src("routes.rhai", redirect + crate::harness::POST_ROUTE)
    };
    let page = routes("site.data[\"a\"]").page("old/index.html");
    assert_has(&page, &["url=/blog/a.html", "href=\"https://example.org/blog/a.html\""]);
    let page = routes("\"https://example.net/?a=\\\"1\\\"&b\"").page("old/index.html");
    assert_has(&page, &["canonical\" href=\"https://example.net/?a=&quot;1&quot;&amp;b\""]);
    assert_has(&routes("\"gone.html\"").warnings(), &["does not produce `gone.html`"]);
    assert_has(&routes("\"javascript:alert(1)\"").fails(&["build"]), &["routes.rhai:1", "cannot lead to"]);
    assert_has(&routes("\"/\", template: \"post.html\"").fails(&["build"]), &["both `template` and `redirect`"]);
}

#[test]
fn routes_give_way_to_a_file_and_replace_an_alias() {
    let site = Site::latest("");
    site.post("p.md", "aliases: [/old.html]", "").edit(
        "routes.rhai",
        ";",
        r#";
        site.route(#{ url_pattern: "a", render: |x| "file" });
        for name in ["c", "d"] { site.route(#{ url_pattern: `a/b/${name}.html`, render: |x| "", fallback: true }); }
        site.route(#{ url_pattern: "old.html", render: |x| "own", replace: true });
        site.route(#{ url_pattern: "<n:4>-<word:2>.txt", vars: #{ n: -5, word: "ä" }, render: |x| "padded" });
        site.route(#{ url_pattern: "part.html", redirect: "https://example.net/a#part" });"#,
    );
    assert_eq!([site.page("a"), site.read("old.html"), site.read("-005-0ä.txt")], ["file", "own", "padded"]);
    assert_lacks(&site.read("part.html"), &["location.search", "location.hash"]);
}

#[test]
fn the_function_of_filter_gives_a_switch_or_nothing() {
    let site = Site::bare();
    site.post("a.md", "featured: true", "").post("b.md", "stars: 0", "");
    let route = |key: &str| {
        format!("site.route(#{{ url_pattern: \"<slug>.html\", data: site.data.posts.filter(|p| p.{key}) }});")
    };
    assert_eq!(site.src("routes.rhai", route("featured")).build().rendered, ["a.html"]);
    assert_has(
        &site.src("routes.rhai", route("stars")).fails(&["build"]),
        &["routes.rhai:1", "true or false, but gave a number"],
    );
}
