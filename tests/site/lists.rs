//! Rows, files and plain arrays as lists, with pages of their own.

use exif::experimental::Writer;
use exif::{Field, In, Tag, Value};

use crate::book::jpeg;
use crate::harness::{POST_ROUTE, Site, assert_has, assert_lacks};

const TRAILS: &str = "name,area,km\nRiver Walk,North,7.5\nRidge,South,18\nBog,North,7.25\n";

fn trails(routes: &str) -> Site {
    let site = Site::latest("");
    site.src("trails.csv", TRAILS)
        .src("routes.rhai", format!("{POST_ROUTE}let rows = site.load(\"trails.csv\");\n{routes}\n"));
    site
}

#[test]
fn every_list_has_the_same_methods_in_both_languages() {
    let site = trails("");
    site.numbered("log", 2);
    for (expression, expected) in [
        ("R.where(\"area\", \"North\")[1].name", "Bog"),
        ("R.where(\"km\", 18)[0].name", "Ridge"),
        ("R.sort_by(\"km\")[0].name", "Bog"),
        ("R.sort_by(\"km\").reverse().take(2).drop(1)[0].name", "River Walk"),
        ("R.index_of(R[2])", "2"),
        ("R.group_by(\"area\")[0].items.len()", "2"),
        ("R.group_by(\"area\").sort_by(\"slug\").reverse()[0].name", "South"),
        ("R.paginate(2)[0].next_page.items[0].name", "Bog"),
        ("R.paginate(2)[1].page_path", "page/b"),
        ("[\"a\", \"b\"].index_of(\"b\")", "1"),
        ("[1].index_of(5)", "-1"),
        ("site.data.all_posts.index_of(site.data[\"log/p1\"])", "1"),
        ("[site.data[\"log/p1\"]].paginate(5)[0].posts[0].title", "Post 1"),
    ] {
        let expression =
            expression.replace("R.", "site.load(\"trails.csv\").").replace("R[", "site.load(\"trails.csv\")[");
        for flags in [&["eval"][..], &["eval", "--jinja"]] {
            assert_eq!(site.ok(&[flags, &[&expression]].concat()).stdout.trim(), expected, "{expression} {flags:?}");
        }
    }
    for call in ["where('aera', 'x')", "sort_by('aera')", "group_by('aera')"] {
        let said = site.ok(&["eval", "--jinja", &format!("site.load('trails.csv').{call}")]).stderr;
        assert_has(&said, &["has the key `aera`", "did you mean `area`?"]);
    }
}

