//! Sites of the Ruby gem.

use super::{assert_outputs, import};
use crate::harness::{Site, assert_has, assert_lacks};

const ROUTES: &str = r##"
# $site.route(url_pattern: "unused/{slug}.html", data: '**', template: 'post.html')
$site.route(url_pattern: 'rss.xml', data: { posts: $site.data / '**' }, template: 'rss.erb')
$site.route(
  :url_pattern => "/{date.year}/{date.month}/{slug}.html",
  :data => $site.data / 'essays' / '*',
  :template => 'post.html'
)
$site.data.subs.each do |category|
  $site.route(url_pattern: "#{category.data_id}/{slug}.html", data: category.posts / 10, template: 'list.html')
  $site.route(url_pattern: "p/{data_id}.html", data: category / '*', template: 'post.html')
end
"##;

#[test]
fn posts_keep_the_urls_of_their_routes() {
    let site = Site::scaffold();
    let config = "url: http://old.example\nname: Old\ntheme: dark\ncode_highlight:\n  engine: pygments\n  \
                  pygments_css_list:\n    default: css/pygments.css\n";
    let run = import(
        &site,
        "plainsite",
        &[
            ("_src/config.yml", config),
            ("_src/routes.rb", ROUTES),
            ("_src/templates/post.html", "<%= content %>"),
            ("_src/assets/CNAME", "old.example"),
            ("_src/data/essays/_meta.yml", "display_name: Long reads"),
            ("_src/data/essays/2013-4-5-spring.md", "---\ntitle: Spring\ndate: 2001-01-01\nslug: other\n---\nGreen"),
            ("_src/data/notes/short.html", "---\ntitle: Short\nlayout: wide\n---\n<p>Brief</p>"),
            ("_src/data/notes/_private.md", "Hidden"),
            ("_src/data/unrouted.md", "Never shown"),
        ],
    );
    assert_has(
        &run.stderr,
        &["_src/templates/post.html", "_src/routes.rb", "config.yml:3", "spring.md:4", "`slug` means something else"],
    );
    assert_has(&site.page("2013/4/spring.html"), &["<p>Green</p>", "Spring · Old", "Long reads", "April 5, 2013"]);
    assert_has(&site.read("p/essays/spring.html"), &["/2013/4/spring.html"]);
    assert_outputs(&site, &["p/notes/short.html", "CNAME", "css/pygments.css", "_src/data/notes/_private.md"]);
    assert!(!site.has("essays/welcome.html") && !site.has("p/notes/private.html") && !site.has("unused"));
    assert_has(&site.read("_src/data/unrouted.md"), &["draft: true"]);
}

#[test]
fn erb_becomes_jinja_and_the_rest_stays_text() {
    let site = Site::bare();
    let post = "---\ntitle: A & B\nmood: calm\n---\n\
        ![a](<%= site.url_for \"img/a.png\" %>) [next](<%=site.url_for('notes/next')%>) <%=title%> <%= mood %>\n\n\
        <% raw do %><b>{{ x }}</b><% end %>\n\n\
        <% iframe height: 80 do %>\n<h4><%= title %></h4>\n<% end %>\n\n\
        {{ typed }} <%= 1 + 1 %> <%# unseen %> <%%= shown %> <%= site.name %>\n\n\
        `<%= title %> {{ code }}`\n\n\
        <highlight text><%= title %></highlight>\n\n\
        <pre><% raw do %><i><% end %></pre>\n\n\
        <% raw do %><highlight> {% endraw %}<% end %>\n";
    let run = import(
        &site,
        "plainsite",
        &[
            ("_src/config.yml", "name: Old"),
            ("_src/assets/img/a.png", "png"),
            ("_src/data/notes/first.md", post),
            ("_src/data/notes/next.md", "---\ndisable_erb: true\n---\n<%= title %> {% if %}"),
        ],
    );
    assert_has(&run.stderr, &["first.md:13:13 (ERB)"]);
    assert_has(&site.read("_src/data/notes/first.md"), &["{{ url_for(\"img/a.png\") }}", "{{ title }}"]);
    let page = site.page("notes/first.html");
    assert_has(
        &page,
        &[
            "<img src=\"/img/a.png\" alt=\"a\" /> <a href=\"/notes/next.html\">next</a> A &amp; B calm",
            "&lt;b&gt;{{ x }}&lt;/b&gt;",
            "<iframe srcdoc=\"&lt;h4&gt;A &amp;amp; B&lt;/h4&gt;\"",
            "height=\"80\"",
            "{{ typed }} &lt;%= 1 + 1 %&gt;  &lt;%= shown %&gt; Old",
            "<code>A &amp; B {{ code }}</code>",
            "&lt;%= title %&gt;</code>",
            "<pre>&lt;i&gt;</pre>",
            "&lt;highlight&gt; {% endraw %}",
        ],
    );
    assert_lacks(&page, &["unseen"]);
    assert_has(&site.read("notes/next.html"), &["&lt;%= title %&gt; {% if %}"]);
}

#[test]
fn a_block_that_overlaps_code_still_builds() {
    let site = Site::bare();
    import(&site, "plainsite", &[("_src/data/a.md", "<% raw do %>1 < 2 <%% <code>x<% end %></code>")]);
    assert_has(&site.page("a.html"), &["1 &lt; 2", "&lt;code&gt;x"]);
}
