//! Template names, layouts, escaping and filters.

use crate::harness::*;

#[test]
fn the_site_stands_over_the_theme_and_the_built_in_templates() {
    let site = Site::bare();
    site.remove("_src/templates/post.html").post("a.md", "title: A", "Text").src("config.yml", "theme: t\n");
    site.src("themes/t/templates/base.html", "theme[{% block content %}{% endblock %}]")
        .src("themes/t/assets/a.txt", "theme")
        .src("themes/t/assets/b.txt", "theme");
    assert_has(&site.src("assets/a.txt", "own").page("a.html"), &["theme[", "<h1>A</h1>"]);
    assert_eq!([site.read("a.txt"), site.read("b.txt")], ["own", "theme"]);
    assert_has(&site.src("templates/base.html", "{% extends 'base.html' %}").page("a.html"), &["theme["]);
    assert_has(
        &site.src("templates/base.html", "{% extends 'plainsite/base.html' %}").page("a.html"),
        &["<!doctype html>"],
    );
}

#[test]
fn a_name_is_sought_beside_the_including_template_then_at_the_root() {
    let site = Site::bare();
    site.src("templates/x.html", "root")
        .src("templates/y.html", "y")
        .src("templates/d/x.html", "beside({% include 'x.html' %})");
    site.src("templates/d/main.html", "{% include 'x.html' %} {% include '/x.html' %} {% include 'y.html' %}");
    assert_eq!(site.print("{% include 'd/main.html' %}"), "beside(root) root y");
}

#[test]
fn header_layouts_nest() {
    let site = Site::bare();
    site.post("a.md", "layout: inner", "Text")
        .src("templates/base.html", "<body>{{ heading | default }}{% block content %}{% endblock %}</body>");
    site.src("templates/inner.html", "---\nlayout: middle\nheading: Hi\n---\n<i>{{ title }}</i>");
    for middle in ["<m>{{ content }}</m>", "<m>{% block content %}{% endblock %}</m>"] {
        assert_eq!(
            site.src("templates/middle.html", format!("---\nlayout: base.html\n---\n{middle}")).page("a.html"),
            "<body>Hi<m><i>a</i></m></body>"
        );
    }
    site.src("templates/middle.html", "---\nlayout: base.html\n---\n{% block content %}m{% endblock %}");
    assert_eq!(
        site.src("templates/inner.html", "---\nlayout: middle\n---\n{% block content %}{{ super() }}i{% endblock %}")
            .page("a.html"),
        "<body>mi</body>"
    );
}

#[test]
fn a_layout_that_prints_content_frames_its_children() {
    let site = Site::bare();
    site.post("a.md", "", "Text")
        .src("templates/base.html", "{% block title %}T{% endblock %}<main>{{ content }}</main>");
    site.src("templates/post.html", "---\nlayout: base.html\n---\n<h1>{{ title }}</h1>{{ content }}");
    assert_eq!(site.page("a.html"), "T<main><h1>a</h1><p>Text</p>\n</main>");
}

#[test]
fn the_built_in_list_is_headed_by_what_it_lists() {
    for (data, heading) in [
        ("site.data.all_posts / 2", "Posts"),
        ("\"sub-one\"", "Sub one"),
        ("site.data[\"sub-one\"].posts / 2", "Sub one"),
        ("site.data.all_posts.group_by(\"date.year\")[0].posts / 2", "1901"),
        ("site.data.all_posts.group_by(\"date.year\")", "1901"),
    ] {
        let site = Site::bare();
        site.numbered("sub-one", 1).src(
            "routes.rhai",
            format!("site.route(#{{ url_pattern: \"l.html\", template: \"list.html\", data: {data} }});"),
        );
        assert_has(&site.page("l.html"), &[&format!("<h1>{heading}</h1>"), "Post 1"]);
    }
}

#[test]
fn a_missing_layout_is_one_warning() {
    let site = Site::bare();
    site.post("a.md", "layout: gone", "")
        .post("b.md", "layout: gone", "")
        .src("config.yml", "default_layout: other")
        .src("templates/other.html", "other");
    assert_eq!(site.build_with(&[]).warnings.len(), 1);
    assert_eq!(site.read("b.html"), "other");
}

