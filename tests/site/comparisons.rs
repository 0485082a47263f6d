//! Comparisons in Jinja: dates get the right answer, and all else keeps Jinja's.

use crate::harness::*;

fn dated_site() -> Site {
    let site = Site::bare();
    site.post("old.md", "date: 2020-01-01 10:00\nends: 2020-06-01", "");
    site.post("new.md", "date: 2025-03-01", "");
    site.post("undated.md", "title: Undated", "");
    site
}

#[track_caller]
fn assert_prints(site: &Site, cases: &[(&str, &str)]) {
    let lines: Vec<_> = cases.iter().map(|(template, _)| *template).collect();
    let printed = site.print(&format!("{{% set date = site.data.old.date %}}{}", lines.join("¦")));
    for ((template, expected), actual) in cases.iter().zip(printed.split('¦')) {
        assert_eq!(actual, *expected, "{template}");
    }
}

#[test]
fn a_date_compares_with_text() {
    assert_prints(
        &dated_site(),
        &[
            ("{{ date > '2024-01-01' }} {{ date < '2024-01-01' }}", "false true"),
            ("{{ '2024-01-01' > date }} {{ '2019-12-31' >= date }}", "true false"),
            ("{{ date == '2020-01-01' }} {{ date != '1 Jan 2020' }} {{ date <= '2020-01-01' }}", "true false true"),
            ("{{ date > '2020-01-01 09:00' }} {{ date == '2020-01-01 09:00' }}", "true false"),
            ("{{ '2019-01-01' < date < '2021-01-01' }} {{ '2019-01-01' < date < '2019-02-01' }}", "true false"),
            ("{{ date == '' }} {{ date != none }} {{ date == 2020 }}", "false true false"),
            (
                "{{ date in ['2020-01-01'] }} {{ date not in ['2020-01-02'] }} {{ '2020-01-01' in [date] }}",
                "true true true",
            ),
            ("{{ date in {'2020-01-01': 1} }} {{ date is gt '2024-01-01' }}", "true false"),
            (
                "{{ date < site.data.old.ends }} {{ site.now > site.data.old.ends }} {{ date < site.now }}",
                "true true true",
            ),
            ("{{ site.data.all_posts | selectattr('date', 'gt', '2024-01-01') | join }}", "new"),
            ("{% for p in site.data.all_posts.dated() if p.date <= '2024-' ~ '01-01' %}{{ p }}{% endfor %}", "old"),
            ("{% macro early(day, limit='2021-01-01') %}{{ day < limit }}{% endmacro %}{{ early(date) }}", "true"),
        ],
    );
}

#[test]
fn it_does_so_in_bodies_and_snippets_too() {
    let site = dated_site();
    site.src("snippets/age.md", "{{ 'old' if date < '2024-01-01' else 'new' }}");
    site.post("a.md", "date: 2020-01-01", "{{ date > '2024-01-01' }} `{{ a < b }}` {{ snippet('age') }}");
    assert_eq!(site.page("a.html"), "<p>false <code>{{ a &lt; b }}</code> old</p>\n");
}

#[test]
fn what_cannot_be_compared_is_an_error_at_its_line() {
    for (comparison, cause) in [
        ("date > 'soon'", "`soon` is not a date"),
        ("date > '01/02/2020'", "ambiguous"),
        ("date > 2024-1-1", "cannot compare a number with a date"),
        ("dtae > '2024-01-01'", "`dtae`"),
        ("1 in none", "containment"),
    ] {
        let site = Site::bare();
        site.post("a.md", "date: 2020-01-01", "")
            .src("templates/post.html", format!("{{{{ 1 <\n2 }}}}\n{{{{ {comparison} }}}}"));
        let error = site.fails(&["build"]);
        assert_has(&error, &["post.html:3", cause]);
        assert_lacks(&error, &["__compare"]);
    }
}

/// Jinja itself, without our rewriting, is the reference.
#[test]
fn any_other_expression_means_what_it_does_to_jinja() {
    fn expression(random: &mut fastrand::Rng, depth: u8) -> String {
        const ATOMS: [&str; 12] = ["1", "2", "-1", "2.0", "n", "'a'", "'in'", "s", "xs", "m.in", "m.not", "true"];
        const FORMS: [&str; 30] = [
            "# == #",
            "# != #",
            "# < #",
            "#<=#",
            "# > #",
            "# >=\n#",
            "# < # < #",
            "# in xs",
            "# not in xs",
            "# in [#, #]",
            "# not\nin (#, #)",
            "not #",
            "# and #",
            "# or #",
            "(#)",
            "(#)",
            "# if # else #",
            "(# if #)",
            "# ~ #",
            "n + 1 > #",
            "[#, #][# == #]",
            "{'k': #}.k",
            "# | string",
            "# is string",
            "# is not none",
            "# is in xs",
            "# is eq(#)",
            "dict(k=#).k",
            "xs[# == #:]",
            "'a' in s",
        ];
        if depth == 0 {
            return ATOMS[random.usize(..ATOMS.len())].to_owned();
        }
        let mut parts = FORMS[random.usize(..FORMS.len())].split('#');
        let first = parts.next().unwrap().to_owned();
        parts.fold(first, |text, part| {
            let depth = random.u8(..depth);
            text + &expression(random, depth) + part
        })
    }
    const VARIABLES: &str = "{% set n = 2 %}{% set s = 'ab' %}{% set xs = [1, 'a'] %}{% set m = {'in': 1, 'not': 0} %}";
    let mut jinja = minijinja::Environment::new();
    jinja.set_undefined_behavior(minijinja::UndefinedBehavior::SemiStrict);
    let mut random = fastrand::Rng::with_seed(1);
    let mut templates = Vec::new();
    let mut expected = Vec::new();
    while templates.len() < 1500 {
        let expression = expression(&mut random, 4);
        let template = match random.u8(..3) {
            0 => format!("{{% set v = {expression} %}}{{{{ [v] | string | safe }}}}"),
            1 => format!("{{% if({expression}) %}}y{{% elif {expression} -%}}{{% else %}}n{{% endif %}}"),
            _ => format!("{{% for x in [1] if {expression} recursive %}}y{{% endfor %}}"),
        };
        if let Ok(printed) = jinja.render_str(&format!("{VARIABLES}{template}"), ()) {
            templates.push(template);
            expected.push(printed);
        }
    }
    let site = Site::bare();
    site.src("routes.rhai", "site.route(#{ url_pattern: \"a.txt\", template: \"a.txt\" });");
    let printed = site.src("templates/a.txt", format!("{VARIABLES}{}", templates.join("¦"))).page("a.txt");
    for ((template, expected), actual) in templates.iter().zip(expected).zip(printed.split('¦')) {
        assert_eq!(actual, expected, "{template}");
    }
}

#[test]
fn what_jinja_allowed_before_the_rewriting_still_works() {
    assert_prints(
        &dated_site(),
        &[
            ("{{ date > '' }} {{ date > 0 }} {{ false > date }}", "true true false"),
            ("{% set n = 0 %}{{ 0 < n < 10 // n }} {{ 0 <= n not in [1] }}", "false true"),
            ("{% set ignore = [1] %}{{ 1 is in ignore == true }}", "true"),
            ("{{ site.data[date] | default('no') }}", "no"),
            ("{% for n in range(3000) if 'x' in ['a'] * 4000 %}{% endfor %}", ""),
        ],
    );
}
