//! A site's sources, config and tree together, and what follows from them alone.

use std::sync::Arc;

use super::category::Category;
use super::config::Config;
use super::file::{FileRef, glob_matcher};
use super::header_cache::HeaderCache;
use super::ids::{CategoryId, PostId};
use super::locate::is_hidden;
use super::outlines::OutlineMap;
use super::output_path::OutputPath;
use super::post::{DATA_DIR, Post};
use super::tree::Tree;
use super::typed_header::place_of;
use super::visibility::Shown;
use crate::diagnostic::{Diagnostic, Faults, Origin, Place, Result};
use crate::digest::Digest;
use crate::formats::{Data, parse_csv, parse_json, parse_toml, parse_yaml};
use crate::limits;
use crate::locale::Collation;
use crate::markup::Outline;
use crate::source::{OUTSIDE, Source, SourceFile, SourcePath, below_source, extension, not_readable, stem};

/// All that a build has read of `_src`, without what is withheld.
pub struct Content {
    pub source: Source,
    pub config: Config,
    pub tree: Tree,
}

impl Content {
    /// Decides what is public, and reads the headers of those posts.
    pub fn load(mut source: Source, config: Config, shown: Shown, headers: &mut HeaderCache) -> Result<Self, Faults> {
        let tree = Tree::load(&mut source, &config, shown, headers)?;
        Ok(Self { source, config, tree })
    }

    /// Fails for the id of a post that has gone since an earlier build.
    pub fn post(&self, id: PostId) -> Result<&Post> {
        self.tree.post(id).ok_or_else(|| Diagnostic::new("this post is gone"))
    }

    /// The category with this id. It fails for one that has gone since an earlier build.
    pub fn category(&self, id: CategoryId) -> Result<&Category> {
        self.tree.category(id).ok_or_else(|| Diagnostic::new("this category is gone"))
    }

    /// The text of a post's file, with its header.
    pub fn text_of(&self, post: &Post) -> Result<String> {
        self.source.text(self.source.require(&post.path)?)
    }

    /// What can be known of a post's body without a route.
    pub fn outline(&self, post: &Post) -> Result<Arc<Outline>> {
        self.tree.outlines.get(post, &self.source, &self.config)
    }

    /// What to tell the next build, if this one has learned enough.
    pub fn outlines_to_keep(&self) -> Option<OutlineMap> {
        self.tree.outlines.to_keep(self.tree.posts(), &self.config)
    }

    /// The line of a post's header that sets `key`.
    pub fn place_of(&self, post: &Post, key: &str) -> Place {
        place_of(&self.source, &post.path, key)
    }

    /// The other files in a post's folder.
    pub fn post_files<'a>(&'a self, post: &'a Post) -> impl Iterator<Item = FileRef> + 'a {
        let inside = post.folder.as_ref().map_or(&[][..], |folder| self.source.under(&format!("{folder}/")));
        inside
            .iter()
            .filter(|file| !is_hidden(&file.path) && self.may_publish(&file.path))
            .filter(|file| !self.tree.verdicts.is_unlisted_file(&file.path))
            .map(|file| FileRef::new(file.path.clone()))
    }

    /// Files as a person would order their names, in the site's language.
    pub fn in_natural_order(&self, files: impl IntoIterator<Item = FileRef>) -> Vec<FileRef> {
        let mut files = Vec::from_iter(files);
        if files.len() > 1 {
            let collation = Collation::of(&self.config.languages.all()[0].code);
            files.sort_by_cached_key(|file| Vec::from_iter(file.path.split('/').map(|name| collation.key(name))));
        }
        files
    }

    /// Whether a link or `url` publishes it. In `data/`, posts' sources and skipped names are not.
    pub fn may_publish(&self, path: &str) -> bool {
        let is_skipped = is_hidden(path) && !self.tree.underscored_attachments.contains(&Digest::of(path));
        !(path.starts_with(DATA_DIR) && (is_skipped || self.config.content_type(&extension(path)).is_some()))
    }

