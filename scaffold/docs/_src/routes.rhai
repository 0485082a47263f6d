// This script decides every URL of the site. `plainsite routes` lists what it makes.

// Previous and next follow this list: as a SUMMARY.md has it, else by `order:` in a header or a _meta.yml, and by name.
let pages = site.data.reading_order(#{ introductions: true });
site.route(#{ url_pattern: "<manual_path>.html", template: "docs.html", data: pages });

// For machines: each page as Markdown, and a list of those.
let listed = pages.filter(|page| !page.unlisted);
site.route(#{ url_pattern: "<manual_path>.md", template: "page.md", data: listed, fallback: true });
site.route(#{ url_pattern: "llms.txt", template: "llms.txt", fallback: true });

// A folder without a first page gets a page that lists what is in it.
fn list_sections(section) {
    site.route(#{ url_pattern: "<data_id>/index.html", template: "docs.html", data: section, fallback: true });
    for sub in section.subs {
        list_sections(sub);
    }
}
list_sections(site.data);

let with_sidebar = #{ sidebar_root: site.data };
site.route(#{ url_pattern: "search.html", search: pages, vars: with_sidebar, fallback: true });
site.route(#{ url_pattern: "404.html", template: "404.html", vars: with_sidebar, fallback: true });

// The whole tree, of which each page of a large manual holds only a part.
site.route(#{ url_pattern: "all-pages.html", template: "all-pages.html", fallback: true, vars: #{ sitemap: false } });
site.route(#{ url_pattern: "outline.js", template: "outline.js.jinja", fallback: true });

// With `languages` in config.yml this script runs for each of them, but a route with `once` is made only at the root.
for path in ["sitemap.xml", "robots.txt", "css/style.css", "js/site.js"] {
    site.route(#{ url_pattern: path, template: path.split("/")[-1], fallback: true, once: true });
}
