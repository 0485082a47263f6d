//! What Hugo left out.

use super::{assert_faithful, assert_unlisted, outputs_with, published};
use crate::harness::{assert_has, assert_lacks};

#[test]
fn mounts_and_patterns_choose_the_files() {
    let config = r#"
        ignoreFiles = ['/old$']
        disableLanguages = ['de']
        languages = { en = {}, de = {} }
        [module]
        mounts = [
            { source = 'content', target = 'content', files = ['mine/shared.md', '! Mine/**', '! scraps', '**'] },
            { source = 'german', target = 'content', lang = 'de' },
            { source = 'static', target = 'static', excludeFiles = '**.csv' },
            { source = 'vault', target = 'static/v', includeFiles = ['/*.txt'] },
        ]"#;
    let (_, report) = assert_faithful(
        "hugo",
        &[
            ("hugo.toml", config),
            ("content/a.md", "Open1"),
            ("content/a.de.md", "Secret"),
            ("content/mine/shared.md", "Open2"),
            ("content/mine/deep/b.md", "Secret"),
            ("content/scraps/c.md", "Secret"),
            ("content/old/d.md", "Secret"),
            ("german/e.md", "Secret"),
            ("static/deep/readers.CSV", "Secret"),
            ("static/f.txt", "Open3"),
            ("vault/g.txt", "Open4"),
            ("vault/deep/h.txt", "Secret"),
        ],
    );
    assert_has(&report, &["the old program left out, which are not imported (6)", "d.md (`ignoreFiles`)"]);
}

#[test]
fn the_folder_of_a_disabled_language_stays_out() {
    let config = "[languages.en]\n[languages.de]\ndisabled = true\ncontentDir = 'content/de'";
    assert_faithful("hugo", &[("hugo.toml", config), ("content/a.md", "Open1"), ("content/de/b.md", "Secret")]);
}

#[test]
fn headers_sections_and_cascades_withhold_pages() {
    assert_faithful(
        "hugo",
        &[
            ("hugo.toml", "[frontmatter]\npublishDate = ['from']\nexpiryDate = ['until', ':default']"),
            ("content/_index.md", "---\ndraft: true\n---\nSecret"),
            ("content/a.md", "---\nfrom: 2999-01-01\nmenu: main\ntitle: Secret\n---\n"),
            ("content/b.md", "---\nuntil: 2001-01-01\n---\nSecret"),
            ("content/b/file.txt", "Secret"),
            ("content/c.md", "---\nunpublishDate: some day\n---\nSecret"),
            ("content/d.md", "---\noutputs: [json]\n---\nSecret"),
            ("content/e.md", "---\n_build: { render: link }\n---\nSecret"),
            ("content/f.md", "---\ntags: [Secret, Open1]\ndate: 2020-01-01\n---\n"),
            ("content/tags/secret/_index.md", "---\ndraft: true\n---\n"),
            ("content/g/_index.md", "---\ndraft: true\ntitle: Secret\n---\n"),
            ("content/g/deep/page.md", "Secret"),
            ("content/g/deep/file.html", "<p>Secret"),
            ("content/h/_index.md", "---\nbuild: { render: never }\n---\nSecret"),
            ("content/h/page.md", "Open2"),
            ("content/i/_index.md", "---\ncascade: { params: { password: x }, target: { path: /i/* } }\n---\n"),
            ("content/i/page.md", "---\nparams: { mood: calm }\n---\nSecret"),
            ("content/i/deep/page.md", "Open3"),
        ],
    );
    assert_faithful("hugo", &[("hugo.toml", "disableKinds = ['page']"), ("content/a.md", "Secret")]);
}

#[test]
fn a_page_expires_when_it_would_have() {
    let (site, _) = assert_faithful(
        "hugo",
        &[
            ("hugo.toml", "timeZone = 'Asia/Tokyo'\nuglyURLs = true"),
            ("content/c.md", "[a]({{< ref \"a\" >}}) [d]({{< ref \"d\" >}})"),
            ("content/d.md", "---\ndate: 2999-01-01\ntags: [Secret]\n---\n"),
            ("content/a/index.md", "---\nexpiryDate: 2090-01-02\n---\nOpenOffer"),
            ("content/a/_terms.txt", "Offer"),
            ("content/b/_index.md", "---\nexpiryDate: 2090-01-02\n---\nOpenOffer"),
            ("content/b/page.md", "OpenOffer"),
        ],
    );
    assert!(outputs_with("Offer", &published(&site, &["--now", "2090-01-01T14:00:00Z"])).len() >= 3);
    assert_eq!(outputs_with("Offer", &published(&site, &["--now", "2090-01-01T16:00:00Z"])), [""; 0]);
}

