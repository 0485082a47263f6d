//! What readers of the old site saw, and would miss without a word.

use super::{import, imported_with};
use crate::harness::{Site, assert_has, assert_lacks};

#[test]
fn sections_that_a_guessed_home_page_leaves_out_are_reported() {
    let post = "---\ndate: 2020-01-02\n---\n";
    for (setting, is_reported) in [("", true), ("mainSections = ['diary']", false)] {
        let config = format!("baseURL = 'https://old.example/'\n{setting}");
        let posts = ["content/diary/a.md", "content/diary/b.md", "content/blog/c.md"].map(|path| (path, post));
        let report = import(&Site::scaffold(), "hugo", &[&[("hugo.toml", &*config)], &posts[..]].concat()).stderr;
        assert_eq!(report.contains("lists only the largest (1): blog (posts: 1)"), is_reported, "{report}");
    }
}

#[test]
fn an_excerpt_in_the_header_is_the_summary() {
    let post = "---\ndate: 2020-01-02\nexcerpt: In *short*. {{ a.b }} {% c %}\n---\nAt length.";
    for (kind, path) in [("jekyll", "_posts/2020-01-02-a.md"), ("hexo", "source/_posts/a.md")] {
        let home = imported_with(kind, ("_config.yml", "url: https://old.example"), &[(path, post)]).page("index.html");
        assert_has(&home, &[">In short."]);
        assert_lacks(&home, &["At length"]);
    }
}

#[test]
fn comments_that_only_a_template_names_are_reported() {
    let layout = ("_layouts/post.html", "<script src=//tea.disqus.com/embed.js></script>");
    for (config, is_reported) in [("title: T", true), ("disqus: tea", false)] {
        let files = [("_config.yml", config), layout, ("_posts/2020-01-02-a.md", "Text")];
        let report = import(&Site::scaffold(), "jekyll", &files).stderr;
        assert_eq!(report.contains("from Disqus (1): ../old/_layouts/post.html"), is_reported, "{report}");
    }
}

#[test]
fn lines_of_colons_that_were_text_stay_text() {
    let post = ("_posts/2020-01-02-a.md", "---\n---\n::: chorus\nLa la\n:::\n\n:::tip\nNever ended\n");
    let site = super::imported_with("jekyll", super::ADDRESS, &[post]);
    crate::harness::assert_has(&site.page("2020/01/02/a.html"), &["::: chorus", ":::tip"]);
}
