//! Sites with `languages`.

use crate::harness::*;

fn bilingual(languages: &str) -> Site {
    let site = Site::scaffold();
    site.remove("_src/data").edit("config.yml", "lang: en", &format!("lang: en\nlanguages: {languages}"));
    site.edit("config.yml", "example.com", "example.com/blog");
    site.post("essays/2024-10-01-walk.md", "title: Walk\ntags: [out]", "English.");
    site.post("essays/2024-10-01-walk.de.md", "title: Gang\ntags: [out]", "Anfang.\n\nDeutsch.");
    site.post("essays/2024-09-01-only.md", "title: Only\ntags: [out]", "");
    site
}

fn pages(site: &Site, folder: &str) -> Vec<String> {
    site.output().into_keys().filter_map(|path| Some(path.strip_prefix(folder)?.to_owned())).collect()
}

#[test]
fn one_line_makes_a_scaffold_bilingual() {
    let site = bilingual("[en, de]");
    site.post("notes/2024-11-01-allein.de.md", "title: Allein", "").post("node.js.md", "", "").build();
    let expected = "404.html archive.html atom.xml essays/index.html essays/walk.html index.html notes/allein.html \
                    notes/index.html rss.xml search.html tags/index.html tags/out/index.html";
    assert_eq!(Vec::from_iter(pages(&site, "de/").into_iter().filter(|it| !it.ends_with(".js"))).join(" "), expected);
    assert!(site.has("node.js.html") && !site.has("notes/index.html"));
    for list in ["index.html", "essays/index.html", "tags/out/index.html", "rss.xml", "atom.xml"] {
        assert_lacks(&site.read(list), &["Gang", "Allein"]);
        assert_lacks(&site.read(&format!("de/{list}")), &["Walk", "Only"]);
        assert_has(&site.read(&format!("de/{list}")), &["Gang"]);
    }
    assert_has(
        &site.read("de/essays/walk.html"),
        &[
            "<html lang=\"de\">",
            "1. Oktober 2024",
            "class=\"site-name\" href=\"/blog/de/\"",
            "href=\"/blog/de/atom.xml\"",
            "href=\"/blog/css/style.css\"",
            "href=\"/blog/de/tags/out/\"",
            "rel=\"next\" href=\"/blog/de/notes/allein.html\"",
            "hreflang=\"en\" href=\"https://example.com/blog/essays/walk.html\"",
            "href=\"/blog/essays/walk.html\" hreflang=\"en\" lang=\"en\" dir=\"ltr\">English",
        ],
    );
    assert_has(&site.read("tags/out/index.html"), &["href=\"/blog/de/tags/out/\" hreflang=\"de\""]);
    assert_has(&site.read("essays/only.html"), &["href=\"/blog/de/\" hreflang=\"de\""]);
    let sitemap = site.read("sitemap.xml");
    roxmltree::Document::parse(&sitemap).unwrap();
    assert_eq!(sitemap.matches("hreflang=\"de\" href=\"https://example.com/blog/de/essays/walk.html\"").count(), 2);
    assert_has(&sitemap, &["<loc>https://example.com/blog/de/notes/</loc>"]);
    site.ok(&["check"]);
    site.build_with(&["--local"]);
    assert_has(&site.read("de/essays/walk.html"), &["href=\"../../essays/walk.html\"", "href=\"../index.html\""]);
}

#[test]
fn an_edit_renders_only_the_pages_that_show_it() {
    let site = bilingual("[en, de]");
    site.post("essays/2024-08-01-links.md", "", "[[only]]").post("zeiger.de.md", "", "[[only]]").build();
    let rendered = site.edit("data/essays/2024-10-01-walk.de.md", "Deutsch", "Neu").build().rendered;
    assert_eq!(rendered, ["de/atom.xml", "de/essays/walk.html", "de/rss.xml"]);
    let rendered = site.post("essays/2024-09-01-only.de.md", "", "").build().rendered;
    assert_eq!(
        Vec::from_iter(rendered.iter().filter(|path| !path.starts_with("de/"))),
        ["essays/only.html", "sitemap.xml"]
    );
    assert_has(&site.read("de/zeiger.html"), &["href=\"/blog/de/essays/only.html\""]);
    let rendered = site.remove("_src/data/essays/2024-09-01-only.de.md").build().rendered;
    assert!(rendered.contains(&"de/zeiger.html".into()) && !rendered.contains(&"essays/links.html".into()));
    site.assert_clean(&[]);
}

