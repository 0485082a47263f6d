//! What each folder asks for all that is in it.

use std::sync::Arc;

use super::wishes::{Layer, Layers, Wish};
use crate::content::config::Config;
use crate::content::header_cache::HeaderCache;
use crate::content::ids::LanguageId;
use crate::content::locate::data_id_of;
use crate::content::meta::descriptions;
use crate::diagnostic::Result;
use crate::digest::HashMap;
use crate::formats::{Data, DataMap};
use crate::source::{Source, file_name, parent};

/// What a folder's descriptions say of the posts in it, in one language.
#[derive(Default)]
pub struct Folder {
    /// From the top of its descriptions and of those above. No post can override it.
    pub wish: Wish,
    /// The nearest first.
    pub defaults: Vec<Layer>,
    pub is_in_vault: bool,
    pub starts_vault: bool,
}

/// The folders of `data/`, as far as visibility goes. Each is read when it is first asked for, by its path under
/// `_src`.
pub struct Folders<'a> {
    source: &'a Source,
    config: &'a Config,
    headers: &'a HeaderCache,
    known: HashMap<(&'a str, LanguageId), Result<Arc<Folder>>>,
}

impl<'a> Folders<'a> {
    /// Starts with no folder read.
    pub fn new(source: &'a Source, config: &'a Config, headers: &'a HeaderCache) -> Self {
        Self { source, config, headers, known: HashMap::default() }
    }

    /// What holds in a folder, with what it takes over from those above it.
    pub fn get(&mut self, path: &'a str, language: LanguageId) -> Result<Arc<Folder>> {
        if let Some(known) = self.known.get(&(path, language)) {
            return known.clone();
        }
        let above = if data_id_of(path).is_empty() { Ok(Arc::default()) } else { self.get(parent(path), language) };
        let folder = above.and_then(|above| self.read(path, language, &above)).map(Arc::new);
        self.known.insert((path, language), folder.clone());
        folder
    }

    fn read(&self, path: &str, language: LanguageId, above: &Folder) -> Result<Folder> {
        let Self { source, config, headers, .. } = *self;
        let data_id = data_id_of(path);
        // A folder has three ranks: for its name, for its descriptions, and for those in the language.
        let rank = 3 * path.matches('/').count();
        let mut folder = Folder { wish: above.wish.clone(), ..Folder::default() };
        let descriptions = descriptions(source, config, headers, data_id, language)?;
        for one in &descriptions {
            let rank = rank + 1 + usize::from(one.is_translated);
            let layer = |keys| Layer { keys, file: Some(one.file.path.clone()), rank };
            folder.defaults.push(layer(one.defaults.clone().into()));
            // A draft of the home page's text does not take the site down.
            if one.is_meta || !data_id.is_empty() {
                let own = [layer(one.keys.clone())];
                let layers = Layers { own: &own, inherited: &[], subject: None, source, zone: &config.zone };
                folder.wish = layers.wish()?.and(&folder.wish);
            }
        }
        let is_named_drafts = ["drafts", "draft"].iter().any(|name| file_name(path).eq_ignore_ascii_case(name))
            && descriptions.iter().all(|one| one.keys.get("draft").and_then(Data::to_flag).is_none());
        if is_named_drafts {
            let keys = DataMap::from_iter([("draft".into(), true.into())]).into();
            folder.defaults.push(Layer { keys, file: None, rank });
        }
        folder.defaults.retain(|layer| !layer.keys.is_empty());
        folder.defaults.sort_by_key(|layer| std::cmp::Reverse(layer.rank));
        folder.defaults.extend_from_slice(&above.defaults);
        folder.starts_vault = headers.vaults.starting_at(data_id).is_some();
        folder.is_in_vault = folder.starts_vault || above.is_in_vault;
        Ok(folder)
    }
}
