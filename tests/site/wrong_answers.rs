//! What could give a wrong page in silence.

use crate::harness::*;

/// `x` is a tag in both languages, and `y` only of an undated English post.
fn bilingual(routes: &str) -> Site {
    let site = Site::bare();
    site.post("en/a.md", "tags: [x]\ndate: 2020-01-01", "").post("de/b.md", "tags: [x]\ndate: 2021-01-01", "");
    site.post("fr/c.md", "tags: [x]\ndate: 2022-01-01", "").post("en/d.md", "tags: [y]", "");
    site.src("routes.rhai", format!("for l in [\"en\", \"de\"] {{ let posts = site.data[l].posts; {routes} }}"));
    site
}

#[test]
fn a_group_links_to_its_own_page() {
    for routes in [
        r#"site.route(#{ url_pattern: l + "/<slug>/", data: posts.group_by("tags"), render: |group| group.url });"#,
        r#"for tag in posts.filter(|p| true).group_by("tags") {
            site.route(#{ url_pattern: l + "/<group.slug>/", data: tag.posts.dated() / 5, render: |p| p.group.url });
        }"#,
    ] {
        let site = bilingual(routes);
        assert_eq!([site.page("en/x/index.html"), site.read("de/x/index.html")], ["/en/x/", "/de/x/"]);
        let url_in = |list: &str| site.print(&format!("{{{{ {list}.group_by('tags')[0].url }}}}"));
        assert_eq!(url_in("site.data.de.posts"), "/de/x/");
        assert_eq!(url_in("site.data.de.all_posts.dated()"), "/de/x/");
        assert_eq!(url_in("site.data.all_posts.where('category_path', 'de')"), "/de/x/");
        assert_eq!(url_in("site.data.fr.posts"), "");
        assert_eq!(url_in("site.data.all_posts"), "/en/x/");
    }
}

#[test]
fn the_months_of_two_years_keep_their_own_pages() {
    let site = Site::bare();
    site.post("a.md", "date: 2020-05-01", "").post("b.md", "date: 2021-05-01", "");
    let routes = r#"for year in site.data.all_posts.group_by("date.year") {
        site.route(#{ url_pattern: `${year.name}/<name>/`, data: year.posts.group_by("date.month"), render: |m| m.url });
    }"#;
    assert_eq!(site.src("routes.rhai", routes).page("2020/5/index.html"), "/2020/5/");
}

fn weighted() -> Site {
    let site = Site::bare();
    site.post("a.md", "weight: 1\ndate: 2020-01-01\nauthor: { name: A }", "").post(
        "b.md",
        "draft: true\nfeatured: true",
        "",
    );
    site
}

#[test]
fn a_key_that_no_post_has_gets_a_warning_with_the_near_name() {
    for (call, near) in [
        ("sort_by(\"wieght\")", "`weight`"),
        ("where(\"tag\", \"x\")", "`tags`"),
        ("group_by(\"date.yaer\")", "`date.year`"),
        ("group_by(\"autor.name\")", "`author.name`"),
        ("take(0).sort_by(\"author.nmae\")", "`author.name`"),
    ] {
        let site = weighted();
        let warnings = site.src("routes.rhai", format!("\nsite.data.all_posts.{call};")).build_with(&[]).warnings;
        assert_has(&warnings.concat(), &["routes.rhai:2", "no post has the key", near]);

        site.src("routes.rhai", POST_ROUTE)
            .src("templates/post.html", format!("\n\n{{{{ site.data.all_posts.{call} | length }}}}"));
        let warnings = site.build_with(&[]).warnings;
        assert_has(&warnings.concat(), &["post.html:3", near]);
        assert_eq!(site.build_with(&[]).warnings, warnings);
    }
}

#[test]
fn the_warning_goes_when_a_post_has_the_key() {
    let site = weighted();
    for key in ["weight", "featured", "meta.weight", "author.name", "updated_date.year", "category.name", "summary"] {
        site.print(&format!("{{{{ site.data.all_posts.take(0).sort_by('{key}') | length }}}}"));
    }
    site.src("templates/printed.html", "{{ site.data.all_posts.take(0).where('mood', 'calm') | length }}");
    assert_eq!(site.build_with(&[]).warnings.len(), 1);
    site.post("c.md", "mood: calm", "").build();
}

#[test]
fn what_looks_like_a_tag_inside_a_string_or_a_raw_block_is_none() {
    for (template, expected) in [
        ("{{ \"}} {% block x %}\" }} a", "[}} {% block x %} a]"),
        ("{% set s = '%} {% block x %}' %}{{ {'a': {'b': 1}}.a.b }}", "[1]"),
        ("{% raw %}{% block x %}{{ \"{% endraw %} a", "[{% block x %}{{ \" a]"),
        ("{# {% block x %} #}{% set s = '<highlight>' %}{{ s | length }}", "[11]"),
        ("{% raw %}<highlight text>{{</highlight>{% endraw %}", "[<code class=\"highlight\">&#123;&#123;</code>]"),
    ] {
        let site = Site::bare();
        site.src("templates/frame.html", "[{% block content %}{% endblock %}]");
        assert_eq!(site.print(&format!("---\nlayout: frame.html\n---\n{template}")), expected);
    }
}