#[test]
fn links_go_to_the_readers_language_else_to_the_default() {
    let site = bilingual("[en, de, fr]");
    site.edit("data/essays/2024-10-01-walk.de.md", "title:", "slug: gang\ntitle:");
    let links = "[a](essays/2024-10-01-walk.md) [[walk]] [[essays/walk]] {{ link_to('essays/walk') }} [[only]] \
                 [b](essays/2024-10-01-walk.de.md) [c](essays/2024-10-01-walk.en.md)";
    site.src("templates/post.html", "{{ content }}{{ backlinks | map(attribute='lang') | join }}");
    for name in ["a.md", "a.de.md", "a.fr.md"] {
        site.post(name, "", links);
    }
    let targets = |path: &str| {
        let page = site.page(path);
        Vec::from_iter(page.split("\"/blog/").skip(1).map(|rest| rest.split(".html").next().unwrap())).join(" ")
    };
    let rest = "essays/only de/essays/gang essays/walk";
    assert_eq!(targets("de/a.html"), "de/essays/gang ".repeat(4) + rest);
    assert_eq!([targets("a.html"), targets("fr/a.html")], [(); 2].map(|()| "essays/walk ".repeat(4) + rest));
    assert_eq!(site.read("de/essays/gang.html"), "<p>Anfang.</p>\n<p>Deutsch.</p>\nde");
}

#[test]
fn a_post_folder_shares_its_files_and_a_folder_may_name_itself() {
    let site = bilingual("[en, de]");
    site.post("trip/index.md", "", "[m](map.txt)").post("trip/index.de.md", "", "[m](map.txt) {{ files | length }}");
    site.post("2024-01-01-see/text.de.md", "", "").post("2024-01-01-see/text.fr.md", "lang: de\ndraft: true", "");
    site.post("berg/index.de.md", "draft: false", "").post("berg/index.md", "draft: true", "");
    site.src("data/trip/map.txt", "").src("data/berg/map.txt", "").post("by-key.md", "lang: de-at", "");
    site.src("data/essays/_meta.yml", "display_name: Writing").src("data/essays/_meta.de.yml", "display_name: Texte");
    assert_has(&site.page("de/trip.html"), &["<a href=\"/blog/trip/map.txt\">m</a> 1", ">Texte</a>"]);
    assert_has(&site.read("trip.html"), &["/blog/de/trip.html", ">Writing</a>"]);
    assert_eq!(
        Vec::from_iter(site.output().into_keys().filter(|path| path.ends_with("map.txt"))),
        ["de/berg/map.txt", "trip/map.txt"]
    );
    assert_has(&site.read("de/by-key.html"), &["lang=\"de-AT\""]);
    assert_has(
        &site.post("essays/_index.de.md", "title: Aufsätze", "Vorwort").page("de/essays/index.html"),
        &["Aufsätze", "Vorwort"],
    );
    assert_lacks(&site.read("essays/index.html"), &["Vorwort"]);
}

