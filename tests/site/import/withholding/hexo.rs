//! What Hexo and its plugins left out.

use super::{assert_faithful, assert_unlisted};
use crate::harness::assert_has;

#[test]
fn patterns_choose_the_files() {
    let config =
        "post_asset_folder: true\nignore: ['**/mine']\nexclude: ['*.psd']\ninclude: ['_css/*']\nskip_render: '*.md'";
    assert_faithful(
        "hexo",
        &[
            ("_config.yml", config),
            ("source/_posts/mine/a.md", "Secret"),
            ("source/_posts/_b.md", "Secret"),
            ("source/_posts/c.md", "Open1"),
            ("source/_posts/c/layers.psd", "Secret"),
            ("source/_posts/d.html", "---\ntitle: D\n---\nSecret"),
            ("source/deep/a.psd", "Open2"),
            ("source/deep/b.md", "---\nnote: Secret\n---\nOpen3"),
            ("source/_css/a.txt", "Open4"),
            ("source/_css/.env", "Secret"),
            ("source/_css/deep/b.txt", "Secret"),
            ("source/a.txt%", "Secret"),
        ],
    );
}

#[test]
fn plugins_lock_and_hide_posts() {
    let config = "url: https://old.example\npermalink: :title/\nhide_posts: { filter: quiet }\n\
                  encrypt: { tags: [{ name: diary, password: Secret }, { name: 2020, password: Secret }] }";
    let (site, report) = assert_faithful(
        "hexo",
        &[
            ("_config.yml", config),
            ("source/_posts/a.md", "---\ntag: diary\ncategories: Secret\n---\nSecret"),
            ("source/_posts/b.md", "---\ntags: [tea, 2020]\n---\nSecret"),
            ("source/_posts/c.md", "---\ntags: [diary]\npassword: ''\n---\nOpen1"),
            ("source/_posts/k7q.md", "---\nquiet: true\n---\nOpen2"),
            ("source/d.html", "---\nlayout: false\npassword: x\n---\n<p>Secret"),
        ],
    );
    assert_has(&report, &["a.md (`encrypt` has a password for `diary`)"]);
    assert_unlisted(&site, "k7q", "k7q/index.html");
}

#[test]
fn what_nunjucks_dropped_stays_out() {
    let body = "## Open1 {#one}\n\nOpen2 {# Secret\n\nSecret #} `{# Open3 #}`\n\n\
                {% if false %}Secret{% endif %}{% set a = 'Secret' %}{% encrypt Secret %}Secret{% endencrypt %}<!-- Secret -->";
    let packages = ("package.json", r#"{ "dependencies": { "hexo-all-minifier": "1" } }"#);
    assert_faithful("hexo", &[("_config.yml", ""), packages, ("source/_posts/a.md", body)]);
}
