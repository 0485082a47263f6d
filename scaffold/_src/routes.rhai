// This script decides every URL of the site. `plainsite routes` lists what it makes.
let posts = site.data.all_posts;

// Every post, through its `layout:` or else post.html. Older and newer follow the list that a route is given.
site.route(#{ url_pattern: "<data_id>.html", data: posts.dated() });
site.route(#{ url_pattern: "<data_id>.html", data: posts.undated() });

// A list, ten posts to a page. With `fallback`, a post of yours that wants the same path gets it.
// Undated posts would shift the archive, so the templates show them on the first page instead.
fn list(folder, template, posts) {
    site.route(#{ url_pattern: folder + "/<page_path>.html", template: template, data: posts.dated() / 10, fallback: true });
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

for feed in ["rss.xml", "atom.xml"] {
    site.route(#{ url_pattern: feed, template: feed, data: #{ posts: posts.dated().take(20) }, fallback: true });
}

// The search page, and an index of these posts. Without this line there is no search box.
site.route(#{ url_pattern: "search.html", search: posts, fallback: true });

site.route(#{ url_pattern: "404.html", template: "404.html", fallback: true });

// With `languages` in config.yml this script runs for each of them, but a route with `once` is made only at the root.
site.route(#{ url_pattern: "sitemap.xml", template: "sitemap.xml", fallback: true, once: true });
