//! Ways in which a rebuild could differ from a clean build. The random histories look for others.

use crate::harness::*;

fn route(code: &str) -> String {
    format!("site.route(#{{ url_pattern: \"o\", render: || `${{{code}}}` }});")
}

/// The page `o` before and after an edit, which must then be as a clean build has it.
#[track_caller]
fn assert_follows(site: &Site, (path, old, new): (&str, &str, &str), expected: [&str; 2]) {
    let before = site.page("o");
    assert_eq!([before, site.edit(path, old, new).page("o")], expected, "{}", site.read("_src/routes.rhai"));
    site.assert_clean(&[]);
}

#[test]
fn a_function_follows_all_that_it_captured() {
    let in_config = ("config.yml", "n: 3", "n: 5");
    for (before, code, expected) in [
        ("let r = range(site.n, 0, -2);", "{ let a = []; for n in r { a.push(n) } a }", ["[3, 1]", "[5, 3, 1]"]),
        ("let r = `${site.n}`.chars();", "{ let a = \"\"; for c in r { a += c } a }", ["3", "5"]),
        ("let r = 0..site.n;", "r.end", ["3", "5"]),
        ("let b = blob(site.n);", "b.len", ["3", "5"]),
        ("let v = if site.n == 3 { 'a' } else { \"a\" };", "type_of(v)", ["char", "string"]),
        ("let v = 1; v.tag = site.n;", "v.tag", ["3", "5"]),
        ("let n = site.n; let inner = || n; let all = #{ f: [inner] };", "all.f[0].call()", ["3", "5"]),
        ("fn add(a, b) { a + b } let f = Fn(\"add\").curry(site.n);", "f.call(1)", ["4", "6"]),
        ("const N = site.n; fn n() { global::N }", "n()", ["3", "5"]),
    ] {
        let site = Site::bare();
        site.src("config.yml", "n: 3").src("routes.rhai", before.to_owned() + &route(code));
        assert_follows(&site, in_config, expected);
    }
}

#[test]
fn a_function_follows_all_the_code_that_it_can_reach() {
    for (before, code) in [
        ("let how = \"step\";", "[0].map(how)[0]"),
        ("", "[0].map(\"step\")[0]"),
        ("", "map([0], site.how)[0]"),
        ("", "Fn(site.how).call(0)"),
        ("", "[0].map(step)[0]"),
        ("fn contains(a, b) { step(0) == 1 }", "if 0 in 0 { 1 } else { 2 }"),
        ("import \"lib\" as lib;", "lib::call_back()"),
        ("fn late() { import \"lib\" as lib; lib::call_back() }", "late()"),
    ] {
        let site = Site::bare();
        site.src("config.yml", "how: step").src("lib.rhai", "fn call_back() { step(0) }");
        site.src("routes.rhai", format!("fn step(x) {{ x + 1 }}\n{before}{}", route(code)));
        assert_follows(&site, ("routes.rhai", "x + 1", "x + 2"), ["1", "2"]);
    }
}

#[test]
fn a_function_follows_modules_of_any_name_and_depth() {
    for (module, code, old, new) in [
        ("export const V = 1;", "m::V", "1", "2"),
        ("const V = 1; fn v() { global::V }", "m::v()", "1", "2"),
        ("fn v() { switch 7 { 7 => 1, _ => 2 } }", "m::v()", "7 =>", "8 =>"),
    ] {
        let site = Site::bare();
        site.src("blog_routes.rhai", module)
            .src("routes.rhai", format!("import \"blog_routes\" as m; {}", route(code)));
        assert_follows(&site, ("blog_routes.rhai", old, new), ["1", "2"]);
    }
    let site = Site::bare();
    site.src("inner.rhai", "export const V = 1;").src("outer.rhai", "import \"inner\" as inner;");
    site.src("routes.rhai", format!("import \"outer\" as outer; {}", route("outer::inner::V")));
    assert_follows(&site, ("inner.rhai", "1", "2"), ["1", "2"]);

    let site = Site::bare();
    site.src("lib.rhai", "fn v() { helper() }").src("extensions/e.rhai", "fn helper() { 1 }");
    site.src("routes.rhai", format!("fn late() {{ import \"lib\" as lib; lib::v() }} {}", route("late()")));
    assert_follows(&site, ("extensions/e.rhai", "1", "2"), ["1", "2"]);
}

