import "lib/words" as words;
import "checks/fields" as fields;
import "checks/lists" as lists;
import "checks/data" as data;
import "checks/language" as language;

const SIGN = "the gardener";

fn report(name, text) {
    site.route(#{ url_pattern: `${name}.txt`, render: || text });
}

fn headline(post) {
    `${post.title} in ${site.name}, the page being ${page.slug}` + "\n"
}

fn signed(text, item) {
    text + `signed by ${global::SIGN}` + "\n"
}

fn labelled(label, post) {
    `${label}: ${post.slug}` + "\n"
}

fn late_import(post) {
    import "lib/words" as late;
    late::shout(post.slug) + "\n"
}

let posts = site.data.all_posts;
let diary = site.data["diary"].posts;
let beans = site.data["diary/beans"];

// Addresses are known only for what has been routed so far.
let url_before = beans.url;
site.route(#{ url_pattern: "<date.year>/{date.month:02}/<slug>/", data: diary.dated() });
site.route(#{ url_pattern: "<data_id>/", data: posts.undated() });
report("while-routing", `
url before its route: ${type_of(url_before)}
url after it: ${beans.url} ${site.url_for(beans)} ${site.produces("spare/index.html")}
content: ${beans.content.to_json()}
summary: ${beans.summary.to_json()}
words: ${beans.word_count}
`);

// Every kind of `data`.
site.route(#{ url_pattern: "diary/<page_path>.html", data: diary / 2, render: |pager| fields::of_page(pager) });
site.route(#{ url_pattern: "tags/<slug>.html", data: diary.group_by("tags"), render: |group| fields::of_group(group) });
site.route(#{
    url_pattern: "years/<group.slug>/<slug>/",
    data: diary.dated().group_by("date.year")[0].posts.paginate(),
    render: |pager| `${pager.group.key} ${pager.group.name}: ${pager.posts.len}` + "\n",
});
site.route(#{ url_pattern: "kinds/<name>.txt", data: site.data.subs, render: |category| fields::of_category(category) });
site.route(#{ url_pattern: "fields/<slug>.txt", data: diary.take(2), render: |post| fields::of_post(post) });
site.route(#{ url_pattern: "lookup/<slug>.txt", data: "sheds/*", render: |post| post.raw_content });
site.route(#{ url_pattern: "copies/<stem>.<ext>", data: site.files("tables/*.csv") });
site.route(#{ url_pattern: "rows/<crop>.json", data: site.load("tables/harvest.csv"), render: |row| row.to_json() });
site.route(#{
    url_pattern: "<folder>/<slug>.txt",
    data: diary.sort_by("rows").take(3),
    template: "neighbours.txt",
    vars: #{ folder: "by-rows", first: beans, note: html("<b>"), nested: #{ list: [1, 2.5, (), 'c'] } },
});

// Every way to hand over a function.
site.route(#{ url_pattern: "functions/by-name.txt", data: beans, render: headline });
site.route(#{ url_pattern: "functions/by-text.txt", data: beans, render: Fn("head" + "line"), filters: Fn("signed") });
site.route(#{ url_pattern: "functions/curried.txt", data: beans, render: Fn("labelled").curry("curried") });
site.route(#{ url_pattern: "functions/late-import.txt", data: beans, render: late_import });
site.route(#{ url_pattern: "functions/module.txt", data: beans, render: |post| words::shout(post.title) + words::MARK + "\n" });
site.route(#{ url_pattern: "functions/globals.txt", data: beans, render: || `${site.name} ${page.title} ${page.url} ${SIGN}` + "\n" });
site.route(#{
    url_pattern: "functions/filters.txt",
    data: beans,
    render: |post| post.slug,
    filters: [|text| text.to_upper(), |text, post| `${text} of ${post.category}` + "\n", signed],
});

// A function keeps what it had captured when it was handed over, and each call starts from that.
let calls = 0;
for name in ["hoe", "rake"] {
    calls += 10;
    site.route(#{
        url_pattern: `loop/${name}-<slug>.txt`,
        data: diary.take(2),
        render: |post| {
            calls += 1;
            `${name} ${calls} ${post.slug}` + "\n"
        },
    });
}

// A module whose name is computed.
for code in ["en", "de"] {
    import "lib/" + code as texts;
    site.route(#{ url_pattern: `hello/${code}.txt`, render: || texts::HELLO + "\n" });
}

// Who gets a path.
site.route(#{ url_pattern: "claims/asset.txt", render: || "lost\n", fallback: true });
site.route(#{ url_pattern: "claims/free.txt", render: || "the fallback\n", fallback: true });
site.route(#{ url_pattern: "claims/later.txt", render: || "lost\n", fallback: true });
site.route(#{ url_pattern: "claims/later.txt", render: || "the later route\n", template: (), replace: false });
site.route(#{ url_pattern: "claims/replaced.txt", render: || "the route\n", replace: true });

// The site's filters run after a route's own, and on assets too.
site.filter("functions/filters.*", |text| text + "then the site's filter\n");
site.filter("**/*.css", |text, item| text + `/* ${site.name} */` + "\n");
site.filter("/spare/*.html", |text, item| {
    text.replace("Nothing", item.title);
    text
});

site.route(#{ url_pattern: "site.txt", render: || fields::of_site() });
site.route(#{ url_pattern: "file.txt", render: || fields::of_file(site.files("tables/seeds.yml")[0]) });
site.route(#{ url_pattern: "lists.txt", render: || lists::report() });
site.route(#{ url_pattern: "data.txt", render: || data::report() });
site.route(#{ url_pattern: "helpers.html", data: beans, template: "helpers.html" });
report("language", language::report());
report("helpers", `${weight(3, #{ unit: "g" })} ${UNIT} ${twice(3)}` + "\n");
