//! The one place where an old post's visibility becomes header keys and lines of the report.

use crate::import::extra_file::{ExtraFile, FileContent};
use crate::import::findings::Concern;
use crate::import::keys::Keys;
use crate::import::new_site::NewSite;
use crate::import::old_content::{OldContent, OldPost};
use crate::import::visibility::{Visibility, keep_out_of_indexes};

/// Gives each post its final visibility, and takes out what could be published behind the back of its header.
pub fn apply(old: &mut OldContent, new_site: &NewSite) {
    let held_from = old.findings.held_from(new_site.now);
    for mut post in std::mem::take(&mut old.posts) {
        post.visibility.heed(&post.header);
        if new_site.shows_future_posts && post.is_unseen(held_from) {
            post.visibility.withhold("it is not yet due, and the config here has `future: true`");
        }
        keep_out_of_indexes(&mut post.header);
        for key in ["draft", "private", "unlisted"] {
            if post.header.flag(key).is_some() {
                post.header.take(key);
            }
        }
        // The keys of the top folder's `_index` would act on the whole site.
        let is_home = post.is_introduction && post.folders.is_empty();
        if is_home && !post.is_withheld() {
            post.visibility = Visibility::Public;
        }
        if (post.is_introduction && post.is_unseen(held_from)) || (is_home && post.expires.is_some()) {
            withhold_introduction(&post, old);
            continue;
        }
        match &post.visibility {
            _ if post.is_draft => {}
            Visibility::Public => {}
            Visibility::Unlisted(why) => old.findings.add(Concern::Unlisted, post.original.whole(), why),
            Visibility::Withheld(why) => old.findings.add(Concern::MadeDraft, post.original.whole(), why),
        }
        old.posts.push(post);
    }
}

/// As a draft it would take its whole folder along, though the reader has given each post there a verdict of its own.
fn withhold_introduction(post: &OldPost, old: &mut OldContent) {
    let content = FileContent::Text(post.original.text.to_string());
    let file = ExtraFile { shown: post.original.file.to_string(), path: post.key.clone(), content };
    old.keep_unpublished(file, Concern::UnpublishedFile);
}

/// Says in its header who may see it, and until when.
pub fn write_keys(post: &mut OldPost) {
    if post.is_withheld() {
        post.header.insert("draft".into(), true.into());
    } else if let Visibility::Unlisted(_) = post.visibility {
        post.header.insert("unlisted".into(), true.into());
    }
    post.header.extend(post.expires.map(|date| ("expires".into(), date.rfc3339().into())));
}
