//! `backlinks` and `related`.

use fastrand::Rng;

use crate::harness::*;

#[test]
fn backlinks_follow_the_bodies_that_link_here() {
    let site = Site::latest("");
    site.src("templates/post.html", "{{ backlinks | join(',') }}{{ content if slug != 'a' }}");
    site.post("deep/a.md", "aliases: [First one]", "[[a]]");
    for (name, body) in [
        ("by-alias.md", "[[first ONE#Part|text]]"),
        ("by-embed.md", "![[A]]"),
        ("by-file.md", "[a][1] twice [a](deep/a.md)\n\n[1]: deep/a.md#top"),
        ("by-html.html", "<a href=\"deep/a.md\">a</a>"),
        ("not.md", "`[[a]]` %%[[a]]%% $[[a]]$ [a](https://example.org/deep/a.md)"),
    ] {
        site.post(name, "", body);
    }
    site.post("draft.md", "draft: true", "[[a]]");
    assert_eq!(site.page("deep/a.html"), "by-alias,by-embed,by-file,by-html");
    assert_eq!(site.edit("data/by-file.md", "twice", "and").build().rendered, ["by-file.html"]);
    assert_eq!(site.post("by-file.md", "", "None.").build().rendered, ["by-file.html", "deep/a.html"]);
    site.assert_clean(&[]);
}

#[test]
fn a_field_hides_a_key_and_a_method_does_not() {
    let site = Site::bare();
    site.post("a.md", "backlinks: [mine]\nrelated: own", "")
        .src("extensions/e.rhai", "fn related(post, n) { n } fn related(n) { n } fn seven() { page.related(7) }");
    site.src(
        "templates/post.html",
        "{{ backlinks | length }} {{ meta.backlinks[0] }} {{ related(page, 1) }} {{ page.related }} {{ seven() }}",
    );
    assert_eq!(site.page("a.html"), "0 mine 1 own 7");
}

#[test]
fn related_posts_are_those_that_a_full_count_would_give() {
    let mut random = Rng::with_seed(1);
    let tags: Vec<Vec<u32>> = (0..60).map(|_| (1..8).filter(|&tag| random.u32(..=tag) == 0).collect()).collect();
    let site = Site::bare();
    site.src("templates/post.html", "{{ page.related(4) | join(' ') }}");
    for (n, own) in tags.iter().enumerate() {
        site.post(&format!("p{n:02}.md"), &format!("tags: {own:?}"), "");
    }
    site.build();
    let weight = |tag: &u32| (1u64 << 40) / tags.iter().filter(|own| own.contains(tag)).count() as u64;
    for (n, own) in tags.iter().enumerate() {
        let score = |other: &usize| tags[*other].iter().filter(|tag| own.contains(tag)).map(weight).sum::<u64>();
        let mut others: Vec<_> = (0..tags.len()).filter(|other| *other != n && score(other) > 0).collect();
        others.sort_by_key(|other| std::cmp::Reverse(score(other)));
        let expected: Vec<_> = others.iter().take(4).map(|other| format!("p{other:02}")).collect();
        assert_eq!(site.read(&format!("p{n:02}.html")), expected.join(" "));
    }
    assert_eq!(site.post("new.md", "tags: [alone]", "").build().rendered, ["new.html"]);
}
