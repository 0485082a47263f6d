//! The files that a link can name.

use crate::digest::HashMap;
use crate::import::jekyll::document::{JekyllDocument, Role};
use crate::import::names::without_extension;
use crate::source::stem;

/// What `link` and `post_url` can name.
#[derive(Default)]
pub struct LinkTargets {
    /// By path.
    urls: HashMap<String, String>,
    /// Paths, by each name that `post_url` takes.
    posts: HashMap<String, String>,
}

impl LinkTargets {
    /// Adds a file that Jekyll copied to the same path.
    pub fn add_file(&mut self, path: &str) {
        self.urls.insert(path.to_owned(), format!("/{path}"));
    }

    /// Adds a page or a post under its URL.
    pub fn add_document(&mut self, document: &JekyllDocument) {
        let path = &document.post.key;
        self.urls.insert(path.clone(), document.url.clone());
        if matches!(document.role, Role::Post { is_draft: false, .. }) {
            let whole = without_extension(path);
            self.posts.entry(stem(path).to_owned()).or_insert_with(|| path.clone());
            if let Some((_, below)) = whole.split_once("_posts/")
                && below.contains('/')
            {
                self.posts.insert(below.to_owned(), path.clone());
            }
            self.posts.insert(whole.replace("_posts/", ""), path.clone());
        }
    }

    /// The path and the URL of a file.
    pub fn file(&self, path: &str) -> Option<(&str, &str)> {
        self.urls.get_key_value(path).map(|(path, url)| (&**path, &**url))
    }

    /// The path and the URL of the post with a name that `post_url` takes.
    pub fn post(&self, name: &str) -> Option<(&str, &str)> {
        self.file(self.posts.get(name)?)
    }
}
