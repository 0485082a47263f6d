//! A large file is shared between calls, and no script can tell.

use crate::harness::*;

/// Each sees the file's map as `d`. Its `rows` and `by_name` are large enough to be shared themselves.
const USES: &str = r#"
type_of(d) + type_of(d.rows) + type_of(d.by_name) + type_of(d.rows[0])
[d.len(), d.rows.len(), d.rows.len, d.rows.is_empty, d.is_empty(), d.len, d.missing, d.tag, d["tag"], d?.small?.x]
[d.rows[0], d.rows[-1], d.rows.get(2), d.rows.get(999), d.by_name.get("k7"), d.by_name["k7"].n, d.by_name.k8.tags[0]]
["k7" in d.by_name, "x" in d.by_name, "x" !in d, d.rows.contains(d.rows[3]), d.rows[3] in d.rows, d.rows in [d.rows]]
[d.keys(), keys(d), d.by_name.values()[5], d.by_name.keys().len()]
[d == d, d != d, d.rows == d.rows, d.rows == [], [] != d.rows, d == (), d == 1, d.by_name == #{}, [d] == [d]]
`${d.rows}` + d.by_name + d.to_string() + [d.rows].to_debug() + escape(d) + [d, 1].join(",")
[d.to_json(), #{ inner: d.rows }.to_json(), to_json(d.rows)]
let sum = 0; for (row, index) in d.rows { sum += row.n * index; } sum
d.rows.filter(|row| row.n % 100 == 0).map(|row| row.name)
[d.rows.reduce(|sum, row| sum + row.n, 0), d.rows.find(|row| row.n == 9), d.rows.some(|row| row.n > 5), d.rows.extract(1, 2)]
let rows = d.rows; rows.sort(|a, b| b.n - a.n); [rows[0], d.rows[0]]
d.rows.reverse(); d.rows.push(1); d.rows.remove(3); [d.rows[0], d.rows[3], d.rows[-1], d.rows.len]
d.rows[0].n = 5; d.rows[1].n += 5; d.rows[2] = 0; d.rows[-1].name.make_upper(); [d.rows.extract(0, 3), d.rows[-1]]
d.by_name.k1.tags.push("b"); d.by_name.k2.n *= 2; d.fresh = 1; d.tag = "u"; d["other"] = 2; d.small.x += 1; d
let copy = d; copy.by_name.remove("k1"); copy.rows.clear(); [d.by_name.len(), copy.by_name.len(), d.rows.len, copy.rows.len]
let all = [0]; all += d.rows; all.append(d.rows); all.push(d.rows); [all.len, all[1], all[-1].len]
d.rows += [1]; d.rows += 2; d.rows += d.rows; [d.rows.len, (d.rows + d.rows).len, ([1] + d.rows).len, (d.rows + [1]).len]
let map = #{ a: 1 }; map += d.by_name; map.mixin(d); d += #{ z: 1 }; [map.len(), (d + map).len(), (map + d).len(), d.z]
const C = d; [C.by_name.k1.name.to_upper(), C.rows[0].name.len(), C.rows.len(), C.keys(), C.by_name.k1.tags.contains("a")]
const C = d; try { C.rows.push(1); } catch {} C.rows.len
let look = |key| d.by_name[key].n; let change = || d.rows.pop(); [look.call("k3"), change.call(), d.rows.len]
let caught = (); try { d.rows[999] } catch (error) { caught = error.error; } caught
[d.rows.zip(d.rows, |a, b| a.n + b.n).len, d.rows.index_of(d.rows[9])]
"#;

/// Rhai cannot do these through a handle, so a site that runs one gets copies.
const USES_THAT_COPY: [&str; 3] = [
    "d.rows.for_each(|| this.n = 0); d.rows[7]",
    "d.by_name.k1.call(|| { this.n += 100 }); d.by_name.k1.n",
    "d.get_tag = || d.small; d.len()",
];

fn data() -> String {
    let row = |n: usize| format!(r#"{{ "name": "k{n}", "n": {n}, "tags": ["a"] }}"#);
    let rows: Vec<_> = (0..300).map(row).collect();
    let by_name: Vec<_> = (0..300).map(|n| format!(r#""k{n}": {}"#, row(n))).collect();
    format!(
        r#"{{ "tag": "t", "small": {{ "x": 1 }}, "rows": [{}], "by_name": {{ {} }} }}"#,
        rows.join(","),
        by_name.join(",")
    )
}

#[test]
fn a_shared_file_behaves_as_rhais_own_arrays_and_maps() {
    assert_alike(&USES.trim().lines().collect::<Vec<_>>());
    USES_THAT_COPY.iter().for_each(|code| assert_alike(&[code]));
}

#[test]
fn large_data_may_hold_the_sites_objects() {
    let site = Site::bare();
    let item = r#"#{ all: site.load("d.json"), posts: site.data.all_posts, when: site.data["c/p1"].date }"#;
    let render = r#"|| `${page.posts.len()} ${page.when.strftime("%Y")}`"#;
    site.src("d.json", data()).numbered("c", 3);
    site.src("routes.rhai", format!("site.route(#{{ url_pattern: \"o\", data: {item}, render: {render} }});"));
    assert_eq!(site.page("o"), "3 1901");
}

#[track_caller]
fn assert_alike(uses: &[&str]) {
    let site = Site::bare();
    let mut routes = String::new();
    for (index, code) in uses.iter().enumerate() {
        for (kind, source) in
            [("shared", r#"site.load("d.json")"#), ("own", r#"parse_json(site.files("d.json")[0].text)"#)]
        {
            let function = format!("|| {{ let d = {source}; [{{ {code} }}].to_json() }}");
            routes += &format!("site.route(#{{ url_pattern: \"{kind}{index}\", render: {function} }});\n");
        }
    }
    site.src("d.json", data()).src("routes.rhai", routes).build();
    for (index, code) in uses.iter().enumerate() {
        assert_eq!(site.read(&format!("shared{index}")), site.read(&format!("own{index}")), "{code}");
    }
}

#[test]
fn a_change_to_it_stays_within_one_call() {
    let site = Site::bare();
    site.src("d.json", data()).numbered("c", 3);
    site.src(
        "extensions/e.rhai",
        r#"fn take() { let d = site.load("d.json"); d.rows.shift().n } fn all() { site.load("d.json") }"#,
    );
    site.src("templates/post.html", "{{ take() }}{{ take() }} {{ all() | list | join(',') }}").build();
    // As any map that comes back from Rhai, it has its keys sorted.
    assert_eq!(site.read("c/p3.html"), "00 by_name,rows,small,tag");
}

#[test]
fn a_file_that_nothing_reads_or_runs_renders_nothing() {
    let site = Site::bare();
    site.src("extensions/e.rhai", "fn shout(text) { text + \"!\" }").src("templates/post.html", "{{ title | shout }}");
    assert_eq!(site.post("a.md", "title: A", "").page("a.html"), "A!");
    site.src("d.json", data()).src("spare.rhai", "fn bump() { this.n += 1 }");
    assert_eq!(site.build().rendered, [""; 0]);
}

#[test]
fn an_imported_method_changes_an_item_in_place() {
    let site = Site::bare();
    let render = r#"|| { import "lib/m" as m; let d = site.load("d.json"); d.rows[2].bump(); `${d.rows[2].n}` }"#;
    site.src("d.json", data()).src("lib/m.rhai", "fn map.bump() { this.n += 100 }");
    site.src("routes.rhai", format!("site.route(#{{ url_pattern: \"o\", render: {render} }});"));
    assert_eq!(site.page("o"), "102");
}
