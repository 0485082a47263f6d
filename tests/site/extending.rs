//! Snippets, helpers, renderers, images and Sass, beyond what the recipes show.

use crate::harness::*;

pub fn png(width: u32, height: u32, shade: u8) -> Vec<u8> {
    let mut bytes = std::io::Cursor::new(Vec::new());
    image::RgbImage::from_pixel(width, height, image::Rgb([shade; 3]))
        .write_to(&mut bytes, image::ImageFormat::Png)
        .unwrap();
    bytes.into_inner()
}

#[test]
fn a_snippet_sees_its_arguments_over_its_header_over_its_caller() {
    let site = Site::bare();
    site.src("snippets/d/a.html", "---\nx: header\ny: header\n_include: [./b]\nlist: [2]\n---\n{{ x }} {{ y }} {{ z }} {{ title }} {{ snippet('./b') }}");
    site.src("snippets/d/b.html", "---\nlist: [1]\nw: b\n---\n{{ x }}");
    assert_eq!(
        site.markdown("{% for z in ['loop'] %}{{ snippet('d/a', x='<') }}{% endfor %}"),
        "<p>&lt; header loop Body &lt;</p>\n"
    );
    assert_eq!(
        site.src("snippets/i.md", "**hi**").markdown("Say {{ snippet('i') }} now."),
        "<p>Say <strong>hi</strong> now.</p>\n"
    );
    assert_eq!(site.print("{{ snippet_meta('d/a').list | join }} {{ snippet_meta('d/a').w }}"), "12 b");
    site.print("");
    site.post("body.md", "", "{{ snippet('d/a', z=1) }}");
    assert_has(
        &site.src("snippets/d/b.html", "{{ snippet('../../config') }}").fails(&["build"]),
        &["outside _src/snippets"],
    );
    assert_has(
        &site.src("snippets/d/b.html", "{{ snippet('d/a') }}").fails(&["build"]),
        &["d/a.html → _src/snippets/d/b.html → _src/snippets/d/a.html"],
    );
}

#[test]
fn a_timed_page_is_rendered_again_only_past_a_boundary() {
    let site = Site::bare();
    site.post("a.md", "", "{{ snippet('s') }}").post("b.md", "", "");
    site.src("snippets/s.html", "usual\n==== valid_between: 2030-01-01 - 2030-01-31 ====\n---\nword: sale\n---\n{{ word }}\n==== on_env: test ====\ntest\n==== on_host: a.org ====\nhost");
    assert_eq!(site.build_with(&["--now", "2029-01-01"]).next_change.unwrap(), "2030-01-01T00:00:00+00:00");
    assert!(site.build_with(&["--now", "2029-12-31 23:59"]).rendered.is_empty());
    for (flags, text) in [
        (&["--now", "2030-01-31 12:00"][..], "sale"),
        (&["--now", "2030-02-01"], "usual"),
        (&["--env", "test"], "test"),
        (&["--base-url", "https://a.org"], "host"),
    ] {
        assert_eq!(site.build_with(flags).rendered, ["a.html"]);
        assert_eq!(site.read("a.html"), format!("<p>{text}</p>\n"));
    }
    site.post("b.md", "", "{{ site.now }}");
    run(site.command(&["build", "--now", "-1d"]).env("SOURCE_DATE_EPOCH", "172800"));
    assert_has(&site.read("b.html"), &["1970-01-02"]);
}

#[test]
fn helpers_are_escaped_see_the_page_and_name_their_faults() {
    let site = Site::bare();
    site.src("extensions/h.rhai", "fn tag(text, options) { html(`<i>${escape(text)}${options.end}</i>`) }\nfn me() { `<${page.title}>` }\nfn bad() {\n  deeper()\n}\nprivate fn deeper() { 1 / 0 }");
    assert_eq!(
        site.markdown("{{ tag('<', end='!') }} {{ 'a' | tag }} {{ me() }}"),
        "<p><i>&lt;!</i> <i>a</i> &lt;Body&gt;</p>\n"
    );
    assert_has(
        &site.post("a.md", "", "{{ bad() }}").fails(&["build"]),
        &["--> _src/extensions/h.rhai:6", "h.rhai:4", "_src/data/a.md:4", "a.html"],
    );
}

#[test]
fn built_in_helpers_show_code_and_frames() {
    let site = Site::bare();
    site.src("code/a.rs", "// one\nlet two;\n// three\n").write("secret", "");
    let html = site.markdown("{{ code_file('code/a.rs', lines='2-2') }}\n\n{% filter iframe(height=50) %}<b>\"a\"</b>{% endfilter %}\n\n{{ 'x = 1' | highlight('py', linenos=3) }}");
    assert_has(
        &html,
        &[
            "let</span> two;\n</code>",
            "<iframe srcdoc=\"&lt;b&gt;&quot;a&quot;&lt;/b&gt;\" height=\"50\">",
            "data-line=\"3\"",
        ],
    );
    assert_has(&site.post("body.md", "", "{{ code_file('../secret') }}").fails(&["build"]), &["outside _src"]);
    assert_eq!(
        site.post("body.md", "content_type: raw", "<b>{{ a }}").page("body.html"),
        "<pre class=\"raw\">&lt;b&gt;{{ a }}</pre>\n"
    );
}

