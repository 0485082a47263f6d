//! One library for Rhai and Jinja.

use crate::harness::{POST_ROUTE, Site, assert_has};

fn site() -> Site {
    let site = Site::latest("");
    site.post("a.md", "title: ' A b '\ndate: 2024-01-31", "[x](a.md)")
        .src("templates/card.html", "<b>{{ title }}{{ mark }}</b>")
        .src("snippets/hi.md", "*{{ who }}* of {{ site.url }}");
    site
}

#[track_caller]
fn value(site: &Site, flags: &[&str], code: &str) -> String {
    site.ok(&[&["eval", "--page", "a", "--now", "2024-03-01 12:00"], flags, &[code]].concat()).stdout.trim_end().into()
}

#[test]
fn each_filter_and_function_gives_the_same_in_both() {
    let site = site();
    for (rhai, jinja, expected) in [
        (r#"markdown("*a*")"#, "'*a*' | markdown", "<p><em>a</em></p>"),
        (
            "page.content.absolute_urls(page.permalink)",
            "content | absolute_urls(permalink)",
            "<p><a href=\"https://example.org/a.html\">x</a></p>",
        ),
        (r#""a b&c".urlencode()"#, "'a b&c' | urlencode", "a%20b%26c"),
        (r#"page.date.date("long", #{ lang: "de" })"#, "date | date('long', lang='de')", "31. Januar 2024"),
        ("page.date.rfc2822()", "date | rfc2822", "Wed, 31 Jan 2024 00:00:00 +0000"),
        (r#"truncate("one two three", #{ length: 9 })"#, "'one two three' | truncate(length=9)", "one..."),
        ("[1, 2].sum()", "[1, 2] | sum", "3"),
        ("site.data.posts.first().slug", "(site.data.posts | first).slug", "a"),
        ("url_for(page)", "url_for(page)", "/a.html"),
        (r#"snippet("hi", #{ who: "Bo" })"#, "snippet('hi', who='Bo')", "<p><em>Bo</em> of https://example.org</p>"),
        (
            r#"render_template("card.html", #{ mark: "<" })"#,
            "render_template('card.html', mark='<')",
            "<b> A b &lt;</b>",
        ),
        (r#""v1.20".matches("\\d+$")"#, r"'v1.20' | matches('\\d+$')", "true"),
        (r#""v1.20".regex_find("\\.(\\d+)")"#, r"'v1.20' | regex_find('\\.(\\d+)')", "20"),
        (
            r#""a=1 b=2".regex_find_all("(?<k>.)=(?<v>.)")[1].v"#,
            "('a=1 b=2' | regex_find_all('(?<k>.)=(?<v>.)'))[1].v",
            "2",
        ),
        (r#""ab".regex_replace("(a)(b)", "$2$$$1")"#, "'ab' | regex_replace('(a)(b)', '$2$$$1')", "b$a"),
        (r#""a, b;c".regex_split("[,;] *")"#, "'a, b;c' | regex_split('[,;] *')", "[\"a\", \"b\", \"c\"]"),
        (
            "page.date.date_add(#{ months: 1, hours: -1 })",
            "date | date_add(months=1, hours=-1)",
            "2024-02-28T23:00:00+00:00",
        ),
        ("page.date.days_until(site.now)", "date | days_until(site.now)", "30"),
        ("page.date > site.now.date_add(#{ weeks: -5 })", "date > site.now | date_add(weeks=-5)", "true"),
    ] {
        assert_eq!([value(&site, &[], rhai), value(&site, &["--jinja"], jinja)], [expected; 2], "{rhai}");
    }
}

#[test]
fn a_method_that_changes_a_text_also_gives_it() {
    let site = site();
    for (code, expected) in [
        (r#"let s = " a "; "x" + s.trim() + s"#, "xaa"),
        (r#""x" + page.title.trim().replace(" ", "-").make_upper()"#, "xA-B"),
        (r#"const S = "abc"; S.truncate(2) + S.crop(1) + S.remove('b') + S.pad(4, '.') + S"#, "abbcacabc.abc"),
        (r#"let m = #{ a: [" b "] }; m.a[0].trim(); m.a[0]"#, "b"),
        (r#"let s = " a "; let f = || s; s.trim(); f.call() + "!""#, "a!"),
    ] {
        assert_eq!(value(&site, &[], code), expected, "{code}");
    }
}

#[test]
fn a_pattern_takes_linear_time_and_a_wrong_one_is_named() {
    let site = site();
    assert_eq!(value(&site, &["--jinja"], "('a' * 50000) | matches('(a*)*b')"), "false");
    assert_eq!(value(&site, &["--jinja"], "'<p>a</p>' | safe | regex_replace('a', '<')"), "<p>&lt;</p>");
    assert_eq!(value(&site, &["--jinja"], "['a1', 'b'] | select('matching', '[0-9]') | join"), "a1");
    for (code, expected) in [
        ("'a' | matches('(?=a)')", "look-around"),
        ("'a' | regex_replace('a', '$5')", "no group `5`"),
        ("site.now | date_add(day=1)", "did you mean `days`"),
        ("site.now | date_add(years=99999)", "too far off"),
        ("('a' * 100000) | regex_replace('', 'b' * 100000)", "limit"),
    ] {
        assert_has(&site.fails(&["eval", "--jinja", code]), &[expected]);
    }
}

#[test]
fn what_a_script_renders_is_tracked_and_a_circle_ends() {
    let site = site();
    let route = r#"site.route(#{ url_pattern: "c.txt", render: || render_template("card.html", #{ page: site.data["a"], mark: 1 }) });"#;
    site.src("routes.rhai", [POST_ROUTE, route].concat()).build();
    assert_eq!(site.edit("templates/card.html", "<b>", "<i>").build().written, ["c.txt"]);
    site.src("extensions/e.rhai", "fn again() { render_template(\"card.html\") }")
        .src("templates/card.html", "{{ again() }}{{ again() }}");
    assert_has(&site.fails(&["build"]), &["pass the limit of 100 levels"]);
    site.src("extensions/e.rhai", "const A = slugify(\"A b\");\nconst B = render_template(\"card.html\");");
    assert_has(&site.fails(&["build"]), &["e.rhai:2", "while extensions load"]);
}
