//! Posts, categories, lists and pagination.

use crate::harness::*;

#[test]
fn a_post_has_its_fields() {
    let site = Site::bare();
    site.post(
        "a/2012-12-5-x.MD",
        "slug: y\nmood: calm\ntags: a, b\nurl: own",
        "# First *one*\n\nTwo words.\n\n## Sub\n",
    );
    site.src("templates/post.html", "{{ title }}|{{ data_id }}|{{ date }} {{ date.month }} {{ updated_date }}|{{ mood }}|{{ tags | join('+') }}|{{ meta.url }} {{ page.url }} {{ permalink }}|{{ summary }}|{{ toc[0].children[0].id }}|{{ word_count }} {{ reading_time }}|{{ filename }} {{ relpath }} {{ category_path }} {{ content_type }} {{ is_index }}");
    assert_eq!(
        site.page("a/y.html"),
        "First one|a/y|2012-12-05 12 2012-12-05|calm|a+b|own /a/y.html https://example.org/a/y.html|<p>Two words.</p>|sub|5 1|2012-12-5-x.MD a/2012-12-5-x.MD a md false"
    );
}

#[test]
fn drafts_defaults_permalinks_and_aliases_act() {
    let site = Site::bare();
    site.src("data/a/_meta.yml", "defaults:\n  draft: true\n").post("a/b/hidden.md", "", "").post(
        "a/shown.md",
        "draft: false",
        "",
    );
    site.post("unpublished.md", "published: false", "").post("_skipped.md", "", "").post(
        "x.md",
        "permalink: /about\naliases: [/old/]",
        "",
    );
    site.src("data/y.md", "+++\npermalink = \"/why/\"\n+++\n").src("data/y.md~", "").build();
    let pages = |site: &Site| site.output().into_keys().filter(|path| path.ends_with(".html")).collect::<Vec<_>>();
    assert_eq!(pages(&site), ["a/shown.html", "about.html", "old/index.html", "why/index.html"]);
    assert_has(&site.read("old/index.html"), &["url=/about.html"]);
    assert_eq!(site.build_with(&["--drafts"]).rendered, ["a/b/hidden.html", "unpublished.html"]);
}

#[test]
fn categories_list_their_posts_and_their_subs_index_posts() {
    let site = Site::bare();
    site.post("c/index.md", "", "").post("c/2020-01-01-own.md", "", "").post("c/sub-category1/index.md", "", "").post(
        "c/sub-category1/deep.md",
        "",
        "",
    );
    site.post("posts/x.md", "parent: c/own", "");
    let ids = |list: &str| site.print(&format!("{{{{ {list} | map(attribute='data_id') | join(' ') }}}}"));
    assert_eq!(ids("site.data['c'].posts"), "c/own c/sub-category1/index");
    assert_eq!(ids("site.data['c/**']"), "c/own c/sub-category1/deep c/index c/sub-category1/index");
    assert_eq!(ids("site.data['posts'].posts"), "posts/x");
    assert_eq!(ids("site.data['posts/x'].breadcrumbs"), "c/own");
    assert_eq!(ids("site.data['c/sub-category1/deep'].breadcrumbs"), " c c/sub-category1");
    assert_eq!(site.print("{% set c = site.data['c'] %}{{ c.subs[0].display_name }} {{ c.url }} {{ c['2020-01-01-own.md'].slug }} {{ c.get('no') is none }}"), "Sub category1 /c/ own true");
}

#[test]
fn lists_have_their_methods_in_scripts_and_templates() {
    let site = Site::bare();
    site.numbered("a", 4).post("b/x.md", "title: Alpha\nstar: yes\npublic: true", "");
    let script = |list: &str| {
        site.src("routes.rhai", format!("let a = site.data / \"a\" / \"*\";\nsite.route(#{{ url_pattern: \"o.txt\", render: |x| ({list}).map(|p| p.slug).to_json() }});"));
        site.page("o.txt").replace(['"', '[', ']'], "")
    };
    assert_eq!(script("a.drop(1).take(2)"), "p3,p2");
    assert_eq!(script("a.reverse().take(2)"), "p1,p2");
    assert_eq!(script("site.data[\"b/*\"] + a.take(1) + a.take(2)"), "p4,p3,x");
    assert_eq!(script("a.filter(|p| p.date.year % 2 == 0 && p.date > \"1903-01-01\")"), "p4");
    assert_eq!(script("site.data.all_posts.filter(|p| p[\"public\"])"), "x");
    assert_eq!(script("site.data.all_posts.where(\"star\", true)"), "x");
    assert_eq!(script("site.data.all_posts.sort_by(\"title\").take(2)"), "x,p1");
    assert_eq!(script("[a[-1], a[a.len - a.len()]]"), "p1,p4");
    assert_eq!(site.print("{% set a = site.data['a'].posts %}{{ a.reverse().take(1)[0].slug }} {{ a | length }} {{ a.length }} {{ (a | last).slug }} {{ a[1:3] | join(',') }}"), "p1 4 4 p1 a/p3,a/p2");
}