#[test]
fn values_print_as_text() {
    let site = Site::bare();
    site.post("a.md", "title: \"</script> & 'a/b'\"\ndate: 2020-12-05 18:30 +01:00\nrange: hidden", "");
    for (template, expected) in [
        (
            "{{ p.title }}|{{ p.title | e }}|{{ none }}|{{ true }}",
            "&lt;/script&gt; &amp; &#39;a/b&#39;|&lt;/script&gt; &amp; &#39;a/b&#39;||true",
        ),
        ("{{ p.title | tojson }}", r#""\u003c/script\u003e \u0026 \u0027a/b\u0027""#),
        (
            "{{ p.date | strftime('%-d %B') }}|{{ p.date | rfc2822 }}|{{ p.date | rfc3339 }}",
            "5 December|Sat, 05 Dec 2020 18:30:00 +0100|2020-12-05T18:30:00+01:00",
        ),
        (
            "{{ '*a*' | markdown }}{{ '*a*' | markdown | forceescape }}",
            "<p><em>a</em></p>\n&lt;p&gt;&lt;em&gt;a&lt;/em&gt;&lt;/p&gt;\n",
        ),
        (
            "{{ 'Été à Paris!' | slugify }}|{{ '<p>a &amp; b</p><p>c</p>' | striptags }}|{{ 'a b&c' | urlencode }}",
            "été-à-paris|a &amp; b c|a%20b%26c",
        ),
        ("{{ 'one two three' | truncate(11) }}|{{ 'one two three' | truncate(6, true, '') }}", "one two...|one tw"),
        (
            "{{ p.range }} {{ range(2) | join }} {{ p.missing | default('d') }} {{ site.config.name }} {{ url }}",
            "hidden 01 d Bare /printed.html",
        ),
        ("{{ p.prev_post | default(p.nope) | default('a') }}{{ '' | default('b', true) }}{{ 0 | default(1) }}", "ab0"),
        ("{{ link_to(p) }}", "<a href=\"/a.html\">&lt;/script&gt; &amp; &#39;a/b&#39;</a>"),
        ("<highlight>{{ a }}</highlight>{# <highlight> #}", "<code class=\"highlight\">&#123;&#123; a }}</code>"),
    ] {
        assert_eq!(site.print(&format!("{{% set p = site.data['a'] %}}{template}")), expected);
    }
}

#[test]
fn a_url_for_that_leads_nowhere_warns_with_its_line_on_every_build() {
    let site = Site::bare();
    site.post("a.md", "", "")
        .post("b.md", "", "")
        .src("templates/post.html", "{{ url_for('a') }}\n{% set x = 'gone.css' %}\n{{ url_for(x) }}");
    for _ in 0..2 {
        let warnings = site.build_with(&[]).warnings;
        assert_eq!(warnings.len(), 1);
        assert_has(&warnings[0], &["_src/templates/post.html:3", "gone.css"]);
    }
}

#[test]
fn default_refuses_an_argument_that_it_does_not_know() {
    let site = Site::bare();
    assert_eq!(
        site.print("{{ a | default(b) | default('c') }} {{ '' | default(default_value='d', boolean=true) }}"),
        "c d"
    );
    for wrong in ["a | default(value='b')", "a | default('b', true, 3)"] {
        assert_has(
            &site.src("templates/printed.html", format!("{{{{ {wrong} }}}}")).fails(&["build"]),
            &["printed.html:1", "argument"],
        );
    }
}

#[test]
fn a_shared_part_is_in_each_pages_language_and_brings_its_files_and_warnings() {
    let site = Site::bare();
    site.post("a.md", "", "").post("b.md", "lang: de", "").src("assets/x.css", "a{}");
    site.src("templates/post.html", "{{ shared_part('_part.html') }}");
    site.src("templates/_part.html", "<b>{{ t('home') }}</b> {{ asset_url('x.css') }}\n{{ url_for('gone.css') }}");
    for _ in 0..2 {
        assert_has(&site.build_with(&[]).warnings.concat(), &["_src/templates/_part.html:2", "gone.css"]);
    }
    let output = site.output();
    let page = |path: &str| str::from_utf8(&output[path]).unwrap();
    assert_has(page("a.html"), &["<b>Home</b>"]);
    assert_lacks(page("b.html"), &["Home"]);
    assert!(output.contains_key(&page("a.html").split_whitespace().nth(1).unwrap()[1..]));
}

#[test]
fn a_shared_part_sees_no_page_and_no_other_part() {
    let site = Site::bare();
    site.post("a.md", "", "").src("templates/post.html", "{{ shared_part('_part.html') }}");
    for (part, cause) in [("{{ title }}", "sees no page"), ("{{ shared_part('_head.html') }}", "cannot use another")] {
        assert_has(&site.src("templates/_part.html", part).fails(&["build"]), &["_part.html:1", cause]);
    }
}
