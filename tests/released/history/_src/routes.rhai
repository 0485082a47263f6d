site.route(#{ url_pattern: "<slug>.html", data: "**" });
site.route(#{
    url_pattern: "<git.created.year>/<slug>.txt",
    data: site.data.all_posts.filter(|post| post.git.created != ()),
    render: |post| `${post.git.created} ${post.git.updated.strftime("%F %T %z")} ${post.git.author}` + "\n",
});
