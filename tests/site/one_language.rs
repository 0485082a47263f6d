//! What `lang` does: dates, the order of words, direction, lengths and phrases.

use crate::harness::*;

fn in_language(code: &str) -> Site {
    let site = Site::latest(&format!("lang: {code}"));
    site.post("2024-10-01-a.md", "", "");
    site
}

#[test]
fn dates_have_the_languages_names_and_order() {
    for (code, filter, expected) in [
        ("en", "date", "October 1, 2024"),
        ("en_gb", "date('medium')", "1 Oct 2024"),
        ("de", "date('full')", "Dienstag, 1. Oktober 2024"),
        ("de", "date('short')", "01.10.2024"),
        ("pt_br", "date", "1 de outubro de 2024"),
        ("ja", "date", "2024年10月1日"),
        ("ar", "date", "1 أكتوبر 2024"),
        ("fr", "date('month')", "octobre 2024"),
        ("ru", "date('%-d %B')", "1 октября"),
        ("ru", "date('%B %Y, 100%%')", "октябрь 2024, 100%"),
        ("en", "date('%A', lang='es')", "martes"),
        ("de", "strftime('%B')", "October"),
        ("de", "rfc2822", "Tue, 01 Oct 2024 00:00:00 +0000"),
    ] {
        assert_eq!(in_language(code).print(&format!("{{{{ site.data.a.date | {filter} }}}}")), expected);
    }
    let site = in_language("de");
    site.src("templates/post.html", "{{ date | date }} {{ date.format('month') }}").post(
        "2024-03-01-b.md",
        "lang: it",
        "",
    );
    assert_eq!(site.page("b.html"), "1 marzo 2024 marzo 2024");
    assert_has(&site.src("templates/post.html", "{{ date | date('lnog') }}").fails(&["build"]), &["`long`"]);
}

#[test]
fn words_sort_by_the_languages_alphabet() {
    let sorted = "{% set posts = site.data.posts.undated() %}{{ posts.sort_by('title') | map(attribute='title') | join(' ') }}|\
                  {{ posts.group_by('tags') | join(' ') }}|{{ posts | map(attribute='title') | sort | join(' ') }}|\
                  {{ posts | sort(attribute='title', reverse=true) | reverse | map(attribute='title') | join(' ') }}|\
                  {{ site.data.subs | join(' ') }}|{{ posts | groupby('title') | map(attribute='grouper') | join(' ') }}|\
                  {{ {'zebra': 1, 'école': 2, 'Ärger': 3, 'apple': 4} | dictsort | map('first') | join(' ') }}";
    for (config, expected) in [
        ("", "apple Ärger école zebra"),
        ("lang: sv", "apple école zebra Ärger"),
        ("lang: de", "apple Ärger école zebra"),
    ] {
        let site = Site::bare();
        for (n, word) in ["zebra", "école", "Ärger", "apple"].iter().enumerate() {
            site.post(&format!("p{n}.md"), &format!("title: {word}\ntags: [{word}]"), "").post(
                &format!("{word}/a.md"),
                "",
                "",
            );
        }
        assert_eq!(site.src("config.yml", config).print(sorted), [expected; 7].join("|"));
    }
}

#[test]
fn posts_without_a_date_go_by_the_alphabet_in_joined_lists_too() {
    let site = Site::bare();
    for path in ["a/zebra.md", "b/ärger.md", "a/apple.md", "b/école.md"] {
        site.post(path, "", "");
    }
    let slugs = "{{ site.data.all_posts | map(attribute='slug') | join(' ') }}|\
                 {{ joined() | map(attribute='slug') | join(' ') }}";
    site.src("extensions/a.rhai", "fn joined() { site.data.b.posts + site.data.a.posts }");
    for (lang, expected) in [("de", "apple ärger école zebra"), ("sv", "apple école zebra ärger")] {
        site.src("config.yml", format!("lang: {lang}"));
        assert_eq!(site.print(slugs), [expected; 2].join("|"));
    }
}

#[test]
fn the_default_look_speaks_the_language_and_runs_its_way() {
    let site = Site::scaffold();
    site.post("2024-10-01-he.md", "lang: he", "").post("2024-10-02-tw.md", "lang: zh_tw", "> [!tip]\n> A");
    site.edit("config.yml", "lang: en", "lang: ar");
    assert_has(&site.page("essays/welcome.html"), &["<html lang=\"ar\" dir=\"rtl\">", "الرئيسية", "15 يناير 2024"]);
    assert_has(&site.read("he.html"), &["<html lang=\"he\" dir=\"rtl\">", "<small>Older</small>"]);
    assert_has(&site.read("tw.html"), &["<html lang=\"zh-TW\">", "首頁", ">提示<"]);
    assert_has(&site.read("rss.xml"), &["Mon, 15 Jan 2024", "<language>ar</language>"]);
    assert_lacks(&site.read("css/style.css"), &["-left", "-right", ": left", ": right"]);
}