#[test]
fn neighbours_follow_the_list_that_the_route_was_given() {
    let site = Site::bare();
    site.numbered("a", 3).src("templates/post.html", "{{ prev_post }}<{{ slug }}>{{ next_post }}");
    site.src("routes.rhai", format!("{POST_ROUTE}site.route(#{{ url_pattern: \"r/<slug>.html\", data: site.data.all_posts.sort_by(\"title\").reverse() }});"));
    assert_eq!(site.page("a/p2.html"), "a/p1<p2>a/p3");
    assert_eq!(site.read("r/p2.html"), "a/p3<p2>a/p1");
}

#[test]
fn groups_fold_case_and_keep_slugs_apart() {
    let site = Site::bare();
    site.post("2021-01-01-a.md", "tags: [rust, C, C++, C#, a b, '!']", "").post(
        "2020-01-01-b.md",
        "tags: [Rust, a-b]",
        "",
    );
    let groups = |key: &str| {
        site.print(&format!("{{% for g in site.data.all_posts.group_by('{key}') %}}{{{{ g.name }}}}={{{{ g.slug }}}}:{{{{ g.posts.len }}}} {{% endfor %}}"))
    };
    assert_has(&groups("tags"), &[" a b=a-b-", " a-b=a-b:1 C=c:1 C#=c-sharp:1 C++=c-plus-plus:1 Rust=rust:2 "]);
    assert_lacks(&groups("tags"), &["!=:"]);
    assert_eq!(groups("date.year"), "2021=2021:1 2020=2020:1 ");
}

#[test]
fn pages_are_counted_from_the_oldest_post() {
    let pages = |count: usize, list: &str, has_index: bool| {
        let site = Site::bare();
        site.numbered("c", count).src("data/c/_meta.yml", "");
        if has_index {
            site.post("c/index.md", "", "");
        }
        let page = "{{ p.page_path }}/{{ p.num }}/{{ p.display_num }}:{{ p.posts[0].slug if p.posts }}-{{ p.posts[-1].slug if p.posts }}>{{ p.prev_page.slug if p.prev_page }} ";
        site.print(&format!("{{% for p in site.data['c'].posts.{list} %}}{page}{{% endfor %}}"))
    };
    assert_eq!(pages(0, "paginate(5)", false), "index/1/1:-> ");
    assert_eq!(pages(3, "paginate(5)", false), "index/1/1:p3-p1> ");
    assert_eq!(pages(10, "paginate(5)", false), "index/2/1:p10-p6>a page/a/1/2:p5-p1> ");
    assert_eq!(pages(12, "paginate(5)", true), "page/c/3/1:p12-p8>b page/b/2/2:p10-p6>a page/a/1/3:p5-p1> ");
    assert_eq!(
        pages(12, "paginate(page_size=5, revert_nos=false)", false),
        "index/1/1:p12-p8>b page/b/2/2:p7-p3>c page/c/3/3:p2-p1> "
    );
    assert_eq!(pages(7, "reverse().paginate(5)", false), "index/1/1:p1-p5> page/b/2/2:p6-p7>index ");
    assert_has(&pages(28, "paginate(1)", false), &["page/aa/27/2:p27"]);
}

#[test]
fn git_fields_follow_renames_and_warn_in_a_shallow_clone() {
    let site = Site::bare();
    site.src("templates/post.html", "{{ git.created }} {{ git.updated }} {{ git.author }}")
        .write(".gitignore", "*.html\n!_src/**\n.plainsite-manifest\n");
    site.post("a.md", "", &"A line that stays.\n".repeat(20));
    assert_eq!(site.page("a.html"), "  ");
    site.commit().git(&["commit", "-q", "--amend", "--no-edit", "--date", "2001-02-03T23:00:00-0800"]);
    site.git(&["mv", "_src/data/a.md", "_src/data/b.md"]);
    site.git(&["commit", "-qm", "Move", "--date", "2005-06-07T00:00:00Z"]);
    assert_eq!(site.page("b.html"), "2001-02-03 2005-06-07 Test");
    let clone = Site::empty();
    clone.git(&["clone", "-q", "--depth", "1", "--no-local", site.root.to_str().unwrap(), "."]);
    assert_has(&clone.build_with(&[]).warnings[0], &["shallow", "fetch-depth: 0"]);
}

