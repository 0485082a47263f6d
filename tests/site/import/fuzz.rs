//! Whatever an old post holds, it is imported with its words, and the result builds.

use super::old_site;
use crate::fuzz::{assert_sound, between_words, fuzz};
use crate::harness::{Site, assert_has, assert_lacks};

const MARKDOWN: &str = "```¦~~~¦`¦> ¦- ¦1. ¦# ¦**¦_¦$$¦$¦\\\\(¦\\\\)¦\\[¦{¦}¦{{¦}}¦{%¦%}¦{#¦[a](¦)¦![¦]¦|¦|-|\n¦<div>¦</div>¦<pre>¦\
    </pre>¦<code>¦<highlight>¦</highlight>¦<!--¦-->¦{.a}¦=¦,¦'";
const HUGO: &str = "{{<¦>}}¦{{%¦%}}¦/*¦*/¦{{< a >}}¦{{< /a >}}¦{{% a b=\"c\" %}}¦{{% /a %}}¦{{< highlight go >}}¦\
    {{< /highlight >}}¦{{< ref \"p1\" >}}¦{{< figure src=\"a.png\" caption=¦{{< youtube a >}}¦{{< details >}}¦\
    {{< /details >}}¦```go {hl_lines=[¦{{< param title >}}";
const ZOLA: &str = "{{ a(¦b=¦[1,¦) }}¦) %}¦{% a() %}¦{% end %}¦{{ a(b=1) }}¦{{/*¦*/}}¦{%/*¦*/%}¦@/p1.md¦```rust,¦hl_lines=¦\
    linenostart=¦{{ youtube(id=\"a\") }}";
const HEXO: &str = "{% raw %}¦{% endraw %}¦{% a b %}¦{% enda %}¦{% blockquote¦{% endblockquote %}¦{% codeblock¦\
    {% endcodeblock %}¦mark:¦first_line:¦{% img¦{% asset_img¦{% asset_link¦{% post_link p1¦{% link¦http://a.b¦/a.png¦ %}¦\
    {% include_code¦<!-- tab ";
const JEKYLL: &str = "{:¦{: .a}¦{:toc}¦{::comment}¦{:/}¦*[a]: ¦<div markdown=\"1\">¦<p markdown=\"span\">¦{% raw %}¦{% endraw %}¦\
    {% if a %}¦{% else %}¦{% endif %}¦{% for a in (1..3) %}¦{% endfor %}¦{% highlight c %}¦{% endhighlight %}¦{% include a¦\
    {% assign a =¦{{ page.title¦| slice: ¦| truncate: ¦| divided_by: 0¦-%}¦{%-¦{% post_url 2020-01-01-p1 %}¦{% a %}¦{% enda %}";

fn fuzz_posts(kind: &str, own: &'static str, config: (&str, &str), start: &str) {
    fuzz(&Vec::from_iter(MARKDOWN.split('¦').chain(own.split('¦')).chain(own.split('¦'))), |site, next| {
        old_site(site, &[config]);
        let bodies = Vec::from_iter((0..150).map(|_| between_words(&next())));
        for (number, body) in bodies.iter().enumerate() {
            let path = format!("{start}p{number}.{}", if number % 5 == 0 && kind != "zola" { "html" } else { "md" });
            old_site(site, &[(&path, &format!("---\ntitle: T\ndate: 2020-01-01\n---\n{body}"))]);
        }
        site.remove("_src/config.yml");
        assert_lacks(&site.ok(&["import", kind, "../old"]).stderr, &["stop a build"]);
        site.ok(&["build"]);
        let pages = site.output();
        for (number, body) in bodies.iter().enumerate() {
            let is_its = |path: &&String| path.split(['/', '.']).any(|name| name == format!("p{number}"));
            let path = pages.keys().find(is_its).unwrap_or_else(|| panic!("{body:?} has no page"));
            let page = String::from_utf8_lossy(&pages[path]);
            // Hugo left out a comment or a `<pre>` that is never closed, with all that follows it.
            assert_sound(body, &page, if kind == "hugo" { &["<!--", "<pre>"] } else { &["{::comment}"] });
            assert_lacks(&page, &["snippet_"]);
        }
    });
}

#[test]
fn hugo_bodies() {
    fuzz_posts("hugo", HUGO, ("hugo.toml", ""), "content/");
}

#[test]
fn zola_bodies() {
    fuzz_posts("zola", ZOLA, ("zola.toml", ""), "content/");
}

#[test]
fn hexo_bodies() {
    fuzz_posts("hexo", HEXO, ("_config.yml", ""), "source/_posts/");
}

#[test]
fn jekyll_bodies() {
    fuzz_posts("jekyll", JEKYLL, ("_config.yml", ""), "_posts/2020-01-01-");
}

#[test]
fn long_runs_of_one_construct_come_through() {
    let run = |piece: &str| piece.repeat(400_000 / piece.len());
    let post = |body: String| format!("---\ntitle: T\n---\n{body}");
    let export = super::wordpress::export_of(&[run("<pre> "), run("[sic] "), run("<div>") + &*run("</p>")].join("\n"));
    for (kind, source, files) in [
        ("jekyll", "../old", [("_config.yml", String::new()), ("a.md", post(run("*[a]: ") + &*run("a ")))]),
        ("hugo", "../old", [("hugo.toml", String::new()), ("content/a.md", post(run("<highlight x> ")))]),
        ("plainsite", "../old", [("_src/routes.rb", String::new()), ("_src/data/a.md", post(run("<% ")))]),
        ("wordpress", "../old/a.xml", [("b", String::new()), ("a.xml", export)]),
    ] {
        let site = Site::scaffold();
        files.iter().for_each(|(path, text)| old_site(&site, &[(path, text)]));
        assert_has(&site.ok(&["import", kind, source]).stdout, &["imported 1 post"]);
    }
}
