let posts = site.data.all_posts;
let log = site.data["log"];

site.route(#{ url_pattern: "<data_id>.html", data: posts });
site.route(#{ url_pattern: "log/<page_path>.html", template: "pager.html", data: log.posts / 2 });
site.route(#{ url_pattern: "tags/<slug>/", template: "group.html", data: log.posts.group_by("tags") });
site.route(#{ url_pattern: "kinds/<name>.txt", template: "category.txt", data: site.data.subs });
site.route(#{ url_pattern: "fields/<slug>.txt", template: "post.txt", data: [log["keel"], log["launch"], site.data["guides/knots"]] });
site.route(#{ url_pattern: "feed.xml", template: "feed.xml", vars: #{ posts: log.posts.take(2) } });

// A map's keys are variables, `vars` hide them, and its own `url` hides the output's.
site.route(#{
    url_pattern: "item/<kind>-<size:03>.txt",
    template: "item.txt",
    data: [#{ kind: "oar", size: 7, colour: "ash" }, #{ kind: "mast", size: 12, colour: "pine", url: "its own" }],
    vars: #{ colour: "varnish" },
});

for name in ["site", "lists", "files", "data", "filters", "stock", "python", "operators", "statements", "printing"] {
    site.route(#{ url_pattern: `${name}.txt`, template: `checks/${name}.txt` });
}
for name in ["escaping", "functions", "snippets", "child"] {
    site.route(#{ url_pattern: `${name}.html`, template: `checks/${name}.html` });
}
