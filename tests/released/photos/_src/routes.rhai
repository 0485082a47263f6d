let wide = site.files("photos/wide.png")[0];
let small = wide.resize(#{ width: 20 });

site.route(#{ url_pattern: "<slug>.html", data: "**" });
site.route(#{ url_pattern: "sizes.txt", template: "sizes.txt" });

// A photo's width is read while routing, and decides its path.
for file in site.files("photos/*") {
    let shape = if file.width > file.height { "lying" } else { "upright" };
    site.route(#{ url_pattern: `resized/${shape}-${file.width}/<name>`, data: file.resize(#{ height: 10 }) });
}

// The route's extension decides the format.
site.route(#{ url_pattern: "resized/small.jpg", data: small });
site.route(#{
    url_pattern: "script.txt",
    render: || {
        let twice = small.resize(#{ width: 8, height: 8, fit: "cover", format: "webp" });
        `${small.url} ${small.width}x${small.height}, ${twice.url} ${twice.name} ${twice.width}x${twice.height}` + "\n"
    },
});
