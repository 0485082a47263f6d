//! The built-in look as a reader meets it.

use serde_json::{Value, json};

use super::{Browser, host};
use crate::harness::*;
use crate::manuals::starter;

const BACKGROUND: &str = "getComputedStyle(document.body).backgroundColor";
const WIDE: &str = "## A_heading_that_is_one_word_and_much_wider_than_any_phone_can_show_in_a_line

|aaaaaaaaaaaaaaaaaaaaaaaaaaaaaa|bbbbbbbbbbbbbbbbbbbbbbbbbbbbbb|cccccccccccccccccccccccccccccc|
|-|-|-|
|1|2|3|

```rust title=main.rs
fn a_function_whose_first_line_is_much_wider_than_any_phone(first_argument: usize, second_argument: usize) {}
```

$$a+b+c+d+e+f+g+h+i+j+k+l+m+n+o+p+q+r+s+t+u+v+w+x+y+z+a+b+c+d+e+f+g+h+i+j+k+l+m+n+o+p$$

> [!warning]- Folded
> Text.[^note] ==Marked==, https://example.org/an/address/that/is/much/wider/than/any/phone/can/show/in/a/line

- [ ] A task

[^note]: A note.";

impl Browser {
    pub(super) fn emulate(&mut self, tab: &Value, width: u32, scheme: &str) {
        let size = json!({ "width": width, "height": 700, "deviceScaleFactor": 1, "mobile": false });
        self.call(Some(tab), "Emulation.setDeviceMetricsOverride", size);
        let features = json!({ "features": [{ "name": "prefers-color-scheme", "value": scheme }] });
        self.call(Some(tab), "Emulation.setEmulatedMedia", features);
    }
}

#[test]
#[ignore = "needs Chromium"]
fn no_page_of_either_starter_scrolls_sideways_or_asks_another_host() {
    let mut browser = Browser::start();
    let of_blog = ["index.html", "archive.html", "tags/index.html", "essays/index.html", "essays/welcome.html"];
    for (site, pages) in [(Site::scaffold(), &of_blog[..]), (starter(), &["index.html", "guide/index.html"])] {
        site.post("wide.md", "title: Wide\ndate: 2024-02-01", WIDE).build();
        let address = host(&site, "");
        for page in pages.iter().chain(&["wide.html", "search.html", "404.html"]) {
            let tab = browser.open(&format!("{address}/{page}"));
            for width in [375, 1200] {
                browser.emulate(&tab, width, "light");
                let excess = "document.documentElement.scrollWidth - document.documentElement.clientWidth";
                assert_eq!(browser.evaluate(&tab, excess), 0, "{page} at {width}");
            }
            let outside = "performance.getEntriesByType('resource').filter(it => !it.name.startsWith(origin)).length";
            assert_eq!(browser.evaluate(&tab, outside), 0, "{page}");
        }
    }
}

#[test]
#[ignore = "needs Chromium"]
fn the_theme_follows_the_system_until_it_is_chosen_and_then_needs_no_file_to_load() {
    let (mut browser, site) = (Browser::start(), Site::scaffold());
    site.build();
    let address = host(&site, "");
    let tab = browser.open(&format!("{address}/index.html"));
    let [dark, light] = ["dark", "light"].map(|scheme| {
        browser.emulate(&tab, 1200, scheme);
        browser.evaluate(&tab, BACKGROUND)
    });
    assert_ne!(dark, light);
    browser.evaluate(&tab, "document.querySelector('.theme-toggle').click()");
    assert_eq!(browser.evaluate(&tab, BACKGROUND), dark);

    // Without the deferred script, which would come after the first paint.
    site.src("templates/site.js", "").edit("routes.rhai", ", \"js/site.js\"", "").build();
    let tab = browser.open(&format!("{address}/about.html"));
    assert_eq!(browser.evaluate(&tab, BACKGROUND), dark);
}

#[test]
#[ignore = "needs Chromium"]
fn the_copy_button_takes_the_code_without_its_prompt_or_numbers() {
    let (mut browser, site) = (Browser::start(), Site::scaffold());
    site.post("a.md", "", "```console\n$ ls\n```\n\n<highlight python linenos>\na = 1\nb = 2\n</highlight>").build();
    let tab = browser.open(&format!("{}/a.html", host(&site, "")));
    browser.evaluate(&tab, "var copied = []; navigator.clipboard.writeText = (text) => copied.push(text.trim())");
    browser.evaluate(&tab, "document.querySelectorAll('.copy').forEach((button) => button.click())");
    assert_eq!(browser.evaluate(&tab, "copied"), json!(["ls", "a = 1\nb = 2"]));
}

#[test]
#[ignore = "needs Chromium"]
fn the_sidebar_is_a_drawer_on_a_phone() {
    let (mut browser, site) = (Browser::start(), starter());
    site.build();
    let tab = browser.open(&format!("{}/guide/pages.html", host(&site, "")));
    let is_shown = "document.querySelector('#sidebar [aria-current]').checkVisibility()";
    browser.emulate(&tab, 1200, "light");
    assert_eq!(browser.evaluate(&tab, is_shown), true);
    let is_below_header = "sidebar.getBoundingClientRect().top >= document.querySelector('header').offsetHeight - 1";
    assert_eq!(browser.evaluate(&tab, is_below_header), true);
    browser.emulate(&tab, 375, "light");
    assert_eq!(browser.evaluate(&tab, is_shown), false);
    browser.evaluate(&tab, "document.querySelector('.drawer').click()");
    assert_eq!(browser.evaluate(&tab, is_shown), true);
}

#[test]
#[ignore = "needs Chromium"]
fn a_redirect_carries_the_query_and_the_fragment_on() {
    let (mut browser, site) = (Browser::start(), Site::scaffold());
    site.post("new.md", "aliases: [/old/]", "## Part");
    for flags in [&[][..], &["--local"]] {
        site.build_with(flags);
        let address = if flags.is_empty() { host(&site, "") } else { format!("file://{}", site.dest().display()) };
        let tab = browser.open(&format!("{address}/old/index.html?a=1#part"));
        browser.wait(&tab, &format!("location.href == '{address}/new.html?a=1#part'"));
    }
}

#[test]
#[ignore = "needs Chromium"]
fn the_404_page_leads_on_to_an_address_in_lower_case() {
    let site = Site::scaffold();
    site.post("green-tea.md", "title: Green tea", "").build_with(&["--base-url", "https://example.org/Blog"]);
    let address = host(&site, "/Blog");
    let mut browser = Browser::start();
    let tab = browser.open(&format!("{address}/Green-Tea.html#cup"));
    browser.wait(&tab, "location.href.endsWith('/Blog/green-tea.html#cup')");
}