#[test]
fn a_page_in_a_constant_follows_its_route() {
    let site = Site::bare();
    site.numbered("c", 1).src("lib.rhai", "export const PAGES = site.data.all_posts / 10;");
    let list = "site.route(#{ url_pattern: \"one/<slug>.html\", render: || \"\", data: lib::PAGES });";
    site.src("routes.rhai", format!("import \"lib\" as lib; {list} {}", route("lib::PAGES[0].url")));
    assert_follows(&site, ("routes.rhai", "one/", "two/"), ["/one/", "/two/"]);
}

#[test]
fn no_state_passes_from_one_page_to_the_next() {
    const COUNTER: &str = "let n = 0; const NEXT = || { n += 1; n }; fn next() { let f = global::NEXT; f.call() }";
    for (file, code, call) in [
        ("routes.rhai", COUNTER, "next()"),
        ("extensions/e.rhai", COUNTER, "next()"),
        ("lib.rhai", COUNTER, "lib::next()"),
        (
            "extensions/e.rhai",
            "let n = 0; export const ALL = [|| { n += 1; n }]; fn next() { let f = ALL[0]; f.call() }",
            "next()",
        ),
    ] {
        let site = Site::bare();
        site.numbered("c", 3).src("lib.rhai", "").src("routes.rhai", "").src(file, code);
        let routes = site.read("_src/routes.rhai");
        let pages = format!(
            "site.route(#{{ url_pattern: \"<slug>\", data: \"**\", render: || {{ let n = {call}; `${{n}}` }} }});"
        );
        site.src("routes.rhai", format!("import \"lib\" as lib; {routes} {pages}")).build_with(&["-j", "1"]);
        assert_eq!(["p1", "p2", "p3"].map(|page| site.read(page)), ["1"; 3], "{file}: {code}");
    }
}

#[test]
fn a_failure_that_is_swallowed_is_an_answer_too() {
    let by_filter = "{{ site.files('p.txt') | selectattr('text') | list | length }}";
    let by_try = "fn sized() { try { return site.files(\"p.txt\")[0].text.len(); } catch {} 0 }";
    for template in [by_filter, "{{ sized() }}"] {
        let site = Site::bare();
        site.src("extensions/e.rhai", by_try).src("p.txt", b"half a letter \xc3");
        assert_eq!(site.print(template), "0");
        assert_eq!(site.src("p.txt", "é").print(template), "1");
    }
    let site = Site::bare();
    site.src("data/a.md", "{{ nothing }}")
        .src("routes.rhai", route("{ let t = 0; try { t = site.data.a.word_count } catch {} t }"));
    assert_follows(&site, ("data/a.md", "{{ nothing }}", "one"), ["0", "1"]);
}

