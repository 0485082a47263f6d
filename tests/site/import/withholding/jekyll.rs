//! What Jekyll left out.

use super::{assert_faithful, assert_unlisted};
use crate::harness::assert_has;

#[test]
fn names_and_the_config_choose_the_files() {
    let config = "exclude: [TODO, notes/, '*.psd', _posts/old]\ninclude: [.well-known, TODO-list.txt]\ndestination: pub\n\
                  defaults: [{ scope: { path: mine }, values: { published: false } }]";
    let (_, report) = assert_faithful(
        "jekyll",
        &[
            ("_config.yml", config),
            ("TODO.md", "Secret"),
            ("TODO-list.txt", "Open1"),
            ("notes/a.txt", "Secret"),
            ("notes.txt", "Open2"),
            ("deep/a.psd", "Secret"),
            ("Gemfile.local", "Secret"),
            (".htaccess", "Secret"),
            (".well-known/a.txt", "Open3"),
            ("pub/a.txt", "Secret"),
            ("public.txt", "Open4"),
            ("mine/a.txt", "Secret"),
            ("mine-too.md", "---\n---\nSecret"),
            ("deep/_data/a.yml", "Secret"),
            ("deep/_includes/a.html", "Secret"),
            ("_sass/README.md", "Secret"),
            ("_sass/unused.css", "/* Secret */"),
            ("a.adoc", "---\n---\n// Secret"),
            ("_posts/older/2020-01-01-a.md", "Secret"),
            ("_posts/_unfinished/2020-01-01-b.md", "Secret"),
            ("_posts/2020/_moved/2020-01-01-c.md", "Open5"),
            ("guest_posts/_posts/2020-01-01-d.md", "Open6"),
        ],
    );
    assert_has(&report, &["TODO.md (`exclude`)", "2020-01-01-b.md (Jekyll skips its name, or its folder's)"]);
}

#[test]
fn collections_and_limits_withhold_posts() {
    let config = "collections_dir: all\nlimit_posts: 1\nplugins: [jekyll-secret-posts]\n\
                  collections: { notes: { output: true }, secret: { output: true } }";
    assert_faithful(
        "jekyll",
        &[
            ("_config.yml", config),
            ("all/_posts/2020-01-01-a.md", "Secret"),
            ("all/_posts/2020-01-02-b.md", "Open1"),
            ("_posts/2020-01-03-c.md", "Secret"),
            ("all/_notes/a.md", "---\n---\nOpen2"),
            ("all/_notes/b.html", "---\ndate: 2999-01-01\n---\n<!doctype html>Secret"),
            ("_notes/c.md", "---\n---\nSecret"),
            ("all/_secret/a.md", "---\n---\nSecret"),
            ("locked.html", "---\npassword: x\n---\n<!doctype html>Secret"),
        ],
    );
}

#[test]
fn comments_and_branches_that_did_not_run_stay_out() {
    let body = "{% comment %}a{% comment %}b{% endcomment %}Secret{% endcomment %}Open1\n\n\
                {% if page.mine %}Secret{% else %}{% comment %}Secret{% endcomment %}{% cycle 1 %}{% endif %}\n\n\
                {% private %}Secret{% endprivate %}{::comment}{:/nomarkdown}Secret{:/comment}\n\n\
                [//]: Secret in several words\n\n[//]: # (a (Secret) one)\n\n<!-- Secret -->\n\n[Open2]: it is\n\n[Open2]";
    let config = ("_config.yml", "compress_html: { comments: all }");
    assert_faithful("jekyll", &[config, ("_posts/2020-01-01-a.md", &format!("---\n---\n{body}"))]);
}

#[test]
fn a_page_that_nothing_led_to_stays_unlisted() {
    let (site, _) = assert_faithful(
        "jekyll",
        &[
            ("_config.yml", "url: https://old.example"),
            ("_posts/2020-01-01-a.md", "Open1"),
            ("_posts/2020-01-02-k7q.md", "---\nhidden: true\n---\nOpen2"),
            ("m3x.md", "---\nsitemap: false\n---\nOpen3"),
        ],
    );
    assert_unlisted(&site, "k7q", "2020/01/02/k7q.html");
    assert_unlisted(&site, "m3x", "m3x.html");
}
