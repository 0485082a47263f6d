//! What Obsidian writes.

use crate::extending::png;
use crate::harness::*;

fn vault() -> Site {
    let site = Site::latest("");
    let tools = "Intro.[^n]\n\n## Saws & files\n\nSharp. ^teeth\n\n### Kinds\n\n- one\n- two ^item\n\n## Rest\n\n[plan](secret.txt)\n\n[^n]: Note.";
    site.post("topics/Hand tools.md", "aliases: [My kit, kit, \"a: b?\"]", tools);
    site.post("topics/Bob's_old_shed.md", "", "")
        .src("data/topics/secret.txt", "")
        .src("data/files/Plan 1.png", png(600, 300, 9));
    site
}

#[test]
fn a_name_finds_its_note_in_any_folder() {
    let site = vault();
    let tools = "<a href=\"/topics/Hand%20tools.html";
    site.assert_gives(&[
        ("[[hand TOOLS]]", &format!("{tools}\">Hand tools</a>")),
        ("[[my Kit]]", &format!("{tools}\">my Kit</a>")),
        ("[[Hand tools.md#Saws & files|*the* saws]]", &format!("{tools}#saws--files\"><em>the</em> saws</a>")),
        ("[[Hand tools#^teeth]]", &format!("{tools}#block-teeth\">Hand tools</a>")),
        ("|a|\n|-|\n|[[Hand tools\\|b]]|", &format!("<td>{tools}\">b</a></td>")),
        ("[[Bob's_old_shed]]", ">Bob's_old_shed</a>"),
        ("## Here\n[[#Here]]", "<a href=\"#here\">Here</a>"),
        ("[a](Hand%20tools.md#Saws%20&%20files)", &format!("{tools}#saws--files\">")),
        ("## C# tips\n[[#C# tips]]", "<a href=\"#c-tips\">C# tips</a>"),
        ("[[plan 1.png]]", "<a href=\"/files/Plan%201.png\">"),
        (
            "\\[\\[Hand tools]] `[[Hand tools]]` a[[b]] [[ -f x ]]",
            "[[Hand tools]] <code>[[Hand tools]]</code> a[[b]] [[ -f x ]]",
        ),
    ]);
    assert!(site.has("kit.html") && !site.has("My kit.html"));
    site.ok(&["check"]);
}

#[test]
fn a_name_that_fits_two_notes_or_none_gets_a_warning() {
    let site = vault();
    site.post("old/hand tools.md", "aliases: [kit]", "").post(
        "a.md",
        "",
        "Text\n[[Hand Tools]] [[old/Hand Tools]] [[Nobody]]",
    );
    let warnings = site.build_with(&[]).warnings;
    assert_eq!(warnings.len(), 2, "{warnings:?}");
    assert_has(
        &warnings.join("\n"),
        &["a.md:5:1", "old/hand tools.md or _src/data/topics/Hand tools.md", "`Nobody` names nothing"],
    );
    assert_has(&site.read("a.html"), &["[[Nobody]]"]);
}

#[test]
fn aliases_give_way_to_pages_and_to_one_another() {
    let site = Site::latest("");
    site.post("old/a.md", "aliases: [Old/A, Gone/One name]", "A").post("b.md", "aliases: [Gone/One name, old/a]", "");
    assert_eq!(site.page("old/a.html"), "<p>A</p>\n");
    assert!(site.has("Gone/One name.html"));
}

#[test]
fn a_vault_has_no_jinja_and_may_link_to_what_is_not_written() {
    let site = Site::latest("");
    site.src("data/vault/.obsidian/app.json", "{}")
        .src("data/vault/deep/a.md", "{{date:YYYY}} [[Nobody|someone]] [[Later]]");
    let expected = "<p>{{date:YYYY}} <span class=\"stub\">someone</span> <span class=\"stub\">Later</span></p>\n";
    assert_eq!(site.page("vault/deep/a.html"), expected);
}