#[test]
fn scripts_see_their_language_and_reach_the_others() {
    let site = bilingual("\n  en:\n  de: { language_name: Hochdeutsch, name: Mein Blog }\n  pt_br:\n  zh-hans:");
    site.src("extensions/e.rhai", "const NAME = site.name; fn named() { global::NAME }").src("pic.txt", "");
    site.src(
        "routes.rhai",
        r#"const COUNT = site.data.all_posts.len;
        let all = site.languages.map(|it| `${it}:${it.name}:${it.url}:${it.data.all_posts.len}:${it.config.name}`);
        site.route(#{ url_pattern: "all.txt", once: true, render: || all.join(" ") });
        site.route(#{ url_pattern: "own.txt", render: || `${site.language == "de"} ${global::COUNT} ${named()}` });
        site.route(#{ url_pattern: "files/<name>", data: site.files("pic.txt") });
        site.route(#{ url_pattern: "<slug>/", data: "essays/*" });
        site.filter("own.txt", |text| text + " " + site.lang);"#,
    );
    site.edit("data/essays/2024-10-01-walk.de.md", "title:", "permalink: /los/\ntitle:");
    let all = "en:English:/blog/:2:My site de:Hochdeutsch:/blog/de/:1:Mein Blog pt-BR:Português:/blog/pt-br/:0:My site \
               zh-Hans:简体中文:/blog/zh-hans/:0:My site";
    assert_eq!(site.page("all.txt"), all);
    assert_eq!([site.read("own.txt"), site.read("de/own.txt")], ["false 2 My site en", "true 1 Mein Blog de"]);
    assert_eq!(pages(&site, "de/"), ["los/index.html", "own.txt"]);
    assert!(site.post("essays/x.PT_br.md", "", "").build().written.contains(&"pt-br/x/index.html".into()));
    let rendered = site.edit("config.yml", "Mein Blog", "Unser Blog").build().rendered;
    assert_eq!(rendered, ["all.txt", "de/los/index.html", "de/own.txt"]);
}

#[test]
fn a_missing_phrase_falls_back_with_one_warning_and_snippets_follow() {
    let site = bilingual("[en, de]");
    site.src("strings/en.yml", "bye: Bye\nhi: Hi").src("strings/de.toml", "hi = 'Hallo'");
    site.src("snippets/s.html", "sun").src("snippets/s.de.html", "Sonne").post("b.de.md", "", "");
    site.src("templates/post.html", "{{ t('hi') }} {{ t('bye') }} {{ snippet('s') }}");
    let warnings = site.build_with(&[]).warnings;
    assert!(warnings.len() == 1 && warnings[0].contains("`bye` is missing"), "{warnings:?}");
    assert_eq!([site.read("essays/walk.html"), site.read("de/essays/walk.html")], ["Hi Bye sun", "Hallo Bye Sonne"]);
}

#[test]
fn newpost_starts_a_translation_and_check_lists_what_lacks_one() {
    let site = bilingual("[en, de]");
    site.edit("data/essays/2024-09-01-only.md", "tags:", "aliases:\n- /old/\nlang: en\ntags:").post("x.de.md", "", "");
    let listed = "_src/data/essays/2024-09-01-only.md: no translation in de\n_src/data/x.de.md: no translation in en\n";
    assert_eq!(site.ok(&["check", "--untranslated"]).stdout, listed);
    site.ok(&["newpost", "--lang", "DE", "essays/only", "Nur: das", "--draft"]);
    let copy = "---\ntitle: \"Nur: das\"\ndraft: true\ntags: [out]\n---\n";
    assert_eq!(site.read("_src/data/essays/2024-09-01-only.de.md"), copy);
    assert_has(&site.fails(&["newpost", "--lang", "de", "essays/only"]), &["only.de.md exists already"]);
    site.ok(&["publish", "essays/only.de"]);
    site.ok(&["newpost", "--lang", "en", "x"]);
    assert_eq!(site.ok(&["check", "--untranslated"]).stdout, "");
    assert_eq!(site.ok(&["newpost", "--lang", "de", "neu"]).stdout.trim(), "_src/data/neu.de.md");
    assert_has(&site.fails(&["newpost", "--lang", "fr", "x"]), &["not among the site's languages"]);
    assert_has(&Site::scaffold().fails(&["check", "--untranslated"]), &["one language"]);
}

#[test]
fn a_slip_in_the_list_is_an_error_with_its_line() {
    for (languages, said) in [
        ("[en, jp]", ["config.yml:2", "`ja`"]),
        ("[en, EN]", ["config.yml:2", "twice"]),
        ("7", ["config.yml:2", "[en, de]"]),
        ("\n  en:\n  de: { timezone: UTC }", ["config.yml:4", "top level"]),
    ] {
        assert_has(&Site::latest(&format!("languages: {languages}")).fails(&["build"]), &said);
    }
}

#[test]
fn what_was_probably_meant_otherwise_gets_a_warning() {
    let site = || Site::latest("languages: [en, de]\n");
    assert_has(&Site::latest("lang: de\nlanguages: [en, de]").warnings(), &["config.yml:2", "although `lang` is `de`"]);
    assert_has(&site().post("de/a.md", "", "").warnings(), &["de/a.md", "NAME.de.md"]);
    for (held, own) in [("date: 2999-01-01", "date: 2020-01-01"), ("draft: true", "draft: false")] {
        let site = site();
        assert_has(&site.post("a.md", held, "").post("a.de.md", "", "").warnings(), &["a.de.md", "a.md is not yet"]);
        site.post("a.de.md", own, "").build();
    }
    let turned = Site::latest("languages: [de, en]");
    assert_has(&turned.post("a.md", "", "").post("a.de.md", "", "").fails(&["build"]), &["the first of `languages`"]);
    assert_has(&Site::latest("languages:\n  - code: en").fails(&["build"]), &["`code` stands where"]);
    assert_eq!(Site::latest("").src("strings/en.yml", "hi: Hi {{ name }}!").print("{{ t('hi', name='A') }}"), "Hi A!");
}

#[test]
fn newpost_finds_the_original_by_its_file_and_says_when_there_is_none() {
    let site = Site::latest("languages: [en, de]");
    site.post("2024-02-02-walk.md", "slug: other", "# Walk\n\nText.\n");
    assert_has(&site.ok(&["newpost", "--lang", "de", "othre"]).stderr, &["starts empty", "`other`"]);
    site.ok(&["newpost", "--lang", "de", "walk", "Gang"]);
    assert_eq!(site.read("_src/data/2024-02-02-walk.de.md"), "---\ntitle: Gang\nslug: other\n---\n\nText.\n");
}

#[test]
fn a_language_can_name_its_folder() {
    let site = Site::latest("languages: { en: , de: { language_folder: Deutsch } }");
    site.src("templates/post.html", "{{ url_for('a.html') }} {{ site.language.url }}");
    site.post("a.md", "", "").post("a.de.md", "", "");
    assert_eq!(site.page("Deutsch/a.html"), "/Deutsch/a.html /Deutsch/");
    for (languages, cause) in [
        ("{ en: { language_folder: en }, de: }", "at the root"),
        ("{ en: , de: { language_folder: ../up } }", "one name"),
        ("{ en: , de: { language_folder: FR }, fr: }", "both have"),
    ] {
        assert_has(&Site::latest(&format!("languages: {languages}")).fails(&["build"]), &["config.yml:2", cause]);
    }
}

#[test]
fn a_link_to_a_heading_survives_being_led_to_a_translation() {
    let site = Site::latest("languages: [en, de]");
    site.post("walk.md", "", "## Start\n\n## End").post("walk.de.md", "", "# Gang\n\n## Anfang\n\n## Ende");
    site.post("a.de.md", "", "[a](walk.md#end) [[walk#End]] [b](walk.md#anfang)");
    let page = site.page("de/a.html");
    assert_eq!(page.matches("\"/de/walk.html#ende\"").count(), 2, "{page}");
    assert_has(&page, &["\"/de/walk.html#anfang\""]);
    // With other headings, only the original is sure to have the place.
    site.edit("data/walk.de.md", "## Ende", "");
    assert_eq!(site.page("de/a.html").matches("\"/walk.html#end\"").count(), 2);
    site.ok(&["check"]);
}

#[test]
fn a_post_that_has_moved_away_from_its_translation_is_noticed() {
    for moved in ["new/2024-01-02-walk.md", "old/2024-01-02-hike.md"] {
        let site = Site::latest("languages: [en, de]");
        site.post("old/2024-01-02-walk.de.md", "", "").post("old/other.md", "", "").build();
        assert_has(&site.post(moved, "", "").warnings(), &["walk.de.md", &format!("translation of _src/data/{moved}")]);
    }
}
