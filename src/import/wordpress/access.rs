//! What WordPress and its plugins kept from a visitor who was not logged in.

use std::ops::Range;

use jiff::Timestamp;
use jiff::tz::TimeZone;
use roxmltree::Node;
use serde_json::Value;

use super::xml::{children, meta, text};
use crate::formats::Date;
use crate::import::findings::Concern;
use crate::import::hiding_tags::hides_its_text;
use crate::import::reading::edited;
use crate::import::shortcodes::Writer;
use crate::import::visibility::Visibility;
use crate::markup::tags;

/// The keys of metadata under which plugins say who may read a post.
const ACCESS_KEYS: [&str; 12] = [
    "_members_access_role",
    "_jetpack_newsletter_access",
    "_wpmem_block",
    "_is_paid",
    "rcp_access_level",
    "rcp_subscription_level",
    "rcp_user_level",
    "groups-read",
    "s2member_ccaps_req",
    "ure_content_for_roles",
    "_ca_level",
    "wp_protect_password_multiple_passwords",
];
/// Their values for a post that anyone may read.
const OPEN_VALUES: [&str; 9] = ["", "0", "no", "false", "none", "all", "everybody", "a:0:{}", "a:1:{i:0;s:0:\"\";}"];
/// The options of a block under which plugins say when it shows.
const BLOCK_RULES: [&str; 6] =
    ["blockVisibility", "hideBlock", "wickedBlockConditions", "conditionalBlocks", "contentControls", "isHidden"];

/// Who could see an item of the export.
pub fn visibility_of(item: Node) -> Visibility {
    let mut visibility = Visibility::Public;
    let status = text(item, "status");
    if !text(item, "post_password").is_empty() {
        visibility.withhold("it has a password");
    } else if status != "publish" {
        visibility.withhold(format!("its status is `{status}`"));
    }
    for entry in children(item, "postmeta") {
        let (key, value) = (text(entry, "meta_key"), text(entry, "meta_value").to_lowercase());
        let is_restricted = match &*key {
            "um_content_restriction" => {
                ["b:1", "i:1", "s:1:\"1\""].iter().any(|on| value.contains(&format!("access_settings\";{on}")))
            }
            key => ACCESS_KEYS.contains(&key) && !OPEN_VALUES.contains(&&*value),
        };
        if is_restricted {
            visibility.withhold(format!("`{key}` limits who may read it"));
        } else if (key.ends_with("robots-noindex") && value == "1")
            || (key == "rank_math_robots" && value.contains("noindex"))
        {
            visibility.unlist("it kept search engines off");
        }
    }
    visibility
}

/// When a plugin was to take the post down.
pub fn expiry_of(item: Node) -> Option<Date> {
    let seconds = meta(item, "_expiration-date").find_map(|seconds| seconds.parse().ok().filter(|it| *it > 0))?;
    Some(Date::at(Timestamp::from_second(seconds).ok()?, &TimeZone::UTC))
}

/// Leaves out each block that has a condition or is for members, and all that follows a paywall.
pub fn without_hidden_blocks(html: &str, writer: &mut Writer) -> String {
    let mut edits = Vec::new();
    let mut hide = |range: Range<usize>, name: &str| {
        writer.findings.add(Concern::WithheldText, writer.original.find(&format!("wp:{name}")), format!("`{name}`"));
        edits.push((range, String::new()));
    };
    let mut depth = 0usize;
    // The start, depth and name of the outermost hidden block that is open.
    let mut hidden = None;
    for tag in tags(html) {
        let Some(comment) = html[tag.range.clone()].strip_prefix("<!--") else { continue };
        let comment = comment.trim_end_matches("-->").trim();
        if comment.starts_with("/wp:") {
            depth = depth.saturating_sub(1);
            if let Some((start, _, name)) = hidden.take_if(|(_, own_depth, _)| *own_depth == depth) {
                hide(start..tag.range.end, name);
            }
            continue;
        }
        let block = comment.strip_prefix("wp:").map(|block| block.trim_end_matches('/').trim_end());
        let (name, options) = block.map_or((comment, ""), |block| block.split_once(' ').unwrap_or((block, "")));
        let is_single = block.is_none() || comment.ends_with('/');
        if is_single && name.ends_with("paywall") {
            hide(hidden.take().map_or(tag.range.start, |(start, ..)| start)..html.len(), name);
            break;
        } else if hidden.is_none() && block.is_some() && is_hidden_block(name, options) {
            match is_single {
                true => hide(tag.range, name),
                false => hidden = Some((tag.range.start, depth, name)),
            }
        }
        depth += usize::from(!is_single);
    }
    if let Some((start, _, name)) = hidden {
        hide(start..html.len(), name);
    }
    edited(html, edits)
}

fn is_hidden_block(name: &str, options: &str) -> bool {
    let options: Value = serde_json::from_str(options).unwrap_or_default();
    let has = |key: &str| !matches!(&options[key], Value::Null | Value::Bool(false));
    // WordPress's own blocks have no slash in their names.
    let is_locking = name.contains('/') && hides_its_text(name, has);
    is_locking || options["metadata"]["blockVisibility"] == false || BLOCK_RULES.into_iter().any(has)
}
