//! Search as a reader meets it.

use serde_json::{Value, json};

use super::{Browser, host, shows};
use crate::harness::*;

const STATUS: &str = "document.querySelector('#search-results [role=status]').textContent";

fn blog(language: &str, posts: &[(&str, &str)]) -> Site {
    let site = Site::scaffold();
    site.remove("_src/data").edit("config.yml", "lang: en", &format!("lang: {language}"));
    for (title, body) in posts {
        site.post(&format!("{}.md", title.to_lowercase()), &format!("title: {title}\ndate: 2024-10-01"), body);
    }
    site
}

impl Browser {
    /// Types a query, and returns the titles that it finds.
    fn search(&mut self, tab: &Value, query: &str) -> String {
        let typing = "q.dispatchEvent(new Event('input', { bubbles: true }))";
        self.evaluate(
            tab,
            &format!("{STATUS} = ''; var q = document.forms[0].q; q.value = {}; {typing}", json!(query)),
        );
        self.wait(tab, &format!("{STATUS} != ''"));
        let titles = "[...document.querySelectorAll('#search-results a strong')].map(it => it.textContent).join(' ')";
        self.evaluate(tab, titles).as_str().unwrap().to_owned()
    }

    fn open_search(&mut self, site: &Site) -> Value {
        site.build();
        self.open(&format!("{}/search.html", host(site, "")))
    }
}

#[test]
#[ignore = "needs Chromium"]
fn a_result_leads_to_its_heading_at_the_root_under_a_prefix_and_from_disk() {
    let mut browser = Browser::start();
    for (prefix, flags) in [("", &[][..]), ("/blog", &[]), ("/blog", &["--local"])] {
        let site = blog("en", &[("Walk", "Up.\n\n## By the river\n\nA heron stood.\n\n## Home\n\nTea.")]);
        site.post("a b/index.md", "title: Folder\npermalink: /deep/er/", "An otter.");
        site.edit("config.yml", "https://example.com", &format!("https://example.com{prefix}")).build_with(flags);
        let address = if flags.is_empty() { host(&site, prefix) } else { format!("file://{}", site.dest().display()) };

        let tab = browser.open(&format!("{address}/search.html?q=heron"));
        browser.wait(&tab, &format!("{STATUS} == '1 result'"));
        let html = browser.evaluate(&tab, "document.querySelector('#search-results').innerHTML");
        let link = format!("href=\"{address}/walk.html#by-the-river\"");
        assert_has(html.as_str().unwrap(), &[&link, "October 1, 2024", "A <mark>heron</mark> stood."]);

        assert_eq!(browser.search(&tab, "otter"), "Folder");
        browser.wait(&tab, "location.search == '?q=otter'");
        let link = browser.evaluate(&tab, "document.querySelector('#search-results a').href");
        assert_eq!(link, format!("{address}/deep/er/{}", if flags.is_empty() { "" } else { "index.html" }));

        let tab = browser.open(&format!("{address}/deep/er/index.html"));
        assert_eq!(browser.search(&tab, "tea"), "Walk");
        browser.evaluate(&tab, "document.forms[0].requestSubmit()");
        browser.wait(&tab, &format!("location.href == '{address}/search.html?q=tea' && {STATUS} == '1 result'"));
    }
}

#[test]
#[ignore = "needs Chromium"]
fn words_are_found_as_people_type_them() {
    let site = blog(
        "en",
        &[
            ("Travel", "Köln, Łódź and the STRASSE. We were running between cities, hoping for connections."),
            ("Code", "In v1.75.0, `parse_header_line` is C++ and C#.\n\n```rust\nlet zygote = 1;\n```"),
            ("Other", "In 1.7, a parse of the header in C, and a hop."),
            ("Heron", "A bird."),
            ("Headed", "## Heron\n\nA bird."),
            ("Mention", "A bird, a heron."),
            ("Chinese", "我们使用静态网站生成器。猫"),
            ("Japanese", "東京タワーに行きました。"),
            ("Thai", "ฉันชอบกินข้าวผัดมาก"),
            ("Arabic", "ذهبت إلى المدرسة مع طيور عام ٢٠١٩"),
            ("Korean", "학교에서 공부합니다"),
        ],
    );
    let mut browser = Browser::start();
    let tab = browser.open_search(&site);
    for (queries, expected) in [
        ("koln|KÖLN|lodz|straße|runs city|run |hoped connected|runni|koln betw", "Travel"),
        ("conections|connectoins|xonnections|onnections|koln betwen |travle ", "Travel"),
        ("1.75|1.75.0 |c++|C#|parse_header_line|parse_hea|line |zygote", "Code"),
        ("1.7 |c |hopping", "Other"),
        ("heron", "Heron Headed Mention"),
        ("网站|生成器|静|猫|静态网战生成器", "Chinese"),
        ("東京|タワー|ﾀﾜｰ", "Japanese"),
        ("ข้าวผัด|กิน", "Thai"),
        ("مدرسة|المدرسة|بالمدرسة|الطيور|2019", "Arabic"),
        ("학교|공부", "Korean"),
        ("qqqqqq|span|class|zygote heron|!!", ""),
    ] {
        for query in queries.split('|') {
            assert_eq!(browser.search(&tab, query), expected, "{query}");
        }
    }
    assert_eq!(browser.evaluate(&tab, STATUS), "No results");
}

