//! What WordPress and its plugins kept from visitors.

use super::{assert_faithful, assert_unlisted};
use crate::harness::{assert_has, assert_lacks};
use crate::import::wordpress::{export, export_of, item};

fn meta(key: &str, value: &str) -> String {
    format!("<wp:postmeta><wp:meta_key>{key}</wp:meta_key><wp:meta_value>{value}</wp:meta_value></wp:postmeta>")
}

#[test]
fn statuses_and_plugins_withhold_posts() {
    let upload = |id, name: &str| {
        let more = format!("<wp:post_parent>1</wp:post_parent><wp:attachment_url>/up/{name}</wp:attachment_url>");
        item(id, "attachment", "inherit", "/", &more, "")
    };
    let items = [
        item(1, "post", "private", "/a/", "", "Secret"),
        item(2, "post", "publish", "/b/", &meta("_members_access_role", "editor"), "Secret"),
        item(3, "post", "publish", "/c/", &meta("_jetpack_newsletter_access", "everybody"), "Open1"),
        item(4, "post", "publish", "/d/", &meta("_expiration-date", "1000000000"), "Secret"),
        item(5, "post", "publish", "/k7q/", &meta("_yoast_wpseo_meta-robots-noindex", "1"), "Open2"),
        item(6, "wp_block", "trash", "/", "", "Secret"),
        item(7, "post", "publish", "/e/", "", "<!-- wp:block {\"ref\":6} /--><img src=\"/up/shared.png\">"),
        upload(8, "scan.png"),
        upload(9, "shared.png"),
    ];
    let (site, report) = assert_faithful("wordpress", &[("export.xml", &export(&items))]);
    assert_has(&report, &["its status is `private`", "only unpublished posts have (1)", "/up/scan.png"]);
    assert_lacks(&report, &["shared.png"]);
    assert_unlisted(&site, "k7q", "k7q/index.html");
}

#[test]
fn passages_for_members_stay_out() {
    for body in [
        "[restrict paid=true]a [restrict]b[/restrict] Secret[/restrict] Open1 [s2If x]Secret[/s2If] [redacted] Open2",
        "[box capability=\"edit_posts\"]Secret[/box] [box]Open1[/box] <!--paywall--> Secret",
        "<!-- wp:premium-content/subscriber-view --><!-- wp:group -->a<!-- /wp:group -->Secret\
         <!-- /wp:premium-content/subscriber-view -->Open1\
         <!-- wp:paragraph {\"metadata\":{\"blockVisibility\":false}} --><p>Secret</p><!-- /wp:paragraph -->Open2\
         <!-- wp:jetpack/paywall /-->Secret",
    ] {
        let (_, report) = assert_faithful("wordpress", &[("export.xml", &export_of(body))]);
        assert_has(&report, &["passages that are left out"]);
    }
}
