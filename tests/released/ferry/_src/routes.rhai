site.route(#{ url_pattern: "<data_id>/", data: "**" });
site.route(#{ url_pattern: "clock.txt", render: || `${site.env} ${site.now.strftime("%F %R")} ${site.url}` + "\n" });
site.route(#{ url_pattern: "always.txt", template: "always.txt", build_anyway: true });