#[test]
#[ignore = "needs Chromium"]
fn any_form_of_a_word_finds_the_others() {
    let mut browser = Browser::start();
    for (language, families) in [
        ("en", "use used using uses|study studies studied|box boxes|stop stopped|create created creating creation"),
        ("de", "Haus Häuser Hauses|Kind Kinder Kindern|spielen spielt spielte|schön schönen"),
        ("nl", "boek boeken|huis huizen|kat katten|boom bomen"),
        ("sv", "bil bilen bilarna|flicka flickor"),
        ("nb", "bil bilen bilene|hus huset"),
        ("fr", "cheval chevaux|maison maisons|chanter chanté chantaient chantons"),
        ("es", "gato gatos gata|luz luces|cantar cantando cantaron|canción canciones"),
        ("pt-BR", "gato gatos|canção canções|animal animais|falar falando"),
        ("it", "gatto gatti|parlare parlato parlando|amico amiche"),
        ("ru", "книга книги книгами|читать читает читали|красивый красивая"),
        ("pl", "dom domu domach|książka książki"),
        ("fi", "talo talossa talon"),
        ("tr", "kitap kitaplar kitabı|okul okulda okullarda"),
    ] {
        let words: Vec<_> = families.split(['|', ' ']).collect();
        let titles: Vec<_> = (0..words.len()).map(|number| format!("P{number}")).collect();
        let site = blog(language, &Vec::from_iter(titles.iter().map(String::as_str).zip(words.iter().copied())));
        let tab = browser.open_search(&site);
        for family in families.split('|') {
            for word in family.split(' ') {
                let found = browser.search(&tab, &format!("{word} "));
                let mut found: Vec<_> =
                    found.split(' ').map(|title| words[title[1..].parse::<usize>().unwrap()]).collect();
                assert_eq!(found[0], word);
                found.sort_by_key(|word| words.iter().position(|other| other == word));
                assert_eq!(found.join(" "), family, "{word}");
            }
        }
    }
}

#[test]
#[ignore = "needs Chromium"]
fn the_keyboard_does_it_all_and_nothing_loads_before() {
    let site = blog("en", &[("Heron", "A bird."), ("Walk", "A heron.")]);
    site.numbered("many", 23).build();
    let mut browser = Browser::start();
    let tab = browser.open(&format!("{}/walk.html", host(&site, "")));
    browser.press(&tab, "/");
    browser.wait(&tab, "document.activeElement.name == 'q' && document.activeElement.value == ''");
    browser.wait(&tab, "!performance.getEntriesByType('resource').some(it => it.name.includes('search'))");

    "text".chars().for_each(|letter| browser.press(&tab, &letter.to_string()));
    browser.wait(&tab, &format!("{STATUS} == '23 results'"));
    (0..11).for_each(|_| browser.press(&tab, "ArrowDown"));
    browser.press(&tab, "Enter");
    browser.wait(&tab, "document.activeElement == document.querySelectorAll('#search-results a')[10]");
    browser.press(&tab, "Escape");
    browser.wait(&tab, &format!("{STATUS} == '' && document.activeElement.value == ''"));

    "heron".chars().for_each(|letter| browser.press(&tab, &letter.to_string()));
    browser.wait(&tab, &format!("{STATUS} == '2 results' && location.search == ''"));
    ["ArrowDown", "ArrowDown", "ArrowUp", "Enter"].into_iter().for_each(|key| browser.press(&tab, key));
    browser.wait(&tab, "location.pathname == '/heron.html'");
}

#[test]
#[ignore = "needs Chromium"]
fn a_search_that_ends_late_leaves_the_focus_in_the_list() {
    let site = blog("en", &[("Heron", "A bird."), ("Walk", "A heron.")]);
    let mut browser = Browser::start();
    let tab = browser.open_search(&site);
    assert_eq!(browser.search(&tab, "heron"), "Heron Walk");
    browser.evaluate(&tab, "document.querySelectorAll('#search-results a')[1].focus()");
    assert_eq!(browser.search(&tab, "hero"), "Heron Walk");
    browser.wait(&tab, "document.activeElement == document.querySelectorAll('#search-results a')[1]");
    assert_eq!(browser.search(&tab, "bird"), "Heron");
    browser.wait(&tab, "document.activeElement.name == 'q'");
}