#[test]
fn a_title_loses_its_footnotes_and_nothing_else() {
    let site = Site::latest("");
    site.src("templates/post.html", "{{ title }}").src("data/a.md", "# Use[^1] `[^a-z]` here[^2]\n\n[^1]: a\n[^2]: b");
    assert_eq!(site.page("a.html"), "Use [^a-z] here");
}

#[test]
fn a_fence_takes_its_options_in_any_order_and_in_quotes() {
    let html = Site::bare().markdown("```text {linenostart=20,linenos=table,hl_lines=[1,\"3-4\"]}\na\nb\nc\nd\n```");
    assert_has(&html, &["hl\" data-line=\"20\"", "line\" data-line=\"21\"", "hl\" data-line=\"23\""]);
}

#[test]
fn links_are_made_absolute_from_a_bare_host() {
    let printed = Site::bare().print("{{ '<img src=\"x.png\">' | safe | absolute_urls('https://example.org') }}");
    assert_has(&printed, &["https://example.org/x.png"]);
    let printed = Site::bare().print("{{ '<img src=\"x.png\">' | safe | absolute_urls('https://other.example') }}");
    assert_has(&printed, &["https://other.example/x.png"]);
}

#[test]
fn a_hint_names_built_in_templates_too() {
    let route = "site.route(#{ url_pattern: \"a.html\", template: \"doc.html\" });";
    assert_has(&Site::latest("").src("routes.rhai", route).fails(&["build"]), &["`docs.html`"]);
}

#[test]
fn a_fault_is_laid_on_the_line_that_has_it() {
    let site = Site::bare();
    site.src("config.yml", "author:\n  timezone: UTC\ntimezone: Nowhere/Land");
    assert_has(&site.fails(&["build"]), &["config.yml:3"]);

    let site = Site::latest("");
    site.src("templates/post.html", "{{ site.data.reading_order() | length }}");
    assert_has(&site.post("a.md", "title: A\nweight: heavy", "").fails(&["build"]), &["a.md:3"]);
    site.post("a.md", "", "").post("part/b.md", "", "").post("part/_index.md", "order: last", "");
    assert_has(&site.fails(&["build"]), &["part/_index.md:2"]);
}

#[test]
fn data_files_are_read_whole() {
    let site = Site::latest("");
    site.src("long.csv", "name,age\n".to_owned() + &"Ann,3,\n".repeat(25));
    site.src("tabs.tsv", "city, state, zip\tn\nA, B, 1\t2\n").src("large.json", "[12345678901234567891]");
    site.src("ranges.yml", "- \"[0, 1)\"\n".repeat(1001)).src("strings/en.yml", "errors: { 404: Gone, 500: Down }");
    let printed = site.print(
        "{{ site.load('long.csv')[0].name }} {{ site.load('tabs.tsv')[0].n }} {{ site.load('large.json')[0] }} \
         {{ site.load('ranges.yml') | length }} {{ t('errors.404') }}",
    );
    assert_eq!(printed, "Ann 2 12345678901234567891 1001 Gone");
    site.src("long.csv", "Report,Spring\nname,age,note\n".to_owned() + &"Ann,3,\n".repeat(25));
    assert_has(&site.fails(&["build"]), &["long.csv:2", "remove the title"]);
    site.src("long.csv", "name,note\na,\"open\nb,x\n");
    assert_has(&site.fails(&["build"]), &["long.csv:2", "never closed"]);
}

#[test]
fn filters_heed_their_arguments() {
    let site = Site::latest("lang: de");
    let items = "[{'a': 'z', 'b': 1}, {'a': 'ä', 'b': 2}, {'a': 'ä', 'b': 1}, {'a': 'b', 'b': 1}]";
    for (template, expected) in [
        (
            &*format!("{{% for it in {items} | sort(attribute='a,b') %}}{{{{ it.a }}}}{{{{ it.b }}}}{{% endfor %}}"),
            "ä1ä2b1z1",
        ),
        ("{{ [['z'], ['ä']] | sort(attribute='0') | map('first') | join }}", "äz"),
        ("{{ [1] | tojson(false) }} {{ [1] | tojson(indent=0) | length > 3 }}", "[1] true"),
        ("{{ nope | default(default_value='x') }}{{ '' | default('y', boolean=true) }}", "xy"),
        ("{{ '2020-03-01' | date('%^B') }}", "MÄRZ"),
        ("---\n_own: 1\n---\n{{ _own }}", "1"),
    ] {
        assert_eq!(site.print(template).to_lowercase(), expected.to_lowercase());
    }
    let fault_of = |template: &str| site.src("templates/printed.html", template).fails(&["build"]);
    assert_has(&fault_of("{{ 10000000000000000000 | tojson }}"), &["too large"]);
    assert_has(&fault_of("{% include \"it's.html\" %}"), &["`it's.html`"]);
}

#[test]
fn a_segment_is_found_after_inline_code_and_lasts_its_whole_day() {
    let site = Site::latest("timezone: Europe/Berlin");
    site.src("snippets/s.md", "```a``` is code.\n==== valid_until: 2030-10-27 ====\nOffer").post(
        "a.md",
        "",
        "{{ snippet('s') }}",
    );
    for (time, is_shown) in [("2030-10-27T23:30:00+01:00", true), ("2030-10-28T00:00:01+01:00", false)] {
        site.build_with(&["--now", time]);
        assert_eq!(site.read("a.html").contains("Offer"), is_shown, "{time}");
        assert_lacks(&site.read("a.html"), &["===="]);
    }
}
