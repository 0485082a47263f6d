//! No needless work, and none that grows with the square of the posts.

use crate::harness::*;

const NONE: [&str; 0] = [];

#[test]
fn a_page_depends_on_as_much_of_the_time_as_it_shows() {
    let site = Site::bare();
    site.src("extensions/e.rhai", "fn year() { site.now.year }");
    for (name, body) in [
        ("year", "{{ site.now.year }} {{ year() }} {{ site.now | strftime('%Y') }} {{ site.now.strftime('%y') }}"),
        ("day", "{{ site.now }}"),
        ("until", "{{ site.now < '2030-06-01 12:00' }} {{ site.now >= date }}"),
        ("second", "{{ site.now | rfc3339 }}"),
    ] {
        site.post(&format!("{name}.md"), "date: 2020-01-01", body);
    }
    let rendered_at = |now: &str| site.build_with(&["--now", now]).rendered;
    rendered_at("2030-06-01 10:00");
    assert_eq!(rendered_at("2030-06-01 11:00"), ["second.html"]);
    assert_eq!(rendered_at("2030-06-01 13:00"), ["second.html", "until.html"]);
    assert_eq!(rendered_at("2030-12-31"), ["day.html", "second.html"]);
    assert_eq!(rendered_at("2031-01-01"), ["day.html", "second.html", "year.html"]);
    assert_eq!(site.read("year.html"), "<p>2031 2031 2031 31</p>\n");
}

#[test]
fn a_helper_depends_on_the_modules_that_it_reaches() {
    let site = Site::bare();
    for name in ["a", "b"] {
        site.src(&format!("{name}.yml"), "word: one\nunread: 1");
        site.src(
            &format!("{name}.rhai"),
            format!("export const WORD = site.load(\"{name}.yml\").word; fn say() {{ \"::\" }}"),
        );
        site.src(
            &format!("extensions/{name}_helper.rhai"),
            format!("import \"{name}\" as m; fn {name}() {{ m::WORD + m::say() }}"),
        );
        site.post(&format!("{name}.md"), "", &format!("{{{{ {name}() }}}}"));
    }
    site.src("extensions/late.rhai", "fn late() { import \"a\" as m; m::say() }").post("late.md", "", "{{ late() }}");
    site.src("routes.rhai", format!("{POST_ROUTE}site.filter(\"*.html\", |text| text + \"a::before\");")).build();
    assert_eq!(site.edit("b.yml", "one", "two").build().rendered, ["b.html"]);
    assert_eq!(site.edit("b.yml", "1", "2").build().rendered, NONE);
    assert_eq!(site.edit("b.rhai", "\"::\"", "\":\"").build().rendered, ["b.html"]);
    assert_eq!(site.edit("a.rhai", "\"::\"", "\":\"").build().rendered, ["a.html", "late.html"]);
}

fn tagged_site(posts: usize, template: &str, helpers: &str) -> Site {
    let site = Site::bare();
    for n in 0..posts {
        site.post(&format!("p{n}.md"), &format!("title: T{}\ntags: [t{}]", n * 7919 % 1009, n % 10), "");
    }
    site.src("templates/post.html", template).src("extensions/h.rhai", helpers);
    site
}

#[test]
fn the_cache_grows_with_the_posts_and_no_faster() {
    let helpers = "fn related() { site.data.all_posts.filter(|p| p != page).where(\"tags\", page.tags[0]).take(5) }";
    for template in [
        "{% for tag in site.data.all_posts.group_by('tags') %}{{ tag.url }}{{ tag.posts | length }}{% endfor %}",
        "{{ site.data.all_posts.where('tags', tags[0]).sort_by('title').take(5) | join }}",
        "{{ related() | join }}",
    ] {
        let [small, large] = [40, 240].map(|posts| {
            let site = tagged_site(posts, template, helpers);
            site.build_with(&[]);
            std::fs::metadata(site.root.join(".plainsite/build/ledger")).unwrap().len()
        });
        assert!(large < small * 7, "{small} and {large} bytes for {template}");
    }
}

#[test]
fn a_closure_over_all_posts_in_every_page_gets_one_warning() {
    let helpers = "fn related() {\n  site.data.all_posts.filter(|p| p.tags == page.tags).take(5)\n}";
    let site = tagged_site(80, "{{ related() | join }}", helpers);
    let warnings = site.build_with(&[]).warnings;
    assert_eq!(warnings.len(), 1);
    assert_has(&warnings[0], &["h.rhai:2", "square", "where"]);

    let built = site.edit("extensions/h.rhai", "fn", "// Moved.\nfn").build_with(&[]);
    assert_eq!(built.rendered, NONE);
    assert_has(&built.warnings[0], &["h.rhai:3"]);

    // Once, as for an archive, is no fault.
    site.src("templates/post.html", "{{ related() | join if slug == 'p1' }}").build();
}