#[test]
#[ignore = "needs Chromium"]
fn a_deploy_a_failure_and_no_script_each_leave_the_reader_told() {
    let site = blog("en", &[("Walk", "A heron."), ("Swim", "An otter.")]);
    let mut browser = Browser::start();
    let tab = browser.open_search(&site);
    assert_eq!(browser.search(&tab, "heron"), "Walk");
    site.remove("_src/data/swim.md").post("dive.md", "title: Dive", "An otter.").build();
    assert_eq!(browser.search(&tab, "otter"), "Dive");

    for lost in ["words", "search.js"] {
        let tab = browser.open_search(&site);
        site.remove(&format!("search-index/{lost}"));
        assert_eq!(browser.search(&tab, "otter"), "");
        browser.wait(&tab, &shows("Search could not be loaded"));
        site.build();
        assert_eq!(browser.search(&tab, "otter"), "Dive");
    }
    assert_has(&site.read("search.html"), &["<noscript><p>Search needs JavaScript.</p></noscript>"]);
}

#[test]
#[ignore = "needs Chromium"]
fn a_post_and_a_query_stay_text() {
    const MARKUP: &str = "</script><img src=x onerror=window.ran=1>`${window.ran=1}\\";
    let site = blog("en", &[]);
    site.post("a.md", &format!("title: '{MARKUP}'\ntags: ['<img>']"), &format!("## `<img>`\n\n~~~\n{MARKUP}\n~~~"));
    let mut browser = Browser::start();
    let tab = browser.open_search(&site);
    assert_eq!(browser.search(&tab, MARKUP), MARKUP);
    browser.wait(&tab, "!window.ran && !document.querySelector('img')");
    assert_eq!(browser.search(&tab, "constructor __proto__"), "");
}

fn generated_text(random: &mut fastrand::Rng) -> String {
    const PIECES: [&str; 24] = [
        " ال", " وال", " ", " ", " ", "_", ".", ".", "++", "#", "1", "75", "a", "B", "-", "'", "İ", "ẞ", "Σ", "™",
        "\u{ad}", "\u{301}", "\u{3099}", "\u{200d}",
    ];
    // Blocks that Unicode has long since filled, on which a browser of any age agrees.
    const BLOCKS: [(u32, u32); 20] = [
        (0xa1, 0x24f),
        (0x370, 0x4ff),
        (0x591, 0x5c7),
        (0x5d0, 0x5ea),
        (0x621, 0x6f9),
        (0x901, 0x96f),
        (0xe01, 0xe5b),
        (0x1000, 0x104f),
        (0x1100, 0x11c2),
        (0x1780, 0x17e9),
        (0x1e00, 0x1fff),
        (0x2010, 0x209c),
        (0x2100, 0x2182),
        (0x3001, 0x312c),
        (0x4e00, 0x4eff),
        (0xac00, 0xacff),
        (0xfa00, 0xfb4f),
        (0xff01, 0xffdc),
        (0x1d400, 0x1d6a5),
        (0x20000, 0x200ff),
    ];
    let mut text = "long".repeat(random.usize(..20));
    for _ in 0..300 {
        let (first, last) = BLOCKS[random.usize(..BLOCKS.len())];
        text.extend((0..random.usize(..4)).filter_map(|_| char::from_u32(random.u32(first..=last))));
        text.extend((0..random.usize(..5)).map(|_| PIECES[random.usize(..PIECES.len())]));
    }
    text
}

/// Each term that the browser cuts from a post must be in the shard where it looks, and no other term in any.
#[test]
#[ignore = "needs Chromium"]
fn the_builder_and_the_browser_cut_text_alike() {
    let site = blog("en", &[]);
    let mut random = fastrand::Rng::with_seed(1);
    for number in 0..40 {
        site.post(&format!("p{number}.html"), "title: T\ntemplate: false", &generated_text(&mut random));
    }
    let comparison = "window.compared = (async () => {
        const catalog = await loadCatalog(), faults = [];
        const key = (post, term) => `${post} ${JSON.stringify(term)}`;
        const written = new Map();
        for (const shard of catalog.tiers.flat()) {
            for (const [text, postings] of await loadLines([shard])) {
                if (!shardsAround(catalog, text).includes(shard)) faults.push(`misplaced ${text}`);
                for (const post of tally([{ postings, worth: 1 }]).keys()) written.set(key(post, text), false);
            }
        }
        for (const post of catalog.posts.keys()) {
            const { title, sections } = await loadPost(catalog, post);
            for (const { text } of termsOf(fold(`${title} ${sections[0].text}`))) {
                if (written.has(key(post, text))) written.set(key(post, text), true);
                else faults.push(`only cut ${key(post, text)}`);
            }
        }
        for (const [term, wasCut] of written) if (!wasCut) faults.push(`only written ${term}`);
        return [written.size > 10000, catalog.tiers.flat().length > 20, faults.slice(0, 10)];
    })(); })();";
    let mut browser = Browser::start();
    let tab = browser.open_search(&site);
    let script = site.read("search-index/search.js");
    site.write_output(
        "search-index/search.js",
        [script.trim_end().strip_suffix("})();").unwrap(), comparison].concat(),
    );
    browser.search(&tab, "t");
    assert_eq!(browser.evaluate(&tab, "window.compared"), json!([true, true, []]));
}