#[test]
fn whatever_is_routed_has_an_address_and_neighbours() {
    let site = trails(
        r#"site.route(#{ url_pattern: "t/<name:slug>/", template: "row.html", data: rows.sort_by("name") });
        site.route(#{ url_pattern: "a/<slug>.html", template: "group.html", data: rows.group_by("area") });
        site.route(#{ url_pattern: "all/<page_path>.html", template: "page.html", data: rows / 2 });
        site.route(#{ url_pattern: "n/<page>.txt", render: |n| `${n} ${url_for(rows[0])}`, data: [1, 2] });"#,
    );
    site.src(
        "templates/row.html",
        "{{ prev_item.url if prev_item }} {{ page.url }} {{ link_to(next_item) if next_item }}",
    )
    .src("templates/group.html", "{{ page.url }} {{ items[0].url }} {{ next_item.url if next_item }}")
    .src(
        "templates/page.html",
        "{{ num }}/{{ total_pages_count }} {{ url_for(items[0]) }} {{ prev_page.url if prev_page }}",
    );
    assert_eq!(site.page("t/ridge/index.html"), "/t/bog/ /t/ridge/ <a href=\"/t/river-walk/\">River Walk</a>");
    assert_eq!(site.read("a/north.html"), "/a/north.html /t/river-walk/ /a/south.html");
    assert_eq!(site.read("all/page/b.html"), "2/2 /t/bog/ /all/");
    assert_eq!(site.read("n/2.txt"), "2 /t/river-walk/");
    let rows = "{% set rows = site.load('trails.csv') %}";
    assert_eq!(
        site.print(&format!("{rows}{{{{ rows[1].permalink }}}} {{{{ rows.group_by('area')[1].url }}}}")),
        "https://example.org/t/ridge/ /a/south.html"
    );
    assert_has(
        &site.src("templates/printed.html", "{{ url_for({'a': 1}) }}").fails(&["build"]),
        &["no route has made a page"],
    );
}

#[test]
fn the_sitemap_has_every_routed_page_that_is_listed() {
    let site = Site::scaffold();
    site.post("hush.md", "unlisted: true", "").src("templates/x.html", "<head></head>");
    let more = r#"site.route(#{ url_pattern: "r/<n>.html", template: "x.html", data: [#{ n: "shown" }, #{ n: "no-1", sitemap: false }] });
        site.route(#{ url_pattern: "no-2.html", template: "x.html", unlisted: true });
        site.route(#{ url_pattern: "no-3.html", template: "x.html", data: #{ post: site.data["hush"] } });
        site.route(#{ url_pattern: "no-4.html", template: "x.html", vars: #{ posts: site.data.unlisted_posts } });
        site.route(#{ url_pattern: "no-5.html", redirect: "/" });"#;
    let sitemap = site.src("routes.rhai", site.read("_src/routes.rhai") + more).page("sitemap.xml");
    assert_has(&sitemap, &["/r/shown.html<", "/archive", "/tags/"]);
    assert_lacks(&sitemap, &["no-", "hush", "404", "search"]);
    let addresses: Vec<_> = sitemap.split("<loc>").skip(1).filter_map(|rest| rest.split('<').next()).collect();
    assert_eq!(std::collections::BTreeSet::from_iter(&addresses).len(), addresses.len(), "{sitemap}");
    assert_has(&site.read("no-2.html"), &["noindex"]);
}

#[test]
fn a_page_that_uses_one_row_depends_on_that_row() {
    let site = trails(r#"site.route(#{ url_pattern: "t/<name:slug>.txt", render: |row| row.km, data: rows });"#);
    site.src("people.yml", "all:\n  ada: { name: Ada, likes: [a] }\n  bo: { name: Bo, likes: [b] }\n").src(
        "extensions/h.rhai",
        r#"fn km(name) { site.load("trails.csv").where("name", name)[0].km }
            fn likes(id) { site.load("people.yml").all[id].likes.len() }"#,
    );
    for (name, body) in [
        ("where", "{{ (site.load('trails.csv').where('name', 'Bog') | first).km }}"),
        ("index", "{{ site.load('trails.csv')[2].km }}"),
        ("helper", "{{ km('Bog') }}"),
        ("key", "{{ site.load('people.yml').all['ada'].name }}"),
        ("likes", "{{ likes('ada') }}"),
        ("all", "{% for row in site.load('trails.csv') %}{{ row.km }}{% endfor %}"),
    ] {
        site.post(&format!("{name}.md"), "", body);
    }
    site.build();
    assert_eq!(site.edit("trails.csv", "18", "19").build().rendered, ["all.html", "t/ridge.txt"]);
    assert_eq!(
        site.edit("trails.csv", "7.25", "8").build().rendered,
        ["all.html", "helper.html", "index.html", "t/bog.txt", "where.html"]
    );
    assert_eq!(site.edit("people.yml", "Bo, likes: [b]", "Bob, likes: []").build().rendered, [""; 0]);
    assert_eq!(site.edit("people.yml", "Ada, likes: [a]", "A, likes: []").build().rendered, ["key.html", "likes.html"]);
    site.assert_clean(&[]);
}

#[test]
fn names_with_numbers_sort_naturally() {
    let site = Site::latest("");
    for name in ["p10", "P9", "p1"] {
        site.src(&format!("files/{name}.txt"), "").post(&format!("{name}.md"), &format!("title: {name}"), "");
    }
    let lists = [
        "site.files('files/*') | map(attribute='stem')",
        "site.data.posts.sort_by('title')",
        "site.data.posts",
        "['p10', 'P9', 'p1'] | sort",
    ];
    for list in lists {
        assert_eq!(site.print(&format!("{{{{ {list} | join(' ') | lower }}}}")), "p1 p9 p10", "{list}");
    }
}

/// A JPEG with these texts in its EXIF, and with some XMP.
pub fn photo(texts: &[(Tag, &str)], xmp: &str) -> Vec<u8> {
    let field = |(tag, text): &(Tag, &str)| Field {
        tag: *tag,
        ifd_num: In::PRIMARY,
        value: Value::Ascii(vec![text.as_bytes().into()]),
    };
    let (fields, mut writer, mut tiff) =
        (Vec::from_iter(texts.iter().map(field)), Writer::new(), std::io::Cursor::new(Vec::new()));
    fields.iter().for_each(|field| writer.push_field(field));
    writer.write(&mut tiff, false).unwrap();
    let mut bytes = jpeg(40, 30);
    for block in
        [[b"http://ns.adobe.com/xap/1.0/\0", xmp.as_bytes()].concat(), [b"Exif\0\0", &tiff.get_ref()[..]].concat()]
    {
        bytes.splice(2..2, [&[0xff, 0xe1], &(block.len() as u16 + 2).to_be_bytes(), &block[..]].concat());
    }
    bytes
}

#[test]
fn a_photo_gives_its_date_camera_and_caption() {
    let site = Site::latest("timezone: Europe/Berlin");
    let xmp = "<x:xmpmeta xmlns:x='adobe:ns:meta/' xmlns:dc='http://purl.org/dc/elements/1.1/'><dc:description>\n\
               <li>Réiher &amp; co</li></dc:description></x:xmpmeta>";
    let early = [
        (Tag::DateTimeOriginal, "2024:05:01 07:30:00"),
        (Tag::Make, "Apple"),
        (Tag::Model, "iPhone 15"),
        (Tag::ImageDescription, "Old"),
    ];
    let late = [
        (Tag::DateTimeOriginal, "2024:06:01 07:30:00"),
        (Tag::OffsetTimeOriginal, "-04:00"),
        (Tag::ImageDescription, "Weir"),
    ];
    let unset = [(Tag::DateTimeOriginal, "0000:00:00 00:00:00"), (Tag::ImageDescription, "SONY DSC")];
    site.src("p/a.jpg", photo(&late, ""))
        .src("p/b.jpg", photo(&early, xmp))
        .src("p/c.jpg", photo(&unset, ""))
        .src("p/d.txt", "");
    assert_eq!(
        site.print("{% for it in site.files('p/*').sort_by('date') %}{{ it.date | rfc3339 }} {{ it.camera }} {{ it.caption }};{% endfor %}"),
        "2024-05-01T07:30:00+02:00 Apple iPhone 15 Réiher &amp; co;2024-06-01T07:30:00-04:00  Weir;  ;  ;"
    );
}