#[test]
fn a_vaults_templates_and_properties_stop_no_build() {
    let site = Site::latest("");
    site.src("data/_meta.yml", "vault: true").src("templates/post.html", "{{ date }} {{ breadcrumbs[-1] }}");
    site.post("Daily.md", "date: {{date}}", "").post("Weekly.md", "date: <% now() %>", "").post("deep/Home.md", "", "");
    site.post("2024-01-05-talk.md", "parent: '[[home|Up]]'", "").post("2024-01-12-talk.md", "parent: '[[Gone]]'", "");
    site.post("day.md", "date: '[[2024-01-06]]'", "");
    assert_eq!(site.warnings().matches("is passed over").count(), 2);
    assert_eq!(site.read("2024-01-05-talk.html"), "2024-01-05 deep/Home");
    assert_eq!(site.read("day.html"), "2024-01-06 ");
    assert!(site.has("2024-01-12-talk.html") && site.has("Daily.html"));
}

#[test]
fn embeds_show_files_notes_and_their_parts() {
    let site = vault();
    site.src("data/a.mp3", "").src("routes.rhai", POST_ROUTE.replace("**", "*"));
    site.assert_gives(&[
        ("![[plan 1.png|300]]", "src=\"/files/Plan%201.png\" alt=\"Plan 1\" width=\"300\" height=\"150\" srcset="),
        ("![A plan|30x40](Plan%201.png)", "alt=\"A plan\" width=\"30\" height=\"40\""),
        ("![[a.mp3]]", "<audio src=\"/a.mp3\" controls "),
        ("Before ![[Hand tools#^teeth]] after", "</p>\n<div class=\"embed\">\n<p>Sharp.</p>\n</div>\n<p> after"),
        ("![[Hand tools#^item]]", "<ul>\n<li>two</li>\n</ul>\n</div>"),
        ("![[Hand tools#Saws & files]]", "<li>two</li>\n</ul>\n</div>"),
        ("![[#Own]]\n\n## Own\nText", "Own</h2>\n<p>Text</p>\n</div>\n<h2 id=\"own\">"),
    ]);
    assert!(!site.has("topics/secret.txt"));
    let twice = site.markdown("![[Hand tools]]\n\n![[Hand tools]]");
    let ids: Vec<_> = twice.split(" id=\"").skip(1).map(|rest| rest.split('"').next().unwrap()).collect();
    assert_eq!([ids.len(), std::collections::BTreeSet::from_iter(&ids).len()], [10, 10], "{twice}");
    assert_has(&site.edit("data/topics/Hand tools.md", "Sharp", "Blunt").page("b3.html"), &["Blunt"]);
}

#[test]
fn a_part_brings_its_own_footnotes_maths_and_printed_values_and_no_others() {
    let site = Site::latest("");
    let shown = "# Shown\n\n$a$ {{ title }} [link][far] <highlight rust>fn</highlight>[^One]";
    let rest = "# Rest\n\n$b$ {{ '<a href=\"secret.txt\">' | safe }}[^other]\n\n[far]: /{{ slug }}/far";
    let notes = "[^one]: First[^deep]\n\n> [^deep]: Second\n\n[^other]: Third";
    site.post("hidden/b.md", "title: Bee", &[shown, rest, notes].join("\n\n")).src("data/hidden/secret.txt", "");
    let page = site.src("routes.rhai", POST_ROUTE.replace("**", "*")).markdown("![[b#Shown]]\n\n![[b#Shown]]");
    for part in ["<mi>a</mi>", " Bee ", "href=\"/b/far\"", ">fn</span>", "First", "Second"] {
        assert_eq!(page.matches(part).count(), 2, "{part} in {page}");
    }
    assert_lacks(&page, &["<mi>b</mi>", "Third", "zq"]);
    assert!(!site.has("hidden/secret.txt"));
}