#[test]
fn what_was_worked_out_while_routing_is_not_reused_with_stale_urls() {
    let site = Site::bare();
    site.numbered("c", 2);
    site.src("templates/post.html", "{{ site.data.all_posts.where('url', none) | length }} {{ then | length }} {{ site.data.all_posts.group_by('url') | length }}");
    let routes =
        "let groups = site.data.all_posts.group_by(\"url\"); let then = site.data.all_posts.where(\"url\", ());
        site.route(#{ url_pattern: \"<slug>.html\", data: then, vars: #{ then: then.dated() } });";
    assert_eq!(site.src("routes.rhai", routes).page("p1.html"), "0 2 2");
    assert_eq!(site.numbered("c", 3).page("p1.html"), "0 3 3");
}

#[test]
fn a_url_that_an_extension_reads_as_it_loads_publishes_the_file() {
    let site = Site::bare();
    site.src("img/a.svg", "a").src("assets/b.svg", "b");
    site.src("extensions/e.rhai", "export const URLS = site.files(\"**/*.svg\").map(|f| f.url); fn urls() { URLS }");
    assert_eq!(site.print("{{ urls() | join(' ') }}"), "/b.svg /img/a.svg");
    assert_eq!(site.read("img/a.svg"), "a");
}

#[test]
fn a_long_chain_of_embedded_posts_builds_with_any_number_of_threads() {
    let site = Site::bare();
    for n in 0..100 {
        site.post(
            &format!("p{n}.md"),
            &format!("date: {}-01-01", 1900 + n),
            &format!("P{n}\n\n{{{{ prev_post.summary if prev_post }}}}"),
        );
    }
    for threads in ["1", "2", "7"] {
        site.build_with(&["--all", "-j", threads]);
        assert_has(&site.read("p99.html"), &["P99", "P98"]);
    }
    assert_eq!(site.edit("data/p0.md", "P0", "Q0").build().rendered, ["p0.html", "p1.html"]);
}

#[test]
fn errors_do_not_depend_on_the_threads() {
    let site = Site::bare();
    site.numbered("c", 200).src("extensions/e.rhai", "fn deep(n) { deep(n) }");
    for n in [20, 90, 150] {
        site.post(&format!("c/p{n}.md"), "", "{{ deep(1) }}").post(&format!("c/p{}.md", n + 1), "", "{{ missing }}");
    }
    let alone = site.fails(&["build", "-j", "1"]);
    for threads in ["2", "5"] {
        assert_eq!(site.fails(&["build", "-j", threads]), alone);
    }
}

#[test]
fn a_circle_of_posts_cannot_be_swallowed() {
    let site = Site::bare();
    let others = "{{ site.data.all_posts | selectattr('word_count') | list | length }}";
    assert_eq!(site.post("a.md", "", others).post("b.md", "", "b").page("a.html"), "<p>1</p>\n");
    assert_has(&site.post("b.md", "", others).fails(&["build"]), &["cycle", "a.md → _src/data/b.md"]);
}

#[test]
fn a_rebuild_gives_the_warnings_of_a_clean_build() {
    let site = Site::bare();
    let warnings = || site.build_with(&[]).warnings.concat();
    site.src("data/a.markdown", "---\nlayout: nope\n---\n");
    assert_has(&warnings(), &["a.markdown"]);
    site.remove("_src/data/a.markdown").src("data/a.md", "---\nlayout: nope\n---\n");
    assert_has(&warnings(), &["a.md:"]);

    site.src("data/a.md", "{{ link() }}").src("extensions/e.rhai", "fn link() { site.url_for(\"nowhere\") }");
    assert_has(&warnings(), &["e.rhai:1"]);
    site.edit("extensions/e.rhai", "fn", "\nfn");
    assert_has(&warnings(), &["e.rhai:2"]);
}

#[cfg(unix)]
#[test]
fn a_build_with_nothing_to_do_warns_only_of_links_that_are_there() {
    let site = Site::bare();
    site.src("data/a.md", "a");
    std::thread::sleep(std::time::Duration::from_millis(50));
    site.build();
    std::os::unix::fs::symlink("nowhere", site.root.join("_src/data/b.md")).unwrap();
    assert_has(&site.build_with(&[]).warnings.concat(), &["leads nowhere"]);
    site.remove("_src/data/b.md").build();
}

#[test]
fn a_typed_method_counts_though_its_module_is_not_named() {
    for (file, code) in [("routes.rhai", ""), ("extensions/e.rhai", "fn loud(text) { text.shout() }")] {
        let site = Site::bare();
        site.src("lib.rhai", "fn string.shout() { this + \"!\" }");
        site.src("routes.rhai", route("loud(\"x\")"));
        let rest = if code.is_empty() { route("\"x\".shout()") } else { code.to_owned() };
        site.src(file, format!("import \"lib\" as lib; {rest}"));
        assert_follows(&site, ("lib.rhai", "!", "?"), ["x!", "x?"]);
    }
}

#[test]
fn a_caught_error_follows_its_line() {
    let site = Site::bare();
    site.src("extensions/e.rhai", "fn line() { try { parse_int(\"x\"); } catch (e) { return e.line; } }");
    site.src("routes.rhai", route("line()"));
    assert_follows(&site, ("extensions/e.rhai", "fn line", "\nfn line"), ["1", "2"]);

    site.edit("extensions/e.rhai", "e.line", "e.message").build();
    assert!(site.edit("extensions/e.rhai", "fn line", "\nfn line").build().rendered.is_empty());
}

#[test]
fn a_body_never_sees_itself_whatever_the_threads() {
    let site = Site::bare();
    let count = "{{ site.data.all_posts | selectattr(\"word_count\", \"number\") | list | length }}";
    site.post("a.md", "", "One").post("stats.md", "", &format!("{{% for i in range(5000) %}}{{% endfor %}}{count}"));
    site.print("{{ site.data.stats.content }}");
    for _ in 0..10 {
        site.build_with(&["--all", "-j4"]);
        assert_eq!([site.read("stats.html"), site.read("printed.html")], ["<p>1</p>\n"; 2]);
    }
}

#[test]
fn bodies_that_all_read_one_another_fail_without_trying_every_order() {
    let site = Site::bare();
    for n in 0..20 {
        site.post(&format!("p{n}.md"), "", "{{ site.data.all_posts | map(attribute=\"word_count\") | list }}");
    }
    assert_has(&site.fails(&["build"]), &["makes a cycle"]);
}

#[test]
fn routes_can_read_a_chain_of_bodies() {
    let site = Site::bare();
    for n in 10..50 {
        let body = "{% if prev_post %}{{ prev_post.word_count }} {{ prev_post.reading_time }}{% endif %}";
        site.post(&format!("p{n}.md"), &format!("date: 19{n}-01-01"), body);
    }
    let first = "let first = site.data.all_posts.sort_by(\"word_count\")[0].slug;";
    assert_eq!(site.src("routes.rhai", format!("{POST_ROUTE}{first}{}", route("first"))).page("o"), "p10");
}

#[test]
fn ordering_by_a_field_that_fails_reports_the_failure() {
    for filter in ["sort(attribute='x, toc')", "unique(attribute='toc')", "max(attribute='toc')", "groupby('toc')"] {
        let site = Site::bare();
        site.post("a.md", "", "{{ typo }}").post("b.md", "", "{{ typo }}");
        site.src("routes.rhai", "site.route(#{ url_pattern: \"o\", template: \"o.html\" });");
        site.src("templates/o.html", format!("{{{{ site.data.all_posts | select | {filter} }}}}"));
        assert_has(&site.fails(&["build"]), &["_src/data/a.md", "typo"]);
    }
}

#[test]
fn a_closure_from_a_module_is_refused_with_the_reason() {
    let site = Site::bare();
    site.src("lib.rhai", "fn make(label) { |item| label }");
    site.src("routes.rhai", "import \"lib\" as lib; site.route(#{ url_pattern: \"o\", render: lib::make(\"x\") });");
    assert_has(&site.fails(&["build"]), &["made in an imported module"]);
}

#[test]
fn a_list_that_is_made_again_finds_its_routed_pages() {
    for (routed, again) in [
        ("all.filter(|post| true).sort_by(\"title\").reverse()", None),
        ("all.filter(|post| true).dated().take(3)", None),
        ("all.sort_by(\"word_count\")", None),
        ("all.take(1) + all.drop(1)", Some("all.drop(1) + all.take(1)")),
    ] {
        let site = Site::bare();
        let pages =
            format!("site.route(#{{ url_pattern: \"old/<num>.html\", data: ({routed}) / 2, render: || \"\" }});");
        let urls = route(&format!("(({}) / 2).map(|one| one.url.sub_string(1, 3))", again.unwrap_or(routed)));
        site.numbered("c", 3).src("routes.rhai", format!("let all = site.data.all_posts; {pages} {urls}"));
        assert_follows(&site, ("routes.rhai", "old/", "new/"), [r#"["old", "old"]"#, r#"["new", "new"]"#]);
    }
}

#[test]
fn a_constant_may_hold_a_closure_that_calls_itself() {
    let site = Site::bare();
    let closure = "let f; f = |n| if n < 2 { 1 } else { n * call(f, n - 1) }; const F = f;";
    site.src("routes.rhai", format!("{closure} let made = call(F, 4); {}", route("made")));
    assert_eq!(site.page("o"), "24");
}