#[test]
fn a_page_in_no_list_stays_so() {
    let (site, _) = assert_faithful(
        "hugo",
        &[
            ("hugo.toml", "baseURL = 'https://old.example'\n[permalinks]\nposts = '/:year/:contentbasename/'"),
            ("content/posts/a.md", "---\ndate: 2020-01-01\n---\nOpen1"),
            ("content/posts/k7q.md", "---\ndate: 2020-01-02\ntags: [k7q]\nbuild: { list: never }\n---\n"),
            ("content/m3x.md", "---\nhidden: true\n---\n"),
            ("content/_index.md", "---\nnoindex: true\n---\n"),
            ("content/w9z/_index.md", "---\ncascade: { build: { list: local } }\n---\n"),
            ("content/w9z/page.md", "---\ndate: 2020-01-01\n---\nOpen2"),
        ],
    );
    assert_has(&site.read("index.html"), &["/2020/a/"]);
    assert_unlisted(&site, "k7q", "2020/k7q/index.html");
    assert_has(&site.read("w9z/page/index.html"), &["Open2"]);
    assert_unlisted(&site, "m3x", "m3x/index.html");
    assert_eq!(outputs_with("w9z", &published(&site, &[])).iter().find(|path| !path.starts_with("w9z/")), None);
}

#[test]
fn files_that_were_published_on_demand_need_a_public_post() {
    assert_faithful(
        "hugo",
        &[
            ("hugo.toml", ""),
            ("content/a/index.md", "---\nbuild: { publishResources: false }\n---\n[a](<a b.txt>) [b](/b.txt)"),
            ("content/a/a b.txt", "Open1"),
            ("content/a/original.txt", "Secret"),
            ("content/b.md", "---\ndraft: true\n---\n[c](/c.txt)"),
            ("content/c.md", "Edit d.txt, or `open(\"d.txt\")`.\n\n<!-- [e](/e.txt) -->"),
            ("assets/b.txt", "Open2"),
            ("assets/c.txt", "Secret"),
            ("assets/d.txt", "Secret"),
            ("assets/e.txt", "Secret"),
        ],
    );
}

const WITH_HTML: &str = r#"A <b title="Secret">Open1</b> <!-- Secret --> `<!-- Open2 -->`

<div>
Secret {{< note >}}Secret{{< /note >}}
</div>

- a

<!-- Secret

Secret -->

- b

<!--more-->

{{< rawhtml >}}<div>Open3</div>{{< /rawhtml >}}

{{% note %}}
<div>Secret</div>
{{% /note %}}

{{< note >}}Open4 <!-- Secret -->{{< /note >}}

{{< highlight html >}}
<!-- Open5 -->
{{< /highlight >}}
"#;

#[test]
fn html_in_markdown_needs_unsafe() {
    let (site, report) = assert_faithful("hugo", &[("hugo.toml", ""), ("content/a.md", WITH_HTML)]);
    assert_has(&report, &["a.md:1:3 (all HTML, since `unsafe` is off)"]);
    assert_has(&site.read("a/index.html"), &["<li>a</li>\n</ul>"]);
    assert_lacks(&site.read("_src/data/a.md"), &["\0"]);

    let config = ("hugo.toml", "markup.goldmark.renderer.unsafe = true");
    assert_faithful("hugo", &[config, ("content/a.md", "<div>Open1</div><!-- Open2 -->")]);
    let build = (".github/workflows/pages.yml", "run: hugo --minify");
    assert_faithful("hugo", &[config, build, ("content/a.md", "<div>Open1</div><!-- Secret -->")]);
}

#[test]
fn a_shortcode_shows_no_more_than_its_template_did() {
    let body = "{{< aside >}}Open1{{< /aside >}} {{< scratch >}}Secret{{< /scratch >}} {{< memo \"Secret\" >}}\n\
                {{% answer %}}Secret{{% /answer %}} {{% hugo-encryptor \"Secret\" %}}Secret{{% /hugo-encryptor %}}";
    assert_faithful(
        "hugo",
        &[
            ("hugo.toml", "theme = 't'"),
            ("content/a.md", body),
            ("layouts/shortcodes/aside.html", "<aside>{{ .Inner }}</aside>"),
            ("layouts/shortcodes/scratch.html", "{{ if .Inner }}{{ end }}"),
            ("layouts/_shortcodes/memo.html", "{{/* for me */}}"),
            ("themes/t/layouts/shortcodes/answer.html", "{{ if hugo.IsServer }}{{ .Inner }}{{ end }}"),
        ],
    );
}