#[test]
fn every_built_in_language_has_every_phrase() {
    let files = files_in(&std::path::Path::new(PROJECT).join("templates-default/strings"), &[]);
    let keys = |file: &str| -> Vec<_> {
        String::from_utf8_lossy(&files[file]).lines().map(|line| line.split(':').next().unwrap().to_owned()).collect()
    };
    let site = in_language("en");
    for (file, text) in &files {
        assert_eq!(keys(file), keys("en.yml"), "{file}");
        let shown = site.print(&format!("{{{{ t('not_found', lang='{}') }}}}", file.trim_end_matches(".yml")));
        assert!(String::from_utf8_lossy(text).contains(&format!("not_found: {shown}\n")), "{file}");
    }
    assert!(files.len() >= 12);
}

#[test]
fn text_without_spaces_is_measured_and_cut_by_its_words() {
    let site = in_language("en");
    site.src("templates/post.html", "{{ word_count }} {{ reading_time }}");
    site.post("th.md", "", "ฉันชอบกินข้าว and more").post("zh.md", "", &"我们学习中文。".repeat(200)).build();
    assert_eq!([site.read("th.html"), site.read("zh.html")], ["6 1", "1200 3"]);
    let cut = |text: &str, length: usize| site.print(&format!("{{{{ '{text}' | truncate({length}, end='…') }}}}"));
    assert_eq!(cut("ฉันชอบกินข้าวมาก", 9), "ฉันชอบ…");
    assert_eq!(cut("今日は「晴れ」です", 5), "今日は…");
}

#[test]
fn a_bad_code_gets_an_error_with_the_near_one() {
    for (typed, near) in [("jp", "`ja`"), ("german", "`de`"), ("Deutsch", "`de`"), ("eng", "`en`"), ("cn", "`zh`")] {
        assert_has(&in_language(typed).fails(&["build"]), &["config.yml:2", near]);
    }
    assert_has(&in_language("en").post("b.md", "title: B\nlang: dk", "").fails(&["build"]), &["b.md:3", "`da`"]);
}

#[test]
fn phrases_have_plurals_and_arguments() {
    let site = in_language("ru");
    let strings =
        "nav: { hi: 'Hi, {name} <3 {}' }\nfiles: { 0: none, one: '{count} a', few: '{count} b', other: '{count} c' }";
    site.src("strings/ru.yml", strings).src("extensions/e.rhai", "fn two() { site.t(\"files\", #{ count: 2 }) }");
    let counts = "{% for n in [0, 21, 5, 1.5] %}{{ t('files', count=n) }}, {% endfor %}{{ two() }}";
    assert_eq!(site.print(counts), "none, 21 a, 5 c, 1.5 c, 2 b");
    assert_eq!(site.markdown("{{ t('nav.hi', name='<b>') }}"), "<p>Hi, &lt;b&gt; &lt;3 {}</p>\n");
    assert_eq!(site.markdown("{{ t('nav.hi', name='<b>A</b>' | safe) }}"), "<p>Hi, <b>A</b> &lt;3 {}</p>\n");
    for (call, said) in [("t('fils')", "`files`"), ("t('files')", "count=n"), ("t('nav.hi')", "name=")] {
        assert_has(&site.post("body.md", "", &format!("{{{{ {call} }}}}")).fails(&["build"]), &["body.md:4", said]);
    }
    site.post("body.md", "", "{{ t('a') }}").src("strings/ru.yml", "b: c\na: [d]");
    assert_has(&site.fails(&["build"]), &["ru.yml:2", "is a list"]);
}

#[test]
fn the_fields_about_languages_hide_keys_of_their_names() {
    let site = Site::latest("language: Mine");
    let template = "{{ site.language }} {{ t('home') }} {{ language }} {{ translations | length }} \
                    {{ site.config.language }} {{ page.t }} {{ meta.language }} {{ meta.translations }}";
    site.src("templates/post.html", template).post("a.md", "t: 1\nlanguage: Go\ntranslations: 2", "");
    assert_eq!(
        site.post("a.de.md", "t: 1\nlanguage: Go\ntranslations: 2", "").page("a.html"),
        "en Home en 0 Mine 1 Go 2"
    );
    assert!(site.has("a.de.html"));
}

#[test]
fn any_valid_tag_is_taken_and_gives_a_date_that_can_be_read() {
    for (tag, expected) in [
        ("de-CH-1996", "1. Oktober 2024"),
        ("en-US-u-ca-gregory-x-mine", "October 1, 2024"),
        ("zh-cmn-Hans", "2024年10月1日"),
        ("iw", "1 באוקטובר 2024"),
        ("tlh", "2024-10-01"),
        ("i-klingon", "2024-10-01"),
        ("x-elvish", "2024-10-01"),
    ] {
        let site = Site::latest(&format!("lang: {tag}"));
        site.src("templates/post.html", "{{ date | date }}").post("a.md", "date: 2024-10-01", "");
        assert_eq!(site.page("a.html"), expected, "{tag}");
    }
}
