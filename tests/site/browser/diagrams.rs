//! Mermaid, from its npm package. `MERMAID` names its `mermaid.min.js`, if that is not where `.ci/run` installs it.

use serde_json::{Value, json};

use super::{Browser, host};
use crate::harness::*;
use crate::manuals::starter;

const DIAGRAMS: &str = "```mermaid\nflowchart LR\n  water --> pot{{Teapot}}\n```\n\n```mermaid\nno such <kind>\n```";
const IS_DRAWN: &str = "document.querySelector('pre.mermaid svg')?.textContent.includes('Teapot')";
const IS_INK_LIGHT: &str =
    "getComputedStyle(document.querySelector('pre.mermaid .nodeLabel') ?? document.body).color.match(/\\d+/)[0] > 128";

fn mermaid() -> Vec<u8> {
    let usual = format!("{PROJECT}/target/ci-tools/node_modules/mermaid/dist/mermaid.min.js");
    std::fs::read(std::env::var("MERMAID").unwrap_or(usual)).expect("Mermaid is installed")
}

impl Browser {
    fn source_of_diagram(&mut self, tab: &Value, index: usize) -> Value {
        self.evaluate(tab, &format!("document.querySelectorAll('pre.mermaid')[{index}].innerText.trim()"))
    }
}

#[test]
#[ignore = "needs Chromium"]
fn both_looks_draw_a_diagram_in_light_and_dark() {
    let mut browser = Browser::start();
    for site in [Site::scaffold(), starter()] {
        site.src("assets/js/mermaid.min.js", mermaid()).post("tea.md", "", DIAGRAMS).build();
        site.ok(&["build", "--local", "--dest", "../local"]);
        let from_disk = format!("file://{}", site.beside("local/tea.html").display());
        for url in [format!("{}/tea.html", host(&site, "")), from_disk] {
            let tab = browser.open(&url);
            browser.wait(&tab, IS_DRAWN);
            for (scheme, is_light) in [("light", false), ("dark", true)] {
                browser.emulate(&tab, 375, scheme);
                browser.wait(&tab, &format!("{IS_INK_LIGHT} == {is_light}"));
            }
            assert_eq!(browser.source_of_diagram(&tab, 1), "no such <kind>");

            browser.call(Some(&tab), "Emulation.setScriptExecutionDisabled", json!({ "value": true }));
            browser.call(Some(&tab), "Page.reload", json!({}));
            browser.wait(&tab, "document.readyState == 'complete' && !document.querySelector('pre.mermaid svg')");
            assert_eq!(browser.source_of_diagram(&tab, 0), "flowchart LR\n  water --> pot{{Teapot}}");
        }
    }
}

#[test]
#[ignore = "needs Chromium"]
fn the_pinned_hash_is_that_of_the_package() {
    let site = Site::scaffold();
    site.src("assets/package.js", mermaid()).post("tea.md", "", DIAGRAMS);
    let page = site.page("tea.html");
    let pinned = page.split('"').find(|part| part.starts_with("https://cdn.jsdelivr.net/npm/mermaid@")).unwrap();
    let version = pinned.split('/').nth(4).unwrap();
    assert_has(&std::fs::read_to_string(format!("{PROJECT}/.ci/run")).unwrap(), &[version]);
    assert_has(&page, &["integrity=\"sha384-"]);
    site.write_output("local.html", page.replace(pinned, "/package.js"));
    let mut browser = Browser::start();
    let tab = browser.open(&format!("{}/local.html", host(&site, "")));
    browser.wait(&tab, IS_DRAWN);
}