#[cfg(unix)]
#[test]
fn a_command_needs_leave_and_is_named_when_it_fails() {
    let site = Site::bare();
    let with = |command: &str| {
        site.src("config.yml", format!("renderers:\n  up: {{ command: {command} }}")).src("data/a.up", "text")
    };
    assert_has(&with("[touch, ran]").fails(&["build"]), &["--allow-commands"]);
    assert!(!site.has("ran"));
    with("[tr, a-z, A-Z]").build_with(&["--allow-commands"]);
    assert_eq!(site.read("a.html"), "TEXT");
    assert_has(&site.fails(&["build"]), &["--allow-commands"]);
    assert_has(
        &with("[no-such-program]").fails(&["build", "--allow-commands"]),
        &["no-such-program", "there is no program", "a.up"],
    );
    assert_has(&with("[sh, -c, 'echo why >&2; exit 3']").fails(&["build", "--allow-commands"]), &["failed", "why"]);
}

#[test]
fn derived_images_follow_bytes_and_options_and_are_pruned() {
    let site = Site::bare();
    site.src("data/p.png", png(40, 20, 0)).post(
        "a.md",
        "",
        "{% set i = image_file('p.png', width=10) %}{{ i.width }}x{{ i.height }} {{ i.url }}",
    );
    assert_has(&site.page("a.html"), &["10x5 /derived/p."]);
    let derived = || site.output().into_keys().filter(|path| path.starts_with("derived/")).collect::<Vec<_>>();
    let first = derived();
    assert_eq!(image::image_dimensions(site.path(&first[0])).unwrap(), (10, 5));
    assert_eq!(site.edit("data/a.md", "{{ i.url }}", "{{ i.url }}!").build().written, ["a.html"]);
    assert_eq!(site.src("data/p.png", png(40, 20, 9)).build().pruned, first);
    site.edit("data/a.md", "width=10", "width=8, height=8, fit='cover', format='jpeg'").build();
    assert_eq!((derived().len(), image::image_dimensions(site.path(&derived()[0])).unwrap()), (1, (8, 8)));
    assert_has(&site.markdown("![]({{ image_file('p.png', width=4) }})"), &["src=\"/derived/p."]);
    let route = r#"site.route(#{ url_pattern: "t.jpg", data: site.files("data/p.png")[0].resize(#{ width: 4 }) });"#;
    site.src("routes.rhai", route).build();
    assert_eq!(image::guess_format(&site.output()["t.jpg"]).unwrap(), image::ImageFormat::Jpeg);
    assert_has(&site.src("data/p.png", "not an image").warnings(), &["_src/data/p.png", "cannot read this image"]);
}

#[test]
fn a_photo_is_turned_upright_and_loses_its_metadata() {
    let mut jpeg = std::io::Cursor::new(Vec::new());
    image::RgbImage::new(40, 20).write_to(&mut jpeg, image::ImageFormat::Jpeg).unwrap();
    // An EXIF block whose one entry says "turn a quarter clockwise".
    let exif = b"\xff\xe1\x00\x25Exif\0\0MM\0\x2a\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0GPS";
    let site = Site::bare();
    site.src("p.jpg", [&jpeg.get_ref()[..2], exif, &jpeg.get_ref()[2..]].concat());
    site.src(
        "routes.rhai",
        "site.route(#{ url_pattern: \"<name>\", data: site.files(\"*.jpg\")[0].resize(#{ width: 10 }) });",
    )
    .build();
    assert_eq!(image::image_dimensions(site.path("p.jpg")).unwrap(), (10, 20));
    assert_lacks(&String::from_utf8_lossy(&site.output()["p.jpg"]), &["Exif", "GPS"]);

    let mut huge = jpeg.into_inner();
    let frame = huge.windows(2).position(|marker| marker == b"\xff\xc0").unwrap();
    huge[frame + 5..frame + 9].fill(0x3e);
    assert_has(&site.src("p.jpg", huge).fails(&["build"]), &["p.jpg", "limit of 100 million"]);
}

#[test]
fn sass_names_its_faults_and_stays_inside_the_source_folder() {
    let site = Site::bare();
    site.src("assets/a.scss", "@use 'parts/b';")
        .src("assets/parts/_b.scss", "a { b: 1 + 1 }")
        .write("_secret.scss", "");
    assert_has(&site.page("a.css"), &["b: 2"]);
    assert!(!site.has("parts"));
    assert_has(
        &site.src("assets/parts/_b.scss", "\na { b: $no }").fails(&["build"]),
        &["_src/assets/parts/_b.scss:2", "Undefined variable"],
    );
    for path in ["../../secret".to_owned(), site.root.join("secret").to_str().unwrap().replace('\\', "/")] {
        assert_has(
            &site.src("assets/a.scss", format!("@use '{path}';")).fails(&["build"]),
            &["a.scss:1", "only files under _src"],
        );
    }
}

#[test]
fn a_snippet_can_stand_around_text_that_stays_a_part_of_its_post() {
    let site = Site::latest("");
    site.src("snippets/box.html", "<aside class=\"{{ kind }}\">{{ inner }}</aside>");
    let (start, end) = ("{{ snippet_start(\"box\", kind=\"tip\") }}", "{{ snippet_end() }}");
    let html = site
        .markdown(&format!("{start}\nSo $x$.[^a]\n\n{start}\n\n- [ref]\n\n{end}\n{end}\n\n[^a]: Note\n\n[ref]: /x"));
    assert_has(
        &html,
        &["<aside class=\"tip\">\n<p>So <math", "<a href=\"/x\">ref</a></li>\n</ul>\n</aside>\n</aside>", "Note"],
    );

    let fault = |body: &str| site.post("a.md", "", body).fails(&["build"]);
    assert_has(&fault(start), &["a.md", "`box` is started and never ended"]);
    assert_has(&fault(end), &["a.md:4", "no snippet was started"]);
    site.src("snippets/box.html", "{{ inner }}{{ inner }}");
    assert_has(&fault(&format!("{start}{end}")), &["more than once"]);
}
