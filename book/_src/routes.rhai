// Reading order: categories by the `order:` in their _meta.yml, pages by the `order:` in their headers.
let parts = site.data.subs.filter(|part| !part.posts.is_empty);
parts.sort(|a, b| a.order - b.order);

let pages = [site.data.index];
for part in parts {
    pages += part.posts.sort_by("order").to_array();
}

site.route(#{ url_pattern: "<data_id>.html", template: "page.html", data: pages, vars: #{ parts: parts } });
site.route(#{ url_pattern: "search.html", search: pages });
site.route(#{ url_pattern: "404.html", template: "404.html" });
