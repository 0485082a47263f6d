"""What people write in every page. Each prints a bounded amount, so the output grows in step with the posts."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Idiom:
    # Goes at the end of each post's template.
    template: str = ""
    extension: str = ""
    # Stands in for the usual routes.
    routes: str = ""
    # Takes the routes and templates of `init --docs`, with its sidebar.
    is_manual: bool = False


def links(posts: str) -> str:
    return "{% for post in " + posts + ' %}<a href="{{ post.url }}">{{ post.title }}</a>{% endfor %}'


IDIOMS: dict[str, Idiom] = {
    # The floor for the others.
    "none": Idiom(),
    "tag-sidebar": Idiom(
        template='{% for tag in site.data.all_posts.group_by("tags") %}'
        '<a href="{{ tag.url }}">{{ tag.name }}</a> {{ tag.posts | length }}{% endfor %}'
    ),
    "recent-posts": Idiom(template=links("site.data.all_posts.take(5)")),
    "lookup-jinja": Idiom(template='{{ site.load("_data/views.yml")[slug].count }}'),
    "lookup-helper": Idiom(
        template="{{ views() }}",
        extension='fn views() { site.load("_data/views.yml")[page.slug].count }',
    ),
    "lookup-constant": Idiom(
        template="{{ views() }}",
        extension='export const VIEWS = site.load("_data/views.yml");\nfn views() { VIEWS[page.slug].count }',
    ),
    "lookup-closure": Idiom(
        routes="""
let views = site.load("_data/views.yml");
site.route(#{
    url_pattern: "<slug>.html",
    data: site.data.all_posts,
    render: |post| `<h1>${post.title}</h1>${post.content}${views[post.slug].count}`,
});
"""
    ),
    "where-jinja": Idiom(template=links('site.data.all_posts.where("tags", tags[0]).take(5)')),
    "where-rhai": Idiom(
        template=links("related()"),
        extension='fn related() { site.data.all_posts.where("tags", page.tags[0]).take(5) }',
    ),
    "related": Idiom(template=links("page.related(5)")),
    "backlinks": Idiom(template=links("backlinks.take(5)")),
    "sort-by-jinja": Idiom(template=links('site.data.all_posts.sort_by("rank").take(5)')),
    "sort-by-rhai": Idiom(
        template=links("best()"),
        extension='fn best() { site.data.all_posts.sort_by("rank").take(5) }',
    ),
    "manual": Idiom(is_manual=True),
}
