//! What Zola left out.

use super::{assert_faithful, assert_unlisted};
use crate::harness::assert_has;

#[test]
fn only_the_files_that_zola_copied_are_published() {
    let config = "compile_sass = true\nignored_content = ['*.xlsx']\nignored_static = ['**/static/mine/*']";
    assert_faithful(
        "zola",
        &[
            ("zola.toml", config),
            ("content/loose.txt", "Secret"),
            ("content/s/_index.md", "+++\n+++"),
            ("content/s/beside.txt", "Open1"),
            ("content/s/deep/below.txt", "Secret"),
            ("content/s/a/index.md", "+++\n+++"),
            ("content/s/a/deep/own.txt", "Open2"),
            ("content/s/a/sums.xlsx", "Secret"),
            ("content/s/a/NOTES", "Secret"),
            ("content/s/a/text.tmp", "Secret"),
            ("static/mine/a.txt", "Secret"),
            ("sass/README.txt", "Secret"),
            ("sass/_parts/a.scss", "/* Secret */"),
        ],
    );
}

#[test]
fn a_section_decides_for_its_pages() {
    let (site, _) = assert_faithful(
        "zola",
        &[
            ("zola.toml", "base_url = 'https://old.example'"),
            ("content/a/_index.md", "+++\nsort_by = 'date'\nrender = false\nin_search_index = false\n+++\nSecret"),
            ("content/a/undated.md", "+++\n+++\nSecret"),
            ("content/a/2020-01-01-dated.md", "+++\n+++\nOpen1"),
            ("content/a/locked.md", "+++\ndate = 2020-01-01\n[extra]\npassword = 'x'\n+++\nSecret"),
            ("content/b/_index.md", "+++\nredirect_to = 'a'\n+++\nSecret"),
            ("content/c/_index.md", "+++\nhidden = true\n+++"),
            ("content/c/k7q.md", "+++\n+++\nOpen2"),
        ],
    );
    assert_has(&site.read("_src/data/a/2020-01-01-dated.md"), &["search: false"]);
    assert_unlisted(&site, "k7q", "c/k7q/index.html");
}

#[test]
fn what_a_page_did_not_show_stays_out() {
    let body = "+++\n+++\n{% memo() %}Secret{% end %}{# Secret #}<!-- Secret -->\n\n\
                ```text,hide_lines=1 3-4,hl_lines=5\nSecret\nOpen1\nSecret\nSecret\nOpen2\n```\n";
    let memo = ("templates/shortcodes/memo.html", "{# nothing #}");
    let (site, _) = assert_faithful("zola", &[("zola.toml", "minify_html = true"), memo, ("content/a.md", body)]);
    assert_has(&site.read("_src/data/a.md"), &["```text hl_lines=2\nOpen1\nOpen2\n```"]);
}
