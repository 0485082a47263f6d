// This script decides every URL of the site. `plainsite routes` lists what it makes.
let posts = site.data.all_posts;

// Every post, through its `layout:` or else post.html. Older and newer follow the list that a route is given.
site.route(#{ url_pattern: "<data_id>.html", data: posts.dated() });
site.route(#{ url_pattern: "<data_id>.html", data: posts.undated() });

// A list, ten posts to a page; the first takes up to nineteen, so that a new post leaves the older pages alone.
// Undated posts would shift those, so the templates show them on the first page instead.
// With `fallback`, a post or an asset of yours that wants the same path gets it.
fn list(folder, template, posts) {
    let pages = posts.dated().paginate(#{ page_size: 10, overlap: false });
    site.route(#{ url_pattern: folder + "/<page_path>.html", template: template, data: pages, fallback: true });
}

// The home page lists everything, unless you write data/index.md.
list("", "index.html", if site.data.has_index { site.data.posts } else { posts });

fn list_categories(parent) {
    for category in parent.subs {
        let is_only_its_index = category.has_index && category.all_posts.len == 1;
        if !is_only_its_index {
            list("<category.data_id>", "list.html", category.posts);
        }
        list_categories(category);
    }
}
list_categories(site.data);

for tag in posts.group_by("tags") {
    list("tags/<group.slug>", "list.html", tag.posts);
}

site.route(#{ url_pattern: "tags/index.html", template: "tags.html", fallback: true });

// A feed for each tag:
// site.route(#{ url_pattern: "tags/<slug>/atom.xml", template: "atom.xml", data: posts.group_by("tags") });

// The search page, and an index of these posts. Without this line there is no search box.
site.route(#{ url_pattern: "search.html", search: posts, fallback: true });

for name in ["archive.html", "404.html", "rss.xml", "atom.xml"] {
    site.route(#{ url_pattern: name, template: name, fallback: true });
}

// With `languages` in config.yml this script runs for each of them, but a route with `once` is made only at the root.
for path in ["sitemap.xml", "robots.txt", "css/style.css", "js/site.js"] {
    site.route(#{ url_pattern: path, template: path.split("/")[-1], fallback: true, once: true });
}