#[test]
fn no_spelling_of_a_draft_is_published_in_silence() {
    let site = Site::latest("");
    site.post("a.md", "Publish: false", "").src("data/w/_meta.yaml", "defaults: { draft: true }");
    assert_has(&site.warnings(), &["w/_meta.yaml", "not read"]);
    assert!(!site.has("a.html"));
    assert_has(&site.post("b.md", "permalink: false", "").fails(&["build"]), &["b.md:2", "not a switch"]);
}

#[test]
fn a_folder_keeps_its_own_keys_and_its_way_to_described_folders() {
    let site = Site::latest("languages: [en, de]");
    site.src("data/w/_meta.yml", "defaults: { description: for posts, author: EN }");
    site.src("data/w/_meta.de.yml", "defaults: { author: DE }").src("templates/post.html", "{{ author }}");
    site.post("w/_index.md", "description: own", "").post("w/b.md", "lang: de", "").post("e/f/_index.md", "", "");
    assert_eq!(
        site.print("{{ site.data.w.meta.description | default }} {{ site.data.subs | map(attribute='name') | join }}"),
        "own ew"
    );
    assert_eq!(site.read("de/w/b.html"), "DE");
}

#[test]
fn header_values_keep_their_meaning() {
    let site = Site::latest("");
    site.post("a.md", "base: &b { title: 1.10, tags: [x] }\n<<: *b\ntags: 2024\nsummary: false", "Words");
    site.post("b.md", "tags: [caf\u{e9}, no]", "").post("c.md", "tags: [cafe\u{301}]", "");
    let printed = site.print(
        "{% set all = site.data.all_posts %}{{ site.data.a.title }} {{ site.data.a.summary }} \
         {{ all.where('tags', 'caf\u{e9}') | length }} {{ all.where('tags', 'false') | length }}",
    );
    assert_eq!(printed, "1.10 <p>Words</p> 2 0");
    assert_has(&site.post("d.md", "date: 2020-01-02 13:00 am", "").fails(&["build"]), &["d.md:2", "time"]);
}

#[test]
fn the_usual_keys_for_a_revision_reach_pages_feeds_and_the_sitemap() {
    let site = Site::scaffold();
    let keys = ["updated", "lastmod", "last_modified_at", "modDatetime", "date modified"];
    for (day, key) in (1..).zip(keys) {
        site.post(&format!("essays/p{day}.md"), &format!("date: 2024-05-01\n{key}: 2024-06-0{day}"), "Text");
    }
    site.post("essays/flag.md", "date: 2024-05-01\nupdated: true", "").build();
    for day in 1..=keys.len() {
        assert_has(&site.read(&format!("essays/p{day}.html")), &[&format!("Updated <time datetime=\"2024-06-0{day}")]);
        assert_has(&site.read("atom.xml"), &[&format!("<updated>2024-06-0{day}")]);
        assert_has(&site.read("sitemap.xml"), &[&format!("<lastmod>2024-06-0{day}")]);
    }
    assert_lacks(&site.read("essays/flag.html"), &["Updated"]);
    assert_has(
        &site.post("essays/p1.md", "lastmod: 01/02/2024", "").warnings(),
        &["p1.md:2", "`lastmod` is not taken"],
    );
}

#[test]
fn a_slip_in_a_key_of_the_config_gets_a_warning_unless_the_site_reads_it() {
    let site = Site::latest("motto: a\ntime_zone: UTC\ncode_highlight: { dark_teme: Nord }");
    let warnings = site.build_with(&[]).warnings;
    assert_eq!(warnings.len(), 2, "{warnings:?}");
    assert_has(&warnings.join("\n"), &["config.yml:3", "`timezone`", "`dark_theme`"]);
    assert_eq!(site.edit("config.yml", "dark_teme", "dark_theme").print("{{ site.time_zone }}"), "UTC");
}
