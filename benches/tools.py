"""The same blog for each generator, and plainsite's own scaffold beside them."""

from dataclasses import dataclass

HEAD = "<!doctype html><html><head><meta charset=utf-8><title>%s</title></head><body>%s</body></html>"
RSS = '<?xml version="1.0"?><rss version="2.0"><channel><title>Bench</title>%s</channel></rss>'
JINJA_BASE = HEAD % ("{% block title %}Bench{% endblock %}", "{% block content %}{% endblock %}")


def extends(content: str, title: str = "") -> str:
    head = "{% block title %}" + title + "{% endblock %}" if title else ""
    return '{% extends "base.html" %}' + head + "{% block content %}" + content + "{% endblock %}"


@dataclass(frozen=True)
class Tool:
    args: tuple[str, ...]
    content: str
    base_template: str
    files: dict[str, str]
    section_file: str = ""
    scaffold: bool = False


LINK = '<li><a href="{{ p.%s }}">{{ p.title }}</a> {{ p.date }}</li>'
ITEM = "<item><title>{{ p.title }}</title><link>{{ p.%s }}</link><description>{{ p.content | %s }}</description></item>"
HUGO_LINK = '<li><a href="{{ .RelPermalink }}">{{ .Title }}</a> {{ .Date.Format "2006-01-02" }}</li>'
TOOLS: dict[str, Tool] = {
    "plainsite": Tool(
        args=("build", "--dest", "public"),
        content="_src/data",
        base_template="_src/templates/base.html",
        files={
            "_src/config.yml": "url: https://example.com\nname: Bench\n",
            "_src/routes.rhai": """
let newest = site.data / "**";
site.route(#{ url_pattern: "<data_id>.html", template: "post.html", data: newest });
site.route(#{ url_pattern: "index.html", template: "list.html", data: #{ posts: newest.take(10) } });
site.route(#{ url_pattern: "rss.xml", template: "feed.xml", data: #{ posts: newest.take(20) } });
for category in site.data.subs {
    site.route(#{ url_pattern: "<category.data_id>/<slug>.html", template: "list.html", data: category.posts / 10 });
}
""",
            "_src/templates/base.html": JINJA_BASE,
            "_src/templates/post.html": extends("<h1>{{ title }}</h1>{{ date }}{{ content }}", "{{ title }}"),
            "_src/templates/list.html": extends("{% for p in posts %}" + LINK % "url" + "{% endfor %}"),
            "_src/templates/feed.xml": RSS
            % ("{% for p in posts %}" + ITEM % ("permalink", "forceescape") + "{% endfor %}"),
        },
    ),
    "scaffold": Tool(
        args=("build", "--local", "--dest", "public"),
        content="_src/data",
        base_template="_src/templates/base.html",
        files={},
        scaffold=True,
    ),
    "hugo": Tool(
        args=("--quiet", "--noBuildLock"),
        content="content",
        base_template="layouts/baseof.html",
        files={
            "hugo.toml": """baseURL = "https://example.com/"
title = "Bench"
uglyURLs = true
disableKinds = ["taxonomy", "term", "sitemap", "robotsTXT", "404"]
[outputs]
section = ["html"]
[pagination]
disableAliases = true
[markup.highlight]
noClasses = false
[markup.goldmark.renderer]
unsafe = true
""",
            "layouts/baseof.html": HEAD % ("{{ .Title }}", '{{ block "main" . }}{{ end }}'),
            "layouts/page.html": '{{ define "main" }}<h1>{{ .Title }}</h1>{{ .Date.Format "2006-01-02" }}{{ .Content }}{{ end }}',
            "layouts/section.html": '{{ define "main" }}{{ range .Paginator.Pages }}'
            + HUGO_LINK
            + "{{ end }}{{ end }}",
            "layouts/home.html": '{{ define "main" }}{{ range first 10 site.RegularPages }}'
            + HUGO_LINK
            + "{{ end }}{{ end }}",
            "layouts/home.rss.xml": RSS
            % "{{ range first 20 site.RegularPages }}<item><title>{{ .Title }}</title><link>{{ .Permalink }}</link>"
            "<description>{{ .Content | html }}</description></item>{{ end }}",
        },
    ),
    "zola": Tool(
        args=("build",),
        content="content",
        base_template="templates/base.html",
        section_file='+++\nsort_by = "date"\npaginate_by = 10\n+++\n',
        files={
            "config.toml": """base_url = "https://example.com"
generate_feeds = true
feed_filenames = ["rss.xml"]
feed_limit = 20
generate_sitemap = false
generate_robots_txt = false
[link_checker]
internal_level = "warn"
[markdown.highlighting]
theme = "github-light"
style = "class"
""",
            "templates/base.html": JINJA_BASE,
            "templates/page.html": extends(
                "<h1>{{ page.title }}</h1>{{ page.date }}{{ page.content | safe }}", "{{ page.title }}"
            ),
            "templates/section.html": extends("{% for p in paginator.pages %}" + LINK % "permalink" + "{% endfor %}"),
            "templates/index.html": extends(
                '{% set s = get_section(path="cat0/_index.md") %}{% for p in s.pages | slice(end=10) %}'
                + LINK % "permalink"
                + "{% endfor %}"
            ),
            "templates/rss.xml": RSS
            % ("{% for p in pages %}" + ITEM % ("permalink", "escape_xml | safe") + "{% endfor %}"),
        },
    ),
}
TOOLS["baseline"] = TOOLS["tenfold"] = TOOLS["plainsite"]
TOOLS["baseline-scaffold"] = TOOLS["scaffold"]
TOOLS["bilingual"] = TOOLS["no-search"] = TOOLS["scaffold"]
