site.route(#{ url_pattern: "<slug>.html", data: "**" });