    /// Where a file goes that no route places. `page_of` tells where the routes have put a post.
    pub fn default_output(
        &self,
        file: &FileRef,
        page_of: impl FnOnce(PostId) -> Option<OutputPath>,
    ) -> Result<OutputPath> {
        if !file.resizes.is_empty() {
            let resizes = Digest::of(serde_json::to_string(&file.resizes).unwrap_or_default());
            let hash = self.source.digest(self.source.require(&file.path)?)?.with(resizes).short();
            let name = file.file_name();
            let ending = format!(".{hash}.{}", extension(&name));
            let stem = stem(&file.path);
            return OutputPath::parse(&format!(
                "derived/{}{ending}",
                &stem[..stem.floor_char_boundary(255 - ending.len())]
            ));
        }
        OutputPath::parse(&match self.tree.folder_around(&file.path) {
            Some((folder, id)) => {
                let post = self.post(id)?;
                let inside = &file.path[folder.len()..];
                match page_of(id) {
                    Some(page) => [page.as_folder(), inside].concat(),
                    None => [&self.config.languages.get(post.language)?.folder, &*post.data_id, inside].concat(),
                }
            }
            None if file.path.starts_with(OUTSIDE) => format!("repo/{}", file.path.trim_start_matches(OUTSIDE)),
            None => file.path.strip_prefix(DATA_DIR).unwrap_or(&file.path).to_owned(),
        })
    }

    /// Whether a file is unlisted, or belongs to an unlisted post in a folder below `searched`.
    pub fn is_unlisted(&self, path: &SourcePath, searched: &str) -> bool {
        let of_folder = || self.tree.folder_around(path).filter(|(folder, _)| searched.len() <= folder.len());
        let owner = self.tree.post_in(path).or_else(|| Some(of_folder()?.1)).and_then(|id| self.tree.post(id));
        self.tree.verdicts.is_unlisted_file(path) || owner.is_some_and(|post| post.visibility.is_unlisted)
    }

    /// The files that match a pattern of `site.files`. In `data/` no wildcard stands for an unlisted file, nor for the
    /// `_` or dot that starts a skipped name.
    pub fn glob(&self, pattern: &str) -> Result<Vec<FileRef>> {
        let inside = SourcePath::anywhere(pattern);
        let is_outside = inside.starts_with("..");
        if is_outside
            && !self.source.mounts.readable.iter().any(|it| inside.starts_with(&[OUTSIDE, &it.place].concat()))
        {
            return Err(not_readable(pattern));
        }
        if let Some(meant) = below_source(&inside) {
            return Err(Diagnostic::new("a pattern starts in _src").help(format!("write \"{meant}\"")));
        }
        let matcher = glob_matcher(&inside)?;
        let fixed_start = &inside[..inside.find(['*', '?', '[', '{', '\\']).unwrap_or(inside.len())];
        let skipped_parts = inside.split('/').filter(|part| is_hidden(part));
        let skipped_parts: Vec<_> = skipped_parts.filter_map(|part| glob_matcher(part).ok()).collect();
        let is_found = |path: &SourcePath| {
            let is_asked_for = |name: &str| skipped_parts.iter().any(|part| part.is_match(name));
            path.split('/').filter(|name| is_hidden(name)).all(is_asked_for) && !self.is_unlisted(path, fixed_start)
        };
        let paths =
            self.source.under(fixed_start).iter().map(|file| &file.path).filter(|path| matcher.is_match(&***path));
        let paths = paths.filter(|path| is_outside || !path.starts_with(OUTSIDE));
        let paths = paths.filter(|path| !path.starts_with(DATA_DIR) || ***path == *fixed_start || is_found(path));
        Ok(paths.cloned().map(FileRef::new).collect())
    }

    /// What `site.load` reads.
    pub fn data_in(&self, file: &SourceFile) -> Result<Data> {
        let text = self.source.text_up_to(file, limits::DATA_BYTES)?;
        let origin = Origin { file: &file.path.shown(), text: &text };
        match &*extension(&file.path) {
            "yml" | "yaml" => parse_yaml(origin, 0..text.len()),
            "toml" => parse_toml(origin, 0..text.len()),
            "json" => parse_json(origin),
            "csv" | "tsv" => parse_csv(origin),
            _ => Err(Diagnostic::new(format!("cannot tell the format of {}", origin.file)).help(
                "site.load reads .yml, .yaml, .json, .toml, .csv and .tsv; for other files use the `text` of site.files",
            )),
        }
    }
}
