let birds = site.data["birds"];
site.route(#{ url_pattern: "<data_id>.html", data: site.data.all_posts });
site.route(#{ url_pattern: "lists/<slug>.html", data: birds.posts.paginate(1), render: |list| list.slug });
site.route(#{ url_pattern: "tags/<slug>.html", data: birds.posts.group_by("tags"), render: |group| group.name });
site.route(#{ url_pattern: "search.html", search: "**" });
