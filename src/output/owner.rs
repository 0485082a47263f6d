//! Whether the manifest in a destination is this site's, or that of another which builds into the same folder.
//!
//! The output may not tell where a site lies, and a site stays itself when it is moved or cloned. So unless the cache
//! has a copy of the manifest, two of three conditions must hold: the same mark, a folder within the site's own, and the
//! same pages.

use super::changes::{Output, position};
use super::claims::Manifests;
use super::destination::Destination;
use super::manifest::Manifest;
use super::workspace::Workspace;
use crate::content::{BaseUrl, Config};
use crate::diagnostic::Result;
use crate::digest::{Digest, HashMap};

/// Stands for a site's `url` and `name`, as its config has them.
#[derive(Clone, Copy)]
pub struct SiteMark {
    pub(super) digest: Digest,
    /// Sites that have no address yet share their mark, and often the starter's posts too.
    has_own_address: bool,
}

impl SiteMark {
    /// The mark of the site with this config.
    pub fn of(config: &Config) -> Self {
        let url = BaseUrl::parse(&config.typed_url).unwrap_or_default();
        Self {
            digest: Digest::of(url.absolute("")).and(config.text("name").unwrap_or_default()),
            has_own_address: !url.origin.is_empty() && !url.is_sample(),
        }
    }
}

enum Owner {
    ThisSite,
    Another,
    /// Neither is certain, so the listed pages are compared with this site's.
    Unclear,
}

/// A first build that was cut short has left only its journal.
fn found_in(manifests: &Manifests) -> Option<&Manifest> {
    [&manifests.in_destination, &manifests.journal].into_iter().find(|found| found.entries().next().is_some())
}

fn owner(destination: &Destination, manifests: &Manifests, site: SiteMark) -> Owner {
    let found = found_in(manifests).filter(|found| !destination.is_private && **found != manifests.copy);
    let Some(found) = found else { return Owner::ThisSite };
    // The copy has the mark from before an edit of the config.
    let is_own = |mark| mark == site.digest || manifests.copy.marks().any(|earlier| earlier == mark);
    let has_same_mark = found.marks().next().is_none() || found.marks().any(is_own);
    match (has_same_mark, destination.is_within_site()) {
        (true, true) => Owner::ThisSite,
        (false, false) => Owner::Another,
        _ => Owner::Unclear,
    }
}

/// Whether the built files in a destination are known to be this site's without a build.
pub fn is_surely_own(destination: &Destination, workspace: &Workspace, site: SiteMark) -> Result<bool> {
    Ok(matches!(owner(destination, &Manifests::load(destination, workspace)?, site), Owner::ThisSite))
}

/// Whether another site built what the destination holds.
pub(super) fn is_another_sites(
    destination: &Destination,
    manifests: &Manifests,
    site: SiteMark,
    outputs: &[Output],
) -> bool {
    match owner(destination, manifests, site) {
        Owner::ThisSite => false,
        Owner::Another => true,
        Owner::Unclear => found_in(manifests).is_some_and(|found| !has_same_pages(found, site, outputs)),
    }
}

/// Another site both brings files and lacks some. So may this one after some edits, but it then keeps most of its
/// posts, or one to the byte.
fn has_same_pages(found: &Manifest, site: SiteMark, outputs: &[Output]) -> bool {
    let listed: HashMap<_, _> = found.entries().collect();
    let is_listed = |output: &Output| listed.contains_key(&**output.path);
    if outputs.iter().all(is_listed) || listed.keys().all(|path| position(outputs, path).is_some()) {
        return true;
    }
    let posts = || outputs.iter().filter(|output| output.is_post);
    let keeps_most = posts().filter(|post| is_listed(post)).count() * 2 > posts().count();
    let is_unchanged = |post: &Output| listed.get(&**post.path) == Some(&post.hashes.loose);
    site.has_own_address && (keeps_most || posts().any(is_unchanged))
}
