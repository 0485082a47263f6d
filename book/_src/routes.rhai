// Reading order: categories by the `order:` in their _meta.yml, pages by the `order:` in their headers.
let parts = site.data.subs.filter(|part| !part.posts.is_empty);
parts.sort(|a, b| a.order - b.order);

let pages = [site.data.index];
for part in parts {
    pages += part.posts.sort_by("order").to_array();
}

for (item, at) in pages {
    let before = if at > 0 { pages[at - 1] };
    let after = pages.get(at + 1);
    site.route(#{ url_pattern: "<data_id>.html", template: "page.html", data: item, vars: #{ parts: parts, before: before, after: after } });
}

site.route(#{ url_pattern: "404.html", template: "404.html" });
