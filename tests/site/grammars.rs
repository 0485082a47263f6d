//! The names of languages, and a site's own grammars.

use crate::harness::*;

const TIDE: &str = "%YAML 1.2
---
name: Tide Table
file_extensions: [tt]
scope: source.tide
variables:
  turn: high|low
contexts:
  main:
    - match: '{{turn}}'
      scope: keyword.control
    - include: main
";
const KEYWORD: &str = "<span class=\"k\">high</span>";

fn with_grammar(text: &str) -> Site {
    let site = Site::latest("");
    site.src("syntaxes/tide.sublime-syntax", text);
    site
}

#[test]
fn the_names_of_other_tools_find_their_grammars() {
    Site::latest("").assert_gives(&[
        ("```Objective-C\nreturn 1;\n```", "class=\"k\""),
        ("```plpgsql\nSELECT 1\n```", "class=\"k\""),
        ("```css+mako\n/* a */\n```", "class=\"c\""),
        ("```pwsh-session\nPS C:\\> dir\n```", "<span class=\"gp\">PS C:\\&gt; </span>"),
    ]);
}

#[test]
fn a_sites_grammar_serves_wherever_code_is_highlighted() {
    let site = with_grammar(TIDE);
    let bodies = ["```tide\nhigh\n```", "```tt\nhigh\n```", "<highlight tide-table>high</highlight>"];
    site.assert_gives(&bodies.map(|body| (body, KEYWORD)));
    for template in ["<highlight tide>high</highlight>", "{{ 'high' | highlight('tide') }}"] {
        assert_has(&site.print(template), &[KEYWORD]);
    }
    site.post("other.md", "", "```rust\nfn a() {}\n```").build();
    let rendered = site.edit("syntaxes/tide.sublime-syntax", "keyword.control", "string").build().rendered;
    assert_eq!(rendered, ["b0.html", "b1.html", "b2.html", "printed.html"]);
    site.assert_clean(&[]);
}

#[test]
fn it_may_embed_a_built_in_grammar_or_replace_one() {
    let site = with_grammar(&TIDE.replace("include: main", "include: scope:source.json"));
    assert_has(&site.markdown("```tide\nhigh 12\n```"), &[KEYWORD, "<span class=\"m\">12</span>"]);
    assert_has(&with_grammar(&TIDE.replace("[tt]", "[rust]")).markdown("```rust\nhigh\n```"), &[KEYWORD]);
}

#[test]
fn a_faulty_grammar_is_named_and_a_slow_one_is_stopped() {
    for (old, new, said) in [
        ("high|low", "'a{{turn}}'", "use themselves"),
        ("'{{turn}}'", "'(never closed'", "tide.sublime-syntax:10"),
        ("scope: source.tide", "extends: a", "`extends`"),
        ("  main:", "  first:", "`main`"),
        ("[tt]", "[tt", "tide.sublime-syntax:"),
    ] {
        let site = with_grammar(&TIDE.replace(old, new));
        assert_has(&site.post("a.md", "", "```tide\na\n```").fails(&["build"]), &["tide.sublime-syntax", said]);
    }
    let site = with_grammar(&TIDE.replace("high|low", "(a|aa)+\\1b"));
    site.post("a.md", "", &format!("```tide\n{}cb\n```", "a".repeat(200)));
    assert_has(&site.warnings(), &["shown as plain text"]);
}