#[test]
fn a_circle_of_embeds_or_a_missing_part_ends_in_a_link() {
    let site = Site::latest("");
    site.post("a.md", "", "A ![[b]]").post("b.md", "", "B ![[a]] ![[a#Nowhere]]");
    assert_has(&site.warnings(), &["b.md:4:3", "in itself", "no part `Nowhere`"]);
    assert_has(&site.read("a.html"), &["<p>B <a href=\"/a.html\">a</a>"]);
}

#[test]
fn callouts_marks_and_comments() {
    let site = Site::latest("");
    site.src("data/secret.png", png(1, 1, 0)).assert_gives(&[
        ("> [!NOTE]\n> Text", "<blockquote class=\"callout markdown-alert-note\">\n<div class=\"callout-title\">Note</div>\n<p>Text</p>\n</blockquote>"),
        ("> [!faq]- Is *it*?\n> Yes", "<details class=\"callout markdown-alert-faq\">\n<summary class=\"callout-title\">Is <em>it</em>?</summary>\n<p>Yes</p>\n</details>"),
        ("> [!my-kind]+\n> > [!tip] In\n>\n> Out", " open>\n<summary class=\"callout-title\">My kind</summary>\n<blockquote class=\"callout markdown-alert-tip\">\n<div class=\"callout-title\">In</div>\n</blockquote>\n<p>Out</p>\n</details>"),
        ("==a *b*== a == b, a==b and c==d, \\==e== `==f==`", "<mark>a <em>b</em></mark> a == b, a==b and c==d, ==e== <code>==f==</code>"),
        ("a %%secret ![[secret.png]] {{ typo }}%% b `%%c%%` 100\\%\\%", "<p>a  b <code>%%c%%</code> 100%%</p>"),
        ("%% don`t %% Use `ls`. %%secret%%", "Use <code>ls</code>.</p>"),
        ("%%\n\n    secret %%\n\nText %%secret%%", "<p>Text</p>"),
        ("%%in <code>%% Text %%secret%% <code>x</code>", "Text  <code>x</code>"),
        ("%%\n```\n%%\nText %%secret%%", "<p>Text</p>"),
        ("%%\n```mermaid\n%% secret\n```\n`%%` secret\n%%\nText <!-- %%secret%% -->", "<p>Text <!--  --></p>"),
        ("- a\n%%\nsecret\n\n```\nsecret\n```\n%%\n- b", "<ul>\n<li>a</li>\n<li>b</li>\n</ul>"),
    ]);
    site.post("told.md", "title: A %%secret%%\ndescription: B %%secret%%", "{{ title }}{{ description }}");
    site.src("data/first.md", "%%\n# secret\n%%\n# Open %%secret%%\n\n%%secret%%\n\nText");
    assert_eq!(site.print("{{ site.data.first.title }} {{ site.data.first.summary }}"), "Open <p>Text</p>");
    assert!(
        !site.output().iter().any(|(path, bytes)| (path.clone() + &String::from_utf8_lossy(bytes)).contains("secret"))
    );
}

#[test]
fn backlinks_follow_a_new_content_type() {
    let site = Site::latest("");
    site.src("templates/post.html", "{{ backlinks | map(attribute='slug') | join }}");
    site.src("extensions/verse.rhai", "fn verse(text) { text }");
    site.post("a.md", "", "[b](b.verse)").post("b.verse", "", "").build_with(&[]);
    site.edit("config.yml", "url:", "renderers: { verse: { function: verse } }\nurl:");
    assert_eq!(site.page("b.html"), "a");
}

#[test]
fn a_footnote_is_found_by_any_spelling() {
    let note = "- a[^Straße] ^first\n- b\n\n  [^STRASSE]: A street";
    let site = Site::latest("");
    assert_has(&site.post("b.md", "", note).markdown("![[b#^first]]"), &["A street"]);
    assert_has(&site.page("b.html"), &["A street"]);
}
